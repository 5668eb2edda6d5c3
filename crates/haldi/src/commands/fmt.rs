//! `haldi fmt`

use std::{
    io::{self, Write},
    path::PathBuf,
};

use haldi_core::Source;
use haldi_format::{FormatError, format};
use haldi_semantics::{Diagnostic, Limits, SourceFile};
use haldi_syntax::{ParseOptions, TextSize};

use crate::{
    exit::{Exit, Failure, Outcome},
    report::{Format, Report},
    rewrite,
    session::Session,
    terminal::{self, count},
};

#[derive(clap::Args)]
pub(crate) struct Fmt {
    /// Files, or folders to search for .curry and .lcurry files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Change nothing, but list the files that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let (files, mut exit) = session.open_all(&self.paths);
        let mut changed = 0;
        for &file in &files {
            match self.format_file(session, file) {
                Ok(has_changed) => changed += usize::from(has_changed),
                Err(failure) => exit = exit.and(failure.report()),
            }
        }
        if !files.is_empty() {
            let verb = if self.check { "Would reformat" } else { "Reformatted" };
            terminal::say(format_args!("{verb} {changed} of {}.", count(files.len(), "file")));
        }
        Ok(if self.check && changed > 0 { exit.and(Exit::Finding) } else { exit })
    }

    /// Whether formatting changes the file.
    fn format_file(&self, session: &Session, file: SourceFile) -> Outcome<bool> {
        let (path, text) = (file.path(&session.db), file.text(&session.db));
        let formatted = formatted_text(session, file)?;
        if *formatted == **text {
            return Ok(false);
        }
        let shown = session.display(path);
        if self.check {
            let line = first_changed_line(text, &formatted);
            // The exit code matters even if nobody reads the list to its end.
            let _ = writeln!(io::stdout(), "{}:{line}: not formatted", shown.display());
            return Ok(true);
        }
        rewrite::save(session, file, formatted)?;
        Ok(true)
    }
}

fn formatted_text(session: &Session, file: SourceFile) -> Outcome<String> {
    let db = &session.db;
    let options =
        ParseOptions { literate: file.is_literate(db), max_nesting: Limits::get(db).nesting(db) };
    format(file.text(db), &options).map_err(|error| {
        let mut exit = Exit::Finding;
        if let FormatError::Syntax(errors) = &error {
            let mut report = Report::new(session, Format::Text, &io::stderr());
            report.add_file(file, &errors.iter().map(Diagnostic::from).collect::<Vec<_>>());
            terminal::say(report.text().trim_end());
            exit = report.exit();
        }
        let path = session.display(file.path(db));
        Failure::new(exit, format_args!("{} was left as it is: {error}", path.display()))
    })
}

fn first_changed_line(text: &str, formatted: &str) -> u32 {
    let same = text.chars().zip(formatted.chars()).take_while(|(old, new)| old == new);
    let offset = same.map(|(unchanged, _)| TextSize::of(unchanged)).sum();
    Source::new("".into(), None, text.into(), false).position(offset).line
}
