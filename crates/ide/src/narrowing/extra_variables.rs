//! Whether the conditions of a rule determine its free variables, after Sergio Antoy's proposal
//! of 1996.
//!
//! R1: every extra variable of the result occurs in the condition. R2: each conjunct is `s = t`
//! with a data term `s`, and every extra variable of `t` is in an earlier `s`. A conjunct `g` that
//! is no equation is read as `True = g`, conjuncts may be reordered, and a disjunction is read as
//! one rule for each disjunct.

mod condition;

use haldi_semantics::{
    Code, Db, Diagnostic, SourceFile,
    hir::{Binding, Guard, LocalId, LocalKind, RhsValue, RuleId},
};
use indexmap::IndexMap;
use itertools::Itertools;

use super::enumerate;
use crate::{FilePosition, Operation, locate::function_at, operation::functions, written::Written};
use condition::{Condition, Mentions, Moves, Stuck, Variables};

const MOST_VERDICTS: usize = 4;

enum Verdict {
    /// The result has no extra variable, so R1 and R2 ask nothing.
    OnlyInCondition,
    /// R1 fails for these.
    Unconstrained(Variables),
    /// R2 fails in every order.
    Undetermined(Stuck),
    /// R2 fails as written, and holds after the moves.
    Misordered(Stuck, Moves),
    ProperlyOriented,
}

/// A sentence for each guard of the innermost rule with free variables around the cursor.
pub(crate) fn verdicts_at(db: &dyn Db, position: FilePosition) -> Vec<String> {
    let Some(function) = function_at(db, position) else { return Vec::new() };
    let written = Written::new(db, function);
    let range = |rule: &RuleId| written.map.range(*rule);
    let around = rules(&written).filter(|rule| range(rule).contains_inclusive(position.offset));
    let mut found = around.sorted_by_key(|it| range(it).len()).map(|it| sentences(&written, &[it]));
    found.find(|sentences| !sentences.is_empty()).unwrap_or_default()
}

/// The first few verdicts on the rules of an operation.
pub(super) fn verdicts_of(db: &dyn Db, operation: Operation) -> Vec<String> {
    sentences(&Written::new(db, operation.function), operation.rules(db))
}

/// Rules with the same verdict share a sentence.
fn sentences(written: &Written<'_>, rules: &[RuleId]) -> Vec<String> {
    let mut groups: IndexMap<_, Vec<usize>> = IndexMap::new();
    for (&rule, rule_number) in rules.iter().zip(1..) {
        let verdicts = verdicts(written, rule);
        for (verdict, number) in verdicts.iter().zip(1..) {
            let guard = if verdicts.len() > 1 { format!(" of guard {number}") } else { "".into() };
            groups.entry((guard, describe(written, verdict))).or_default().push(rule_number);
        }
    }
    let sentences = groups.into_iter().map(|((guard, verdict), numbers)| {
        let place = match numbers.len() {
            _ if rules.len() == 1 => String::new(),
            1 => format!(" of rule {}", numbers[0]),
            2..=5 => format!(" of rules {}", enumerate(numbers.iter())),
            count => format!(" of {count} rules"),
        };
        format!("Extra variables{guard}{place}: {verdict}.")
    });
    sentences.take(MOST_VERDICTS).collect()
}

/// A hint for each condition that is properly oriented only in another order, with that as its fix.
pub(crate) fn narrowing_hints(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let has_free_variables = |&function: &_| {
        Operation::from(function).body(db).locals.values().any(|it| it.kind == LocalKind::Free)
    };
    let mut hints = Vec::new();
    for written in functions(db, file).filter(has_free_variables).map(|it| Written::new(db, it)) {
        for verdict in rules(&written).flat_map(|rule| verdicts(&written, rule)) {
            if let Verdict::Misordered(stuck, moves) = verdict {
                hints.extend(hint(&written, &stuck, &moves));
            }
        }
    }
    hints
}

fn hint(written: &Written<'_>, stuck: &Stuck, moves: &Moves) -> Option<Diagnostic> {
    // Moves within a conjunct come before the move of that conjunct, and are copied with it.
    let mut holes = Vec::new();
    for conjunction in moves {
        let moved =
            |&(place, conjunct): &_| written.hole(place, written.fragment(conjunct, &holes));
        let moved = conjunction.iter().map(moved).collect_vec();
        holes.retain(|(inner, _)| moved.iter().all(|(outer, _)| !outer.contains_range(*inner)));
        holes.extend(moved);
    }
    let message =
        format!("{} is used before a later conjunct determines it", name(written, stuck.variable));
    let hint = Diagnostic::new(Code::ConjunctOrder, written.map.range(stuck.conjunct), message);
    let note = "In another order the rule is properly oriented: every free variable is determined \
                by the conjuncts before its use.";
    Some(hint.with_note(note).with_fix("Reorder the conjuncts", written.edit(&holes)?))
}

fn rules<'a>(written: &Written<'a>) -> impl Iterator<Item = RuleId> + use<'a> {
    written.body.rules.iter().map(|(id, _)| id)
}

fn verdicts(written: &Written<'_>, rule: RuleId) -> Vec<Verdict> {
    let rhs = &written.body[rule].rhs;
    let mut bindings = rhs.bindings.iter().flat_map(|group| &group.bindings);
    let RhsValue::Guarded(guards) = &rhs.value else { return Vec::new() };
    if written.body.is_broken || !bindings.any(|binding| matches!(binding, Binding::Free(_))) {
        return Vec::new();
    }
    let mentions = Mentions::new(written, rule);
    guards.iter().map(|guard| judge(&mentions, guard)).collect::<Option<_>>().unwrap_or_default()
}

fn judge(mentions: &Mentions<'_>, guard: &Guard) -> Option<Verdict> {
    let condition = Condition::read(mentions, guard.condition)?;
    let in_result = mentions.of(guard.value);
    let unconstrained = &in_result - &condition.mentioned();
    if in_result.is_empty() {
        return Some(Verdict::OnlyInCondition);
    } else if !unconstrained.is_empty() {
        return Some(Verdict::Unconstrained(unconstrained));
    }
    Some(match (condition.orient(false), condition.orient(true)) {
        (Ok(_), _) => Verdict::ProperlyOriented,
        (Err(stuck), Ok(moves)) => Verdict::Misordered(stuck, moves),
        (Err(_), Err(stuck)) => Verdict::Undetermined(stuck),
    })
}

fn describe(written: &Written<'_>, verdict: &Verdict) -> String {
    let conjunct = |stuck: &Stuck| {
        written.text(written.map.range(stuck.conjunct)).split_whitespace().join(" ")
    };
    match verdict {
        Verdict::OnlyInCondition => "the result has none, so R1 and R2 hold".to_owned(),
        Verdict::ProperlyOriented => {
            "R1 and R2 hold. The rule is properly oriented, so its condition determines them".into()
        }
        Verdict::Unconstrained(variables) => format!(
            "R1 fails, because the condition leaves {} of the result unconstrained",
            enumerate(variables.iter().map(|&it| name(written, it)))
        ),
        Verdict::Misordered(stuck, _) => format!(
            "R1 holds. R2 fails as written, because {} is not yet determined in `{}`, and holds once \
             the conjuncts are reordered",
            name(written, stuck.variable),
            conjunct(stuck)
        ),
        Verdict::Undetermined(stuck) => format!(
            "R1 holds. R2 fails in every order, because {} is not determined before `{}`, and is \
             found by search",
            name(written, stuck.variable),
            conjunct(stuck)
        ),
    }
}

fn name(written: &Written<'_>, variable: Option<LocalId>) -> String {
    format!("`{}`", variable.map_or("_", |local| &written.body[local].name))
}
