//! A program of which some functions are replaced or added.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use haldi_core::{
    Body, ConId, Constructor, Expr, FunId, Function, KnownConstructor, Origin, Pattern, Program,
    QualifiedName, Rule, Source, SourceId, VarId, Variable,
};
use haldi_lowering::LoweredProgram;
use rustc_hash::FxHashMap;

pub(crate) struct Overlay {
    pub(crate) base: LoweredProgram,
    functions: Mutex<FxHashMap<FunId, Arc<Function>>>,
}

impl Overlay {
    pub(crate) fn new(base: LoweredProgram) -> Self {
        Overlay { base, functions: Mutex::default() }
    }

    pub(crate) fn replace(&self, id: FunId, function: Function) {
        self.functions().insert(id, Arc::new(function));
    }

    pub(crate) fn add(&self, function: Function) -> FunId {
        let mut functions = self.functions();
        // The base numbers its functions from the other end.
        let id = FunId(u32::MAX - functions.len() as u32);
        functions.insert(id, Arc::new(function));
        id
    }

    fn functions(&self) -> MutexGuard<'_, FxHashMap<FunId, Arc<Function>>> {
        self.functions.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A function of one rule, whose parameters are the first variables.
pub(crate) fn function(parameters: usize, body: Expr) -> Function {
    let patterns = (0..parameters as u32).map(|at| Pattern::Var(VarId(at))).collect();
    Function {
        name: QualifiedName { module: "".into(), name: "<trial>".into() },
        origin: Origin::Generated,
        span: None,
        fixity: None,
        hidden: 0,
        variables: vec![Variable { name: None, span: None }; parameters],
        body: Body::Rules(vec![Rule { span: None, patterns, body }]),
    }
}

pub(crate) fn apply(mut function: Expr, more: Vec<Expr>) -> Expr {
    match &mut function {
        Expr::Call(_, arguments) | Expr::Construct(_, arguments) => arguments.extend(more),
        _ if more.is_empty() => {}
        _ => return Expr::Apply(Box::new(function), more),
    }
    function
}

impl Program for Overlay {
    fn function(&self, id: FunId) -> Arc<Function> {
        let own = self.functions().get(&id).cloned();
        own.unwrap_or_else(|| self.base.function(id))
    }

    fn constructor(&self, id: ConId) -> Arc<Constructor> {
        self.base.constructor(id)
    }

    fn member(&self, dictionary: ConId, slot: u32) -> FunId {
        self.base.member(dictionary, slot)
    }

    fn layout(&self, dictionary: ConId) -> Option<haldi_core::Layout> {
        self.base.layout(dictionary)
    }

    fn known_constructor(&self, known: KnownConstructor) -> ConId {
        self.base.known_constructor(known)
    }

    fn constructor_named(&self, name: &QualifiedName) -> Option<ConId> {
        self.base.constructor_named(name)
    }

    fn source(&self, id: SourceId) -> Arc<Source> {
        self.base.source(id)
    }

    fn has_cyclic_terms(&self) -> bool {
        self.base.has_cyclic_terms()
    }
}
