//! `haldi verify`

mod explore;
mod log;
mod monitoring;
mod program;

use std::path::PathBuf;

use haldi_debugger::Run;
use haldi_machine::host::{Console, SystemWorld};
use haldi_trace::Trace;

use self::{explore::ExploreOptions, monitoring::MonitorOptions};
use crate::{
    evaluation::{Driver, Evaluation, SearchOptions, recorder},
    exit::{Failure, Outcome},
    interrupt::{self, IfStuck},
    session::Session,
};

#[derive(clap::Args)]
pub(crate) struct Verify {
    /// A module, a trace, a .jsonl log with one object a step, or `-` for a log on stdin
    file: PathBuf,
    /// What to run [default: main]
    #[arg(short = 'e', long = "expression", value_name = "GOAL", allow_hyphen_values = true)]
    goal: Option<String>,
    #[command(flatten)]
    search: SearchOptions,
    /// Write a trace of the run, or of the failing schedule that --explore finds
    #[arg(long, value_name = "TRACE")]
    record: Option<PathBuf>,
    /// Go on after a violation, so that every formula gets its verdict
    #[arg(long)]
    keep_going: bool,
    /// What `getArgs` returns; put `--` before any that start with a dash
    arguments: Vec<String>,
    #[command(flatten)]
    monitoring: MonitorOptions,
    #[command(flatten)]
    exploring: ExploreOptions,
}

impl Verify {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let monitors = self.monitoring.monitors(session)?;
        if log::is_log(&self.file) {
            self.refuse_options_of_a_run("log")?;
            return log::check(session, &self.file, monitors);
        } else if Trace::is_at(&self.file) {
            self.refuse_options_of_a_run("trace")?;
            if let Some(robot) = super::rcx::trace::open(session, &self.file, monitors)? {
                return monitoring::report(robot.monitors(), robot.robot());
            }
            interrupt::listen(IfStuck::Quit);
            return program::check_trace(session, &self.file, &self.monitoring, self.keep_going);
        }
        let file = session.open(&self.file)?;
        session.require_no_errors(file)?;
        let goal = session.goal_or_main(file, self.goal.as_deref(), None)?;
        let mut subject = Evaluation::new(session, file, &[], &goal, &self.search)?.subject;
        self.monitoring.apply(session, &mut subject, &[])?;
        let name = subject.module_name().to_owned();
        let world = SystemWorld::new(Console::process(), name, self.arguments);
        interrupt::listen(IfStuck::Quit);
        if self.exploring.explore {
            return self.exploring.run(subject, world, self.record.as_deref());
        }
        let run = Run::new(&subject, world, recorder(self.record.as_deref(), &subject)?, false);
        let driver = Driver { keeps_going: self.keep_going, ..Driver::default() };
        program::report(driver.drive(run, &subject, || true)?)
    }

    fn refuse_options_of_a_run(&self, kind: &str) -> Outcome<()> {
        let given = [
            (self.goal.is_some(), "-e"),
            (self.search.seed.is_some(), "--seed"),
            (self.search != SearchOptions::default(), "an option of the search"),
            (self.record.is_some(), "--record"),
            (self.exploring.explore, "--explore"),
            (!self.arguments.is_empty(), "a further argument"),
        ];
        match given.into_iter().find(|&(is_given, _)| is_given) {
            Some((_, option)) => Err(Failure::bad_input(format!(
                "a {kind} is a run that has happened already, so {option} does not apply"
            ))),
            None => Ok(()),
        }
    }
}
