//! Terms of constructors, numbers and tuples, as a person types a message.

use std::fmt;

const DEEPEST: usize = 100;

pub(super) struct Term {
    pub(super) head: Head,
    pub(super) arguments: Vec<Term>,
}

pub(super) enum Head {
    Int(i16),
    Char(i16),
    Name(String),
}

impl fmt::Display for Head {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Head::Int(number) => write!(f, "{number}"),
            Head::Char(code) => write!(f, "{:?}", char::from_u32(*code as u32).unwrap_or('?')),
            Head::Name(name) => f.write_str(name),
        }
    }
}

pub(super) fn term(text: &str) -> Result<Term, String> {
    let mut parser = Parser { rest: text.trim() };
    let term = parser.application(0)?;
    if parser.rest.is_empty() { Ok(term) } else { Err(parser.unexpected()) }
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    fn application(&mut self, depth: usize) -> Result<Term, String> {
        let mut term = self.atom(depth)?;
        while !self.rest.is_empty() && !self.rest.starts_with([')', ',']) {
            term.arguments.push(self.atom(depth)?);
        }
        Ok(term)
    }

    fn atom(&mut self, depth: usize) -> Result<Term, String> {
        if self.eat('(') {
            return self.bracketed(depth + 1);
        }
        let head =
            if let ['\'', character, '\''] = self.rest.chars().take(3).collect::<Vec<_>>()[..] {
                self.advance(2 + character.len_utf8());
                let code = i16::try_from(u32::from(character));
                Head::Char(code.map_err(|_| format!("`{character}` does not fit in 16 bits"))?)
            } else {
                self.word()?
            };
        Ok(Term { head, arguments: Vec::new() })
    }

    fn word(&mut self) -> Result<Head, String> {
        let is_part = |c: char| c.is_alphanumeric() || "_'-".contains(c);
        let word = self.rest.split(|c| !is_part(c)).next().unwrap_or_default();
        let head = match word.chars().next() {
            None => return Err(self.unexpected()),
            Some('-' | '0'..='9') => Head::Int(
                word.parse()
                    .map_err(|_| format!("`{word}` is not a number from -32768 to 32767"))?,
            ),
            Some(_) => Head::Name(word.to_owned()),
        };
        self.advance(word.len());
        Ok(head)
    }

    fn bracketed(&mut self, depth: usize) -> Result<Term, String> {
        if depth > DEEPEST {
            return Err("the brackets nest too deeply".to_owned());
        }
        let mut parts = Vec::new();
        while !self.eat(')') {
            if !parts.is_empty() && !self.eat(',') {
                return Err(self.unexpected());
            }
            parts.push(self.application(depth)?);
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        let name = format!("({})", ",".repeat(parts.len().saturating_sub(1)));
        Ok(Term { head: Head::Name(name), arguments: parts })
    }

    fn eat(&mut self, wanted: char) -> bool {
        let is_there = self.rest.starts_with(wanted);
        if is_there {
            self.advance(1);
        }
        is_there
    }

    fn advance(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_start();
    }

    fn unexpected(&self) -> String {
        match self.rest.chars().next() {
            Some(found) => format!("unexpected `{found}`: write constructors and numbers only"),
            None => "the term is incomplete".to_owned(),
        }
    }
}
