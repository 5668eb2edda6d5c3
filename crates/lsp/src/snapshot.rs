//! The session at one moment, for a request to be answered from.

use std::{ops::Deref, sync::Arc};

use haldi_dialects::Dialect;
use haldi_ide::{FilePosition, FileRange, Finding, Sources, Workbench};
use haldi_project::ReadError;
use haldi_semantics::{Database, Db, Origin, SourceFile};
use indexmap::IndexMap;
use lsp_types::{Location, Position, Range, Url};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use crate::{
    cache,
    capabilities::Features,
    diagnoser::Diagnosed,
    line_index::{Encoding, LineIndex},
    options::Options,
    session::Document,
};

/// While one exists, a change to the session waits for it, so none may be held across an `.await`.
pub(crate) struct Snapshot {
    pub(crate) db: Database,
    /// The user's files: those below the roots, and the open ones.
    pub(crate) workspace: Vec<SourceFile>,
    pub(crate) documents: Arc<IndexMap<Url, Document>>,
    pub(crate) importable: Arc<FxHashMap<SourceFile, Arc<[SourceFile]>>>,
    /// The files that open documents import, but that cannot be read.
    pub(crate) unreadable: Vec<ReadError>,
    pub(crate) features: Arc<Features>,
    pub(crate) options: Arc<Options>,
    pub(crate) workbench: Arc<Workbench>,
    pub(crate) diagnosed: Arc<FxHashMap<Url, Diagnosed>>,
}

impl Snapshot {
    pub(crate) fn lines(&self, file: SourceFile) -> &LineIndex {
        #[salsa::tracked]
        fn line_index(db: &dyn Db, file: SourceFile, encoding: Encoding) -> LineIndex {
            LineIndex::new(file.text(db), encoding)
        }
        line_index(&self.db, file, self.features.encoding)
    }

    /// An open file has the URI that the client gave it, and a version.
    pub(crate) fn identify(&self, file: SourceFile) -> Option<(Url, Option<i32>)> {
        let mut documents = self.documents.iter().rev();
        if let Some((uri, document)) = documents.find(|(_, it)| it.file == Ok(file)) {
            return Some((uri.clone(), Some(document.version)));
        }
        let path = match file.origin(&self.db) {
            Origin::Bundled => cache::store(file.path(&self.db), file.text(&self.db))
                .inspect_err(|error| tracing::warn!("cannot write out the library: {error}"))
                .ok()?,
            Origin::User | Origin::Dependency => file.path(&self.db).to_owned(),
        };
        Some((Url::from_file_path(path).ok()?, None))
    }

    /// Unless the file or one of its imports has changed since.
    pub(crate) fn diagnosed(&self, file: SourceFile) -> Option<&Diagnosed> {
        let (uri, _) = self.documents.iter().find(|(_, it)| it.file == Ok(file))?;
        self.diagnosed.get(uri).filter(|it| it.sources == Sources::of(&self.db, file))
    }

    pub(crate) fn uri(&self, file: SourceFile) -> Option<Url> {
        Some(self.identify(file)?.0)
    }

    pub(crate) fn location(&self, FileRange { file, range }: FileRange) -> Option<Location> {
        Some(Location::new(self.uri(file)?, self.lines(file).range(range)))
    }
}

/// A snapshot, and the file that a request is about.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) file: SourceFile,
}

impl View<'_> {
    pub(crate) fn position(&self, position: Position) -> FilePosition {
        FilePosition { file: self.file, offset: self.lines(self.file).offset(position) }
    }

    pub(crate) fn place(&self, range: Range) -> FileRange {
        FileRange { file: self.file, range: self.lines(self.file).text_range(range) }
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        self.lines(self.file).range(range)
    }

    pub(crate) fn is_curry(&self) -> bool {
        Dialect::of(self.file.path(&self.db)).is_none()
    }

    /// What the diagnosis in the background has found so far.
    pub(crate) fn findings(&self) -> &[Finding] {
        self.diagnosed(self.file).map_or(&[], |it| &it.findings)
    }

    /// The modules that the file could import, if the request asked for them.
    pub(crate) fn modules(&self) -> &[SourceFile] {
        self.importable.get(&self.file).map_or(&[], |modules| modules)
    }
}

impl Deref for View<'_> {
    type Target = Snapshot;

    fn deref(&self) -> &Snapshot {
        self.snapshot
    }
}
