//! One run, in which every moment that has been can be visited again.

use std::{collections::BTreeMap, mem::ManuallyDrop};

use haldi_machine::{Act, Checkpoint, Event, Machine, Mode, Observer, Outcome, Stop, ThreadId};
use haldi_trace::{Checkpoints, Journal};

use crate::{
    Findings, Moment, Subject,
    clock::{Clock, Sight, Tick},
    watch::Watch,
};

pub(crate) struct Timeline {
    pub(crate) subject: Subject,
    pub(crate) machine: Machine,
    pub(crate) journal: Journal,
    pub(crate) clock: Clock,
    pub(crate) moment: Moment,
    pub(crate) watch: Watch,
    /// What a thread does at this moment.
    pub(crate) act: Option<Act>,
    /// Whether that violates a formula.
    pub(crate) is_violation: bool,
    /// The thread that the user looks at until the run moves, if not the one that has the turn.
    pub(crate) focus: Option<ThreadId>,
    sight: Sight,
    checkpoints: Checkpoints<Saved>,
    takes_checkpoints: bool,
    /// The alternatives that the user picked, by the time of their fork.
    picks: BTreeMap<u64, u32>,
    /// The latest time that the run has got to.
    horizon: u64,
    /// Answers that were found for the first time, and that no one has taken yet.
    pub(crate) answers: Vec<String>,
}

struct Saved {
    machine: Checkpoint,
    clock: Clock,
    watch: Watch,
    effects: u64,
}

/// How far [`Timeline::advance`] got.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Advance {
    /// To a moment that was asked for, or to the end.
    Arrived,
    /// Some way.
    Underway,
    /// To an effect that cannot be performed now.
    Blocked,
}

pub(crate) type Wanted<'a> = &'a mut dyn FnMut(Tick<'_>) -> bool;

struct Watcher<'a, W> {
    clock: &'a mut Clock,
    sight: &'a mut Sight,
    watch: &'a Watch,
    picks: &'a BTreeMap<u64, u32>,
    wanted: W,
    has_arrived: bool,
}

impl<W: FnMut(Tick<'_>) -> bool> Watcher<'_, W> {
    #[inline(always)]
    fn see(&mut self, moment: &Moment) -> bool {
        self.has_arrived = (self.wanted)(self.clock.tick(moment, self.sight));
        self.has_arrived
    }
}

impl<W: FnMut(Tick<'_>) -> bool> Observer for Watcher<'_, W> {
    #[inline(always)]
    fn pauses_at(&mut self, event: &Event) -> bool {
        // It owns nothing, and dropping it would keep it from living in registers.
        let moment = ManuallyDrop::new(Moment::Event(*event));
        self.see(&moment)
            || self.watch.wants(event)
            || matches!(event, Event::Fork { .. }) && self.picks.contains_key(&self.clock.time)
    }
}

impl Timeline {
    pub(crate) fn new(subject: Subject, journal: Journal, sees_libraries: bool) -> Self {
        let (machine, clock) = (subject.machine(Mode::Debug), Clock::default());
        let watch = Watch::new(&subject);
        let start = Saved {
            machine: machine.checkpoint(),
            clock: clock.clone(),
            watch: watch.clone(),
            effects: 0,
        };
        Timeline {
            sight: Sight::new(subject.program.clone(), sees_libraries),
            subject,
            machine,
            journal,
            clock,
            moment: Moment::Start,
            watch,
            act: None,
            is_violation: false,
            focus: None,
            checkpoints: Checkpoints::new(start),
            takes_checkpoints: true,
            picks: BTreeMap::new(),
            horizon: 0,
            answers: Vec::new(),
        }
    }

    /// The same run from its start, forward only and without effects.
    pub(crate) fn replica(&self) -> Option<Timeline> {
        let journal = Journal::replay(self.journal.log()?.clone());
        let timeline = Timeline::new(self.subject.clone(), journal, false).forward_only();
        Some(Timeline { picks: self.picks.clone(), ..timeline })
    }

    /// Takes no more checkpoints.
    pub(crate) fn forward_only(self) -> Self {
        Timeline { takes_checkpoints: false, ..self }
    }

    pub(crate) fn is_over(&self) -> bool {
        matches!(self.moment, Moment::End(_))
    }

    pub(crate) fn findings(&self) -> Findings {
        let ending = if let Moment::End(outcome) = &self.moment { Some(outcome) } else { None };
        self.watch.findings(&self.subject, &self.machine, ending)
    }

    /// Runs to the next moment that is wanted, or for a short while.
    pub(crate) fn advance(&mut self, wanted: impl FnMut(Tick<'_>) -> bool) -> Advance {
        if self.is_over() {
            return Advance::Arrived;
        }
        if let (Moment::Event(Event::Fork { fork, .. }), Some(&pick)) =
            (&self.moment, self.picks.get(&self.clock.time))
        {
            self.machine.prefer(*fork, pick);
        }
        let has_enough = self.subject.first == Some(self.clock.answers);
        let Timeline { clock, sight, picks, watch, .. } = self;
        let mut watcher = Watcher { clock, sight, watch, picks, wanted, has_arrived: false };
        let stop = match has_enough {
            true => Stop::Finished(Outcome::Value),
            false => self.machine.run(&mut self.journal, &mut watcher),
        };
        self.moment = match &stop {
            Stop::Event(event) => Moment::Event(*event),
            Stop::Answer => Moment::Answer,
            Stop::Finished(outcome) => Moment::End(outcome.clone()),
            Stop::Heartbeat | Stop::Postponed => Moment::Between,
        };
        if matches!(stop, Stop::Answer | Stop::Finished(_)) {
            watcher.see(&self.moment);
        }
        let has_arrived = watcher.has_arrived && self.moment != Moment::Between || self.is_over();
        let is_new = self.clock.time > self.horizon;
        self.horizon = self.horizon.max(self.clock.time);
        (self.act, self.is_violation, self.focus) = (None, false, None);
        match stop {
            Stop::Event(event) if self.watch.wants(&event) => {
                self.act = self.watch.attend(&mut self.machine, event);
                let hear = |act| self.watch.hear(&self.subject, &mut self.machine, act);
                self.is_violation = self.act.as_ref().is_some_and(hear);
            }
            Stop::Answer if is_new => self.keep_answers(self.machine.answer()),
            Stop::Heartbeat => self.heartbeat(),
            Stop::Postponed => return Advance::Blocked,
            _ => {}
        }
        if has_arrived { Advance::Arrived } else { Advance::Underway }
    }

    fn keep_answers(&mut self, answers: impl IntoIterator<Item = String>) {
        for answer in answers {
            self.journal.record_answer(&answer);
            self.answers.push(answer);
        }
    }

    /// Whether the run has never been further, and no one has changed its course.
    pub(crate) fn is_at_natural_front(&self) -> bool {
        self.clock.time == self.horizon && self.picks.is_empty()
    }

    /// Says how the run ends, and leaves the machine where it is.
    pub(crate) fn skip_to_end(&mut self, answers: impl Iterator<Item = String>, outcome: Outcome) {
        self.keep_answers(answers);
        (self.moment, self.horizon) = (Moment::End(outcome), u64::MAX);
    }

    fn heartbeat(&mut self) {
        self.journal.save_if_due();
        if self.takes_checkpoints && self.checkpoints.is_due(self.clock.time) {
            self.machine.tidy();
            let (machine, effects) = (self.machine.checkpoint(), self.journal.position());
            self.checkpoints.add(
                self.clock.time,
                machine.bytes(),
                Saved { machine, clock: self.clock.clone(), watch: self.watch.clone(), effects },
            );
        }
    }

    /// Runs to the next moment that is wanted, unless the machine passes `last_step` or cannot go on.
    pub(crate) fn find(&mut self, last_step: u64, wanted: Wanted<'_>) -> bool {
        while self.machine.steps() <= last_step && !self.is_over() {
            match self.advance(&mut *wanted) {
                Advance::Arrived => return !self.is_over(),
                Advance::Blocked => break,
                Advance::Underway => {}
            }
        }
        false
    }

    /// Restores the latest checkpoint from which the moment at `time` is still to come.
    fn rewind_for(&mut self, time: u64) {
        let (at, saved) = self.checkpoints.at(time.saturating_sub(1));
        self.machine.restore(saved.machine.clone());
        self.journal.return_to(saved.effects);
        (self.clock, self.watch) = (saved.clock.clone(), saved.watch.clone());
        (self.act, self.is_violation, self.focus) = (None, false, None);
        self.moment = if at == 0 { Moment::Start } else { Moment::Between };
    }

    /// Goes to a moment, or as near to it as the run gets.
    pub(crate) fn seek(&mut self, time: u64) {
        self.rewind_for(time);
        if time > 0 {
            self.find(u64::MAX, &mut |tick| tick.time == time);
        }
    }

    /// Looks through the stretch from a checkpoint up to `last`, for the latest moment that is
    /// wanted and then accepted. Goes there, or else returns the time before the stretch.
    pub(crate) fn search_back(
        &mut self,
        last: u64,
        wanted: Wanted<'_>,
        mut accept: Option<&mut dyn FnMut(&mut Timeline) -> bool>,
    ) -> Result<(), u64> {
        self.rewind_for(last);
        let (before, mut found, must_ask) = (self.clock.time, None, accept.is_some());
        while self.clock.time < last {
            let mut candidate = None;
            let goes_on = self.find(u64::MAX, &mut |tick| {
                let is_wanted = wanted(tick);
                candidate = is_wanted.then_some(tick.time).or(candidate);
                tick.time == last || (is_wanted && must_ask)
            });
            if candidate.is_some() && accept.as_mut().is_none_or(|accept| accept(self)) {
                found = candidate;
            }
            if !goes_on {
                break;
            }
        }
        found.map(|time| self.seek(time)).ok_or(before)
    }

    /// Goes to the latest wanted moment up to `last`, however far back it is.
    pub(crate) fn seek_latest(&mut self, mut last: u64, wanted: Wanted<'_>) -> bool {
        while last > 0 {
            match self.search_back(last, wanted, None) {
                Ok(()) => return true,
                Err(before) => last = before,
            }
        }
        false
    }

    /// Takes this alternative of the present fork first. What was to come is forgotten.
    pub(crate) fn pick(&mut self, alternative: u32) -> Result<(), String> {
        if !matches!(self.moment, Moment::Event(Event::Fork { .. })) {
            return Err("the search is not at a choice".to_owned());
        }
        if self.journal.is_behind() || (self.journal.is_recording() && self.subject.goal.is_action)
        {
            return Err(
                "the order of this choice is fixed, because effects depend on it".to_owned()
            );
        }
        let now = self.clock.time;
        self.picks.split_off(&now);
        self.picks.insert(now, alternative);
        self.checkpoints.forget_from(now);
        self.horizon = now;
        Ok(())
    }
}
