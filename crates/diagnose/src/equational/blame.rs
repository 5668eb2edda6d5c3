//! Incorrect rules and uncovered equations: suspected by the abstraction, and confirmed by a call.

use std::collections::BTreeSet;

use haldi_dialects::system::{Evaluation, Rule, SymbolId, head, is_instance, size};
use haldi_semantics::{Code, Diagnostic, Severity};
use haldi_syntax::TextRange;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::{
    Verdicts,
    abstraction::{Equation, Semantics},
    cases::{Case, Cases, FUEL, Runner, Verdict},
    problem::Problem,
    step::Step,
    terms::{has_call, innermost_call, used_by, with_head},
};
use crate::{Budget, Counterexample, Finding};

/// For each rule, and for the uncovered equations of each function.
const MOST_SUSPICIONS: usize = 8;
/// After so many for a function, further failures tell nothing new.
const MOST_FAILURES: usize = 40;
const MOST_SUSPECTS: usize = 3;

/// An equation that the rule gives and the specification does not, or without a rule the reverse.
struct Suspicion {
    rule: Option<usize>,
    equation: Equation,
}

/// A case that one step gets wrong.
struct Failure<'a> {
    case: &'a Case,
    /// What the program itself gives.
    actual: Evaluation,
    culprit: Culprit,
    /// A sentence on what one step gives.
    note: String,
}

impl Failure<'_> {
    /// Whether the whole program gets the case wrong too. Two faults may cancel out.
    fn is_visible(&self) -> bool {
        matches!(self.case.judge(&self.actual), Verdict::Wrong | Verdict::Lacking)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Culprit {
    /// One of these rules. The first is of the specified function, and the others of its helpers.
    Rules(Vec<usize>),
    /// The function has no rule for a call.
    Gap(SymbolId),
}

struct Inquiry<'a> {
    problem: &'a Problem,
    step: &'a Step,
    program: Runner<'a>,
    tracer: Runner<'a>,
    failures: Vec<Failure<'a>>,
    /// The cases that one step gets right, with the rules that it uses.
    passes: Vec<(&'a Case, BTreeSet<usize>)>,
}

pub(super) fn verdicts(problem: &Problem, depth: usize, budget: &Budget<'_>) -> Verdicts {
    let step = Step::new(problem);
    let roots = problem
        .subjects
        .iter()
        .flat_map(|it| [it.function, it.reference, step.copies[&it.function]]);
    let semantics =
        Semantics::of(&step.system, roots.chain(step.probes.values().copied()), depth, budget);
    let suspicions = suspicions(problem, &step, &semantics);
    let aims = suspicions.iter().map(|it| it.equation.call.clone()).collect_vec();
    let cases = Cases::new(problem, &aims, budget);

    let (program, tracer) =
        (Runner::new(problem.system.clone(), budget), Runner::tracing(step.system.clone(), budget));
    let mut inquiry =
        Inquiry { problem, step: &step, program, tracer, failures: Vec::new(), passes: Vec::new() };
    for case in cases.all.iter().take_while(|_| !budget.is_exhausted()) {
        inquiry.examine(case);
    }
    let mut findings = inquiry.confirmed();
    let visible = inquiry.failures.iter().filter(|it| it.is_visible());
    let mut faulty: IndexSet<SymbolId> = visible.map(|it| it.case.function()).collect();
    if findings.is_empty() && !budget.is_exhausted() {
        let (function, finding) = inquiry.endless(&cases, &semantics).unzip();
        faulty.extend(function);
        findings.extend(finding);
    }
    // A specification that cannot be run is no ground for suspecting the program.
    let is_tried = |it: &&Suspicion| {
        let function = it.equation.function();
        let has_cases = cases.all.iter().any(|case| case.function() == function);
        has_cases && !inquiry.has_seen_enough(function) && !budget.is_exhausted()
    };
    findings
        .extend(suspicions.iter().filter(is_tried).filter_map(|it| inquiry.possible(it, depth)));
    findings.sort_by_key(|it| it.diagnostic.severity != Severity::Error);
    let findings = findings.into_iter().unique_by(|it| it.diagnostic.range);
    Verdicts {
        findings: findings
            .chain(problem.complaints.iter().chain(&cases.complaints).cloned())
            .collect(),
        faulty: faulty.into_iter().map(|it| problem.system[it].name.clone()).collect(),
        calls: cases.all.len(),
    }
}

fn suspicions(problem: &Problem, step: &Step, semantics: &Semantics<'_>) -> Vec<Suspicion> {
    let mut found = Vec::new();
    for subject in &problem.subjects {
        let (function, copy) = (subject.function, step.copies[&subject.function]);
        let intended = || semantics.values(subject.reference);
        for (rule, _) in problem.system.rules_of(function) {
            // Where the specification has no value, it says nothing.
            let given = semantics.values(step.probes[&rule]);
            let parts = given.flat_map(|it| intended().filter_map(|other| it.within(other)));
            let incorrect = parts.filter(|it| !semantics.allows(&it.of(subject.reference)));
            let incorrect =
                incorrect.map(|it| Suspicion { rule: Some(rule), equation: it.of(function) });
            found.extend(incorrect.take(MOST_SUSPICIONS));
        }
        let uncovered =
            intended().filter(|it| !semantics.allows(&it.of(copy))).take(MOST_SUSPICIONS);
        found.extend(uncovered.map(|it| Suspicion { rule: None, equation: it.of(function) }));
    }
    found
}

impl<'a> Inquiry<'a> {
    fn has_seen_enough(&self, function: SymbolId) -> bool {
        self.failures.iter().filter(|it| it.case.function() == function && it.is_visible()).count()
            >= MOST_FAILURES
    }

    fn examine(&mut self, case: &'a Case) {
        let (problem, function) = (self.problem, case.function());
        if self.has_seen_enough(function) {
            return;
        }
        let stepped = self.tracer.run(case, self.step.copies[&function]);
        let uncovered =
            case.expected.difference(&stepped.values).next().filter(|_| stepped.is_complete);
        let uncovered = uncovered.map(|it| {
            format!("No rule covers `{} = {}`.", problem.show(&case.call), problem.show(it))
        });
        let culprits = match case.judge(&stepped) {
            Verdict::Right => return self.passes.push((case, self.rules_of(&stepped).collect())),
            Verdict::OutOfFuel => return,
            Verdict::Wrong => self.incorrect_rules(case),
            Verdict::Lacking => vec![self.cause_of_gap(case, &stepped)],
        };
        let actual = self.program.run(case, function);
        // A step may need the specification where that has no value.
        if case.judge(&stepped) == Verdict::Lacking && case.judge(&actual) == Verdict::Right {
            return self.passes.push((case, BTreeSet::new()));
        }
        for (culprit, note) in culprits {
            let note = note.into_iter().chain(uncovered.clone()).join(" ");
            self.failures.push(Failure { case, actual: actual.clone(), culprit, note });
        }
    }

    /// The program's own rules among those that a run has used.
    fn rules_of<'e>(&'e self, run: &'e Evaluation) -> impl Iterator<Item = usize> + 'e {
        let originals = run.rules.iter().filter_map(|it| self.step.originals.get(it).copied());
        originals.filter(|&it| self.problem.system.rules[it].range.is_some())
    }

    fn incorrect_rules(&mut self, case: &Case) -> Vec<(Culprit, Option<String>)> {
        let (problem, mut found) = (self.problem, Vec::new());
        let matching = problem
            .system
            .rules_of(case.function())
            .filter(|(_, it)| is_instance(&case.call, &it.left));
        for (index, rule) in matching {
            let run = self.tracer.run(case, self.step.probes[&index]);
            let Some(wrong) = run.values.difference(&case.expected).next() else { continue };
            let is_helper = |it: &usize| problem.system.rules[*it].function() != rule.function();
            let rules =
                std::iter::once(index).chain(self.rules_of(&run).filter(is_helper)).collect_vec();
            let mut used = used_by(rule);
            let note = match (rules.len(), used.any(|it| problem.subject(it).is_some())) {
                (1, true) => Some("Even if the calls on its right side are right, this rule gives"),
                (1, false) => Some("This rule gives"),
                _ => None,
            };
            found.push((
                Culprit::Rules(rules),
                note.map(|it| format!("{it} `{}`.", problem.show(wrong))),
            ));
        }
        found
    }

    fn cause_of_gap(&self, case: &Case, stepped: &Evaluation) -> (Culprit, Option<String>) {
        let problem = self.problem;
        let stuck = stepped.stuck.first().and_then(innermost_call);
        let original =
            |copy| self.step.copies.iter().find(|(_, it)| **it == copy).map(|(&it, _)| it);
        let owner =
            stuck.and_then(head).and_then(original).filter(|it| problem.homes.contains_key(it));
        let is_own = |it: &usize| problem.system.rules[*it].function() == case.function();
        let rules = self.rules_of(stepped).sorted_by_key(|it| !is_own(it)).collect_vec();
        match (stuck, owner) {
            (Some(call), Some(owner)) if owner != case.function() => {
                let call = problem.show(&with_head(call, owner));
                (Culprit::Gap(owner), Some(format!("No rule applies to `{call}`.")))
            }
            (Some(_), None) if !rules.is_empty() => (Culprit::Rules(rules), None),
            _ => (Culprit::Gap(case.function()), None),
        }
    }

    /// Rules that are sure to be wrong come first. Default rules and gaps often only show the fault
    /// of another.
    fn confirmed(&self) -> Vec<Finding> {
        let mut failures = self.failures.iter().filter(|it| it.is_visible()).collect_vec();
        let rank = |it: &&Failure<'_>| match &it.culprit {
            Culprit::Rules(rules) => {
                (rules.len().min(2), self.problem.system.rules[rules[0]].is_default)
            }
            Culprit::Gap(_) => (3, false),
        };
        failures.sort_by_key(rank);
        let (mut findings, mut blamed) = (Vec::new(), IndexSet::new());
        for failure in failures.into_iter().unique_by(|it| &it.culprit) {
            match &failure.culprit {
                Culprit::Gap(function) => {
                    let range = self.problem.homes[function].name;
                    findings.push(self.report(Code::MissingRule, range, failure));
                }
                Culprit::Rules(rules) if rules.iter().any(|it| blamed.contains(it)) => {}
                Culprit::Rules(rules) => {
                    let ranked =
                        rules.iter().sorted_by(|a, b| self.score(**b).total_cmp(&self.score(**a)));
                    for (place, &rule) in ranked.take(MOST_SUSPECTS).enumerate() {
                        blamed.extend((place == 0).then_some(rule));
                        let code = if place == 0 { Code::WrongRule } else { Code::SuspectRule };
                        let range = self.problem.system.rules[rule].range;
                        findings.extend(range.map(|it| self.report(code, it, failure)));
                    }
                }
            }
        }
        findings
    }

    /// Ochiai's coefficient, up to a factor that all rules share.
    fn score(&self, rule: usize) -> f64 {
        let uses =
            |it: &&Failure<'_>| matches!(&it.culprit, Culprit::Rules(all) if all.contains(&rule));
        let failed = self.failures.iter().filter(uses).count() as f64;
        let passed = self.passes.iter().filter(|(_, rules)| rules.contains(&rule)).count() as f64;
        failed / (failed + passed).sqrt()
    }

    fn report(&self, code: Code, range: TextRange, failure: &Failure<'_>) -> Finding {
        let (problem, Failure { case, actual, note, .. }) = (self.problem, failure);
        let does = match actual.is_complete || !actual.values.is_empty() {
            true => problem.gives(&actual.values),
            false if code == Code::PossibleFault => "does not seem to end".into(),
            false => "does not end".into(),
        };
        let (goal, should) =
            (problem.language.term(&case.call, &[]), problem.gives(&case.expected));
        let message =
            format!("`{}` {does}, but its specification {should}", problem.show(&case.call));
        let plain =
            |it: &str| it.trim_start_matches("gives ").trim_start_matches("has ").replace('`', "");
        let counterexample =
            Counterexample { goal, actual: plain(&does), expected: plain(&should) };
        let note = Some(note.clone()).filter(|it| !it.is_empty());
        let diagnostic = Diagnostic { note, ..Diagnostic::new(code, range, message) };
        Finding { file: problem.file, diagnostic, counterexample: Some(counterexample) }
    }

    /// A rule such as `f(X) = f(X)` passes every step. The least fixpoint shows that it never ends.
    fn endless(
        &mut self,
        cases: &'a Cases,
        semantics: &Semantics<'_>,
    ) -> Option<(SymbolId, Finding)> {
        let problem = self.problem;
        let mut tracer = Runner::tracing(problem.system.clone(), self.program.budget);
        let mut tried = IndexMap::<SymbolId, usize>::new();
        cases.all.iter().filter(|it| it.steps < FUEL / 100).find_map(|case| {
            let count = tried.entry(case.function()).or_default();
            *count += 1;
            let is_stalled =
                |it: &Evaluation| case.judge(it) == Verdict::OutOfFuel && it.values.is_empty();
            if *count > MOST_FAILURES || !is_stalled(&self.program.run(case, case.function())) {
                return None;
            }
            let actual =
                Some(tracer.evaluate(&case.call, case.levels, 10 * FUEL)).filter(is_stalled)?;
            let rules = actual.rules.iter().map(|&it| (it, &problem.system.rules[it]));
            let rules = rules.filter(|(_, it)| it.range.is_some() && has_call(&it.right));
            // The likeliest rule calls its own function on no smaller arguments.
            let growth = |(_, it): &(usize, &Rule)| {
                let calls = it.right.subterms().filter(|call| head(call) == Some(it.function()));
                (
                    calls.map(size).max().is_some_and(|call| call >= size(&it.left)),
                    is_instance(&case.call, &it.left),
                )
            };
            let (index, rule) = rules.max_by_key(growth)?;
            let failure =
                Failure { case, actual, culprit: Culprit::Rules(vec![index]), note: String::new() };
            let is_proved = !semantics.may_define(&case.call);
            let code = if is_proved { Code::WrongRule } else { Code::PossibleFault };
            Some((case.function(), self.report(code, rule.range?, &failure)))
        })
    }

    /// A suspicion stands as long as its instances have neither confirmed nor dispelled it.
    fn possible(&self, Suspicion { rule, equation }: &Suspicion, depth: usize) -> Option<Finding> {
        let problem = self.problem;
        let is_about = |case: &Case| is_instance(&case.call, &equation.call);
        let mut failures = self.failures.iter().filter(|it| is_about(it.case)).peekable();
        let is_settled = match failures.peek() {
            Some(_) => failures.any(|it| it.is_visible()),
            // The start of an endless value says nothing of the rest.
            None => self.passes.iter().any(|(case, _)| is_about(case) && case.levels.is_none()),
        };
        if is_settled {
            return None;
        }
        let shown = equation.show(&*problem.language, depth);
        let (range, message) = match rule {
            Some(rule) => (
                problem.system.rules[*rule].range?,
                format!("this rule may give `{shown}`, which the specification does not"),
            ),
            None => (
                problem.homes[&equation.function()].name,
                format!("no rule seems to cover `{shown}`"),
            ),
        };
        let note = format!("This is possible at depth {depth}. No concrete call confirms it.");
        let diagnostic = Diagnostic::new(Code::PossibleFault, range, message).with_note(note);
        Some(Finding { file: problem.file, diagnostic, counterexample: None })
    }
}
