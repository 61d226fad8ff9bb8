//! `pat show`: a pattern's origin, questions, files and commands.

use anstyle::Style;
use indexmap::IndexSet;
use serde_json::{Value, json};

use super::output;
use super::sources::{self, Sources};
use super::style::{DIM, HEADING, LITERAL, paint};
use crate::answers::{self, Choice, Kind, Question};
use crate::catalog::Purpose;
use crate::console::{printable, printable_line};
use crate::context::Context;
use crate::context::config::Config;
use crate::error::Result;
use crate::format::{Outline, Pattern, full_outline};
use crate::os::Slashed;
use crate::plan::Command;

#[derive(clap::Args)]
pub struct Args {
    /// The pattern
    #[arg(required_unless_present = "source")]
    name: Vec<String>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    sources: Sources,
}

pub fn run(cx: &Context, mut args: Args) -> Result<()> {
    args.sources.take_from(&mut args.name);
    let mut catalog = args.sources.catalog(cx, Purpose::Run)?;
    let pattern = sources::named(&mut catalog, &args.name)?;
    let outline = full_outline(&pattern, &catalog, cx)?;
    let remotes = crate::remote::declared(&Config::all(cx)?);
    let remote = remotes
        .iter()
        .find(|remote| pattern.source.prefixed && remote.alias == pattern.source.name);
    let url = remote.map(|remote| remote.public_url());
    if args.json {
        return output::json(&json!({
            "name": pattern.full_name(),
            "description": outline.description,
            "source": pattern.source.name,
            "format": pattern.format.name(),
            "path": pattern.path.slashed(),
            "hidden": pattern.format.is_hidden(&pattern),
            "url": url,
            "trusted": pattern.source.access.trusted,
            "questions": Vec::from_iter(outline.questions.iter().map(document)),
            "files": outline.files,
            "commands": outline.commands,
            "uses": used_names(&outline),
        }));
    }
    output::print(&text(cx, &pattern, &outline, url))
}

fn used_names(outline: &Outline) -> Vec<String> {
    let names = outline.uses.iter().map(|used| used.name.clone());
    Vec::from_iter(IndexSet::<String>::from_iter(names))
}

fn document(question: &Question) -> Value {
    let mut fields = json!({
        "name": question.name,
        "flag": format!("--{}", answers::flag(&question.name)),
        "type": question.kind,
        "message": question.message,
        "help": question.help,
        "default": question.default.as_ref().filter(|_| !question.is_secret()),
        "choices": question.choices,
        "required": question.required && question.default.is_none(),
        "when": question.condition,
    });
    if question.kind == Kind::Group {
        fields["questions"] = question.questions.iter().map(document).collect();
    }
    fields
}

fn text(cx: &Context, pattern: &Pattern, outline: &Outline, url: Option<String>) -> String {
    let source = &pattern.source;
    let mut text = paint(LITERAL, printable_line(&pattern.full_name())) + "\n";
    if !outline.description.is_empty() {
        text += &(printable(&outline.description) + "\n");
    }
    let trust = if source.access.trusted {
        ""
    } else {
        " (not trusted)"
    };
    let facts = [
        Some(("source", format!("{}{trust}", source.name))),
        url.map(|url| ("url", url)),
        Some(("path", output::short_path(&pattern.path, &cx.cwd))),
        Some(("format", pattern.format.title().to_owned())),
    ];
    let facts = Vec::from_iter(
        facts
            .into_iter()
            .flatten()
            .map(|(label, fact)| [label.to_owned(), fact]),
    );
    text += &section("Origin", output::table("  ", [DIM, Style::new()], &facts));
    text += &section("Questions", questions(&outline.questions));
    let lines = |items: &[String]| {
        String::from_iter(
            items
                .iter()
                .map(|item| format!("  {}\n", printable_line(item))),
        )
    };
    text += &section("Files", lines(&outline.files));
    text += &section(
        "Commands",
        lines(&Vec::from_iter(
            outline.commands.iter().map(|argv| Command::line(argv)),
        )),
    );
    text += &section("Uses", lines(&used_names(outline)));
    if outline.is_partial {
        text += &paint(
            DIM,
            "\nA script decides as it runs; --dry-run shows all that it would do.\n",
        );
    } else if outline.uses.iter().any(|used| used.is_computed) {
        text += &paint(
            DIM,
            "\nThe answers decide what it uses; --dry-run shows all that it would do.\n",
        );
    }
    text
}

/// Nothing for an empty body.
pub fn section(heading: &str, body: String) -> String {
    match body.is_empty() {
        true => body,
        false => format!("\n{}\n{body}", paint(HEADING, format!("{heading}:"))),
    }
}

/// A line for each question, led by the flag that answers it.
pub fn questions(questions: &[Question]) -> String {
    let rows = questions.iter().map(|question| {
        let question = &question.without_tags();
        let flag = answers::flag(&question.name);
        let usage = match question.kind {
            Kind::Confirm => format!("--[no-]{flag}"),
            _ => format!("--{flag} {}", question.placeholder()),
        };
        let message = Some(&question.message).filter(|message| **message != question.name);
        let words = Vec::from_iter(
            message
                .into_iter()
                .chain(&question.help)
                .map(|text| text.trim()),
        );
        let mut notes = Vec::new();
        if usage.contains("<CHOICE") && !question.choices.is_empty() {
            notes.push(format!(
                "[choices: {}]",
                Vec::from_iter(question.choices.iter().map(Choice::word)).join(", ")
            ));
        }
        let default = question
            .default
            .as_ref()
            .filter(|_| !question.is_secret())
            .map(|default| question.as_text(default));
        notes.extend(
            default
                .filter(|default| !default.is_empty())
                .map(|default| format!("[default: {default}]")),
        );
        notes.extend(
            question
                .condition
                .as_ref()
                .map(|condition| format!("[when {condition}]")),
        );
        [usage, words.join(" - "), notes.join(" ")]
    });
    output::table("  ", [LITERAL, Style::new(), DIM], &Vec::from_iter(rows))
}
