//! A run that only goes forward, as `haldi run` has it: in optimised code, unless its steps are wanted.

use std::io;

use haldi_machine::{Machine, Mode, Outcome, Search, Stop, host::World};
use haldi_trace::{Journal, Log, Recorder};

use crate::{
    Description, Moment, Subject,
    timeline::{Advance, Timeline},
};

pub struct Run(Engine);

enum Engine {
    Optimised { machine: Box<Machine>, journal: Journal },
    Debug { timeline: Box<Timeline>, shows_steps: bool },
}

#[derive(Debug)]
pub enum Progress {
    /// A few milliseconds have passed.
    Underway,
    Step(Description),
    /// An action's `()` has no text.
    Answer(Option<String>),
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
        Run(if shows_steps || must_match_replay {
            Engine::Debug {
                timeline: Box::new(Timeline::new(subject.clone(), journal, true).forward_only()),
                shows_steps,
            }
        } else {
            Engine::Optimised { machine: Box::new(subject.machine(Mode::Optimised)), journal }
        })
    }

    pub fn advance(&mut self) -> Progress {
        match &mut self.0 {
            Engine::Optimised { machine, journal } => match machine.run(journal, &mut ()) {
                Stop::Answer => {
                    Progress::Answer(machine.answer().inspect(|it| journal.record_answer(it)))
                }
                Stop::Finished(outcome) => Progress::Ended(outcome),
                Stop::Heartbeat | Stop::Postponed | Stop::Event(_) => {
                    journal.save_if_due();
                    Progress::Underway
                }
            },
            Engine::Debug { timeline, shows_steps } => {
                let advance = timeline.advance(&mut |tick| *shows_steps && tick.is_step);
                match &timeline.moment {
                    Moment::Answer => Progress::Answer(timeline.answers.pop()),
                    Moment::End(outcome) => Progress::Ended(outcome.clone()),
                    _ if advance == Advance::Arrived => Progress::Step(timeline.describe()),
                    _ => Progress::Underway,
                }
            }
        }
    }

    /// As the machine counts them.
    pub fn steps(&self) -> u64 {
        match &self.0 {
            Engine::Optimised { machine, .. } => machine.steps(),
            Engine::Debug { timeline, .. } => timeline.machine.steps(),
        }
    }

    /// Completes the trace and lets go of the world. Returns the log, if it is whole, for a replay.
    pub fn finish(self, ending: &str) -> (Option<Log>, io::Result<()>) {
        let mut journal = match self.0 {
            Engine::Optimised { journal, .. } => journal,
            Engine::Debug { timeline, .. } => timeline.journal,
        };
        let recorded = journal.record_ending(ending);
        (journal.log().cloned(), recorded)
    }
}
