//! The commands, each in a module of its own.

mod check;
mod fmt;
mod lsp;

use crate::{exit::Outcome, session::Session};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Report the errors and warnings of files or folders
    Check(check::Check),
    /// Serve an editor through the Language Server Protocol, on stdin and stdout
    Lsp(lsp::Lsp),
    /// Format files or folders
    Fmt(fmt::Fmt),
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        match self {
            Command::Check(command) => command.run(session),
            Command::Lsp(command) => command.run(session),
            Command::Fmt(command) => command.run(session),
        }
    }
}
