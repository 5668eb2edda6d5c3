//! Walks over core, and the variables that an expression needs from outside.

use std::collections::BTreeSet;

use haldi_core::{Binding, Expr, Pattern, VarId};

/// The expressions directly inside one.
pub(crate) fn parts(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Var(_) | Expr::Literal(_) | Expr::String(_) => Vec::new(),
        Expr::NextAlternative | Expr::Fail(_) => Vec::new(),
        Expr::List(parts) | Expr::Call(_, parts) | Expr::Construct(_, parts) => {
            parts.iter().collect()
        }
        Expr::Apply(function, arguments) => [&**function].into_iter().chain(arguments).collect(),
        Expr::Let(bindings, body) => bindings.iter().map(|it| &it.value).chain([&**body]).collect(),
        Expr::Free(_, inner) | Expr::At(_, inner) => vec![inner],
        Expr::Case(subject, alternatives) => {
            [&**subject].into_iter().chain(alternatives.iter().map(|it| &it.body)).collect()
        }
        Expr::If(test) => vec![&test.condition, &test.then, &test.otherwise],
        Expr::Seq(first, second) => vec![first, second],
    }
}

/// An expression and all that is inside it.
pub(crate) fn descendants(expr: &Expr) -> impl Iterator<Item = &Expr> {
    let mut pending = vec![expr];
    std::iter::from_fn(move || pending.pop().inspect(|expr| pending.extend(parts(expr))))
}

/// A pattern and all that is inside it.
pub(crate) fn subpatterns(pattern: &Pattern) -> impl Iterator<Item = &Pattern> {
    let mut pending = vec![pattern];
    std::iter::from_fn(move || {
        pending.pop().inspect(|pattern| match pattern {
            Pattern::As(_, inner) => pending.push(inner),
            Pattern::Constructor(_, fields) => pending.extend(fields),
            Pattern::Wildcard | Pattern::Var(_) | Pattern::Literal(_) => {}
        })
    })
}

pub(crate) fn binder(pattern: &Pattern) -> Option<VarId> {
    match pattern {
        Pattern::Var(var) | Pattern::As(var, _) => Some(*var),
        _ => None,
    }
}

/// Each variable is bound in one place, so scopes need no tracking.
pub(crate) fn free_variables(expr: &Expr) -> BTreeSet<VarId> {
    let (mut used, mut bound) = (BTreeSet::new(), BTreeSet::new());
    for expr in descendants(expr) {
        match expr {
            Expr::Var(var) => used.extend([*var]),
            Expr::Let(bindings, _) => bound.extend(bindings.iter().map(|it| it.var)),
            Expr::Free(vars, _) => bound.extend(vars),
            Expr::Case(_, alternatives) => {
                let patterns = alternatives.iter().flat_map(|it| subpatterns(&it.pattern));
                bound.extend(patterns.filter_map(binder));
            }
            _ => {}
        }
    }
    &used - &bound
}

/// If a binding refers to itself by way of its group: what it then needs from outside the group.
pub(crate) fn needs_of_cycle(group: &[Binding], binding: &Binding) -> Option<Vec<VarId>> {
    let (mut reached, mut outside) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = vec![binding];
    while let Some(next) = pending.pop() {
        for var in free_variables(&next.value) {
            match group.iter().find(|it| it.var == var) {
                Some(member) => pending.extend(reached.insert(var).then_some(member)),
                None => outside.extend([var]),
            }
        }
    }
    reached.contains(&binding.var).then(|| outside.into_iter().collect())
}
