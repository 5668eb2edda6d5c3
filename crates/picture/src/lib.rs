//! Trees of cards, with arrows across them, as text, JSON, DOT, SVG and HTML.
//!
//! **Invariants**
//! - Whatever a card says stays text in every format.
//! - Nothing recurses on the depth of a tree.

mod dot;
mod html;
mod part;
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub use html::Page;
pub use part::Part;

#[derive(Debug, Clone)]
pub struct Picture {
    pub title: String,
    /// A card's index is its id. The root is first, and parents come before their children.
    pub cards: Vec<Card>,
    /// What is said of the picture as a whole.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Card {
    pub parent: Option<usize>,
    pub kind: Kind,
    pub lines: Vec<String>,
    /// The card that this one stands for, in a graph that is no tree.
    pub refers_to: Option<usize>,
    /// The moment of a run that it leads to.
    pub moment: Option<u64>,
    /// The name of a file beside the picture, and a line of it.
    pub source: Option<(String, u32)>,
}

/// A name for programs, and a look for people.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kind(pub &'static str, pub Style);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Style {
    fill: &'static str,
    stroke: &'static str,
    is_dashed: bool,
}

impl Style {
    pub const PLAIN: Style = Style { fill: "#e8f0fe", stroke: "#3b62a8", is_dashed: false };
    pub const CHOICE: Style = Style { fill: "#fff3d6", stroke: "#a86f00", is_dashed: false };
    pub const GOOD: Style = Style { fill: "#e6f4ea", stroke: "#2f7d45", is_dashed: false };
    pub const BAD: Style = Style { fill: "#fce8e6", stroke: "#c0362c", is_dashed: false };
    pub const MISSING: Style = Style { fill: "#ffffff", stroke: "#c0362c", is_dashed: true };
    pub const FAINT: Style = Style { fill: "#ffffff", stroke: "#70757a", is_dashed: true };
    pub const FOCUS: Style = Style { fill: "#e9d2fd", stroke: "#7627bb", is_dashed: false };
}

impl Card {
    pub fn new(parent: Option<usize>, kind: Kind, lines: Vec<String>) -> Card {
        Card { parent, kind, lines, refers_to: None, moment: None, source: None }
    }

    pub fn at(self, moment: u64) -> Card {
        Card { moment: Some(moment), ..self }
    }

    /// Always a relative path.
    fn link(&self) -> Option<String> {
        let encode = |byte: u8| match byte {
            b'.' | b'-' | b'_' => char::from(byte).to_string(),
            _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        let (file, line) = self.source.as_ref()?;
        Some(format!("{}#L{line}", file.bytes().map(encode).collect::<String>()))
    }
}

/// Keeps text from a file from acting on a terminal or breaking a document.
pub fn printable(text: &str) -> String {
    let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_unprintable, "\u{fffd}")
}

/// As the content of an element of SVG or HTML.
fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
