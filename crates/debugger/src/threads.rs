//! The threads of a paused run, each with what it holds and waits for.

use haldi_machine::{
    Access, Callee, Deed, Frame, Intent, MAIN_THREAD, Site, ThreadId, ThreadState,
};
use haldi_verify::{Action, Names};
use itertools::Itertools;
use serde::Serialize;

use crate::{Debugger, acts::access_of, timeline::Timeline};

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Thread {
    pub id: ThreadId,
    pub name: String,
    pub state: Activity,
    /// What it does or waits for, and what it holds.
    pub text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Activity {
    Running,
    Ready,
    Waiting,
    Sleeping,
    Ended,
}

impl Thread {
    pub(crate) fn new(id: ThreadId, state: Activity, text: String) -> Thread {
        let name =
            if id == MAIN_THREAD { "thread 0 (main)".into() } else { format!("thread {id}") };
        Thread { id, name, state, text }
    }
}

impl Debugger {
    /// Whether the program has used threads or MVars so far.
    pub fn has_threads(&self) -> bool {
        self.timeline.machine.has_forked() || !self.timeline.watch.mvars.is_empty()
    }

    /// Those that have not ended, by their numbers.
    pub fn threads(&self) -> Vec<Thread> {
        self.timeline.threads()
    }

    /// Whether the run has ended with threads that wait for MVars.
    pub fn is_deadlocked(&self) -> bool {
        let Timeline { machine, watch, .. } = &self.timeline;
        machine.is_deadlocked() && watch.deadlock(machine, None).is_some()
    }

    /// The thread whose stack and variables are shown.
    pub fn thread(&self) -> ThreadId {
        self.timeline.thread()
    }

    /// Shows another thread until the run moves, or else the one that has the turn.
    pub fn focus(&mut self, thread: Option<ThreadId>) -> Result<(), String> {
        let machine = &self.timeline.machine;
        let is_absent =
            |&id: &ThreadId| id != machine.current_thread() && machine.thread(id).is_none();
        if let Some(id) = thread.filter(is_absent) {
            return Err(format!("there is no thread {id} at this step"));
        }
        self.timeline.focus = thread;
        Ok(())
    }
}

impl Timeline {
    fn thread(&self) -> ThreadId {
        let stuck = || self.machine.is_deadlocked().then(|| self.machine.threads()[0].id);
        self.focus.or_else(stuck).unwrap_or(self.machine.current_thread())
    }

    /// The thread that is looked at, unless it has the turn.
    pub(crate) fn parked(&self) -> Option<ThreadState> {
        self.machine.thread(self.thread())
    }

    /// An action runs after the call that made it has returned, so it needs a frame of its own to
    /// show where it is written.
    pub(crate) fn frame_of_operation(&self) -> Option<Frame> {
        let (name, site) = match (self.parked(), &self.act) {
            (Some(thread), _) => (name_of_intent(thread.intent?), thread.site),
            (None, Some(act)) => (name_of_deed(&act.deed), act.site),
            (None, None) => return None,
        };
        let (arguments, variables, rule, instance, creator, computes) = Default::default();
        let (callee, span, is_expression) = (Callee::Builtin(name), Some(site?.span()), false);
        Some(Frame {
            callee,
            is_expression,
            arguments,
            rule,
            instance,
            creator,
            span,
            variables,
            computes,
        })
    }

    pub(crate) fn threads(&self) -> Vec<Thread> {
        let names = self.names();
        let describe = |thread: ThreadState| {
            let at = self.subject.aside(thread.site.map(Site::span));
            let (state, mut text) = match thread.intent {
                None if self.is_over() => (Activity::Ended, "has ended".to_owned()),
                None => (Activity::Running, "runs".to_owned()),
                Some(_) if thread.can_run => (Activity::Ready, format!("can run{at}")),
                Some(Intent::Access { access, mvar, .. }) => {
                    let wait = Action::Wait { mvar, access: access_of(access) };
                    (Activity::Waiting, wait.describe(&names) + &at)
                }
                Some(Intent::Sleep(until)) => {
                    (Activity::Sleeping, format!("sleeps until {until} µs{at}"))
                }
                Some(_) => (Activity::Waiting, "waits for a variable or a shared value".to_owned()),
            };
            let held = self.watch.locks.held_by(thread.id);
            if !held.is_empty() {
                text += &format!("; holds {}", held.iter().map(|&it| names.mvar(it)).join(", "));
            }
            Thread::new(thread.id, state, text)
        };
        self.machine.threads().into_iter().map(describe).collect()
    }
}

fn name_of_access(access: Access) -> &'static str {
    match access {
        Access::Take => "take",
        Access::Put => "put",
        Access::Read => "read",
    }
}

fn name_of_intent(intent: Intent) -> &'static str {
    match intent {
        Intent::Access { access, .. } => name_of_access(access),
        Intent::Start => "start",
        Intent::Yield => "yield",
        Intent::Sleep(_) => "sleep",
        Intent::Fork => "fork",
        _ => "act",
    }
}

pub(crate) fn name_of_deed(deed: &Deed) -> &'static str {
    match *deed {
        Deed::Fork { .. } => "fork",
        Deed::End { .. } => "end",
        Deed::New { .. } => "new",
        Deed::Access { access, .. } => name_of_access(access),
        Deed::Wait { .. } => "wait",
        Deed::Sleep { .. } => "sleep",
        Deed::Change { .. } => "change",
        Deed::Mark(_) => "mark",
        Deed::Check { .. } => "check",
        Deed::Call { .. } => "call",
        Deed::Return { .. } => "return",
    }
}
