//! `--track` and `pat update`.

mod command;
mod conflicts;
mod files;
mod migrations;
mod overlap;
mod owed;
mod projects;
mod properties;
mod records;
mod releases;
mod removal;
mod replay;
mod secrets;
mod sharing;
mod status;
mod steps;
mod templates;

use crate::support::Sandbox;

const PATTERN: &str = "../repo/p";

/// Twenty lines that start with `word`.
fn lines(word: &str) -> String {
    (1..=20).map(|n| format!("{word} line {n}.\n")).collect()
}

/// A repository with the pattern `p`, which writes `app` and `README`.
fn draft() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .simple(PATTERN, "README", "# {{name}}\n")
        .put(template("app"), lines("app"));
    sandbox
}

fn template(name: &str) -> String {
    format!("{PATTERN}/{name}")
}

fn publish(sandbox: &Sandbox) {
    sandbox.commit("../repo");
}

/// Publishes the pattern as `a/p`, and runs it with a record.
fn track(sandbox: &Sandbox) {
    publish(sandbox);
    sandbox.ok("add-remote a ../repo");
    sandbox.ok("--track a/p name=demo");
}

fn tracked() -> Sandbox {
    let sandbox = draft();
    track(&sandbox);
    sandbox
}

/// Replaces the end of line `number`.
#[track_caller]
fn change(sandbox: &Sandbox, path: &str, number: usize, text: &str) {
    let (old, line) = (sandbox.read(path), format!("line {number}."));
    assert!(old.contains(&line), "{path} lacks {line}");
    sandbox.put(path, old.replace(&line, text));
}

/// Changes line 18 of the pattern's `app`, and publishes that.
fn publish_change(sandbox: &Sandbox) {
    change(sandbox, &template("app"), 18, "THEIRS");
    publish(sandbox);
}

#[track_caller]
fn require_both(sandbox: &Sandbox, path: &str) {
    let text = sandbox.read(path);
    assert!(text.contains("MINE") && text.contains("THEIRS"), "{text}");
}

fn rename(sandbox: &Sandbox, from: &str, to: &str) {
    std::fs::create_dir_all(sandbox.path(to).parent().unwrap()).unwrap();
    std::fs::rename(sandbox.path(from), sandbox.path(to)).unwrap();
}

fn remove(sandbox: &Sandbox, path: &str) {
    let path = sandbox.path(path);
    std::fs::remove_file(&path)
        .or_else(|_| std::fs::remove_dir_all(&path))
        .unwrap();
}

/// The path of the project's only record.
fn record(sandbox: &Sandbox) -> String {
    let folder = std::fs::read_dir(sandbox.path(".patterns/_applied")).unwrap();
    let names = Vec::from_iter(folder.map(|entry| entry.unwrap().file_name()));
    assert_eq!(names.len(), 1, "{names:?}");
    format!(".patterns/_applied/{}", names[0].display())
}
