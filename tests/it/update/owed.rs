//! What did not arrive stays owed, and what the user gives up does not.

use super::{
    change, draft, lines, publish, publish_change, remove, require_both, template, track, tracked,
};
use crate::support::Sandbox;

#[test]
fn a_file_that_a_second_run_skipped_still_gets_the_change() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    publish_change(&sandbox);
    sandbox.ok("fetch");
    sandbox.ok("--track a/p name=demo --skip-existing");
    sandbox.exits(1, "update --check");
    sandbox.ok("update");
    require_both(&sandbox, "app");
    sandbox.ok("update --check");
}

#[cfg(unix)]
#[test]
fn a_file_that_was_kept_at_the_terminal_is_owed() {
    let sandbox = draft();
    sandbox.put("app", "MINE\n");
    let mut terminal =
        crate::support::terminal::Terminal::spawn(sandbox.command("--track ../repo/p name=demo"));
    terminal
        .expect("app exists")
        .expect("abort")
        .send("s")
        .send(crate::support::terminal::ENTER)
        .exits(0);
    sandbox.exits(1, "update --check").says("app");
    sandbox.ok("update --skip app");
    sandbox.ok("update --check");
    assert_eq!(sandbox.read("app"), "MINE\n");
}

fn with_binary_conflict() -> Sandbox {
    let sandbox = draft();
    sandbox.put(template("logo"), b"\0old");
    track(&sandbox);
    publish(
        sandbox
            .put("logo", b"\0mine")
            .put(template("logo"), b"\0new"),
    );
    sandbox.exits(3, "update");
    sandbox
}

#[test]
fn a_conflict_with_no_markers_stays_over_later_versions() {
    let sandbox = with_binary_conflict();
    sandbox.exits(1, "update --check").says("logo");
    publish_change(&sandbox);
    sandbox.exits(3, "update").says("conflict logo");
    assert!(sandbox.read("app").contains("THEIRS"));
    // Its base is still the first version.
    sandbox.put("logo", b"\0old").ok("update");
    assert_eq!(sandbox.bytes("logo"), b"\0new");
    sandbox.ok("update --check");
}

#[test]
fn a_side_settles_what_is_owed() {
    for (side, bytes) in [("yours", &b"\0mine"[..]), ("pattern", b"\0new")] {
        let sandbox = with_binary_conflict();
        sandbox.ok(&format!("update --conflict {side}"));
        assert_eq!(sandbox.bytes("logo"), bytes);
        sandbox.ok("update --check");
    }
}

#[test]
fn a_step_in_conflict_is_owed_until_the_user_makes_the_change() {
    let sandbox = Sandbox::new();
    let step = |text| format!("steps = [{{ inject = 'f', at = 'end', text = '{text}' }}]");
    sandbox
        .put("f", "")
        .pattern("p", &step("old()"))
        .ok("--track p");
    sandbox
        .put("f", "old(mine)\n")
        .pattern("p", &step("new()"))
        .exits(3, "update");
    sandbox.exits(1, "update --check");
    sandbox.put("f", "new()\n").ok("update");
    sandbox.pattern("p", &step("newer()")).ok("update");
    assert_eq!(sandbox.read("f"), "newer()\n");
}

#[test]
fn a_step_waits_for_another_records_markers() {
    let sandbox = Sandbox::new();
    let step = |text| format!("steps = [{{ merge = 'p.toml', value.lib = '{text}' }}]");
    sandbox
        .simple(".patterns/app", "p.toml", "v = 1\n\nz = 0\n")
        .pattern("add", &step("old"));
    sandbox.env("SOURCE_DATE_EPOCH", "1000").ok("--track app");
    sandbox.env("SOURCE_DATE_EPOCH", "2000").ok("--track add");
    let mine = sandbox.read("p.toml").replace("v = 1", "v = 2");
    sandbox
        .put("p.toml", &mine)
        .put(".patterns/app/p.toml", "v = 3\n\nz = 0\n");
    sandbox.pattern("add", &step("new")).exits(3, "update");
    sandbox.put("p.toml", &mine).exits(1, "update --check");
    sandbox.ok("update");
    assert_eq!(sandbox.read("p.toml"), mine.replace("old", "new"));
}

#[cfg(unix)]
#[test]
fn a_failed_command_is_owed_and_one_that_succeeded_is_not() {
    let sandbox = Sandbox::new();
    let manifest = |text| {
        format!(
            r#"steps = [
                {{ write = "out", text = "{text}" }},
                {{ run = ["sh", "-c", "echo one >>log"], on_update = true }},
                {{ run = ["sh", "-c", "test ! -e broken && echo two >>log"], on_update = true }},
            ]"#
        )
    };
    sandbox
        .pattern("p", &manifest("old"))
        .ok("--track p --no-commands");
    sandbox
        .put("broken", "")
        .pattern("p", &manifest("new"))
        .exits(1, "update");
    sandbox.exits(1, "update --check").says("echo two");
    sandbox.ok("update --check --no-commands");
    remove(&sandbox, "broken");
    sandbox.ok("update");
    assert_eq!(
        [sandbox.read("out"), sandbox.read("log")],
        ["new", "one\ntwo\n"]
    );
    sandbox.ok("update --check");
}

#[test]
fn skipped_files_are_the_projects_own_from_then_on() {
    let sandbox = draft();
    sandbox
        .put(template("docs/a"), "old")
        .put(template("docs/b"), "old");
    track(&sandbox);
    sandbox.cd("docs").ok("update --skip '*'");
    remove(&sandbox, &template("docs/b"));
    sandbox
        .put(template("docs/a"), "new")
        .put(template("docs/c"), "new");
    publish_change(&sandbox);
    sandbox.ok("update");
    assert_eq!(
        [sandbox.read("docs/a"), sandbox.read("docs/b")],
        ["old", "old"]
    );
    assert!(!sandbox.exists("docs/c") && sandbox.read("app").contains("THEIRS"));
    sandbox.exits(2, "update --skip").says("takes a glob");
    sandbox.exits(2, "update --skip '['").says("bad glob");
}

#[test]
fn restore_brings_back_what_the_project_lacks_and_nothing_else() {
    let sandbox = tracked();
    remove(&sandbox, "app");
    sandbox.put("README", "mine\n").ok("update --restore");
    assert_eq!(
        [sandbox.read("app"), sandbox.read("README")],
        [lines("app"), "mine\n".into()]
    );
}

#[test]
fn a_question_keeps_its_flag_after_the_patterns_name() {
    let sandbox = Sandbox::new();
    sandbox
        .simple(".patterns/p", "out", "{{skip}} {{restore}}")
        .ok("--track p skip=a restore=a");
    sandbox.ok("update p --skip b --restore c");
    assert_eq!(sandbox.read("out"), "b c");
}

#[test]
fn a_restored_file_gets_the_edits_of_every_run_again() {
    let sandbox = Sandbox::new();
    let steps = "steps = [{ write = 'index', exists = 'skip' }, { inject = 'index', at = 'end', text = '{{name}}' }]";
    sandbox.pattern("s", steps);
    sandbox.env("SOURCE_DATE_EPOCH", "1000").ok("--track s a");
    sandbox.env("SOURCE_DATE_EPOCH", "2000").ok("--track s b");
    remove(&sandbox, "index");
    sandbox.ok("update --restore");
    assert_eq!(sandbox.read("index"), "a\nb\n");
}
