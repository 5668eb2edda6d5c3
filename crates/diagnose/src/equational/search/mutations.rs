//! Changes to one rule: deleting it, replacing a part of it, or adding it for a stuck call.

use haldi_dialects::system::{Rule, SortId, Term, head, is_linear};
use haldi_syntax::TextRange;
use itertools::Itertools;

use super::{
    Candidate,
    enumeration::{Entry, Enumeration},
    name,
};
use crate::{
    Budget,
    equational::{
        cases::{Case, Runner},
        inputs::variable_sorts,
        problem::Problem,
        terms::{
            Path, has_call, innermost_call, overlap, places, reach, renumbered, replaced, tidied,
            variable, variable_bound,
        },
    },
};

/// A pattern is changed by one constructor.
const LARGEST_PATTERN: usize = 3;

pub(super) struct Mutations<'a> {
    problem: &'a Problem,
    /// The indices of the rules that the failing case may depend on, those that it uses first.
    suspects: Vec<usize>,
    /// A rule for the call at which the case is stuck, whose right side is yet to be found.
    new_rule: Option<Rule>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Right,
    Condition(usize),
    Left,
}

impl<'a> Mutations<'a> {
    pub(super) fn new(problem: &'a Problem, failing: &Case, budget: &Budget<'_>) -> Self {
        let system = &problem.system;
        let run = Runner::tracing(system.clone(), budget).run(failing, failing.function());
        let functions = reach(system, [failing.function()], |_| false);
        let rules = system
            .rules
            .iter()
            .positions(|it| it.range.is_some() && functions.contains(&it.function()));
        let suspects = rules.sorted_by_key(|it| !run.rules.contains(it)).collect();
        let stuck = run.stuck.first().and_then(innermost_call);
        Mutations {
            problem,
            suspects,
            new_rule: stuck.and_then(|it| rule_for_gap(problem, &system.rules, it)),
        }
    }

    /// Those that bring in a term of this size. For size 0, the deletions.
    pub(super) fn of_size(&self, size: usize) -> impl Iterator<Item = Candidate> {
        let (problem, rules) = (self.problem, &self.problem.system.rules);
        let changes = self.suspects.iter().flat_map(move |&index| {
            let (rule, function) = (&rules[index], name(problem, rules[index].function()));
            let deletion = (size == 0).then_some((None, format!("Delete a rule of `{function}`")));
            let changes = self
                .changes(rule, size)
                .map(move |it| (Some(it), format!("Change a rule of `{function}`")));
            deletion.into_iter().chain(changes).map(move |(new, title)| {
                let mut rules = rules.clone();
                rules.splice(index..=index, new);
                Candidate { title, rules }
            })
        });
        let additions = self.new_rule.iter().flat_map(move |rule| {
            let kind = problem.result_kind(rule.function());
            self.terms(kind, self.variables(rule), size).into_iter().map(move |right| {
                let title = format!("Add a rule to `{}`", name(problem, rule.function()));
                Candidate { title, rules: [&rules[..], &[Rule { right, ..rule.clone() }]].concat() }
            })
        });
        additions.chain(changes)
    }

    fn changes<'r>(&'r self, rule: &'r Rule, size: usize) -> impl Iterator<Item = Rule> + 'r {
        let conditions =
            rule.conditions.iter().enumerate().map(|(at, it)| (Side::Condition(at), &it.term));
        let left = (size <= LARGEST_PATTERN).then_some((Side::Left, &rule.left));
        let sides = std::iter::once((Side::Right, &rule.right)).chain(conditions).chain(left);
        let sites =
            sides.flat_map(|(side, term)| places(term).into_iter().rev().map(move |it| (side, it)));
        let sites = sites.filter(|(side, (path, _))| *side != Side::Left || !path.is_empty());
        sites.flat_map(move |(side, (path, old))| {
            let kept = std::iter::once(old).chain(old.arguments()).map(|it| self.atom(rule, it));
            let atoms =
                self.variables(rule).into_iter().chain(kept).unique_by(|it| it.term.clone());
            let terms = self.terms(self.atom(rule, old).kind, atoms.collect(), size).into_iter();
            terms.filter(move |it| it != old).filter_map(move |it| changed(rule, side, &path, it))
        })
    }

    fn terms(&self, kind: SortId, atoms: Vec<Entry>, size: usize) -> Vec<Term> {
        let (mut enumeration, mut terms) =
            (Enumeration::new(self.problem, kind, atoms), Vec::new());
        for _ in 0..size {
            let entries = enumeration.grow(|_, _| Some(Vec::new())).iter();
            terms = entries.filter(|it| it.kind == kind).map(|it| it.term.clone()).collect();
        }
        terms
    }

    fn variables(&self, rule: &Rule) -> Vec<Entry> {
        (0..rule.variables.len()).map(|it| self.atom(rule, &variable(it))).collect()
    }

    fn atom(&self, rule: &Rule, term: &Term) -> Entry {
        let kind = match term {
            Term::Variable(it) => self.problem.kind(rule.variables[it.0].1),
            Term::Constructor(symbol, _) | Term::Call(symbol, _) => {
                self.problem.result_kind(*symbol)
            }
        };
        // That of `if` is the kind of its branches.
        let kind = match term.arguments().last() {
            Some(last) if kind == SortId::ANY => self.atom(rule, last).kind,
            _ => kind,
        };
        Entry { term: term.clone(), kind, values: Vec::new() }
    }
}

/// `None` if the result would be no rule.
fn changed(rule: &Rule, side: Side, path: &Path, new: Term) -> Option<Rule> {
    if side == Side::Left && has_call(&new) {
        return None;
    }
    let mut changed = rule.clone();
    let term = match side {
        Side::Right => &mut changed.right,
        Side::Condition(at) => &mut changed.conditions[at].term,
        Side::Left => &mut changed.left,
    };
    *term = replaced(term, path, new);
    let mut bound = changed.left.variables().collect_vec();
    for condition in &changed.conditions {
        condition.term.variables().all(|it| bound.contains(&it)).then_some(())?;
        bound.extend(condition.pattern.variables());
    }
    let is_rule = changed.right.variables().all(|it| bound.contains(&it));
    (is_rule && (is_linear(&changed.left) || !is_linear(&rule.left))).then(|| tidied(&changed))
}

/// Generalises a call that no rule applies to, as far as it stays clear of the rules. If only
/// their conditions or sorts fail, the new rule is a default one.
pub(super) fn rule_for_gap(problem: &Problem, rules: &[Rule], call: &Term) -> Option<Rule> {
    let function = head(call)?;
    let lefts =
        rules.iter().filter(|it| it.function() == function).map(|it| &it.left).collect_vec();
    let meets = |pattern: &Term| lefts.iter().filter(|it| overlap(pattern, it).is_some()).count();
    let (mut left, mut next) = (call.clone(), 1);
    while let Some((path, _)) = places(&left).get(next) {
        let wider = replaced(&left, path, variable(variable_bound(&left)));
        if meets(&wider) == meets(call) {
            left = wider;
        }
        next += 1;
    }
    let left = renumbered(&left, &mut Default::default());
    let variables = variable_sorts(problem, &left).into_iter().map(|it| ("".into(), it)).collect();
    let range = Some(TextRange::empty(problem.homes.get(&function)?.end));
    Some(Rule {
        right: left.clone(),
        left,
        conditions: Vec::new(),
        variables,
        is_default: meets(call) > 0,
        range,
    })
}
