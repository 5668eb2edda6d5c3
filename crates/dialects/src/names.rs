//! The words of a file and what they name, for an editor.

use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Names {
    pub symbols: Vec<Symbol>,
    /// In the order of the text.
    pub words: Vec<Word>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Symbol {
    pub name: SmolStr,
    pub kind: Kind,
    /// What it is, such as `a function of 2 arguments and 1 result`.
    pub detail: String,
    /// The definitions that it has at the top level of the file.
    pub extents: Vec<TextRange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Word {
    pub range: TextRange,
    pub meaning: Meaning,
    pub is_definition: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// By its index.
    Symbol(usize),
    Keyword,
    Operator,
    Text,
    Comment,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Function,
    Constructor,
    Parameter,
    /// It names the result of a call.
    Result,
    FreeVariable,
}

impl Names {
    pub(crate) fn declare(&mut self, name: &str, kind: Kind, detail: impl Into<String>) -> usize {
        let (name, detail) = (name.into(), detail.into());
        self.symbols.push(Symbol { name, kind, detail, extents: Vec::new() });
        self.symbols.len() - 1
    }

    pub(crate) fn mark(&mut self, range: TextRange, meaning: Meaning) {
        self.words.push(Word { range, meaning, is_definition: false });
    }

    pub(crate) fn mention(&mut self, range: TextRange, symbol: usize, is_definition: bool) {
        self.words.push(Word { range, meaning: Meaning::Symbol(symbol), is_definition });
    }

    /// The symbol that the offset is in or next to, and the word there.
    pub fn symbol_at(&self, offset: TextSize) -> Option<(usize, TextRange)> {
        let from = self.words.partition_point(|it| it.range.end() < offset);
        let mut near = self.words[from..].iter().take_while(|it| it.range.start() <= offset);
        near.find_map(|word| match word.meaning {
            Meaning::Symbol(symbol) => Some((symbol, word.range)),
            _ => None,
        })
    }

    pub fn mentions(&self, symbol: usize) -> impl Iterator<Item = &Word> {
        self.words.iter().filter(move |word| word.meaning == Meaning::Symbol(symbol))
    }
}
