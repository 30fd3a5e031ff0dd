//! The `triskelia` command: a thin layer over the library.

mod card;
mod commands;
mod destination;
mod failure;
mod options;
mod output;
mod progress;
mod source;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

/// A sixth of the time goes into small allocations with the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Decomposes real-emission integrands into master integrands with at most four denominators.
#[derive(Parser)]
#[command(name = "triskelia", version)]
#[command(
    after_help = "Example:\n  triskelia reduce -e '1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])'"
)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match card::arguments().and_then(|all| Arguments::parse_from(all).command.run()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure::report(&failure),
    }
}
