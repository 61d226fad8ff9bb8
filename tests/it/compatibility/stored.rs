//! Today's pat opens and honours the files that a release left.

use std::fs;

use super::{World, stored_worlds};
use crate::support::Sandbox;

fn delete_cache(world: &World) {
    fs::remove_dir_all(world.sandbox.path("../pat-home/cache")).unwrap();
}

#[test]
fn defaults_come_from_the_projects_config_and_then_the_users() {
    for World { sandbox, .. } in stored_worlds() {
        sandbox.ok("mine --dest out");
        assert_eq!(sandbox.read("out/mine.txt"), "me ISC");
    }
}

#[test]
fn adding_a_remote_keeps_all_that_the_config_held() {
    for world in stored_worlds() {
        let before = world.sandbox.read("../pat-home/config.toml");
        world.sandbox.ok("add-remote library ../srv/library");
        let after = world.sandbox.read("../pat-home/config.toml");
        assert!(after.starts_with(&before), "{after}");
    }
}

#[test]
fn cached_trees_are_used_without_the_network() {
    for world in stored_worlds() {
        let sandbox = &world.sandbox;
        fs::remove_dir_all(sandbox.path("../srv/own")).unwrap();
        for name in ["team/note", "tagged/library/part", "pack/packed"] {
            sandbox.ok(name);
        }
        sandbox.ok("show own/command");
        assert_eq!(sandbox.read("note.txt"), "first\n");
        assert_eq!(sandbox.read("part.txt"), "from the submodule\n");
        assert_eq!(sandbox.read("packed.txt"), "from the archive\n");
        assert!(world.server.requests().is_empty());
    }
}

/// The folder that the archive is cached in, if the release gave it stamps.
fn stamped_archive(world: &World) -> Option<Sandbox> {
    let cache = world.filled_in("../pat-home/cache/remotes/[PACK]");
    let entries = fs::read_dir(world.sandbox.path(cache)).unwrap();
    let mut entries = entries.map(|entry| entry.unwrap().path());
    let entry = entries.find(|entry| entry.join("stamps").is_file())?;
    Some(world.sandbox.cd(entry))
}

#[test]
fn stamps_vouch_for_an_untouched_tree_and_not_for_an_edited_one() {
    let mut checked = 0;
    for world in stored_worlds() {
        let Some(entry) = stamped_archive(&world) else {
            continue;
        };
        // A tree that does not meet its stamps gets new ones.
        let stored = || ["stamps", "record.json"].map(|name| entry.read(name));
        let before = stored();
        world.sandbox.ok("fetch pack --locked");
        world.sandbox.ok("pack/packed");
        assert_eq!(stored(), before);

        let template = "tree/packed/packed.txt";
        entry.chmod(template, 0o644).put(template, "edited\n");
        world.sandbox.ok("pack/packed --dest out");
        assert_eq!(world.sandbox.read("out/packed.txt"), "from the archive\n");
        checked += 1;
    }
    assert!(checked > 0);
}

#[test]
fn a_lock_holds_its_commit_on_a_machine_with_no_cache() {
    for world in stored_worlds() {
        world.publish_new_versions();
        delete_cache(&world);
        world.sandbox.ok("team/note");
        assert_eq!(world.sandbox.read("note.txt"), "first\n");
    }
}

#[test]
fn a_locked_fetch_meets_every_digest_and_leaves_the_locks_as_they_are() {
    for world in stored_worlds() {
        let locks = [".patterns/remotes.lock", "../pat-home/state/remotes.lock"];
        let read_locks = || locks.map(|lock| world.sandbox.read(lock));
        let before = read_locks();
        world.publish_new_versions();
        delete_cache(&world);
        world.sandbox.ok("fetch --locked");
        assert_eq!(read_locks(), before);
    }
}

#[test]
fn a_fetch_moves_the_lock_to_the_newest_commit() {
    for world in stored_worlds() {
        world.publish_new_versions();
        world.sandbox.ok("fetch team");
        world.sandbox.ok("team/note");
        assert_eq!(world.sandbox.read("note.txt"), "second\n");
    }
}

#[test]
fn trusted_content_stays_trusted_when_it_is_fetched_again() {
    for world in stored_worlds() {
        delete_cache(&world);
        world.sandbox.ok("team/command");
        assert!(world.sandbox.exists("ran"));
    }
}

#[test]
fn trust_in_content_does_not_reach_a_new_version() {
    for world in stored_worlds() {
        world.publish_new_versions();
        world.sandbox.ok("fetch team");
        world.sandbox.exits(4, "team/command");
    }
}

#[test]
fn trust_in_a_url_reaches_a_new_version() {
    for world in stored_worlds() {
        world.publish_new_versions();
        world.sandbox.ok("fetch own");
        world.sandbox.ok("own/command");
        assert!(world.sandbox.exists("ran"));
    }
}

#[test]
fn undo_takes_back_each_kind_of_change() {
    for World { sandbox, .. } in stored_worlds() {
        sandbox.ok("undo");
        assert!(!sandbox.exists("new"));
        assert_eq!(sandbox.read("edited.txt"), "original\n");
        assert_eq!(sandbox.read("removed.sh"), "removed\n");
        assert_eq!(sandbox.mode("removed.sh"), 0o755);
        assert!(sandbox.path("removed-link").is_symlink());
    }
}

#[test]
fn undo_goes_back_from_a_new_run_through_the_stored_ones() {
    for World { sandbox, .. } in stored_worlds() {
        sandbox.ok("team/note");
        for file in ["note.txt", "new", "mine.txt"] {
            assert!(sandbox.exists(file));
            sandbox.ok("undo");
            assert!(!sandbox.exists(file));
        }
    }
}

#[test]
fn a_run_that_was_killed_is_rolled_back() {
    for world in stored_worlds() {
        let crashed = world.sandbox.cd("../crashed");
        assert_eq!(crashed.read("edited.txt"), "half done");
        crashed.ok("mine");
        assert_eq!(crashed.read("edited.txt"), "original\n");
    }
}

#[test]
fn the_cached_index_of_a_registry_is_searched_offline() {
    for World { sandbox, .. } in stored_worlds() {
        sandbox
            .ok("search listed --offline")
            .says("Listed patterns");
    }
}

#[test]
fn a_remote_is_added_from_the_index_at_the_ref_that_it_lists() {
    for world in stored_worlds() {
        world.publish_new_versions();
        world.sandbox.ok("add-remote listed");
        world.sandbox.ok("listed/note");
        assert_eq!(world.sandbox.read("note.txt"), "first\n");
    }
}
