//! Closed circles and tables, in words.

use haldi_machine::{Recollection, Sequel, TableAnswer, Term};

use crate::scene::Scene;

/// `call` is the top frame.
pub(super) fn describe(scene: &Scene<'_>, recollection: Recollection, call: &str) -> String {
    match recollection {
        Recollection::Circle { distance: 1 } => {
            format!("the circle closes: `{call}` repeats the call that it stems from")
        }
        Recollection::Circle { distance } => {
            format!("the circle closes: `{call}` repeats the call {distance} before it")
        }
        Recollection::Assumed { result } => match scene.machine.term(result) {
            Term::Variable(_) => format!("`{call}` is assumed to be whatever the earlier call is"),
            _ => format!("`{call}` is assumed to be {}", scene.print(result)),
        },
        Recollection::Refuted { result } => {
            let result = scene.print(result);
            format!("`{call}` is {result} against what was assumed, so it is tried with {result}")
        }
        Recollection::Opens { table, .. } => format!("`{call}` starts table {}", table + 1),
        Recollection::Found { table, answer, is_new } => {
            let verb = if is_new { "gets" } else { "already has" };
            format!("table {} {verb} {}", table + 1, answer_of(scene, answer))
        }
        Recollection::Takes { table, call, answer, .. } => {
            let (call, answer) = (scene.print(call), answer_of(scene, answer));
            format!("`{call}` takes from table {} {answer}", table + 1)
        }
        Recollection::Waits { table, .. } => {
            format!("`{call}` waits for an answer in table {}", table + 1)
        }
    }
}

pub(crate) fn answer_of(scene: &Scene<'_>, answer: TableAnswer) -> String {
    match answer {
        TableAnswer::Value(value) => format!("the answer {}", scene.print(value)),
        TableAnswer::NeedsArgument => "a request for an argument".to_owned(),
        TableAnswer::Waits => "a wait for a variable".to_owned(),
        TableAnswer::Error => "an error".to_owned(),
    }
}

pub(super) fn alternative(sequel: Sequel) -> &'static str {
    match sequel {
        Sequel::Close => "closing a circle",
        Sequel::Unfold => "unfolding the call",
        Sequel::Answer => "the next answer of a table",
    }
}
