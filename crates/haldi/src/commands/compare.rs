//! `haldi compare`

mod answer;
mod sentence;
mod trial;

use std::{
    io::{self, Write},
    num::NonZeroU64,
    path::PathBuf,
};

use haldi_machine::Strategy;
use itertools::Itertools;

use self::trial::Trial;
use crate::{
    evaluation::{Evaluation, Order, SearchOptions},
    exit::{Exit, Failure, Outcome},
    options::positive,
    session::Session,
};

#[derive(clap::Args)]
pub(crate) struct Compare {
    /// The module whose names the goal can use
    file: PathBuf,
    /// What to evaluate, such as 'leq x (S Z) where x free' [default: main]
    #[arg(short = 'e', long = "expression", value_name = "GOAL", allow_hyphen_values = true)]
    goal: Option<String>,
    /// The order in which branches are explored
    #[arg(long, value_enum, default_value_t)]
    search: Order,
    /// Stop each strategy after this many answers
    #[arg(long, value_name = "N", default_value = "20", value_parser = positive::<NonZeroU64>)]
    first: NonZeroU64,
    /// Give up on each strategy after this many steps of the machine
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    max_steps: u64,
}

impl Compare {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let file = session.open(&self.file)?;
        session.require_no_errors(file)?;
        let goal = session.goal_or_main(file, self.goal.as_deref(), None)?;
        let search = SearchOptions {
            search: self.search,
            first: Some(self.first),
            max_steps: Some(self.max_steps),
            ..SearchOptions::default()
        };
        let subject = Evaluation::new(session, file, &[], &goal, &search)?.subject;
        if subject.goal.is_action {
            return Err(Failure::bad_input(
                "the goal is an IO action, and a comparison would perform it four times; give a \
                 pure goal with -e, or use `haldi run --strategy`",
            ));
        }
        let trials = Strategy::ALL.map(|strategy| Trial::run(&subject, strategy));
        let [table, answers] = [table(&trials), answers(&trials)];
        writeln!(io::stdout(), "{table}\n{answers}{}", sentence::about(&trials))?;
        let is_conclusive = trials.iter().any(|it| !it.is_out_of_fuel());
        Ok(if is_conclusive { Exit::Success } else { Exit::LimitReached })
    }
}

fn table(trials: &[Trial]) -> String {
    let row = |[strategy, answers, steps, choices, ending]: [&str; 5]| {
        format!("{strategy:<9}  {answers:>7}  {steps:>7}  {choices:>13}  {ending}\n")
    };
    let rows = trials.iter().map(|it| {
        let [answers, steps, choices] =
            [it.answers.len() as u64, it.steps, it.choice_points].map(|it| it.to_string());
        row([it.strategy.name(), &answers, &steps, &choices, &it.ending()])
    });
    row(["Strategy", "Answers", "Steps", "Choice points", "Search"]) + &rows.collect::<String>()
}

/// Strategies with the same answers share a list.
fn answers(trials: &[Trial]) -> String {
    let list = |trial: &Trial| trial.answers.iter().map(|it| format!("  {}\n", it.text)).join("");
    let lists = trials.iter().map(list).filter(|it| !it.is_empty()).unique();
    let labelled = lists.map(|answers| {
        let strategies = trials.iter().filter(|it| list(it) == answers).map(|it| it.strategy);
        format!("{}:\n{answers}\n", strategies.format(", "))
    });
    labelled.collect()
}
