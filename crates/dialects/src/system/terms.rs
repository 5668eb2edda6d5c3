//! Small operations on the terms of a system.

use haldi_rewriting::Variable;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::SymbolId;

pub type Term = haldi_rewriting::Term<SymbolId, SymbolId>;
pub type Substitution = haldi_rewriting::Substitution<SymbolId, SymbolId>;

pub fn head(term: &Term) -> Option<SymbolId> {
    match *term {
        Term::Variable(_) => None,
        Term::Constructor(symbol, _) | Term::Call(symbol, _) => Some(symbol),
    }
}

pub fn size(term: &Term) -> usize {
    term.subterms().count()
}

pub fn is_linear(term: &Term) -> bool {
    term.variables().all_unique()
}

/// Whether the two have different symbols at some place: a cheap proof that they do not unify.
pub fn clashes(a: &Term, b: &Term) -> bool {
    head(a).zip(head(b)).is_some_and(|(f, g)| {
        f != g || a.arguments().iter().zip(b.arguments()).any(|(a, b)| clashes(a, b))
    })
}

/// Whether the pattern's variables can be replaced to give the term. The term's own stay fixed.
pub fn is_instance(term: &Term, pattern: &Term) -> bool {
    matching(term, pattern).is_some()
}

pub fn matching<'a>(term: &'a Term, pattern: &Term) -> Option<FxHashMap<Variable, &'a Term>> {
    let (mut bindings, mut pairs) = (FxHashMap::default(), vec![(term, pattern)]);
    while let Some((term, pattern)) = pairs.pop() {
        let fits = match pattern {
            Term::Variable(variable) => *bindings.entry(*variable).or_insert(term) == term,
            _ => head(term) == head(pattern),
        };
        if !fits {
            return None;
        }
        pairs.extend(term.arguments().iter().zip(pattern.arguments()));
    }
    Some(bindings)
}

/// Replaces each occurrence of a variable, left to right.
pub fn map_variables(term: &Term, replace: &mut impl FnMut(Variable) -> Term) -> Term {
    let mut all = |terms: &[Term]| terms.iter().map(|it| map_variables(it, replace)).collect();
    match term {
        Term::Variable(variable) => replace(*variable),
        Term::Constructor(symbol, fields) => Term::Constructor(*symbol, all(fields)),
        Term::Call(symbol, arguments) => Term::Call(*symbol, all(arguments)),
    }
}

/// A variant whose variables are numbered from `offset`.
pub fn shifted(term: &Term, offset: usize) -> Term {
    map_variables(term, &mut |it| Term::Variable(Variable(it.0 + offset)))
}
