//! Where CPM keeps what the user has installed, by its defaults and `~/.cpmrc`.

use std::path::{Path, PathBuf};

use crate::{Limits, TextFile, paths::subfolders};

/// The default has nothing installed.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct CpmFolders {
    /// Holds a folder `name-version` for each installed package.
    pub(crate) packages: Option<PathBuf>,
    /// The package whose dependencies a file outside any package can import.
    pub(crate) home_package: Option<PathBuf>,
    pub(crate) executables: PathBuf,
}

impl CpmFolders {
    pub fn of_home(home: &Path) -> CpmFolders {
        let settings = TextFile::read(&home.join(".cpmrc"), Limits::default().source_bytes);
        let settings = settings.map(|file| file.text).unwrap_or_default();
        let setting = |name: &str| {
            let pairs = settings.split(['\n', '\r']).filter_map(|line| line.split_once('='));
            let mut set = pairs.filter(|(_, value)| !value.trim().is_empty());
            let (_, value) =
                set.rfind(|(key, _)| key.trim().replace('_', "").eq_ignore_ascii_case(name))?;
            Some(home.join(value.trim().replace("$HOME", &home.to_string_lossy())))
        };
        let cpm = home.join(".cpm");
        let is_home_package = |folder: &PathBuf| folder.to_string_lossy().ends_with("-homepackage");
        CpmFolders {
            packages: Some(setting("PackageInstallPath").unwrap_or_else(|| cpm.join("packages"))),
            home_package: setting("HomePackagePath")
                .or_else(|| subfolders(&cpm).into_iter().rfind(is_home_package)),
            executables: setting("BinInstallPath").unwrap_or_else(|| cpm.join("bin")),
        }
    }

    /// Whether the package manager put this file here, so that it is not the user's to edit.
    pub(crate) fn manages(&self, path: &Path) -> bool {
        path.iter().any(|part| part == ".cpm")
            || self.packages.as_ref().is_some_and(|folder| path.starts_with(folder))
    }
}
