//! The promises of `docs/safety.md`: nothing is lost, and nothing lands where it should not.

mod budget;
mod confinement;
mod conflicts;
#[cfg(unix)]
mod diff;
mod encodings;
#[cfg(debug_assertions)]
mod every_fault;
#[cfg(unix)]
mod git_folders;
mod limits;
mod planting;
#[cfg(unix)]
mod real_faults;
mod report;
mod secrets;
mod trust;
mod turns;
mod undo;
mod world;
