//! The dialect of `pattern.toml`, through [`Engine`].

mod errors;
mod helpers;
mod properties;
mod rendering;
mod variables;

use std::path::Path;

use serde_json::Value;

use crate::engine::handlebars::{Delimiters, Engine, SourceText};
use crate::error::Result;

pub fn source(text: &str) -> SourceText<'_> {
    let file = Path::new("t.hbs");
    SourceText { text, file }
}

fn engine(partials: &[(&str, &str)]) -> Engine {
    let mut engine = Engine::new(Delimiters::default());
    for (name, text) in partials {
        engine.add_partial(name, (*text).into(), format!("{name}.hbs").into());
    }
    engine
}

fn render(text: &str, data: &Value) -> Result<String> {
    engine(&[]).render(source(text), data, None)
}

/// Requires each template to give the text beside it.
#[track_caller]
fn assert_renders(engine: &Engine, data: &Value, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let rendered = engine.render(source(text), data, None);
        assert_eq!(
            rendered.map_err(|error| error.to_string()).as_deref(),
            Ok(*expected),
            "{text}"
        );
    }
}
