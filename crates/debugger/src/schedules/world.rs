//! The world of a search of schedules, which runs the program many times and must change nothing.
//!
//! Output is dropped, and what is read is read once. Any other effect is refused.

use std::{
    cell::RefCell,
    io::{self, Write},
    rc::Rc,
};

use haldi_core::QualifiedName;
use haldi_machine::host::{Abort, Reply, Stream, Value, World, console_output};

type Request = (QualifiedName, Vec<Value>);

/// The real world, and what it has answered.
pub(super) struct Memory {
    world: Box<dyn World>,
    input: Vec<(Request, Reply)>,
    facts: Vec<(Request, Reply)>,
}

/// As one run sees it.
#[derive(Clone)]
pub(super) struct Rehearsal {
    memory: Rc<RefCell<Memory>>,
    pub(super) progress: Progress,
    pub(super) console: Console,
    /// Whether the latest effects were on the console, and whether any were not.
    pub(super) has_printed: bool,
    pub(super) has_done_more: bool,
    /// The effect that was put off.
    pub(super) refused: Option<QualifiedName>,
}

#[derive(Clone, Default, Hash)]
pub(super) struct Progress {
    inputs: usize,
    has_written: bool,
    /// With [`Console::Kept`].
    pub(super) output: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Console {
    Dropped,
    Kept,
    Shown,
}

impl Rehearsal {
    pub(super) fn new(world: impl World + 'static, console: Console) -> Rehearsal {
        let memory = Memory { world: Box::new(world), input: Vec::new(), facts: Vec::new() };
        let (progress, has_printed, has_done_more, refused) = Default::default();
        let memory = Rc::new(RefCell::new(memory));
        Rehearsal { memory, progress, console, has_printed, has_done_more, refused }
    }

    /// For another run from the start.
    pub(super) fn again(&self, console: Console) -> Rehearsal {
        Rehearsal { progress: Progress::default(), console, refused: None, ..self.clone() }
    }

    fn answer(&mut self, effect: &QualifiedName, arguments: &[Value]) -> Option<Reply> {
        let Memory { world, input, facts } = &mut *self.memory.borrow_mut();
        let request = (effect.clone(), arguments.to_vec());
        let reads_files = match effect.name.as_str() {
            "writeFile" | "appendFile" => {
                self.progress.has_written = true;
                return Some(Ok(().into()));
            }
            "prim_exitWith" => return Some(world.perform(effect, arguments)),
            // No file can be opened, so these read the standard input.
            "getChar" | "getLine" | "hGetChar" | "hGetLine" | "hGetContents" | "hIsEOF" => {
                if input.len() == self.progress.inputs {
                    input.push((request.clone(), world.perform(effect, arguments)));
                }
                let (earlier, reply) = &input[self.progress.inputs];
                self.progress.inputs += 1;
                return (*earlier == request).then(|| reply.clone());
            }
            "readFile"
            | "prim_doesFileExist"
            | "prim_doesDirectoryExist"
            | "prim_fileSize"
            | "prim_getModificationTime"
            | "prim_getDirectoryContents" => true,
            "getArgs"
            | "getProgName"
            | "getEnv"
            | "getHostname"
            | "getCurrentDirectory"
            | "getPID"
            | "getInstallDir"
            | "getCPUTime"
            | "getElapsedTime"
            | "getClockTime"
            | "prim_toCalendarTime"
            | "hIsReadable"
            | "hIsWritable"
            | "hIsTerminalDevice" => false,
            _ => return None,
        };
        if reads_files && self.progress.has_written {
            return None;
        }
        let known = facts.iter().position(|(it, _)| *it == request).unwrap_or_else(|| {
            facts.push((request, world.perform(effect, arguments)));
            facts.len() - 1
        });
        Some(facts[known].1.clone())
    }
}

impl World for Rehearsal {
    fn perform(&mut self, effect: &QualifiedName, arguments: &[Value]) -> Reply {
        let output = console_output(effect, arguments);
        if output.is_none() && effect.name != "hFlush" {
            self.has_done_more = true;
            return self.answer(effect, arguments).unwrap_or_else(|| {
                self.refused = Some(effect.clone());
                Err(Abort::Postponed)
            });
        }
        self.has_printed = true;
        // The run must be the one that was found, even if no one reads its output.
        match (self.console, output) {
            (Console::Kept, Some((Stream::Stdout, char))) => self.progress.output.push(char),
            (Console::Shown, Some((Stream::Stdout, char))) => _ = write!(io::stdout(), "{char}"),
            (Console::Shown, Some((Stream::Stderr, char))) => _ = write!(io::stderr(), "{char}"),
            _ => {}
        }
        Ok(().into())
    }
}
