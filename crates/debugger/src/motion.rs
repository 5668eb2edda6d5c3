//! Moving through a run, a slice at a time.

use std::{cell::RefCell, time::Instant};

use haldi_core::Program;
use haldi_machine::{Event, Outcome, ThreadId};

use crate::{
    BreakpointId, Debugger, Moment, Site,
    clock::Tick,
    timeline::{Advance, Timeline},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Grain {
    #[default]
    Step,
    /// Also the guards, branches and statements that start on another line.
    Line,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Continue,
    StepIn(Grain),
    /// To the next step that the present call does not demand.
    StepOver(Grain),
    /// To the next step after the present call has its head normal form.
    StepOut,
    /// At a choice, takes this alternative first, and steps in.
    StepInto(u32),
    /// To the nearest moment that can be shown.
    Pause,
    StepBack(Grain),
    ReverseContinue,
    /// Back to where this frame of the stack began.
    RestartFrame(usize),
    /// To the moment with this number. The start is 0.
    Goto(u64),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Halt {
    Stopped(Reason),
    /// The motion goes on once the program has been fed.
    NeedsInput,
    Ended(Outcome),
    /// A replay has come to an effect that the trace does not have.
    EndOfRecording,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Reason {
    Step,
    Pause,
    /// There is no further back.
    Start,
    /// See [`Debugger::findings`].
    Violation,
    /// With the site of the first.
    Breakpoints(Site, Vec<BreakpointId>),
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Plan {
    /// To a breakpoint, or to a moment of that grain with a stack no deeper than this.
    Forward(Option<(Grain, usize)>),
    /// The same, and only the moments of this thread count while it lives.
    Within(ThreadId, Grain, usize),
    /// The longer it takes, the less choosy it gets.
    Pausing {
        slices: u32,
    },
    Backward {
        target: Target,
        last: u64,
    },
    Goto(u64),
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Target {
    Breakpoint,
    Moment(Grain),
    Instance(u64),
    /// The call that is at this depth of the stack.
    Call(usize),
}

impl Grain {
    fn includes(self, tick: Tick<'_>, program: &dyn Program) -> bool {
        if self == Grain::Step { tick.is_step } else { tick.is_line(program) }
    }
}

impl Debugger {
    /// Sets out. Nothing moves before [`Debugger::proceed`].
    pub fn begin(&mut self, motion: Motion) -> Result<(), String> {
        let Timeline { machine, clock, moment, act, focus, .. } = &self.timeline;
        let thread = focus.unwrap_or(machine.current_thread());
        // A thread that acts or waits is between two actions, with no call to step over.
        let is_in_call = act.is_none() && thread == machine.current_thread();
        let depth = if is_in_call && matches!(moment, Moment::Event(_) | Moment::Between) {
            machine.depth()
        } else {
            usize::MAX
        };
        let last = clock.time - u64::from(clock.time > 0 && *moment != Moment::Between);
        self.plan = Some(match motion {
            Motion::Continue => Plan::Forward(None),
            Motion::StepIn(grain) => Plan::Forward(Some((grain, usize::MAX))),
            Motion::StepOver(grain) => Plan::Within(thread, grain, depth),
            Motion::StepOut => Plan::Within(thread, Grain::Step, depth.saturating_sub(1)),
            Motion::StepInto(alternative) => {
                self.timeline.pick(alternative)?;
                Plan::Forward(Some((Grain::Step, usize::MAX)))
            }
            Motion::Pause => Plan::Pausing { slices: 0 },
            Motion::StepBack(grain) => Plan::Backward { target: Target::Moment(grain), last },
            Motion::ReverseContinue => Plan::Backward { target: Target::Breakpoint, last },
            Motion::RestartFrame(index)
                if let Some(it) = self.timeline.resolution().and_then(|it| it.instance(index)) =>
            {
                Plan::Backward { target: Target::Instance(it), last: clock.time }
            }
            Motion::RestartFrame(_) if !is_in_call && self.timeline.depth() > 0 => {
                return Err("this thread is between two actions; step back instead".to_owned());
            }
            Motion::RestartFrame(index) => match self.timeline.frames().nth(index) {
                Some(frame) => {
                    let target =
                        frame.instance.map_or(Target::Call(depth - index), Target::Instance);
                    Plan::Backward { target, last: clock.time }
                }
                None => Plan::Goto(0),
            },
            Motion::Goto(time) => Plan::Goto(time),
        });
        Ok(())
    }

    /// Moves for a few milliseconds at most. `None` means that there is more to do.
    pub fn proceed(&mut self) -> Option<Halt> {
        let halt = match self.plan? {
            Plan::Forward(None) => {
                let start = Instant::now();
                self.forward(None, None).or_else(|| self.rehearse(start.elapsed()))
            }
            Plan::Forward(until) => self.forward(until, None),
            Plan::Within(thread, grain, depth) => self.forward(Some((grain, depth)), Some(thread)),
            Plan::Pausing { slices } => self.pause(slices),
            Plan::Backward { target, last } => self.backward(target, last),
            Plan::Goto(time) => self.goto(time),
        };
        self.collect_output();
        if halt.is_some() {
            self.timeline.journal.save();
        }
        if halt.as_ref().is_some_and(|halt| *halt != Halt::NeedsInput) {
            self.plan = None;
        }
        halt
    }

    /// Carries a motion through, for those who need not pause it.
    pub fn go(&mut self, motion: Motion) -> Result<Halt, String> {
        self.begin(motion)?;
        loop {
            if let Some(halt) = self.proceed() {
                return Ok(halt);
            }
        }
    }

    fn halt_of(&self, advance: Advance) -> Option<Halt> {
        match (advance, self.moment()) {
            (Advance::Blocked, _) if self.is_replay() => Some(Halt::EndOfRecording),
            (Advance::Blocked, _) => Some(Halt::NeedsInput),
            (_, Moment::End(outcome)) => Some(Halt::Ended(outcome.clone())),
            _ => None,
        }
    }

    fn forward(&mut self, until: Option<(Grain, usize)>, thread: Option<ThreadId>) -> Option<Halt> {
        let mut is_candidate = false;
        let (program, breakpoints) = (self.timeline.machine.program().clone(), &self.breakpoints);
        let advance = match until {
            None => self.timeline.advance(
                #[inline(always)]
                |tick| breakpoints.watch(tick.moment),
            ),
            Some((grain, _)) => self.timeline.advance(|tick| {
                is_candidate = grain.includes(tick, &*program);
                is_candidate || breakpoints.watch(tick.moment)
            }),
        };
        if self.timeline.is_violation && !self.timeline.is_over() {
            return Some(Halt::Stopped(Reason::Violation));
        }
        if advance != Advance::Arrived || self.timeline.is_over() {
            return self.halt_of(advance);
        }
        self.collect_output();
        let verdict = self.breakpoints.consult(&mut self.timeline, true);
        verdict.notes.iter().for_each(|note| self.note(note));
        let is_shallow = until.is_some_and(|(_, depth)| self.timeline.machine.depth() <= depth);
        let machine = &self.timeline.machine;
        let is_shallow = match thread.filter(|&it| it != machine.current_thread()) {
            Some(other) => machine.thread(other).is_none(),
            None => is_shallow,
        };
        let is_there = is_candidate && (is_shallow || *self.moment() == Moment::Answer);
        self.hit(verdict.stopping).or(is_there.then_some(Halt::Stopped(Reason::Step)))
    }

    fn hit(&self, breakpoints: Vec<BreakpointId>) -> Option<Halt> {
        let site = self.breakpoints.site(*breakpoints.first()?).clone();
        Some(Halt::Stopped(Reason::Breakpoints(site, breakpoints)))
    }

    fn pause(&mut self, slices: u32) -> Option<Halt> {
        let advance = self.timeline.advance(|tick| tick.is_step || slices > 0);
        self.plan = Some(Plan::Pausing { slices: slices + 1 });
        let is_paused = advance != Advance::Underway || slices > 0;
        let end = self.halt_of(advance).filter(|halt| *halt != Halt::NeedsInput);
        end.or(is_paused.then_some(Halt::Stopped(Reason::Pause)))
    }

    fn goto(&mut self, time: u64) -> Option<Halt> {
        if time <= self.time() {
            self.timeline.seek(time);
            return Some(Halt::Stopped(if time == 0 { Reason::Start } else { Reason::Step }));
        }
        let advance = self.timeline.advance(|tick| tick.time == time);
        self.halt_of(advance)
            .or((advance == Advance::Arrived).then_some(Halt::Stopped(Reason::Step)))
    }

    fn backward(&mut self, target: Target, last: u64) -> Option<Halt> {
        if last == 0 {
            return self.goto(0);
        }
        let (timeline, breakpoints) = (&mut self.timeline, RefCell::new(&mut self.breakpoints));
        let program = timeline.machine.program().clone();
        let mut wanted = |tick: Tick<'_>| match (target, tick.moment) {
            (Target::Breakpoint, moment) => breakpoints.borrow().watch(moment),
            (Target::Moment(grain), _) => grain.includes(tick, &*program),
            (Target::Instance(wanted), Moment::Event(Event::Rule { instance, .. })) => {
                *instance == wanted
            }
            (Target::Call(_), Moment::Event(Event::Call { .. })) => true,
            _ => false,
        };
        let mut accept = |timeline: &mut Timeline| match target {
            Target::Call(depth) => timeline.machine.depth() <= depth,
            _ => !breakpoints.borrow_mut().consult(timeline, false).stopping.is_empty(),
        };
        let must_ask = matches!(target, Target::Breakpoint | Target::Call(_));
        if let Err(last) = timeline.search_back(last, &mut wanted, must_ask.then_some(&mut accept))
        {
            self.plan = Some(Plan::Backward { target, last });
            return None;
        }
        let stopping = match target {
            Target::Breakpoint => self.breakpoints.consult(&mut self.timeline, false).stopping,
            _ => Vec::new(),
        };
        self.hit(stopping).or(Some(Halt::Stopped(Reason::Step)))
    }
}
