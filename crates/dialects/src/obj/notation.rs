//! How an operator is written: before its arguments, or mixed with them.

use smol_str::SmolStr;

use super::tokens::is_punctuation;

pub(super) const LOOSEST: u8 = 127;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Part {
    Word(SmolStr),
    /// An argument, with the highest precedence that it may have. None fits under `None`.
    Hole(Option<u8>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Notation {
    /// A lower one binds more tightly.
    pub(super) precedence: u8,
    pub(super) parts: Vec<Part>,
    pub(super) is_mixfix: bool,
}

/// How tightly an argument must bind, as `gather` has it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Gather {
    Tighter,
    AsTight,
    Anyhow,
}

/// The words and the underscores of a name. A backquote separates words.
fn pieces(name: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for mut word in name.split(['`', ' ']) {
        while !word.is_empty() {
            let is_own = |c: char| c == '_' || is_punctuation(c.encode_utf8(&mut [0; 4]));
            let end = word.find(is_own).map_or(word.len(), |at| at.max(1));
            pieces.push(&word[..end]);
            word = &word[end..];
        }
    }
    pieces
}

impl Notation {
    /// `name(a, b)`, in which a mixfix name is one word.
    pub(super) fn prefix(name: &str, arity: usize) -> Notation {
        let words = if name.contains('_') { vec![name] } else { pieces(name) };
        let mut parts: Vec<Part> = words.into_iter().map(|it| Part::Word(it.into())).collect();
        for index in 0..arity {
            parts.push(Part::Word(if index == 0 { "(" } else { "," }.into()));
            parts.push(Part::Hole(Some(LOOSEST)));
        }
        parts.extend((arity > 0).then(|| Part::Word(")".into())));
        Notation { precedence: 0, parts, is_mixfix: false }
    }

    /// What is not given is as Maude has it by default.
    pub(super) fn mixfix(name: &str, precedence: Option<u8>, gather: &[Gather]) -> Notation {
        let pieces = pieces(name);
        let is_hole = |at: usize| pieces.get(at).is_some_and(|&it| it == "_");
        let precedence = precedence.unwrap_or_else(|| Notation::default_precedence(name));
        let mut gather = gather.iter().copied();
        let part = |at: usize| {
            if !is_hole(at) {
                return Part::Word(pieces[at].into());
            }
            let is_enclosed =
                at > 0 && at + 1 < pieces.len() && !is_hole(at - 1) && !is_hole(at + 1);
            let default = if is_enclosed { Gather::Anyhow } else { Gather::AsTight };
            Part::Hole(match gather.next().unwrap_or(default) {
                Gather::Tighter => precedence.checked_sub(1),
                Gather::AsTight => Some(precedence),
                Gather::Anyhow => Some(LOOSEST),
            })
        };
        Notation { precedence, parts: (0..pieces.len()).map(part).collect(), is_mixfix: true }
    }

    pub(super) fn default_precedence(name: &str) -> u8 {
        match (name.starts_with('_') || name.ends_with('_'), name.matches('_').count()) {
            (false, _) => 0,
            (true, 1) => 15,
            (true, _) => 41,
        }
    }

    pub(super) fn words(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().filter_map(|part| match part {
            Part::Word(word) => Some(word.as_str()),
            Part::Hole(_) => None,
        })
    }
}

impl Part {
    /// Whether this is a hole that a term of this precedence fits.
    pub(super) fn admits(&self, precedence: u8) -> bool {
        matches!(*self, Part::Hole(Some(bound)) if precedence <= bound)
    }
}
