//! `haldi man`

use std::{fs, path::PathBuf};

use clap::CommandFactory;

use crate::{
    Arguments,
    exit::{Exit, Failure, Outcome},
};

#[derive(clap::Args)]
pub(crate) struct Man {
    /// Where the pages go, such as ~/.local/share/man/man1
    folder: PathBuf,
}

impl Man {
    pub(crate) fn run(self) -> Outcome {
        fs::create_dir_all(&self.folder)
            .and_then(|()| clap_mangen::generate_to(Arguments::command(), &self.folder))
            .map_err(|error| {
                Failure::bad_input(format!("cannot write to {}: {error}", self.folder.display()))
            })?;
        Ok(Exit::Success)
    }
}
