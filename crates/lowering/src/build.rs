//! Short ways to write core.

use haldi_core::{Alternative, Binding, Expr, Failure, Literal, Pattern, Rule, Span, Test, VarId};

pub(crate) fn int(value: usize) -> Expr {
    Expr::Literal(Literal::Int(value.into()))
}

pub(crate) fn string(text: &str) -> Expr {
    Expr::String(text.into())
}

/// Stands for code that has an error.
pub(crate) fn broken() -> Expr {
    Expr::Fail(Failure::Explicit)
}

pub(crate) fn uses(vars: &[VarId]) -> Vec<Expr> {
    vars.iter().copied().map(Expr::Var).collect()
}

pub(crate) fn binders(vars: &[VarId]) -> Vec<Pattern> {
    vars.iter().copied().map(Pattern::Var).collect()
}

/// A rule that nobody wrote.
pub(crate) fn rule(patterns: Vec<Pattern>, body: Expr) -> Rule {
    Rule { span: None, patterns, body }
}

pub(crate) fn at(span: Option<Span>, expr: Expr) -> Expr {
    match span {
        Some(span) if !matches!(expr, Expr::At(inner, _) if inner == span) => {
            Expr::At(span, Box::new(expr))
        }
        _ => expr,
    }
}

/// Applies any expression, joining the arguments to those that it has already.
pub(crate) fn apply(mut function: Expr, more: Vec<Expr>) -> Expr {
    match &mut function {
        Expr::Call(_, arguments) | Expr::Construct(_, arguments) | Expr::Apply(_, arguments) => {
            arguments.extend(more);
            function
        }
        _ if more.is_empty() => function,
        _ => Expr::Apply(Box::new(function), more),
    }
}

/// A rigid `if`.
pub(crate) fn test(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    Expr::If(Box::new(Test { condition, then, otherwise }))
}

/// A rigid test of one pattern.
pub(crate) fn if_matches(
    subject: Expr,
    pattern: Pattern,
    then: Expr,
    otherwise: Option<Expr>,
) -> Expr {
    let alternatives = std::iter::once((pattern, then))
        .chain(otherwise.map(|otherwise| (Pattern::Wildcard, otherwise)))
        .map(|(pattern, body)| Alternative { span: None, pattern, body });
    Expr::Case(Box::new(subject), alternatives.collect())
}

pub(crate) fn with_bindings(bindings: Vec<Binding>, body: Expr) -> Expr {
    if bindings.is_empty() { body } else { Expr::Let(bindings, Box::new(body)) }
}

pub(crate) fn with_free(vars: Vec<VarId>, body: Expr) -> Expr {
    if vars.is_empty() { body } else { Expr::Free(vars, Box::new(body)) }
}

/// Binds `var`, and brings it to head normal form before going on.
pub(crate) fn strict_let(var: VarId, value: Expr, body: Expr) -> Expr {
    with_bindings(vec![Binding { var, value }], Expr::Seq(Box::new(Expr::Var(var)), Box::new(body)))
}
