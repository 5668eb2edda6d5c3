//! The thread that talks to the executor. It keeps asking, whatever the debugger is busy with,
//! since a brick that hears nothing stops its motors.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use crate::{
    LinkError,
    executor::{Command, Executor, Reply},
};

/// Between two polls of a program that runs, and of one that is held.
const BRISK: Duration = Duration::from_millis(40);
const IDLE: Duration = Duration::from_secs(1);

/// An error is the last.
pub(super) type Exchange = Result<(Command, Reply), LinkError>;

pub(super) struct Connection {
    commands: Sender<Command>,
    pub(super) exchanges: Receiver<Exchange>,
    is_held: Arc<AtomicBool>,
    /// Whether the program has been asked to stop since it last went on.
    is_pausing: bool,
    thread: JoinHandle<()>,
}

impl Connection {
    pub(super) fn open(executor: Executor) -> Connection {
        let ((commands, inbox), (outbox, exchanges)) = (mpsc::channel(), mpsc::channel());
        let is_held = Arc::new(AtomicBool::new(false));
        let is_idle = is_held.clone();
        let thread = thread::spawn(move || converse(executor, &inbox, &outbox, &is_idle));
        Connection { commands, exchanges, is_held, is_pausing: false, thread }
    }

    /// Commands take effect in the order in which they are sent.
    pub(super) fn send(&mut self, command: Command) {
        if matches!(command, Command::Resume | Command::Step(_)) {
            self.is_held.store(false, Ordering::Relaxed);
            self.is_pausing = false;
        }
        // If the thread has ended, its last exchange says why.
        _ = self.commands.send(command);
    }

    pub(super) fn is_held(&self) -> bool {
        self.is_held.load(Ordering::Relaxed)
    }

    /// The stream has had a stop, or the end.
    pub(super) fn note_hold(&mut self) {
        self.is_held.store(true, Ordering::Relaxed);
    }

    /// Returns whether the program is held by now.
    pub(super) fn hold(&mut self) -> bool {
        if !self.is_held() && !std::mem::replace(&mut self.is_pausing, true) {
            self.send(Command::Pause);
        }
        self.is_held()
    }

    /// Waits until all commands are through and the port is free. Returns what has come meanwhile.
    pub(super) fn close(self) -> Vec<Exchange> {
        drop(self.commands);
        _ = self.thread.join();
        self.exchanges.try_iter().collect()
    }
}

fn converse(
    mut executor: Executor,
    commands: &Receiver<Command>,
    exchanges: &Sender<Exchange>,
    is_idle: &AtomicBool,
) {
    let mut pause = Duration::ZERO;
    loop {
        let command = match commands.recv_timeout(pause) {
            Ok(command) => command,
            Err(RecvTimeoutError::Timeout) => Command::Poll,
            Err(RecvTimeoutError::Disconnected) => return,
        };
        let reply = executor.perform(&command);
        pause = match &reply {
            Ok(reply) if reply.has_more => Duration::ZERO,
            _ if is_idle.load(Ordering::Relaxed) => IDLE,
            _ => BRISK,
        };
        let is_last = reply.is_err() || matches!(command, Command::Quit | Command::Detach);
        if exchanges.send(reply.map(|reply| (command, reply))).is_err() || is_last {
            return;
        }
    }
}
