//! No end: the call that keeps recurring, and what a fair search makes of the goal.
//!
//! The stack does not show a recursion, since tail calls leave no frame and a lazy producer is on it
//! only briefly. The chain of rule instances that created each other does.

use haldi_core::{FunId, Program};
use haldi_machine::{Event, Mode, Outcome, Search, Stop};
use itertools::Itertools;

use super::{FUEL, repetition};
use crate::{Moment, Subject, evaluate::NoEffects, timeline::Timeline};

/// Fewer nested calls than this are no sign of an endless recursion.
const SHORTEST_RECURSION: usize = 8;
/// A goal that ends within this many steps was only cut short.
const SHORTEST_REPLAY: u64 = 30_000;
const SHOWN_CALLS: usize = 4;
const FAIR_HEAP: usize = 512 << 20;

#[derive(Clone, Copy)]
struct Instance {
    function: FunId,
    creator: u64,
    depth: u32,
}

pub(super) fn explain(timeline: &mut Timeline, steps: u64, answers: u64) -> Vec<String> {
    let (mut instances, mut has_forked) = (Vec::<Instance>::new(), false);
    // Debug code takes more steps than optimised code for the same work.
    timeline.find(steps.saturating_mul(2).clamp(SHORTEST_REPLAY, FUEL), &mut |tick| {
        if let Moment::Event(Event::Rule { function, creator, .. }) = *tick.moment {
            let above = creator.checked_sub(1).map_or(0, |index| instances[index as usize].depth);
            instances.push(Instance { function, creator, depth: above + 1 });
        }
        has_forked |= matches!(tick.moment, Moment::Event(Event::Fork { .. }));
        false
    });
    if timeline.is_over() {
        return Vec::new();
    }
    let found: Vec<String> = timeline.answers.clone();
    let mut lines = recursion(timeline, &instances);
    let subject = &timeline.subject;
    if !has_forked {
        lines.push("It has made no choice, so another order of search would not help.".to_owned());
    } else if subject.options.search != Search::Fair
        && !subject.goal.is_action
        && found.len() as u64 == answers
    {
        lines.extend(fair_search(subject, &found));
    }
    lines.extend(repetition::explain(timeline));
    lines
}

fn recursion(timeline: &mut Timeline, instances: &[Instance]) -> Vec<String> {
    let program = timeline.subject.program.clone();
    let instance = |number: u64| instances[number as usize - 1];
    let recent = (instances.len() as u64 * 9 / 10 + 1)..=instances.len() as u64;
    let deepest = recent.max_by_key(|&number| instance(number).depth);
    let chain = std::iter::successors(deepest, |&number| {
        Some(instance(number).creator).filter(|&it| it > 0)
    });
    let by_function = chain.into_group_map_by(|&number| instance(number).function);
    let is_own = |id: FunId| timeline.subject.is_own(program.function(id).span);
    let recurring = by_function.into_iter().filter(|(_, calls)| calls.len() >= SHORTEST_RECURSION);
    // Among functions that recur about as often, the user's own is the one to look at.
    let rank =
        |(id, calls): &(FunId, Vec<u64>)| (calls.len().ilog2(), is_own(*id), calls.len(), calls[0]);
    let Some((id, calls)) = recurring.max_by_key(rank) else { return Vec::new() };
    let function = program.function(id);
    let place = timeline.subject.aside(function.span);
    let steps = instances.len();
    let mut lines = vec![format!(
        "`{}`{place} keeps calling itself: {} deep after {steps} steps. It starts with",
        function.name.name,
        calls.len()
    )];
    let bindings = timeline.scene().goal_bindings();
    timeline.seek(0);
    for &number in calls.iter().rev().take(SHOWN_CALLS) {
        timeline.find(FUEL, &mut |tick| matches!(*tick.moment, Moment::Event(Event::Rule { instance, .. }) if instance == number));
        let scene = timeline.scene();
        lines.extend(scene.frames.first().map(|frame| format!("  {}", scene.call(frame))));
    }
    lines.extend(bindings.map(|bindings| format!("By then, {bindings}")));
    lines
}

fn fair_search(subject: &Subject, known: &[String]) -> Option<String> {
    let mut subject = subject.clone();
    subject.options.search = Search::Fair;
    subject.options.max_steps = Some(FUEL);
    subject.options.heap_limit = subject.options.heap_limit.min(FAIR_HEAP);
    let mut machine = subject.machine(Mode::Optimised);
    let further = if known.is_empty() { "" } else { "further " };
    loop {
        match machine.run(&mut NoEffects, &mut ()) {
            Stop::Answer
                if let Some(answer) = machine.answer().filter(|it| !known.contains(it)) =>
            {
                return Some(format!(
                    "A fair search finds the {further}answer `{answer}`. Try `--search fair`."
                ));
            }
            Stop::Answer | Stop::Heartbeat | Stop::Event(_) => {}
            Stop::Finished(Outcome::Limit(_)) => {
                let advice = if known.is_empty() {
                    String::new()
                } else {
                    format!(" `--first {}` stops in time.", known.len())
                };
                return Some(format!(
                    "A fair search finds no {further}answer in {} steps either.{advice}",
                    machine.steps() - 1
                ));
            }
            Stop::Finished(_) | Stop::Postponed => return None,
        }
    }
}
