//! `haldi rcx sim`

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    thread,
};

use haldi_link::{
    TowerKind,
    simulator::{Control, Faults, Notice, Script, Simulator},
};
use haldi_project::TextFile;
use haldi_rcx::Compiled;
use nix::unistd;

use super::build::compile;
use crate::{
    exit::{Exit, Failure, Outcome},
    interrupt::{self, IfStuck},
    session::Session,
    terminal,
};

#[derive(clap::Args)]
pub(crate) struct Sim {
    /// The module with the process `go`; without one, the brick only takes downloads
    file: Option<PathBuf>,
    /// The script that the sensors follow [default: FILE with the extension .sensors]
    #[arg(long, value_name = "SCRIPT", requires = "file")]
    sensors: Option<PathBuf>,
    /// Make this a link to the port
    #[arg(long, value_name = "PATH")]
    link: Option<PathBuf>,
    /// serial or usb, which has no echo
    #[arg(long, value_name = "KIND", default_value = "serial")]
    tower: TowerKind,
    /// Drop one byte, or all, of this share of the frames
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = share)]
    drop: f64,
    /// Change a byte in this share of the frames
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = share)]
    damage: f64,
    /// Decides which frames those are
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print each frame that the brick receives or sends
    #[arg(long)]
    frames: bool,
}

fn share(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim_end_matches('%').parse().ok().filter(|it| (0.0..=100.0).contains(it));
    percent.map(|it: f64| it / 100.0).ok_or("expected a percentage from 0 to 100")
}

impl Sim {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let program = self.file.as_ref().map(|path| self.program(session, path)).transpose()?;
        let program = program.as_ref().map(|(compiled, script)| (compiled, script));
        let faults = Faults { drop: self.drop, damage: self.damage, seed: self.seed };
        let mut simulator =
            Simulator::new(program, self.tower, faults).map_err(Failure::bad_input)?;
        interrupt::listen(IfStuck::Quit);
        if let Some(path) = &self.link {
            simulator.link(path).map_err(Failure::bad_input)?;
        }
        writeln!(io::stdout(), "{}", simulator.port().display())?;
        terminal::say(
            "A simulated brick is on that port. Type a reading such as `In_2 55`, or `run`, \
             `view`, `block`, `unblock` or `quit`.",
        );
        listen_to_stdin(simulator.controller());
        while !interrupt::take()
            && let Some(notices) = simulator.proceed().map_err(Failure::bad_input)?
        {
            for notice in notices {
                if self.frames || !matches!(notice, Notice::Received(_) | Notice::Sent(_)) {
                    writeln!(io::stdout(), "{notice}")?;
                }
            }
        }
        Ok(Exit::Success)
    }

    fn program(&self, session: &mut Session, path: &Path) -> Outcome<(Compiled, Script)> {
        let file = session.open(path)?;
        let compiled = compile(session, file)?;
        let beside = session.display(file.path(&session.db)).with_extension("sensors");
        let Some(path) = self.sensors.clone().or(beside.is_file().then_some(beside)) else {
            return Ok((compiled, Script::default()));
        };
        let text = TextFile::read(&path, session.workspace.settings().limits.source_bytes)?.text;
        let script = text.parse().map_err(|(line, mistake)| {
            Failure::bad_input(format_args!("{}:{line}: {mistake}", path.display()))
        })?;
        Ok((compiled, script))
    }
}

/// The end of the input is not the end of the simulator.
fn listen_to_stdin(controller: impl Fn(Control) + Send + 'static) {
    // A job in the background would be suspended for reading its terminal.
    if unistd::tcgetpgrp(io::stdin()).is_ok_and(|foreground| foreground != unistd::getpgrp()) {
        return;
    }
    thread::spawn(move || {
        for line in io::stdin().lines().map_while(Result::ok).filter(|it| !it.trim().is_empty()) {
            line.parse::<Control>().map_or_else(terminal::error, &controller);
        }
    });
}
