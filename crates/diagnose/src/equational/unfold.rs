//! The paper's top-down corrector: unfold a rule, and delete what the positive examples do not need.

use haldi_dialects::system::{
    Condition, Rule, SortId, Substitution, SymbolId, System, Term, head, is_instance, shifted, size,
};
use haldi_semantics::Code;
use itertools::Itertools;

use super::{
    abstraction::{Equation, Semantics},
    cases::{Cases, FUEL, Runner, Verdict},
    inputs::Inputs,
    problem::{Problem, Subject},
    revision,
    terms::{depth, has_call, places, reach, replaced, tidied, variable, with_head},
};
use crate::{Budget, Correction, Finding};

/// Of an equation with variables.
const INSTANCES: usize = 6;
/// The algorithm need not end on a program that does not.
const MOST_ROUNDS: usize = 30;
const MOST_RULES: usize = 300;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Unfolding {
    /// Equations of the specification.
    pub positive: Vec<String>,
    /// Equations of the program that the specification contradicts.
    pub negative: Vec<String>,
    pub outcome: Unfolded,
    /// What makes the specification useless.
    pub complaints: Vec<Finding>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Unfolded {
    /// The examples do not fault the program. `flaw` tells of another call that does.
    Unchanged { flaw: Option<String> },
    /// The result has all positive examples and no negative one. `flaw` tells of a call on which
    /// it still differs from the specification.
    Corrected { correction: Correction, flaw: Option<String> },
    /// The program lacks this positive example, and unfolding adds none.
    NotOverlyGeneral { example: String },
    /// No unfolding that was tried separates this negative example from the positive ones.
    Inseparable { example: String },
    /// The result has a rule that the user's syntax cannot express.
    Unwritable,
}

struct Corrector<'a> {
    problem: &'a Problem,
    depth: usize,
    budget: &'a Budget<'a>,
}

pub(super) fn run(problem: &Problem, depth: usize, budget: &Budget<'_>) -> Unfolding {
    let corrector = Corrector { problem, depth, budget };
    let (positive, negative) = corrector.examples();
    let cases = Cases::new(problem, &[], budget);
    let outcome = match corrector.specialise(&positive, &negative) {
        Err(outcome) => outcome,
        Ok(system) => {
            match (revision::edits(problem, &system.rules), corrector.check(&system, &cases)) {
                (None, _) => Unfolded::Unwritable,
                (Some(edits), (_, flaw)) if edits.is_empty() => Unfolded::Unchanged { flaw },
                (Some(edits), (right, flaw)) => {
                    let examples = || positive.iter().chain(&negative).map(|it| &it.call);
                    let shaped_by = examples().unique().count();
                    let checked_on = right.iter().filter(|it| !examples().contains(*it)).count();
                    let title = "Unfold and delete rules".into();
                    Unfolded::Corrected {
                        correction: Correction { title, edits, shaped_by, checked_on },
                        flaw,
                    }
                }
            }
        }
    };
    let [positive, negative] =
        [positive, negative].map(|all| all.iter().map(|it| corrector.show(it)).collect());
    let complaints = problem.complaints.iter().chain(&cases.complaints);
    let complaints =
        complaints.filter(|it| it.diagnostic.code == Code::BadSpecification).cloned().collect();
    Unfolding { positive, negative, outcome, complaints }
}

impl Corrector<'_> {
    fn show(&self, equation: &Equation) -> String {
        equation.show(&*self.problem.language, self.depth)
    }

    fn semantics<'s>(&self, system: &'s System, of: fn(&Subject) -> SymbolId) -> Semantics<'s> {
        Semantics::of(system, self.problem.subjects.iter().map(of), self.depth, self.budget)
    }

    /// The ground instances, within the depth, of the equations that no cut has touched.
    fn examples(&self) -> (Vec<Equation>, Vec<Equation>) {
        let (problem, mut inputs) = (self.problem, Inputs::new(self.problem));
        let actual = self.semantics(&problem.system, |it| it.function);
        let intended = self.semantics(&problem.system, |it| it.reference);
        let mut ground = |semantics: &Semantics<'_>, function, subject: &Subject| {
            let exact = semantics
                .values(function)
                .filter(|it| it.is_exact)
                .map(|it| it.of(subject.function));
            let instances = exact.flat_map(|equation| {
                let calls = inputs.smallest(&equation.call, INSTANCES).into_iter().enumerate();
                let calls = calls.filter(|(index, it)| *index == 0 || depth(it) < self.depth);
                let instance = |(_, call)| equation.within(&Equation { call, ..equation.clone() });
                calls.filter_map(instance).collect_vec()
            });
            instances.unique_by(|it| (it.call.clone(), it.result.clone())).collect_vec()
        };
        let (mut positive, mut negative) = (Vec::new(), Vec::new());
        for subject in &problem.subjects {
            positive.extend(ground(&intended, subject.reference, subject));
            let given = ground(&actual, subject.function, subject).into_iter();
            negative.extend(given.filter(|it| {
                let it = it.of(subject.reference);
                intended.may_define(&it.call) && !intended.allows(&it)
            }));
        }
        (positive, negative)
    }

    /// Whether the system has each equation. What the abstraction leaves open, the machine may settle.
    fn decide<'s>(&'s self, system: &'s System) -> impl FnMut(&Equation) -> Option<bool> + 's {
        let (semantics, mut runner) = (self.semantics(system, |it| it.function), None);
        move |equation| {
            if semantics.proves(equation) || !semantics.allows(equation) {
                return Some(semantics.allows(equation));
            }
            let runner = runner.get_or_insert_with(|| Runner::new(system.clone(), self.budget));
            let found = runner.evaluate(&equation.call, None, FUEL);
            let has_it = found.values.contains(&equation.result);
            (has_it || found.is_complete).then_some(has_it)
        }
    }

    /// `None` if the system is overly general.
    fn first_lacking<'e>(&self, system: &System, positive: &'e [Equation]) -> Option<&'e Equation> {
        let mut has = self.decide(system);
        positive.iter().find(|it| has(it) != Some(true))
    }

    fn specialise(&self, positive: &[Equation], negative: &[Equation]) -> Result<System, Unfolded> {
        let mut system = self.problem.system.clone();
        if let Some(example) = self.first_lacking(&system, positive) {
            return Err(Unfolded::NotOverlyGeneral { example: self.show(example) });
        }
        // Functions that no negative example depends on are left alone.
        let faulty = reach(&system, negative.iter().map(Equation::function), |_| false);
        let is_open = |rule: &Rule| rule.range.is_some() && faulty.contains(&rule.function());
        for round in 0.. {
            let mut has = self.decide(&system);
            let Some(example) = negative.iter().find(|it| has(it) != Some(false)) else { break };
            drop(has);
            if round == MOST_ROUNDS || system.rules.len() > MOST_RULES || self.budget.is_exhausted()
            {
                return Err(Unfolded::Inseparable { example: self.show(example) });
            }
            let before = system.rules.clone();
            if let Some((index, unfolded)) = self.choose(&system, positive, is_open) {
                system.rules.splice(index..=index, unfolded);
            }
            let mut index = 0;
            while index < system.rules.len() {
                if is_open(&system.rules[index]) {
                    let rule = system.rules.remove(index);
                    if self.first_lacking(&system, positive).is_none() {
                        continue;
                    }
                    system.rules.insert(index, rule);
                }
                index += 1;
            }
            if system.rules == before {
                return Err(Unfolded::Inseparable { example: self.show(example) });
            }
        }
        Ok(system)
    }

    /// An unfoldable rule that comes first in the proof of a positive example, and its unfolding.
    fn choose(
        &self,
        system: &System,
        positive: &[Equation],
        is_open: impl Fn(&Rule) -> bool,
    ) -> Option<(usize, Vec<Rule>)> {
        let semantics = self.semantics(system, |it| it.function);
        let is_first = |rule: &Rule| {
            let consequences = semantics.consequences(rule);
            let mut examples = positive.iter().filter(|it| is_instance(&it.call, &rule.left));
            examples.any(|example| consequences.iter().any(|it| it.overlaps(example)))
        };
        let rules = system.rules.iter().enumerate().filter(|(_, it)| is_open(it) && is_first(it));
        rules.map(|(index, it)| (index, unfolded(system, it))).find(|(_, it)| !it.is_empty())
    }

    /// The calls that the system gets right, and the smallest that it does not in words.
    fn check<'c>(&self, system: &System, cases: &'c Cases) -> (Vec<&'c Term>, Option<String>) {
        let (problem, mut runner) = (self.problem, Runner::new(system.clone(), self.budget));
        let (mut right, mut flaw) = (Vec::new(), None);
        for case in cases.all.iter().take_while(|_| !self.budget.is_exhausted()) {
            let found = runner.run(case, case.function());
            match case.judge(&found) {
                Verdict::Right => right.push(&case.call),
                Verdict::Wrong | Verdict::Lacking => _ = flaw.get_or_insert((case, found)),
                Verdict::OutOfFuel => {}
            }
        }
        let flaw = flaw.map(|(case, found)| {
            let (does, should) = (problem.gives(&found.values), problem.gives(&case.expected));
            let instance =
                format!("`{}` {does}, but its specification {should}", problem.show(&case.call));
            match self.gap(system, &case.call) {
                Some(gap) => format!(
                    "there is no value for `{gap}`, where the specification has one: {instance}"
                ),
                None => instance,
            }
        });
        (right, flaw)
    }

    /// The left side of an equation of the specification that has the call as an instance, if the
    /// system has no value for any of it.
    fn gap(&self, system: &System, call: &Term) -> Option<String> {
        let subject = self.problem.subject(head(call)?)?;
        let (actual, intended) =
            (self.semantics(system, |it| it.function), self.semantics(system, |it| it.reference));
        let patterns =
            intended.values(subject.reference).map(|it| with_head(&it.call, subject.function));
        let gap = patterns
            .filter(|it| it != call && is_instance(call, it) && !actual.may_define(it))
            .min_by_key(size)?;
        let names = ('X'..='Z').chain('A'..='W').map(String::from).collect_vec();
        Some(self.problem.language.term(&gap, &names))
    }
}

/// The rules that one narrowing step makes of a rule's right side.
fn unfolded(system: &System, rule: &Rule) -> Vec<Rule> {
    let mut found: Vec<Rule> = Vec::new();
    for (path, call) in places(&rule.right) {
        let Term::Call(function, _) = call else { continue };
        if rule.is_default || system.rules_of(*function).any(|(_, it)| it.is_default) {
            continue;
        }
        for new in
            system.rules_of(*function).filter_map(|(_, it)| narrowed(system, rule, &path, call, it))
        {
            let is_same = |it: &Rule| {
                (&it.left, &it.conditions, &it.right) == (&new.left, &new.conditions, &new.right)
            };
            if !found.iter().any(is_same) {
                found.push(new);
            }
        }
    }
    found
}

fn narrowed(
    system: &System,
    rule: &Rule,
    path: &[usize],
    call: &Term,
    with: &Rule,
) -> Option<Rule> {
    let with = with.map_terms(|it| shifted(it, rule.variables.len()));
    // In this order, the rule keeps the names of its variables.
    let unifier = Substitution::default().unify(&with.left, call)?;
    let mut variables = [&rule.variables[..], &with.variables].concat();
    for number in 0..variables.len() {
        let (sort, bound) = (variables[number].1, unifier.apply(&variable(number)));
        let uses = with.evaluated().flat_map(Term::variables).filter(|it| it.0 == number).count();
        match &bound {
            Term::Variable(it) => variables[it.0].1 = lower(system, sort, variables[it.0].1)?,
            // A copied call would be chosen twice, and a left side has no calls.
            _ if has_call(&bound) && (uses > 1 || number < rule.variables.len()) => return None,
            Term::Constructor(symbol, _) | Term::Call(symbol, _) => {
                let fits =
                    system[*symbol].signatures.iter().all(|it| system.is_within(it.result, sort));
                (fits || !system.is_restrictive(sort)).then_some(())?;
            }
        }
    }
    let conditions: Vec<Condition> = [&rule.conditions[..], &with.conditions].concat();
    let right = replaced(&rule.right, path, with.right.clone());
    let new = Rule { conditions, right, variables, ..rule.clone() };
    Some(tidied(&new.map_terms(|it| unifier.apply(it))))
}

fn lower(system: &System, a: SortId, b: SortId) -> Option<SortId> {
    [(a, b), (b, a)]
        .into_iter()
        .find(|&(low, high)| system.is_within(low, high))
        .map(|(low, _)| low)
}
