//! Asking whether results are right, until one rule is left.

use haldi_debugger::{Answer, Motion, Turn};
use rustyline::error::ReadlineError;

use super::{Console, input::number};
use crate::{
    exit::{Failure, Outcome},
    terminal::{self, count},
};

const HELP: &str =
    "Answer y (right), n (wrong), t (trust the function), s (skip), u (undo) or q (stop asking).";

impl Console {
    /// Ends at the call that is to blame.
    pub(super) fn ask(&mut self, steps: &str) -> Outcome<()> {
        let max_steps = (!steps.is_empty()).then(|| number(steps)).transpose()?;
        let (interview, mut answers) =
            (self.debugger.interview(max_steps).map_err(Failure::bad_input)?, Vec::new());
        self.say(HELP)?;
        loop {
            match interview.turn(&answers) {
                Turn::Question { call, result, suspects } => {
                    self.say(format!("{call} = {result}    -- {}", count(suspects, "suspect")))?;
                }
                Turn::Verdict { text, rules } => {
                    self.say(text)?;
                    return match rules[..] {
                        [(_, moment)] => self.travel(Motion::Goto(moment)),
                        _ => Ok(()),
                    };
                }
            }
            let line = match self.read("Is this result right? ") {
                Ok(line) => line,
                Err(ReadlineError::Interrupted | ReadlineError::Eof) => return Ok(()),
                Err(error) => return Err(error.into()),
            };
            match line.trim().to_lowercase().as_str() {
                "y" | "yes" | "right" => answers.push(Answer::Right),
                "n" | "no" | "wrong" => answers.push(Answer::Wrong),
                "t" | "trust" => answers.push(Answer::Trust),
                "s" | "skip" => answers.push(Answer::Skip),
                "u" | "undo" => _ = answers.pop(),
                "q" | "quit" => return Ok(()),
                _ => terminal::say(HELP),
            }
        }
    }
}
