//! Tries a renaming on a copy of the files that it could affect.

use haldi_semantics::{
    Db, Definition, Draft, Name, SourceFile, file_errors, module_name, parse, transitive_imports,
};
use haldi_syntax::{SyntaxKind, SyntaxKind::*, TextSize, WalkEvent, ast};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use salsa::Setter;

use super::{RenameError, Renaming, Target};
use crate::{
    FileRange,
    edits::apply_edits,
    lines::count_line_breaks,
    locate::{occurrences_in, root},
};

/// Passes if every tree keeps its shape, every name its meaning, and no error is added.
pub(super) fn same_meaning(
    db: &dyn Db,
    workspace: &[SourceFile],
    target: &Target,
    new_name: &str,
    renaming: &Renaming,
) -> Result<(), RenameError> {
    let files = affected(db, workspace, target, new_name, renaming);
    let mut draft = Draft::new(db);
    draft.link(db, &files);
    for (file, edits) in &renaming.edits {
        draft.set_text(db, *file, &apply_edits(file.text(db), edits));
    }
    if let (Definition::Module(module), false) = (target.definition, target.is_alias) {
        rename_module(db, &mut draft, workspace, module, new_name, renaming)?;
    }

    let mut meanings = Meanings::default();
    for file in files {
        db.unwind_if_revision_cancelled();
        let copy = draft.copy(db, file);
        let refuse = |db: &dyn Db, file, offset, what: &str| {
            RenameError(format!("with the name `{new_name}`, {what} ({})", place(db, file, offset)))
        };
        let (before, after) = (shape(db, file), shape(&draft.db, copy));
        let differs = before.iter().zip(&after).find(|(old, new)| old.0 != new.0);
        if let Some((&(_, range), _)) = differs {
            return Err(refuse(
                db,
                file,
                range.range.start(),
                "the code would be read differently",
            ));
        }
        let is_name = |it: &&(Option<SyntaxKind>, _)| matches!(it.0, Some(NAME | MODULE_NAME));
        for (&(_, old), &(_, new)) in
            before.iter().filter(is_name).zip(after.iter().filter(is_name))
        {
            if !meanings.correspond(db, old, &draft.db, new) {
                let what = format!(
                    "`{}` would be captured, or would clash with another name",
                    &file.text(db)[old.range]
                );
                return Err(refuse(db, file, old.range.start(), &what));
            }
        }
        let mut known = file_errors(db, file).iter().counts_by(|error| error.code);
        for error in file_errors(&draft.db, copy) {
            match known.entry(error.code).or_default() {
                0 => return Err(refuse(&draft.db, copy, error.range.start(), &error.message)),
                count => *count -= 1,
            }
        }
    }
    Ok(())
}

/// The edited files, and those that see the target and could already use or export the new name.
fn affected(
    db: &dyn Db,
    workspace: &[SourceFile],
    target: &Target,
    new_name: &str,
    renaming: &Renaming,
) -> Vec<SourceFile> {
    let is_global = !target.is_alias
        && !matches!(target.definition, Definition::Local(..) | Definition::TypeVariable(..));
    let home = target.definition.file(db).filter(|_| is_global);
    let others = workspace.iter().copied().filter(|&file| {
        let exports = || parse(db, file).tree().header().and_then(|it| it.export_list());
        let reexports = || {
            exports()
                .iter()
                .flat_map(|it| it.exports())
                .any(|it| matches!(it, ast::Export::ModuleExport(_)))
        };
        home.is_some_and(|home| transitive_imports(db, file).contains(&home))
            && (file.text(db).contains(new_name) || reexports())
    });
    renaming.edits.iter().map(|&(file, _)| file).chain(others).unique().collect()
}

fn rename_module(
    db: &dyn Db,
    draft: &mut Draft,
    workspace: &[SourceFile],
    module: SourceFile,
    new_name: &str,
    renaming: &Renaming,
) -> Result<(), RenameError> {
    let taken = || Err(RenameError(format!("there is already a module `{new_name}`")));
    let copy = draft.copy(db, module);
    if let Some((_, path)) = &renaming.moved {
        let is_there =
            |file: &SourceFile| file.path(db).with_extension("") == path.with_extension("");
        if workspace.iter().any(is_there) {
            return taken();
        }
        copy.set_path(&mut draft.db).to(path.clone());
    }
    // A module of the user's hides another of its name from all that look for it in its folder.
    if workspace.iter().any(|file| file.imports(db).contains_key(new_name)) {
        return taken();
    }
    for &(file, _) in &renaming.edits {
        let importer = draft.copy(db, file);
        let mut imports = importer.imports(&draft.db).clone();
        if let Some(found) = imports.remove(module_name(db, module)) {
            imports.insert(Name::new(new_name), found);
            importer.set_imports(&mut draft.db).to(imports);
        }
    }
    Ok(())
}

/// The kind of each node as it is entered, and `None` as it is left.
fn shape(db: &dyn Db, file: SourceFile) -> Vec<(Option<SyntaxKind>, FileRange)> {
    let events = root(db, file).preorder().map(|event| match event {
        WalkEvent::Enter(node) => (Some(node.kind()), node.text_range()),
        WalkEvent::Leave(node) => (None, node.text_range()),
    });
    events.map(|(kind, range)| (kind, FileRange { file, range })).collect()
}

/// Which definition of the copy stands for which of the original. It must be one to one.
#[derive(Default)]
struct Meanings {
    forward: FxHashMap<Definition, Definition>,
    backward: FxHashMap<Definition, Definition>,
}

impl Meanings {
    /// A name that meant nothing may come to mean something: that mends a misspelling.
    fn correspond(&mut self, db: &dyn Db, old: FileRange, draft: &dyn Db, new: FileRange) -> bool {
        let Some(old) = occurrences_in(db, old).last() else { return true };
        let Some(new) = occurrences_in(draft, new).last() else { return false };
        old.role == new.role
            && *self.forward.entry(old.definition).or_insert(new.definition) == new.definition
            && *self.backward.entry(new.definition).or_insert(old.definition) == old.definition
    }
}

fn place(db: &dyn Db, file: SourceFile, offset: TextSize) -> String {
    let name = file.path(db).file_name().unwrap_or_default().display();
    format!("{name}, line {}", count_line_breaks(&file.text(db)[..offset.into()]) + 1)
}
