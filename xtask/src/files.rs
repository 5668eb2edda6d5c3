//! Copying and removing folders.

use std::{fs, io, path::Path};

use anyhow::{Context, Result};
use walkdir::WalkDir;

/// Copies a file, or a folder with all that it holds, and makes the folders above the copy.
pub(crate) fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    for entry in WalkDir::new(from) {
        let entry = entry?;
        if !entry.file_type().is_dir() {
            let below = entry.path().strip_prefix(from)?;
            let copy = if entry.depth() == 0 { to.to_owned() } else { to.join(below) };
            write(&copy, |copy| fs::copy(entry.path(), copy).map(drop))?;
        }
    }
    Ok(())
}

/// Makes the folders above a file, and lets `fill` write it.
pub(crate) fn write(path: &Path, fill: impl FnOnce(&Path) -> io::Result<()>) -> Result<()> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fill(path))
        .with_context(|| format!("cannot write {}", path.display()))
}

/// A folder that is not there is no error.
pub(crate) fn remove_folder(path: &Path) -> Result<()> {
    match fs::remove_dir_all(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result.with_context(|| format!("cannot remove {}", path.display())),
    }
}
