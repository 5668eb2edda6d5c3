//! JSON to the `dap` crate's types and back, mending where that crate departs from the protocol.

use dap::{events::Event, requests::Command, responses::ResponseBody};
use serde_json::{Map, Value, json};

/// What a response repeats of its request.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Header {
    seq: i64,
    command: String,
}

#[derive(Debug)]
pub(crate) enum Request {
    Standard(Box<Command>),
    /// Haldi's own, without the `haldi/`. The crate has no room for these.
    Custom(String, Value),
}

/// The crate lacks the response to `stepInTargets`, and any to a custom request.
#[derive(Debug)]
pub(crate) enum Body {
    Standard(Box<ResponseBody>),
    Json(Value),
}

impl From<ResponseBody> for Body {
    fn from(body: ResponseBody) -> Body {
        Body::Standard(Box::new(body))
    }
}

pub(crate) type Reply = Result<Body, String>;

/// The crate reads these in snake case only, and so drops them.
const SNAKE_CASE_FIELDS: [(&str, &str); 4] = [
    ("hitCondition", "hit_condition"),
    ("logMessage", "log_message"),
    ("sourceReference", "source_reference"),
    ("dataId", "data_id"),
];

/// For a reply to a message without a number. The protocol forbids 0, and no request is waiting for this.
const UNKNOWN_SEQ: i64 = i32::MAX as i64;

const WITHOUT_ARGUMENTS: [&str; 3] = ["configurationDone", "loadedSources", "threads"];

pub(crate) fn decode(message: Result<Value, String>) -> (Header, Result<Request, String>) {
    let field = |name| message.as_ref().ok().and_then(|message| message.get(name));
    let command = field("command").and_then(Value::as_str);
    let header = Header {
        seq: field("seq").and_then(Value::as_i64).unwrap_or(UNKNOWN_SEQ),
        command: command.unwrap_or_default().to_owned(),
    };
    let is_request = field("type").is_some_and(|it| it == "request") && command.is_some();
    let arguments = field("arguments").filter(|it| !it.is_null()).cloned().unwrap_or(json!({}));
    let request = message.and_then(|_| match is_request {
        true => request(&header.command, arguments),
        false => Err("expected a request, with a `type` and a `command`".to_owned()),
    });
    (header, request)
}

fn request(command: &str, mut arguments: Value) -> Result<Request, String> {
    if let Some(name) = command.strip_prefix("haldi/") {
        return Ok(Request::Custom(name.to_owned(), arguments));
    }
    if !matches!(command, "launch" | "attach" | "restart") {
        visit_objects(&mut arguments, &mut |object| {
            for (camel, snake) in SNAKE_CASE_FIELDS {
                object.extend(object.get(camel).cloned().map(|value| (snake.to_owned(), value)));
            }
            // Clients send a source back as they got it, and the crate misspells this one's values.
            object.remove("presentationHint");
        });
    }
    let message = match WITHOUT_ARGUMENTS.contains(&command) {
        true => json!({ "command": command }),
        false => json!({ "command": command, "arguments": arguments }),
    };
    serde_json::from_value(message).map(Request::Standard).map_err(|error| {
        match error.to_string() {
            cause if cause.starts_with(&format!("unknown variant `{command}`")) => {
                format!("there is no request `{command}`")
            }
            cause => format!("the arguments of `{command}` are wrong: {cause}"),
        }
    })
}

fn visit_objects(value: &mut Value, visitor: &mut impl FnMut(&mut Map<String, Value>)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| visit_objects(item, visitor)),
        Value::Object(object) => {
            object.values_mut().for_each(|field| visit_objects(field, visitor));
            visitor(object);
        }
        _ => {}
    }
}

/// The crate writes some fields in snake case, some absent ones as null, and `deEmphasize`.
pub(crate) fn mended(message: impl serde::Serialize) -> Value {
    let mut message = serde_json::to_value(message).expect("messages have only strings for keys");
    visit_objects(&mut message, &mut |object| {
        let fields = std::mem::take(object).into_iter().filter(|(_, value)| !value.is_null());
        object.extend(fields.map(|(name, value)| match (camel_case(&name), value.as_str()) {
            (name, Some("deEmphasize")) if name == "presentationHint" => {
                (name, json!("deemphasize"))
            }
            (name, _) => (name, value),
        }));
    });
    message
}

fn camel_case(name: &str) -> String {
    let mut words = name.split('_');
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |name, word| {
        let (initial, rest) = word.split_at_checked(1).unwrap_or_default();
        name + &initial.to_ascii_uppercase() + rest
    })
}

pub(crate) struct Outbox {
    messages: tokio::sync::mpsc::Sender<Value>,
    seq: i64,
}

impl Outbox {
    pub(crate) fn new(messages: tokio::sync::mpsc::Sender<Value>) -> Self {
        Outbox { messages, seq: 0 }
    }

    /// The envelope is made here, because the crate's leaves `command` out of an error.
    pub(crate) fn respond(&mut self, Header { seq, command }: Header, reply: Reply) {
        let mut response = json!({ "type": "response", "request_seq": seq, "command": command, "success": reply.is_ok() });
        let body = match reply {
            Ok(Body::Standard(body)) => mended(body).get_mut("body").map(Value::take),
            Ok(Body::Json(body)) => Some(body),
            Err(message) => {
                // A format has placeholders in braces, so the text goes in as the value of one.
                let error =
                    json!({ "id": 1, "format": "{message}", "variables": { "message": message } });
                response["message"] = json!(message);
                Some(json!({ "error": error }))
            }
        };
        if let Some(body) = body {
            response["body"] = body;
        }
        self.send(response);
    }

    pub(crate) fn notify(&mut self, event: Event) {
        let mut message = mended(event);
        message["type"] = json!("event");
        self.send(message);
    }

    /// An event that the protocol does not have.
    pub(crate) fn notify_custom(&mut self, event: &str, body: impl serde::Serialize) {
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    fn send(&mut self, mut message: Value) {
        self.seq += 1;
        message["seq"] = json!(self.seq);
        // If the client is gone, the end of the input says so.
        _ = self.messages.blocking_send(message);
    }
}

#[cfg(test)]
mod tests {
    use dap::{responses::LoadedSourcesResponse, types};

    use super::*;

    fn decoded(command: &str, arguments: Value) -> Result<Request, String> {
        decode(Ok(
            json!({ "seq": 1, "type": "request", "command": command, "arguments": arguments }),
        ))
        .1
    }

    fn response(reply: Reply) -> Value {
        let (sender, mut receiver) = tokio::sync::mpsc::channel(1);
        Outbox::new(sender).respond(Header { seq: 7, command: "next".into() }, reply);
        receiver.try_recv().unwrap()
    }

    #[test]
    fn breakpoints_keep_their_hit_condition_and_log_message() {
        let breakpoints = json!([{ "line": 1, "hitCondition": "3", "logMessage": "hi" }]);
        let request = decoded(
            "setBreakpoints",
            json!({ "source": { "sourceReference": 2 }, "breakpoints": breakpoints }),
        );
        let Ok(Request::Standard(command)) = request else { panic!("{request:?}") };
        let Command::SetBreakpoints(arguments) = *command else { panic!("{command:?}") };
        let breakpoint = &arguments.breakpoints.unwrap()[0];
        assert_eq!(breakpoint.hit_condition.as_deref(), Some("3"));
        assert_eq!(breakpoint.log_message.as_deref(), Some("hi"));
        assert_eq!(arguments.source.source_reference, Some(2));
    }

    #[test]
    fn empty_arguments_and_absent_ones_are_alike() {
        for command in ["threads", "configurationDone", "disconnect"] {
            assert!(decoded(command, json!({})).is_ok() && decoded(command, Value::Null).is_ok());
        }
    }

    #[test]
    fn custom_requests_get_through_and_unknown_ones_are_named() {
        assert!(
            matches!(decoded("haldi/view", json!({})), Ok(Request::Custom(name, _)) if name == "view")
        );
        assert_eq!(decoded("fly", json!({})).unwrap_err(), "there is no request `fly`");
    }

    #[test]
    fn a_source_is_written_as_the_protocol_spells_it() {
        let presentation_hint = Some(types::PresentationHint::DeEmphasize);
        let sources = vec![types::Source {
            source_reference: Some(3),
            presentation_hint,
            ..Default::default()
        }];
        let response =
            response(Ok(ResponseBody::LoadedSources(LoadedSourcesResponse { sources }).into()));
        assert_eq!(
            response["body"]["sources"],
            json!([{ "sourceReference": 3, "presentationHint": "deemphasize" }])
        );
    }

    #[test]
    fn an_error_names_its_command_and_keeps_braces_as_text() {
        let response = response(Err("{x=Z}".into()));
        assert_eq!((&response["command"], &response["request_seq"]), (&json!("next"), &json!(7)));
        assert_eq!(response["body"]["error"]["variables"]["message"], "{x=Z}");
    }
}
