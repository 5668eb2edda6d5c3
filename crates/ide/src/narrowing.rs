//! How an operation narrows, in sentences for a hover.

mod determinism;
mod extra_variables;
mod unmatched;

use haldi_rewriting::{Tree, demanded_arguments, overlaps};
use haldi_semantics::{Db, Origin, Value, hir::Expr, prefix_form};
use itertools::Itertools;

pub(crate) use determinism::{calls_reach, is_nondeterministic, is_repeatable};
pub(crate) use extra_variables::{narrowing_hints, verdicts_at};
pub(crate) use unmatched::unmatched_calls;

use crate::Operation;
use determinism::{Cause, Reason, reason};

/// Paragraphs on what it always demands, whether it is inductively sequential and deterministic,
/// and whether its conditions determine its extra variables.
pub(crate) fn facts(db: &dyn Db, operation: Operation) -> Vec<String> {
    let patterns = operation.patterns(db);
    let mut facts = Vec::new();
    if patterns.first().is_some_and(|first| first.iter().next().is_some()) {
        let demanded = demanded_arguments(&patterns);
        let numbers = enumerate(demanded.iter().map(|argument| argument + 1));
        facts.push(match demanded.len() {
            0 => "No argument is always demanded by its patterns.".to_owned(),
            1 => format!("Always demands argument {numbers}."),
            _ => format!("Always demands arguments {numbers}."),
        });
    }
    if !facts.is_empty() || patterns.len() > 1 {
        facts.push(match overlaps(&patterns).first() {
            Some(it) => format!(
                "Not inductively sequential: rules {} and {} overlap.",
                it.earlier + 1,
                it.later + 1
            ),
            None if Tree::new(&patterns).is_inductively_sequential() => {
                "Inductively sequential.".to_owned()
            }
            None => "Not inductively sequential: no rules overlap, but its tree has an or-node."
                .to_owned(),
        });
    }
    match reason(db, operation) {
        Some(reason) => {
            facts.push(format!("Can be non-deterministic: it {}.", explain(db, reason)))
        }
        None if patterns.is_empty() => {}
        None => facts.push("Deterministic if its arguments are.".to_owned()),
    }
    let summary = (!facts.is_empty()).then(|| facts.join(" "));
    summary.into_iter().chain(extra_variables::verdicts_of(db, operation)).collect()
}

/// Follows calls to the choice that they lead to. A long way is given by its two ends.
fn explain(db: &dyn Db, mut why: Reason) -> String {
    let mut calls = Vec::new();
    let cause = loop {
        why = match why {
            Reason::Own(cause) => break Some(cause),
            Reason::Calls(function) => {
                calls.push(format!("`{}`", prefix_form(function.name(db))));
                let Some(next) = reason(db, function.into()) else { break None };
                next
            }
        }
    };
    let way = match calls.as_slice() {
        [first, _, _, .., last] => format!("calls {first}, which leads to {last}, which "),
        _ => calls.iter().map(|name| format!("calls {name}, which ")).collect(),
    };
    way + &match cause {
        Some(Cause::Overlap) => "has overlapping rules".to_owned(),
        Some(Cause::LocalOverlap(name)) => format!("defines `{name}` by overlapping rules"),
        Some(Cause::FlexibleCase) => "has an `fcase` with overlapping alternatives".to_owned(),
        Some(Cause::FreeVariable(name)) => format!("has the free variable `{name}`"),
        Some(Cause::FunctionalPattern) => "has a functional pattern".to_owned(),
        Some(Cause::Generator) => "calls `aValue`, which yields every value of a type".to_owned(),
        Some(Cause::Choice) | None => "makes a choice".to_owned(),
    }
}

/// `a`, `a and b`, `a, b and c`.
fn enumerate(items: impl Iterator<Item = impl ToString>) -> String {
    match items.map(|item| item.to_string()).collect_vec().split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => String::new(),
    }
}

/// The name of an expression that is a value of the bundled library.
pub(crate) fn library_name<'a>(db: &'a dyn Db, expr: &Expr) -> Option<&'a str> {
    let (file, name) = match *expr {
        Expr::Global(Value::Function(function)) => (function.file(db), function.name(db)),
        Expr::Global(Value::Method(method)) => (method.class(db).file(db), method.name(db)),
        _ => return None,
    };
    (file.origin(db) == Origin::Bundled).then_some(name)
}
