//! What is debugged: a goal without errors in a program without errors.

use std::{collections::BTreeMap, path::Path, sync::Arc};

use haldi_core::{FunId, Goal, Program, Source, SourceId, Span};
use haldi_dialects::{Dialect, errors, logic};
use haldi_lowering::LoweredProgram;
use haldi_machine::{Machine, Mode, Options, Schedule, Search, Strategy};
use haldi_project::{Settings, Workspace, normalize};
use haldi_rcx::Robot;
use haldi_semantics::{Database, Diagnostic, Origin, SourceFile, formula_pragmas, module_name};
use haldi_trace::{self as trace, Module, Setup};
use haldi_verify::{Formula, Limits, Monitors};
use indexmap::IndexSet;
use itertools::Itertools;
use salsa::Setter;

use crate::Code;

/// A launch that fails lists at most this many errors.
const LISTED_ERRORS: usize = 10;

#[derive(Clone)]
pub struct Subject {
    pub program: Arc<Code>,
    pub goal: Goal,
    pub options: Options,
    /// The run stops after this many answers.
    pub first: Option<u64>,
    /// With the formulas that are checked from the start.
    pub monitors: Monitors,
    /// The text of those that are not in the program, for a trace.
    pub formulas: Vec<String>,
    goal_text: String,
    goal_imports: Vec<SourceFile>,
    /// The goal's module, and then all that can be reached from it or from the goal.
    modules: IndexSet<SourceFile>,
    db: Database,
}

impl Subject {
    /// The program must have no errors. Fails with those of the goal.
    pub fn new(
        db: &Database,
        file: SourceFile,
        imports: &[SourceFile],
        goal: &str,
    ) -> Result<Subject, Vec<Diagnostic>> {
        let (program, start) = match rules_of(db, file) {
            Some(rules) => {
                let (name, path) = (module_name(db, file).clone(), file.path(db).to_owned());
                let source = Source::new(name, Some(path), file.text(db).clone(), false);
                let (query, function) = (rules.query(goal)?, FunId(rules.functions() as u32));
                let start = Goal { function, variables: Vec::new(), is_action: false };
                (Code::Logic { outline: query.program(source), query }, start)
            }
            None => {
                let program = LoweredProgram::new(db.clone());
                let start = program.goal_with(file, goal, imports).map_err(|it| it.diagnostics)?;
                (Code::Curry(program.into()), start)
            }
        };
        Ok(Subject {
            goal: start,
            program: Arc::new(program),
            options: Options::default(),
            first: None,
            monitors: Monitors::new(Limits::default()),
            formulas: Vec::new(),
            goal_text: goal.to_owned(),
            goal_imports: imports.to_vec(),
            modules: reachable(db, file, imports),
            db: db.clone(),
        })
    }

    /// Reads a program from the disk. The goal is `main` unless one is given.
    pub fn load(settings: &Settings, path: &Path, goal: Option<&str>) -> Result<Subject, String> {
        Subject::load_with_sensors(settings, path, goal, None)
    }

    /// A robot's program needs no `main`: its processes run, and its sensors follow a script.
    pub fn load_with_sensors(
        settings: &Settings,
        path: &Path,
        goal: Option<&str>,
        sensors: Option<&Path>,
    ) -> Result<Subject, String> {
        let mut db = Database::default();
        let mut workspace = Workspace::new(&mut db, settings.clone());
        let file = workspace.open(&mut db, path).map_err(|error| error.to_string())?;
        let goal = goal.filter(|goal| !goal.trim().is_empty());
        let default = match (rules_of(&db, file), Dialect::of(path)) {
            (Some(rules), _) => Ok(rules.default_goal().map(str::to_owned)),
            (None, Some(dialect)) => Err(format!("the debugger cannot run {}", dialect.name()))?,
            (None, None) => Robot::default_goal(&db, file, sensors),
        };
        let text = goal.or(default.as_ref().ok().and_then(Option::as_deref)).unwrap_or_default();
        let imports = match Dialect::of(path) {
            Some(_) => Vec::new(),
            None => workspace.goal_imports(&mut db, file, text).map_err(|it| it.to_string())?,
        };
        let modules = reachable(&db, file, &imports);
        if let Some(error) = modules.iter().flat_map(|&it| workspace.unreadable_imports(it)).next()
        {
            return Err(error.to_string());
        }
        require_no_errors(&db, &modules)?;
        if goal.is_none() && default.as_ref()?.is_none() {
            return Err(format!(
                "{} has no `main`; say what to evaluate with `goal`",
                path.display()
            ));
        }
        let mut subject =
            Subject::new(&db, file, &imports, text).map_err(|it| goal_errors(text, &it))?;
        subject.options.heap_limit = settings.limits.heap_bytes;
        Ok(subject)
    }

    /// A file with a goal that does nothing, to tell where its breakpoints would be.
    pub fn preview(settings: &Settings, path: &Path) -> Option<Subject> {
        let idle = if Dialect::of(path) == Some(Dialect::Xsg) { "(with)" } else { "()" };
        Subject::load(settings, path, Some(idle)).ok()
    }

    /// The program of a trace, which needs no file.
    pub fn recorded(settings: &Settings, setup: &Setup) -> Result<Subject, String> {
        let mut db = Database::default();
        Workspace::new(&mut db, settings.clone());
        let file = |module: &Module| {
            let origin = match module.origin {
                trace::Origin::User => Origin::User,
                trace::Origin::Dependency => Origin::Dependency,
                trace::Origin::Bundled => Origin::Bundled,
            };
            SourceFile::new(
                &db,
                module.path.as_str().into(),
                origin,
                module.text.as_str().into(),
                BTreeMap::new(),
            )
        };
        let files: Vec<SourceFile> = setup.modules.iter().map(file).collect();
        for (module, file) in setup.modules.iter().zip(&files) {
            let imports = module.imports.iter().map(|(name, &index)| (name.into(), files[index]));
            file.set_imports(&mut db).to(imports.collect());
        }
        let imports: Vec<_> = setup.goal_imports.iter().map(|&index| files[index]).collect();
        require_no_errors(&db, &reachable(&db, files[0], &imports))?;
        let subject = Subject::new(&db, files[0], &imports, &setup.goal);
        let mut subject = subject.map_err(|errors| goal_errors(&setup.goal, &errors))?;
        (subject.options.search, subject.first) = (setup.search.into(), setup.first);
        subject.options.strategy = setup.strategy;
        subject.options.heap_limit = settings.limits.heap_bytes;
        Ok(subject)
    }

    /// All that a trace needs to make this subject again.
    pub fn setup(&self) -> Setup {
        let db = &self.db;
        let index = |file| self.modules.get_index_of(file).expect("it was reached");
        let module = |file: &SourceFile| Module {
            path: file.path(db).to_string_lossy().into_owned(),
            origin: match file.origin(db) {
                Origin::User => trace::Origin::User,
                Origin::Dependency => trace::Origin::Dependency,
                Origin::Bundled => trace::Origin::Bundled,
            },
            text: file.text(db).to_string(),
            imports: file
                .imports(db)
                .iter()
                .map(|(name, file)| (name.to_string(), index(file)))
                .collect(),
        };
        Setup {
            modules: self.modules.iter().map(module).collect(),
            goal: self.goal_text.clone(),
            goal_imports: self.goal_imports.iter().map(index).collect(),
            search: self.program.query().map_or(self.options.search, |_| Search::Fair).into(),
            strategy: self.options.strategy,
            first: self.first,
            seed: if let Schedule::Seeded(seed) = self.options.schedule {
                Some(seed)
            } else {
                None
            },
            formulas: self.formulas.clone(),
        }
    }

    /// Checks these formulas, each of which may have a name, and those of the program's pragmas.
    pub fn monitor(&mut self, formulas: &[String]) -> Result<(), String> {
        for given in formulas.iter().filter(|it| !it.trim().is_empty()) {
            let (name, text) = Formula::split_name(given);
            let text = text.trim_start();
            let formula = Formula::parse(text);
            let formula = formula.map_err(|it| format!("in a formula, {}", it.render(text)))?;
            self.monitors.add(name, formula);
            self.formulas.push(given.clone());
        }
        let own = self.modules.iter().filter(|file| file.origin(&self.db) == Origin::User);
        for pragma in own.flat_map(|&file| formula_pragmas(&self.db, file)) {
            self.monitors.add(pragma.name.as_deref(), pragma.formula);
        }
        Ok(())
    }

    pub fn set_strategy(&mut self, strategy: Strategy) -> Result<(), String> {
        if strategy != Strategy::Needed && self.program.query().is_some() {
            return Err("a strategy can be chosen for Curry only".to_owned());
        }
        self.options.strategy = strategy;
        Ok(())
    }

    /// A machine that is about to evaluate the goal.
    pub fn machine(&self, mode: Mode) -> Machine {
        let mut machine =
            Machine::new(self.program.clone(), Options { mode, ..self.options.clone() });
        match self.program.query() {
            Some(query) => machine.start_process(query.process(mode)),
            None => machine.start(&self.goal),
        }
        machine
    }

    pub fn goal_text(&self) -> &str {
        &self.goal_text
    }

    pub fn goal_span(&self) -> Option<Span> {
        self.program.function(self.goal.function).span
    }

    pub fn module_name(&self) -> &str {
        module_name(&self.db, self.main_file())
    }

    pub(crate) fn main_file(&self) -> SourceFile {
        self.modules[0]
    }

    pub fn main_module(&self) -> (&Database, SourceFile) {
        (&self.db, self.main_file())
    }

    pub fn main_source(&self) -> SourceId {
        self.program.source_of(self.main_file())
    }

    /// Of every module, the goal's first.
    pub fn sources(&self) -> impl Iterator<Item = SourceId> {
        self.modules.iter().map(|&file| self.program.source_of(file))
    }

    pub fn file_of(&self, source: SourceId) -> Option<SourceFile> {
        self.modules.iter().copied().find(|&file| self.program.source_of(file) == source)
    }

    /// The module at this path, even by way of a link.
    pub fn source_at(&self, path: &Path) -> Option<SourceId> {
        let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| normalize(path));
        let (db, wanted) = (&self.db, identity(path));
        let is_it = |file: &&SourceFile| {
            file.origin(db) != Origin::Bundled && identity(file.path(db)) == wanted
        };
        self.modules.iter().find(is_it).map(|&file| self.program.source_of(file))
    }

    /// Whether it was written by the user, and not for a library.
    pub(crate) fn is_own(&self, span: Option<Span>) -> bool {
        span.is_some_and(|span| !self.program.source(span.source).is_library)
    }

    /// Such as ` (Peano.curry:12)`, to follow a name.
    pub(crate) fn aside(&self, span: Option<Span>) -> String {
        span.map(|span| format!(" ({})", self.place(span))).unwrap_or_default()
    }

    /// Such as `Peano.curry`, `Prelude.curry` or `goal`.
    pub fn source_name(&self, source: SourceId) -> String {
        let name = self.file_of(source).and_then(|file| file.path(&self.db).file_name());
        name.map_or_else(|| "goal".to_owned(), |name| name.to_string_lossy().into_owned())
    }

    /// Such as `Peano.curry:12`.
    pub fn place(&self, span: Span) -> String {
        match self.file_of(span.source) {
            Some(_) => {
                let line = self.program.source(span.source).position(span.range.start()).line;
                format!("{}:{line}", self.source_name(span.source))
            }
            None => "the goal".to_owned(),
        }
    }

    /// The text of a span on one line, cut short if it is long.
    pub(crate) fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 80;
        let text = self
            .program
            .source(span.source)
            .slice(span.range)
            .split_whitespace()
            .take(LONGEST)
            .join(" ");
        text.char_indices()
            .nth(LONGEST)
            .map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]))
    }
}

fn rules_of(db: &Database, file: SourceFile) -> Option<Arc<logic::File>> {
    haldi_dialects::read(db, file)?.logic()
}

fn reachable(db: &Database, file: SourceFile, imports: &[SourceFile]) -> IndexSet<SourceFile> {
    let mut modules: IndexSet<_> = std::iter::once(file).chain(imports.iter().copied()).collect();
    let mut next = 0;
    while let Some(&module) = modules.get_index(next) {
        modules.extend(module.imports(db).values());
        next += 1;
    }
    modules
}

fn require_no_errors(db: &Database, modules: &IndexSet<SourceFile>) -> Result<(), String> {
    let own = modules.iter().filter(|file| file.origin(db) != Origin::Bundled);
    let errors = own.flat_map(|&file| errors(db, file).into_iter().map(move |error| (file, error)));
    let lines = errors.take(LISTED_ERRORS).map(|(file, error)| {
        let place = position(file.text(db).clone(), &error);
        format!("{}:{}:{}: {}", file.path(db).display(), place.line, place.column, error.message)
    });
    match lines.collect_vec().join("\n") {
        errors if errors.is_empty() => Ok(()),
        errors => Err(format!("the program has errors:\n{errors}")),
    }
}

pub(crate) fn goal_errors(goal: &str, errors: &[Diagnostic]) -> String {
    let line = |error| {
        format!("column {} of `{goal}`: {}", position(goal.into(), error).column, error.message)
    };
    errors.iter().map(line).join("\n")
}

fn position(text: Arc<str>, error: &Diagnostic) -> haldi_core::Position {
    Source::new("".into(), None, text, false).position(error.range.start())
}
