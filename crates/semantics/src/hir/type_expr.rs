//! Types as they were written.

use std::ops::Index;

use la_arena::{Arena, Idx};

use crate::{ClassId, Name, TypeConstructor};

pub type TypeExprId = Idx<TypeExpr>;
pub type ConstraintId = Idx<Constraint>;

/// Every type and constraint that one owner mentions.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct TypeStore {
    pub exprs: Arena<TypeExpr>,
    pub constraints: Arena<Constraint>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TypeExpr {
    Missing,
    Variable(Name),
    /// `_`: a variable that differs from every other.
    Anonymous,
    Constructor(TypeConstructor),
    /// Has at least one argument.
    Apply(TypeExprId, Vec<TypeExprId>),
    Function(TypeExprId, TypeExprId),
    List(TypeExprId),
    /// No components for `()`, and never just one.
    Tuple(Vec<TypeExprId>),
}

/// A class applied to types: in a context, as the head of an instance, or, without arguments,
/// after `deriving`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constraint {
    /// `None` if the name is no class in scope.
    pub class: Option<ClassId>,
    pub arguments: Vec<TypeExprId>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct QualifiedType {
    pub context: Vec<ConstraintId>,
    pub ty: TypeExprId,
}

impl Index<TypeExprId> for TypeStore {
    type Output = TypeExpr;

    fn index(&self, id: TypeExprId) -> &TypeExpr {
        &self.exprs[id]
    }
}

impl Index<ConstraintId> for TypeStore {
    type Output = Constraint;

    fn index(&self, id: ConstraintId) -> &Constraint {
        &self.constraints[id]
    }
}
