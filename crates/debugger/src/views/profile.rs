//! Narrowing steps, choice points and failures, by rule.
//!
//! A rule's stack is the chain of rules that made its call, whoever demanded it. Recursion is folded
//! into the outermost call, so there are few stacks however deep a run goes.

use std::cmp::Reverse;

use haldi_core::{Body, FunId, Program};
use haldi_machine::{Callee, Event};
use haldi_picture::printable;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::Replay;
use crate::{Moment, Subject};

const MEASURES: [&str; 3] = ["steps", "choice points", "failures"];
const STEPS: usize = 0;
const CHOICES: usize = 1;
const FAILURES: usize = 2;

type Counts = [u64; MEASURES.len()];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Site {
    /// Without a rule, it is matching its arguments or is external.
    Function(FunId, Option<u32>),
    Builtin(&'static str),
}

pub(super) struct Profile {
    goal: String,
    rows: Vec<Row>,
    /// Indices of rows, the outermost first.
    stacks: Vec<(Vec<usize>, Counts)>,
    notes: Vec<String>,
}

struct Row {
    name: String,
    function: String,
    /// From 1.
    rule: Option<u32>,
    place: Option<(String, u32)>,
    counts: Counts,
    /// The first at which it counted.
    moment: Option<u64>,
}

#[derive(Default)]
struct Counter {
    /// Each stack is a site on top of an earlier one.
    stacks: IndexMap<(Option<usize>, Site), Counts>,
    /// What pushing a site on a stack has given.
    pushed: FxHashMap<(Option<usize>, Site), usize>,
    /// The stack of each rule instance.
    instances: Vec<usize>,
    first_moments: FxHashMap<Site, u64>,
}

impl Counter {
    fn stack_of(&self, instance: u64) -> Option<usize> {
        self.instances.get(instance.checked_sub(1)? as usize).copied()
    }

    /// The stacks from this one down, each with the one under it and its own site.
    fn chain(&self, top: Option<usize>) -> impl Iterator<Item = (Option<usize>, Site)> {
        let key = |stack: Option<usize>| Some(*self.stacks.get_index(stack?)?.0);
        std::iter::successors(key(top), move |&(under, _)| key(under))
    }

    fn count(&mut self, under: Option<usize>, site: Site, measure: usize, time: u64) -> usize {
        let stack = self.pushed.get(&(under, site)).copied().unwrap_or_else(|| {
            let is_same = |other| matches!((site, other), (Site::Function(a, _), Site::Function(b, _)) if a == b);
            let base = self.chain(under).find(|it| is_same(it.1)).map_or(under, |it| it.0);
            let entry = self.stacks.entry((base, site));
            let stack = entry.index();
            entry.or_default();
            self.pushed.insert((under, site), stack);
            self.first_moments.entry(site).or_insert(time);
            stack
        });
        self.stacks[stack][measure] += 1;
        stack
    }

    fn follow(&mut self, replay: &mut Replay) {
        let mut measure = STEPS;
        while replay.next(|tick| {
            measure = match *tick.moment {
                Moment::Event(Event::Rule { function, rule, creator, .. }) => {
                    let site = Site::Function(function, Some(rule));
                    let stack = self.count(self.stack_of(creator), site, STEPS, tick.time);
                    self.instances.push(stack);
                    return false;
                }
                Moment::Event(Event::Result { .. } | Event::Bind { is_narrowing: false, .. }) => {
                    STEPS
                }
                Moment::Event(Event::Fork { .. }) => CHOICES,
                Moment::Event(Event::Fail { .. }) => FAILURES,
                _ => return false,
            };
            true
        }) {
            let mut frames = replay.timeline.machine.frames().peekable();
            let site = match frames.peek().map(|top| (&top.callee, top.rule)) {
                Some((Callee::Function(id), rule)) => Site::Function(*id, rule),
                Some((Callee::Builtin(name), _)) => Site::Builtin(name),
                _ => Site::Builtin("primitive"),
            };
            // The runtime's own frames know no rule, and may lie deep.
            let instance = frames.take(4).find_map(|frame| frame.instance.or(frame.creator));
            self.count(
                instance.and_then(|it| self.stack_of(it)),
                site,
                measure,
                replay.timeline.clock.time,
            );
        }
    }
}

impl Row {
    fn new(subject: &Subject, site: Site, moment: Option<u64>) -> Row {
        let (function, rule, span, suffix) = match site {
            Site::Builtin(name) => (name.to_owned(), None, None, ", built in".to_owned()),
            Site::Function(id, rule) => {
                let function = subject.program.function(id);
                let (span, suffix) = match (&function.body, rule) {
                    (Body::Rules(rules), Some(it)) => {
                        (rules[it as usize].span, format!(", rule {}", it + 1))
                    }
                    (Body::Rules(_), None) => (function.span, ", matching".to_owned()),
                    _ => (function.span, ", built in".to_owned()),
                };
                (function.name.name.to_string(), rule.map(|it| it + 1), span, suffix)
            }
        };
        let place = span.map(|span| {
            let line = subject.program.source(span.source).position(span.range.start()).line;
            (subject.source_name(span.source), line)
        });
        Row {
            name: format!("{function}{suffix}"),
            function,
            rule,
            place,
            counts: Counts::default(),
            moment,
        }
    }
}

impl Profile {
    pub(super) fn of(mut replay: Replay) -> Profile {
        let mut counter = Counter::default();
        counter.follow(&mut replay);
        let (subject, sites) = (&replay.timeline.subject, counter.stacks.keys().map(|it| it.1));
        let sites: IndexSet<Site> = sites.collect();
        let row = |site: &Site| Row::new(subject, *site, counter.first_moments.get(site).copied());
        let (mut rows, mut stacks) = (sites.iter().map(row).collect_vec(), Vec::new());
        for (stack, counts) in counter.stacks.values().enumerate() {
            let mut path =
                counter.chain(Some(stack)).filter_map(|it| sites.get_index_of(&it.1)).collect_vec();
            rows[path[0]].counts.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
            path.reverse();
            stacks.push((path, *counts));
        }
        Profile { goal: subject.goal_text().to_owned(), rows, stacks, notes: replay.notes() }
    }

    fn totals(&self) -> Counts {
        std::array::from_fn(|measure| self.rows.iter().map(|row| row.counts[measure]).sum())
    }

    fn busiest_first(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().sorted_by_key(|row| Reverse(row.counts))
    }

    pub(super) fn text(&self) -> String {
        let line = |[steps, choices, failures]: Counts, name: &str| {
            format!("{steps:>9} {choices:>9} {failures:>9}  {name}")
        };
        let rows = self.busiest_first().map(|row| match &row.place {
            Some((file, number)) => line(row.counts, &format!("{} ({file}:{number})", row.name)),
            None => line(row.counts, &row.name),
        });
        let top = ["    steps   choices  failures".to_owned(), line(self.totals(), "in all")];
        top.into_iter()
            .chain(rows)
            .chain(self.notes.clone())
            .map(|it| printable(&it) + "\n")
            .collect()
    }

    pub(super) fn json(&self) -> Value {
        let rows =
            self.busiest_first().map(|Row { name, function, rule, place, counts, moment }| {
                let ((file, line), [steps, choices, failures]) = (place.clone().unzip(), counts);
                json!({
                    "name": name, "function": function, "rule": rule, "file": file, "line": line,
                    "steps": steps, "choices": choices, "failures": failures, "moment": moment,
                })
            });
        let (rows, [steps, choices, failures]) = (rows.collect_vec(), self.totals());
        json!({ "steps": steps, "choices": choices, "failures": failures, "rules": rows, "notes": self.notes })
    }

    /// One sampled profile for each measure.
    pub(super) fn speedscope(&self) -> Value {
        let frames = self.rows.iter().map(|row| match &row.place {
            Some((file, line)) => json!({ "name": row.name, "file": file, "line": line }),
            None => json!({ "name": row.name }),
        });
        let profiles = MEASURES.iter().zip(self.totals()).enumerate().map(|(measure, (name, total))| {
            let stacks = self.stacks.iter().map(|(path, counts)| (path, counts[measure]));
            let (samples, weights): (Vec<_>, Vec<_>) = stacks.filter(|it| it.1 > 0).unzip();
            json!({
                "type": "sampled", "name": name, "unit": "none", "startValue": 0, "endValue": total,
                "samples": samples, "weights": weights,
            })
        });
        let (frames, profiles) = (frames.collect_vec(), profiles.collect_vec());
        json!({
            "$schema": "https://www.speedscope.app/file-format-schema.json",
            "name": std::iter::once(&self.goal).chain(&self.notes).join(" "),
            "exporter": "haldi",
            "shared": { "frames": frames },
            "profiles": profiles,
        })
    }
}
