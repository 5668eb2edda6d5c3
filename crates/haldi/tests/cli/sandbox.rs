//! A folder to run `haldi` in, which is also its home folder.

use std::{
    fmt, fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use expect_test::Expect;

pub(crate) struct Sandbox {
    folder: tempfile::TempDir,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Finished {
    /// `None` after a crash by a signal.
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sandbox {
    /// A line `//- PATH` starts a file. Lines lose the indentation of that line.
    pub(crate) fn new(files: &str) -> Sandbox {
        let sandbox = Sandbox { folder: tempfile::tempdir().unwrap() };
        let mut pieces = files.split("//- ");
        let indent = pieces.next().unwrap().trim_start_matches('\n');
        for file in pieces {
            let (path, text) = file.split_once('\n').unwrap();
            let lines =
                text.trim_end().lines().map(|line| line.strip_prefix(indent).unwrap_or(line));
            sandbox.write(path, lines.flat_map(|line| [line, "\n"]).collect::<String>());
        }
        sandbox
    }

    pub(crate) fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub(crate) fn read(&self, path: &str) -> Vec<u8> {
        fs::read(self.folder.path().join(path)).unwrap()
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_haldi"));
        command.args(arguments).current_dir(&self.folder);
        command.env("HOME", self.folder.path()).env_remove("CURRYPATH");
        for limit in haldi_project::Limit::ALL {
            command.env_remove(limit.environment_variable());
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Finished {
        finish(&mut self.command(arguments), "")
    }

    #[track_caller]
    pub(crate) fn check(&self, arguments: &[&str], expect: Expect) {
        expect.assert_eq(&self.run(arguments).to_string());
    }
}

pub(crate) fn finish(command: &mut Command, stdin: &str) -> Finished {
    let mut child = command.spawn().unwrap();
    // A command need not read its input.
    let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished {
        code: output.status.code(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// Runs `haldi` in one of the repository's example workspaces.
pub(crate) fn run_in_workspace(workspace: &str, arguments: &[&str]) -> Finished {
    let folder: PathBuf = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-workspaces");
    finish(Sandbox::new("").command(arguments).current_dir(folder.join(workspace)), "")
}

#[cfg(unix)]
pub(crate) fn press_ctrl_c(child: &std::process::Child) {
    let status = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
    assert!(status.unwrap().success());
}

impl Finished {
    /// Without the explanation after the first message, whose counts change with the optimiser.
    pub(crate) fn unexplained(self) -> String {
        let stderr = self.stderr.lines().take(1).collect();
        Finished { stderr, ..self }.to_string()
    }
}

/// Stdout as it is, stderr behind a mark, and the exit code.
impl fmt::Display for Finished {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.stdout)?;
        for line in self.stderr.lines() {
            writeln!(f, "{}", format!("! {line}").trim_end())?;
        }
        writeln!(f, "exit {}", self.code.map_or("by a signal".into(), |code| code.to_string()))
    }
}
