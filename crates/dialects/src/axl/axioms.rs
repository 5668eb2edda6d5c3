//! Axioms and their expressions.

use haldi_semantics::{Code, Diagnostic, Edit, Severity};
use haldi_syntax::ErrorCode;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::shorthand::{characters, string, symbol};
use crate::{
    deeper,
    forms::{Form, Shape, syntax_error},
    logic::{
        term::{Term, Variable},
        theory::{Condition, Rule},
    },
    names::{Kind, Meaning, Names},
};

const FORMAT: &str = "An axiom is `CONCLUSION.` or `CONCLUSION < CONDITION, CONDITION.`";

pub(super) struct Reader<'a> {
    text: &'a str,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) names: Names,
    /// Atoms and symbols, each with its entry in the names.
    constants: FxHashMap<&'a str, (Term, usize)>,
    /// The variables of the axiom, with theirs.
    scope: IndexMap<&'a str, usize>,
    /// The word that names the axiom's conclusion.
    defined: Option<TextRange>,
}

fn mark(form: &Form<'_>) -> Option<char> {
    match form.shape {
        Shape::Mark(mark) => Some(mark),
        _ => None,
    }
}

fn variable(index: usize, name: &str) -> Variable {
    Variable { serial: index as u64, origin: None, is_string: name.starts_with('$') }
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, diagnostics: Vec<Diagnostic>) -> Self {
        let (names, constants, scope, defined) = Default::default();
        Reader { text, diagnostics, names, constants, scope, defined }
    }

    pub(super) fn axioms(&mut self, mut forms: &[Form<'a>]) -> Vec<Rule> {
        let mut rules = Vec::new();
        while !forms.is_empty() {
            let (axiom, rest) = forms.split_at(length_of_axiom(forms));
            let (known, rule) = (self.diagnostics.len(), self.axiom(axiom));
            if axiom.iter().any(|it| it.is_damaged) {
                self.diagnostics.truncate(known);
            } else {
                self.diagnostics.extend(punctuation_error(axiom));
                rules.extend(rule);
            }
            forms = rest;
        }
        rules
    }

    fn axiom(&mut self, forms: &[Form<'a>]) -> Option<Rule> {
        let (marks, expressions): (Vec<_>, Vec<_>) =
            forms.iter().partition(|it| mark(it).is_some());
        marks.iter().for_each(|it| self.names.mark(it.range, Meaning::Operator));
        let (conclusion, conditions) = expressions.split_first()?;
        let name = conclusion.items().first().unwrap_or(conclusion);
        let range = forms[0].range.cover(forms.last()?.range);
        self.scope.clear();
        self.defined = Some(name.range);
        let conclusion = self.expression(conclusion);
        if let Some(&(_, symbol)) = name.word().and_then(|it| self.constants.get(it)) {
            let symbol = &mut self.names.symbols[symbol];
            symbol.extents.push(range);
            symbol.kind = Kind::Function;
            symbol.detail = match symbol.extents.len() {
                1 => "a predicate with 1 axiom".to_owned(),
                count => format!("a predicate with {count} axioms"),
            };
        }
        let owner = self.text[name.range].split_whitespace().join(" ").into();
        Some(Rule { range, owner, conclusion, ..self.goal(conditions.iter().copied()) })
    }

    /// A rule that concludes the sequence of its conditions.
    pub(super) fn goal<'f>(&mut self, forms: impl Iterator<Item = &'f Form<'a>>) -> Rule
    where
        'a: 'f,
    {
        let condition = |form: &Form<'a>| Condition {
            range: form.range,
            term: self.expression(form),
            results: 0,
        };
        let conditions = forms.map(condition).collect_vec();
        let variables = self.scope.keys().enumerate();
        Rule {
            range: conditions
                .iter()
                .map(|it| it.range)
                .reduce(TextRange::cover)
                .unwrap_or_default(),
            owner: "".into(),
            conclusion: Term::sequence(conditions.iter().map(|it| it.term.clone())),
            equations: Vec::new(),
            conditions,
            variables: variables
                .map(|(index, &name)| (name.into(), variable(index, name)))
                .collect(),
        }
    }

    /// One that is no item of a sequence.
    fn expression(&mut self, form: &Form<'a>) -> Term {
        let mut items = Vec::new();
        self.append(form, &mut items);
        let message = match &items[..] {
            [term] if !term.is_string() => return term.clone(),
            [_] => "a string variable can only stand inside a sequence",
            _ => "outside a sequence, single quotes must hold one character",
        };
        self.diagnostics.push(syntax_error(form.range, message));
        Term::sequence(items)
    }

    fn append(&mut self, form: &Form<'a>, items: &mut Vec<Term>) {
        match &form.shape {
            Shape::Word(word) if word.starts_with(['%', '$']) => {
                items.push(self.variable(word, form.range))
            }
            Shape::Word(word) => items.push(self.constant(word, form.range)),
            Shape::Quoted(quote, text) => {
                self.names.mark(form.range, Meaning::Text);
                match quote {
                    '"' => items.push(string(text.as_bytes())),
                    _ => items.extend(characters(text.as_bytes())),
                }
            }
            Shape::List(forms) => {
                let mut inner = Vec::new();
                deeper(|| forms.iter().for_each(|it| self.append(it, &mut inner)));
                items.push(Term::sequence(inner));
            }
            Shape::Mark(_) => {}
        }
    }

    fn variable(&mut self, name: &'a str, range: TextRange) -> Term {
        let (entry, is_new) = (self.scope.len(), !self.scope.contains_key(name));
        let symbol = *self.scope.entry(name).or_insert_with(|| match name.starts_with('$') {
            true => self.names.declare(name, Kind::FreeVariable, "a string variable"),
            false => self.names.declare(name, Kind::Parameter, "an expression variable"),
        });
        self.names.mention(range, symbol, is_new);
        Term::Variable(variable(self.scope.get_index_of(name).unwrap_or(entry), name))
    }

    fn constant(&mut self, word: &'a str, range: TextRange) -> Term {
        let (term, entry) = self.constants.entry(word).or_insert_with(|| {
            let (term, detail) = match word.strip_prefix('`') {
                Some(name) => (Term::atom(name), "an atom".to_owned()),
                None => (symbol(word), "a symbol".to_owned()),
            };
            (term, self.names.declare(word, Kind::Constructor, detail))
        });
        self.names.mention(range, *entry, self.defined == Some(range));
        if word.starts_with(['‘', '’', '“', '”']) {
            let code = Code::Syntax(ErrorCode::LookalikeCharacter);
            let message = "this starts with a curly quote, so it is a symbol and no text";
            let warning = Diagnostic::new(code, range, message);
            self.diagnostics.push(Diagnostic { severity: Severity::Warning, ..warning });
        }
        term.clone()
    }
}

/// Up to its full stop. Where that is missing, the next one starts on a line that is not indented.
fn length_of_axiom(forms: &[Form<'_>]) -> usize {
    let margin = forms[0].indent.unwrap_or(0);
    let is_boundary = |pair: &[Form<'_>]| match (mark(&pair[0]), mark(&pair[1])) {
        (Some('.'), _) => true,
        (None, None) => pair[1].indent.is_some_and(|it| it <= margin),
        _ => false,
    };
    forms.windows(2).position(is_boundary).map_or(forms.len(), |it| it + 1)
}

fn punctuation_error(axiom: &[Form<'_>]) -> Option<Diagnostic> {
    for (index, form) in axiom.iter().enumerate() {
        let expected = match (index, mark(form)) {
            (_, None) if index % 2 == 0 => continue,
            _ if index % 2 == 0 => "an expression",
            (1, Some('<' | '.')) | (3.., Some(',' | '.')) => continue,
            (1, _) => "`<` or `.`",
            _ => "`,` or `.`",
        };
        return Some(syntax_error(form.start(), format!("expected {expected}")).with_note(FORMAT));
    }
    let last = axiom.last().filter(|it| mark(it) != Some('.'))?;
    if mark(last).is_some() {
        return Some(syntax_error(last.range, "expected a condition after this").with_note(FORMAT));
    }
    let error = syntax_error(last.range, "this axiom does not end with `.`");
    Some(error.with_fix("Add `.`", Edit::replace(TextRange::empty(last.range.end()), ".")))
}
