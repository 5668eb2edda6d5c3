//! Requests that look at a robot. While it runs, they see the latest that it has told.

use dap::{
    requests::{
        BreakpointLocationsArguments, EvaluateArguments, StackTraceArguments, VariablesArguments,
    },
    types::EvaluateArgumentsContext,
};
use haldi_core::Program;
use haldi_link::Variable;
use serde_json::{Value, json};

use super::{Brick, requests::thread, verdicts};
use crate::{
    adapter::Adapter,
    sources::{self, SourceKey},
    wire::{Body, Reply, mended},
};

fn reply(body: Value) -> Reply {
    Ok(Body::Json(mended(body)))
}

pub(super) fn threads(adapter: &mut Adapter) -> Reply {
    let threads = adapter.brick().session.threads().into_iter();
    let threads: Vec<_> = threads.map(|it| json!({ "id": it.id, "name": it.name })).collect();
    reply(json!({ "threads": threads }))
}

/// A frame's id is the session's, plus one.
pub(super) fn stack_trace(adapter: &mut Adapter, arguments: &StackTraceArguments) -> Reply {
    let (thread, conventions) = (thread(adapter, arguments.thread_id)?, adapter.conventions);
    let session = &adapter.brick().session;
    let (subject, all) = (session.robot().subject(), session.frames(thread));
    let frames = page(&all, arguments.start_frame, arguments.levels).map(|frame| {
        let (line, column) = frame.span.map_or((0, 0), |span| conventions.start(subject, span));
        let source = frame.span.map(|it| sources::describe(subject, it.source, session.is_replay()));
        json!({ "id": frame.id + 1, "name": frame.name, "source": source, "line": line, "column": column })
    });
    reply(json!({ "stackFrames": frames.collect::<Vec<_>>(), "totalFrames": all.len() }))
}

fn page<T>(items: &[T], start: Option<i64>, count: Option<i64>) -> impl Iterator<Item = &T> {
    let positive = |number: Option<i64>| usize::try_from(number?).ok().filter(|&it| it > 0);
    items.iter().skip(positive(start).unwrap_or(0)).take(positive(count).unwrap_or(usize::MAX))
}

impl Brick {
    fn frame(&self, id: i64) -> Result<usize, String> {
        let threads = self.session.threads().into_iter();
        let mut frames = threads.flat_map(|it| self.session.frames(it.id)).map(|it| it.id);
        let found = frames.find(|&it| it as i64 + 1 == id);
        found.ok_or_else(|| format!("there is no frame {id} at this step"))
    }

    fn reference(&mut self, variables: Vec<Variable>) -> usize {
        self.variables.push(variables);
        self.variables.len()
    }
}

pub(super) fn scopes(adapter: &mut Adapter, frame: i64) -> Reply {
    let brick = adapter.brick();
    let scopes = [
        ("Locals", brick.session.locals(brick.frame(frame)?)),
        ("Robot", brick.session.shared()),
        ("Sensors", brick.session.sensors()),
        ("Motors", brick.session.motors()),
    ];
    let scopes = scopes.map(|(name, variables)| {
        json!({ "name": name, "variablesReference": brick.reference(variables), "expensive": false })
    });
    reply(json!({ "scopes": scopes }))
}

pub(super) fn variables(adapter: &mut Adapter, arguments: &VariablesArguments) -> Reply {
    let (brick, reference) = (adapter.brick(), arguments.variables_reference);
    let index = usize::try_from(reference).ok().and_then(|it| it.checked_sub(1));
    let all = index.and_then(|it| brick.variables.get(it)).cloned();
    let all = all.ok_or_else(|| format!("there is no variable {reference} at this step"))?;
    let variables = page(&all, arguments.start, arguments.count).map(|it| {
        let parts = Some(it.parts()).filter(|parts| !parts.is_empty());
        let reference = parts.map_or(0, |parts| brick.reference(parts));
        json!({ "name": it.name, "value": it.value.to_string(), "variablesReference": reference })
    });
    reply(json!({ "variables": variables.collect::<Vec<_>>() }))
}

pub(super) fn evaluate(adapter: &mut Adapter, arguments: &EvaluateArguments) -> Reply {
    let (brick, text) = (adapter.brick(), arguments.expression.trim());
    let is_console = matches!(arguments.context, Some(EvaluateArgumentsContext::Repl) | None);
    let command = text.strip_prefix(':').filter(|_| is_console);
    let result = match command.map(|it| it.split_once(char::is_whitespace).unwrap_or((it, ""))) {
        None => {
            let frame = arguments.frame_id.map(|id| brick.frame(id)).transpose()?;
            brick.session.evaluate(frame, text)?
        }
        Some(("post", message)) => {
            brick.session.post(message)?;
            adapter.note_post();
            format!("posted {}", message.trim())
        }
        Some(("verdicts", _)) => match verdicts(&brick.session).trim_end() {
            "" => "no formula is watched; give some with `ltl`".to_owned(),
            verdicts => verdicts.to_owned(),
        },
        Some(_) => return Err("a robot's commands are `:post MESSAGE` and `:verdicts`".to_owned()),
    };
    reply(json!({ "result": result, "variablesReference": 0 }))
}

pub(super) fn exception_info(adapter: &mut Adapter) -> Reply {
    let exception = adapter.brick().exception.as_ref();
    let (kind, description) = exception.ok_or("the run has not stopped at an exception")?;
    reply(json!({ "exceptionId": kind, "description": description, "breakMode": "always" }))
}

pub(super) fn source(adapter: &mut Adapter, reference: i64) -> Reply {
    let subject = adapter.brick().session.robot().subject();
    let source = subject.program.source(SourceKey::Reference(reference).resolve(subject)?);
    reply(json!({ "content": source.text, "mimeType": "text/x-curry" }))
}

pub(super) fn loaded_sources(adapter: &mut Adapter) -> Reply {
    let session = &adapter.brick().session;
    let subject = session.robot().subject();
    let sources = subject.sources().map(|id| sources::describe(subject, id, session.is_replay()));
    reply(json!({ "sources": sources.collect::<Vec<_>>() }))
}

pub(super) fn locations(adapter: &mut Adapter, arguments: &BreakpointLocationsArguments) -> Reply {
    let (conventions, robot) = (adapter.conventions, adapter.brick().session.robot());
    let source = SourceKey::of(&arguments.source)?.resolve(robot.subject());
    let first = (arguments.line, arguments.column.unwrap_or(i64::MIN));
    let last =
        (arguments.end_line.unwrap_or(arguments.line), arguments.end_column.unwrap_or(i64::MAX));
    let spans = source.into_iter().flat_map(|source| robot.locations(source));
    let starts = spans.map(|span| conventions.start(robot.subject(), span));
    let starts = starts.filter(|start| (first..=last).contains(start));
    let found = starts.map(|(line, column)| json!({ "line": line, "column": column }));
    reply(json!({ "breakpoints": found.collect::<Vec<_>>() }))
}
