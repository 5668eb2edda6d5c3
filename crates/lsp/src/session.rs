//! All that the server knows: the database, the open documents and the settings.
//!
//! **Invariant:** a [`SourceFile`] is good for one snapshot only, since the database is replaced
//! now and then. What lasts is a URI.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use haldi_dialects::Dialect;
use haldi_ide::Workbench;
use haldi_project::{PackageWarning, Settings, Workspace};
use haldi_semantics::{Database, Origin, SourceFile, module_name};
use indexmap::IndexMap;
use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};
use rustc_hash::FxHashMap;
use salsa::Database as _;
use tower_lsp::jsonrpc::Result;

use crate::{
    allocator, cache, capabilities::Features, diagnoser::Diagnosed, error, line_index::LineIndex,
    options::Options, snapshot::Snapshot,
};

/// Past this many, a folder is no source tree, and reading all of it would stall the editor.
const MOST_IMPORTABLE: usize = 2_000;

/// A database lasts for this many edits, or for one for each so many bytes of the workspace if that
/// is more. Analysing it afresh then costs little for each edit, whatever its size.
const FEWEST_EDITS: usize = 500;
const BYTES_PER_EDIT: usize = 1_000;

pub(crate) struct Session {
    db: Database,
    workspace: Workspace,
    /// Since the database was made.
    edits: usize,
    /// From the command line and the environment.
    base: Settings,
    roots: Vec<PathBuf>,
    /// The one that was edited last comes last.
    documents: Arc<IndexMap<Url, Document>>,
    /// The modules that a document could import, once they were needed and until files change.
    importable: Arc<FxHashMap<SourceFile, Arc<[SourceFile]>>>,
    pub(crate) features: Arc<Features>,
    pub(crate) options: Arc<Options>,
    workbench: Arc<Workbench>,
    diagnosed: Arc<FxHashMap<Url, Diagnosed>>,
}

#[derive(Clone)]
pub(crate) struct Document {
    /// Made up, unless the URI is a file's.
    path: PathBuf,
    text: Arc<str>,
    pub(crate) version: i32,
    /// The error says why the text is refused.
    pub(crate) file: Result<SourceFile>,
}

impl Session {
    pub(crate) fn new(base: Settings) -> Session {
        let mut db = Database::default();
        Session {
            workspace: Workspace::new(&mut db, base.clone()),
            db,
            edits: 0,
            base,
            roots: Vec::new(),
            documents: Arc::default(),
            importable: Arc::default(),
            features: Arc::default(),
            options: Arc::default(),
            workbench: Arc::default(),
            diagnosed: Arc::default(),
        }
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        let own = self.workspace.opened_files().filter(|it| it.origin(&self.db) == Origin::User);
        let open = self.documents.values().filter_map(|it| it.file.as_ref().ok());
        Snapshot {
            unreadable: open
                .flat_map(|&it| self.workspace.unreadable_imports(it))
                .cloned()
                .collect(),
            db: self.db.clone(),
            workspace: own.filter(|it| Dialect::of(it.path(&self.db)).is_none()).collect(),
            documents: self.documents.clone(),
            importable: self.importable.clone(),
            features: self.features.clone(),
            options: self.options.clone(),
            workbench: self.workbench.clone(),
            diagnosed: self.diagnosed.clone(),
        }
    }

    /// The file of an open document, or of any other that is loaded.
    pub(crate) fn file(&mut self, uri: &Url) -> Result<SourceFile> {
        if let Some(document) = self.documents.get(uri) {
            return document.file.clone();
        }
        let path = file_path(uri);
        let file = path.and_then(|path| self.bundled(&path).or(self.workspace.file(&path)));
        file.ok_or_else(|| error::unknown_document(uri))
    }

    pub(crate) fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        self.close(&uri);
        let path = file_path(&uri).unwrap_or_else(|| self.made_up_path(&uri));
        self.store(uri, path, text.into(), version);
    }

    pub(crate) fn change(
        &mut self,
        uri: Url,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        let Some(document) = self.documents.get(&uri) else {
            return tracing::warn!("ignoring a change to {uri}, which is not open");
        };
        let mut text = document.text.to_string();
        for change in changes {
            let range = change.range.map_or(0..text.len(), |range| {
                LineIndex::new(&text, self.features.encoding).text_range(range).into()
            });
            text.replace_range(range, &change.text);
        }
        self.store(uri, document.path.clone(), text.into(), version);
        self.edits += 1;
        if self.edits.is_multiple_of(FEWEST_EDITS) && self.edits * BYTES_PER_EDIT >= self.size() {
            self.renew();
        }
    }

    /// Drops the large results that were not used lately. Running queries start again.
    pub(crate) fn evict(&mut self) {
        self.db.trigger_lru_eviction();
        allocator::release_free_memory();
    }

    fn size(&self) -> usize {
        self.workspace.opened_files().map(|file| file.text(&self.db).len()).sum()
    }

    /// Starts over with an empty database. Names and types are interned for good, so each that was
    /// ever typed, even halfway, would otherwise keep its analysis in memory.
    fn renew(&mut self) {
        self.db.trigger_cancellation();
        self.db = Database::default();
        self.workspace = Workspace::new(&mut self.db, self.workspace.settings().clone());
        (self.edits, self.importable, self.workbench) = Default::default();
        allocator::release_free_memory();
        for root in &self.roots {
            self.workspace.open_folder(&mut self.db, root);
        }
        self.store_again();
    }

    fn store_again(&mut self) {
        for (uri, document) in Arc::unwrap_or_clone(self.documents.clone()) {
            self.store(uri, document.path, document.text, document.version);
        }
    }

    pub(crate) fn remember(&mut self, uri: Url, diagnosed: Diagnosed) {
        Arc::make_mut(&mut self.diagnosed).insert(uri, diagnosed);
    }

    pub(crate) fn close(&mut self, uri: &Url) {
        Arc::make_mut(&mut self.diagnosed).remove(uri);
        if let Some(document) = Arc::make_mut(&mut self.documents).shift_remove(uri) {
            self.workspace.remove_overlay(&mut self.db, &document.path);
        }
        self.importable = Arc::default();
    }

    fn store(&mut self, uri: Url, path: PathBuf, text: Arc<str>, version: i32) {
        let file = match self.bundled(&path).filter(|it| *it.text(&self.db) == text) {
            Some(bundled) => Ok(bundled),
            None => self.workspace.set_overlay(&mut self.db, &path, &text).map_err(error::refused),
        };
        let documents = Arc::make_mut(&mut self.documents);
        documents.shift_remove(&uri);
        documents.insert(uri, Document { path, text, version, file });
    }

    /// The module of the library that the file at `path` is a copy of.
    fn bundled(&mut self, path: &Path) -> Option<SourceFile> {
        self.workspace.bundled(&mut self.db, &cache::module_at(path)?)
    }

    /// A buffer that is no file lives in the first root, under a name that no module imports.
    fn made_up_path(&self, uri: &Url) -> PathBuf {
        let folder = self.roots.first().cloned().unwrap_or_else(std::env::temp_dir);
        let name = Path::new(uri.path());
        let own = name.extension().and_then(|it| it.to_str());
        let extension =
            own.filter(|&it| it == "lcurry" || Dialect::of(name).is_some()).unwrap_or("curry");
        let checksum = crc32fast::hash(uri.as_str().as_bytes());
        folder.join(format!("Untitled{checksum:08x}.{extension}"))
    }

    /// Returns what could not be read.
    pub(crate) fn change_roots(&mut self, added: &[Url], removed: &[Url]) -> Vec<String> {
        for root in removed.iter().filter_map(file_path) {
            self.roots.retain(|it| *it != root);
            self.workspace.close_folder(&self.db, &root);
        }
        let added: Vec<_> = added.iter().filter_map(file_path).collect();
        self.roots.extend(added.iter().cloned());
        let mut problems = Vec::from_iter(self.configure((*self.options).clone()).err());
        for root in added {
            let files = self.workspace.open_folder(&mut self.db, &root).into_iter();
            problems.extend(files.filter_map(|it| Some(it.err()?.to_string())));
        }
        self.importable = Arc::default();
        problems
    }

    pub(crate) fn files_changed(&mut self, paths: &[PathBuf]) {
        self.workspace.paths_changed(&mut self.db, paths);
        self.importable = Arc::default();
    }

    pub(crate) fn configure(&mut self, options: Options) -> std::result::Result<(), String> {
        let settings = options.settings(&self.base, &self.roots)?;
        if options.diagnosis != self.options.diagnosis {
            self.diagnosed = Arc::default();
        }
        self.options = Arc::new(options);
        if settings != *self.workspace.settings() {
            self.workspace.set_settings(&mut self.db, settings);
            self.importable = Arc::default();
            // The limit on their size may have changed.
            self.store_again();
        }
        Ok(())
    }

    pub(crate) fn settings(&self) -> &Settings {
        self.workspace.settings()
    }

    /// Loads every module that `file` could import, for the snapshots from now on.
    pub(crate) fn load_importable(&mut self, file: SourceFile) {
        if self.importable.contains_key(&file) {
            return;
        }
        let names = self.workspace.importable_modules(file).into_iter().take(MOST_IMPORTABLE);
        let modules = names.filter_map(|name| {
            let module = self.workspace.import(&mut self.db, file, &name).ok()??;
            (*module_name(&self.db, module) == name).then_some(module)
        });
        let modules = modules.collect();
        Arc::make_mut(&mut self.importable).insert(file, modules);
    }

    /// By manifest.
    pub(crate) fn package_warnings(&mut self) -> BTreeMap<PathBuf, Vec<PackageWarning>> {
        let mut manifests: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for warning in self.workspace.package_warnings(&self.db) {
            manifests.entry(warning.manifest.clone()).or_default().push(warning);
        }
        manifests
    }
}

pub(crate) fn file_path(uri: &Url) -> Option<PathBuf> {
    (uri.scheme() == "file").then(|| uri.to_file_path().ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_database_has_the_same_files_and_buffers() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("Lib.curry"), "one = 1").unwrap();
        let uri = Url::from_file_path(folder.path().join("Main.curry")).unwrap();
        let mut session = Session::new(Settings::default());
        session.change_roots(&[Url::from_file_path(folder.path()).unwrap()], &[]);
        session.open(TextDocumentItem::new(uri.clone(), "curry".into(), 0, String::new()));
        for version in 1..=FEWEST_EDITS as i32 {
            let text = format!("import Lib\nf{version} = one");
            let change = TextDocumentContentChangeEvent { range: None, range_length: None, text };
            session.change(uri.clone(), version, &[change]);
        }

        assert_eq!(session.edits, 0);
        let (file, snapshot) = (session.file(&uri).unwrap(), session.snapshot());
        assert!(file.text(&snapshot.db).ends_with("f500 = one"));
        assert_eq!(snapshot.workspace, [file.imports(&snapshot.db)["Lib"], file]);
        assert_eq!(snapshot.identify(file), Some((uri, Some(500))));
    }
}
