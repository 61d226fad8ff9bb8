//! Renders a tree of templates into the plan. A format supplies the [`Renderer`] for its engine.

mod links;
mod listing;
mod litter;
mod output;
mod render;

pub use links::{check_followable, check_link, inside_source};
pub use listing::{Body, EntryKind, Listing, Skip, TreeEntry};
pub use output::put;
pub use render::{Item, Renderer, Threads, render, render_path};
