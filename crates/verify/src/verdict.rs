//! What the monitors have found out.

use std::{fmt, sync::Arc};

use itertools::Itertools;

use crate::{Formula, Monitors, Names, Violation};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Property {
    pub name: Option<String>,
    pub formula: Formula,
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "{name}: {}", self.formula),
            None => self.formula.fmt(f),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Verdict {
    /// It depends on how the run goes on.
    Undecided,
    Satisfied,
    Violated(Arc<Violation>),
    /// The monitor can no longer tell that it is satisfied.
    Inconclusive(Reason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    States(usize),
    Instances(usize),
    LostEvents,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::States(limit) => {
                write!(f, "its automaton outgrew the limit of {limit} states (--max-states)")
            }
            Reason::Instances(limit) => {
                write!(f, "its variables outgrew the limit of {limit} instances (--max-instances)")
            }
            Reason::LostEvents => write!(f, "events were lost"),
        }
    }
}

/// The verdicts as a whole, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// All are satisfied, or undecided so far.
    Clean,
    Inconclusive,
    Violated,
}

impl Verdict {
    pub fn outcome(&self) -> Outcome {
        match self {
            Verdict::Undecided | Verdict::Satisfied => Outcome::Clean,
            Verdict::Inconclusive(_) => Outcome::Inconclusive,
            Verdict::Violated(_) => Outcome::Violated,
        }
    }
}

/// The violations in full, and then a line for each other formula.
pub fn render_verdicts(monitors: &Monitors, names: &dyn Names) -> String {
    let open = monitors.open_obligations();
    let lines = monitors.verdicts().filter_map(|(property, verdict)| match verdict {
        Verdict::Violated(_) => None,
        Verdict::Satisfied => Some(format!("satisfied: {property}\n")),
        Verdict::Inconclusive(reason) => Some(format!("inconclusive: {property}\n  {reason}\n")),
        Verdict::Undecided => {
            let open = open.iter().find(|it| std::ptr::eq(it.property(), property));
            let notes = open.map(|it| it.explanation(names)).unwrap_or_default();
            Some(format!("undecided so far: {property}\n{notes}"))
        }
    });
    let others = Some(lines.unique().collect::<String>()).filter(|it| !it.is_empty());
    monitors.violations().map(|violation| violation.render(names)).chain(others).join("\n")
}
