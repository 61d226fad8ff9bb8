//! The formats of pattern. Each turns answers into changes in a plan, and never touches the disk.
//!
//! A format is one folder here and one line of [`FORMATS`]. No other code names one.

mod cargo_generate;
mod cookiecutter;
mod copier;
mod hygen;
mod js;
mod plain;
mod plop;
mod toml;

mod edit;
mod interface;
mod interpreter;
mod migration;
mod pattern;
mod reach;
mod receipt;
mod record;
mod run;
mod tree;
mod twins;
mod uses;

use std::sync::LazyLock;

pub use edit::{Edit, EditKind, InjectPlace};
pub use interface::{Collection, Findings, Format, Listed, Outline, Sources, Used};
pub use migration::{AnswerState, Asked, Migrated, Migrating, Migration};
pub use pattern::{NO_PATTERNS, NOT_SEARCHED, Pattern, PatternSource, Revision, SUPPORT_FOLDER};
pub use reach::full_outline;
pub use receipt::{Exclusion, Input, Receipt};
pub use record::{ForeignRecord, RecordFormat, Update};
pub use run::{Finder, Job, Run};
pub use toml::manifest::schema as manifest_schema;
pub use twins::Secrecy;

use crate::context::{AllFormatFiles, FormatFiles};

/// In the order of precedence: where two formats recognise one folder, the earlier one counts.
pub const FORMATS: &[&dyn Format] = &[
    &toml::Toml,
    &js::Js,
    &plop::Plop,
    &hygen::Hygen,
    &copier::Copier,
    &cookiecutter::Cookiecutter,
    &cargo_generate::CargoGenerate,
    // A new format goes here, so that it outranks no older one.
    &plain::Plain,
];

/// The file names of every format, for the layers below this one.
pub fn files() -> AllFormatFiles {
    static FILES: LazyLock<Vec<FormatFiles>> =
        LazyLock::new(|| FORMATS.iter().map(|format| format.files()).collect());
    AllFormatFiles(&FILES)
}

#[cfg(test)]
pub use {hygen::fuzz as fuzz_hygen, plop::fuzz as fuzz_plop};
