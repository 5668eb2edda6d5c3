//! Moving through a robot's history, and letting the robot go on at its end.

use haldi_debugger::BreakpointId;
use haldi_rcx::Ending;

use super::Session;
use crate::{
    LinkError,
    executor::Command,
    stream::{Cause, Happening},
};

/// How many moments one call of [`Session::proceed`] visits.
const SLICE: usize = 64;

/// A step is one rule of a process.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Continue,
    /// To the next step of this thread, or else of any.
    Step(Option<u16>),
    Pause,
    StepBack,
    ReverseContinue,
    Goto(usize),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reason {
    Start,
    Step,
    Pause,
    Breakpoints(Vec<BreakpointId>),
    Violation,
    Error(Ending),
    EndOfRecording,
}

#[derive(Debug)]
pub enum Halt {
    /// A brick is held now, with its motors off.
    Stopped(Reason),
    Ended(Ending),
    Failed(LinkError),
}

pub(super) enum Plan {
    Move(Motion),
    /// The cursor has arrived, and the brick has yet to be held.
    Halt(Reason),
}

impl Session {
    /// The first motion. Unlike the others, it heeds the moment that it starts from.
    pub fn start(&mut self, stops_on_entry: bool) {
        self.tell_of_moment();
        self.plan = Some(match self.trouble() {
            Some(reason) => Plan::Halt(reason),
            None if stops_on_entry => Plan::Halt(Reason::Start),
            None => Plan::Move(Motion::Continue),
        });
    }

    /// A motion takes place in calls of [`Session::proceed`].
    pub fn begin(&mut self, motion: Motion) {
        if !matches!(self.plan, Some(Plan::Halt(_))) {
            self.plan = Some(Plan::Move(motion));
        }
    }

    /// Whether [`Session::proceed`] has work that does not wait for the brick.
    pub fn is_busy(&self) -> bool {
        matches!(self.plan, Some(Plan::Move(_))) && (self.is_replay || !self.history.is_at_latest())
    }

    /// Never waits. A live session needs these calls at a stop too, to notice a dead link.
    pub fn proceed(&mut self) -> Option<Halt> {
        let was_at_latest = self.history.is_at_latest();
        self.listen();
        if let Some(failure) = self.failure.take() {
            self.plan = None;
            return Some(Halt::Failed(failure));
        }
        self.follow(was_at_latest);
        self.send_breakpoints();
        for _ in 0..SLICE {
            let reason = match self.plan.as_ref()? {
                Plan::Halt(_) if self.connection.as_mut().is_some_and(|it| !it.hold()) => break,
                Plan::Halt(reason) => {
                    let halt = Halt::Stopped(reason.clone());
                    if matches!(reason, Reason::Violation) {
                        self.tell_of_lead();
                    }
                    self.plan = None;
                    return Some(halt);
                }
                &Plan::Move(Motion::Goto(moment)) => {
                    self.history.visit(moment);
                    Some(Reason::Step)
                }
                &Plan::Move(it @ (Motion::StepBack | Motion::ReverseContinue)) => self.retreat(it),
                Plan::Move(Motion::Pause) if self.is_replay => Some(Reason::Pause),
                &Plan::Move(motion) if !self.history.is_at_latest() => self.advance(motion),
                _ if self.is_replay => Some(Reason::EndOfRecording),
                &Plan::Move(motion) => match self.ending() {
                    Some(ending) => {
                        self.plan = None;
                        return Some(Halt::Ended(ending));
                    }
                    None => Some(self.drive(motion)?),
                },
            };
            if let Some(reason) = reason {
                self.plan = Some(Plan::Halt(reason));
            }
        }
        None
    }

    /// How the program has ended, if the history goes that far.
    pub fn ending(&self) -> Option<Ending> {
        match self.history.moments.last()?.happening {
            Happening::End(ending) => Some(ending),
            _ => None,
        }
    }

    /// At a stop in the present, the cursor stays in the present when a message is posted.
    pub(super) fn follow(&mut self, was_at_latest: bool) {
        while was_at_latest && self.plan.is_none() && self.is_next_a_post() {
            self.history.visit(self.history.cursor() + 1);
            self.tell_of_moment();
        }
    }

    fn is_next_a_post(&self) -> bool {
        let next = self.history.moments.get(self.history.cursor() + 1);
        self.connection.as_ref().is_some_and(|it| it.is_held())
            && next.is_some_and(|it| it.happening == Happening::Look)
    }

    /// Asks the brick for the rest of a motion. Returns a reason if there is none.
    fn drive(&mut self, motion: Motion) -> Option<Reason> {
        let Some(connection) = &mut self.connection else { return Some(Reason::EndOfRecording) };
        match motion {
            Motion::Pause => return connection.hold().then_some(Reason::Pause),
            _ if !connection.is_held() => {}
            Motion::Step(thread) => connection.send(Command::Step(thread.unwrap_or(0))),
            _ => connection.send(Command::Resume),
        }
        None
    }

    fn advance(&mut self, motion: Motion) -> Option<Reason> {
        self.history.visit(self.history.cursor() + 1);
        self.tell_of_moment();
        let hits = self.consult_breakpoints(true);
        self.trouble().or(hits).or_else(|| match motion {
            Motion::Step(Some(thread)) if !self.has_thread(thread) && self.has_threads() => {
                Some(Reason::Step)
            }
            Motion::Step(thread) => self.is_step_of(thread).then_some(Reason::Step),
            _ => None,
        })
    }

    fn retreat(&mut self, motion: Motion) -> Option<Reason> {
        while self.history.current().is_repeat {
            self.history.visit(self.history.cursor() - 1);
        }
        let Some(earlier) = self.history.cursor().checked_sub(1) else {
            return Some(Reason::Start);
        };
        let announcement = self.history.moments[..=earlier].iter().rposition(|it| !it.is_repeat);
        self.history.visit(announcement.unwrap_or(0));
        let hits = self.consult_breakpoints(false);
        self.trouble().or(hits).or(match motion {
            Motion::StepBack if self.is_step_of(None) => Some(Reason::Step),
            _ => None,
        })
    }

    fn is_step_of(&self, thread: Option<u16>) -> bool {
        self.history.current().new_step().is_some()
            && thread.is_none_or(|thread| thread == self.current_thread())
    }

    fn has_thread(&self, thread: u16) -> bool {
        self.threads().iter().any(|it| it.id == thread)
    }

    fn has_threads(&self) -> bool {
        !matches!(self.history.current().happening, Happening::End(_))
    }

    fn trouble(&self) -> Option<Reason> {
        match self.history.current().happening {
            _ if self.watch.violations.contains_key(&self.history.cursor()) => {
                Some(Reason::Violation)
            }
            Happening::End(Ending::Terminated | Ending::Stopped) => None,
            Happening::End(ending) => Some(Reason::Error(ending)),
            _ => None,
        }
    }

    fn tell_of_lead(&mut self) {
        let latest = self.history.moments.last().map_or(0, |it| it.time);
        if !self.is_replay && latest > self.history.current().time {
            self.notes.push(format!("The robot had got to {latest} ms when it was held."));
        }
    }

    fn tell_of_moment(&mut self) {
        let moment = self.history.current();
        let note = match moment.happening {
            _ if self.history.cursor() == 0 && moment.is_after_loss => {
                Some("The program has been running before, and what it did then is not known.")
            }
            _ if moment.is_after_loss => Some(
                "Events were lost here, since the link is too slow for them. With `lossless`, the \
                 robot waits for the link.",
            ),
            Happening::Stop(Cause::Silence, _) => {
                Some("The brick heard nothing for three seconds, and stopped its motors meanwhile.")
            }
            _ => None,
        };
        self.notes.extend(note.map(|note| format!("{} ms: {note}", moment.time)));
        let reports: Vec<_> = self.violations_here().map(|it| it.render(&self.robot)).collect();
        self.notes.extend(reports);
    }
}
