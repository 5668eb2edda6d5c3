//! Searching the schedules of a program for one that goes wrong.

mod program;
mod world;

use std::sync::Arc;

use haldi_machine::{Limit, Schedule, Turns, host::World};
use haldi_trace::Recorder;
use haldi_verify::{
    Monitors,
    explore::{Bounds, Exploration, Found, Method, System, explore},
};

use self::{
    program::Program,
    world::{Console, Rehearsal},
};
use crate::{Run, Subject, findings::warnings};

/// Each saved state is a copy of the heap, garbage included.
const NURSERY: usize = 16 << 10;

#[derive(Debug, Clone, Copy, Default)]
pub struct ScheduleSearch {
    pub bounds: Bounds,
    pub method: Method,
    /// Whether to go on after a failure, and to tell apart the orders of the output.
    pub lists_outcomes: bool,
}

/// What a search cannot get past.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Obstacle {
    Interrupt,
    Limit(Limit),
    /// One that could not be undone for the next schedule.
    Effect(String),
}

pub struct Searched {
    pub exploration: Exploration,
    pub obstacle: Option<Obstacle>,
    /// A whole run that goes wrong.
    pub failure: Option<Turns>,
    /// A whole run in which locks are taken in a circle.
    pub reversal: Option<Turns>,
    /// What each run prints and gives, and how it goes wrong, if that was asked for.
    pub outcomes: Vec<String>,
    /// Those of some run, and of one in which they could not tell if there is one.
    pub monitors: Monitors,
    pub warnings: Vec<String>,
    world: Rehearsal,
}

impl ScheduleSearch {
    /// Reads from the world, but changes nothing in it.
    pub fn run(
        self,
        subject: &Subject,
        world: impl World + 'static,
        is_interrupted: &mut dyn FnMut() -> bool,
    ) -> Searched {
        let mut subject = subject.clone();
        (subject.options.schedule, subject.options.nursery) = (Schedule::Directed, NURSERY);
        let console = if self.lists_outcomes { Console::Kept } else { Console::Dropped };
        let (world, mut wants_debug_code) = (Rehearsal::new(world, console), false);
        loop {
            let mut program =
                Program::new(&subject, world.clone(), wants_debug_code, is_interrupted);
            let exploration = explore(&mut program, self.bounds, self.method);
            if program.needs_debug_code {
                wants_debug_code = true;
                continue;
            }
            let monitors = program.monitors.take().unwrap_or(program.run.watch.monitors.clone());
            if let Found::Failure(schedule) = &exploration.result {
                program.restore(None);
                let mut turns = program.run.turns.clone();
                schedule.turns.iter().for_each(|&thread| turns.push(thread, 1));
                program.failure = Some(turns);
            }
            let Program { obstacle, failure, reversal, outcomes, .. } = program;
            let outcomes = outcomes.into_iter().flatten().collect();
            let warnings = warnings(&subject, &monitors);
            return Searched {
                exploration,
                obstacle,
                failure,
                reversal,
                outcomes,
                monitors,
                warnings,
                world,
            };
        }
    }
}

impl Searched {
    /// Runs one of its schedules again, with the output shown.
    pub fn replay(&self, subject: &mut Subject, turns: &Turns, recorder: Option<Recorder>) -> Run {
        subject.options.schedule = Schedule::Recorded(Arc::new(turns.clone()));
        Run::new(subject, self.world.again(Console::Shown), recorder, false)
    }
}
