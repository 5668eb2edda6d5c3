//! Requests that set the run in motion. Where it stops is told by an event.

use dap::{
    requests::StepInArguments,
    responses::{ContinueResponse, ResponseBody},
    types::SteppingGranularity,
};
use haldi_debugger::{Grain, Motion};
use serde_json::json;

use super::inspection::frame_index;
use crate::{
    adapter::{Activity, Adapter},
    wire::{Body, Reply},
};

fn grain(adapter: &Adapter, granularity: Option<SteppingGranularity>) -> Grain {
    let is_line = adapter.configuration.step_by_line
        || matches!(granularity, Some(SteppingGranularity::Line));
    if is_line { Grain::Line } else { Grain::Step }
}

fn go(adapter: &mut Adapter, motion: Motion, response: ResponseBody) -> Reply {
    adapter.stopped()?;
    adapter.begin(motion)?;
    Ok(response.into())
}

pub(super) fn resume(adapter: &mut Adapter) -> Reply {
    adapter.begin(Motion::Continue)?;
    Ok(ResponseBody::Continue(ContinueResponse { all_threads_continued: Some(true) }).into())
}

pub(super) fn pause(adapter: &mut Adapter) -> Reply {
    if matches!(adapter.activity, Activity::Entering | Activity::Running | Activity::AwaitingInput)
    {
        adapter.begin(Motion::Pause)?;
    }
    Ok(ResponseBody::Pause.into())
}

pub(super) fn step_over(adapter: &mut Adapter, granularity: Option<SteppingGranularity>) -> Reply {
    go(adapter, Motion::StepOver(grain(adapter, granularity)), ResponseBody::Next)
}

/// A target's id is the index of its alternative, plus one.
pub(super) fn step_in(adapter: &mut Adapter, arguments: StepInArguments) -> Reply {
    let motion = match arguments.target_id {
        None => Motion::StepIn(grain(adapter, arguments.granularity)),
        Some(target) => {
            let mut indices = adapter.stopped()?.alternatives().into_iter().map(|(index, _)| index);
            let index = indices.find(|&index| i64::from(index) + 1 == target);
            Motion::StepInto(
                index.ok_or_else(|| format!("there is no target {target} at this step"))?,
            )
        }
    };
    go(adapter, motion, ResponseBody::StepIn)
}

pub(super) fn step_in_targets(adapter: &mut Adapter) -> Reply {
    let alternatives = adapter.stopped()?.alternatives().into_iter();
    let targets: Vec<_> =
        alternatives.map(|(index, label)| json!({ "id": index + 1, "label": label })).collect();
    Ok(Body::Json(json!({ "targets": targets })))
}

pub(super) fn step_out(adapter: &mut Adapter) -> Reply {
    go(adapter, Motion::StepOut, ResponseBody::StepOut)
}

pub(super) fn step_back(adapter: &mut Adapter, granularity: Option<SteppingGranularity>) -> Reply {
    go(adapter, Motion::StepBack(grain(adapter, granularity)), ResponseBody::StepBack)
}

pub(super) fn reverse_continue(adapter: &mut Adapter) -> Reply {
    go(adapter, Motion::ReverseContinue, ResponseBody::ReverseContinue)
}

pub(super) fn restart_frame(adapter: &mut Adapter, frame: i64) -> Reply {
    let index = frame_index(adapter, frame)?;
    go(adapter, Motion::RestartFrame(index), ResponseBody::RestartFrame)
}
