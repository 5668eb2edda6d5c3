//! All that an editor marks in a file.

use haldi_semantics::{Database, Db, Diagnostic, Origin, SourceFile, file_diagnostics};

use crate::narrowing::{narrowing_hints, unmatched_calls};

/// Code that is not the user's to change gets no warnings or hints.
pub fn diagnostics(db: &Database, file: SourceFile) -> Vec<Diagnostic> {
    if let Some(document) = haldi_dialects::read(db, file) {
        return document.diagnostics().to_vec();
    }
    let mut diagnostics = file_diagnostics(db, file).to_vec();
    if file.origin(db) != Origin::User {
        diagnostics.retain(Diagnostic::is_error);
    } else {
        diagnostics.extend_from_slice(advice_on_narrowing(db, file));
        diagnostics.extend(haldi_rcx::diagnostics(db, file));
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    }
    diagnostics
}

#[salsa::tracked(returns(deref))]
fn advice_on_narrowing(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    [narrowing_hints(db, file), unmatched_calls(db, file)].concat()
}
