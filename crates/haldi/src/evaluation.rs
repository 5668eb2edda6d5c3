//! Evaluating one goal at the terminal: answers to stdout, and why there are none to stderr.

use std::{
    io::{self, Write},
    num::NonZeroU64,
    path::Path,
    sync::Arc,
};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use haldi_debugger::{Findings, Progress, Run, Subject, Symptom, ending_of, explain};
use haldi_dialects::logic;
use haldi_machine::{
    Options, Outcome as Ending, Schedule, Search, Strategy,
    host::{Console, SystemWorld},
};
use haldi_project::Limit;
use haldi_semantics::SourceFile;
use haldi_trace::{Log, Recorder};

use crate::{
    exit::{Exit, Failure, Outcome},
    filter, interrupt,
    options::positive,
    session::Session,
    terminal,
};

const INTERRUPTED: &str = "Interrupted.";

#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
pub(crate) struct SearchOptions {
    /// The order in which branches are explored
    #[arg(long, value_enum, default_value_t)]
    pub(crate) search: Order,
    /// How the program's own functions are narrowed
    #[arg(long, default_value_t, value_parser = strategy_name())]
    pub(crate) strategy: Strategy,
    /// Stop after this many answers
    #[arg(long, value_name = "N", value_parser = positive::<NonZeroU64>)]
    pub(crate) first: Option<NonZeroU64>,
    /// Give up after this many steps
    #[arg(long, value_name = "N")]
    pub(crate) max_steps: Option<u64>,
    /// Pick threads at random, by this seed; with 0 they take turns in order [default: 0]
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Order {
    /// Depth first, in the order of PAKCS
    #[default]
    Dfs,
    /// Breadth first, by the number of choices
    Bfs,
    /// In turns, so that even a branch that never ends hides no answer
    Fair,
}

fn strategy_name() -> impl TypedValueParser<Value = Strategy> {
    PossibleValuesParser::new(Strategy::ALL.map(Strategy::name))
        .try_map(|it| it.parse::<Strategy>())
}

impl SearchOptions {
    pub(crate) fn for_machine(&self, session: &Session) -> Options {
        Options {
            search: match self.search {
                Order::Dfs => Search::DepthFirst,
                Order::Bfs => Search::BreadthFirst,
                Order::Fair => Search::Fair,
            },
            max_steps: self.max_steps,
            heap_limit: session.workspace.settings().limits.heap_bytes,
            schedule: Schedule::Seeded(self.seed.unwrap_or(0)),
            ..Options::default()
        }
    }
}

/// A goal without errors, in a program without errors.
pub(crate) struct Evaluation {
    pub(crate) subject: Subject,
    /// Whether each narrowing step is printed.
    pub(crate) shows_steps: bool,
    pub(crate) recorder: Option<Recorder>,
    /// The file of the `Program` whose output is written in place of the answer.
    pub(crate) filter: Option<Arc<logic::File>>,
}

impl Evaluation {
    /// Fails, with the errors on stderr, if the goal has any.
    pub(crate) fn new(
        session: &mut Session,
        file: SourceFile,
        added: &[SourceFile],
        text: &str,
        search: &SearchOptions,
    ) -> Outcome<Evaluation> {
        let imports = session.goal_imports(file, added, text)?;
        let subject = Subject::new(&session.db, file, &imports, text);
        let mut subject = subject.map_err(|errors| session.bad_goal(text, &errors))?;
        subject.first = search.first.map(u64::from);
        subject.options = search.for_machine(session);
        subject.set_strategy(search.strategy).map_err(Failure::bad_input)?;
        Ok(Evaluation { subject, shows_steps: false, recorder: None, filter: None })
    }

    /// Prints each answer when it is found, and goes on for as long as `wants_more` says so.
    pub(crate) fn run(self, arguments: Vec<String>, wants_more: impl FnMut() -> bool) -> Outcome {
        let subject = &self.subject;
        let world =
            SystemWorld::new(Console::process(), subject.module_name().to_owned(), arguments);
        let run = Run::new(subject, world, self.recorder, self.shows_steps);
        let ran =
            Driver { filter: self.filter, ..Driver::default() }.drive(run, subject, wants_more)?;
        let Ran { ending, findings, is_deadlocked, steps, answers, log, .. } = ran;
        let is_explained = is_deadlocked && findings.deadlock.is_some();
        findings.violations.iter().for_each(|violation| terminal::say(violation.trim_end()));
        let risks = findings.deadlock.iter().filter(|_| !is_explained).chain(&findings.reversals);
        risks.chain(&findings.warnings).for_each(|it| terminal::warning(it.trim_end()));
        if let Some(cause) = findings.bad_formula {
            return Err(Failure::bad_input(cause));
        }
        let (exit, symptom) = match ending {
            Some(_) if is_explained => {
                terminal::say(findings.deadlock.unwrap_or_default().trim_end());
                (Exit::Suspended, None)
            }
            Some(ending) => {
                let symptom = Symptom::of(&ending, steps, answers);
                (conclude(ending).unwrap_or_else(Failure::report), symptom)
            }
            None if !findings.violations.is_empty() => (Exit::Finding, None),
            None => {
                terminal::say("\nInterrupted.");
                (Exit::Interrupted, Some(Symptom::NoEnd { steps, answers }))
            }
        };
        if let Some(text) =
            log.zip(symptom).and_then(|(log, symptom)| explain(subject, log, symptom))
        {
            terminal::say(text);
        }
        Ok(if findings.violations.is_empty() { exit } else { Exit::Finding })
    }
}

pub(crate) fn recorder(path: Option<&Path>, subject: &Subject) -> Outcome<Option<Recorder>> {
    let Some(path) = path else { return Ok(None) };
    let unwritable =
        |error| Failure::bad_input(format!("cannot record to {}: {error}", path.display()));
    Ok(Some(Recorder::create(path, subject.setup()).map_err(unwritable)?))
}

/// How a run is taken to its end.
pub(crate) struct Driver {
    pub(crate) shows_answers: bool,
    /// After a violation.
    pub(crate) keeps_going: bool,
    /// See [`Evaluation::filter`].
    pub(crate) filter: Option<Arc<logic::File>>,
}

impl Default for Driver {
    fn default() -> Driver {
        Driver { shows_answers: true, keeps_going: false, filter: None }
    }
}

pub(crate) struct Ran {
    /// There is none after an interrupt or a violation, or where a recording stops.
    pub(crate) ending: Option<Ending>,
    pub(crate) is_interrupted: bool,
    pub(crate) is_deadlocked: bool,
    pub(crate) findings: Findings,
    steps: u64,
    answers: u64,
    log: Option<Log>,
}

impl Driver {
    pub(crate) fn drive(
        &self,
        mut run: Run,
        subject: &Subject,
        mut wants_more: impl FnMut() -> bool,
    ) -> Outcome<Ran> {
        let mut answers = 0;
        let ending = loop {
            let progress = run.advance();
            if interrupt::take() {
                break Err(INTERRUPTED);
            }
            match progress {
                Progress::Underway => {}
                Progress::Step(step) => writeln!(io::stdout(), "{step}")?,
                Progress::Answer(answer) => {
                    if let Some(answer) = answer.filter(|_| self.shows_answers) {
                        match &self.filter {
                            Some(file) => {
                                io::stdout().write_all(&filter::output(file, &answer)?)?
                            }
                            None => writeln!(io::stdout(), "{answer}")?,
                        }
                    }
                    answers += 1;
                    if subject.first == Some(answers) || !(subject.goal.is_action || wants_more()) {
                        break Ok(Ending::Value);
                    }
                }
                Progress::Violation
                    if self.keeps_going && run.findings(None).bad_formula.is_none() => {}
                Progress::Violation => break Err("Stopped by a formula."),
                Progress::CutOff => break Err("Stopped at the end of its schedule."),
                Progress::Ended(ending) => break Ok(ending),
            }
        };
        let (steps, is_deadlocked) = (run.steps(), run.is_deadlocked());
        let findings = run.findings(ending.as_ref().ok());
        let words = match &ending {
            Ok(_) if is_deadlocked && findings.deadlock.is_some() => "Deadlock.".to_owned(),
            Ok(ending) => ending_of(ending),
            Err(cause) => (*cause).to_owned(),
        };
        let (log, recorded) = run.finish(&words);
        // The program's own output comes before the verdict.
        io::stdout().flush()?;
        if let Err(error) = recorded {
            terminal::warning(format_args!("the trace is cut short: {error}"));
        }
        let (is_interrupted, ending) = (ending == Err(INTERRUPTED), ending.ok());
        Ok(Ran { ending, is_interrupted, is_deadlocked, findings, steps, answers, log })
    }
}

pub(crate) fn conclude(ending: Ending) -> Outcome {
    let no_value = |exit, reason| {
        terminal::say(format_args!("No value: {reason}."));
        Ok(exit)
    };
    match ending {
        Ending::Value => Ok(Exit::Success),
        Ending::Exit(code) => Ok(Exit::Chosen(code)),
        Ending::Failure => no_value(Exit::NoValue, "every branch failed"),
        Ending::Suspension => {
            no_value(Exit::Suspended, "suspended on a free variable that nothing binds")
        }
        Ending::Error(message) => Err(Failure::new(Exit::Raised, message)),
        Ending::Limit(
            limit @ (haldi_machine::Limit::Heap(_)
            | haldi_machine::Limit::Tables(_)
            | haldi_machine::Limit::IntegerSize),
        ) => {
            let advice = Limit::Heap.how_to_raise();
            Err(Failure::new(
                Exit::LimitReached,
                format!("{limit}. Unless the goal never ends, {advice}"),
            ))
        }
        Ending::Limit(limit) => Err(Failure::new(Exit::LimitReached, limit)),
    }
}
