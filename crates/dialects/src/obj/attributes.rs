//! What stands in square brackets after an operator or an equation.

use haldi_semantics::Diagnostic;

use super::{
    notation::{Gather, LOOSEST},
    outline::unsupported,
    tokens::{Token, cover, outermost, syntax_error},
};

const EQUATIONAL: [&str; 11] = [
    "assoc",
    "associative",
    "comm",
    "commutative",
    "idem",
    "idempotent",
    "id:",
    "idr:",
    "identity:",
    "left",
    "right",
];
/// They change how or how fast a value is found or shown, and not the value.
const HARMLESS: [&str; 9] =
    ["strat", "strategy", "memo", "frozen", "format", "metadata", "latex", "ditto", "intrinsic"];
const BEYOND: [&str; 7] = ["iter", "poly", "special", "config", "object", "msg", "message"];
const OWN: [&str; 7] =
    ["ctor", "constr", "constructor", "prec", "precedence", "gather", "gathering"];

#[derive(Default)]
pub(super) struct Attributes {
    pub(super) is_constructor: bool,
    pub(super) precedence: Option<u8>,
    pub(super) gather: Vec<Gather>,
    /// Whether one was refused, after which terms with the operator cannot be read as meant.
    pub(super) is_beyond: bool,
}

pub(super) fn of_operator(tokens: &[Token<'_>], errors: &mut Vec<Diagnostic>) -> Attributes {
    let is_known = |word| {
        [&EQUATIONAL[..], &HARMLESS, &BEYOND, &OWN].iter().any(|words| words.contains(&word))
    };
    let is_start = |&at: &usize| {
        at == 0 || (is_known(tokens[at].text) && !matches!(tokens[at - 1].text, "left" | "right"))
    };
    let starts: Vec<usize> = outermost(tokens).filter(is_start).chain([tokens.len()]).collect();
    let mut attributes = Attributes::default();
    for bounds in starts.windows(2) {
        if let Err(error) = attributes.add(&tokens[bounds[0]..bounds[1]]) {
            attributes.is_beyond = true;
            errors.push(error);
        }
    }
    attributes
}

impl Attributes {
    fn add(&mut self, tokens: &[Token<'_>]) -> Result<(), Diagnostic> {
        let (name, arguments) = (tokens[0], &tokens[1..]);
        let range = cover(tokens, name.range);
        let unknown = |it: Token<'_>| {
            Err(syntax_error(it.range, format!("there is no attribute `{}`", it.text)))
        };
        match (name.text, arguments) {
            ("ctor" | "constr" | "constructor", []) => self.is_constructor = true,
            ("ctor" | "constr" | "constructor", [next, ..]) => return unknown(*next),
            ("prec" | "precedence", _) => {
                let number = if let [it] = arguments { it.text.parse().ok() } else { None };
                let invalid = || syntax_error(range, "a precedence is a number from 0 to 127");
                self.precedence = Some(number.filter(|&it| it <= LOOSEST).ok_or_else(invalid)?);
            }
            ("gather" | "gathering", _) => {
                for letter in arguments.iter().filter(|it| !matches!(it.text, "(" | ")")) {
                    self.gather.push(match letter.text {
                        "e" => Gather::Tighter,
                        "E" => Gather::AsTight,
                        "&" => Gather::Anyhow,
                        _ => return Err(syntax_error(letter.range, "expected `e`, `E` or `&`")),
                    });
                }
            }
            (word, _) if EQUATIONAL.contains(&word) => {
                let side = matches!(word, "left" | "right").then_some(" id:").unwrap_or_default();
                let note = "It matches terms as they are written, and not modulo axioms.";
                let what = format!("the equational attribute `{word}{side}`");
                return Err(unsupported(range, &what).with_note(note));
            }
            (word, _) if BEYOND.contains(&word) => {
                return Err(unsupported(range, &format!("the attribute `{word}`")));
            }
            (word, _) if HARMLESS.contains(&word) => {}
            _ => return unknown(name),
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Usage {
    pub(super) is_default: bool,
    pub(super) is_for_show: bool,
}

/// An equation without its attributes, and what they say.
pub(super) fn of_equation<'t, 'a>(tokens: &'t [Token<'a>]) -> (&'t [Token<'a>], Usage) {
    const WORDS: [&str; 7] =
        ["owise", "otherwise", "nonexec", "label", "metadata", "variant", "print"];
    let open = outermost(tokens).filter(|&at| tokens[at].text == "[").last();
    match open.map(|at| tokens.split_at(at)) {
        Some((equation, [_, words @ .., Token { text: "]", .. }]))
            if words.first().is_some_and(|it| WORDS.contains(&it.text)) =>
        {
            let has = |word| words.iter().any(|it| it.text == word);
            let is_default = has("owise") || has("otherwise");
            (equation, Usage { is_default, is_for_show: has("nonexec") })
        }
        _ => (tokens, Usage::default()),
    }
}
