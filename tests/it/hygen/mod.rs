//! hygen's templates.

mod differences;
mod finding;
mod generated;
mod templates;

use crate::support::{Sandbox, peers, require_same_trees};

/// A project with the one action `g new`. Its files are named `0`, `1` and so on.
fn project(templates: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new().env("HYGEN_TS", "1");
    for (name, template) in templates.iter().enumerate() {
        sandbox.put(format!("_templates/g/new/{name}.ejs.t"), template);
    }
    sandbox
}

#[track_caller]
fn agree(make: impl Fn() -> Sandbox, line: &str) {
    let (ours, theirs) = (make(), make());
    ours.ok(line);
    let mut hygen = theirs.env("NODE_PATH", peers()).program("node");
    hygen
        .arg(peers().join("hygen/dist/bin.js"))
        .args(shlex::split(line).unwrap());
    theirs.run(&mut hygen).exits(0);
    require_same_trees(&ours, &theirs);
}
