//! Files for an editor to open: the bundled library, and the text that commands show.
//!
//! Every editor can open a file, and few can open anything else. The files are read-only, and
//! named after their contents, so that several servers and versions can share the folder.

use std::{
    env, fs,
    io::{self, Write},
    path::{Component, Path, PathBuf},
    sync::LazyLock,
};

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let home = || Some(env::home_dir()?.join(".cache"));
    let folder = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA")).or_else(home);
    let usable =
        |it: &PathBuf| fs::create_dir_all(it).and_then(|()| tempfile::tempfile_in(it)).is_ok();
    let temporary = || Some(tempfile::Builder::new().prefix("haldi").tempdir().ok()?.keep());
    folder
        .map(|it| it.join("haldi"))
        .filter(usable)
        .or_else(temporary)
        .unwrap_or_else(env::temp_dir)
});

/// The path of a file with this text that ends in `name`, which is relative.
pub(crate) fn store(name: &Path, text: &str) -> io::Result<PathBuf> {
    let path = FOLDER.join(format!("{:08x}", crc32fast::hash(text.as_bytes()))).join(name);
    if !fs::metadata(&path).is_ok_and(|it| it.len() == text.len() as u64) {
        let folder = path.parent().unwrap_or(&FOLDER);
        fs::create_dir_all(folder)?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(text.as_bytes())?;
        let mut permissions = file.as_file().metadata()?.permissions();
        permissions.set_readonly(true);
        file.as_file().set_permissions(permissions)?;
        file.persist(&path)?;
    }
    Ok(path)
}

/// The module that a stored file would hold, going by its name.
pub(crate) fn module_at(path: &Path) -> Option<String> {
    let name = path.strip_prefix(&*FOLDER).ok()?.with_extension("");
    let parts = name.components().skip(1).map(|it| Component::as_os_str(it).to_str());
    Some(parts.collect::<Option<Vec<_>>>()?.join("."))
}
