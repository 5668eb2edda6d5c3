//! Shell commands, for the packages `process` and `io-extra`.

use std::{
    process::{Child, Command, ExitStatus, Stdio},
    thread,
};

use super::{
    Abort, Reply, SystemWorld, Value,
    handles::{Handle, Output, STDERR, STDOUT},
    input::Input,
    system::failure,
};

impl SystemWorld {
    /// Runs a command to its end, on the program's console, and gives its exit code.
    pub(super) fn run_command(&mut self, line: &str) -> Reply {
        let mut command = self.shell(line);
        if self.shares_console {
            command.stdin(Stdio::inherit()).stdout(Stdio::inherit()).stderr(Stdio::inherit());
        }
        let output = command.output().map_err(|error| failure("run", &label(line), &error))?;
        self.handles.write(STDOUT, &output.stdout)?;
        self.handles.write(STDERR, &output.stderr)?;
        Ok(exit_code(output.status).into())
    }

    /// Starts a command, and gives handles for its input, its output and its errors.
    pub(super) fn start_command(&mut self, line: &str) -> Reply {
        let pipes = self.spawn(line, Stdio::piped())?;
        let ends = [(None, pipes.stdin), (pipes.stdout, None), (pipes.stderr, None)];
        let ids =
            ends.map(|(input, output)| self.handles.add(Handle::new(&label(line), input, output)));
        Ok(Value::Tuple(ids.map(Value::from).into()))
    }

    /// Starts a command, and gives one handle that writes to it and reads from it.
    pub(super) fn connect_to_command(&mut self, line: &str) -> Reply {
        let pipes = self.spawn(line, Stdio::inherit())?;
        Ok(self.handles.add(Handle::new(&label(line), pipes.stdout, pipes.stdin)).into())
    }

    fn spawn(&mut self, line: &str, stderr: Stdio) -> Result<Pipes, Abort> {
        let child =
            self.shell(line).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(stderr).spawn();
        child.map(Pipes::of).map_err(|error| failure("run", &label(line), &error))
    }

    /// What the program has written so far is written out first, for the command to find.
    fn shell(&mut self, line: &str) -> Command {
        self.handles.flush_all();
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
        let mut command = Command::new(shell);
        command.args([flag, line]);
        if !self.directory.as_os_str().is_empty() {
            command.current_dir(&self.directory);
        }
        for (name, value) in &self.variables {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }
}

struct Pipes {
    stdin: Option<Output>,
    stdout: Option<Input>,
    stderr: Option<Input>,
}

impl Pipes {
    fn of(mut child: Child) -> Pipes {
        let pipes = Pipes {
            stdin: child.stdin.take().map(|pipe| Output::Stream(Box::new(pipe))),
            stdout: child.stdout.take().map(Input::pipe),
            stderr: child.stderr.take().map(Input::pipe),
        };
        // The program cannot wait for the command, and somebody has to.
        thread::spawn(move || child.wait());
        pipes
    }
}

/// As a shell reports it: 128 and the signal, for a command that was killed.
fn exit_code(status: ExitStatus) -> i64 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return i64::from(128 + signal);
    }
    status.code().map_or(-1, i64::from)
}

fn label(line: &str) -> String {
    format!("the command `{line}`")
}
