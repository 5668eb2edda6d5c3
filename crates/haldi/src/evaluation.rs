//! Evaluating one goal at the terminal: answers to stdout, and why there are none to stderr.

use std::{
    io::{self, Write},
    num::NonZeroU64,
    sync::Arc,
};

use haldi_core::Goal;
use haldi_lowering::LoweredProgram;
use haldi_machine::{
    Machine, Options, Outcome as Ending, Search, Stop,
    host::{Console, SystemWorld},
};
use haldi_project::Limit;
use haldi_semantics::{SourceFile, module_name};

use crate::{
    exit::{Exit, Failure, Outcome},
    interrupt,
    options::positive,
    session::Session,
    terminal,
};

#[derive(Debug, Clone, Default, clap::Args)]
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

/// A goal without errors, in a program without errors.
pub(crate) struct Evaluation {
    program: Arc<LoweredProgram>,
    goal: Goal,
    options: Options,
    first: Option<NonZeroU64>,
    program_name: String,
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
        let program = Arc::new(LoweredProgram::new(session.db.clone()));
        let goal = program.goal_with(file, text, &imports);
        let goal = goal.map_err(|error| session.bad_goal(text, &error.diagnostics))?;
        let options = Options {
            search: match search.search {
                Order::Dfs => Search::DepthFirst,
                Order::Bfs => Search::BreadthFirst,
                Order::Fair => Search::Fair,
            },
            max_steps: search.max_steps,
            heap_limit: session.workspace.settings().limits.heap_bytes,
            ..Options::default()
        };
        let program_name = module_name(&session.db, file).to_string();
        Ok(Evaluation { program, goal, options, first: search.first, program_name })
    }

    /// Prints each answer when it is found, and goes on for as long as `wants_more` says so.
    pub(crate) fn run(
        self,
        arguments: Vec<String>,
        mut wants_more: impl FnMut() -> bool,
    ) -> Outcome {
        let mut world = SystemWorld::new(Console::process(), self.program_name, arguments);
        let mut machine = Machine::new(self.program, self.options);
        machine.start(&self.goal);
        let mut answers = 0;
        let ending = loop {
            let stop = machine.run(&mut world, &mut ());
            if interrupt::take() {
                drop(world);
                terminal::say("\nInterrupted.");
                return Ok(Exit::Interrupted);
            }
            match stop {
                Stop::Answer => {
                    if let Some(answer) = machine.answer() {
                        writeln!(io::stdout(), "{answer}")?;
                    }
                    answers += 1;
                    let is_enough = self.first.is_some_and(|first| answers == first.get());
                    if is_enough || !(self.goal.is_action || wants_more()) {
                        break Ending::Value;
                    }
                }
                Stop::Finished(ending) => break ending,
                Stop::Heartbeat | Stop::Postponed | Stop::Event(_) => {}
            }
        };
        // The program's own output comes before the verdict.
        drop(world);
        io::stdout().flush()?;
        conclude(ending)
    }
}

fn conclude(ending: Ending) -> Outcome {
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
