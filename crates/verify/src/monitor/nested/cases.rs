//! Functions of variables that have one result for all but a few values.

use std::collections::{BTreeMap, BTreeSet};

use haldi_ltl::{Value, Variable};

/// As a variable's value, `Same(x)` is the value that `x` takes to stand for its others.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Key {
    Value(Value),
    /// The value that an outer variable has.
    Same(Variable),
}

/// The values of the variables in scope.
#[derive(Default)]
pub(super) struct Scope(pub(super) Vec<(Variable, Key)>);

impl Scope {
    pub(super) fn get(&self, variable: Variable) -> Option<&Key> {
        self.0.iter().rev().find(|it| it.0 == variable).map(|it| &it.1)
    }
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Cases<T> {
    Leaf(T),
    Split { variable: Variable, cases: BTreeMap<Key, Cases<T>>, others: Box<Cases<T>> },
}

impl<T> Cases<T> {
    /// The result for the values in `scope`.
    pub(super) fn at(&self, scope: &Scope) -> &T {
        let mut tree = self;
        loop {
            match tree {
                Cases::Leaf(result) => return result,
                Cases::Split { variable, cases, others } => {
                    let value = scope.get(*variable);
                    tree = value.and_then(|it| case(cases, it, scope)).unwrap_or(others);
                }
            }
        }
    }

    /// Adds the values that are singled out for the `wanted` variables, in the cases that agree
    /// with `scope`.
    pub(super) fn gather(&self, wanted: &[Variable], scope: &Scope, values: &mut BTreeSet<Value>) {
        let mut pending = vec![self];
        while let Some(tree) = pending.pop() {
            let Cases::Split { variable, cases, others } = tree else { continue };
            if wanted.contains(variable) {
                values.extend(cases.keys().filter_map(|key| match key {
                    Key::Value(value) => Some(value.clone()),
                    Key::Same(_) => None,
                }));
            }
            match scope.get(*variable) {
                Some(value) => pending.push(case(cases, value, scope).unwrap_or(others)),
                None => pending.extend(cases.values().chain([&**others])),
            }
        }
    }

    /// Each result, with the keys that lead to it. `None` is for the others.
    pub(super) fn leaves(&self) -> impl Iterator<Item = (Vec<Option<&Key>>, &T)> {
        let mut pending = vec![(Vec::new(), self)];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    (path, Cases::Leaf(result)) => return Some((path, result)),
                    (path, Cases::Split { cases, others, .. }) => {
                        let cases = cases.iter().map(|(key, case)| (Some(key), case)).rev();
                        let subtrees = cases.chain([(None, &**others)]);
                        pending
                            .extend(subtrees.map(|(key, it)| ([&path[..], &[key]].concat(), it)));
                    }
                }
            }
        })
    }
}

fn case<'a, T>(cases: &'a BTreeMap<Key, T>, value: &Key, scope: &Scope) -> Option<&'a T> {
    let same = cases.iter().rev().map_while(|(key, case)| match key {
        Key::Same(outer) => Some((*outer, case)),
        Key::Value(_) => None,
    });
    let same = same.filter(|(outer, _)| scope.get(*outer) == Some(value)).last();
    same.map(|(_, case)| case)
        .or_else(|| cases.get(value).filter(|_| matches!(value, Key::Value(_))))
}
