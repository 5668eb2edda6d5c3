//! Reading a term, and saying what is wrong with one that cannot be read.

use std::rc::Rc;

use haldi_semantics::{Code, Diagnostic};
use haldi_syntax::ErrorCode;
use itertools::Itertools;
use text_size::TextRange;

use super::{
    Module,
    declarations::unknown,
    mixfix::{Excess, Parser, Reading, Root, Tree},
    outline::unsupported,
    tokens::{Token, cover, is_punctuation, outermost, syntax_error},
};
use crate::{
    deeper,
    system::{SortId, SymbolId},
};

/// The errors in a statement. There are none if it only uses what has been reported already.
pub(super) type Errors = Vec<Diagnostic>;

impl Module {
    /// A declared variable, or one written as `X:Nat`.
    pub(super) fn variable<'a>(&self, word: &'a str) -> Option<(&'a str, SortId)> {
        let declared = self.variables.get(word).map(|&sort| (word, sort));
        declared.or_else(|| Some((word, self.sort_named(word.rsplit_once(':')?.1)?)))
    }

    pub(super) fn qualifier(&self, word: &str) -> Option<SortId> {
        self.sort_named(word.strip_prefix('.')?)
    }

    /// The kind of the next argument after some, or after all, that of the result. `None` if any
    /// will do.
    pub(super) fn kind_after(
        &self,
        symbol: SymbolId,
        earlier: impl ExactSizeIterator<Item = SortId>,
    ) -> Option<SortId> {
        let signature = &self.system[symbol].signatures[0];
        match *signature.arguments.get(earlier.len()).unwrap_or(&signature.result) {
            SortId::ANY => {
                let mut places = earlier.zip(&signature.arguments);
                places.find(|&(_, &sort)| sort == SortId::ANY).map(|(kind, _)| kind)
            }
            sort => Some(self.system[sort].kind),
        }
    }

    /// One reading for each kind that the words can have. `place` is blamed if there is no word.
    pub(super) fn readings(
        &self,
        tokens: &[Token<'_>],
        place: TextRange,
    ) -> Result<Vec<Reading>, Errors> {
        if tokens.iter().any(|it| self.damaged.contains(it.text) && !is_punctuation(it.text)) {
            return Err(Vec::new());
        }
        let (mut parser, range) = (Parser::new(self, tokens, true), cover(tokens, place));
        let readings = parser.whole();
        match parser.excess {
            Some(Excess::Nesting) => {
                let message = format!("this term nests more than {} deep", self.max_nesting);
                let start = tokens[0].range;
                Err(vec![Diagnostic::new(Code::Syntax(ErrorCode::NestingLimit), start, message)])
            }
            Some(Excess::Work) => Err(vec![ambiguous(range)]),
            None if readings.is_empty() => Err(self.explain(tokens, range)),
            None => Ok(readings),
        }
    }

    fn explain(&self, tokens: &[Token<'_>], range: TextRange) -> Errors {
        let unknown = self.unknown_words(tokens);
        if !unknown.is_empty() {
            return if self.lacks_imports { Vec::new() } else { unknown };
        }
        let mut parser = Parser::new(self, tokens, false);
        let error = match parser.whole().first() {
            Some(reading) => self.misfit(&reading.tree).unwrap_or_else(|| {
                let message = "no operators of these names fit the sorts of this term";
                Diagnostic::new(Code::TypeMismatch, range, message)
            }),
            None => self.wrong_count(tokens).unwrap_or_else(|| match tokens.get(parser.farthest) {
                Some(word) => {
                    syntax_error(word.range, format!("the term cannot go on with `{}`", word.text))
                }
                None if tokens.is_empty() => syntax_error(range, "a term is missing"),
                None => syntax_error(range, "this term is unfinished"),
            }),
        };
        vec![error]
    }

    fn unknown_words(&self, tokens: &[Token<'_>]) -> Errors {
        let words = self.grammar.notations().flat_map(|(_, it)| it.words());
        let known = words.chain(self.variables.keys().map(|it| it.as_str())).sorted().collect_vec();
        let is_known = |word: &str| {
            is_punctuation(word)
                || known.binary_search(&word).is_ok()
                || self.variable(word).is_some()
                || self.qualifier(word).is_some()
        };
        let strangers = tokens.iter().filter(|it| !is_known(it.text)).unique_by(|it| it.text);
        let explain = |&word: &Token<'_>| match word.text.chars().next() {
            Some('"') => unsupported(word.range, "strings"),
            Some('\'') => unsupported(word.range, "quoted identifiers"),
            _ if word.text.bytes().all(|it| it.is_ascii_digit()) => {
                unknown("operator", word, []).with_note("Numbers are not built in.")
            }
            _ => unknown("operator or variable", word, known.iter().copied()),
        };
        strangers.map(explain).collect()
    }

    /// The innermost argument of the wrong kind, under an operator that is not overloaded.
    fn misfit(&self, tree: &Tree) -> Option<Diagnostic> {
        let inner = tree.arguments.iter().find_map(|it| deeper(|| self.misfit(it)));
        let Root::Symbol(symbol) = tree.root else { return None };
        let is_overloaded = |tree: &Tree| match tree.root {
            Root::Symbol(id) => {
                self.system.symbols.iter().filter(|it| it.name == self.system[id].name).count() > 1
            }
            Root::Variable(..) => false,
        };
        inner.or_else(|| {
            let kinds = |count: usize| tree.arguments[..count].iter().map(|it| it.kind);
            tree.arguments.iter().enumerate().find_map(|(index, argument)| {
                let wanted = self.kind_after(symbol, kinds(index))?;
                if wanted == argument.kind || is_overloaded(tree) || is_overloaded(argument) {
                    return None;
                }
                let message = format!(
                    "argument {} of `{}` must have the sort `{}`, but has `{}`",
                    index + 1,
                    self.system[symbol].name,
                    self.system[wanted].name,
                    self.system[argument.kind].name
                );
                Some(Diagnostic::new(Code::TypeMismatch, argument.range, message))
            })
        })
    }

    /// The first prefix operator with too many or too few arguments.
    fn wrong_count(&self, tokens: &[Token<'_>]) -> Option<Diagnostic> {
        tokens.iter().enumerate().find_map(|(at, word)| {
            let operators = self.grammar.starting_with(word.text);
            if operators.iter().any(|(_, it)| it.is_mixfix) || self.variable(word.text).is_some() {
                return None;
            }
            let (taken, rest) = (self.system[operators.first()?.0].arity(), &tokens[at + 1..]);
            let given = match rest.first() {
                Some(Token { text: "(", .. }) => {
                    let inside = &rest[1..outermost(rest).nth(1)?];
                    let commas = outermost(inside).filter(|&it| inside[it].text == ",").count();
                    commas + usize::from(!inside.is_empty())
                }
                _ => 0,
            };
            if operators.iter().any(|&(id, _)| self.system[id].arity() == given) {
                return None;
            }
            let code = if given < taken { Code::TooFewArguments } else { Code::TooManyArguments };
            let plural = if taken == 1 { "" } else { "s" };
            let message =
                format!("`{}` takes {taken} argument{plural}, but is given {given}", word.text);
            Some(Diagnostic::new(code, word.range, message))
        })
    }

    /// The only way to read two terms as having the same kind.
    pub(super) fn pair(
        &self,
        (left, right): (&[Token<'_>], &[Token<'_>]),
        place: TextRange,
    ) -> Result<(Rc<Tree>, Rc<Tree>), Errors> {
        let (lefts, rights) = match (self.readings(left, place), self.readings(right, place)) {
            (Ok(lefts), Ok(rights)) => (lefts, rights),
            (left, right) => return Err(left.err().into_iter().chain(right.err()).concat()),
        };
        let pairs = lefts.iter().cartesian_product(&rights);
        match pairs.filter(|(a, b)| a.tree.kind == b.tree.kind).at_most_one() {
            Ok(Some((left, right))) => Ok((only([left])?, only([right])?)),
            Err(_) => Err(vec![ambiguous(lefts[0].tree.range)]),
            Ok(None) => {
                let (left, right) = (&lefts[0].tree, &rights[0].tree);
                let [wanted, found] = [left, right].map(|it| &self.system[it.kind].name);
                let message = format!("this side has the sort `{found}`, and the other `{wanted}`");
                Err(vec![Diagnostic::new(Code::TypeMismatch, right.range, message)])
            }
        }
    }
}

/// There must be at least one reading.
pub(super) fn only<'a>(
    readings: impl IntoIterator<Item = &'a Reading>,
) -> Result<Rc<Tree>, Errors> {
    let mut readings = readings.into_iter();
    let first = readings.next().expect("there is a reading");
    match first.ambiguity.or(readings.next().map(|it| it.tree.range)) {
        Some(range) => Err(vec![ambiguous(range)]),
        None => Ok(first.tree.clone()),
    }
}

fn ambiguous(range: TextRange) -> Diagnostic {
    Diagnostic::new(Code::AmbiguousTerm, range, "this term can be read in more than one way")
        .with_note("Add brackets, give the operators `prec` and `gather`, or write `(TERM).Sort`.")
}
