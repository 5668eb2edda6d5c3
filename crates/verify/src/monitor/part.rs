//! The monitor of one conjunct, and how observations reach its tests.

use std::{
    hash::{Hash, Hasher},
    sync::Arc,
};

use haldi_ltl::{Formula, Term};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::{
    Limits,
    blame::Failure,
    circuit::{Circuit, IDENTITY},
    conjunct::Conjunct,
    nested::Nested,
    observation::{Binding, Effect, Observation},
    sliced::Sliced,
};
use crate::{Reason, history::Stamp};

pub(super) enum Progress {
    Open,
    Satisfied,
    Violated(Box<Failure>),
}

#[derive(Clone, Hash)]
enum Engine {
    Sliced(Sliced),
    Nested(Nested),
}

/// A circuit's tests, by the name of their proposition.
#[derive(Default)]
struct Index {
    all: FxHashMap<SmolStr, SmallVec<[usize; 2]>>,
    /// Those that have no arguments.
    bare: FxHashMap<SmolStr, usize>,
}

#[derive(Clone)]
pub(super) struct Part {
    engine: Engine,
    circuit: Arc<Circuit>,
    index: Arc<Index>,
    /// How many propositions that are set make a test with `_` true.
    witnesses: FxHashMap<(usize, Binding), usize>,
}

impl Part {
    /// The formula holds if all of these do.
    pub(super) fn all(formula: &Formula, limits: Limits) -> Vec<Part> {
        let engines = |conjunct: &Conjunct| match Sliced::all(conjunct, limits) {
            Some(monitors) => monitors.into_iter().map(Engine::Sliced).collect(),
            None => vec![Engine::Nested(Nested::new(conjunct, limits))],
        };
        Conjunct::all(formula).iter().flat_map(engines).map(Part::new).collect()
    }

    fn new(engine: Engine) -> Part {
        let circuit = match &engine {
            Engine::Sliced(sliced) => sliced.circuit().clone(),
            Engine::Nested(nested) => nested.circuit().clone(),
        };
        let mut index = Index::default();
        for (test, atom) in circuit.tests.keys().enumerate() {
            index.all.entry(atom.name.clone()).or_default().push(test);
            index.bare.extend(atom.arguments.is_empty().then(|| (atom.name.clone(), test)));
        }
        let (index, witnesses) = (Arc::new(index), FxHashMap::default());
        let mut part = Part { engine, circuit: circuit.clone(), index, witnesses };
        for value in circuit.compared_values().unique() {
            let arguments = &[value.clone(), value.clone()];
            part.note(Observation { effect: Effect::Set, name: &IDENTITY, arguments, required: 2 });
        }
        part
    }

    pub(super) fn ignores_the_past(&self) -> bool {
        self.circuit.conjunct.ignores_the_past()
    }

    /// Takes in something about the coming step.
    #[inline]
    pub(super) fn note(&mut self, observation: Observation<'_>) {
        match &mut self.engine {
            Engine::Sliced(sliced) if observation.arguments.is_empty() => {
                if let Some(&test) = self.index.bare.get(observation.name) {
                    sliced.note_for_all(test, observation.effect);
                }
            }
            _ => self.bind(observation),
        }
    }

    fn bind(&mut self, observation: Observation<'_>) {
        let Some(tests) = self.index.all.get(observation.name) else { return };
        let effect = observation.effect;
        for &test in tests {
            let Some((atom, _)) = self.circuit.tests.get_index(test) else { continue };
            let Some(binding) = observation.bind(atom) else { continue };
            let is_counted = effect != Effect::Pass && atom.arguments.contains(&Term::Any);
            if is_counted && !count(&mut self.witnesses, (test, binding.clone()), effect) {
                continue;
            }
            match &mut self.engine {
                Engine::Sliced(sliced) => sliced.note(test, binding, effect),
                Engine::Nested(nested) => nested.note(test, binding, effect),
            }
        }
    }

    #[inline]
    pub(super) fn advance(&mut self, now: Stamp) -> Result<Progress, Reason> {
        match &mut self.engine {
            Engine::Sliced(sliced) => sliced.advance(now),
            Engine::Nested(nested) => nested.advance(now),
        }
    }

    /// How the conjunct fails if the run ends here.
    pub(super) fn open_obligation(&self) -> Option<Failure> {
        match &self.engine {
            Engine::Sliced(sliced) => sliced.open_obligation(),
            Engine::Nested(nested) => nested.open_obligation(),
        }
    }
}

/// Counts a witness in or out, and returns whether it was the first or the last.
fn count<K: Hash + Eq>(witnesses: &mut FxHashMap<K, usize>, key: K, effect: Effect) -> bool {
    let before = witnesses.remove(&key).unwrap_or(0);
    let after = if effect == Effect::Set { before + 1 } else { before.saturating_sub(1) };
    if after > 0 {
        witnesses.insert(key, after);
    }
    before == 0 || after == 0
}

/// What is set is left out: the monitors hash it once for all parts.
impl Hash for Part {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.circuit.conjunct.body.hash(hasher);
        self.engine.hash(hasher);
    }
}
