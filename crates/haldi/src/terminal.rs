//! Messages on stderr, and colour where a terminal shows it.

use std::{
    env,
    fmt::Display,
    io::{self, IsTerminal, Write},
};

use clap::builder::styling::{AnsiColor, Style};

pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const BAD: Style = AnsiColor::BrightRed.on_default().bold();
pub(crate) const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();

pub(crate) fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

pub(crate) fn paint(stream: &impl IsTerminal, style: Style, text: impl Display) -> String {
    if has_colour(stream) { format!("{style}{text}{style:#}") } else { text.to_string() }
}

/// Unlike `eprintln!`, does not panic when nobody listens.
pub(crate) fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub(crate) fn error(message: impl Display) {
    say(format_args!("{}: {message}", paint(&io::stderr(), BAD, "error")));
}

pub(crate) fn warning(message: impl Display) {
    say(format_args!("{}: {message}", paint(&io::stderr(), DOUBTFUL, "warning")));
}

/// "1 error", "2 errors".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
