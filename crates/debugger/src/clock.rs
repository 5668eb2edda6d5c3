//! Counting moments, and telling which of them are steps.
//!
//! That depends on the past alone, so stepping back finds the moments that stepping forward did.

use std::sync::Arc;

use haldi_core::{FunId, Origin, Program, SourceId, Span};
use haldi_machine::{Event, Failure, Outcome, Recollection, is_plumbing};

#[derive(Debug, Clone, PartialEq)]
pub enum Moment {
    Start,
    Event(Event),
    Answer,
    End(Outcome),
    /// After an event, in work that reports none.
    Between,
}

/// A moment, as it happens.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tick<'a> {
    pub(crate) time: u64,
    pub(crate) moment: &'a Moment,
    pub(crate) is_step: bool,
    /// An expression in sight that is reached now, and the one that was before it.
    reaches: Option<(Span, Option<Span>)>,
}

impl Tick<'_> {
    /// Whether one who steps by line stops here.
    pub(crate) fn is_line(&self, program: &dyn Program) -> bool {
        let line =
            |it: Span| (it.source, program.source(it.source).position(it.range.start()).line);
        self.is_step || self.reaches.is_some_and(|(now, last)| last.map(line) != Some(line(now)))
    }
}

/// Why the search last left a branch.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Departure {
    /// A value was found: an answer, or one of an encapsulated search.
    #[default]
    Value,
    Failure(Failure),
    Suspension,
    Fork(u64),
    Preemption,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Clock {
    pub(crate) time: u64,
    /// The narrowing steps that were in sight so far, in all branches.
    pub(crate) steps: u64,
    pub(crate) answers: u64,
    pub(crate) departure: Departure,
    /// The number of the first binding that the present step tells of.
    pub(crate) first_binding: u64,
    /// The last expression of the user's own code that was reached.
    pub(crate) site: Option<Span>,
    bindings: u64,
    /// What the present moment tells of is not told again by the next.
    tells_bindings: bool,
    tells_departure: bool,
    last_in_sight: Option<Span>,
}

/// Which code a person wants to step through.
pub(crate) struct Sight {
    program: Arc<dyn Program>,
    sees_libraries: bool,
    /// By function and by source, as far as asked.
    functions: Vec<Option<bool>>,
    sources: Vec<Option<bool>>,
}

impl Sight {
    pub(crate) fn new(program: Arc<dyn Program>, sees_libraries: bool) -> Self {
        Sight { program, sees_libraries, functions: Vec::new(), sources: Vec::new() }
    }

    #[inline(always)]
    fn is_own(&mut self, source: SourceId) -> bool {
        cached(&mut self.sources, source.0, || !self.program.source(source).is_library)
    }

    #[inline(always)]
    fn sees(&mut self, id: FunId) -> bool {
        cached(&mut self.functions, id.0, || {
            let function = self.program.function(id);
            let is_own = function.span.is_some_and(|it| !self.program.source(it.source).is_library);
            match function.origin {
                Origin::Goal | Origin::Generated => false,
                // Most of the library's methods only pass their arguments on.
                Origin::Method => is_own,
                _ if is_plumbing(&function) && (!is_own || function.origin == Origin::Lambda) => {
                    false
                }
                _ => is_own || self.sees_libraries,
            }
        })
    }
}

#[inline(always)]
fn cached(table: &mut Vec<Option<bool>>, index: u32, find: impl FnOnce() -> bool) -> bool {
    #[cold]
    fn enter(table: &mut Vec<Option<bool>>, index: usize, find: impl FnOnce() -> bool) -> bool {
        table.resize(table.len().max(index + 1), None);
        *table[index].insert(find())
    }
    match table.get(index as usize) {
        Some(&Some(known)) => known,
        _ => enter(table, index as usize, find),
    }
}

impl Clock {
    #[inline(always)]
    pub(crate) fn tick<'a>(&mut self, moment: &'a Moment, sight: &mut Sight) -> Tick<'a> {
        self.time += 1;
        if std::mem::take(&mut self.tells_bindings) {
            self.first_binding = self.bindings;
        }
        if std::mem::take(&mut self.tells_departure) {
            self.departure = Departure::Value;
        }
        let mut reaches = None;
        let is_step = match *moment {
            Moment::Event(Event::Reach(span)) => {
                reaches = self.reach(span, sight).then(|| (span, self.last_in_sight.replace(span)));
                false
            }
            Moment::Event(event) => self.event(event, sight),
            Moment::Answer => {
                self.answers += 1;
                true
            }
            Moment::Start | Moment::End(_) | Moment::Between => true,
        };
        Tick { time: self.time, moment, is_step, reaches }
    }

    /// Says whether the expression is in sight.
    #[inline(always)]
    fn reach(&mut self, span: Span, sight: &mut Sight) -> bool {
        let is_own = sight.is_own(span.source);
        if is_own {
            self.site = Some(span);
        }
        is_own || sight.sees_libraries
    }

    #[inline(always)]
    fn event(&mut self, event: Event, sight: &mut Sight) -> bool {
        let mut depart = |departure| {
            self.departure = departure;
            true
        };
        match event {
            Event::Fork { fork, .. } => depart(Departure::Fork(fork)),
            Event::Fail { failure, .. } => depart(Departure::Failure(failure)),
            Event::Flounder => depart(Departure::Suspension),
            Event::Recall(Recollection::Found { .. } | Recollection::Waits { .. }) => {
                depart(Departure::Preemption)
            }
            Event::Recall(_) => true,
            Event::Preempt { .. } => {
                depart(Departure::Preemption);
                false
            }
            Event::Branch { fork, .. } => {
                let is_backtracking = self.departure != Departure::Fork(fork);
                (self.tells_bindings, self.tells_departure) = (is_backtracking, true);
                is_backtracking
            }
            Event::Rule { function, .. } => self.narrowing_step(sight.sees(function)),
            Event::Result { .. } => self.narrowing_step(sight.sees_libraries),
            Event::Bind { is_narrowing, .. } => {
                self.bindings += 1;
                !is_narrowing && self.narrowing_step(sight.sees_libraries)
            }
            Event::Suspend { is_variable, .. } => is_variable,
            Event::Raise { .. } | Event::Act => true,
            Event::Resume => sight.sees_libraries,
            Event::Call { .. }
            | Event::Reach(_)
            | Event::Turn
            | Event::Encapsulate { .. }
            | Event::Collected { .. } => false,
        }
    }

    fn narrowing_step(&mut self, is_seen: bool) -> bool {
        self.steps += u64::from(is_seen);
        self.tells_bindings = is_seen;
        is_seen
    }
}
