//! A private copy of the task's files, in which the module's text can be exchanged.

use std::{collections::BTreeMap, sync::Arc};

use haldi_semantics::{
    Database, Db, Draft, Origin, SourceFile, module_name, needed_modules, transitive_imports,
};
use haldi_testing::RUNNER_MODULE;
use salsa::Setter;

use crate::Task;

pub(crate) struct Lab {
    pub(crate) db: Database,
    /// In terms of the copies.
    pub(crate) task: Task,
    /// The module's text as it was given.
    pub(crate) given: Arc<str>,
    /// Takes properties apart. There is one if there can be properties.
    pub(crate) runner: Option<SourceFile>,
}

impl Lab {
    pub(crate) fn new(original: &dyn Db, task: &Task) -> Lab {
        let mut draft = Draft::new(original);
        let files: Vec<_> = std::iter::once(task.file).chain(task.specification).collect();
        draft.link(original, &files);
        let file = draft.copy(original, task.file);
        let specification = task.specification.map(|it| draft.copy(original, it));
        let task = Task { file, specification };
        let given = file.text(&draft.db).clone();
        let mut lab = Lab { db: draft.db, task, given, runner: None };
        lab.runner = lab.load_runner();
        lab
    }

    fn load_runner(&mut self) -> Option<SourceFile> {
        let db = &self.db;
        let path = format!("{}.curry", RUNNER_MODULE.replace('.', "/"));
        let text = haldi_library::source(RUNNER_MODULE)?;
        let runner =
            SourceFile::new(db, path.into(), Origin::Bundled, text.into(), BTreeMap::new());
        let files = std::iter::once(self.task.file).chain(self.task.specification);
        let loaded: Vec<_> = files.flat_map(|file| transitive_imports(db, file)).collect();
        let find = |name: &_| loaded.iter().find(|&&&it| module_name(db, it) == name);
        let needed = needed_modules(db, runner).iter();
        let imports =
            needed.map(|name| Some((name.clone(), **find(name)?))).collect::<Option<_>>()?;
        runner.set_imports(&mut self.db).to(imports);
        Some(runner)
    }

    pub(crate) fn set_text(&mut self, text: &str) {
        if **self.task.file.text(&self.db) != *text {
            self.task.file.set_text(&mut self.db).to(text.into());
        }
    }
}
