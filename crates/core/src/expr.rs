//! Expressions and patterns.

use std::sync::Arc;

use num_bigint::BigInt;

use crate::{ConId, FunId, Span, VarId};

#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    Var(VarId),
    Literal(Literal),
    String(Arc<str>),
    /// A list literal, kept flat because it may be long.
    List(Vec<Expr>),
    /// A function with any number of arguments: too few, exactly enough, or more.
    Call(FunId, Vec<Expr>),
    /// A constructor with at most as many arguments as it has fields.
    Construct(ConId, Vec<Expr>),
    /// An unknown function with at least one argument.
    Apply(Box<Expr>, Vec<Expr>),
    /// Lazy, shared bindings, which may refer to each other in any order.
    Let(Vec<Binding>, Box<Expr>),
    /// Fresh logic variables.
    Free(Vec<VarId>, Box<Expr>),
    /// Takes the first alternative that matches, testing left to right. Waits on a free variable.
    Case(Box<Expr>, Vec<Alternative>),
    /// Gives up the alternative of the nearest enclosing `Case`, and tries the following ones.
    /// Only in tail position of that alternative.
    NextAlternative,
    If(Box<Test>),
    /// Evaluates the first to head normal form, which may be a free variable, and is the second.
    Seq(Box<Expr>, Box<Expr>),
    Fail(Failure),
    /// The expression as written at this place.
    At(Span, Box<Expr>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Binding {
    pub var: VarId,
    pub value: Expr,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Alternative {
    pub span: Option<Span>,
    pub pattern: Pattern,
    pub body: Expr,
}

/// An `if` or a guard. Waits on a free variable.
#[derive(Debug, Clone, PartialEq)]
pub struct Test {
    pub condition: Expr,
    pub then: Expr,
    pub otherwise: Expr,
}

/// What a match does when it meets a free variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Matching {
    /// Waits for it to be bound.
    Rigid,
    /// Binds it to each pattern in turn.
    Flexible,
}

/// Why an expression has no value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Failure {
    /// No guard of the rule holds.
    Guard,
    /// `failed` was called.
    Explicit,
}

/// Patterns are linear and made of constructors. Repeated variables, functional patterns and lazy
/// patterns have become guards and bindings.
#[derive(Debug, Clone, PartialEq)]
pub enum Pattern {
    Wildcard,
    Var(VarId),
    As(VarId, Box<Pattern>),
    Literal(Literal),
    Constructor(ConId, Vec<Pattern>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    Int(BigInt),
    Float(f64),
    Char(char),
}
