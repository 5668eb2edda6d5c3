//! Residuation: threads that wait for a variable or a thunk, and what wakes them.
//!
//! A cell changes by its first word alone, so a thread starts to wait by making the cell stand for
//! a copy that lists it. Backtracking thus takes waiting threads away like any other update.
//!
//! Each thread of `Control.Concurrent` has threads of this kind, which only run in its turns.

use indexmap::IndexSet;

use super::{Phase, Report, negation::Negations};
use crate::{
    Event, Intent, Limit, MAIN_THREAD, Machine, Mode, Node, Outcome, Search, ThreadId,
    compile::fixed,
    heap::{Heap, Roots},
    word::{Kind, Word},
};

/// What a branch has besides its running thread.
#[derive(Debug, Clone, Copy)]
pub(super) struct Context {
    /// Continuations and sparks, the next to run first.
    pub(super) ready: Word,
    /// Waiters that are woken, but belong to other threads of `Control.Concurrent`.
    pub(super) woken: Word,
    /// The cells that threads have waited for, the latest first. Some may have values by now.
    awaited: Word,
    /// In debug code, the last bindings of the branch.
    pub(super) bindings: Word,
    /// What a debugger watches in the branch, the latest first.
    pub(super) watched: Word,
    /// If the branch fills a table, a list of its number and the variables of its call.
    pub(super) producer: Word,
    /// How many branches were open when the innermost `catch` began.
    pub(super) catch_floor: usize,
    /// Whether a listener of `Test.LTL` is running.
    pub(super) is_listening: bool,
    pub(super) negations: Negations,
}

impl Default for Context {
    fn default() -> Self {
        Context {
            ready: Word::NIL,
            woken: Word::NIL,
            awaited: Word::NIL,
            bindings: Word::NIL,
            watched: Word::NIL,
            producer: Word::NIL,
            catch_floor: 0,
            is_listening: false,
            negations: Negations::default(),
        }
    }
}

impl Roots for Context {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word)) {
        visitor(&mut self.ready);
        visitor(&mut self.woken);
        visitor(&mut self.awaited);
        visitor(&mut self.bindings);
        visitor(&mut self.watched);
        self.negations.visit(visitor);
        visitor(&mut self.producer);
    }
}

/// A waiter is a continuation of the main thread, or else a pair of a thread and a continuation.
pub(crate) fn owner_of(heap: &Heap, waiter: Word) -> (ThreadId, Word) {
    match heap.is(waiter, Kind::Constructor) {
        true => (heap.field(waiter, 0).as_count() as ThreadId, heap.field(waiter, 1)),
        false => (MAIN_THREAD, waiter),
    }
}

impl Machine {
    /// Those that wait for a variable or a blackhole, the latest first.
    pub(crate) fn waiters(&self, cell: Word) -> Word {
        self.state.heap.fields(cell).last().copied().unwrap_or(Word::NIL)
    }

    /// The cells that threads of this branch wait for, the latest first.
    pub(crate) fn awaited_cells(&self) -> impl Iterator<Item = Word> {
        let heap = &self.state.heap;
        let cells = heap.items(self.state.context.awaited).map(|cell| heap.resolve(cell));
        let is_awaited = |&cell: &Word| {
            cell.is_cell() && !heap.is(cell, Kind::Thunk) && self.waiters(cell) != Word::NIL
        };
        cells.filter(is_awaited).collect::<IndexSet<_>>().into_iter()
    }

    /// The cell that a variable was before any thread of the innermost search waited for it.
    pub(super) fn oldest_alias(&self, variable: Word) -> Word {
        let heap = &self.state.heap;
        let aliases = heap.items(self.state.context.awaited);
        aliases.filter(|&cell| heap.resolve(cell) == variable).last().unwrap_or(variable)
    }

    /// Suspends the current thread. It will run its current instruction again.
    pub(super) fn wait(&mut self, cell: Word) -> Report {
        if self.is_importing() {
            return self.demand_outside();
        }
        let (continuation, cell) = (self.freeze(), self.state.heap.resolve(cell));
        let (waiters, state) = (self.waiters(cell), &mut self.state);
        let heap = &mut state.heap;
        let waiter = match state.threads.current {
            MAIN_THREAD => continuation,
            owner => heap.cons(Word::count(owner.into()), continuation),
        };
        let (head, waiters) = (heap.head(cell), heap.cons(waiter, waiters));
        let copy = match head.is(Kind::Variable) {
            true => heap.cell(Kind::Variable, head.id(), [heap.field(cell, 0), waiters]),
            false => heap.cell(Kind::Blackhole, 0, [waiters]),
        };
        heap.update(cell, copy);
        let mut awaited = state.context.awaited;
        while let Some((_, rest)) =
            heap.uncons(awaited).filter(|&(it, _)| !heap.resolve(it).is_cell())
        {
            awaited = rest;
        }
        state.context.awaited = heap.cons(cell, awaited);
        self.report(
            Event::Suspend { on: Node(copy), is_variable: head.is(Kind::Variable) },
            Phase::Scheduling,
        )
    }

    pub(super) fn bind(&mut self, variable: Word, value: Word, is_narrowing: bool) -> Report {
        if self.is_from_outside(variable) {
            return self.reach_outside(variable);
        }
        let (bound, waiters) = (self.variable(variable), self.waiters(variable));
        self.state.heap.update(variable, value);
        self.state.counters.bound += 1;
        self.state.threads.note_binding(bound.serial);
        if self.compiler.mode == Mode::Debug {
            self.remember_binding(bound, value);
        }
        // What was woken goes first, so that a constraint can prune before the search goes deeper.
        let next = match waiters {
            _ if self.has_disequalities() => Phase::Reviewing(waiters),
            Word::NIL => Phase::Running,
            _ => Phase::Waking(waiters),
        };
        self.report(Event::Bind { variable: bound, value: Node(value), is_narrowing }, next)
    }

    /// Gives a blackhole its value, and lets the threads that wait for it run when their turn comes.
    pub(super) fn complete(&mut self, thunk: Word, value: Word) {
        let blackhole = self.state.heap.resolve(thunk);
        self.make_ready(self.waiters(blackhole));
        self.state.heap.update(blackhole, value);
    }

    fn make_ready(&mut self, mut threads: Word) {
        while let Some((waiter, rest)) = self.state.heap.uncons(threads) {
            let state = &mut self.state;
            match owner_of(&state.heap, waiter) {
                (owner, thread) if owner == state.threads.current => self.push_ready(thread),
                _ => state.context.woken = state.heap.cons(waiter, state.context.woken),
            }
            threads = rest;
        }
    }

    fn push_ready(&mut self, thread: Word) {
        self.state.context.ready = self.state.heap.cons(thread, self.state.context.ready);
    }

    pub(super) fn wake(&mut self, threads: Word) -> Report {
        let current = self.freeze();
        self.push_ready(current);
        self.make_ready(threads);
        self.schedule()
    }

    /// Offers a term to be evaluated by a new thread, if the current one comes to wait.
    pub(super) fn spark(&mut self, term: Word) {
        if let Some(next) = self.pop_ready() {
            self.push_ready(next);
        }
        self.push_ready(term);
    }

    /// Starts a thread on a term at once, and lets the current one go on when that waits or ends.
    pub(super) fn spawn(&mut self, term: Word) -> Report {
        let current = self.freeze();
        self.push_ready(current);
        self.spark(term);
        self.schedule()
    }

    /// Passes over the sparks that were evaluated in the meantime.
    fn pop_ready(&mut self) -> Option<Word> {
        let (heap, context) = (&self.state.heap, &mut self.state.context);
        loop {
            let (thread, rest) = heap.uncons(context.ready)?;
            context.ready = rest;
            let thread = heap.resolve(thread);
            if heap.is(thread, Kind::Frame) || heap.is(thread, Kind::Thunk) {
                return Some(thread);
            }
        }
    }

    pub(super) fn schedule(&mut self) -> Report {
        match self.pop_ready() {
            None => return self.suspend_branch(),
            Some(continuation) if continuation.is_object() => {
                self.stack.resume(continuation, Word::NOTHING)
            }
            Some(spark) => {
                self.stack.open(Word::NOTHING);
                self.stack.push(fixed::END_THREAD, &[]);
                self.stack.finish(spark);
            }
        }
        self.report(Event::Resume, Phase::Running)
    }

    /// Every thread waits. Unless one waits for a variable, they wait for each other.
    fn suspend_branch(&mut self) -> Report {
        let is_producer = self.state.context.producer != Word::NIL;
        if self.state.threads.are_several() && self.state.capsules.is_empty() && !is_producer {
            self.arrive(Intent::Resume.into());
            return None;
        }
        let is_variable = |&cell: &Word| self.state.heap.is(cell, Kind::Variable);
        let variables: Vec<Word> = self.awaited_cells().filter(is_variable).collect();
        if variables.is_empty() {
            let endless = Outcome::Limit(Limit::Loop);
            if self.options.search != Search::Fair || !self.state.capsules.is_empty() {
                return self.finish(endless);
            }
            self.state.goal.stuck = Some(endless);
        } else if is_producer {
            return self.suspend_consumers(&variables);
        } else if self.state.capsules.is_empty() {
            self.state.goal.stuck.get_or_insert(Outcome::Suspension);
        } else {
            self.note_suspension_in_capsule(&variables);
        }
        self.report(Event::Flounder, Phase::Choosing)
    }
}
