//! The modules in which to look for written instances.
//!
//! Imports can lead to a whole workspace, and reading all of it would hold up the first
//! diagnostics. So a distant module is read only when a type is met that its instances name.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{
    Db, Extension, FxIndexSet, Name, SourceFile, TypeConstructor, has_extension, imported_files,
    module::parse_options, prelude, transitive_imports,
};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Sources {
    /// Those that are always read, with the module itself last.
    pub(crate) near: Vec<SourceFile>,
    pub(super) distant: Vec<SourceFile>,
    /// The distant ones, by each name in the heads of their instances.
    by_name: FxHashMap<Name, Vec<SourceFile>>,
}

impl Sources {
    pub(super) fn distant_for(&self, db: &dyn Db, key: Option<TypeConstructor>) -> &[SourceFile] {
        let Some(TypeConstructor::Declared(ty)) = key else { return &[] };
        self.by_name.get(ty.name(db)).map_or(&[], |files| files)
    }
}

#[salsa::tracked(lru = 64)]
pub(crate) fn instance_sources(db: &dyn Db, file: SourceFile) -> Arc<Sources> {
    let direct = prelude(db, file).into_iter().chain(imported_files(db, file).iter().copied());
    let mut files: FxIndexSet<_> = direct.filter(|&it| it != file).collect();
    let direct = files.len();
    files.extend(transitive_imports(db, file));

    let mut sources = Sources::default();
    for (index, import) in files.into_iter().enumerate() {
        match (index >= direct).then(|| instance_names(db, import).as_deref()).flatten() {
            None => sources.near.push(import),
            Some([]) => {}
            Some(names) => {
                sources.distant.push(import);
                for name in names {
                    sources.by_name.entry(name.clone()).or_default().push(import);
                }
            }
        }
    }
    sources.near.push(file);
    Arc::new(sources)
}

/// `None` if an instance may be for a type that it does not name.
#[salsa::tracked]
pub(crate) fn instance_names(db: &dyn Db, file: SourceFile) -> Option<Vec<Name>> {
    let options = parse_options(db, file.is_literate(db));
    let mut names = haldi_syntax::names_in_instance_heads(file.text(db), &options)?;
    names.sort_unstable();
    names.dedup();
    let extensions = [Extension::FlexibleInstances, Extension::MultiParamTypeClasses];
    let is_plain = extensions.into_iter().all(|it| !has_extension(db, file, it));
    (is_plain || names.is_empty()).then_some(names)
}
