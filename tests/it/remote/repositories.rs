//! What pat makes of a repository's content, and of what is typed to name one.

#[cfg(unix)]
use super::{cached_folder, publish, without_git};
use super::{published, refused, version};
use crate::support::Sandbox;

#[cfg(unix)]
#[test]
fn the_head_is_followed_whatever_its_branch_is_called() {
    let sandbox = published();
    let repository = sandbox.cd("../srv/repo");
    repository.git("branch main");
    repository.git("branch master");
    repository.git("switch -qc release/2.x");
    publish(&sandbox, "2");
    sandbox.put("../srv/repo/p/v", "not committed");
    let user = without_git(&sandbox);
    user.ok("add-remote acme ../srv/repo");
    assert_eq!(version(&user.cd("deep"), "acme/p"), "2");
    user.ok("remotes acme").says("release/2.x (default)");
    repository.git("switch -qf main");
    user.ok("fetch");
    assert_eq!(version(&user, "acme/p"), "1");
}

#[cfg(unix)]
#[test]
fn a_ref_or_a_url_for_one_run_changes_nothing() {
    let sandbox = published();
    sandbox.cd("../srv/repo").git("branch next");
    publish(&sandbox, "2");
    sandbox.ok("add-remote acme ../srv/repo");
    assert_eq!(version(&sandbox, "acme/p --ref next"), "1");
    assert_eq!(version(&sandbox, "acme/p"), "2");

    let once = format!("p --source file://{}/srv/repo", sandbox.root.display());
    sandbox
        .exits(1, &format!("{once} --offline"))
        .says("--offline");
    assert_eq!(version(&sandbox, &once), "2");
    publish(&sandbox, "3");
    assert_eq!(version(&sandbox, &format!("{once} --offline")), "2");
    assert_eq!(version(&sandbox, &once), "3");
    std::fs::remove_dir_all(sandbox.path("../srv")).unwrap();
    sandbox.exits(1, &once).says("--offline uses the copy");
    assert_eq!(version(&sandbox, &format!("{once} --offline")), "3");
    assert_eq!(version(&sandbox, "acme/p"), "2");
}

#[test]
fn patterns_are_found_in_the_first_folder_that_has_some() {
    let sandbox = Sandbox::new();
    sandbox
        .put("../repo/patterns/ip.txt", "{{")
        .put("../repo/.patterns/config.toml", "");
    let expect = |line: &str, expected: &str| {
        sandbox.commit("../repo");
        sandbox.ok("fetch");
        assert_eq!(version(&sandbox, line), expected);
    };
    sandbox.put("../repo/v", "{{plain}}").commit("../repo");
    sandbox.ok("add-remote acme ../repo");
    assert_eq!(version(&sandbox, "acme --trust"), "{{plain}}");
    sandbox.simple("../repo/p", "v", "root");
    expect("acme/p", "root");
    sandbox.simple("../repo/patterns/p", "v", "visible");
    expect("acme/p", "visible");
    sandbox.simple("../repo/.patterns/p", "v", "hidden");
    expect("acme/p", "hidden");
    sandbox.ok("add-remote top ../repo --path .");
    assert_eq!(version(&sandbox, "top/p"), "root");
    refused(
        &sandbox,
        1,
        "typo ../repo --path pattrens",
        "did you mean `patterns`",
    );
}

#[cfg(unix)]
#[test]
fn files_arrive_as_committed() {
    let sandbox = published();
    let repository = sandbox.cd("../srv/repo");
    repository
        .put("p/run.sh", "#!/bin/sh\n")
        .chmod("p/run.sh", 0o755)
        .symlink("p/link", "v");
    repository
        .put("p/.dot", "a\nb\r\n")
        .put("p/é space", [0, 255])
        .commit(".");
    repository
        .put(".gitattributes", "* text=auto export-ignore\n")
        .git("add .gitattributes");
    repository.git("commit -qm attributes");
    sandbox.git("config --global core.autocrlf true");
    sandbox.ok("add-remote acme ../srv/repo");
    assert_eq!(
        sandbox.cd(cached_folder(&sandbox)).cd("p").state(),
        repository.cd("p").state()
    );
}

#[cfg(unix)]
#[test]
fn a_bare_repository_and_a_bundle_serve_too() {
    let sandbox = published();
    sandbox.git("clone -q --bare ../srv/repo ../bare.git");
    sandbox
        .cd("../srv/repo")
        .git("bundle create -q ../../kit.bundle HEAD trunk");
    for (alias, path) in [
        ("a", "../bare.git"),
        ("b", "../bare"),
        ("c", "../kit.bundle"),
    ] {
        sandbox.ok(&format!("add-remote {alias} {path}"));
        assert_eq!(version(&sandbox, &format!("{alias}/p")), "1");
    }
}

#[cfg(unix)]
#[test]
fn a_symlink_out_of_the_tree_is_refused_and_the_last_tree_stays() {
    let sandbox = published();
    sandbox
        .put("../private", "secret")
        .ok("add-remote acme ../srv/repo");
    let absolute = sandbox.root.join("private");
    sandbox.symlink("../srv/repo/p/up", "..");
    for target in [
        absolute.to_str().unwrap(),
        "../../../private",
        "up/..",
        "missing/../../..",
    ] {
        sandbox
            .symlink("../srv/repo/p/leak", target)
            .commit("../srv/repo");
        sandbox.exits(1, "fetch").says("`p/leak` leads out");
        assert_eq!(version(&sandbox, "acme/p"), "1");
        std::fs::remove_file(sandbox.path("../srv/repo/p/leak")).unwrap();
    }
}

#[cfg(unix)]
#[test]
fn a_stray_symlink_away_from_the_patterns_is_dropped() {
    let sandbox = Sandbox::new();
    sandbox
        .simple("../repo/.patterns/p", "v", "1")
        .symlink("../repo/sdk", "/opt/sdk");
    sandbox.symlink("../repo/loop", "loop").commit("../repo");
    sandbox.ok("add-remote acme ../repo");
    assert!(!sandbox.exists(cached_folder(&sandbox).join("sdk")));
    assert_eq!(version(&sandbox, "acme/p"), "1");
}

#[cfg(unix)]
#[test]
fn a_commit_cannot_name_a_path_outside_its_tree() {
    let sandbox = published();
    let repository = sandbox.cd("../srv/repo");
    let script = r#"tree=$(printf '040000 tree %s\t..\n' $(git rev-parse HEAD:p) | git mktree)
        git update-ref HEAD $(git commit-tree -m up $tree)"#;
    repository
        .run(repository.program("sh").args(["-ec", script]))
        .exits(0);
    refused(&sandbox, 1, "acme ../srv/repo", "outside");
}

#[test]
fn lfs_pointers_are_not_written_as_content() {
    let sandbox = published();
    let oid = "0".repeat(64);
    let pointer = format!("version https://git-lfs.github.com/spec/v1\noid sha256:{oid}\nsize 1\n");
    sandbox
        .put("../srv/repo/p/logo.png", pointer)
        .commit("../srv/repo");
    sandbox
        .ok("add-remote acme ../srv/repo")
        .says("`p/logo.png` is a Git LFS pointer");
    sandbox.exits(1, "acme/p").says("in place of logo.png");
    assert!(!sandbox.exists("logo.png"));
}

#[cfg(unix)]
#[test]
fn what_is_no_repository_is_explained() {
    let sandbox = published();
    refused(&sandbox, 1, "acme ../nowhere", "no such folder");
    refused(&sandbox, 1, "acme ../srv/repo/p", "not a git repository");
    sandbox.git("init -q ../empty");
    refused(&sandbox, 1, "acme ../empty", "no commits");
}

#[test]
fn a_ref_or_url_never_becomes_an_option() {
    let sandbox = published();
    let marker = sandbox.root.join("ran");
    let touch = format!("touch {}", marker.display());
    // Were one to get through, this ssh would note it and reach no host.
    sandbox
        .put("../ssh", format!("#!/bin/sh\n{touch}\n"))
        .chmod("../ssh", 0o755);
    let sandbox = sandbox.env("GIT_SSH_COMMAND", sandbox.root.join("ssh"));
    let urls = [
        format!("--upload-pack={touch}"),
        format!("ext::sh -c {touch}"),
        "ssh://-oProxyCommand=x/repo".into(),
        "ssh://%2doProxyCommand=x/repo".into(),
        "me@-oProxyCommand=x:repo".into(),
    ];
    for url in &urls {
        refused(&sandbox, 2, &format!("acme -- '{url}'"), "the URL");
    }
    for name in [&urls[0], "a..b", "a:b", "a b", ""] {
        refused(
            &sandbox,
            2,
            &format!("acme ../srv/repo '--ref={name}'"),
            "cannot name a branch",
        );
    }
    refused(
        &sandbox,
        2,
        "acme ../srv/repo --path ../..",
        "leaves the remote",
    );
    for entry in [
        format!("url = '{}'", urls[0]),
        format!("url = '../srv/repo'\nref = '{}'", urls[0]),
    ] {
        sandbox.put(".patterns/config.toml", format!("[remotes.acme]\n{entry}"));
        sandbox.exits(1, "fetch").says("config.toml");
    }
    assert!(!marker.exists());
}
