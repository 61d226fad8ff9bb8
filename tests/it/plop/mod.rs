//! Plopfiles.

mod actions;
mod api;
mod differences;
mod finding;
mod generated;
mod prompts;

use crate::support::{Sandbox, peers};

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
    let (ours, theirs) = (ours.state(), theirs.state());
    let paths = std::collections::BTreeSet::from_iter(ours.keys().chain(theirs.keys()));
    let differing = paths
        .into_iter()
        .filter(|path| ours.get(*path) != theirs.get(*path));
    let shown = differing.map(|path| {
        format!(
            "{path:?}\n  pat:  {:?}\n  plop: {:?}",
            ours.get(path),
            theirs.get(path)
        )
    });
    assert_eq!(Vec::from_iter(shown).join("\n"), "");
}

/// Defines two tests: that `pat LINE` leaves these files, and that plop leaves the same tree.
macro_rules! scenario {
    ($name:ident: $make:expr, $line:literal => $($path:literal = $content:expr),+ $(,)?) => {
        mod $name {
            #[test]
            fn writes() {
                let sandbox = super::$name();
                sandbox.ok($line);
                $(assert_eq!(sandbox.exists($path).then(|| sandbox.read($path)).as_deref(), Option::from($content), $path);)+
            }

            #[test]
            #[ignore = "needs Node and the packages in tests/peers"]
            fn as_plop_does() {
                crate::plop::agree(super::$name, $line);
            }
        }

        fn $name() -> crate::support::Sandbox {
            ($make).clone()
        }
    };
}
use scenario;
