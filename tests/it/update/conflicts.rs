//! How a conflict is shown, and `--conflict`.

use super::{change, publish, publish_change, template, tracked};
use crate::support::Sandbox;

/// Both sides have changed line 9 of `app`, and the pattern line 18 too.
fn conflicting() -> Sandbox {
    let sandbox = tracked();
    change(&sandbox, "app", 9, "MINE");
    change(&sandbox, &template("app"), 9, "NEW");
    publish_change(&sandbox);
    sandbox
}

#[cfg(unix)]
#[test]
fn markers_follow_gits_conflict_style() {
    let sandbox = conflicting();
    sandbox.git("init");
    sandbox.git("config merge.conflictStyle diff3");
    assert_eq!(sandbox.pat("update").code, 3);
    let marked = "<<<<<<< yours\napp MINE\n||||||| base\napp line 9.\n=======\napp NEW\n";
    assert!(sandbox.read("app").contains(marked));
}

#[test]
fn a_side_settles_the_conflicts_and_nothing_else() {
    for (command, kept, dropped) in [
        ("update --conflict yours a/p", "MINE", "NEW"),
        ("update a/p --conflict=pattern", "NEW", "MINE"),
    ] {
        let sandbox = conflicting();
        sandbox.ok(command);
        let text = sandbox.read("app");
        assert!(text.contains(kept) && text.contains("THEIRS") && !text.contains(dropped));
        sandbox.ok("update --check");
    }
}

#[test]
fn a_side_settles_a_binary_file() {
    for (side, expected) in [("yours", "\0mine"), ("pattern", "\0new")] {
        let sandbox = tracked();
        sandbox.put("app", "\0mine").put(template("app"), "\0new");
        publish(&sandbox);
        sandbox.ok(&format!("update --conflict {side}"));
        assert_eq!(sandbox.read("app"), expected);
    }
}

#[test]
fn a_new_empty_file_leaves_yours_as_it_is() {
    let sandbox = tracked();
    sandbox
        .put("needs.txt", "mine\n")
        .put(template("needs.txt"), "");
    publish(&sandbox);
    sandbox.ok("update");
    assert_eq!(sandbox.read("needs.txt"), "mine\n");
}

#[test]
fn an_unknown_side_is_refused() {
    let sandbox = conflicting();
    for command in ["update --conflict", "update --conflict theirs"] {
        assert_eq!(sandbox.pat(command).code, 2);
    }
}
