//! Moving the run on, and telling the client what came of it.

use dap::{
    events::{Event, ExitedEventBody, OutputEventBody, StoppedEventBody},
    types::{OutputEventCategory, StoppedEventReason},
};
use haldi_debugger::{Channel, Filter, Halt, Motion, Output, Reason, Site, ending_of};
use haldi_machine::Outcome;

use crate::adapter::{Activity, Adapter, THREAD};

/// A live run can stop at its end, so that one can look at it and walk back.
#[derive(Default)]
pub(crate) struct Ending {
    pub(crate) is_a_stop: bool,
    /// Whether the latest stop was the end, from where going on ends the session.
    pub(crate) is_reached: bool,
}

impl Adapter {
    pub(crate) fn begin(&mut self, motion: Motion) -> Result<(), String> {
        self.launched()?.begin(motion)?;
        self.items.clear();
        self.other_frames.clear();
        self.activity = Activity::Running;
        Ok(())
    }

    pub(crate) fn proceed(&mut self) {
        let Some(debugger) = &mut self.debugger else { return };
        debugger.allow_skipping(self.configuration.no_debug || !self.ending.is_a_stop);
        let Some(halt) = debugger.proceed() else { return };
        self.pass_on_output();
        let is_replay = self.debugger.as_ref().is_some_and(|debugger| debugger.is_replay());
        match halt {
            Halt::Stopped(Reason::Violation) => {
                let findings = self.debugger.as_ref().map(|debugger| debugger.findings());
                findings.iter().for_each(|findings| self.say(findings.latest_failure()));
                if self.configuration.no_debug {
                    self.terminate(1)
                } else {
                    self.stop(Reason::Violation)
                }
            }
            Halt::Stopped(reason) => self.stop(reason),
            Halt::NeedsInput => {
                self.activity = Activity::AwaitingInput;
                self.say("The program waits for input. Type a line in the debug console, or :eof to end it.");
            }
            Halt::EndOfRecording => {
                self.say("The recording ends here.");
                self.stop(Reason::Pause);
            }
            Halt::Ended(outcome) if self.ending.is_reached => {
                self.terminate(self.exit_code(&outcome))
            }
            Halt::Ended(outcome) => {
                self.explain(&outcome);
                if self.has_failed() && !self.configuration.no_debug {
                    self.stop(Reason::Violation);
                    self.ending.is_reached = !is_replay;
                } else if is_replay {
                    // One opens a trace in order to walk back from its end.
                    self.stop(Reason::Pause)
                } else if self.ending.is_a_stop && !self.configuration.no_debug {
                    self.stop(Reason::Pause);
                    self.ending.is_reached = true;
                } else {
                    self.terminate(self.exit_code(&outcome))
                }
            }
        }
    }

    fn has_failed(&self) -> bool {
        self.debugger.as_ref().is_some_and(|debugger| debugger.findings().is_failure())
    }

    fn exit_code(&self, outcome: &Outcome) -> i32 {
        if self.has_failed() { 1 } else { exit_code(outcome) }
    }

    fn explain(&mut self, outcome: &Outcome) {
        let Some(debugger) = &self.debugger else { return };
        let (findings, is_deadlocked) = (debugger.findings().text(), debugger.is_deadlocked());
        if !findings.is_empty() {
            self.say(&findings);
        }
        if is_deadlocked {
            return;
        }
        if *outcome != Outcome::Value {
            self.say(&ending_of(outcome));
        }
        if let Some(explanation) =
            self.debugger.as_ref().and_then(|debugger| debugger.explanation())
        {
            self.say(&explanation);
        }
    }

    fn stop(&mut self, reason: Reason) {
        let Some(debugger) = &self.debugger else { return };
        let (description, thread) = (debugger.describe(), debugger.thread());
        let findings = (reason == Reason::Violation).then(|| debugger.findings());
        let headline = findings.as_ref().and_then(|it| it.latest_failure().lines().next());
        let headline = headline.map_or_else(|| description.text.clone(), str::to_owned);
        if let Some(robot) = debugger.robot() {
            self.outbox.notify_custom("haldi/robot", robot);
        }
        // The crate's names for the two kinds of breakpoint are not the protocol's.
        let named = |name: &str| StoppedEventReason::String(name.to_owned());
        let (kind, breakpoints) = match reason {
            Reason::Start => (StoppedEventReason::Entry, Vec::new()),
            Reason::Step if self.activity == Activity::Entering => {
                (StoppedEventReason::Entry, Vec::new())
            }
            Reason::Step => (StoppedEventReason::Step, Vec::new()),
            Reason::Violation => (StoppedEventReason::Exception, Vec::new()),
            Reason::Pause => (StoppedEventReason::Pause, Vec::new()),
            Reason::Breakpoints(Site::Source { .. }, ids) => (StoppedEventReason::Breakpoint, ids),
            Reason::Breakpoints(Site::Function(_), ids) => (named("function breakpoint"), ids),
            Reason::Breakpoints(Site::Variable(_), ids) => (named("data breakpoint"), ids),
            Reason::Breakpoints(Site::Filter(_), _) => (StoppedEventReason::Exception, Vec::new()),
        };
        self.say(&description.to_string());
        self.activity = Activity::Stopped;
        self.ending.is_reached = false;
        self.events.push(Event::Stopped(StoppedEventBody {
            reason: kind,
            description: Some(headline.clone()),
            thread_id: Some(i64::from(thread) + THREAD),
            preserve_focus_hint: None,
            text: Some(headline),
            all_threads_stopped: Some(true),
            hit_breakpoint_ids: (!breakpoints.is_empty())
                .then(|| breakpoints.iter().map(|id| id.0.into()).collect()),
        }));
    }

    pub(crate) fn terminate(&mut self, exit_code: i32) {
        if let Some(debugger) = &mut self.debugger {
            debugger.finish_recording();
        }
        self.pass_on_output();
        self.activity = Activity::Terminated;
        self.events.extend([
            Event::Exited(ExitedEventBody { exit_code: exit_code.into() }),
            Event::Terminated(None),
        ]);
    }

    pub(crate) fn pass_on_output(&mut self) {
        for Output { channel, text } in
            self.debugger.as_mut().map(|it| it.take_output()).unwrap_or_default()
        {
            let category = match channel {
                Channel::Stdout | Channel::Answer => OutputEventCategory::Stdout,
                Channel::Stderr => OutputEventCategory::Stderr,
                Channel::Note => OutputEventCategory::Console,
            };
            self.output(category, text);
        }
    }

    pub(crate) fn say(&mut self, text: &str) {
        self.output(OutputEventCategory::Console, format!("{text}\n"));
    }

    fn output(&mut self, category: OutputEventCategory, output: String) {
        self.events.push(Event::Output(OutputEventBody {
            category: Some(category),
            output,
            ..Default::default()
        }));
    }
}

/// As `haldi run` has them.
fn exit_code(outcome: &Outcome) -> i32 {
    match outcome {
        Outcome::Value => 0,
        Outcome::Failure => 3,
        Outcome::Suspension => 4,
        Outcome::Limit(_) => 5,
        Outcome::Error(_) => 6,
        Outcome::Exit(code) => *code,
    }
}

/// The exception filters: their ids, their labels, and what they stop at.
pub(crate) const FILTERS: [(&str, &str, Filter); 5] = [
    ("error", "Run-time errors", Filter::Error),
    ("failure", "Failures", Filter::Failure),
    ("suspension", "Suspensions", Filter::Suspension),
    ("choice", "Choice points", Filter::Choice),
    ("answer", "Answers", Filter::Answer),
];
