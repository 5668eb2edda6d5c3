//! All that loading depends on, besides the files themselves.

use std::{env, path::PathBuf};

use crate::{CpmFolders, InvalidLimit, Limits};

/// The default knows nothing of the environment, which suits tests.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Settings {
    /// Searched after a file's own source root, and before its package.
    pub import_paths: Vec<PathBuf>,
    /// Searched after a file's package.
    pub curry_path: Vec<PathBuf>,
    pub cpm: CpmFolders,
    pub limits: Limits,
}

impl Settings {
    /// Reads `CURRYPATH`, the limits and CPM's configuration.
    pub fn from_environment() -> Result<Settings, InvalidLimit> {
        let curry_path = env::var_os("CURRYPATH").unwrap_or_default();
        let folders = env::split_paths(&curry_path).filter(|it| !it.as_os_str().is_empty());
        Ok(Settings {
            import_paths: Vec::new(),
            curry_path: folders.collect(),
            cpm: env::home_dir().map(|home| CpmFolders::of_home(&home)).unwrap_or_default(),
            limits: Limits::from_environment()?,
        })
    }
}
