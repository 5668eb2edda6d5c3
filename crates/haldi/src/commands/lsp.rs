//! `haldi lsp`

use haldi_lsp::Ending;

use crate::{
    exit::{Exit, Outcome},
    session::Session,
};

#[derive(clap::Args)]
pub(crate) struct Lsp {
    /// Accepted because some editors always pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        // The protocol asks for exit code 1 when there was no `shutdown`.
        Ok(match haldi_lsp::serve_stdio(session.workspace.settings().clone())? {
            Ending::Orderly => Exit::Success,
            Ending::Abrupt => Exit::Finding,
        })
    }
}
