//! What each request does to a robot.

use dap::{
    requests::{Command, DisconnectArguments},
    responses::{ContinueResponse, ResponseBody},
};
use haldi_link::{Farewell, Motion};
use serde_json::{Value, json};

use super::inspection;
use crate::{
    adapter::{Activity, Adapter},
    wire::{Body, Reply, Request},
};

pub(super) fn handle(adapter: &mut Adapter, request: Request) -> Reply {
    let command = match request {
        Request::Custom(name, arguments) => return custom(adapter, &name, &arguments),
        Request::Standard(command) => *command,
    };
    let (motion, response) = match command {
        Command::Continue(_) => {
            let all_threads_continued = Some(true);
            (Motion::Continue, ResponseBody::Continue(ContinueResponse { all_threads_continued }))
        }
        Command::Pause(_) if adapter.activity != Activity::Running => {
            return Ok(ResponseBody::Pause.into());
        }
        Command::Pause(_) => (Motion::Pause, ResponseBody::Pause),
        Command::Next(it) => {
            (Motion::Step(Some(thread(adapter, it.thread_id)?)), ResponseBody::Next)
        }
        Command::StepIn(_) => (Motion::Step(None), ResponseBody::StepIn),
        Command::StepOut(it) => {
            (Motion::Step(Some(thread(adapter, it.thread_id)?)), ResponseBody::StepOut)
        }
        Command::StepBack(_) => (Motion::StepBack, ResponseBody::StepBack),
        Command::ReverseContinue(_) => (Motion::ReverseContinue, ResponseBody::ReverseContinue),
        command => return other(adapter, command),
    };
    begin(adapter, motion)?;
    Ok(response.into())
}

fn other(adapter: &mut Adapter, command: Command) -> Reply {
    match command {
        Command::ConfigurationDone => {
            adapter.is_configured = true;
            Ok(ResponseBody::ConfigurationDone.into())
        }
        Command::Terminate(_) => {
            adapter.part_with_brick(Farewell::End, 0);
            Ok(ResponseBody::Terminate.into())
        }
        Command::Disconnect(arguments) => disconnect(adapter, &arguments),
        Command::Launch(_) | Command::Attach(_) => {
            Err("the session has a robot already".to_owned())
        }

        Command::Threads => inspection::threads(adapter),
        Command::StackTrace(arguments) => inspection::stack_trace(adapter, &arguments),
        Command::Scopes(arguments) => inspection::scopes(adapter, arguments.frame_id),
        Command::Variables(arguments) => inspection::variables(adapter, &arguments),
        Command::Evaluate(arguments) => inspection::evaluate(adapter, &arguments),
        Command::ExceptionInfo(_) => inspection::exception_info(adapter),
        Command::Source(arguments) => inspection::source(adapter, arguments.source_reference),
        Command::LoadedSources => inspection::loaded_sources(adapter),
        Command::BreakpointLocations(arguments) => inspection::locations(adapter, &arguments),

        Command::SetBreakpoints(_)
        | Command::SetFunctionBreakpoints(_)
        | Command::SetExceptionBreakpoints(_)
        | Command::SetDataBreakpoints(_) => {
            crate::requests::handle(adapter, Request::Standard(Box::new(command)))
        }
        _ => Err("Haldi does not support this request for a robot".to_owned()),
    }
}

fn custom(adapter: &mut Adapter, name: &str, arguments: &Value) -> Reply {
    let session = &mut adapter.brick().session;
    let body = match name {
        "step" => json!({
            "moment": session.moment(),
            "number": session.step_number(),
            "term": session.shared()[0].value.to_string(),
            "text": session.describe(),
        }),
        "goto" => {
            let moment = arguments["moment"].as_u64().ok_or("`moment` must be a number")?;
            begin(adapter, Motion::Goto(moment.try_into().unwrap_or(usize::MAX)))?;
            json!({})
        }
        "post" => {
            session.post(arguments["message"].as_str().ok_or("`message` must be a string")?)?;
            adapter.note_post();
            json!({})
        }
        _ => return Err(format!("there is no request `haldi/{name}` for a robot")),
    };
    Ok(Body::Json(body))
}

pub(super) fn thread(adapter: &mut Adapter, id: i64) -> Result<u16, String> {
    let found = adapter.brick().session.threads().into_iter().find(|it| i64::from(it.id) == id);
    found.map(|it| it.id).ok_or_else(|| format!("there is no thread {id} at this step"))
}

fn begin(adapter: &mut Adapter, motion: Motion) -> Result<(), String> {
    match (adapter.activity, motion) {
        (Activity::Stopped, _) | (Activity::Running, Motion::Pause | Motion::Continue) => {}
        (Activity::Running, _) => return Err("the program is running; pause it first".to_owned()),
        (Activity::Unstarted, _) => return Err("`configurationDone` must come first".to_owned()),
        _ => return Err("the session is over".to_owned()),
    }
    let brick = adapter.brick();
    brick.session.begin(motion);
    brick.variables.clear();
    adapter.activity = Activity::Running;
    Ok(())
}

/// As the protocol has it for `attach`, the program goes on unless the client says otherwise.
fn disconnect(adapter: &mut Adapter, arguments: &DisconnectArguments) -> Reply {
    let farewell = match (arguments.terminate_debuggee, arguments.suspend_debuggee) {
        (Some(true), _) => Farewell::End,
        (_, Some(true)) => Farewell::Hold,
        _ => Farewell::Run,
    };
    adapter.part_with_brick(farewell, 0);
    // A client need not listen after the response.
    adapter.events.drain(..).for_each(|event| adapter.outbox.notify(event));
    adapter.activity = Activity::Disconnected;
    Ok(ResponseBody::Disconnect.into())
}

impl Adapter {
    /// Has the client fetch the mailbox again.
    pub(super) fn note_post(&mut self) {
        self.outbox.notify_custom("invalidated", json!({ "areas": ["variables"] }));
    }
}
