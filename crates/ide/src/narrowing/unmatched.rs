//! Calls that no rule can match, whatever their unevaluated parts come to: the first step of
//! Escobar's natural narrowing, taken before the program runs.

use haldi_rewriting::{Pattern, Patterns};
use haldi_semantics::{
    BodyId, Code, Constructor, Db, Diagnostic, FunctionId, SourceFile, Value, file_errors,
    hir::{Body, Expr, ExprId, Literal, LocalKind},
    patterns::Symbol,
    prefix_form, source_map,
    types::infer,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Operation, locate::body_owner, operation::functions, written::spine};

pub(crate) fn unmatched_calls(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let mut known_rules: FxHashMap<Operation, Vec<Patterns<Symbol>>> = FxHashMap::default();
    let mut warnings = Vec::new();
    for function in functions(db, file) {
        let caller = Caller { db, function, body: Operation::from(function).body(db) };
        for (call, callee, arguments) in caller.calls_with_data() {
            let rules =
                known_rules.entry(callee).or_insert_with(|| match callee.default_rule(db) {
                    Some(_) => Vec::new(),
                    None => callee.patterns(db),
                });
            let clashes = |rule: &Patterns<Symbol>| {
                rule.iter().count() <= arguments.len()
                    && rule.iter().zip(&arguments).any(|(it, &given)| caller.clashes(it, given))
            };
            if !rules.is_empty() && rules.iter().all(clashes) {
                warnings.extend(caller.warning(call, callee));
            }
        }
    }
    warnings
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

    /// An ill-typed call has its error already.
    fn warning(&self, call: ExprId, callee: Operation) -> Option<Diagnostic> {
        let db = self.db;
        let range = source_map(db, body_owner(self.function)).range(call);
        let mut errors = file_errors(db, self.function.file(db)).iter();
        errors.all(|it| it.range.intersect(range).is_none()).then(|| {
            let message =
                format!("no rule of `{}` can match this call", prefix_form(callee.name(db)));
            Diagnostic::new(Code::NoMatchingRule, range, message).with_note(
                "Each rule has another constructor or literal somewhere, so the call has no value.",
            )
        })
    }
}
