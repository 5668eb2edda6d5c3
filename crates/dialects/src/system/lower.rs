//! A system as a program in core.
//!
//! Each symbol is a constructor, and also a function that tries the symbol's rules and is that
//! constructor if none applies.

mod functions;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use haldi_core::{
    ConId, Constructor, ConstructorKind, FunId, Function, KnownConstructor, Program, QualifiedName,
    Source, SourceId,
};
use indexmap::IndexSet;

use super::{SortId, SymbolId, System, rivals::Rivals};

/// What a function of the program does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Job {
    Call(SymbolId),
    /// Tries the rivals of the rule at this index, and fails if none applies.
    Rivals(usize),
    Choose,
    HasSort(SortId),
    /// Copies a result. Inside a stuck call, it keeps only so many more levels.
    Prune(Option<u8>),
    /// A goal to reset the machine with.
    Idle,
}

pub(super) struct Lowered {
    pub(super) system: Arc<System>,
    family: Arc<[ConId]>,
    jobs: Mutex<IndexSet<Job>>,
    rivals: Mutex<Rivals>,
    functions: Mutex<Vec<Option<Arc<Function>>>>,
}

/// The machine's own constructors have odd numbers, and the tuples follow these.
const KNOWN: [(&str, u32); 4] = [("False", 0), ("True", 0), ("[]", 0), (":", 2)];

fn constructor_of(symbol: SymbolId) -> ConId {
    ConId(2 * symbol.0 as u32)
}

fn tuple(components: usize) -> ConId {
    ConId(2 * (KNOWN.len() + components) as u32 + 1)
}

/// Names are not unique, so a constructor's module is the number of its symbol.
pub(super) fn symbol_of(constructor: &Constructor) -> Option<SymbolId> {
    constructor.name.module.parse().ok().map(SymbolId)
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Lowered {
    pub(super) fn new(system: Arc<System>) -> Lowered {
        let family = system.symbol_ids().map(constructor_of).collect();
        let (jobs, rivals, functions) = Default::default();
        Lowered { system, family, jobs, rivals, functions }
    }

    pub(super) fn id(&self, job: Job) -> FunId {
        FunId(locked(&self.jobs).insert_full(job).0 as u32)
    }

    fn rivals(&self, rule: usize) -> Vec<usize> {
        locked(&self.rivals).of(&self.system, rule)
    }
}

impl Program for Lowered {
    fn function(&self, id: FunId) -> Arc<Function> {
        let (index, mut made) = (id.0 as usize, locked(&self.functions));
        let job = locked(&self.jobs)[index];
        if made.len() <= index {
            made.resize(index + 1, None);
        }
        made[index].get_or_insert_with(|| Arc::new(functions::build(self, job))).clone()
    }

    fn constructor(&self, id: ConId) -> Arc<Constructor> {
        let index = id.0 as usize / 2;
        let (module, name, arity, kind, family) = if id.0.is_multiple_of(2) {
            let symbol = &self.system.symbols[index];
            let (module, family) = (index.to_string().into(), self.family.clone());
            (module, symbol.name.as_str(), symbol.arity() as u32, ConstructorKind::Prefix, family)
        } else if let Some(&(name, arity)) = KNOWN.get(index) {
            // They come in pairs.
            let family = [index & !1, index | 1].map(|it| ConId(2 * it as u32 + 1));
            ("Prelude".into(), name, arity, ConstructorKind::Prefix, family.into())
        } else {
            let arity = (index - KNOWN.len()) as u32;
            ("Prelude".into(), "(,)", arity, ConstructorKind::Tuple, [id].into())
        };
        let name = QualifiedName { module, name: name.into() };
        Arc::new(Constructor { name, arity, kind, family, fixity: None })
    }

    fn member(&self, _: ConId, _: u32) -> FunId {
        unreachable!("a rewrite system has no classes")
    }

    fn known_constructor(&self, known: KnownConstructor) -> ConId {
        match known {
            KnownConstructor::False => ConId(1),
            KnownConstructor::True => ConId(3),
            KnownConstructor::Nil => ConId(5),
            KnownConstructor::Cons => ConId(7),
            KnownConstructor::Tuple(components) => tuple(components as usize),
        }
    }

    fn constructor_named(&self, _: &QualifiedName) -> Option<ConId> {
        None
    }

    /// Each rule is a source of its own, so that a span tells which rule was reached.
    fn source(&self, _: SourceId) -> Arc<Source> {
        Arc::new(Source::new("".into(), None, "".into(), false))
    }
}
