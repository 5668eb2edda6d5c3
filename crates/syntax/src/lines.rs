//! Lines and columns as layout counts them. A line ends with LF, CRLF or a lone CR.

use text_size::{TextRange, TextSize};

const TAB_WIDTH: u32 = 8;
pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

/// A line without its end.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) start: usize,
    pub(crate) text: &'a str,
}

impl Line<'_> {
    pub(crate) fn range(&self) -> TextRange {
        range(self.start, self.start + self.text.len())
    }
}

pub(crate) fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

pub(crate) fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

/// The length of the first line of `text`.
pub(crate) fn line_length(text: &str) -> usize {
    text.bytes().position(|byte| is_line_end(byte.into())).unwrap_or(text.len())
}

/// The lines of `text`. What follows the last line end is a line too, even if it is empty.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..)?;
        let (content, end) = rest.split_at(line_length(rest));
        let line = Line { start, text: content };
        start += content.len() + if end.starts_with("\r\n") { 2 } else { 1 };
        Some(line)
    })
}

pub(crate) fn count_line_ends(text: &str) -> usize {
    lines(text).count() - 1
}

/// The column, from 0, that is reached by writing `text` at `column`.
pub fn advance_column(column: u32, text: &str) -> u32 {
    text.bytes().fold(column, |column, byte| match byte {
        b'\n' | b'\r' => 0,
        b'\t' => (column / TAB_WIDTH + 1).saturating_mul(TAB_WIDTH),
        0x80..0xc0 => column,
        _ => column.saturating_add(1),
    })
}

/// The column of `offset`, from 0, as layout counts it: in characters, with a tab stop every eight.
/// The `>` that starts a line of a literate file has no width.
pub fn layout_column(text: &str, offset: TextSize, literate: bool) -> u32 {
    let before = text.get(..offset.into()).unwrap_or(text).trim_start_matches(BYTE_ORDER_MARK);
    let line = before.rsplit(is_line_end).next().unwrap_or(before);
    advance_column(0, line.strip_prefix('>').filter(|_| literate).unwrap_or(line))
}
