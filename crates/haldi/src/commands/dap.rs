//! `haldi dap`

use crate::{
    exit::{Exit, Outcome},
    session::Session,
};

#[derive(clap::Args)]
pub(crate) struct Dap {}

impl Dap {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        haldi_dap::serve_stdio(session.workspace.settings().clone())?;
        Ok(Exit::Success)
    }
}
