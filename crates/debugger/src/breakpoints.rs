//! Breakpoints: where they are, and whether one that is reached stops the run.

mod triggers;

use std::collections::BTreeMap;

use haldi_core::{Body, FunId, Program, SourceId, Span};
use text_size::TextSize;

use self::triggers::{Trigger, Triggers};
use crate::{Debugger, Moment, Subject, evaluate::Evaluation, locations, timeline::Timeline};

/// Chosen by whoever sets the breakpoint.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BreakpointId(pub u32);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Breakpoint {
    pub site: Site,
    /// A Curry expression that must give `True`.
    pub condition: Option<String>,
    /// Such as `3`, `== 3`, `> 3` or `% 3`. A bare number means from that hit on.
    pub hit_condition: Option<String>,
    /// Printed instead of stopping, with each `{expression}` evaluated.
    pub log_message: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Site {
    /// The line counts from 1, and the column is an offset into the whole text.
    Source {
        source: SourceId,
        line: u32,
        column: Option<TextSize>,
    },
    /// Any rule of the function.
    Function(String),
    /// The binding of the logic variable with this serial number.
    Variable(u64),
    Filter(Filter),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Filter {
    Failure,
    Suspension,
    /// A run-time error that nothing catches.
    Error,
    Choice,
    Answer,
}

impl From<Site> for Breakpoint {
    fn from(site: Site) -> Self {
        Breakpoint { site, condition: None, hit_condition: None, log_message: None }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum HitCondition {
    Between(u64, u64),
    Every(u64),
}

impl std::str::FromStr for HitCondition {
    type Err = String;

    fn from_str(text: &str) -> Result<HitCondition, String> {
        HitCondition::parse(text)
            .ok_or_else(|| format!("`{text}` is no hit count; try `3`, `== 3`, `> 3` or `% 3`"))
    }
}

impl HitCondition {
    /// Whether the hit at `now` is wanted. Going forward, it is added to the times of the `hits`.
    pub fn count<T: Ord + Copy>(self, hits: &mut Vec<T>, now: T, is_forward: bool) -> bool {
        let earlier = hits.partition_point(|&time| time < now);
        if is_forward && hits.get(earlier) != Some(&now) {
            hits.truncate(earlier);
            hits.push(now);
        }
        hits.get(earlier) == Some(&now) && self.holds(earlier as u64 + 1)
    }

    fn parse(text: &str) -> Option<HitCondition> {
        let digits = text.find(|char: char| char.is_ascii_digit())?;
        let count: u64 = text[digits..].trim().parse().ok()?;
        Some(match text[..digits].trim() {
            "" | ">=" => HitCondition::Between(count, u64::MAX),
            ">" => HitCondition::Between(count.checked_add(1)?, u64::MAX),
            "=" | "==" => HitCondition::Between(count, count),
            "<=" => HitCondition::Between(0, count),
            "<" => HitCondition::Between(0, count.checked_sub(1)?),
            "%" if count > 0 => HitCondition::Every(count),
            _ => return None,
        })
    }

    fn holds(self, hits: u64) -> bool {
        match self {
            HitCondition::Between(first, last) => (first..=last).contains(&hits),
            HitCondition::Every(period) => hits.is_multiple_of(period),
        }
    }
}

#[derive(Debug)]
struct Armed {
    breakpoint: Breakpoint,
    hit_condition: Option<HitCondition>,
    /// The times at which it was hit, so that going back takes hits away again.
    hits: Vec<u64>,
}

#[derive(Debug, Default)]
pub(crate) struct Breakpoints {
    armed: BTreeMap<BreakpointId, Armed>,
    pub(crate) triggers: Triggers,
}

/// What the breakpoints at a moment ask for.
#[derive(Debug, Default)]
pub(crate) struct Verdict {
    pub(crate) stopping: Vec<BreakpointId>,
    pub(crate) notes: Vec<String>,
}

impl Breakpoints {
    #[inline(always)]
    pub(crate) fn watch(&self, moment: &Moment) -> bool {
        !self.triggers.at(moment).is_empty()
    }

    pub(crate) fn site(&self, id: BreakpointId) -> &Site {
        &self.armed[&id].breakpoint.site
    }

    /// Going backward, hits are not counted, and log points are silent.
    pub(crate) fn consult(&mut self, timeline: &mut Timeline, is_forward: bool) -> Verdict {
        let (mut verdict, now) = (Verdict::default(), timeline.clock.time);
        self.triggers.pass(&timeline.moment, now);
        for id in self.triggers.at(&timeline.moment) {
            let Some(Armed { breakpoint, hit_condition, hits }) = self.armed.get_mut(id) else {
                continue;
            };
            match breakpoint.condition.as_deref().map_or(Ok(true), |it| holds(timeline, it)) {
                Ok(true) => {}
                Ok(false) => continue,
                Err(cause) => {
                    verdict
                        .notes
                        .push(format!("The breakpoint's condition cannot be decided: {cause}"));
                    verdict.stopping.push(*id);
                    continue;
                }
            }
            if hit_condition.is_some_and(|it| !it.count(hits, now, is_forward)) {
                continue;
            }
            match &breakpoint.log_message {
                Some(message) if is_forward => {
                    let evaluate = |it: &str| Ok(timeline.evaluate(0, it)?.to_string());
                    verdict.notes.push(interpolate(message, evaluate));
                }
                Some(_) => {}
                None => verdict.stopping.push(*id),
            }
        }
        verdict
    }
}

fn holds(timeline: &mut Timeline, condition: &str) -> Result<bool, String> {
    let Evaluation { values, shortfall } = timeline.evaluate(0, condition)?;
    // In XSG and axiomatic language, a condition is a goal that must have an answer.
    if timeline.resolution().is_some() && !values.is_empty() {
        return Ok(true);
    }
    match (values.iter().find(|value| *value != "False"), shortfall) {
        (Some(value), _) if value == "True" => Ok(true),
        (Some(value), _) => Err(format!("it is {value}, and neither True nor False")),
        (None, Some(shortfall)) => Err(shortfall),
        (None, None) => Ok(false),
    }
}

/// A log point's message, with each `{expression}` evaluated.
pub fn interpolate(
    message: &str,
    mut evaluate: impl FnMut(&str) -> Result<String, String>,
) -> String {
    let (mut text, mut rest) = (String::new(), message);
    while let Some((before, (expression, after))) =
        rest.split_once('{').and_then(|(a, b)| Some((a, b.split_once('}')?)))
    {
        text += before;
        text += &evaluate(expression).unwrap_or_else(|it| format!("<{it}>"));
        rest = after;
    }
    text + rest
}

impl Debugger {
    /// Returns the place that it has moved to, or why it cannot be set.
    pub fn set_breakpoint(
        &mut self,
        id: BreakpointId,
        breakpoint: Breakpoint,
    ) -> Result<Option<Span>, String> {
        self.remove_breakpoint(id);
        let hit_condition = breakpoint.hit_condition.as_deref().map(str::parse).transpose()?;
        let (triggers, span) = breakpoint.site.resolve(self.subject())?;
        triggers.into_iter().for_each(|it| self.breakpoints.triggers.add(it, id));
        self.breakpoints.armed.insert(id, Armed { breakpoint, hit_condition, hits: Vec::new() });
        Ok(span)
    }

    pub fn remove_breakpoint(&mut self, id: BreakpointId) {
        self.forget_rehearsal();
        if self.breakpoints.armed.remove(&id).is_some() {
            self.breakpoints.triggers.remove(id);
        }
    }
}

impl Site {
    /// Where a breakpoint at this site would be.
    pub fn place(&self, subject: &Subject) -> Result<Option<Span>, String> {
        self.resolve(subject).map(|(_, span)| span)
    }

    fn resolve(&self, subject: &Subject) -> Result<(Vec<Trigger>, Option<Span>), String> {
        match self {
            Site::Variable(serial) => Ok((vec![Trigger::Bind(*serial)], None)),
            Site::Filter(filter) => Ok((vec![Trigger::Filter(*filter)], None)),
            Site::Source { source, line, column } => {
                let found = locations::nearest(subject, *source, *line, *column);
                let span = found.first().ok_or("there is no rule on this line or after it")?.span;
                let trigger = |it: &crate::Location| {
                    it.rule.map_or(Trigger::Reach(it.span), |(f, rule)| Trigger::Rule(f, rule))
                };
                Ok((found.iter().map(trigger).collect(), Some(span)))
            }
            Site::Function(name) => {
                let functions = functions_named(subject, name);
                let first =
                    *functions.first().ok_or_else(|| format!("there is no function `{name}`"))?;
                let triggers =
                    functions.into_iter().flat_map(|id| match &subject.program.function(id).body {
                        Body::Rules(rules) => {
                            (0..rules.len() as u32).map(|rule| Trigger::Rule(id, rule)).collect()
                        }
                        Body::Member(_) | Body::External => vec![Trigger::Call(id)],
                    });
                Ok((triggers.collect(), subject.program.function(first).span))
            }
        }
    }
}

/// What the name means in the goal's module, and the user's local functions and methods of that name.
pub(crate) fn functions_named(subject: &Subject, name: &str) -> Vec<FunId> {
    let (program, name) = (&subject.program, name.trim());
    let name = name.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(name);
    let own = subject.sources().filter(|&source| !program.source(source).is_library);
    let written = own
        .filter_map(|source| subject.file_of(source))
        .flat_map(|file| program.functions_of(file));
    let mut found: Vec<FunId> = program
        .curry()
        .and_then(|it| it.function_named(subject.main_file(), name))
        .into_iter()
        .collect();
    for id in written {
        let known_as = &program.function(id).name;
        if (known_as.name == name || known_as.to_string() == name) && !found.contains(&id) {
            found.push(id);
        }
    }
    found
}
