//! The program of a subject, in whichever language it is written.

use std::sync::Arc;

use haldi_core::{
    ConId, Constructor, FunId, Function, KnownConstructor, Program, QualifiedName, Source, SourceId,
};
use haldi_dialects::logic::{FILE, Query};
use haldi_lowering::LoweredProgram;
use haldi_semantics::SourceFile;

pub enum Code {
    Curry(Box<LoweredProgram>),
    /// XSG or axiomatic language: one file, and the places of its rules.
    Logic {
        query: Arc<Query>,
        outline: Arc<dyn Program>,
    },
}

impl Code {
    pub fn source_of(&self, file: SourceFile) -> SourceId {
        match self {
            Code::Curry(program) => program.source_of(file),
            Code::Logic { .. } => FILE,
        }
    }

    pub fn functions_of(&self, file: SourceFile) -> Vec<FunId> {
        match self {
            Code::Curry(program) => program.functions_of(file),
            Code::Logic { query, .. } => (0..query.file().functions() as u32).map(FunId).collect(),
        }
    }

    pub(crate) fn curry(&self) -> Option<&LoweredProgram> {
        match self {
            Code::Curry(program) => Some(program),
            Code::Logic { .. } => None,
        }
    }

    pub fn query(&self) -> Option<&Arc<Query>> {
        match self {
            Code::Curry(_) => None,
            Code::Logic { query, .. } => Some(query),
        }
    }

    /// Fails for a program in another language.
    pub fn require_curry(&self, feature: &str) -> Result<(), String> {
        let Some(query) = self.query() else { return Ok(()) };
        Err(format!("{feature} is for Curry, and this is {}", query.file().dialect().name()))
    }

    fn core(&self) -> &dyn Program {
        match self {
            Code::Curry(program) => &**program,
            Code::Logic { outline, .. } => &**outline,
        }
    }
}

impl Program for Code {
    fn function(&self, id: FunId) -> Arc<Function> {
        self.core().function(id)
    }

    fn constructor(&self, id: ConId) -> Arc<Constructor> {
        self.core().constructor(id)
    }

    fn member(&self, dictionary: ConId, slot: u32) -> FunId {
        self.core().member(dictionary, slot)
    }

    fn layout(&self, dictionary: ConId) -> Option<haldi_core::Layout> {
        self.core().layout(dictionary)
    }

    fn known_constructor(&self, known: KnownConstructor) -> ConId {
        self.core().known_constructor(known)
    }

    fn constructor_named(&self, name: &QualifiedName) -> Option<ConId> {
        self.core().constructor_named(name)
    }

    fn source(&self, id: SourceId) -> Arc<Source> {
        self.core().source(id)
    }

    fn has_cyclic_terms(&self) -> bool {
        self.core().has_cyclic_terms()
    }
}
