//! Ranges of releases, the tag in the lock, and `pat fetch --ref`.

use super::{publish, refused, teammate, version};
use crate::support::Sandbox;

const CONFIG: &str = ".patterns/config.toml";
const LOCK: &str = ".patterns/remotes.lock";

/// Publishes a commit for each tag, whose pattern writes that tag.
fn release(sandbox: &Sandbox, tags: &str) {
    for tag in tags.split(' ') {
        publish(sandbox, tag);
        sandbox.tag("../srv/repo", tag);
    }
}

fn released(tags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    release(&sandbox, tags);
    sandbox
}

fn delete_tag(sandbox: &Sandbox, tag: &str) {
    std::fs::remove_file(sandbox.path(format!("../srv/repo/.git/refs/tags/{tag}"))).unwrap();
}

#[test]
fn a_range_takes_the_newest_release_that_it_allows() {
    let sandbox = released("v0.3.1 v1.2.9 1.10.0 v1.9.0 v2.0.0 v3.0.0-rc.1 v4 nightly");
    for (range, tag) in [
        ("^1", "1.10.0"),
        ("^v1", "1.10.0"),
        ("1.x", "1.10.0"),
        ("~1.2", "v1.2.9"),
        ("^0.3", "v0.3.1"),
        (">=1, <4", "v2.0.0"),
        ("latest", "v2.0.0"),
        ("^3.0.0-rc", "v3.0.0-rc.1"),
    ] {
        sandbox
            .ok(&format!("add-remote acme ../srv/repo --ref '{range}'"))
            .says(&format!(" at {tag}\n"));
        assert_eq!(version(&sandbox, "acme/p"), tag, "{range}");
        sandbox.ok("remove-remote acme");
    }
}

#[test]
fn a_tag_that_is_named_like_a_range_goes_first() {
    let sandbox = released("latest v1.0.0");
    sandbox.ok("add-remote acme ../srv/repo --ref latest");
    assert_eq!(version(&sandbox, "acme/p"), "latest");
    assert_eq!(version(&sandbox, "acme/p --ref ^1"), "v1.0.0");
}

#[test]
fn a_range_that_leads_to_no_one_release_is_refused() {
    let sandbox = released("v1 2024-01");
    refused(
        &sandbox,
        1,
        "a ../srv/repo --ref ^1",
        "these are not: 2024-01, v1",
    );
    release(&sandbox, "v1.0.0 v1.1.0");
    refused(
        &sandbox,
        1,
        "a ../srv/repo --ref ^2",
        "its newest are: v1.1.0, v1.0.0",
    );
    refused(
        &sandbox,
        2,
        "a ../srv/repo --ref '>=1 <3'",
        "not a range of versions",
    );
    release(&sandbox, "1.1.0");
    refused(
        &sandbox,
        1,
        "a ../srv/repo --ref ^1",
        "on different commits",
    );
}

#[test]
fn the_lock_has_the_tag_and_only_fetch_moves_it() {
    let sandbox = released("v1.0.0");
    sandbox.ok("add-remote acme ../srv/repo --ref ^1 --project");
    assert!(
        sandbox
            .read(LOCK)
            .contains("ref = \"^1\"\ntag = \"v1.0.0\"\n")
    );
    release(&sandbox, "v1.1.0 v2.0.0");
    assert_eq!(version(&teammate(&sandbox), "acme/p"), "v1.0.0");
    sandbox
        .ok("fetch")
        .says("moved from v1.0.0 to v1.1.0")
        .says("v2.0.0 is newer")
        .says("--ref '^2'");
    sandbox.ok("remotes").says("v1.1.0");
    sandbox.ok("trust acme").says("at v1.1.0");
    assert_eq!(sandbox.ok("remotes --json").json()[0]["tag"], "v1.1.0");
}

#[test]
fn fetch_sets_a_ref_only_if_it_can_be_fetched() {
    let sandbox = released("v1.0.0 v2.0.0");
    let config = "# ours\r\n[remotes.acme]\r\nurl = '../srv/repo' # why\r\n";
    sandbox.put(CONFIG, config).ok("fetch");
    let before = sandbox.state();
    sandbox.exits(1, "fetch acme --ref ^3");
    sandbox.exits(2, "fetch acme --ref 'a b'");
    sandbox.exits(2, "fetch --ref ^1").says("one remote");
    assert_eq!(sandbox.state(), before);
    sandbox.ok("fetch acme --ref ^1").says("to v1.0.0");
    assert_eq!(sandbox.read(CONFIG), format!("{config}ref = \"^1\"\r\n"));
    assert_eq!(version(&teammate(&sandbox), "acme/p"), "v1.0.0");
}

#[test]
fn a_lock_follows_no_moved_or_deleted_release_unasked() {
    let sandbox = released("v1.0.0 v1.1.0");
    sandbox.ok("add-remote acme ../srv/repo --ref ^1 --project");
    let locked = sandbox.read(LOCK);
    delete_tag(&sandbox, "v1.1.0");
    sandbox.exits(1, "fetch").says("v1.1.0 was withdrawn");
    assert_eq!(version(&teammate(&sandbox), "acme/p"), "v1.1.0");
    publish(&sandbox, "other");
    sandbox.tag("../srv/repo", "v1.1.0");
    sandbox
        .exits(1, "fetch")
        .says("v1.1.0 was moved")
        .says("pat fetch acme --ref '^1'");
    assert_eq!(sandbox.read(LOCK), locked);
    sandbox
        .ok("fetch acme --ref ^1")
        .says("where v1.1.0 is now");
    assert_eq!(version(&sandbox, "acme/p"), "other");
}

#[test]
fn a_tag_that_is_no_version_may_move() {
    let sandbox = released("v1.0.0");
    sandbox.tag("../srv/repo", "v1");
    sandbox
        .ok("add-remote acme ../srv/repo --ref v1")
        .says("at v1.0.0");
    release(&sandbox, "v1.1.0");
    delete_tag(&sandbox, "v1");
    sandbox.tag("../srv/repo", "v1");
    sandbox.ok("fetch").says("moved from v1.0.0 to v1.1.0");
}

#[test]
fn a_lock_without_the_tag_stays_valid() {
    let sandbox = released("v1.0.0");
    sandbox.ok("add-remote acme ../srv/repo --ref v1.0.0 --project");
    let locked = sandbox.read(LOCK);
    sandbox.put(LOCK, locked.replace("tag = \"v1.0.0\"\n", ""));
    assert_eq!(version(&teammate(&sandbox), "acme/p"), "v1.0.0");
    sandbox.ok("fetch").says("up to date at v1.0.0");
    assert_eq!(sandbox.read(LOCK), locked);
    sandbox.put(LOCK, locked.replace("tag = \"v1.0.0\"", "tag = \"x\""));
    sandbox.exits(1, "acme/p").says("is not a version");
}
