//! Evaluating one goal at the terminal: answers to stdout, and why there are none to stderr.

use std::{
    io::{self, Write},
    num::NonZeroU64,
};

use haldi_debugger::{Progress, Run, Subject, Symptom, ending_of, explain};
use haldi_machine::{
    Options, Outcome as Ending, Search,
    host::{Console, SystemWorld},
};
use haldi_project::Limit;
use haldi_semantics::SourceFile;
use haldi_trace::Recorder;

use crate::{
    exit::{Exit, Failure, Outcome},
    interrupt,
    options::positive,
    session::Session,
    terminal,
};

#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
pub(crate) struct SearchOptions {
    /// The order in which branches are explored
    #[arg(long, value_enum, default_value_t)]
    pub(crate) search: Order,
    /// Stop after this many answers
    #[arg(long, value_name = "N", value_parser = positive::<NonZeroU64>)]
    pub(crate) first: Option<NonZeroU64>,
    /// Give up after this many steps
    #[arg(long, value_name = "N")]
    pub(crate) max_steps: Option<u64>,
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
        Ok(Evaluation { subject, shows_steps: false, recorder: None })
    }

    /// Prints each answer when it is found, and goes on for as long as `wants_more` says so.
    pub(crate) fn run(
        self,
        arguments: Vec<String>,
        mut wants_more: impl FnMut() -> bool,
    ) -> Outcome {
        let subject = &self.subject;
        let world =
            SystemWorld::new(Console::process(), subject.module_name().to_owned(), arguments);
        let mut run = Run::new(subject, world, self.recorder, self.shows_steps);
        let mut answers = 0;
        let ending = loop {
            let progress = run.advance();
            if interrupt::take() {
                break None;
            }
            match progress {
                Progress::Underway => {}
                Progress::Step(step) => writeln!(io::stdout(), "{step}")?,
                Progress::Answer(answer) => {
                    if let Some(answer) = answer {
                        writeln!(io::stdout(), "{answer}")?;
                    }
                    answers += 1;
                    if subject.first == Some(answers) || !(subject.goal.is_action || wants_more()) {
                        break Some(Ending::Value);
                    }
                }
                Progress::Ended(ending) => break Some(ending),
            }
        };
        let steps = run.steps();
        let (log, recorded) = run.finish(&ending.as_ref().map_or("Interrupted.".into(), ending_of));
        // The program's own output comes before the verdict.
        io::stdout().flush()?;
        if let Err(error) = recorded {
            terminal::warning(format_args!("the trace is cut short: {error}"));
        }
        let (exit, symptom) = match ending {
            Some(ending) => {
                let symptom = Symptom::of(&ending, steps, answers);
                (conclude(ending).unwrap_or_else(Failure::report), symptom)
            }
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
        Ok(exit)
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
            limit @ (haldi_machine::Limit::Heap(_) | haldi_machine::Limit::IntegerSize),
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
