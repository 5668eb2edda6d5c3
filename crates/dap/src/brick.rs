//! Sessions with an RCX brick, or with a recording of one. Once there is such a session, the
//! adapter's loop and most requests are these.

mod inspection;
mod requests;
mod start;

use std::{
    sync::mpsc::{Receiver, RecvTimeoutError},
    time::Duration,
};

use dap::{
    events::{Event, OutputEventBody, StoppedEventBody},
    types::{OutputEventCategory, StoppedEventReason},
};
use haldi_debugger::RobotState;
use haldi_link::{Farewell, Halt, Reason, Session, Variable};
use haldi_rcx::Ending;
use haldi_verify::{Outcome, render_verdicts};
use serde_json::Value;

pub(crate) use self::start::{attach, replay};
use crate::{
    adapter::{Activity, Adapter},
    wire,
};

/// How often the link is looked at, and the client is shown the robot.
const GLANCE: Duration = Duration::from_millis(40);

pub(crate) struct Brick {
    pub(crate) session: Session,
    stops_on_entry: bool,
    /// What the client's `variablesReference`s stand for, from 1. They last until the next motion.
    variables: Vec<Vec<Variable>>,
    shown: Option<RobotState>,
    /// The name and the description of the exception at this stop.
    exception: Option<(&'static str, String)>,
}

impl Adapter {
    pub(crate) fn serve_brick(mut self, inbox: &Receiver<Result<Value, String>>) {
        while self.activity != Activity::Disconnected {
            let is_busy = self.brick().session.is_busy();
            match inbox.recv_timeout(if is_busy { Duration::ZERO } else { GLANCE }) {
                Ok(message) => {
                    let (header, request) = wire::decode(message);
                    let reply =
                        request.and_then(|it| self.guarded(|this| requests::handle(this, it))?);
                    self.outbox.respond(header, reply);
                }
                Err(RecvTimeoutError::Timeout) => {}
                // The brick notices the silence, and stops its motors.
                Err(RecvTimeoutError::Disconnected) => break,
            }
            if !matches!(self.activity, Activity::Terminated | Activity::Disconnected)
                && let Err(message) = self.guarded(Self::proceed_with_brick)
            {
                self.say(&message);
                self.part_with_brick(Farewell::Hold, 1);
            }
            self.events.drain(..).for_each(|event| self.outbox.notify(event));
        }
    }

    fn brick(&mut self) -> &mut Brick {
        self.brick.as_mut().expect("this module serves only sessions with a brick")
    }

    fn proceed_with_brick(&mut self) {
        if self.activity == Activity::Unstarted && self.is_configured {
            let brick = self.brick();
            brick.session.start(brick.stops_on_entry);
            self.activity = Activity::Running;
        }
        let halt = self.brick().session.proceed();
        self.brick().session.take_notes().iter().for_each(|note| self.say(note.trim_end()));
        self.show_robot(halt.is_some());
        match halt {
            None => {}
            Some(Halt::Stopped(reason)) => self.stop_with_brick(reason),
            Some(Halt::Ended(ending)) => {
                let description = self.brick().session.describe();
                self.say(&description);
                let is_error = !matches!(ending, Ending::Terminated | Ending::Stopped);
                self.part_with_brick(Farewell::Run, if is_error { 6 } else { 0 });
            }
            Some(Halt::Failed(error)) => {
                self.events.push(Event::Output(OutputEventBody {
                    category: Some(OutputEventCategory::String("important".to_owned())),
                    output: format!("{error}\n"),
                    ..Default::default()
                }));
                self.part_with_brick(Farewell::Hold, 2);
            }
        }
    }

    fn show_robot(&mut self, is_due: bool) {
        let brick = self.brick();
        let state = brick.session.robot_state();
        if is_due || !brick.session.is_busy() && brick.shown.as_ref() != Some(&state) {
            brick.shown = Some(state.clone());
            self.outbox.notify_custom("haldi/robot", state);
        }
    }

    fn stop_with_brick(&mut self, reason: Reason) {
        let Brick { session, exception, .. } = self.brick();
        let (mut text, thread) = (session.describe(), session.current_thread());
        *exception = match &reason {
            Reason::Error(ending) => Some(("run-time error", ending.description().to_owned())),
            Reason::Violation => {
                let summaries: Vec<_> = session.violations_here().map(|it| it.summary()).collect();
                Some(("violation", summaries.join("\n")))
            }
            _ => None,
        };
        let description = exception.clone().map(|(_, description)| description);
        let (kind, breakpoints) = match reason {
            Reason::Start => (StoppedEventReason::Entry, None),
            Reason::Step => (StoppedEventReason::Step, None),
            Reason::Pause => (StoppedEventReason::Pause, None),
            Reason::EndOfRecording => {
                text += &format!("\nThe recording ends here.\n{}", verdicts(session));
                (StoppedEventReason::Pause, None)
            }
            Reason::Breakpoints(ids) => (StoppedEventReason::Breakpoint, Some(ids)),
            Reason::Violation | Reason::Error(_) => (StoppedEventReason::Exception, None),
        };
        self.say(text.trim_end());
        self.activity = Activity::Stopped;
        let description = description.or(text.lines().next().map(str::to_owned));
        self.events.push(Event::Stopped(StoppedEventBody {
            reason: kind,
            description: description.clone(),
            thread_id: Some(thread.into()),
            preserve_focus_hint: None,
            text: description,
            all_threads_stopped: Some(true),
            hit_breakpoint_ids: breakpoints.map(|ids| ids.iter().map(|id| id.0.into()).collect()),
        }));
    }

    /// Frees the port before the client is told, so that it can attach again at once.
    fn part_with_brick(&mut self, farewell: Farewell, exit_code: i32) {
        if self.activity == Activity::Terminated {
            return;
        }
        let session = &mut self.brick().session;
        session.leave(farewell);
        let (verdicts, outcome) = (verdicts(session), session.monitors().outcome());
        if !verdicts.is_empty() {
            self.say(verdicts.trim_end());
        }
        self.terminate(match outcome {
            Outcome::Violated => 1,
            Outcome::Inconclusive if exit_code == 0 => 5,
            _ => exit_code,
        });
    }
}

fn verdicts(session: &Session) -> String {
    let warnings = session.monitors().warnings().into_iter().map(|it| format!("warning: {it}\n"));
    render_verdicts(session.monitors(), session.robot()) + &warnings.collect::<String>()
}
