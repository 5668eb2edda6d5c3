//! Navigation and highlighting in a language other than Curry, from the names that its reader lists.

use haldi_dialects::{
    Dialect,
    names::{Kind, Meaning, Names, Word},
};
use haldi_semantics::{Db, SourceFile};
use haldi_syntax::TextRange;

use crate::{
    FilePosition, FileRange, Hover, Markup, Reference, SemanticToken, Symbol, SymbolKind, TokenKind,
};

pub(crate) struct Index<'db> {
    file: SourceFile,
    text: &'db str,
    names: &'db Names,
}

#[salsa::tracked]
fn names(db: &dyn Db, file: SourceFile) -> Names {
    haldi_dialects::read(db, file).and_then(|it| it.names().cloned()).unwrap_or_default()
}

/// `None` for Curry.
pub(crate) fn index(db: &dyn Db, file: SourceFile) -> Option<Index<'_>> {
    Dialect::of(file.path(db)).map(|_| Index { file, text: file.text(db), names: names(db, file) })
}

fn kind_of(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Function => SymbolKind::Function,
        Kind::Constructor => SymbolKind::Constructor,
        Kind::Parameter => SymbolKind::Parameter,
        Kind::Result => SymbolKind::Constant,
        Kind::FreeVariable => SymbolKind::FreeVariable,
    }
}

impl Index<'_> {
    pub(crate) fn references(&self, position: FilePosition) -> Vec<Reference> {
        let symbol = self.names.symbol_at(position.offset).into_iter();
        let reference = |word: &Word| Reference {
            location: FileRange { file: self.file, range: word.range },
            is_declaration: word.is_definition,
        };
        symbol.flat_map(|(it, _)| self.names.mentions(it)).map(reference).collect()
    }

    /// A name that only data defines, such as that of a finite set, leads to where it is first used.
    pub(crate) fn definition(&self, position: FilePosition) -> Option<FileRange> {
        let references = self.references(position);
        references.iter().find(|it| it.is_declaration).or(references.first()).map(|it| it.location)
    }

    pub(crate) fn hover(&self, position: FilePosition) -> Option<Hover> {
        let (symbol, range) = self.names.symbol_at(position.offset)?;
        let (symbol, mut markup) = (&self.names.symbols[symbol], Markup::default());
        markup.code(symbol.name.as_str());
        markup.prose(symbol.detail.as_str());
        if let Some(comment) = symbol.extents.first().map(|&it| self.comment_above(it)) {
            markup.documentation(&comment);
        }
        Some(Hover { range, markup })
    }

    /// The lines of comment that stand right above a definition.
    fn comment_above(&self, definition: TextRange) -> String {
        let (words, mut next) = (&self.names.words, definition.start());
        let before = &words[..words.partition_point(|it| it.range.start() < next)];
        let is_attached = |word: &&Word| {
            let gap = &self.text[TextRange::new(word.range.end(), next)];
            let line = self.text[..word.range.start().into()].trim_end_matches([' ', '\t']);
            next = word.range.start();
            word.meaning == Meaning::Comment
                && gap.trim().is_empty()
                && gap.matches('\n').count() <= 1
                && (line.is_empty() || line.ends_with(['\n', '\r']))
        };
        let lines = before.iter().rev().take_while(is_attached);
        let lines = lines.map(|it| self.text[it.range].trim_start_matches([';', '!']).trim());
        let mut lines: Vec<_> = lines.collect();
        lines.reverse();
        lines.join("\n")
    }

    /// Adjacent axioms of a predicate are one entry.
    pub(crate) fn outline(&self) -> Vec<Symbol> {
        let mut outline: Vec<Symbol> = Vec::new();
        for word in self.names.words.iter().filter(|it| it.is_definition) {
            let Meaning::Symbol(symbol) = word.meaning else { continue };
            let symbol = &self.names.symbols[symbol];
            let extents = &symbol.extents;
            let extent = extents.get(extents.partition_point(|it| it.end() <= word.range.start()));
            match (extent, outline.last_mut()) {
                (None, _) => {}
                (Some(&range), Some(last)) if last.name == symbol.name => {
                    last.range = last.range.cover(range)
                }
                (Some(&range), _) => outline.push(Symbol {
                    name: symbol.name.clone(),
                    kind: kind_of(symbol.kind),
                    range,
                    name_range: word.range,
                    signature: Some(symbol.detail.clone()),
                    documentation: None,
                    children: Vec::new(),
                }),
            }
        }
        outline
    }

    pub(crate) fn tokens(&self, within: TextRange) -> Vec<SemanticToken> {
        let token = |word: &Word| SemanticToken {
            range: word.range,
            kind: match word.meaning {
                Meaning::Symbol(it) => TokenKind::Name(kind_of(self.names.symbols[it].kind)),
                Meaning::Keyword => TokenKind::Keyword,
                Meaning::Operator => TokenKind::Operator,
                Meaning::Text => TokenKind::Text,
                Meaning::Comment => TokenKind::Comment,
            },
            is_declaration: word.is_definition,
            is_bundled: false,
            is_nondeterministic: false,
        };
        let touches = |it: &&Word| it.range.intersect(within).is_some_and(|it| !it.is_empty());
        self.names.words.iter().filter(touches).map(token).collect()
    }
}
