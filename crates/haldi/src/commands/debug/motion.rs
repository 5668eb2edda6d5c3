//! Moving the run, with the program's input and output on the way.

use std::io::{self, Write};

use haldi_debugger::{Channel, Halt, Motion, Output, Reason, ending_of};
use rustyline::error::ReadlineError;

use super::{Console, input::number};
use crate::{
    exit::{Failure, Outcome},
    interrupt,
};

impl Console {
    pub(super) fn travel(&mut self, motion: Motion) -> Outcome<()> {
        let halt = self.carry_out(motion)?;
        self.report(halt)
    }

    /// Goes through a run that `c` has skipped, unless Ctrl-C is pressed.
    pub(super) fn catch_up(&mut self) -> Outcome<()> {
        match self.carry_out(Motion::Goto(u64::MAX))? {
            Halt::Ended(_) => Ok(()),
            halt => self.report(halt),
        }
    }

    /// Stops early at anything but what the motion is for.
    pub(super) fn repeat(&mut self, motion: Motion, times: &str) -> Outcome<()> {
        let seeks_breakpoints = matches!(motion, Motion::Continue | Motion::ReverseContinue);
        for _ in 0..if times.is_empty() { 1 } else { number::<u64>(times)? } {
            let halt = self.carry_out(motion)?;
            let goes_on = match halt {
                Halt::Stopped(Reason::Step) => true,
                Halt::Stopped(Reason::Breakpoints(..)) => seeks_breakpoints,
                _ => false,
            };
            self.report(halt)?;
            if !goes_on || interrupt::take() {
                break;
            }
        }
        Ok(())
    }

    /// Alternatives are numbered from 1, in the order in which `choices` lists them.
    pub(super) fn pick(&mut self, argument: &str) -> Outcome<()> {
        let (alternatives, wanted) = (self.debugger.alternatives(), number::<usize>(argument)?);
        match wanted.checked_sub(1).and_then(|it| alternatives.get(it)) {
            Some(&(index, _)) => self.travel(Motion::StepInto(index)),
            None if alternatives.is_empty() => {
                Err(Failure::bad_input("the run is not at a choice; `catch choice` stops at them"))
            }
            None => Err(Failure::bad_input(format!("there is no alternative {wanted}"))),
        }
    }

    fn carry_out(&mut self, motion: Motion) -> Outcome<Halt> {
        self.debugger.begin(motion).map_err(Failure::bad_input)?;
        self.frame = 0;
        loop {
            let halt = self.debugger.proceed();
            self.pass_on_output()?;
            let is_interrupted = match halt {
                Some(Halt::NeedsInput) => !self.feed()?,
                Some(halt) => return Ok(halt),
                None => interrupt::take(),
            };
            if is_interrupted {
                self.debugger.begin(Motion::Pause).map_err(Failure::bad_input)?;
            }
        }
    }

    /// Gives the program a line or the end of its input, unless Ctrl-C is pressed.
    fn feed(&mut self) -> Outcome<bool> {
        match self.read("input> ") {
            Ok(line) => self.debugger.feed(Some(&format!("{line}\n"))),
            Err(ReadlineError::Eof) => self.debugger.feed(None),
            Err(ReadlineError::Interrupted) => return Ok(false),
            Err(error) => return Err(error.into()),
        }
        Ok(true)
    }

    pub(super) fn pass_on_output(&mut self) -> Outcome<()> {
        for Output { channel, text } in self.debugger.take_output() {
            match channel {
                Channel::Answer | Channel::Note => self.say(text.trim_end_matches('\n'))?,
                Channel::Stderr => io::stderr().write_all(text.as_bytes())?,
                Channel::Stdout => {
                    self.is_mid_line = !text.ends_with('\n');
                    io::stdout().write_all(text.as_bytes())?;
                    io::stdout().flush()?;
                }
            }
        }
        Ok(())
    }

    fn report(&mut self, halt: Halt) -> Outcome<()> {
        match halt {
            Halt::Ended(outcome) => {
                let findings = self.debugger.findings().text();
                if !findings.is_empty() {
                    self.say(findings)?;
                }
                if self.debugger.is_deadlocked() {
                    return Ok(());
                }
                self.say(ending_of(&outcome))?;
                return self.debugger.explanation().map_or(Ok(()), |text| self.say(text));
            }
            Halt::Stopped(Reason::Start) => return self.say("At the start."),
            Halt::Stopped(Reason::Breakpoints(_, ids)) => {
                ids.into_iter().try_for_each(|id| self.say(self.breakpoint(id)))?;
            }
            Halt::Stopped(Reason::Violation) => {
                self.say(self.debugger.findings().latest_failure())?
            }
            Halt::Stopped(Reason::Pause) => self.say("Paused.")?,
            Halt::EndOfRecording => self.say("The recording ends here.")?,
            Halt::Stopped(Reason::Step) | Halt::NeedsInput => {}
        }
        self.say(self.debugger.describe())?;
        self.show_line()
    }
}
