//! The options of `:set`.

use std::{fmt, num::NonZeroU64, path::PathBuf, str::FromStr};

use clap::ValueEnum;
use itertools::Itertools;

use crate::evaluation::{Order, SearchOptions};

pub(super) const OPTION_WORDS: [&str; 18] = [
    "dfs",
    "bfs",
    "fair",
    "strategy",
    "needed",
    "natural",
    "lazy",
    "innermost",
    "first",
    "+first",
    "-first",
    "max-steps",
    "+interactive",
    "-interactive",
    "+time",
    "-time",
    "path",
    "args",
];

#[derive(Debug, Clone, Default)]
pub(super) struct ReplSettings {
    pub(super) search: SearchOptions,
    /// Whether to ask before each further answer.
    pub(super) is_interactive: bool,
    pub(super) shows_time: bool,
    pub(super) import_paths: Vec<PathBuf>,
    pub(super) arguments: Vec<String>,
}

impl ReplSettings {
    /// These settings with the options on the line applied, all or none.
    pub(super) fn with(&self, line: &str) -> Result<ReplSettings, String> {
        let mut new = self.clone();
        let mut words = line.split_whitespace();
        while let Some(word) = words.next() {
            match word {
                "strategy" => new.search.strategy = words.next().unwrap_or_default().parse()?,
                "+first" => new.search.first = Some(NonZeroU64::MIN),
                "-first" => new.search.first = None,
                "first" => new.search.first = number_or_off(word, words.next())?,
                "max-steps" => new.search.max_steps = number_or_off(word, words.next())?,
                "+interactive" | "-interactive" => new.is_interactive = word.starts_with('+'),
                "+time" | "-time" => new.shows_time = word.starts_with('+'),
                "args" => new.arguments = words.by_ref().map(String::from).collect(),
                "path" => {
                    let folders = words.join(" ");
                    let folders = std::env::split_paths(&folders);
                    new.import_paths = folders.filter(|it| !it.as_os_str().is_empty()).collect();
                }
                _ => {
                    new.search.search = Order::from_str(word.trim_start_matches('+'), true)
                        .map_err(|_| format!("there is no option `{word}`; `:set` lists them"))?;
                }
            }
        }
        Ok(new)
    }
}

fn number_or_off<N: FromStr>(option: &str, value: Option<&str>) -> Result<Option<N>, String> {
    match value.map(|value| (value, value.parse())) {
        Some(("off", _)) => Ok(None),
        Some((_, Ok(number))) => Ok(Some(number)),
        _ => Err(format!("`{option}` takes a positive number, or `off`")),
    }
}

impl fmt::Display for ReplSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = |is_on: bool| if is_on { '+' } else { '-' };
        let limit = |limit: Option<u64>| limit.map_or("off".into(), |limit| limit.to_string());
        let SearchOptions { search, strategy, first, max_steps, .. } = self.search;
        let folders = std::env::join_paths(&self.import_paths).unwrap_or_default();
        let rows = [
            (format!("{search:?}").to_lowercase(), "The search order: dfs, bfs or fair"),
            (format!("strategy {strategy}"), "Narrowing: needed, natural, lazy or innermost"),
            (
                format!("first {}", limit(first.map(u64::from))),
                "Stop after N answers; +first is one",
            ),
            (format!("max-steps {}", limit(max_steps)), "Give up after N steps"),
            (format!("{}interactive", sign(self.is_interactive)), "Ask before each further answer"),
            (format!("{}time", sign(self.shows_time)), "Show how long a goal took"),
            (format!("path {}", folders.display()), "More folders with modules"),
            (format!("args {}", self.arguments.join(" ")), "What `getArgs` returns"),
        ];
        write!(f, "{}", rows.iter().map(|(now, what)| format!("{now:<22} {what}")).format("\n"))
    }
}
