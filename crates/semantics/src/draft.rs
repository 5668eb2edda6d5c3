//! A copy of some files in a database of its own, to see what they would mean after an edit.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use salsa::Setter;

use crate::{Database, Db, Limits, SourceFile, transitive_imports};

#[derive(Default)]
pub struct Draft {
    pub db: Database,
    copies: FxHashMap<SourceFile, SourceFile>,
}

impl Draft {
    pub fn new(original: &dyn Db) -> Draft {
        let mut draft = Draft::default();
        draft.copy_limits(original);
        draft
    }

    fn copy_limits(&mut self, original: &dyn Db) {
        let values = |it: Limits, db: &dyn Db| (it.nesting(db), it.type_nodes(db));
        let (limits, wanted) = (Limits::get(&self.db), values(Limits::get(original), original));
        if values(limits, &self.db) != wanted {
            limits.set_nesting(&mut self.db).to(wanted.0);
            limits.set_type_nodes(&mut self.db).to(wanted.1);
        }
    }

    /// Brings a draft that is kept up to date with what a file imports. What has not changed is
    /// not analysed again.
    pub fn refresh_imports(&mut self, original: &dyn Db, file: SourceFile) {
        self.copy_limits(original);
        for &module in transitive_imports(original, file).iter().chain([&file]) {
            let copy = self.copy(original, module);
            if module != file && copy.text(&self.db) != module.text(original) {
                copy.set_text(&mut self.db).to(module.text(original).clone());
            }
            let mut imports = module.imports(original).clone();
            imports.values_mut().for_each(|import| *import = self.copy(original, *import));
            if *copy.imports(&self.db) != imports {
                copy.set_imports(&mut self.db).to(imports);
            }
        }
    }

    /// The copy of a file. Unless [`Self::link`] is called, none of its imports is found.
    pub fn copy(&mut self, original: &dyn Db, file: SourceFile) -> SourceFile {
        *self.copies.entry(file).or_insert_with(|| {
            let (path, text) = (file.path(original).to_owned(), file.text(original).clone());
            SourceFile::new(&self.db, path, file.origin(original), text, BTreeMap::new())
        })
    }

    /// Copies all that `files` import, however indirectly.
    pub fn link(&mut self, original: &dyn Db, files: &[SourceFile]) {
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

    pub fn set_text(&mut self, original: &dyn Db, file: SourceFile, text: &str) -> SourceFile {
        let copy = self.copy(original, file);
        copy.set_text(&mut self.db).to(text.into());
        copy
    }
}
