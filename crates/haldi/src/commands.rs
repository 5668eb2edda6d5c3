//! The commands, each in a module of its own.

mod check;
mod compare;
mod completions;
mod dap;
mod debug;
mod diagnose;
mod fix;
mod fmt;
mod lsp;
mod man;
mod rcx;
mod repl;
mod run;
mod termination;
mod test;
mod trace;
mod tree;
mod verify;

use crate::{exit::Outcome, session::Session};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Report the errors and warnings of files or folders
    Check(check::Check),
    /// Evaluate a goal, and print its answers
    Run(run::Run),
    /// Tabulate a goal's answers, steps and choice points under each narrowing strategy
    Compare(compare::Compare),
    /// Evaluate goals interactively
    Repl(repl::Repl),
    /// Step through a goal or a trace, forwards and backwards
    Debug(debug::Debug),
    /// Try Test.Prop properties on generated arguments
    Test(test::Test),
    /// Find the wrong rule of a program from its specification
    Diagnose(diagnose::Diagnose),
    /// Correct a program so that it meets its specification
    Fix(fix::Fix),
    /// Check a run against temporal formulas, and watch the order of its locks
    Verify(verify::Verify),
    /// Serve an editor through the Language Server Protocol, on stdin and stdout
    Lsp(lsp::Lsp),
    /// Serve an editor through the Debug Adapter Protocol, on stdin and stdout
    Dap(dap::Dap),
    /// Format files or folders
    Fmt(fmt::Fmt),
    /// Show the definitional tree of a function
    Tree(tree::Tree),
    /// Say for which goals functions terminate, or show the proof for one
    Termination(termination::Termination),
    /// Read a recorded run
    #[command(subcommand)]
    Trace(trace::Trace),
    /// Print the script that completes Haldi's commands in a shell
    Completions(completions::Completions),
    /// Write the man pages
    Man(man::Man),
    /// Compile Embedded Curry for the LEGO RCX, and talk to the brick
    #[command(subcommand)]
    Rcx(rcx::Rcx),
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        match self {
            Command::Check(command) => command.run(session),
            Command::Run(command) => command.run(session),
            Command::Compare(command) => command.run(session),
            Command::Repl(command) => command.run(session),
            Command::Debug(command) => command.run(session),
            Command::Test(command) => command.run(session),
            Command::Diagnose(command) => command.run(session),
            Command::Fix(command) => command.run(session),
            Command::Verify(command) => command.run(session),
            Command::Lsp(command) => command.run(session),
            Command::Dap(command) => command.run(session),
            Command::Fmt(command) => command.run(session),
            Command::Tree(command) => command.run(session),
            Command::Termination(command) => command.run(session),
            Command::Trace(command) => command.run(session),
            Command::Completions(command) => command.run(),
            Command::Man(command) => command.run(),
            Command::Rcx(command) => command.run(session),
        }
    }
}
