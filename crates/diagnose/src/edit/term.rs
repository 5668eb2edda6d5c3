//! Well-typed expressions as trees, which remember where in the source they come from.

use std::{
    hash::{Hash, Hasher},
    rc::Rc,
    sync::Arc,
};

use haldi_semantics::{
    Value,
    hir::{self, ExprId, LocalId, PatId},
    types::{Evidence, Type},
};

/// An index into the heads of a [`super::palette::Palette`].
pub(crate) type HeadId = usize;

/// What a term applies to its arguments, at one type.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Head {
    pub(crate) form: Form,
    pub(crate) ty: Type,
    pub(crate) evidence: Vec<Evidence>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Global(Value),
    Local(LocalId),
    /// A `_` in a pattern, which gets a name if the term is written out.
    Wildcard(PatId),
    Constant(Constant),
    If,
    List,
    /// An expression that is not taken apart, such as a lambda.
    Opaque(ExprId),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Int(i64),
    /// The bits of the number.
    Float(u64),
    Char(char),
    String(Arc<str>),
}

impl Constant {
    pub(crate) fn of(literal: &hir::Literal) -> Option<Constant> {
        Some(match literal {
            hir::Literal::Int(value) => Constant::Int(i32::try_from(value).ok()?.into()),
            hir::Literal::Float(value) => Constant::Float(value.to_bits()),
            hir::Literal::Char(value) => Constant::Char(*value),
            hir::Literal::String(text) => Constant::String(text.clone()),
        })
    }

    pub(crate) fn literal(&self) -> hir::Literal {
        match self {
            Constant::Int(value) => hir::Literal::Int((*value).into()),
            Constant::Float(bits) => hir::Literal::Float(f64::from_bits(*bits)),
            Constant::Char(value) => hir::Literal::Char(*value),
            Constant::String(text) => hir::Literal::String(text.clone()),
        }
    }
}

pub(crate) type Term = Rc<Node>;

/// Two are equal whatever their origins.
#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) head: HeadId,
    pub(crate) arguments: Vec<Term>,
    pub(crate) ty: Type,
    pub(crate) origin: Origin,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    New,
    /// It is this expression.
    Kept(ExprId),
    /// It is this expression with another head or other arguments, but as many of them.
    Edited(ExprId),
}

impl Node {
    pub(crate) fn new(head: HeadId, arguments: Vec<Term>, ty: Type) -> Term {
        Rc::new(Node { head, arguments, ty, origin: Origin::New })
    }

    pub(crate) fn edited(&self, head: HeadId, arguments: Vec<Term>) -> Term {
        let origin = match self.origin {
            Origin::Kept(expr) | Origin::Edited(expr) => Origin::Edited(expr),
            Origin::New => Origin::New,
        };
        Rc::new(Node { head, arguments, ty: self.ty, origin })
    }
}

/// A term and all that are inside it, each before its parts.
pub(crate) fn subterms(term: &Term) -> impl Iterator<Item = &Term> {
    let mut pending = vec![term];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        pending.extend(next.arguments.iter().rev());
        Some(next)
    })
}

pub(crate) fn size(term: &Term) -> u32 {
    subterms(term).count() as u32
}

/// The term with other ones in the places where `replacement` gives any.
pub(crate) fn rewrite(term: &Term, replacement: &impl Fn(&Term) -> Option<Term>) -> Term {
    replacement(term).unwrap_or_else(|| {
        let arguments: Vec<_> = term.arguments.iter().map(|it| rewrite(it, replacement)).collect();
        let is_same = arguments.iter().zip(&term.arguments).all(|(new, old)| Rc::ptr_eq(new, old));
        if is_same { term.clone() } else { term.edited(term.head, arguments) }
    })
}

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.head == other.head && self.arguments == other.arguments
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.head, &self.arguments).hash(state);
    }
}
