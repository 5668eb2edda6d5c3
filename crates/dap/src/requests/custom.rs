//! Haldi's own requests, whose names start with `haldi/`.

use haldi_debugger::Motion;
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};

use crate::{
    adapter::Adapter,
    wire::{Body, Reply},
};

#[derive(Deserialize)]
struct Goto {
    moment: u64,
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
            json!({})
        }
        "explain" => json!({ "text": adapter.stopped()?.explanation() }),
        _ => return Err(format!("there is no request `haldi/{name}`")),
    };
    Ok(Body::Json(body))
}

fn parse<T: DeserializeOwned>(arguments: Value) -> Result<T, String> {
    serde_json::from_value(arguments).map_err(|error| format!("the arguments are wrong: {error}"))
}
