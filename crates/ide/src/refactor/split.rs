//! Replaces a rule by one for each substitution that needed narrowing computes for its result.
//!
//! Where the result is the call itself, the rule evaluates only what it evaluated before. A call
//! further inside may not be needed, so splitting for it is offered only if its cases are complete,
//! and the title says that the function becomes stricter.

use haldi_rewriting::{Head, Patterns, Variable, missing_cases, overlaps};
use haldi_semantics::{
    Constructor, Name, Value,
    hir::{Expr, ExprId, LocalId, Pat, PatId, RuleId},
    patterns::{self, Part, Shown, Symbol},
    prefix_form,
};
use itertools::Itertools;

use super::{
    Proposal,
    names::{Place, Taken},
    result,
    terms::{Callee, Operand, Term, arity, steps},
};
use crate::{
    Operation,
    splice::{Hole, Splice},
    written::{Fragment, Slot, Tightness, Written},
};

/// The term that each variable of the rule becomes.
type Case = Vec<Term>;

pub(super) fn split(
    host: &Written<'_>,
    operation: Operation,
    rule: RuleId,
    candidates: &[ExprId],
) -> Option<Proposal> {
    let db = host.db;
    if operation.default_rule(db).is_some() {
        return None;
    }
    let (binders, variables): (Vec<_>, Vec<_>) = splittable(host, rule).into_iter().unzip();
    let needed = result(host, rule).and_then(|expr| cases(host, expr, &variables));
    let (title, cases) = match needed {
        Some((_, cases)) => ("Split cases as needed".to_owned(), cases),
        None => candidates.iter().find_map(|&expr| {
            let (callee, cases) = cases(host, expr, &variables)?;
            let missing = missing_cases(&left_hand_sides(&cases), patterns::family(db), 0);
            let [callee, name] = [callee, operation].map(|it| prefix_form(it.name(db)));
            let title = format!("Split cases for `{callee}` (makes `{name}` stricter)");
            (!missing.truncated).then_some((title, cases))
        })?,
    };

    let range = host.map.range(rule);
    let mut taken = Taken::default();
    taken.add(host, range);
    let instance = |case: &Case| {
        let mut taken = taken.clone();
        let mut holes = Vec::new();
        for ((&binder, &variable), term) in binders.iter().zip(&variables).zip(case) {
            if let Term::Constructor(..) = term {
                let fragment = spell(host, term, &host.body[variable].name, &mut taken);
                holes.extend(instantiate(host, rule, (binder, variable), term, fragment)?);
            }
        }
        Some(host.copy(range, &holes))
    };
    let rules = cases.iter().map(instance).collect::<Option<_>>()?;
    Some(Proposal::new(title, host.edit(&[(range, Splice::Items(rules))])?))
}

/// The variables of a rule that a pattern can replace, each with its binder.
fn splittable(host: &Written<'_>, rule: RuleId) -> Vec<(PatId, LocalId)> {
    let body = host.body;
    let heads = patterns::heads(host.db, body, rule).filter_map(|(_, pat)| pat);
    let variables = heads.filter_map(|pat| match body[pat] {
        Pat::Variable(local) => Some((pat, local)),
        _ => None,
    });
    let repeated = body.pats.values().filter_map(|pat| match *pat {
        Pat::Repeat(local) => Some(local),
        _ => None,
    });
    let repeated = repeated.collect_vec();
    variables.filter(|(_, local)| !repeated.contains(local)).collect()
}

/// The cases of a call, if there is something to split. Cases that overlap would repeat answers.
fn cases(
    host: &Written<'_>,
    call: ExprId,
    variables: &[LocalId],
) -> Option<(Operation, Vec<Case>)> {
    let term = Operand::Expr(call).term(host, variables);
    let &Term::Call(Callee::Operation(callee), _) = &term else { return None };
    // Fresh variables must differ from all of the rule's, also those that the call does not use.
    let all = (0..variables.len()).map(|index| Term::Variable(Variable(index))).collect_vec();
    let padded = Term::Call(Callee::Operation(callee), [term.arguments(), &all].concat());
    let is_saturated = arity(host.db, callee)? <= term.arguments().len();
    let steps = steps(host.db, is_saturated.then_some(&padded)?)?;
    if steps.iter().all(|step| step.substitution.is_identity()) {
        return None;
    }
    let cases = steps.iter().map(|step| all.iter().map(|it| step.substitution.apply(it)).collect());
    let cases: Vec<Case> = cases.unique_by(left_hand_side).collect();
    overlaps(&left_hand_sides(&cases)).is_empty().then_some((callee, cases))
}

fn left_hand_side(case: &Case) -> Patterns<Symbol> {
    let head = |term: &Term| match term {
        Term::Constructor(symbol, fields) => Head::Symbol(symbol.clone(), fields.len()),
        _ => Head::Any,
    };
    case.iter().flat_map(Term::subterms).map(head).collect()
}

fn left_hand_sides(cases: &[Case]) -> Vec<Patterns<Symbol>> {
    cases.iter().map(left_hand_side).collect()
}

/// A term as a pattern, which is an expression too. What is left of a number or a list keeps the
/// name of the variable that the term replaces.
fn spell(host: &Written<'_>, term: &Term, name: &Name, taken: &mut Taken) -> Fragment {
    let rest = std::iter::successors(Some(term), |term| match term {
        Term::Constructor(Symbol::Constructor(Constructor::Cons), fields) => fields.last(),
        _ => term.arguments().iter().exactly_one().ok(),
    });
    let rest = rest.last();
    let base = name.strip_suffix('s').filter(|it| !it.is_empty()).unwrap_or(name);
    let heads = term.subterms().map(|part| match part {
        Term::Constructor(symbol, fields) => {
            Head::Symbol(Part::Symbol(symbol.clone()), fields.len())
        }
        _ if Some(part) == rest => Head::Symbol(Part::Variable(name.clone()), 0),
        _ => Head::Symbol(Part::Variable(taken.fresh(host, base)), 0),
    });
    let patterns: Patterns<Part> = heads.collect();
    let (text, tightness) = match patterns.iter().next().map(|it| patterns::show(host.db, it)) {
        Some(Shown::Atom(text)) => (text, Tightness::Atom),
        Some(Shown::Application(text)) => (text, Tightness::Application),
        Some(Shown::Operation(text)) => (text, Tightness::Loose),
        None => (name.to_string(), Tightness::Atom),
    };
    Fragment { code: Splice::Text(text), tightness }
}

/// The holes that put a term for a variable. `None` if a name of it is not visible at some use.
fn instantiate(
    host: &Written<'_>,
    rule: RuleId,
    (binder, variable): (PatId, LocalId),
    term: &Term,
    fragment: Fragment,
) -> Option<Vec<Hole>> {
    let constructors = term.subterms().filter_map(|part| match part {
        Term::Constructor(Symbol::Constructor(it), _) => Some(Value::Constructor(*it)),
        _ => None,
    });
    let constructors = constructors.collect_vec();
    let binder = host.parenthesized(host.map.range(binder));
    let mut holes = vec![(binder, fragment.clone().fit(Slot::Argument))];
    for expr in
        host.within(host.map.range(rule)).filter(|&it| host.body[it] == Expr::Local(variable))
    {
        let place = Place::new(host, host.map.range(expr).start());
        constructors.iter().all(|&it| place.sees_value(it)).then_some(())?;
        holes.push(host.hole(expr, fragment.clone()));
    }
    Some(holes)
}
