//! Everywhere that a definition is named: in a workspace, or in one file to be highlighted.

use haldi_semantics::{Db, Definition, Occurrence, Role, SourceFile, occurrences};
use itertools::Itertools;

use crate::{FilePosition, FileRange, locate::occurrence_at};

#[derive(Debug)]
pub struct Reference {
    pub location: FileRange,
    /// A binder, the name of a rule, or a name in a signature or a fixity declaration.
    pub is_declaration: bool,
}

/// The references in `workspace`, in the cursor's file and in the defining file.
pub fn references(db: &dyn Db, workspace: &[SourceFile], position: FilePosition) -> Vec<Reference> {
    if let Some(index) = crate::dialect::index(db, position.file) {
        return index.references(position);
    }
    let Some(target) = occurrence_at(db, position) else { return Vec::new() };
    let files = files_that_see(db, workspace, position.file, target.definition);
    files.into_iter().flat_map(|file| references_in(db, file, target.definition)).collect()
}

pub fn highlights(db: &dyn Db, position: FilePosition) -> Vec<Reference> {
    if let Some(index) = crate::dialect::index(db, position.file) {
        return index.references(position);
    }
    let target = occurrence_at(db, position).into_iter();
    target.flat_map(|it| references_in(db, position.file, it.definition)).collect()
}

fn references_in(
    db: &dyn Db,
    file: SourceFile,
    definition: Definition,
) -> impl Iterator<Item = Reference> {
    occurrences_of(db, file, definition).map(move |it| Reference {
        location: FileRange { file, range: it.range },
        is_declaration: matches!(it.role, Role::Definition | Role::Declaration),
    })
}

pub(crate) fn occurrences_of(
    db: &dyn Db,
    file: SourceFile,
    definition: Definition,
) -> impl Iterator<Item = &Occurrence> {
    occurrences(db, file).iter().filter(move |it| it.definition == definition)
}

/// The files that may name a definition which `origin` names. The others need no analysis.
pub(crate) fn files_that_see(
    db: &dyn Db,
    workspace: &[SourceFile],
    origin: SourceFile,
    definition: Definition,
) -> Vec<SourceFile> {
    if matches!(definition, Definition::Local(..) | Definition::TypeVariable(..)) {
        return vec![origin];
    }
    let name = definition.name(db);
    let others = workspace.iter().copied().filter(|file| file.text(db).contains(name.as_str()));
    definition.file(db).into_iter().chain([origin]).chain(others).unique().collect()
}
