//! Diagnostics as text for people, and as lines for tools.

mod snippets;

use std::{io::IsTerminal, rc::Rc, sync::Arc};

use annotate_snippets::Renderer;
use haldi_core::Source;
use haldi_project::{Limit, PackageWarning};
use haldi_semantics::{Code, Diagnostic, Severity, SourceFile};
use haldi_syntax::ErrorCode;
use indexmap::IndexMap;
use text_size::TextRange;

use crate::{
    exit::Exit,
    session::Session,
    terminal::{self, count},
};

/// For each severity. Nobody reads more, so the rest take a line each.
const MOST_EXCERPTS: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// With excerpts of the source
    Text,
    /// One line each, as `file:line:column: severity: message`
    Short,
    /// One JSON object a line
    Json,
}

/// Collects diagnostics, rendered in one format.
pub(crate) struct Report<'a> {
    session: &'a Session,
    format: Format,
    renderer: Renderer,
    documents: IndexMap<SourceFile, Rc<Document>>,
    text: String,
    errors: usize,
    warnings: usize,
    hints: usize,
    exit: Exit,
}

/// A text that diagnostics point into: a module, a manifest or a goal.
struct Document {
    name: String,
    source: Source,
}

/// A diagnostic whose places are resolved.
struct Entry<'a> {
    severity: Severity,
    code: &'a str,
    message: &'a str,
    place: Place<'a>,
    others: Vec<Place<'a>>,
    note: Option<&'a str>,
    help: Vec<String>,
}

struct Place<'a> {
    document: Rc<Document>,
    range: TextRange,
    caption: Option<&'a str>,
}

#[derive(serde::Serialize)]
#[serde(rename_all = "camelCase")]
struct JsonLine<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    help: &'a [String],
}

impl<'a> Report<'a> {
    /// `destination` decides on colour.
    pub(crate) fn new(session: &'a Session, format: Format, destination: &impl IsTerminal) -> Self {
        let styled = terminal::has_colour(destination);
        Report {
            session,
            format,
            renderer: if styled { Renderer::styled() } else { Renderer::plain() },
            documents: IndexMap::new(),
            text: String::new(),
            errors: 0,
            warnings: 0,
            hints: 0,
            exit: Exit::Success,
        }
    }

    pub(crate) fn add_file(&mut self, file: SourceFile, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            let document = self.document(file);
            self.add_diagnostic(&document, diagnostic);
        }
    }

    pub(crate) fn add_goal(&mut self, text: &str, diagnostics: &[Diagnostic]) {
        let document = Document::new("goal".into(), text.into());
        diagnostics.iter().for_each(|diagnostic| self.add_diagnostic(&document, diagnostic));
    }

    pub(crate) fn add_package_warning(&mut self, warning: &PackageWarning) {
        let name = self.session.display(&warning.manifest).display().to_string();
        let document = Document::new(name, warning.text.clone());
        self.add(Entry {
            severity: Severity::Warning,
            code: warning.code,
            message: &warning.message,
            place: Place { document, range: warning.range, caption: None },
            others: Vec::new(),
            note: None,
            help: Vec::new(),
        });
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn exit(&self) -> Exit {
        self.exit
    }

    /// "2 errors, 1 warning"
    pub(crate) fn tally(&self) -> String {
        match (self.errors, self.warnings) {
            (0, 0) => "no errors".into(),
            (0, warnings) => format!("no errors, {}", count(warnings, "warning")),
            (errors, 0) => count(errors, "error"),
            (errors, warnings) => {
                format!("{}, {}", count(errors, "error"), count(warnings, "warning"))
            }
        }
    }

    fn add_diagnostic(&mut self, document: &Rc<Document>, diagnostic: &Diagnostic) {
        let mut place =
            Place { document: document.clone(), range: diagnostic.range, caption: None };
        let mut others = Vec::new();
        for label in &diagnostic.labels {
            let document = label.file.map_or_else(|| document.clone(), |file| self.document(file));
            let labelled = Place { document, range: label.range, caption: Some(&label.message) };
            if label.file.is_none() && label.range == place.range && place.caption.is_none() {
                place = labelled;
            } else {
                others.push(labelled);
            }
        }
        let limit = exceeded_limit(diagnostic.code);
        if diagnostic.is_error() {
            self.exit = self.exit.and(limit.map_or(Exit::Finding, |_| Exit::LimitReached));
        }
        let fixes = diagnostic.fixes.iter().map(|fix| fix.title.clone());
        self.add(Entry {
            severity: diagnostic.severity,
            code: diagnostic.code.as_str(),
            message: &diagnostic.message,
            place,
            others,
            note: diagnostic.note.as_deref(),
            help: fixes.chain(limit.map(Limit::how_to_raise)).collect(),
        });
    }

    fn add(&mut self, entry: Entry<'_>) {
        let Entry { code, message, note, place: Place { ref document, range, .. }, .. } = entry;
        let file = &document.name;
        let (severity, counter) = match entry.severity {
            Severity::Error => ("error", &mut self.errors),
            Severity::Warning => ("warning", &mut self.warnings),
            Severity::Hint => ("hint", &mut self.hints),
        };
        *counter += 1;
        let has_excerpt = *counter <= MOST_EXCERPTS;

        let [start, end] = [range.start(), range.end()].map(|at| document.source.position(at));
        let (line, column, end_line, end_column) = (start.line, start.column, end.line, end.column);
        self.text += &match self.format {
            Format::Text if has_excerpt => snippets::render(&self.renderer, &entry) + "\n",
            Format::Text | Format::Short => {
                format!("{file}:{line}:{column}: {severity}[{code}]: {message}")
            }
            Format::Json => {
                let help = &entry.help;
                let fields = JsonLine {
                    file,
                    line,
                    column,
                    end_line,
                    end_column,
                    severity,
                    code,
                    message,
                    note,
                    help,
                };
                serde_json::to_string(&fields).expect("strings and numbers are JSON")
            }
        };
        self.text.push('\n');
    }

    fn document(&mut self, file: SourceFile) -> Rc<Document> {
        let Session { db, .. } = self.session;
        let name = || self.session.display(file.path(db)).display().to_string();
        let entry = self.documents.entry(file);
        entry.or_insert_with(|| Document::new(name(), file.text(db).clone())).clone()
    }
}

impl Document {
    fn new(name: String, text: Arc<str>) -> Rc<Document> {
        Rc::new(Document { name, source: Source::new("".into(), None, text, false) })
    }
}

fn exceeded_limit(code: Code) -> Option<Limit> {
    match code {
        Code::Syntax(ErrorCode::NestingLimit) => Some(Limit::Nesting),
        Code::TypeTooLarge => Some(Limit::TypeSize),
        _ => None,
    }
}
