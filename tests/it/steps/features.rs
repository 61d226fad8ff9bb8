//! Patterns that build on each other through `use`.

use crate::support::Sandbox;

/// `top` uses `db`, which runs a command, and then `cache`. Both of those use `docker`.
fn kit() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .pattern("top", "steps = [{ use = 'db' }, { use = 'cache' }]")
        .pattern(
            "docker",
            "hidden = true
            prompts = [{ name = 'image', default = 'alpine' }]
            steps = [{ write = 'Dockerfile', text = \"FROM {{image}}\\n\" }, { say = 'docker applied' }]",
        )
        .pattern(
            "db",
            "prompts = [{ name = 'engine' }]
            steps = [{ use = 'docker' }, { inject = 'Dockerfile', at = 'end', text = 'RUN {{engine}}' },
                { run = ['provision'], optional = true }]",
        )
        .pattern(
            "cache",
            "prompts = [{ name = 'megabytes', type = 'number' }]
            steps = [{ use = 'docker' }, { inject = 'Dockerfile', at = 'end', text = 'RUN cache {{megabytes}}' }]",
        );
    sandbox
}

/// Requires that the run is refused before its command, and so with nothing written.
#[track_caller]
fn refused(sandbox: &Sandbox, code: i32, line: &str) -> crate::support::Outcome {
    let before = sandbox.state();
    let outcome = sandbox.exits(code, line).never_says("provision`");
    assert_eq!(sandbox.state(), before);
    outcome
}

#[test]
fn a_shared_base_is_applied_once() {
    for answers in ["--engine pg --megabytes 8", "pg alpine 8"] {
        let sandbox = kit();
        let outcome = sandbox.ok(&format!("top {answers}"));
        assert_eq!(outcome.stderr.matches("docker applied").count(), 1);
        assert_eq!(
            sandbox.read("Dockerfile"),
            "FROM alpine\nRUN pg\nRUN cache 8\n"
        );
    }
}

#[test]
fn a_default_is_the_same_answer_as_one_that_is_given() {
    let sandbox = kit();
    sandbox.pattern(
        "top",
        "steps = [{ use = 'docker', answers.image = 'alpine' }, { use = 'docker', to = '.' }]",
    );
    assert_eq!(
        sandbox.ok("top").stderr.matches("docker applied").count(),
        1
    );
}

#[test]
fn another_destination_or_an_answer_that_is_read_applies_it_again() {
    let times = |text: &str, second: &str| {
        let sandbox = Sandbox::new();
        sandbox
            .pattern(
                "top",
                &format!("steps = [{{ use = 'mid', answers.n = 1 }}, {{ use = 'mid', {second} }}]"),
            )
            .pattern("mid", "steps = [{ use = 'leaf' }]")
            .pattern("leaf", &format!("steps = [{{ say = 'applied {text}' }}]"))
            .put(".patterns/leaf/_pattern/partials/part.hbs", "{{n}}")
            .put(
                ".patterns/leaf/_pattern/helpers.js",
                "exports.own = function () { return this.n }",
            );
        sandbox.ok("top").stderr.matches("applied").count()
    };
    assert_eq!(times("", "answers.n = 2"), 1);
    assert_eq!(times("", "answers.n = 1, to = 'other'"), 2);
    for text in ["{{n}}", "{{> part}}", "{{lookup this \"n\"}}", "{{own}}"] {
        assert_eq!(times(text, "answers.n = 2"), 2, "{text}");
    }
}

#[test]
fn a_hidden_pattern_runs_but_is_listed_only_in_json() {
    let sandbox = kit();
    sandbox
        .ok("list --source local")
        .says("cache")
        .never_says("docker");
    let listed = sandbox.ok("list --source local --json").json();
    let hidden = listed
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["hidden"] == true);
    assert_eq!(Vec::from_iter(hidden.map(|it| &it["name"])), ["docker"]);
    sandbox.ok("docker");
}

#[test]
fn show_and_help_cover_what_use_reaches() {
    let sandbox = kit();
    sandbox.pattern(
        "top",
        "prompts = [{ name = 'features', type = 'multiselect', choices = ['db', 'cache'] }]
        steps = [{ each = 'features', use = '{{item}}', to = 'svc', answers.image = 'x' }]",
    );
    let shown = sandbox.ok("show top --json").json();
    let questions = shown["questions"].as_array().unwrap().iter();
    assert_eq!(
        Vec::from_iter(questions.map(|it| &it["name"])),
        ["features", "engine", "megabytes"]
    );
    assert_eq!(shown["files"], serde_json::json!(["svc/Dockerfile"]));
    assert_eq!(shown["commands"], serde_json::json!([["provision"]]));
    assert_eq!(shown["uses"], serde_json::json!(["db", "cache", "docker"]));
    sandbox
        .ok("top --help")
        .says("--engine")
        .says("[when features has db]");
    refused(&sandbox, 2, "top --features cache").says("no answer for `megabytes`, and");
    sandbox
        .ok("top --features cache --megabytes 1 --engine pg")
        .says("`engine` is not used");
}

#[test]
fn missing_answers_are_named_together_and_before_any_command() {
    let sandbox = kit();
    refused(&sandbox, 2, "top").says("`engine`, `megabytes`");
    refused(&sandbox, 2, "top --engine pg").says("`megabytes`");
    sandbox.pattern(
        "top",
        "prompts = [{ name = 'name' }]
        steps = [{ use = 'db', answers.engine = '{{name}}' }, { use = 'cache' }]",
    );
    refused(&sandbox, 2, "top").says("no answer for `name`, `megabytes`, and");
}

#[test]
fn a_bad_argument_runs_no_command() {
    let sandbox = kit();
    refused(&sandbox, 2, "top --engine pg --megabytes 1 --dryrun").says("`--dry-run`");
    refused(&sandbox, 2, "top --engine pg --megabyte 1").says("`--megabytes`");
    refused(&sandbox, 2, "top --engine pg --megabytes many").says("`many`");
    refused(&sandbox, 2, "top pg alpine 1 more").says("`more`");
    sandbox.pattern("any", "steps = [{ use = 'db' }, { use = '{{next}}' }]");
    refused(&sandbox, 2, "any --engine pg --next cache --megabyte 1").says("`--megabytes`");
    sandbox.ok("any --engine pg --next cache --megabytes 1");
}

#[test]
fn a_cycle_runs_no_command() {
    let sandbox = kit();
    sandbox.pattern("cache", "steps = [{ use = 'top' }]");
    refused(&sandbox, 1, "top --engine pg").says("top → cache → top");
    sandbox.ok("show top");
}

#[test]
fn a_question_that_depends_on_earlier_files_is_not_judged_early() {
    let sandbox = Sandbox::new();
    sandbox
        .pattern(
            "top",
            "steps = [{ write = 'apps/web/x' }, { use = 'part' }]",
        )
        .pattern(
            "part",
            "prompts = [{ name = 'app', type = 'select', choices_from = 'apps/*' }]
            steps = [{ write = '{{app}}.txt' }]",
        )
        .ok("top --app web");
    assert!(sandbox.exists("web.txt"));
}

#[test]
fn an_option_yields_only_to_a_question_that_is_there() {
    let sandbox = kit();
    sandbox.ok("cache --megabytes 1 --track");
    assert!(sandbox.exists(".patterns/_applied"));
    sandbox
        .pattern("top", "steps = [{ use = 'file' }]")
        .pattern("file", "steps = [{ write = '{{path}}' }]")
        .ok("top --path here");
    assert!(sandbox.exists("here"));
}
