//! A set of unqualified names, each with one meaning.

use crate::{ClassId, Db, Definition, FxIndexMap, Name, TypeId, Value};

/// What a module declares, exports or imports. Values have one set of names, and types share
/// another with classes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Namespace {
    values: FxIndexMap<Name, Definition>,
    types: FxIndexMap<Name, Definition>,
    /// Whether an error elsewhere may have kept names out of it.
    pub(crate) is_incomplete: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Level {
    Value,
    Type,
}

impl Level {
    pub(crate) fn of(definition: Definition) -> Level {
        match definition {
            Definition::Value(_) | Definition::Local(..) => Level::Value,
            _ => Level::Type,
        }
    }
}

impl Namespace {
    pub(crate) fn empty(is_incomplete: bool) -> Self {
        Namespace { is_incomplete, ..Namespace::default() }
    }

    pub fn value(&self, name: &str) -> Option<Value> {
        self.get(Level::Value, name)?.as_value()
    }

    pub fn ty(&self, name: &str) -> Option<TypeId> {
        match self.get(Level::Type, name)? {
            Definition::Type(ty) => Some(ty),
            _ => None,
        }
    }

    pub fn class(&self, name: &str) -> Option<ClassId> {
        match self.get(Level::Type, name)? {
            Definition::Class(class) => Some(class),
            _ => None,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Name, Definition)> {
        self.types.iter().chain(&self.values).map(|(name, &definition)| (name, definition))
    }

    pub(crate) fn get(&self, level: Level, name: &str) -> Option<Definition> {
        match level {
            Level::Value => self.values.get(name).copied(),
            Level::Type => self.types.get(name).copied(),
        }
    }

    /// Adds a name unless it is taken, and returns what it means now.
    pub(crate) fn insert(&mut self, name: Name, definition: Definition) -> Definition {
        *self.names_mut(Level::of(definition)).entry(name).or_insert(definition)
    }

    pub(crate) fn remove(&mut self, name: &str, level: Level) {
        self.names_mut(level).swap_remove(name);
    }

    fn names_mut(&mut self, level: Level) -> &mut FxIndexMap<Name, Definition> {
        match level {
            Level::Value => &mut self.values,
            Level::Type => &mut self.types,
        }
    }

    pub(crate) fn contains(&self, db: &dyn Db, definition: Definition) -> bool {
        self.get(Level::of(definition), &definition.name(db)) == Some(definition)
    }
}
