//! What the tests share: a scratch world to run the real binary in, and a terminal.

mod outcome;
mod sandbox;
pub mod terminal;

pub use outcome::Outcome;
pub use sandbox::Sandbox;

/// Property tests are seeded, so a failure repeats, and short, so they always run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// The `node_modules` that holds the tools pat is compared with.
pub fn peers() -> std::path::PathBuf {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/node_modules");
    std::fs::canonicalize(folder).expect("run `npm ci` in tests/peers first")
}
