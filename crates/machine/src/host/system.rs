//! The real world: this machine's files, clocks and commands.
//!
//! **Invariant:** the working directory and the environment are the program's own. Changing them
//! never changes those of the process, which may be an editor's server running several programs.

use std::{
    collections::BTreeMap,
    env,
    io::{self, ErrorKind},
    path::PathBuf,
    time::{Duration, Instant},
};

use cpu_time::ProcessTime;
use haldi_core::QualifiedName;

use super::{Abort, Console, Reply, Value, World, effects, handles::Handles};

pub struct SystemWorld {
    pub(super) handles: Handles,
    pub(super) shares_console: bool,
    pub(super) program_name: String,
    pub(super) arguments: Vec<String>,
    /// Empty for that of the process.
    pub(super) directory: PathBuf,
    /// The variables that the program has set or, with `None`, removed.
    pub(super) variables: BTreeMap<String, Option<String>>,
    started: Instant,
}

impl SystemWorld {
    pub fn new(console: Console, program_name: String, arguments: Vec<String>) -> SystemWorld {
        SystemWorld {
            shares_console: console.is_process,
            handles: Handles::new(console),
            program_name,
            arguments,
            directory: PathBuf::new(),
            variables: BTreeMap::new(),
            started: Instant::now(),
        }
    }

    /// Lets the program start in another working directory than that of the process.
    pub fn in_directory(mut self, directory: PathBuf) -> SystemWorld {
        self.directory = directory;
        self
    }

    pub(super) fn variable(&self, name: &str) -> String {
        let inherited = || Some(env::var_os(name)?.to_string_lossy().into_owned());
        self.variables.get(name).cloned().unwrap_or_else(inherited).unwrap_or_default()
    }

    pub(super) fn set_variable(&mut self, name: &str, value: Option<&str>) -> Result<(), Abort> {
        if name.is_empty() || name.contains(['=', '\0']) {
            return Err(Abort::Raise(format!("{name:?} cannot name an environment variable")));
        }
        self.variables.insert(name.to_owned(), value.map(str::to_owned));
        Ok(())
    }

    pub(super) fn elapsed_time(&self) -> Value {
        milliseconds(self.started.elapsed())
    }
}

impl World for SystemWorld {
    fn perform(&mut self, effect: &QualifiedName, arguments: &[Value]) -> Reply {
        match effects::lookup(effect) {
            Some((arity, perform)) if arguments.len() == usize::from(arity) => {
                perform(self, arguments)
            }
            _ => Err(Abort::Raise(format!("the external action {effect} is not available"))),
        }
    }
}

pub(super) fn processor_time() -> Reply {
    let time = ProcessTime::try_now().map_err(|error| failure("read", "the clock", &error))?;
    Ok(milliseconds(time.as_duration()))
}

pub(super) fn host_name() -> Reply {
    let name = hostname::get().map_err(|error| failure("find", "the machine's name", &error))?;
    Ok(name.to_string_lossy().into_owned().into())
}

pub(super) fn install_directory() -> Reply {
    let mut path = env::current_exe().map_err(|error| failure("find", "the executable", &error))?;
    path.pop();
    Ok(path.to_string_lossy().into_owned().into())
}

fn milliseconds(duration: Duration) -> Value {
    Value::Int(duration.as_millis().into())
}

/// What the program hears when the operating system refuses to do something.
pub(super) fn failure(verb: &str, object: &str, error: &io::Error) -> Abort {
    let reason = match error.kind() {
        ErrorKind::WouldBlock => return Abort::Postponed,
        ErrorKind::NotFound => "it does not exist".to_owned(),
        ErrorKind::AlreadyExists => "it exists already".to_owned(),
        ErrorKind::IsADirectory => "it is a directory".to_owned(),
        ErrorKind::NotADirectory => "it is not a directory".to_owned(),
        ErrorKind::DirectoryNotEmpty => "it is not empty".to_owned(),
        ErrorKind::NotSeekable => "it is not a file".to_owned(),
        ErrorKind::PermissionDenied | ErrorKind::BrokenPipe => error.kind().to_string(),
        _ => error.to_string(),
    };
    Abort::Raise(format!("cannot {verb} {object}: {reason}"))
}
