//! Calls that no rule can match, whatever their unevaluated parts come to: the first step of
//! Escobar's natural narrowing, taken before the program runs.

use haldi_rewriting::{Pattern, Patterns};
use haldi_semantics::{
    BodyId, Code, Constructor, Db, Diagnostic, FunctionId, SourceFile, Value, file_diagnostics,
    hir::{Body, Expr, ExprId, Literal, LocalId, LocalKind},
    patterns::Symbol,
    prefix_form, source_map,
    types::infer,
};
use rustc_hash::FxHashSet;

use crate::{Operation, locate::body_owner, operation::functions, written::spine};

pub(crate) fn unmatched_calls(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let warnings = functions(db, file).flat_map(|function| {
        let calls = unmatched_in(db, function).iter();
        calls.filter_map(move |&(call, callee)| warning(db, function, call, callee))
    });
    warnings.collect()
}

#[salsa::tracked(returns(deref))]
fn unmatched_in(db: &dyn Db, function: FunctionId) -> Box<[(ExprId, Operation)]> {
    let caller = Caller { db, function, body: Operation::from(function).body(db) };
    let unmatched = caller.calls_with_data().filter(|&(_, callee, ref arguments)| {
        let rules = refutable_rules(db, callee.function, callee.local);
        let clashes = |rule: &Patterns<Symbol>| {
            rule.iter().count() <= arguments.len()
                && rule.iter().zip(arguments).any(|(it, &given)| caller.clashes(it, given))
        };
        !rules.is_empty() && rules.iter().all(clashes)
    });
    unmatched.map(|(call, callee, _)| (call, callee)).collect()
}

/// The patterns of an operation, or none if it has a rule for every call.
#[salsa::tracked(returns(deref))]
fn refutable_rules(
    db: &dyn Db,
    function: FunctionId,
    local: Option<LocalId>,
) -> Vec<Patterns<Symbol>> {
    let operation = Operation { function, local };
    let rules = operation.patterns(db);
    let matches_all = |rule: &Patterns<Symbol>| rule.iter().all(|it| it.symbol().is_none());
    let is_total = operation.default_rule(db).is_some() || rules.iter().any(matches_all);
    if is_total { Vec::new() } else { rules }
}

struct Caller<'a> {
    db: &'a dyn Db,
    function: FunctionId,
    body: &'a Body,
}

/// An expression, or a part of one that has no node.
#[derive(Clone, Copy)]
enum Given<'a> {
    Expr(ExprId),
    Elements(&'a [ExprId]),
    Characters(&'a str),
    Character(char),
}

impl<'a> Caller<'a> {
    /// The whole calls of functions that have a constructor or a literal for an argument.
    fn calls_with_data(&self) -> impl Iterator<Item = (ExprId, Operation, Vec<ExprId>)> {
        let body = self.body;
        let applied = body.exprs.values().filter_map(|expr| match *expr {
            Expr::Apply { function, .. } => Some(function),
            _ => None,
        });
        let applied: FxHashSet<_> = applied.collect();
        body.exprs.iter().filter(move |(id, _)| !applied.contains(id)).filter_map(|(id, _)| {
            let (head, arguments) = spine(self.body, id);
            let callee = match self.body[head] {
                Expr::Global(Value::Function(function)) => function.into(),
                Expr::Local(local) if self.body[local].kind == LocalKind::Function => {
                    Operation { function: self.function, local: Some(local) }
                }
                _ => return None,
            };
            let has_data = arguments.iter().any(|&it| self.open(Given::Expr(it)).is_some());
            has_data.then_some((id, callee, arguments))
        })
    }

    fn clashes(&self, pattern: Pattern<'_, Symbol>, argument: ExprId) -> bool {
        let mut todo = vec![(pattern, Given::Expr(argument))];
        while let Some((pattern, given)) = todo.pop() {
            let Some((wanted, _)) = pattern.symbol() else { continue };
            match self.open(given) {
                Some((found, fields)) if found == *wanted => {
                    todo.extend(pattern.fields().zip(fields))
                }
                Some((Symbol::Int(_), _)) if !self.is_int(given) => {}
                Some(_) => return true,
                None => {}
            }
        }
        false
    }

    /// A numeral of another type stands for a call of `fromInt`.
    fn is_int(&self, given: Given<'_>) -> bool {
        let inference = infer(self.db, BodyId::Function(self.function));
        matches!(given, Given::Expr(it) if inference.expr_type(it).is_from_prelude(self.db, "Int"))
    }

    /// Its outermost constructor or literal, if that is written out, and its fields.
    fn open(&self, given: Given<'a>) -> Option<(Symbol, Vec<Given<'a>>)> {
        let list = |cell: Option<[Given<'a>; 2]>| match cell {
            Some(fields) => (Symbol::Constructor(Constructor::Cons), fields.to_vec()),
            None => (Symbol::Constructor(Constructor::Nil), Vec::new()),
        };
        let all = |exprs: &[ExprId]| exprs.iter().copied().map(Given::Expr).collect();
        Some(match given {
            Given::Elements(items) => list(
                items.split_first().map(|(&it, rest)| [Given::Expr(it), Given::Elements(rest)]),
            ),
            Given::Characters(text) => {
                let mut rest = text.chars();
                let first = rest.next().map(Given::Character);
                list(first.map(|first| [first, Given::Characters(rest.as_str())]))
            }
            Given::Character(value) => (Symbol::Char(value), Vec::new()),
            Given::Expr(expr) => match &self.body[expr] {
                Expr::Typed { expr, .. } => self.open(Given::Expr(*expr))?,
                Expr::List(items) => self.open(Given::Elements(items))?,
                Expr::Literal(Literal::String(text)) => self.open(Given::Characters(text))?,
                Expr::Literal(Literal::Char(value)) => self.open(Given::Character(*value))?,
                Expr::Literal(Literal::Int(value)) => (Symbol::Int(value.clone()), Vec::new()),
                Expr::Tuple(parts) => {
                    (Symbol::Constructor(Constructor::Tuple(parts.len() as u32)), all(parts))
                }
                _ => {
                    let (head, fields) = spine(self.body, expr);
                    let Expr::Global(Value::Constructor(it)) = self.body[head] else { return None };
                    (Symbol::Constructor(it), all(&fields))
                }
            },
        })
    }
}

/// An ill-typed call has its error already.
fn warning(db: &dyn Db, caller: FunctionId, call: ExprId, callee: Operation) -> Option<Diagnostic> {
    let range = source_map(db, body_owner(caller)).range(call);
    let mut errors = file_diagnostics(db, caller.file(db)).iter().filter(|it| it.is_error());
    errors.all(|it| it.range.intersect(range).is_none()).then(|| {
        let message = format!("no rule of `{}` can match this call", prefix_form(callee.name(db)));
        Diagnostic::new(Code::NoMatchingRule, range, message).with_note(
            "Each rule has another constructor or literal somewhere, so the call has no value.",
        )
    })
}
