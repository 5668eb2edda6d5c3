//! Running a definition of permutations from the front of its result.
//!
//! `(P ($1 % $2) ($3 % $4)) < (P ($1 $2) ($3 $4)).` proves each permutation in n! ways, and knows no
//! two neighbours in it before the end, so that no test can prune it. With `(P () ()).` it has the
//! same valid expressions wherever the item is taken from, as long as that is anywhere on one side.
//! So the item is taken from anywhere on the left, and from the front on the right.

use itertools::Itertools;

use crate::logic::{
    term::{Term, Variable},
    theory::{Rule, Theory},
};

/// A sequence of one expression variable, with a string variable before it, after it or both.
struct Side<'a> {
    item: &'a Term,
    others: Vec<Term>,
}

pub(super) fn reorient(theory: &mut Theory) {
    for index in 0..theory.rules.len() {
        if let Some((conclusion, condition)) = reoriented(&theory.rules[index])
            && has_only_a_base_beside(theory, index)
        {
            let rule = &mut theory.rules[index];
            (rule.conclusion, rule.conditions[0].term) = (conclusion, condition);
        }
    }
}

fn side<'a>(whole: &'a Term, without: &Term) -> Option<Side<'a>> {
    let item = match whole.items() {
        [before, item, after] if before.is_string() && after.is_string() => item,
        [item, other] | [other, item] if other.is_string() => item,
        _ => return None,
    };
    let others = whole.items().iter().filter(|it| it.is_string()).cloned().collect_vec();
    let is_left =
        others.iter().map(Term::as_variable).eq(without.items().iter().map(Term::as_variable));
    (is_left && item.as_variable().is_some_and(|it| !it.is_string)).then_some(Side { item, others })
}

fn reoriented(rule: &Rule) -> Option<(Term, Term)> {
    let condition = &rule.conditions.iter().exactly_one().ok()?.term;
    let ([name, left, right], [callee, less_left, less_right]) =
        (rule.conclusion.items().as_array()?, condition.items().as_array()?);
    let (left, right) = (side(left, less_left)?, side(right, less_right)?);
    let strings = left.others.iter().chain(&right.others);
    let is_permutation = name.fingerprint()? == callee.fingerprint()?
        && left.item.as_variable() == right.item.as_variable()
        && strings.map(Term::as_variable).all_unique();
    let (([before, after], [.., rest]) | ([rest], [before, after])) =
        (&left.others[..], &right.others[..])
    else {
        return None;
    };
    let sequence = |items: &[&Term]| Term::sequence(items.iter().copied().cloned());
    let call =
        |left: &[&Term], right: &[&Term]| sequence(&[name, &sequence(left), &sequence(right)]);
    let conclusion = call(&[before, left.item, after], &[left.item, rest]);
    is_permutation.then(|| (conclusion, call(&[before, after], &[rest])))
}

/// Whether `(P () ()).` is the one other axiom that can conclude a `P` of two arguments.
fn has_only_a_base_beside(theory: &Theory, step: usize) -> bool {
    let (name, empty) = (theory.rules[step].conclusion.name(), Term::sequence([]));
    let anything = |serial| Term::Variable(Variable { serial, origin: None, is_string: false });
    let goal = Term::sequence([name.clone(), anything(0), anything(1)]);
    let base = Term::sequence([name.clone(), empty.clone(), empty]).fingerprint();
    let others = theory.applications(&goal, 2).map(|it| it.rule).filter(|&it| it != step);
    others.exactly_one().is_ok_and(|other| {
        let Rule { conclusion, conditions, .. } = &theory.rules[other];
        conditions.is_empty() && conclusion.fingerprint() == base
    })
}
