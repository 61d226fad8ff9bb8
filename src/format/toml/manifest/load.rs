//! Parses a manifest piece by piece, so that one mistake does not hide the next.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use serde::Deserialize;
use serde::de::IntoDeserializer;
use toml::Spanned;
use toml::de::{DeArray, DeTable, DeValue};

use super::step::{Control, Render};
use super::{Action, FILE_NAME, Manifest, Migration, Prompt, Step, Text};
use crate::data::document;
use crate::error::{Error, Result};

type Node<'a> = Spanned<DeValue<'a>>;
type Parser = fn(&Manifest, Node) -> Result<Action>;

const KEYS: [&str; 11] = [
    "description",
    "hidden",
    "base",
    "track",
    "delimiters",
    "prompts",
    "values",
    "data",
    "steps",
    "renamed_from",
    "migrations",
];

const VERBS: [(&str, Parser); 13] = [
    ("render", |manifest, node| {
        typed(manifest, node).map(Action::Render)
    }),
    ("write", |manifest, node| {
        typed(manifest, node).map(Action::Write)
    }),
    ("mkdir", |manifest, node| {
        typed(manifest, node).map(Action::Mkdir)
    }),
    ("remove", |manifest, node| {
        typed(manifest, node).map(Action::Remove)
    }),
    ("move", |manifest, node| {
        typed(manifest, node).map(Action::Move)
    }),
    ("inject", |manifest, node| {
        typed(manifest, node).map(Action::Inject)
    }),
    ("edit", |manifest, node| {
        typed(manifest, node).map(Action::Edit)
    }),
    ("merge", |manifest, node| {
        typed(manifest, node).map(Action::Merge)
    }),
    ("import", |manifest, node| {
        typed(manifest, node).map(Action::Import)
    }),
    ("use", |manifest, node| {
        typed(manifest, node).map(Action::Use)
    }),
    ("run", |manifest, node| {
        typed(manifest, node).map(Action::Run)
    }),
    ("say", |manifest, node| {
        typed(manifest, node).map(Action::Say)
    }),
    ("fail", |manifest, node| {
        typed(manifest, node).map(Action::Fail)
    }),
];

fn parse(text: &str, file: PathBuf) -> (Manifest, Vec<Error>) {
    let mut manifest = Manifest {
        file,
        // Multi-line strings mean the same whichever line endings the file was checked out with.
        text: text.replace("\r\n", "\n"),
        ..Manifest::default()
    };
    let text = manifest.text.clone();
    let table = match DeTable::parse(&text) {
        Ok(table) => table.into_inner(),
        Err(error) => {
            let error = document::toml_error(&error, &text, &manifest.file);
            return (manifest, vec![error.context("invalid TOML")]);
        }
    };
    let mut errors = Vec::new();
    let mut has_steps = false;
    for (key, node) in table {
        has_steps |=
            key.get_ref() == "steps" && node.get_ref().as_array().is_none_or(|a| !a.is_empty());
        let failure = read_key(&mut manifest, key.get_ref(), node, &mut errors).err();
        errors.extend(failure.map(|error| error.at(manifest.place(&key.span()))));
    }
    errors.extend(name_clashes(&manifest));
    if !has_steps {
        manifest.steps.push(render_everything());
    }
    (manifest, errors)
}

fn read_key(manifest: &mut Manifest, key: &str, node: Node, errors: &mut Vec<Error>) -> Result<()> {
    match key {
        "description" => manifest.description = typed(manifest, node)?,
        "hidden" => manifest.hidden = typed(manifest, node)?,
        "base" => manifest.base = typed(manifest, node)?,
        "track" => manifest.track = typed(manifest, node)?,
        "delimiters" => manifest.delimiters = Some(delimiters(typed(manifest, node)?)?),
        "values" => manifest.values = typed(manifest, node)?,
        "data" => {
            let shapes = r#"write `NAME = { glob = "src/*.ts" }`, `NAME = { file = "package.json" }` or `NAME = { types = "src/*.ts" }`"#;
            manifest.data = typed(manifest, node).map_err(|error| error.hint(shapes))?;
        }
        "prompts" => {
            for node in tables(key, node)? {
                match prompt(manifest, node) {
                    Ok(prompt) => manifest.prompts.push(prompt),
                    Err(error) => errors.push(error),
                }
            }
        }
        "steps" => {
            for (number, node) in (1..).zip(tables(key, node)?) {
                match step(manifest, number, node) {
                    Ok(step) => manifest.steps.push(step),
                    Err(error) => errors.push(error.context(format!("step {number}"))),
                }
            }
        }
        "renamed_from" => manifest.renamed_from = typed(manifest, node)?,
        "migrations" => {
            for node in tables(key, node)? {
                match migration(manifest, node) {
                    Ok(migration) => manifest.migrations.push(migration),
                    Err(error) => errors.push(error),
                }
            }
        }
        _ => {
            let error = Error::failed(format!("unknown key `{key}`")).guess(key, KEYS);
            return Err(error.hint(format!("the keys here are: {}", KEYS.join(", "))));
        }
    }
    Ok(())
}

fn typed<'a, T: Deserialize<'a>>(manifest: &Manifest, node: Node<'a>) -> Result<T> {
    T::deserialize(node.into_deserializer())
        .map_err(|error| document::toml_error(&error, &manifest.text, &manifest.file))
}

fn tables<'a>(key: &str, node: Node<'a>) -> Result<DeArray<'a>> {
    match node.into_inner() {
        DeValue::Array(items) if items.iter().all(|item| item.get_ref().is_table()) => Ok(items),
        _ => Err(Error::failed(format!("`{key}` has to be a list of tables"))
            .hint(format!("start each one with `[[{key}]]`"))),
    }
}

fn delimiters(pair: Vec<String>) -> Result<[String; 2]> {
    let is_usable = |text: &String| !text.is_empty() && !text.contains(char::is_whitespace);
    let pair = <[String; 2]>::try_from(pair).ok();
    pair.filter(|pair| pair.iter().all(is_usable))
        .ok_or_else(|| {
            Error::failed("`delimiters` has to be two strings without spaces")
                .hint(r#"for example: delimiters = ["<%", "%>"]"#)
        })
}

fn prompt(manifest: &Manifest, node: Node) -> Result<Prompt> {
    let prompt: Prompt = typed(manifest, node)?;
    for inner in prompt.with_inner() {
        if let Some(fault) = inner.fault() {
            return Err(Error::failed(fault).at(manifest.place(&inner.name.span)));
        }
    }
    Ok(prompt)
}

fn migration(manifest: &Manifest, node: Node) -> Result<Migration> {
    let mut migration: Migration = typed(manifest, node.clone())?;
    let keys = node
        .get_ref()
        .as_table()
        .into_iter()
        .flat_map(|table| table.iter());
    for (key, steps) in keys.filter(|(key, _)| key.get_ref() == "steps") {
        let nodes = tables("migrations.steps", steps.clone());
        let nodes = nodes.map_err(|error| error.at(manifest.place(&key.span())))?;
        for (number, node) in (1..).zip(nodes) {
            let step = step(manifest, number, node)
                .map_err(|error| migration.blame(error.context(format!("step {number}"))))?;
            migration.steps.push(step);
        }
    }
    migration.fault(manifest).map_or(Ok(migration), Err)
}

fn step(manifest: &Manifest, number: usize, node: Node) -> Result<Step> {
    let whole = node.span();
    let fail =
        |message: String, span: &Range<usize>| Error::failed(message).at(manifest.place(span));
    let DeValue::Table(table) = node.into_inner() else {
        return Err(fail("a step has to be a table".into(), &whole));
    };
    let mut verbs = table.keys().filter_map(|key| {
        let (verb, parser) = VERBS.iter().find(|(verb, _)| key.get_ref() == verb)?;
        Some((*verb, parser, key.span()))
    });
    let Some((verb, parser, span)) = verbs.next() else {
        let known = VERBS.map(|(verb, _)| verb);
        let error = fail("it has no verb".into(), &whole);
        let error = table
            .keys()
            .fold(error, |error, key| error.guess(key.get_ref(), known));
        return Err(error.hint(format!("the verbs are: {}", known.join(", "))));
    };
    if let Some((second, _, span)) = verbs.next() {
        let error = fail(format!("it has two verbs, `{verb}` and `{second}`"), &span);
        return Err(error.hint("give each verb a step of its own"));
    }
    let (mut control, mut own) = (DeTable::new(), DeTable::new());
    for (key, node) in table {
        match (key.get_ref().as_ref(), node.get_ref()) {
            ("when" | "each", DeValue::Boolean(flag)) => {
                let word = DeValue::String(flag.to_string().into());
                control.insert(key, Spanned::new(node.span(), word))
            }
            ("when" | "each", _) => control.insert(key, node),
            ("run", DeValue::String(_)) => {
                let error = fail(
                    "`run` has to be a list, as no shell splits it".into(),
                    &node.span(),
                );
                return Err(error.hint(r#"for example: run = ["npm", "install"]"#));
            }
            // Whoever writes `mode = 600` means octal.
            ("mode", DeValue::Integer(number)) if matches!(number.radix(), 8 | 10) => {
                let digits = DeValue::String(number.as_str().to_owned().into());
                own.insert(key, Spanned::new(node.span(), digits))
            }
            ("exclude" | "raw", DeValue::String(_)) => {
                let span = node.span();
                own.insert(
                    key,
                    Spanned::new(span, DeValue::Array([node].into_iter().collect())),
                )
            }
            _ => own.insert(key, node),
        };
    }
    let [control, own] =
        [control, own].map(|table| Spanned::new(span.clone(), DeValue::Table(table)));
    let action = parser(manifest, own)?;
    if let Some(fault) = action.fault() {
        return Err(fail(fault.into(), &span));
    }
    Ok(Step {
        number,
        verb,
        control: typed(manifest, control)?,
        span,
        action,
    })
}

fn name_clashes(manifest: &Manifest) -> Vec<Error> {
    let prompts = manifest
        .prompts
        .iter()
        .map(|prompt| (&prompt.name.value, &prompt.name.span));
    let values = manifest
        .values
        .iter()
        .map(|(name, value)| (name, &value.span));
    let data = manifest
        .data
        .iter()
        .map(|(name, data)| (name, &data.text().span));
    let mut seen = Vec::new();
    let mut errors = Vec::new();
    for (name, span) in prompts.clone().chain(data) {
        if seen.contains(&name) {
            let error = Error::failed(format!("the name `{name}` is taken twice"))
                .hint("rename one of the two");
            errors.push(error.at(manifest.place(span)));
        }
        seen.push(name);
    }
    for (_, span) in prompts.chain(values).filter(|(name, _)| *name == "pat") {
        let error =
            Error::failed("the name `pat` holds the built-in variables").hint("choose another");
        errors.push(error.at(manifest.place(span)));
    }
    errors
}

/// It has no place in the file, which its empty span says.
fn render_everything() -> Step {
    let render = Text {
        value: ".".into(),
        span: 0..0,
    };
    Step {
        number: 1,
        verb: "render",
        span: 0..0,
        control: Control::default(),
        action: Action::Render(Render {
            render,
            ..Render::default()
        }),
    }
}

/// The manifests of a source that have been parsed. A batch runs one pattern hundreds of times.
#[derive(Default)]
pub struct Manifests(Mutex<HashMap<PathBuf, Arc<Manifest>>>);

impl Manifests {
    /// Like [`Manifest::load`], but a file is parsed again only if its text has changed.
    pub fn load(&self, folder: &Path) -> Result<Arc<Manifest>> {
        let text = crate::text::read(&folder.join(FILE_NAME))?.replace("\r\n", "\n");
        let mut parsed = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = parsed.get(folder).filter(|known| known.text == text) {
            return Ok(Arc::clone(known));
        }
        let (manifest, errors) = parse(&text, folder.join(FILE_NAME));
        let manifest = errors
            .into_iter()
            .next()
            .map_or(Ok(Arc::new(manifest)), Err)?;
        parsed.insert(folder.to_owned(), Arc::clone(&manifest));
        Ok(manifest)
    }
}

impl Manifest {
    pub fn load(folder: &Path) -> Result<Self> {
        let (manifest, errors) = Self::load_leniently(folder)?;
        errors.into_iter().next().map_or(Ok(manifest), Err)
    }

    /// The parts that are sound, and an error for each of the others.
    pub fn load_leniently(folder: &Path) -> Result<(Self, Vec<Error>)> {
        let file = folder.join(FILE_NAME);
        Ok(parse(&crate::text::read(&file)?, file))
    }
}
