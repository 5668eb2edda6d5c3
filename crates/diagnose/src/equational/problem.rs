//! A program and its specification as one rewrite system.

use std::sync::Arc;

use haldi_dialects::system::{Rule, SortId, SymbolId, System, Term};
use haldi_semantics::{Code, Diagnostic, SourceFile};
use haldi_syntax::{TextRange, TextSize};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::Finding;

const MOST_VALUES: usize = 4;
const LONGEST_TERM: usize = 120;

pub(super) struct Problem {
    pub(super) file: SourceFile,
    pub(super) text: Arc<str>,
    /// A rule may be blamed and changed if it has a range, which is one of `text`.
    pub(super) system: System,
    pub(super) subjects: Vec<Subject>,
    /// What inputs and corrections may be made of.
    pub(super) vocabulary: Vec<SymbolId>,
    /// For each of the program's own functions.
    pub(super) homes: FxHashMap<SymbolId, Home>,
    pub(super) language: Box<dyn Language>,
    /// What is wrong with the specification's signature.
    pub(super) complaints: Vec<Finding>,
}

/// A function that has a specification.
pub(super) struct Subject {
    pub(super) function: SymbolId,
    pub(super) reference: SymbolId,
    /// Where the reference is defined.
    pub(super) source: (SourceFile, TextRange),
}

#[derive(Clone, Copy)]
pub(super) struct Home {
    /// Where the lack of a rule is reported.
    pub(super) name: TextRange,
    /// Where a new rule goes.
    pub(super) end: TextSize,
}

/// Terms and rules in the user's syntax.
pub(super) trait Language: Send + Sync {
    /// `names` holds those of the variables, by their numbers.
    fn term(&self, term: &Term, names: &[String]) -> String;

    /// `None` if it cannot be written at this place. A variable with an empty name is given one.
    fn rule(&self, rule: &Rule, place: TextSize) -> Option<String>;
}

impl Problem {
    pub(super) fn subject(&self, function: SymbolId) -> Option<&Subject> {
        self.subjects.iter().find(|it| it.function == function)
    }

    pub(super) fn kind(&self, sort: SortId) -> SortId {
        self.system[sort].kind
    }

    pub(super) fn result_kind(&self, symbol: SymbolId) -> SortId {
        self.kind(self.system[symbol].signatures[0].result)
    }

    /// A term without variables.
    pub(super) fn show(&self, term: &Term) -> String {
        let text = self.language.term(term, &[]);
        match text.char_indices().nth(LONGEST_TERM) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }

    /// "gives `a` and `b`", or "has no value".
    pub(super) fn gives(&self, values: &IndexSet<Term>) -> String {
        let shown = values.iter().take(MOST_VALUES).map(|it| format!("`{}`", self.show(it)));
        let mut shown =
            shown.chain((values.len() > MOST_VALUES).then(|| "more".into())).collect_vec();
        match shown.pop() {
            None => "has no value".into(),
            Some(only) if shown.is_empty() => format!("gives {only}"),
            Some(last) => format!("gives {} and {last}", shown.join(", ")),
        }
    }
}

impl Subject {
    pub(super) fn complaint(&self, code: Code, message: String) -> Finding {
        let (file, range) = self.source;
        Finding { file, diagnostic: Diagnostic::new(code, range, message), counterexample: None }
    }
}
