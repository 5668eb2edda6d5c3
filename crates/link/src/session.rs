//! Debugging a robot, live or from a recording.
//!
//! Either way there is a history, and a cursor in it. Motions walk the history, and only at its
//! end do they ask the brick for more. So a stop can be at a moment that the robot has passed by
//! the time it is held, such as that of a violation, and one can always step back.

mod breakpoints;
mod connection;
mod evaluate;
mod history;
mod inspection;
mod motion;
mod robot;
#[cfg(test)]
mod tests;
mod transcript;
mod watch;

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use haldi_debugger::Debugger;
use haldi_project::Settings;
use haldi_trace::{RobotRecorder, RobotSetup, RobotTrace};
use haldi_verify::Monitors;

use self::{
    breakpoints::Breakpoints,
    connection::{Connection, Exchange},
    history::History,
    motion::Plan,
    watch::Watch,
};
pub use self::{
    inspection::{Frame, Thread, Variable},
    motion::{Halt, Motion, Reason},
    robot::Robot,
};
use crate::{
    LinkError, Tower,
    executor::{Command, Executor},
    image::{self, Image},
    lnp::MAX_PAYLOAD,
    stream::{Decoder, Garbled, Happening},
};

/// The first record has all of the program's memory, which can take some seconds.
const FIRST_RECORD_PATIENCE: Duration = Duration::from_secs(30);

#[derive(Debug, Default)]
pub struct Attachment {
    /// When the link cannot keep up, hold the robot, and do not lose events.
    pub is_lossless: bool,
    pub record: Option<PathBuf>,
}

/// What becomes of the program when the debugger leaves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Farewell {
    Run,
    Hold,
    End,
}

pub struct Session {
    robot: Robot,
    /// `None` for a recording, and after the debugger has left.
    connection: Option<Connection>,
    is_replay: bool,
    recorder: Option<RobotRecorder>,
    decoder: Decoder,
    history: History,
    watch: Watch,
    breakpoints: Breakpoints,
    plan: Option<Plan>,
    /// Evaluates expressions on the machine. It is made on first use.
    evaluator: Option<Debugger>,
    failure: Option<LinkError>,
    notes: Vec<String>,
}

impl Session {
    fn new(robot: Robot, start: u64, mut monitors: Monitors) -> Session {
        robot.add_pragmas(&mut monitors);
        Session {
            connection: None,
            is_replay: true,
            recorder: None,
            decoder: Decoder::default(),
            history: History::new(&robot.info, start),
            watch: Watch::new(monitors),
            breakpoints: Breakpoints::default(),
            plan: None,
            evaluator: None,
            failure: None,
            notes: Vec::new(),
            robot,
        }
    }

    /// A program that is held stays so, and one that runs goes on.
    pub fn attach(
        robot: Robot,
        tower: Tower,
        monitors: Monitors,
        attachment: &Attachment,
    ) -> Result<Session, String> {
        let build_id = robot.info.build_id;
        let (executor, start) = Executor::attach(tower, build_id, attachment.is_lossless)
            .map_err(|error| error.to_string())?;
        let mut session = Session::new(robot, start, monitors);
        if let Some(path) = &attachment.record {
            let setup = RobotSetup { robot: session.robot.subject.setup(), build_id, start };
            let recorder = RobotRecorder::create(path, &setup);
            session.recorder =
                Some(recorder.map_err(|it| format!("cannot record to {}: {it}", path.display()))?);
        }
        (session.connection, session.is_replay) = (Some(Connection::open(executor)), false);
        let deadline = Instant::now() + FIRST_RECORD_PATIENCE;
        while session.history.moments.is_empty() {
            session.await_exchange()?;
            if Instant::now() > deadline {
                return Err(LinkError::Garbled.to_string());
            }
        }
        Ok(session)
    }

    pub fn replay(
        settings: &Settings,
        trace: &RobotTrace,
        monitors: Monitors,
    ) -> Result<Session, String> {
        let robot = Robot::recorded(settings, &trace.setup)?;
        let mut session = Session::new(robot, trace.setup.start, monitors);
        session.ingest(&trace.stream).or(Err("it holds what no brick sends"))?;
        match session.history.moments.is_empty() {
            true => Err("it ends before the brick had told anything".to_owned()),
            false => Ok(session),
        }
    }

    pub fn robot(&self) -> &Robot {
        &self.robot
    }

    pub fn is_replay(&self) -> bool {
        self.is_replay
    }

    /// They have seen all of the history, wherever the cursor is.
    pub fn monitors(&self) -> &Monitors {
        &self.watch.monitors
    }

    /// What the user should be told.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    /// Puts a message, such as `Light 55`, into the brick's mailbox as it is now.
    pub fn post(&mut self, message: &str) -> Result<(), String> {
        let mut words = self.robot.info.message.encode(message)?;
        words.resize(image::message_words(&self.robot.info), 0);
        if 2 * words.len() + 4 > MAX_PAYLOAD {
            return Err("a message of this type is too large for one frame".to_owned());
        } else if self.ending().is_some() {
            return Err("the program has ended".to_owned());
        }
        let was_at_latest = self.history.is_at_latest();
        let connection = self.connection.as_mut().ok_or("there is no brick to post it to")?;
        connection.send(Command::Post(words));
        let is_refused = loop {
            if let Some(is_refused) = self.await_exchange()? {
                break is_refused;
            }
        };
        self.follow(was_at_latest);
        match is_refused {
            true => Err("the mailbox is full, and the rule at this stop may need all of it".into()),
            false => Ok(()),
        }
    }

    /// Frees the port. The history stays.
    pub fn leave(&mut self, farewell: Farewell) {
        let Some(mut connection) = self.connection.take() else { return };
        connection.send(match farewell {
            Farewell::Hold if self.ending().is_none() => Command::Pause,
            Farewell::Run | Farewell::Hold => Command::Detach,
            Farewell::End => Command::Quit,
        });
        connection.close().into_iter().for_each(|exchange| _ = self.take_in(exchange));
    }

    fn image(&self) -> Image<'_> {
        Image { info: &self.robot.info, words: &self.history.visited }
    }

    /// Takes in what has come, without waiting.
    fn listen(&mut self) {
        while let Some(it) = self.connection.as_ref().and_then(|it| it.exchanges.try_recv().ok()) {
            self.take_in(it);
        }
    }

    /// For a `Post`, returns whether it was refused.
    fn await_exchange(&mut self) -> Result<Option<bool>, String> {
        let exchange = self.connection.as_ref().and_then(|it| it.exchanges.recv().ok());
        let is_refused = self.take_in(exchange.unwrap_or(Err(LinkError::Detached)));
        self.failure.as_ref().map_or(Ok(is_refused), |failure| Err(failure.to_string()))
    }

    fn take_in(&mut self, exchange: Exchange) -> Option<bool> {
        let outcome = exchange.and_then(|(command, reply)| {
            self.record(&reply.stream);
            self.ingest(&reply.stream).or(Err(LinkError::Garbled))?;
            Ok(matches!(command, Command::Post(_)).then_some(reply.is_refused))
        });
        outcome.unwrap_or_else(|failure| {
            if self.ending().is_none() {
                self.watch.monitors.lose(None);
            }
            self.connection.take().map(Connection::close);
            self.failure = Some(failure);
            None
        })
    }

    fn record(&mut self, stream: &[u8]) {
        if let Some(recorder) = self.recorder.as_mut().filter(|_| !stream.is_empty())
            && let Err(error) = recorder.append(stream)
        {
            self.notes.push(format!("The recording ends here: {error}"));
            self.recorder = None;
        }
    }

    fn ingest(&mut self, stream: &[u8]) -> Result<(), Garbled> {
        for &byte in stream {
            let Some(record) = self.decoder.push(byte)? else { continue };
            let (info, number) = (&self.robot.info, self.history.moments.len());
            self.history.append(info, record)?;
            let moment = &self.history.moments[number];
            self.watch.observe(number, moment, Image { info, words: &self.history.latest });
            if matches!(moment.happening, Happening::Stop(..) | Happening::End(_)) {
                self.connection.iter_mut().for_each(Connection::note_hold);
            }
        }
        Ok(())
    }
}
