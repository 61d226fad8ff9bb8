//! Compares the engine with Jinja2: wherever that succeeds, the output has to be the same.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::{Value as Json, json};

use super::{host, source};
use crate::engine::jinja::random::{HashedRandom, Random};
use crate::engine::jinja::{Context, Engine, EnvironmentOptions, Value};
use crate::os::environment;

/// One template on each line. `$S` stands for any string, and so on; see [`Generator::fill`].
const TEMPLATES: &str = include_str!("templates.txt");

const INCLUDES: [(&str, &str); 4] = [
    (
        "part",
        "[{{ name | default('-') }} {{ x | default('-') }}]{% set x = 9 %}\n",
    ),
    (
        "macros",
        "{% set v = 1 %}{% macro m(a) %}{{ a }}{{ name | default('-') }}{% endmacro %}text",
    ),
    (
        "base",
        "<{% block a %}A{{ x | default('-') }}{% endblock %}|{% block b %}B{% endblock %}>",
    ),
    (
        "middle",
        "{% extends 'base' %}{% block a %}m{{ super() }}{% endblock %}",
    ),
];

#[rustfmt::skip]
const PIECES: [&str; 48] = [
    "a", "b", "ab", "My", "tool", "WORD", "well-known", "it's", "é", "ß", "Ünï", "Привет", "中", "🙂",
    " ", " ", " ", "  ", "\\n", "\\t", "\\r\\n", "-", "--", "_", ".", ",", "/", ":", ": ", " #", "\\\"", "\\\\",
    "<i>", "&", "{", "[", "*", "0", "1", "42", "3.10", "1e3", "no", "null", "~", "2024-01-02", "\\xa0", "\\x1b",
];

#[rustfmt::skip]
const PATTERNS: [&str; 14] = [
    "^[a-z]+$", r"\\s+", r"(\\w+)-(\\w+)", "(?P<n>a)|b", r"[^\\w\\-]", "b*", "(?<!a)b", "^(?!.*--).+$",
    "[[&]", r"\\d{,2}\\Z", "{", "(?i)my", r"(.)\\1", ".$",
];

struct Generator(HashedRandom);

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound as u128) as usize
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        let choice = choices[self.below(choices.len())];
        self.fill(choice)
    }

    fn several(&mut self, most: usize, choices: &[&str], separator: &str) -> String {
        let parts: Vec<String> = (0..self.below(most + 1))
            .map(|_| self.pick(choices))
            .collect();
        parts.join(separator)
    }

    fn fill(&mut self, template: &str) -> String {
        let mut pieces = template.split('$');
        let mut out = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (letter, rest) = piece.split_at(piece.ceil_char_boundary(1));
            out.push_str(&match letter {
                "C" => format!("\"{}\"", self.pick(&PIECES)),
                "S" => format!("\"{}\"", self.several(5, &PIECES, "")),
                "T" => format!("\"{}\"", self.several(90, &PIECES[..17], "")),
                "U" => format!("\"{}\"", self.several(90, &PIECES, "")),
                "R" => format!("'{}'", self.pick(&PATTERNS)),
                "I" => format!("({})", self.below(12) as i32 - 3),
                "W" => (self.below(30) + 1).to_string(),
                "F" => self.pick(&[
                    "0.0",
                    "0.5",
                    "2.5",
                    "(-1.25)",
                    "2.675",
                    "1e16",
                    "1.5e-7",
                    "1234567.891",
                ]),
                "N" => self.pick(&["$I", "$I", "$F", "1234567", "true"]),
                "B" => self.pick(&["true", "false"]),
                "A" => self.pick(&["$S", "$S", "$C", "$N", "$B", "none"]),
                "V" => self.pick(&["$A", "$A", "$A", "$A", "$A", "$L", "$D"]),
                "X" => self.pick(&["$V", "$V", "$V", "($A,)", "missing"]),
                "L" => format!("[{}]", self.several(3, &["$V"], ", ")),
                "D" => format!("{{ {} }}", self.several(3, &["$S: $V", "$C: $V"], ", ")),
                "K" => format!("[{}]", self.several(6, &["$C", "'A'", "'a'"], ", ")),
                "M" => format!("[{}]", self.several(6, &["$N"], ", ")),
                "-" => self.pick(&["", "", "-", "+"]),
                "_" => self.several(3, &[" ", "\t", "\n", "\r\n", "x"], ""),
                _ => format!("${letter}"),
            });
            out.push_str(rest);
        }
        out
    }

    fn options(&mut self) -> Json {
        json!({
            "undefined": self.pick(&["jinja2.Undefined", "jinja2.StrictUndefined"]),
            "trim_blocks": self.below(3) == 0,
            "lstrip_blocks": self.below(3) == 0,
            "keep_trailing_newline": self.below(4) > 0,
            "autoescape": self.below(12) == 0,
        })
    }
}

fn run_jinja2(request: &Json) -> Vec<Option<String>> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/render_jinja.py");
    let mut python = Command::new("python3");
    let mut python = python
        .arg(script)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    serde_json::to_writer(
        std::io::BufWriter::new(python.stdin.take().unwrap()),
        request,
    )
    .unwrap();
    serde_json::from_slice(&python.wait_with_output().unwrap().stdout).unwrap()
}

fn run_pat(request: &Json, case: &Json) -> Result<String, String> {
    let mut options = EnvironmentOptions::copier();
    options
        .add_extension("cookiecutter.extensions.SlugifyExtension")
        .unwrap();
    for (name, value) in case["options"].as_object().unwrap() {
        options.set(name, &Value::from_json(value)).unwrap();
    }
    let mut context = Context::default();
    for (name, value) in request["context"].as_object().unwrap() {
        context.set(name, Value::from_json(value));
    }
    let engine = Engine::new(
        options,
        host(request["includes"].as_str().unwrap().as_ref()),
    )
    .unwrap();
    let rendered = engine.render(source(case["text"].as_str().unwrap()), &context);
    rendered.map(Into::into).map_err(|error| error.to_string())
}

/// `JINJA_SEED` picks other inputs, and `JINJA_ROUNDS` says how many for each template.
#[test]
#[ignore = "needs the packages of tests/peers/requirements.txt"]
fn generated_templates_render_as_in_jinja2() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in INCLUDES {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let seed = environment::text("JINJA_SEED").unwrap_or_default();
    let rounds = environment::text("JINJA_ROUNDS").map_or(20, |rounds| rounds.parse().unwrap());
    let mut generator = Generator(HashedRandom::new(&[0; 32], &seed));
    let mut cases = Vec::new();
    for template in TEMPLATES.lines().filter(|line| !line.is_empty()) {
        for _ in 0..if template.contains('$') { rounds } else { 3 } {
            cases.push(json!({ "template": template, "text": generator.fill(template), "options": generator.options() }));
        }
    }
    let people =
        json!([{"n": "Bo", "age": 3}, {"n": "al", "age": 5}, {"n": "Al", "age": 3, "x": [1]}]);
    let context = json!({ "name": "demo", "people": people });
    let request = json!({ "context": context, "includes": folder.path(), "cases": cases });

    let (mut compared, mut differences) = (0, indexmap::IndexMap::new());
    for (case, expected) in cases.iter().zip(run_jinja2(&request)) {
        let found = run_pat(&request, case);
        let Some(expected) = expected else { continue };
        compared += 1;
        if found.as_ref() != Ok(&expected) {
            let (text, options) = (case["text"].as_str().unwrap(), &case["options"]);
            let report = format!("{text:?} {options}\n  Jinja2 {expected:?}\n  pat {found:?}");
            let shortest: &mut String = differences
                .entry(case["template"].to_string())
                .or_insert_with(|| report.clone());
            if report.len() < shortest.len() {
                *shortest = report;
            }
        }
    }
    assert!(
        compared * 2 > cases.len(),
        "Jinja2 rendered only {compared}"
    );
    let reports: Vec<String> = differences.into_values().collect();
    assert!(
        reports.is_empty(),
        "{} of {compared}:\n{}",
        reports.len(),
        reports.join("\n")
    );
}
