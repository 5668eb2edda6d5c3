//! All that happens around the interpreter loop: search, threads, unification, errors, effects.
//!
//! The runtime moves in small steps, each of which ends with at most one event. A debugger can
//! therefore stop between a failure and the backtracking that follows it, and see the failed stack.

mod builtin;
mod capsule;
mod concurrency;
mod errors;
mod frontier;
mod history;
mod interpret;
mod marshal;
mod memory;
mod natural;
mod negation;
mod normalize;
mod process;
mod read_term;
mod search;
mod stack;
mod terms;
mod threads;
mod unify;
mod watch;
mod write_term;

use std::sync::Arc;

use indexmap::IndexMap;
use smol_str::SmolStr;

pub use self::history::{Alternative, Binding, OpenBranch};
pub use self::negation::Disequality;
pub use self::process::{Ledger, Move, Process};
pub(crate) use self::{
    builtin::Builtin,
    capsule::Encapsulation,
    concurrency::Primitive,
    memory::Recall,
    negation::{Negation, Sorts},
    stack::{Frozen, Stack},
    threads::owner_of,
};
use self::{
    capsule::Capsule,
    concurrency::Threads,
    frontier::Frontier,
    interpret::{Exit, interpret},
    memory::Tables,
    search::Start,
    threads::Context,
};
use crate::{
    Event, Limit, Machine, Mode, Node, Observer, Options, Outcome, Search, Stop,
    arithmetic::Trap,
    code::Pc,
    compile::fixed,
    heap::{Heap, Roots},
    host::World,
    word::{Kind, Word},
};

/// The steps between two heartbeats.
const HEARTBEAT: u64 = 1 << 16;

/// What one small step has to tell.
type Report = Option<Stop>;

/// All of a run but its code and its stack.
#[derive(Debug, Clone)]
pub(crate) struct State {
    pub(crate) heap: Heap,
    pub(crate) counters: Counters,
    pub(crate) goal: GoalState,
    pub(crate) tables: Tables,
    phase: Phase,
    frontier: Frontier,
    /// The encapsulated searches under way, the innermost last.
    capsules: Vec<Capsule>,
    context: Context,
    threads: Threads,
    globals: IndexMap<String, Word>,
    process: Option<Arc<dyn Process>>,
    ledger: Ledger,
}

#[derive(Debug, Clone)]
pub(crate) struct GoalState {
    /// The goal, and then its variables.
    pub(crate) terms: Word,
    pub(crate) names: Vec<SmolStr>,
    pub(crate) is_action: bool,
    answers: u64,
    /// What became of the branches that neither failed nor answered.
    stuck: Option<Outcome>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Counters {
    pub(crate) steps: u64,
    /// The interpreter stops when `steps` gets here.
    deadline: u64,
    next_heartbeat: u64,
    steps_at_last_branch: u64,
    /// When a fair search turns to another branch.
    slice_end: u64,
    variables: u64,
    /// How many variables were bound to unevaluated terms.
    lazy_bindings: u64,
    /// How many were bound at all.
    bound: u64,
    forks: u64,
    references: u32,
    /// The rest is counted by debug code alone.
    bindings: u64,
    instances: u64,
    /// How many of the instances belong to other branches.
    foreign_instances: u64,
    creator: u64,
}

impl Counters {
    fn progress(&self) -> u64 {
        self.instances - self.foreign_instances
    }

    fn next_fork(&mut self) -> u64 {
        self.forks += 1;
        self.forks - 1
    }

    pub(crate) fn fresh_variable(&mut self, heap: &mut Heap, made_at: Pc) -> Word {
        self.variables += 1;
        heap.cell(Kind::Variable, made_at, [Word::count(self.variables - 1), Word::NIL])
    }
}

/// What the runtime does next. Only `Running` collects garbage, so the words here are no roots.
#[derive(Debug, Clone)]
enum Phase {
    Running,
    /// The current branch is a process.
    Proceeding,
    /// The current branch has failed.
    Failed,
    /// The current branch has ended, or has forked.
    Choosing,
    Starting(Start),
    /// These threads go first, and then the current one.
    Waking(Word),
    /// The same, once the disequalities have been checked.
    Reviewing(Word),
    /// The current thread has ended or waits.
    Scheduling,
    /// The current thread of `Control.Concurrent` has ended its turn, and has the next one too.
    GoingOn,
    /// Or else some thread must be picked.
    Dispatching,
    /// A probed call is about to be reported.
    Calling(Word),
    Raising(Word),
    Finished(Outcome),
}

impl State {
    pub(crate) fn new(options: &Options) -> Self {
        State {
            heap: Heap::new(options.heap_limit, options.nursery),
            counters: Counters::default(),
            goal: GoalState::new(Word::NIL, Vec::new()),
            tables: Tables::default(),
            phase: Phase::Finished(Outcome::Failure),
            frontier: Frontier::new(options.search),
            capsules: Vec::new(),
            context: Context::default(),
            threads: Threads::new(&options.schedule),
            globals: IndexMap::new(),
            process: None,
            ledger: Ledger::default(),
        }
    }
}

impl GoalState {
    fn new(terms: Word, names: Vec<SmolStr>) -> Self {
        GoalState { terms, names, is_action: false, answers: 0, stuck: None }
    }

    fn outcome(&self) -> Outcome {
        match &self.stuck {
            Some(limit @ Outcome::Limit(_)) => limit.clone(),
            _ if self.answers > 0 => Outcome::Value,
            stuck => stuck.clone().unwrap_or(Outcome::Failure),
        }
    }
}

struct AllRoots<'a> {
    words: [&'a mut Word; 2],
    frontier: &'a mut Frontier,
    capsules: &'a mut [Capsule],
    context: &'a mut Context,
    threads: &'a mut Threads,
    globals: &'a mut IndexMap<String, Word>,
}

impl Roots for AllRoots<'_> {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word)) {
        self.words.iter_mut().for_each(|word| visitor(word));
        self.context.visit(visitor);
        self.threads.visit(visitor);
        self.capsules.iter_mut().for_each(|capsule| capsule.visit(visitor));
        self.frontier.visit(visitor);
        self.globals.values_mut().for_each(visitor);
    }
}

impl Machine {
    /// Drops the present search, keeps the heap, and sets out to normalise the goal.
    pub(crate) fn begin(&mut self, terms: Word) {
        self.stack.start_search(terms, fixed::ANSWER);
        let state = &mut self.state;
        state.goal = GoalState::new(terms, std::mem::take(&mut state.goal.names));
        (state.phase, state.context) = (Phase::Running, Context::default());
        (state.frontier, state.capsules) = (Frontier::new(self.options.search), Vec::new());
        state.threads = Threads::new(&self.options.schedule);
        state.counters.next_heartbeat = state.counters.steps + HEARTBEAT;
    }

    pub(crate) fn advance(&mut self, world: &mut dyn World, observer: &mut dyn Observer) -> Report {
        match std::mem::replace(&mut self.state.phase, Phase::Running) {
            Phase::Running => match (self.safe_point(), &self.state.phase) {
                (None, Phase::Running) => self.execute(world, observer),
                (report, _) => report,
            },
            Phase::Proceeding => self.proceed(),
            Phase::Failed if self.catch_failure() => None,
            Phase::Failed => self.recover_from_failure(),
            Phase::Choosing => self.choose(),
            Phase::Starting(start) => self.start_branch(start),
            Phase::Waking(threads) => self.wake(threads),
            Phase::Reviewing(threads) => self.review(threads),
            Phase::Scheduling => self.schedule(),
            Phase::GoingOn => self.go_on(world),
            Phase::Dispatching => self.dispatch(world),
            Phase::Calling(call) => self.announce_call(call),
            Phase::Raising(error) => self.unwind(error),
            Phase::Finished(outcome) => self.finish(outcome),
        }
    }

    fn execute(&mut self, world: &mut dyn World, observer: &mut dyn Observer) -> Report {
        self.stack.fit(&self.compiler.code);
        let State { heap, counters, .. } = &mut self.state;
        let exit = interpret(&self.compiler, heap, &mut self.stack, counters, observer);
        if self.is_negating()
            && let Some(report) = self.intercept(&exit)
        {
            return report;
        }
        match exit {
            Exit::SafePoint => None,
            Exit::Pause(event) => Some(Stop::Event(event)),
            Exit::Compile(routine) => {
                // Frozen frames and checkpoints may still point at the stub.
                if self.compiler.code.entry(routine) == self.stack.pc {
                    self.compiler.compile(routine);
                }
                self.stack.pc = self.compiler.code.entry(routine);
                None
            }
            Exit::FindMember(dictionary, slot) => {
                let member = self.compiler.routine(|symbols| symbols.member(dictionary, slot));
                self.compiler.code.members.insert((dictionary, slot), member);
                None
            }
            Exit::Narrow { variable, table } => self.narrow(variable, table),
            Exit::Fork { to, alternatives } => self.fork_rules(to, alternatives),
            Exit::Wait(cell) => self.wait(cell),
            Exit::UpdateAwaited => {
                let [thunk, result] = self.stack.registers();
                self.complete(thunk, result);
                self.stack.finish(result);
                None
            }
            Exit::Fail(failure, subject) => self.fail(failure, subject),
            Exit::Trap(Trap::DivisionByZero) => self.raise_message("IOError", "division by zero"),
            Exit::Trap(Trap::NoSuchCharacter) => {
                self.raise_message("IOError", "chr: no character has this code")
            }
            Exit::Trap(Trap::NumberTooLarge) => self.finish(Outcome::Limit(Limit::IntegerSize)),
            Exit::Host { to, function, arguments } => {
                self.call_host(world, to, function, arguments)
            }
            Exit::Builtin(builtin) => self.builtin(builtin),
        }
    }

    /// Does what is due before the interpreter goes on, and tells it when to stop next.
    fn safe_point(&mut self) -> Report {
        self.give_up_if_due();
        self.stack.grow();
        if self.state.heap.is_due() || self.stack.is_full() {
            self.freeze();
            if self.state.heap.is_due()
                && let Err(limit) = self.collect_garbage()
            {
                return self.finish(Outcome::Limit(limit));
            }
        }
        let counters = &mut self.state.counters;
        let last_step = self.options.max_steps.unwrap_or(u64::MAX);
        if counters.steps > last_step {
            return self.finish(Outcome::Limit(Limit::Steps(last_step)));
        }
        if counters.steps >= counters.next_heartbeat {
            counters.next_heartbeat = counters.steps + HEARTBEAT;
            return Some(Stop::Heartbeat);
        }
        counters.deadline = counters.next_heartbeat.min(last_step.saturating_add(1));
        if self.options.search == Search::Fair {
            return self.share_time();
        }
        None
    }

    /// The stack must be frozen.
    pub(crate) fn collect_garbage(&mut self) -> Result<(), Limit> {
        let State { heap, goal, frontier, capsules, context, threads, globals, .. } =
            &mut self.state;
        let words = [&mut self.stack.below, &mut goal.terms];
        heap.collect(&mut AllRoots { words, frontier, capsules, context, threads, globals })
    }

    pub(crate) fn freeze(&mut self) -> Word {
        self.stack.freeze(&self.compiler.code, &mut self.state.heap)
    }

    /// The frames of a machine that is not running.
    pub(crate) fn continuation(&self) -> Word {
        self.stack.below
    }

    /// Those, and then the frames of the callers of encapsulated searches.
    pub(crate) fn continuations(&self) -> impl Iterator<Item = Word> {
        let callers = self.state.capsules.iter().rev().map(|capsule| capsule.caller);
        std::iter::once(self.continuation()).chain(callers)
    }

    /// A thunk for a call of a builtin.
    pub(crate) fn delay(&mut self, builtin: Builtin, arguments: &[Word]) -> Word {
        let routine = self.compiler.routine(|symbols| symbols.builtin(builtin));
        self.state.heap.cell(Kind::Thunk, routine.0, arguments.iter().copied())
    }

    /// Notes an event, and says what follows it.
    fn report(&mut self, event: Event, next: Phase) -> Report {
        self.state.phase = next;
        if self.compiler.mode == Mode::Debug {
            self.event = Some(event);
        }
        None
    }

    fn fail(&mut self, failure: crate::Failure, subject: Option<Word>) -> Report {
        self.report(Event::Fail { failure, subject: subject.map(Node) }, Phase::Failed)
    }

    fn finish(&mut self, outcome: Outcome) -> Report {
        self.state.phase = Phase::Finished(outcome.clone());
        Some(Stop::Finished(outcome))
    }
}
