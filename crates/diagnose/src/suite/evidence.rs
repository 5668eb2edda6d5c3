//! A failed case in words.

use std::ops::ControlFlow;

use haldi_machine::host::Value;
use haldi_semantics::prefix_form;
use haldi_testing::{application, texts};
use itertools::Itertools;

use super::{Case, Expected, Suite};
use crate::{
    Counterexample,
    specification::Promise,
    version::{End, Entry, Observation, Version},
};

const MOST_VALUES: usize = 4;
const LONGEST_VALUE: usize = 120;

#[derive(Debug, Clone)]
pub(crate) struct Evidence {
    pub(crate) counterexample: Counterexample,
    /// A clause, with code in backquotes.
    pub(crate) statement: String,
}

impl Suite {
    pub(crate) fn evidence(&self, version: &mut Version<'_>, case: &Case) -> Evidence {
        let (db, check) = (version.db, &self.checks[case.check]);
        let (arguments, source) = (texts(&case.arguments), check.source.name(db));
        let seen = match version.prepare(&check.entry, &case.arguments) {
            Ok(call) => version.observe(call, case.ample_fuel()),
            Err(message) => Observation { values: Vec::new(), end: End::Raised(message), steps: 0 },
        };
        let wrong = seen.values.iter().find(|value| !case.expected.allows(value));
        let mut goal = application(&prefix_form(check.subjects[0].name(db)), &arguments);
        let (actual, expected, statement);
        match (&check.promise, &case.expected, wrong) {
            (_, Expected::Values(values), _) => {
                expected = listed(values);
                let missing = values.iter().find(|it| !seen.values.contains(it));
                let is_long = seen.values.len().max(values.len()) > MOST_VALUES;
                actual = if seen.end == End::Exhausted || wrong.is_some() {
                    listed(&seen.values)
                } else {
                    ending(&seen.end)
                };
                statement = match (wrong, missing) {
                    (Some(wrong), _) if is_long => format!(
                        "`{goal}` has the value `{}`, and its specification has not",
                        cut(wrong)
                    ),
                    (None, Some(missing))
                        if seen.end == End::Exhausted && !seen.values.is_empty() =>
                    {
                        format!(
                            "`{goal}` lacks the value `{}`, which its specification has",
                            cut(missing)
                        )
                    }
                    (None, _) => format!(
                        "`{goal}` {}, but its specification {}",
                        ending(&seen.end),
                        gives(values)
                    ),
                    (Some(_), _) => format!(
                        "`{goal}` {}, but its specification {}",
                        gives(&seen.values),
                        gives(values)
                    ),
                };
            }
            (Promise::Property { property, report }, _, _) => {
                goal = property.call(db, &arguments);
                expected = "the property holds".into();
                actual = match wrong {
                    Some(_) => observations(version, report, case),
                    None => format!("it {}", ending(&seen.end)),
                };
                statement = format!("`{goal}` fails ({actual})");
            }
            (_, _, Some(pair)) => {
                let value = pair.split_once(',').and_then(|it| it.1.strip_suffix(')'));
                actual = cut(value.unwrap_or(pair));
                expected = format!("a value for which {source} holds");
                statement =
                    format!("`{goal}` gives `{actual}`, for which `{source}` does not hold");
            }
            (_, _, None) => {
                actual = ending(&seen.end);
                expected = format!("a value for which {source} holds");
                statement = format!("`{goal}` {actual}, although the call is allowed");
            }
        }
        Evidence { counterexample: Counterexample { goal, actual, expected }, statement }
    }
}

/// What a call does that gives no wrong value, but not all the right ones.
pub(super) fn ending(end: &End) -> String {
    match end {
        End::Exhausted | End::Abandoned => "has no value".into(),
        End::Suspended => "is suspended on a free variable".into(),
        End::Raised(message) => {
            format!("raises the error \"{}\"", cut(message.lines().next().unwrap_or_default()))
        }
        End::Endless => "does not seem to end".into(),
    }
}

fn gives(values: &[String]) -> String {
    if values.is_empty() { "has no value".into() } else { format!("gives `{}`", listed(values)) }
}

fn listed(values: &[String]) -> String {
    let more = (values.len() > MOST_VALUES).then(|| "…".to_owned());
    let shown = values.iter().take(MOST_VALUES).map(|it| cut(it)).chain(more).join(" ? ");
    if values.is_empty() { "no value".into() } else { shown }
}

fn cut(text: &str) -> String {
    match text.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// What `Test.Prop` says of a failure.
fn observations(version: &mut Version<'_>, report: &Entry, case: &Case) -> String {
    let mut lines = Vec::new();
    if let Ok(call) = version.prepare(report, &case.arguments) {
        version.run(call, case.ample_fuel(), &mut (), |machine, _, _| {
            if let Some(Value::Tuple(parts)) = machine.answer_value() {
                for (prefix, part) in ["for ", ""].into_iter().zip(parts) {
                    let Value::List(items) = part else { continue };
                    lines.extend(items.into_iter().filter_map(|item| match item {
                        Value::String(line) => {
                            Some(format!("{prefix}{}", cut(&line.replacen(":  ", ": ", 1))))
                        }
                        _ => None,
                    }));
                }
            }
            ControlFlow::Break(())
        });
    }
    lines.join("; ")
}
