//! Makes texts by editing real ones. Edits of white space alone tend to keep a program valid, and so
//! reach the formatter.

use fastrand::Rng;
use haldi_syntax::{ParseOptions, SyntaxKind, parse_module};

/// The rarer forms of Curry, which the library does not use.
const SAMPLES: &str = include_str!("../samples.curry");

const FRAGMENTS: &str = "( ) [ ] { } , ; ` _ @ : :: .. = \\ | <- -> => ~ - + . ! # > x C M.x M.+ \
    1 1.5 0x 1e 'c' ' \" \"s\" \\n \\9 () [] (+) (:) (,) `f` {} let in do where of case fcase if then \
    else free external deriving data newtype type class instance default import module infixl \
    qualified as hiding forall -- --- {- -} {-c-} {-# #-} LANGUAGE OPTIONS_X CPP é λ “ ” ‘ – — → ∘ \
    \u{a0} \u{200b} \u{feff} \u{0} \u{2028} \u{c} \u{1f600} \r \r\n \n \t";

const LINES: [&str; 11] = [
    "#if A > 0",
    "#ifdef __PAKCS__",
    "#else",
    "#endif",
    "#define A 1",
    "\\begin{code}",
    "\\end{code}",
    "",
    "  -- comment",
    "{- long\n comment -}",
    "#!shell",
];

const MAX_SAMPLE_BYTES: usize = 1500;

pub(crate) struct Mutator {
    rng: Rng,
    pool: Vec<String>,
    /// How many texts at the start of the pool are the samples.
    samples: usize,
}

impl Mutator {
    pub(crate) fn new(seed: u64) -> Self {
        let mut mutator = Mutator { rng: Rng::with_seed(seed), pool: Vec::new(), samples: 0 };
        mutator.add_module(SAMPLES);
        mutator.samples = mutator.pool.len();
        for source in haldi_library::modules().filter_map(haldi_library::source) {
            mutator.add_module(source);
        }
        mutator
    }

    pub(crate) fn add_module(&mut self, text: &str) {
        text.split("\n\n").for_each(|paragraph| self.add(paragraph.to_owned()));
    }

    pub(crate) fn add(&mut self, text: String) {
        if text.len() <= MAX_SAMPLE_BYTES {
            self.pool.push(text);
        }
    }

    pub(crate) fn next_text(&mut self) -> String {
        let mut text = self.pick();
        while self.rng.u8(..4) == 0 {
            text = format!("{text}\n{}", self.pick());
        }
        let mut tokens = tokens(&text);
        let keeps_tokens = self.rng.bool();
        for _ in 0..self.rng.usize(1..5) {
            if keeps_tokens || self.rng.u8(..4) == 0 {
                self.edit_space(&mut tokens);
            } else {
                self.edit_token(&mut tokens);
            }
        }
        let text = tokens.concat();
        match self.rng.u8(..20) {
            0 => format!("Prose.\n\n> {}", text.replace('\n', "\n> ")),
            1 => format!("\\begin{{code}}\n{text}\n\\end{{code}}"),
            2 => self.with_conditional(&text),
            3 => text.replace('\n', ["\r", "\r\n"][self.rng.usize(..2)]),
            4 => text.chars().take(self.rng.usize(..=text.len())).collect(),
            5 => (0..self.rng.usize(..30)).map(|_| self.fragment()).collect(),
            6 => (0..self.rng.usize(..30)).map(|_| self.rng.char(..)).collect(),
            _ => text,
        }
    }

    fn pick(&mut self) -> String {
        let choices = if self.rng.u8(..3) == 0 { self.samples } else { self.pool.len() };
        self.pool[self.rng.usize(..choices)].clone()
    }

    fn fragment(&mut self) -> String {
        let fragments: Vec<&str> = FRAGMENTS.split(' ').collect();
        let space = if self.rng.bool() { " " } else { "" };
        format!("{space}{}{space}", fragments[self.rng.usize(..fragments.len())])
    }

    fn edit_token(&mut self, tokens: &mut [String]) {
        let (at, other) = (self.rng.usize(..tokens.len()), self.rng.usize(..tokens.len()));
        match self.rng.u8(..7) {
            0 => tokens[at].clear(),
            1 => tokens[at] = self.fragment(),
            2 => tokens[at] += &self.fragment(),
            3 => tokens.swap(at, other),
            4 => tokens[at] = tokens[at.min(other)..at.max(other)].concat(),
            5 => tokens[at] += &format!("\n{}\n", LINES[self.rng.usize(..LINES.len())]),
            _ => tokens[at] += &self.pick(),
        }
    }

    fn edit_space(&mut self, tokens: &mut [String]) {
        let token = &mut tokens[self.rng.usize(..tokens.len())];
        let spaces = " ".repeat(self.rng.usize(..24));
        if token.trim().is_empty() && self.rng.bool() {
            token.clear();
        }
        match self.rng.u8(..9) {
            0 => {}
            1 => token.push(' '),
            2 => token.push('\t'),
            3 => token.push_str(&spaces),
            4 => token.push_str(" {- c -} "),
            5 => token.push_str(&format!(" -- c\n{spaces}")),
            _ => token.push_str(&format!("\n{spaces}")),
        }
    }

    fn with_conditional(&mut self, text: &str) -> String {
        let mut lines: Vec<&str> = text.split('\n').collect();
        let mut at = 0;
        for directive in [LINES[self.rng.usize(..2)], "#else", "#endif"] {
            at = self.rng.usize(at..=lines.len());
            lines.insert(at, directive);
            at += 1;
        }
        format!("{{-# LANGUAGE CPP #-}}\n{}", lines.join("\n"))
    }
}

/// The tokens of a text, after an empty one.
fn tokens(text: &str) -> Vec<String> {
    let root = parse_module(text, &ParseOptions::default()).syntax_node();
    let tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
    let tokens =
        tokens.filter(|it| it.kind() != SyntaxKind::MISSING).map(|it| it.text().to_owned());
    std::iter::once(String::new()).chain(tokens).collect()
}
