//! Builds code from new text and pieces of existing code, and keeps their layout.
//!
//! A copied line moves as far as the first token of the innermost block that it is in, so blocks
//! stay aligned wherever they end up. Comments are copied with the code around them.

use haldi_semantics::{Db, Edit, SourceFile, grow};
use haldi_syntax::{
    NodeOrToken, SyntaxKind, SyntaxKind::*, SyntaxToken, TextRange, TextSize, WalkEvent,
    layout_column,
};

use crate::{
    FileRange,
    lines::{LINE_ENDS, column, count_line_breaks, line_start, new_line},
    locate::{is_code, root, tokens},
};

#[derive(Debug, Clone)]
pub enum Splice {
    Text(String),
    /// Whole tokens of some file, with other code in the holes. Holes do not overlap.
    Copy(FileRange, Vec<Hole>),
    Sequence(Vec<Splice>),
    /// The items of a layout block, one below the other.
    Items(Vec<Splice>),
}

pub type Hole = (TextRange, Splice);

impl From<&str> for Splice {
    fn from(text: &str) -> Splice {
        Splice::Text(text.to_owned())
    }
}

/// The smallest edit that puts `splice` at a place.
pub fn replace(db: &dyn Db, FileRange { file, range }: FileRange, splice: &Splice) -> Edit {
    let source = file.text(db);
    let before = &source[TextRange::new(line_start(source, range.start()), range.start())];
    let mut writer = Writer { db, file, text: before.to_owned() };
    writer.write(splice, 0);

    let (old, new) = (&source[range], &writer.text[before.len()..]);
    let prefix = common_length(old.chars(), new.chars());
    let (old, new) = (&old[prefix..], &new[prefix..]);
    let mut suffix = common_length(old.chars().rev(), new.chars().rev());
    if suffix > 0 && old[..old.len() - suffix].ends_with('\r') {
        suffix -= 1;
    }
    let start = range.start() + TextSize::new(prefix as u32);
    let end = range.end() - TextSize::new(suffix as u32);
    Edit::replace(TextRange::new(start, end), &new[..new.len() - suffix])
}

fn common_length(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(it, _)| it.len_utf8()).sum()
}

struct Writer<'a> {
    db: &'a dyn Db,
    file: SourceFile,
    /// From the start of a line.
    text: String,
}

/// The column of a block's first token, before and after the copy.
#[derive(Clone, Copy)]
struct Move {
    from: u32,
    to: u32,
}

impl Writer<'_> {
    fn column(&self) -> u32 {
        layout_column(&self.text, TextSize::of(&self.text), self.file.is_literate(self.db))
    }

    /// No line may start left of `margin`, where it would end an item of the block around it.
    fn write(&mut self, splice: &Splice, margin: u32) {
        grow(|| match splice {
            Splice::Text(text) => self.text.push_str(text),
            Splice::Copy(source, holes) => self.copy(*source, holes, margin),
            Splice::Sequence(parts) => parts.iter().for_each(|part| self.write(part, margin)),
            Splice::Items(items) => {
                let column = self.column();
                for (index, item) in items.iter().enumerate() {
                    if index > 0 {
                        self.text += &new_line(self.db, self.file, column);
                    }
                    self.write(item, column + 1);
                }
            }
        })
    }

    fn copy(&mut self, source: FileRange, holes: &[Hole], margin: u32) {
        let (db, FileRange { file, range }) = (self.db, source);
        let whole = self.move_of_whole(source, margin);
        let mut holes: Vec<_> = holes.iter().collect();
        holes.sort_by_key(|(range, _)| std::cmp::Reverse(range.start()));
        // A block has no move until its first token is written.
        let mut blocks: Vec<Option<Move>> = Vec::new();
        let mut written = range.start();
        for event in events(db, source) {
            let token = match event {
                Event::Token(token) if token.text_range().start() >= written => token,
                Event::Token(_) => continue,
                Event::Open => {
                    blocks.push(None);
                    continue;
                }
                Event::Close => {
                    blocks.pop();
                    continue;
                }
            };
            let start = token.text_range().start();
            let innermost = |blocks: &[Option<Move>]| blocks.iter().rev().find_map(|&it| it);
            let gap = FileRange { file, range: TextRange::new(written, start) };
            self.write_gap(gap, token.kind(), innermost(&blocks).unwrap_or(whole));
            if is_code(&token)
                && let Some(block @ None) = blocks.last_mut()
            {
                *block = Some(Move { from: column(db, file, start), to: self.column() });
            }
            if let Some((hole, splice)) = holes.pop_if(|(hole, _)| hole.start() <= start) {
                self.write(splice, innermost(&blocks).map_or(margin, |block| block.to + 1));
                written = hole.end();
            } else {
                self.write_verbatim(token.text());
                written = token.text_range().end();
            }
        }
    }

    /// The lines outside any block keep their place under the first token, if the margin allows.
    fn move_of_whole(&self, FileRange { file, range }: FileRange, margin: u32) -> Move {
        let with_first = Move { from: column(self.db, file, range.start()), to: self.column() };
        let is_literate = file.is_literate(self.db);
        let lines = file.text(self.db)[range].split(LINE_ENDS).skip(1);
        let lines =
            lines.filter_map(|line| if is_literate { line.strip_prefix('>') } else { Some(line) });
        let lines = lines.filter(|line| !line.trim().is_empty() && !line.trim().starts_with("--"));
        let indentation = |line: &str| {
            layout_column(line, TextSize::of(line) - TextSize::of(line.trim_start()), false)
        };
        match lines.map(indentation).min() {
            Some(least) if least + with_first.to < margin + with_first.from => {
                Move { from: least, to: margin + 1 }
            }
            _ => with_first,
        }
    }

    fn write_gap(&mut self, FileRange { file, range }: FileRange, next: SyntaxKind, by: Move) {
        let db = self.db;
        let gap = &file.text(db)[range];
        let breaks = count_line_breaks(gap);
        let stays = by.from == by.to && file.is_literate(db) == self.file.is_literate(db);
        if breaks == 0 || stays || matches!(next, PROSE | CPP_DIRECTIVE | INACTIVE_TEXT) {
            return self.write_verbatim(gap);
        }
        let column = (column(db, file, range.end()) + by.to).saturating_sub(by.from);
        self.text += &"\n".repeat(breaks - 1);
        self.text += &new_line(db, self.file, column);
    }

    fn write_verbatim(&mut self, text: &str) {
        self.text += &text.replace("\r\n", "\n").replace('\r', "\n");
    }
}

enum Event {
    /// Of a block that is laid out by indentation, and lies wholly in the range.
    Open,
    Close,
    /// Any token but white space.
    Token(SyntaxToken),
}

fn events(db: &dyn Db, FileRange { file, range }: FileRange) -> impl Iterator<Item = Event> {
    let covering = root(db, file).covering_element(range);
    let is_block = |kind| matches!(kind, DECL_BLOCK | STMT_BLOCK | ALTERNATIVE_BLOCK);
    // A block of one item has the range of that item, so the walk starts above both.
    let top = covering.ancestors().take_while(|node| node.text_range() == range).last();
    let top = top.or_else(|| covering.ancestors().next());
    top.into_iter().flat_map(|top| top.preorder_with_tokens()).filter_map(move |event| {
        let (WalkEvent::Enter(element) | WalkEvent::Leave(element)) = &event;
        let is_entering = matches!(event, WalkEvent::Enter(_));
        match element {
            _ if !range.contains_range(element.text_range()) => None,
            NodeOrToken::Token(token) if matches!(token.kind(), WHITESPACE | BIRD_TRACK) => None,
            NodeOrToken::Token(token) => is_entering.then(|| Event::Token(token.clone())),
            NodeOrToken::Node(node) => {
                let is_laid_out =
                    is_block(node.kind()) && tokens(node).find(is_code)?.text() != "{";
                is_laid_out.then_some(if is_entering { Event::Open } else { Event::Close })
            }
        }
    })
}
