//! Resolution, for XSG and axiomatic language.
//!
//! Both are read into rules over atoms and flat sequences. A branch of the search is a
//! [`Process`]: the goals that are left. The machine orders the branches, so limits, traces and
//! the debugger work as they do for Curry.
//!
//! **Invariants**
//! - Every answer is found after finitely many steps, whatever the other branches do.
//! - No answer is given twice.
//! - A step does a bounded amount of guessing. An equation with endless unifiers takes endless steps.

mod goal;
mod inspect;
mod memory;
mod process;
mod program;
mod select;
mod substitution;
pub(crate) mod term;
pub(crate) mod theory;
mod unify;
mod yields;

use std::sync::Arc;

use haldi_core::{Program, Source};
use haldi_machine::{Machine, Mode, Options, Stop};
use haldi_semantics::Diagnostic;
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub use self::{
    inspect::{Frame, Inspection},
    process::Process,
    program::{FILE, GOAL},
};
use self::{
    program::Outline,
    term::{Term, Variable},
    theory::{Rule, Theory},
};
use crate::{Dialect, Document, Progress, Search, names::Names, system::Nowhere};

pub struct File {
    pub(crate) language: Box<dyn Language>,
    pub(crate) theory: Theory,
    diagnostics: Vec<Diagnostic>,
    names: Names,
}

/// How a language reads goals and writes terms, given the file that they belong to.
pub(crate) trait Language: Send + Sync {
    fn dialect(&self) -> Dialect;

    fn default_goal(&self) -> Option<&'static str>;

    fn goal(&self, text: &str) -> Result<Rule, Vec<Diagnostic>>;

    /// With spaces between them.
    fn write_items(&self, items: &[Term], page: &mut Page<'_>);

    /// The last items of a call are its results.
    fn write_call(&self, call: &Term, results: usize, page: &mut Page<'_>);

    fn write_answer(&self, answer: &Term, page: &mut Page<'_>);

    /// A name for the variable of an answer that is the first, the second and so on.
    fn made_up_name(&self, variable: Variable, index: usize) -> String;
}

/// Text under way, which is cut off at a length.
pub(crate) struct Page<'a> {
    text: String,
    limit: usize,
    name: &'a mut dyn FnMut(Variable) -> String,
}

/// A goal without errors, in a file without errors.
pub struct Query {
    file: Arc<File>,
    rule: Rule,
    text: Arc<str>,
}

impl Page<'_> {
    pub(crate) fn fill(
        limit: usize,
        name: &mut dyn FnMut(Variable) -> String,
        write: impl FnOnce(&mut Page<'_>),
    ) -> String {
        let mut page = Page { text: String::new(), limit, name };
        write(&mut page);
        if page.is_full() {
            page.text.truncate(page.text.floor_char_boundary(limit));
            page.text.push('…');
        }
        page.text
    }

    pub(crate) fn is_full(&self) -> bool {
        self.text.len() > self.limit
    }

    pub(crate) fn put(&mut self, text: &str) {
        self.text += text;
    }

    pub(crate) fn put_variable(&mut self, variable: Variable) {
        self.text += &(self.name)(variable);
    }
}

impl File {
    pub(crate) fn new(
        language: impl Language + 'static,
        theory: Theory,
        mut diagnostics: Vec<Diagnostic>,
        mut names: Names,
    ) -> File {
        diagnostics.sort_by_key(|it| it.range.start());
        names.words.sort_by_key(|it| it.range.start());
        File { language: Box::new(language), theory, diagnostics, names }
    }

    pub fn dialect(&self) -> Dialect {
        self.language.dialect()
    }

    /// What is run when no goal is given.
    pub fn default_goal(&self) -> Option<&'static str> {
        self.language.default_goal()
    }

    /// The file must have no errors. Fails with those of the goal.
    pub fn query(self: &Arc<Self>, text: &str) -> Result<Arc<Query>, Vec<Diagnostic>> {
        Ok(Arc::new(Query {
            file: self.clone(),
            rule: self.language.goal(text)?,
            text: text.into(),
        }))
    }

    /// How many functions the [`Query::program`] has for the file. They are numbered from 0.
    pub fn functions(&self) -> usize {
        self.theory.owners.len()
    }
}

impl Query {
    pub fn file(&self) -> &Arc<File> {
        &self.file
    }

    /// The names and places of the rules, as events refer to them. Its last function is the goal.
    pub fn program(self: &Arc<Self>, file: Source) -> Arc<dyn Program> {
        Arc::new(Outline::new(self.clone(), file))
    }

    /// The start of the search. In debug code it remembers its calls.
    pub fn process(self: &Arc<Self>, mode: Mode) -> Arc<Process> {
        Arc::new(Process::new(self.clone(), mode == Mode::Debug))
    }

    pub fn search(self: &Arc<Self>, options: &Options) -> Enumeration {
        let program = self.program(Source::new("".into(), None, "".into(), false));
        let mut machine = Machine::new(program, options.clone());
        machine.start_process(self.process(options.mode));
        Enumeration(machine)
    }

    /// Whether a condition is resolved only if its result is needed.
    fn is_lazy(&self) -> bool {
        self.file.dialect() == Dialect::Xsg
    }

    fn first_serial(&self) -> u64 {
        let conditions = self.rule.conditions.iter().map(|it| &it.term);
        let equations = self.rule.equations.iter().flat_map(|(left, right)| [left, right]);
        let terms = conditions.chain(equations).chain([&self.rule.conclusion]);
        terms.flat_map(Term::variables).map(|it| it.serial + 1).max().unwrap_or(0)
    }

    fn own_name(&self, variable: Variable) -> Option<&str> {
        let own = self.rule.variables.get(variable.serial as usize);
        own.filter(|(name, it)| *it == variable && !name.is_empty()).map(|(name, _)| name.as_str())
    }

    /// The goal's variables keep their names.
    fn show_answer(&self, answer: &Term) -> String {
        let (language, variables) = (&self.file.language, answer.variables());
        let taken = self.rule.variables.iter().filter(|(_, it)| variables.contains(it));
        let (taken, mut count) = (taken.map(|(name, _)| name.as_str()).collect_vec(), 0..);
        let mut names = FxHashMap::default();
        let mut name = |variable| match self.own_name(variable) {
            Some(name) => name.to_owned(),
            None => String::clone(names.entry(variable).or_insert_with(|| {
                let mut names = count.by_ref().map(|it| language.made_up_name(variable, it));
                names.find(|it| !taken.contains(&it.as_str())).unwrap_or_default()
            })),
        };
        Page::fill(usize::MAX, &mut name, |page| language.write_answer(answer, page))
    }
}

/// The answers to a query, one at a time.
pub struct Enumeration(Machine);

impl Search for Enumeration {
    fn advance(&mut self) -> Progress {
        match self.0.run(&mut Nowhere, &mut ()) {
            Stop::Answer => Progress::Answer(self.0.answer().unwrap_or_default()),
            Stop::Finished(outcome) => Progress::Ended(outcome, None),
            _ => Progress::Underway,
        }
    }
}

impl Document for Arc<File> {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn names(&self) -> Option<&Names> {
        Some(&self.names)
    }

    fn logic(&self) -> Option<Arc<File>> {
        Some(self.clone())
    }

    fn goals(&self, options: &Options) -> Vec<Box<dyn Search>> {
        Vec::from_iter(self.default_goal().and_then(|it| self.goal(it, options).ok()))
    }

    fn goal(&self, text: &str, options: &Options) -> Result<Box<dyn Search>, Vec<Diagnostic>> {
        Ok(Box::new(self.query(text)?.search(options)))
    }
}
