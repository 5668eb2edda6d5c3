//! `haldi test`

mod json;

use std::{
    io::{self, Write},
    num::NonZeroU32,
    path::{Path, PathBuf},
};

use haldi_core::Source;
use haldi_project::TestSuite;
use haldi_semantics::{Definition, SourceFile, Value, definition_site};
use haldi_testing::{Counterexample, Property, RUNNER_MODULE, Runner, Verdict, properties};
use itertools::Itertools;

use crate::{
    exit::{Exit, Failure, Outcome},
    interrupt::{self, IfStuck},
    options::positive,
    session::Session,
    terminal::{self, count},
};

#[derive(clap::Args)]
pub(crate) struct Test {
    /// Files or folders. A package's folder stands for its test suites, if it declares any
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Run only the property with this name; may be repeated
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// How many cases of each property must pass
    #[arg(long, value_name = "N", default_value = "100", value_parser = positive::<NonZeroU32>)]
    cases: NonZeroU32,
    /// Give up on a property when one case takes this many steps
    #[arg(long, value_name = "N", default_value = "100000000")]
    max_steps: u64,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    /// One object for each property, on a line of its own
    Json,
}

#[derive(Default)]
struct Totals {
    passed: usize,
    failed: usize,
    inconclusive: usize,
    skipped: usize,
}

impl Test {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let (modules, mut exit) = self.modules(session);
        interrupt::listen(IfStuck::Quit);
        let mut totals = Totals::default();
        for (file, folder) in modules {
            match session.require_no_errors(file) {
                Ok(()) => self.test_module(session, file, folder, &mut totals)?,
                Err(failure) => exit = exit.and(failure.report()),
            }
        }
        let Totals { passed, failed, inconclusive, skipped } = totals;
        if exit == Exit::Success && passed + failed + inconclusive + skipped == 0 {
            if let Some(name) = self.only.first() {
                return Err(Failure::bad_input(format_args!("there is no property `{name}`")));
            }
            terminal::warning("no properties found: a property is a function that returns `Prop`");
        }
        let rare = [(inconclusive, "inconclusive"), (skipped, "skipped")];
        let rare = rare.iter().filter(|(n, _)| *n > 0).map(|(n, what)| format!(", {n} {what}"));
        writeln!(self.text_output(), "{passed} passed, {failed} failed{}", rare.format(""))?;
        Ok(exit.and(match (failed, inconclusive) {
            (0, 0) => Exit::Success,
            (0, _) => Exit::LimitReached,
            _ => Exit::Finding,
        }))
    }

    /// Where the lines go that only the text format has.
    fn text_output(&self) -> Box<dyn Write> {
        match self.format {
            Format::Text => Box::new(io::stdout()),
            Format::Json => Box::new(io::sink()),
        }
    }

    /// Each with the folder that it runs in: that of its suite, as under `cypm test`, or this one.
    fn modules(&self, session: &mut Session) -> (Vec<(SourceFile, PathBuf)>, Exit) {
        let (mut modules, mut exit) = (Vec::new(), Exit::Success);
        for path in &self.paths {
            session.remember_spelling(path);
            let declared = session.workspace.test_suites(path).into_iter();
            let spelt =
                |suite: &TestSuite| suite.paths().iter().map(|it| session.display(it)).collect();
            let mut suites: Vec<_> =
                declared.map(|suite| (suite.folder.clone(), spelt(&suite))).collect();
            if suites.is_empty() {
                suites.push((PathBuf::new(), vec![path.clone()]));
            }
            for (folder, paths) in suites {
                let (files, unreadable) = session.open_all(&paths);
                modules.extend(files.into_iter().map(|file| (file, folder.clone())));
                exit = exit.and(unreadable);
            }
        }
        (modules.into_iter().unique_by(|&(file, _)| file).collect(), exit)
    }

    fn test_module(
        &self,
        session: &mut Session,
        file: SourceFile,
        folder: PathBuf,
        totals: &mut Totals,
    ) -> Outcome<()> {
        let runner = session.workspace.bundled(&mut session.db, RUNNER_MODULE);
        let db = &session.db;
        let mut properties = properties(db, file);
        properties
            .retain(|it| self.only.is_empty() || self.only.iter().any(|name| it.name(db) == name));
        let Some(runner) = runner.filter(|_| !properties.is_empty()) else { return Ok(()) };

        let options = haldi_testing::Options {
            cases: self.cases.get(),
            max_steps: self.max_steps,
            heap_limit: session.workspace.settings().limits.heap_bytes,
            directory: folder,
        };
        let mut runner = Runner::new(db, file, runner, options, &interrupt::take);
        let path = session.display(file.path(db));
        let mut out = io::stdout();
        writeln!(self.text_output(), "{}", path.display())?;
        for property in &properties {
            let Some(verdict) = runner.check(property) else {
                terminal::say(format_args!("\nInterrupted in `{}`.", property.name(db)));
                return Err(Failure::silent(Exit::Interrupted));
            };
            let (style, word, tally) = match verdict {
                Verdict::Passed { .. } => (terminal::GOOD, "ok", &mut totals.passed),
                Verdict::Failed(_) => (terminal::BAD, "FAILED", &mut totals.failed),
                Verdict::Inconclusive(_) => {
                    (terminal::DOUBTFUL, "unknown", &mut totals.inconclusive)
                }
                Verdict::Skipped(_) => (terminal::DOUBTFUL, "skipped", &mut totals.skipped),
            };
            *tally += 1;
            if self.format == Format::Json {
                writeln!(out, "{}", json::verdict(&path, property.name(db), &verdict))?;
                continue;
            }
            let word = terminal::paint(&out, style, format_args!("{word:<7}"));
            let lines = describe(session, &path, property, &verdict);
            writeln!(out, "  {word} {}", lines.iter().format("\n            "))?;
        }
        Ok(writeln!(self.text_output())?)
    }
}

/// A headline that starts with the property's name, and the details.
fn describe(session: &Session, path: &Path, property: &Property, verdict: &Verdict) -> Vec<String> {
    let db = &session.db;
    let name = property.name(db);
    match verdict {
        Verdict::Passed { cases, is_exhaustive, labels } => {
            let headline = match (cases, is_exhaustive) {
                (1, _) => name.to_string(),
                (_, true) => format!("{name} (all {cases} cases)"),
                (_, false) => format!("{name} ({})", count(*cases, "case")),
            };
            let labels = labels.iter().sorted_by_key(|&(_, times)| std::cmp::Reverse(times));
            let shares =
                labels.map(|(label, times)| format!("{:>3}% {label}", 100 * times / cases));
            std::iter::once(headline).chain(shares).collect()
        }
        Verdict::Skipped(reason) => vec![format!("{name}: {reason}")],
        Verdict::Failed(example) | Verdict::Inconclusive(example) => {
            let Counterexample { call, goal, observations } = example;
            let site = definition_site(db, Definition::Value(Value::Function(property.function)));
            let line = site.map_or(1, |site| {
                let source = Source::new("".into(), None, site.file.text(db).clone(), false);
                source.position(site.name.start()).line
            });
            let mut lines = vec![format!("{name}, at {}:{line}", path.display())];
            lines.extend(call.iter().map(|call| format!("case:  {call}")));
            lines.extend(observations.iter().cloned());
            lines.extend(
                goal.iter().map(|goal| format!("debug: {}", debug_command(session, path, goal))),
            );
            lines
        }
    }
}

fn debug_command(session: &Session, path: &Path, goal: &str) -> String {
    let word = |path: &Path| shell_word(&path.to_string_lossy());
    let folders = session.workspace.settings().import_paths.iter();
    let options: String = folders.map(|folder| format!(" -i {}", word(folder))).collect();
    format!("haldi debug {}{options} -e {}", word(path), shell_word(goal))
}

/// Quotes text so that a POSIX shell passes it on unchanged.
fn shell_word(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c)) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}
