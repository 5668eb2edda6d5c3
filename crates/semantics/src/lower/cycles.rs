//! A functional pattern is evaluated to decide whether its rule applies, so it must not depend on
//! the function that the rule defines.

use crate::{
    BodyId, Code, Db, Diagnostic, FunctionId, FxIndexSet, SourceFile, Value, body,
    graph::strongly_connected,
    hir::{Expr, Pat, PatId},
    module_items, source_map,
};

pub(crate) fn cyclic_functional_patterns(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let functions = &module_items(db, file).functions;
    let calls_own =
        |&function: &FunctionId| pattern_calls(db, function).any(|(_, it)| it.file(db) == file);
    if !functions.iter().any(calls_own) {
        return Vec::new();
    }

    let functions: FxIndexSet<_> = functions.iter().copied().collect();
    let components = strongly_connected(functions.len(), |index| {
        let in_patterns = pattern_calls(db, functions[index]).map(|(_, called)| called);
        let used = in_patterns.chain(expression_calls(db, functions[index]));
        used.filter_map(|function| functions.get_index_of(&function))
    });

    let mut errors = Vec::new();
    for component in components {
        let is_member = |called: &FunctionId| {
            functions.get_index_of(called).is_some_and(|it| component.binary_search(&it).is_ok())
        };
        for function in component.iter().map(|&index| functions[index]) {
            for (pat, called) in pattern_calls(db, function).filter(|(_, called)| is_member(called))
            {
                let (name, called) = (function.name(db), called.name(db));
                let message = match name == called {
                    true => format!("a pattern of `{name}` cannot call `{name}` itself"),
                    false => {
                        format!("a pattern of `{name}` cannot call `{called}`, which depends on it")
                    }
                };
                let range = source_map(db, function.into()).range(pat);
                errors.push(Diagnostic::new(Code::InvalidFunctionalPattern, range, message));
            }
        }
    }
    errors
}

fn pattern_calls(db: &dyn Db, function: FunctionId) -> impl Iterator<Item = (PatId, FunctionId)> {
    body(db, BodyId::Function(function)).pats.iter().filter_map(|(id, pat)| match pat {
        Pat::Call { function: Value::Function(called), .. } => Some((id, *called)),
        _ => None,
    })
}

fn expression_calls(db: &dyn Db, function: FunctionId) -> impl Iterator<Item = FunctionId> {
    body(db, BodyId::Function(function)).exprs.values().filter_map(|expr| match expr {
        Expr::Global(Value::Function(called)) => Some(*called),
        _ => None,
    })
}
