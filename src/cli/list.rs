//! `pat list`, and the picker.

use anstyle::Style;
use serde::Serialize;

use super::sources::Sources;
use super::style::{DIM, LITERAL};
use super::{names, output};
use crate::answers::terminal;
use crate::catalog::{Catalog, ListedPattern, Purpose};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::os::Slashed;
use crate::resources::parallel;

#[derive(clap::Args)]
pub struct Args {
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    sources: Sources,
}

#[derive(Serialize)]
struct Item<'a> {
    name: &'a str,
    description: &'a str,
    source: &'a str,
    format: &'static str,
    path: std::borrow::Cow<'a, str>,
    shadows: &'a [String],
    hidden: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

type Row = (ListedPattern, Result<String>);

pub fn run(cx: &Context, args: Args) -> Result<()> {
    print(cx, &args.sources.catalog(cx, Purpose::List)?, args.json)
}

pub fn print(cx: &Context, catalog: &Catalog, json: bool) -> Result<()> {
    let rows = rows(cx, catalog, json)?;
    if json {
        let items = rows.iter().map(|(entry, description)| Item {
            name: &entry.name,
            description: description.as_deref().unwrap_or_default(),
            source: &entry.pattern.source.name,
            format: entry.pattern.format.name(),
            path: entry.pattern.path.slashed(),
            shadows: &entry.shadows,
            hidden: entry.pattern.format.is_hidden(&entry.pattern),
            error: description
                .as_ref()
                .err()
                .map(|error| error.message.as_str()),
        });
        return output::json(&Vec::from_iter(items));
    } else if rows.is_empty() {
        cx.console
            .note("no patterns here; `pat new-pattern NAME` starts one");
    }
    output::print(&table(&rows))?;
    let all = rows.iter().flat_map(|(entry, _)| entry.names());
    for name in all.filter(|name| names::is_command(name)) {
        cx.console.note(&names::how_to_run("pat", &name));
    }
    Ok(())
}

/// Gives the name that the user picks.
pub fn pick(cx: &Context, catalog: &Catalog) -> Result<String> {
    let mut rows = rows(cx, catalog, false)?;
    if rows.is_empty() {
        return Err(Error::usage("there are no patterns to pick from")
            .hint("`pat new-pattern NAME` starts one"));
    }
    let items = rows.iter().map(|row| {
        let [name, description, source] = cells(row);
        // A remote's patterns have its name in front already.
        let is_named = name.starts_with(&format!("{source}/"));
        let source = if is_named {
            String::new()
        } else {
            format!(" ({source})")
        };
        (
            name,
            format!("{description}{source}").trim_start().to_owned(),
        )
    });
    let picked = terminal::pick("Pattern", items.collect())?;
    Ok(rows.swap_remove(picked).0.name)
}

/// Warns of all that is broken.
fn rows(cx: &Context, catalog: &Catalog, with_hidden: bool) -> Result<Vec<Row>> {
    catalog.require_source()?;
    let listing = catalog.list();
    let descriptions = parallel::map(&listing.entries, |entry| {
        let is_shown = with_hidden || !entry.pattern.format.is_hidden(&entry.pattern);
        is_shown.then(|| entry.description(cx))
    });
    listing
        .problems
        .iter()
        .for_each(|problem| cx.console.warn(problem));
    let rows = listing.entries.into_iter().zip(descriptions);
    let rows = Vec::from_iter(rows.filter_map(|(entry, description)| Some((entry, description?))));
    for (entry, description) in &rows {
        if let Err(error) = description {
            cx.console.warn(
                &error
                    .clone()
                    .context(format_args!("`{}` is broken", entry.name)),
            );
        }
    }
    Ok(rows)
}

fn table(rows: &[Row]) -> String {
    let cells = Vec::from_iter(rows.iter().map(cells));
    output::table("", [LITERAL, Style::new(), DIM], &cells)
}

/// A pattern's name, the first line of its description, and its source.
fn cells((entry, description): &Row) -> [String; 3] {
    let mut source = entry.pattern.source.name.clone();
    if !entry.shadows.is_empty() {
        source += &format!(", shadows {}", entry.shadows.join(", "));
    }
    let description = description.as_deref().unwrap_or("(broken)");
    let description = description.lines().next().unwrap_or_default();
    [entry.name.clone(), description.to_owned(), source]
}
