//! `haldi debug`
//!
//! **Invariant:** the session outlasts the run, so that one can walk back from its end.

mod breakpoints;
mod input;
mod inspection;
mod motion;
mod questions;

use std::{
    collections::BTreeMap,
    fmt::Display,
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use haldi_debugger::{BreakpointId, Debugger, Launch, Motion};
use haldi_dialects::Dialect;
use haldi_trace::Trace;
use rustyline::{Config, DefaultEditor, error::ReadlineError};

use self::input::Action;
use crate::{
    evaluation::{Evaluation, SearchOptions},
    exit::{Exit, Failure, Outcome},
    interrupt::{self, IfStuck},
    session::Session,
    terminal,
};

#[derive(clap::Args)]
pub(crate) struct Debug {
    /// The module whose names the goal can use, or a trace
    file: PathBuf,
    /// What to evaluate, such as 'leq x (S Z) where x free' [default: main]
    #[arg(short = 'e', long = "expression", value_name = "GOAL", allow_hyphen_values = true)]
    goal: Option<String>,
    /// Run a robot's program, with sensors that follow this script [default: FILE.sensors]
    #[arg(long, value_name = "SCRIPT", conflicts_with = "goal")]
    sensors: Option<PathBuf>,
    #[command(flatten)]
    search: SearchOptions,
    /// Write a trace of the run
    #[arg(long, value_name = "TRACE")]
    record: Option<PathBuf>,
    /// Stop where this formula is violated; may be repeated
    #[arg(long = "ltl", value_name = "FORMULA", allow_hyphen_values = true)]
    formulas: Vec<String>,
    /// Step through the rules of libraries too
    #[arg(long)]
    libraries: bool,
    /// What `getArgs` returns; put `--` before any that start with a dash
    arguments: Vec<String>,
}

struct Console {
    debugger: Debugger,
    editor: DefaultEditor,
    breakpoints: BTreeMap<BreakpointId, breakpoints::Listed>,
    next_breakpoint: u32,
    /// The frame whose variables `print` and `locals` see.
    frame: usize,
    /// Whether the program's output has left a line unfinished.
    is_mid_line: bool,
}

impl Debug {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        // Asking for the cursor keeps the prompt from erasing output that ends without a newline.
        let config = Config::builder().auto_add_history(true).check_cursor_position(true);
        let mut console = Console {
            debugger: self.start(session)?,
            editor: DefaultEditor::with_config(config.build())?,
            breakpoints: BTreeMap::new(),
            next_breakpoint: 0,
            frame: 0,
            is_mid_line: false,
        };
        console.debugger.allow_skipping(true);
        console.stop_at_errors()?;
        interrupt::listen(IfStuck::Ask);
        console.converse()?;
        console.debugger.finish_recording();
        console.pass_on_output()?;
        Ok(Exit::Success)
    }

    fn start(self, session: &mut Session) -> Outcome<Debugger> {
        let debugger = if Trace::is_at(&self.file) {
            if self.goal.is_some()
                || self.sensors.is_some()
                || self.record.is_some()
                || !self.arguments.is_empty()
                || self.search != SearchOptions::default()
            {
                let cause =
                    "a trace has its own goal, search and arguments, and is recorded already";
                return Err(Failure::bad_input(cause));
            }
            Debugger::replay(
                session.workspace.settings(),
                &self.file,
                self.libraries,
                &self.formulas,
            )
        } else {
            let file = match Dialect::of(&self.file) {
                Some(Dialect::Xsg | Dialect::Axiomatic) => {
                    session.open_in_any_language(&self.file)?
                }
                Some(Dialect::Obj) | None => session.open(&self.file)?,
            };
            session.require_no_errors(file)?;
            let goal = session.goal_or_main(file, self.goal.as_deref(), self.sensors.as_deref())?;
            let Debug { arguments, record, libraries: sees_libraries, search, formulas, .. } = self;
            let mut subject = Evaluation::new(session, file, &[], &goal, &search)?.subject;
            subject.monitor(&formulas).map_err(Failure::bad_input)?;
            Debugger::launch(subject, Launch { arguments, record, sees_libraries, directory: None })
        };
        debugger.map_err(Failure::bad_input)
    }
}

impl Console {
    fn converse(&mut self) -> Outcome<()> {
        self.pass_on_output()?;
        if io::stdin().is_terminal() {
            let goal = self.debugger.subject().goal_text();
            terminal::say(format_args!(
                "At the start of `{goal}`. `s` steps, `c` continues, and `help` lists the rest."
            ));
        }
        let mut repeatable = String::new();
        loop {
            let line = match self.read("(haldi) ") {
                Ok(line) if line.trim().is_empty() => repeatable.clone(),
                Ok(line) => line,
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => return Ok(()),
                Err(error) => return Err(error.into()),
            };
            interrupt::take();
            repeatable.clear();
            match input::parse(&line) {
                Ok(None) => {}
                Ok(Some((Action::Quit, _))) => return Ok(()),
                Ok(Some((action, argument))) => {
                    if action.is_repeatable() {
                        repeatable.clone_from(&line);
                    }
                    self.perform(action, argument).unwrap_or_else(|failure| _ = failure.report());
                }
                Err(message) => terminal::error(message),
            }
        }
    }

    fn perform(&mut self, action: Action, argument: &str) -> Outcome<()> {
        if self.debugger.resume_skipped() {
            self.catch_up()?;
        }
        match action {
            Action::Break => self.break_at(argument),
            Action::Watch => self.watch(argument),
            Action::Catch => self.catch(argument),
            Action::Hits => self.amend(argument, |it| &mut it.hit_condition),
            Action::Log => self.amend(argument, |it| &mut it.log_message),
            Action::Delete => self.delete(argument),
            Action::Info => self.info(argument),
            Action::Move(motion) => self.repeat(motion, argument),
            Action::Pick => self.pick(argument),
            Action::Goto => self.travel(Motion::Goto(input::number(argument)?)),
            Action::Restart => self.travel(Motion::Goto(0)),
            Action::Run => {
                self.debugger.go(Motion::Goto(0)).map_err(Failure::bad_input)?;
                self.travel(Motion::Continue)
            }
            Action::Backtrace => self.backtrace(argument),
            Action::Frame if argument.is_empty() => self.select(self.frame),
            Action::Frame => self.select(input::number(argument)?),
            Action::Thread => {
                let thread = Some(input::number(argument)?);
                self.debugger.focus(thread).map_err(Failure::bad_input)?;
                self.select(0)
            }
            Action::Up => self.select(self.frame + 1),
            Action::Down => self.select(self.frame.saturating_sub(1)),
            Action::List => self.list(),
            Action::Print => {
                let value = self.debugger.evaluate(self.frame, argument);
                self.say(value.map_err(Failure::bad_input)?)
            }
            Action::Locals => self.info("locals"),
            Action::Choices => self.choices(),
            Action::Show(view) => {
                let text = self.debugger.show(&format!("{view} {argument}"));
                self.say(text.map_err(Failure::bad_input)?)
            }
            Action::Ask => self.ask(argument),
            Action::Help => self.say(input::help()),
            Action::Quit => Ok(()),
        }
    }

    fn read(&mut self, prompt: &str) -> Result<String, ReadlineError> {
        let is_attended = io::stdin().is_terminal();
        self.is_mid_line &= !is_attended;
        self.editor.readline(if is_attended { prompt } else { "" })
    }

    /// Starts on a line of its own.
    fn say(&mut self, text: impl Display) -> Outcome<()> {
        let break_before = if std::mem::take(&mut self.is_mid_line) { "\n" } else { "" };
        Ok(writeln!(io::stdout(), "{break_before}{text}")?)
    }

    fn say_each(&mut self, lines: Vec<String>, if_none: &str) -> Outcome<()> {
        self.say(if lines.is_empty() { if_none.to_owned() } else { lines.join("\n") })
    }
}
