//! Tables in the search tree. A call is drawn once, and its repetitions point back to it.

use haldi_machine::Recollection;
use haldi_picture::{Kind, Style};
use rustc_hash::FxHashMap;

use super::{Builder, RUNNING, Replay, VALUE};
use crate::describe::answer_of;

const TABLED: Kind = Kind("tabled", Style::CHOICE);
const REPEAT: Kind = Kind("repeat", Style::PLAIN);
const DUPLICATE: Kind = Kind("duplicate", Style::FAINT);

#[derive(Default)]
pub(super) struct Tables {
    /// The first card of each table.
    roots: FxHashMap<u64, usize>,
    /// The card of the call that each fork goes on with.
    consumers: FxHashMap<u64, usize>,
    /// That of the present branch, until it has taken an answer.
    resumed: Option<usize>,
}

impl Tables {
    pub(super) fn enter_branch(&mut self, fork: u64) {
        self.resumed = self.consumers.remove(&fork);
    }
}

impl Builder {
    pub(super) fn recall(&mut self, replay: &Replay, recollection: Recollection) {
        let (scene, time) = (replay.glance(), replay.timeline.clock.time);
        let top = || scene.frames.first().map(|frame| scene.call(frame)).unwrap_or_default();
        let (consumer, fork, start) = match recollection {
            Recollection::Opens { table, fork } => {
                self.mark(TABLED, &format!("calls `{}`", top()), time);
                self.tables.roots.insert(table, self.cards.len());
                (self.current, Some(fork), Some(format!("table {}: {}", table + 1, top())))
            }
            Recollection::Waits { table, fork } => {
                (self.consumer(table, &top(), time), Some(fork), None)
            }
            Recollection::Takes { table, call, answer, fork } => {
                let start = format!("with {}", answer_of(&scene, answer));
                (self.consumer(table, &scene.print(call), time), fork, Some(start))
            }
            Recollection::Found { is_new, .. } => {
                let text = replay.timeline.describe_in(scene).text;
                return self.mark(if is_new { VALUE } else { DUPLICATE }, &text, time);
            }
            _ => return,
        };
        self.tables.consumers.extend(fork.zip(consumer));
        self.current = consumer
            .zip(start)
            .map(|(parent, start)| self.add(Some(parent), &start, self.nesting[parent], time));
        self.mark(RUNNING, "under way", time);
    }

    fn consumer(&mut self, table: u64, call: &str, time: u64) -> Option<usize> {
        self.tables.resumed.take().or_else(|| {
            self.mark(REPEAT, &format!("`{call}` repeats table {}", table + 1), time);
            self.cards[self.current?].refers_to = self.tables.roots.get(&table).copied();
            self.current
        })
    }
}
