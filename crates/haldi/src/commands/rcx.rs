//! `haldi rcx`

mod build;

use crate::{exit::Outcome, session::Session};

#[derive(clap::Subcommand)]
pub(crate) enum Rcx {
    /// Compile a robot's program to an executable for brickOS
    Build(build::Build),
}

impl Rcx {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        match self {
            Rcx::Build(command) => command.run(session),
        }
    }
}
