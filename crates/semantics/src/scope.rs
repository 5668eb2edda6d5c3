//! The names that a module's code sees at top level.
//!
//! A scope is the module's own names and one shared namespace for each import. Nothing is merged,
//! so making a scope costs next to nothing, however much it imports.

mod entities;
mod exports;
mod imports;
mod namespace;

use std::sync::Arc;

use haldi_core::{Associativity, Fixity};
use haldi_syntax::split_qualified;
use itertools::Itertools;

pub use exports::exports;
pub(crate) use exports::resolve_exports;
pub(crate) use imports::resolve_imports;
pub(crate) use namespace::Level;
pub use namespace::Namespace;

use crate::{
    BodyId, Constructor, Db, Definition, FxIndexSet, GoalId, Name, Owner, SourceFile, Value,
    fixity,
    module::PRELUDE,
    module_name,
    outline::{outline, owner_syntax},
};

/// The fixity of an operator that has no declaration.
pub(crate) const DEFAULT_FIXITY: Fixity =
    Fixity { associativity: Associativity::Left, precedence: 9 };

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Scope {
    file: SourceFile,
    name: Name,
    own: Arc<Namespace>,
    imports: Arc<[Import]>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Import {
    /// `None` if it was not found, or is part of a cycle.
    pub(crate) file: Option<SourceFile>,
    /// The alias, or else the module's name.
    pub(crate) qualifier: Name,
    pub(crate) is_qualified_only: bool,
    pub(crate) names: Arc<Namespace>,
    /// Names that the import lists, and that an error kept out.
    unresolved: Vec<Name>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Lookup<T> {
    Found(T),
    Ambiguous(Vec<T>),
    NotFound,
}

#[salsa::tracked]
pub fn module_scope(db: &dyn Db, file: SourceFile) -> Scope {
    Scope::new(db, file, &outline(db, file).names)
}

/// The scope as far as the owner's text can tell: of the module's own names, it has only those that
/// the owner mentions. Declaring or renaming one thing therefore lowers only what mentions it.
pub(crate) fn owner_scope(db: &dyn Db, owner: Owner) -> Scope {
    match owner {
        Owner::Body(BodyId::Goal(goal)) => goal_scope(db, goal).clone(),
        _ => {
            let mut own = Namespace::default();
            for &definition in mentioned_names(db, owner.file(db), owner) {
                own.insert(definition.name(db), definition);
            }
            Scope::new(db, owner.file(db), &Arc::new(own))
        }
    }
}

#[salsa::tracked]
pub(crate) fn goal_scope(db: &dyn Db, goal: GoalId) -> Scope {
    let scope = module_scope(db, goal.file(db));
    let added = goal.imports(db).iter().filter(|&&file| file != goal.file(db));
    let added = added.map(|&file| Import::whole(db, module_name(db, file), Some(file)));
    Scope { imports: scope.imports.iter().cloned().chain(added).collect(), ..scope.clone() }
}

#[salsa::tracked]
fn shared_imports(db: &dyn Db, file: SourceFile) -> Arc<[Import]> {
    resolve_imports(db, file).value.as_slice().into()
}

#[salsa::tracked(returns(deref))]
fn mentioned_names(db: &dyn Db, file: SourceFile, owner: Owner) -> Box<[Definition]> {
    let declared = &outline(db, file).names;
    let meanings = |token| {
        let (_, name) = split_qualified(token);
        [Level::Value, Level::Type].map(|level| declared.get(level, name))
    };
    let mentioned = owner_syntax(db, file, owner).names().flat_map(meanings).flatten();
    mentioned.collect::<FxIndexSet<_>>().into_iter().collect()
}

impl Scope {
    fn new(db: &dyn Db, file: SourceFile, own: &Arc<Namespace>) -> Self {
        let (name, imports) = (module_name(db, file).clone(), shared_imports(db, file).clone());
        Scope { file, name, own: own.clone(), imports }
    }

    pub fn value(&self, qualifier: Option<&str>, name: &str) -> Lookup<Value> {
        match self.lookup(Level::Value, qualifier, name) {
            Lookup::Found(found) => found.as_value().map_or(Lookup::NotFound, Lookup::Found),
            Lookup::Ambiguous(all) => {
                Lookup::Ambiguous(all.into_iter().filter_map(Definition::as_value).collect())
            }
            Lookup::NotFound => Lookup::NotFound,
        }
    }

    /// A type or a class.
    pub fn type_level(&self, qualifier: Option<&str>, name: &str) -> Lookup<Definition> {
        self.lookup(Level::Type, qualifier, name)
    }

    /// Every name that can follow the qualifier, once for each meaning.
    pub fn visible<'a>(
        &'a self,
        qualifier: Option<&'a str>,
    ) -> impl Iterator<Item = (&'a Name, Definition)> {
        let own = self.own_names(qualifier);
        let imported = self.imports_for(qualifier).flat_map(|import| import.names.iter());
        let unshadowed = imported.filter(move |&(name, definition)| {
            own.is_none_or(|own| own.get(Level::of(definition), name).is_none())
        });
        own.into_iter().flat_map(Namespace::iter).chain(unshadowed).unique()
    }

    pub fn qualifiers(&self) -> impl Iterator<Item = &Name> {
        let imported = self.imports.iter().map(|import| &import.qualifier);
        std::iter::once(&self.name).chain(imported).unique()
    }

    /// Whether an import is missing or cyclic, so that names and instances may be absent.
    pub fn is_incomplete(&self) -> bool {
        self.imports.iter().any(|import| import.file.is_none() || import.names.is_incomplete)
    }

    /// The module's own names hide imported ones. Two imports clash.
    pub(crate) fn lookup(
        &self,
        level: Level,
        qualifier: Option<&str>,
        name: &str,
    ) -> Lookup<Definition> {
        if level == Level::Value && name == ":" && qualifier.is_none_or(|it| it == PRELUDE) {
            return Lookup::Found(Definition::Value(Value::Constructor(Constructor::Cons)));
        }
        let own = self.own_names(qualifier).and_then(|own| own.get(level, name));
        match own {
            Some(own) if qualifier.is_none() => Lookup::Found(own),
            _ => Lookup::among(own.into_iter().chain(self.imported(level, qualifier, name))),
        }
    }

    /// What the imports call by this name, even if the module's own code hides it.
    pub(crate) fn imported(
        &self,
        level: Level,
        qualifier: Option<&str>,
        name: &str,
    ) -> impl Iterator<Item = Definition> {
        self.imports_for(qualifier).filter_map(move |import| import.names.get(level, name))
    }

    /// The fixity of an operator where it is used under this name.
    pub(crate) fn fixity(&self, db: &dyn Db, value: Value, is_qualified: bool) -> Fixity {
        let declared = |value| fixity(db, value).filter(|&fixity| fixity != DEFAULT_FIXITY);
        // As in curry-frontend, an operator without a fixity takes that of the one that it hides.
        let inherited = || {
            let name = value.name(db);
            self.imported(Level::Value, None, &name).find_map(|it| declared(it.as_value()?))
        };
        declared(value).or_else(|| (!is_qualified).then(inherited)?).unwrap_or(DEFAULT_FIXITY)
    }

    /// Whether the name could have come from an import that has an error.
    pub(crate) fn may_have_lost(&self, qualifier: Option<&str>, name: &str) -> bool {
        self.imports_for(qualifier).any(|import| {
            import.names.is_incomplete || import.unresolved.iter().any(|lost| lost == name)
        })
    }

    /// Whether the definition can be named at all, with or without a qualifier.
    pub(crate) fn sees(&self, db: &dyn Db, definition: Definition) -> bool {
        self.own.contains(db, definition)
            || self.imports.iter().any(|import| import.names.contains(db, definition))
    }

    /// The shortest way to write the definition here, if there is any.
    pub fn path_to(&self, db: &dyn Db, definition: Definition) -> Option<String> {
        let name = definition.name(db);
        let means_it = |qualifier| {
            self.lookup(Level::of(definition), qualifier, &name) == Lookup::Found(definition)
        };
        if means_it(None) {
            return Some(name.to_string());
        }
        self.qualifiers().find(|it| means_it(Some(it))).map(|it| format!("{it}.{name}"))
    }

    /// The module that a qualifier stands for in front of this definition.
    pub(crate) fn module_behind(
        &self,
        db: &dyn Db,
        qualifier: &str,
        definition: Definition,
    ) -> SourceFile {
        let mut imports = self.imports_for(Some(qualifier));
        let import = imports.find(|import| import.names.contains(db, definition));
        import.and_then(|import| import.file).unwrap_or(self.file)
    }

    pub(crate) fn imports(&self) -> &[Import] {
        &self.imports
    }

    fn own_names(&self, qualifier: Option<&str>) -> Option<&Namespace> {
        qualifier.is_none_or(|qualifier| qualifier == self.name).then_some(&*self.own)
    }

    fn imports_for(&self, qualifier: Option<&str>) -> impl Iterator<Item = &Import> {
        self.imports.iter().filter(move |import| match qualifier {
            Some(qualifier) => import.qualifier == qualifier,
            None => !import.is_qualified_only,
        })
    }
}

impl<T: Copy + PartialEq> Lookup<T> {
    pub(crate) fn among(mut candidates: impl Iterator<Item = T>) -> Self {
        let Some(first) = candidates.next() else { return Lookup::NotFound };
        let mut others = Vec::new();
        for candidate in candidates {
            if candidate != first && !others.contains(&candidate) {
                others.push(candidate);
            }
        }
        if others.is_empty() {
            return Lookup::Found(first);
        }
        others.insert(0, first);
        Lookup::Ambiguous(others)
    }

    pub(crate) fn candidates(&self) -> &[T] {
        match self {
            Lookup::Found(found) => std::slice::from_ref(found),
            Lookup::Ambiguous(all) => all,
            Lookup::NotFound => &[],
        }
    }
}
