//! Files that are read-only, open in another program, far down, or links.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::os::windows::fs::{OpenOptionsExt, symlink_file};
use std::process::Stdio;
use std::time::Duration;

use crate::support::Sandbox;

const FILE_SHARE_READ: u32 = 1;

fn replacing_a() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.put("a", "old").simple(".patterns/p", "a", "new");
    sandbox
}

/// As a virus scanner holds a file: others may read it, but not replace it.
fn hold(sandbox: &Sandbox, path: &str) -> File {
    let mut options = File::options();
    options.read(true).share_mode(FILE_SHARE_READ);
    options.open(sandbox.path(path)).unwrap()
}

#[test]
fn a_read_only_file_is_replaced_removed_and_restored() {
    let sandbox = replacing_a();
    sandbox
        .chmod("a", 0o444)
        .pattern("remove", "steps = [{ remove = 'a' }]");
    let before = sandbox.state();
    sandbox.ok("p --force");
    assert_eq!(sandbox.read("a"), "new");
    assert!(
        sandbox
            .path("a")
            .metadata()
            .unwrap()
            .permissions()
            .readonly()
    );
    sandbox.ok("run remove");
    assert!(!sandbox.exists("a"));
    sandbox.ok("undo");
    sandbox.ok("undo");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn a_mode_that_windows_does_not_keep_is_no_change() {
    let sandbox = Sandbox::new();
    sandbox.pattern(
        "p",
        "steps = [{ write = 'a', text = 'x', executable = true, exists = 'overwrite' }]",
    );
    sandbox.ok("p");
    sandbox.ok("p").says("same a");
}

#[test]
fn a_file_that_is_open_for_a_moment_is_waited_for() {
    let sandbox = replacing_a();
    let held = hold(&sandbox, "a");
    let mut pat = sandbox.command("p --force -q").spawn().unwrap();
    let is_staged = || {
        let mut entries = fs::read_dir(&sandbox.cwd).unwrap().flatten();
        entries.any(|entry| entry.path().extension().is_some_and(|it| it == "tmp"))
    };
    while !is_staged() && pat.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(5));
    }
    std::thread::sleep(Duration::from_millis(200));
    drop(held);
    assert!(pat.wait().unwrap().success());
    assert_eq!(sandbox.read("a"), "new");
}

#[test]
fn a_file_that_stays_open_rolls_the_run_back() {
    let sandbox = replacing_a();
    sandbox.put(".patterns/p/b", "new");
    let before = sandbox.state();
    let _held = hold(&sandbox, "a");
    sandbox
        .exits(1, "p --force")
        .says("cannot write a")
        .says("has it open");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn a_path_may_be_longer_than_260_characters() {
    let sandbox = Sandbox::new();
    let path = format!("{}/file", vec!["d".repeat(60); 6].join("/"));
    sandbox.simple(".patterns/p", &path, "{{text}}");
    sandbox.ok("p one").says(&format!("create {path}"));
    sandbox.ok("p two --force");
    sandbox.ok("undo");
    assert_eq!(sandbox.read(&path), "one");
}

#[test]
fn a_link_is_made_or_nothing_is() {
    let sandbox = Sandbox::new();
    let body = "const fs = require('fs'); fs.writeFileSync('a', 'x'); fs.symlinkSync('a', 'link')";
    sandbox.put(
        ".patterns/p/pattern.js",
        format!("module.exports = () => {{ {body} }}"),
    );
    let probe = sandbox.path("../probe");
    if symlink_file("a", &probe).is_ok() && probe.is_symlink() {
        sandbox.ok("p");
        assert_eq!(sandbox.read("link"), "x");
        sandbox.ok("undo");
    } else {
        sandbox.exits(1, "p").says("Developer Mode");
    }
    assert!(!sandbox.exists("a") && !sandbox.exists("link"));
}

#[test]
fn watch_runs_again_after_a_change() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "src/a", "first");
    let mut pat = sandbox.command("p --watch");
    let mut pat = pat
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (sender, rounds) = std::sync::mpsc::channel();
    let lines = BufReader::new(pat.stderr.take().unwrap()).lines();
    std::thread::spawn(move || {
        let mut waits = lines
            .map_while(Result::ok)
            .filter(|line| line.contains("watching"));
        waits.try_for_each(|line| sender.send(line))
    });
    let next_round = || rounds.recv_timeout(Duration::from_secs(60)).is_ok();
    next_round();
    sandbox.put(".patterns/p/src/a", "second");
    while next_round() && sandbox.read("src/a") != "second" {}
    pat.kill().unwrap();
    pat.wait().unwrap();
    assert_eq!(sandbox.read("src/a"), "second");
}

#[test]
fn undo_leaves_the_folder_that_it_runs_in() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "app/src/a", "x").ok("p");
    sandbox
        .cd("app/src")
        .ok("undo")
        .says("cannot remove the current folder");
    assert!(sandbox.exists("app/src") && !sandbox.exists("app/src/a"));
}
