//! Small operations on terms and rules.

use haldi_dialects::system::{
    Rule, Substitution, SymbolId, System, Term, clashes, head, map_variables, shifted,
};
use haldi_rewriting::Variable;
use indexmap::IndexSet;

/// The index of an argument at each level below the root.
pub(super) type Path = Vec<usize>;

pub(super) fn variable(number: usize) -> Term {
    Term::Variable(Variable(number))
}

/// The lowest number that is above those of all its variables.
pub(super) fn variable_bound(term: &Term) -> usize {
    term.variables().map(|it| it.0 + 1).max().unwrap_or(0)
}

/// A call with a variable for each argument.
pub(super) fn any_call(system: &System, function: SymbolId) -> Term {
    Term::Call(function, (0..system[function].arity()).map(variable).collect())
}

pub(super) fn with_head(call: &Term, function: SymbolId) -> Term {
    Term::Call(function, call.arguments().to_vec())
}

pub(super) fn with_arguments(term: &Term, arguments: Vec<Term>) -> Term {
    match *term {
        Term::Variable(_) => term.clone(),
        Term::Constructor(symbol, _) => Term::Constructor(symbol, arguments),
        Term::Call(symbol, _) => Term::Call(symbol, arguments),
    }
}

pub(super) fn depth(term: &Term) -> usize {
    term.arguments().iter().map(|it| depth(it) + 1).max().unwrap_or(0)
}

pub(super) fn has_call(term: &Term) -> bool {
    term.subterms().any(|it| matches!(it, Term::Call(..)))
}

/// The first call whose arguments are values: in a stuck term, one that no rule applies to.
pub(super) fn innermost_call(term: &Term) -> Option<&Term> {
    term.subterms().find(|it| matches!(it, Term::Call(..)) && !it.arguments().iter().any(has_call))
}

/// Every subterm, the outer ones first.
pub(super) fn places(term: &Term) -> Vec<(Path, &Term)> {
    let (mut places, mut next) = (vec![(Path::new(), term)], 0);
    while let Some((path, term)) = places.get(next).cloned() {
        let below = term.arguments().iter().enumerate();
        places.extend(below.map(|(index, it)| ([&path[..], &[index]].concat(), it)));
        next += 1;
    }
    places
}

pub(super) fn replaced(term: &Term, path: &[usize], new: Term) -> Term {
    let Some((&index, rest)) = path.split_first() else { return new };
    let mut arguments = term.arguments().to_vec();
    arguments[index] = replaced(&arguments[index], rest, new);
    with_arguments(term, arguments)
}

/// The most general instance of both, whose variables are taken to be apart.
pub(super) fn overlap(a: &Term, b: &Term) -> Option<Term> {
    if clashes(a, b) {
        return None;
    }
    Some(Substitution::default().unify(a, &shifted(b, variable_bound(a)))?.apply(a))
}

/// Numbers the variables from 0, in the order of `seen` and then of their occurrence.
pub(super) fn renumbered(term: &Term, seen: &mut IndexSet<Variable>) -> Term {
    map_variables(term, &mut |it| variable(seen.insert_full(it).0))
}

/// The rule without the variables that it does not use.
pub(super) fn tidied(rule: &Rule) -> Rule {
    let mut seen = IndexSet::new();
    let rule = rule.map_terms(|it| renumbered(it, &mut seen));
    Rule { variables: seen.iter().map(|it| rule.variables[it.0].clone()).collect(), ..rule }
}

/// The symbols that a rule evaluates.
pub(super) fn used_by(rule: &Rule) -> impl Iterator<Item = SymbolId> {
    rule.evaluated().flat_map(Term::subterms).filter_map(head)
}

/// The roots, and the symbols that their rules lead to without entering one that is barred.
pub(super) fn reach(
    system: &System,
    roots: impl IntoIterator<Item = SymbolId>,
    is_barred: impl Fn(SymbolId) -> bool,
) -> IndexSet<SymbolId> {
    let (mut reached, mut next) = (IndexSet::from_iter(roots), 0);
    while let Some(&function) = reached.get_index(next) {
        let used = system.rules_of(function).flat_map(|(_, rule)| used_by(rule));
        reached.extend(used.filter(|&it| !is_barred(it)));
        next += 1;
    }
    reached
}
