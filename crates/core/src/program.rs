//! A whole program, handed out piece by piece.

use std::{fmt, sync::Arc};

use smol_str::SmolStr;

use crate::{Constructor, Function, KnownConstructor, Layout, Source, SourceId};

/// Ids are dense and start at 0, so that tables can be vectors.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConId(pub u32);

/// An index into [`Function::variables`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VarId(pub u32);

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QualifiedName {
    pub module: SmolStr,
    pub name: SmolStr,
}

impl fmt::Display for QualifiedName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.module, self.name)
    }
}

/// A program without errors. Each piece is made when first asked for, so a run pays only for the
/// part of the library that it uses. Asking twice gives the same piece.
pub trait Program: Send + Sync {
    fn function(&self, id: FunId) -> Arc<Function>;

    fn constructor(&self, id: ConId) -> Arc<Constructor>;

    /// The function behind one slot of a dictionary: a method or a superclass. It takes the
    /// dictionary's fields as its first arguments.
    fn member(&self, dictionary: ConId, slot: u32) -> FunId;

    /// The values of the type that a dictionary of `Data` is for, if the program has types.
    /// A program that wraps another must pass this on.
    fn layout(&self, _dictionary: ConId) -> Option<Layout> {
        None
    }

    fn known_constructor(&self, known: KnownConstructor) -> ConId;

    /// A constructor by its defining module, for primitives that build a library's values.
    fn constructor_named(&self, name: &QualifiedName) -> Option<ConId>;

    fn source(&self, id: SourceId) -> Arc<Source>;

    /// Whether a module that the goals so far can reach has an `ASSUME` pragma.
    fn has_cyclic_terms(&self) -> bool {
        false
    }
}

/// An expression to evaluate.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Goal {
    /// Takes the goal's free variables, and no dictionary.
    pub function: FunId,
    /// The names declared by the goal's outermost `where ... free` or `let ... free in`.
    pub variables: Vec<SmolStr>,
    /// Whether the goal is an IO action, to be performed.
    pub is_action: bool,
}
