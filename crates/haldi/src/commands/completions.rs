//! `haldi completions`

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{
    Arguments,
    exit::{Exit, Outcome},
};

#[derive(clap::Args)]
pub(crate) struct Completions {
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self) -> Outcome {
        // The generator panics if it cannot write.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "haldi", &mut script);
        io::stdout().write_all(&script)?;
        Ok(Exit::Success)
    }
}
