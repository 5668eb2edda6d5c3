//! `haldi repl`
//!
//! **Invariant:** the modules in scope have no errors. A load that fails leaves the Prelude alone
//! in scope, and `:reload` tries again.

mod completion;
mod input;
mod settings;

use std::{
    env, fs,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    time::Instant,
};

use haldi_project::Settings;
use haldi_semantics::{
    BodyId, Code, GoalId, Origin, SourceFile, exports, goal_diagnostics, module_name, module_scope,
    types,
};
use rustyline::{CompletionType, Config, Editor, error::ReadlineError, history::FileHistory};

use self::{completion::Completions, input::Action, settings::ReplSettings};
use crate::{
    evaluation::{Evaluation, SearchOptions},
    exit::{Exit, Failure, Outcome},
    interrupt::{self, IfStuck},
    session::Session,
    terminal,
};

/// The name of the empty module that goals are in when none is loaded. No import can spell it.
const NOTHING_LOADED: &str = "<repl>.curry";

#[derive(clap::Args)]
pub(crate) struct Repl {
    /// The module to load at the start
    file: Option<PathBuf>,
    #[command(flatten)]
    search: SearchOptions,
}

struct Interpreter<'a> {
    session: &'a mut Session,
    editor: Editor<Completions, FileHistory>,
    settings: ReplSettings,
    empty_module: SourceFile,
    /// What `:load` and `:add` last named.
    target: Option<PathBuf>,
    added_names: Vec<String>,
    main: SourceFile,
    added: Vec<SourceFile>,
}

impl Repl {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        // Asking for the cursor keeps the prompt from erasing output that ends without a newline.
        let config =
            Config::builder().completion_type(CompletionType::List).check_cursor_position(true);
        let editor = Editor::with_config(config.max_history_size(1_000)?.build())?;
        let empty_module =
            session.workspace.set_overlay(&mut session.db, NOTHING_LOADED.as_ref(), "")?;
        let import_paths = session.workspace.settings().import_paths.clone();
        let mut interpreter = Interpreter {
            session,
            editor,
            settings: ReplSettings { search: self.search, import_paths, ..ReplSettings::default() },
            empty_module,
            target: self.file,
            added_names: Vec::new(),
            main: empty_module,
            added: Vec::new(),
        };
        if let Some(target) = interpreter.target.clone() {
            interpreter.find(&target)?;
        }
        interrupt::listen(IfStuck::Ask);
        interpreter.converse()
    }
}

impl Interpreter<'_> {
    fn converse(&mut self) -> Outcome {
        let is_attended = io::stdin().is_terminal();
        let history = history_file().filter(|_| is_attended);
        if let Some(history) = &history {
            // History is a convenience, so a missing or read-only file is not worth a message.
            let _ = self.editor.load_history(history);
        }
        if is_attended {
            terminal::say(concat!("Haldi ", env!("CARGO_PKG_VERSION"), ". Type a goal, or :help."));
        }
        self.load().unwrap_or_else(|failure| _ = failure.report());
        loop {
            let prompt = if is_attended { self.prompt() } else { String::new() };
            let line = match self.editor.readline(&prompt) {
                Ok(line) => line,
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => return Ok(Exit::Success),
                Err(error) => return Err(error.into()),
            };
            if let Some(history) = &history
                && self.editor.add_history_entry(line.trim())?
            {
                let _ = self.editor.append_history(history);
            }
            interrupt::take();
            match input::parse(&line) {
                Ok((Action::Quit, _)) => return Ok(Exit::Success),
                Ok((action, argument)) => {
                    self.perform(action, argument).unwrap_or_else(|failure| _ = failure.report())
                }
                Err(message) => terminal::error(message),
            }
        }
    }

    fn perform(&mut self, action: Action, argument: &str) -> Outcome<()> {
        match action {
            Action::Eval if argument.is_empty() || argument.starts_with("--") => Ok(()),
            Action::Eval => self.evaluate(argument),
            Action::Type => self.show_type(argument),
            Action::Load => {
                let target = PathBuf::from(argument.trim_matches(['"', '\'']).replace("\\ ", " "));
                let (file, db) = (self.find(&target)?, &self.session.db);
                // The search path that found a module by name goes away with the loaded one.
                let is_bundled = file.origin(db) == Origin::Bundled;
                let target = if is_bundled { target } else { self.session.display(file.path(db)) };
                (self.target, self.added_names) = (Some(target), Vec::new());
                self.reload()
            }
            Action::Reload => self.reload(),
            Action::Add => argument.split_whitespace().try_for_each(|name| {
                if self.add(name)? {
                    self.added_names.push(name.to_owned());
                }
                self.refresh_completions();
                Ok(())
            }),
            Action::Set if argument.is_empty() => Ok(writeln!(io::stdout(), "{}", self.settings)?),
            Action::Set => self.set(argument),
            Action::Help => Ok(writeln!(io::stdout(), "{}", input::help())?),
            Action::Quit => Ok(()),
        }
    }

    fn evaluate(&mut self, goal: &str) -> Outcome<()> {
        let started = Instant::now();
        let ReplSettings { search, arguments, is_interactive, shows_time, .. } = &self.settings;
        let evaluation = Evaluation::new(self.session, self.main, &self.added, goal, search)?;
        let mut asks = *is_interactive;
        let outcome = evaluation.run(arguments.clone(), || {
            if !asks {
                return true;
            }
            let reply = self.editor.readline("More answers? [Y(es)/n(o)/a(ll)] ");
            let reply = reply.map_or("n".into(), |reply| reply.trim().to_lowercase());
            asks = !reply.starts_with('a');
            !reply.starts_with('n')
        });
        if *shows_time {
            terminal::say(format_args!("({:.3} s)", started.elapsed().as_secs_f64()));
        }
        outcome.map(drop)
    }

    fn show_type(&mut self, text: &str) -> Outcome<()> {
        let imports = self.session.goal_imports(self.main, &self.added, text)?;
        let db = &self.session.db;
        let goal = GoalId::new(db, self.main, text.to_owned(), imports, Vec::new());
        let mut errors = goal_diagnostics(db, goal);
        // An overloaded expression cannot be run, but it has a type.
        errors.retain(|it| it.is_error() && it.code != Code::OverloadedGoal);
        if !errors.is_empty() {
            return Err(self.session.bad_goal(text, &errors));
        }
        let scheme = types::infer(db, BodyId::Goal(goal)).scheme();
        Ok(writeln!(io::stdout(), "{text} :: {}", scheme.display(db))?)
    }

    fn set(&mut self, options: &str) -> Outcome<()> {
        self.settings = self.settings.with(options).map_err(Failure::bad_input)?;
        let Session { db, workspace, .. } = self.session;
        let import_paths = self.settings.import_paths.clone();
        if workspace.settings().import_paths == import_paths {
            return Ok(());
        }
        workspace.set_settings(db, Settings { import_paths, ..workspace.settings().clone() });
        self.load()
    }

    fn reload(&mut self) -> Outcome<()> {
        self.session.workspace.reload(&mut self.session.db);
        self.load()
    }

    /// Brings the target and the added modules into scope, as far as they have no errors.
    fn load(&mut self) -> Outcome<()> {
        (self.main, self.added) = (self.empty_module, Vec::new());
        let mut attempt = || {
            if let Some(target) = self.target.clone() {
                let file = self.find(&target)?;
                self.session.require_no_errors(file)?;
                self.main = file;
            }
            self.added_names.clone().iter().try_for_each(|name| self.add(name).map(drop))
        };
        let outcome = attempt();
        self.refresh_completions();
        outcome
    }

    /// Says whether the module is new to the scope.
    fn add(&mut self, name: &str) -> Outcome<bool> {
        let file = self.find(name.as_ref())?;
        self.session.require_no_errors(file)?;
        let is_new = file != self.main && !self.added.contains(&file);
        self.added.extend(is_new.then_some(file));
        Ok(is_new)
    }

    /// A file, or else a module that the loaded one or the current folder could import.
    fn find(&mut self, target: &Path) -> Outcome<SourceFile> {
        let as_file = self.session.open(target);
        let name = target.to_str().filter(|name| haldi_syntax::is_module_name(name));
        let Some(name) = name.filter(|name| as_file.is_err() && !name.ends_with("curry")) else {
            return as_file;
        };
        for importer in [self.main, self.empty_module] {
            if let Some(file) =
                self.session.workspace.import(&mut self.session.db, importer, name)?
            {
                return Ok(file);
            }
        }
        Err(Failure::bad_input(format_args!("there is no file or module `{name}`")))
    }

    fn prompt(&self) -> String {
        let files = std::iter::once(self.main).chain(self.added.iter().copied());
        let name = |file| match file == self.empty_module {
            true => "Prelude",
            false => module_name(&self.session.db, file).as_str(),
        };
        format!("{}> ", files.map(name).collect::<Vec<_>>().join(" "))
    }

    fn refresh_completions(&mut self) {
        if !io::stdin().is_terminal() {
            return;
        }
        let db = &self.session.db;
        let scope = module_scope(db, self.main);
        let mut completions = Completions::default();
        completions.names.extend(scope.visible(None).map(|(name, _)| name.to_string()));
        for qualifier in scope.qualifiers() {
            let names = scope.visible(Some(qualifier));
            completions.names.extend(names.map(|(name, _)| format!("{qualifier}.{name}")));
        }
        for &file in &self.added {
            for (name, _) in exports(db, file).iter() {
                let qualified = format!("{}.{name}", module_name(db, file));
                completions.names.extend([name.to_string(), qualified]);
            }
        }
        let modules = self.session.workspace.importable_modules(self.main);
        completions.modules.extend(modules.into_iter().map(String::from));
        self.editor.set_helper(Some(completions));
    }
}

fn history_file() -> Option<PathBuf> {
    let configured = env::var_os("XDG_STATE_HOME").filter(|it| !it.is_empty()).map(PathBuf::from);
    let folder = configured.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("haldi");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

impl From<ReadlineError> for Failure {
    fn from(error: ReadlineError) -> Failure {
        Failure::bad_input(format_args!("cannot read the input: {error}"))
    }
}
