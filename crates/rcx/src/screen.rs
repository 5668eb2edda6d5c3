//! Finds what can never be compiled by reading the source, which places it to the character.
//! Core has no positions for literals, and translation meets only what is evaluated.

use haldi_core::Literal;
use haldi_semantics::{
    self as sema, BodyId, Db, FunctionId, Origin, SourceFile, Value,
    hir::{self, Binding, Expr, Pat},
};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use text_size::TextRange;

use crate::problem::Reason;

pub(crate) type Finding = (SourceFile, TextRange, Reason);

/// Looks at the user's functions that `roots` mention, directly or not.
pub(crate) fn screen(db: &dyn Db, roots: impl IntoIterator<Item = FunctionId>) -> Vec<Finding> {
    let mut functions: IndexSet<FunctionId> = roots.into_iter().collect();
    let (mut findings, mut next) = (Vec::new(), 0);
    while let Some(&function) = functions.get_index(next) {
        next += 1;
        let file = function.file(db);
        if file.origin(db) != Origin::User {
            continue;
        }
        let body = sema::body(db, BodyId::Function(function));
        functions.extend(body.exprs.values().filter_map(|expr| match expr {
            Expr::Global(Value::Function(called)) => Some(*called),
            _ => None,
        }));
        findings.extend(examine(db, function).into_iter().map(|(range, it)| (file, range, it)));
    }
    findings
}

fn examine(db: &dyn Db, function: FunctionId) -> Vec<(TextRange, Reason)> {
    let body = sema::body(db, BodyId::Function(function));
    let ranges = sema::source_map(db, function.into());
    let negated: FxHashSet<_> = (body.exprs.values())
        .filter_map(|expr| if let Expr::Negate(operand) = expr { Some(*operand) } else { None })
        .collect();
    let exprs = body.exprs.iter().filter_map(|(id, expr)| {
        let reason = match expr {
            Expr::Literal(literal) => of_literal(literal, negated.contains(&id))?,
            Expr::Anonymous => Reason::FreeVariable,
            Expr::Global(Value::Function(called))
                if sema::module_name(db, called.file(db)) == "Prelude" =>
            {
                match called.name(db).as_str() {
                    "?" | "anyOf" => Reason::Choice,
                    "unknown" => Reason::FreeVariable,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some((ranges.range(id), reason))
    });
    let patterns = body.pats.iter().filter_map(|(id, pattern)| match pattern {
        Pat::Literal(literal) => Some((ranges.range(id), of_literal(literal, false)?)),
        Pat::Call { .. } => Some((ranges.range(id), Reason::FunctionalPattern)),
        _ => None,
    });
    let free = body.bindings().filter_map(|binding| match binding {
        Binding::Free(local) => Some((ranges.range(*local), Reason::FreeVariable)),
        _ => None,
    });
    exprs.chain(patterns).chain(free).collect()
}

fn of_literal(literal: &hir::Literal, is_negated: bool) -> Option<Reason> {
    Reason::of_literal(&match literal {
        hir::Literal::Int(number) if is_negated => Literal::Int(-number),
        hir::Literal::Int(number) => Literal::Int(number.clone()),
        hir::Literal::Float(number) => Literal::Float(*number),
        hir::Literal::Char(character) => Literal::Char(*character),
        hir::Literal::String(_) => return None,
    })
}
