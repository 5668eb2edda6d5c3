//! Words and parentheses, for XSG and axiomatic language.
//!
//! A `(` that is never closed would take the rest of the file with it. So a file whose parentheses
//! do not balance is read again, and then its layout says where a form must have ended.

use haldi_semantics::{Code, Diagnostic};
use haldi_syntax::ErrorCode;
use text_size::{TextRange, TextSize};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lexicon {
    Xsg,
    Axiomatic,
}

#[derive(Debug)]
pub(crate) struct Form<'a> {
    pub(crate) shape: Shape<'a>,
    pub(crate) range: TextRange,
    /// Its column, if it is the first thing on its line.
    pub(crate) indent: Option<usize>,
    /// Whether an error in it has been reported.
    pub(crate) is_damaged: bool,
}

#[derive(Debug)]
pub(crate) enum Shape<'a> {
    Word(&'a str),
    /// With its kind of quote, and its text.
    Quoted(char, String),
    /// One of `<`, `,` and `.` outside all parentheses.
    Mark(char),
    List(Vec<Form<'a>>),
}

#[derive(Default)]
pub(crate) struct Forms<'a> {
    pub(crate) forms: Vec<Form<'a>>,
    pub(crate) comments: Vec<TextRange>,
    pub(crate) errors: Vec<Diagnostic>,
    is_unbalanced: bool,
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    lexicon: Lexicon,
    max_nesting: usize,
    goes_by_layout: bool,
    /// The lists that are not closed yet, the innermost last.
    open: Vec<Form<'a>>,
    /// How many more are open beyond the nesting limit. Their contents are skipped.
    excess: usize,
    /// The indentation of the line on which the outermost one began.
    margin: usize,
    /// The first `(` in that one which, by the layout, should have been closed.
    suspect: Option<TextRange>,
    read: Forms<'a>,
}

pub(crate) fn syntax_error(range: TextRange, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax(ErrorCode::Syntax), range, message)
}

pub(crate) fn read(text: &str, lexicon: Lexicon, max_nesting: usize) -> Forms<'_> {
    let read = |goes_by_layout| {
        let (at, open, excess, margin, suspect, read) = Default::default();
        Reader {
            text,
            at,
            lexicon,
            max_nesting,
            goes_by_layout,
            open,
            excess,
            margin,
            suspect,
            read,
        }
        .run()
    };
    Some(read(false)).filter(|it| !it.is_unbalanced).unwrap_or_else(|| read(true))
}

impl<'a> Form<'a> {
    pub(crate) fn word(&self) -> Option<&'a str> {
        match self.shape {
            Shape::Word(word) => Some(word),
            _ => None,
        }
    }

    pub(crate) fn items(&self) -> &[Form<'a>] {
        match &self.shape {
            Shape::List(items) => items,
            _ => &[],
        }
    }

    /// The first item of a list, if that is a word.
    pub(crate) fn head(&self) -> Option<&'a str> {
        self.items().first()?.word()
    }

    /// Its first character, which is where an error about a long form is shown.
    pub(crate) fn start(&self) -> TextRange {
        match self.shape {
            Shape::List(_) => TextRange::at(self.range.start(), 1.into()),
            _ => self.range,
        }
    }
}

impl<'a> Reader<'a> {
    fn run(mut self) -> Forms<'a> {
        let (comment, is_axiomatic) = match self.lexicon {
            Lexicon::Xsg => (';', false),
            Lexicon::Axiomatic => ('!', true),
        };
        let (mut indent, mut line_margin) = (Some(0), 0);
        while let Some(first) = self.text[self.at..].chars().next() {
            let start = self.at;
            self.at += first.len_utf8();
            if is_space(first) {
                indent = if is_line_end(first) { Some(0) } else { indent.map(|it| it + 1) };
                continue;
            }
            if first == comment {
                self.skip_until(is_line_end);
                self.read.comments.push(self.since(start));
                continue;
            }
            let indent = indent.take();
            line_margin = indent.unwrap_or(line_margin);
            if first != ')' {
                self.heed_layout(first, indent);
            }
            let is_mark = |it| is_axiomatic && matches!(it, '<' | ',' | '.');
            let (is_outside, errors) = (self.open.is_empty(), self.read.errors.len());
            let shape = match first {
                '(' => Shape::List(Vec::new()),
                ')' => {
                    self.close(start);
                    continue;
                }
                '\'' | '"' if is_axiomatic => self.quoted(first, start),
                _ if is_outside && is_mark(first) => Shape::Mark(first),
                _ => {
                    let ends = |it| matches!(it, '(' | ')') || (it == ';' && !is_axiomatic);
                    self.skip_until(|it| is_space(it) || ends(it) || (is_outside && is_mark(it)));
                    self.word(start)
                }
            };
            let is_damaged = self.read.errors.len() > errors;
            let form = Form { shape, range: self.since(start), indent, is_damaged };
            if is_outside {
                (self.margin, self.suspect) = (line_margin, None);
            }
            if first == '(' { self.enter(form) } else { self.add(form) }
        }
        self.give_up();
        self.read
    }

    fn skip_until(&mut self, ends: impl Fn(char) -> bool) {
        self.at = self.text[self.at..].find(ends).map_or(self.text.len(), |it| self.at + it);
    }

    fn since(&self, start: usize) -> TextRange {
        TextRange::new(TextSize::new(start as u32), TextSize::new(self.at as u32))
    }

    fn heed_layout(&mut self, first: char, indent: Option<usize>) {
        let Some(innermost) = self.open.last() else { return };
        if indent.zip(innermost.indent).is_some_and(|(next, own)| next <= own) {
            self.suspect.get_or_insert(innermost.start());
        }
        let has_ended = match self.lexicon {
            Lexicon::Xsg => {
                let rest = self.text[self.at..].strip_prefix("define");
                first == '(' && rest.is_some_and(|it| it.starts_with(is_space))
            }
            Lexicon::Axiomatic => self.goes_by_layout && indent.is_some_and(|it| it <= self.margin),
        };
        if has_ended {
            self.give_up();
        }
    }

    fn word(&mut self, start: usize) -> Shape<'a> {
        let word = &self.text[start..self.at];
        if let Some(control) = word.chars().find(|it| it.is_control()) {
            let message = format!("this holds the control character U+{:04X}", u32::from(control));
            let code = Code::Syntax(ErrorCode::IllegalCharacter);
            self.read.errors.push(Diagnostic::new(code, self.since(start), message));
        }
        Shape::Word(word)
    }

    /// A quote is doubled to stand for itself.
    fn quoted(&mut self, quote: char, start: usize) -> Shape<'a> {
        let mut text = String::new();
        loop {
            let from = self.at;
            self.skip_until(|it| it == quote || is_line_end(it));
            text += &self.text[from..self.at];
            let Some(rest) = self.text[self.at..].strip_prefix(quote) else {
                let code = Code::Syntax(ErrorCode::MalformedLiteral);
                let error = Diagnostic::new(code, self.since(start), "this text is never closed");
                let note = format!("It needs a `{quote}` on the same line. Inside it, write two.");
                self.read.errors.push(error.with_note(note));
                break;
            };
            self.at += 1;
            if !rest.starts_with(quote) {
                break;
            }
            self.at += 1;
            text.push(quote);
        }
        Shape::Quoted(quote, text)
    }

    fn enter(&mut self, list: Form<'a>) {
        if self.open.len() < self.max_nesting.max(1) {
            return self.open.push(list);
        }
        self.excess += 1;
        if let Some(deepest) = self.open.last_mut().filter(|it| !it.is_damaged) {
            deepest.is_damaged = true;
            let message = format!("this nests more than {} deep", self.max_nesting);
            let code = Code::Syntax(ErrorCode::NestingLimit);
            self.read.errors.push(Diagnostic::new(code, list.range, message));
        }
    }

    fn add(&mut self, form: Form<'a>) {
        match self.open.last_mut() {
            Some(Form { shape: Shape::List(items), range, is_damaged, .. }) => {
                (*range, *is_damaged) = (range.cover(form.range), *is_damaged || form.is_damaged);
                items.extend((self.excess == 0).then_some(form));
            }
            _ => self.read.forms.push(form),
        }
    }

    fn close(&mut self, start: usize) {
        let range = self.since(start);
        if self.excess > 0 {
            self.excess -= 1;
        } else if let Some(list) = self.open.pop() {
            self.add(Form { range: list.range.cover(range), ..list });
        } else {
            self.read.is_unbalanced = true;
            self.read.errors.push(syntax_error(range, "this `)` closes nothing"));
            self.read.forms.last_mut().into_iter().for_each(|it| it.is_damaged = true);
        }
    }

    /// Ends all open lists here.
    fn give_up(&mut self) {
        let Some(outermost) = self.open.first() else { return };
        if !self.open.iter().any(|it| it.is_damaged) {
            let range = self.suspect.unwrap_or(outermost.start());
            self.read.errors.push(syntax_error(range, "this `(` is never closed"));
        }
        (self.read.is_unbalanced, self.excess) = (true, 0);
        while let Some(list) = self.open.pop() {
            self.add(Form { is_damaged: true, ..list });
        }
    }
}

/// Files that were joined may have a byte order mark anywhere, and old editors end one with Ctrl-Z.
pub(crate) fn is_space(char: char) -> bool {
    char.is_whitespace() || matches!(char, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

fn is_line_end(char: char) -> bool {
    matches!(char, '\n' | '\r')
}
