//! CPM packages: which one a file belongs to, and where its dependencies are.
//!
//! **Invariant:** nothing is fetched, generated on disk or run. What is missing is a warning.

mod config_module;
mod cpm_folders;
mod manifest;
mod resolution;
mod version;

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::Arc,
};

use rustc_hash::FxHashMap;
use text_size::TextRange;

pub(crate) use self::{
    config_module::config_module_text,
    manifest::{MANIFEST, Package},
    resolution::Project,
};
pub use self::{cpm_folders::CpmFolders, manifest::TestSuite};
use crate::paths::subfolders;

/// Something amiss in a `package.json`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct PackageWarning {
    pub manifest: PathBuf,
    /// The text of the manifest.
    pub text: Arc<str>,
    pub range: TextRange,
    pub code: &'static str,
    pub message: String,
}

/// What has been learnt of the packages on disk. Each manifest and each folder is read once.
#[derive(Debug, Default)]
pub(crate) struct Packages {
    manifests: FxHashMap<PathBuf, Option<Arc<Package>>>,
    listings: FxHashMap<PathBuf, Arc<[PathBuf]>>,
    projects: FxHashMap<PathBuf, Arc<Project>>,
    /// The packages below the folders that the user opened, which can all use each other.
    members: BTreeSet<PathBuf>,
}

impl Packages {
    pub(crate) fn forget_disk(&mut self) {
        *self = Packages { members: std::mem::take(&mut self.members), ..Packages::default() };
    }

    /// Notes the package in this folder, if there is one.
    pub(crate) fn add_member(&mut self, root: &Path) {
        if self.at(root).is_some() && self.members.insert(root.to_owned()) {
            self.projects.clear();
        }
    }

    pub(crate) fn member_count(&self) -> usize {
        self.members.len()
    }

    /// The nearest package around `folder`, or else the user's home package.
    pub(crate) fn project_of(&mut self, folder: &Path, cpm: &CpmFolders) -> Option<Arc<Project>> {
        let mut roots = folder.ancestors().chain(cpm.home_package.as_deref());
        let root = roots.find_map(|root| self.at(root))?;
        if let Some(project) = self.projects.get(&root.root) {
            return Some(project.clone());
        }
        let candidates = &mut |user: &Package, name: &str| self.candidates(&root, user, name, cpm);
        let project = Arc::new(resolution::resolve(root.clone(), candidates));
        self.projects.insert(root.root.clone(), project.clone());
        Some(project)
    }

    /// The versions of `name` that `user`, a package of `project`, could use: the nearest place
    /// first, and within a place the newest.
    fn candidates(
        &mut self,
        project: &Package,
        user: &Package,
        name: &str,
        cpm: &CpmFolders,
    ) -> Vec<Arc<Package>> {
        let mut places = Vec::new();
        for root in [&project.root, &user.root] {
            places.push(self.installed_in(&root.join(".cpm").join("packages"), name));
            places.push(self.installed_in(&root.join(".cpm").join("package_cache"), name));
        }
        places.push(self.neighbours(project, name, cpm));
        places.extend(cpm.packages.as_ref().map(|folder| self.installed_in(folder, name)));

        let mut found: Vec<Arc<Package>> = Vec::new();
        for mut place in places {
            place.sort_by(|a, b| b.version.cmp(&a.version));
            for package in place {
                if found.iter().all(|nearer| nearer.version != package.version) {
                    found.push(package);
                }
            }
        }
        found
    }

    fn installed_in(&mut self, folder: &Path, name: &str) -> Vec<Arc<Package>> {
        let roots = self.listing(folder);
        let could_be = |root: &&PathBuf| {
            root.file_name().is_some_and(|folder| folder.to_string_lossy().starts_with(name))
        };
        self.named(roots.iter().filter(could_be), name)
    }

    /// Packages beside the project, around it, or in the same workspace, in folders of any name.
    fn neighbours(&mut self, project: &Package, name: &str, cpm: &CpmFolders) -> Vec<Arc<Package>> {
        let Some(parent) = project.root.parent() else { return Vec::new() };
        if cpm.manages(parent) {
            return self.installed_in(parent, name);
        }
        let mut roots = self.listing(parent).to_vec();
        roots.extend(parent.ancestors().map(Path::to_owned));
        roots.extend(self.members.iter().cloned());
        self.named(roots.iter(), name)
    }

    fn named<'a>(
        &mut self,
        roots: impl Iterator<Item = &'a PathBuf>,
        name: &str,
    ) -> Vec<Arc<Package>> {
        roots.filter_map(|root| self.at(root)).filter(|package| package.name == name).collect()
    }

    pub(crate) fn at(&mut self, root: &Path) -> Option<Arc<Package>> {
        let read = || Package::read(root).map(Arc::new);
        self.manifests.entry(root.to_owned()).or_insert_with(read).clone()
    }

    fn listing(&mut self, folder: &Path) -> Arc<[PathBuf]> {
        self.listings.entry(folder.to_owned()).or_insert_with(|| subfolders(folder).into()).clone()
    }
}
