//! Constructors, of data types and of class dictionaries.

use std::sync::Arc;

use smol_str::SmolStr;

use crate::{ConId, QualifiedName};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constructor {
    pub name: QualifiedName,
    pub arity: u32,
    pub kind: ConstructorKind,
    /// All constructors of its type, itself included, in the order of their declaration.
    pub family: Arc<[ConId]>,
    pub fixity: Option<Fixity>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ConstructorKind {
    Prefix,
    /// Declared between its two fields.
    Infix,
    Record(Vec<SmolStr>),
    /// A tuple, or `()`.
    Tuple,
    Nil,
    Cons,
    /// An instance. Its fields are the dictionaries of the instance's context, not its methods:
    /// those come from [`crate::Program::member`]. A method without arguments is therefore chosen
    /// afresh at each use, like any top-level constant.
    Dictionary,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

/// The constructors that the machine builds by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum KnownConstructor {
    False,
    True,
    Nil,
    Cons,
    /// The tuple of this many components; none for `()`.
    Tuple(u32),
}
