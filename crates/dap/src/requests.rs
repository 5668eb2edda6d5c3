//! The requests, a file for each family.

pub(crate) mod breakpoints;
mod custom;
mod execution;
mod inspection;
pub(crate) mod launch;

use dap::{requests::Command, responses::ResponseBody};

use crate::{
    adapter::Adapter,
    brick,
    wire::{Reply, Request},
};

pub(crate) fn handle(adapter: &mut Adapter, request: Request) -> Reply {
    if let Some(debugger) = &mut adapter.debugger {
        debugger.focus(None)?;
    }
    let command = match request {
        Request::Custom(name, arguments) => return custom::handle(adapter, &name, arguments),
        Request::Standard(command) => *command,
    };
    match command {
        Command::Initialize(arguments) => launch::initialize(adapter, &arguments),
        Command::Launch(arguments) => brick::replay(adapter, arguments.additional_data.as_ref())
            .unwrap_or_else(|| launch::launch(adapter, arguments)),
        Command::Attach(arguments) => brick::attach(adapter, arguments.additional_data),
        Command::ConfigurationDone => launch::configuration_done(adapter),
        Command::Restart(arguments) => launch::restart(adapter, arguments),
        Command::Terminate(_) => launch::terminate(adapter),
        Command::Disconnect(_) => launch::disconnect(adapter),

        Command::SetBreakpoints(arguments) => breakpoints::in_source(adapter, arguments),
        Command::SetFunctionBreakpoints(arguments) => breakpoints::on_functions(adapter, arguments),
        Command::SetExceptionBreakpoints(arguments) => {
            breakpoints::on_exceptions(adapter, &arguments)
        }
        Command::SetDataBreakpoints(arguments) => breakpoints::on_variables(adapter, arguments),
        Command::DataBreakpointInfo(arguments) => breakpoints::variable_info(adapter, &arguments),
        Command::BreakpointLocations(arguments) => breakpoints::possible(adapter, &arguments),

        Command::Continue(_) => execution::resume(adapter),
        Command::Pause(_) => execution::pause(adapter),
        Command::Next(arguments) => {
            adapter.focus(arguments.thread_id)?;
            execution::step_over(adapter, arguments.granularity)
        }
        Command::StepIn(arguments) => execution::step_in(adapter, arguments),
        Command::StepInTargets(_) => execution::step_in_targets(adapter),
        Command::StepOut(arguments) => {
            adapter.focus(arguments.thread_id)?;
            execution::step_out(adapter)
        }
        Command::StepBack(arguments) => execution::step_back(adapter, arguments.granularity),
        Command::ReverseContinue(_) => execution::reverse_continue(adapter),
        Command::RestartFrame(arguments) => execution::restart_frame(adapter, arguments.frame_id),

        Command::Threads => Ok(ResponseBody::Threads(inspection::threads(adapter)).into()),
        Command::StackTrace(arguments) => inspection::stack_trace(adapter, &arguments),
        Command::Scopes(arguments) => inspection::scopes(adapter, arguments.frame_id),
        Command::Variables(arguments) => inspection::variables(adapter, &arguments),
        Command::Evaluate(arguments) => inspection::evaluate(adapter, &arguments),
        Command::ExceptionInfo(_) => inspection::exception_info(adapter),
        Command::Source(arguments) => inspection::source(adapter, arguments.source_reference),
        Command::LoadedSources => inspection::loaded_sources(adapter),
        _ => Err("Haldi does not support this request".to_owned()),
    }
}
