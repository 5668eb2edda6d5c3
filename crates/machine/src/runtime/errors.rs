//! Run-time errors, and `catch`.
//!
//! As in PAKCS, a depth-first `catch` commits to the first way in which its action succeeds, and
//! an action that has no way at all counts as an error.

use super::{Builtin, Phase, Report, stack::Frozen};
use crate::{Event, MAIN_THREAD, Machine, Node, Outcome, compile::fixed, host::Value, word::Word};

impl Machine {
    pub(super) fn catch(&mut self) -> Report {
        let [action, handler, world] = self.stack.registers();
        let floor = if self.frontier().is_depth_first() { self.frontier().len() } else { 0 };
        let outer_floor = std::mem::replace(&mut self.state.context.catch_floor, floor);
        self.stack.push(fixed::CATCH, &[handler, world, Word::count(outer_floor as u64)]);
        self.stack.jump(fixed::apply(1), &[world, action]);
        None
    }

    pub(super) fn end_catch(&mut self) -> Report {
        let [_, _, outer_floor, result] = self.stack.registers();
        self.commit(outer_floor);
        self.stack.finish(result);
        None
    }

    fn commit(&mut self, outer_floor: Word) {
        let state = &mut self.state;
        let floor = state.context.catch_floor;
        // It is the lower one, unless a switch of threads has given up all branches since.
        state.context.catch_floor = floor.min(outer_floor.as_count() as usize);
        let frontier = state.capsules.last_mut().map_or(&mut state.frontier, |it| &mut it.frontier);
        if frontier.is_depth_first() {
            frontier.cut(&mut state.heap, floor);
        }
    }

    fn has_handler(&self, continuation: Word) -> bool {
        Frozen::all(&self.state.heap, continuation).any(|frame| frame.address.pc() == fixed::CATCH)
    }

    pub(super) fn recover_from_failure(&mut self) -> Report {
        // Without the commit, an action that has succeeded may still fail in another branch.
        let is_committing = self.frontier().is_depth_first();
        if self.frontier().len() <= self.state.context.catch_floor
            && (is_committing || self.state.goal.answers == 0)
        {
            let continuation = self.freeze();
            if self.has_handler(continuation) {
                return self.raise_message("FailError", "IO action failed");
            }
        }
        self.choose()
    }

    pub(super) fn raise_message(&mut self, constructor: &'static str, message: &str) -> Report {
        let message = self.state.heap.string(message);
        let error = self.construct("Prelude", constructor, &[message]);
        self.raise(error)
    }

    pub(super) fn raise(&mut self, error: Word) -> Report {
        let continuation = self.freeze();
        if self.is_producing() && !self.has_handler(continuation) {
            return self.raise_in_consumers(error);
        }
        let is_caught = self.continuations().any(|continuation| self.has_handler(continuation));
        let next = match is_caught {
            true => Phase::Raising(error),
            false => Phase::Finished(Outcome::Error(self.message_of(error))),
        };
        // The outermost handler of a forked thread only reports the error.
        let frames = self.continuations().flat_map(|it| Frozen::all(&self.state.heap, it));
        let mut handlers = frames.filter(|frame| frame.address.pc() == fixed::CATCH);
        let is_caught =
            is_caught && (self.current_thread() == MAIN_THREAD || handlers.nth(1).is_some());
        drop(handlers);
        self.report(Event::Raise { error: Node(error), is_caught }, next)
    }

    fn message_of(&self, error: Word) -> String {
        let heap = &self.state.heap;
        match heap.fields(heap.resolve(error)).first().map(|&message| self.to_value(message)) {
            Some(Ok(Value::String(message))) => message,
            _ => String::new(),
        }
    }

    pub(super) fn unwind(&mut self, mut error: Word) -> Report {
        while !self.has_handler(self.stack.below) {
            error = self.copy_out(error);
            let mut capsule = self.state.capsules.pop().expect("some caller has a handler");
            self.close(&mut capsule);
        }
        // The thunks under evaluation have lost their arguments, so they raise the error again.
        let (mut continuation, mut thunks) = (self.stack.below, Vec::new());
        let [handler, world, outer_floor] = loop {
            let frame = Frozen::new(&self.state.heap, continuation).expect("it has a handler");
            continuation = frame.below;
            match (frame.address.pc(), frame.values) {
                (fixed::CATCH, &[handler, world, outer_floor]) => {
                    break [handler, world, outer_floor];
                }
                (fixed::UPDATE, &[thunk, ..]) => thunks.push(thunk),
                _ if Self::is_frame_of_listeners(&frame) => self.state.context.is_listening = false,
                _ => {}
            }
        };
        for thunk in thunks {
            let raising = self.delay(Builtin::Raise, &[error]);
            self.complete(thunk, raising);
        }
        self.commit(outer_floor);
        self.stack.open(continuation);
        self.stack.jump(fixed::apply(2), &[error, world, handler]);
        None
    }
}
