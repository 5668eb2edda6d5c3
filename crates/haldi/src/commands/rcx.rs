//! `haldi rcx`

use crate::{exit::Outcome, session::Session};

#[derive(clap::Subcommand)]
pub(crate) enum Rcx {}

impl Rcx {
    pub(crate) fn run(self, _session: &mut Session) -> Outcome {
        match self {}
    }
}
