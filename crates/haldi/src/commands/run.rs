//! `haldi run`

use std::path::PathBuf;

use crate::{
    evaluation::{Evaluation, SearchOptions},
    exit::Outcome,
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
    #[command(flatten)]
    search: SearchOptions,
    /// What `getArgs` returns; put `--` before any that start with a dash
    arguments: Vec<String>,
}

impl Run {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let file = session.open(&self.file)?;
        session.require_no_errors(file)?;
        let goal = session.goal_or_main(file, self.goal.as_deref())?;
        let evaluation = Evaluation::new(session, file, &[], goal, &self.search)?;
        interrupt::listen(IfStuck::Quit);
        evaluation.run(self.arguments, || true)
    }
}
