//! The rules of a file, and which of them apply to a goal.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use text_size::TextRange;

use super::{
    term::{Fingerprint, Term, Variable},
    unify::{Unifier, may_unify, unify},
};

/// An axiom or a sentence. For a goal, the conclusion is what an answer shows.
#[derive(Debug, Clone)]
pub(crate) struct Rule {
    pub(crate) range: TextRange,
    /// The name of the function or predicate that it belongs to.
    pub(crate) owner: SmolStr,
    pub(crate) conclusion: Term,
    pub(crate) equations: Vec<(Term, Term)>,
    pub(crate) conditions: Vec<Condition>,
    /// By their serial numbers.
    pub(crate) variables: Vec<(SmolStr, Variable)>,
}

#[derive(Debug, Clone)]
pub(crate) struct Condition {
    pub(crate) range: TextRange,
    pub(crate) term: Term,
    /// How many of its last items are results.
    pub(crate) results: usize,
}

#[derive(Debug)]
pub(crate) struct Theory {
    pub(crate) rules: Vec<Rule>,
    /// The rules of each owner. Its index is that of its function in core.
    pub(crate) owners: IndexMap<SmolStr, Vec<usize>>,
    /// For each rule, how many variables the earlier ones have.
    offsets: Vec<u32>,
    by_name: FxHashMap<Fingerprint, Vec<usize>>,
    /// The rules whose conclusions have a variable in their name.
    pub(super) nameless: Vec<usize>,
    /// For some of those, patterns for all names that they can give.
    pub(super) yields: FxHashMap<usize, Vec<Term>>,
}

/// A rule whose variables are numbered from `base`, and one way in which it applies.
#[derive(Debug, Clone)]
pub(crate) struct Application {
    pub(crate) rule: usize,
    pub(crate) base: u64,
    pub(crate) unifier: Unifier,
}

impl Rule {
    pub(crate) fn has_consistent_equations(&self) -> bool {
        !unify(self.equations.clone()).is_empty()
    }
}

impl Theory {
    pub(crate) fn new(rules: Vec<Rule>) -> Theory {
        let (mut owners, mut by_name) = (IndexMap::<_, Vec<_>>::new(), FxHashMap::default());
        let (mut offsets, mut nameless, mut variables) = (Vec::new(), Vec::new(), 0);
        for (index, rule) in rules.iter().enumerate() {
            owners.entry(rule.owner.clone()).or_default().push(index);
            match rule.conclusion.name().fingerprint() {
                Some(name) => by_name.entry(name).or_insert_with(Vec::new).push(index),
                None => nameless.push(index),
            }
            offsets.push(variables);
            variables += rule.variables.len() as u32;
        }
        let yields = FxHashMap::default();
        let mut theory = Theory { rules, owners, offsets, by_name, nameless, yields };
        theory.find_yields();
        theory
    }

    /// The rules that the goal may be an instance of, in their order.
    pub(crate) fn candidates(&self, goal: &Term) -> impl Iterator<Item = usize> {
        let name = goal.name().fingerprint();
        let named = name.and_then(|name| self.by_name.get(&name)).into_iter().flatten();
        let indexed = named.merge(&self.nameless).copied().take_while(move |_| name.is_some());
        let all = 0..if name.is_some() { 0 } else { self.rules.len() };
        indexed.chain(all).filter(move |rule| {
            let can_yield = |names: &Vec<Term>| names.iter().any(|it| may_unify(it, goal.name()));
            may_unify(&self.rules[*rule].conclusion, goal)
                && self.yields.get(rule).is_none_or(can_yield)
        })
    }

    pub(crate) fn applications(&self, goal: &Term, base: u64) -> impl Iterator<Item = Application> {
        self.candidates(goal).flat_map(move |rule| {
            let Rule { conclusion, equations, .. } = &self.rules[rule];
            let copy = |term| self.copy(rule, base, term);
            let equations = equations.iter().map(|(left, right)| (copy(left), copy(right)));
            let pairs = equations.chain([(goal.clone(), copy(conclusion))]).collect();
            unify(pairs).into_iter().map(move |unifier| Application { rule, base, unifier })
        })
    }

    /// A quick test, which is wrong only in saying yes.
    pub(crate) fn may_conclude(&self, goal: &Term) -> bool {
        self.candidates(goal).any(|rule| {
            let lengths = |term: &Term| {
                let least = term.items().iter().filter(|it| !it.is_string()).count();
                (least, if least == term.items().len() { least } else { usize::MAX })
            };
            let conclusion = &self.rules[rule].conclusion;
            let (wanted, given) = (lengths(goal), lengths(conclusion));
            goal.as_variable().or(conclusion.as_variable()).is_some()
                || (wanted.0 <= given.1 && given.0 <= wanted.1)
        })
    }

    /// A term of a rule, with its variables numbered from `base`.
    pub(crate) fn copy(&self, rule: usize, base: u64, term: &Term) -> Term {
        term.replace(&|variable| {
            let origin = Some(self.offsets[rule] + variable.serial as u32);
            Term::Variable(Variable { serial: base + variable.serial, origin, ..variable })
        })
    }

    pub(crate) fn conditions(&self, application: &Application) -> impl Iterator<Item = Term> {
        let Application { rule, base, unifier } = application;
        let conditions = self.rules[*rule].conditions.iter();
        conditions.map(|it| unifier.bindings.apply(&self.copy(*rule, *base, &it.term)))
    }

    /// The first serial number that an application leaves unused.
    pub(crate) fn end_of(&self, application: &Application) -> u64 {
        application.base + self.rules[application.rule].variables.len() as u64
    }

    pub(crate) fn spelling(&self, origin: u32) -> &str {
        let rule = self.offsets.partition_point(|&offset| offset <= origin) - 1;
        &self.rules[rule].variables[(origin - self.offsets[rule]) as usize].0
    }

    /// The index of a rule's owner, and its own among the rules of that.
    pub(crate) fn place_of(&self, rule: usize) -> (usize, usize) {
        let (owner, _, rules) =
            self.owners.get_full(&self.rules[rule].owner).expect("it is listed");
        (owner, rules.partition_point(|&other| other < rule))
    }
}
