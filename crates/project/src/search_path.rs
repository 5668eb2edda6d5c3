//! Where a file's imports are looked up, before the bundled library.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::{
    Settings,
    package::{Package, Project},
    paths::normalize,
};

#[derive(Debug, Default)]
pub(crate) struct SearchPath {
    /// Source roots in order, starting with the file's own.
    pub(crate) roots: Vec<PathBuf>,
    /// The packages among them that have a `configModule`.
    pub(crate) configured: Vec<Arc<Package>>,
}

impl SearchPath {
    pub(crate) fn new(
        file: &Path,
        root: &Path,
        project: Option<&Project>,
        settings: &Settings,
    ) -> Self {
        let packages = project.map_or(&[][..], |project| &project.packages);
        let suites = packages.iter().take(1).flat_map(|package| &package.test_suites);
        let own_suites = suites.map(|suite| &suite.folder).filter(|it| file.starts_with(it));
        let sources = packages.iter().flat_map(|package| &package.source_dirs);

        let mut search = SearchPath::only(root);
        search.add_roots(settings.import_paths.iter().map(|folder| normalize(folder)));
        search.add_roots(own_suites.chain(sources).cloned());
        search.add_roots(settings.curry_path.iter().map(|folder| normalize(folder)));
        search.add_packages(packages);
        search
    }

    pub(crate) fn only(root: &Path) -> Self {
        SearchPath { roots: vec![root.to_owned()], configured: Vec::new() }
    }

    pub(crate) fn append(&mut self, other: &SearchPath) {
        self.add_roots(other.roots.iter().cloned());
        self.add_packages(&other.configured);
    }

    fn add_roots(&mut self, roots: impl Iterator<Item = PathBuf>) {
        for root in roots {
            if self.roots.iter().all(|known| known.as_os_str() != root.as_os_str()) {
                self.roots.push(root);
            }
        }
    }

    fn add_packages(&mut self, packages: &[Arc<Package>]) {
        for package in packages.iter().filter(|package| package.config_module.is_some()) {
            if self.configured.iter().all(|known| known.root != package.root) {
                self.configured.push(package.clone());
            }
        }
    }
}
