//! One goal under one strategy, with its steps and choice points counted.

use std::{collections::HashMap, sync::Arc};

use haldi_core::{FunId, Origin, Program, QualifiedName};
use haldi_debugger::Subject;
use haldi_machine::{
    Event, Limit, Mode, Observer, Outcome, Stop, Strategy,
    host::{Abort, Reply, Value, World},
};

use super::answer::Answer;

pub(super) struct Trial {
    pub(super) strategy: Strategy,
    pub(super) answers: Vec<Answer>,
    /// How often a rule that somebody wrote was applied.
    pub(super) steps: u64,
    /// How often the search forked.
    pub(super) choice_points: u64,
    /// The steps of the machine.
    pub(super) fuel: u64,
    pub(super) end: End,
}

pub(super) enum End {
    Outcome(Outcome),
    /// It has as many answers as were asked for.
    Enough,
    Effect,
}

impl Trial {
    pub(super) fn run(subject: &Subject, strategy: Strategy) -> Trial {
        let mut subject = subject.clone();
        subject.options.strategy = strategy;
        let mut machine = subject.machine(Mode::Debug);
        let program = machine.program().clone();
        let mut counter = Counter { program, is_written: HashMap::new(), rules: 0, forks: 0 };
        let mut answers = Vec::new();
        let end = loop {
            match machine.run(&mut NoEffects, &mut counter) {
                Stop::Answer => answers.push(Answer::of(&machine)),
                Stop::Heartbeat | Stop::Event(_) => {}
                Stop::Postponed => break End::Effect,
                Stop::Finished(outcome) => break End::Outcome(outcome),
            }
            if subject.first == Some(answers.len() as u64) {
                break End::Enough;
            }
        };
        let (steps, choice_points, fuel) = (counter.rules, counter.forks, machine.steps());
        Trial { strategy, answers, steps, choice_points, fuel, end }
    }

    /// Whether it has gone through the whole search space.
    pub(super) fn is_exhausted(&self) -> bool {
        matches!(self.end, End::Outcome(Outcome::Value | Outcome::Failure | Outcome::Suspension))
    }

    pub(super) fn is_out_of_fuel(&self) -> bool {
        matches!(self.end, End::Outcome(Outcome::Limit(limit)) if limit != Limit::Loop)
    }

    pub(super) fn ending(&self) -> String {
        match &self.end {
            End::Outcome(Outcome::Value) => "complete".to_owned(),
            End::Outcome(Outcome::Failure) => "complete: every branch failed".to_owned(),
            End::Outcome(Outcome::Suspension) => "suspended".to_owned(),
            End::Outcome(Outcome::Error(message)) => {
                format!("error: {}", message.lines().next().unwrap_or_default())
            }
            End::Outcome(Outcome::Limit(limit)) => format!("stopped: {limit}"),
            End::Outcome(Outcome::Exit(_)) | End::Effect => "stopped at an effect".to_owned(),
            End::Enough => "stopped by --first".to_owned(),
        }
    }
}

struct Counter {
    program: Arc<dyn Program>,
    is_written: HashMap<FunId, bool>,
    rules: u64,
    forks: u64,
}

impl Observer for Counter {
    fn pauses_at(&mut self, event: &Event) -> bool {
        match *event {
            Event::Rule { function, .. } => {
                let is_written = self.is_written.entry(function).or_insert_with(|| {
                    !matches!(
                        self.program.function(function).origin,
                        Origin::Goal | Origin::Generated
                    )
                });
                self.rules += u64::from(*is_written);
            }
            Event::Fork { .. } => self.forks += 1,
            _ => {}
        }
        false
    }
}

struct NoEffects;

impl World for NoEffects {
    fn perform(&mut self, _: &QualifiedName, _: &[Value]) -> Reply {
        Err(Abort::Postponed)
    }
}
