//! Functions and their rules.

use smol_str::SmolStr;

use crate::{Expr, Fixity, Pattern, QualifiedName, Span};

#[derive(Debug, Clone, PartialEq)]
pub struct Function {
    /// What a person calls it. Local functions and instance methods keep their plain name, so
    /// names are not unique.
    pub name: QualifiedName,
    pub origin: Origin,
    pub span: Option<Span>,
    pub fixity: Option<Fixity>,
    /// How many leading parameters the source does not show: captured variables and dictionaries.
    pub hidden: u32,
    /// Every variable of every rule. Each is bound in exactly one place.
    pub variables: Vec<Variable>,
    pub body: Body,
}

/// What a function was in the source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    TopLevel,
    /// A method of an instance, or a class's default.
    Method,
    /// Defined by `let` or `where`.
    Local,
    /// A lambda, the rest of a `do` block, or a generator of a comprehension.
    Lambda,
    /// An `fcase`, whose alternatives are rules.
    FlexibleCase,
    Goal,
    /// Not written by anyone: derived methods, selectors, superclasses.
    Generated,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Body {
    /// Every rule that matches applies. There is at least one, and all have the same number of
    /// patterns, hidden parameters included.
    Rules(Vec<Rule>),
    /// Takes a dictionary, and is the function in this slot of it.
    Member(u32),
    /// Supplied by the machine, which finds it by [`Function::name`] and knows its arity. The
    /// hidden parameters are passed and ignored.
    External,
}

/// A rule is identified by its function and its index there.
#[derive(Debug, Clone, PartialEq)]
pub struct Rule {
    pub span: Option<Span>,
    pub patterns: Vec<Pattern>,
    pub body: Expr,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variable {
    /// `None` for dictionaries and temporaries, which a debugger does not show.
    pub name: Option<SmolStr>,
    pub span: Option<Span>,
}
