//! The faults that the system itself deals out: limits, full disks, permissions and signals.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;

use rustix::process::{Pid, Signal, kill_process};

use super::world::{self, PAUSE, finish, open_journals, shell, spawn, wait_for};
use crate::support::terminal::{CTRL_C, Terminal};
use crate::support::{Outcome, Sandbox};

const NOBODY: u32 = 65534;

fn paused() -> Sandbox {
    let sandbox = Sandbox::new();
    let first = r#"{ inject = "a", at = "end", text = "2" }, { write = "d/new", text = "x" }"#;
    let steps = format!("steps = [{first}, {PAUSE}, {{ write = 'last' }}]");
    sandbox.put("a", "1\n").pattern("p", &steps);
    sandbox
}

/// Runs `p` until it has written its first files, then sends `signal`.
fn stop(sandbox: &Sandbox, line: &str, signal: Signal) -> Outcome {
    let child = spawn(sandbox, line);
    wait_for(sandbox, "../started");
    kill_process(Pid::from_child(&child), signal).unwrap();
    let outcome = finish(sandbox, child);
    sandbox.put("../go", "");
    outcome
}

#[test]
fn a_signal_rolls_back() {
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let sandbox = paused();
        let before = sandbox.state();
        stop(&sandbox, "p", signal).exits(130).says("rolled back");
        assert_eq!(sandbox.state(), before);
        assert!(open_journals(&sandbox).is_empty());
    }
}

#[test]
fn ctrl_c_on_a_terminal_rolls_back() {
    let sandbox = paused();
    let before = sandbox.state();
    let mut terminal = Terminal::spawn(sandbox.command("p"));
    wait_for(&sandbox, "../started");
    terminal.send(CTRL_C).exits(130);
    assert_eq!(sandbox.state(), before);
}

#[test]
fn after_a_kill_any_pat_in_the_workspace_rolls_back() {
    for line in ["list", "undo", "p --dry-run --dest .."] {
        let sandbox = paused();
        sandbox
            .simple(".patterns/earlier", "sub/file", "x")
            .ok("earlier");
        let before = sandbox.state();
        stop(&sandbox, "p", Signal::KILL);
        assert_eq!(sandbox.read("a"), "1\n2\n");
        sandbox.cd("sub").ok(line).says("rolled back a run of p");
        assert_eq!(sandbox.state(), before, "{line}");
    }
}

#[test]
fn what_an_edit_after_a_kill_was_made_on_can_still_be_had() {
    let sandbox = paused();
    stop(&sandbox, "p", Signal::KILL);
    sandbox.put("a", "1\n2\nmine\n");
    sandbox
        .ok("list")
        .says("a stays as it is")
        .says("undo --force");
    assert_eq!(sandbox.read("a"), "1\n2\nmine\n");
    assert!(!sandbox.exists("d"));
    sandbox.exits(3, "undo");
    sandbox.ok("undo --force");
    assert_eq!(sandbox.read("a"), "1\n");
}

#[test]
fn a_newer_journal_is_refused_untouched() {
    let sandbox = paused();
    stop(&sandbox, "p", Signal::KILL);
    let journal = &open_journals(&sandbox)[0];
    let newer = sandbox
        .read(journal)
        .replace("\"version\":1", "\"version\":2");
    let state = sandbox.put(journal, &newer).state();
    sandbox.exits(1, "p").says("newer pat").says("upgrade");
    assert_eq!((sandbox.read(journal), sandbox.state()), (newer, state));
}

#[test]
fn a_file_size_limit_changes_nothing() {
    // The first is too large for the workspace, and the second for the journal.
    for large in [".patterns/mixed/files/z", "replaced"] {
        let sandbox = Sandbox::new();
        world::mixed(&sandbox);
        let before = sandbox.put(large, vec![0; 200_000]).state();
        let outcome = shell(&sandbox, "ulimit -f 100; exec pat mixed");
        outcome.exits(1).says("File too large");
        assert_eq!(sandbox.state(), before);
        assert!(open_journals(&sandbox).is_empty());
    }
}

#[test]
#[ignore = "needs root and unshare, to mount a small file system"]
fn a_full_file_system_changes_nothing() {
    // Each size fills up at another point of the run, until one is enough.
    let script = r#"
        mkdir -p "$full"; cp -a "$full" ../copy
        mount -t tmpfs -o size=${pages}k tmpfs "$full" || exit 9
        cp -a ../copy/. "$full" || exit 8
        cd "$PWD"; cp -a . ../before; pat mixed && exit
        diff -r --no-dereference ../before . && exit 7"#;
    for (full, start) in [("../work", 40), ("../pat-home", 4)] {
        let mut refusals = 0;
        for pages in (start..).step_by(4) {
            let sandbox = Sandbox::new();
            world::mixed(&sandbox);
            sandbox.put("replaced", "mine\n".repeat(1000));
            let sandbox = sandbox.env("full", full).env("pages", pages.to_string());
            let outcome = sandbox.run(sandbox.program("unshare").args(["-m", "sh", "-c", script]));
            match outcome.code {
                0 => break,
                8 => continue,
                _ => outcome
                    .exits(7)
                    .says("No space left")
                    .never_says("cannot roll back"),
            };
            refusals += 1;
        }
        assert!(refusals > 0, "{full}");
    }
}

/// Runs pat without root's right to write anywhere.
fn unprivileged(sandbox: &Sandbox, line: &str) -> Outcome {
    if !rustix::process::geteuid().is_root() {
        return sandbox.pat(line);
    }
    // The build folder may be closed to other users.
    let pat = sandbox.root.join("pat");
    if !pat.exists() && fs::hard_link(Sandbox::PAT, &pat).is_err() {
        shell(sandbox, &format!("cp '{}' ../pat", Sandbox::PAT)).exits(0);
    }
    shell(
        sandbox,
        "mkdir -p ../pat-home; chmod 755 ..; chown -R 65534:65534 . ../home ../pat-home",
    )
    .exits(0);
    let mut command = sandbox.program(pat);
    sandbox.run(command.args(line.split(' ')).uid(NOBODY).gid(NOBODY))
}

#[test]
fn a_read_only_folder_changes_nothing() {
    let sandbox = Sandbox::new();
    world::mixed(&sandbox);
    fs::create_dir(sandbox.path("new")).unwrap();
    let before = sandbox.chmod("new", 0o555).state();
    unprivileged(&sandbox, "mixed")
        .exits(1)
        .says("new/deep: Permission denied");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn a_folder_that_the_run_closed_can_be_undone() {
    let sandbox = Sandbox::new();
    world::script(
        &sandbox,
        "p",
        "fs.mkdirSync('d'); fs.writeFileSync('d/f', 'x'); fs.chmodSync('d', 0o555)",
    );
    let before = sandbox.state();
    unprivileged(&sandbox, "p").exits(0);
    assert_eq!(sandbox.mode("d"), 0o555);
    unprivileged(&sandbox, "undo").exits(0);
    assert_eq!(sandbox.state(), before);
}

#[test]
fn without_a_place_for_the_journal_nothing_is_written() {
    let sandbox = Sandbox::new();
    sandbox
        .simple(".patterns/p", "a", "x")
        .put("../pat-home/state", "a file");
    sandbox.exits(1, "p").says("journal").says("PAT_HOME");
    assert!(!sandbox.exists("a"));
    sandbox.ok("p --dry-run");
}

#[test]
#[ignore = "needs root, to give files away"]
fn root_leaves_files_with_their_owner() {
    let sandbox = Sandbox::new();
    world::mixed(&sandbox);
    shell(&sandbox, "chown -hR 65534:65534 edited gone").exits(0);
    let owner = |path: &str| sandbox.path(path).metadata().unwrap().uid();
    sandbox.ok("mixed");
    assert_eq!(owner("edited"), NOBODY);
    sandbox.ok("undo");
    assert_eq!(["edited", "gone", "gone/deep/tool"].map(owner), [NOBODY; 3]);
}
