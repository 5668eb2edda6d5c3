//! Finds the lines that must stay as they are.
//!
//! Some text cannot move: the inside of a long comment or string, and code that conditional
//! compilation leaves out. Layout may tie the rest of a top-level declaration to it, so all of that
//! declaration stays.

use haldi_syntax::{SyntaxKind::*, SyntaxNode};

use crate::page::{Line, Page};

pub(crate) fn mark_lines(page: &mut Page<'_>, root: &SyntaxNode) {
    let is_rigid: Vec<bool> = page.lines.iter().map(|line| is_rigid(page, line)).collect();
    for (line, is_rigid) in page.lines.iter_mut().zip(is_rigid) {
        line.is_verbatim |= is_rigid;
    }

    for (first, last, precedes_inactive_text) in declarations(page, root) {
        let lines = &page.lines[first..=last];
        let is_directive = |line: &Line<'_>| {
            let content = &page.text[line.range.start + line.prefix.len()..line.range.end];
            line.pieces.is_empty() && content.trim_start().starts_with('#')
        };
        let is_tied =
            |line: &Line<'_>| line.is_verbatim && (page.has_code(line) || is_directive(line));
        if precedes_inactive_text || lines.iter().any(is_tied) {
            page.lines[first..=last].iter_mut().for_each(|line| line.is_verbatim = true);
            page.keeps_margin = true;
        }
    }
    page.keeps_margin |= root.children_with_tokens().any(|it| it.kind() == CPP_DIRECTIVE);
}

/// Whether a line has a piece with a line end inside, or code that a comment pushes to the right.
fn is_rigid(page: &Page<'_>, line: &Line<'_>) -> bool {
    page.text[line.range.clone()].contains(['\n', '\r'])
        || (page.has_code(line) && !page.is_code(line.pieces.start))
}

/// The first and last line of each top-level declaration, and whether inactive text follows that
/// could continue it. Declarations that share a line count as one.
fn declarations(page: &Page<'_>, root: &SyntaxNode) -> Vec<(usize, usize, bool)> {
    let mut declarations: Vec<(usize, usize, bool)> = Vec::new();
    let mut previous = SOURCE_FILE;
    for child in root.children_with_tokens() {
        let range = child.text_range();
        let (first, last) = (page.line_at(range.start().into()), page.line_at(range.end().into()));
        match (child.kind(), declarations.last_mut()) {
            (INACTIVE_TEXT, Some((.., is_followed))) => *is_followed = true,
            (kind, _) if kind.is_trivia() => continue,
            // The module's own block is in braces, or opens on the line of the header.
            (L_BRACE, _) => return vec![(0, page.lines.len() - 1, true)],
            (_, Some((_, end, _))) if previous == MODULE_HEADER && *end == first => {
                return vec![(0, page.lines.len() - 1, true)];
            }
            (kind, Some((_, end, _)))
                if *end == first || kind == SEMICOLON || previous == SEMICOLON =>
            {
                *end = last;
            }
            _ => declarations.push((first, last, false)),
        }
        if !child.kind().is_trivia() {
            previous = child.kind();
        }
    }
    declarations
}
