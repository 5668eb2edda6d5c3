//! Sources and positions as the client counts them.

use std::path::{Path, PathBuf};

use dap::types::{PresentationHint, Source};
use haldi_core::{Program, SourceId, Span};
use haldi_debugger::Subject;
use text_size::{TextRange, TextSize};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Conventions {
    pub(crate) first_line: i64,
    pub(crate) first_column: i64,
}

impl Default for Conventions {
    fn default() -> Self {
        Conventions { first_line: 1, first_column: 1 }
    }
}

/// A source as the client names it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum SourceKey {
    Path(PathBuf),
    Reference(i64),
}

impl SourceKey {
    pub(crate) fn of(source: &Source) -> Result<SourceKey, String> {
        let reference =
            source.source_reference.filter(|&it| it > 0).map(|it| SourceKey::Reference(it.into()));
        let path = || source.path.as_ref().map(|path| SourceKey::Path(path.into()));
        reference
            .or_else(path)
            .ok_or_else(|| "the source has neither a path nor a reference".to_owned())
    }

    pub(crate) fn resolve(&self, subject: &Subject) -> Result<SourceId, String> {
        match self {
            SourceKey::Path(path) => subject
                .source_at(path)
                .ok_or_else(|| format!("{} is no part of the program", path.display())),
            SourceKey::Reference(reference) => {
                let mut sources =
                    subject.sources().chain(subject.goal_span().map(|span| span.source));
                sources
                    .find(|&it| reference_of(it) == *reference)
                    .ok_or_else(|| format!("there is no source {reference}"))
            }
        }
    }
}

fn reference_of(source: SourceId) -> i64 {
    i64::from(source.0) + 1
}

/// A path if the disk has the text that runs, and otherwise a reference to that text.
pub(crate) fn describe(subject: &Subject, id: SourceId, is_replay: bool) -> Source {
    let source = subject.program.source(id);
    let is_current = |path: &&Path| {
        !is_replay
            || haldi_project::TextFile::read(path, 4 * source.text.len() + 4)
                .is_ok_and(|it| *it.text == *source.text)
    };
    let path = source.path.as_deref().filter(is_current);
    Source {
        name: Some(subject.source_name(id)),
        path: path.map(|path| path.to_string_lossy().into_owned()),
        source_reference: path.is_none().then(|| reference_of(id) as i32),
        presentation_hint: source.is_library.then_some(PresentationHint::DeEmphasize),
        ..Source::default()
    }
}

impl Conventions {
    /// The line and the column, which counts UTF-16 code units.
    pub(crate) fn position(
        self,
        subject: &Subject,
        source: SourceId,
        offset: TextSize,
    ) -> (i64, i64) {
        let source = subject.program.source(source);
        let line = source.position(offset).line;
        let start = source.line(line).map_or(offset, |line| line.start());
        let column = source.slice(TextRange::new(start, offset)).encode_utf16().count();
        (i64::from(line) - 1 + self.first_line, column as i64 + self.first_column)
    }

    pub(crate) fn start(self, subject: &Subject, span: Span) -> (i64, i64) {
        self.position(subject, span.source, span.range.start())
    }

    /// Counted from 1.
    pub(crate) fn line(self, line: i64) -> u32 {
        line.saturating_add(1 - self.first_line).clamp(1, u32::MAX.into()) as u32
    }

    pub(crate) fn offset(
        self,
        subject: &Subject,
        source: SourceId,
        line: i64,
        column: i64,
    ) -> Option<TextSize> {
        let source = subject.program.source(source);
        let (line, mut left) =
            (source.line(self.line(line))?, column.saturating_sub(self.first_column));
        let before = source.slice(line).chars().take_while(|char| {
            left = left.saturating_sub(char.len_utf16() as i64);
            left >= 0
        });
        Some(line.start() + before.map(TextSize::of).sum::<TextSize>())
    }
}
