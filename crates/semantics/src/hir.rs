//! The program with its names and fixities resolved, and otherwise as it was written.
//!
//! Nodes live in the arenas of their [`crate::Owner`]. Trees can be as deep as an operator chain
//! is long, so a walk over them must grow its stack.

mod body;
mod items;
mod type_expr;

pub use body::{
    Binding, BindingGroup, Bindings, Body, Expr, ExprId, FieldBinding, Guard, Literal, Local,
    LocalId, LocalKind, Pat, PatId, Rhs, RhsValue, Root, Rule, RuleId, Statement, StatementId,
};
pub use items::{
    ClassData, ConstructorData, ConstructorShape, DefaultTypes, FieldData, FunctionalDependency,
    InstanceData, MethodData, ModuleItems, Signature, TypeData, TypeDefinition,
};
pub use type_expr::{Constraint, ConstraintId, QualifiedType, TypeExpr, TypeExprId, TypeStore};
