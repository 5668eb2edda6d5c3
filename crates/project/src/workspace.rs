//! The files that are loaded, kept in step with the disk and with an editor's buffers.
//!
//! **Invariants**
//! - After each method, every opened file and all that it imports is in the database with its
//!   imports resolved. Nothing else has been read.
//! - A path has one [`SourceFile`] for good, through deletion and return.
//! - An input is set only when its value changes, so no analysis is repeated without cause.

mod linking;

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    sync::Arc,
};

use haldi_semantics::{Db, Name, Origin, SourceFile};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use crate::{
    Bytes, PackageWarning, ReadError, Settings, TestSuite, TextFile, Unreadable, curry_files,
    package::{MANIFEST, Packages},
    paths::{has_curry_extension, identity, is_ignored, normalize},
    search_path::SearchPath,
};

#[derive(Debug, Default)]
pub struct Workspace {
    settings: Settings,
    packages: Packages,
    folders: BTreeSet<PathBuf>,
    /// The files that were asked for, as opposed to imported.
    opened: BTreeMap<PathBuf, SourceFile>,
    /// Under every name that a file was reached by.
    by_path: FxHashMap<PathBuf, SourceFile>,
    states: FxHashMap<SourceFile, FileState>,
    bundled: FxHashMap<Name, SourceFile>,
    /// By the root of their package.
    config_modules: FxHashMap<PathBuf, SourceFile>,
}

#[derive(Debug, Default)]
struct FileState {
    contents: Contents,
    /// `None` until the file's imports are resolved.
    search: Option<Arc<SearchPath>>,
    /// The search path of the file whose import brought this one in.
    inherited: Option<Arc<SearchPath>>,
    unreadable_imports: Vec<ReadError>,
}

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
enum Contents {
    #[default]
    Disk,
    Overlay,
    /// Deleted, or no longer readable.
    Gone,
}

impl Workspace {
    pub fn new(db: &mut dyn Db, settings: Settings) -> Workspace {
        let mut workspace = Workspace::default();
        workspace.set_settings(db, settings);
        workspace
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn set_settings(&mut self, db: &mut dyn Db, settings: Settings) {
        let limits = haldi_semantics::Limits::get(db);
        let wanted = (settings.limits.nesting as u32, settings.limits.type_nodes as u32);
        if (limits.nesting(db), limits.type_nodes(db)) != wanted {
            limits.set_nesting(db).to(wanted.0);
            limits.set_type_nodes(db).to(wanted.1);
        }
        if self.settings != settings {
            self.settings = settings;
            self.reload(db);
        }
    }

    /// Loads a file and what it imports.
    pub fn open(&mut self, db: &mut dyn Db, path: &Path) -> Result<SourceFile, ReadError> {
        let file = self.load(db, &normalize(path))?;
        self.mark_opened(db, file);
        self.link(db, [file]);
        Ok(file)
    }

    /// Loads all Curry files below a folder, and those that [`Self::paths_changed`] reports there
    /// later. The packages below it can depend on each other.
    pub fn open_folder(
        &mut self,
        db: &mut dyn Db,
        folder: &Path,
    ) -> Vec<Result<SourceFile, ReadError>> {
        let folder = normalize(folder);
        let members = self.packages.member_count();
        let files = self.load_folder(db, &folder, &folder);
        self.folders.insert(folder);
        if self.packages.member_count() == members {
            self.link(db, files.iter().flatten().copied());
        } else {
            self.relink(db);
        }
        files
    }

    pub fn close_folder(&mut self, db: &dyn Db, folder: &Path) {
        let folder = normalize(folder);
        self.folders.remove(&folder);
        let inside = self.opened_files().filter(|file| file.path(db).starts_with(&folder));
        for file in inside.collect::<Vec<_>>() {
            self.release(db, file);
        }
    }

    /// Opens `path` with `text` in place of what the disk holds. The file need not exist, so a
    /// made-up path serves an untitled buffer.
    pub fn set_overlay(
        &mut self,
        db: &mut dyn Db,
        path: &Path,
        text: &str,
    ) -> Result<SourceFile, ReadError> {
        let path = normalize(path);
        let max_bytes = self.settings.limits.source_bytes;
        if text.len() > max_bytes {
            return Err(ReadError { path, cause: Unreadable::TooLarge(Bytes(max_bytes)) });
        }
        let appears = self.file(&path).is_none();
        let file = self.store(db, &path, text, Contents::Overlay);
        self.mark_opened(db, file);
        if appears {
            self.relink(db)
        } else {
            self.link(db, [file])
        }
        Ok(file)
    }

    /// Goes back to what the disk holds.
    pub fn remove_overlay(&mut self, db: &mut dyn Db, path: &Path) {
        let Some(file) = self.file(path) else { return };
        self.state(file).contents = Contents::Disk;
        self.release(db, file);
        match self.reread(db, file) {
            Contents::Gone => self.relink(db),
            _ => self.link(db, [file]),
        }
    }

    /// Catches up with files, manifests or whole folders that were created, changed or deleted.
    pub fn paths_changed(&mut self, db: &mut dyn Db, paths: &[PathBuf]) {
        for path in paths.iter().map(|path| normalize(path)) {
            let known = self.by_path.iter().filter(|(known, _)| known.starts_with(&path));
            for file in known.map(|(_, &file)| file).collect::<Vec<_>>() {
                self.reread(db, file);
            }
            if let Some(folder) = self.folder_of(&path).map(Path::to_owned)
                && (path.is_dir() || has_curry_extension(&path) || path.ends_with(MANIFEST))
            {
                let below = if path.ends_with(MANIFEST) { path.parent() } else { None };
                self.load_folder(db, &folder, below.unwrap_or(&path));
            }
        }
        self.packages.forget_disk();
        self.relink(db);
    }

    /// Reads everything again.
    pub fn reload(&mut self, db: &mut dyn Db) {
        let mut paths: Vec<_> = self.folders.iter().cloned().collect();
        paths.extend(self.by_path.keys().filter(|it| self.folder_of(it).is_none()).cloned());
        self.paths_changed(db, &paths);
    }

    /// The loaded file at `path`, however it is spelt.
    pub fn file(&self, path: &Path) -> Option<SourceFile> {
        self.known(&normalize(path)).filter(|file| self.states[file].contents != Contents::Gone)
    }

    /// The files that were asked for, by path, by folder or by an overlay, in order of their paths.
    pub fn opened_files(&self) -> impl Iterator<Item = SourceFile> {
        self.opened.values().copied().filter(|file| self.states[file].contents != Contents::Gone)
    }

    /// The files that imports of `file` refer to, but that could not be read.
    pub fn unreadable_imports(&self, file: SourceFile) -> &[ReadError] {
        self.states.get(&file).map_or(&[], |state| &state.unreadable_imports)
    }

    /// What is amiss in the manifests of the opened files' packages.
    pub fn package_warnings(&mut self, db: &dyn Db) -> Vec<PackageWarning> {
        let own = self.opened_files().filter(|file| file.origin(db) == Origin::User);
        let folders: BTreeSet<_> = own.filter_map(|file| file.path(db).parent()).collect();
        let mut projects = BTreeMap::new();
        for folder in folders {
            let project = self.packages.project_of(folder, &self.settings.cpm);
            projects.extend(project.map(|project| (project.packages[0].root.clone(), project)));
        }
        projects.values().flat_map(|project| &project.warnings).unique().cloned().collect()
    }

    /// The test suites that the package at `root` declares.
    pub fn test_suites(&mut self, root: &Path) -> Vec<TestSuite> {
        self.packages.at(&normalize(root)).map_or_else(Vec::new, |it| it.test_suites.clone())
    }

    /// Opens the files below `path`, which is in the opened `folder`, without resolving imports.
    fn load_folder(
        &mut self,
        db: &mut dyn Db,
        folder: &Path,
        path: &Path,
    ) -> Vec<Result<SourceFile, ReadError>> {
        let mut files = Vec::new();
        for path in curry_files(path) {
            files.push(path.and_then(|path| {
                let around = path.ancestors().skip(1).take_while(|it| it.starts_with(folder));
                around.for_each(|root| self.packages.add_member(root));
                let file = self.load(db, &path)?;
                self.mark_opened(db, file);
                Ok(file)
            }));
        }
        files
    }

    /// The opened folder whose files include `path`.
    fn folder_of(&self, path: &Path) -> Option<&Path> {
        let holds = |folder: &&PathBuf| path.strip_prefix(folder).is_ok_and(|it| !is_ignored(it));
        self.folders.iter().find(holds).map(PathBuf::as_path)
    }

    fn mark_opened(&mut self, db: &dyn Db, file: SourceFile) {
        let is_new = self.opened.insert(file.path(db).to_owned(), file).is_none();
        // What a user's file means must not depend on which file happened to import it first.
        if is_new && file.origin(db) == Origin::User {
            let state = self.state(file);
            (state.search, state.inherited) = (None, None);
        }
    }

    /// Lets a file stop being opened, unless a buffer or a folder still holds it.
    fn release(&mut self, db: &dyn Db, file: SourceFile) {
        let path = file.path(db);
        if self.states[&file].contents != Contents::Overlay && self.folder_of(path).is_none() {
            self.opened.remove(path);
        }
    }

    fn load(&mut self, db: &mut dyn Db, path: &Path) -> Result<SourceFile, ReadError> {
        if let Some(file) = self.file(path) {
            return Ok(file);
        }
        let TextFile { text, .. } = TextFile::read(path, self.settings.limits.source_bytes)?;
        Ok(self.store(db, path, &text, Contents::Disk))
    }

    fn reread(&mut self, db: &mut dyn Db, file: SourceFile) -> Contents {
        if self.states[&file].contents != Contents::Overlay {
            let path = file.path(db).to_owned();
            match TextFile::read(&path, self.settings.limits.source_bytes) {
                Ok(TextFile { text, .. }) => self.store(db, &path, &text, Contents::Disk),
                Err(_) => self.store(db, &path, "", Contents::Gone),
            };
        }
        self.states[&file].contents
    }

    fn store(
        &mut self,
        db: &mut dyn Db,
        path: &Path,
        text: &str,
        contents: Contents,
    ) -> SourceFile {
        let file = self.known(path).unwrap_or_else(|| {
            let is_installed = self.settings.cpm.manages(path);
            let origin = if is_installed { Origin::Dependency } else { Origin::User };
            new_file(db, path.to_owned(), origin, text)
        });
        if contents == Contents::Overlay && **file.text(db) != *text {
            file.edit(db, text.into());
        }
        set_text(db, file, text);
        self.by_path.extend(identity(path).into_iter().chain([path.into()]).map(|it| (it, file)));
        self.state(file).contents = contents;
        file
    }

    fn known(&self, path: &Path) -> Option<SourceFile> {
        self.by_path.get(path).or_else(|| self.by_path.get(&identity(path)?)).copied()
    }

    fn state(&mut self, file: SourceFile) -> &mut FileState {
        self.states.entry(file).or_default()
    }
}

fn new_file(db: &dyn Db, path: PathBuf, origin: Origin, text: &str) -> SourceFile {
    let durability = match origin {
        Origin::User => Durability::LOW,
        Origin::Dependency => Durability::MEDIUM,
        Origin::Bundled => Durability::HIGH,
    };
    SourceFile::builder(path, origin, text.into(), BTreeMap::new()).durability(durability).new(db)
}

fn set_text(db: &mut dyn Db, file: SourceFile, text: &str) {
    if **file.text(db) != *text {
        file.set_text(db).to(text.into());
    }
}
