//! Tests of the engine. `peer` compares it with Jinja2 itself.

mod limits;
mod peer;
mod rendering;

use std::path::Path;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::{Context, Engine, EnvironmentOptions, Host, TemplateText};
use crate::context::{Clock, Seed};
use crate::error::Result;

/// An untrusted run on 2024-02-29 at 12:30:05 UTC, with `folder` as its source and workspace.
fn host(folder: &Path) -> Host {
    let now = Timestamp::from_second(1_709_209_805).unwrap();
    Host {
        clock: Clock::at(now.to_zoned_datetime(TimeZone::UTC)),
        seed: Seed::default().derive("7"),
        source: folder.to_owned(),
        include_folders: vec![folder.to_owned()],
        current_folder: folder.to_owned(),
        workspace: folder.to_owned(),
        is_trusted: false,
    }
}

fn engine(options: EnvironmentOptions) -> Engine {
    Engine::new(options, host(Path::new("no-such-folder"))).unwrap()
}

fn source(text: &str) -> TemplateText<'_> {
    TemplateText {
        name: "test",
        text,
        file: Path::new("test.j2"),
    }
}

fn render(engine: &Engine, text: &str) -> Result<String> {
    let rendered = engine.render(source(text), &Context::default());
    rendered.map(Into::into)
}
