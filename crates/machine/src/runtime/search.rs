//! Forks, and the start of each of their branches.

use std::sync::Arc;

use haldi_core::FunId;

use super::{
    Phase, Process, Report, capsule::Capsule, frontier::Frontier, negation::Case, stack::Return,
    threads::Context,
};
use crate::{
    Event, Machine, Outcome, Sequel, Stop, Variable,
    code::{Head, Pc, Register},
    heap::{ForkId, Roots},
    word::Word,
};

/// The steps that a branch of a fair search gets before the next has its turn.
const TIME_SLICE: u64 = 1 << 14;

#[derive(Debug, Clone)]
pub(super) struct Branch {
    /// A process needs no place in the trail.
    pub(super) fork: Option<ForkId>,
    /// The fork as events name it.
    pub(super) number: u64,
    pub(super) continuation: Word,
    pub(super) context: Context,
    pub(super) progress: u64,
    pub(super) start: Start,
    /// How often a fair search passes it over, because it is deeper than the others.
    pub(super) rounds_to_wait: u8,
}

#[derive(Debug, Clone)]
pub(super) enum Start {
    /// With one side of an or-node.
    Alternative(u32),
    /// With one group of rules that natural narrowing has made, of which this is the first.
    Group { index: u32, rule: (FunId, u32) },
    /// By binding a variable to one case of a switch.
    Binding { variable: (Word, Variable), table: u32, case: u32, switch: Pc },
    /// With one case of a split that a negation asked for.
    Case(Case),
    /// With one way to go on from a remembered call.
    Sequel(u32, Sequel),
    /// Where it was when its time ran out.
    Preempted { capsules: Vec<Capsule>, creator: u64 },
    /// With a copy of a process. One whose time ran out has no alternative.
    Process { process: Arc<dyn Process>, alternative: Option<u32> },
}

impl Start {
    pub(super) fn alternative(&self) -> Option<u32> {
        match *self {
            Start::Alternative(index)
            | Start::Sequel(index, _)
            | Start::Group { index, .. }
            | Start::Binding { case: index, .. } => Some(index),
            Start::Case(case) => Some(case.index),
            Start::Preempted { .. } => None,
            Start::Process { alternative, .. } => alternative,
        }
    }
}

impl Roots for Branch {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word)) {
        visitor(&mut self.continuation);
        self.context.visit(visitor);
        match &mut self.start {
            Start::Alternative(_)
            | Start::Group { .. }
            | Start::Sequel(..)
            | Start::Process { .. } => {}
            Start::Binding { variable, .. } => visitor(&mut variable.0),
            Start::Case(case) => {
                [&mut case.variable.0, &mut case.value].into_iter().for_each(visitor)
            }
            Start::Preempted { capsules, .. } => {
                capsules.iter_mut().for_each(|it| it.visit(visitor))
            }
        }
    }
}

impl Machine {
    /// Of the innermost search.
    pub(super) fn frontier(&mut self) -> &mut Frontier {
        let state = &mut self.state;
        state.capsules.last_mut().map_or(&mut state.frontier, |capsule| &mut capsule.frontier)
    }

    /// Leaves the current branch for `count` new ones, and returns the number of the fork.
    pub(super) fn fork(
        &mut self,
        continuation: Word,
        count: u32,
        mut start: impl FnMut(u32) -> Start,
    ) -> u64 {
        let state = &mut self.state;
        let (fork, number) = (state.heap.fork(count as usize), state.counters.next_fork());
        let (context, progress) = (state.context, state.counters.progress());
        let branch = |index| Branch {
            fork: Some(fork),
            number,
            continuation,
            context,
            progress,
            start: start(index),
            rounds_to_wait: 0,
        };
        self.frontier().add((0..count).map(branch));
        number
    }

    pub(super) fn fork_rules(&mut self, to: Register, alternatives: u32) -> Report {
        self.fork_at(Return::new(self.stack.pc + 1, to), alternatives, Start::Alternative)
    }

    /// Each branch returns its index to this address of the current frame.
    pub(super) fn fork_at(
        &mut self,
        address: Return,
        alternatives: u32,
        start: impl FnMut(u32) -> Start,
    ) -> Report {
        let continuation = self.stack.freeze_at(&self.compiler.code, &mut self.state.heap, address);
        let fork = self.fork(continuation, alternatives, start);
        self.report(Event::Fork { fork, variable: None, alternatives }, Phase::Choosing)
    }

    pub(super) fn narrow(&mut self, variable: Word, table: u32) -> Report {
        let (switch, variable) = (self.stack.pc, (variable, self.variable(variable)));
        let start = |case| Start::Binding { variable, table, case, switch };
        let alternatives = self.compiler.code.tables[table as usize].cases.len() as u32;
        if alternatives == 1 {
            return self.start_branch(start(0));
        }
        let continuation = self.freeze();
        let fork = self.fork(continuation, alternatives, start);
        self.report(Event::Fork { fork, variable: Some(variable.1), alternatives }, Phase::Choosing)
    }

    /// Leaves the current branch for the next one.
    pub(super) fn choose(&mut self) -> Report {
        let Some(Branch { fork, number, continuation, context, progress, start, .. }) =
            self.frontier().take_next()
        else {
            return match self.state.capsules.pop() {
                Some(capsule) => self.close_exhausted(capsule),
                None => self.finish(self.state.goal.outcome()),
            };
        };
        if let Start::Process { process, alternative } = start {
            return self.turn_to(number, &*process, alternative);
        }
        let state = &mut self.state;
        state.heap.return_to(fork.expect("a branch in the heap has a fork"));
        state.context = context;
        state.counters.foreign_instances = state.counters.instances - progress;
        // Frames that fork as they return make exponentially many branches without any call.
        let counters = &mut state.counters;
        counters.steps += u64::from(counters.steps == counters.steps_at_last_branch);
        counters.steps_at_last_branch = counters.steps;
        if state.capsules.is_empty() {
            state.counters.slice_end = state.counters.steps + TIME_SLICE;
        }
        self.stack.resume(continuation, Word::NOTHING);
        self.report(
            Event::Branch { fork: number, alternative: start.alternative() },
            Phase::Starting(start),
        )
    }

    pub(super) fn start_branch(&mut self, start: Start) -> Report {
        let state = &mut self.state;
        match start {
            Start::Alternative(index) | Start::Group { index, .. } => {
                self.stack.resume(self.stack.below, Word::count(index.into()))
            }
            Start::Sequel(..) => {}
            Start::Preempted { capsules, creator } => {
                (state.capsules, state.counters.creator) = (capsules, creator)
            }
            Start::Process { .. } => unreachable!("a process starts when it is chosen"),
            Start::Case(case) => return self.start_case(case),
            Start::Binding { variable, table, case, switch } => {
                let value = match &self.compiler.code.tables[table as usize].cases[case as usize].0
                {
                    Head::Literal(constant) => state.heap.constant(constant),
                    &Head::Constructor(tag) => self.most_general(tag, switch),
                };
                return self.bind(variable.0, value, true);
            }
        }
        None
    }

    /// Puts a branch that has used up its time at the back of the queue.
    pub(super) fn share_time(&mut self) -> Report {
        let counters = &mut self.state.counters;
        let is_over = counters.steps >= counters.slice_end;
        if is_over {
            counters.slice_end = counters.steps + TIME_SLICE;
        }
        counters.deadline = counters.deadline.min(counters.slice_end);
        if !is_over || self.state.frontier.len() == 0 {
            return None;
        }
        let (creator, continuation) = (counters.creator, self.freeze());
        let mut capsules = std::mem::take(&mut self.state.capsules);
        let start = |_| Start::Preempted { capsules: std::mem::take(&mut capsules), creator };
        let fork = self.fork(continuation, 1, start);
        self.report(Event::Preempt { fork }, Phase::Choosing)
    }

    /// The goal has a value.
    pub(super) fn answer_goal(&mut self) -> Report {
        let goal = &mut self.state.goal;
        if goal.is_action && goal.answers > 0 {
            let message = "the IO action is non-deterministic: it ran to its end in two ways";
            return self.finish(Outcome::Error(message.into()));
        }
        goal.answers += 1;
        self.state.phase = Phase::Choosing;
        Some(Stop::Answer)
    }
}
