//! Finding a wrong rule by asking whether results are right: Shapiro's "divide and query".
//!
//! A call with a wrong result, all of whose own calls have right ones, used a wrong rule. Each
//! question is about the call that splits the suspects most evenly.

use haldi_core::{Program, Span};
use itertools::Itertools;
use serde::Deserialize;

use crate::{
    Debugger, Subject,
    views::calls::{Call, calls},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Right,
    Wrong,
    /// The rules of this function are right, though what they call may not be.
    Trust,
    Skip,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Turn {
    Question {
        call: String,
        result: String,
        /// How many calls may still be at fault.
        suspects: usize,
    },
    Verdict {
        text: String,
        /// Each with a moment at which it applied. There are several only if questions were skipped.
        rules: Vec<(Span, u64)>,
    },
}

/// The calls that led to one answer.
pub struct Interview {
    subject: Subject,
    calls: Vec<Call>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Open,
    Skipped,
    Trusted,
    Right,
}

impl Debugger {
    /// About the answer at or after the present moment. The run itself does not move.
    pub fn interview(&self, max_steps: Option<u64>) -> Result<Interview, String> {
        self.subject().program.require_curry("asking about results")?;
        let calls = calls(&self.timeline, max_steps)?;
        if calls.is_empty() {
            return Err("the goal calls no function of the program".to_owned());
        }
        Ok(Interview { subject: self.subject().clone(), calls })
    }
}

impl Interview {
    /// What follows these answers. Any that come after the verdict are ignored.
    pub fn turn(&self, answers: &[Answer]) -> Turn {
        let (mut standings, mut wrong) = (vec![Standing::Open; self.calls.len()], None);
        let mut answers = answers.iter();
        loop {
            let weights = self.weights(&standings, wrong);
            let is_suspect = |&it: &usize| {
                Some(it) == wrong || (weights[it] > 0 && standings[it] != Standing::Trusted)
            };
            let suspects = (0..self.calls.len()).filter(is_suspect).collect_vec();
            let is_settled =
                wrong.is_some() && suspects.iter().map(|&it| self.calls[it].span).all_equal();
            let open = suspects
                .iter()
                .copied()
                .filter(|&it| Some(it) != wrong && standings[it] == Standing::Open);
            let Some(asked) = open
                .min_by_key(|&it| (2 * weights[it]).abs_diff(suspects.len()))
                .filter(|_| !is_settled)
            else {
                return self.verdict(&suspects, wrong);
            };
            let call = &self.calls[asked];
            let Some(answer) = answers.next() else {
                let result = call.result.clone().unwrap_or_else(|| "no value".to_owned());
                return Turn::Question {
                    call: call.text.clone(),
                    result,
                    suspects: suspects.len(),
                };
            };
            for (other, standing) in self.calls.iter().zip(&mut standings) {
                match answer {
                    Answer::Right if is_same(call, other) => *standing = Standing::Right,
                    Answer::Skip if is_same(call, other) => *standing = Standing::Skipped,
                    Answer::Trust
                        if other.function == call.function && *standing != Standing::Right =>
                    {
                        *standing = Standing::Trusted;
                    }
                    _ => {}
                }
            }
            if *answer == Answer::Wrong {
                wrong = Some(asked);
            }
        }
    }

    /// How many suspects each call has at or below it, among those under the wrong one.
    fn weights(&self, standings: &[Standing], wrong: Option<usize>) -> Vec<usize> {
        let mut is_inside = vec![false; self.calls.len()];
        for (index, call) in self.calls.iter().enumerate() {
            let is_below = call.parent.map_or(wrong.is_none(), |it| is_inside[it]);
            is_inside[index] =
                Some(index) == wrong || (is_below && standings[index] != Standing::Right);
        }
        let mut weights = vec![0; self.calls.len()];
        for (index, call) in self.calls.iter().enumerate().rev().filter(|(it, _)| is_inside[*it]) {
            weights[index] += usize::from(standings[index] != Standing::Trusted);
            if let Some(parent) = call.parent.filter(|&it| is_inside[it]) {
                weights[parent] += weights[index];
            }
        }
        weights
    }

    fn verdict(&self, suspects: &[usize], wrong: Option<usize>) -> Turn {
        let suspects =
            suspects.iter().map(|&it| &self.calls[it]).unique_by(|it| it.span).collect_vec();
        let place = |call: &Call| self.subject.place(call.span);
        let text = match (&suspects[..], wrong) {
            ([], _) => "No rule is at fault: the goal's calls are right, or trusted.".to_owned(),
            ([call], Some(_)) => {
                let (name, text) =
                    (self.subject.program.function(call.function).name.name.clone(), &call.text);
                match (call.rule, &call.result) {
                    (None, _) => format!("`{name}` at {} lacks a rule for `{text}`.", place(call)),
                    (_, None) => format!(
                        "The rule of `{name}` at {} is wrong: `{text}` has no value.",
                        place(call)
                    ),
                    (_, Some(result)) => format!(
                        "The rule of `{name}` at {} is wrong: `{text}` gave `{result}`.",
                        place(call)
                    ),
                }
            }
            _ => format!(
                "Some questions were skipped, so these rules are still suspect: {}.",
                suspects.iter().map(|it| place(it)).join(", ")
            ),
        };
        Turn::Verdict { text, rules: suspects.iter().map(|it| (it.span, it.moment)).collect() }
    }
}

/// Whether an answer about one is an answer about the other. A text that is cut off may hide a difference.
fn is_same(a: &Call, b: &Call) -> bool {
    let is_whole = |text: &String| !text.contains('…');
    std::ptr::eq(a, b)
        || ((a.function, &a.text, &a.result) == (b.function, &b.text, &b.result)
            && is_whole(&a.text)
            && a.result.iter().all(is_whole))
}
