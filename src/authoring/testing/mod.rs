//! Runs patterns in scratch projects for `pat check`.

mod all_answers;
mod example;
mod expectation;
mod pairs;
mod parsing;
mod scratch;
mod upgrade;

pub use all_answers::try_all_answers;
pub use example::Example;
pub use upgrade::EarlierVersion;
