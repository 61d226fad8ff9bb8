//! The dialect of `pattern.toml`, through [`Engine`].

use std::path::Path;

use proptest::test_runner::{Config, RngSeed};

use crate::template::Source;

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn source(text: &str) -> Source<'_> {
    let file = Path::new("t.hbs");
    Source { text, file }
}
