//! The monitors of a run's formulas.
//!
//! A formula is split into [`conjunct`]s, and each is compiled to a [`circuit`]. If its quantifiers
//! can be moved to the front, it is [`sliced`]: one lazily built [`automaton`] runs for all values.
//! Otherwise it is [`nested`], and rewritten in every step.

mod automaton;
mod bdd;
mod blame;
mod circuit;
mod classes;
mod conjunct;
mod letter;
mod nested;
mod observation;
mod part;
mod shortcuts;
mod sliced;
mod tree;
mod watch;

use std::{
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use itertools::Itertools;
use rustc_hash::FxHashMap;

pub(crate) use self::{
    blame::{Culprit, Failure},
    observation::{Effect, Observation},
};
use self::{
    observation::{Interest, Situation},
    part::Part,
    watch::{Template, Watch},
};
use crate::{
    Action, Event, Fact, Formula, Names, Outcome, Property, Verdict, Violation, Warning, chart,
    history::History, violation::Ending, vocabulary::Vocabulary,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The states of one conjunct's automaton.
    pub states: usize,
    /// The choices of values that one conjunct keeps apart.
    pub instances: usize,
    /// The events that are kept for a report.
    pub history: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { states: 100_000, instances: 1_000_000, history: 200 }
    }
}

impl Limits {
    /// A single state can be huge too, so the states' total size has a limit in proportion.
    fn decisions(self) -> usize {
        self.states.saturating_mul(10).max(10_000)
    }
}

/// The place of a formula among [`Monitors::verdicts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FormulaId(pub usize);

/// Copies share their automata, and their state until it changes. Copies that hash alike give the
/// same verdicts from there on, whatever their pasts were.
#[derive(Clone)]
pub struct Monitors {
    limits: Limits,
    templates: Arc<Mutex<FxHashMap<Formula, Arc<Template>>>>,
    vocabulary: Arc<Vocabulary>,
    state: Arc<State>,
    history: History,
}

#[derive(Clone, Default)]
struct State {
    situation: Situation,
    /// Whether events were lost, and with them what is set.
    is_situation_unknown: bool,
    watches: Vec<Watch>,
    /// The watches that still take steps.
    running: Vec<usize>,
    violations: Vec<Arc<Violation>>,
}

impl Monitors {
    pub fn new(limits: Limits) -> Monitors {
        let (templates, vocabulary, state) = Default::default();
        Monitors { limits, templates, vocabulary, state, history: History::new(limits.history) }
    }

    /// The formula speaks of the run from its next step on, and sees what is set already.
    pub fn add(&mut self, name: Option<&str>, formula: Formula) -> FormulaId {
        let first = self.history.last().number + 1;
        let template =
            Arc::clone(lock(&self.templates).entry(formula.clone()).or_insert_with(|| {
                self.vocabulary.expect(&formula, first > 1);
                let parts = Part::all(&formula, self.limits);
                Arc::new(Template { interest: Interest::of(&formula), parts })
            }));
        let property = Property { name: name.map(str::to_owned), formula };
        let mut watch = Watch::new(property, template, first);
        let state = Arc::make_mut(&mut self.state);
        state.situation.recount(|observation| {
            self.vocabulary.hear(observation);
            watch.note(observation);
        });
        if state.is_situation_unknown {
            watch.resume(None, first);
        }
        state.running.extend(watch.is_running().then_some(state.watches.len()));
        state.watches.push(watch);
        FormulaId(state.watches.len() - 1)
    }

    /// Returns whether the event violates a formula.
    pub fn step(&mut self, event: Event) -> bool {
        let State { situation, watches, running, violations, .. } = Arc::make_mut(&mut self.state);
        situation.apply(&event, |observation| {
            self.vocabulary.hear(observation);
            for &index in running.iter() {
                if watches[index].interest().includes(&event.action) {
                    watches[index].note(observation);
                }
            }
        });
        let now = self.history.stamp(&event);
        let mut failures = Vec::new();
        running.retain(|&index| {
            let watch = &mut watches[index];
            if watch.interest().includes(&event.action)
                && let Some(failure) = watch.advance(now)
            {
                failures.push((index, failure));
            }
            watch.is_running()
        });
        self.history.push(event);
        let is_violated = !failures.is_empty();
        for (index, failure) in failures {
            let violation = report(&watches[index], *failure, Ending::Failed, &self.history);
            violations.push(convict(&mut watches[index], violation));
        }
        is_violated
    }

    /// The run has ended: open obligations are violations, and all else is satisfied.
    pub fn finish(&mut self) {
        let State { watches, running, violations, .. } = Arc::make_mut(&mut self.state);
        for index in running.drain(..) {
            let watch = &mut watches[index];
            if let Some(failure) = watch.open_obligation() {
                let violation = report(watch, failure, Ending::LeftOpen, &self.history);
                violations.push(convict(watch, violation));
            }
            watch.stop();
        }
    }

    /// Events were lost, so no undecided formula can be satisfied. If `set` has all propositions
    /// that are set now, invariants that do not look back can still be found violated.
    pub fn lose(&mut self, set: Option<Vec<Fact>>) {
        let state = Arc::make_mut(&mut self.state);
        state.is_situation_unknown = set.is_none();
        state.situation = Situation::new(set.unwrap_or_default());
        state.situation.recount(|observation| self.vocabulary.hear(observation));
        let known = (!state.is_situation_unknown).then_some(&state.situation);
        for watch in &mut state.watches {
            if matches!(watch.verdict, Verdict::Undecided | Verdict::Inconclusive(_)) {
                watch.resume(known, self.history.last().number + 1);
            }
        }
        state.running = state.watches.iter().positions(Watch::is_running).collect();
    }

    /// Whether the action is a step of a formula that is still watched.
    pub fn observes(&self, action: &Action) -> bool {
        self.running().any(|watch| watch.interest().includes(action))
    }

    /// The functions whose calls and returns the formulas name.
    pub fn functions(&self) -> impl Iterator<Item = &str> {
        self.state.watches.iter().flat_map(|watch| watch.interest().functions()).unique()
    }

    /// Whether a formula that is still watched has the function's returns as steps.
    pub fn observes_returns(&self, function: &str) -> bool {
        self.observes(&Action::Return { function: function.into(), result: None })
    }

    /// The latest events, as a message sequence chart.
    pub fn chart(&self, names: &dyn Names) -> String {
        chart::draw(&self.history.since(1), names, |_| None)
    }

    /// Whether a formula looks at arguments, results or the contents of MVars.
    pub fn needs_values(&self) -> bool {
        self.running().any(|watch| watch.interest().needs_values())
    }

    /// How many events there have been.
    pub fn events(&self) -> u64 {
        self.history.last().number
    }

    /// In the order in which the formulas were added.
    pub fn verdicts(&self) -> impl Iterator<Item = (&Property, &Verdict)> {
        self.state.watches.iter().map(|watch| (&*watch.property, &watch.verdict))
    }

    /// In the order in which they were found.
    pub fn violations(&self) -> impl Iterator<Item = &Violation> {
        self.state.violations.iter().map(|violation| &**violation)
    }

    /// What would be violated if the run ended now.
    pub fn open_obligations(&self) -> Vec<Violation> {
        let open =
            |it: &Watch| Some(report(it, it.open_obligation()?, Ending::Open, &self.history));
        self.running().filter_map(open).collect()
    }

    pub fn outcome(&self) -> Outcome {
        self.verdicts().map(|(_, verdict)| verdict.outcome()).max().unwrap_or(Outcome::Clean)
    }

    /// The propositions that have occurred neither here nor in any copy of these monitors.
    pub fn warnings(&self) -> Vec<Warning> {
        self.vocabulary.warnings()
    }

    /// Says that a proposition exists, though it may never be true.
    pub fn declare(&self, proposition: &str) {
        self.vocabulary.declare(proposition);
    }

    fn running(&self) -> impl Iterator<Item = &Watch> {
        self.state.running.iter().map(|&index| &self.state.watches[index])
    }
}

fn report(watch: &Watch, failure: Failure, ending: Ending, history: &History) -> Violation {
    Violation::new(watch.property.clone(), failure, ending, watch.first, history)
}

fn convict(watch: &mut Watch, violation: Violation) -> Arc<Violation> {
    let violation = Arc::new(violation);
    watch.verdict = Verdict::Violated(violation.clone());
    violation
}

impl Hash for Monitors {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.state.situation.fingerprint().hash(hasher);
        self.state.watches.hash(hasher);
    }
}

/// A sum needs terms that are well mixed, which those of the fast hasher are not.
fn unordered_hash(items: impl IntoIterator<Item = impl Hash>) -> u64 {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    items.into_iter().fold(0, |sum, item| sum.wrapping_add(hasher.hash_one(item)))
}

/// What the copies share only ever grows, so it stays usable after a panic.
pub(crate) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
