//! Fuzz targets for the languages of templates and scripts.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use super::sandbox::clock;
use super::{accepted, fields, words};
use crate::context::Seed;
use crate::engine::handlebars::{Delimiters, Engine, SourceText};
use crate::engine::{jinja, liquid};
use crate::text::case::Case;
use crate::{format, script};

/// A value of each kind.
fn variables() -> Value {
    json!({ "a": "XMLHttp ße", "n": -1.5, "no": false, "l": [1, "é"], "o": { "a": [] } })
}

/// A template, a partial `p`, and a pair of delimiters.
pub fn handlebars(input: &[u8]) {
    let [text, partial, delimiters] = fields(input);
    let mut engine = Engine::new(
        match delimiters.split_whitespace().collect::<Vec<_>>()[..] {
            [open, close] => Delimiters {
                open: open.into(),
                close: close.into(),
            },
            _ => Delimiters::default(),
        },
    );
    engine.add_partial("p", partial, "p.hbs".into());
    let file = Path::new("t.hbs");
    let source = SourceText { text: &text, file };
    let data = variables();
    let rendered = engine.render(source, &data, None);
    if !engine.has_tags(&text) {
        assert_eq!(rendered.ok().as_ref(), Some(&text));
    }
    let _ = engine.evaluate(source, &data, None);
    for variable in engine.variables(source, None).unwrap_or_default() {
        assert!(variable.span.start <= variable.span.end);
    }
    for case in Case::ALL {
        case.apply(&text);
    }
}

/// A template, and arguments on a line each.
pub fn hygen(input: &[u8]) {
    let [text, arguments] = fields(input);
    format::fuzz_hygen(&text, &words(&arguments));
}

pub fn plop(input: &[u8]) {
    format::fuzz_plop(&String::from_utf8_lossy(input));
}

/// A module, and arguments on a line each.
pub fn script(input: &[u8]) {
    let [text, arguments] = fields(input);
    script::fuzz(&text, &words(&arguments));
}

/// A template, and Jinja's options as `NAME VALUE` on a line each. It is rendered as cookiecutter
/// does if `undefined` is among them, and otherwise as copier does.
pub fn jinja(input: &[u8]) {
    let [text, settings] = fields(input);
    let mut options = match settings.contains("undefined") {
        true => jinja::EnvironmentOptions::cookiecutter(),
        false => jinja::EnvironmentOptions::copier(),
    };
    for (name, value) in settings.lines().filter_map(|line| line.split_once(' ')) {
        accepted(options.set(name, &value.into()));
    }
    let nowhere = Path::new("/nowhere");
    let host = jinja::Host {
        clock: clock(),
        seed: Seed::default(),
        source: nowhere.to_owned(),
        include_folders: Vec::new(),
        current_folder: nowhere.to_owned(),
        workspace: nowhere.to_owned(),
        is_trusted: false,
    };
    let Some(engine) = accepted(jinja::Engine::new(options, host)) else {
        return;
    };
    let mut context = jinja::Context::default();
    for (name, value) in variables().as_object().unwrap() {
        context.set(name, jinja::Value::from_json(value));
    }
    let source = jinja::TemplateText {
        name: "t",
        text: &text,
        file: Path::new("t.jinja"),
    };
    let rendered = engine.render_name(source, &context);
    match &rendered {
        Ok(_) => assert!(engine.check(source).is_ok(), "it renders but is invalid"),
        Err(error) => assert!(error.place.is_some(), "{error}"),
    }
    accepted(rendered);
}

pub fn liquid(input: &[u8]) {
    let [text] = fields(input);
    for tag in liquid::tags(&text) {
        assert_eq!(text.get(tag.span), Some(tag.text));
    }
    let outcome = liquid::Template::parse(&text, Path::new("t.liquid")).and_then(|template| {
        let (variables, host) = (variables(), liquid::Host::default());
        template.render(variables.as_object().unwrap(), &host, &mut BTreeSet::new())
    });
    match accepted(outcome) {
        Some(liquid::Outcome::Text(output)) => assert!(liquid::has_tags(&text) || output == text),
        _ => assert!(liquid::has_tags(&text), "plain text failed"),
    }
}
