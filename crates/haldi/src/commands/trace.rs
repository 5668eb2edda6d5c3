//! `haldi trace`

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use haldi_debugger::{Debugger, Format, View, ViewOptions};
use haldi_machine::Strategy;
use haldi_picture::printable;
use haldi_trace::{Order, Origin};
use haldi_verify::{Limits, Monitors};
use indexmap::IndexMap;

use super::rcx;
use crate::{
    exit::{Exit, Failure, Outcome},
    session::Session,
    terminal,
};

/// `show` lists this many answers.
const LISTED_ANSWERS: usize = 20;

#[derive(clap::Subcommand)]
pub(crate) enum Trace {
    /// Say what a trace holds: its goal, modules, effects, answers and ending
    Show { trace: PathBuf },
    /// Draw a view of a recorded run, or write its profile
    Export(Export),
}

#[derive(clap::Args)]
pub(crate) struct Export {
    trace: PathBuf,
    /// search, graph, tree, recursion or profile [default: search; all for html; profile for speedscope]
    #[arg(long)]
    view: Option<View>,
    /// text, json, dot, svg, html or speedscope
    #[arg(long, default_value = "text")]
    format: Format,
    /// The moment to look at, as the views number them [default: the end]
    #[arg(long, value_name = "MOMENT")]
    at: Option<u64>,
    /// Whose recursion tree to draw [default: the program's busiest function]
    #[arg(long, allow_hyphen_values = true)]
    function: Option<String>,
    /// Start from this node
    #[arg(long, value_name = "N", default_value_t = 0)]
    node: usize,
    /// Open this many levels [default: 200]
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Replay at most about this many steps [default: 2000000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Write to a file, not to stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Trace {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        match self {
            Trace::Show { trace } => {
                match rcx::trace::open(session, &trace, Monitors::new(Limits::default()))? {
                    Some(robot) => rcx::trace::show(robot)?,
                    None => show(&trace)?,
                }
            }
            Trace::Export(export) => export.run(session)?,
        }
        Ok(Exit::Success)
    }
}

fn show(path: &Path) -> Outcome<()> {
    let unreadable =
        |cause| Failure::bad_input(format!("cannot open the trace {}: {cause}", path.display()));
    let haldi_trace::Trace { setup, log, turns, answers, ending } =
        haldi_trace::Trace::open(path).map_err(unreadable)?;
    let search = match setup.search {
        Order::Dfs => "dfs",
        Order::Bfs => "bfs",
        Order::Fair => "fair",
    };
    let search = match setup.strategy {
        Strategy::Needed => search.to_owned(),
        other => format!("{search} --strategy {other}"),
    };
    let first = setup.first.map(|count| format!(" --first {count}")).unwrap_or_default();
    let seed =
        setup.seed.filter(|&it| it > 0).map(|it| format!(" --seed {it}")).unwrap_or_default();
    let mut lines =
        vec![format!("Goal: {}", setup.goal), format!("Options: --search {search}{first}{seed}")];
    lines.extend(setup.formulas.iter().map(|formula| format!("Formula: {formula}")));
    if let Some(last) = turns.streaks().map(|(thread, _)| thread).max() {
        lines.push(format!("Turns: {}, of threads 0 to {last}", turns.len()));
    }

    let (bundled, own): (Vec<_>, Vec<_>) =
        setup.modules.iter().partition(|it| it.origin == Origin::Bundled);
    lines.push(format!("Modules: {}, and {} of the bundled library", own.len(), bundled.len()));
    lines.extend(own.iter().map(|module| format!("  {}", module.path)));

    let mut effects = IndexMap::<_, u64>::new();
    log.runs().for_each(|(effect, _, count)| *effects.entry(effect).or_default() += count);
    lines.push(format!("Effects: {}", log.len()));
    lines.extend(effects.iter().map(|(effect, count)| format!("  {count} × {effect}")));

    lines.push(format!("Answers: {}", answers.len()));
    lines.extend(answers.iter().take(LISTED_ANSWERS).map(|answer| format!("  {answer}")));
    lines.extend((answers.len() > LISTED_ANSWERS).then(|| "  …".to_owned()));
    let cut_short = "Unknown. This trace was cut short, and is read up to its last whole chunk.";
    lines.push(format!("Ending: {}", ending.as_deref().unwrap_or(cut_short)));

    let mut stdout = io::stdout().lock();
    Ok(lines.iter().try_for_each(|line| writeln!(stdout, "{}", printable(line)))?)
}

impl Export {
    fn run(self, session: &Session) -> Outcome<()> {
        if let Some(output) =
            self.output.as_deref().filter(|it| it.is_file() && haldi_trace::Trace::is_at(it))
        {
            return Err(Failure::bad_input(format!(
                "{} is a trace, so it is not replaced",
                output.display()
            )));
        }
        let debugger = Debugger::replay(session.workspace.settings(), &self.trace, false, &[]);
        let mut debugger = debugger.map_err(Failure::bad_input)?;
        debugger.take_output().iter().for_each(|note| terminal::say(note.text.trim_end()));
        let Export { function, node, depth, max_steps, format, .. } = self;
        let implied = match format {
            Format::Html => None,
            Format::Speedscope => Some(View::Profile),
            _ if function.is_some() => Some(View::Recursion),
            _ => Some(View::Search),
        };
        if self.view == Some(View::Tree) && self.at.is_none() {
            return Err(Failure::bad_input(
                "the view `tree` needs `--at MOMENT`; the other views list moments after `@`",
            ));
        }
        let options =
            ViewOptions { moment: self.at.or(Some(u64::MAX)), function, node, depth, max_steps };
        let text = match self.view.or(implied) {
            Some(view) => debugger.view(view, format, &options),
            None => debugger.page(&options),
        };
        let text = text.map_err(Failure::bad_input)?;
        match &self.output {
            None => Ok(io::stdout().write_all(text.as_bytes())?),
            Some(path) => fs::write(path, text)
                .map_err(|it| Failure::bad_input(format!("cannot write {}: {it}", path.display()))),
        }
    }
}
