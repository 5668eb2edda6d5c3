//! The face of the crate: a database seen as a [`Program`].

use std::sync::{Arc, Mutex, PoisonError};

use haldi_core::{
    ConId, Constructor, FunId, Function, Goal, KnownConstructor, Program, QualifiedName, Source,
    SourceId, Variable,
};
use haldi_semantics::{self as sema, Database, GoalId, Lookup, SourceFile, Value};

use crate::{
    goal::GoalError,
    linker::{FunKey, Linker, SourceKey, Tables},
};

/// The modules of a database, and any number of goals in their scope.
///
/// It holds a snapshot, so the database cannot be changed until it is dropped.
pub struct LoweredProgram {
    state: Mutex<(Database, Tables)>,
}

impl LoweredProgram {
    pub fn new(db: Database) -> Self {
        LoweredProgram { state: Mutex::new((db, Tables::default())) }
    }

    /// An expression with an optional `where`, which sees all that the code of `file` sees.
    pub fn goal(&self, file: SourceFile, text: &str) -> Result<Goal, GoalError> {
        self.goal_with(file, text, &[])
    }

    /// A goal that also sees the exports of `imports`.
    pub fn goal_with(
        &self,
        file: SourceFile,
        text: &str,
        imports: &[SourceFile],
    ) -> Result<Goal, GoalError> {
        self.link(|linker| {
            linker.goal(GoalId::new(linker.db, file, text, imports.to_vec(), Vec::new()))
        })
    }

    /// A goal that sees what the code of `source` sees, and `locals` with their static types. Of
    /// two with one name, it sees the later. Its function takes the locals first, and then the
    /// goal's free variables. It is refused if it needs an instance for a type variable of theirs,
    /// unless that is a number, which is taken to be the default one.
    pub fn goal_among(
        &self,
        source: SourceId,
        text: &str,
        locals: &[Variable],
    ) -> Result<Goal, GoalError> {
        self.link(|linker| {
            let db = linker.db;
            let (file, imports) = match linker.source_key(source) {
                SourceKey::File(file) => (file, Vec::new()),
                SourceKey::Goal(goal) => (goal.file(db), goal.imports(db).to_vec()),
            };
            let parameters: Vec<_> = locals.iter().map(|local| linker.parameter(local)).collect();
            linker.goal(GoalId::new(db, file, text, imports, parameters))
        })
    }

    /// The top-level function or selector that `name`, qualified or not, means in `file`.
    pub fn function_named(&self, file: SourceFile, name: &str) -> Option<FunId> {
        self.link(|linker| {
            let scope = sema::module_scope(linker.db, file);
            let dots = name.match_indices('.');
            let readings = dots.map(|(dot, _)| (Some(&name[..dot]), &name[dot + 1..]));
            let key =
                std::iter::once((None, name)).chain(readings).find_map(|(qualifier, name)| {
                    match scope.value(qualifier, name) {
                        Lookup::Found(Value::Function(function)) => Some(function.into()),
                        Lookup::Found(Value::Field(field)) => Some(FunKey::Selector(field)),
                        _ => None,
                    }
                });
            key.map(|key| linker.function_id(key))
        })
    }

    pub fn function_of(&self, function: sema::FunctionId) -> FunId {
        self.link(|linker| linker.function_id(function.into()))
    }

    /// The functions and methods written in `file`, each followed by those lifted out of it.
    pub fn functions_of(&self, file: SourceFile) -> Vec<FunId> {
        self.link(|linker| {
            let db = linker.db;
            let items = sema::module_items(db, file);
            let methods = items.classes.iter().flat_map(|&it| &sema::class_data(db, it).methods);
            let defaults = methods.filter_map(|method| method.default);
            let implemented = (items.instances.iter())
                .flat_map(|&instance| &sema::instance_data(db, instance).methods)
                .map(|&(_, function)| function);
            (items.functions.iter().copied().chain(defaults).chain(implemented))
                .flat_map(|function| linker.with_lifted(function.into()))
                .collect()
        })
    }

    /// Whether the function gives an IO action once it has the arguments of its rules.
    pub fn yields_action(&self, function: FunId) -> bool {
        self.link(|linker| linker.yields_action(function))
    }

    pub fn source_of(&self, file: SourceFile) -> SourceId {
        self.link(|linker| linker.source_id(SourceKey::File(file)))
    }

    pub(crate) fn link<T>(&self, task: impl FnOnce(&mut Linker<'_>) -> T) -> T {
        // The tables only grow, so a panic leaves them usable.
        let (db, tables) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        task(&mut Linker { db, tables })
    }
}

impl Program for LoweredProgram {
    fn function(&self, id: FunId) -> Arc<Function> {
        self.link(|linker| linker.function(id))
    }

    fn constructor(&self, id: ConId) -> Arc<Constructor> {
        self.link(|linker| linker.constructor(id))
    }

    fn member(&self, dictionary: ConId, slot: u32) -> FunId {
        self.link(|linker| {
            let instance = linker.instance_of(dictionary).expect("only dictionaries have members");
            linker.member(instance, slot)
        })
    }

    fn layout(&self, dictionary: ConId) -> Option<haldi_core::Layout> {
        self.link(|linker| linker.layout(dictionary))
    }

    fn known_constructor(&self, known: KnownConstructor) -> ConId {
        self.link(|linker| linker.known_constructor(known))
    }

    fn constructor_named(&self, name: &QualifiedName) -> Option<ConId> {
        self.link(|linker| match linker.declared_value(&name.module, &name.name)? {
            Value::Constructor(found) => Some(linker.data_constructor(found)),
            _ => None,
        })
    }

    fn source(&self, id: SourceId) -> Arc<Source> {
        self.link(|linker| linker.source(id))
    }

    fn has_cyclic_terms(&self) -> bool {
        self.link(|linker| linker.tables.has_cyclic_terms)
    }
}
