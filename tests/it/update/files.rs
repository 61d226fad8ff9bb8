//! What happens to each file, by who changed it.

use super::{
    change, draft, lines, publish, publish_change, remove, rename, require_both, template, track,
    tracked,
};

#[test]
fn an_unedited_file_is_replaced() {
    let sandbox = tracked();
    publish_change(&sandbox);
    sandbox.ok("update").says("edit app");
    assert_eq!(sandbox.read("app"), sandbox.read(template("app")));
}

#[test]
fn changes_to_neighbouring_lines_merge() {
    let sandbox = tracked();
    change(&sandbox, "app", 17, "MINE");
    publish_change(&sandbox);
    sandbox.ok("update");
    assert!(sandbox.read("app").contains("app MINE\napp THEIRS\n"));
}

#[test]
fn a_conflict_gets_markers_and_the_rest_is_applied() {
    let sandbox = tracked();
    change(&sandbox, "app", 18, "MINE");
    sandbox.put(template("README"), "## {{name}}\n");
    publish_change(&sandbox);
    sandbox.exits(3, "update").says("conflict app");
    let marked = "17.\n<<<<<<< yours\napp MINE\n=======\napp THEIRS\n>>>>>>> pattern\napp line 19";
    assert!(sandbox.read("app").contains(marked));
    assert_eq!(sandbox.read("README"), "## demo\n");
}

#[test]
fn markers_from_last_time_stop_an_update_until_they_are_gone() {
    let sandbox = tracked();
    change(&sandbox, "app", 18, "MINE");
    publish_change(&sandbox);
    sandbox.exits(3, "update");
    let before = sandbox.state();
    sandbox
        .exits(3, "update")
        .says("left conflicts in:")
        .says(" app\n");
    sandbox.exits(1, "update --check");
    assert_eq!(sandbox.state(), before);
    sandbox.put("app", "resolved\n").ok("update --check");
}

#[test]
fn edits_follow_a_file_that_the_pattern_renamed() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    rename(&sandbox, &template("app"), &template("src/main"));
    change(&sandbox, &template("src/main"), 18, "THEIRS");
    publish(&sandbox);
    sandbox.ok("update");
    assert!(!sandbox.exists("app"));
    require_both(&sandbox, "src/main");
}

#[test]
fn a_changed_answer_moves_what_it_names() {
    let sandbox = draft();
    sandbox.put(template("{{name}}/lib"), "{{name}}\nend\n");
    track(&sandbox);
    sandbox
        .put("demo/lib", "demo\nend\nMINE\n")
        .ok("update name=shop");
    assert!(!sandbox.exists("demo"));
    assert_eq!(sandbox.read("shop/lib"), "shop\nend\nMINE\n");
}

#[test]
fn changes_follow_a_file_that_the_user_moved() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    rename(&sandbox, "app", "lib/core");
    publish_change(&sandbox);
    sandbox.ok("update").says("app has moved to lib/core");
    assert!(!sandbox.exists("app"));
    require_both(&sandbox, "lib/core");
}

#[test]
fn a_new_file_joins_its_folder_where_the_user_moved_it() {
    let sandbox = draft();
    sandbox.put(template("docs/a"), lines("docs"));
    track(&sandbox);
    rename(&sandbox, "docs", "site/manual");
    publish(sandbox.put(template("docs/b"), "b"));
    sandbox.ok("update");
    assert_eq!(sandbox.read("site/manual/b"), "b");
}

#[test]
fn a_move_onto_the_users_file_is_a_conflict() {
    let sandbox = tracked();
    sandbox.put("main", "MINE\n");
    rename(&sandbox, &template("app"), &template("main"));
    publish(&sandbox);
    sandbox
        .exits(3, "update")
        .says("where you have another file");
    sandbox.exits(3, "update --conflict pattern");
    assert_eq!(
        (sandbox.read("main"), sandbox.read("app")),
        ("MINE\n".into(), lines("app"))
    );
}

#[test]
fn a_dropped_file_goes_only_if_it_is_unedited() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    remove(&sandbox, &template("app"));
    remove(&sandbox, &template("README"));
    publish(sandbox.put(template("other"), "{{name}}"));
    sandbox.ok("update").says("keep   app");
    assert!(sandbox.exists("app") && !sandbox.exists("README"));
}

#[test]
fn a_deleted_file_stays_deleted_and_is_mentioned() {
    let sandbox = tracked();
    remove(&sandbox, "app");
    publish_change(&sandbox);
    sandbox.ok("update").says("app would have changed");
    assert!(!sandbox.exists("app"));
}

#[cfg(unix)]
#[test]
fn a_copy_that_git_had_before_is_not_taken_for_the_moved_file() {
    let sandbox = draft();
    sandbox.put("vendor/app", lines("app")).commit(".");
    track(&sandbox);
    remove(&sandbox, "app");
    publish_change(&sandbox);
    sandbox.ok("update").says("stays deleted");
    assert_eq!(sandbox.read("vendor/app"), lines("app"));
}

#[test]
fn a_file_that_another_run_still_writes_stays() {
    let sandbox = draft();
    sandbox
        .simple(".patterns/q", "app", &lines("app"))
        .ok("--track q");
    track(&sandbox);
    remove(&sandbox, &template("app"));
    publish(&sandbox);
    sandbox.ok("update");
    assert!(sandbox.exists("app"));
}

#[test]
fn an_empty_folder_that_the_pattern_drops_goes() {
    let sandbox = crate::support::Sandbox::new();
    sandbox
        .pattern("p", r#"steps = [{ mkdir = "old" }]"#)
        .ok("--track p");
    sandbox
        .pattern("p", r#"steps = [{ mkdir = "new" }]"#)
        .ok("update");
    assert!(!sandbox.exists("old") && sandbox.exists("new"));
}

#[test]
fn a_deleted_folder_gets_no_new_file() {
    let sandbox = draft();
    sandbox.put(template("docs/a"), "a");
    track(&sandbox);
    remove(&sandbox, "docs");
    publish(sandbox.put(template("docs/deep/b"), "b"));
    sandbox.ok("update").says("docs/deep/b would have changed");
    assert!(!sandbox.exists("docs"));
}

#[test]
fn a_new_file_where_the_user_has_one_is_a_conflict() {
    let sandbox = tracked();
    publish(
        sandbox
            .put("notes", "MINE\n")
            .put(template("notes"), "THEIRS\n"),
    );
    sandbox.exits(3, "update");
    require_both(&sandbox, "notes");
}

#[test]
fn of_a_binary_file_the_side_that_changed_wins() {
    let sandbox = draft();
    for name in ["mine", "theirs", "both"] {
        sandbox.put(template(name), b"\x89PNG\0\0old");
    }
    track(&sandbox);
    sandbox
        .put("mine", b"\x89PNG\0\0mine")
        .put("both", b"\x89PNG\0\0mine");
    sandbox
        .put(template("theirs"), b"\x89PNG\0\0new")
        .put(template("both"), b"\x89PNG\0\0new");
    publish(&sandbox);
    sandbox.exits(3, "update").says("conflict both");
    assert_eq!(sandbox.bytes("mine"), b"\x89PNG\0\0mine");
    assert_eq!(sandbox.bytes("theirs"), b"\x89PNG\0\0new");
    assert_eq!(sandbox.bytes("both"), b"\x89PNG\0\0mine");
}

#[test]
fn an_ignored_file_is_merged_like_any_other() {
    let sandbox = tracked();
    sandbox.put(".gitignore", "app\n");
    change(&sandbox, "app", 2, "MINE");
    publish_change(&sandbox);
    sandbox.ok("update");
    require_both(&sandbox, "app");
}

#[test]
fn a_file_that_is_written_only_if_missing_is_the_users() {
    let sandbox = draft();
    sandbox.put(
        template("pattern.toml"),
        r#"steps = [{ render = ".", exists = "skip" }]"#,
    );
    track(&sandbox);
    publish_change(&sandbox);
    sandbox.ok("update");
    assert_eq!(sandbox.read("app"), lines("app"));
}

#[cfg(unix)]
#[test]
fn a_new_executable_bit_arrives_beside_the_users_edit() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    publish(sandbox.chmod(template("app"), 0o755));
    sandbox.ok("update");
    assert!(sandbox.mode("app") & 0o100 != 0 && sandbox.read("app").contains("MINE"));
}

#[test]
fn random_values_and_the_date_stay_as_they_were() {
    let sandbox = draft();
    sandbox.put(template("id"), "{{uuid 'a'}}\n{{date '%s'}}\nold\n");
    track(&sandbox.env("SOURCE_DATE_EPOCH", "1000"));
    let before = sandbox.read("id");
    publish(sandbox.put(
        template("id"),
        "{{uuid 'a'}}\n{{date '%s'}}\n{{date '%s'}}\n",
    ));
    sandbox.ok("update");
    assert_eq!(sandbox.read("id"), before.replace("old", "1000"));
}

#[test]
fn your_code_stays_with_its_item_of_a_list() {
    let sandbox = crate::support::Sandbox::new();
    let manifest = r#"prompts = [{ name = "pages", type = "list" }]
        steps = [{ each = "pages", write = "{{item}}.js", template = "t" }]"#;
    sandbox
        .pattern("s", manifest)
        .put(".patterns/s/t", lines("page"));
    sandbox.ok("--track s pages=home,cart");
    change(&sandbox, "cart.js", 2, "MINE");
    sandbox.ok("update pages=home,faq").says("keep   cart.js");
    assert_eq!(sandbox.read("faq.js"), lines("page"));
}

#[test]
fn your_files_in_a_moved_folder_are_named() {
    let sandbox = draft();
    sandbox.put(template("{{name}}/lib"), "lib");
    track(&sandbox);
    sandbox.put("demo/extra", "mine");
    sandbox.ok("update name=shop").says("keep   demo/extra");
}

#[test]
fn a_move_is_followed_after_it_was_committed() {
    let sandbox = tracked();
    sandbox.commit(".");
    rename(&sandbox, "app", "lib/app");
    change(&sandbox, "lib/app", 2, "MINE");
    sandbox.commit(".");
    sandbox.put("other", "").commit(".");
    publish_change(&sandbox);
    sandbox.ok("update");
    require_both(&sandbox, "lib/app");
}
