//! How paths and module names correspond, and which files in a folder count.

use std::path::{Component, Path, PathBuf};

use haldi_semantics::Name;
use walkdir::{DirEntry, WalkDir};

use crate::{ReadError, Unreadable};

const EXTENSIONS: [&str; 2] = ["curry", "lcurry"];

/// The most parts that a module name is expected to have when modules are listed.
const DEEPEST_MODULE: usize = 8;

/// The Curry files below `folder`, in a fixed order, and whatever part of it cannot be read.
/// Hidden files and folders are left out, and with them CPM's copies of other packages.
pub fn curry_files(folder: &Path) -> impl Iterator<Item = Result<PathBuf, ReadError>> {
    files_with(folder, &EXTENSIONS)
}

/// The same for files of any kind.
pub fn files_with(
    folder: &Path,
    extensions: &[&str],
) -> impl Iterator<Item = Result<PathBuf, ReadError>> {
    let is_source = |it: &DirEntry| has_extension(it.path(), extensions) && it.path().is_file();
    let walk = WalkDir::new(folder).sort_by_file_name().into_iter();
    walk.filter_entry(|entry| entry.depth() == 0 || !is_ignored(entry.file_name().as_ref()))
        .filter(move |entry| entry.as_ref().map_or(true, is_source))
        .map(move |entry| {
            entry.map(DirEntry::into_path).map_err(|error| ReadError {
                path: error.path().unwrap_or(folder).to_owned(),
                cause: error.into_io_error().map_or(Unreadable::Missing, Unreadable::from),
            })
        })
}

/// Whether a relative path leads through a hidden folder or through another tool's files.
pub(crate) fn is_ignored(path: &Path) -> bool {
    path.iter().any(|name| name.as_encoded_bytes().starts_with(b".") || name == "node_modules")
}

fn is_source(entry: &DirEntry) -> bool {
    has_curry_extension(entry.path()) && entry.path().is_file()
}

pub(crate) fn has_curry_extension(path: &Path) -> bool {
    has_extension(path, &EXTENSIONS)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|extension| {
        extensions.iter().any(|&known| extension.eq_ignore_ascii_case(known))
    })
}

/// Where `module` could be under a source root.
pub(crate) fn module_paths(root: &Path, module: &str) -> [PathBuf; 2] {
    let stem: PathBuf = root.iter().chain(module.split('.').map(AsRef::as_ref)).collect();
    EXTENSIONS.map(|extension| stem.with_extension(extension))
}

/// The modules under a source root. Only capitalised folders are entered, since the root of a
/// loose file may be a whole home folder.
pub(crate) fn modules_under(root: &Path) -> impl Iterator<Item = Name> {
    let is_capitalised =
        |entry: &DirEntry| entry.file_name().to_string_lossy().starts_with(char::is_uppercase);
    let walk = WalkDir::new(root).min_depth(1).max_depth(DEEPEST_MODULE).into_iter();
    let entries = walk.filter_entry(move |entry| is_capitalised(entry) || is_source(entry));
    entries.flatten().filter(is_source).filter_map(move |entry| {
        let stem = entry.path().strip_prefix(root).ok()?.with_extension("");
        let is_word = |part: &&str| part.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
        let parts = stem.iter().map(|part| part.to_str().filter(is_word));
        Some(parts.collect::<Option<Vec<_>>>()?.join(".").into())
    })
}

/// The folder that the module's name is relative to: `src` for `Data.Map` in
/// `src/Data/Map.curry`. If the path does not fit the name, the file's own folder.
pub(crate) fn source_root<'a>(path: &'a Path, module: &str) -> &'a Path {
    let folder = path.parent().unwrap_or(path);
    let mut qualifiers = module.rsplit('.').skip(1);
    let root =
        qualifiers.try_fold(folder, |root, part| root.parent().filter(|_| root.ends_with(part)));
    root.unwrap_or(folder)
}

pub(crate) fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut folders: Vec<_> = entries.map(|it| it.path()).filter(|it| it.is_dir()).collect();
    folders.sort();
    folders
}

/// Makes a path absolute, without `.` and `..`. Links stay, since an editor knows a file by the
/// name that it gave, except where `..` leads out of one.
pub fn normalize(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut result = PathBuf::new();
    for component in absolute.components() {
        if component != Component::ParentDir {
            result.push(component);
            continue;
        }
        if result.is_symlink() {
            result = result.canonicalize().unwrap_or(result);
        }
        result.pop();
    }
    result
}

/// The same for all paths that reach a file through linked folders. A link to the file itself is
/// another module, since it has its own name and neighbours.
pub(crate) fn identity(path: &Path) -> Option<PathBuf> {
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}
