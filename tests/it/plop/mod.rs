//! Plopfiles.

mod actions;
mod api;
mod differences;
mod finding;
mod generated;
mod prompts;

use crate::support::{Sandbox, peers, require_same_trees, scenario};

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

/// Runs both tools on a project from `make`, and requires the same names, modes and bytes.
#[track_caller]
fn agree(make: impl Fn() -> Sandbox, line: &str) {
    let (ours, theirs) = (make(), make());
    ours.ok(line);
    let mut plop = theirs.program("node");
    plop.arg(peers().join("plop/bin/plop.js"))
        .args(shlex::split(line).unwrap());
    theirs.run(&mut plop).exits(0).never_says("[PLOP]");
    require_same_trees(&ours, &theirs);
}
