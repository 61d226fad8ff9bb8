use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(version, about)]
struct Args {
    /// Who to greet
    #[arg(default_value = "world")]
    name: String,

    /// How many times
    #[arg(short, long, default_value_t = 1)]
    count: u32,
}

fn main() -> ExitCode {
    match run(&Args::parse(), &mut io::stdout().lock()) {
        Ok(()) => ExitCode::SUCCESS,
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: &Args, out: &mut impl Write) -> io::Result<()> {
    for _ in 0..args.count {
        writeln!(out, "Hello, {}!", args.name)?;
    }
    Ok(())
}
