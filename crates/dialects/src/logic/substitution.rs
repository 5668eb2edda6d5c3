//! Values for variables. A value may hold other bound variables, but never leads back to its own.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::term::{Sequence, Slice, Term, Variable};
use crate::deeper;

#[derive(Debug, Clone)]
pub(crate) enum Value {
    Expression(Term),
    String(Slice),
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Substitution {
    values: IndexMap<Variable, Value, FxBuildHasher>,
    mask: u64,
}

/// What variables have been replaced by so far, so that what was shared stays shared.
type Replaced = FxHashMap<Variable, Term>;

impl Value {
    pub(crate) fn of(item: Term) -> Value {
        if item.is_string() {
            Value::String(Slice::new(vec![item]))
        } else {
            Value::Expression(item)
        }
    }

    pub(crate) fn replace(&self, by: &impl Fn(Variable) -> Term) -> Value {
        match self {
            Value::Expression(term) => Value::Expression(term.replace(by)),
            Value::String(slice) => {
                Value::String(Slice::new(slice.items().iter().map(|it| it.replace(by)).collect()))
            }
        }
    }

    pub(crate) fn items(&self) -> &[Term] {
        match self {
            Value::Expression(term) => std::slice::from_ref(term),
            Value::String(slice) => slice.items(),
        }
    }

    fn mask(&self) -> u64 {
        match self {
            Value::Expression(term) => term.mask(),
            Value::String(slice) => slice.mask(),
        }
    }
}

impl Substitution {
    pub(crate) fn bind(&mut self, variable: Variable, value: Value) {
        self.mask |= variable.mask();
        self.values.insert(variable, value);
    }

    pub(crate) fn get(&self, variable: Variable) -> Option<&Value> {
        (self.mask & variable.mask() != 0).then(|| self.values.get(&variable))?
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Variable, &Value)> {
        self.values.iter().map(|(&variable, value)| (variable, value))
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// Follows bound expression variables.
    pub(crate) fn resolve<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Some(Value::Expression(value)) = term.as_variable().and_then(|it| self.get(it)) {
            term = value;
        }
        term
    }

    /// Puts their values in the place of the bound string variables among the items.
    pub(crate) fn splice(&self, slice: Slice) -> Slice {
        if slice.strings().all(|it| self.get(it).is_none()) {
            return slice;
        }
        let (mut items, mut unvisited) = (Vec::new(), vec![slice.items().iter()]);
        while let Some(level) = unvisited.last_mut() {
            match level.next() {
                Some(item) => match item.as_string().and_then(|it| self.get(it)) {
                    Some(value) => unvisited.push(value.items().iter()),
                    None => items.push(item.clone()),
                },
                None => drop(unvisited.pop()),
            }
        }
        Slice::new(items)
    }

    /// Whether an unbound variable is part of what the value stands for.
    pub(crate) fn occurs(&self, variable: Variable, value: &Value) -> bool {
        let mask = self.mask | variable.mask();
        if value.mask() & mask == 0 {
            return false;
        }
        let (mut unvisited, mut followed) = (vec![value.items()], Vec::new());
        while let Some(items) = unvisited.pop() {
            for item in items.iter().filter(|it| it.mask() & mask != 0) {
                match item.as_variable() {
                    Some(other) if other == variable => return true,
                    Some(other) if followed.contains(&other) => {}
                    Some(other) => {
                        if let Some(value) = self.get(other).filter(|it| it.mask() & mask != 0) {
                            followed.push(other);
                            unvisited.push(value.items());
                        }
                    }
                    None => unvisited.push(item.items()),
                }
            }
        }
        false
    }

    pub(crate) fn apply(&self, term: &Term) -> Term {
        self.change(term).unwrap_or_else(|| term.clone())
    }

    /// `None` if the term stays as it is.
    pub(crate) fn change(&self, term: &Term) -> Option<Term> {
        self.change_with(term, &mut Replaced::default())
    }

    pub(crate) fn apply_to_value(&self, value: &Value) -> Value {
        match value {
            Value::Expression(term) => Value::Expression(self.apply(term)),
            Value::String(slice) if slice.mask() & self.mask == 0 => value.clone(),
            Value::String(slice) => {
                let mut items = Vec::new();
                self.append(slice.items(), &mut items, &mut Replaced::default());
                Value::String(Slice::new(items))
            }
        }
    }

    fn change_with(&self, term: &Term, replaced: &mut Replaced) -> Option<Term> {
        if term.mask() & self.mask == 0 {
            return None;
        }
        if let Some(variable) = term.as_variable() {
            let Value::Expression(value) = self.get(variable)? else { return None };
            if let Some(known) = replaced.get(&variable) {
                return Some(known.clone());
            }
            let changed = deeper(|| self.change_with(value, replaced));
            replaced.extend(changed.clone().map(|it| (variable, it)));
            return changed.or_else(|| Some(value.clone()));
        }
        if let [item] = term.items()
            && let Some(Value::String(slice)) = item.as_string().and_then(|it| self.get(it))
            && slice.mask() & self.mask == 0
        {
            return Some(slice.to_term());
        }
        let mut items = Vec::with_capacity(term.items().len());
        let has_changed = self.append(term.items(), &mut items, replaced);
        has_changed.then(|| Term::Sequence(Sequence::new(items)))
    }

    /// Tells whether it has replaced anything.
    fn append(&self, items: &[Term], to: &mut Vec<Term>, replaced: &mut Replaced) -> bool {
        let mut has_changed = false;
        deeper(|| {
            for item in items {
                if let Some(value) = item.as_string().and_then(|it| self.get(it)) {
                    self.append(value.items(), to, replaced);
                    has_changed = true;
                    continue;
                }
                let changed = self.change_with(item, replaced);
                has_changed |= changed.is_some();
                to.push(changed.unwrap_or_else(|| item.clone()));
            }
        });
        has_changed
    }
}
