//! The command line of `--track` and `pat update`.

use super::{change, draft, publish, publish_change, template, tracked};
use crate::support::Sandbox;
#[cfg(unix)]
use crate::support::terminal::{ENTER, Terminal};

#[test]
fn previews_change_nothing() {
    let sandbox = tracked();
    publish_change(&sandbox);
    let before = sandbox.state();
    sandbox.ok("update --dry-run").says("edit app");
    sandbox.ok("update --diff").says("+app THEIRS");
    sandbox
        .exits(1, "update --check")
        .says("a/p")
        .says("the newest is");
    assert_eq!(sandbox.state(), before);
    sandbox.ok("a/p name=demo").says("same app");
}

#[test]
fn json_lists_the_changes() {
    let sandbox = tracked();
    change(&sandbox, "app", 18, "MINE");
    publish_change(&sandbox);
    let check = sandbox.exits(1, "update --check --json").json();
    assert_eq!(
        (&check["up_to_date"], &check["paths"][0]),
        (&false.into(), &"app".into())
    );
    let change = &sandbox.exits(3, "update --json").json()["changes"][0];
    assert_eq!(
        *change,
        serde_json::json!({ "action": "conflict", "path": "app" })
    );
}

#[test]
fn a_commit_that_changes_no_file_passes_the_check() {
    let sandbox = tracked();
    publish(sandbox.put("../repo/NOTES", "x"));
    sandbox.ok("update --check");
}

#[test]
fn undo_takes_back_the_files_the_record_and_the_projects_lock() {
    let sandbox = draft();
    publish(&sandbox);
    sandbox.ok("add-remote a ../repo --project");
    sandbox.ok("--track a/p name=demo");
    publish_change(&sandbox);
    let before = sandbox.state();
    sandbox.ok("update").says("remotes.lock");
    sandbox.ok("a/p name=demo").says("same app");
    sandbox.ok("undo");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn a_ref_picks_the_version() {
    let sandbox = tracked();
    publish_change(&sandbox);
    sandbox.tag("../repo", "v2");
    publish(sandbox.put(template("later"), ""));
    sandbox.ok("update --ref v2");
    assert!(sandbox.read("app").contains("THEIRS") && !sandbox.exists("later"));
}

#[test]
fn a_new_question_needs_an_answer() {
    let sandbox = tracked();
    publish(sandbox.put(template("port"), "{{port}}"));
    sandbox.exits(2, "update").says("--port");
    sandbox.ok("update --port 80");
    assert_eq!(sandbox.read("port"), "80");
}

#[test]
fn a_mistyped_answer_is_refused() {
    tracked()
        .exits(2, "update nmae=x")
        .says("did you mean `--name`");
}

#[cfg(unix)]
#[test]
fn ask_offers_the_recorded_answer() {
    let sandbox = tracked();
    let mut terminal = Terminal::spawn(sandbox.command("update --ask"));
    terminal.expect("demo").send("shop").send(ENTER).exits(0);
    assert_eq!(sandbox.read("README"), "# shop\n");
}

fn two_components() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .simple(".patterns/c", "{{name}}/f", "old")
        .simple(".patterns/d", "d", "old");
    sandbox.put("both.yaml", "- name: one\n- name: two\n");
    sandbox.ok("--track c --answers both.yaml");
    sandbox.ok("d --track");
    sandbox
        .put(".patterns/c/{{name}}/f", "new")
        .put(".patterns/d/d", "new");
    sandbox
}

#[test]
fn a_name_selects_the_runs_of_one_pattern() {
    let sandbox = two_components();
    sandbox.ok("update c");
    assert_eq!(
        ["one/f", "two/f", "d"].map(|file| sandbox.read(file)),
        ["new", "new", "old"]
    );
}

#[test]
fn a_folder_selects_the_runs_in_it() {
    let sandbox = two_components();
    sandbox.ok("update ./two");
    assert_eq!(
        ["one/f", "two/f", "d"].map(|file| sandbox.read(file)),
        ["old", "new", "old"]
    );
}

#[test]
fn an_answer_that_would_join_two_runs_is_refused() {
    two_components()
        .exits(2, "update c name=same")
        .says("two runs would both write");
}

#[test]
fn offline_never_goes_back_to_an_older_lock() {
    let sandbox = tracked();
    publish_change(&sandbox);
    sandbox.tag("../repo", "v2");
    sandbox.ok("update --ref v2");
    sandbox.ok("update --offline");
    assert!(sandbox.read("app").contains("THEIRS"));
}

#[test]
fn with_no_record_the_error_says_how_to_get_one() {
    Sandbox::new()
        .exits(2, "update")
        .says("--track")
        .says("--adopt");
}

#[test]
fn options_that_would_lose_changes_are_refused() {
    let sandbox = tracked();
    for option in ["--force", "--skip-existing", "--only app", "--watch"] {
        sandbox
            .exits(2, &format!("update {option}"))
            .says("takes no");
    }
}

#[test]
fn the_command_wins_over_a_pattern_named_update() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/update", "out", "{{check}}");
    sandbox.exits(2, "update --check").says("`pat run update`");
    sandbox.ok("list").says("`pat run update`");
    assert!(!sandbox.exists("out"));
    sandbox.ok("run update --check yes");
    assert_eq!(sandbox.read("out"), "yes");
}

#[test]
fn a_refusal_of_the_commands_arguments_names_the_pattern_too() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/undo", "out", "{{name}}");
    sandbox.exits(2, "undo --name x").says("`pat run undo`");
}

#[test]
fn the_command_wins_over_a_hygen_generator_named_update() {
    let sandbox = Sandbox::new();
    sandbox.put("_templates/update/page/a.t", "---\nto: out\n---\nx");
    sandbox
        .exits(2, "update page")
        .says("`pat run update page`");
    sandbox.ok("run update page");
    assert_eq!(sandbox.read("out"), "x");
}

#[cfg(unix)]
#[test]
fn the_command_wins_over_a_plugin_named_update() {
    let sandbox = Sandbox::new();
    sandbox
        .put("bin/pat-update", "#!/bin/sh\necho plugin")
        .chmod("bin/pat-update", 0o755);
    sandbox
        .env("PATH", sandbox.path("bin"))
        .exits(2, "update")
        .says("no record of a run");
}

#[test]
fn a_question_named_track_keeps_its_flag() {
    let sandbox = Sandbox::new();
    sandbox
        .simple(".patterns/p", "out", "{{track}}")
        .ok("p --track 7");
    assert_eq!(sandbox.read("out"), "7");
    assert!(!sandbox.exists(".patterns/_applied"));
}

#[test]
fn a_script_that_does_not_read_track_does_not_swallow_it() {
    let sandbox = Sandbox::new();
    sandbox.put(
        ".patterns/j/pattern.js",
        "module.exports = c => c.writeFile('out', '')",
    );
    sandbox.exits(2, "j --track").says("cannot be tracked");
}
