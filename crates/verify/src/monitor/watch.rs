//! One formula, from when it is added until its verdict.

use std::{
    hash::{Hash, Hasher},
    sync::Arc,
};

use super::{
    blame::Failure,
    observation::{Interest, Observation, Situation},
    part::{Part, Progress},
};
use crate::{Property, Reason, Verdict, history::Stamp};

/// A formula before its first step. Watches made from one template share their automata.
pub(super) struct Template {
    pub(super) interest: Interest,
    pub(super) parts: Vec<Part>,
}

#[derive(Clone)]
pub(super) struct Watch {
    pub(super) property: Arc<Property>,
    pub(super) verdict: Verdict,
    /// The first event that it sees.
    pub(super) first: u64,
    template: Arc<Template>,
    /// Those that may still fail.
    parts: Vec<Part>,
}

impl Watch {
    pub(super) fn new(property: Property, template: Arc<Template>, first: u64) -> Watch {
        let parts = template.parts.clone();
        Watch { property: Arc::new(property), verdict: Verdict::Undecided, first, template, parts }
    }

    pub(super) fn interest(&self) -> &Interest {
        &self.template.interest
    }

    pub(super) fn is_running(&self) -> bool {
        !self.parts.is_empty()
    }

    #[inline]
    pub(super) fn note(&mut self, observation: Observation<'_>) {
        self.parts.iter_mut().for_each(|part| part.note(observation));
    }

    /// Takes a step. After a failure, the caller gives the verdict.
    #[inline]
    pub(super) fn advance(&mut self, now: Stamp) -> Option<Box<Failure>> {
        let (mut failure, mut reason) = (None, None);
        self.parts.retain_mut(|part| {
            match part.advance(now) {
                Ok(Progress::Open) => return true,
                Ok(Progress::Satisfied) => {}
                Ok(Progress::Violated(found)) => _ = failure.get_or_insert(found),
                Err(limit) => reason = Some(limit),
            }
            false
        });
        if let Some(reason) = reason {
            self.give_up(reason);
        }
        if failure.is_some() || self.parts.is_empty() {
            self.stop();
        }
        failure
    }

    /// The oldest obligation that an end of the run would leave open.
    pub(super) fn open_obligation(&self) -> Option<Failure> {
        self.parts.iter().filter_map(Part::open_obligation).min_by_key(|it| it.arose.number)
    }

    pub(super) fn stop(&mut self) {
        self.parts = Vec::new();
        if matches!(self.verdict, Verdict::Undecided) {
            self.verdict = Verdict::Satisfied;
        }
    }

    /// From here on, it can be found violated but not satisfied.
    fn give_up(&mut self, reason: Reason) {
        if matches!(self.verdict, Verdict::Undecided) {
            self.verdict = Verdict::Inconclusive(reason);
        }
    }

    /// Starts again after lost events, with the parts that can do so if the situation is known.
    pub(super) fn resume(&mut self, situation: Option<&Situation>, first: u64) {
        self.give_up(Reason::LostEvents);
        self.parts.clear();
        if let Some(situation) = situation.filter(|_| !self.interest().needs_holders()) {
            self.parts
                .extend(self.template.parts.iter().filter(|it| it.ignores_the_past()).cloned());
            self.first = first;
            situation.recount(|observation| self.note(observation));
        }
    }
}

impl Hash for Watch {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        Arc::as_ptr(&self.template).hash(hasher);
        std::mem::discriminant(&self.verdict).hash(hasher);
        self.parts.hash(hasher);
    }
}
