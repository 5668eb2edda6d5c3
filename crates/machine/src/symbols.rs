//! The machine's numbers for the constructors and functions of a program.

use std::sync::Arc;

use haldi_core::{
    Body, ConId, Constructor, FunId, Function, KnownConstructor, Program, QualifiedName, Span,
};
use rustc_hash::FxHashMap;

use crate::{
    Tripwire,
    code::Location,
    compile::External,
    runtime::Builtin,
    word::{RoutineId, Tag},
};

/// What a routine is the code of.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Routine {
    Function(FunId),
    /// A constructor used as a function.
    Constructor(Tag),
    /// The body of a thunk, which takes the variables that it captures.
    Expression(Expression),
    Builtin(Builtin),
    /// The frames that the runtime pushes by itself.
    Runtime,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Expression {
    pub(crate) owner: RoutineId,
    pub(crate) span: Option<Span>,
    pub(crate) call: Option<DelayedCall<Location>>,
}

/// An expression that is a call of variables, as every call in debug code is.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct DelayedCall<V> {
    /// Without one, the first operand is the function.
    pub(crate) routine: Option<RoutineId>,
    pub(crate) operands: Vec<V>,
}

pub(crate) struct Symbols {
    pub(crate) program: Arc<dyn Program>,
    constructors: Vec<(ConId, Arc<Constructor>)>,
    tags: FxHashMap<ConId, Tag>,
    library_tags: FxHashMap<&'static str, Tag>,
    routines: Vec<Routine>,
    /// By routine. Apart from the rest, because the interpreter reads it.
    pub(crate) arities: Vec<u32>,
    routine_ids: FxHashMap<Routine, RoutineId>,
    pub(crate) tripwires: Vec<Tripwire>,
}

impl Symbols {
    pub(crate) fn new(program: Arc<dyn Program>) -> Self {
        use KnownConstructor::{Cons, False, Nil, True, Tuple};
        let (constructors, tags, library_tags, routines, arities, routine_ids) = Default::default();
        let mut symbols = Symbols {
            program,
            constructors,
            tags,
            library_tags,
            routines,
            arities,
            routine_ids,
            tripwires: Vec::new(),
        };
        for known in [False, True, Nil, Cons, Tuple(0)] {
            symbols.number(symbols.program.known_constructor(known));
        }
        symbols
    }

    fn number(&mut self, id: ConId) {
        self.tags.insert(id, Tag(self.constructors.len() as u32));
        self.constructors.push((id, self.program.constructor(id)));
    }

    pub(crate) fn tag(&mut self, id: ConId) -> Tag {
        if !self.tags.contains_key(&id) {
            self.program.constructor(id).family.iter().for_each(|&sibling| self.number(sibling));
        }
        self.tags[&id]
    }

    pub(crate) fn tuple(&mut self, components: usize) -> Tag {
        self.tag(self.program.known_constructor(KnownConstructor::Tuple(components as u32)))
    }

    pub(crate) fn tag_named(&mut self, name: &QualifiedName) -> Option<Tag> {
        self.program.constructor_named(name).map(|id| self.tag(id))
    }

    /// A constructor of the bundled library that primitives build.
    pub(crate) fn library_tag(&mut self, module: &'static str, name: &'static str) -> Tag {
        if let Some(&tag) = self.library_tags.get(name) {
            return tag;
        }
        let qualified = QualifiedName { module: module.into(), name: name.into() };
        let tag = self.tag_named(&qualified).unwrap_or_else(|| panic!("{qualified} is defined"));
        self.library_tags.insert(name, tag);
        tag
    }

    pub(crate) fn constructor_id(&self, tag: Tag) -> ConId {
        self.constructors[tag.0 as usize].0
    }

    pub(crate) fn constructor(&self, tag: Tag) -> &Arc<Constructor> {
        &self.constructors[tag.0 as usize].1
    }

    pub(crate) fn routine(&self, id: RoutineId) -> &Routine {
        &self.routines[id.0 as usize]
    }

    pub(crate) fn arity(&self, id: RoutineId) -> usize {
        self.arities[id.0 as usize] as usize
    }

    pub(crate) fn function(&mut self, id: FunId) -> RoutineId {
        self.intern(Routine::Function(id), |symbols| arity_of(&symbols.program.function(id)))
    }

    pub(crate) fn constructor_function(&mut self, tag: Tag) -> RoutineId {
        self.intern(Routine::Constructor(tag), |symbols| symbols.constructor(tag).arity as usize)
    }

    pub(crate) fn builtin(&mut self, builtin: Builtin) -> RoutineId {
        self.intern(Routine::Builtin(builtin), |_| builtin.arity())
    }

    pub(crate) fn member(&mut self, dictionary: Tag, slot: u32) -> RoutineId {
        self.function(self.program.member(self.constructor_id(dictionary), slot))
    }

    fn intern(&mut self, routine: Routine, arity: impl FnOnce(&Self) -> usize) -> RoutineId {
        if let Some(&id) = self.routine_ids.get(&routine) {
            return id;
        }
        let id = self.add(routine.clone(), arity(self));
        self.routine_ids.insert(routine, id);
        id
    }

    pub(crate) fn add(&mut self, routine: Routine, arity: usize) -> RoutineId {
        self.routines.push(routine);
        self.arities.push(arity as u32);
        RoutineId(self.routines.len() as u32 - 1)
    }
}

pub(crate) fn arity_of(function: &Function) -> usize {
    match &function.body {
        Body::Rules(rules) => rules.first().map_or(0, |rule| rule.patterns.len()),
        Body::Member(_) => 1,
        Body::External => function.hidden as usize + External::named(&function.name).arity(),
    }
}
