//! Requests that look at a stopped run.

use dap::{
    requests::{EvaluateArguments, StackTraceArguments, VariablesArguments},
    responses::{
        EvaluateResponse, ExceptionInfoResponse, LoadedSourcesResponse, ResponseBody,
        ScopesResponse, SourceResponse, StackTraceResponse, ThreadsResponse, VariablesResponse,
    },
    types::{
        EvaluateArgumentsContext, ExceptionBreakMode, Scope, ScopePresentationhint, StackFrame,
        StackFramePresentationhint, Thread, Variable, VariablePresentationHint,
        VariablesArgumentsFilter,
    },
};
use haldi_core::Program;
use haldi_debugger::{Entry, Item, Moment};
use haldi_machine::Event;

use crate::{
    adapter::{Activity, Adapter, THREAD},
    sources::{self, SourceKey},
    wire::Reply,
};

/// The most frames or elements in a response to a client that asks for all of them.
const PAGE: usize = 1000;

/// The ids of the frames of other threads start here.
const OTHER_FRAMES: i64 = 1 << 30;

pub(super) fn threads(adapter: &Adapter) -> ThreadsResponse {
    let Some(debugger) = adapter.debugger.as_ref().filter(|it| it.has_threads()) else {
        return ThreadsResponse { threads: vec![Thread { id: THREAD, name: "search".to_owned() }] };
    };
    let threads = debugger.threads().into_iter().map(|thread| Thread {
        id: i64::from(thread.id) + THREAD,
        name: format!("{}: {}", thread.name, thread.text),
    });
    ThreadsResponse { threads: threads.collect() }
}

/// Also looks at the frame's thread. In the one that has stopped, an id is an index plus one.
pub(super) fn frame_index(adapter: &mut Adapter, id: i64) -> Result<usize, String> {
    let other = usize::try_from(id.saturating_sub(OTHER_FRAMES)).ok();
    let (thread, index) = other.and_then(|it| adapter.other_frames.get(it).copied()).unzip();
    let debugger = adapter.stopped()?;
    debugger.focus(thread)?;
    (index.or_else(|| usize::try_from(id).ok()?.checked_sub(1)))
        .filter(|&it| it < debugger.stack_depth())
        .ok_or_else(|| format!("there is no frame {id} at this step"))
}

fn page(start: Option<i64>, count: Option<i64>) -> (usize, usize) {
    let positive =
        |number: Option<i64>| number.and_then(|it| usize::try_from(it).ok()).filter(|&it| it > 0);
    (positive(start).unwrap_or(0), positive(count).unwrap_or(PAGE))
}

pub(super) fn stack_trace(adapter: &mut Adapter, arguments: &StackTraceArguments) -> Reply {
    let stopped = adapter.stopped()?.thread();
    adapter.focus(arguments.thread_id)?;
    let next_other = OTHER_FRAMES + adapter.other_frames.len() as i64;
    let (conventions, debugger) = (adapter.conventions, &*adapter.stopped()?);
    let (subject, (start, count)) =
        (debugger.subject(), page(arguments.start_frame, arguments.levels));
    let other = Some(debugger.thread()).filter(|&it| it != stopped);
    let first_id = if other.is_some() { next_other } else { (start as i64).saturating_add(1) };
    let mut described = std::collections::HashMap::new();
    let frames = debugger.stack(start, count).into_iter().zip(first_id..).map(|(frame, id)| {
        let (line, column) = frame.span.map_or((0, 0), |span| conventions.start(subject, span));
        let end =
            frame.span.map(|span| conventions.position(subject, span.source, span.range.end()));
        let end = end.filter(|&(end_line, _)| end_line == line);
        let mut source = |id| {
            described
                .entry(id)
                .or_insert_with(|| sources::describe(subject, id, debugger.is_replay()))
                .clone()
        };
        StackFrame {
            id,
            name: frame.name,
            source: frame.span.map(|span| source(span.source)),
            line,
            column,
            end_line: end.map(|(line, _)| line),
            end_column: end.map(|(_, column)| column),
            presentation_hint: frame.is_library.then_some(StackFramePresentationhint::Subtle),
            ..StackFrame::default()
        }
    });
    let total_frames = Some(debugger.stack_depth() as i64);
    let stack_frames: Vec<_> = frames.collect();
    if let Some(thread) = other {
        adapter.other_frames.extend((0..stack_frames.len()).map(|index| (thread, start + index)));
    }
    Ok(ResponseBody::StackTrace(StackTraceResponse { stack_frames, total_frames }).into())
}

pub(super) fn scopes(adapter: &mut Adapter, frame: i64) -> Reply {
    let frame = frame_index(adapter, frame)?;
    let scopes = adapter.stopped()?.scopes(frame).into_iter().map(|scope| Scope {
        name: scope.name.to_owned(),
        presentation_hint: matches!(scope.item, Item::Locals(_))
            .then_some(ScopePresentationhint::Locals),
        variables_reference: adapter.reference(scope.item),
        ..Scope::default()
    });
    Ok(ResponseBody::Scopes(ScopesResponse { scopes: scopes.collect() }).into())
}

pub(super) fn variables(adapter: &mut Adapter, arguments: &VariablesArguments) -> Reply {
    let (item, debugger) = (adapter.item(arguments.variables_reference)?, adapter.stopped()?);
    let (mut entries, (start, count)) = (Vec::new(), page(arguments.start, arguments.count));
    if !matches!(arguments.filter, Some(VariablesArgumentsFilter::Named)) {
        entries = debugger.elements(item, start, count);
    }
    let is_last_page =
        arguments.filter.is_some() || entries.len() < count || arguments.count.is_none();
    if !matches!(arguments.filter, Some(VariablesArgumentsFilter::Indexed)) && is_last_page {
        entries.extend(debugger.entries(item));
    }
    let variables = entries.into_iter().map(|entry| variable(adapter, entry)).collect();
    Ok(ResponseBody::Variables(VariablesResponse { variables }).into())
}

fn variable(adapter: &mut Adapter, entry: Entry) -> Variable {
    let is_lazy = matches!(entry.item, Some(Item::Forced(_)));
    Variable {
        name: entry.name,
        value: entry.value,
        type_field: entry.kind.label().map(str::to_owned),
        presentation_hint: is_lazy
            .then(|| VariablePresentationHint { lazy: Some(true), ..Default::default() }),
        variables_reference: entry.item.map_or(0, |item| adapter.reference(item)),
        indexed_variables: (entry.elements > 0).then_some(entry.elements as i64),
        ..Variable::default()
    }
}

pub(super) fn evaluate(adapter: &mut Adapter, arguments: &EvaluateArguments) -> Reply {
    let (text, is_console) = (
        &arguments.expression,
        matches!(arguments.context, Some(EvaluateArgumentsContext::Repl) | None),
    );
    let result = if is_console && adapter.activity == Activity::AwaitingInput {
        adapter.launched()?.feed((text.trim() != ":eof").then(|| format!("{text}\n")).as_deref());
        adapter.activity = Activity::Running;
        String::new()
    } else {
        let frame = arguments.frame_id.map_or(Ok(0), |id| frame_index(adapter, id))?;
        let debugger = adapter.stopped()?;
        match text
            .trim()
            .strip_prefix(':')
            .filter(|command| is_console && command.starts_with(char::is_alphabetic))
        {
            Some(command) => debugger.show(command)?,
            None => debugger.evaluate(frame, text)?,
        }
    };
    Ok(ResponseBody::Evaluate(EvaluateResponse { result, ..EvaluateResponse::default() }).into())
}

pub(super) fn exception_info(adapter: &mut Adapter) -> Reply {
    let debugger = adapter.stopped()?;
    let (findings, mut description) = (debugger.findings(), debugger.describe().text);
    let kind = match debugger.moment() {
        Moment::Event(Event::Act) | Moment::End(_) if findings.is_failure() => {
            findings.latest_failure().clone_into(&mut description);
            if findings.violations.is_empty() && findings.deadlock.is_some() {
                "deadlock"
            } else {
                "violation"
            }
        }
        Moment::Event(Event::Raise { .. }) => "run-time error",
        Moment::Event(Event::Fail { .. }) => "failure",
        Moment::Event(Event::Suspend { .. } | Event::Flounder) => "suspension",
        Moment::Event(Event::Fork { .. }) => "choice point",
        Moment::Answer => "answer",
        _ => return Err("the run has not stopped at an exception".to_owned()),
    };
    Ok(ResponseBody::ExceptionInfo(ExceptionInfoResponse {
        exception_id: kind.to_owned(),
        description: Some(description),
        break_mode: ExceptionBreakMode::Always,
        details: None,
    })
    .into())
}

pub(super) fn source(adapter: &mut Adapter, reference: i64) -> Reply {
    let subject = adapter.launched()?.subject();
    let content =
        subject.program.source(SourceKey::Reference(reference).resolve(subject)?).text.to_string();
    Ok(ResponseBody::Source(SourceResponse { content, mime_type: Some("text/x-curry".to_owned()) })
        .into())
}

pub(super) fn loaded_sources(adapter: &mut Adapter) -> Reply {
    let debugger = adapter.launched()?;
    let subject = debugger.subject();
    let sources =
        subject.sources().map(|id| sources::describe(subject, id, debugger.is_replay())).collect();
    Ok(ResponseBody::LoadedSources(LoadedSourcesResponse { sources }).into())
}
