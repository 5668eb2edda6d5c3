//! A short cut to the end of a run that nothing is going to stop.
//!
//! Debug code is many times slower than optimised code. While the debugger continues, a second
//! machine therefore rehearses the run in optimised code. If that gets to the end with no breakpoint
//! left on its way, its output and answers are passed on, and the run is over.
//!
//! **Invariant:** a rehearsal has no effect until it succeeds. It holds back what it prints, and
//! waits for the real run at any other effect, and at a breakpoint.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

use haldi_core::QualifiedName;
use haldi_machine::{
    Event, Machine, Mode, Observer, Outcome, Search, Stop, Tripwire,
    host::{Abort, Reply, Value, World},
};
use haldi_trace::Journal;

use crate::{Debugger, Halt, Moment};

/// A shorter run is not worth a second machine.
const FEWEST_STEPS: u64 = 1 << 18;
/// A rehearsal gets this many times the time of the real run.
const SHARE: u32 = 2;
/// The most characters of output and answers that are held back.
const MOST_HELD: usize = 1 << 22;

#[derive(Default)]
pub(crate) enum Rehearsal {
    #[default]
    Unstarted,
    Underway(Box<Understudy>),
    /// Until the breakpoints change.
    GivenUp,
    /// The run is over, and its machine is still on the way.
    Succeeded,
}

pub(crate) struct Understudy {
    machine: Machine,
    /// How many effects it has had.
    position: u64,
    /// The last of those, which the real run has yet to print.
    printed: VecDeque<char>,
    /// An action's `()` has no text.
    answers: Vec<Option<String>>,
    answer_length: usize,
    tripwires_passed: u64,
    time_left: Duration,
}

enum Prospect {
    Open,
    Hopeless,
    Ends(Outcome),
}

impl Debugger {
    /// Whether continuing may end the run without going through it. Whoever then wants to look at
    /// the run must first [`Debugger::resume_skipped`].
    pub fn allow_skipping(&mut self, is_allowed: bool) {
        self.may_skip = is_allowed;
    }

    /// If the run's end was skipped to, goes back to where its machine really is. Going on from
    /// there repeats no effect and no answer.
    pub fn resume_skipped(&mut self) -> bool {
        let has_skipped = matches!(self.rehearsal, Rehearsal::Succeeded);
        if has_skipped {
            (self.rehearsal, self.timeline.moment) = (Rehearsal::GivenUp, Moment::Between);
        }
        has_skipped
    }

    pub(crate) fn forget_rehearsal(&mut self) {
        if !matches!(self.rehearsal, Rehearsal::Succeeded) {
            self.rehearsal = Rehearsal::Unstarted;
        }
    }

    /// Gives the rehearsal its turn, after one of the real run that took so long.
    pub(crate) fn rehearse(&mut self, turn: Duration) -> Option<Halt> {
        let timeline = &self.timeline;
        if !self.may_skip
            || timeline.machine.steps() < FEWEST_STEPS
            || !timeline.is_at_natural_front()
        {
            return None;
        }
        if matches!(self.rehearsal, Rehearsal::Unstarted) {
            self.rehearsal = self.understudy().map_or(Rehearsal::GivenUp, Rehearsal::Underway);
        }
        let (Rehearsal::Underway(understudy), timeline) = (&mut self.rehearsal, &mut self.timeline)
        else {
            return None;
        };
        understudy.time_left += turn * SHARE;
        let passed = self.breakpoints.triggers.tripwires_passed();
        match understudy.proceed(&mut timeline.journal, timeline.subject.first, passed) {
            Prospect::Open => None,
            Prospect::Hopeless => {
                self.rehearsal = Rehearsal::GivenUp;
                None
            }
            Prospect::Ends(outcome) => {
                let position = timeline.journal.position();
                timeline.journal.return_to(understudy.position - understudy.printed.len() as u64);
                for &char in &understudy.printed {
                    _ = timeline.journal.perform(&put_char(), &[Value::Char(char)]);
                }
                timeline.journal.return_to(position);
                let new = understudy.answers.drain(..).skip(timeline.clock.answers as usize);
                timeline.skip_to_end(new.flatten(), outcome.clone());
                self.rehearsal = Rehearsal::Succeeded;
                Some(Halt::Ended(outcome))
            }
        }
    }

    fn understudy(&self) -> Option<Box<Understudy>> {
        let subject = self.subject();
        // Both go by steps, which the two kinds of code count differently.
        let counts_steps =
            subject.options.max_steps.is_some() || subject.options.search == Search::Fair;
        if counts_steps || self.is_replay() || subject.monitors.verdicts().next().is_some() {
            return None;
        }
        let (tripwires, mut machine) =
            (self.breakpoints.triggers.tripwires()?, subject.machine(Mode::Optimised));
        machine.lay_tripwires(tripwires);
        let (position, printed, answers, answer_length, tripwires_passed, time_left) =
            Default::default();
        Some(Box::new(Understudy {
            machine,
            position,
            printed,
            answers,
            answer_length,
            tripwires_passed,
            time_left,
        }))
    }
}

impl Understudy {
    /// It may get to tripwires as often as the real run has `passed` them.
    fn proceed(&mut self, journal: &mut Journal, first: Option<u64>, passed: u64) -> Prospect {
        let unknown = self.position.saturating_sub(journal.log().map_or(0, |log| log.len()));
        self.printed.drain(..self.printed.len().saturating_sub(unknown as usize));
        while !self.time_left.is_zero() {
            if first == Some(self.answers.len() as u64) {
                return Prospect::Ends(Outcome::Value);
            }
            let (start, position, printed) =
                (Instant::now(), &mut self.position, &mut self.printed);
            let passes = passed.saturating_sub(self.tripwires_passed);
            let mut stage = Stage { journal, position, printed, passes, has_diverged: false };
            let stop = self.machine.run(&mut stage, &mut AnyEvent);
            self.tripwires_passed += passes - stage.passes;
            match stop {
                Stop::Heartbeat => {}
                Stop::Answer if self.answer_length < MOST_HELD => {
                    let answer = self.machine.answer();
                    self.answer_length += answer.as_ref().map_or(0, String::len);
                    self.answers.push(answer);
                }
                Stop::Postponed if !stage.has_diverged => self.time_left = Duration::ZERO,
                // Any other end is explained, which takes the real run.
                Stop::Finished(outcome @ (Outcome::Value | Outcome::Exit(_))) => {
                    return Prospect::Ends(outcome);
                }
                _ => return Prospect::Hopeless,
            }
            self.time_left = self.time_left.saturating_sub(start.elapsed());
        }
        Prospect::Open
    }
}

/// Optimised code reports only what threads do, and the real run must watch that.
struct AnyEvent;

impl Observer for AnyEvent {
    fn pauses_at(&mut self, _: &Event) -> bool {
        true
    }
}

/// The world of a rehearsal.
struct Stage<'a> {
    journal: &'a mut Journal,
    position: &'a mut u64,
    printed: &'a mut VecDeque<char>,
    /// How many more tripwires it may get past.
    passes: u64,
    has_diverged: bool,
}

impl World for Stage<'_> {
    fn perform(&mut self, effect: &QualifiedName, arguments: &[Value]) -> Reply {
        if *effect == Tripwire::effect() {
            self.passes = self.passes.checked_sub(1).ok_or(Abort::Postponed)?;
            return Ok(Value::Tuple(Vec::new()));
        }
        let known = self.journal.log().and_then(|log| log.effect_at(*self.position));
        let reply = match (known, arguments) {
            (Some((asked, reply)), _) if asked == effect => reply.clone(),
            (None, &[Value::Char(char)])
                if *effect == put_char() && self.printed.len() < MOST_HELD =>
            {
                self.printed.push_back(char);
                Ok(Value::Tuple(Vec::new()))
            }
            _ => {
                self.has_diverged = known.is_some();
                return Err(Abort::Postponed);
            }
        };
        *self.position += 1;
        reply
    }
}

fn put_char() -> QualifiedName {
    QualifiedName { module: "Prelude".into(), name: "putChar".into() }
}
