//! Where core came from.

use std::{path::PathBuf, sync::Arc};

use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    pub source: SourceId,
    pub range: TextRange,
}

/// A line and a column in characters, both counted from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// The text of a module or of a goal.
#[derive(Debug)]
pub struct Source {
    pub module: SmolStr,
    /// `None` for a goal and for the bundled library.
    pub path: Option<PathBuf>,
    pub text: Arc<str>,
    /// The bundled library or a dependency, which stepping skips by default.
    pub is_library: bool,
    line_starts: Vec<TextSize>,
}

impl Source {
    pub fn new(module: SmolStr, path: Option<PathBuf>, text: Arc<str>, is_library: bool) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |at: usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let later_lines = (0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at + 1);
        let line_starts =
            std::iter::once(0).chain(later_lines).map(|at| TextSize::new(at as u32)).collect();
        Source { module, path, text, is_library, line_starts }
    }

    pub fn position(&self, offset: TextSize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self.slice(TextRange::new(self.line_starts[line - 1], offset));
        Position { line: line as u32, column: before.chars().count() as u32 + 1 }
    }

    /// A line, counted from 1, without its line end.
    pub fn line(&self, number: u32) -> Option<TextRange> {
        let start = *self.line_starts.get((number as usize).checked_sub(1)?)?;
        let end =
            self.line_starts.get(number as usize).copied().unwrap_or(TextSize::of(&*self.text));
        let text = self.slice(TextRange::new(start, end)).trim_end_matches(['\r', '\n']);
        Some(TextRange::at(start, TextSize::of(text)))
    }

    /// The text in `range`, or nothing if the range is not one of this source.
    pub fn slice(&self, range: TextRange) -> &str {
        self.text.get(range.start().into()..range.end().into()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_and_every_kind_of_line_end() {
        let source = Source::new("M".into(), None, "a\r\néb\rc\nd".into(), false);
        let at = |offset| {
            let Position { line, column } = source.position(TextSize::new(offset));
            (line, column)
        };
        assert_eq!([at(0), at(3), at(5), at(7), at(9)], [(1, 1), (2, 1), (2, 2), (3, 1), (4, 1)]);
    }
}
