//! Choosing one installed version of each package that a project needs, directly or not.

use std::sync::Arc;

use super::{
    PackageWarning,
    manifest::{Dependency, Package},
};

/// How many versions may be tried before conflicts are accepted. Real projects need a few dozen.
const ATTEMPTS: u32 = 10_000;

/// Lists the versions of a named package that another package could use, best first.
pub(super) type Candidates<'a> = dyn FnMut(&Package, &str) -> Vec<Arc<Package>> + 'a;

/// A package with all that it needs.
#[derive(Debug)]
pub(crate) struct Project {
    /// The package itself, then its dependencies, the nearer ones first.
    pub(crate) packages: Vec<Arc<Package>>,
    pub(crate) warnings: Vec<PackageWarning>,
}

pub(super) fn resolve(root: Arc<Package>, candidates: &mut Candidates<'_>) -> Project {
    let mut search = Search { candidates, chosen: vec![root], attempts: ATTEMPTS, strict: true };
    if !search.satisfy_from(0, 0) {
        search.strict = false;
        search.satisfy_from(0, 0);
    }
    let warnings = search.warnings();
    Project { packages: search.chosen, warnings }
}

struct Search<'a, 'b> {
    candidates: &'a mut Candidates<'b>,
    chosen: Vec<Arc<Package>>,
    attempts: u32,
    /// Whether a conflict between two constraints undoes earlier choices, or the nearer one wins.
    strict: bool,
}

impl Search<'_, '_> {
    /// Goes on from the `next` dependency of the chosen package number `owner`. A dependency
    /// that nothing installed satisfies is passed over. On failure, `chosen` is as it was.
    fn satisfy_from(&mut self, mut owner: usize, mut next: usize) -> bool {
        while let Some(package) = self.chosen.get(owner).cloned() {
            let Some(dependency) = package.dependencies.get(next) else {
                (owner, next) = (owner + 1, 0);
                continue;
            };
            next += 1;
            match self.chosen(&dependency.name) {
                Some(chosen) if dependency.constraint.allows(&chosen.version) => {}
                Some(_) if self.strict => return false,
                Some(_) => {}
                None => {
                    let mut versions = (self.candidates)(&package, &dependency.name);
                    versions.retain(|it| dependency.constraint.allows(&it.version));
                    if !versions.is_empty() {
                        return versions.into_iter().any(|it| self.attempt(it, owner, next));
                    }
                }
            }
        }
        true
    }

    fn attempt(&mut self, package: Arc<Package>, owner: usize, next: usize) -> bool {
        if self.strict && self.attempts == 0 {
            return false;
        }
        self.attempts = self.attempts.saturating_sub(1);
        self.chosen.push(package);
        let succeeded = self.satisfy_from(owner, next);
        if !succeeded {
            self.chosen.pop();
        }
        succeeded
    }

    fn chosen(&self, name: &str) -> Option<&Arc<Package>> {
        self.chosen.iter().find(|package| package.name == name)
    }

    /// Every unmet dependency is reported in the project's own manifest, which its user can edit.
    fn warnings(&mut self) -> Vec<PackageWarning> {
        let packages = self.chosen.clone();
        let root = &packages[0];
        let mut warnings: Vec<_> = packages.iter().flat_map(|it| it.warnings.clone()).collect();
        let mut reported = Vec::new();
        for package in &packages {
            for dependency in &package.dependencies {
                if !reported.contains(&&dependency.name)
                    && let Some(message) = self.shortfall(package, dependency)
                {
                    reported.push(&dependency.name);
                    // A manifest that cannot be read has no version to go by.
                    let rejected = (self.candidates)(package, &dependency.name);
                    warnings.extend(rejected.iter().flat_map(|it| it.warnings.clone()));
                    let range = root.dependency_range(self.direct_dependency(&dependency.name));
                    warnings.push(root.warning("missing-dependency", range, message));
                }
            }
        }
        warnings
    }

    fn shortfall(&mut self, package: &Package, dependency: &Dependency) -> Option<String> {
        let Dependency { name, constraint } = dependency;
        let state = match self.chosen(name) {
            Some(chosen) if constraint.allows(&chosen.version) => return None,
            Some(chosen) => format!("but the project uses version {}", chosen.version),
            None => {
                let others = (self.candidates)(package, name);
                let versions: Vec<_> = others.iter().map(|it| it.version.to_string()).collect();
                let found = match versions.is_empty() {
                    true => String::new(),
                    false => format!(" (found {})", versions.join(", ")),
                };
                format!("which is not installed{found}; `cypm install` fetches it")
            }
        };
        Some(format!("`{}` needs the package `{name}` {constraint}, {state}", package.name))
    }

    /// The dependency of the project itself that brings `name` in.
    fn direct_dependency<'a>(&'a self, mut name: &'a str) -> &'a str {
        // The first package to need another was chosen before it, so this leads to the project.
        let needs = |package: &Package, name| package.dependencies.iter().any(|it| it.name == name);
        while let Some(owner @ 1..) = self.chosen.iter().position(|it| needs(it, name)) {
            name = &self.chosen[owner].name;
        }
        name
    }
}
