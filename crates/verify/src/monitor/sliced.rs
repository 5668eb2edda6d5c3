//! The monitor of a conjunct whose quantifiers, if it has any, are all at the front. One automaton
//! serves every choice of values.

use std::{
    hash::{Hash, Hasher},
    sync::{Arc, Mutex},
};

use haldi_ltl::{Quantifier, Variable};
use itertools::Itertools;

use super::{
    Limits,
    automaton::{Automaton, State},
    blame::Failure,
    circuit::{Circuit, Variables},
    classes::{Classes, Sight},
    conjunct::Conjunct,
    letter::Letter,
    lock,
    observation::{Binding, Effect},
    part::Progress,
    shortcuts::Shortcuts,
    tree::{Level, Tree},
};
use crate::{Reason, history::Stamp};

/// Each way in which compared variables can be equal gets a monitor. Four have 15 ways.
const MAX_COMPARED: usize = 4;

type Renaming = Vec<(Variable, Variable)>;

struct Plan {
    circuit: Arc<Circuit>,
    automaton: Mutex<Automaton>,
    shortcuts: Arc<Shortcuts>,
    renaming: Renaming,
    is_universal: bool,
    max_instances: usize,
}

#[derive(Clone)]
pub(super) struct Sliced {
    plan: Arc<Plan>,
    tree: Tree,
    classes: Classes,
    /// The tests that have no variable.
    shared: Sight,
    /// What this step has singled out.
    selections: Vec<Binding>,
    /// The size at which the next sweep is due.
    sweep_at: usize,
}

impl Sliced {
    /// Monitors that together check the conjunct, or `None` if it is not of this form.
    pub(super) fn all(conjunct: &Conjunct, limits: Limits) -> Option<Vec<Sliced>> {
        let (prefix, compared) = (conjunct.prefix()?, conjunct.compared());
        let is_universal = prefix.iter().all(|(quantifier, _)| *quantifier == Quantifier::Forall);
        if compared.len() > if is_universal { MAX_COMPARED } else { 0 } {
            return None;
        }
        let monitors =
            renamings(&compared).into_iter().map(|renaming| {
                let is_left = |it: &Variable| renaming.iter().all(|(from, _)| from != it);
                let levels =
                    prefix.iter().filter(|it| is_left(&it.1)).map(|&(quantifier, variable)| {
                        Level { quantifier, variable, is_distinct: compared.contains(&variable) }
                    });
                let circuit = Arc::new(Circuit::new(conjunct, Variables::Lifted(&renaming)));
                let (automaton, start) = Automaton::new(circuit.clone(), limits);
                let (classes, instance) = Classes::new(start);
                let tree = Tree::new(&levels.collect_vec(), instance);
                let shortcuts = automaton.shortcuts.clone();
                let (automaton, max_instances) = (Mutex::new(automaton), limits.instances);
                let plan = Arc::new(Plan {
                    circuit,
                    automaton,
                    shortcuts,
                    renaming,
                    is_universal,
                    max_instances,
                });
                let (shared, selections) = Default::default();
                Sliced { plan, tree, classes, shared, selections, sweep_at: 64 }
            });
        Some(monitors.collect())
    }

    pub(super) fn circuit(&self) -> &Arc<Circuit> {
        &self.plan.circuit
    }

    pub(super) fn note_for_all(&mut self, test: usize, effect: Effect) {
        self.shared.note(test, effect);
    }

    pub(super) fn note(&mut self, test: usize, binding: Binding, effect: Effect) {
        if binding.is_empty() {
            self.shared.note(test, effect);
        } else if self.classes.instances() <= self.plan.max_instances {
            let note = |classes: &mut Classes, it: &mut _| classes.note(it, test, effect);
            self.tree.select(&binding, &mut Vec::new(), &mut self.classes, &note);
            self.selections.push(binding);
        }
    }

    #[inline]
    pub(super) fn advance(&mut self, now: Stamp) -> Result<Progress, Reason> {
        if matches!(self.tree, Tree::Leaf(_))
            && let Some(letter) = self.shared.word()
            && self.classes.take_shortcut(&self.plan.shortcuts, letter, now)
        {
            self.shared.passing = Letter::default();
            return Ok(Progress::Open);
        }
        self.advance_all(now)
    }

    fn advance_all(&mut self, now: Stamp) -> Result<Progress, Reason> {
        if self.classes.instances() > self.plan.max_instances {
            return Err(Reason::Instances(self.plan.max_instances));
        }
        let shared = self.shared.letter(Letter::default());
        let is_any_decided = self.classes.advance(&mut lock(&self.plan.automaton), &shared, now)?;
        if is_any_decided {
            if self.has_verdict(false) {
                return Ok(self.violation(&shared).map_or(Progress::Open, Progress::Violated));
            } else if self.has_verdict(true) {
                return Ok(Progress::Satisfied);
            }
        }
        self.shared.passing = Letter::default();
        self.classes.regroup(now.number);
        while let Some(selection) = self.selections.pop() {
            self.tree.prune(&selection, &mut self.classes);
        }
        if self.classes.size() > self.sweep_at {
            self.sweep(now.number);
        }
        Ok(Progress::Open)
    }

    fn has_verdict(&self, verdict: bool) -> bool {
        let has_it = |state: State| state.verdict == Some(verdict);
        let mut states = self.classes.live().map(|class| class.state);
        let may_have_it = match self.plan.is_universal && verdict {
            true => states.all(has_it),
            false => states.any(has_it),
        };
        may_have_it && self.tree.gives(verdict, &self.classes, &has_it)
    }

    /// Drops the values that became like the others in steps that were not about them.
    #[cold]
    fn sweep(&mut self, now: u64) {
        self.tree.prune(&[], &mut self.classes);
        self.classes.compact(now, |relink| self.tree.for_each(relink));
        self.sweep_at = 2 * self.classes.size() + 64;
    }

    #[cold]
    fn violation(&self, shared: &Letter) -> Option<Box<Failure>> {
        let (mut failure, tree) = self.failure(|state| state.verdict == Some(false))?;
        if let Tree::Leaf(instance) = tree {
            let class = self.classes.of(instance);
            let letter = class.sight.letter(shared.clone());
            let mut automaton = lock(&self.plan.automaton);
            failure.culprit = automaton.broken_promise(class.previous, &letter);
            failure.true_atoms = automaton.true_atoms(&letter);
        }
        Some(Box::new(failure))
    }

    /// How the conjunct fails if the run ends here.
    pub(super) fn open_obligation(&self) -> Option<Failure> {
        let (mut failure, tree) = self.failure(|state| !state.accepts)?;
        if let Tree::Leaf(instance) = tree {
            let state = self.classes.of(instance).state;
            failure.culprit = lock(&self.plan.automaton).open_promise(state);
        }
        Some(failure)
    }

    /// The oldest failure, and the subtree that has it.
    fn failure(&self, fails: impl Fn(State) -> bool) -> Option<(Failure, &Tree)> {
        let mut failed = Vec::new();
        self.tree.for_all(&mut Vec::new(), &mut |path, tree| {
            if tree.gives(false, &self.classes, &fails) {
                failed.push((self.classes.arose(tree.common()), path.clone(), tree));
            }
        });
        let others = failed.len().checked_sub(1)?;
        let oldest = failed.into_iter().min_by(|a, b| (a.0.number, &a.1).cmp(&(b.0.number, &b.1)));
        let (arose, mut bindings, tree) = oldest?;
        for (from, to) in &self.plan.renaming {
            let value = bindings.iter().find(|it| it.0 == *to).and_then(|it| it.1.clone());
            bindings.push((*from, value));
        }
        let body = self.plan.circuit.conjunct.body;
        Some((Failure { body, culprit: None, bindings, true_atoms: vec![], arose, others }, tree))
    }
}

/// The partitions of the variables, each as a renaming to the first variable of a block.
fn renamings(variables: &[Variable]) -> Vec<Renaming> {
    let Some((&last, earlier)) = variables.split_last() else { return vec![Renaming::new()] };
    let extend = |renaming: Renaming| {
        let firsts = earlier.iter().filter(|&it| renaming.iter().all(|(from, _)| from != it));
        let joined = firsts.map(|&first| [&renaming[..], &[(last, first)]].concat()).collect_vec();
        [renaming].into_iter().chain(joined)
    };
    renamings(earlier).into_iter().flat_map(extend).collect()
}

impl Hash for Sliced {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.tree.fingerprint(&self.classes).hash(hasher);
    }
}
