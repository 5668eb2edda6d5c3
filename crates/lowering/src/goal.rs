//! Goals: what they are given, and which of their free variables an answer shows.

use haldi_core::{Goal, Variable};
use haldi_semantics::{
    self as sema, BodyId, Db, Diagnostic, GoalId, GoalParameter, Owner,
    hir::{Binding, Expr, LocalId, Root},
    types,
};
use itertools::Itertools;

use crate::linker::{FunKey, Linker};

/// Why a goal cannot be evaluated.
#[derive(Debug)]
pub struct GoalError {
    /// At least one, with ranges in the goal's text.
    pub diagnostics: Vec<Diagnostic>,
}

impl Linker<'_> {
    pub(crate) fn goal(&mut self, goal: GoalId) -> Result<Goal, GoalError> {
        let db = self.db;
        let mut diagnostics = sema::goal_diagnostics(db, goal);
        diagnostics.retain(Diagnostic::is_error);
        if !diagnostics.is_empty() {
            return Err(GoalError { diagnostics });
        }
        let id = BodyId::Goal(goal);
        let name = |local: LocalId| sema::body(db, id)[local].name.clone();
        Ok(Goal {
            function: self.function_id(FunKey::Body(id)),
            variables: reported_variables(db, id).into_iter().map(name).collect(),
            is_action: types::infer(db, id).is_action(),
        })
    }

    /// A variable of this program as the parameter of a goal.
    pub(crate) fn parameter(&self, variable: &Variable) -> GoalParameter {
        let binder = variable.span.and_then(|span| self.tables.binders.get(&span));
        GoalParameter {
            name: variable.name.clone().unwrap_or_default(),
            ty: binder.map(|&(owner, local)| types::infer(self.db, owner).local_scheme(local).ty),
        }
    }
}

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
