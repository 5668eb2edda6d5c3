//! `haldi check`

use std::{
    io::{self, Write},
    path::PathBuf,
};

use haldi_dialects::{diagnostics, errors};

use crate::{
    exit::Outcome,
    report::{Format, Report},
    session::Session,
    terminal::{self, count},
};

#[derive(clap::Args)]
pub(crate) struct Check {
    /// Files, or folders to search for .curry, .lcurry, .xsg and .axl files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Check {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let (asked, unreadable) = session.open_all_in_any_language(&self.paths);
        let files = session.with_imports(&asked);
        let unreadable = unreadable.and(session.report_unreadable_imports(&files));

        // An error in an import stops the program too. Its warnings were not asked for.
        let numbered: Vec<_> = files.iter().copied().enumerate().collect();
        let diagnostics =
            haldi_semantics::map_in_parallel(&session.db, &numbered, |db, &(at, file)| {
                if at >= asked.len() {
                    return errors(db, file);
                }
                let mut found = diagnostics(db, file);
                if haldi_dialects::Dialect::of(file.path(db)).is_none() {
                    found.extend(haldi_rcx::diagnostics(db, file));
                    found.sort_by_key(|diagnostic| diagnostic.range.start());
                }
                found
            });

        let warnings = session.workspace.package_warnings(&session.db);
        let mut report = Report::new(session, self.format, &io::stdout());
        warnings.iter().for_each(|warning| report.add_package_warning(warning));
        files.iter().zip(&diagnostics).for_each(|(&file, found)| report.add_file(file, found));

        match io::stdout().write_all(report.text().as_bytes()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => return Err(error.into()),
            _ => {}
        }
        if self.format == Format::Text && !asked.is_empty() {
            terminal::say(format_args!(
                "Checked {}: {}.",
                count(asked.len(), "file"),
                report.tally()
            ));
        }
        Ok(unreadable.and(report.exit()))
    }
}
