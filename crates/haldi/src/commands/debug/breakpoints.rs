//! Setting and deleting breakpoints.

use std::{fmt, path::Path};

use haldi_core::{Program, SourceId};
use haldi_debugger::{Breakpoint, BreakpointId, Filter, Item, Kind, Site};
use itertools::Itertools;

use super::{Console, input::number};
use crate::exit::{Failure, Outcome};

const EVENTS: [(&str, Filter); 5] = [
    ("failure", Filter::Failure),
    ("suspension", Filter::Suspension),
    ("error", Filter::Error),
    ("choice", Filter::Choice),
    ("answer", Filter::Answer),
];

/// A breakpoint, with its site in words.
pub(super) struct Listed {
    what: String,
    breakpoint: Breakpoint,
}

impl fmt::Display for Listed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Breakpoint { condition, hit_condition, log_message, .. } = &self.breakpoint;
        write!(f, "{}", self.what)?;
        [(" if ", condition), (", at hits ", hit_condition), (", logging ", log_message)]
            .into_iter()
            .filter_map(|(label, text)| Some((label, text.as_ref()?)))
            .try_for_each(|(label, text)| write!(f, "{label}{text}"))
    }
}

fn missing(id: BreakpointId) -> Failure {
    Failure::bad_input(format!("there is no breakpoint {}", id.0))
}

fn split_condition(argument: &str) -> (&str, Option<&str>) {
    argument
        .split_once(" if ")
        .map_or((argument, None), |(it, rest)| (it.trim(), Some(rest.trim())))
}

impl Console {
    /// Sets breakpoint 0, so that the user's own count from 1.
    pub(super) fn stop_at_errors(&mut self) -> Outcome<()> {
        self.set(Site::Filter(Filter::Error), "at each error".to_owned(), None).map(drop)
    }

    pub(super) fn break_at(&mut self, argument: &str) -> Outcome<()> {
        let (place, condition) = split_condition(argument);
        let (file, line) = place.rsplit_once(':').unwrap_or(("", place));
        let (site, what) = match line.parse() {
            Ok(line) => {
                (Site::Source { source: self.source(file)?, line, column: None }, "at".into())
            }
            Err(_) => (Site::Function(place.to_owned()), format!("in `{place}`")),
        };
        let subject = self.debugger.subject();
        let what = match (site.place(subject).map_err(Failure::bad_input)?, &site) {
            (Some(span), Site::Function(_)) => format!("{what} ({})", subject.place(span)),
            (Some(span), _) => format!("{what} {}", subject.place(span)),
            (None, _) => what,
        };
        self.announce(site, what, condition)
    }

    /// Without a name, the file of the frame if it is the user's, and otherwise the goal's.
    fn source(&self, name: &str) -> Outcome<SourceId> {
        let subject = self.debugger.subject();
        let is_named = |&id: &SourceId| {
            subject.source_name(id) == name || subject.program.source(id).module == name
        };
        let found = if name.is_empty() {
            let own = self.span().map(|span| span.source);
            let own = own.filter(|&id| !subject.program.source(id).is_library);
            own.or(Some(subject.main_source()))
        } else {
            subject.source_at(Path::new(name)).or_else(|| subject.sources().find(is_named))
        };
        found.ok_or_else(|| Failure::bad_input(format!("{name} is no part of the program")))
    }

    pub(super) fn watch(&mut self, argument: &str) -> Outcome<()> {
        self.debugger.subject().program.require_curry("`watch`").map_err(Failure::bad_input)?;
        let (name, condition) = split_condition(argument);
        let scopes = [Item::Locals(self.frame), Item::Bindings];
        let mut entries = scopes.into_iter().flat_map(|scope| self.debugger.entries(scope));
        let cause = match entries.find(|entry| entry.name == name) {
            Some(entry) => match entry.kind {
                Kind::Free(variable) => {
                    let what = format!("when {name} is bound");
                    return self.announce(Site::Variable(variable.serial), what, condition);
                }
                _ => format!("`{name}` is {}, which is no free variable", entry.value),
            },
            None => format!("there is no variable `{name}` here"),
        };
        Err(Failure::bad_input(cause))
    }

    pub(super) fn catch(&mut self, argument: &str) -> Outcome<()> {
        let (name, condition) = split_condition(argument);
        let Some(&(name, filter)) = EVENTS.iter().find(|(it, _)| it.starts_with(name)) else {
            let known = EVENTS.iter().map(|(it, _)| it).join(", ");
            return Err(Failure::bad_input(format!("there is no event `{name}`; try {known}")));
        };
        self.announce(Site::Filter(filter), format!("at each {name}"), condition)
    }

    fn announce(&mut self, site: Site, what: String, condition: Option<&str>) -> Outcome<()> {
        let id = self.set(site, what, condition)?;
        self.say(format!("Set breakpoint {}, {}", id.0, self.breakpoints[&id]))
    }

    fn set(&mut self, site: Site, what: String, condition: Option<&str>) -> Outcome<BreakpointId> {
        let id = BreakpointId(self.next_breakpoint);
        let breakpoint = Breakpoint { condition: condition.map(str::to_owned), ..site.into() };
        self.debugger.set_breakpoint(id, breakpoint.clone()).map_err(Failure::bad_input)?;
        self.next_breakpoint += 1;
        self.breakpoints.insert(id, Listed { what, breakpoint });
        Ok(id)
    }

    /// Sets a field of a breakpoint to the text after its number, or clears it if there is none.
    pub(super) fn amend(
        &mut self,
        argument: &str,
        field: fn(&mut Breakpoint) -> &mut Option<String>,
    ) -> Outcome<()> {
        let (id, text) = argument.split_once(char::is_whitespace).unwrap_or((argument, ""));
        let id = BreakpointId(number(id)?);
        let listed = self.breakpoints.get_mut(&id).ok_or_else(|| missing(id))?;
        let mut amended = listed.breakpoint.clone();
        *field(&mut amended) = Some(text.trim().to_owned()).filter(|it| !it.is_empty());
        if let Err(cause) = self.debugger.set_breakpoint(id, amended.clone()) {
            // The attempt has removed the old one.
            self.debugger.set_breakpoint(id, listed.breakpoint.clone()).ok();
            return Err(Failure::bad_input(cause));
        }
        listed.breakpoint = amended;
        self.say(self.breakpoint(id))
    }

    pub(super) fn breakpoint(&self, id: BreakpointId) -> String {
        format!("Breakpoint {}, {}", id.0, self.breakpoints[&id])
    }

    pub(super) fn delete(&mut self, argument: &str) -> Outcome<()> {
        let ids: Vec<BreakpointId> = match argument {
            "" => self.breakpoints.keys().copied().collect(),
            _ => {
                argument.split_whitespace().map(|it| number(it).map(BreakpointId)).try_collect()?
            }
        };
        for id in ids {
            self.breakpoints.remove(&id).ok_or_else(|| missing(id))?;
            self.debugger.remove_breakpoint(id);
        }
        Ok(())
    }
}
