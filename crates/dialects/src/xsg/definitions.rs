//! The definitions of a file, and how many arguments and results each has.

use std::iter::successors;

use haldi_semantics::{Code, Diagnostic};
use indexmap::IndexMap;
use itertools::Itertools;
use smol_str::SmolStr;
use text_size::TextRange;

use super::{
    counted,
    sentence::{Reader, split_sentence},
};
use crate::{
    forms::{Form, syntax_error},
    logic::theory::Rule,
    names::{Kind, Meaning},
};

#[derive(Debug, Clone, Default)]
pub(super) struct Signatures {
    pub(super) functions: IndexMap<SmolStr, Signature>,
    /// As each is first used.
    pub(super) constructors: IndexMap<SmolStr, Signature>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Signature {
    pub(super) arguments: usize,
    /// As in the first sentence. A function without one has any number.
    pub(super) results: Option<usize>,
    pub(super) range: TextRange,
    pub(super) symbol: usize,
}

struct Definition<'f, 'a> {
    form: &'f Form<'a>,
    name: &'a str,
    parameters: &'f [Form<'a>],
    sentences: &'f [Form<'a>],
    results: Option<usize>,
}

impl<'a> Reader<'a> {
    pub(super) fn definitions(&mut self, forms: &[Form<'a>]) -> Vec<Rule> {
        if forms.is_empty() && self.diagnostics.is_empty() {
            self.not_a_definition(TextRange::default(), "this file has no definition");
        }
        let (mut definitions, mut is_astray) = (Vec::new(), false);
        for form in forms {
            let is_definition = form.head() == Some("define");
            if is_definition {
                definitions.extend(self.definition(form));
            } else if !is_astray && !form.is_damaged {
                self.not_a_definition(form.start(), "expected a definition");
            }
            is_astray = !is_definition;
        }
        definitions.iter().flat_map(|it| self.sentences(it)).collect()
    }

    fn not_a_definition(&mut self, range: TextRange, message: &str) {
        let note = "A definition is `(define NAME PARAMETERS SENTENCES)`.";
        self.diagnostics.push(syntax_error(range, message).with_note(note));
    }

    fn definition<'f>(&mut self, form: &'f Form<'a>) -> Option<Definition<'f, 'a>> {
        let items = form.items();
        self.names.mark(items[0].range, Meaning::Keyword);
        let Some((name, range)) = items.get(1).and_then(|it| Some((it.word()?, it.range))) else {
            self.not_a_definition(items[0].range, "`define` needs the name of a function");
            return None;
        };
        let arguments = items[2..].iter().take_while(|it| it.word().is_some()).count();
        let (parameters, sentences) = items[2..].split_at(arguments);
        let results = sentences.iter().find_map(split_sentence).map(|(results, ..)| results.len());
        let symbol = match self.signatures.functions.get(name) {
            Some(first) => {
                let message = format!("`{name}` is defined twice");
                let error = Diagnostic::new(Code::DuplicateDefinition, range, message);
                self.diagnostics.push(error.with_label(first.range, "first defined here"));
                first.symbol
            }
            None => {
                let gives = results.map_or("no sentence".to_owned(), |it| counted(it, "result"));
                let detail =
                    format!("a function with {} and {gives}", counted(arguments, "argument"));
                let symbol = self.names.declare(name, Kind::Function, detail);
                let signature = Signature { arguments, results, range, symbol };
                self.signatures.functions.insert(name.into(), signature);
                symbol
            }
        };
        self.names.mention(range, symbol, true);
        self.names.symbols[symbol].extents.push(form.range);
        Some(Definition { form, name, parameters, sentences, results })
    }

    /// A damaged definition is read for its names alone, since its errors would only be follow-ups.
    fn sentences<'f>(&mut self, definition: &Definition<'f, 'a>) -> Vec<Rule> {
        let (known, mut rules) = (self.diagnostics.len(), Vec::new());
        self.is_damaged = definition.form.is_damaged;
        self.parameters(definition.parameters);
        // A sentence that lacks its `)` has taken the next one in.
        let swallowed = |form: &&'f Form<'a>| {
            form.items()
                .iter()
                .find(|it| definition.form.is_damaged && split_sentence(it).is_some())
        };
        // Forms in a row that are no sentences are one mistake, such as a missing `(`.
        let is_same_mistake =
            |a: &&Form<'_>, b: &&Form<'_>| split_sentence(a).or(split_sentence(b)).is_none();
        for form in definition
            .sentences
            .iter()
            .dedup_by(is_same_mistake)
            .flat_map(|it| successors(Some(it), swallowed))
        {
            let count = split_sentence(form).map(|(results, ..)| results.len());
            if let Some((count, first)) = count.zip(definition.results).filter(|(a, b)| a != b) {
                let (name, count) = (definition.name, counted(count, "result"));
                let message =
                    format!("this sentence has {count}, but the first of `{name}` has {first}");
                self.diagnostics.push(Diagnostic::new(Code::ResultCount, form.start(), message));
            }
            rules.extend(self.sentence(definition.name, form));
        }
        if self.is_damaged {
            self.diagnostics.truncate(known);
        }
        rules
    }
}
