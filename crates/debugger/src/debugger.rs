//! A debugging session: how it starts, and its input and output.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use haldi_machine::{
    Schedule,
    host::{Stream, SystemWorld},
};
use haldi_project::Settings;
use haldi_trace::{Journal, Recorder, Trace};
use itertools::Itertools;

use crate::{
    Channel, Findings, Moment, Output, Subject, Symptom, breakpoints::Breakpoints,
    console::Streams, ending_of, motion::Plan, rehearsal::Rehearsal, timeline::Timeline,
};

#[derive(Debug, Clone, Default)]
pub struct Launch {
    /// What `getArgs` returns.
    pub arguments: Vec<String>,
    pub directory: Option<PathBuf>,
    /// Where to write a trace.
    pub record: Option<PathBuf>,
    /// Whether the rules of libraries are steps too.
    pub sees_libraries: bool,
}

pub struct Debugger {
    pub(crate) timeline: Timeline,
    pub(crate) breakpoints: Breakpoints,
    pub(crate) plan: Option<Plan>,
    pub(crate) streams: Streams,
    pub(crate) may_skip: bool,
    pub(crate) rehearsal: Rehearsal,
}

impl Debugger {
    fn new(timeline: Timeline, streams: Streams) -> Debugger {
        let (breakpoints, plan, may_skip, rehearsal) = Default::default();
        Debugger { timeline, breakpoints, plan, streams, may_skip, rehearsal }
    }

    pub fn launch(subject: Subject, launch: Launch) -> Result<Debugger, String> {
        let record = |path: &Path| {
            Recorder::create(path, subject.setup())
                .map_err(|it| format!("cannot record to {}: {it}", path.display()))
        };
        let (recorder, streams) =
            (launch.record.as_deref().map(record).transpose()?, Streams::default());
        let mut world =
            SystemWorld::new(streams.console(), subject.module_name().to_owned(), launch.arguments);
        if let Some(directory) = launch.directory {
            world = world.in_directory(directory);
        }
        let timeline =
            Timeline::new(subject, Journal::live(world, recorder), launch.sees_libraries);
        Ok(Debugger::new(timeline, streams))
    }

    /// Opens a trace. Nothing that is done with it has an effect.
    pub fn replay(
        settings: &Settings,
        path: &Path,
        sees_libraries: bool,
        more_formulas: &[String],
    ) -> Result<Debugger, String> {
        let unreadable =
            |cause: String| format!("cannot open the trace {}: {cause}", path.display());
        let trace = Trace::open(path).map_err(|error| unreadable(error.to_string()))?;
        let mut subject = Subject::recorded(settings, &trace.setup).map_err(unreadable)?;
        subject.options.schedule = Schedule::Recorded(Arc::new(trace.turns));
        let formulas = trace.setup.formulas.iter().chain(more_formulas).unique().cloned();
        subject.monitor(&formulas.collect_vec())?;
        let timeline = Timeline::new(subject, Journal::replay(trace.log), sees_libraries);
        let debugger = Debugger::new(timeline, Streams::default());
        if trace.ending.is_none() {
            debugger.note("This trace was cut short. It is open up to its last whole chunk.");
        }
        Ok(debugger)
    }

    pub fn subject(&self) -> &Subject {
        &self.timeline.subject
    }

    pub fn is_replay(&self) -> bool {
        !self.timeline.journal.is_live()
    }

    pub fn moment(&self) -> &Moment {
        &self.timeline.moment
    }

    /// The number of the present moment, which [`crate::Motion::Goto`] comes back to.
    pub fn time(&self) -> u64 {
        self.timeline.clock.time
    }

    /// Adds to the program's standard input. `None` ends it.
    pub fn feed(&mut self, input: Option<&str>) {
        self.streams.feed(input);
    }

    pub fn take_output(&mut self) -> Vec<Output> {
        self.streams.take_output()
    }

    pub(crate) fn note(&self, text: &str) {
        self.streams.say(Channel::Note, format!("{text}\n").as_bytes());
    }

    /// Passes on what the timeline has come by, in the order in which it did.
    pub(crate) fn collect_output(&mut self) {
        for (stream, char) in self.timeline.journal.take_echo() {
            let channel = if stream == Stream::Stdout { Channel::Stdout } else { Channel::Stderr };
            self.streams.say(channel, char.encode_utf8(&mut [0; 4]).as_bytes());
        }
        for answer in self.timeline.answers.drain(..) {
            self.streams.say(Channel::Answer, format!("{answer}\n").as_bytes());
        }
    }

    /// Why the run has no value, or why it has not ended so far.
    pub fn explanation(&self) -> Option<String> {
        let Timeline { subject, machine, journal, clock, moment, .. } = &self.timeline;
        if let Some(deadlock) = self.findings().deadlock.filter(|_| machine.is_deadlocked()) {
            return Some(deadlock.trim_end().to_owned());
        }
        let endless = Symptom::NoEnd { steps: machine.steps(), answers: clock.answers };
        let symptom = match moment {
            Moment::End(outcome) => Symptom::of(outcome, machine.steps(), clock.answers)?,
            _ => endless,
        };
        crate::explain(subject, journal.log()?.clone(), symptom)
    }

    /// What the monitors and the order of locks say of the run up to here.
    pub fn findings(&self) -> Findings {
        self.timeline.findings()
    }

    /// Completes the trace, if one is being recorded.
    pub fn finish_recording(&mut self) {
        let ending = match self.moment() {
            Moment::End(outcome) => ending_of(outcome),
            _ => "Stopped in the debugger.".to_owned(),
        };
        if let Err(error) = self.timeline.journal.record_ending(&ending) {
            self.note(&format!("The trace is cut short: {error}"));
        }
    }
}

impl Drop for Debugger {
    fn drop(&mut self) {
        self.finish_recording();
    }
}
