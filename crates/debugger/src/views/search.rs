//! The search tree. A node is a branch: the alternative that it starts with, and how it ends.

mod tables;

use haldi_machine::Event;
use haldi_picture::{Card, Kind, Picture, Style};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{NODES, Replay, clipped, node_limit_note};
use crate::{Moment, ending_of};

const OPEN: Kind = Kind("open", Style::FAINT);
const RUNNING: Kind = Kind("running", Style::FOCUS);
const CHOICE: Kind = Kind("choice", Style::CHOICE);
const ANSWER: Kind = Kind("answer", Style::GOOD);
const VALUE: Kind = Kind("value", Style::GOOD);
const FAILURE: Kind = Kind("failure", Style::BAD);
const SUSPENSION: Kind = Kind("suspension", Style::MISSING);
const STOPPED: Kind = Kind("stopped", Style::BAD);

struct Builder {
    cards: Vec<Card>,
    /// For each card, how many encapsulated searches it is in, and the branch around the innermost.
    nesting: Vec<(usize, usize)>,
    /// By fork and alternative.
    branches: FxHashMap<(u64, Option<u32>), usize>,
    /// `None` between a preemption and the next branch.
    current: Option<usize>,
    tables: tables::Tables,
}

pub(super) fn tree(mut replay: Replay) -> Picture {
    let mut tree = Builder {
        cards: Vec::new(),
        nesting: Vec::new(),
        branches: FxHashMap::default(),
        current: Some(0),
        tables: tables::Tables::default(),
    };
    tree.add(None, replay.timeline.subject.goal_text(), (0, 0), 0);
    tree.mark(RUNNING, "under way", 0);
    while tree.cards.len() < NODES && replay.next(|tick| shapes_the_tree(tick.moment)) {
        tree.see(&replay);
    }
    if let Moment::End(outcome) = &replay.timeline.moment {
        tree.conclude(STOPPED, &ending_of(outcome), replay.timeline.clock.time - 1);
    }
    let mut notes = replay.notes();
    notes.extend((tree.cards.len() >= NODES).then(node_limit_note));
    Picture { title: "The search tree".to_owned(), cards: tree.cards, notes }
}

fn shapes_the_tree(moment: &Moment) -> bool {
    use Event::{Bind, Call, Reach, Result, Resume, Rule};
    !matches!(
        moment,
        Moment::Event(Call { .. } | Rule { .. } | Reach(_) | Result { .. } | Bind { .. } | Resume)
    )
}

impl Builder {
    fn add(
        &mut self,
        parent: Option<usize>,
        start: &str,
        nesting: (usize, usize),
        time: u64,
    ) -> usize {
        self.cards
            .push(Card::new(parent, OPEN, vec![clipped(start), "not tried".to_owned()]).at(time));
        self.nesting.push(nesting);
        self.cards.len() - 1
    }

    /// Says how the current branch stands.
    fn mark(&mut self, kind: Kind, text: &str, time: u64) {
        if let Some(card) = self.current.map(|current| &mut self.cards[current]) {
            (card.kind, card.lines[1], card.moment) = (kind, clipped(text), Some(time));
        }
    }

    /// The same, unless it has ended already.
    fn conclude(&mut self, kind: Kind, text: &str, time: u64) {
        if self.current.is_some_and(|current| self.cards[current].kind == RUNNING) {
            self.mark(kind, text, time);
        }
    }

    /// A search that has to wait, or that raises an error, is left without an event.
    fn leave_searches(&mut self, level: usize, time: u64) {
        while let Some((_, outer)) =
            self.current.map(|it| self.nesting[it]).filter(|it| it.0 > level)
        {
            self.conclude(SUSPENSION, "given up", time);
            self.current = Some(outer);
        }
    }

    fn see(&mut self, replay: &Replay) {
        let timeline = &replay.timeline;
        let (time, level) = (timeline.clock.time, timeline.machine.encapsulations());
        let event = if let Moment::Event(event) = timeline.moment { Some(event) } else { None };
        // Nor has the value of an encapsulated branch an event: the search just goes on.
        if matches!(event, Some(Event::Branch { .. } | Event::Collected { .. })) {
            self.conclude(VALUE, "has a value", time - 1);
        }
        match event {
            Some(Event::Branch { .. } | Event::Preempt { .. }) => {}
            Some(Event::Encapsulate { .. }) => self.leave_searches(level - 1, time),
            _ => self.leave_searches(level, time),
        }
        let text = || timeline.describe_in(replay.glance()).text;
        match event {
            None => self.mark(ANSWER, &text(), time),
            Some(Event::Fail { .. }) => self.mark(FAILURE, &text(), time),
            Some(Event::Flounder) => self.mark(SUSPENSION, "suspended", time),
            Some(Event::Raise { is_caught: true, .. }) => self.mark(RUNNING, "under way", time),
            Some(Event::Raise { .. }) => self.mark(STOPPED, &text(), time),
            Some(Event::Recall(recollection)) => self.recall(replay, recollection),
            Some(Event::Fork { fork, .. }) => self.fork(replay, fork),
            Some(Event::Preempt { fork }) => {
                self.mark(OPEN, "waits for its turn", time);
                self.branches.extend(self.current.take().map(|it| ((fork, None), it)));
            }
            Some(Event::Branch { fork, alternative }) => {
                self.tables.enter_branch(fork);
                self.current = self.branches.remove(&(fork, alternative));
                self.mark(RUNNING, "under way", time);
            }
            Some(Event::Encapsulate { .. }) => {
                let start = "an encapsulated search";
                self.current = self.current.map(|it| self.add(Some(it), start, (level, it), time));
                self.mark(RUNNING, "under way", time);
            }
            Some(_) => {}
        }
    }

    fn fork(&mut self, replay: &Replay, fork: u64) {
        let Some(parent) = self.current else { return };
        let (scene, time) = (replay.glance(), replay.timeline.clock.time);
        let goal = replay.timeline.resolution().map(|it| it.goal_in_hand());
        let call = goal.or_else(|| scene.frames.first().map(|frame| scene.call(frame)));
        let call = call.map(|it| format!(" in `{it}`"));
        self.mark(CHOICE, &format!("choice{}", call.unwrap_or_default()), time);
        for (index, start) in replay.timeline.alternatives(&scene, fork).sorted() {
            let child = self.add(Some(parent), &start, self.nesting[parent], time);
            self.branches.insert((fork, Some(index)), child);
        }
    }
}
