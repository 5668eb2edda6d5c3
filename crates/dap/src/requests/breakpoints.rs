//! Breakpoints. They are kept as the client gave them, since they may come before the program
//! does, and outlast it when it is launched again.

use std::collections::BTreeMap;

use dap::{
    events::{BreakpointEventBody, Event},
    requests::{
        BreakpointLocationsArguments, DataBreakpointInfoArguments, SetBreakpointsArguments,
        SetDataBreakpointsArguments, SetExceptionBreakpointsArguments,
        SetFunctionBreakpointsArguments,
    },
    responses::{
        BreakpointLocationsResponse, DataBreakpointInfoResponse, ResponseBody,
        SetBreakpointsResponse, SetDataBreakpointsResponse, SetExceptionBreakpointsResponse,
        SetFunctionBreakpointsResponse,
    },
    types::{self, BreakpointEventReason, BreakpointLocation, DataBreakpointAccessType},
};
use haldi_debugger::{Breakpoint, BreakpointId, Item, Kind, Site, Subject, locations};

use super::inspection::frame_index;
use crate::{
    adapter::Adapter,
    sources::{self, Conventions, SourceKey},
    stops::FILTERS,
    wire::{Body, Reply},
};

#[derive(Debug, Default)]
pub(crate) struct Wishes {
    all: BTreeMap<BreakpointId, Wish>,
    last_id: u32,
}

/// One request replaces all breakpoints of a group.
#[derive(Debug, Clone, PartialEq, Eq)]
enum Group {
    Source(SourceKey),
    Functions,
    Variables,
    Exceptions,
}

#[derive(Debug, Clone)]
struct Wish {
    group: Group,
    place: Place,
    /// The condition, the hit condition and the log message.
    texts: [Option<String>; 3],
}

#[derive(Debug, Clone)]
enum Place {
    Line { source: SourceKey, line: i64, column: Option<i64> },
    Site(Result<Site, String>),
}

impl Wish {
    fn breakpoint(
        &self,
        subject: &Subject,
        conventions: Conventions,
    ) -> Result<Breakpoint, String> {
        let site = match &self.place {
            Place::Site(site) => site.clone()?,
            Place::Line { source, line, column } => {
                let source = source.resolve(subject)?;
                let column =
                    column.and_then(|column| conventions.offset(subject, source, *line, column));
                Site::Source { source, line: conventions.line(*line), column }
            }
        };
        let [condition, hit_condition, log_message] =
            self.texts.clone().map(|text| text.filter(|it| !it.trim().is_empty()));
        Ok(Breakpoint { site, condition, hit_condition, log_message })
    }
}

impl Adapter {
    fn replace_breakpoints(
        &mut self,
        group: &Group,
        wishes: Vec<(Place, [Option<String>; 3])>,
    ) -> Vec<types::Breakpoint> {
        for (id, _) in self.wishes.all.extract_if(.., |_, wish| wish.group == *group) {
            self.debugger.iter_mut().for_each(|debugger| debugger.remove_breakpoint(id));
            self.brick.iter_mut().for_each(|brick| brick.session.remove_breakpoint(id));
        }
        let preview = match group {
            Group::Source(source) if self.subject().is_none() => self.preview(source),
            _ => None,
        };
        let grant = |(place, texts)| {
            self.wishes.last_id += 1;
            let id = BreakpointId(self.wishes.last_id);
            self.wishes.all.insert(id, Wish { group: group.clone(), place, texts });
            self.arm(id, preview.as_ref())
        };
        wishes.into_iter().map(grant).collect()
    }

    fn subject(&self) -> Option<&Subject> {
        let of_brick = self.brick.as_ref().map(|brick| brick.session.robot().subject());
        self.debugger.as_ref().map(|debugger| debugger.subject()).or(of_brick)
    }

    /// A file on its own, to tell where its breakpoints will be before there is a program.
    fn preview(&self, source: &SourceKey) -> Option<Subject> {
        let SourceKey::Path(path) = source else { return None };
        Subject::preview(&self.settings, path)
    }

    fn arm(&mut self, id: BreakpointId, preview: Option<&Subject>) -> types::Breakpoint {
        let (wish, conventions) = (&self.wishes.all[&id], self.conventions);
        let placed = match (&mut self.debugger, preview) {
            _ if self.configuration.no_debug => {
                Err("the program runs without debugging".to_owned())
            }
            (Some(debugger), _) => wish
                .breakpoint(debugger.subject(), conventions)
                .and_then(|it| debugger.set_breakpoint(id, it)),
            _ if let Some(brick) = &mut self.brick => wish
                .breakpoint(brick.session.robot().subject(), conventions)
                .and_then(|it| brick.session.set_breakpoint(id, it)),
            (None, Some(subject)) => {
                wish.breakpoint(subject, conventions).and_then(|it| it.site.place(subject))
            }
            (None, None) if wish.group == Group::Exceptions => Ok(None),
            (None, None) => Err("the program has not been launched yet".to_owned()),
        };
        let mut breakpoint = types::Breakpoint {
            id: Some(id.0.into()),
            verified: placed.is_ok(),
            ..Default::default()
        };
        let is_replay = self.debugger.as_ref().is_some_and(|debugger| debugger.is_replay())
            || self.brick.as_ref().is_some_and(|brick| brick.session.is_replay());
        match (placed, self.subject().or(preview)) {
            (Err(message), _) => breakpoint.message = Some(message),
            (Ok(Some(span)), Some(subject)) => {
                let (line, column) = conventions.start(subject, span);
                breakpoint.line = Some(line);
                breakpoint.column =
                    matches!(wish.place, Place::Line { column: Some(_), .. }).then_some(column);
                breakpoint.source = Some(sources::describe(subject, span.source, is_replay));
            }
            (Ok(_), _) => {}
        }
        breakpoint
    }

    /// Sets the breakpoints in a debugger that is new.
    pub(crate) fn renew_breakpoints(&mut self) {
        for id in self.wishes.all.keys().copied().collect::<Vec<_>>() {
            let breakpoint = self.arm(id, None);
            if self.wishes.all[&id].group != Group::Exceptions {
                self.events.push(Event::Breakpoint(BreakpointEventBody {
                    reason: BreakpointEventReason::Changed,
                    breakpoint,
                }));
            }
        }
    }
}

pub(super) fn in_source(adapter: &mut Adapter, arguments: SetBreakpointsArguments) -> Reply {
    let source = SourceKey::of(&arguments.source)?;
    let wishes = arguments.breakpoints.unwrap_or_default().into_iter().map(|it| {
        (
            Place::Line { source: source.clone(), line: it.line, column: it.column },
            [it.condition, it.hit_condition, it.log_message],
        )
    });
    let breakpoints = adapter.replace_breakpoints(&Group::Source(source.clone()), wishes.collect());
    Ok(ResponseBody::SetBreakpoints(SetBreakpointsResponse { breakpoints }).into())
}

pub(super) fn on_functions(
    adapter: &mut Adapter,
    arguments: SetFunctionBreakpointsArguments,
) -> Reply {
    let wishes = arguments.breakpoints.into_iter().map(|it| {
        (Place::Site(Ok(Site::Function(it.name))), [it.condition, it.hit_condition, None])
    });
    let breakpoints = adapter.replace_breakpoints(&Group::Functions, wishes.collect());
    Ok(ResponseBody::SetFunctionBreakpoints(SetFunctionBreakpointsResponse { breakpoints }).into())
}

pub(super) fn on_variables(adapter: &mut Adapter, arguments: SetDataBreakpointsArguments) -> Reply {
    let wishes = arguments.breakpoints.into_iter().map(|it| {
        let site = it
            .data_id
            .parse()
            .map(Site::Variable)
            .map_err(|_| format!("`{}` is no data id", it.data_id));
        (Place::Site(site), [it.condition, it.hit_condition, None])
    });
    let breakpoints = adapter.replace_breakpoints(&Group::Variables, wishes.collect());
    Ok(ResponseBody::SetDataBreakpoints(SetDataBreakpointsResponse { breakpoints }).into())
}

pub(super) fn on_exceptions(
    adapter: &mut Adapter,
    arguments: &SetExceptionBreakpointsArguments,
) -> Reply {
    let wishes = arguments.filters.iter().map(|id| {
        let filter = FILTERS
            .iter()
            .find(|(known, ..)| known == id)
            .map(|&(.., filter)| Site::Filter(filter));
        (
            Place::Site(filter.ok_or_else(|| format!("there is no filter `{id}`"))),
            [None, None, None],
        )
    });
    let breakpoints = Some(adapter.replace_breakpoints(&Group::Exceptions, wishes.collect()));
    Ok(ResponseBody::SetExceptionBreakpoints(SetExceptionBreakpointsResponse { breakpoints })
        .into())
}

/// A refusal is written by hand, because it must keep its null `dataId`.
pub(super) fn variable_info(
    adapter: &mut Adapter,
    arguments: &DataBreakpointInfoArguments,
) -> Reply {
    let items = match (arguments.variables_reference, arguments.frame_id) {
        (Some(reference), _) => vec![adapter.item(reference)?],
        (None, frame) => {
            vec![Item::Locals(frame.map_or(Ok(0), |id| frame_index(adapter, id))?), Item::Bindings]
        }
    };
    let (debugger, name) = (adapter.stopped()?, &arguments.name);
    let index = name.strip_prefix('[').and_then(|it| it.strip_suffix(']')?.parse().ok());
    let mut entries = items.into_iter().flat_map(|item| match index {
        Some(index) => debugger.elements(item, index, 1),
        None => debugger.entries(item),
    });
    let Some((Kind::Free(variable), shown)) =
        entries.find(|entry| entry.name == *name).map(|it| (it.kind, it.value))
    else {
        let description = format!("`{name}` is no free variable, so nothing can bind it");
        return Ok(Body::Json(serde_json::json!({ "dataId": null, "description": description })));
    };
    Ok(ResponseBody::DataBreakpointInfo(DataBreakpointInfoResponse {
        data_id: Some(variable.serial.to_string()),
        description: format!("when {shown} is bound"),
        access_types: Some(vec![DataBreakpointAccessType::Write]),
        can_persist: Some(false),
    })
    .into())
}

pub(super) fn possible(adapter: &mut Adapter, arguments: &BreakpointLocationsArguments) -> Reply {
    let (key, conventions) = (SourceKey::of(&arguments.source)?, adapter.conventions);
    let subject =
        adapter.debugger.as_ref().map(|it| it.subject().clone()).or_else(|| adapter.preview(&key));
    let first = (arguments.line, arguments.column.unwrap_or(i64::MIN));
    let last =
        (arguments.end_line.unwrap_or(arguments.line), arguments.end_column.unwrap_or(i64::MAX));
    let mut breakpoints = Vec::new();
    if let Some((subject, source)) =
        subject.as_ref().and_then(|it| Some((it, key.resolve(it).ok()?)))
    {
        let starts =
            locations(subject, source).into_iter().map(|it| conventions.start(subject, it.span));
        breakpoints.extend(starts.filter(|start| (first..=last).contains(start)).map(
            |(line, column)| BreakpointLocation {
                line,
                column: Some(column),
                end_line: None,
                end_column: None,
            },
        ));
    }
    Ok(ResponseBody::BreakpointLocations(BreakpointLocationsResponse { breakpoints }).into())
}
