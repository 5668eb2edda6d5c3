//! The pieces of the program that the compiler has looked at, and what it knows of each.

use std::{cell::RefCell, rc::Rc, sync::Arc};

use haldi_core::{
    Binding, ConId, Constructor, ConstructorKind, Expr, FunId, Function, KnownConstructor, Program,
    Span, VarId,
};
use haldi_lowering::LoweredProgram;
use rustc_hash::FxHashMap;
use typed_arena::Arena;

use crate::shape::{Head, Scalar, Shape};

pub(crate) const EMBEDDED: &str = "Control.Embedded";
pub(crate) const PROCESS: &str = "Control.Embedded.Process";
pub(crate) const ROBOT: &str = "Control.Embedded.Robot";
pub(crate) const SIMULATION: &str = "Control.Embedded.Simulation";

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CodeId(usize);

/// Where the user wrote what is being evaluated. Library code is where it was called from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub(crate) span: Option<Span>,
    /// The named function that it is in.
    pub(crate) definition: Option<FunId>,
    /// The rule of that function, unless it is in a lambda.
    pub(crate) rule: Option<Span>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Function(FunId),
    Constructor(ConId),
}

/// What a value can be besides data.
#[derive(Clone)]
pub(crate) enum Code<'a> {
    /// A function that lacks arguments.
    Partial(Callee),
    Postponed(Rc<Postponed<'a>>),
}

/// An expression that is stored unevaluated.
pub(crate) struct Postponed<'a> {
    pub(crate) function: FunId,
    pub(crate) expr: &'a Expr,
    /// The bindings that it is one of, if it refers to itself through them.
    pub(crate) group: Option<&'a [Binding]>,
    pub(crate) captured: Vec<VarId>,
}

#[derive(PartialEq, Eq, Hash)]
enum CodeKey {
    Partial(Callee, usize, Origin),
    Postponed(*const Expr),
}

pub(crate) struct Catalog<'a> {
    pub(crate) program: &'a LoweredProgram,
    arena: &'a Arena<Arc<Function>>,
    functions: RefCell<FxHashMap<FunId, &'a Function>>,
    codes: RefCell<Vec<(Code<'a>, Origin)>>,
    code_ids: RefCell<FxHashMap<CodeKey, CodeId>>,
}

impl<'a> Catalog<'a> {
    pub(crate) fn new(program: &'a LoweredProgram, arena: &'a Arena<Arc<Function>>) -> Self {
        let (functions, codes, code_ids) = Default::default();
        Catalog { program, arena, functions, codes, code_ids }
    }

    pub(crate) fn function(&self, id: FunId) -> &'a Function {
        let (arena, program) = (self.arena, self.program);
        self.functions.borrow_mut().entry(id).or_insert_with(|| arena.alloc(program.function(id)))
    }

    pub(crate) fn constructor(&self, id: ConId) -> Arc<Constructor> {
        self.program.constructor(id)
    }

    pub(crate) fn known(&self, known: KnownConstructor) -> Head {
        Head::Constructor(self.program.known_constructor(known))
    }

    /// Whether the head is this constructor of the process language.
    pub(crate) fn is(&self, head: Head, name: &str) -> bool {
        let Head::Constructor(id) = head else { return false };
        let constructor = self.constructor(id);
        constructor.name.name == name && constructor.name.module == PROCESS
    }

    /// Whether no constructor of its type has a field.
    pub(crate) fn is_enumerated(&self, id: ConId) -> bool {
        self.constructor(id).family.iter().all(|&it| self.constructor(it).arity == 0)
    }

    pub(crate) fn is_own(&self, span: Span) -> bool {
        self.program.source(span.source).path.is_some()
            && !self.program.source(span.source).is_library
    }

    pub(crate) fn code(&self, id: CodeId) -> (Code<'a>, Origin) {
        self.codes.borrow()[id.0].clone()
    }

    /// Only a lambda remembers where it was made: it has no name to go by.
    pub(crate) fn partial(&self, callee: Callee, given: usize, origin: Origin) -> Head {
        let is_anonymous = matches!(callee, Callee::Function(id)
            if self.function(id).origin == haldi_core::Origin::Lambda);
        let origin = if is_anonymous { Origin { rule: None, ..origin } } else { Origin::default() };
        self.intern(CodeKey::Partial(callee, given, origin), Code::Partial(callee), origin)
    }

    pub(crate) fn postponed(&self, postponed: Postponed<'a>, origin: Origin) -> Head {
        self.intern(CodeKey::Postponed(postponed.expr), Code::Postponed(Rc::new(postponed)), origin)
    }

    fn intern(&self, key: CodeKey, code: Code<'a>, origin: Origin) -> Head {
        let mut codes = self.codes.borrow_mut();
        Head::Code(*self.code_ids.borrow_mut().entry(key).or_insert_with(|| {
            codes.push((code, origin));
            CodeId(codes.len() - 1)
        }))
    }

    /// The same in every shape, so that a tag can be copied from one to another.
    pub(crate) fn tag(&self, head: Head) -> i16 {
        const FIRST_CODE: i16 = -16;
        match head {
            Head::Scalar(Scalar::Int | Scalar::Char, _) => 0,
            // After `[]` and `(:)`, which a list can be as well.
            Head::Scalar(Scalar::Mailbox, _) => 2,
            Head::Constructor(id) => {
                self.constructor(id).family.iter().position(|&it| it == id).unwrap_or(0) as i16
            }
            Head::Code(id) => FIRST_CODE.wrapping_sub(id.0 as i16),
            Head::Fault(ending) => -(ending as i16),
        }
    }

    pub(crate) fn name(&self, head: Head) -> String {
        let function_name = |id| self.function(id).name.name.to_string();
        match head {
            Head::Scalar(scalar, _) => format!("{scalar:?}"),
            Head::Fault(ending) => format!("{ending:?}"),
            Head::Constructor(id) => self.constructor(id).name.name.to_string(),
            Head::Code(id) => match self.code(id).0 {
                Code::Partial(Callee::Function(id)) => function_name(id),
                Code::Partial(Callee::Constructor(id)) => self.name(Head::Constructor(id)),
                Code::Postponed(it) => format!("<rest of {}>", function_name(it.function)),
            },
        }
    }

    /// The part of a shape that code is specialised for: functions, dictionaries, the spines of
    /// lists, and process expressions. Calls that differ only in the rest share their code.
    pub(crate) fn skeleton(&self, shape: &Shape) -> Shape {
        shape.filtered(&|head| match head {
            Head::Code(_) | Head::Scalar(Scalar::Mailbox, _) => true,
            Head::Scalar(..) | Head::Fault(_) => false,
            Head::Constructor(id) => {
                use ConstructorKind::{Cons, Dictionary, Nil};
                let constructor = self.constructor(id);
                matches!(constructor.kind, Dictionary | Nil | Cons)
                    || constructor.name.module == PROCESS
            }
        })
    }

    /// Whether the shape can be one of a single type, so that its tags tell its variants apart.
    pub(crate) fn is_uniform(&self, shape: &Shape) -> bool {
        let mut types = shape.variants().iter().filter_map(|variant| match variant.head {
            Head::Scalar(Scalar::Mailbox, _) => Some(self.known(KnownConstructor::Nil)),
            Head::Scalar(..) => Some(variant.head.class()),
            Head::Constructor(id) => Some(Head::Constructor(self.constructor(id).family[0])),
            Head::Code(_) | Head::Fault(_) => None,
        });
        let first = types.next();
        types.all(|it| Some(it) == first)
            && shape.variants().iter().flat_map(|it| &it.fields).all(|it| self.is_uniform(it))
    }
}
