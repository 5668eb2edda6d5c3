//! What a comparison says about the goal.
//!
//! **Invariant:** a search that ran out of fuel is said not to have ended, never to lack an answer.

use haldi_machine::{Limit, Outcome};
use itertools::Itertools;

use super::trial::{End, Trial};

/// A search that is stopped counts against its strategy if another needed this many times less.
const HEAD_START: u64 = 10;

/// The trials are in the order of `Strategy::ALL`.
pub(super) fn about(trials: &[Trial; 4]) -> String {
    let [needed, natural, lazy, innermost] = trials;
    let laziness = [needed, lazy].into_iter().find_map(|it| contrast(it, innermost));
    // What strict evaluation gains, it gains by evaluating arguments in another order.
    let mut pairs = [needed, natural, lazy]
        .into_iter()
        .cartesian_product([needed, natural, lazy])
        .chain([(innermost, needed)]);
    let order = pairs.find_map(|(better, worse)| contrast(better, worse));
    let findings = [
        laziness.map(|it| format!("The goal depends on laziness: {it}.")),
        order.map(|it| format!("The goal depends on argument order: {it}.")),
    ];
    match findings.into_iter().flatten().join("\n") {
        findings if !findings.is_empty() => findings,
        _ if !trials.iter().all(Trial::is_exhausted) => {
            "No difference was found, but not every search is complete.".to_owned()
        }
        _ if natural.steps < needed.steps => format!(
            "Every strategy gives the same values, but argument order costs steps: natural \
             narrowing saves {}.",
            needed.steps - natural.steps
        ),
        _ => "Every strategy gives the same values.".to_owned(),
    }
}

/// How `worse` falls short of `better`, if it does.
fn contrast(better: &Trial, worse: &Trial) -> Option<String> {
    let lacking =
        better.answers.iter().find(|it| !worse.answers.iter().any(|own| own.may_overlap(it)));
    let finds = lacking.map(|it| format!("finds `{}`", it.text));
    let ends = better.is_exhausted().then(|| "ends".to_owned());
    let (gain, loss) = match &worse.end {
        End::Outcome(Outcome::Value | Outcome::Failure) => (finds?, "does not"),
        End::Outcome(Outcome::Suspension) => (finds?, "suspends"),
        End::Outcome(Outcome::Error(_)) => (finds.or(ends)?, "raises an error"),
        End::Outcome(Outcome::Limit(Limit::Loop)) => (finds.or(ends)?, "loops"),
        End::Outcome(Outcome::Limit(_)) if better.fuel.saturating_mul(HEAD_START) <= worse.fuel => {
            (finds.or(ends)?, "has not ended within the limit")
        }
        // Neither has ended, but only one has got anywhere.
        End::Outcome(Outcome::Limit(_)) if worse.answers.is_empty() && better.is_out_of_fuel() => {
            (finds?, "has no answer within the limit")
        }
        _ => return None,
    };
    Some(format!("{} narrowing {gain}, and {} narrowing {loss}", better.strategy, worse.strategy))
}
