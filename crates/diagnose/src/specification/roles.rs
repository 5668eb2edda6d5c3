//! Which functions are the program, and which belong to its specification.

use haldi_editing::written::spine;
use haldi_semantics::{
    BodyId, Db, FunctionId, SourceFile, Value, body,
    hir::{self, Expr, ExprId, Root},
    instance_data, module_items, module_name,
    types::value_scheme,
};
use haldi_testing::{properties, split_function};
use itertools::Itertools;

use super::{Check, Promise, subject_name};
use crate::{
    calls::{Functions, mentions, reach},
    edit::sites::parts,
};

/// The parts that functions play for some of the checks.
pub(crate) struct Roles {
    /// The functions that the checks are about.
    pub(crate) subjects: Vec<FunctionId>,
    /// Those that a correction may call: the subjects' helpers first.
    pub(crate) callable: Functions,
    /// Those that must stay as they are, since the specification relies on them.
    trusted: Functions,
    /// Functions of other modules that are a whole specification, as in `rev'spec = reverse`.
    pub(crate) forbidden: Vec<Value>,
}

impl Roles {
    pub(crate) fn new(db: &dyn Db, file: SourceFile, all: &[Check], chosen: &[usize]) -> Roles {
        let subjects =
            chosen.iter().flat_map(|&at| &all[at].subjects).copied().unique().collect_vec();
        let specified: Functions = all.iter().flat_map(|it| &it.subjects).copied().collect();
        let functions = &module_items(db, file).functions;
        let contracts = functions.iter().copied().filter(|it| subject_name(it.name(db)).is_some());
        let tests = properties(db, file).into_iter().map(|it| it.function);
        let sources = all.iter().map(|it| it.source).filter(|it| !specified.contains(it));
        let mut trusted = reach(db, file, contracts.chain(tests).chain(sources), &specified);

        let mut callable = reach(db, file, subjects.iter().copied(), &Functions::default());
        // What a property uses beside the program may be wrong itself, if the program uses it too.
        let references = all.iter().filter(|it| {
            matches!(it.promise, Promise::SameAs { .. } | Promise::Postcondition { .. })
        });
        let relied_on = reach(db, file, references.map(|it| it.source), &specified);
        trusted.retain(|it| !callable.contains(it) || relied_on.contains(it));
        callable.retain(|it| subject_name(it.name(db)).is_none());
        callable.extend(functions.iter().filter(|it| !trusted.contains(*it)));

        let whole = |check: &Check| {
            let mut used =
                mentions(db, check.source).filter(|it| !matches!(it, Value::Constructor(_)));
            used.next().filter(|it| it.file(db) != Some(file) && used.next().is_none())
        };
        let is_alias = |check: &&Check| {
            matches!(check.promise, Promise::SameAs { .. }) && has_no_patterns(db, check.source)
        };
        let forbidden =
            chosen.iter().map(|&at| &all[at]).filter(is_alias).filter_map(whole).collect();
        Roles { subjects, callable, trusted, forbidden }
    }

    /// The functions that may be wrong, in the text that the module has now.
    pub(crate) fn suspects(&self, db: &dyn Db, file: SourceFile) -> Functions {
        let mut suspects = reach(db, file, self.subjects.iter().copied(), &self.trusted);
        let used = suspects.iter().flat_map(|&it| mentions(db, it)).collect_vec();
        let instances = module_items(db, file).instances.iter();
        let methods = instances.flat_map(|&instance| &instance_data(db, instance).methods);
        let called = methods.filter(|(method, _)| used.contains(&Value::Method(*method)));
        suspects.extend(reach(db, file, called.map(|&(_, it)| it), &self.trusted));
        suspects
    }
}

/// Whether the function is one rule that takes nothing apart.
fn has_no_patterns(db: &dyn Db, function: FunctionId) -> bool {
    let body = body(db, BodyId::Function(function));
    body.rules.len() == 1 && body.pats.values().all(|it| matches!(it, hir::Pat::Variable(_)))
}

/// The functions of `file` that a property tests, as opposed to those that it tests them with.
///
/// They are the ones on the left of its operator, outside any premise. A predicate that is applied
/// to their results, as `sorted` in `always (sorted (sort xs))`, is not among them.
pub(super) fn under_test(db: &dyn Db, file: SourceFile, property: FunctionId) -> Vec<FunctionId> {
    let body = body(db, BodyId::Function(property));
    let Root::Rules(rules) = &body.root else { return Vec::new() };
    let finder = Finder { db, file, body };
    let results = rules.iter().flat_map(|&rule| match &body[rule].rhs.value {
        hir::RhsValue::Plain(value) => vec![*value],
        hir::RhsValue::Guarded(guards) => guards.iter().map(|it| it.value).collect(),
    });
    let mut tested = results.flat_map(|it| finder.in_property(it)).collect_vec();
    if tested.is_empty() {
        // The calls are in local definitions, or on the right alone.
        let all = body.exprs.iter().filter_map(|(id, _)| finder.own_function(id));
        let (predicates, others): (Vec<_>, Vec<_>) = all.partition(|&it| finder.is_predicate(it));
        tested = if others.is_empty() { predicates } else { others };
    }
    let is_helper = |it: &FunctionId| {
        let (_, result) = split_function(db, value_scheme(db, Value::Function(*it)).ty);
        result.display(db).to_string() == "Prop" || subject_name(it.name(db)).is_some()
    };
    tested.into_iter().filter(|it| !is_helper(it)).unique().collect()
}

struct Finder<'a> {
    db: &'a dyn Db,
    file: SourceFile,
    body: &'a hir::Body,
}

impl Finder<'_> {
    fn in_property(&self, mut expr: ExprId) -> Vec<FunctionId> {
        loop {
            let (head, arguments) = spine(self.body, expr);
            let (Expr::Global(value), [first, .., last] | [first @ last]) =
                (&self.body[head], &arguments[..])
            else {
                return self.in_value(expr);
            };
            let is_of_tests =
                value.file(self.db).is_some_and(|it| module_name(self.db, it).starts_with("Test."));
            match value.name(self.db).as_str() {
                "$" => expr = *last,
                _ if !is_of_tests => return self.in_value(expr),
                "==>" | "label" | "classify" | "trivial" | "collect" | "collectAs" | "for"
                | "forAll" => expr = *last,
                _ => return self.in_value(*first),
            }
        }
    }

    fn in_value(&self, expr: ExprId) -> Vec<FunctionId> {
        haldi_semantics::grow(|| {
            let (head, arguments) = spine(self.body, expr);
            let inner = if arguments.is_empty() { parts(self.body, expr) } else { arguments };
            let mut found = inner.into_iter().flat_map(|it| self.in_value(it)).collect_vec();
            let judges = |&it: &FunctionId| self.is_predicate(it) && !found.is_empty();
            let own = self.own_function(head).filter(|it| !judges(it));
            found.extend(own);
            found
        })
    }

    fn own_function(&self, expr: ExprId) -> Option<FunctionId> {
        match self.body[expr] {
            Expr::Global(Value::Function(it)) if it.file(self.db) == self.file => Some(it),
            _ => None,
        }
    }

    fn is_predicate(&self, function: FunctionId) -> bool {
        let scheme = value_scheme(self.db, Value::Function(function));
        split_function(self.db, scheme.ty).1.is_from_prelude(self.db, "Bool")
    }
}
