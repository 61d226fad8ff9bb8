//! `pattern.toml`, parsed and checked, with the place of everything in it.

mod load;
mod migration;
mod mode;
mod model;
mod prompt;
mod schema;
pub mod step;
mod text;

pub use load::Manifests;
pub use migration::Migration;
pub use model::{FILE_NAME, Manifest};
pub use prompt::{Data, Prompt};
pub use schema::schema;
pub use step::{Action, Step};
pub use text::{Text, Tree};
