//! A robot's trace, for `haldi trace show` and `haldi verify`.

use std::{
    fmt::Display,
    io::{self, Write},
    path::Path,
};

use haldi_picture::printable;
use haldi_trace::RobotTrace;
use haldi_verify::Monitors;

use crate::{
    exit::{Failure, Outcome},
    session::Session,
};

/// Runs the monitors over it. `None` if the file is no robot's trace.
pub(crate) fn open(
    session: &Session,
    path: &Path,
    monitors: Monitors,
) -> Outcome<Option<haldi_link::Session>> {
    let unreadable = |cause: &dyn Display| {
        Failure::bad_input(format_args!("cannot open the trace {}: {cause}", path.display()))
    };
    let trace = RobotTrace::open(path).map_err(|cause| unreadable(&cause))?;
    let robot =
        trace.map(|it| haldi_link::Session::replay(session.workspace.settings(), &it, monitors));
    robot.transpose().map_err(|cause| unreadable(&cause))
}

pub(crate) fn show(mut robot: haldi_link::Session) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    writeln!(stdout, "Robot: {}", printable(robot.robot().subject().module_name()))?;
    robot.transcript().try_for_each(|line| writeln!(stdout, "{}", printable(&line)))
}
