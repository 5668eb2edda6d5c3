//! The threads of `Control.Concurrent`, and how they take turns.
//!
//! A thread that comes to an effect *arrives*: it says what it intends, and runs the same
//! instruction again once it has the turn. Nothing else switches threads, so a schedule means the
//! same in debug and in optimised code.
//!
//! **Invariant:** while there are several threads, arriving commits to the choices made so far, as
//! the end of a `catch` does. So backtracking never has to undo what is kept here.

mod fingerprint;
mod listeners;
mod primitives;
mod queues;

use std::{collections::BTreeMap, ops::ControlFlow};

pub(crate) use self::primitives::Primitive;
use self::queues::Queues;
use super::{Phase, Report, threads::Context};
use crate::{
    Act, Deed, Event, Frame, Intent, MAIN_THREAD, Machine, Outcome, Schedule, Site, Stop, ThreadId,
    ThreadState,
    heap::{Heap, Roots},
    host::{self, Value, World},
    word::Word,
};

/// No other thread gets between the characters of a line of output, up to this many.
const LONGEST_LINE: u32 = 4096;

#[derive(Debug, Clone)]
pub(super) struct Threads {
    pub(super) current: ThreadId,
    forked_at: Option<Site>,
    /// All that have not ended, but for one that has the turn.
    parked: BTreeMap<ThreadId, Thread>,
    /// Whether the current thread has been given the turn for the effect that it stands at.
    has_turn: bool,
    /// How much of an unfinished line it has written in this turn.
    column: u32,
    turns: u64,
    forks: u32,
    mvars: u32,
    /// In microseconds.
    now: u64,
    queues: Queues,
    /// The pick of a directed schedule.
    picked: Option<ThreadId>,
    listeners: Word,
    /// Variables with a lower serial number are older than this turn.
    first_variable: u64,
    /// Whether this turn has touched more than its intent said.
    is_entangled: bool,
}

#[derive(Debug, Clone)]
struct Thread {
    continuation: Word,
    context: Context,
    request: Request,
    forked_at: Option<Site>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Request {
    intent: Intent,
    site: Option<Site>,
    /// The MVar of an access.
    mvar: Word,
}

impl From<Intent> for Request {
    fn from(intent: Intent) -> Self {
        Request { intent, site: None, mvar: Word::NOTHING }
    }
}

impl Request {
    fn is_possible(&self, heap: &Heap, now: u64) -> bool {
        match self.intent {
            Intent::Access { access, may_wait: true, .. } => {
                access.is_possible(primitives::has_value(heap, self.mvar))
            }
            Intent::Sleep(until) => until <= now,
            Intent::Resume => false,
            _ => true,
        }
    }
}

impl Thread {
    fn can_run(&self, heap: &Heap, now: u64) -> bool {
        self.request.is_possible(heap, now)
            || (self.request.intent == Intent::Resume && self.context.ready != Word::NIL)
    }

    /// Now, or by letting time pass.
    fn could_run(&self, heap: &Heap) -> bool {
        self.can_run(heap, u64::MAX)
    }
}

impl Threads {
    pub(super) fn new(schedule: &Schedule) -> Self {
        Threads {
            current: MAIN_THREAD,
            forked_at: None,
            parked: BTreeMap::new(),
            has_turn: false,
            column: 0,
            turns: 0,
            forks: 0,
            mvars: 0,
            now: 0,
            queues: Queues::new(schedule),
            picked: None,
            listeners: Word::NIL,
            first_variable: 0,
            is_entangled: false,
        }
    }

    pub(super) fn are_several(&self) -> bool {
        !self.parked.is_empty()
    }

    /// Whether effects and `IORef`s need a turn. They still do when the others have ended, so
    /// that a thread's turns are the same whenever that was.
    pub(super) fn take_turns(&self) -> bool {
        self.forks > 0 || self.has_turn
    }

    pub(super) fn note_binding(&mut self, serial: u64) {
        self.is_entangled |= serial < self.first_variable;
    }

    fn park(&mut self, id: ThreadId, thread: Thread, heap: &Heap) {
        self.queues.add(id, thread.request.intent, thread.can_run(heap, self.now));
        self.parked.insert(id, thread);
    }
}

impl Roots for Threads {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word)) {
        visitor(&mut self.listeners);
        for thread in self.parked.values_mut() {
            visitor(&mut thread.continuation);
            visitor(&mut thread.request.mvar);
            thread.context.visit(visitor);
        }
    }
}

impl Machine {
    /// For an operation that needs a turn only when there are several threads.
    pub(super) fn must_wait_for_turn(&mut self, intent: Intent) -> bool {
        self.take_turn(intent.into()).is_break()
    }

    /// The same for an effect on the world, which may still be put off.
    pub(super) fn must_wait_for_effect(&mut self, function: u32, arguments: &[Value]) -> bool {
        let output =
            host::console_output(&self.compiler.code.hosts[function as usize].0, arguments);
        let is_mid_line =
            output.is_some() && (1..LONGEST_LINE).contains(&self.state.threads.column);
        if !is_mid_line && self.must_wait_for_turn(Intent::Effect) {
            return true;
        }
        let column = &mut self.state.threads.column;
        *column = if output.is_some_and(|(_, char)| char != '\n') { *column + 1 } else { 0 };
        false
    }

    /// The effect was put off, and will be asked for again in the same turn.
    pub(super) fn keep_turn(&mut self) {
        self.state.threads.has_turn = self.state.threads.forks > 0;
    }

    /// Breaks unless the thread may do what it intends right away.
    fn take_turn(&mut self, request: Request) -> ControlFlow<()> {
        let state = &mut self.state;
        if std::mem::take(&mut state.threads.has_turn) || !state.capsules.is_empty() {
            return ControlFlow::Continue(());
        }
        let is_possible = request.is_possible(&state.heap, state.threads.now);
        if is_possible && state.context.is_listening {
            state.threads.is_entangled = true;
            return ControlFlow::Continue(());
        }
        self.arrive(request);
        let deed = match request.intent {
            _ if is_possible => return ControlFlow::Break(()),
            Intent::Access { access, mvar, .. } => Deed::Wait { access, mvar },
            Intent::Sleep(until) => Deed::Sleep { microseconds: until - self.state.threads.now },
            _ => return ControlFlow::Break(()),
        };
        self.announce(request.site, deed);
        ControlFlow::Break(())
    }

    /// Ends the turn of the current thread.
    pub(super) fn arrive(&mut self, request: Request) {
        if self.state.threads.are_several() {
            self.commit_for_threads();
        }
        let state = &mut self.state;
        let is_possible = request.is_possible(&state.heap, state.threads.now);
        if is_possible && state.threads.queues.lets_go_on(request.intent) {
            state.phase = Phase::GoingOn;
            return;
        }
        let (continuation, state) = (self.freeze(), &mut self.state);
        let threads = &mut state.threads;
        let thread =
            Thread { continuation, context: state.context, request, forked_at: threads.forked_at };
        threads.park(threads.current, thread, &state.heap);
        state.phase = Phase::Dispatching;
    }

    /// Gives up the open branches, and passes on what this thread has woken in others.
    fn commit_for_threads(&mut self) {
        let state = &mut self.state;
        if state.frontier.len() > 0 {
            state.frontier.cut(&mut state.heap, 0);
        }
        state.context.catch_floor = 0;
        let mut woken = std::mem::replace(&mut state.context.woken, Word::NIL);
        while let Some((waiter, rest)) = state.heap.uncons(woken) {
            let (owner, continuation) = super::threads::owner_of(&state.heap, waiter);
            if let Some(thread) = state.threads.parked.get_mut(&owner) {
                if thread.request.intent == Intent::Resume && thread.context.ready == Word::NIL {
                    state.threads.queues.add(owner, Intent::Resume, true);
                }
                thread.context.ready = state.heap.cons(continuation, thread.context.ready);
            }
            (woken, state.threads.is_entangled) = (rest, true);
        }
    }

    /// The current thread has the next turn too.
    pub(super) fn go_on(&mut self, world: &mut dyn World) -> Report {
        let threads = &mut self.state.threads;
        world.note_turn(threads.turns, threads.current);
        threads.turns += 1;
        (threads.has_turn, threads.column, threads.is_entangled) = (true, 0, false);
        threads.first_variable = self.state.counters.variables;
        None
    }

    /// Every thread is parked, and one of them gets the turn.
    pub(super) fn dispatch(&mut self, world: &mut dyn World) -> Report {
        let (heap, threads) = (&self.state.heap, &mut self.state.threads);
        let picked = match &self.options.schedule {
            Schedule::Seeded(_) => threads.queues.pick(&threads.parked, heap),
            Schedule::Recorded(turns) => turns.get(threads.turns),
            Schedule::Directed => threads.picked.take(),
        };
        let Some(id) = picked else {
            if !threads.parked.values().any(|thread| thread.could_run(heap)) {
                return self.finish(Outcome::Suspension);
            }
            self.state.phase = Phase::Dispatching;
            let is_directed = self.options.schedule == Schedule::Directed;
            return Some(if is_directed { Stop::Event(Event::Turn) } else { Stop::Postponed });
        };
        let Some(thread) = threads.parked.remove(&id).filter(|it| it.could_run(heap)) else {
            let misfit = format!("the schedule gives a turn to thread {id}, which cannot run");
            return self.finish(Outcome::Error(misfit));
        };
        (threads.current, threads.forked_at) = (id, thread.forked_at);
        self.state.context = thread.context;
        self.stack.resume(thread.continuation, Word::NOTHING);
        self.go_on(world);
        let threads = &mut self.state.threads;
        match thread.request.intent {
            Intent::Sleep(until) => threads.now = threads.now.max(until),
            Intent::Start => threads.has_turn = false,
            Intent::Resume => (threads.has_turn, self.state.phase) = (false, Phase::Scheduling),
            _ => {}
        }
        None
    }

    /// After [`Event::Turn`], picks one of the threads that can run, or else one that sleeps.
    pub fn give_turn(&mut self, thread: ThreadId) {
        self.state.threads.picked = Some(thread);
    }

    /// Whether the latest turn touched more than its [`Intent`] said: it bound a variable that
    /// others may know, woke another thread, or did something in a listener.
    pub fn is_turn_entangled(&self) -> bool {
        self.state.threads.is_entangled
    }

    /// After [`Event::Act`], what was done.
    pub fn act(&mut self) -> Option<Act> {
        self.act.take()
    }

    /// The one that has the turn, or had the last.
    pub fn current_thread(&self) -> ThreadId {
        self.state.threads.current
    }

    /// In microseconds.
    pub fn virtual_time(&self) -> u64 {
        self.state.threads.now
    }

    /// Those that have not ended, by their numbers.
    pub fn threads(&self) -> Vec<ThreadState> {
        let threads = &self.state.threads;
        let parked = threads.parked.iter().map(|(&id, thread)| self.state_of(id, thread));
        let mut all: Vec<ThreadState> = parked.collect();
        if let Err(index) = all.binary_search_by_key(&threads.current, |it| it.id)
            && !matches!(self.state.phase, Phase::Dispatching)
            && (threads.current == MAIN_THREAD || self.continuation() != Word::NOTHING)
        {
            let (id, forked_at, intent, site) = (threads.current, threads.forked_at, None, None);
            let (can_run, finds_value) = (true, false);
            all.insert(index, ThreadState { id, intent, site, forked_at, can_run, finds_value });
        }
        all
    }

    /// One that has not ended, and does not have the turn.
    pub fn thread(&self, id: ThreadId) -> Option<ThreadState> {
        self.state.threads.parked.get(&id).map(|thread| self.state_of(id, thread))
    }

    fn state_of(&self, id: ThreadId, thread: &Thread) -> ThreadState {
        let (heap, Request { intent, site, mvar }) = (&self.state.heap, thread.request);
        ThreadState {
            id,
            intent: Some(intent),
            site,
            forked_at: thread.forked_at,
            can_run: thread.can_run(heap, self.state.threads.now),
            finds_value: mvar != Word::NOTHING && primitives::has_value(heap, mvar),
        }
    }

    /// How many there have been.
    pub fn turns(&self) -> u64 {
        self.state.threads.turns
    }

    /// Whether the program has started a thread.
    pub fn has_forked(&self) -> bool {
        self.state.threads.forks > 0
    }

    /// The stack of a thread that does not have the turn.
    pub fn frames_of_thread(&self, thread: ThreadId) -> impl Iterator<Item = Frame> {
        let thread = self.state.threads.parked.get(&thread);
        self.frames_of(thread.map_or(Word::NOTHING, |thread| thread.continuation))
    }

    /// Whether the run has ended because no thread can go on.
    pub fn is_deadlocked(&self) -> bool {
        matches!(self.state.phase, Phase::Finished(Outcome::Suspension))
            && self.state.threads.are_several()
    }
}
