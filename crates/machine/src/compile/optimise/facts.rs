//! What the simplifier knows of the locals in scope.

use rustc_hash::FxHashMap;

use crate::{
    code::Head,
    compile::ir::{Local, Object},
    heap::Constant,
    word::{RoutineId, Tag},
};

#[derive(Debug, Clone)]
pub(super) enum Fact {
    /// It is evaluated, and no variable.
    Bound,
    Constructor(Tag, Vec<Local>),
    Partial(RoutineId, Vec<Local>),
    /// It may be a cell that is yet to be patched, so nothing may be patched to stand for it.
    Placeholder,
}

#[derive(Default)]
pub(super) struct Facts {
    /// These hold wherever the local is in scope.
    made: FxHashMap<Local, Fact>,
    /// These hold on the way that was taken to the current statement. The latest is last.
    found: Vec<(Local, Fact)>,
}

impl Facts {
    pub(super) fn of(&self, local: Local) -> Option<Fact> {
        if let Local::Word(word) = local {
            let constructor = word.as_constructor().map(|tag| Fact::Constructor(tag, Vec::new()));
            let function = word.as_function().map(|routine| Fact::Partial(routine, Vec::new()));
            return constructor.or(function).or(Some(Fact::Bound));
        }
        let found = self.found.iter().rev().find(|(known, _)| *known == local);
        found.map(|(_, fact)| fact).or_else(|| self.made.get(&local)).cloned()
    }

    pub(super) fn is_bound(&self, local: Local) -> bool {
        self.of(local).is_some_and(|fact| !matches!(fact, Fact::Placeholder))
    }

    pub(super) fn note_object(&mut self, local: Local, object: &Object) {
        let fact = match object {
            Object::Constant(_) => Fact::Bound,
            Object::Constructor(tag, fields) => Fact::Constructor(*tag, fields.clone()),
            Object::Partial(routine, given) => Fact::Partial(*routine, given.clone()),
            Object::Placeholder => Fact::Placeholder,
            Object::Thunk(_) | Object::Variable(_) => return,
        };
        self.made.insert(local, fact);
    }

    pub(super) fn note_bound(&mut self, local: Local) {
        if !self.is_bound(local) {
            self.found.push((local, Fact::Bound));
        }
    }

    pub(super) fn note_match(&mut self, local: Local, head: &Head, fields: &[Local]) {
        if let Head::Constructor(tag) = head {
            self.found.push((local, Fact::Constructor(*tag, fields.to_vec())));
        }
    }

    /// The head and the fields of a local, if a switch on it needs no look at run time.
    pub(super) fn head(&self, local: Local) -> Option<(Head, Vec<Local>)> {
        match (self.of(local)?, local) {
            (Fact::Constructor(tag, fields), _) => Some((Head::Constructor(tag), fields)),
            (_, Local::Word(word)) => Some((Head::Literal(Constant::Word(word)), Vec::new())),
            _ => None,
        }
    }

    pub(super) fn mark(&self) -> usize {
        self.found.len()
    }

    pub(super) fn forget_since(&mut self, mark: usize) {
        self.found.truncate(mark);
    }
}
