//! The instances of a conjunct, by the values of its variables.
//!
//! Each level singles out some values of one variable. All other values have had the same
//! history, so one subtree stands for them, and a value that becomes like them again is dropped.

use std::hash::BuildHasher;

use haldi_ltl::{Quantifier, Value, Variable};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    automaton::State,
    classes::{Classes, Instance},
    unordered_hash,
};

#[derive(Clone, Copy)]
pub(super) struct Level {
    pub(super) quantifier: Quantifier,
    pub(super) variable: Variable,
    /// Variables with this mark never have the same value as each other.
    pub(super) is_distinct: bool,
}

#[derive(Clone)]
pub(super) enum Tree {
    Leaf(Instance),
    Branch(Box<Branch>),
}

#[derive(Clone)]
pub(super) struct Branch {
    level: Level,
    cases: FxHashMap<Value, Tree>,
    others: Tree,
}

/// Values for some of the variables, which select all instances that agree with them.
type Selection = [(Variable, Value)];

/// A value for each level on the way down. `None` is for the others.
pub(super) type Path = Vec<(Variable, Option<Value>)>;

impl Tree {
    pub(super) fn new(levels: &[Level], instance: Instance) -> Tree {
        levels.iter().rev().fold(Tree::Leaf(instance), |others, &level| {
            Tree::Branch(Box::new(Branch { level, cases: FxHashMap::default(), others }))
        })
    }

    /// Visits the selected instances, after singling out the values. `used` are those of the
    /// distinct variables above.
    pub(super) fn select(
        &mut self,
        selection: &Selection,
        used: &mut Vec<Value>,
        classes: &mut Classes,
        visit: &impl Fn(&mut Classes, &mut Instance),
    ) {
        let Branch { level, cases, others } = match self {
            Tree::Leaf(instance) => return visit(classes, instance),
            Tree::Branch(branch) => &mut **branch,
        };
        let selected = level.value_in(selection);
        if level.is_distinct && selected.is_some_and(|value| used.contains(value)) {
            return;
        }
        let mut descend = |value: Option<&Value>, tree: &mut Tree, classes: &mut Classes| {
            let depth = used.len();
            used.extend(value.filter(|_| level.is_distinct).cloned());
            tree.select(selection, used, classes, visit);
            used.truncate(depth);
        };
        match selected {
            Some(value) => {
                let copy = || others.duplicate(level.excludes(value), classes);
                let case = cases.entry(value.clone()).or_insert_with(copy);
                descend(Some(value), case, classes);
            }
            None => {
                cases.iter_mut().for_each(|(value, case)| descend(Some(value), case, classes));
                descend(None, others, classes);
            }
        }
    }

    fn duplicate(&self, excluded: Option<&Value>, classes: &mut Classes) -> Tree {
        match self {
            Tree::Leaf(instance) => Tree::Leaf(classes.duplicate(instance)),
            Tree::Branch(branch) => {
                let others = branch.others.duplicate(excluded, classes);
                let cases = branch.cases_without(excluded);
                let cases = cases.map(|(it, case)| (it.clone(), case.duplicate(excluded, classes)));
                Tree::Branch(Box::new(Branch {
                    level: branch.level,
                    cases: cases.collect(),
                    others,
                }))
            }
        }
    }

    /// Drops the selected cases that no longer differ from the others.
    pub(super) fn prune(&mut self, selection: &Selection, classes: &mut Classes) {
        let Tree::Branch(branch) = self else { return };
        let Branch { level, cases, others } = &mut **branch;
        let selected = level.value_in(selection);
        if selected.is_none() {
            others.prune(selection, classes);
        }
        let mut differs = |value: &Value, case: &mut Tree| {
            case.prune(selection, classes);
            let is_redundant = case.is_like(others, level.excludes(value), classes);
            if is_redundant {
                case.for_each(&mut |instance| classes.discard(instance));
            }
            !is_redundant
        };
        match selected {
            Some(value) => {
                if cases.get_mut(value).is_some_and(|case| !differs(value, case)) {
                    cases.remove(value);
                }
            }
            None => cases.retain(differs),
        }
        if cases.capacity() > 8 * cases.len() + 64 {
            cases.shrink_to_fit();
        }
    }

    fn is_like(&self, others: &Tree, excluded: Option<&Value>, classes: &Classes) -> bool {
        match (self, others) {
            (Tree::Leaf(left), Tree::Leaf(right)) => classes.are_together(left, right),
            (Tree::Branch(left), Tree::Branch(right)) => {
                let extra =
                    excluded.filter(|&it| right.level.is_distinct && right.cases.contains_key(it));
                left.cases.len() + usize::from(extra.is_some()) == right.cases.len()
                    && left.others.is_like(&right.others, excluded, classes)
                    && left.cases.iter().all(|(value, case)| {
                        right.cases.get(value).is_some_and(|it| case.is_like(it, excluded, classes))
                    })
            }
            _ => false,
        }
    }

    pub(super) fn for_each(&mut self, visit: &mut dyn FnMut(&mut Instance)) {
        match self {
            Tree::Leaf(instance) => visit(instance),
            Tree::Branch(branch) => {
                branch.cases.values_mut().for_each(|case| case.for_each(visit));
                branch.others.for_each(visit);
            }
        }
    }

    /// Whether the quantifiers give `wanted`, if the instances for which `gives` holds do.
    pub(super) fn gives(
        &self,
        wanted: bool,
        classes: &Classes,
        gives: &impl Fn(State) -> bool,
    ) -> bool {
        let branch = match self {
            Tree::Leaf(instance) => return gives(classes.of(instance).state),
            Tree::Branch(branch) => branch,
        };
        let mut subtrees = [&branch.others].into_iter().chain(branch.cases.values());
        match (branch.level.quantifier == Quantifier::Forall) == wanted {
            true => subtrees.all(|tree| tree.gives(wanted, classes, gives)),
            false => subtrees.any(|tree| tree.gives(wanted, classes, gives)),
        }
    }

    /// Visits the subtrees below the leading `forall`s.
    pub(super) fn for_all<'a>(&'a self, path: &mut Path, visit: &mut dyn FnMut(&Path, &'a Tree)) {
        match self {
            Tree::Branch(branch) if branch.level.quantifier == Quantifier::Forall => {
                let cases = branch.cases.iter().map(|(value, case)| (Some(value.clone()), case));
                for (value, tree) in cases.chain([(None, &branch.others)]) {
                    path.push((branch.level.variable, value));
                    tree.for_all(path, visit);
                    path.pop();
                }
            }
            _ => visit(path, self),
        }
    }

    /// The instance for the values that are not singled out.
    pub(super) fn common(&self) -> &Instance {
        match self {
            Tree::Leaf(instance) => instance,
            Tree::Branch(branch) => branch.others.common(),
        }
    }

    pub(super) fn fingerprint(&self, classes: &Classes) -> u64 {
        match self {
            Tree::Leaf(instance) => {
                let class = classes.of(instance);
                unordered_hash([(class.state, &class.sight.held)])
            }
            Tree::Branch(branch) => {
                let cases = branch.cases.iter().map(|(it, case)| (it, case.fingerprint(classes)));
                FxBuildHasher.hash_one((unordered_hash(cases), branch.others.fingerprint(classes)))
            }
        }
    }
}

impl Branch {
    fn cases_without(&self, excluded: Option<&Value>) -> impl Iterator<Item = (&Value, &Tree)> {
        let excluded = excluded.filter(|_| self.level.is_distinct);
        self.cases.iter().filter(move |(value, _)| Some(*value) != excluded)
    }
}

impl Level {
    fn value_in(self, selection: &Selection) -> Option<&Value> {
        selection.iter().find(|(variable, _)| *variable == self.variable).map(|(_, value)| value)
    }

    /// The value that distinct variables below cannot have, if this one has `value`.
    fn excludes(self, value: &Value) -> Option<&Value> {
        self.is_distinct.then_some(value)
    }
}
