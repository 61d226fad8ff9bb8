//! Plopfiles.

mod actions;
mod add;
mod add_many;
mod api;
mod command_line;
mod damage;
mod differences;
mod edits;
mod finding;
mod generated;
mod prompts;
#[cfg(windows)]
mod windows;

use crate::support::{Sandbox, comparison, peers, require_same_trees};

/// A project whose `plopfile.js` has the one generator `g`. `setup` runs before it is defined.
fn project(setup: &str, prompts: &str, actions: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let code = format!(
        "module.exports = async plop => {{\n{setup}\n\
         plop.setGenerator('g', {{ prompts: {prompts}, actions: {actions} }})\n}}"
    );
    sandbox.put("plopfile.js", code);
    sandbox
}

const NAME: &str = "[{ type: 'input', name: 'name' }]";

/// Runs the real plop, and requires success.
#[track_caller]
fn run_plop(sandbox: &Sandbox, line: &str) {
    let mut node = sandbox.program("node");
    node.arg(peers().join("plop/bin/plop.js"));
    node.args(shlex::split(line).unwrap());
    sandbox.run(&mut node).exits(0).never_says("[PLOP]");
}

/// Runs pat, and requires success. The test below also requires that plop writes the same.
#[track_caller]
fn run_like_plop(sandbox: &Sandbox, line: &str) {
    comparison::run(sandbox, line, run_plop);
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn the_real_plop_writes_the_same_files() {
    comparison::repeat_tests_with_the_peer("plop::");
}

/// Runs both tools on a project from `make`, and requires the same names, modes and bytes.
#[track_caller]
fn agree(make: impl Fn() -> Sandbox, line: &str) {
    let (ours, theirs) = (make(), make());
    ours.ok(line);
    run_plop(&theirs, line);
    require_same_trees(&ours, &theirs);
}
