//! Wrong rules and their corrections, which take too long to be found while an editor waits.

use std::sync::Arc;

use haldi_diagnose::{Budget, Finding, Investigation, Task, equational::DEPTH};
use haldi_dialects::{Dialect, errors};
use haldi_semantics::{Database, Db, Origin, SourceFile, transitive_imports};

/// A diagnosis that is yet to be made. It has a copy of all that it needs.
pub struct DiagnosisJob {
    file: SourceFile,
    investigation: Investigation,
}

/// The texts that a file's findings depend on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sources(Vec<Arc<str>>);

impl Sources {
    pub fn of(db: &dyn Db, file: SourceFile) -> Sources {
        Sources(files(db, file).map(|it| it.text(db).clone()).collect())
    }
}

fn files(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = SourceFile> {
    let imports = Dialect::of(file.path(db)).is_none().then(|| transitive_imports(db, file));
    let imports = imports.into_iter().flatten().filter(|it| it.origin(db) != Origin::Bundled);
    std::iter::once(file).chain(imports.map(|it| it.to_owned()))
}

/// `None` unless the file is the user's, has a specification, and can be run.
pub fn prepare_diagnosis(db: &Database, file: SourceFile) -> Option<DiagnosisJob> {
    if file.origin(db) != Origin::User || files(db, file).any(|it| !errors(db, it).is_empty()) {
        return None;
    }
    let investigation = Investigation::new(db, &Task { file, specification: None }, DEPTH)?;
    Some(DiagnosisJob { file, investigation })
}

impl DiagnosisJob {
    /// The fixes of the findings are corrections. Their diagnostics refer to no other file.
    pub fn run(self, budget: &Budget<'_>) -> Vec<Finding> {
        let mut findings = self.investigation.run(budget).findings;
        findings.retain(|it| it.file == self.file);
        findings
            .iter_mut()
            .for_each(|it| it.diagnostic.labels.retain(|label| label.file.is_none()));
        findings
    }
}
