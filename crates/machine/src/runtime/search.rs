//! Forks, and the order in which their branches run.

use std::collections::VecDeque;

use super::{Phase, Report, capsule::Capsule, stack::Return, threads::Context};
use crate::{
    Event, Machine, Node, Search, Stop,
    code::{Head, Pc, Register},
    heap::{ForkId, Heap, Roots},
    word::Word,
};

/// The steps that a branch of a fair search gets before the next has its turn.
const TIME_SLICE: u64 = 1 << 14;

/// The branches that are still open.
#[derive(Debug, Clone)]
pub(super) struct Frontier {
    order: Search,
    /// The next to run is first.
    branches: VecDeque<Branch>,
}

#[derive(Debug, Clone)]
struct Branch {
    fork: ForkId,
    continuation: Word,
    context: Context,
    start: Start,
}

#[derive(Debug, Clone)]
pub(super) enum Start {
    /// With one side of an or-node.
    Alternative(u32),
    /// By binding a variable to one case of a switch.
    Binding { variable: Word, table: u32, case: u32, switch: Pc },
    /// Where it was when its time ran out.
    Preempted { capsules: Vec<Capsule>, creator: u64 },
}

impl Frontier {
    pub(super) fn new(order: Search) -> Self {
        Frontier { order, branches: VecDeque::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.branches.len()
    }

    pub(super) fn is_depth_first(&self) -> bool {
        self.order == Search::DepthFirst
    }

    fn add(&mut self, siblings: impl DoubleEndedIterator<Item = Branch>) {
        match self.order {
            Search::DepthFirst => {
                siblings.rev().for_each(|branch| self.branches.push_front(branch))
            }
            Search::BreadthFirst | Search::Fair => self.branches.extend(siblings),
        }
    }

    /// Gives up the branches that would run first, until `length` are left.
    pub(super) fn cut(&mut self, heap: &mut Heap, length: usize) {
        let surplus = self.branches.len().saturating_sub(length);
        self.branches.drain(..surplus).for_each(|branch| heap.abandon(branch.fork));
    }
}

impl Roots for Frontier {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word)) {
        for branch in &mut self.branches {
            visitor(&mut branch.continuation);
            branch.context.visit(visitor);
            match &mut branch.start {
                Start::Alternative(_) => {}
                Start::Binding { variable, .. } => visitor(variable),
                Start::Preempted { capsules, .. } => {
                    capsules.iter_mut().for_each(|it| it.visit(visitor))
                }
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

    fn fork(&mut self, continuation: Word, count: u32, start: impl Fn(u32) -> Start) {
        let (fork, context) = (self.state.heap.fork(count as usize), self.state.context);
        let branch = |index| Branch { fork, continuation, context, start: start(index) };
        self.frontier().add((0..count).map(branch));
    }

    pub(super) fn fork_rules(&mut self, to: Register, alternatives: u32) -> Report {
        let address = Return::new(self.stack.pc + 1, to);
        let continuation = self.stack.freeze_at(&self.compiler.code, &mut self.state.heap, address);
        self.fork(continuation, alternatives, Start::Alternative);
        self.report(Event::Fork { variable: None, alternatives }, Phase::Choosing)
    }

    pub(super) fn narrow(&mut self, variable: Word, table: u32) -> Report {
        let switch = self.stack.pc;
        let start = |case| Start::Binding { variable, table, case, switch };
        let alternatives = self.compiler.code.tables[table as usize].cases.len() as u32;
        if alternatives == 1 {
            return self.start_branch(start(0));
        }
        let continuation = self.freeze();
        self.fork(continuation, alternatives, start);
        self.report(Event::Fork { variable: Some(Node(variable)), alternatives }, Phase::Choosing)
    }

    /// Leaves the current branch for the next one.
    pub(super) fn choose(&mut self) -> Report {
        let Some(Branch { fork, continuation, context, start }) =
            self.frontier().branches.pop_front()
        else {
            return match self.state.capsules.pop() {
                Some(capsule) => self.close_exhausted(capsule),
                None => self.finish(self.state.goal.outcome()),
            };
        };
        let state = &mut self.state;
        state.heap.return_to(fork);
        state.context = context;
        if state.capsules.is_empty() {
            state.counters.slice_end = state.counters.steps + TIME_SLICE;
        }
        self.stack.resume(continuation, Word::NOTHING);
        let alternative = match start {
            Start::Alternative(index) | Start::Binding { case: index, .. } => Some(index),
            Start::Preempted { .. } => None,
        };
        self.report(Event::Branch { alternative }, Phase::Starting(start))
    }

    pub(super) fn start_branch(&mut self, start: Start) -> Report {
        let state = &mut self.state;
        match start {
            Start::Alternative(index) => {
                self.stack.resume(self.stack.below, Word::count(index.into()))
            }
            Start::Preempted { capsules, creator } => {
                (state.capsules, state.counters.creator) = (capsules, creator)
            }
            Start::Binding { variable, table, case, switch } => {
                let value = match &self.compiler.code.tables[table as usize].cases[case as usize].0
                {
                    Head::Literal(constant) => state.heap.constant(constant),
                    &Head::Constructor(tag) => self.most_general(tag, switch),
                };
                return self.bind(variable, value);
            }
        }
        None
    }

    /// Puts a branch that has used up its time at the back of the queue.
    pub(super) fn share_time(&mut self) {
        let counters = &mut self.state.counters;
        if counters.steps >= counters.slice_end {
            counters.slice_end = counters.steps + TIME_SLICE;
            if self.state.frontier.len() > 0 {
                let (continuation, state) = (self.freeze(), &mut self.state);
                let (capsules, creator) =
                    (std::mem::take(&mut state.capsules), state.counters.creator);
                let (fork, start) = (state.heap.fork(1), Start::Preempted { capsules, creator });
                state.frontier.branches.push_back(Branch {
                    fork,
                    continuation,
                    context: state.context,
                    start,
                });
                state.phase = Phase::Choosing;
            }
        }
        let counters = &mut self.state.counters;
        counters.deadline = counters.deadline.min(counters.slice_end);
    }

    /// The goal has a value.
    pub(super) fn answer_goal(&mut self) -> Report {
        let goal = &mut self.state.goal;
        if goal.is_action && goal.answers > 0 {
            let message = "the IO action is non-deterministic: it ran to its end in two ways";
            return self.finish(crate::Outcome::Error(message.into()));
        }
        goal.answers += 1;
        self.state.phase = Phase::Choosing;
        Some(Stop::Answer)
    }
}
