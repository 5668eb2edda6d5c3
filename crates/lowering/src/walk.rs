//! Visits the variables and calls of core code.

use haldi_core::{Expr, FunId, Pattern, Rule, VarId};

use crate::with_stack;

pub(crate) enum Mention<'a> {
    Binder(&'a mut VarId),
    Use(&'a mut VarId),
    /// Visited before its arguments, so those that the visitor adds are visited too.
    Call(FunId, &'a mut Vec<Expr>),
}

pub(crate) fn walk_rule(rule: &mut Rule, visit: &mut dyn FnMut(Mention<'_>)) {
    rule.patterns.iter_mut().for_each(|pattern| walk_pattern(pattern, visit));
    walk_expr(&mut rule.body, visit);
}

pub(crate) fn walk_pattern(pattern: &mut Pattern, visit: &mut dyn FnMut(Mention<'_>)) {
    with_stack(|| match pattern {
        Pattern::Wildcard | Pattern::Literal(_) => {}
        Pattern::Var(var) => visit(Mention::Binder(var)),
        Pattern::As(var, inner) => {
            visit(Mention::Binder(var));
            walk_pattern(inner, visit);
        }
        Pattern::Constructor(_, fields) => {
            fields.iter_mut().for_each(|field| walk_pattern(field, visit));
        }
    })
}

fn walk_expr(expr: &mut Expr, visit: &mut dyn FnMut(Mention<'_>)) {
    with_stack(|| match expr {
        Expr::Literal(_) | Expr::String(_) | Expr::NextAlternative | Expr::Fail(_) => {}
        Expr::Var(var) => visit(Mention::Use(var)),
        Expr::Call(function, arguments) => {
            visit(Mention::Call(*function, arguments));
            walk_all(arguments, visit);
        }
        Expr::List(parts) | Expr::Construct(_, parts) => walk_all(parts, visit),
        Expr::Apply(function, arguments) => {
            walk_expr(function, visit);
            walk_all(arguments, visit);
        }
        Expr::Let(bindings, body) => {
            for binding in bindings {
                visit(Mention::Binder(&mut binding.var));
                walk_expr(&mut binding.value, visit);
            }
            walk_expr(body, visit);
        }
        Expr::Free(vars, body) => {
            vars.iter_mut().for_each(|var| visit(Mention::Binder(var)));
            walk_expr(body, visit);
        }
        Expr::Case(subject, alternatives) => {
            walk_expr(subject, visit);
            for alternative in alternatives {
                walk_pattern(&mut alternative.pattern, visit);
                walk_expr(&mut alternative.body, visit);
            }
        }
        Expr::If(test) => {
            walk_all([&mut test.condition, &mut test.then, &mut test.otherwise], visit);
        }
        Expr::Seq(first, second) => {
            walk_all([&mut **first, &mut **second], visit);
        }
        Expr::At(_, inner) => walk_expr(inner, visit),
    })
}

fn walk_all<'a>(exprs: impl IntoIterator<Item = &'a mut Expr>, visit: &mut dyn FnMut(Mention<'_>)) {
    exprs.into_iter().for_each(|expr| walk_expr(expr, visit));
}
