//! `--diff`: `git apply` turns its output into just what the run would have done.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use proptest::prelude::{ProptestConfig, prop, proptest};

use super::world::{self, in_memory, script, shell};
use crate::support::terminal::Terminal;
use crate::support::{Sandbox, seeded};

/// Git knows neither empty folders nor modes beyond the executable bit.
fn as_git_sees_it(sandbox: &Sandbox) -> Vec<String> {
    let files = sandbox
        .state()
        .into_iter()
        .filter(|(_, what)| !what.ends_with(" folder"));
    let describe = |(path, what): (std::path::PathBuf, String)| {
        let is_link = sandbox.path(&path).is_symlink();
        let executable = !is_link && sandbox.mode(&path) & 0o100 != 0;
        format!(
            "{path:?} {executable} {}",
            what.split_once(") }) ").unwrap().1
        )
    };
    files.map(describe).collect()
}

#[track_caller]
fn patch_equals_run(sandbox: &Sandbox, line: &str) {
    let before = sandbox.state();
    let old = as_git_sees_it(sandbox);
    shell(
        sandbox,
        &format!("pat {line} --force --diff >\"$HOME/patch\""),
    )
    .exits(0);
    assert_eq!(sandbox.state(), before);
    sandbox.ok(&format!("{line} --force"));
    let new = as_git_sees_it(sandbox);
    assert_ne!(old, new);
    sandbox.ok("undo");
    shell(sandbox, "git apply \"$HOME/patch\"").exits(0);
    assert_eq!(as_git_sees_it(sandbox), new);
}

fn repository() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.git("init -q");
    sandbox
}

#[test]
fn every_kind_of_change_applies() {
    let sandbox = repository();
    world::mixed(&sandbox);
    patch_equals_run(&sandbox, "mixed");
}

#[test]
fn modes_empty_files_and_binary_changes_apply() {
    let sandbox = repository();
    let body = "fs.chmodSync('mode', 0o755); fs.writeFileSync('empty new', ''); fs.rmSync('empty')
        fs.writeFileSync('binary', Buffer.from([0, 1, 255])); fs.rmSync('old binary')
        fs.rmSync('to-link'); fs.symlinkSync('mode', 'to-link'); fs.writeFileSync('emptied', '')
        fs.writeFileSync('both', 'new'); fs.chmodSync('both', 0o755)";
    script(&sandbox, "p", body);
    for name in ["mode", "to-link", "emptied", "both"] {
        sandbox.put(name, "x\n");
    }
    sandbox
        .put("empty", "")
        .put("binary", [0; 999])
        .put("old binary", [0, 2]);
    patch_equals_run(&sandbox, "p");
}

#[test]
fn odd_names_apply() {
    let sandbox = repository();
    let names = [
        "with space",
        "é 名前",
        "q\"uote",
        "tab\there",
        "line\nbreak",
        "-dash",
        "end ",
    ];
    for (index, name) in names.into_iter().enumerate() {
        sandbox.simple(".patterns/p", name, "new");
        if index % 2 == 0 {
            sandbox.put(name, "old");
        }
    }
    if cfg!(target_os = "linux") {
        sandbox.put(OsStr::from_bytes(b"old/caf\xe9"), b"caf\xe9\n");
        sandbox.pattern("p", "steps = [{ render = '.' }, { remove = 'old' }]");
    }
    patch_equals_run(&sandbox, "p");
}

#[test]
fn it_applies_from_a_subfolder_and_without_a_repository() {
    let sandbox = repository();
    sandbox.simple("../pat-home/patterns/p", "a", "x");
    patch_equals_run(&sandbox.cd("sub"), "p");
    patch_equals_run(&sandbox.cd("../plain"), "p --dest app");
}

#[test]
fn a_terminal_gets_no_control_characters() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "a\x1b]0;x", "\x1b]0;title\x07");
    for line in ["p --diff", "p"] {
        let mut terminal = Terminal::spawn(sandbox.command(line));
        assert!(!terminal.exits(0).raw().contains("\x1b]"), "{line}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(3) })]

    #[test]
    fn any_two_texts_apply(pairs in prop::collection::vec(("([ab+-]?\r?\n){0,25}[a\r]?", "([ab+-]?\r?\n){0,25}[a\r]?"), 80)) {
        let (sandbox, _scratch) = in_memory();
        sandbox.git("init -q");
        for (index, (old, new)) in pairs.iter().enumerate() {
            sandbox.put(index.to_string(), old).simple(".patterns/p", &index.to_string(), new);
        }
        patch_equals_run(&sandbox, "p");
    }
}
