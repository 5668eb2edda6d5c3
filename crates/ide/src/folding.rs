//! The regions that an editor can fold.

use haldi_semantics::{Db, SourceFile, parse};
use haldi_syntax::{AstNode, NodeOrToken, SyntaxKind::*, TextRange, TextSize};
use itertools::Itertools;

use crate::{
    lines::{LINE_ENDS, count_line_breaks, line_end, line_start, starts_line},
    outline::outline,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FoldKind {
    Code,
    Comment,
    Imports,
}

#[derive(Debug)]
pub struct Fold {
    pub range: TextRange,
    pub kind: FoldKind,
}

/// Each spans several lines. Of those that start on one line, only the longest is kept.
pub fn folds(db: &dyn Db, file: SourceFile) -> Vec<Fold> {
    let (tree, text) = (parse(db, file).tree(), file.text(db));
    let mut folds = Vec::new();
    let mut add = |kind, range| folds.push(Fold { range, kind });

    let imports = tree.imports().map(|it| it.syntax().text_range()).reduce(TextRange::cover);
    imports.into_iter().for_each(|range| add(FoldKind::Imports, range));
    for symbol in &outline(db, file).symbols {
        [symbol].into_iter().chain(&symbol.children).for_each(|it| add(FoldKind::Code, it.range));
    }
    let mut comments = Vec::new();
    for element in tree.syntax().descendants_with_tokens() {
        let range = element.text_range();
        match (element.kind(), element) {
            (LINE_COMMENT, NodeOrToken::Token(it)) if starts_line(&it) => comments.push(range),
            (BLOCK_COMMENT | PROSE | INACTIVE_TEXT, _) => {
                let content = text[range].trim();
                let leading = text[range].len() - text[range].trim_start().len();
                let start = range.start() + TextSize::new(leading as u32);
                add(FoldKind::Comment, TextRange::at(start, TextSize::of(content)));
            }
            (
                RULE | PATTERN_BINDING | SIGNATURE | WHERE_CLAUSE | GUARDED_EXPR | ALTERNATIVE
                | EXPORT_LIST | IMPORT_LIST | DO_EXPR | CASE_EXPR | LET_EXPR | LET_STMT | IF_EXPR
                | LAMBDA_EXPR | LIST_EXPR | TUPLE_EXPR | PAREN_EXPR | COMPREHENSION | RECORD_EXPR
                | RECORD_UPDATE,
                _,
            ) => add(FoldKind::Code, range),
            _ => {}
        }
    }
    let paragraphs = comments.into_iter().coalesce(|above, below| {
        let between = &text[TextRange::new(above.end(), below.start())];
        if count_line_breaks(between) == 1 { Ok(above.cover(below)) } else { Err((above, below)) }
    });
    paragraphs.for_each(|range| add(FoldKind::Comment, range));

    folds.retain(|fold| text[fold.range].contains(LINE_ENDS));
    folds.sort_by_cached_key(|fold| {
        (line_start(text, fold.range.start()), std::cmp::Reverse(line_end(text, fold.range.end())))
    });
    folds.dedup_by_key(|fold| line_start(text, fold.range.start()));
    folds
}
