//! The fuzz targets: what each does with an input, and what has to hold afterwards.
//!
//! `tests/fuzz/run` fuzzes one of them. `cargo test` replays the inputs in `tests/fuzz/seeds/`,
//! among them every one that once found a fault. No target runs a command, uses the network or
//! writes outside a [`Sandbox`] folder.

mod data;
mod edits;
mod input;
mod languages;
#[cfg(fuzzing)]
mod libfuzzer;
mod paths;
mod patterns;
mod sandbox;

use std::fs;
use std::path::Path;

use annotate_snippets::Level;

pub use input::{fields, words};
pub use sandbox::Sandbox;

use crate::context::git;
use crate::error::Result;
use crate::{cli, remote, update};

type Target = fn(&[u8]);

/// Each by the name of its folder of seeds. Those that need a module's private parts live there.
const TARGETS: &[(&str, Target)] = &[
    ("address", remote::fuzzing::address),
    ("archive", remote::fuzzing::archive),
    ("arguments", data::arguments),
    ("cargo_generate", patterns::cargo_generate),
    ("config", remote::fuzzing::config),
    ("cookiecutter", patterns::cookiecutter),
    ("copier", patterns::copier),
    ("csv", data::csv),
    ("git_config", git::fuzzing::config),
    ("handlebars", languages::handlebars),
    ("hygen", languages::hygen),
    ("inject", edits::inject),
    ("into", edits::into),
    ("jinja", languages::jinja),
    ("liquid", languages::liquid),
    ("manifest", patterns::manifest),
    ("merge_json", edits::merge_json),
    ("merge_toml", edits::merge_toml),
    ("merge_yaml", edits::merge_yaml),
    ("paths", paths::paths),
    ("plop", languages::plop),
    ("record", update::fuzzing::record),
    ("rhai", patterns::rhai),
    ("script", languages::script),
    ("stored", data::stored),
    ("typescript", patterns::typescript),
    ("update", update::fuzzing::three_way),
    ("yaml", data::yaml),
];

/// The value, if there is one. An error has to be fit to print.
pub fn accepted<T>(result: Result<T>) -> Option<T> {
    let print = |error| {
        let text = cli::render_diagnostic(
            Level::ERROR,
            &error,
            &Default::default(),
            &Default::default(),
        );
        assert!(!error.message.is_empty(), "{text}");
    };
    result.map_err(print).ok()
}

#[test]
fn the_kept_inputs_pass() {
    let seeds = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fuzz/seeds");
    assert_eq!(fs::read_dir(&seeds).unwrap().count(), TARGETS.len());
    let mut failed = Vec::new();
    for (name, target) in TARGETS {
        for seed in fs::read_dir(seeds.join(name)).unwrap() {
            let path = seed.unwrap().path();
            let input = fs::read(&path).unwrap();
            if std::panic::catch_unwind(|| target(&input)).is_err() {
                failed.push(path);
            }
        }
    }
    assert!(failed.is_empty(), "{failed:#?}");
}
