//! `pat check`: finds the mistakes in patterns, and runs their examples.

use std::path::Path;

use super::sources::{self, Sources};
use super::stderr::STDERR;
use super::style::{BAD, GOOD, NOTICE, paint};
use super::{output, report};
use crate::authoring::{EarlierVersion, Example, lint, try_all_answers};
use crate::catalog::{self, Catalog, Purpose, Selection};
use crate::console::printable_line;
use crate::context::Context;
use crate::context::config::Config;
use crate::error::{Error, Kind, Result};
use crate::format::Pattern;
use crate::plan::Command;

pub const EXAMPLES: &str = "Examples:
  pat check
  pat check card --bless
  pat check --all-answers --from v1.0.0";

#[derive(clap::Args)]
pub struct Args {
    /// The pattern [default: all local and global ones, and those of the kit in this folder]
    name: Vec<String>,
    /// Record what each example writes as its `after` folder
    #[arg(long)]
    bless: bool,
    /// Also run with every pair of values of the yes-or-no and choice questions
    #[arg(long)]
    all_answers: bool,
    /// Also update the examples of this earlier version, and compare with a fresh run; may be repeated
    #[arg(long, value_name = "REF")]
    from: Vec<String>,
    /// Let the examples of a pattern that is not trusted run their commands
    #[arg(long)]
    trust: bool,
    #[command(flatten)]
    sources: Sources,
}

/// Checks the patterns of one catalog.
struct Checker<'a> {
    cx: &'a Context,
    args: &'a Args,
    selection: Selection,
    catalog: Catalog<'a>,
}

#[derive(Default)]
struct Tally {
    checked: usize,
    failed: usize,
}

pub fn run(cx: &Context, mut args: Args) -> Result<()> {
    args.sources.take_from(&mut args.name);
    let (mut tally, args) = (Tally::default(), &args);
    let mut groups = Vec::new();
    let own = Checker::new(cx, args, args.sources.source.clone())?;
    let mut kit = match kit_source(&cx.cwd).filter(|_| args.sources.source.is_none()) {
        Some(source) => Some(Checker::new(cx, args, Some(source.to_owned()))?),
        None => None,
    };
    if args.name.is_empty() {
        let patterns = own.all(&mut tally);
        // A project with patterns of its own is no kit as a whole: others in it may be its tests' data.
        let has_local = patterns.iter().any(|it| it.source.name == "local");
        kit.take_if(|kit| has_local && kit.selection.source.as_deref() == Some("."));
        if let Some(kit) = kit {
            let mut more = kit.all(&mut tally);
            // Any folder would pass as a plain one.
            more.retain(|it| !it.name.is_empty() || catalog::format_of(&it.path).is_some());
            more.retain(|it| patterns.iter().all(|known| known.path != it.path));
            groups.push((kit, more));
        }
        groups.push((own, patterns));
    } else {
        kit.take_if(|kit| own.catalog.has(&args.name) || !kit.catalog.has(&args.name));
        let mut checker = kit.unwrap_or(own);
        let pattern = sources::named(&mut checker.catalog, &args.name)?;
        groups.push((checker, vec![pattern]));
    }
    for (checker, patterns) in &groups {
        for pattern in patterns {
            tally.add(checker.check(pattern)?);
        }
    }
    if tally.checked == 0 {
        return Err(Error::failed("there are no patterns to check")
            .hint("run this in a kit's root or in a project; `pat new-pattern NAME` starts one"));
    }
    let patterns = Vec::from_iter(groups.iter().flat_map(|(_, patterns)| patterns));
    for reference in &args.from {
        check_updates(cx, &patterns, reference, !args.name.is_empty(), &mut tally)?;
    }
    match tally {
        Tally { failed: 0, .. } => Ok(()),
        Tally { checked, failed } => Err(Error::failed(format!(
            "{failed} of {checked} failed the check"
        ))),
    }
}

/// The `--source` for the patterns that `folder` would give as a remote, if it looks like a kit.
fn kit_source(folder: &Path) -> Option<&'static str> {
    if catalog::format_of(folder).is_some() {
        Some("./")
    } else if folder.join("patterns").is_dir() {
        Some("./patterns")
    } else {
        folder.join(".git").exists().then_some(".")
    }
}

impl<'a> Checker<'a> {
    fn new(cx: &'a Context, args: &'a Args, source: Option<String>) -> Result<Self> {
        let purpose = match args.name.is_empty() && source.is_none() {
            true => Purpose::Browse,
            false => Purpose::Run,
        };
        let selection = match source == args.sources.source {
            true => args.sources.selection(),
            false => Selection {
                source,
                offline: args.sources.offline,
                ..Selection::default()
            },
        };
        let selection = Selection {
            trust: args.trust,
            ..selection
        };
        let catalog = Catalog::new(cx, &Config::all(cx)?, &selection, purpose)?;
        Ok(Self {
            cx,
            args,
            selection,
            catalog,
        })
    }

    /// A source that cannot be read counts as a failure.
    fn all(&self, tally: &mut Tally) -> Vec<Pattern> {
        let listing = match self.selection.source {
            Some(_) => self.catalog.list(),
            None => self.catalog.list_own(),
        };
        for problem in &listing.problems {
            STDERR.error(problem);
            tally.add(false);
        }
        listing
            .entries
            .into_iter()
            .map(|entry| entry.pattern)
            .collect()
    }

    /// Prints all that is wrong with one pattern. Gives whether it passed.
    fn check(&self, pattern: &Pattern) -> Result<bool> {
        let (cx, catalog, args) = (self.cx, &self.catalog, self.args);
        let findings = lint(pattern, catalog, cx);
        findings.errors.iter().for_each(|error| STDERR.error(error));
        findings
            .warnings
            .iter()
            .for_each(|warning| cx.console.warn(warning));
        let mut errors = findings.errors.len();
        let mut examples = Example::all(pattern);
        examples.retain(|_| errors == 0);
        let advice = self.how_to_bless(pattern);
        for example in &examples {
            let outcome = match args.bless {
                true => example.bless(cx, catalog).map(|()| Vec::new()),
                false => example.test(cx, catalog, &advice),
            };
            let difference = Error::failed("the result differs from `after`, as shown below")
                .hint(format!("if the new result is right, {advice}"));
            errors += show_failure(outcome, difference, |error| example.blame(error))?;
        }
        let mut runs = 0;
        if args.all_answers && findings.errors.is_empty() {
            let faults = match try_all_answers(cx, catalog, pattern) {
                Ok(tried) => {
                    runs = tried.runs;
                    tried.errors
                }
                Err(error) if error.kind == Kind::Interrupted => return Err(error),
                Err(error) => vec![error],
            };
            faults.iter().for_each(|error| STDERR.error(error));
            errors += faults.len();
        }
        let noun = if args.bless {
            "recorded example"
        } else {
            "example"
        };
        let counts = [(examples.len(), noun), (runs, "run")];
        print_verdict(
            &pattern.full_name(),
            errors,
            findings.warnings.len(),
            &counts,
        )
    }

    /// Advice for recording a new result. A remote's copy in the cache cannot take one.
    fn how_to_bless(&self, pattern: &Pattern) -> String {
        if pattern.source.prefixed {
            return "record it in the pattern's own repository".to_owned();
        }
        let mut words = Vec::from_iter(Some(pattern.name.clone()).filter(|it| !it.is_empty()));
        let Sources { source, path, .. } = &self.args.sources;
        for (option, value) in [("--source", source), ("--path", path)] {
            words.extend(
                value
                    .iter()
                    .flat_map(|value| [option.to_owned(), value.clone()]),
            );
        }
        words.push("--bless".to_owned());
        format!("run `pat check {}`", Command::line(&words))
    }
}

/// Updates the examples that the sources of `patterns` had at `reference`: all, or with `is_named`
/// those of these patterns alone.
fn check_updates(
    cx: &Context,
    patterns: &[&Pattern],
    reference: &str,
    is_named: bool,
    tally: &mut Tally,
) -> Result<()> {
    let mut sources = Vec::from_iter(patterns.iter().map(|pattern| &pattern.source));
    sources.retain(|source| is_named || source.name != "global");
    sources.sort_by_key(|source| &source.path);
    sources.dedup_by_key(|source| &source.path);
    let before = tally.checked;
    for source in sources {
        let Some(earlier) = EarlierVersion::open(cx, source, reference)? else {
            continue;
        };
        for old in earlier.patterns() {
            if !is_named || patterns.iter().any(|pattern| pattern.name == old.name) {
                check_update(cx, &earlier, &old, reference, tally)?;
            }
        }
    }
    if tally.checked == before {
        return Err(
            Error::failed(format!("there is no example at `{reference}` to update")).hint(
                "--from needs patterns in a git repository, which had examples at that version",
            ),
        );
    }
    Ok(())
}

fn check_update(
    cx: &Context,
    earlier: &EarlierVersion,
    old: &Pattern,
    reference: &str,
    tally: &mut Tally,
) -> Result<()> {
    let name = format!("{} from {reference}", old.full_name());
    let (mut errors, mut warnings, mut updates) = (0, 0, 0);
    for example in Example::all(old) {
        let blame = |error| example.blame(error).context(&name);
        match earlier.compare(&example).transpose() {
            None => continue,
            // To retire a pattern is no fault, but its projects can no longer update.
            Some(Err(error)) if error.kind != Kind::Interrupted && !earlier.has_successor(old) => {
                cx.console.warn(&blame(error));
                warnings += 1;
            }
            Some(outcome) => {
                let difference =
                    Error::failed("the updated project differs from a fresh one, as shown below");
                errors += show_failure(outcome, difference, blame)?;
            }
        }
        updates += 1;
    }
    if updates > 0 {
        tally.add(print_verdict(
            &name,
            errors,
            warnings,
            &[(updates, "update")],
        )?);
    }
    Ok(())
}

/// Prints the error of `outcome`, or `difference` with its patch. Gives how many errors that was.
fn show_failure(
    outcome: Result<Vec<u8>>,
    difference: Error,
    blame: impl Fn(Error) -> Error,
) -> Result<usize> {
    match outcome {
        Ok(patch) if patch.is_empty() => return Ok(0),
        Ok(patch) => {
            STDERR.error(&blame(difference));
            output::print(&report::coloured_patch(&patch))?;
        }
        Err(error) if error.kind == Kind::Interrupted => return Err(error),
        Err(error) => STDERR.error(&blame(error)),
    }
    Ok(1)
}

/// Gives whether it passed.
fn print_verdict(
    name: &str,
    errors: usize,
    warnings: usize,
    tests: &[(usize, &str)],
) -> Result<bool> {
    let counts = [&[(errors, "error"), (warnings, "warning")], tests].concat();
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let counts = Vec::from_iter(
        counts.map(|(count, noun)| format!("{count} {noun}{}", if *count == 1 { "" } else { "s" })),
    );
    let verdict = match (errors, warnings) {
        (0, 0) => paint(GOOD, "ok    "),
        (0, _) => paint(NOTICE, "ok    "),
        _ => paint(BAD, "failed"),
    };
    let details = match counts.is_empty() {
        true => String::new(),
        false => format!(" ({})", counts.join(", ")),
    };
    output::print(&format!("{verdict} {}{details}\n", printable_line(name)))?;
    Ok(errors == 0)
}

impl Tally {
    fn add(&mut self, has_passed: bool) {
        self.checked += 1;
        self.failed += usize::from(!has_passed);
    }
}
