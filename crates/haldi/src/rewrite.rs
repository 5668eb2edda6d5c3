//! Showing a new text for a file, and saving it.

use std::{fmt::Display, io};

use clap::builder::styling::AnsiColor;
use haldi_project::TextFile;
use haldi_semantics::SourceFile;

use crate::{
    exit::{Failure, Outcome},
    session::Session,
    terminal,
};

/// Replaces the file in one step, in its own encoding. Refuses if it has changed since it was read.
pub(crate) fn save(session: &Session, file: SourceFile, text: String) -> Outcome<()> {
    let path = file.path(&session.db);
    let cannot_write = |cause: &dyn Display| {
        Failure::bad_input(format_args!(
            "cannot write {}: {cause}",
            session.display(path).display()
        ))
    };
    let mut saved = TextFile::read(path, session.workspace.settings().limits.source_bytes)?;
    if *saved.text != **file.text(&session.db) {
        return Err(cannot_write(&"it has changed since it was read"));
    }
    saved.text = text;
    saved.write(path).map_err(|error| cannot_write(&error))
}

/// As `patch` reads it, in colour if stdout is a terminal.
pub(crate) fn unified_diff(session: &Session, file: SourceFile, text: &str) -> String {
    let name = session.display(file.path(&session.db)).display().to_string();
    let diff = similar::TextDiff::from_lines(&**file.text(&session.db), text);
    let plain = diff.unified_diff().context_radius(2).header(&name, &name).to_string();
    let paint = |(number, line): (usize, &str)| {
        let colour = match line.chars().next() {
            Some('+') if number >= 2 => AnsiColor::Green,
            Some('-') if number >= 2 => AnsiColor::Red,
            _ => return line.to_owned(),
        };
        terminal::paint(&io::stdout(), colour.on_default(), line)
    };
    plain.split_inclusive('\n').enumerate().map(paint).collect()
}
