//! `pat status`.

use serde_json::{Value, json};

use super::templates::copied;
use super::{change, publish_change, remove, tracked};
use crate::support::Sandbox;

/// One list of each record, joined.
#[track_caller]
fn listed(sandbox: &Sandbox, key: &str) -> Value {
    let document = sandbox.ok("status --json").json();
    let records = document["records"].as_array().unwrap().iter();
    (records.flat_map(|it| it[key].as_array().unwrap().clone())).collect()
}

#[test]
fn it_names_and_shows_what_has_drifted_without_the_server() {
    let sandbox = tracked();
    sandbox.ok("status").says("unchanged");
    change(&sandbox, "app", 2, "MINE");
    remove(&sandbox, "README");
    remove(&sandbox, "../repo");
    let before = sandbox.state();
    assert_eq!(listed(&sandbox, "edited"), json!(["app"]));
    assert_eq!(listed(&sandbox, "deleted"), json!(["README"]));
    let patch = sandbox.ok("status --diff");
    patch.says("-app line 2.\n+app MINE\n").says("-# demo");
    sandbox.ok("status README").says("deleted   README");
    sandbox.exits(2, "status other").says("no record");
    assert_eq!(sandbox.state(), before);

    remove(&sandbox, "../pat-home/cache");
    assert_eq!(listed(&sandbox, "edited"), json!(["app"]));
    sandbox.exits(1, "status --diff").says("the patch lacks");
}

#[test]
fn it_names_conflicts_and_what_is_owed() {
    let sandbox = tracked();
    change(&sandbox, "app", 18, "MINE");
    let manifest = "steps = [{ render = '.' }, { run = ['true'], on_update = true }]";
    sandbox.put("../repo/p/pattern.toml", manifest);
    publish_change(&sandbox);
    sandbox.exits(3, "update --trust");
    assert_eq!(listed(&sandbox, "conflicts"), json!(["app"]));
    assert_eq!(listed(&sandbox, "edited"), json!([]));
    assert_eq!(listed(&sandbox, "owed"), json!(["true"]));
}

#[test]
fn line_endings_random_values_and_other_runs_are_no_drift() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/base", "conf", "id = {{uuid 'k'}}\nend\n");
    sandbox.put(".patterns/base/plain", "a\nb\n");
    sandbox.put("package.json", "{}\n").pattern(
        "db",
        "steps = [{ inject = 'conf', at = 'end', text = 'db' }, { merge = 'package.json', value = { a = 1 } }]",
    );
    sandbox.ok("--track base");
    sandbox.ok("--track db");
    sandbox.put("plain", "a\r\nb\r\n");
    sandbox.put("package.json", r#"{ "mine": 2, "a": 1 }"#);
    assert_eq!(listed(&sandbox, "edited"), json!([]));
    sandbox.put("package.json", r#"{ "mine": 2, "a": 3 }"#);
    assert_eq!(listed(&sandbox, "edited"), json!(["package.json"]));
}

#[test]
fn no_secret_is_shown() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/base", "env", "a\n").pattern(
        "p",
        "prompts = [{ name = 'key', type = 'password' }]
         steps = [{ render = '.' }, { inject = 'env', at = 'end', text = 'KEY={{key}}' }]",
    );
    sandbox.put(".patterns/p/vault", "{{key}}\n");
    sandbox.put(".patterns/p/open", "one\n");
    sandbox.ok("--track base");
    sandbox.ok("--track p key=hunter2");
    sandbox.put("vault", "hunter2\nmore\n").put("open", "two\n");
    for line in ["status --diff", "status --diff --json"] {
        sandbox.ok(line).says("+two").never_says("hunter2");
    }
    assert_eq!(listed(&sandbox, "unchecked"), json!(["env", "vault"]));
}

#[test]
fn a_copier_project_has_a_status_and_can_be_removed() {
    let sandbox = copied(
        "key: {secret: true, default: hunter2}",
        &[("a", "a\n"), ("b", "b\n"), ("c.jinja", "{{ key }}\n")],
    );
    sandbox.put("a", "mine\n").put("c", "hunter3\n");
    assert_eq!(listed(&sandbox, "edited"), json!(["a"]));
    let patch = sandbox.ok("status --diff");
    patch.says("+mine").never_says("hunter");
    sandbox.ok("remove t").says("keep   a");
    assert!(!sandbox.exists("b") && !sandbox.exists(".copier-answers.yml"));
}
