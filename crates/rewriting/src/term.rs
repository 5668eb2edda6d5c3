//! Terms with variables, substitutions and unification.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::Symbol;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable(pub usize);

/// A term over constructors `C` and functions `F`. Whoever builds one bounds its depth, since
/// the operations on terms recurse.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Term<C, F> {
    Variable(Variable),
    Constructor(C, Vec<Self>),
    Call(F, Vec<Self>),
}

impl<C, F> Term<C, F> {
    pub fn arguments(&self) -> &[Self] {
        match self {
            Term::Variable(_) => &[],
            Term::Constructor(_, arguments) | Term::Call(_, arguments) => arguments,
        }
    }

    /// The term itself and all that is in it, in prefix order.
    pub fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let term = todo.pop()?;
            todo.extend(term.arguments().iter().rev());
            Some(term)
        })
    }

    /// Every occurrence of a variable, left to right.
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.subterms().filter_map(|term| match term {
            Term::Variable(variable) => Some(*variable),
            _ => None,
        })
    }
}

/// Bindings in the order in which they were made. A binding may mention variables that are bound
/// too, but never its own.
#[derive(Debug, Clone)]
pub struct Substitution<C, F> {
    bindings: IndexMap<Variable, Term<C, F>, FxBuildHasher>,
}

impl<C, F> Default for Substitution<C, F> {
    fn default() -> Self {
        Substitution { bindings: IndexMap::default() }
    }
}

impl<C: Symbol, F: Symbol> Substitution<C, F> {
    pub fn is_identity(&self) -> bool {
        self.bindings.is_empty()
    }

    pub(crate) fn bind(&mut self, variable: Variable, term: Term<C, F>) {
        self.bindings.insert(variable, term);
    }

    /// The term with its root looked up, until that is no bound variable.
    pub(crate) fn resolve<'a>(&'a self, mut term: &'a Term<C, F>) -> &'a Term<C, F> {
        while let Term::Variable(variable) = term
            && let Some(bound) = self.bindings.get(variable)
        {
            term = bound;
        }
        term
    }

    pub fn apply(&self, term: &Term<C, F>) -> Term<C, F> {
        let apply_all = |terms: &[Term<C, F>]| terms.iter().map(|it| self.apply(it)).collect();
        match self.resolve(term) {
            Term::Variable(variable) => Term::Variable(*variable),
            Term::Constructor(it, fields) => Term::Constructor(it.clone(), apply_all(fields)),
            Term::Call(function, arguments) => Term::Call(function.clone(), apply_all(arguments)),
        }
    }

    /// The most general extension that makes the two terms equal as they are written: no call is
    /// evaluated. Where one term has no variables, this is matching.
    pub fn unify(mut self, left: &Term<C, F>, right: &Term<C, F>) -> Option<Self> {
        let mut pairs = vec![(left.clone(), right.clone())];
        while let Some((left, right)) = pairs.pop() {
            let (left, right) = match (self.apply(&left), self.apply(&right)) {
                (left, right) if left == right => continue,
                (Term::Variable(variable), term) | (term, Term::Variable(variable)) => {
                    if term.variables().any(|it| it == variable) {
                        return None;
                    }
                    self.bind(variable, term);
                    continue;
                }
                (Term::Constructor(a, left), Term::Constructor(b, right)) if a == b => {
                    (left, right)
                }
                (Term::Call(f, left), Term::Call(g, right)) if f == g => (left, right),
                _ => return None,
            };
            if left.len() != right.len() {
                return None;
            }
            pairs.extend(left.into_iter().zip(right).rev());
        }
        Some(self)
    }
}
