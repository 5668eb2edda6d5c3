//! A run that only goes forward, as `haldi run` has it: in optimised code, unless its steps or the
//! calls of its functions are wanted.

use std::{io, sync::Arc};

use haldi_machine::{Machine, Mode, Outcome, Schedule, Search, Stop, host::World};
use haldi_trace::{Journal, Log, Recorder, Trace};

use crate::{
    Description, Findings, Moment, Subject,
    timeline::{Advance, Timeline},
    watch::Watch,
};

pub struct Run {
    engine: Engine,
    shows_steps: bool,
    answers: u64,
    /// For a trace whose run was stopped from outside, how many turns it had.
    last_turn: Option<u64>,
}

enum Engine {
    Optimised(Box<Optimised>),
    Debug(Box<Timeline>),
}

struct Optimised {
    subject: Subject,
    machine: Machine,
    journal: Journal,
    watch: Watch,
}

#[derive(Debug)]
pub enum Progress {
    /// A few milliseconds have passed.
    Underway,
    Step(Description),
    /// An action's `()` has no text.
    Answer(Option<String>),
    /// A formula is violated, or cannot be read. The run could go on.
    Violation,
    /// A replay has come to the end of what was recorded.
    CutOff,
    Ended(Outcome),
}

impl Run {
    pub fn new(
        subject: &Subject,
        world: impl World + 'static,
        recorder: Option<Recorder>,
        shows_steps: bool,
    ) -> Run {
        // A fair search deals out time by steps, and a replay will count those of debug code.
        let must_match_replay = recorder.is_some() && subject.options.search == Search::Fair;
        let journal = Journal::live(world, recorder).forgetful();
        Run { shows_steps, ..Run::with(subject, journal, shows_steps || must_match_replay) }
    }

    /// The run of a trace, without its effects. The subject is made from that trace.
    pub fn replay(subject: &mut Subject, trace: Trace) -> Run {
        let is_unfinished = |ending: &String| {
            ["Interrupted", "Inconclusive", "Stopped"].iter().any(|it| ending.starts_with(it))
        };
        let last_turn = trace.ending.as_ref().is_none_or(is_unfinished).then(|| trace.turns.len());
        subject.options.schedule = Schedule::Recorded(Arc::new(trace.turns));
        let is_fair = subject.options.search == Search::Fair;
        Run { last_turn, ..Run::with(subject, Journal::replay(trace.log), is_fair) }
    }

    fn with(subject: &Subject, journal: Journal, wants_debug_code: bool) -> Run {
        let (subject, watch) = (subject.clone(), Watch::new(subject));
        let engine = if wants_debug_code || watch.needs_debug_code() {
            Engine::Debug(Box::new(Timeline::new(subject, journal, true).forward_only()))
        } else {
            let machine = subject.machine(Mode::Optimised);
            Engine::Optimised(Box::new(Optimised { subject, machine, journal, watch }))
        };
        Run { engine, shows_steps: false, answers: 0, last_turn: None }
    }

    pub fn advance(&mut self) -> Progress {
        let progress = match &mut self.engine {
            Engine::Optimised(run) => {
                let progress = run.advance();
                if run.watch.needs_debug_code() && !self.start_again_in_debug_code() {
                    return Progress::Violation;
                }
                progress
            }
            Engine::Debug(timeline) => {
                let advance = timeline.advance(|tick| self.shows_steps && tick.is_step);
                match &timeline.moment {
                    // The run may have started again.
                    Moment::Answer if timeline.clock.answers <= self.answers => {
                        timeline.answers.clear();
                        Progress::Underway
                    }
                    Moment::Answer => Progress::Answer(timeline.answers.pop()),
                    Moment::End(outcome) => Progress::Ended(outcome.clone()),
                    _ if timeline.is_violation => Progress::Violation,
                    _ if advance == Advance::Blocked => Progress::CutOff,
                    _ if advance == Advance::Arrived => Progress::Step(timeline.describe()),
                    Moment::Between => Progress::Underway,
                    _ => return Progress::Underway,
                }
            }
        };
        self.answers += u64::from(matches!(progress, Progress::Answer(_)));
        self.journal().take_echo();
        // Nothing says how much further the recorded run got.
        let is_spent =
            self.last_turn == Some(self.machine().turns()) && !self.journal().is_behind();
        if is_spent && matches!(progress, Progress::Underway) { Progress::CutOff } else { progress }
    }

    /// The program has added a formula that names a function. No effect is performed twice.
    fn start_again_in_debug_code(&mut self) -> bool {
        let Engine::Optimised(run) = &mut self.engine else { return true };
        if !run.journal.rewind() {
            let cause = "a formula that names a function comes too late in this long run; \
                         check it earlier, or give it in a pragma or with --ltl";
            run.watch.bad_formula = Some(cause.to_owned());
            return false;
        }
        let journal = std::mem::replace(&mut run.journal, Journal::replay(Log::default()));
        self.engine = Run::with(&run.subject, journal, true).engine;
        true
    }

    fn machine(&self) -> &Machine {
        match &self.engine {
            Engine::Optimised(run) => &run.machine,
            Engine::Debug(timeline) => &timeline.machine,
        }
    }

    fn journal(&mut self) -> &mut Journal {
        match &mut self.engine {
            Engine::Optimised(run) => &mut run.journal,
            Engine::Debug(timeline) => &mut timeline.journal,
        }
    }

    /// As the machine counts them.
    pub fn steps(&self) -> u64 {
        self.machine().steps()
    }

    /// Whether every thread waits for good.
    pub fn is_deadlocked(&self) -> bool {
        self.machine().is_deadlocked()
    }

    pub fn findings(&self, ending: Option<&Outcome>) -> Findings {
        let (subject, watch) = match &self.engine {
            Engine::Optimised(run) => (&run.subject, &run.watch),
            Engine::Debug(timeline) => (&timeline.subject, &timeline.watch),
        };
        watch.findings(subject, self.machine(), ending)
    }

    /// Completes the trace and lets go of the world. Returns the log, if it is whole, for a replay.
    pub fn finish(mut self, ending: &str) -> (Option<Log>, io::Result<()>) {
        let journal = self.journal();
        let recorded = journal.record_ending(ending);
        (journal.log().cloned(), recorded)
    }
}

impl Optimised {
    fn advance(&mut self) -> Progress {
        let Optimised { subject, machine, journal, watch } = self;
        while !watch.needs_debug_code() {
            match machine.run(journal, watch) {
                Stop::Answer => {
                    return Progress::Answer(
                        machine.answer().inspect(|it| journal.record_answer(it)),
                    );
                }
                Stop::Finished(outcome) => return Progress::Ended(outcome),
                Stop::Postponed => return Progress::CutOff,
                Stop::Heartbeat => break,
                Stop::Event(event) => {
                    let act = watch.attend(machine, event);
                    if act.is_some_and(|act| watch.hear(subject, machine, &act)) {
                        return Progress::Violation;
                    }
                }
            }
        }
        journal.save_if_due();
        Progress::Underway
    }
}
