//! Characters, strings and symbols: what they stand for, and how to write that short again.
//!
//! A character has eight bits, so text that is not ASCII is the bytes of its UTF-8.

use std::sync::LazyLock;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::{
    deeper,
    forms::is_space,
    logic::{
        Page,
        term::{Fingerprint, Term},
    },
};

struct Alphabet {
    characters: Vec<Term>,
    codes: FxHashMap<Fingerprint, u8>,
    symbol_mark: Term,
}

static ALPHABET: LazyLock<Alphabet> = LazyLock::new(|| {
    let (mark, bits) = (Term::atom("char"), ["0", "1"].map(Term::atom));
    let character = |code: u8| {
        let code = (0..8).rev().map(|bit| bits[usize::from(code >> bit & 1)].clone());
        Term::sequence([mark.clone(), Term::sequence(code)])
    };
    let characters = (0..=u8::MAX).map(character).collect_vec();
    let codes = characters.iter().filter_map(Term::fingerprint).zip(0..=u8::MAX).collect();
    Alphabet { characters, codes, symbol_mark: Term::atom("") }
});

pub(super) fn characters(text: &[u8]) -> impl Iterator<Item = Term> {
    text.iter().map(|&code| ALPHABET.characters[usize::from(code)].clone())
}

pub(super) fn string(text: &[u8]) -> Term {
    Term::sequence(characters(text))
}

pub(super) fn symbol(name: &str) -> Term {
    Term::sequence([ALPHABET.symbol_mark.clone(), string(name.as_bytes())])
}

fn code(term: &Term) -> Option<u8> {
    ALPHABET.codes.get(&term.fingerprint()?).copied()
}

/// Of a sequence of characters.
pub(super) fn bytes(term: &Term) -> Option<Vec<u8>> {
    matches!(term, Term::Sequence(_)).then(|| term.items().iter().map(code).collect())?
}

/// The printable characters that the items begin with. Each item is a byte of them.
fn printable(items: &[Term]) -> impl Iterator<Item = char> {
    let mut codes = items.iter().map_while(code);
    std::iter::from_fn(move || {
        let first = codes.next()?;
        let rest = codes.by_ref().take(first.leading_ones().saturating_sub(1) as usize);
        let char = String::from_utf8([first].into_iter().chain(rest).collect()).ok()?.pop();
        char.filter(|it| !it.is_control())
    })
}

/// If the term is a symbol that can be read again as one.
fn symbol_name(term: &Term) -> Option<String> {
    let [mark, name] = term.items() else { return None };
    let text: String = (mark.fingerprint() == ALPHABET.symbol_mark.fingerprint())
        .then(|| printable(name.items()).collect())?;
    let is_word = !text.starts_with(['`', '%', '$', '\'', '"', '!'])
        && !text.contains(|it| is_space(it) || matches!(it, '(' | ')'));
    (is_word && !text.is_empty() && text.len() == name.items().len()).then_some(text)
}

fn quoted(text: &str, quote: &str) -> String {
    format!("{quote}{}{quote}", text.replace(quote, &quote.repeat(2)))
}

pub(super) fn write(term: &Term, page: &mut Page<'_>) {
    write_items(std::slice::from_ref(term), page);
}

/// Adjacent characters share their quotes, unless they are arguments that follow a name.
pub(super) fn write_items(mut items: &[Term], page: &mut Page<'_>) {
    let is_name = |it: &Term| matches!(it, Term::Atom(_)) || symbol_name(it).is_some();
    let are_arguments = items.len() > 1 && is_name(&items[0]);
    while let Some(first) = items.first().filter(|_| !page.is_full()) {
        let run: String =
            printable(items).take(if are_arguments { 1 } else { usize::MAX }).collect();
        match first {
            _ if !run.is_empty() => page.put(&quoted(&run, "'")),
            Term::Atom(atom) => page.put(&format!("`{}", atom.name)),
            Term::Variable(variable) => page.put_variable(*variable),
            Term::Sequence(_) => deeper(|| write_sequence(first, page)),
        }
        items = &items[run.len().max(1)..];
        page.put(if items.is_empty() { "" } else { " " });
    }
}

fn write_sequence(term: &Term, page: &mut Page<'_>) {
    let text: String = printable(term.items()).collect();
    if let Some(name) = symbol_name(term) {
        page.put(&name);
    } else if !text.is_empty() && text.len() == term.items().len() {
        page.put(&quoted(&text, "\""));
    } else {
        page.put("(");
        write_items(term.items(), page);
        page.put(")");
    }
}
