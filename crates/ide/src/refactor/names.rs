//! Fresh names, and whether a name means the same in another place.

use haldi_semantics::{Definition, Lookup, Name, Value, hir::LocalId, module_scope};
use haldi_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::{locate::tokens, written::Written};

/// Names that a new variable must not have.
#[derive(Clone, Default)]
pub(super) struct Taken(FxHashSet<Name>);

impl Taken {
    /// Adds every name that is written in a range, or is visible at its start as a local one.
    pub(super) fn add(&mut self, written: &Written<'_>, range: TextRange) {
        let around = written.ancestors(range).next();
        let inside =
            around.iter().flat_map(tokens).filter(|it| range.contains_range(it.text_range()));
        let names = inside.filter(|it| it.kind().is_identifier() || it.kind().is_operator());
        self.0.extend(names.map(|token| Name::new(token.text())));
        let visible = written.map.locals_at(range.start()).into_iter();
        self.0.extend(visible.map(|local| written.body[local].name.clone()));
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Takes `base`, or else `base` with a number. It also avoids the names of the module.
    pub(super) fn fresh(&mut self, host: &Written<'_>, base: &str) -> Name {
        let scope = module_scope(host.db, host.file);
        let mut name = Name::new(base);
        let mut number = 0;
        while self.contains(&name) || scope.value(None, &name) != Lookup::NotFound {
            number += 1;
            name = format!("{base}{number}").into();
        }
        self.0.insert(name.clone());
        name
    }
}

/// The names that are visible at one place.
pub(super) struct Place<'a> {
    host: &'a Written<'a>,
    /// Innermost first.
    locals: Vec<LocalId>,
}

impl<'a> Place<'a> {
    pub(super) fn new(host: &'a Written<'a>, offset: TextSize) -> Self {
        Place { host, locals: host.map.locals_at(offset) }
    }

    pub(super) fn sees(&self, qualifier: Option<&str>, definition: Definition) -> bool {
        let Written { db, file, body, .. } = *self.host;
        let name = definition.name(db);
        let local = self.locals.iter().find(|&&it| qualifier.is_none() && body[it].name == name);
        match definition {
            Definition::Local(_, wanted) => local == Some(&wanted),
            // Lists and tuples are syntax.
            Definition::Value(value) if value.file(db).is_some() => {
                local.is_none()
                    && module_scope(db, file).value(qualifier, &name) == Lookup::Found(value)
            }
            Definition::Type(_) | Definition::Class(_) => {
                module_scope(db, file).type_level(qualifier, &name) == Lookup::Found(definition)
            }
            _ => true,
        }
    }

    pub(super) fn sees_value(&self, value: Value) -> bool {
        self.sees(None, Definition::Value(value))
    }
}
