//! No value: the failures that the search got furthest before.

use std::cmp::Reverse;

use haldi_core::{Body, Expr, Program, Span};
use haldi_machine::{Event, Failure, Frame};
use indexmap::IndexMap;
use itertools::Itertools;

use super::{FUEL, mismatch};
use crate::{Moment, describe::cause_of, scene::Scene, timeline::Timeline};

const SHOWN_FAILURES: usize = 3;
const SHOWN_RULES: usize = 6;
const SHOWN_DEMANDS: usize = 3;

pub(super) fn explain(timeline: &mut Timeline) -> Vec<String> {
    // For each place that fails, the progress and the time of its best attempt.
    let (mut best, mut count) = (IndexMap::new(), 0);
    while timeline.find(FUEL, &mut |tick| matches!(tick.moment, Moment::Event(Event::Fail { .. })))
    {
        if timeline.machine.encapsulations() == 0 {
            let place = timeline.frames().next().map(|frame| (frame.function(), frame.span));
            let attempt = (timeline.machine.progress(), Reverse(timeline.clock.time));
            best.entry(place)
                .and_modify(|it: &mut (_, _)| *it = attempt.max(*it))
                .or_insert(attempt);
            count += 1;
        }
    }
    let mut lines = match (count, timeline.is_over()) {
        (0, _) => return Vec::new(),
        (1, true) => Vec::new(),
        (_, true) => vec![format!("Of {count} failed branches, these got furthest:")],
        (_, false) => {
            vec![format!("Of the {count} branches that failed first, these got furthest:")]
        }
    };
    for (_, Reverse(time)) in best.into_values().sorted().rev().take(SHOWN_FAILURES) {
        timeline.seek(time);
        lines.extend(describe(timeline));
    }
    lines
}

fn describe(timeline: &mut Timeline) -> Vec<String> {
    let (Moment::Event(Event::Fail { failure, subject }), scene) =
        (timeline.moment.clone(), timeline.scene())
    else {
        return Vec::new();
    };
    let Some(top) = scene.frames.first().cloned() else { return Vec::new() };
    let place = timeline.subject.aside(top.span);
    let mut details = match failure {
        Failure::NoRule => rules(timeline, &scene, &top),
        Failure::Guard => guards(timeline, &scene, &top),
        Failure::NoAlternative => {
            subject.map(|it| format!("Its subject is `{}`.", scene.print(it))).into_iter().collect()
        }
        Failure::Assumption => {
            subject.map(|it| format!("It comes to `{}`.", scene.print(it))).into_iter().collect()
        }
        Failure::Clash | Failure::Occurs | Failure::Explicit => Vec::new(),
    };
    let is_own = |frame: &&Frame| timeline.subject.is_own(frame.span);
    details.extend(scene.frames[1..].iter().filter(is_own).take(SHOWN_DEMANDS).filter_map(
        |frame| {
            Some(format!(
                "It is needed by `{}`, in {}.",
                scene.call(frame),
                timeline.subject.place(frame.span?)
            ))
        },
    ));
    details.extend(scene.goal_bindings().map(|bindings| format!("By then, {bindings}.")));
    let cause = cause_of(failure, timeline.subject.options.strategy);
    let headline = format!("`{}` fails: {cause}{place}.", scene.call(&top));
    let source = timeline.source_of_call(&top, timeline.clock.time);
    let details = details.into_iter().chain(source).map(|line| format!("  {line}"));
    std::iter::once(headline).chain(details).collect()
}

fn rules(timeline: &Timeline, scene: &Scene<'_>, frame: &Frame) -> Vec<String> {
    let program = &*timeline.subject.program;
    let Some(function) = frame.function().map(|id| program.function(id)) else { return Vec::new() };
    let Body::Rules(rules) = &function.body else { return Vec::new() };
    let hidden = function.hidden as usize;
    let lines = rules.iter().zip(1..).map(|(rule, number)| {
        let pairs = rule.patterns.iter().zip(&frame.arguments).skip(hidden).zip(1..);
        let mut clashes = pairs
            .filter_map(|((pattern, &node), at)| Some((mismatch::find(scene, pattern, node)?, at)));
        match clashes.next() {
            Some(((wanted, found), at)) => {
                format!("Rule {number} needs `{wanted}` where argument {at} has `{found}`.")
            }
            None => format!("Rule {number} is tried in another branch."),
        }
    });
    let more = rules
        .len()
        .checked_sub(SHOWN_RULES + 1)
        .map(|count| format!("And so on, for {} more.", count + 1));
    lines.take(SHOWN_RULES).chain(more).collect()
}

fn guards(timeline: &Timeline, scene: &Scene<'_>, frame: &Frame) -> Vec<String> {
    let function = frame.function().map(|id| timeline.subject.program.function(id));
    let Some((Body::Rules(rules), index)) = function.as_ref().map(|it| &it.body).zip(frame.rule)
    else {
        return Vec::new();
    };
    let line = |span| format!("The guard `{}` is False.", timeline.subject.quote(span));
    let variables = scene.variables(frame).into_iter();
    let values = variables
        .filter_map(|(it, node)| Some(format!("{} = {}", it.name?, scene.print(node))))
        .join(", ");
    let guards = conditions(&rules[index as usize].body).into_iter().take(SHOWN_RULES).map(line);
    guards.chain((!values.is_empty()).then(|| format!("Here {values}."))).collect()
}

/// The chain of guards at the top of a right-hand side.
fn conditions(mut body: &Expr) -> Vec<Span> {
    let mut spans = Vec::new();
    loop {
        body = match body {
            Expr::At(_, inner) | Expr::Let(_, inner) | Expr::Free(_, inner) => inner,
            Expr::If(test) => {
                if let Expr::At(span, _) = test.condition {
                    spans.push(span);
                }
                &test.otherwise
            }
            _ => return spans,
        };
    }
}
