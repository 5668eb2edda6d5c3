//! The state of a session, and its loop.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::mpsc::{Receiver, TryRecvError},
};

use dap::events::Event;
use haldi_debugger::{Debugger, Item};
use haldi_machine::ThreadId;
use haldi_project::Settings;
use serde_json::Value;

use crate::{
    brick::Brick,
    requests::{self, breakpoints::Wishes, launch::Configuration},
    sources::Conventions,
    stops::Ending,
    wire::{self, Outbox},
};

/// The main thread. A client knows the others by their numbers plus this.
pub(crate) const THREAD: i64 = 1;

pub(crate) struct Adapter {
    pub(crate) settings: Settings,
    pub(crate) conventions: Conventions,
    pub(crate) configuration: Configuration,
    pub(crate) debugger: Option<Debugger>,
    /// A session has this or a debugger, never both.
    pub(crate) brick: Option<Brick>,
    pub(crate) activity: Activity,
    /// Whether the client has said `configurationDone`.
    pub(crate) is_configured: bool,
    pub(crate) wishes: Wishes,
    pub(crate) ending: Ending,
    /// What the client's `variablesReference`s stand for, from 1. They last until the run moves.
    pub(crate) items: Vec<(ThreadId, Item)>,
    /// The frames of threads other than the one that has stopped. They last as long.
    pub(crate) other_frames: Vec<(ThreadId, usize)>,
    /// To be sent after the response.
    pub(crate) events: Vec<Event>,
    pub(crate) outbox: Outbox,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Activity {
    Unstarted,
    /// On the way to the first step, to stop on entry.
    Entering,
    Running,
    AwaitingInput,
    Stopped,
    Terminated,
    Disconnected,
}

impl Adapter {
    pub(crate) fn new(settings: Settings, outbox: Outbox) -> Self {
        Adapter {
            settings,
            conventions: Conventions::default(),
            configuration: Configuration::default(),
            debugger: None,
            brick: None,
            activity: Activity::Unstarted,
            is_configured: false,
            wishes: Wishes::default(),
            ending: Ending::default(),
            items: Vec::new(),
            other_frames: Vec::new(),
            events: Vec::new(),
            outbox,
        }
    }

    pub(crate) fn run(mut self, inbox: &Receiver<Result<Value, String>>) {
        while self.activity != Activity::Disconnected {
            let is_busy = matches!(self.activity, Activity::Entering | Activity::Running);
            match if is_busy { inbox.try_recv() } else { inbox.recv().map_err(TryRecvError::from) }
            {
                Ok(message) => {
                    let (header, request) = wire::decode(message);
                    let reply =
                        request.and_then(|it| self.guarded(|this| requests::handle(this, it))?);
                    self.outbox.respond(header, reply);
                }
                Err(TryRecvError::Empty) => {
                    if let Err(message) = self.guarded(Self::proceed) {
                        self.say(&message);
                        self.terminate(1);
                    }
                }
                Err(TryRecvError::Disconnected) => break,
            }
            self.pass_on_output();
            self.events.drain(..).for_each(|event| self.outbox.notify(event));
            if self.brick.is_some() {
                return self.serve_brick(inbox);
            }
        }
    }

    pub(crate) fn guarded<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> Result<T, String> {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| task(self)));
        outcome.map_err(|_| {
            "Haldi has run into a fault of its own; its standard error has the details".into()
        })
    }

    pub(crate) fn launched(&mut self) -> Result<&mut Debugger, String> {
        self.debugger.as_mut().ok_or_else(|| "no program has been launched".to_owned())
    }

    pub(crate) fn stopped(&mut self) -> Result<&mut Debugger, String> {
        match self.activity {
            Activity::Entering | Activity::Running => {
                Err("the program is running; pause it first".to_owned())
            }
            _ => self.launched(),
        }
    }

    pub(crate) fn reference(&mut self, item: Item) -> i64 {
        self.items.push((self.debugger.as_ref().map_or(0, Debugger::thread), item));
        self.items.len() as i64
    }

    /// Looks at the thread with this id. One that has ended leaves the one that has stopped.
    pub(crate) fn focus(&mut self, id: i64) -> Result<(), String> {
        let thread = id.checked_sub(THREAD).and_then(|it| ThreadId::try_from(it).ok());
        _ = self.stopped()?.focus(thread);
        Ok(())
    }

    /// Also looks at the thread that it belongs to.
    pub(crate) fn item(&mut self, reference: i64) -> Result<Item, String> {
        let item =
            usize::try_from(reference).ok().and_then(|it| self.items.get(it.checked_sub(1)?));
        let &(thread, item) =
            item.ok_or_else(|| format!("there is no variable {reference} at this step"))?;
        self.stopped()?.focus(Some(thread))?;
        Ok(item)
    }
}
