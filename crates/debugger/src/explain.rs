//! Why a goal has no value, why it is suspended, and why it does not end.
//!
//! The run is replayed in debug code, so a plain run pays nothing for its explanation until it
//! needs one.

mod endless;
mod failure;
mod mismatch;
mod repetition;
mod suspension;

use haldi_machine::{Event, Frame, Limit, Outcome};
use haldi_trace::{Journal, Log};

pub(crate) use self::mismatch::{skeleton, term_of};
use crate::{Moment, Subject, timeline::Timeline};

/// The most steps of the machine that a replay may take.
const FUEL: u64 = 2_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symptom {
    NoValue,
    Suspended,
    /// It was interrupted or reached a limit, after this many steps and answers.
    NoEnd {
        steps: u64,
        answers: u64,
    },
}

impl Symptom {
    pub fn of(outcome: &Outcome, steps: u64, answers: u64) -> Option<Symptom> {
        match outcome {
            Outcome::Failure => Some(Symptom::NoValue),
            Outcome::Suspension | Outcome::Limit(Limit::Loop) => Some(Symptom::Suspended),
            Outcome::Limit(_) => Some(Symptom::NoEnd { steps, answers }),
            Outcome::Value | Outcome::Error(_) | Outcome::Exit(_) => None,
        }
    }
}

/// Some lines of text, unless the cause lies further into the run than a replay goes.
pub fn explain(subject: &Subject, log: Log, symptom: Symptom) -> Option<String> {
    let mut subject = subject.clone();
    subject.options.max_steps = None;
    let timeline = &mut Timeline::new(subject, Journal::replay(log), false);
    if timeline.resolution().is_some() {
        return crate::logic::explain(timeline, symptom);
    }
    let lines = match symptom {
        Symptom::NoValue => failure::explain(timeline),
        Symptom::Suspended => suspension::explain(timeline),
        Symptom::NoEnd { steps, answers } => endless::explain(timeline, steps, answers),
    };
    (!lines.is_empty()).then(|| lines.join("\n"))
}

impl Timeline {
    /// Goes back to the call of this frame, for the last expression of the user's that led to it.
    fn source_of_call(&mut self, frame: &Frame, before: u64) -> Option<String> {
        let call =
            Moment::Event(Event::Call { function: frame.function()?, creator: frame.creator? });
        let site = self
            .seek_latest(before, &mut |tick| *tick.moment == call)
            .then_some(self.clock.site)??;
        Some(format!(
            "It comes from `{}`, in {}.",
            self.subject.quote(site),
            self.subject.place(site)
        ))
    }
}
