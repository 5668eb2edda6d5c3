//! OBJ's objects and Maude's functional modules, without matching modulo axioms.

mod attributes;
mod declarations;
mod equations;
mod joining;
mod mixfix;
mod modules;
mod notation;
mod outline;
mod print;
mod reduction;
mod terms;
mod tokens;

use std::sync::Arc;

use haldi_machine::Options;
use haldi_semantics::{Code, Diagnostic};
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use self::{
    mixfix::Grammar,
    notation::Notation,
    outline::{Statement, outline},
    reduction::Reduction,
    tokens::{Token, syntax_error, tokenize},
};
use crate::{
    Document, Search,
    system::{SortId, SymbolId, System, Term},
};

pub struct File {
    modules: Vec<Arc<Module>>,
    /// The file's `reduce` commands.
    reductions: Vec<(Arc<Module>, Term)>,
    diagnostics: Vec<Diagnostic>,
}

/// A module together with all that it imports.
#[derive(Debug, Clone, Default)]
pub struct Module {
    pub name: SmolStr,
    /// Of its name.
    pub range: TextRange,
    /// Where its last statement ends.
    pub end: TextSize,
    pub system: System,
    /// Those that it declares itself.
    pub variables: IndexMap<SmolStr, SortId>,
    /// By symbol.
    operators: Vec<Operator>,
    grammar: Grammar,
    /// The words whose declarations have errors. A term with one is not read.
    damaged: FxHashSet<SmolStr>,
    lacks_imports: bool,
    max_nesting: usize,
}

#[derive(Debug, Clone)]
struct Operator {
    notation: Notation,
    /// Of its name in its first declaration, unless it is built in.
    range: Option<TextRange>,
    is_declared_constructor: bool,
}

impl Operator {
    fn new(notation: Notation) -> Operator {
        Operator { notation, range: None, is_declared_constructor: false }
    }
}

impl Module {
    /// Where the operator is declared, unless it is built in.
    pub fn declaration(&self, symbol: SymbolId) -> Option<TextRange> {
        self.operators.get(symbol.0)?.range
    }

    pub fn is_declared_constructor(&self, symbol: SymbolId) -> bool {
        self.operators[symbol.0].is_declared_constructor
    }

    /// Reads a term without variables.
    pub fn goal(&self, text: &str) -> Result<Term, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        let mut tokens = tokenize(text, &mut errors);
        tokens.pop_if(|it| it.text == ".");
        let term = self.ground_term(&tokens, TextRange::up_to(TextSize::of(text)));
        if errors.is_empty() { term } else { Err(errors) }
    }

    /// Whether this is named as the specification of the other: `GAMESPEC` or `GAME-SPEC` of `GAME`.
    pub fn specifies(&self, other: &Module) -> bool {
        matches!(self.name.strip_prefix(other.name.as_str()), Some("SPEC" | "-SPEC"))
    }
}

impl File {
    pub fn read(text: &str, max_nesting: usize) -> File {
        let mut errors = Vec::new();
        let outline = outline(&tokenize(text, &mut errors), &mut errors);
        let read =
            |count| modules::read(&outline.modules[..count], max_nesting, &mut errors).into();
        let modules = (1..=outline.modules.len()).map(read).collect_vec();
        if modules.is_empty() && errors.is_empty() {
            let error = syntax_error(TextRange::default(), "this file has no module");
            errors.push(error.with_note("One starts with `obj NAME is` or `fmod NAME is`."));
        }
        let reductions = outline.reductions.iter();
        let (reductions, wrong): (Vec<_>, Vec<_>) =
            reductions.map(|(count, it)| reduction(&modules[..*count], it)).partition_result();
        // An imported module is read again by each one that imports it.
        let errors = errors.into_iter().chain(wrong.into_iter().flatten());
        let errors = errors.unique_by(|it| (it.range, it.message.clone()));
        let diagnostics = errors.sorted_by_key(|it| it.range.start()).collect();
        File { modules, reductions, diagnostics }
    }

    pub fn modules(&self) -> impl DoubleEndedIterator<Item = &Module> {
        self.modules.iter().map(|it| &**it)
    }

    /// The last module that is not the specification of another. A file without errors has one.
    pub fn main(&self) -> Option<&Arc<Module>> {
        self.modules.iter().rfind(|it| !self.modules().any(|other| it.specifies(other)))
    }
}

fn reduction(
    modules: &[Arc<Module>],
    statement: &Statement<'_>,
) -> Result<(Arc<Module>, Term), Vec<Diagnostic>> {
    let (module, tokens) = match &statement.tokens[..] {
        [Token { text: "in", .. }, name, Token { text: ":", .. }, rest @ ..] => {
            (modules.iter().rfind(|it| it.name == name.text), rest)
        }
        tokens => (modules.last(), tokens),
    };
    let message = "the module of this command is not defined before it";
    let module = module
        .ok_or_else(|| vec![Diagnostic::new(Code::ModuleNotFound, statement.range, message)])?;
    Ok((module.clone(), module.ground_term(tokens, statement.range)?))
}

impl Document for File {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn goals(&self, options: &Options) -> Vec<Box<dyn Search>> {
        if self.reductions.is_empty() {
            return Vec::from_iter(self.goal("main", options).ok());
        }
        self.reductions
            .iter()
            .map(|(it, goal)| Reduction::start(it.clone(), goal, options))
            .collect()
    }

    fn goal(&self, text: &str, options: &Options) -> Result<Box<dyn Search>, Vec<Diagnostic>> {
        let module = self.main().ok_or_else(Vec::new)?;
        Ok(Reduction::start(module.clone(), &module.goal(text)?, options))
    }
}
