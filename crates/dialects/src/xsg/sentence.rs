//! Sentences and goals, with their checks.

use std::cmp::Ordering;

use haldi_semantics::{Code, Diagnostic, Edit, Severity, nearest};
use indexmap::IndexMap;
use itertools::Itertools;
use text_size::TextRange;

use super::{
    counted,
    definitions::{Signature, Signatures},
};
use crate::{
    deeper,
    forms::{Form, syntax_error},
    logic::{
        term::{Term, Variable},
        theory::{Condition, Rule},
    },
    names::{Kind, Meaning, Names},
};

const KEYWORDS: [&str; 6] = ["define", "with", "cons", "call", "eq?", ":="];

pub(super) struct Reader<'a> {
    pub(super) signatures: Signatures,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) names: Names,
    pub(super) is_damaged: bool,
    /// The parameters, and then the variables of the sentence.
    scope: IndexMap<&'a str, Local>,
    parameters: usize,
}

struct Local {
    symbol: usize,
    range: TextRange,
    uses: usize,
}

/// The items before a keyword, the keyword, and those after it.
type Split<'f, 'a> = (&'f [Form<'a>], &'f Form<'a>, &'f [Form<'a>]);

fn split_at<'f, 'a>(form: &'f Form<'a>, keyword: &str) -> Option<Split<'f, 'a>> {
    let (items, at) =
        (form.items(), form.items().iter().position(|it| it.word() == Some(keyword))?);
    Some((&items[..at], &items[at], &items[at + 1..]))
}

pub(super) fn split_sentence<'f, 'a>(form: &'f Form<'a>) -> Option<Split<'f, 'a>> {
    split_at(form, "with")
}

fn variable(index: usize) -> Variable {
    Variable { serial: index as u64, origin: None, is_string: false }
}

impl<'a> Reader<'a> {
    pub(super) fn new(signatures: Signatures, diagnostics: Vec<Diagnostic>) -> Self {
        let (names, is_damaged, scope, parameters) = Default::default();
        Reader { signatures, diagnostics, names, is_damaged, scope, parameters }
    }

    fn expected<T>(&mut self, form: &Form<'_>, what: &str, note: &str) -> Option<T> {
        let error = syntax_error(form.start(), format!("expected {what}"));
        self.diagnostics.push(error.with_note(note));
        None
    }

    pub(super) fn parameters(&mut self, forms: &[Form<'a>]) {
        self.scope.clear();
        forms.iter().for_each(|it| self.declare(it, Kind::Parameter, "a parameter"));
        self.parameters = self.scope.len();
    }

    fn declare(&mut self, form: &Form<'a>, kind: Kind, detail: &str) {
        let (range, name) = (form.range, form.word().filter(|it| !KEYWORDS.contains(it)));
        let Some(name) = name else {
            let note =
                "A variable is any word but `define`, `with`, `cons`, `call`, `eq?` and `:=`.";
            return self.expected(form, "a variable", note).unwrap_or(());
        };
        if let Some(first) = self.scope.get_mut(name) {
            first.uses += 1;
            let message = format!("`{name}` is bound twice");
            let error = Diagnostic::new(Code::RepeatedVariable, range, message);
            // The paper wants a new name for a result, but an old one can only mean an equation.
            let severity = if kind == Kind::Result { Severity::Warning } else { Severity::Error };
            let error =
                Diagnostic { severity, ..error }.with_label(first.range, "first bound here");
            self.diagnostics
                .push(error.with_note("Use a new name, and equate the two with `eq?`."));
            return self.names.mention(range, first.symbol, false);
        }
        let symbol = self.names.declare(name, kind, detail);
        self.names.mention(range, symbol, true);
        self.scope.insert(name, Local { symbol, range, uses: 0 });
    }

    pub(super) fn sentence(&mut self, function: &str, form: &Form<'a>) -> Option<Rule> {
        let mut rule = self.body(form)?;
        let parameters = (0..self.parameters).map(|it| Term::Variable(variable(it)));
        let call = std::iter::once(Term::atom(function)).chain(parameters);
        rule.conclusion = Term::sequence(call.chain(rule.conclusion.items().iter().cloned()));
        if !rule.has_consistent_equations() {
            let message = "this sentence never applies, because its equations have no solution";
            self.diagnostics.push(Diagnostic::new(
                Code::UnreachableAlternative,
                form.range,
                message,
            ));
        }
        Some(Rule { owner: function.into(), ..rule })
    }

    /// A call shows its variables in an answer. A sentence shows only its results.
    pub(super) fn goal(&mut self, form: &Form<'a>) -> Option<Rule> {
        if form.head() != Some("call") {
            let rule = split_sentence(form).and_then(|_| self.body(form))?;
            let results = rule.conclusion.items().iter().cloned();
            let conclusion = Term::sequence(std::iter::once(Term::sequence([])).chain(results));
            return Some(Rule { conclusion, ..rule });
        }
        let (call, signature) = self.call(form)?;
        let (own, count) = (self.scope.len(), signature.results.unwrap_or(1));
        let results = (own..own + count).map(|it| Term::Variable(variable(it))).collect_vec();
        let shown = self.scope.keys().enumerate();
        let shown = shown
            .map(|(it, name)| Term::sequence([Term::atom(name), Term::Variable(variable(it))]));
        let conclusion = Term::sequence([vec![Term::sequence(shown)], results.clone()].concat());
        let term = Term::sequence([call, results].concat());
        let conditions = vec![Condition { range: form.range, term, results: count }];
        Some(Rule { conditions, ..self.rule(form, conclusion) })
    }

    fn rule(&self, form: &Form<'a>, conclusion: Term) -> Rule {
        let variables =
            self.scope.keys().enumerate().map(|(it, &name)| (name.into(), variable(it)));
        let (owner, equations, conditions) = Default::default();
        let (range, variables) = (form.range, variables.collect());
        Rule { range, owner, conclusion, equations, conditions, variables }
    }

    /// A rule that concludes the results alone.
    fn body(&mut self, form: &Form<'a>) -> Option<Rule> {
        let Some((results, with, parts)) = split_sentence(form) else {
            let note = "A sentence is `(RESULTS with CONDITIONS)`, even if it has no condition.";
            return self.expected(form, "a sentence", note);
        };
        self.names.mark(with.range, Meaning::Keyword);
        self.scope.truncate(self.parameters);
        let known = self.diagnostics.len();
        for liaison in parts.iter().filter_map(|it| split_at(it, ":=")).flat_map(|it| it.0) {
            self.declare(liaison, Kind::Result, "the result of a call");
        }
        let results = self.expressions(results);
        let (mut equations, mut conditions) = (Vec::new(), Vec::new());
        // Words in a row are one mistake, such as a missing `(`.
        for part in parts.iter().dedup_by(|earlier, _| earlier.word().is_some()) {
            match split_at(part, ":=") {
                Some(split) => conditions.extend(self.term(part, split)),
                None => equations.extend(self.equation(part)),
            }
        }
        if self.diagnostics[known..].iter().any(Diagnostic::is_error) {
            return None;
        }
        conditions.iter().for_each(|it| self.warn_if_unused(it));
        Some(Rule { equations, conditions, ..self.rule(form, Term::sequence(results)) })
    }

    fn warn_if_unused(&mut self, Condition { range, term, results }: &Condition) {
        let mut results = term.items().iter().rev().take(*results).filter_map(Term::as_variable);
        if results.all(|it| self.scope[it.serial as usize].uses == 0) {
            let message = "this call is never made, because nothing uses a result of it";
            let warning = Diagnostic::new(Code::UnusedBinding, *range, message);
            self.diagnostics.push(warning.with_note("To test a result, equate it with `eq?`."));
        }
    }

    fn equation(&mut self, form: &Form<'a>) -> Option<(Term, Term)> {
        let note =
            "After `with` come `(eq? LEFT RIGHT)` and `(RESULTS := (call FUNCTION ARGUMENTS))`.";
        if form.head() != Some("eq?") {
            return self.expected(form, "an equation or a call", note);
        }
        self.names.mark(form.items()[0].range, Meaning::Operator);
        let sides = self.expressions(&form.items()[1..]).into_iter().collect_tuple();
        sides.or_else(|| self.expected(form, "two expressions after `eq?`", note))
    }

    fn term(
        &mut self,
        form: &Form<'a>,
        (liaisons, sign, rest): Split<'_, 'a>,
    ) -> Option<Condition> {
        self.names.mark(sign.range, Meaning::Operator);
        let call = rest.iter().exactly_one().ok().filter(|it| it.head() == Some("call"));
        let note = "A call is `(RESULTS := (call FUNCTION ARGUMENTS))`.";
        let call = call
            .or_else(|| self.expected(rest.first().unwrap_or(sign), "one call after `:=`", note))?;
        let (mut items, signature) = self.call(call)?;
        if let Some(count) = signature.results.filter(|&it| it != liaisons.len()) {
            let (name, given) = (call.items()[1].word()?, liaisons.len());
            let message =
                format!("`{name}` has {}, but this names {given}", counted(count, "result"));
            let range = liaisons.first().map_or(sign.range, |it| it.range.cover(sign.range));
            self.diagnostics.push(Diagnostic::new(Code::ResultCount, range, message));
        }
        for liaison in liaisons {
            items.push(Term::Variable(variable(self.scope.get_index_of(liaison.word()?)?)));
        }
        Some(Condition { range: form.range, term: Term::sequence(items), results: liaisons.len() })
    }

    /// The name after `call` or `cons`, where that is, and the terms of all items from it on.
    fn application(
        &mut self,
        form: &Form<'a>,
        what: &str,
    ) -> Option<(&'a str, TextRange, Vec<Term>)> {
        let (keyword, rest) = form.items().split_first()?;
        self.names.mark(keyword.range, Meaning::Keyword);
        let Some(name) = rest.first().and_then(Form::word) else {
            let message = format!("expected the name of a {what} after this");
            self.diagnostics.push(syntax_error(keyword.range, message));
            return None;
        };
        if what == "constructor" {
            self.constructor(name, rest[0].range, rest.len() - 1);
        }
        Some((name, rest[0].range, [vec![Term::atom(name)], self.expressions(&rest[1..])].concat()))
    }

    fn call(&mut self, form: &Form<'a>) -> Option<(Vec<Term>, Signature)> {
        let (name, range, items) = self.application(form, "function")?;
        let Some(&signature) = self.signatures.functions.get(name) else {
            let mut error =
                Diagnostic::new(Code::UnknownName, range, format!("there is no function `{name}`"));
            if let Some(near) = nearest(name, self.signatures.functions.keys().map(|it| &**it)) {
                error = error.with_note(format!("Did you mean `{near}`?"));
                error = error.with_fix(format!("Change to `{near}`"), Edit::replace(range, near));
            }
            self.diagnostics.push(error);
            return None;
        };
        self.names.mention(range, signature.symbol, false);
        let (wanted, given) = (counted(signature.arguments, "argument"), items.len() - 1);
        let code = match given.cmp(&signature.arguments) {
            Ordering::Less => Code::TooFewArguments,
            Ordering::Equal => return Some((items, signature)),
            Ordering::Greater => Code::TooManyArguments,
        };
        let message = format!("`{name}` takes {wanted}, but has {given} here");
        self.diagnostics.push(Diagnostic::new(code, range, message));
        Some((items, signature))
    }

    fn constructor(&mut self, name: &str, range: TextRange, arguments: usize) {
        let Some(first) = self.signatures.constructors.get(name) else {
            let detail = format!("a constructor with {}", counted(arguments, "argument"));
            let symbol = self.names.declare(name, Kind::Constructor, detail);
            self.names.mention(range, symbol, true);
            let signature = Signature { arguments, results: None, range, symbol };
            self.signatures
                .constructors
                .extend((!self.is_damaged).then(|| (name.into(), signature)));
            return;
        };
        self.names.mention(range, first.symbol, false);
        if first.arguments != arguments {
            let (given, wanted) = (counted(arguments, "argument"), first.arguments);
            let message = format!("`{name}` has {given} here, but {wanted} where it is first used");
            self.diagnostics.push(Diagnostic::new(Code::ConstructorArity, range, message));
        }
    }

    /// What has an error is read as an atom, so that the others keep their count.
    fn expressions(&mut self, forms: &[Form<'a>]) -> Vec<Term> {
        let terms = forms.iter().map(|it| deeper(|| self.expression(it)));
        terms.map(|it| it.unwrap_or_else(|| Term::atom(""))).collect()
    }

    fn expression(&mut self, form: &Form<'a>) -> Option<Term> {
        match (form.word(), form.head()) {
            (Some(name), _) => {
                match self.scope.get_mut(name) {
                    Some(local) => {
                        local.uses += 1;
                        self.names.mention(form.range, local.symbol, false);
                    }
                    None => self.declare(form, Kind::FreeVariable, "a free variable"),
                }
                Some(Term::Variable(variable(self.scope.get_index_of(name)?)))
            }
            (_, Some("cons")) => Some(Term::sequence(self.application(form, "constructor")?.2)),
            (_, Some("call")) => {
                let note = "A call cannot be part of one. Name its result, as in \
                            `(y with (x := (call F)) (y := (call G x)))`.";
                self.expected(form, "an expression", note)
            }
            _ => {
                let note = "An expression is a variable, or `(cons CONSTRUCTOR ARGUMENTS)`.";
                self.expected(form, "an expression", note)
            }
        }
    }
}
