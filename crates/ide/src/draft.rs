//! A copy of some files in a database of its own, to see what they would mean after an edit.

use std::collections::BTreeMap;

use haldi_semantics::{Database, Db, Limits, SourceFile};
use rustc_hash::FxHashMap;
use salsa::Setter;

pub(crate) struct Draft {
    pub(crate) db: Database,
    copies: FxHashMap<SourceFile, SourceFile>,
}

impl Draft {
    pub(crate) fn new(original: &dyn Db) -> Draft {
        let mut db = Database::default();
        let (limits, wanted) = (Limits::get(&db), Limits::get(original));
        limits.set_nesting(&mut db).to(wanted.nesting(original));
        limits.set_type_nodes(&mut db).to(wanted.type_nodes(original));
        Draft { db, copies: FxHashMap::default() }
    }

    /// The copy of a file. Unless [`Self::link`] is called, none of its imports is found.
    pub(crate) fn copy(&mut self, original: &dyn Db, file: SourceFile) -> SourceFile {
        *self.copies.entry(file).or_insert_with(|| {
            let (path, text) = (file.path(original).to_owned(), file.text(original).clone());
            SourceFile::new(&self.db, path, file.origin(original), text, BTreeMap::new())
        })
    }

    /// Copies all that `files` import, however indirectly.
    pub(crate) fn link(&mut self, original: &dyn Db, files: &[SourceFile]) {
        let mut pending = files.to_vec();
        while let Some(file) = pending.pop() {
            let mut imports = file.imports(original).clone();
            for import in imports.values_mut() {
                pending.extend((!self.copies.contains_key(import)).then_some(*import));
                *import = self.copy(original, *import);
            }
            self.copy(original, file).set_imports(&mut self.db).to(imports);
        }
    }

    pub(crate) fn set_text(
        &mut self,
        original: &dyn Db,
        file: SourceFile,
        text: &str,
    ) -> SourceFile {
        let copy = self.copy(original, file);
        copy.set_text(&mut self.db).to(text.into());
        copy
    }
}
