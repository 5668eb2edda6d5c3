//! The files that a command works on.

use std::{
    io,
    path::{Path, PathBuf},
};

use haldi_dialects::Dialect;
use haldi_project::{ReadError, Settings, Workspace, files_with, normalize};
use haldi_rcx::Robot;
use haldi_semantics::{Database, Diagnostic, Origin, SourceFile};
use indexmap::IndexSet;
use itertools::Itertools;

use crate::{
    exit::{Exit, Failure, Outcome},
    report::{Format, Report},
    terminal,
};

pub(crate) struct Session {
    pub(crate) db: Database,
    pub(crate) workspace: Workspace,
    /// Absolute paths with the way the user wrote them, the latest last.
    spellings: Vec<(PathBuf, PathBuf)>,
}

impl Session {
    pub(crate) fn new(settings: Settings) -> Session {
        let mut db = Database::default();
        let workspace = Workspace::new(&mut db, settings);
        let here = std::env::current_dir().map(|here| (here, PathBuf::new()));
        Session { db, workspace, spellings: here.into_iter().collect() }
    }

    /// Loads a Curry file and its imports. Its extension may be left out.
    pub(crate) fn open(&mut self, path: &Path) -> Outcome<SourceFile> {
        if let Some(dialect) = Dialect::of(path) {
            let (path, language) = (path.display(), dialect.name());
            let message = format!("this command works on Curry, and {path} is {language}");
            return Err(Failure::bad_input(message));
        }
        self.open_in_any_language(path)
    }

    pub(crate) fn open_in_any_language(&mut self, path: &Path) -> Outcome<SourceFile> {
        let completed = ["curry", "lcurry"].map(|extension| path.with_added_extension(extension));
        let path =
            completed.iter().find(|it| !path.is_file() && it.is_file()).map_or(path, |it| it);
        self.remember_spelling(path);
        self.workspace.open(&mut self.db, path).map_err(|error| self.unreadable(error))
    }

    /// Loads files and whole folders. What cannot be read is reported, and decides the exit.
    pub(crate) fn open_all(&mut self, paths: &[PathBuf]) -> (Vec<SourceFile>, Exit) {
        self.open_each(paths, Session::open, &[])
    }

    /// Folders are not searched for OBJ, since an `.obj` in one is seldom OBJ.
    pub(crate) fn open_all_in_any_language(
        &mut self,
        paths: &[PathBuf],
    ) -> (Vec<SourceFile>, Exit) {
        self.open_each(paths, Session::open_in_any_language, &["xsg", "axl"])
    }

    fn open_each(
        &mut self,
        paths: &[PathBuf],
        open: fn(&mut Session, &Path) -> Outcome<SourceFile>,
        other_extensions: &[&str],
    ) -> (Vec<SourceFile>, Exit) {
        let mut results = Vec::new();
        for path in paths {
            if !path.is_dir() {
                results.push(open(self, path));
                continue;
            }
            self.remember_spelling(path);
            let mut files = self.workspace.open_folder(&mut self.db, path);
            // What cannot be listed has been reported with the Curry files.
            let others = files_with(path, other_extensions).flatten();
            files.extend(others.map(|it| self.workspace.open(&mut self.db, &it)));
            if files.is_empty() {
                let message = format!("there is no .curry or .lcurry file in {}", path.display());
                results.push(Err(Failure::bad_input(message)));
            }
            results.extend(files.into_iter().map(|file| file.map_err(|it| self.unreadable(it))));
        }
        let (files, failures): (IndexSet<_>, Vec<_>) = results.into_iter().partition_result();
        let exit = failures.into_iter().map(Failure::report).fold(Exit::Success, Exit::and);
        (files.into_iter().collect(), exit)
    }

    /// `files`, and then what they import, directly or not, outside the bundled library.
    pub(crate) fn with_imports(&self, files: &[SourceFile]) -> Vec<SourceFile> {
        let mut all: IndexSet<_> = files.iter().copied().collect();
        let mut next = 0;
        while let Some(&file) = all.get_index(next) {
            let imports = file.imports(&self.db).values().copied();
            all.extend(imports.filter(|import| import.origin(&self.db) != Origin::Bundled));
            next += 1;
        }
        all.into_iter().collect()
    }

    /// Reports the imports of `files` that lead to a file that cannot be read.
    pub(crate) fn report_unreadable_imports(&self, files: &[SourceFile]) -> Exit {
        let errors = files.iter().flat_map(|&file| self.workspace.unreadable_imports(file));
        let errors = errors.unique_by(|error| &error.path);
        errors.map(|error| self.unreadable(error.clone()).report()).fold(Exit::Success, Exit::and)
    }

    /// Fails, with the errors on stderr, unless `file` and all that it imports can be run.
    pub(crate) fn require_no_errors(&mut self, file: SourceFile) -> Outcome<()> {
        if file.origin(&self.db) == Origin::Bundled {
            return Ok(());
        }
        let files = self.with_imports(&[file]);
        let unreadable = self.report_unreadable_imports(&files);
        if unreadable != Exit::Success {
            return Err(Failure::silent(unreadable));
        }
        let errors = haldi_semantics::map_in_parallel(&self.db, &files, |db, &file| {
            haldi_dialects::errors(db, file)
        });
        if errors.iter().all(Vec::is_empty) {
            return Ok(());
        }
        // A missing package is the likely cause of an import that was not found.
        let warnings = self.workspace.package_warnings(&self.db);
        let mut report = Report::new(self, Format::Text, &io::stderr());
        warnings.iter().for_each(|warning| report.add_package_warning(warning));
        files.iter().zip(&errors).for_each(|(&file, errors)| report.add_file(file, errors));
        terminal::say(report.text().trim_end());
        Err(Failure::silent(report.exit()))
    }

    /// The goal that was given, or else `main`, or else a robot's run with these sensors.
    pub(crate) fn goal_or_main(
        &self,
        file: SourceFile,
        goal: Option<&str>,
        sensors: Option<&Path>,
    ) -> Outcome<String> {
        if let Some(path) = sensors {
            std::fs::File::open(path).map_err(|error| {
                Failure::bad_input(format_args!("cannot read {}: {error}", path.display()))
            })?;
        }
        match goal {
            Some(goal) if goal.trim().is_empty() => Err(Failure::bad_input("the goal is empty")),
            Some(goal) => Ok(goal.to_owned()),
            None => {
                self.default_goal(file, sensors).map_err(Failure::bad_input)?.ok_or_else(|| {
                    Failure::bad_input(format_args!(
                        "{} has no `main`; say what to evaluate with -e GOAL",
                        self.display(file.path(&self.db)).display()
                    ))
                })
            }
        }
    }

    fn default_goal(
        &self,
        file: SourceFile,
        sensors: Option<&Path>,
    ) -> Result<Option<String>, String> {
        match haldi_dialects::read(&self.db, file).and_then(|it| it.logic()) {
            Some(_) if sensors.is_some() => Err("only a robot's program has sensors".to_owned()),
            Some(rules) => Ok(rules.default_goal().map(str::to_owned)),
            None => Robot::default_goal(&self.db, file, sensors),
        }
    }

    /// What a goal sees besides the scope of `file`: the `added` modules, and those that it names.
    pub(crate) fn goal_imports(
        &mut self,
        file: SourceFile,
        added: &[SourceFile],
        goal: &str,
    ) -> Outcome<Vec<SourceFile>> {
        if Dialect::of(file.path(&self.db)).is_some() {
            return Ok(Vec::new());
        }
        let named = self.workspace.goal_imports(&mut self.db, file, goal);
        let named = named.map_err(|error| self.unreadable(error))?;
        for &module in &named {
            self.require_no_errors(module)?;
        }
        Ok(added.iter().copied().chain(named).unique().collect())
    }

    /// Shows the errors of a goal on stderr.
    pub(crate) fn bad_goal(&self, text: &str, errors: &[Diagnostic]) -> Failure {
        let mut report = Report::new(self, Format::Text, &io::stderr());
        report.add_goal(text, errors);
        terminal::say(report.text().trim_end());
        let is_limit = report.exit() == Exit::LimitReached;
        Failure::silent(if is_limit { Exit::LimitReached } else { Exit::BadInput })
    }

    /// A path as the user would write it: by the argument that it is under, or from here.
    pub(crate) fn display(&self, path: &Path) -> PathBuf {
        let respelt = self.spellings.iter().rev().find_map(|(absolute, written)| {
            Some(written.iter().chain(path.strip_prefix(absolute).ok()?).collect::<PathBuf>())
        });
        respelt.filter(|it| !it.as_os_str().is_empty()).unwrap_or_else(|| path.to_owned())
    }

    pub(crate) fn remember_spelling(&mut self, path: &Path) {
        self.spellings.push((normalize(path), path.strip_prefix(".").unwrap_or(path).to_owned()));
    }

    fn unreadable(&self, error: ReadError) -> Failure {
        ReadError { path: self.display(&error.path), ..error }.into()
    }
}
