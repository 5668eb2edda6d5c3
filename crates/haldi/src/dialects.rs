//! Evaluating the goals of a file in a language other than Curry.

use std::io::{self, Write};

use haldi_dialects::{Document, Progress, Search};

use crate::{
    evaluation::{SearchOptions, conclude},
    exit::{Exit, Failure, Outcome},
    interrupt::{self, IfStuck},
    session::Session,
    terminal,
};

/// Without a goal, evaluates those of the file in turn.
pub(crate) fn run(
    session: &Session,
    document: &dyn Document,
    goal: Option<&str>,
    search: &SearchOptions,
) -> Outcome {
    if search.strategy != Default::default() {
        return Err(Failure::bad_input("a strategy can be chosen for Curry only"));
    }
    let options = search.for_machine(session);
    let goals = match goal {
        Some(goal) if goal.trim().is_empty() => {
            return Err(Failure::bad_input("the goal is empty"));
        }
        Some(goal) => {
            vec![document.goal(goal, &options).map_err(|it| session.bad_goal(goal, &it))?]
        }
        None => document.goals(&options),
    };
    if goals.is_empty() {
        return Err(Failure::bad_input("the file has no goal; say what to evaluate with -e GOAL"));
    }
    interrupt::listen(IfStuck::Quit);
    let mut exit = Exit::Success;
    for goal in goals {
        exit = exit.and(evaluate(goal, search.first.map(u64::from))?);
    }
    Ok(exit)
}

fn evaluate(mut goal: Box<dyn Search>, first: Option<u64>) -> Outcome {
    let mut answers = 0;
    while first != Some(answers) {
        if interrupt::take() {
            terminal::say("\nInterrupted.");
            return Err(Failure::silent(Exit::Interrupted));
        }
        match goal.advance() {
            Progress::Underway => {}
            Progress::Answer(answer) => {
                writeln!(io::stdout(), "{answer}")?;
                answers += 1;
            }
            Progress::Ended(ending, reason) => {
                let exit = conclude(ending).unwrap_or_else(Failure::report);
                reason.into_iter().for_each(terminal::say);
                return Ok(exit);
            }
        }
    }
    Ok(Exit::Success)
}
