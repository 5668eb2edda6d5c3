//! What a line of input asks for.

use std::str::FromStr;

use haldi_debugger::{Grain, Motion};
use itertools::Itertools;

use crate::exit::{Failure, Outcome};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Break,
    Watch,
    Catch,
    Hits,
    Log,
    Delete,
    Info,
    Move(Motion),
    Pick,
    Goto,
    Restart,
    Run,
    Backtrace,
    Frame,
    Thread,
    Up,
    Down,
    List,
    Print,
    Locals,
    Choices,
    Ask,
    /// A command of the debugger's own console.
    Show(&'static str),
    Help,
    Quit,
}

impl Action {
    pub(super) fn is_repeatable(self) -> bool {
        matches!(self, Action::Move(_) | Action::Up | Action::Down)
    }
}

/// Each with its names, what it does, its argument, and its description.
#[rustfmt::skip]
const COMMANDS: &[(&str, Action, &str, &str)] = &[
    ("break, b", Action::Break, "PLACE [if COND]", "Stop at LINE, FILE:LINE or FUNCTION"),
    ("watch", Action::Watch, "VAR [if COND]", "Stop when a free variable is bound"),
    ("catch", Action::Catch, "EVENT [if COND]", "Stop at each failure, suspension, error, choice or answer"),
    ("hits", Action::Hits, "N [COUNT]", "Let breakpoint N act only at these hits: 3 (from the third on), == 3, < 3, % 3"),
    ("log", Action::Log, "N [MESSAGE]", "Let breakpoint N print this, with each {EXPRESSION} evaluated, and go on"),
    ("delete, d", Action::Delete, "[N...]", "Delete these breakpoints, or all"),
    ("info, i", Action::Info, "[TOPIC]", "List breakpoints, locals, goal, bindings, suspended, constraints or robot"),
    ("step, s", Action::Move(Motion::StepIn(Grain::Step)), "[N]", "Go to the next narrowing step"),
    ("step-line, sl", Action::Move(Motion::StepIn(Grain::Line)), "[N]", "The same, stopping at guards, branches and statements too"),
    ("next, n", Action::Move(Motion::StepOver(Grain::Step)), "[N]", "Step, passing over what this call demands"),
    ("finish, fin", Action::Move(Motion::StepOut), "", "Go on until this call has its head normal form"),
    ("continue, c", Action::Move(Motion::Continue), "[N]", "Go to the next breakpoint; Ctrl-C pauses"),
    ("reverse-step, rs", Action::Move(Motion::StepBack(Grain::Step)), "[N]", "Go a step back"),
    ("reverse-continue, rc", Action::Move(Motion::ReverseContinue), "[N]", "Go back to the last breakpoint"),
    ("choices", Action::Choices, "", "List the alternatives of this choice, or the open ones"),
    ("pick", Action::Pick, "N", "At a choice, try this alternative first"),
    ("restart", Action::Restart, "", "Go back to the start"),
    ("run, r", Action::Run, "", "Go back to the start, and continue"),
    ("goto", Action::Goto, "MOMENT", "Go to a moment, which the views write as @MOMENT"),
    ("backtrace, bt, where", Action::Backtrace, "[N]", "Show the stack of demands"),
    ("frame, f", Action::Frame, "[N]", "Look at this frame of the stack"),
    ("up", Action::Up, "", "Look at the frame that needs this one"),
    ("down", Action::Down, "", "Look at the frame that this one needs"),
    ("list, l", Action::List, "", "Show the source around the frame"),
    ("print, p", Action::Print, "EXPRESSION", "Evaluate on a copy, with the frame's variables"),
    ("locals", Action::Locals, "", "Show the frame's variables, as far as they are evaluated"),
    ("why", Action::Show("why"), "", "Explain why there is no value, or no end so far"),
    ("ask", Action::Ask, "[STEPS]", "Find the rule behind a wrong answer, by asking whether results are right"),
    ("search", Action::Show("search"), "[NODE [DEPTH]]", "Show the search tree"),
    ("graph", Action::Show("graph"), "[NODE [DEPTH]]", "Show the term graph"),
    ("tree", Action::Show("tree"), "[NODE [DEPTH]]", "Show the definitional tree of this call"),
    ("recursion", Action::Show("recursion"), "[FUNCTION]", "Show the recursion tree"),
    ("profile", Action::Show("profile"), "", "Count steps, choices and failures by rule"),
    ("threads", Action::Show("threads"), "", "List the threads, with what each holds and waits for"),
    ("thread, t", Action::Thread, "N", "Look at this thread; `next` then goes to its next step"),
    ("formulas", Action::Show("formulas"), "", "Show the verdicts, any deadlock, and reversals of locks"),
    ("events", Action::Show("events"), "", "Show the latest events as a message sequence chart"),
    ("help, h", Action::Help, "", "Show this list"),
    ("quit, q", Action::Quit, "", "Leave; so does Ctrl-D"),
];

/// The action and its argument, unless the line is empty or a comment.
pub(super) fn parse(line: &str) -> Result<Option<(Action, &str)>, String> {
    let line = line.trim_start_matches('\u{feff}').trim();
    if line.is_empty() || line.starts_with('#') {
        return Ok(None);
    }
    let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let command = COMMANDS.iter().find(|(names, ..)| names.split(", ").contains(word));
    let Some(&(_, action, expected, _)) = command else {
        return Err(format!("there is no command `{word}`; `help` lists them"));
    };
    match argument.trim() {
        "" if expected.starts_with(char::is_uppercase) => Err(format!("usage: {word} {expected}")),
        extra if expected.is_empty() && !extra.is_empty() => {
            Err(format!("`{word}` takes no argument"))
        }
        argument => Ok(Some((action, argument))),
    }
}

pub(super) fn number<N: FromStr>(text: &str) -> Outcome<N> {
    text.parse().map_err(|_| Failure::bad_input(format!("expected a number, and found `{text}`")))
}

pub(super) fn help() -> String {
    let mut lines = COMMANDS
        .iter()
        .map(|(names, _, argument, what)| format!("{:<26} {what}", format!("{names} {argument}")));
    format!("{}\n\nAn empty line repeats the last motion.", lines.join("\n"))
}
