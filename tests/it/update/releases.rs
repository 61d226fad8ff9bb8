//! Which version an update goes to: ranges, `--latest`, and never back unasked.

use super::{draft, publish, record, template};
use crate::support::Sandbox;

const CONFIG: &str = ".patterns/config.toml";

/// Publishes a version whose file `v` holds `name`. Gives its commit.
fn commit(sandbox: &Sandbox, name: &str) -> String {
    sandbox.put(template("v"), name).commit("../repo")
}

fn release(sandbox: &Sandbox, tags: &str) {
    for tag in tags.split(' ') {
        commit(sandbox, tag);
        sandbox.tag("../repo", tag);
    }
}

/// A project at v1.0.0, whose remote was added with `options`.
fn project(options: &str) -> Sandbox {
    let sandbox = draft();
    release(&sandbox, "v1.0.0");
    sandbox.ok(&format!("add-remote a ../repo {options}"));
    sandbox.ok("--track a/p name=demo");
    sandbox
}

#[track_caller]
fn updated(sandbox: &Sandbox, options: &str) -> String {
    sandbox.ok(&format!("update {options}"));
    sandbox.read("v")
}

#[test]
fn a_range_is_followed_and_latest_moves_it() {
    let sandbox = project("--ref ^1 --project");
    release(&sandbox, "v1.1.0 v2.0.0 v3.0.0-rc.1");
    sandbox
        .exits(1, "update --check")
        .says("v1.0.0 (v1.1.0 is next; v2.0.0 is outside its ref)");
    assert_eq!(updated(&sandbox, ""), "v1.1.0");
    let status = &sandbox.ok("update --check --json").json()["records"][0];
    assert_eq!(
        [&status["version"], &status["latest"]],
        ["v1.1.0", "v2.0.0"]
    );
    let before = sandbox.state();
    sandbox.ok("update --latest --diff").says("+ref = \"^2\"");
    assert_eq!(sandbox.state(), before);
    assert_eq!(updated(&sandbox, "--latest"), "v2.0.0");
    assert!(sandbox.read(CONFIG).contains("ref = \"^2\""));
    sandbox.ok("undo");
    assert_eq!(sandbox.state(), before);
    sandbox.ok("update a/p --latest");
    sandbox.ok("update --check").says("v2.0.0 (the newest)");
    sandbox.ok("fetch --locked");
    sandbox.exits(2, "update --latest --offline");
}

#[test]
fn latest_moves_a_tag_or_a_commit_to_a_tag_and_leaves_a_branch() {
    for (reference, after) in [("v1.0.0", "v1.1.0"), ("HASH", "v1.1.0"), ("trunk", "trunk")] {
        let sandbox = draft();
        let hash = commit(&sandbox, "v1.0.0");
        sandbox.tag("../repo", "v1.0.0");
        sandbox.ok(&format!(
            "add-remote a ../repo --ref {}",
            reference.replace("HASH", &hash)
        ));
        sandbox.ok("--track a/p name=demo");
        release(&sandbox, "v1.1.0");
        commit(&sandbox, "trunk");
        assert_eq!(updated(&sandbox, "--latest"), after);
        assert_eq!(sandbox.ok("remotes --json").json()[0]["ref"], after);
    }
}

#[test]
fn a_run_from_a_url_keeps_its_range_in_the_record() {
    let sandbox = draft();
    release(&sandbox, "v1.0.0");
    sandbox.ok("--track --source ../repo --ref ^1 p name=demo");
    release(&sandbox, "v1.1.0 v2.0.0");
    assert_eq!(updated(&sandbox, ""), "v1.1.0");
    assert_eq!(updated(&sandbox, "--latest"), "v2.0.0");
    release(&sandbox, "v2.1.0");
    assert_eq!(updated(&sandbox, ""), "v2.1.0");
    std::fs::remove_file(sandbox.path("../repo/.git/refs/tags/v2.1.0")).unwrap();
    sandbox.ok("update").says("stays at v2.1.0");
    commit(&sandbox, "moved");
    sandbox.tag("../repo", "v2.1.0");
    sandbox.exits(1, "update").says("v2.1.0 was moved");
    assert_eq!(sandbox.read("v"), "v2.1.0");
}

#[test]
fn an_update_goes_back_only_if_asked() {
    let sandbox = project("--ref v1.0.0 --project");
    release(&sandbox, "v2.0.0");
    assert_eq!(updated(&sandbox, "--ref v2.0.0"), "v2.0.0");
    sandbox.ok("update").says("stays at v2.0.0");
    assert_eq!(updated(&sandbox, "name=other"), "v2.0.0");
    assert_eq!(updated(&sandbox, "--offline"), "v2.0.0");
    // As an earlier pat wrote it.
    let file = record(&sandbox);
    sandbox.put(&file, sandbox.read(&file).replace("tag = \"v2.0.0\"\n", ""));
    assert_eq!(updated(&sandbox, ""), "v2.0.0");
    assert_eq!(updated(&sandbox, "--ref v1.0.0"), "v1.0.0");
}

#[test]
fn a_later_commit_is_kept_until_the_branch_catches_up() {
    let sandbox = project("");
    let branch = "../repo/.git/refs/heads/trunk";
    let first = sandbox.read(branch);
    let next = commit(&sandbox, "next");
    sandbox
        .put("../repo/.git/refs/heads/next", &next)
        .put(branch, first);
    assert_eq!(updated(&sandbox, "--ref next"), "next");
    assert_eq!(updated(&sandbox, ""), "next");
    sandbox.put(branch, &next).put(template("v"), "merged");
    publish(&sandbox);
    assert_eq!(updated(&sandbox, ""), "merged");
}

#[test]
fn a_withdrawn_release_stops_the_update_and_changes_nothing() {
    let sandbox = project("--ref ^1 --project");
    release(&sandbox, "v1.1.0");
    sandbox.ok("update");
    std::fs::remove_file(sandbox.path("../repo/.git/refs/tags/v1.1.0")).unwrap();
    let before = sandbox.state();
    sandbox.exits(1, "update").says("withdrawn");
    assert_eq!(sandbox.state(), before);
}
