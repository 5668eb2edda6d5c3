//! Ctrl-C, as a request that a running goal notices within milliseconds.

use std::{
    process,
    sync::atomic::{AtomicBool, Ordering},
    thread,
    time::Duration,
};

use crate::{exit::Exit, terminal};

static REQUESTED: AtomicBool = AtomicBool::new(false);

/// A goal that has not answered by then is waiting for input, or inside one long primitive.
const PATIENCE: Duration = Duration::from_millis(300);

/// What happens when the goal does not notice the request.
#[derive(Clone, Copy)]
pub(crate) enum IfStuck {
    Quit,
    /// Quit only on a second Ctrl-C, since an interactive session is worth keeping.
    Ask,
}

pub(crate) fn listen(if_stuck: IfStuck) {
    let handler = move || {
        let is_repeated = REQUESTED.swap(true, Ordering::Relaxed);
        thread::sleep(PATIENCE);
        match if_stuck {
            _ if !REQUESTED.load(Ordering::Relaxed) => {}
            IfStuck::Ask if !is_repeated => terminal::say(
                "\nThe goal is busy or waits for input. Press Enter to stop it, or Ctrl-C to quit.",
            ),
            _ => process::exit(Exit::Interrupted.code()),
        }
    };
    // Without a handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(handler);
}

/// Whether Ctrl-C was pressed since the last call.
pub(crate) fn take() -> bool {
    REQUESTED.swap(false, Ordering::Relaxed)
}
