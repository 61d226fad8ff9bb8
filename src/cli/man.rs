//! The man pages: those of the commands from clap's definitions, the manifest's from its schema.

use std::io;

use clap::Command;
use clap_mangen::Man;
use clap_mangen::roff::{Inline, Roff, bold, italic, roman};
use serde_json::Value;

use super::help::FIRST_STEPS;
use super::names::GROUPS;
use crate::engine::handlebars;
use crate::format::manifest_schema;

const MANUAL: &str = "pat manual";
const SOURCE: &str = concat!("pat ", env!("CARGO_PKG_VERSION"));

const DESCRIPTION: &str = "pat finds patterns in the .patterns folders, plopfiles and hygen templates of the current \
folder and those above it, in the user's own folder, in remotes, and among its built-in ones, in that order. It runs \
the first that has the name. A run is all or nothing, and can be previewed and undone.";

const EXIT_CODES: [[&str; 2]; 6] = [
    ["0", "Done."],
    ["1", "Failed."],
    ["2", "Bad usage, an unknown pattern, or bad answers."],
    ["3", "A file is in the way."],
    ["4", "The pattern is not trusted to do what it tried."],
    ["130", "Interrupted."],
];

const ENVIRONMENT: [[&str; 2]; 5] = [
    [
        "PAT_HOME",
        "One folder for config.toml, patterns/, cache/ and state/, in place of the system's usual ones.",
    ],
    ["PAT_ANSWER_NAME", "Answers the question NAME."],
    ["NO_COLOR", "Turns colours off."],
    [
        "SOURCE_DATE_EPOCH",
        "The time that the date helper gives, in seconds.",
    ],
    ["HYGEN_TMPLS, HYGEN_OVERWRITE, HYGEN_TS", "As in hygen."],
];

/// Each page by its path in a folder on `MANPATH`.
pub fn pages(mut root: clap::Command) -> io::Result<Vec<(String, Vec<u8>)>> {
    root.build();
    let mut pages = vec![("man1/pat.1".to_owned(), main_page(&root)?)];
    for command in root.get_subcommands() {
        pages.push((
            format!("man1/pat-{}.1", command.get_name()),
            command_page(command)?,
        ));
    }
    pages.extend(["git", "cargo"].map(|host| (format!("man1/{host}-pat.1"), host_page(host))));
    pages.push(("man5/pattern.toml.5".to_owned(), manifest_page()));
    Ok(pages)
}

fn start(name: &str, section: &str, about: &str) -> Roff {
    let mut page = Roff::new();
    page.control(
        "TH",
        [
            name.to_uppercase().as_str(),
            section,
            "\"\"",
            SOURCE,
            MANUAL,
        ],
    );
    page.control("SH", ["NAME"])
        .text([roman(format!("{name} - {about}"))]);
    page
}

fn item(page: &mut Roff, term: impl Into<Vec<Inline>>, text: &str) {
    page.control("TP", [])
        .text(term)
        .text([roman(text.replace('`', "").replace('\n', " "))]);
}

fn about(command: &Command) -> String {
    command
        .get_about()
        .map(ToString::to_string)
        .unwrap_or_default()
}

fn main_page(root: &Command) -> io::Result<Vec<u8>> {
    let mut page = start("pat", "1", &about(root));
    page.control("SH", ["SYNOPSIS"])
        .text([bold("pat"), roman(" [run] [OPTIONS] [NAME] [ANSWER]...")]);
    page.control("br", [])
        .text([bold("pat"), roman(" COMMAND [OPTIONS]")]);
    page.control("SH", ["DESCRIPTION"])
        .text([roman(DESCRIPTION)]);
    page.control("PP", []).text([roman(
        "A first word is a command, else a pattern, else a program pat-WORD on PATH.",
    )]);
    page.control("SH", ["COMMANDS"]);
    for (heading, names) in GROUPS {
        page.control("SS", [heading]);
        for command in names.iter().filter_map(|name| root.find_subcommand(name)) {
            item(
                &mut page,
                [bold(format!("pat-{}", command.get_name())), roman("(1)")],
                &about(command),
            );
        }
    }
    let mut bytes = page.render().into_bytes();
    let run = root
        .find_subcommand("run")
        .into_iter()
        .flat_map(Command::get_arguments);
    let others = root
        .get_arguments()
        .filter(|option| matches!(option.get_id().as_str(), "generate" | "version"));
    let all = Command::new("pat")
        .version("")
        .disable_help_flag(true)
        .disable_version_flag(true);
    Man::new(all.args(run.cloned()).args(others.cloned())).render_options_section(&mut bytes)?;
    let mut page = Roff::new();
    page.control("SH", ["EXAMPLES"]);
    FIRST_STEPS
        .iter()
        .for_each(|[line, does]| item(&mut page, [bold(format!("pat {line}").trim_end())], does));
    for (heading, rows) in [
        ("EXIT STATUS", EXIT_CODES.as_slice()),
        ("ENVIRONMENT", &ENVIRONMENT),
    ] {
        page.control("SH", [heading]);
        rows.iter()
            .for_each(|[term, text]| item(&mut page, [bold(*term)], text));
    }
    see_also(&mut page, "pattern.toml", "5").to_writer(&mut bytes)?;
    Ok(bytes)
}

fn command_page(command: &Command) -> io::Result<Vec<u8>> {
    let mut bytes = start(&format!("pat-{}", command.get_name()), "1", &about(command))
        .render()
        .into_bytes();
    let man = Man::new(command.clone());
    man.render_synopsis_section(&mut bytes)?;
    man.render_options_section(&mut bytes)?;
    let mut page = Roff::new();
    if let Some(examples) = command.get_after_help().map(ToString::to_string) {
        page.control("SH", ["EXAMPLES"]).control("nf", []);
        for line in examples.lines().skip(1) {
            page.text([roman(line.trim())]);
        }
        page.control("fi", []);
    }
    see_also(&mut page, "pat", "1").to_writer(&mut bytes)?;
    Ok(bytes)
}

/// git shows this for `git pat --help`, and cargo for `cargo help pat`.
fn host_page(host: &str) -> Vec<u8> {
    let mut page = start(
        &format!("{host}-pat"),
        "1",
        &format!("Run pat, the code scaffolder, as a {host} command"),
    );
    page.control("SH", ["SYNOPSIS"])
        .text([bold(format!("{host} pat")), roman(" [ARGUMENT]...")]);
    let text = format!(
        "The same as pat with these arguments. {host} pat -h lists the commands and options."
    );
    page.control("SH", ["DESCRIPTION"]).text([roman(text)]);
    see_also(&mut page, "pat", "1").render().into_bytes()
}

fn manifest_page() -> Vec<u8> {
    let schema = manifest_schema();
    let mut page = start("pattern.toml", "5", "The manifest of a pattern for pat");
    page.control("SH", ["DESCRIPTION"]).text([roman(
        "A folder that holds this file is a pattern. An empty one renders the folder into the destination, and asks \
         for the variables that it uses. Paths, files and the strings of the manifest are Handlebars templates, \
         without HTML escaping.",
    )]);
    let all = &schema["properties"];
    keys(page.control("SH", ["KEYS"]), &schema, |_| true);
    keys(
        page.control("SH", ["PROMPTS"]),
        &all["prompts"]["items"],
        |_| true,
    );
    page.control("SH", ["DATA"]);
    for entry in list(&all["data"]["additionalProperties"]["oneOf"]) {
        item(
            &mut page,
            [bold(handlebars::display(&entry["required"][0]))],
            &description(entry),
        );
    }
    let (verbs, is_shared) = (list(&all["steps"]["items"]["anyOf"]), |key: &str| {
        matches!(key, "when" | "each")
    });
    page.control("SH", ["STEPS"])
        .text([roman("A step has one verb, and may have these keys:")]);
    verbs
        .first()
        .inspect(|verb| keys(&mut page, verb, is_shared));
    for verb in verbs {
        keys(
            page.control("SS", [handlebars::display(&verb["required"][0]).as_str()]),
            verb,
            |key| !is_shared(key),
        );
    }
    keys(
        page.control("SH", ["MIGRATIONS"]),
        &all["migrations"]["items"],
        |_| true,
    );
    page.control("SH", ["HELPERS"])
        .text([roman(Vec::from_iter(handlebars::helper_names()).join(", "))]);
    see_also(&mut page, "pat", "1").render().into_bytes()
}

fn keys(page: &mut Roff, table: &Value, wanted: impl Fn(&str) -> bool) {
    for (key, schema) in table["properties"]
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(key, _)| wanted(key))
    {
        item(page, [bold(key)], &description(schema));
        let words = list(&unwrapped(schema)["oneOf"]);
        if !words.is_empty() {
            page.control("RS", []);
            words.iter().for_each(|word| {
                item(
                    page,
                    [italic(handlebars::display(&word["const"]))],
                    &description(word),
                )
            });
            page.control("RE", []);
        }
    }
}

/// An optional key's schema is wrapped in a list of one.
fn unwrapped(schema: &Value) -> &Value {
    list(&schema["anyOf"]).first().unwrap_or(schema)
}

fn description(schema: &Value) -> String {
    handlebars::display(
        schema
            .get("description")
            .unwrap_or(&unwrapped(schema)["description"]),
    )
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn see_also<'a>(page: &'a mut Roff, name: &str, section: &str) -> &'a mut Roff {
    page.control("SH", ["SEE ALSO"])
        .text([bold(name), roman(format!("({section})"))])
}
