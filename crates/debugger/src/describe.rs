//! Moments in words: which rule fired, at which position, and what it bound.

mod recollection;

use std::fmt;

use haldi_core::{Body, FunId, Origin, Program};
use haldi_machine::{Alternative, Event, Failure, OpenBranch, Outcome, Strategy, Term};
use itertools::Itertools;

pub(crate) use self::recollection::answer_of;
use crate::{
    Debugger, Moment, clock::Departure, explain::skeleton, scene::Scene, timeline::Timeline,
};

/// A choice lists at most this many of its alternatives, and a step as many of its bindings.
const LISTED: usize = 8;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Description {
    /// Counts narrowing steps. Other moments have none.
    pub number: Option<u64>,
    /// The term in which it happens, with the redex between `«` and `»`.
    pub term: Option<String>,
    pub text: String,
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.number.map(|number| number.to_string()).unwrap_or_default();
        match &self.term {
            Some(term) => write!(f, "{number:>4}  {term}\n{:>4}  {}", "", self.text),
            None => write!(f, "{number:>4}  {}", self.text),
        }
    }
}

pub fn ending_of(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Value => "The search is over.".to_owned(),
        Outcome::Failure => "No value: every branch failed.".to_owned(),
        Outcome::Suspension => {
            "No value: suspended on a free variable that nothing binds.".to_owned()
        }
        Outcome::Error(message) => format!("The program raised an error: {message}"),
        Outcome::Limit(limit) => format!("Inconclusive: {limit}."),
        Outcome::Exit(code) => format!("The program exited with code {code}."),
    }
}

impl Debugger {
    pub fn describe(&self) -> Description {
        self.timeline.describe()
    }

    /// At a choice, its alternatives by their index.
    pub fn alternatives(&self) -> Vec<(u32, String)> {
        let Moment::Event(Event::Fork { fork, .. }) = *self.moment() else { return Vec::new() };
        self.timeline.alternatives(&self.timeline.scene(), fork).collect()
    }
}

impl Timeline {
    pub(crate) fn describe(&self) -> Description {
        match (self.resolution(), &self.moment) {
            (Some(resolution), Moment::Event(event)) => resolution.describe(*event, true),
            _ => self.describe_in(self.scene()),
        }
    }

    pub(crate) fn describe_in(&self, scene: Scene<'_>) -> Description {
        let plain = |text: String| Description { number: None, term: None, text };
        let event = match &self.moment {
            Moment::Event(event) => *event,
            Moment::Start => return plain("the start".to_owned()),
            Moment::Between => return plain("in a built-in operation".to_owned()),
            Moment::End(_) if self.machine.is_deadlocked() => {
                return plain("Deadlock: no thread can go on.".to_owned());
            }
            Moment::End(outcome) => return plain(ending_of(outcome)),
            Moment::Answer => {
                return plain(format!(
                    "answer {}",
                    scene.machine.answer().unwrap_or_else(|| "()".into())
                ));
            }
        };
        if let Some(resolution) = self.resolution() {
            return resolution.describe(event, false);
        }
        let (redex, strategy) = (scene.redex(), self.subject.options.strategy);
        let call = scene
            .frames
            .first()
            .map_or_else(|| self.subject.goal_text().to_owned(), |it| scene.call(it));
        let at = redex.as_ref().map_or("", |redex| &redex.position);
        let step_with = |text: String, result: String| {
            let term = redex.as_ref().map(|redex| redex.context.clone());
            Description {
                number: Some(self.clock.steps),
                term,
                text: format!("{text}{at}{result}{}", self.bindings(&scene)),
            }
        };
        let step = |text| step_with(text, String::new());
        match event {
            Event::Rule { function, rule, .. } => step(self.rule(function, rule)),
            Event::Result { result, .. } => match scene.machine.term(result) {
                Term::Constructor(done, _) if done.name.name == "Done" => {
                    step("an effect".to_owned())
                }
                _ => step_with(
                    "a built-in operation".to_owned(),
                    format!(", giving {}", scene.print(result)),
                ),
            },
            Event::Bind { is_narrowing, .. } => {
                step(if is_narrowing { "narrowing" } else { "unification" }.to_owned())
            }
            Event::Call { .. } => plain(format!("`{call}` is called{at}")),
            Event::Reach(span) => plain(format!("`{}` is needed", self.subject.quote(span))),
            Event::Fork { fork, .. } => {
                let alternatives = self.alternatives(&scene, fork).map(|(_, text)| text);
                plain(format!("choice in `{call}`: {}", listed(alternatives, " or ")))
            }
            Event::Branch { .. } => {
                plain(format!("{} to `{call}`", departure(self.clock.departure, strategy)))
            }
            Event::Fail { failure, .. } => {
                plain(format!("`{call}` fails: {}", cause_of(failure, strategy)))
            }
            Event::Suspend { on, .. } => plain(format!("`{call}` waits for {}", scene.print(on))),
            Event::Resume => plain(format!("`{call}` goes on")),
            Event::Flounder => plain("every thread waits, so this branch is suspended".to_owned()),
            Event::Raise { error, is_caught } => plain(format!(
                "{} is raised{}",
                scene.print(error),
                if is_caught { ", and will be caught" } else { "" }
            )),
            Event::Act | Event::Turn => {
                let deed = self.act.as_ref().map(|act| self.describe_act(act));
                let deed = deed.unwrap_or_else(|| "has its turn".to_owned());
                plain(format!("thread {} {deed}", self.machine.current_thread()))
            }
            Event::Recall(it) => plain(recollection::describe(&scene, it, &call)),
            Event::Preempt { .. } => plain("this branch has used up its time".to_owned()),
            Event::Encapsulate { .. } => plain("an encapsulated search begins".to_owned()),
            Event::Collected { .. } => plain("an encapsulated search ends".to_owned()),
        }
    }

    /// Such as ``rule 2 of `leq` (Peano.curry:12)``.
    pub(crate) fn rule(&self, id: FunId, index: u32) -> String {
        let function = self.subject.program.function(id);
        let rules = match &function.body {
            Body::Rules(rules) => &rules[..],
            Body::Member(_) | Body::External => &[],
        };
        let what = match function.origin {
            Origin::Lambda => "a lambda".to_owned(),
            Origin::Goal => return "the goal".to_owned(),
            Origin::FlexibleCase => format!("alternative {} of an fcase", index + 1),
            _ if rules.len() == 1 => format!("the rule of `{}`", function.name.name),
            _ => format!("rule {} of `{}`", index + 1, function.name.name),
        };
        what + &self.subject.aside(rules.get(index as usize).and_then(|rule| rule.span))
    }

    /// What was bound since the last step. A variable that arose on the way is not listed, because
    /// the value of an earlier one shows its own.
    fn bindings(&self, scene: &Scene<'_>) -> String {
        let recent =
            self.machine.recent_bindings().take_while(|it| it.number >= self.clock.first_binding);
        let mut printer = scene.printer();
        let bindings = recent.collect_vec().into_iter().rev().enumerate();
        let shown = bindings.filter(|(index, it)| {
            *index == 0 || self.machine.provenance(it.variable).name.is_some()
        });
        match listed(
            shown.map(|(_, it)| {
                format!("{} = {}", printer.variable(it.variable), printer.print(it.value))
            }),
            ", ",
        ) {
            list if list.is_empty() => list,
            list => format!(", binding {list}"),
        }
    }

    pub(crate) fn alternatives(
        &self,
        scene: &Scene<'_>,
        fork: u64,
    ) -> impl Iterator<Item = (u32, String)> {
        let is_later = move |branch: &OpenBranch| branch.fork != fork;
        let siblings =
            self.machine.open_branches().skip_while(is_later).take_while(move |it| it.fork == fork);
        let resolution = self.resolution();
        siblings.map(move |branch| match branch.alternative {
            Alternative::Side { index, .. } if let Some(resolution) = &resolution => {
                (index, resolution.choice(index as usize))
            }
            Alternative::Side { index, .. }
            | Alternative::Sequel { index, .. }
            | Alternative::Binding { index, .. }
            | Alternative::Differs { index, .. } => (index, self.alternative(scene, &branch)),
            Alternative::Preempted => (0, self.alternative(scene, &branch)),
        })
    }

    pub(crate) fn alternative(&self, scene: &Scene<'_>, branch: &OpenBranch) -> String {
        match &branch.alternative {
            Alternative::Preempted => "the rest of a branch whose time ran out".to_owned(),
            Alternative::Sequel { sequel, .. } => recollection::alternative(*sequel).to_owned(),
            Alternative::Side { rule: Some((function, rule)), .. } => self.rule(*function, *rule),
            Alternative::Side { index, rule: None } => {
                let operand =
                    branch.frame.as_ref().and_then(|frame| frame.arguments.get(*index as usize));
                operand.map_or_else(|| format!("alternative {}", index + 1), |&it| scene.print(it))
            }
            Alternative::Differs { variable, value, .. } => {
                let mut printer = scene.printer();
                format!("{} /= {}", printer.variable(*variable), printer.print(*value))
            }
            Alternative::Binding { variable, value, .. } => {
                let mut printer = scene.printer();
                let pattern = match value {
                    Term::Constructor(it, _) => skeleton(it),
                    literal => printer.print_term(literal.clone()),
                };
                format!("{} = {pattern}", printer.variable(*variable))
            }
        }
    }
}

pub(crate) fn listed(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    let first = items.by_ref().take(LISTED).join(separator);
    if items.next().is_some() { format!("{first}{separator}…") } else { first }
}

pub(crate) fn departure(departure: Departure, strategy: Strategy) -> String {
    match departure {
        Departure::Value => "after a value, back".to_owned(),
        Departure::Failure(failure) => {
            format!("after a failure ({}), back", cause_of(failure, strategy))
        }
        Departure::Suspension => "after a suspension, back".to_owned(),
        Departure::Fork(_) | Departure::Preemption => {
            "it is another branch's turn, so over".to_owned()
        }
    }
}

pub(crate) fn cause_of(failure: Failure, strategy: Strategy) -> &'static str {
    match failure {
        // These try one rule at a time, so another may yet match.
        Failure::NoRule if matches!(strategy, Strategy::Lazy | Strategy::Innermost) => {
            "a pattern does not match"
        }
        Failure::NoRule => "no rule matches",
        Failure::NoAlternative => "no alternative of a case matches",
        Failure::Guard => "no guard holds",
        Failure::Clash => "the two sides differ",
        Failure::Occurs => "a variable would contain itself",
        Failure::Assumption => "its result is not the one that was assumed",
        Failure::Explicit => "it has no value",
    }
}
