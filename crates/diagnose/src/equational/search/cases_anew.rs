//! Writes each wrong rule of a specified function anew, and adds those that are missing.
//!
//! The specification answers for the calls on a new right side, so each rule is found alone, however
//! many are wrong. Where no small right side fits a pattern, the pattern is split into cases.

use haldi_dialects::system::{
    Rule, SortId, SymbolId, Term, is_instance, map_variables, matching, size,
};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{
    Candidate, Judge,
    enumeration::{Entry, Enumeration},
    mutations::rule_for_gap,
    name,
};
use crate::{
    Correction,
    equational::{
        cases::{Case, Runner, Verdict},
        inputs::constructors,
        problem::Problem,
        step::Step,
        terms::{reach, tidied, variable},
    },
};

const MOST_ATTEMPTS: usize = 8;
/// How many cases of a pattern shape its right side, beside those that earlier attempts failed.
const EXAMPLES: usize = 5;
const LARGEST_RIGHT_SIDE: usize = 7;
const MOST_SPLITS: usize = 2;
const MOST_NEW_RULES: usize = 8;
const CALL_FUEL: u64 = 2_000;
/// What building one value costs, in steps of the machine.
const VALUE_PRICE: u64 = 100;
/// Terms that give larger values are not followed further.
const LARGEST_VALUE: usize = 100;

struct Writer<'j, 'a> {
    judge: &'j mut Judge<'a>,
    problem: &'a Problem,
    step: Step,
    oracle: Runner<'a>,
    /// The value of each call that has exactly one.
    answers: FxHashMap<Term, Option<Term>>,
}

pub(super) fn rewrite(judge: &mut Judge<'_>) -> Option<Correction> {
    let (problem, step) = (judge.problem, Step::new(judge.problem));
    let oracle = Runner::new(step.system.clone(), judge.budget);
    let mut writer = Writer { judge, problem, step, oracle, answers: FxHashMap::default() };
    for _ in 0..MOST_ATTEMPTS {
        let known = writer.judge.guides.len();
        let candidate = writer.attempt()?;
        let correction = writer.judge.accept(candidate);
        if correction.is_some() || writer.judge.guides.len() == known {
            return correction;
        }
    }
    None
}

impl<'a> Writer<'_, 'a> {
    fn attempt(&mut self) -> Option<Candidate> {
        let original = &self.problem.system.rules;
        let wrong = (0..original.len()).filter(|&it| self.is_wrong(it)).collect_vec();
        let right = original.iter().enumerate().filter(|(index, _)| !wrong.contains(index));
        let mut rules = right.map(|(_, it)| it.clone()).collect_vec();
        let (kept, mut changed) = (rules.len(), IndexSet::new());
        for rule in wrong.iter().map(|&it| &original[it]) {
            changed.insert(rule.function());
            if !self.cases(rule).into_iter().all(|(_, case)| self.is_covered(&rules, case)) {
                rules.extend(self.write(rule.clone(), MOST_SPLITS)?);
            }
        }
        for case in &self.judge.cases.all {
            if !self.is_covered(&rules, case) && rules.len() <= kept + MOST_NEW_RULES {
                changed.insert(case.function());
                rules.extend(
                    self.write(rule_for_gap(self.problem, &rules, &case.call)?, MOST_SPLITS)?,
                );
            }
        }
        let names = changed.iter().map(|&it| format!("`{}`", name(self.problem, it))).join(", ");
        (rules.len() <= kept + MOST_NEW_RULES)
            .then(|| Candidate { title: format!("Rewrite rules of {names}"), rules })
    }

    fn is_wrong(&mut self, index: usize) -> bool {
        let Some(&probe) = self.step.probes.get(&index) else { return false };
        let rule = &self.problem.system.rules[index];
        let is_recursion = rule.right == rule.left;
        let mut cases = self.cases(rule).into_iter();
        rule.range.is_some()
            && (is_recursion
                || cases
                    .any(|(_, case)| case.judge(&self.oracle.run(case, probe)) == Verdict::Wrong))
    }

    fn is_covered(&mut self, rules: &[Rule], case: &Case) -> bool {
        rules.iter().any(|it| self.applies(it, case))
    }

    /// Takes a condition that binds variables to hold.
    fn applies(&mut self, rule: &Rule, case: &Case) -> bool {
        let Some(bindings) = matching(&case.call, &rule.left) else { return false };
        rule.conditions.iter().take_while(|it| it.is_test()).all(|condition| {
            let test = map_variables(&condition.term, &mut |it| bindings[&it].clone());
            self.answer(&test).as_ref() == Some(&condition.pattern)
        })
    }

    /// Those that the rule applies to, with their indices.
    fn cases(&mut self, rule: &Rule) -> Vec<(usize, &'a Case)> {
        let others = self.problem.system.rules_of(rule.function());
        let others = others.filter(|(_, it)| rule.is_default && !it.is_default).collect_vec();
        let all = self
            .judge
            .cases
            .all
            .iter()
            .enumerate()
            .filter(|(_, it)| is_instance(&it.call, &rule.left));
        all.filter(|(_, it)| {
            self.applies(rule, it) && !others.iter().any(|(_, other)| self.applies(other, it))
        })
        .collect()
    }

    fn answer(&mut self, term: &Term) -> Option<Term> {
        if let Some(known) = self.answers.get(term) {
            return known.clone();
        }
        let asked = self.step.system.rebuild(term, &|it| self.step.callee(self.problem, it));
        let found = self.oracle.evaluate(&asked, None, CALL_FUEL);
        let value = found.values.into_iter().exactly_one().ok();
        let value = value.filter(|it| found.is_complete && size(it) <= LARGEST_VALUE);
        self.answers.insert(term.clone(), value.clone());
        value
    }

    /// Rules for the left side and the conditions of this one.
    fn write(&mut self, rule: Rule, splits: usize) -> Option<Vec<Rule>> {
        let cases = self.cases(&rule).into_iter().enumerate();
        let examples = cases
            .filter(|(rank, (index, _))| *rank < EXAMPLES || self.judge.guides.contains(index));
        let (indices, examples): (Vec<usize>, Vec<&Case>) = examples.map(|(_, it)| it).unzip();
        if examples.is_empty() {
            return Some(Vec::new());
        }
        self.judge.seen.extend(indices);
        if let Some(right) = self.right_side(&rule, &examples) {
            return Some(vec![Rule { right, ..rule }]);
        }
        let splits = splits.checked_sub(1).filter(|_| !rule.is_default)?;
        let alternatives = rule.left.variables().unique().filter_map(|it| {
            let parts =
                split(self.problem, &rule, it.0).into_iter().map(|it| self.write(it, splits));
            Some(parts.collect::<Option<Vec<_>>>()?.concat()).filter(|it| !it.is_empty())
        });
        alternatives.min_by_key(|rules| rules.iter().map(|it| 2 + size(&it.right)).sum::<usize>())
    }

    fn right_side(&mut self, rule: &Rule, examples: &[&Case]) -> Option<Term> {
        let (problem, budget, function) = (self.problem, self.judge.budget, rule.function());
        let bindings: Vec<_> =
            examples.iter().map(|it| matching(&it.call, &rule.left)).collect::<Option<_>>()?;
        let atoms = rule.left.variables().unique().map(|it| Entry {
            term: variable(it.0),
            kind: problem.kind(rule.variables[it.0].1),
            values: bindings.iter().map(|bound| bound[&it].clone()).collect(),
        });
        let kind: SortId = problem.result_kind(function);
        let mut enumeration = Enumeration::new(problem, kind, atoms.collect());
        let leads_back =
            |&it: &SymbolId| reach(&problem.system, [it], |_| false).contains(&function);
        let recursive = problem.vocabulary.iter().copied().filter(leads_back).collect_vec();
        for _ in 0..LARGEST_RIGHT_SIDE {
            let entries = enumeration.grow(|symbol, arguments| {
                let value = |(index, example): (usize, &&Case)| {
                    let term = problem.system.apply(
                        symbol,
                        arguments.iter().map(|it| it.values[index].clone()).collect(),
                    );
                    match term {
                        _ if recursive.contains(&symbol) && !is_smaller(&term, &example.call) => {
                            None
                        }
                        Term::Call(..) => self.answer(&term),
                        _ => Some(term),
                    }
                };
                budget.spend(VALUE_PRICE * examples.len() as u64);
                (!budget.is_exhausted()).then_some(())?;
                examples.iter().enumerate().map(value).collect()
            });
            let fits = |it: &&Entry| {
                it.values.iter().zip(examples).all(|(it, case)| case.expected.contains(it))
            };
            if let Some(entry) = entries.iter().find(fits) {
                return Some(entry.term.clone());
            }
        }
        None
    }
}

/// Whether a recursion from the other call to this one heads for an end.
fn is_smaller(call: &Term, other: &Term) -> bool {
    size(call) < size(other)
        || call.arguments().iter().map(size).lt(other.arguments().iter().map(size))
}

/// The rule for each constructor that one of its variables can have.
fn split(problem: &Problem, rule: &Rule, number: usize) -> Vec<Rule> {
    let forms = constructors(problem, rule.variables[number].1).unique_by(|(symbol, _)| *symbol);
    let cases = forms.map(|(symbol, signature)| {
        let (mut rule, first) = (rule.clone(), rule.variables.len());
        rule.variables.extend(signature.arguments.iter().map(|&it| ("".into(), it)));
        let pattern =
            Term::Constructor(symbol, (first..rule.variables.len()).map(variable).collect());
        let replace = &mut |it: haldi_rewriting::Variable| {
            if it.0 == number { pattern.clone() } else { variable(it.0) }
        };
        tidied(&rule.map_terms(|it| map_variables(it, replace)))
    });
    cases.collect()
}
