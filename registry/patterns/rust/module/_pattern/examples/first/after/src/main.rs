//! A program.

mod config;

use std::env;

fn main() {
    println!("{:?}", env::args());
}
