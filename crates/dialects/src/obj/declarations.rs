//! Sorts, subsorts, operators and variables.

use haldi_semantics::{Code, Diagnostic, Edit, nearest};
use itertools::Itertools;
use text_size::TextRange;

use super::{
    Module,
    attributes::{self, Attributes},
    notation::{Gather, Notation},
    outline::{Keyword, Statement, unsupported},
    tokens::{Token, cover, is_punctuation, outermost, syntax_error},
};
use crate::system::{Signature, SortId, Symbol, SymbolId};

pub(super) fn unknown<'a>(
    what: &str,
    word: Token<'_>,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let message = format!("there is no {what} `{}`", word.text);
    let error = Diagnostic::new(Code::UnknownName, word.range, message);
    match nearest(word.text, known) {
        Some(near) => {
            error.with_fix(format!("Change to `{near}`"), Edit::replace(word.range, near))
        }
        None => error,
    }
}

impl Module {
    pub(super) fn sort_named(&self, name: &str) -> Option<SortId> {
        self.system.sort_ids().skip(1).find(|&it| self.system[it].name == name)
    }

    fn sort(&self, word: Token<'_>) -> Result<SortId, Diagnostic> {
        match word.text {
            "[" => Err(unsupported(word.range, "kinds, such as `[Nat]`")),
            "{" => Err(unsupported(word.range, "parameterised sorts")),
            name => self.sort_named(name).ok_or_else(|| {
                unknown("sort", word, self.system.sorts[1..].iter().map(|it| it.name.as_str()))
            }),
        }
    }

    pub(super) fn declare_sorts(&mut self, statement: &Statement<'_>) -> Result<(), Diagnostic> {
        if statement.tokens.is_empty() {
            return Err(syntax_error(statement.range, "expected the name of a sort"));
        }
        for &word in &statement.tokens {
            match word.text {
                "{" => return Err(unsupported(word.range, "parameterised sorts")),
                name if is_punctuation(name) || matches!(name, "<" | ":" | "->" | ".") => {
                    return Err(syntax_error(word.range, format!("`{name}` cannot name a sort")));
                }
                name if self.sort_named(name).is_none() => _ = self.system.add_sort(name),
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn declare_subsorts(&mut self, statement: &Statement<'_>) -> Result<(), Diagnostic> {
        let levels = statement.tokens.split(|it| it.text == "<").collect_vec();
        if levels.len() < 2 || levels.iter().any(|it| it.is_empty()) {
            return Err(syntax_error(statement.range, "expected `subsort LOWER < UPPER .`"));
        }
        for (lower, upper) in levels.into_iter().tuple_windows() {
            for (&lower, &upper) in lower.iter().cartesian_product(upper) {
                let (low, high) = (self.sort(lower)?, self.sort(upper)?);
                if self.system.is_within(high, low) {
                    let message = format!("`{}` would be a subsort of itself", lower.text);
                    return Err(Diagnostic::new(Code::RecursiveDeclaration, lower.range, message));
                }
                self.put_under(low, high);
            }
        }
        Ok(())
    }

    pub(super) fn put_under(&mut self, low: SortId, high: SortId) {
        let system = &mut self.system;
        let above = [&[high], &system[high].supersorts[..]].concat();
        let kinds = [system[low].kind, system[high].kind];
        for (index, sort) in system.sorts.iter_mut().enumerate() {
            if index == low.0 || sort.supersorts.contains(&low) {
                sort.supersorts = sort.supersorts.iter().chain(&above).copied().unique().collect();
            }
            if kinds.contains(&sort.kind) {
                sort.kind = kinds[1];
            }
        }
    }

    /// Operators whose sorts or attributes are wrong are declared as well as they can be, so that
    /// their uses are no errors.
    pub(super) fn declare_operators(
        &mut self,
        statement: &Statement<'_>,
        errors: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let (names, arguments, result, attributes) = match operator_parts(statement) {
            Ok(parts) => parts,
            Err(error) => {
                self.damaged.extend(statement.tokens.iter().take(1).map(|it| it.text.into()));
                return Err(error);
            }
        };
        let attributes = attributes::of_operator(attributes, errors);
        let sorts = arguments.iter().chain([&result]).map(|&it| self.sort(it)).try_collect();
        for name in operator_names(statement.keyword, names) {
            let range = cover(name, statement.range);
            let name = joined(name);
            let declared = sorts.clone().and_then(|mut arguments: Vec<SortId>| {
                let result = arguments.pop().expect("the result is last");
                self.declare(&name, range, Signature { arguments, result }, &attributes)
            });
            if declared.is_err() || attributes.is_beyond {
                self.damaged.extend(Notation::mixfix(&name, None, &[]).words().map(Into::into));
            }
            errors.extend(declared.err());
        }
        Ok(())
    }

    fn declare(
        &mut self,
        name: &str,
        range: TextRange,
        signature: Signature,
        attributes: &Attributes,
    ) -> Result<(), Diagnostic> {
        let (arity, holes) = (signature.arguments.len(), name.matches('_').count());
        if holes > 0 && holes != arity {
            let message = format!("`{name}` has places for {holes} arguments, but takes {arity}");
            return Err(syntax_error(range, message));
        }
        if name == "_" {
            return Err(unsupported(range, "an operator that is just `_`; use a subsort"));
        }
        let kinds = |it: &Signature| {
            it.arguments.iter().chain([&it.result]).map(|&it| self.system[it].kind).collect_vec()
        };
        let is_same = |&id: &SymbolId| {
            self.system[id].name == name
                && kinds(&self.system[id].signatures[0]) == kinds(&signature)
        };
        let id = match self.system.symbol_ids().find(is_same) {
            Some(id) => {
                let signatures = &mut self.system.symbols[id.0].signatures;
                if !signatures.contains(&signature) {
                    signatures.push(signature.clone());
                }
                if self.operators[id.0].range.is_some() {
                    self.operators[id.0].is_declared_constructor |= attributes.is_constructor;
                    return Ok(());
                }
                id
            }
            None => {
                self.operators.push(super::Operator::new(Notation::prefix(name, arity)));
                let signatures = vec![signature.clone()];
                self.system.add_symbol(Symbol {
                    name: name.into(),
                    signatures,
                    is_constructor: true,
                })
            }
        };
        let operator = super::Operator {
            notation: self.notation(name, &signature, attributes),
            range: Some(range),
            is_declared_constructor: attributes.is_constructor,
        };
        self.operators[id.0] = operator;
        Ok(())
    }

    fn notation(&self, name: &str, signature: &Signature, attributes: &Attributes) -> Notation {
        if !name.contains('_') {
            return Notation::prefix(name, signature.arguments.len());
        }
        // An infix operator nests on the side where its own result fits.
        let system = &self.system;
        let nests = |sort| system.is_within(signature.result, sort);
        let gather = match signature.arguments[..] {
            _ if !attributes.gather.is_empty() => &attributes.gather[..],
            [left, right]
                if name.starts_with('_')
                    && name.ends_with('_')
                    && attributes.precedence != Some(0)
                    && system[left].kind == system[right].kind
                    && nests(left) != nests(right) =>
            {
                match nests(left) {
                    true => &[Gather::AsTight, Gather::Tighter],
                    false => &[Gather::Tighter, Gather::AsTight],
                }
            }
            _ => &[],
        };
        Notation::mixfix(name, attributes.precedence, gather)
    }

    pub(super) fn declare_variables(
        &mut self,
        statement: &Statement<'_>,
    ) -> Result<(), Diagnostic> {
        let colon = statement.tokens.iter().position(|it| it.text == ":");
        let (names, rest) = statement.tokens.split_at(colon.unwrap_or(statement.tokens.len()));
        let sort = match rest {
            [_, sort]
            | [_, sort @ Token { text: "[", .. }, ..]
            | [_, _, sort @ Token { text: "{", .. }, ..]
                if !names.is_empty() =>
            {
                self.sort(*sort)
            }
            _ => Err(malformed(statement, "var NAME : SORT .")),
        };
        if sort.is_err() {
            self.damaged.extend(names.iter().map(|it| it.text.trim_end_matches(':').into()));
        }
        let sort = sort?;
        for name in names {
            if is_punctuation(name.text) {
                self.damaged.extend(names.iter().map(|it| it.text.into()));
                return Err(syntax_error(
                    name.range,
                    "only spaces separate the names of variables",
                ));
            }
            if *self.variables.entry(name.text.into()).or_insert(sort) != sort {
                let message = format!("the variable `{}` has another sort already", name.text);
                return Err(Diagnostic::new(Code::DuplicateDefinition, name.range, message));
            }
        }
        Ok(())
    }
}

fn malformed(statement: &Statement<'_>, shape: &str) -> Diagnostic {
    let is_glued =
        |it: &Token<'_>| [":", "->"].iter().any(|mark| it.text != *mark && it.text.contains(mark));
    let error = syntax_error(statement.range, format!("expected `{shape}`"));
    match statement.tokens.iter().any(is_glued) {
        true => error.with_note("`:` and `->` need spaces around them."),
        false => error,
    }
}

type Tokens<'t, 'a> = &'t [Token<'a>];

/// The names, the sorts of the arguments and of the result, and the attributes.
fn operator_parts<'t, 'a>(
    statement: &'t Statement<'a>,
) -> Result<(Tokens<'t, 'a>, Tokens<'t, 'a>, Token<'a>, Tokens<'t, 'a>), Diagnostic> {
    let tokens = &statement.tokens[..];
    let malformed = || malformed(statement, "op NAME : SORTS -> SORT .");
    let arrow =
        tokens.iter().rposition(|it| matches!(it.text, "->" | "~>")).ok_or_else(malformed)?;
    let colon = tokens[..arrow].iter().rposition(|it| it.text == ":").filter(|&at| at > 0);
    let colon = colon.ok_or_else(malformed)?;
    if tokens[arrow].text == "~>" {
        return Err(unsupported(tokens[arrow].range, "partial operators (`~>`)"));
    }
    let (names, arguments) = (&tokens[..colon], &tokens[colon + 1..arrow]);
    match &tokens[arrow + 1..] {
        [result]
        | [result @ Token { text: "[", .. }, ..]
        | [_, result @ Token { text: "{", .. }, ..] => Ok((names, arguments, *result, &[])),
        [result, Token { text: "[", .. }, attributes @ .., Token { text: "]", .. }] => {
            Ok((names, arguments, *result, attributes))
        }
        _ => Err(malformed()),
    }
}

/// After `ops`, white space separates names, unless brackets enclose it.
fn operator_names<'t, 'a>(keyword: Keyword, tokens: Tokens<'t, 'a>) -> Vec<Tokens<'t, 'a>> {
    let is_start = |&at: &usize| {
        at == 0
            || (keyword == Keyword::Operators
                && tokens[at - 1].range.end() != tokens[at].range.start()
                && !matches!(tokens[at].text, ")" | "]" | "}"))
    };
    let starts = outermost(tokens).filter(is_start).chain([tokens.len()]);
    let names = starts.tuple_windows().map(|(start, end)| match &tokens[start..end] {
        [Token { text: "(", .. }, inner @ .., Token { text: ")", .. }] if !inner.is_empty() => {
            inner
        }
        name => name,
    });
    names.collect()
}

/// One spelling of a name, with spaces only where they separate words.
fn joined(tokens: &[Token<'_>]) -> String {
    let mut name = String::new();
    for token in tokens {
        let separates = |c: char| "_()[]{},".contains(c);
        if !(name.is_empty() || name.ends_with(separates) || token.text.starts_with(separates)) {
            name.push(' ');
        }
        name.push_str(token.text);
    }
    name
}
