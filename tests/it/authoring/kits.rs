//! Testing a kit: `pat check` in its root, `test.toml`, `--all-answers` and `--from`.

use crate::support::Sandbox;

const MANIFEST: &str = "patterns/p/pattern.toml";
const EXAMPLE: &str = "patterns/p/_pattern/examples/e";

fn kit(manifest: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.put(MANIFEST, manifest);
    sandbox
}

fn in_example(file: &str) -> String {
    format!("{EXAMPLE}/{file}")
}

#[test]
fn a_kit_is_checked_in_its_root_whatever_its_layout() {
    Sandbox::new()
        .put("README", "")
        .exits(1, "check")
        .says("no patterns");
    for folder in ["patterns/p", "p", "."] {
        let sandbox = Sandbox::new();
        let manifest = format!("{folder}/pattern.toml");
        sandbox.put(".patterns/config.toml", "");
        sandbox
            .put(&manifest, "steps = [{ rendr = '.' }]")
            .exits(1, "check")
            .says("rendr");
        sandbox
            .put(&manifest, "steps = [{ write = 'a' }]")
            .ok("check");
    }
}

#[test]
fn the_advice_to_bless_works_as_printed() {
    for line in ["check", "check p", "check --source ."] {
        let sandbox = kit("steps = [{ write = 'a' }]");
        let failure = sandbox.put(in_example("answers.json"), "{}").exits(1, line);
        let advice = failure.stderr.split("`pat ").nth(1).unwrap();
        sandbox.ok(advice.split('`').next().unwrap());
        assert!(sandbox.exists(in_example("after/a")), "{line}");
    }
}

#[test]
fn an_example_may_have_to_fail() {
    let sandbox = kit("prompts = [{ name = 'n', type = 'number' }]\nsteps = [{ write = '{{n}}' }]");
    sandbox.put(in_example("answers.json"), r#"{"n": "x"}"#);
    sandbox.put(in_example("test.toml"), "exit = 2").ok("check");
    sandbox.ok("check --bless");
    assert!(!sandbox.exists(in_example("after")));
    sandbox
        .put(in_example("test.toml"), "exit = 1")
        .exits(1, "check")
        .says("but exits 2");
    sandbox
        .put(in_example("answers.json"), r#"{"n": 1}"#)
        .exits(1, "check")
        .says("it succeeds");
    for bad in [
        "exits = 1",
        "exit = 9",
        "run = [[]]",
        "exit = 1\nrun = [['x']]",
    ] {
        sandbox
            .put(in_example("test.toml"), bad)
            .exits(1, "check")
            .says("test.toml");
    }
}

#[cfg(unix)]
#[test]
fn an_examples_commands_run_in_the_result_and_need_trust() {
    let sandbox = kit("steps = [{ write = 'a' }]");
    sandbox
        .put(in_example("test.toml"), "run = [['test', '-e', 'a']]")
        .ok("check");
    sandbox.commit(".");
    let user = sandbox.cd("../elsewhere");
    user.ok(&format!("add-remote team {}", sandbox.cwd.display()));
    user.exits(1, "check team/p").says("trust");
    user.ok("check team/p --trust");
    sandbox.put(
        in_example("test.toml"),
        "run = [['sh', '-c', 'echo $((6 * 7)); false']]",
    );
    sandbox
        .exits(1, "check")
        .says("fails in the result")
        .says("42");
}

const SWITCHES: &str = "prompts = [{ name = 'db', type = 'confirm', default = false },
    { name = 'engine', choices = ['pg', 'lite'], default = 'pg', when = 'db' },
    { name = 'extras', type = 'multiselect', choices = ['ci', 'docs'], default = [] }]\n";

#[test]
fn all_answers_finds_a_fault_that_only_one_pair_shows() {
    let both = "{{#if (and (eq engine 'lite') (includes extras 'docs'))}}";
    for (file, text) in [
        ("c.json", format!("[1{both},{{{{/if}}}}]")),
        ("c.yaml", format!("a: 1\n---\nb: {both}[{{{{/if}}}}\n")),
        ("c.py", format!("a = 1{both} +{{{{/if}}}}\n")),
    ] {
        let sandbox = kit(SWITCHES);
        sandbox.put(format!("patterns/p/{file}"), text).ok("check");
        let failure = sandbox.exits(1, "check --all-answers");
        failure.says(file).says("--engine=lite").says("(1 error");
        sandbox.put(in_example("test.toml"), "exit = 0\nunparsed = ['c.*']");
        sandbox.ok("check --all-answers");
    }
}

#[test]
fn all_answers_takes_a_fail_step_but_no_other_failure() {
    let with = |step: &str| {
        kit(&format!(
            "{SWITCHES}steps = [{{ say = '{{{{engine}}}}{{{{extras}}}}' }}, {{ {step} }}]"
        ))
    };
    with("when = 'db', fail = 'no'").ok("check --all-answers");
    with("fail = 'never'")
        .exits(1, "check --all-answers")
        .says("nothing is tested");
    let sandbox = with("when = 'db', inject = 'list', at = 'end', text = 'x'");
    sandbox.exits(1, "check --all-answers").says("with --db");
    sandbox
        .put(in_example("before/list"), "")
        .ok("check --bless --all-answers");
}

/// A kit with an example, released as v1.0.0.
fn released() -> Sandbox {
    let sandbox = kit("prompts = [{ name = 'port', default = '80' }]");
    sandbox
        .put("patterns/p/conf", "port {{port}}\n")
        .put(in_example("answers.json"), r#"{"port": "9000"}"#)
        .ok("check --bless");
    sandbox.commit(".");
    sandbox.tag(".", "v1.0.0");
    sandbox
}

#[test]
fn an_update_from_an_earlier_version_has_to_give_a_fresh_runs_files() {
    let sandbox = released();
    sandbox
        .put("patterns/p/conf", "listen {{port}}\n")
        .put("patterns/p/id", "{{uuid 'id'}}\n")
        .ok("check --bless --from v1.0.0")
        .says("p from v1.0.0 (1 update)");
    sandbox.put(
        MANIFEST,
        "prompts = [{ name = 'port', default = '80' }]
        steps = [{ write = 'conf', text = 'other {{port}}', exists = 'skip' }]",
    );
    sandbox
        .exits(1, "check --bless --from v1.0.0")
        .says("differs from a fresh one")
        .says("+other 9000");
}

#[test]
fn an_update_that_needs_a_new_answer_fails_the_check() {
    let sandbox = released();
    sandbox
        .put(
            MANIFEST,
            "prompts = [{ name = 'port' }, { name = 'team', type = 'number' }]",
        )
        .put(in_example("answers.json"), r#"{"port": "9000", "team": 1}"#)
        .exits(1, "check --from v1.0.0")
        .says("no answer for `team`");
    sandbox
        .exits(1, "check --from v9")
        .says("no branch, tag or commit `v9`");
}
