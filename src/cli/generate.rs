//! `pat --generate`: the files that an installed pat brings with it.
//!
//! It is an option, since each command takes a name away from patterns.

use std::fs;
use std::path::PathBuf;

use super::{man, output};
use crate::context::Context;
use crate::error::{IoContext, Result};
use crate::format::manifest_schema;

#[derive(clap::Args)]
pub struct Args {
    /// Print `schema` (for pattern.toml) or `types` (for pattern.js), or write `man` pages to --dest
    #[arg(long, value_name = "KIND", hide_possible_values = true)]
    generate: Option<Generated>,
    /// The folder for the man pages, such as ~/.local/share/man
    #[arg(
        long,
        value_name = "DIR",
        required_if_eq("generate", "man"),
        requires = "generate"
    )]
    dest: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Generated {
    Man,
    Schema,
    Types,
}

pub fn run(cx: &Context, args: Args, commands: clap::Command) -> Result<()> {
    match args.generate {
        Some(Generated::Schema) => output::json(&manifest_schema()),
        Some(Generated::Types) => output::bytes(include_bytes!("../../docs/pattern.d.ts")),
        Some(Generated::Man) | None => {
            let root = cx.cwd.join(args.dest.unwrap_or_default());
            for (path, page) in man::pages(commands).cannot("write the man pages for", &root)? {
                let file = root.join(path);
                file.parent()
                    .map(fs::create_dir_all)
                    .transpose()
                    .cannot("create", &root)?;
                fs::write(&file, page).cannot("write", &file)?;
                output::print(&format!("{}\n", output::short_path(&file, &cx.cwd)))?;
            }
            Ok(())
        }
    }
}
