//! A paused process, as a person is shown it. Its variables have names that last, such as `x_12`.

use std::{any::Any, cell::OnceCell, sync::Arc};

use haldi_core::Span;
use haldi_machine as machine;
use haldi_semantics::Diagnostic;
use itertools::Itertools;

use super::{
    FILE, Language, Page, Process, Query,
    goal::{Alternative, Goal, Instance},
    memory::Chain,
    process::{Cause, Status},
    substitution::{Substitution, Value},
    term::{Term, Variable},
};

/// The bytes after which a term is cut off.
const TEXT: usize = 200;

pub struct Inspection<'a> {
    process: &'a Process,
    substitution: OnceCell<Substitution>,
}

/// A goal, with all that is known of its variables by now.
pub struct Frame {
    pub text: String,
    pub span: Span,
}

impl Process {
    /// The goal in hand unless a rule has just been applied to it, and the rules that led here.
    pub(super) fn focus(&self) -> (Option<&Goal>, Option<&Chain<Instance>>) {
        match (&self.status, self.goal_in_hand()) {
            (Status::Resolved { callers, .. }, _) => (None, Some(callers)),
            (_, goal) => (goal, goal.map(|it| &it.callers)),
        }
    }

    fn goal_in_hand(&self) -> Option<&Goal> {
        match &self.status {
            Status::Selected(selection) | Status::Taking(selection, _) => {
                Some(&self.goals[selection.index])
            }
            Status::Resolved { goal, .. } => Some(goal),
            Status::Failed(_, goal) => goal.as_ref(),
            Status::Starting | Status::Answered(_) => None,
        }
    }
}

impl<'a> Inspection<'a> {
    /// `None` for a process of another kind.
    pub fn of(process: &'a dyn machine::Process) -> Option<Self> {
        let process = (process as &dyn Any).downcast_ref()?;
        Some(Inspection { process, substitution: OnceCell::new() })
    }

    fn write(&self, write: impl FnOnce(&dyn Language, &mut Page<'_>)) -> String {
        let language = &*self.process.query.file.language;
        Page::fill(TEXT, &mut |it| self.name(it), |page| write(language, page))
    }

    fn name(&self, variable: Variable) -> String {
        let query = &self.process.query;
        let made_up = match (query.is_lazy(), variable.is_string) {
            (true, _) => "",
            (false, true) => "$",
            (false, false) => "%",
        };
        let written = variable.origin.map_or(made_up, |it| query.file.theory.spelling(it));
        query
            .own_name(variable)
            .map_or_else(|| format!("{written}_{}", variable.serial), Into::into)
    }

    fn known(&self) -> &Substitution {
        self.substitution.get_or_init(|| self.process.substitution())
    }

    fn call(&self, term: &Term, results: usize) -> String {
        self.write(|language, page| language.write_call(term, results, page))
    }

    fn goal(&self, goal: &Goal, term: &Term) -> String {
        match term.items() {
            [left, right] if goal.is_equation => {
                [left, right].map(|it| self.items(std::slice::from_ref(it))).join(" = ")
            }
            _ => self.call(term, goal.results),
        }
    }

    fn items(&self, items: &[Term]) -> String {
        match items {
            [] => "ε".to_owned(),
            _ => self.write(|language, page| language.write_items(items, page)),
        }
    }

    /// The goal that the process works on, as it was before the present step.
    pub fn goal_in_hand(&self) -> Option<String> {
        self.process.goal_in_hand().map(|goal| self.goal(goal, &goal.term))
    }

    /// All that is left to show.
    pub fn goals(&self) -> impl Iterator<Item = String> {
        self.process.goals.iter().map(|goal| self.goal(goal, &self.known().apply(&goal.term)))
    }

    pub fn answer_so_far(&self) -> String {
        let answer = self.known().apply(&self.process.query.rule.conclusion);
        self.write(|language, page| language.write_answer(&answer, page))
    }

    /// Why the process has failed, if it has.
    pub fn failure(&self) -> Option<String> {
        let Status::Failed(cause, goal) = &self.process.status else { return None };
        let text = self.goal_in_hand().unwrap_or_default();
        Some(match cause {
            Cause::NoAlternative if goal.as_ref().is_some_and(|it| it.is_equation) => {
                format!("`{text}` has no solution")
            }
            Cause::NoAlternative => format!("`{text}` fails: no {} matches", self.kind_of_rule()),
            Cause::Indefinite => "the answer would hold a call that is not made".to_owned(),
            Cause::KnownGoals => format!("another branch has the same goals, from `{text}` on"),
            Cause::KnownAnswer => "this answer has been given already".to_owned(),
        })
    }

    pub fn kind_of_rule(&self) -> &'static str {
        if self.process.query.is_lazy() { "sentence" } else { "axiom" }
    }

    /// How many alternatives the goal in hand has.
    pub fn alternatives(&self) -> usize {
        let (Status::Selected(selection) | Status::Taking(selection, _)) = self.process.status
        else {
            return 0;
        };
        let outlook = self.process.goals[selection.index].outlook.as_ref();
        outlook.map_or(0, |it| it.alternatives.len()) + usize::from(selection.is_optional)
    }

    /// The alternative that the present step has taken.
    pub fn taken(&self) -> Option<usize> {
        match self.process.status {
            Status::Resolved { alternative, .. } => Some(alternative),
            _ => None,
        }
    }

    /// Such as ``axiom 2 of `plus` (sums.axl:4), binding %x = (s %n_3)``. `aside` tells of a place.
    pub fn alternative(&self, index: usize, aside: impl Fn(Span) -> String) -> String {
        let goal = self.process.goal_in_hand();
        let alternative = goal.and_then(|it| it.outlook.as_ref()?.alternatives.get(index));
        let Some((goal, alternative)) = goal.zip(alternative) else {
            return "the call is not made".to_owned();
        };
        let bindings = &alternative.unifier().bindings;
        let binding = |variable| {
            let value = bindings.apply_to_value(bindings.get(variable)?);
            Some(format!("{} = {}", self.name(variable), self.items(value.items())))
        };
        let bound = goal.term.variables().into_iter().filter_map(binding).take(8).join(", ");
        let Alternative::Rule(application) = alternative else { return bound };
        let theory = &self.process.query.file.theory;
        let ((owner, index), kind) = (theory.place_of(application.rule), self.kind_of_rule());
        let (rule, count) = (&theory.rules[application.rule], theory.owners[owner].len());
        let which =
            if count == 1 { format!("the {kind}") } else { format!("{kind} {}", index + 1) };
        let place = aside(Span { source: FILE, range: rule.range });
        let binding = if bound.is_empty() { "" } else { ", binding " };
        format!("{which} of `{}`{place}{binding}{bound}", rule.owner)
    }

    /// The goal in hand, and then those whose rules led to it.
    pub fn frames(&self, start: usize) -> impl Iterator<Item = Frame> {
        let (goal, callers) = self.process.focus();
        let top = goal.map(|it| Frame { text: self.goal(it, &it.term), span: it.site });
        let callers = || callers.into_iter().flat_map(Chain::iter);
        let rules = &self.process.query.file.theory.rules;
        let applied = callers().next().map(|it| Span { source: FILE, range: rules[it.rule].range });
        let spans =
            goal.map(|it| it.site).or(applied).into_iter().chain(callers().map(|it| it.site));
        let below = callers().zip(spans).skip(start.saturating_sub(top.iter().len()));
        top.into_iter().skip(start).chain(below.map(|(caller, span)| Frame {
            text: self.call(&self.known().apply(&caller.goal), caller.results),
            span,
        }))
    }

    /// The rule instance that a frame is in.
    fn instance(&self, frame: usize) -> Option<&Instance> {
        let (goal, callers) = self.process.focus();
        callers?.iter().nth(frame.saturating_sub(goal.is_some().into()))
    }

    /// Its number, as in [`machine::Event::Rule`].
    pub fn instance_number(&self, frame: usize) -> Option<u64> {
        self.instance(frame).map(|it| it.number)
    }

    /// The variables of a frame's rule, or else those of the goal.
    fn values(&self, frame: Option<usize>) -> Vec<(&str, Value)> {
        let (query, instance) = (&self.process.query, frame.and_then(|it| self.instance(it)));
        let theory = &query.file.theory;
        let rule = instance.map_or(&query.rule, |it| &theory.rules[it.rule]);
        let value = |variable: Variable| {
            let term = Term::Variable(variable);
            let term = instance.map_or(term.clone(), |it| theory.copy(it.rule, it.base, &term));
            self.known().apply_to_value(&Value::of(term))
        };
        let named = rule.variables.iter().filter(|(name, _)| !name.is_empty());
        named.map(|(name, variable)| (name.as_str(), value(*variable))).collect()
    }

    /// By name. Without a frame, those of the goal.
    pub fn variables(&self, frame: Option<usize>) -> Vec<(String, String)> {
        let values = self.values(frame).into_iter();
        values.map(|(name, value)| (name.to_owned(), self.items(value.items()))).collect()
    }

    /// A goal in which the variables of a frame, and those of the running goal, have their values.
    pub fn query_in(&self, frame: usize, text: &str) -> Result<Arc<Query>, Vec<Diagnostic>> {
        let file = self.process.query.file.clone();
        let mut rule = file.language.goal(text)?;
        let (known, own) =
            ([self.values(Some(frame)), self.values(None)].concat(), rule.variables.len());
        let shift =
            |it: Variable| Term::Variable(Variable { serial: it.serial + own as u64, ..it });
        let mut values = Substitution::default();
        for (name, variable) in &rule.variables {
            if let Some((_, value)) = known.iter().find(|(it, _)| it == name) {
                values.bind(*variable, value.replace(&shift));
            }
        }
        let conditions = rule.conditions.iter_mut().map(|it| &mut it.term);
        let equations = rule.equations.iter_mut().flat_map(|(left, right)| [left, right]);
        for term in conditions.chain(equations).chain([&mut rule.conclusion]) {
            *term = values.apply(term);
        }
        Ok(Arc::new(Query { file, rule, text: text.into() }))
    }
}
