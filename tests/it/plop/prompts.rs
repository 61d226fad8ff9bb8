//! Answering a generator's prompts.

use super::{agree, project, scenario};
use crate::support::Sandbox;

const DUMP: &str = "answers => [{ type: 'add', path: 'out', template: JSON.stringify(answers, null, 1).replace(/\\s*\\n\\s*/g, '') }]";

fn every_type() -> Sandbox {
    project(
        "",
        "[
          { type: 'input', name: 'name', filter: text => text.toUpperCase(), validate: text => text.length > 1 || 'too short' },
          { type: 'confirm', name: 'tests' },
          { type: 'list', name: 'kind', choices: ['Page', { name: 'Hook', value: { id: 2 } }] },
          { type: 'checkbox', name: 'parts', choices: ['a', { name: 'B', value: 'b' }, { key: 'c' }] },
          { type: 'number', name: 'port' },
          { type: 'input', name: 'own', bypass: text => text.split('') },
        ]",
        DUMP,
    )
}

scenario!(bypass_by_position: every_type(), "g ab t 1 0,B 007 xy" =>
    "out" = r#"{"name": "AB","tests": true,"kind": {"id": 2},"parts": ["a","b"],"port": "007","own": ["x","y"]}"#,
);

scenario!(bypass_by_name_and_placeholder: every_type(), "g _ n page -- --name cd --parts= --port 1 --own=z" =>
    "out" = r#"{"name": "CD","tests": false,"kind": "Page","parts": [],"port": "1","own": ["z"]}"#,
);

#[test]
fn bad_answers_are_refused() {
    let sandbox = every_type();
    sandbox.exits(2, "g a y 0 a 1 x").says("too short");
    sandbox.exits(2, "g ab y 7 a 1 x").says("Page");
    sandbox.exits(2, "g ab y 0 a 1 x extra").says("extra");
    sandbox.exits(2, "g ab y 0 a 1 x --nmae z").says("--name");
    sandbox.exits(2, "g").says("--name");
    assert!(!sandbox.exists("out"));
}

#[test]
fn conditional_questions_can_be_answered() {
    let prompts = "[
      { type: 'confirm', name: 'api' },
      { type: 'list', name: 'verb', when: a => a.api, choices: () => ['get', 'put'] },
      { name: 'name', default: a => a.verb ?? 'none' },
    ]";
    for (line, expected) in [
        ("g y put", r#"{"api": true,"verb": "put","name": "put"}"#),
        (
            "g --api --verb get --name x",
            r#"{"api": true,"name": "x","verb": "get"}"#,
        ),
        ("g n _ x", r#"{"api": false,"name": "x"}"#),
    ] {
        let sandbox = project("", prompts, DUMP);
        sandbox.ok(line);
        assert_eq!(sandbox.read("out"), expected);
    }
}

#[test]
fn prompts_as_a_function_take_answers_too() {
    let prompts = "async inquirer => ({ ...await inquirer.prompt([{ name: 'a' }]), ...await inquirer.prompt({ name: 'b' }) })";
    let sandbox = project("", prompts, DUMP);
    sandbox.ok("g one --b two");
    assert_eq!(sandbox.read("out"), r#"{"a": "one","b": "two"}"#);
}

#[test]
fn prompt_plugins_need_not_be_installed() {
    let sandbox = project(
        "plop.setPrompt('directory', require('inquirer-directory'))
         plop.setPrompt('path', require('inquirer-path').PathPrompt)
         plop.inquirer.registerPrompt('autocomplete', require('inquirer-autocomplete-prompt'))
         plop.setPrompt('stars', class { static bypass = text => text.length })",
        "[
          { type: 'directory', name: 'folder', basePath: '.' },
          { type: 'path', name: 'file', default: 'x' },
          { type: 'autocomplete', name: 'kind', source: async () => ['a', 'b'] },
          { type: 'stars', name: 'rating' },
        ]",
        DUMP,
    );
    sandbox.ok("g src _ b '***'");
    assert_eq!(
        sandbox.read("out"),
        r#"{"folder": "src","kind": "b","rating": 3,"file": "x"}"#
    );
}
