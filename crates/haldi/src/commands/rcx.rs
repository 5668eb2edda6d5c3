//! `haldi rcx`

mod build;
mod download;
#[cfg(unix)]
mod sim;
pub(super) mod trace;

use crate::{exit::Outcome, session::Session};

#[derive(clap::Subcommand)]
pub(crate) enum Rcx {
    /// Compile a robot's program to an executable for brickOS
    Build(build::Build),
    /// Send an executable to the brick, through an infrared tower
    Download(download::Download),
    /// Simulate a brick and its tower, behind a pseudo-terminal
    #[cfg(unix)]
    Sim(sim::Sim),
}

impl Rcx {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        match self {
            Rcx::Build(command) => command.run(session),
            Rcx::Download(command) => command.run(),
            #[cfg(unix)]
            Rcx::Sim(command) => command.run(session),
        }
    }
}
