//! Events as a message sequence chart: a lane for each thread and MVar, and a row for each event.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::{Access, Action, Event, MVarId, Names, ThreadId, Value};

/// Those who acted longest ago go without a lane. The text of a row names them all the same.
const MAX_LANES: usize = 14;
const LONGEST_TEXT: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Lane {
    Thread(ThreadId),
    MVar(MVarId),
}

/// What an event does to another lane than its thread's.
#[derive(Clone, Copy, PartialEq)]
enum Arrow {
    To,
    From,
    Blocked,
}

pub(crate) fn draw(
    events: &[(u64, Event)],
    names: &dyn Names,
    remark: impl Fn(u64) -> Option<&'static str>,
) -> String {
    let involved = events.iter().rev().flat_map(|(_, event)| {
        [Lane::Thread(event.thread)].into_iter().chain(arrow(&event.action).map(|it| it.0))
    });
    let mut lanes = involved.unique().take(MAX_LANES).sorted().collect_vec();
    if lanes.len() == 1 {
        lanes.clear();
    }
    let labels = lanes.iter().map(|lane| match lane {
        Lane::Thread(thread) => format!("T{thread}"),
        Lane::MVar(mvar) => format!("M{mvar}"),
    });
    let labels = labels.collect_vec();
    let width = labels.iter().map(|label| label.len() + 2).max().unwrap_or(0);
    let digits = events.last().map_or(0, |(number, _)| number.to_string().len());
    let texts = events.iter().map(|(_, event)| shorten(describe(event, names, !lanes.is_empty())));
    let texts = texts.collect_vec();
    let text_width = texts.iter().map(|text| text.width()).max().unwrap_or(0);

    let mut lines = Vec::new();
    if !lanes.is_empty() {
        let header: String = labels.iter().map(|label| format!("{label:width$}")).collect();
        lines.push(format!("{:digits$}  {header}", ""));
    }
    for ((number, event), text) in events.iter().zip(texts) {
        let (row, padding) = (row(event, &lanes, width), " ".repeat(text_width - text.width()));
        let site = event.site.and_then(|site| names.site(site));
        let notes = site.into_iter().chain(remark(*number).map(|it| format!("<- {it}"))).join("  ");
        lines.push(format!("{number:>digits$}  {row}{text}{padding}  {notes}"));
    }
    lines.iter().map(|line| format!("    {}\n", line.trim_end())).collect()
}

fn row(event: &Event, lanes: &[Lane], width: usize) -> String {
    let mut cells = vec![' '; lanes.len() * width];
    for (index, lane) in lanes.iter().enumerate() {
        cells[index * width] = if matches!(lane, Lane::Thread(_)) { '│' } else { '┊' };
    }
    let column = |lane| lanes.iter().position(|it| *it == lane).map(|index| index * width);
    let Some(actor) = column(Lane::Thread(event.thread)) else { return String::from_iter(cells) };
    cells[actor] = if event.action == Action::End { '┴' } else { '●' };
    if let Some((lane, arrow)) = arrow(&event.action)
        && let Some(other) = column(lane).filter(|&other| other != actor)
    {
        let (left, right) = (actor.min(other) + 1, actor.max(other) - 1);
        cells[left..=right].fill(if arrow == Arrow::Blocked { '╌' } else { '─' });
        let points_right = (actor < other) == (arrow != Arrow::From);
        let (end, head) = if points_right { (right, '>') } else { (left, '<') };
        cells[end] = if arrow == Arrow::Blocked { '×' } else { head };
    }
    String::from_iter(cells)
}

fn arrow(action: &Action) -> Option<(Lane, Arrow)> {
    match *action {
        Action::Fork { child } => Some((Lane::Thread(child), Arrow::To)),
        Action::Put { mvar, .. } | Action::New { mvar, full: true } => {
            Some((Lane::MVar(mvar), Arrow::To))
        }
        Action::Take { mvar, .. } | Action::Read { mvar, .. } => {
            Some((Lane::MVar(mvar), Arrow::From))
        }
        Action::Wait { mvar, .. } => Some((Lane::MVar(mvar), Arrow::Blocked)),
        _ => None,
    }
}

fn describe(event: &Event, names: &dyn Names, with_thread: bool) -> String {
    let action = event.action.describe(names);
    match with_thread {
        true => format!("{}: {action}", names.thread(event.thread)),
        false => action,
    }
}

impl Action {
    /// Such as `takes MVar 1`.
    pub fn describe(&self, names: &dyn Names) -> String {
        let access = |verb, value: &Option<Value>, preposition, mvar: &MVarId| match value {
            Some(value) => format!("{verb} {value} {preposition} {}", names.mvar(*mvar)),
            None => format!("{verb} {}", names.mvar(*mvar)),
        };
        match self {
            Action::Change { set, release } => {
                let lists = [("releases", release), ("sets", set)].into_iter();
                let mut changes = lists.filter(|(_, facts)| !facts.is_empty()).peekable();
                match changes.peek() {
                    Some(_) => changes
                        .map(|(verb, it)| format!("{verb} {}", it.iter().join(", ")))
                        .join("; "),
                    None => "changes nothing".to_owned(),
                }
            }
            Action::Mark(facts) if facts.is_empty() => "(nothing)".to_owned(),
            Action::Mark(facts) => facts.iter().join(", "),
            Action::Fork { child } => format!("forks {}", names.thread(*child)),
            Action::End => "ends".to_owned(),
            Action::New { mvar, full: true } => format!("makes {}, full", names.mvar(*mvar)),
            Action::New { mvar, full: false } => format!("makes {}, empty", names.mvar(*mvar)),
            Action::Take { mvar, value, .. } => access("takes", value, "from", mvar),
            Action::Put { mvar, value: None } => format!("puts into {}", names.mvar(*mvar)),
            Action::Put { mvar, value } => access("puts", value, "into", mvar),
            Action::Read { mvar, value } => access("reads", value, "from", mvar),
            Action::Wait { mvar, access } => {
                format!("waits to {} {}", access.verb(), names.mvar(*mvar))
            }
            Action::Call { function, arguments } if arguments.is_empty() => {
                format!("calls {function}")
            }
            Action::Call { function, arguments } => {
                format!("calls {function}({})", arguments.iter().join(", "))
            }
            Action::Return { function, result: None } => format!("{function} returns"),
            Action::Return { function, result: Some(it) } => format!("{function} returns {it}"),
        }
    }
}

impl Access {
    pub(crate) fn verb(self) -> &'static str {
        match self {
            Access::Take => "take",
            Access::Put => "put into",
            Access::Read => "read",
        }
    }
}

fn shorten(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(LONGEST_TEXT) {
        text.replace_range(end.., "…");
    }
    text
}
