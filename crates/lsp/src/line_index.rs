//! Converts between byte offsets and the protocol's lines and columns.
//!
//! **Invariant:** every position has an offset. One past the end of its line or of the text is
//! moved back to that end, and one inside a character to the character's start.

use lsp_types::{Position, PositionEncodingKind, Range};
use text_size::{TextRange, TextSize};

/// What a column counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that the client offers, since it lists them by preference.
    pub(crate) fn negotiate(offered: &[PositionEncodingKind]) -> Encoding {
        let all = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];
        let known = |kind: &_| all.into_iter().find(|encoding| encoding.kind() == *kind);
        offered.iter().find_map(known).unwrap_or_default()
    }

    pub(crate) fn kind(self) -> PositionEncodingKind {
        match self {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
            Encoding::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    pub(crate) fn width(self, character: char) -> u32 {
        match self {
            Encoding::Utf8 => character.len_utf8() as u32,
            Encoding::Utf16 => character.len_utf16() as u32,
            Encoding::Utf32 => 1,
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct LineIndex {
    /// Without their line breaks. Never empty.
    lines: Vec<TextRange>,
    /// The characters outside ASCII, so that a very long line costs no more than a short one.
    wide: Vec<WideCharacter>,
    line_break: &'static str,
}

#[derive(Debug, PartialEq, Eq)]
struct WideCharacter {
    bytes: std::ops::Range<u32>,
    /// In columns, counted from the start of the text.
    units: std::ops::Range<u32>,
}

impl LineIndex {
    pub(crate) fn new(text: &str, encoding: Encoding) -> LineIndex {
        let (mut lines, mut wide, mut line_break) = (Vec::new(), Vec::new(), None);
        let (mut line_start, mut unit) = (0, 0);
        for (index, character) in text.char_indices() {
            let (offset, width) = (index as u32, encoding.width(character));
            if matches!(character, '\r' | '\n') && offset >= line_start {
                let breaks = ["\r\n", "\r", "\n"];
                let found = breaks.into_iter().find(|it| text[index..].starts_with(it));
                lines.push(TextRange::new(line_start.into(), offset.into()));
                line_start = offset + found.map_or(1, str::len) as u32;
                line_break = line_break.or(found);
            } else if !character.is_ascii() {
                let bytes = offset..offset + character.len_utf8() as u32;
                wide.push(WideCharacter { bytes, units: unit..unit + width });
            }
            unit += width;
        }
        lines.push(TextRange::new(line_start.into(), TextSize::of(text)));
        LineIndex { lines, wide, line_break: line_break.unwrap_or("\n") }
    }

    /// How the text ends its first line.
    pub(crate) fn line_break(&self) -> &'static str {
        self.line_break
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let line = self.lines.partition_point(|line| line.start() <= offset) - 1;
        let range = self.lines[line];
        Position::new(line as u32, self.unit(offset.min(range.end())) - self.unit(range.start()))
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub(crate) fn offset(&self, position: Position) -> TextSize {
        let Some(line) = self.lines.get(position.line as usize) else {
            return self.lines[self.lines.len() - 1].end();
        };
        let unit = self.unit(line.start()).saturating_add(position.character);
        let unit = unit.min(self.unit(line.end()));
        let before = self.wide.partition_point(|wide| wide.units.start <= unit);
        TextSize::new(match self.wide[..before].last() {
            Some(wide) if unit < wide.units.end => wide.bytes.start,
            Some(wide) => wide.bytes.end + (unit - wide.units.end),
            None => unit,
        })
    }

    /// A range that runs backwards is turned round.
    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    /// The part of `range` on each line that it touches.
    pub(crate) fn split_lines(&self, range: TextRange) -> impl Iterator<Item = TextRange> {
        let first = self.lines.partition_point(|line| line.end() < range.start());
        self.lines[first..].iter().map_while(move |line| line.intersect(range))
    }

    fn unit(&self, offset: TextSize) -> u32 {
        let offset = u32::from(offset);
        let before = self.wide.partition_point(|wide| wide.bytes.end <= offset);
        self.wide[..before].last().map_or(offset, |wide| wide.units.end + (offset - wide.bytes.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_the_units_of_the_encoding() {
        let text = "é\r\n𝒳é=x\ry\n";
        let x = TextSize::new(text.find('x').unwrap() as u32);
        let position = |encoding| LineIndex::new(text, encoding).position(x);
        assert_eq!(position(Encoding::Utf8), Position::new(1, 7));
        assert_eq!(position(Encoding::Utf16), Position::new(1, 4));
        assert_eq!(position(Encoding::Utf32), Position::new(1, 3));
    }

    #[test]
    fn positions_outside_the_text_are_moved_into_it() {
        let index = LineIndex::new("a𝒳\r\nb", Encoding::Utf16);
        let offset = |line, column| u32::from(index.offset(Position::new(line, column)));
        assert_eq!([offset(0, 2), offset(0, u32::MAX), offset(1, 9), offset(7, 0)], [1, 5, 8, 8]);
    }

    #[test]
    fn offsets_survive_the_round_trip() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces = ["a", "é", "→", "𝒳", "\n", "\r", "\r\n", "\t"];
        for encoding in [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32] {
            let text: String = (0..500).filter_map(|_| random.choice(pieces)).collect();
            let index = LineIndex::new(&text, encoding);
            for (offset, character) in text.char_indices() {
                if character != '\n' || !text[..offset].ends_with('\r') {
                    let offset = TextSize::new(offset as u32);
                    assert_eq!(index.offset(index.position(offset)), offset);
                }
            }
        }
    }
}
