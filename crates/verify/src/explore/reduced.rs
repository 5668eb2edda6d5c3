//! Dynamic partial-order reduction, with source sets and sleep sets.
//!
//! Two turns *race* if they conflict and nothing else orders them. For each race of a run, the
//! state before the first turn gets one more thread to try: one that leads to the second turn
//! without the first. A thread *sleeps* where trying it would only repeat an earlier run.

use smallvec::SmallVec;

use super::{
    Pending, Search, Status, Stopper, System, Touch,
    path::{Path, Step},
    system::conflict,
};
use crate::ThreadId;

type Touches = SmallVec<[Touch; 2]>;

/// For each thread, how many turns of the run there were up to its last that comes before.
#[derive(Clone, Default)]
struct Clock(SmallVec<[u32; 8]>);

impl Clock {
    fn get(&self, thread: ThreadId) -> usize {
        self.0.get(thread as usize).map_or(0, |&it| it as usize)
    }

    fn raise(&mut self, thread: ThreadId, turns: u32) {
        self.0.resize(self.0.len().max(thread as usize + 1), 0);
        self.0[thread as usize] = turns.max(self.0[thread as usize]);
    }

    fn join(&mut self, other: &Clock) {
        (0..).zip(&other.0).for_each(|(thread, &turns)| self.raise(thread, turns));
    }
}

/// A turn, and what else is to be tried in its place.
struct Node {
    turn: Pending,
    touches: Touches,
    clock: Clock,
    passes_time: bool,
    /// The threads that it forked.
    children: SmallVec<[ThreadId; 1]>,
    others: Others,
}

struct Others {
    can_run: Vec<ThreadId>,
    untried: Vec<ThreadId>,
    asleep: Vec<(ThreadId, Touches)>,
}

impl Others {
    fn is_asleep(&self, thread: ThreadId) -> bool {
        self.asleep.iter().any(|&(it, _)| it == thread)
    }
}

pub(super) struct Reduced<S: System> {
    path: Path<S::Saved>,
    horizon: usize,
    nodes: Vec<Node>,
}

impl<S: System> Reduced<S> {
    pub(super) fn new(horizon: usize) -> Self {
        Reduced { path: Path::new(), horizon, nodes: Vec::new() }
    }

    fn take_turn(&mut self, system: &mut S, thread: ThreadId, others: Others) {
        let pending = system.pending();
        let turn = *pending.iter().find(|it| it.thread == thread).expect("it can run");
        let youngest = pending.last().map_or(0, |it| it.thread);
        let blocked = pending.iter().filter(|it| turn.gives_way && !it.can_run);
        let blocked: Vec<Pending> = blocked.copied().collect();
        let done = self.path.run(system, thread);
        if done.passes_time {
            self.find_races_of_undone(&blocked);
        }
        let touches: Touches = turn.touch.into_iter().chain(done.touches).collect();
        let mut clock = match done.passes_time {
            true => self.after(self.nodes.len()),
            false => self.find_races(&turn, &touches, &touches),
        };
        clock.raise(thread, self.path.len() as u32);
        let children = system.pending().iter().map(|it| it.thread).filter(|&it| it > youngest);
        let (children, passes_time) = (children.collect(), done.passes_time);
        self.nodes.push(Node { turn, touches, clock, passes_time, children, others });
    }

    /// The clock that comes after this many turns, all of them.
    fn after(&self, turns: usize) -> Clock {
        let mut clock = Clock::default();
        (1..).zip(&self.nodes[..turns]).for_each(|(at, node)| clock.raise(node.turn.thread, at));
        clock
    }

    /// What comes before a thread's next turn, whatever that is.
    fn past_of(&self, thread: ThreadId) -> Clock {
        match self.nodes.iter().rposition(|it| it.leads_to(thread) || it.passes_time) {
            Some(index) if self.nodes[index].leads_to(thread) => self.nodes[index].clock.clone(),
            index => self.after(index.unwrap_or(0)),
        }
    }

    /// Plans the reversal of each race of a turn that follows all the nodes. Returns its clock.
    fn find_races(&mut self, turn: &Pending, touches: &[Touch], may_touch: &[Touch]) -> Clock {
        let mut clock = self.past_of(turn.thread);
        if turn.needs_value.is_some() {
            self.find_rival(turn, may_touch, &clock);
        }
        for index in (0..self.nodes.len()).rev() {
            let node = &self.nodes[index];
            if clock.get(node.turn.thread) <= index && conflict(&node.touches, touches) {
                clock.join(&node.clock);
                if node.found_ready_for(turn) != Some(false) {
                    self.reverse(index, turn.thread, may_touch);
                }
            }
        }
        clock
    }

    /// A turn that does not come, at all or before time passes, races like any other.
    fn find_races_of_undone<'a>(&mut self, turns: impl IntoIterator<Item = &'a Pending>) {
        for turn in turns {
            self.find_races(turn, turn.touch.as_slice(), &[Touch::Everything]);
        }
    }

    /// An access cannot overtake the one that it waited for, but it can the last that found the
    /// MVar as it needs it: two takes of a lock race, though a put lies between them.
    fn find_rival(&mut self, turn: &Pending, touches: &[Touch], past: &Clock) {
        for index in (0..self.nodes.len()).rev() {
            let node = &self.nodes[index];
            let is_past = past.get(node.turn.thread) > index;
            match node.found_ready_for(turn) {
                Some(_) if is_past => return,
                Some(true) => return self.reverse(index, turn.thread, touches),
                _ if !is_past && node.touches.contains(&Touch::Everything) => {
                    self.reverse(index, turn.thread, touches)
                }
                _ => {}
            }
        }
    }

    /// Sees to it that some run gets to the thread's turn without the one at `index`.
    fn reverse(&mut self, index: usize, thread: ThreadId, touches: &[Touch]) {
        let (racer, later) = self.nodes[index..].split_first_mut().expect("it is a node");
        let independent = later.iter().filter(|it| it.clock.get(racer.turn.thread) <= index);
        let (mut met, mut starters) = (SmallVec::<[ThreadId; 8]>::new(), Vec::new());
        let mut is_starter = true;
        for node in independent {
            let own = node.turn.thread;
            is_starter &= !node.leads_to(thread) && !conflict(&node.touches, touches);
            if !met.contains(&own) {
                if met.iter().all(|&other| node.clock.get(other) <= index) {
                    starters.push(own);
                }
                met.push(own);
            }
        }
        starters.extend(is_starter.then_some(thread));
        let others = &mut racer.others;
        starters.retain(|it| others.can_run.contains(it));
        if !starters.iter().any(|&it| others.untried.contains(&it) || others.is_asleep(it)) {
            others.untried.extend(starters.pop());
        }
    }

    /// Runs on until the run ends or repeats an earlier one.
    fn descend(&mut self, system: &mut S) {
        while system.status() == Status::Running && self.path.len() < self.horizon {
            let asleep = self.nodes.last().map_or_else(Vec::new, |last| {
                let stays = |(_, touches): &&(ThreadId, Touches)| !conflict(touches, &last.touches);
                last.others.asleep.iter().filter(stays).cloned().collect()
            });
            let can_run = self.path.candidates(system.pending());
            let others = Others { can_run, untried: Vec::new(), asleep };
            let Some(&thread) = others.can_run.iter().find(|&&it| !others.is_asleep(it)) else {
                break;
            };
            self.take_turn(system, thread, others);
        }
    }
}

impl Node {
    fn leads_to(&self, thread: ThreadId) -> bool {
        self.turn.thread == thread || self.children.contains(&thread)
    }

    /// If this changed the MVar that `access` waits for: whether it found it as that needs it.
    fn found_ready_for(&self, access: &Pending) -> Option<bool> {
        let (Touch::Read(mvar) | Touch::Write(mvar)) = access.touch? else { return None };
        let needs_value = access.needs_value?;
        (self.turn.touch == Some(Touch::Write(mvar)))
            .then_some(self.turn.finds_value == needs_value)
    }
}

impl<S: System> Search<S> for Reduced<S> {
    fn step(&mut self, system: &mut S) -> Step {
        let last = self.nodes.pop();
        self.path.return_to(system, self.nodes.len());
        if let Some(Node { turn, touches, mut others, .. }) = last {
            others.asleep.push((turn.thread, touches));
            let thread = others.untried.pop().expect("spent nodes were dropped");
            self.take_turn(system, thread, others);
        }
        self.descend(system);
        match system.status() {
            Status::Failed => return self.path.failure(),
            _ if system.must_stop() => return Step::Underway,
            Status::Running if self.path.len() >= self.horizon => {
                return match system.is_doomed() {
                    true => self.path.failure(),
                    false => Step::GaveUp(Stopper::Turns),
                };
            }
            Status::Running | Status::Ended => {}
        }
        let has_ended = system.status() == Status::Ended;
        self.find_races_of_undone(system.pending().iter().filter(|it| has_ended || !it.can_run));
        while self.nodes.pop_if(|node| node.others.untried.is_empty()).is_some() {}
        if self.nodes.is_empty() { Step::Exhausted { has_cycle: false } } else { Step::Underway }
    }

    fn work(&self) -> u64 {
        self.path.work
    }
}
