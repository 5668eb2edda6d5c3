//! Pictures of a run: its search tree, its term graph, a definitional tree, a recursion tree, and
//! its profile.
//!
//! A view that needs the past gets it from a replay of its own, so it costs nothing until it is
//! asked for. The same request at the same moment gives the same nodes with the same ids.

pub(crate) mod calls;
mod definition;
mod graph;
mod history;
mod profile;
mod recursion;
mod replay;
mod search;

use std::str::FromStr;

use haldi_picture::{Page, Part, Picture};
use serde::{Deserialize, de::IntoDeserializer};

pub use self::history::History;
use self::{profile::Profile, replay::Replay};
use crate::{Debugger, timeline::Timeline};

/// The most nodes that a view has.
const NODES: usize = 5_000;
/// The bytes after which a term is cut off.
const TERM: usize = 60;
/// How many levels are opened unless a request says so.
const LEVELS: usize = 200;
const CONSOLE_LEVELS: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    Search,
    Graph,
    Tree,
    Recursion,
    Profile,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Text,
    #[default]
    Json,
    Dot,
    Svg,
    Html,
    Speedscope,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct ViewOptions {
    /// The present moment unless one is given. One after the end stands for the end.
    pub moment: Option<u64>,
    /// Of a recursion tree.
    pub function: Option<String>,
    /// The node to start from.
    pub node: usize,
    pub depth: Option<usize>,
    /// The fuel of the replay.
    pub max_steps: Option<u64>,
}

fn by_name<'a, T: Deserialize<'a>>(name: &'a str) -> Result<T, String> {
    let explain = |it: serde::de::value::Error| it.to_string().replacen("variant", "name", 1);
    T::deserialize(name.into_deserializer()).map_err(explain)
}

impl FromStr for View {
    type Err = String;

    fn from_str(name: &str) -> Result<View, String> {
        by_name(name)
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Format, String> {
        by_name(name)
    }
}

enum Content {
    Picture(Picture),
    Profile(Profile),
}

impl ViewOptions {
    fn open<'a>(&self, picture: &'a Picture) -> Result<Part<'a>, String> {
        let last = picture.cards.len() - 1;
        let absent = || format!("there is no node {}; this view has 0 to {last}", self.node);
        picture.part(self.node, self.depth.unwrap_or(LEVELS)).ok_or_else(absent)
    }
}

impl Content {
    fn add_to(&self, page: &mut Page, options: &ViewOptions) -> Result<(), String> {
        match self {
            Content::Picture(picture) => page.add_picture(&options.open(picture)?),
            Content::Profile(profile) => page.add_text("The profile", &profile.text()),
        }
        Ok(())
    }
}

impl Debugger {
    /// Answers a command of the console, such as `why`, `search 7 3` or `recursion qsort`.
    pub fn show(&self, command: &str) -> Result<String, String> {
        let mut words = command.split_whitespace().peekable();
        let name = words.next().unwrap_or_default();
        if name == "why" {
            return Ok(self
                .explanation()
                .unwrap_or_else(|| "There is nothing to explain so far.".into()));
        }
        match name {
            "threads" => {
                return Ok(self
                    .threads()
                    .iter()
                    .map(|it| format!("{}: {}", it.name, it.text))
                    .collect::<Vec<_>>()
                    .join("\n"));
            }
            "formulas" => {
                return Ok(Some(self.findings().text())
                    .filter(|it| !it.is_empty())
                    .unwrap_or_else(|| "No formula is checked.".into()));
            }
            "events" => {
                return Ok(Some(self.findings().chart)
                    .filter(|it| !it.is_empty())
                    .unwrap_or_else(|| "No events so far.".into())
                    .trim_end()
                    .to_owned());
            }
            _ => {}
        }
        let view: View = name.parse().map_err(|_| {
            format!("there is no command `:{name}`; try `:why`, `:search`, `:graph`, `:tree`, `:recursion`, `:profile`, `:threads`, `:formulas` or `:events`")
        })?;
        let function = words.next_if(|it| view == View::Recursion && it.parse::<usize>().is_err());
        let (node, depth) =
            match words.map(str::parse).collect::<Result<Vec<usize>, _>>().as_deref() {
                Ok([]) => (0, CONSOLE_LEVELS),
                _ if view == View::Profile => return Err("`profile` takes no argument".to_owned()),
                Ok(&[node]) => (node, CONSOLE_LEVELS),
                Ok(&[node, depth]) => (node, depth),
                _ => return Err(format!("`{name}` takes the number of a node, and then a depth")),
            };
        let function = function.map(str::to_owned);
        let options = ViewOptions { function, node, depth: Some(depth), ..ViewOptions::default() };
        Ok(self.view(view, Format::Text, &options)?.trim_end().to_owned())
    }

    /// Text in every format ends with a line break.
    pub fn view(
        &self,
        view: View,
        format: Format,
        options: &ViewOptions,
    ) -> Result<String, String> {
        Ok(match (self.content(view, options)?, format) {
            (content, Format::Html) => {
                let mut page = Page::new(self.subject().goal_text());
                content.add_to(&mut page, options)?;
                page.finish()
            }
            (Content::Picture(it), Format::Text) => options.open(&it)?.text(),
            (Content::Picture(it), Format::Json) => format!("{:#}\n", options.open(&it)?.json()),
            (Content::Picture(it), Format::Dot) => options.open(&it)?.dot(),
            (Content::Picture(it), Format::Svg) => options.open(&it)?.svg(),
            (Content::Picture(_), Format::Speedscope) => {
                return Err("only the profile has the format `speedscope`".to_owned());
            }
            (Content::Profile(it), Format::Text) => it.text(),
            (Content::Profile(it), Format::Json) => format!("{:#}\n", it.json()),
            (Content::Profile(it), Format::Speedscope) => format!("{}\n", it.speedscope()),
            (Content::Profile(_), Format::Dot | Format::Svg) => {
                return Err(
                    "the profile is no picture; try `text`, `json`, `html` or `speedscope`"
                        .to_owned(),
                );
            }
        })
    }

    /// One HTML page with every view that there is at the moment.
    pub fn page(&self, options: &ViewOptions) -> Result<String, String> {
        let mut page = Page::new(self.subject().goal_text());
        for view in [View::Search, View::Recursion, View::Graph, View::Tree, View::Profile] {
            match self.content(view, options) {
                Ok(content) => content.add_to(&mut page, options)?,
                Err(_)
                    if view == View::Tree
                        || (view != View::Search && self.timeline.resolution().is_some())
                        || (view == View::Recursion && options.function.is_none()) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(page.finish())
    }

    fn content(&self, view: View, options: &ViewOptions) -> Result<Content, String> {
        if view != View::Search {
            self.subject().program.require_curry("every view but `search`")?;
        }
        let replay = || Replay::new(&self.timeline, options);
        let is_present =
            options.moment.is_none_or(|it| it == self.time()) && !self.timeline.is_over();
        let snapshot = |draw: fn(&Timeline) -> Result<Picture, String>| -> Result<Picture, String> {
            if is_present {
                return draw(&self.timeline);
            }
            let mut replay = replay()?;
            replay.survey(|_| {});
            replay.pass(|_| {});
            let picture = draw(&replay.timeline)?;
            Ok(Picture { notes: [picture.notes, replay.notes()].concat(), ..picture })
        };
        Ok(match view {
            View::Search => Content::Picture(search::tree(replay()?)),
            View::Graph => Content::Picture(snapshot(|timeline| Ok(graph::of(timeline)))?),
            View::Tree => Content::Picture(snapshot(definition::tree)?),
            View::Recursion => {
                Content::Picture(recursion::tree(replay()?, options.function.as_deref())?)
            }
            View::Profile => Content::Profile(Profile::of(replay()?)),
        })
    }
}

/// On one line, and not much longer than two terms.
fn clipped(text: &str) -> String {
    let end = text.char_indices().nth(2 * TERM).map(|(end, _)| end);
    end.map_or_else(|| text.to_owned(), |end| format!("{}…", &text[..end]))
}

fn node_limit_note() -> String {
    format!("The view is cut off at its limit of {NODES} nodes.")
}
