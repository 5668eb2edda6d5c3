//! A Curry program that runs a turn at a time, for the search in `haldi_verify::explore`.

use std::{
    collections::BTreeSet,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
};

use haldi_machine::{
    Access, Act, Checkpoint, Deed, Event, Intent, MAIN_THREAD, Machine, Mode, Outcome, Stop,
    ThreadId, ThreadState, Turns,
};
use haldi_verify::{
    self as verify, Action, Monitors,
    explore::{Pending, Resource, Status, System, Touch, Turn},
};

use super::{
    Obstacle,
    world::{Console, Rehearsal},
};
use crate::{Subject, ending_of, findings::is_final, watch::Watch};

/// The bytes beyond which running again is likely to be cheaper than keeping copies.
const LARGEST_SAVED: usize = 1 << 20;

pub(super) struct Program<'a> {
    subject: &'a Subject,
    machine: Machine,
    mode: Mode,
    pub(super) run: RunState,
    /// Just after the first fork. Up to there, all schedules are one.
    start: Option<Saved>,
    is_interrupted: &'a mut dyn FnMut() -> bool,
    pub(super) obstacle: Option<Obstacle>,
    /// A formula that came up during a run names a function.
    pub(super) needs_debug_code: bool,
    /// If these are wanted, no failure ends the search.
    pub(super) outcomes: Option<BTreeSet<String>>,
    /// The first run that went wrong, if the search goes on, and the first with a reversal.
    pub(super) failure: Option<Turns>,
    pub(super) reversal: Option<Turns>,
    /// The monitors of the last run that has ended, or of one that could not tell.
    pub(super) monitors: Option<Monitors>,
}

#[derive(Clone)]
pub(super) struct RunState {
    pub(super) watch: Watch,
    /// Has every formula so far, and takes no step. So an act stays in sight when its formula is
    /// decided, as it might not be in another order.
    sight: Monitors,
    world: Rehearsal,
    pub(super) turns: Turns,
    pending: Vec<Pending>,
    passes_time: bool,
    status: Status,
    answer: Option<String>,
}

pub(super) struct Saved(Checkpoint, RunState);

impl<'a> Program<'a> {
    pub(super) fn new(
        subject: &'a Subject,
        world: Rehearsal,
        wants_debug_code: bool,
        is_interrupted: &'a mut dyn FnMut() -> bool,
    ) -> Self {
        let watch = Watch::new(subject);
        let mode = if wants_debug_code || watch.needs_debug_code() {
            Mode::Debug
        } else {
            Mode::Optimised
        };
        let outcomes = (world.console == Console::Kept).then(BTreeSet::new);
        let (turns, pending, passes_time, answer) = Default::default();
        let (sight, status) = (subject.monitors.clone(), Status::Running);
        let run = RunState { watch, sight, world, turns, pending, passes_time, status, answer };
        let (start, obstacle, needs_debug_code, failure, reversal, monitors) = Default::default();
        let machine = subject.machine(mode);
        let mut program = Program {
            subject,
            machine,
            mode,
            run,
            start,
            is_interrupted,
            obstacle,
            needs_debug_code,
            outcomes,
            failure,
            reversal,
            monitors,
        };
        program.go_on(&mut Turn::default());
        while program.status() == Status::Running && !program.machine.has_forked() {
            program.run(MAIN_THREAD);
        }
        program.machine.tidy();
        program.start = Some(Saved(program.machine.checkpoint(), program.run.clone()));
        program
    }

    /// Runs to the end of the turn.
    fn go_on(&mut self, turn: &mut Turn) {
        let ending = loop {
            match self.machine.run(&mut self.run.world, &mut self.run.watch) {
                Stop::Event(Event::Turn) => return self.look_ahead(),
                Stop::Event(event) => {
                    if let Some(act) = self.run.watch.attend(&mut self.machine, event)
                        && self.hear(&act, turn)
                    {
                        break None;
                    }
                }
                Stop::Answer => self.run.answer = self.machine.answer(),
                Stop::Heartbeat if !self.must_stop() => {}
                Stop::Heartbeat => return self.run.status = Status::Ended,
                Stop::Postponed => {
                    let effect = self.run.world.refused.as_ref().map(|it| it.name.as_str());
                    let effect = effect.unwrap_or_default().trim_start_matches("prim_");
                    return self.give_up(Obstacle::Effect(effect.to_owned()));
                }
                Stop::Finished(Outcome::Limit(limit)) => {
                    return self.give_up(Obstacle::Limit(limit));
                }
                Stop::Finished(outcome) => break Some(outcome),
            }
        };
        // It ends the other threads, unless they were stuck anyway.
        turn.touches.extend((!self.machine.is_deadlocked()).then_some(Touch::Everything));
        self.look_ahead();
        self.conclude(ending);
    }

    fn give_up(&mut self, obstacle: Obstacle) {
        self.obstacle.get_or_insert(obstacle);
        self.run.status = Status::Ended;
    }

    /// Returns whether the run stops.
    fn hear(&mut self, act: &Act, turn: &mut Turn) -> bool {
        let RunState { watch, sight, .. } = &mut self.run;
        let stops = watch.hear(self.subject, &mut self.machine, act);
        let is_seen = match act.deed {
            Deed::Check { .. } => {
                if let Some((property, _)) = watch.monitors.verdicts().last() {
                    sight.add(None, property.formula.clone());
                }
                self.needs_debug_code |= watch.needs_debug_code() && self.mode != Mode::Debug;
                turn.touches.push(Touch::Everything);
                false
            }
            // A later formula sees what is set.
            Deed::Change { .. } => true,
            // The order in which MVars are made only decides their numbers.
            Deed::New { mvar, .. } => [
                Action::Take { mvar, value: None, tried: false },
                Action::Put { mvar, value: None },
                Action::Read { mvar, value: None },
            ]
            .iter()
            .any(|it| sight.observes(it)),
            ref deed => watch.action(self.subject, deed).is_some_and(|it| sight.observes(&it)),
        };
        turn.touches.extend(is_seen.then_some(Touch::Write(Resource::Monitors)));
        stops
    }

    fn look_ahead(&mut self) {
        let threads = self.machine.threads();
        let wakes = |it: &ThreadState| {
            if let Some(Intent::Sleep(at)) = it.intent { Some(at) } else { None }
        };
        self.run.passes_time = !threads.iter().any(|it| it.can_run);
        let alarm = threads.iter().filter_map(wakes).min().filter(|_| self.run.passes_time);
        self.run.pending.clear();
        self.run.pending.extend(threads.iter().filter_map(|thread| {
            let (touch, needs_value) = touch_of(thread.intent?);
            Some(Pending {
                thread: thread.id,
                can_run: thread.can_run || (alarm.is_some() && wakes(thread) == alarm),
                gives_way: matches!(
                    thread.intent?,
                    Intent::Yield | Intent::Sleep(_) | Intent::Exit
                ),
                touch,
                needs_value,
                finds_value: thread.finds_value,
            })
        }));
    }

    fn conclude(&mut self, ending: Option<Outcome>) {
        let deadlock = self.run.watch.deadlock(&self.machine, ending.as_ref());
        let Watch { monitors, crash, .. } = &mut self.run.watch;
        if is_final(ending.as_ref()) {
            monitors.finish();
        }
        let fault = match (monitors.violations().next(), deadlock, &*crash, &ending) {
            (Some(violation), ..) => Some(format!("violated: {}", violation.property())),
            (_, Some(_), ..) => Some("deadlock".to_owned()),
            (.., Some((_, error)), _) => Some(format!("a thread raised an error: {error}")),
            (.., Some(Outcome::Value | Outcome::Exit(0))) => None,
            (.., Some(outcome)) => Some(ending_of(outcome)),
            (.., None) => Some("a formula cannot be read".to_owned()),
        };
        if self.monitors.as_ref().is_none_or(|it| it.outcome() != verify::Outcome::Inconclusive) {
            self.monitors = Some(monitors.clone());
        }
        self.note_reversal();
        self.run.status =
            if fault.is_some() && self.outcomes.is_none() { Status::Failed } else { Status::Ended };
        if let Some(outcomes) = &mut self.outcomes {
            if fault.is_some()
                && self.failure.as_ref().is_none_or(|it| it.len() > self.run.turns.len())
            {
                self.failure = Some(self.run.turns.clone());
            }
            let output = &self.run.world.progress.output;
            let output = (!output.is_empty()).then(|| format!("prints {output:?}"));
            let answer = self.run.answer.as_ref().map(|answer| format!("gives {answer}"));
            let parts: Vec<String> = output.into_iter().chain(answer).chain(fault).collect();
            outcomes.insert(if parts.is_empty() { "ends".to_owned() } else { parts.join("; ") });
        }
    }

    fn note_reversal(&mut self) {
        let RunState { watch, turns, .. } = &self.run;
        if self.reversal.is_none() && watch.suspects_reversal && !watch.locks.reversals().is_empty()
        {
            self.reversal = Some(turns.clone());
        }
    }
}

/// With whether it waits for an MVar to have a value, or to be empty.
fn touch_of(intent: Intent) -> (Option<Touch>, Option<bool>) {
    let touch = |is_write, it| Some(if is_write { Touch::Write(it) } else { Touch::Read(it) });
    match intent {
        Intent::Access { access, mvar, may_wait } => (
            touch(access != Access::Read, Resource::MVar(mvar)),
            may_wait.then_some(access != Access::Put),
        ),
        Intent::Reference { reference, is_write } => {
            (touch(is_write, Resource::Reference(reference)), None)
        }
        Intent::Fork => (touch(true, Resource::ThreadNumbers), None),
        _ => (None, None),
    }
}

impl System for Program<'_> {
    type Saved = Saved;

    fn save(&mut self) -> Option<Saved> {
        let checkpoint = self.machine.checkpoint();
        (checkpoint.bytes() <= LARGEST_SAVED).then(|| Saved(checkpoint, self.run.clone()))
    }

    fn restore(&mut self, saved: Option<&Saved>) {
        let Saved(checkpoint, run) = saved.or(self.start.as_ref()).expect("the start is saved");
        self.machine.restore(checkpoint.clone());
        self.run.clone_from(run);
    }

    fn status(&self) -> Status {
        self.run.status
    }

    fn pending(&self) -> &[Pending] {
        &self.run.pending
    }

    fn run(&mut self, thread: ThreadId) -> Turn {
        let mut turn = Turn { passes_time: self.run.passes_time, ..Turn::default() };
        // A replay that was interrupted has nothing more to run.
        if self.run.status != Status::Running {
            return turn;
        }
        let is_effect =
            self.machine.thread(thread).is_some_and(|it| it.intent == Some(Intent::Effect));
        (self.run.world.has_printed, self.run.world.has_done_more) = (false, false);
        self.run.turns.push(thread, 1);
        self.machine.give_turn(thread);
        self.go_on(&mut turn);
        let RunState { world, watch, sight, .. } = &self.run;
        // The program cannot see the order of its own output.
        let only_prints = world.has_printed && world.console != Console::Kept;
        if world.has_done_more || (is_effect && !only_prints) {
            turn.touches.push(Touch::Write(Resource::World));
        }
        // Whether a thread has to wait depends on an MVar that its turn has not touched.
        let sees_waits = sight.observes(&Action::Wait { mvar: 0, access: verify::Access::Take });
        if self.machine.is_turn_entangled() || sees_waits || watch.probes_pure_functions() {
            turn.touches.push(Touch::Everything);
        }
        turn
    }

    fn fingerprint(&mut self) -> Option<u128> {
        let RunState { watch, world, .. } = &self.run;
        let rest = (&watch.monitors, &watch.crash, &world.progress);
        let rest = BuildHasherDefault::<DefaultHasher>::default().hash_one(rest);
        Some(self.machine.fingerprint()? ^ u128::from(rest))
    }

    fn is_doomed(&mut self) -> bool {
        self.note_reversal();
        let watch = &self.run.watch;
        let is_doomed = watch.crash.is_some() || watch.deadlock(&self.machine, None).is_some();
        if is_doomed && self.outcomes.is_some() {
            self.failure.get_or_insert_with(|| self.run.turns.clone());
        }
        is_doomed && self.outcomes.is_none()
    }

    fn must_stop(&mut self) -> bool {
        if self.obstacle.is_none() && (self.is_interrupted)() {
            self.obstacle = Some(Obstacle::Interrupt);
        }
        self.obstacle.is_some() || self.needs_debug_code
    }
}
