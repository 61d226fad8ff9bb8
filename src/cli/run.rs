//! `pat NAME`: finds a pattern, gathers its answers, and applies its plan.

use super::arguments::Arguments;
use super::options::Options;
use super::runner::Runner;
use super::stderr::STDERR;
use super::{choice, destination, help, list, names, output, remotes, watch};
use crate::answers::Supplied;
use crate::catalog::{Catalog, Purpose, Selection};
use crate::context::Context;
use crate::context::config::Config;
use crate::error::{Error, Result};
use crate::format::{Job, Pattern, Receipt};

/// With `adopts`, only the record of the run is written.
pub fn run(
    cx: &Context,
    program: &str,
    mut options: Options,
    mut words: Arguments,
    adopts: bool,
) -> Result<()> {
    if options.quiet {
        STDERR.hush();
    }
    let configs = Config::all(cx)?;
    let selection = Selection {
        trust: options.trust,
        ..options.sources.selection()
    };
    let mut catalog = Catalog::new(cx, &configs, &selection, Purpose::Run)?;
    if !words.says_run {
        catalog.commands.extend(names::all());
    }
    let chosen = match choice::choose(&mut catalog, &words) {
        Ok(Some(chosen)) => chosen,
        Ok(None) => match unnamed(cx, &configs, &mut catalog, &options, &words)? {
            Some(pattern) => (pattern, 0..0),
            None => return Ok(()),
        },
        Err(error) => {
            let name = words.name();
            if name.is_empty() || selection.source.is_some() || catalog.has(&name) {
                return Err(error);
            }
            let may_ask = !(options.json || options.help || selection.offline);
            remotes::offer::add_from_registry(cx, &configs, &name[0], may_ask, error)?;
            drop(catalog);
            return run(cx, program, options, words, adopts);
        }
    };
    let pats_own = words.option_words();
    choice::give_options(cx, &catalog, &mut words, &chosen);
    if words.option_words() != pats_own {
        let reread = words.options(program);
        options = reread.map_err(|error| Error::usage(error.to_string()))?;
    }
    let rest = words.rest();
    let (pattern, named_by) = chosen;
    if options.help {
        return help::pattern(cx, &catalog, program, &pattern, selection.source.as_deref());
    }
    let arguments = [&rest[..named_by.start], &rest[named_by.end..]].concat();
    let own_spellings = pattern.format.dry_run_options();
    options.dry_run |= options.diff
        || arguments
            .iter()
            .any(|word| own_spellings.contains(&word.as_str()));
    let name = if named_by.len() == 1 {
        rest[named_by.start].clone()
    } else {
        pattern.full_name()
    };
    announce(cx, &pattern);
    let runner = Runner {
        job: Job {
            cx,
            pattern: &pattern,
            finder: &catalog,
            dest: destination::choose(cx, &pattern, &options)?,
            update: None,
            argv: [&[name], arguments.as_slice(), &words.option_words()].concat(),
        },
        catalog: &catalog,
        adopts,
        options: &options,
        supplied: Supplied {
            arguments,
            yes: options.yes,
            options: words.long_options(),
            ..Supplied::ambient(&configs)?
        },
    };
    if options.watch {
        return watch::run(&runner);
    }
    let (files, plan, receipt) = (runner.answer_files()?, runner.open()?, Receipt::default());
    let outcome = runner.fill(&plan, &files, &receipt);
    let (report, outcome) = plan.finish(outcome);
    runner.conclude(&report, outcome, &receipt)
}

/// With no name: a source's only pattern, or the one that the user picks, or none after a list.
fn unnamed(
    cx: &Context,
    configs: &[Config],
    catalog: &mut Catalog,
    options: &Options,
    words: &Arguments,
) -> Result<Option<Pattern>> {
    if let Some(pattern) = catalog.only_pattern()? {
        return Ok(Some(pattern));
    } else if let Some(word) = words.rest().first() {
        let flag = word
            .trim_start_matches('-')
            .split('=')
            .next()
            .unwrap_or_default();
        let error = Error::usage(format!(
            "unknown option `{}`",
            word.split('=').next().unwrap_or_default()
        ));
        let known = words
            .long_options()
            .into_iter()
            .chain(["version".into()])
            .map(|long| format!("--{long}"));
        return Err(error
            .guess(&format!("--{flag}"), known)
            .hint("a pattern's answers come after its name: pat NAME --flag"));
    }
    let browsing = Catalog::new(cx, configs, &options.sources.selection(), Purpose::List)?;
    if cx.interactive && output::is_terminal() && !options.json {
        return Ok(Some(catalog.choose(&[list::pick(cx, &browsing)?])?.0));
    }
    crate::plan::recover(cx)?;
    list::print(cx, &browsing, options.json).map(|()| None)
}

fn announce(cx: &Context, pattern: &Pattern) {
    let source = &pattern.source;
    let place =
        (!source.prefixed).then(|| format!(" ({})", output::short_path(&source.path, &cx.cwd)));
    let name = if pattern.name.is_empty() {
        pattern.full_name()
    } else {
        pattern.name.clone()
    };
    let place = place.unwrap_or_default();
    cx.console
        .note(&format!("using {name} from {}{place}", source.name));
}
