//! The moments at which breakpoints want to be asked.

use haldi_core::{FunId, Span};
use haldi_machine::{Event, Tripwire};
use rustc_hash::FxHashMap;

use super::{BreakpointId, Filter};
use crate::Moment;

const BUCKETS: usize = 1 << 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Trigger {
    Rule(FunId, u32),
    Call(FunId),
    Reach(Span),
    Bind(u64),
    Filter(Filter),
}

impl Trigger {
    #[inline(always)]
    fn of(moment: &Moment) -> Option<Trigger> {
        let event = match moment {
            Moment::Event(event) => event,
            Moment::Answer => return Some(Trigger::Filter(Filter::Answer)),
            _ => return None,
        };
        Some(match *event {
            Event::Rule { function, rule, .. } => Trigger::Rule(function, rule),
            Event::Call { function, .. } => Trigger::Call(function),
            Event::Reach(span) => Trigger::Reach(span),
            Event::Bind { variable, .. } => Trigger::Bind(variable.serial),
            Event::Fail { .. } => Trigger::Filter(Filter::Failure),
            Event::Suspend { is_variable: true, .. } | Event::Flounder => {
                Trigger::Filter(Filter::Suspension)
            }
            Event::Raise { is_caught: false, .. } => Trigger::Filter(Filter::Error),
            Event::Fork { .. } => Trigger::Filter(Filter::Choice),
            _ => return None,
        })
    }

    #[inline(always)]
    fn bucket(self) -> usize {
        let key = match self {
            Trigger::Rule(function, _) | Trigger::Call(function) => function.0,
            Trigger::Reach(span) => span.range.start().into(),
            Trigger::Bind(_) | Trigger::Filter(_) => 0,
        };
        key as usize % BUCKETS
    }

    fn tripwire(self) -> Option<Tripwire> {
        match self {
            Trigger::Rule(function, rule) => Some(Tripwire::Rule(function, rule)),
            Trigger::Reach(span) => Some(Tripwire::Reach(span)),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Triggers {
    set: FxHashMap<Trigger, Vec<BreakpointId>>,
    /// The buckets that were ever used. Looking here first spares most moments the hashing.
    sieve: Box<[bool; BUCKETS]>,
    /// How often the run has at least got to each, up to the time `counted_until`.
    passed: FxHashMap<Trigger, u64>,
    counted_until: u64,
}

impl Default for Triggers {
    fn default() -> Self {
        let (set, passed, counted_until) = Default::default();
        Triggers { set, sieve: Box::new([false; BUCKETS]), passed, counted_until }
    }
}

impl Triggers {
    pub(super) fn add(&mut self, trigger: Trigger, id: BreakpointId) {
        self.sieve[trigger.bucket()] = true;
        self.set.entry(trigger).or_default().push(id);
    }

    pub(super) fn remove(&mut self, id: BreakpointId) {
        self.set.retain(|_, ids| {
            ids.retain(|&other| other != id);
            !ids.is_empty()
        });
    }

    #[inline(always)]
    pub(super) fn at(&self, moment: &Moment) -> &[BreakpointId] {
        if !Trigger::of(moment).is_some_and(|it| self.sieve[it.bucket()]) {
            return &[];
        }
        // Made again, so that the test above need not put it in memory.
        Trigger::of(moment).map_or(&[], |it| self.of(it))
    }

    #[cold]
    fn of(&self, trigger: Trigger) -> &[BreakpointId] {
        self.set.get(&trigger).map_or(&[], |ids| ids)
    }

    pub(super) fn pass(&mut self, moment: &Moment, time: u64) {
        if let Some(trigger) = Trigger::of(moment).filter(|it| self.set.contains_key(it))
            && time > self.counted_until
        {
            *self.passed.entry(trigger).or_default() += 1;
            self.counted_until = time;
        }
    }

    /// `None` if optimised code could not tell that it gets to one of them.
    pub(crate) fn tripwires(&self) -> Option<Vec<Tripwire>> {
        // An error ends the run in a way that is never skipped to.
        let triggers = self.set.keys().filter(|&&it| it != Trigger::Filter(Filter::Error));
        triggers.map(|trigger| trigger.tripwire()).collect()
    }

    /// The run has got to tripwires at least this often.
    pub(crate) fn tripwires_passed(&self) -> u64 {
        let tripwires = self.set.keys().filter(|it| it.tripwire().is_some());
        tripwires.filter_map(|it| self.passed.get(it)).sum()
    }
}
