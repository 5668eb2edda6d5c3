//! The deterministic automaton of a circuit, built as far as runs lead.
//!
//! In a step, each gate's value is a Boolean function of *promises*: one variable for each `Next`
//! and `Until`, which says that it is kept in the next step. A state is the function that must
//! come true, and the values that past operators remember. Those are functions of promises too,
//! which is what lets a past operator enclose a future one. A step puts in each promise's value.
//! At the end of a run, no promise is kept.

use std::sync::Arc;

use haldi_ltl::deeper;
use rustc_hash::FxHashMap;

use super::{
    Limits,
    bdd::{Bdd, Diagrams},
    circuit::{Circuit, Gate, Wire},
    letter::Letter,
    shortcuts::Shortcuts,
};
use crate::{FxIndexSet, Reason};

/// Letters can be far more than states, so the table is emptied when it has this many entries.
const MAX_TRANSITIONS: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct State {
    pub(super) index: u32,
    /// The verdict, if every way to go on has the same.
    pub(super) verdict: Option<bool>,
    /// Whether a run may end here.
    pub(super) accepts: bool,
    /// Whether the steps so far have left no obligation but the conjunct's own `G`.
    pub(super) is_at_rest: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Content {
    /// `None` before the first step.
    obligation: Option<Bdd>,
    /// For each past gate in order. Those that are missing are false.
    remembered: Box<[Bdd]>,
}

pub(super) struct Automaton {
    pub(super) circuit: Arc<Circuit>,
    pub(super) diagrams: Diagrams,
    pub(super) shortcuts: Arc<Shortcuts>,
    contents: FxIndexSet<Content>,
    transitions: FxHashMap<(u32, Letter), State>,
    limit: usize,
}

/// The values of the gates in one step.
#[derive(Default)]
pub(super) struct Step {
    values: Vec<Bdd>,
    remembered: Vec<Bdd>,
    resolved: FxHashMap<Bdd, Bdd>,
}

impl Automaton {
    pub(super) fn new(circuit: Arc<Circuit>, limits: Limits) -> (Automaton, State) {
        let accepts = circuit.accepts_no_steps();
        let start = Content { obligation: None, remembered: Box::default() };
        let automaton = Automaton {
            circuit,
            diagrams: Diagrams::new(limits.decisions()),
            shortcuts: Arc::default(),
            contents: FxIndexSet::from_iter([start]),
            transitions: FxHashMap::default(),
            limit: limits.states,
        };
        (automaton, State { index: 0, verdict: None, accepts, is_at_rest: true })
    }

    pub(super) fn next(&mut self, state: State, letter: Letter) -> Result<State, Reason> {
        let key = (state.index, letter);
        match self.transitions.get(&key) {
            Some(&next) => Ok(next),
            None => self.add_transition(state, key.1),
        }
    }

    #[cold]
    fn add_transition(&mut self, state: State, letter: Letter) -> Result<State, Reason> {
        let mut step = self.evaluate(state, &letter);
        let obligation = match self.obligation(state) {
            Some(obligation) => self.resolve(&mut step, obligation),
            None => self.value(&step, self.circuit.root),
        };
        let rest = self.circuit.invariant().map(|gate| {
            let broken = self.diagrams.variable(gate);
            self.diagrams.not(broken)
        });
        let verdict = obligation.constant();
        let remembered = if verdict.is_some() { Box::default() } else { step.remembered.into() };
        let content = Content { obligation: Some(obligation), remembered };
        let is_full = self.contents.len() >= self.limit && !self.contents.contains(&content);
        if !self.diagrams.settle() || is_full {
            return Err(Reason::States(self.limit));
        }
        let next = State {
            index: self.contents.insert_full(content).0 as u32,
            verdict,
            accepts: self.diagrams.evaluate(obligation, |_| false),
            is_at_rest: rest == Some(obligation),
        };
        if self.transitions.len() >= MAX_TRANSITIONS.max(2 * self.contents.len()) {
            self.transitions.clear();
        }
        letter.word().into_iter().for_each(|letter| self.shortcuts.insert(state, letter, next));
        self.transitions.insert((state.index, letter), next);
        Ok(next)
    }

    pub(super) fn obligation(&self, state: State) -> Option<Bdd> {
        self.contents[state.index as usize].obligation
    }

    pub(super) fn evaluate(&mut self, state: State, letter: &Letter) -> Step {
        let circuit = self.circuit.clone();
        let mut step = Step::default();
        for (index, gate) in circuit.gates.iter().enumerate() {
            let value = match *gate {
                Gate::True => Bdd::TRUE,
                Gate::Test(test) => letter.contains(test).into(),
                Gate::And(ref inputs) => inputs.iter().fold(Bdd::TRUE, |all, &input| {
                    let input = self.value(&step, input);
                    self.diagrams.and(input, all)
                }),
                Gate::Iff(left, right) => {
                    let [left, right] = [left, right].map(|it| self.value(&step, it));
                    self.diagrams.iff(left, right)
                }
                Gate::Next(_) => self.diagrams.variable(index),
                Gate::Until(meanwhile, goal) => {
                    let later = self.diagrams.variable(index);
                    self.unfold(&step, [meanwhile, goal], later)
                }
                Gate::Previous(operand) => {
                    let earlier = self.recall(&mut step, state);
                    step.remembered.push(self.value(&step, operand));
                    earlier
                }
                Gate::Since(meanwhile, goal) => {
                    let earlier = self.recall(&mut step, state);
                    let value = self.unfold(&step, [meanwhile, goal], earlier);
                    step.remembered.push(value);
                    value
                }
                Gate::Same(..) | Gate::Exists(..) => unreachable!("the variables are lifted"),
            };
            step.values.push(value);
        }
        step
    }

    pub(super) fn value(&mut self, step: &Step, wire: Wire) -> Bdd {
        let value = step.values[wire.gate];
        if wire.is_negated { self.diagrams.not(value) } else { value }
    }

    fn unfold(&mut self, step: &Step, inputs: [Wire; 2], rest: Bdd) -> Bdd {
        let [meanwhile, goal] = inputs.map(|it| self.value(step, it));
        self.diagrams.unfold(meanwhile, goal, rest)
    }

    /// What the next past gate remembers. Its promises are of gates inside it, which have values.
    fn recall(&mut self, step: &mut Step, state: State) -> Bdd {
        let remembered = self.contents[state.index as usize].remembered.get(step.remembered.len());
        self.resolve(step, remembered.copied().unwrap_or(Bdd::FALSE))
    }

    /// Takes a function of the last step's promises to one of this step's.
    fn resolve(&mut self, step: &mut Step, function: Bdd) -> Bdd {
        let Some(decision) = self.diagrams.decision(function) else { return function };
        if let Some(&resolved) = step.resolved.get(&function) {
            return resolved;
        }
        let [low, high] = [decision.low, decision.high].map(|it| deeper(|| self.resolve(step, it)));
        let is_kept = self.value(step, self.circuit.promised(decision.variable));
        let resolved = self.diagrams.choose(is_kept, high, low);
        step.resolved.insert(function, resolved);
        resolved
    }
}
