//! How much of the machine pat uses: its limits on size and time, and its threads.

pub mod budget;
mod clock;
pub mod limits;
mod memory;
pub mod parallel;
pub mod stop;
pub mod watchdog;
