//! Someone who follows one page, in a fresh copy of the examples.

use std::{
    fs,
    io::{self, Read, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::mpsc,
    thread,
    time::Duration,
};

use itertools::Itertools;
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::{page::Step, pattern};

const EXAMPLES: [&str; 2] = ["test-workspaces", "benchmarks"];
/// Only a command that never ends takes this long.
const PATIENCE: Duration = Duration::from_secs(300);

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub(crate) struct Reader {
    root: TempDir,
    folder: PathBuf,
    last: Finished,
    pub(crate) commands: usize,
}

#[derive(Default)]
struct Finished {
    command: String,
    code: i32,
    output: String,
}

impl Reader {
    pub(crate) fn new(repository: &Path) -> Reader {
        let root = tempfile::tempdir().unwrap();
        for entry in EXAMPLES.iter().flat_map(|it| WalkDir::new(repository.join(it))) {
            let entry = entry.unwrap();
            let copy = root.path().join(entry.path().strip_prefix(repository).unwrap());
            if entry.file_type().is_dir() {
                fs::create_dir(copy).unwrap();
            } else {
                fs::copy(entry.path(), copy).unwrap();
            }
        }
        Reader { folder: root.path().to_owned(), root, last: Finished::default(), commands: 0 }
    }

    pub(crate) fn follow(&mut self, step: Step) -> Result<()> {
        let Finished { command, code, output } = &self.last;
        match step {
            Step::Enter(folder) => self.enter(self.root.path().join(folder))?,
            Step::Write { path, text } => {
                let path = self.folder.join(path);
                fs::create_dir_all(path.parent().unwrap())?;
                fs::write(path, text)?;
            }
            Step::Run { command, input } => {
                let (code, output) =
                    self.run(&command, &input).unwrap_or_else(|error| (-1, error.to_string()));
                self.last = Finished { command, code, output };
                self.commands += 1;
            }
            Step::Expect(shown) => {
                let shown = shown.join("\n");
                let [expected, printed] =
                    [&shown, output].map(|it| it.trim_end().lines().collect_vec());
                if *code < 0 || !pattern::matches(&expected, &printed) {
                    Err(format!("`{command}` prints\n{output}\nbut the page shows\n{shown}"))?;
                }
            }
            Step::ExpectNoFailure if matches!(code, 0 | 1) => {}
            Step::ExpectNoFailure => Err(format!("`{command}` exits {code}:\n{output}"))?,
        }
        Ok(())
    }

    fn enter(&mut self, folder: PathBuf) -> Result<()> {
        if !folder.is_dir() {
            Err(format!("there is no folder {}", folder.display()))?;
        }
        self.folder = folder;
        Ok(())
    }

    /// The exit code and the output.
    fn run(&mut self, command: &str, input: &[String]) -> Result<(i32, String)> {
        let words = shlex::split(command).ok_or("a quote is not closed")?;
        match words.iter().map(String::as_str).collect_vec()[..] {
            ["haldi", ref arguments @ ..] => self.haldi(arguments, input),
            ["cd", folder] => self.enter(self.folder.join(folder)).map(|()| (0, String::new())),
            ["cat", file] => Ok((0, fs::read_to_string(self.folder.join(file))?)),
            ["echo", "$?"] => Ok((0, self.last.code.to_string())),
            _ => Err("(only `haldi`, `cd`, `cat` and `echo $?` can be tested)".into()),
        }
    }

    fn haldi(&self, arguments: &[&str], input: &[String]) -> Result<(i32, String)> {
        let (mut both_streams, writer) = io::pipe()?;
        let mut child = Command::new(env!("CARGO_BIN_EXE_haldi"))
            .args(arguments)
            .current_dir(&self.folder)
            .env("HOME", self.root.path())
            .env_remove("CURRYPATH")
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()?;
        let typed: String = input.iter().flat_map(|line| [line, "\n"]).collect();
        // A command need not read its input.
        let _ = child.stdin.take().unwrap().write_all(typed.as_bytes());

        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let mut output = String::new();
            sender.send(both_streams.read_to_string(&mut output).map(|_| output))
        });
        let output = receiver.recv_timeout(PATIENCE);
        if output.is_err() {
            child.kill()?;
        }
        let status = child.wait()?;
        let output = output.map_err(|_| "(it does not end)")??;
        Ok((status.code().unwrap_or(-1), output))
    }
}
