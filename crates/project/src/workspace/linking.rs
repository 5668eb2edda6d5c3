//! Resolving imports to files, and loading those files in turn.
//!
//! An opened file has a search path of its own. An imported one also searches its importer's, so
//! that a library can use a module of the program, and an installed package gets the versions
//! that the project chose.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    path::{Path, PathBuf},
    sync::Arc,
};

use haldi_semantics::{Db, Name, Origin, SourceFile, module_name, module_scope, needed_modules};
use haldi_syntax::{AstNode, ParseOptions, ast, parse_goal};
use rustc_hash::FxHashMap;
use salsa::Setter;

use super::{Contents, Workspace, new_file, set_text};
use crate::{
    ReadError,
    package::config_module_text,
    paths::{module_paths, modules_under, source_root},
    search_path::SearchPath,
};

/// Haldi itself depends on these: the machine on the Prelude's primitives, and the test runner on
/// properties that can run. The easycheck package has a `Test.Prop` whose functions only raise errors.
const ALWAYS_BUNDLED: [&str; 3] = ["Prelude", "Test.Prop", "Test.Prop.Types"];

/// Which source root has which module. Kept for one pass only, since the disk changes.
type Probes = FxHashMap<(PathBuf, Name), Option<PathBuf>>;

impl Workspace {
    /// Loads `module` as if `file` imported it.
    pub fn import(
        &mut self,
        db: &mut dyn Db,
        file: SourceFile,
        module: &str,
    ) -> Result<Option<SourceFile>, ReadError> {
        let search = self.state(file).search.clone().unwrap_or_default();
        let found = self.find(db, &search, &module.into(), &mut Probes::default())?;
        if let Some(found) = found.filter(|&found| self.adopt(db, found, &search)) {
            self.link(db, [found]);
        }
        Ok(found)
    }

    /// Loads the modules that a goal names in full without `file` importing them, as
    /// `Data.List.sort [2, 1]` does.
    pub fn goal_imports(
        &mut self,
        db: &mut dyn Db,
        file: SourceFile,
        goal: &str,
    ) -> Result<Vec<SourceFile>, ReadError> {
        let options = ParseOptions {
            max_nesting: self.settings.limits.nesting as u32,
            ..ParseOptions::default()
        };
        let tree = parse_goal(goal, &options).tree();
        let names = tree.syntax().descendants().filter_map(ast::Name::cast);
        let mut modules: BTreeSet<_> = names.filter_map(|name| name.qualifier()).collect();
        for qualifier in module_scope(db, file).qualifiers() {
            modules.remove(qualifier);
        }
        modules.iter().filter_map(|module| self.import(db, file, module).transpose()).collect()
    }

    /// Loads a module of the bundled library.
    pub fn bundled(&mut self, db: &mut dyn Db, module: &str) -> Option<SourceFile> {
        let file = self.bundled_module(db, &module.into())?;
        self.link(db, [file]);
        Some(file)
    }

    /// The names of all modules that `file` could import, found by listing folders.
    pub fn importable_modules(&self, file: SourceFile) -> BTreeSet<Name> {
        let mut names: BTreeSet<_> = haldi_library::public_modules().map(Name::from).collect();
        if let Some(search) = self.states.get(&file).and_then(|state| state.search.as_ref()) {
            names.extend(search.roots.iter().flat_map(|root| modules_under(root)));
            let generated = search.configured.iter().flat_map(|package| &package.config_module);
            names.extend(generated.map(Name::from));
        }
        names
    }

    /// Resolves all imports afresh.
    pub(super) fn relink(&mut self, db: &mut dyn Db) {
        for (file, state) in &mut self.states {
            if file.origin(db) != Origin::Bundled {
                (state.search, state.inherited) = (None, None);
            }
        }
        // Installed files come second, so that a project that imports them has its say first.
        let (own, installed): (Vec<_>, Vec<_>) =
            self.opened_files().partition(|file| file.origin(db) == Origin::User);
        self.link(db, own);
        self.link(db, installed);
    }

    /// Resolves the imports of `files`, and of each file that this reaches for the first time.
    pub(super) fn link(&mut self, db: &mut dyn Db, files: impl IntoIterator<Item = SourceFile>) {
        let mut probes = Probes::default();
        let mut queue = VecDeque::from_iter(files);
        while let Some(file) = queue.pop_front() {
            let search = Arc::new(self.search_path(db, file));
            let before = self.state(file).search.replace(search.clone());
            let is_same_search = before.is_some_and(|before| before.roots == search.roots);

            let mut imports = BTreeMap::new();
            let mut unreadable = Vec::new();
            for module in needed_modules(db, file).to_vec() {
                let found = match file.imports(db).get(&module) {
                    Some(&known) if is_same_search => Ok(Some(known)),
                    _ => self.find(db, &search, &module, &mut probes),
                };
                match found {
                    Ok(found) => imports.extend(found.map(|found| (module, found))),
                    Err(error) => unreadable.push(error),
                }
            }
            queue.extend(imports.values().filter(|&&import| self.adopt(db, import, &search)));
            self.state(file).unreadable_imports = unreadable;
            if *file.imports(db) != imports {
                file.set_imports(db).to(imports);
            }
        }
    }

    /// Hands the importer's search path to a file reached for the first time, and says if it was.
    fn adopt(&mut self, db: &dyn Db, file: SourceFile, importer: &Arc<SearchPath>) -> bool {
        let is_independent =
            file.origin(db) == Origin::User && self.opened.contains_key(file.path(db));
        let state = self.state(file);
        let is_new = !is_independent && state.search.is_none() && state.inherited.is_none();
        if is_new {
            state.inherited = Some(importer.clone());
        }
        is_new
    }

    fn search_path(&mut self, db: &dyn Db, file: SourceFile) -> SearchPath {
        let path = file.path(db);
        let root = source_root(path, module_name(db, file));
        let inherited = self.state(file).inherited.clone();
        let mut search = match (file.origin(db), &inherited) {
            (Origin::Bundled, _) => return SearchPath::default(),
            (Origin::Dependency, Some(_)) => SearchPath::only(root),
            _ => {
                let folder = path.parent().unwrap_or(root);
                let project = self.packages.project_of(folder, &self.settings.cpm);
                SearchPath::new(path, root, project.as_deref(), &self.settings)
            }
        };
        search.append(&inherited.unwrap_or_default());
        search
    }

    fn find(
        &mut self,
        db: &mut dyn Db,
        search: &SearchPath,
        module: &Name,
        probes: &mut Probes,
    ) -> Result<Option<SourceFile>, ReadError> {
        let roots = if ALWAYS_BUNDLED.contains(&module.as_str()) { &[][..] } else { &search.roots };
        for root in roots {
            let probe = probes.entry((root.clone(), module.clone()));
            if let Some(path) = probe.or_insert_with(|| self.probe(root, module)) {
                return self.load(db, path).map(Some);
            }
        }
        Ok(self.config_module(db, search, module).or_else(|| self.bundled_module(db, module)))
    }

    fn probe(&mut self, root: &Path, module: &str) -> Option<PathBuf> {
        let is_overlay = |file| self.states[file].contents == Contents::Overlay;
        let exists =
            |path: &PathBuf| self.by_path.get(path).is_some_and(is_overlay) || path.is_file();
        let path = module_paths(root, module).into_iter().find(exists)?;
        let is_displacing = haldi_library::source(module).is_some() && self.is_copy_of_base(root);
        (!is_displacing).then_some(path)
    }

    fn is_copy_of_base(&mut self, root: &Path) -> bool {
        let package = root.parent().and_then(|folder| self.packages.at(folder));
        root.join("Prelude.curry").is_file() || package.is_some_and(|it| it.name == "base")
    }

    /// Like the library, it is in no file and imports from no folder, so it counts as bundled.
    fn config_module(
        &mut self,
        db: &mut dyn Db,
        search: &SearchPath,
        module: &str,
    ) -> Option<SourceFile> {
        let package =
            search.configured.iter().find(|it| it.config_module.as_deref() == Some(module))?;
        let text = config_module_text(module, package, &self.settings.cpm);
        let entry = self.config_modules.entry(package.root.clone());
        let file = *entry.or_insert_with(|| bundled_file(db, module, &text));
        set_text(db, file, &text);
        Some(file)
    }

    fn bundled_module(&mut self, db: &dyn Db, module: &Name) -> Option<SourceFile> {
        let text = haldi_library::source(module)?;
        Some(*self.bundled.entry(module.clone()).or_insert_with(|| bundled_file(db, module, text)))
    }
}

fn bundled_file(db: &dyn Db, module: &str, text: &str) -> SourceFile {
    let [path, _] = module_paths(Path::new(""), module);
    new_file(db, path, Origin::Bundled, text)
}
