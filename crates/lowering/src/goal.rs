//! Which free variables a goal's answers show, and in what order.

use haldi_semantics::{
    self as sema, BodyId, Db, Owner,
    hir::{Binding, Expr, LocalId, Root},
};
use itertools::Itertools;

/// As in PAKCS, a goal that is a plain term shows the variables that it uses, in the order of
/// their first use. Any other shows all that its `where` declares, in that order.
pub(crate) fn reported_variables(db: &dyn Db, owner: BodyId) -> Vec<LocalId> {
    let body = sema::body(db, owner);
    let Root::Goal { variables, rhs, .. } = &body.root else { return Vec::new() };
    let mut declarations = rhs.bindings.iter().flat_map(|group| &group.bindings);
    if !declarations.all(|it| matches!(it, Binding::Free(_))) || !body.exprs.values().all(is_term) {
        return variables.clone();
    }
    let ranges = sema::source_map(db, Owner::Body(owner));
    (body.exprs.iter())
        .filter_map(|(id, expr)| match expr {
            Expr::Local(local) if variables.contains(local) => Some((ranges.range(id), *local)),
            _ => None,
        })
        .sorted_by_key(|(range, _)| range.start())
        .map(|(_, local)| local)
        .unique()
        .collect()
}

/// Whether the expression neither binds nor branches.
fn is_term(expr: &Expr) -> bool {
    !matches!(
        expr,
        Expr::Lambda { .. }
            | Expr::Let { .. }
            | Expr::Do { .. }
            | Expr::Comprehension { .. }
            | Expr::If { .. }
            | Expr::Case { .. }
            | Expr::Update { .. }
    )
}
