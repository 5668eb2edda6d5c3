//! Fold and unfold, after Ginés Moreno: split cases as needed, unfold, extract a definition, fold.
//!
//! **Invariants**
//! - A call is never copied, and two calls become one only if they surely have the same value, so
//!   sharing and call-time choice are kept.
//! - Nothing is offered until its result has been type-checked, with every overloaded name at the
//!   type that it had.

mod extract;
mod fold;
mod history;
mod names;
mod split;
mod terms;
mod unfold;
mod verify;

use std::sync::{Mutex, PoisonError};

use haldi_semantics::{
    Db, Draft, Edit, Fix, FunctionId, file_errors,
    hir::{ExprId, RhsValue, RuleId},
};
use haldi_syntax::{TextRange, TextSize};
use itertools::Itertools;

use crate::{
    FilePosition, FileRange, Operation, locate::function_at, operation::local_functions,
    written::Written,
};
use history::History;
use verify::verify;

/// How many expressions around the cursor are tried, from the inside out.
const MOST_CANDIDATES: usize = 12;
/// In bytes. A longer rule is neither changed nor copied, since every move of the cursor asks.
const LONGEST_RULE: TextSize = TextSize::new(16 * 1024);

/// What refactorings keep from one request to the next, so that a check costs about as much as a keystroke.
#[derive(Default)]
pub struct Workbench {
    state: Mutex<(Draft, History)>,
}

/// A refactoring that has yet to be checked.
struct Proposal {
    title: String,
    edits: Vec<Edit>,
    /// The function whose code it brings in.
    donor: Option<FunctionId>,
}

impl Proposal {
    fn new(title: String, edit: Edit) -> Proposal {
        Proposal { title, edits: vec![edit], donor: None }
    }
}

/// The refactorings that apply to a cursor or a selection. A function with an error has none.
pub fn refactorings(
    db: &dyn Db,
    FileRange { file, range }: FileRange,
    workbench: &Workbench,
) -> Vec<Fix> {
    let selected = &file.text(db)[range];
    let start = range.end() - TextSize::of(selected.trim_start());
    let range = TextRange::at(start, TextSize::of(selected.trim()));
    let Some(function) = function_at(db, FilePosition { file, offset: range.start() }) else {
        return Vec::new();
    };
    let host = Written::new(db, function);
    let rules = Operation::from(function).rules(db).iter().map(|&rule| host.map.range(rule));
    let has_error =
        |rule: TextRange| file_errors(db, file).iter().any(|it| rule.contains_range(it.range));
    let is_too_long = |rule: TextRange| rule.contains_range(range) && rule.len() > LONGEST_RULE;
    if host.body.is_broken || rules.into_iter().any(|rule| has_error(rule) || is_too_long(rule)) {
        return Vec::new();
    }

    // Cancellation unwinds through this lock, and leaves both parts fit for use.
    let (draft, history) = &mut *workbench.state.lock().unwrap_or_else(PoisonError::into_inner);
    let remembered = history.recall(db, file);
    let rule = rule_around(&host, range);
    let candidates = candidates(&host, rule.map(|it| it.1), range);

    let extraction = extract::extract(&host, range, draft);
    let split =
        rule.and_then(|(operation, rule)| split::split(&host, operation, rule, &candidates));
    let unfold = candidates.iter().find_map(|&expr| unfold::unfold(&host, expr));
    let folds = fold::folds(&host, rule.map(|it| it.1), &candidates, &remembered);
    let proposals = [split, unfold, extraction].into_iter().flatten().chain(folds);

    let definitions = remembered.iter().cloned().chain(fold::Eureka::of(db, function));
    let definitions = definitions.unique().collect_vec();
    let accepted = proposals.filter_map(|proposal| {
        let text = verify(draft, &host, &proposal)?;
        history.record(db, file, &text, definitions.clone());
        Some(Fix { title: proposal.title, edits: proposal.edits })
    });
    accepted.collect()
}

/// The innermost rule of a top-level or local function around a range.
fn rule_around(host: &Written<'_>, range: TextRange) -> Option<(Operation, RuleId)> {
    let top = Operation::from(host.function);
    let locals = local_functions(host.body);
    let locals = locals.map(|(local, rules)| (Operation { local: Some(local), ..top }, rules));
    let all = locals.chain([(top, top.rules(host.db))]);
    let rules = all.flat_map(|(operation, rules)| rules.iter().map(move |&rule| (operation, rule)));
    let around = rules.filter(|it| host.map.range(it.1).contains_range(range));
    around.min_by_key(|it| host.map.range(it.1).len())
}

/// The expressions around a range, innermost first. From its left-hand side, a rule's result is.
fn candidates(host: &Written<'_>, rule: Option<RuleId>, range: TextRange) -> Vec<ExprId> {
    let all = host.body.exprs.iter().map(|(id, _)| id);
    let around = all.filter(|&id| host.map.range(id).contains_range(range));
    let selected = extract::selected(host, range);
    let around = around.k_smallest_by_key(MOST_CANDIDATES, |&id| host.map.range(id).len());
    let mut candidates = selected.into_iter().chain(around).unique().collect_vec();
    if candidates.is_empty() {
        candidates.extend(rule.and_then(|rule| result(host, rule)));
    }
    candidates
}

/// The right-hand side of a rule without guards.
fn result(host: &Written<'_>, rule: RuleId) -> Option<ExprId> {
    match host.body[rule].rhs.value {
        RhsValue::Plain(expr) => Some(expr),
        RhsValue::Guarded(_) => None,
    }
}
