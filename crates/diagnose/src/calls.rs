//! Which functions of a module call which.

use haldi_semantics::{BodyId, Db, FunctionId, SourceFile, Value, body, hir};
use indexmap::IndexSet;

pub(crate) type Functions = IndexSet<FunctionId, rustc_hash::FxBuildHasher>;

/// The global names in a function's rules, as often as they occur.
pub(crate) fn mentions(db: &dyn Db, function: FunctionId) -> impl Iterator<Item = Value> {
    let body = body(db, BodyId::Function(function));
    let in_expressions = body.exprs.values().filter_map(|expr| match expr {
        hir::Expr::Global(value) => Some(*value),
        _ => None,
    });
    let in_patterns = body.pats.values().filter_map(|pat| match pat {
        hir::Pat::Call { function, .. } => Some(*function),
        _ => None,
    });
    in_expressions.chain(in_patterns)
}

/// The roots, and the functions of `file` that they lead to without entering one of `barred`.
pub(crate) fn reach(
    db: &dyn Db,
    file: SourceFile,
    roots: impl IntoIterator<Item = FunctionId>,
    barred: &Functions,
) -> Functions {
    let mut reached: Functions = roots.into_iter().collect();
    let mut next = 0;
    while let Some(&function) = reached.get_index(next) {
        reached.extend(mentions(db, function).filter_map(|value| match value {
            Value::Function(it) if it.file(db) == file && !barred.contains(&it) => Some(it),
            _ => None,
        }));
        next += 1;
    }
    reached
}
