//! `attach`, and `launch` for a robot's trace.

use std::path::{Path, PathBuf};

use dap::responses::ResponseBody;
use haldi_link::{Attachment, Robot, Session, Tower, TowerKind};
use haldi_trace::RobotTrace;
use haldi_verify::{Formula, Limits, Monitors};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Brick;
use crate::{adapter::Adapter, requests::launch::Formulas, wire::Reply};

/// The settings that `docs/robots.md` describes.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Configuration {
    program: Option<PathBuf>,
    port: Option<PathBuf>,
    tower: Option<TowerKind>,
    brick: u8,
    stop_on_entry: bool,
    import_paths: Vec<PathBuf>,
    ltl: Option<Formulas>,
    record: Option<PathBuf>,
    lossless: bool,
    cwd: Option<PathBuf>,
}

impl Configuration {
    fn parse(settings: Option<Value>) -> Result<Configuration, String> {
        serde_json::from_value(settings.unwrap_or(json!({})))
            .map_err(|error| format!("the settings are wrong: {error}"))
    }

    fn path(&self, path: &Path) -> PathBuf {
        self.cwd.as_ref().map_or_else(|| path.to_owned(), |cwd| cwd.join(path))
    }

    fn monitors(&self) -> Result<Monitors, String> {
        let formulas = self.ltl.as_ref().map_or(&[][..], Formulas::all);
        let mut monitors = Monitors::new(Limits::default());
        for (name, text) in formulas.iter().map(|it| Formula::split_name(it)) {
            let formula = Formula::parse(text);
            monitors.add(name, formula.map_err(|it| format!("in `ltl`, {}", it.render(text)))?);
        }
        Ok(monitors)
    }
}

pub(crate) fn attach(adapter: &mut Adapter, settings: Option<Value>) -> Reply {
    if adapter.debugger.is_some() {
        return Err("a program has been launched already".to_owned());
    }
    let given = Configuration::parse(settings)?;
    let program = given.program.as_ref().ok_or("name the robot's source file, with `program`")?;
    let port = given.port.as_ref().ok_or("name the port of the tower, with `port`")?;
    if given.brick > 15 {
        return Err("`brick` is an address from 0 to 15".to_owned());
    }
    let mut settings = adapter.settings.clone();
    settings.import_paths.splice(0..0, given.import_paths.iter().map(|it| given.path(it)));
    let (robot, monitors) = (Robot::load(&settings, &given.path(program))?, given.monitors()?);
    let mut tower = Tower::open(&given.path(port), given.tower).map_err(|it| it.to_string())?;
    tower.brick = given.brick;
    let record = given.record.as_ref().map(|it| given.path(it));
    let attachment = Attachment { is_lossless: given.lossless, record };
    adopt(adapter, Session::attach(robot, tower, monitors, &attachment)?, &given);
    Ok(ResponseBody::Attach.into())
}

/// `None` unless the settings name a robot's trace.
pub(crate) fn replay(adapter: &mut Adapter, settings: Option<&Value>) -> Option<Reply> {
    let settings = settings.filter(|_| adapter.debugger.is_none())?;
    let folder = settings.get("cwd").and_then(Value::as_str).unwrap_or_default();
    let path = Path::new(folder).join(settings.get("trace")?.as_str()?);
    let trace = RobotTrace::open(&path).ok()??;
    Some(Configuration::parse(Some(settings.clone())).and_then(|given| {
        let session = Session::replay(&adapter.settings, &trace, given.monitors()?)
            .map_err(|cause| format!("cannot open the trace {}: {cause}", path.display()))?;
        adopt(adapter, session, &given);
        Ok(ResponseBody::Launch.into())
    }))
}

fn adopt(adapter: &mut Adapter, session: Session, given: &Configuration) {
    let is_live = !session.is_replay();
    let capabilities = json!({
        "supportsDataBreakpoints": false,
        "supportsRestartFrame": false,
        "supportsRestartRequest": false,
        "supportsStepInTargetsRequest": false,
        "supportSuspendDebuggee": is_live,
        "supportTerminateDebuggee": is_live,
    });
    adapter.outbox.notify_custom("capabilities", json!({ "capabilities": capabilities }));
    let (variables, shown, exception) = Default::default();
    let stops_on_entry = given.stop_on_entry;
    adapter.brick = Some(Brick { session, stops_on_entry, variables, shown, exception });
    adapter.renew_breakpoints();
}
