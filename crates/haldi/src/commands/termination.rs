//! `haldi termination`

use std::{
    io::{self, Write},
    path::PathBuf,
};

use haldi_ide::{Termination as Verdict, find_operation, termination, terminations};

use crate::{
    exit::{Exit, Failure, Outcome},
    session::Session,
};

#[derive(clap::Args)]
pub(crate) struct Termination {
    file: PathBuf,
    /// Show the proof for this function; `show:12` is the method that has a rule on line 12
    #[arg(allow_hyphen_values = true)]
    function: Option<String>,
}

impl Termination {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let file = session.open(&self.file)?;
        session.require_no_errors(file)?;
        let db = &session.db;
        let Some(name) = &self.function else {
            for Verdict { name, report } in terminations(db, file) {
                writeln!(io::stdout(), "{name}: {}", report.summary())?;
            }
            return Ok(Exit::Success);
        };
        let operation = find_operation(db, file, name).map_err(|error| {
            Failure::bad_input(format_args!("in {}, {error}", self.file.display()))
        })?;
        let verdict = termination(db, operation);
        io::stdout().write_all(verdict.certificate().as_bytes())?;
        Ok(if verdict.report.is_proof() { Exit::Success } else { Exit::LimitReached })
    }
}
