//! The calls of the program's own functions that led to an answer, each under the call that made it.

use haldi_core::{Body, FunId, Origin, Pattern, Program, Span};
use haldi_machine::{Callee, Event, Node, Printer, Term};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Replay, ViewOptions};
use crate::{Moment, Subject, timeline::Timeline};

/// A call is kept as text, so it takes as much fuel as this many steps.
const STEPS_PER_CALL: u64 = 40;
/// In bytes.
const LONGEST_TERM: usize = 400;

pub(crate) struct Call {
    /// The index of an earlier call. `None` for one that the goal makes.
    pub(crate) parent: Option<usize>,
    pub(crate) function: FunId,
    /// `None` if no rule matched.
    pub(crate) rule: Option<u32>,
    /// Of the rule, or else of the function.
    pub(crate) span: Span,
    pub(crate) moment: u64,
    pub(crate) text: String,
    /// `None` if the run ended without one.
    pub(crate) result: Option<String>,
}

/// A call whose rule has fired. The machine watches its result, and then its arguments.
struct Fired {
    function: FunId,
    rule: u32,
    instance: u64,
    /// The nearest instance of the program's own rules that it stems from, or else 0.
    owner: u64,
    moment: u64,
}

/// For the answer at or after the present moment, or else the last. Without any, for the end.
pub(crate) fn calls(timeline: &Timeline, max_steps: Option<u64>) -> Result<Vec<Call>, String> {
    let mut replay = Replay::new(
        timeline,
        &ViewOptions { moment: Some(u64::MAX), max_steps, ..ViewOptions::default() },
    )?;
    let most_calls = (replay.fuel / STEPS_PER_CALL) as usize;
    replay.aim_at_answer(timeline.clock.time)?;
    let subject = &timeline.subject;
    let (mut owners, mut fired, mut known) = (vec![0], Vec::new(), FxHashMap::default());
    let owner = |owners: &[u64], instance: u64| owners.get(instance as usize).copied().unwrap_or(0);
    while replay.next(|tick| {
        let Moment::Event(Event::Rule { function, instance, creator, .. }) = *tick.moment else {
            return false;
        };
        let is_own = *known.entry(function).or_insert_with(|| is_own(subject, function));
        owners.push(if is_own { instance } else { owner(&owners, creator) });
        is_own
    }) {
        let Timeline { machine, moment, clock, .. } = &mut replay.timeline;
        let Moment::Event(Event::Rule { function, rule, instance, creator }) = *moment else {
            continue;
        };
        let Some(arguments) = machine.frames().next().map(|it| it.arguments) else { continue };
        let Some(result) = machine.result_of_top_frame() else { continue };
        machine.watch(fired.len(), &[&[result], &arguments[..]].concat());
        fired.push(Fired {
            function,
            rule,
            instance,
            owner: owner(&owners, creator),
            moment: clock.time,
        });
    }

    let scene = replay.timeline.scene();
    let watched = scene.machine.watched().take(most_calls + 1).collect_vec();
    if watched.len() > most_calls {
        return Err(format!(
            "this answer took more than {most_calls} calls; try a smaller goal, or allow more steps"
        ));
    }
    let mut printer = scene.printer().with_max_length(LONGEST_TERM);
    let (mut calls, mut indices) = (Vec::new(), FxHashMap::default());
    for (key, nodes) in watched.into_iter().rev() {
        let Fired { function, rule, instance, owner, moment } = fired[key];
        let Some(span) = span(subject, function, Some(rule)) else { continue };
        let text = call_text(subject, &mut printer, function, &nodes[1..]);
        let has_result = !matches!(scene.machine.term(nodes[0]), Term::Evaluating);
        let (parent, result) =
            (indices.get(&owner).copied(), has_result.then(|| printer.print(nodes[0])));
        indices.insert(instance, calls.len());
        calls.push(Call { parent, function, rule: Some(rule), span, moment, text, result });
    }
    let unmatched = scene.frames.first().filter(|it| !it.is_expression && it.instance.is_none());
    if let Some(frame) = unmatched
        && let Some(function) = frame.function().filter(|&it| is_own(subject, it))
        && let Some(span) = span(subject, function, None)
    {
        let parent = indices.get(&owner(&owners, frame.creator.unwrap_or(0))).copied();
        let (text, moment) = (
            call_text(subject, &mut printer, function, &frame.arguments),
            replay.timeline.clock.time,
        );
        calls.push(Call { parent, function, rule: None, span, moment, text, result: None });
    }
    Ok(calls)
}

/// A lambda counts as part of the rule that it is written in.
fn is_own(subject: &Subject, id: FunId) -> bool {
    let function = subject.program.function(id);
    matches!(function.origin, Origin::TopLevel | Origin::Local | Origin::Method)
        && subject.is_own(function.span)
}

fn span(subject: &Subject, id: FunId, rule: Option<u32>) -> Option<Span> {
    let function = subject.program.function(id);
    let Body::Rules(rules) = &function.body else { return None };
    rule.and_then(|it| rules.get(it as usize)?.span).or(function.span)
}

/// The result of a local function depends on the variables that it captures too.
fn call_text(
    subject: &Subject,
    printer: &mut Printer<'_>,
    id: FunId,
    arguments: &[Node],
) -> String {
    let call = printer.print_term(Term::Call(Callee::Function(id), arguments.to_vec()));
    let function = subject.program.function(id);
    let Body::Rules(rules) = &function.body else { return call };
    let hidden = rules[0].patterns.iter().zip(arguments).take(function.hidden as usize);
    let mut captured = hidden.filter_map(|(pattern, &node)| {
        let Pattern::Var(variable) = pattern else { return None };
        Some(format!(
            "{} = {}",
            function.variables[variable.0 as usize].name.as_ref()?,
            printer.print(node)
        ))
    });
    match captured.join(", ") {
        captured if captured.is_empty() => call,
        captured => format!("{call} {{{captured}}}"),
    }
}
