//! Diagnostics in the protocol's form, and the request that pulls them.

use haldi_ide::FileRange;
use haldi_project::PackageWarning;
use haldi_semantics::{Code, Severity};
use lsp_types::*;
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};

use crate::{
    line_index::{Encoding, LineIndex},
    snapshot::View,
};

const SOURCE: &str = "haldi";

pub(crate) fn pull(
    view: View<'_>,
    params: &DocumentDiagnosticParams,
) -> Result<DocumentDiagnosticReportResult> {
    let items = all(view);
    let result_id =
        format!("{}-{:08x}", items.len(), crc32fast::hash(json!(items).to_string().as_bytes()));
    let report = if params.previous_result_id.as_ref() == Some(&result_id) {
        DocumentDiagnosticReport::Unchanged(RelatedUnchangedDocumentDiagnosticReport {
            related_documents: None,
            unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport { result_id },
        })
    } else {
        DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report: FullDocumentDiagnosticReport {
                result_id: Some(result_id),
                items,
            },
        })
    };
    Ok(report.into())
}

pub(crate) fn all(view: View<'_>) -> Vec<Diagnostic> {
    let (found, findings) = (haldi_ide::diagnostics(&view.db, view.file), view.findings());
    found
        .iter()
        .chain(findings.iter().map(|it| &it.diagnostic))
        .map(|it| convert(view, it))
        .collect()
}

pub(crate) fn convert(view: View<'_>, diagnostic: &haldi_semantics::Diagnostic) -> Diagnostic {
    let mut message = diagnostic.message.clone();
    let mut related = Vec::new();
    for label in &diagnostic.labels {
        let place = FileRange { file: label.file.unwrap_or(view.file), range: label.range };
        if (place.file, place.range) == (view.file, diagnostic.range) {
            message += &format!("\n{}", label.message);
        } else if view.features.related_information {
            let message = label.message.clone();
            related.extend(
                view.location(place)
                    .map(|location| DiagnosticRelatedInformation { location, message }),
            );
        } else {
            let line = view.lines(place.file).position(place.range.start()).line + 1;
            let name = place.file.path(&view.db).file_name().filter(|_| place.file != view.file);
            let name = name.map(|it| format!("{}, ", it.display())).unwrap_or_default();
            message += &format!("\n{name}line {line}: {}", label.message);
        }
    }
    if diagnostic.code == Code::ModuleNotFound {
        let module = view.file.text(&view.db)[diagnostic.range].replace('.', "/");
        let mut causes = view.unreadable.iter();
        let cause = causes.find(|it| it.path.with_extension("").ends_with(&module));
        message.extend(cause.map(|cause| format!("\n{cause}")));
    }
    message.extend(diagnostic.note.iter().map(|note| format!("\n{note}")));
    let is_faded = diagnostic.code.marks_unused() && view.features.diagnostic_tags;
    let severity = match diagnostic.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    Diagnostic {
        related_information: (!related.is_empty()).then_some(related),
        tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..new(view.range(diagnostic.range), severity, Some(diagnostic.code.as_str()), message)
    }
}

pub(crate) fn of_manifest(warning: &PackageWarning, encoding: Encoding) -> Diagnostic {
    let range = LineIndex::new(&warning.text, encoding).range(warning.range);
    new(range, DiagnosticSeverity::WARNING, Some(warning.code), warning.message.clone())
}

/// Says at the top of a file why it could not be checked.
pub(crate) fn of_failure(error: &Error) -> Diagnostic {
    new(Range::default(), DiagnosticSeverity::ERROR, None, error.message.to_string())
}

fn new(
    range: Range,
    severity: DiagnosticSeverity,
    code: Option<&str>,
    message: String,
) -> Diagnostic {
    let code = code.map(|code| NumberOrString::String(code.into()));
    Diagnostic::new(range, Some(severity), code, Some(SOURCE.into()), message, None, None)
}
