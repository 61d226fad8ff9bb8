//! `pat check`: finds the mistakes in patterns, and runs their examples.

use super::sources::{self, Sources};
use super::stderr::STDERR;
use super::style::{BAD, GOOD, NOTICE, paint};
use super::{output, report};
use crate::authoring::{Example, lint};
use crate::catalog::{Catalog, Purpose};
use crate::console::printable_line;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::Pattern;

#[derive(clap::Args)]
pub struct Args {
    /// The pattern [default: all local and global ones]
    name: Vec<String>,
    /// Record what each example writes as its `after` folder
    #[arg(long)]
    bless: bool,
    #[command(flatten)]
    sources: Sources,
}

pub fn run(cx: &Context, mut args: Args) -> Result<()> {
    args.sources.take_from(&mut args.name);
    let is_narrowed = !args.name.is_empty() || args.sources.source.is_some();
    let mut catalog = args.sources.catalog(
        cx,
        if is_narrowed {
            Purpose::Run
        } else {
            Purpose::Browse
        },
    )?;
    let (patterns, problems) = match args.name.as_slice() {
        [] => {
            let listing = if is_narrowed {
                catalog.list()
            } else {
                catalog.list_own()
            };
            (
                listing
                    .entries
                    .into_iter()
                    .map(|entry| entry.pattern)
                    .collect(),
                listing.problems,
            )
        }
        name => (vec![sources::named(&mut catalog, name)?], Vec::new()),
    };
    problems.iter().for_each(|problem| STDERR.error(problem));
    if patterns.is_empty() && problems.is_empty() {
        cx.console
            .note("no patterns to check; `pat new-pattern NAME` starts one");
    }
    let mut failed = problems.len();
    for pattern in &patterns {
        failed += usize::from(!check(cx, &catalog, pattern, args.bless)?);
    }
    match failed {
        0 => Ok(()),
        _ => Err(Error::failed(format!(
            "{failed} of {} failed the check",
            patterns.len() + problems.len()
        ))),
    }
}

/// Prints all that is wrong with one pattern. Gives whether it passed.
fn check(cx: &Context, catalog: &Catalog, pattern: &Pattern, bless: bool) -> Result<bool> {
    let findings = lint(pattern, catalog, cx);
    findings.errors.iter().for_each(|error| STDERR.error(error));
    findings
        .warnings
        .iter()
        .for_each(|warning| cx.console.warn(warning));
    let examples = if findings.errors.is_empty() {
        Example::all(pattern)
    } else {
        Vec::new()
    };
    let mut errors = findings.errors.len();
    for example in &examples {
        let outcome = match bless {
            true => example.bless(cx, catalog).map(|()| Vec::new()),
            false => example.compare(cx, catalog),
        };
        match outcome {
            Ok(patch) if patch.is_empty() => continue,
            Ok(patch) => {
                let error = example.blame(Error::failed(
                    "the result differs from `after`, as shown below",
                ));
                let hint = format!("if the new result is right, {}", example.how_to_bless());
                STDERR.error(&error.hint(hint));
                output::print(&report::coloured_patch(&patch))?;
            }
            Err(error) if error.kind == crate::error::Kind::Interrupted => return Err(error),
            Err(error) => STDERR.error(&example.blame(error)),
        }
        errors += 1;
    }
    let counts = [
        (errors, "error"),
        (findings.warnings.len(), "warning"),
        (
            examples.len(),
            if bless { "recorded example" } else { "example" },
        ),
    ];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let counts = Vec::from_iter(
        counts.map(|(count, noun)| format!("{count} {noun}{}", if *count == 1 { "" } else { "s" })),
    );
    let verdict = match (errors, findings.warnings.len()) {
        (0, 0) => paint(GOOD, "ok    "),
        (0, _) => paint(NOTICE, "ok    "),
        _ => paint(BAD, "failed"),
    };
    let details = if counts.is_empty() {
        String::new()
    } else {
        format!(" ({})", counts.join(", "))
    };
    output::print(&format!(
        "{verdict} {}{details}\n",
        printable_line(&pattern.full_name())
    ))?;
    Ok(errors == 0)
}
