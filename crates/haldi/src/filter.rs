//! Running a `Program` of axiomatic language from stdin to stdout.

use std::io::{self, IsTerminal, Read};

use haldi_dialects::{axl::filter, logic::File};
use haldi_project::Limit;

use crate::{
    exit::{Exit, Failure, Outcome},
    session::Session,
    terminal,
};

/// The input becomes part of the goal, and so of a trace.
pub(crate) fn goal(session: &Session) -> Outcome<String> {
    if io::stdin().is_terminal() {
        terminal::say("Reading the input of `Program`; end it with Ctrl-D. -e '%' enumerates.");
    }
    let (mut input, limit) = (Vec::new(), session.workspace.settings().limits.source_bytes);
    let read = io::stdin().take((limit as u64).saturating_add(1)).read_to_end(&mut input);
    read.map_err(|error| Failure::bad_input(format_args!("cannot read the input: {error}")))?;
    if input.len() > limit {
        let advice = Limit::SourceSize.how_to_raise();
        let message = format!("the input is larger than a source file may be; {advice}");
        return Err(Failure::new(Exit::LimitReached, message));
    }
    Ok(filter::goal(&input))
}

pub(crate) fn output(file: &File, answer: &str) -> Outcome<Vec<u8>> {
    filter::output(file, answer).ok_or_else(|| {
        let message = format!("the output is no sequence of lines of characters in {answer}");
        Failure::new(Exit::Raised, message)
    })
}
