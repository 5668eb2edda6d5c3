//! The start and the end of a session.

use std::path::{Path, PathBuf};

use dap::{
    events::Event,
    requests::{InitializeArguments, LaunchRequestArguments, RestartArguments},
    responses::ResponseBody,
    types::{Capabilities, ExceptionBreakpointsFilter},
};
use haldi_debugger::{Debugger, Filter, Grain, Launch, Motion, Subject};
use haldi_machine::{Schedule, Search};
use haldi_project::Settings;
use serde::Deserialize;
use serde_json::Value;

use crate::{
    adapter::{Activity, Adapter},
    sources::Conventions,
    stops::FILTERS,
    wire::Reply,
};

/// The settings of `launch`, which `docs/debugging.md` describes.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Configuration {
    program: Option<PathBuf>,
    trace: Option<PathBuf>,
    goal: Option<String>,
    sensors: Option<PathBuf>,
    search: Order,
    strategy: Option<String>,
    first: Option<std::num::NonZeroU64>,
    stop_on_entry: bool,
    stop_at_end: bool,
    import_paths: Vec<PathBuf>,
    ltl: Option<Formulas>,
    seed: Option<u64>,
    record: Option<PathBuf>,
    args: Vec<String>,
    cwd: Option<PathBuf>,
    stdin: Option<String>,
    step_into_libraries: bool,
    pub(crate) step_by_line: bool,
    #[serde(skip)]
    pub(crate) no_debug: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Order {
    #[default]
    Dfs,
    Bfs,
    Fair,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(untagged, expecting = "`ltl` must be a formula or a list of formulas")]
pub(crate) enum Formulas {
    One(String),
    Many(Vec<String>),
}

impl Formulas {
    pub(crate) fn all(&self) -> &[String] {
        match self {
            Formulas::One(formula) => std::slice::from_ref(formula),
            Formulas::Many(formulas) => formulas,
        }
    }
}

impl Configuration {
    fn formulas(&self) -> &[String] {
        self.ltl.as_ref().map_or(&[], Formulas::all)
    }

    fn parse(settings: Option<Value>, no_debug: Option<bool>) -> Result<Configuration, String> {
        let configuration = serde_json::from_value(settings.unwrap_or_default())
            .map_err(|error| format!("the launch settings are wrong: {error}"))?;
        Ok(Configuration { no_debug: no_debug == Some(true), ..configuration })
    }

    fn path(&self, path: &Path) -> PathBuf {
        self.cwd.as_ref().map_or_else(|| path.to_owned(), |cwd| cwd.join(path))
    }

    fn subject(&self, settings: &Settings) -> Result<Subject, String> {
        let program =
            self.program.as_ref().ok_or("say what to debug, with `program` or `trace`")?;
        let mut settings = settings.clone();
        settings.import_paths.splice(0..0, self.import_paths.iter().map(|it| self.path(it)));
        let (program, sensors) =
            (self.path(program), self.sensors.as_ref().map(|it| self.path(it)));
        let goal = self.goal.as_deref();
        let mut subject =
            Subject::load_with_sensors(&settings, &program, goal, sensors.as_deref())?;
        subject.first = self.first.map(u64::from);
        subject.options.search = match self.search {
            Order::Dfs => Search::DepthFirst,
            Order::Bfs => Search::BreadthFirst,
            Order::Fair => Search::Fair,
        };
        if let Some(name) = &self.strategy {
            subject.set_strategy(name.parse()?)?;
        }
        subject.options.schedule = Schedule::Seeded(self.seed.unwrap_or(0));
        subject.monitor(self.formulas())?;
        Ok(subject)
    }

    fn debugger(&self, settings: &Settings) -> Result<Debugger, String> {
        let sees_libraries = self.step_into_libraries;
        if let Some(trace) = &self.trace {
            return Debugger::replay(settings, &self.path(trace), sees_libraries, self.formulas());
        }
        let record = self.record.as_ref().map(|it| self.path(it));
        let launch = Launch {
            arguments: self.args.clone(),
            directory: self.cwd.clone(),
            record,
            sees_libraries,
        };
        let mut debugger = Debugger::launch(self.subject(settings)?, launch)?;
        if let Some(input) = &self.stdin {
            debugger.feed(Some(input));
            debugger.feed(None);
        }
        Ok(debugger)
    }
}

pub(super) fn initialize(adapter: &mut Adapter, arguments: &InitializeArguments) -> Reply {
    let first = |starts_at_one: Option<bool>| starts_at_one.unwrap_or(true).into();
    adapter.conventions = Conventions {
        first_line: first(arguments.lines_start_at1),
        first_column: first(arguments.columns_start_at1),
    };
    adapter.events.push(Event::Initialized);
    let filters = FILTERS.map(|(id, label, filter)| ExceptionBreakpointsFilter {
        filter: id.to_owned(),
        label: label.to_owned(),
        default: Some(filter == Filter::Error),
        description: None,
        supports_condition: None,
        condition_description: None,
    });
    let yes = Some(true);
    Ok(ResponseBody::Initialize(Capabilities {
        exception_breakpoint_filters: Some(filters.to_vec()),
        supports_breakpoint_locations_request: yes,
        supports_conditional_breakpoints: yes,
        supports_configuration_done_request: yes,
        supports_data_breakpoints: yes,
        supports_delayed_stack_trace_loading: yes,
        supports_evaluate_for_hovers: yes,
        supports_exception_info_request: yes,
        supports_function_breakpoints: yes,
        supports_hit_conditional_breakpoints: yes,
        supports_loaded_sources_request: yes,
        supports_log_points: yes,
        supports_restart_frame: yes,
        supports_restart_request: yes,
        supports_step_back: yes,
        supports_step_in_targets_request: yes,
        supports_stepping_granularity: yes,
        supports_terminate_request: yes,
        ..Capabilities::default()
    })
    .into())
}

pub(super) fn launch(adapter: &mut Adapter, arguments: LaunchRequestArguments) -> Reply {
    if adapter.debugger.is_some() {
        return Err("a program has been launched already".to_owned());
    }
    relaunch(adapter, Configuration::parse(arguments.additional_data, arguments.no_debug)?)?;
    start_when_ready(adapter)?;
    Ok(ResponseBody::Launch.into())
}

fn relaunch(adapter: &mut Adapter, configuration: Configuration) -> Result<(), String> {
    if let Some(earlier) = &mut adapter.debugger {
        earlier.finish_recording();
    }
    adapter.debugger = Some(configuration.debugger(&adapter.settings)?);
    adapter.ending.is_a_stop = configuration.stop_at_end;
    adapter.configuration = configuration;
    adapter.renew_breakpoints();
    Ok(())
}

pub(super) fn configuration_done(adapter: &mut Adapter) -> Reply {
    adapter.is_configured = true;
    start_when_ready(adapter)?;
    Ok(ResponseBody::ConfigurationDone.into())
}

/// Clients send `launch` and `configurationDone` in either order.
fn start_when_ready(adapter: &mut Adapter) -> Result<(), String> {
    if adapter.activity != Activity::Unstarted
        || !adapter.is_configured
        || adapter.debugger.is_none()
    {
        return Ok(());
    }
    if adapter.configuration.stop_on_entry && !adapter.configuration.no_debug {
        adapter.begin(Motion::StepIn(Grain::Step))?;
        adapter.activity = Activity::Entering;
        return Ok(());
    }
    adapter.begin(Motion::Continue)
}

/// Goes back to the start of the same run, unless the sources or the settings have changed since.
pub(super) fn restart(adapter: &mut Adapter, arguments: RestartArguments) -> Reply {
    let setup = adapter.launched()?.subject().setup();
    let configuration = match arguments.arguments {
        Some(latest) => Configuration::parse(latest.additional_data, latest.no_debug)?,
        None => adapter.configuration.clone(),
    };
    let is_edited =
        configuration.trace.is_none() && configuration.subject(&adapter.settings)?.setup() != setup;
    if is_edited || configuration != adapter.configuration {
        relaunch(adapter, configuration)?;
    }
    adapter.launched()?.go(Motion::Goto(0))?;
    adapter.ending.is_reached = false;
    adapter.activity = Activity::Unstarted;
    start_when_ready(adapter)?;
    Ok(ResponseBody::Restart.into())
}

pub(super) fn terminate(adapter: &mut Adapter) -> Reply {
    if adapter.activity != Activity::Terminated {
        adapter.terminate(0);
    }
    Ok(ResponseBody::Terminate.into())
}

pub(super) fn disconnect(adapter: &mut Adapter) -> Reply {
    (adapter.debugger, adapter.activity) = (None, Activity::Disconnected);
    Ok(ResponseBody::Disconnect.into())
}
