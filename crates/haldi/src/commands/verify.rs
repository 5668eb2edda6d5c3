//! `haldi verify`

mod log;
mod monitoring;

use std::path::PathBuf;

use self::monitoring::MonitorOptions;
use crate::{
    exit::{Failure, Outcome},
    session::Session,
};

#[derive(clap::Args)]
pub(crate) struct Verify {
    /// A .jsonl log with one object a step, or `-` for a log on stdin
    file: PathBuf,
    #[command(flatten)]
    monitoring: MonitorOptions,
}

impl Verify {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let monitors = self.monitoring.monitors(session)?;
        if log::is_log(&self.file) {
            return log::check(session, &self.file, monitors);
        }
        if let Some(robot) = super::rcx::trace::open(session, &self.file, monitors)? {
            return monitoring::report(robot.monitors(), robot.robot());
        }
        Err(Failure::bad_input(format!("{} is not a .jsonl log", self.file.display())))
    }
}
