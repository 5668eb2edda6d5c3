//! Numbers the pieces of a program, and makes each when it is first asked for.

use std::{hash::Hash, sync::Arc};

use haldi_core::{ConId, Constructor, FunId, Function, QualifiedName, Source, SourceId, Span};
use haldi_semantics::{
    self as sema, BodyId, ClassId, ConstructorId, Db, FieldId, FunctionId, GoalId, Name, Origin,
    SourceFile, Value, hir::LocalId, types::Instance,
};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::{body, lift::Heading, unit::Unit};

pub(crate) const PRELUDE: &str = "Prelude";

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum FunKey {
    Body(BodyId),
    /// Has a value where one of the function's rules applies, its default rule aside.
    Applicable(FunctionId),
    Companion(FunctionId, body::Companion),
    /// An operation of the machine that no module declares.
    Primitive(&'static str),
    /// Made along with another function, and numbered to tell it from its siblings.
    Lifted(FunId, usize),
    Selector(FieldId),
    /// A newtype's constructor as a function.
    Wrapper(ConstructorId),
    /// Selects this slot from any dictionary of the class.
    Slot(ClassId, u32),
    /// A slot of an instance that has no written function.
    Member(Instance, u32),
    /// A name that generated code needs and the library lacks. Calling it is an error.
    Absent(QualifiedName),
}

impl From<FunctionId> for FunKey {
    fn from(function: FunctionId) -> Self {
        FunKey::Body(BodyId::Function(function))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ConKey {
    Data(sema::Constructor),
    Dictionary(Instance),
    /// The Prelude's truth values, which the machine may ask for before any module is known.
    Bool(bool),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum SourceKey {
    File(SourceFile),
    Goal(GoalId),
}

/// The place of a key is its id.
type Table<K, V> = IndexMap<K, Option<Arc<V>>, FxBuildHasher>;

fn id_in<K: Hash + Eq, V>(table: &mut Table<K, V>, key: K) -> u32 {
    let entry = table.entry(key);
    let index = entry.index();
    entry.or_default();
    index as u32
}

#[derive(Default)]
pub(crate) struct Tables {
    functions: Table<FunKey, Function>,
    constructors: Table<ConKey, Constructor>,
    sources: Table<SourceKey, Source>,
    /// The modules that the code met so far can reach.
    modules: FxHashMap<Name, SourceFile>,
    reached: FxHashSet<SourceFile>,
    /// Whether one of them has an `ASSUME` pragma.
    pub(crate) has_cyclic_terms: bool,
    /// The local behind each variable of the functions made so far.
    pub(crate) binders: FxHashMap<Span, (BodyId, LocalId)>,
    /// The local behind each local function made so far.
    pub(crate) local_functions: FxHashMap<FunId, (BodyId, LocalId)>,
    pub(crate) families: FxHashMap<sema::TypeId, Arc<[ConId]>>,
}

pub(crate) struct Linker<'a> {
    pub(crate) db: &'a dyn Db,
    pub(crate) tables: &'a mut Tables,
}

impl Linker<'_> {
    pub(crate) fn function_id(&mut self, key: FunKey) -> FunId {
        if let FunKey::Body(body) = key {
            self.reach(body.file(self.db));
        }
        FunId(id_in(&mut self.tables.functions, key))
    }

    pub(crate) fn constructor_id(&mut self, key: ConKey) -> ConId {
        ConId(id_in(&mut self.tables.constructors, key))
    }

    pub(crate) fn source_id(&mut self, key: SourceKey) -> SourceId {
        SourceId(id_in(&mut self.tables.sources, key))
    }

    pub(crate) fn function(&mut self, id: FunId) -> Arc<Function> {
        let index = id.0 as usize;
        if self.tables.functions[index].is_none() {
            for (made, function) in self.lower(id) {
                self.tables.functions[made.0 as usize] = Some(Arc::new(function));
            }
        }
        self.tables.functions[index].clone().expect("a function is made with its definition")
    }

    pub(crate) fn yields_action(&mut self, id: FunId) -> bool {
        let (db, function) = (self.db, self.function(id));
        let ty = match (key_at(&self.tables.functions, id.0), self.tables.local_functions.get(&id))
        {
            (_, Some(&(owner, local))) => sema::types::infer(db, owner).local_scheme(local).ty,
            (&FunKey::Body(owner), _) => sema::types::infer(db, owner).scheme().ty,
            _ => return false,
        };
        let haldi_core::Body::Rules(rules) = &function.body else { return false };
        let mut parameters = function.hidden as usize..rules[0].patterns.len();
        let result = parameters.try_fold(ty, |ty, _| Some(ty.as_function(db)?.1));
        result.is_some_and(|it| it.spine(db).0.is_from_prelude(db, "IO"))
    }

    fn lower(&mut self, id: FunId) -> Vec<(FunId, Function)> {
        let key = key_at(&self.tables.functions, id.0).clone();
        let linker = Linker { db: self.db, tables: self.tables };
        match key {
            FunKey::Body(owner) => body::lower(linker, id, owner),
            FunKey::Applicable(function) => body::lower_applicable(linker, id, function),
            FunKey::Companion(function, which) => {
                body::lower_companion(linker, id, function, which)
            }
            FunKey::Primitive(name) => {
                let name = QualifiedName { module: PRELUDE.into(), name: name.into() };
                vec![(id, Heading::generated(name, 0).external())]
            }
            FunKey::Lifted(parent, _) => self.lower(parent),
            FunKey::Selector(field) => Unit::selector(linker, id, field),
            FunKey::Wrapper(constructor) => Unit::wrapper(linker, id, constructor),
            FunKey::Slot(class, slot) => vec![(id, self.slot_selector(class, slot))],
            FunKey::Member(instance, slot) => Unit::unwritten_member(linker, id, instance, slot),
            FunKey::Absent(name) => vec![(id, Heading::generated(name, 0).external())],
        }
    }

    /// A function, and those lifted out of it.
    pub(crate) fn with_lifted(&mut self, key: FunKey) -> Vec<FunId> {
        let id = self.function_id(key);
        self.function(id);
        let lifted =
            (0..).map_while(|n| self.tables.functions.get_index_of(&FunKey::Lifted(id, n)));
        std::iter::once(id).chain(lifted.map(|index| FunId(index as u32))).collect()
    }

    pub(crate) fn constructor(&mut self, id: ConId) -> Arc<Constructor> {
        if let Some(made) = &self.tables.constructors[id.0 as usize] {
            return made.clone();
        }
        let made = Arc::new(self.describe(id, *key_at(&self.tables.constructors, id.0)));
        self.tables.constructors[id.0 as usize].insert(made).clone()
    }

    pub(crate) fn instance_of(&self, id: ConId) -> Option<Instance> {
        match *key_at(&self.tables.constructors, id.0) {
            ConKey::Dictionary(instance) => Some(instance),
            ConKey::Data(_) | ConKey::Bool(_) => None,
        }
    }

    pub(crate) fn source_key(&self, id: SourceId) -> SourceKey {
        *key_at(&self.tables.sources, id.0)
    }

    pub(crate) fn source(&mut self, id: SourceId) -> Arc<Source> {
        let db = self.db;
        let module = |file| sema::module_name(db, file).clone();
        let key = self.source_key(id);
        let make = || match key {
            SourceKey::File(file) => {
                let origin = file.origin(db);
                let path = (origin != Origin::Bundled).then(|| file.path(db).to_owned());
                Source::new(module(file), path, file.text(db).clone(), origin != Origin::User)
            }
            SourceKey::Goal(goal) => {
                Source::new(module(goal.file(db)), None, goal.text(db).into(), false)
            }
        };
        self.tables.sources[id.0 as usize].get_or_insert_with(|| Arc::new(make())).clone()
    }

    pub(crate) fn module_named(&self, name: &str) -> Option<SourceFile> {
        self.tables.modules.get(name).copied()
    }

    pub(crate) fn declared_value(&self, module: &str, name: &str) -> Option<Value> {
        sema::declared_names(self.db, self.module_named(module)?).value(name)
    }

    pub(crate) fn prelude_value(&self, name: &str) -> Option<Value> {
        self.declared_value(PRELUDE, name)
    }

    fn reach(&mut self, file: SourceFile) {
        let mut pending = vec![file];
        while let Some(file) = pending.pop() {
            if self.tables.reached.insert(file) {
                self.tables.modules.entry(sema::module_name(self.db, file).clone()).or_insert(file);
                // The library has none, and is not parsed for the question.
                self.tables.has_cyclic_terms |=
                    file.origin(self.db) != Origin::Bundled && sema::has_assumptions(self.db, file);
                pending.extend(file.imports(self.db).values());
            }
        }
    }

    pub(crate) fn qualified(&self, file: SourceFile, name: &Name) -> QualifiedName {
        QualifiedName { module: sema::module_name(self.db, file).clone(), name: name.clone() }
    }
}

fn key_at<K, V>(table: &Table<K, V>, id: u32) -> &K {
    table.get_index(id as usize).expect("ids come from this program").0
}
