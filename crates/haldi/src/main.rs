//! The `haldi` binary: arguments and terminal output.
//!
//! **Invariant:** results go to stdout, and everything else to stderr.

mod commands;
mod dialects;
mod evaluation;
mod exit;
mod filter;
mod interrupt;
mod options;
mod report;
mod rewrite;
mod session;
mod terminal;
mod threads;

use clap::Parser;

use crate::{commands::Command, exit::Outcome, options::Options, session::Session};

/// Checks, runs, tests and debugs Curry programs.
#[derive(Parser)]
#[command(name = "haldi", version, after_help = exit::HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

fn main() {
    let arguments = Arguments::parse();
    let exit = threads::on_big_stack(|| run(arguments)).unwrap_or_else(exit::Failure::report);
    std::process::exit(exit.code());
}

fn run(Arguments { command, options }: Arguments) -> Outcome {
    // Leaked, because taking a database apart costs time and the process is about to end.
    let session = Box::leak(Box::new(Session::new(options.settings()?)));
    command.run(session)
}
