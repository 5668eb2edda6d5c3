//! What each thread has done, and the verdicts, for an editor to draw.

use std::{
    collections::{BTreeMap, VecDeque},
    path::PathBuf,
};

use haldi_core::Program;
use haldi_machine::{Access, Act, Deed, Event, MVarId, ThreadId};
use haldi_verify::Verdict;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{ViewOptions, replay::Replay};
use crate::{
    Activity, Debugger, Moment, Thread, findings::word_for, threads::name_of_deed,
    timeline::Timeline,
};

const KEPT_EVENTS: usize = 2_000;

#[derive(Debug, Serialize)]
pub struct History {
    threads: Vec<Thread>,
    events: VecDeque<Entry>,
    verdicts: Vec<Judgement>,
    notes: Vec<String>,
}

#[derive(Debug, Serialize)]
struct Entry {
    thread: ThreadId,
    kind: &'static str,
    text: String,
    moment: u64,
    /// The child of a fork, or who put the value that is taken or read.
    peer: Option<ThreadId>,
    file: Option<PathBuf>,
    line: Option<u32>,
    /// How many events the monitors have had with this one.
    #[serde(skip)]
    number: u64,
}

#[derive(Debug, Serialize)]
struct Judgement {
    name: Option<String>,
    formula: String,
    verdict: &'static str,
    moment: Option<u64>,
    /// When the obligation arose.
    since: Option<u64>,
    text: Option<String>,
}

/// Who put each value that the MVars and channels hold, the oldest first.
#[derive(Default)]
struct Senders(FxHashMap<MVarId, VecDeque<ThreadId>>);

impl Senders {
    fn peer_of(&mut self, act: &Act) -> Option<ThreadId> {
        match act.deed {
            Deed::Fork { child } => Some(child),
            Deed::Access { access: Access::Take, mvar, .. } => self.0.get_mut(&mvar)?.pop_front(),
            Deed::Access { access: Access::Read, mvar, .. } => self.0.get(&mvar)?.front().copied(),
            Deed::Access { access: Access::Put, mvar, .. } => {
                self.0.entry(mvar).or_default().push_back(act.thread);
                None
            }
            _ => None,
        }
    }
}

impl Debugger {
    pub fn history(&self, options: &ViewOptions) -> Result<History, String> {
        let mut replay = Replay::new(&self.timeline, options)?;
        let (mut events, mut senders, mut count) = (VecDeque::new(), Senders::default(), 0);
        while replay.next(|tick| *tick.moment == Moment::Event(Event::Act)) {
            let timeline = &replay.timeline;
            events
                .extend(timeline.act.iter().map(|act| entry(timeline, act, senders.peer_of(act))));
            events.drain(..events.len().saturating_sub(KEPT_EVENTS));
            count += 1;
        }
        let mut notes = replay.notes();
        notes.extend(
            (count > KEPT_EVENTS)
                .then(|| format!("These are the last {KEPT_EVENTS} of {count} events.")),
        );
        let ended = |it: &Entry| Thread::new(it.thread, Activity::Ended, "has ended".to_owned());
        let threads = events.iter().map(ended).chain(replay.timeline.threads());
        let threads: BTreeMap<_, _> = threads.map(|thread| (thread.id, thread)).collect();
        let verdicts = judgements(&replay.timeline, &events);
        Ok(History { threads: threads.into_values().collect(), events, verdicts, notes })
    }
}

fn entry(timeline: &Timeline, act: &Act, peer: Option<ThreadId>) -> Entry {
    let place = act.site.and_then(|site| {
        let source = timeline.subject.program.source(site.span().source);
        Some((source.path.clone()?, source.position(site.span().range.start()).line))
    });
    let (file, line) = place.unzip();
    let (kind, text) = (name_of_deed(&act.deed), timeline.describe_act(act));
    let (moment, number) = (timeline.clock.time, timeline.watch.monitors.events());
    Entry { thread: act.thread, kind, text, moment, peer, file, line, number }
}

fn judgements(timeline: &Timeline, events: &VecDeque<Entry>) -> Vec<Judgement> {
    let findings = timeline.findings();
    let moment_of = |number| events.iter().find(|it| it.number >= number).map(|it| it.moment);
    let formulas = findings.monitors.verdicts().map(|(property, verdict)| {
        let violation = if let Verdict::Violated(it) = verdict { Some(it) } else { None };
        Judgement {
            name: property.name.clone(),
            formula: property.formula.to_string(),
            verdict: word_for(verdict),
            moment: violation.and_then(|it| moment_of(it.step)),
            since: violation.and_then(|it| moment_of(it.arose())),
            text: violation.map(|it| it.render(&timeline.names())),
        }
    });
    let broken = |formula: &str, moment, text: &String| {
        let (formula, text) = (formula.to_owned(), Some(text.clone()));
        Judgement { name: None, formula, verdict: "violated", moment, since: None, text }
    };
    let last = events.back().map(|it| it.moment);
    let deadlock = findings.deadlock.iter().map(|text| broken("no deadlock", last, text));
    let reversals = findings.reversals.iter().map(|text| broken("one order of locks", None, text));
    formulas.chain(deadlock).chain(reversals).collect()
}
