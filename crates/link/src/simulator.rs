//! A brick and its tower, behind a pseudo-terminal.
//!
//! The loader is played here. The program is the generated C with the executor, compiled for the
//! host: code for the H8/300 is stored, but never run.

pub(crate) mod air;
mod notice;
mod program;
mod pty;
mod script;
pub(crate) mod slots;

use std::{
    io,
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver, Sender},
    time::{Duration, Instant},
};

use haldi_rcx::Compiled;

use self::{
    air::Air,
    program::{Order, Program, Report},
    pty::Pty,
    slots::{Outcome, Slots},
};
pub use self::{
    air::Faults,
    notice::{Control, Notice},
    script::{Reading, Script},
};
use crate::{
    TowerKind, executor,
    lnp::{Address, Packet},
    tower::contains,
};

/// The longest that [`Simulator::proceed`] waits.
const SLICE: Duration = Duration::from_millis(100);

#[derive(Debug, thiserror::Error)]
pub enum SimulatorError {
    #[error(
        "the simulator needs a C compiler, and cannot run `{0}`. On Debian or Ubuntu, install one \
         with:\n\n    sudo apt-get install gcc libc6-dev\n"
    )]
    NoCompiler(String),
    #[error("the C compiler failed:\n{0}")]
    Compiler(String),
    #[error("cannot make the link {}: {}", .0.display(), .1)]
    Link(PathBuf, io::Error),
    #[error("the simulator cannot go on: {0}")]
    Io(#[from] io::Error),
}

enum Input {
    Host(Vec<u8>),
    Program(Report),
    Control(Control),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum State {
    Idle,
    Running,
    /// Told to stop, and to start again when it has.
    Restarting,
}

pub struct Simulator {
    pty: Pty,
    air: Air,
    slots: Slots,
    program: Option<Program>,
    state: State,
    /// The call that has started the program, until its executor listens.
    greeting: Option<Packet>,
    inputs: (Sender<Input>, Receiver<Input>),
    switched_on: Instant,
    notices: Vec<Notice>,
}

impl Simulator {
    /// Without a program, the brick only takes downloads.
    pub fn new(
        program: Option<(&Compiled, &Script)>,
        tower: TowerKind,
        faults: Faults,
    ) -> Result<Simulator, SimulatorError> {
        let inputs = mpsc::channel();
        let [from_program, from_host] = [(); 2].map(|()| inputs.0.clone());
        let listener = move |report| _ = from_program.send(Input::Program(report));
        let program = program.map(|(code, script)| Program::launch(code, script, listener));
        Ok(Simulator {
            program: program.transpose()?,
            pty: Pty::open(move |bytes| from_host.send(Input::Host(bytes)).is_ok())?,
            air: Air::new(tower, faults),
            slots: Slots::default(),
            state: State::Idle,
            greeting: None,
            inputs,
            switched_on: Instant::now(),
            notices: Vec::new(),
        })
    }

    /// Gives the port a name of one's choice, for as long as the simulator lives.
    pub fn link(&mut self, path: &Path) -> Result<(), SimulatorError> {
        self.pty.link(path).map_err(|cause| SimulatorError::Link(path.to_owned(), cause))
    }

    pub fn port(&self) -> PathBuf {
        self.pty.path()
    }

    /// A hand on the brick, for any thread.
    pub fn controller(&self) -> impl Fn(Control) + Send + use<> {
        let inputs = self.inputs.0.clone();
        move |control| _ = inputs.send(Input::Control(control))
    }

    /// Runs for a moment, and returns what was to be seen, or `None` after [`Control::Quit`].
    pub fn proceed(&mut self) -> Result<Option<Vec<Notice>>, SimulatorError> {
        let wait = self.air.next_arrival().map_or(SLICE, |at| at.saturating_sub(self.now()));
        let input = self.inputs.1.recv_timeout(wait.min(SLICE));
        let now = self.now();
        let arrivals = self.air.arrivals(now);
        if !arrivals.at_host.is_empty() {
            self.pty.write(&arrivals.at_host);
        }
        arrivals.at_brick.into_iter().try_for_each(|packet| self.receive(packet))?;
        match input {
            Ok(Input::Host(bytes)) => {
                self.pty.reset_speed();
                self.air.send_from_host(&bytes, now);
            }
            Ok(Input::Program(report)) => self.hear(report)?,
            Ok(Input::Control(Control::Quit)) => return Ok(None),
            Ok(Input::Control(Control::Block(is_blocked))) => self.air.is_blocked = is_blocked,
            Ok(Input::Control(Control::Run)) if self.state == State::Idle => self.start()?,
            Ok(Input::Control(Control::Run)) => self.order(Order::Stop)?,
            Ok(Input::Control(Control::View)) => self.order(Order::PressView)?,
            Ok(Input::Control(Control::Sense(reading))) => self.order(Order::Sense(reading))?,
            Err(_) => {}
        }
        Ok(Some(std::mem::take(&mut self.notices)))
    }

    fn now(&self) -> Duration {
        self.switched_on.elapsed()
    }

    fn receive(&mut self, packet: Packet) -> io::Result<()> {
        self.notices.push(Notice::Received(packet.clone()));
        if packet.to.host() != self.slots.host {
            return Ok(());
        } else if packet.to.port() != 0 {
            // There is no finger on the Run key, so a debugger's call takes its place.
            if self.state == State::Idle && executor::is_greeting(&packet) {
                self.greeting = Some(packet);
                return self.start();
            }
            return self.order(Order::Receive(&packet));
        }
        let is_running = self.state != State::Idle;
        let Some((payload, outcome)) = self.slots.obey(&packet.payload, is_running) else {
            return Ok(());
        };
        self.send(Packet { to: packet.from, from: packet.to, payload });
        match outcome {
            Outcome::Nothing => {}
            Outcome::Loaded(slot) => {
                let bytes = self.slots.program(slot).unwrap_or_default().len();
                self.notices.push(Notice::Loaded { slot, bytes });
            }
            Outcome::Run(slot) => self.run(slot)?,
        }
        Ok(())
    }

    fn run(&mut self, slot: u8) -> io::Result<()> {
        self.order(Order::Stop)?;
        let image = self.slots.program(slot).unwrap_or_default();
        if !self.program.as_ref().is_some_and(|it| contains(image, &it.identity)) {
            self.notices.push(Notice::Foreign { slot });
        } else if self.state == State::Idle {
            self.start()?;
        } else {
            self.state = State::Restarting;
        }
        Ok(())
    }

    fn start(&mut self) -> io::Result<()> {
        if self.program.is_some() {
            self.state = State::Running;
            self.notices.push(Notice::Started);
        }
        self.order(Order::Start)
    }

    fn order(&mut self, order: Order<'_>) -> io::Result<()> {
        self.program.as_mut().map_or(Ok(()), |program| program.order(order))
    }

    fn hear(&mut self, report: Report) -> io::Result<()> {
        match report {
            Report::Sends { port, to, payload } => {
                self.send(Packet { to, from: Address::new(self.slots.host, port), payload });
            }
            Report::Notice(notice @ Notice::Ended(_)) => {
                self.notices.push(notice);
                if std::mem::replace(&mut self.state, State::Idle) == State::Restarting {
                    self.start()?;
                }
            }
            Report::Notice(notice) => {
                let is_listening = matches!(notice, Notice::Display(_));
                self.notices.push(notice);
                if let Some(packet) = self.greeting.take_if(|_| is_listening) {
                    self.order(Order::Receive(&packet))?;
                }
            }
        }
        Ok(())
    }

    fn send(&mut self, packet: Packet) {
        self.air.send_from_brick(&packet, self.now());
        self.notices.push(Notice::Sent(packet));
    }
}
