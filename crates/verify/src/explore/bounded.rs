//! Every schedule within a bound on preemptions, but no state twice.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Bounds, Covered, Search, Status, Stopper, System,
    path::{Path, Step},
};
use crate::ThreadId;

/// What a fingerprint costs, in turns.
const FINGERPRINT: u64 = 2;
/// The horizon of the first round. A round that it cuts short makes the next see further.
const FIRST_HORIZON: usize = 24;

/// By state and incumbent, the preemptions and the turns with which it was reached.
type Seen = FxHashMap<(u128, Option<ThreadId>), (u32, usize)>;

pub(super) struct Bounded<S: System> {
    path: Path<S::Saved>,
    preemptions: Option<u32>,
    /// The most turns of a schedule.
    pub(super) horizon: usize,
    choices: Vec<Choice>,
    seen: Option<Seen>,
    on_path: FxHashSet<u128>,
    has_cycle: bool,
    met_horizon: bool,
    met_bound: bool,
}

struct Choice {
    after_turns: usize,
    state: Option<u128>,
    /// The next last.
    untried: Vec<ThreadId>,
}

impl<S: System> Bounded<S> {
    pub(super) fn new(preemptions: Option<u32>, horizon: usize, merges_states: bool) -> Self {
        Bounded {
            path: Path::new(),
            preemptions,
            horizon,
            choices: Vec::new(),
            seen: merges_states.then(FxHashMap::default),
            on_path: FxHashSet::default(),
            has_cycle: false,
            met_horizon: false,
            met_bound: false,
        }
    }

    /// Runs on until there is nothing new to see. Returns whether the run has failed.
    fn descend(&mut self, system: &mut S) -> bool {
        while system.status() == Status::Running {
            if self.path.len() >= self.horizon {
                self.met_horizon = true;
                return system.is_doomed();
            }
            let mut untried = self.path.candidates(system.pending());
            let incumbent = self.path.incumbent(system.pending());
            let state = self.seen.as_ref().and_then(|_| system.fingerprint());
            if let Some(state) = state {
                self.path.work += FINGERPRINT;
                if self.on_path.contains(&state) {
                    self.has_cycle = true;
                    if system.is_doomed() {
                        return true;
                    }
                }
                if self.was_seen(state, incumbent) {
                    return false;
                }
            }
            if incumbent.is_some() && self.preemptions == Some(self.path.preemptions()) {
                self.met_bound |= untried.len() > 1;
                untried.truncate(1);
            }
            untried.reverse();
            let Some(thread) = untried.pop() else { break };
            let state = state.filter(|&state| self.on_path.insert(state));
            self.choices.push(Choice { after_turns: self.path.len(), state, untried });
            self.path.run(system, thread);
        }
        system.status() == Status::Failed
    }

    /// Whether the search has been here, with as much of its bounds left.
    fn was_seen(&mut self, state: u128, incumbent: Option<ThreadId>) -> bool {
        let Some(seen) = &mut self.seen else { return false };
        let (key, now) = match self.preemptions {
            Some(_) => ((state, incumbent), (self.path.preemptions(), self.path.len())),
            None => ((state, None), (0, 0)),
        };
        let is_seen = seen.get(&key).is_some_and(|then| then.0 <= now.0 && then.1 <= now.1);
        if !is_seen {
            seen.insert(key, now);
        }
        is_seen
    }

    fn drop_spent_choices(&mut self) {
        while let Some(spent) = self.choices.pop_if(|choice| choice.untried.is_empty()) {
            spent.state.into_iter().for_each(|state| _ = self.on_path.remove(&state));
        }
    }
}

impl<S: System> Search<S> for Bounded<S> {
    fn step(&mut self, system: &mut S) -> Step {
        match self.choices.last_mut().and_then(|it| Some((it.after_turns, it.untried.pop()?))) {
            Some((turns, thread)) => {
                self.path.return_to(system, turns);
                self.path.run(system, thread);
            }
            None if self.path.work == 0 => self.path.return_to(system, 0),
            // Its last schedule failed.
            None => return Step::GaveUp(Stopper::Turns),
        }
        let has_failed = self.descend(system);
        self.drop_spent_choices();
        match (self.choices.is_empty(), self.met_horizon, self.met_bound) {
            _ if has_failed => self.path.failure(),
            _ if system.must_stop() => Step::Underway,
            (_, true, _) if self.preemptions.is_none() => Step::GaveUp(Stopper::Turns),
            (false, ..) => Step::Underway,
            (true, true, _) => Step::GaveUp(Stopper::Turns),
            (true, false, true) => Step::GaveUp(Stopper::Preemptions),
            (true, false, false) => Step::Exhausted { has_cycle: self.has_cycle },
        }
    }

    fn work(&self) -> u64 {
        self.path.work
    }
}

/// Bounded searches, each of which allows more than the last.
pub(super) struct Rounds<S: System> {
    bounds: Bounds,
    merges_states: bool,
    round: Bounded<S>,
    earlier_work: u64,
    covered: Option<Covered>,
}

impl<S: System> Rounds<S> {
    pub(super) fn new(bounds: Bounds, merges_states: bool) -> Self {
        let round = Bounded::new(Some(0), FIRST_HORIZON.min(bounds.turns), merges_states);
        Rounds { bounds, merges_states, round, earlier_work: 0, covered: None }
    }

    pub(super) fn covered(&self) -> Option<Covered> {
        self.covered
    }
}

impl<S: System> Search<S> for Rounds<S> {
    fn step(&mut self, system: &mut S) -> Step {
        let step = self.round.step(system);
        let Step::GaveUp(_) = step else { return step };
        let Bounded { horizon, met_horizon, met_bound, .. } = self.round;
        let preemptions = self.round.preemptions.unwrap_or_default();
        self.covered = Some(Covered { preemptions, turns: met_horizon.then_some(horizon) });
        // While rounds are cheap, it is the horizon that holds them back.
        let sees_further = met_horizon && horizon < self.bounds.turns;
        let is_cheap = self.round.work() < 16 * horizon as u64;
        let preempts_more = met_bound
            && Some(preemptions) != self.bounds.preemptions
            && !(sees_further && is_cheap && horizon < 8 * FIRST_HORIZON);
        if !sees_further && !preempts_more {
            return step;
        }
        let horizon = if sees_further { self.bounds.turns.min(horizon * 2) } else { horizon };
        let preemptions = Some(preemptions + u32::from(preempts_more));
        self.earlier_work += self.round.work();
        self.round = Bounded::new(preemptions, horizon, self.merges_states);
        Step::Underway
    }

    fn work(&self) -> u64 {
        self.earlier_work + self.round.work()
    }
}
