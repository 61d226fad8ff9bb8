//! What a record holds, where it lies, and where the old version comes from.

use super::{
    change, draft, lines, publish, publish_change, record, remove, rename, require_both, template,
    track, tracked,
};
use crate::support::{Sandbox, slashed};

fn local() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .simple(".patterns/p", "app", &lines("app"))
        .put(".patterns/p/other", "old");
    sandbox.ok("--track p");
    sandbox
}

fn change_both(sandbox: &Sandbox) {
    change(sandbox, "app", 2, "MINE");
    change(sandbox, ".patterns/p/app", 18, "THEIRS");
}

fn teammate(sandbox: &Sandbox) -> Sandbox {
    sandbox.env("PAT_HOME", sandbox.path("../teammate"))
}

#[test]
fn a_run_leaves_no_record_unless_it_is_asked_to() {
    let sandbox = draft();
    sandbox.ok("../repo p name=demo");
    assert!(!sandbox.exists(".patterns"));
}

#[test]
fn a_manifest_can_ask_for_a_record() {
    let sandbox = Sandbox::new();
    sandbox
        .pattern("p", "track = true")
        .put(".patterns/p/a", "a")
        .ok("p");
    assert!(sandbox.read(record(&sandbox)).contains("pattern = \"p\""));
}

#[test]
fn a_repeated_run_changes_nothing() {
    let sandbox = tracked();
    let before = sandbox.state();
    sandbox.ok("--track a/p name=demo");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn a_local_record_holds_no_path_of_this_machine() {
    let sandbox = local();
    let text = sandbox.read(record(&sandbox));
    assert!(!text.contains("\"/"), "{text}");
}

#[test]
fn a_record_holds_no_password_and_no_hash_to_guess_it_from() {
    let sandbox = Sandbox::new();
    sandbox.pattern("p", r#"prompts = [{ name = "key", type = "password" }]"#);
    sandbox
        .put(".patterns/p/secret", "{{upperCase key}}")
        .put(".patterns/p/plain", "a");
    sandbox.ok("--track p key=hunter2");
    let text = sandbox.read(record(&sandbox));
    assert!(
        !text.contains("hunter2")
            && text.contains("secret = \"\"")
            && text.contains("plain = \"sha256:"),
        "{text}"
    );
    sandbox.put(".patterns/p/secret", "key={{upperCase key}}");
    sandbox.exits(2, "update").says("no answer for `key`");
    sandbox.ok("update key=hunter2");
    assert_eq!(sandbox.read("secret"), "key=HUNTER2");
}

#[test]
fn a_new_folder_outside_any_project_is_its_own_even_after_a_rename() {
    let sandbox = Sandbox::new();
    sandbox
        .simple(super::PATTERN, "{{name}}/app", &lines("app"))
        .put("../plain/.keep", "");
    publish(&sandbox);
    sandbox.ok("add-remote a ../repo");
    sandbox.cd("../plain").ok("--track a/p name=demo");
    rename(&sandbox, "../plain/demo", "../plain/renamed");
    change(&sandbox, "../plain/renamed/app", 2, "MINE");
    change(&sandbox, &template("{{name}}/app"), 18, "THEIRS");
    publish(&sandbox);
    sandbox.cd("../plain/renamed").ok("update");
    require_both(&sandbox, "../plain/renamed/app");
}

#[test]
fn a_local_patterns_old_version_comes_from_pats_own_folder() {
    let sandbox = local();
    change_both(&sandbox);
    sandbox.ok("update");
    require_both(&sandbox, "app");
}

#[cfg(unix)]
#[test]
fn a_teammate_gets_the_old_version_from_gits_history() {
    let sandbox = local();
    sandbox.commit(".");
    change_both(&sandbox);
    sandbox.commit(".");
    teammate(&sandbox).ok("update");
    require_both(&sandbox, "app");
}

#[test]
fn without_the_old_version_only_unedited_files_are_replaced() {
    let sandbox = local();
    change_both(&sandbox);
    sandbox.put(".patterns/p/other", "new");
    teammate(&sandbox)
        .exits(3, "update")
        .says("cannot get version")
        .says("conflict app");
    require_both(&sandbox, "app");
    assert_eq!(sandbox.read("other"), "new");
}

#[test]
fn a_change_to_another_local_pattern_leaves_the_record_alone() {
    let sandbox = local();
    sandbox.simple(".patterns/q", "b", "b");
    let before = sandbox.state();
    sandbox.ok("update");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn a_teammate_needs_no_alias() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    publish_change(&sandbox);
    teammate(&sandbox).ok("update");
    require_both(&sandbox, "app");
}

#[test]
fn the_cache_keeps_the_commit_that_a_record_names() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    publish_change(&sandbox);
    sandbox.ok("fetch");
    remove(&sandbox, "../repo");
    sandbox.ok("update --offline");
    require_both(&sandbox, "app");
}

#[test]
fn a_source_that_is_gone_changes_nothing() {
    let sandbox = tracked();
    remove(&sandbox, "../repo");
    let before = sandbox.state();
    sandbox.exits(1, "update").says("cannot update a/p");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn a_plain_repository_is_tracked() {
    let sandbox = Sandbox::new();
    sandbox.put("../repo/app", lines("app")).commit("../repo");
    sandbox.ok(&format!(
        "--track file://{}",
        slashed(sandbox.path("../repo"))
    ));
    change(&sandbox, "app", 2, "MINE");
    change(&sandbox, "../repo/app", 18, "THEIRS");
    publish(&sandbox);
    sandbox.ok("update");
    require_both(&sandbox, "app");
}

#[test]
fn a_script_is_not_tracked_and_the_error_says_why() {
    let sandbox = Sandbox::new();
    sandbox.put(
        ".patterns/p/pattern.js",
        "module.exports = c => c.writeFile('a', '')",
    );
    sandbox.exits(2, "--track p").says("cannot be tracked");
    assert!(!sandbox.exists("a"));
}

#[test]
fn a_past_run_is_adopted() {
    let sandbox = draft();
    publish(&sandbox);
    sandbox.tag("../repo", "v1");
    sandbox.ok("add-remote a ../repo");
    sandbox.ok("a/p name=demo");
    change(&sandbox, "app", 2, "MINE");
    publish_change(&sandbox);
    sandbox.ok("update --adopt a/p name=demo --ref v1");
    assert!(!sandbox.read("app").contains("THEIRS"));
    sandbox.ok("update");
    require_both(&sandbox, "app");
}

#[test]
fn adopting_where_none_of_the_files_is_is_refused() {
    draft()
        .exits(2, "update --adopt ../repo p name=demo")
        .says("none of the pattern's files");
}

#[track_caller]
fn refuses(old: &str, new: &str, complaint: &str) {
    let sandbox = draft();
    track(&sandbox);
    let file = record(&sandbox);
    assert!(sandbox.read(&file).contains(old));
    sandbox.put(&file, sandbox.read(&file).replace(old, new));
    sandbox.exits(1, "update").says(complaint).says(&file);
}

#[test]
fn a_record_from_a_newer_pat_is_refused() {
    refuses("version = 2", "version = 3", "upgrade pat");
}

#[test]
fn a_damaged_record_is_refused() {
    refuses("[outputs]", "[outputs", "--adopt");
    refuses("commit = \"", "commit = \"-", "hexadecimal");
}

#[test]
fn a_record_whose_paths_lead_outside_is_refused() {
    refuses("README =", "\"../README\" =", "leads out");
    refuses("dest = \".\"", "dest = \"../other\"", "leads out");
    refuses("dest = \".\"", "dest = \"/tmp\"", "leads out");
}

#[test]
fn a_pattern_that_was_run_by_its_path_goes_by_the_name_of_its_folder() {
    let sandbox = draft();
    sandbox
        .ok("--track ../repo/p name=demo")
        .says("_applied/p-");
    sandbox.put(template("README"), "# {{name}}!\n");
    sandbox.ok("update p");
    assert_eq!(sandbox.read("README"), "# demo!\n");
}
