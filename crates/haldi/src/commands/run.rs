//! `haldi run`

use std::path::PathBuf;

use haldi_dialects::axl::filter::is_specified;

use crate::{
    dialects,
    evaluation::{Evaluation, SearchOptions, recorder},
    exit::{Failure, Outcome},
    filter,
    interrupt::{self, IfStuck},
    session::Session,
};

#[derive(clap::Args)]
pub(crate) struct Run {
    /// The module whose names the goal can use
    file: PathBuf,
    /// What to evaluate, such as 'leq x (S Z) where x free' [default: main]
    #[arg(short = 'e', long = "expression", value_name = "GOAL", allow_hyphen_values = true)]
    goal: Option<String>,
    /// Run a robot's program, with sensors that follow this script [default: FILE.sensors]
    #[arg(long, value_name = "SCRIPT", conflicts_with = "goal")]
    sensors: Option<PathBuf>,
    #[command(flatten)]
    search: SearchOptions,
    /// Also print each narrowing step: its rule, its position and what it binds
    #[arg(long)]
    steps: bool,
    /// Write a trace, which the debugger can walk through in both directions
    #[arg(long, value_name = "TRACE")]
    record: Option<PathBuf>,
    /// What `getArgs` returns; put `--` before any that start with a dash
    arguments: Vec<String>,
}

impl Run {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let file = session.open_in_any_language(&self.file)?;
        session.require_no_errors(file)?;
        let document = haldi_dialects::read(&session.db, file);
        let rules = document.as_ref().and_then(|it| it.logic());
        if let Some(document) = document.filter(|_| rules.is_none()) {
            if self.steps || self.record.is_some() || self.sensors.is_some() {
                return Err(Failure::bad_input(
                    "--steps, --record and --sensors do not work on OBJ",
                ));
            }
            return dialects::run(session, &*document, self.goal.as_deref(), &self.search);
        }
        let program = rules.filter(|it| self.goal.is_none() && is_specified(it));
        let goal = match program {
            Some(_) => filter::goal(session)?,
            None => session.goal_or_main(file, self.goal.as_deref(), self.sensors.as_deref())?,
        };
        let mut evaluation = Evaluation::new(session, file, &[], &goal, &self.search)?;
        evaluation.shows_steps = self.steps;
        if program.is_some() {
            (evaluation.filter, evaluation.subject.first) = (program, Some(1));
        }
        evaluation.recorder = recorder(self.record.as_deref(), &evaluation.subject)?;
        interrupt::listen(IfStuck::Quit);
        evaluation.run(self.arguments, || true)
    }
}
