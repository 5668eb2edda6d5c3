//! What is shown of a run in XSG or axiomatic language, whose branches are processes.
//!
//! Moving, breakpoints and traces need nothing of their own: they see the same events as in Curry.

use haldi_dialects::{Progress, Search, logic::Inspection};
use haldi_machine::{Event, Failure, Mode, Options, Outcome};
use itertools::Itertools;

use crate::{
    Description, Entry, Item, Moment, Scope, StackFrame, Symptom,
    clock::Departure,
    describe::{departure, listed},
    evaluate::{Evaluation, MOST_VALUES},
    subject::goal_errors,
    timeline::Timeline,
};

/// The steps for an evaluation or an explanation.
const FUEL: u64 = 20_000;
/// Goals and choices beyond this many are not listed.
const LISTED: usize = 200;
/// A step shows this many of the goals that it leaves.
const SHOWN_GOALS: usize = 4;

pub(crate) struct Resolution<'a> {
    timeline: &'a Timeline,
    process: Inspection<'a>,
}

impl Timeline {
    /// `None` for Curry.
    pub(crate) fn resolution(&self) -> Option<Resolution<'_>> {
        Some(Resolution { timeline: self, process: Inspection::of(self.machine.process()?)? })
    }
}

impl Resolution<'_> {
    /// Only a whole description lists the goals that are left, which takes longer.
    pub(crate) fn describe(&self, event: Event, is_whole: bool) -> Description {
        let goal = self.goal_in_hand();
        let text = match event {
            Event::Rule { .. } => {
                let rule = self.process.taken().map(|it| self.choice(it));
                let left = if is_whole { self.goals_left() } else { String::new() };
                return Description {
                    number: Some(self.timeline.clock.steps),
                    term: Some(goal),
                    text: format!("{}{left}", rule.unwrap_or_default()),
                };
            }
            Event::Fork { .. } => {
                let alternatives = (0..self.process.alternatives()).map(|it| self.choice(it));
                format!("choice in `{goal}`: {}", listed(alternatives, " or "))
            }
            Event::Branch { .. } => match self.timeline.clock.departure {
                Departure::Failure(_) => format!("after a failure, over to `{goal}`"),
                other => format!("{} to `{goal}`", departure(other, Default::default())),
            },
            Event::Fail { .. } => self.process.failure().unwrap_or_default(),
            Event::Preempt { .. } => "this branch has used up its time".to_owned(),
            _ => format!("`{goal}` is next"),
        };
        Description { number: None, term: None, text }
    }

    fn goals_left(&self) -> String {
        let mut goals = self.process.goals().map(|it| format!("`{it}`"));
        match goals.by_ref().take(SHOWN_GOALS).join(", ") {
            shown if shown.is_empty() => shown,
            shown => format!("; this leaves {shown}{}", goals.next().map_or("", |_| ", …")),
        }
    }

    pub(crate) fn goal_in_hand(&self) -> String {
        self.process.goal_in_hand().unwrap_or_else(|| self.timeline.subject.goal_text().to_owned())
    }

    fn alternative(&self, process: &Inspection<'_>, index: usize) -> String {
        process.alternative(index, |span| self.timeline.subject.aside(Some(span)))
    }

    /// An alternative of the goal in hand.
    pub(crate) fn choice(&self, index: usize) -> String {
        self.alternative(&self.process, index)
    }

    pub(crate) fn stack(&self, start: usize, count: usize) -> Vec<StackFrame> {
        let count = count.min(self.timeline.depth().saturating_sub(start));
        let frames = self.process.frames(start).take(count);
        frames
            .map(|it| StackFrame { name: it.text, span: Some(it.span), is_library: false })
            .collect()
    }

    /// The rule instance that a frame of the stack is in, unless it is the goal's.
    pub(crate) fn instance(&self, frame: usize) -> Option<u64> {
        self.process.instance_number(frame).filter(|_| frame < self.timeline.depth())
    }

    pub(crate) fn scopes(&self, frame: usize) -> Vec<Scope> {
        let scopes = [
            ("Locals", Item::Locals(frame)),
            ("Goal", Item::Goal),
            ("Bindings", Item::Bindings),
            ("Open choices", Item::Choices),
        ];
        scopes.map(|(name, item)| Scope { name, item }).to_vec()
    }

    pub(crate) fn entries(&self, item: Item) -> Vec<Entry> {
        let numbered = |(text, number): (String, usize)| (number.to_string(), text);
        let rows = match item {
            Item::Locals(frame) => self.process.variables(Some(frame)),
            Item::Bindings => self.process.variables(None),
            Item::Goal => {
                let own = [
                    ("answer so far".to_owned(), self.process.answer_so_far()),
                    ("step".to_owned(), self.timeline.describe().text),
                ];
                let goals = self.process.goals().take(LISTED).zip(1..);
                own.into_iter()
                    .chain(goals.map(|(text, it)| (format!("goal {it}"), text)))
                    .collect()
            }
            Item::Choices => {
                let choices = self.timeline.machine.open_processes().filter_map(|(it, index)| {
                    let process = Inspection::of(it)?;
                    let start = index.map(|index| self.alternative(&process, index as usize));
                    let start = start.unwrap_or_else(|| "a branch whose time ran out".to_owned());
                    Some(format!("{start}, in `{}`", process.goal_in_hand()?))
                });
                choices.take(LISTED).zip(1..).map(numbered).collect()
            }
            _ => Vec::new(),
        };
        rows.into_iter().map(|(name, value)| Entry::text(name, value)).collect()
    }

    /// The value of a variable, or else the answers to a goal.
    pub(crate) fn evaluate(&self, frame: usize, text: &str) -> Result<Evaluation, String> {
        let variables = [Some(frame), None].into_iter().flat_map(|it| self.process.variables(it));
        if let Some((_, value)) = variables.into_iter().find(|(name, _)| name == text.trim()) {
            return Ok(Evaluation { values: vec![value], shortfall: None });
        }
        let query = self.process.query_in(frame, text).map_err(|it| goal_errors(text, &it))?;
        let options = self.timeline.subject.options.clone();
        let options = Options { max_steps: Some(FUEL), mode: Mode::Optimised, ..options };
        let (mut search, mut values) = (query.search(&options), Vec::new());
        let shortfall = loop {
            match search.advance() {
                Progress::Underway => {}
                Progress::Answer(_) if values.len() == MOST_VALUES => {
                    break Some("and more".into());
                }
                Progress::Answer(answer) => values.push(answer),
                Progress::Ended(Outcome::Limit(limit), _) => break Some(limit.to_string()),
                Progress::Ended(..) => break None,
            }
        };
        Ok(Evaluation { values, shortfall })
    }

    /// Such as `, in sums.axl:4`.
    fn place(&self) -> String {
        let place = self.process.frames(0).next().map(|it| self.timeline.subject.place(it.span));
        place.map(|it| format!(", in {it}")).unwrap_or_default()
    }
}

/// Names the failure that lay deepest, or a goal that a search without end was at.
pub(crate) fn explain(timeline: &mut Timeline, symptom: Symptom) -> Option<String> {
    if let Symptom::NoEnd { steps, .. } = symptom {
        let (steps, mut left) = (steps.min(FUEL), steps.min(FUEL) / 2);
        let is_found = timeline.find(steps, &mut |tick| {
            left = left
                .saturating_sub(matches!(tick.moment, Moment::Event(Event::Rule { .. })).into());
            left == 0 && matches!(tick.moment, Moment::Event(Event::Reach(_)))
        });
        let at = timeline.resolution().filter(|_| is_found)?;
        let (goal, place, steps) = (at.goal_in_hand(), at.place(), timeline.machine.steps());
        return Some(format!("After {steps} steps, the search was at `{goal}`{place}."));
    }
    let mut deepest: Option<(usize, String)> = None;
    let failure = Moment::Event(Event::Fail { failure: Failure::NoRule, subject: None });
    while timeline.find(FUEL, &mut |tick| *tick.moment == failure) {
        let (at, depth) = (timeline.resolution()?, timeline.depth());
        if deepest.as_ref().is_none_or(|&(other, _)| depth > other) {
            deepest = Some((depth, format!("{}{}.", at.process.failure()?, at.place())));
        }
    }
    deepest.map(|(_, text)| text)
}
