//! The abstract semantics: the least fixpoint of the consequence operator over depth-k terms.
//!
//! Every call that has a value is, with that value, an instance of some equation. A call need not
//! be evaluated, which ⊥ stands for: so lazy functions and endless values get their equations too.
//! A function whose equations are too many, or whose rules match on calls, may give anything.

mod derivation;

use haldi_dialects::system::{Rule, SymbolId, System, Term, head};
use haldi_rewriting::Variable;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::derivation::Derivation;
use super::{
    problem::Language,
    terms::{
        any_call, has_call, overlap, places, reach, renumbered, used_by, variable, variable_bound,
        with_arguments, with_head,
    },
};
use crate::Budget;

const MOST_EQUATIONS: usize = 300;
/// The unifications that one function may take, and all together.
const MOST_WORK: u64 = 20_000;
const FUEL: u64 = 100_000;
/// So many comparisons of equations count as one.
const COMPARISONS: u64 = 16;
/// What one costs, in steps of the machine.
const PRICE: u64 = 150;

const BOTTOM: Term = Term::Constructor(SymbolId::ELIDED, Vec::new());

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Equation {
    pub(super) call: Term,
    pub(super) result: Term,
    /// Whether it holds for all values of its variables. One that stems from a cut only may hold.
    pub(super) is_exact: bool,
}

pub(super) struct Semantics<'a> {
    system: &'a System,
    depth: usize,
    functions: IndexMap<SymbolId, Meaning>,
    fuel: u64,
}

#[derive(Default)]
struct Meaning {
    equations: Vec<Equation>,
    is_blind: bool,
    work: u64,
}

impl<'a> Semantics<'a> {
    pub(super) fn of(
        system: &'a System,
        roots: impl IntoIterator<Item = SymbolId>,
        depth: usize,
        budget: &Budget<'_>,
    ) -> Self {
        let has_meaning =
            |&it: &SymbolId| !system[it].is_constructor || system.rules_of(it).next().is_some();
        let symbols = reach(system, roots, |_| false).into_iter().filter(has_meaning);
        let functions = symbols.map(|it| (it, Meaning::default())).collect();
        let mut semantics = Semantics { system, depth, functions, fuel: FUEL };
        // Callees come last, and so are taken first.
        let mut stale: IndexSet<SymbolId> = semantics.functions.keys().copied().collect();
        while let Some(function) = stale.pop() {
            if semantics.extend(function, budget) {
                let callers = system.rules.iter().filter(|it| used_by(it).contains(&function));
                stale.extend(
                    callers.map(Rule::function).filter(|it| semantics.functions.contains_key(it)),
                );
            }
        }
        semantics
    }

    /// One step of the operator for one function. Tells whether that found something new.
    fn extend(&mut self, function: SymbolId, budget: &Budget<'_>) -> bool {
        let Meaning { is_blind: false, work, .. } = self.functions[&function] else { return false };
        let rules = self.system.rules_of(function).map(|(_, it)| it).collect_vec();
        let is_plain = |rule: &&Rule| !rule.left.arguments().iter().any(has_call);
        let fuel = MOST_WORK.saturating_sub(work).min(self.fuel);
        let mut derivation = Derivation::new(self, fuel);
        let found =
            rules.iter().flat_map(|rule| derivation.consequences(rule)).unique().collect_vec();
        let (mut left, mut has_grown) = (derivation.fuel, false);

        let meaning = &mut self.functions[&function];
        for equation in found {
            left = left.saturating_sub(meaning.equations.len() as u64 / COMPARISONS);
            has_grown |= left > 0 && meaning.add(equation);
        }
        meaning.work += fuel - left;
        self.fuel -= fuel - left;
        budget.spend(PRICE * (fuel - left));
        meaning.is_blind = left == 0
            || meaning.equations.len() > MOST_EQUATIONS
            || self.system[function].is_constructor
            || !rules.iter().all(is_plain)
            || budget.is_exhausted();
        if meaning.is_blind {
            let call = any_call(self.system, function);
            let result = variable(variable_bound(&call));
            meaning.equations = vec![Equation { call, result, is_exact: false }];
        }
        has_grown || meaning.is_blind
    }

    /// The equations of a function that give it a whole value.
    pub(super) fn values(&self, function: SymbolId) -> impl Iterator<Item = &Equation> {
        let equations = self.functions.get(&function).into_iter().flat_map(|it| &it.equations);
        equations.filter(|it| !has_bottom(&it.result))
    }

    /// What one step with a rule of the system makes of these equations.
    pub(super) fn consequences(&self, rule: &Rule) -> Vec<Equation> {
        Derivation::new(self, MOST_WORK).consequences(rule)
    }

    /// Whether the equation is sure to hold.
    pub(super) fn proves(&self, equation: &Equation) -> bool {
        self.values(equation.function()).any(|it| it.is_exact && it.subsumes(equation))
    }

    /// Whether some instance of the equation may hold.
    pub(super) fn allows(&self, equation: &Equation) -> bool {
        self.values(equation.function()).any(|it| it.overlaps(equation))
    }

    /// Whether some instance of the call may have a value.
    pub(super) fn may_define(&self, call: &Term) -> bool {
        head(call).is_some_and(|it| self.values(it).any(|it| overlap(&it.call, call).is_some()))
    }
}

impl Meaning {
    fn add(&mut self, new: Equation) -> bool {
        let outdoes = |a: &Equation, b: &Equation| (a.is_exact || !b.is_exact) && a.subsumes(b);
        if self.equations.iter().any(|old| outdoes(old, &new)) {
            return false;
        }
        self.equations.retain(|old| !outdoes(&new, old));
        self.equations.push(new);
        true
    }
}

impl Equation {
    /// Replaces each subterm at `depth` with a new variable.
    fn cut(call: &Term, result: &Term, is_exact: bool, depth: usize) -> Equation {
        fn cut(term: &Term, depth: usize, next: &mut usize) -> Term {
            let Some(below) = depth.checked_sub(1) else {
                *next += 1;
                return variable(*next - 1);
            };
            with_arguments(term, term.arguments().iter().map(|it| cut(it, below, next)).collect())
        }
        let first = variable_bound(call).max(variable_bound(result));
        let (mut next, mut seen) = (first, IndexSet::new());
        let [call, result] =
            [call, result].map(|it| renumbered(&cut(it, depth, &mut next), &mut seen));
        Equation { call, result, is_exact: is_exact && next == first }
    }

    pub(super) fn function(&self) -> SymbolId {
        head(&self.call).expect("a call is no variable")
    }

    /// The same, said of another function.
    pub(super) fn of(&self, function: SymbolId) -> Equation {
        Equation { call: with_head(&self.call, function), ..self.clone() }
    }

    /// Both sides as one term, whatever the function.
    fn whole(&self) -> Term {
        Term::Call(
            SymbolId::EQUAL,
            [self.call.arguments(), std::slice::from_ref(&self.result)].concat(),
        )
    }

    pub(super) fn overlaps(&self, other: &Equation) -> bool {
        overlap(&self.whole(), &other.whole()).is_some()
    }

    /// The part of it that is about the calls of the other too.
    pub(super) fn within(&self, other: &Equation) -> Option<Equation> {
        let any_result =
            Equation { result: variable(variable_bound(&other.call)), ..other.clone() };
        let whole = renumbered(&overlap(&self.whole(), &any_result.whole())?, &mut IndexSet::new());
        let (result, arguments) = whole.arguments().split_last()?;
        let call = Term::Call(self.function(), arguments.to_vec());
        Some(Equation { call, result: result.clone(), is_exact: self.is_exact })
    }

    /// Whether the other is an instance of it, or of a less evaluated form of it.
    fn subsumes(&self, other: &Equation) -> bool {
        fn fits<'t>(
            pattern: &Term,
            term: &'t Term,
            bound: &mut FxHashMap<Variable, &'t Term>,
        ) -> bool {
            let mut pairs = pattern.arguments().iter().zip(term.arguments());
            match pattern {
                _ if *term == BOTTOM => true,
                Term::Variable(variable) => *bound.entry(*variable).or_insert(term) == term,
                _ => head(pattern) == head(term) && pairs.all(|(it, term)| fits(it, term, bound)),
            }
        }
        let bound = &mut FxHashMap::default();
        fits(&self.call, &other.call, bound) && fits(&self.result, &other.result, bound)
    }

    /// A variable that stands for what was cut off is marked with `^`.
    pub(super) fn show(&self, language: &dyn Language, depth: usize) -> String {
        let all = places(&self.call).into_iter().chain(places(&self.result));
        let deep = all.filter(|(path, _)| path.len() >= depth).map(|(_, it)| it).collect_vec();
        let name = |number: usize| {
            let is_cut = deep.contains(&&variable(number)) || number >= variable_bound(&self.call);
            let letter = ["X", "Y", "Z", "U", "V", "W"].get(number).map(|it| it.to_string());
            format!("{}{}", if is_cut { "^" } else { "" }, letter.unwrap_or(format!("X{number}")))
        };
        let names = (0..variable_bound(&self.whole())).map(name).collect_vec();
        format!("{} = {}", language.term(&self.call, &names), language.term(&self.result, &names))
    }
}

fn has_bottom(term: &Term) -> bool {
    term.subterms().any(|it| *it == BOTTOM)
}
