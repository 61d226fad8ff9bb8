//! `pat update -r` and `pat status -r`.

use super::{change, draft, publish, publish_change, record, template};
use crate::support::Sandbox;

/// The folder that holds a repository for each name, made from `a/p` at v1.0.0.
fn projects(names: &[&str]) -> Sandbox {
    let sandbox = draft();
    publish(&sandbox);
    sandbox.tag("../repo", "v1.0.0");
    for name in names {
        let project = sandbox.cd(format!("../all/{name}"));
        project.cd(".git");
        project.ok("add-remote a ../../repo --ref ^1 --project");
        project.ok(&format!("--track a/p name={name}"));
    }
    publish_change(&sandbox);
    sandbox.tag("../repo", "v1.1.0");
    sandbox.cd("../all")
}

#[test]
fn no_project_stops_another_and_the_exit_code_is_the_highest() {
    let all = projects(&["a", "b", "c", "d"]);
    change(&all, "a/app", 18, "MINE");
    all.cd("b").put(record(&all.cd("b")), "version = ");
    let before = all.state();
    all.exits(1, "update -r --check").says("3 behind, 1 failed");
    all.exits(3, "update -r --diff").says("# c\ndiff --git");
    assert_eq!(all.state(), before);

    let outcome = all
        .exits(3, "update -r")
        .says("restore the record from git");
    let lines = outcome.stdout.lines();
    let lines = Vec::from_iter(lines.map(|it| Vec::from_iter(it.split_whitespace()).join(" ")));
    assert_eq!(lines[0], "c updated v1.0.0 -> v1.1.0 3 files");
    assert_eq!(lines[2], "a in conflict v1.0.0 -> v1.1.0 app");
    assert!(lines[3].starts_with("b failed "), "{outcome}");
    assert_eq!(lines[4], "4 projects: 2 updated, 1 in conflict, 1 failed");

    let status = all.exits(1, "status -r --json").json();
    let states = status["projects"].as_array().unwrap().iter();
    let states = Vec::from_iter(states.map(|it| it["state"].as_str().unwrap()));
    assert_eq!(states, ["in conflict", "failed", "unchanged", "unchanged"]);
    assert!(status["projects"][1]["error"]["message"].is_string());
    all.cd("c").ok("undo");
    assert!(!all.read("c/app").contains("THEIRS") && all.read("d/app").contains("THEIRS"));
}

#[test]
fn options_and_answers_reach_each_project() {
    let all = projects(&["a", "b"]);
    all.put(template("port"), "{{port}}").commit("../repo");
    all.tag("../repo", "v2.0.0");
    all.put("../work/answers.json", r#"{ "port": 80 }"#);
    (all.cd("../work")).ok("update ../all --recursive --latest --skip app --answers answers.json");
    assert_eq!(all.read("b/port"), "80");
    assert!(!all.read("b/app").contains("THEIRS"));
    all.ok("update -r --port 81");
    assert_eq!(all.read("a/port"), "81");
    all.ok("update -r").says("2 projects: 2 up to date");
}

#[test]
fn a_project_inside_another_is_updated_once_and_alone() {
    let all = projects(&["a", "b"]);
    super::remove(&all, "b/.git");
    super::rename(&all, "b", "a/b");
    let config = all.read("a/b/.patterns/config.toml");
    all.put(
        "a/b/.patterns/config.toml",
        config.replace("../../repo", "../../../repo"),
    );
    all.ok("status -r a/b").says("1 project: 1 unchanged");
    all.ok("update -r a/b");
    assert!(!all.read("a/app").contains("THEIRS"));
    all.ok("update -r").says("1 up to date, 1 updated");
}

#[cfg(unix)]
#[test]
fn the_server_is_asked_once() {
    let names = Vec::from_iter((0..12).map(|number| format!("p{number:02}")));
    let all = projects(&Vec::from_iter(names.iter().map(String::as_str)));
    // Once one project is updated, no other could fetch.
    let manifest =
        "steps = [{ render = '.' }, { run = ['rm', '-rf', '../../repo'], on_update = true }]";
    all.put(template("pattern.toml"), manifest)
        .commit("../repo");
    all.tag("../repo", "v1.2.0");
    all.ok("update -r --trust").says("12 projects: 12 updated");
}

#[test]
fn what_cannot_work_is_refused_once() {
    let sandbox = Sandbox::new();
    sandbox.exits(2, "update -r").says("no project");
    sandbox.exits(2, "status -r").says("no project");
    sandbox.exits(2, "status -r nowhere").says("no folder");
    sandbox.exits(2, "update -r . more").says("one folder");
    sandbox.exits(2, "update -r --ask").says("takes no --ask");
}
