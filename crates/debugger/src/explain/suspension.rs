//! Suspended: which operation waits for which variable, and what would bind it.

use haldi_core::{Body, Program};
use haldi_machine::{Event, Frame, Node, Printer, Term};

use super::FUEL;
use crate::{Moment, scene::Scene, timeline::Timeline};

const SHOWN_THREADS: usize = 4;
const FRAMES: usize = 50;

pub(super) fn explain(timeline: &mut Timeline) -> Vec<String> {
    let mut last = None;

    // A value that depends on itself ends the run with no branch left over.
    let mut wanted = |tick: crate::clock::Tick<'_>| {
        last = matches!(tick.moment, Moment::Event(Event::Suspend { .. }))
            .then_some(tick.time)
            .or(last);
        matches!(tick.moment, Moment::Event(Event::Flounder))
    };
    if !timeline.find(FUEL, &mut wanted) {
        match last.filter(|_| timeline.is_over()) {
            Some(time) => timeline.seek(time),
            None => return Vec::new(),
        }
    }
    let now = timeline.clock.time;
    let threads = timeline
        .machine
        .suspended()
        .map(|(awaited, frames)| (awaited, frames.take(FRAMES).collect::<Vec<_>>()));
    let (mut threads, for_thunks): (Vec<_>, Vec<_>) = threads
        .take(FRAMES)
        .partition(|(awaited, _)| matches!(timeline.machine.term(*awaited), Term::Variable(_)));
    if threads.is_empty() {
        threads = for_thunks;
    }
    let described: Vec<_> = (threads.into_iter().rev().take(SHOWN_THREADS))
        .map(|(awaited, frames)| (frames.first().cloned(), describe(timeline, awaited, frames)))
        .collect();
    let mut lines = Vec::new();
    for (top, mut description) in described {
        let source = top.and_then(|top| timeline.source_of_call(&top, now));
        description.splice(1..1, source.map(|line| format!("  {line}")));
        lines.extend(description);
    }
    lines
}

fn describe(timeline: &Timeline, awaited: Node, frames: Vec<Frame>) -> Vec<String> {
    let (subject, scene) = (&timeline.subject, Scene { machine: &timeline.machine, frames });
    let call =
        scene.frames.first().map_or_else(|| subject.goal_text().to_owned(), |top| scene.call(top));
    let Term::Variable(variable) = scene.machine.term(awaited) else {
        return vec![format!(
            "`{}` needs a value that it is itself computing.",
            scene
                .frames
                .first()
                .map_or(call, |top| Printer::new(scene.machine).print_term(top.term()))
        )];
    };
    let name = scene.print(awaited);
    let provenance = scene.machine.provenance(variable);
    let origin = match (provenance.name, provenance.span) {
        (Some(_), None) => format!("`{name}` is declared free in the goal."),
        (Some(declared), Some(span)) => format!(
            "`{name}` is the `{declared}` that is declared free in {}.",
            subject.place(span)
        ),
        (None, Some(span)) => {
            format!("`{name}` is an unknown that arose in {}.", subject.place(span))
        }
        (None, None) => format!("`{name}` is a part of a variable that an equation has bound."),
    };
    let top = scene.frames.first();
    let function = top.and_then(Frame::function).map(|id| subject.program.function(id));
    let (what, remedy) = match function.as_ref().map(|function| &function.body) {
        Some(Body::Rules(_)) => (
            top.and_then(|top| top.span).map_or_else(String::new, |it| {
                format!(", at a `case`, an `if` or a guard in {}", subject.place(it))
            }),
            format!(
                "Those never guess. Rules and `fcase` do: match `{name}` with one of them, or bind it first with `=:=`."
            ),
        ),
        _ => (
            String::new(),
            format!(
                "Built-in operations never guess. Bind `{name}` first or beside it, as in `{name} =:= anyOf [...] & ...`."
            ),
        ),
    };
    vec![
        format!("`{call}` waits for `{name}`{what}."),
        format!("  {origin}"),
        format!("  {remedy}"),
    ]
}
