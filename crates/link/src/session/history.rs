//! All that a brick has told, as a sequence of moments that can be visited in either direction.

use haldi_rcx::DebugInfo;

use crate::{
    image::{self, Image},
    stream::{Garbled, Happening, Record, Step},
};

pub(super) struct Moment {
    /// In milliseconds of the program's clock, which stands still while it is held.
    pub(super) time: u64,
    pub(super) happening: Happening,
    /// The step that comes next, if that is known.
    pub(super) step: Option<Step>,
    /// Whether an earlier moment has announced the step. A stop does, before the rule's own record.
    pub(super) is_repeat: bool,
    /// How many steps have been announced so far.
    pub(super) steps: u64,
    /// The thread of the latest of them.
    pub(super) last_thread: u16,
    pub(super) is_after_loss: bool,
    /// The words that change, with their old and new bits xor-ed, which undoes as it does.
    flips: Box<[(usize, i16)]>,
}

impl Moment {
    pub(super) fn new_step(&self) -> Option<Step> {
        self.step.filter(|_| !self.is_repeat)
    }
}

pub(super) struct History {
    pub(super) moments: Vec<Moment>,
    start: u64,
    /// The image at the last moment.
    pub(super) latest: Vec<i16>,
    /// The moment that is looked at, and the image there.
    cursor: usize,
    pub(super) visited: Vec<i16>,
}

impl History {
    pub(super) fn new(info: &DebugInfo, start: u64) -> History {
        let blank = vec![0; image::size(info)];
        History { moments: Vec::new(), start, latest: blank.clone(), cursor: 0, visited: blank }
    }

    /// Whatever is accepted here can be looked up in `info`.
    pub(super) fn append(&mut self, info: &DebugInfo, record: Record) -> Result<(), Garbled> {
        let Record { happening, delay, changes, is_after_loss } = record;
        let last = self.moments.last();
        let announced =
            last.filter(|it| !is_after_loss && !matches!(it.happening, Happening::Rule(_)));
        let announced = announced.and_then(|it| it.step);
        let step = match happening {
            Happening::Look => announced,
            Happening::Rule(step) => Some(step),
            Happening::Stop(_, step) => step,
            Happening::End(_) => None,
        };
        if step.is_some_and(|it| it.node >= info.nodes || it.rule >= info.rules.len())
            || changes.iter().any(|&(index, _)| index >= self.latest.len())
        {
            return Err(Garbled);
        }
        let is_repeat = step.is_some() && step == announced;
        let flip =
            |(index, value)| (index, std::mem::replace(&mut self.latest[index], value) ^ value);
        let flips = changes.into_iter().map(flip).collect();
        let node = step.and_then(|it| Image { info, words: &self.latest }.node(it.node));
        let moment = Moment {
            time: last.map_or(self.start, |it| it.time).saturating_add(delay.into()),
            steps: last.map_or(0, |it| it.steps) + u64::from(step.is_some() && !is_repeat),
            last_thread: node.map(|it| it.thread).or(last.map(|it| it.last_thread)).unwrap_or(1),
            flips,
            happening,
            step,
            is_repeat,
            is_after_loss,
        };
        if self.moments.is_empty() {
            self.visited.clone_from(&self.latest);
        }
        self.moments.push(moment);
        Ok(())
    }

    pub(super) fn cursor(&self) -> usize {
        self.cursor
    }

    pub(super) fn is_at_latest(&self) -> bool {
        self.cursor + 1 >= self.moments.len()
    }

    /// There must be a moment.
    pub(super) fn current(&self) -> &Moment {
        &self.moments[self.cursor]
    }

    /// Goes no further than the last moment.
    pub(super) fn visit(&mut self, moment: usize) {
        let moment = moment.min(self.moments.len() - 1);
        let between = &self.moments[self.cursor.min(moment) + 1..=self.cursor.max(moment)];
        for &(index, bits) in between.iter().flat_map(|it| &it.flips) {
            self.visited[index] ^= bits;
        }
        self.cursor = moment;
    }
}
