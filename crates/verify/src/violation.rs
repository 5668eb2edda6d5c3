//! The report of a formula that failed.

use std::sync::Arc;

use itertools::Itertools;

use crate::{
    Event, Names, Property, Site, ThreadId, Value, chart,
    history::{History, Stamp},
    monitor::{Culprit, Failure},
};

/// An obligation that fails in the step in which it arises is shown with this many events.
const LEAD_UP: u64 = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Failed,
    /// The run ended first.
    LeftOpen,
    /// The run has not ended.
    Open,
}

#[derive(Clone, Debug)]
pub struct Violation {
    /// The number of the event at which it was found, from 1.
    pub step: u64,
    /// Of the event that failed, or of the one in which the open obligation arose.
    pub site: Option<Site>,
    pub thread: ThreadId,
    property: Arc<Property>,
    ending: Ending,
    part: String,
    /// Whether the part is true and should be false.
    part_holds: bool,
    /// The conjunct that has the part, if it says more than the part and less than the formula.
    conjunct: Option<String>,
    bindings: Vec<(String, Option<Value>)>,
    true_atoms: Vec<String>,
    others: usize,
    arose: Stamp,
    events: Vec<(u64, Event)>,
}

impl Violation {
    pub(crate) fn new(
        property: Arc<Property>,
        failure: Failure,
        ending: Ending,
        first: u64,
        history: &History,
    ) -> Violation {
        let Failure { body, culprit, mut bindings, true_atoms, arose, others } = failure;
        let (formula, last) = (&property.formula, history.last());
        let Culprit { part, holds } = culprit.unwrap_or(Culprit { part: body, holds: false });
        let is_one_of_many =
            formula.nodes().any(|(id, node)| id > body && matches!(node, haldi_ltl::Node::And(_)));
        let shown_from = match arose.number {
            0 => last.number + 1,
            number if number == last.number => first.max(number.saturating_sub(LEAD_UP - 1)),
            number => number,
        };
        let Stamp { site, thread, .. } = if ending == Ending::Failed { last } else { arose };
        bindings.sort();
        Violation {
            step: last.number,
            site,
            thread,
            ending,
            part: formula.text(part),
            part_holds: holds,
            conjunct: (is_one_of_many && part < body).then(|| formula.text(body)),
            bindings: bindings.into_iter().map(|(x, it)| (formula.name(x).into(), it)).collect(),
            true_atoms: true_atoms.into_iter().map(|atom| formula.text(atom)).collect(),
            others,
            arose,
            events: history.since(shown_from),
            property,
        }
    }

    pub fn property(&self) -> &Property {
        &self.property
    }

    /// The text of the part of the formula that failed, or that is open.
    pub fn part(&self) -> &str {
        &self.part
    }

    /// Whether no step failed, but an obligation was not met in time.
    pub fn is_open_obligation(&self) -> bool {
        self.ending != Ending::Failed
    }

    /// The number of the event in which the obligation arose. It is 0 if there was no step.
    pub fn arose(&self) -> u64 {
        self.arose.number
    }

    /// The values of the leading variables. `None` is for any value that did not stand out.
    pub fn bindings(&self) -> &[(String, Option<Value>)] {
        &self.bindings
    }

    pub fn summary(&self) -> String {
        let values = self.values().map(|values| format!(" for {values}")).unwrap_or_default();
        format!("{}: {}{values}", self.headline(), self.finding())
    }

    pub fn render(&self, names: &dyn Names) -> String {
        let mut report = format!("{}\n{}", self.headline(), self.explanation(names));
        let Some(&(first, _)) = self.events.first() else { return report };
        let title = match first.checked_sub(self.arose.number) {
            _ if self.arose.number == self.step => "The events that led there".to_owned(),
            Some(0) | None => "The events since the obligation arose".to_owned(),
            Some(_) => {
                let (kept, all) = (self.events.len(), self.step - self.arose.number + 1);
                format!(
                    "The last {kept} of the {all} events since the obligation arose (--history)"
                )
            }
        };
        let remark = |number| match number {
            _ if number == self.step && self.ending == Ending::Failed => Some("violated here"),
            _ if number == self.arose.number => Some("the obligation arises"),
            _ => None,
        };
        report += &format!("\n  {title}:\n{}", chart::draw(&self.events, names, remark));
        report
    }

    fn headline(&self) -> String {
        let word = if self.ending == Ending::Open { "undecided so far" } else { "violated" };
        format!("{word}: {}", self.property)
    }

    fn finding(&self) -> String {
        let part = &self.part;
        let wanted = if self.part_holds { format!("!({part})") } else { part.clone() };
        match self.ending {
            Ending::Failed if self.part_holds => format!("`{part}` holds, and must not"),
            Ending::Failed => format!("`{part}` fails"),
            Ending::LeftOpen => format!("the run ended with the open obligation `{wanted}`"),
            Ending::Open => format!("the obligation `{wanted}` is open"),
        }
    }

    /// The indented lines below the headline.
    pub(crate) fn explanation(&self, names: &dyn Names) -> String {
        let place = |number: u64, site: Option<Site>| match site.and_then(|it| names.site(it)) {
            Some(site) => format!("at {site} (event {number})"),
            None => format!("at event {number}"),
        };
        let mut lines = vec![match self.ending {
            Ending::Failed => format!("{} {}", self.finding(), place(self.step, self.site)),
            _ => self.finding(),
        }];
        lines.extend(self.conjunct.iter().map(|conjunct| format!("in `{conjunct}`")));
        lines.extend(self.values().map(|values| match self.others {
            0 => format!("for {values}"),
            1 => format!("for {values}, and in 1 more case"),
            others => format!("for {values}, and in {others} more cases"),
        }));
        if !self.true_atoms.is_empty() {
            lines.push(format!("true in that step: {}", self.true_atoms.join(", ")));
        }
        if self.arose.number == 0 {
            lines.push("the formula had no steps".to_owned());
        } else if self.arose.number < self.step || self.is_open_obligation() {
            lines.push(format!(
                "the obligation arose {}",
                place(self.arose.number, self.arose.site)
            ));
        }
        lines.iter().map(|line| format!("  {line}\n")).join("")
    }

    fn values(&self) -> Option<String> {
        let values = self.bindings.iter().map(|(name, value)| match value {
            Some(value) => format!("{name} = {value}"),
            None => format!("{name} = a value that never occurs"),
        });
        (!self.bindings.is_empty()).then(|| values.format(", ").to_string())
    }
}
