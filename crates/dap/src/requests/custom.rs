//! Haldi's own requests, whose names start with `haldi/`.

use dap::events::{ContinuedEventBody, Event};
use haldi_core::{Program, Span};
use haldi_debugger::{Answer, Debugger, Format, Motion, Turn, View, ViewOptions};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};

use crate::{
    adapter::{Adapter, THREAD},
    wire::{Body, Reply},
};

#[derive(Deserialize)]
struct Goto {
    moment: u64,
}

#[derive(Deserialize)]
struct Switch {
    enabled: bool,
}

#[derive(Deserialize, Default)]
#[serde(default, rename_all = "camelCase")]
struct Answers {
    answers: Vec<Answer>,
    max_steps: Option<u64>,
}

#[derive(Deserialize)]
struct Viewed {
    view: View,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct Presentation {
    format: Format,
    #[serde(flatten)]
    options: ViewOptions,
}

pub(super) fn handle(adapter: &mut Adapter, name: &str, arguments: Value) -> Reply {
    let body = match name {
        "step" => {
            let debugger = adapter.stopped()?;
            let step = debugger.describe();
            json!({ "moment": debugger.time(), "number": step.number, "term": step.term, "text": step.text })
        }
        "goto" => {
            let Goto { moment } = parse(arguments)?;
            adapter.begin(Motion::Goto(moment))?;
            // A client cannot know that a request of ours sets the run in motion. This goes
            // before the response, since VS Code would let it erase a stop that follows directly.
            adapter.outbox.notify(Event::Continued(ContinuedEventBody {
                thread_id: THREAD,
                all_threads_continued: Some(true),
            }));
            json!({})
        }
        "stopAtEnd" => {
            adapter.ending.is_a_stop = parse::<Switch>(arguments)?.enabled;
            json!({})
        }
        "explain" => json!({ "text": adapter.stopped()?.explanation() }),
        "questions" => {
            let answers: Answers = parse::<Option<_>>(arguments)?.unwrap_or_default();
            question(adapter.stopped()?, &answers)?
        }
        "view" => {
            let Viewed { view } = parse(arguments.clone())?;
            present(adapter.stopped()?, view, arguments)?
        }
        "timeline" => {
            let options = parse::<Option<ViewOptions>>(arguments)?.unwrap_or_default();
            json!(adapter.stopped()?.history(&options)?)
        }
        "profile" => present(adapter.stopped()?, View::Profile, arguments)?,
        _ => return Err(format!("there is no request `haldi/{name}`")),
    };
    Ok(Body::Json(body))
}

fn question(debugger: &Debugger, given: &Answers) -> Result<Value, String> {
    let rule = |(span, moment): (Span, u64)| {
        let source = debugger.subject().program.source(span.source);
        let [start, end] = [span.range.start(), span.range.end()].map(|it| source.position(it));
        json!({
            "path": source.path.as_deref().map(|it| it.to_string_lossy()),
            "line": start.line,
            "column": start.column,
            "endLine": end.line,
            "endColumn": end.column,
            "moment": moment,
        })
    };
    Ok(match debugger.interview(given.max_steps)?.turn(&given.answers) {
        Turn::Question { call, result, suspects } => {
            json!({ "question": { "call": call, "result": result, "suspects": suspects } })
        }
        Turn::Verdict { text, rules } => {
            let rules: Vec<_> = rules.into_iter().map(rule).collect();
            json!({ "verdict": { "text": text, "rules": rules } })
        }
    })
}

/// JSON is the body itself, and any other format is its `text`.
fn present(debugger: &Debugger, view: View, arguments: Value) -> Result<Value, String> {
    let Presentation { format, options } = parse::<Option<_>>(arguments)?.unwrap_or_default();
    let text = debugger.view(view, format, &options)?;
    match format {
        Format::Json => serde_json::from_str(&text).map_err(|error| error.to_string()),
        _ => Ok(json!({ "text": text })),
    }
}

fn parse<T: DeserializeOwned>(arguments: Value) -> Result<T, String> {
    serde_json::from_value(arguments).map_err(|error| format!("the arguments are wrong: {error}"))
}
