//! A run from its start to one moment, with fuel.

use super::ViewOptions;
use crate::{Moment, clock::Tick, scene::Scene, timeline::Timeline};

/// In steps of the machine.
const FUEL: u64 = 2_000_000;
/// A view that looks at many moments looks at only this much of each stack.
const FRAMES: usize = 16;

pub(super) struct Replay {
    pub(super) timeline: Timeline,
    until: u64,
    pub(super) fuel: u64,
    /// Why it did not get to the moment that was asked for.
    shortfall: Option<String>,
}

impl Replay {
    pub(super) fn new(original: &Timeline, options: &ViewOptions) -> Result<Replay, String> {
        Ok(Replay {
            timeline: original.replica().ok_or("the effects of this run are forgotten")?,
            until: options.moment.unwrap_or(original.clock.time),
            fuel: options.max_steps.unwrap_or(FUEL),
            shortfall: None,
        })
    }

    /// Runs to the next moment that is wanted, if there is one.
    pub(super) fn next(&mut self, mut wanted: impl FnMut(Tick<'_>) -> bool) -> bool {
        let (timeline, until, mut is_wanted) = (&mut self.timeline, self.until, false);
        if timeline.clock.time >= until {
            return false;
        }
        let has_arrived = timeline.find(self.fuel, &mut |tick| {
            is_wanted = wanted(tick);
            is_wanted || tick.time == until
        });
        if !has_arrived && !timeline.is_over() {
            let time = timeline.clock.time;
            self.shortfall = Some(match timeline.machine.steps() > self.fuel {
                true => format!(
                    "The view stops at moment {time}, where its {} steps ran out.",
                    self.fuel
                ),
                false => format!("The view stops at moment {time}, where the recording does."),
            });
        }
        has_arrived && is_wanted
    }

    /// Runs as far as it goes.
    pub(super) fn pass(&mut self, mut see: impl FnMut(Tick<'_>)) {
        self.next(|tick| {
            see(tick);
            false
        });
    }

    /// Runs as far as it goes, and starts again. Little is left of a search at its end, so the
    /// second run then goes to the last answer, or else to the last event.
    pub(super) fn survey(&mut self, mut see: impl FnMut(Tick<'_>)) {
        let mut last_answer = None;
        self.pass(|tick| {
            last_answer = (*tick.moment == Moment::Answer).then_some(tick.time).or(last_answer);
            see(tick);
        });
        let time = self.timeline.clock.time;
        self.until = if self.timeline.is_over() { last_answer.unwrap_or(time - 1) } else { time };
        // The fuel is looked at only now and then, and the second run may stop more often.
        self.fuel = u64::MAX;
        self.timeline.seek(0);
    }

    /// Starts again, to run to the first answer from `time` on, or else to the last. Without any,
    /// it will run to the last event. Fails if the run gets to neither.
    pub(super) fn aim_at_answer(&mut self, time: u64) -> Result<(), String> {
        let mut answer = None;
        self.next(|tick| {
            answer = (*tick.moment == Moment::Answer).then_some(tick.time).or(answer);
            answer.is_some_and(|it| it >= time)
        });
        let end = self.timeline.is_over().then(|| self.timeline.clock.time - 1);
        let unfinished = match self.timeline.machine.steps() > self.fuel {
            true => format!(
                "there is no result within {} steps; try a smaller goal, or allow more",
                self.fuel
            ),
            false => "the program has effects yet to perform; continue to its end first".to_owned(),
        };
        (self.until, self.fuel) = (answer.or(end).ok_or(unfinished)?, u64::MAX);
        self.timeline.seek(0);
        Ok(())
    }

    pub(super) fn glance(&self) -> Scene<'_> {
        let frames = self.timeline.frames().take(FRAMES).collect();
        Scene { machine: &self.timeline.machine, frames }
    }

    pub(super) fn notes(&self) -> Vec<String> {
        Vec::from_iter(self.shortfall.clone())
    }
}
