//! Reading a ground term of any type, with constructors in prefix notation.

use haldi_core::QualifiedName;
use smol_str::SmolStr;

use crate::{
    Machine,
    host::{Value, literals},
    word::Word,
};

/// Far beyond any real term, and within what a growing stack can bear.
const MAX_DEPTH: usize = 100_000;

impl Machine {
    /// The list of the term with the text after it, which is empty if the text starts with none.
    pub(super) fn read_term(&mut self, modules: Word, text: Word) -> Word {
        let string = |value| match value {
            Value::String(text) => text,
            _ => String::new(),
        };
        let modules = match self.to_value(modules) {
            Ok(Value::List(modules)) => modules,
            _ => Vec::new(),
        };
        let modules = modules.into_iter().map(|module| string(module).into());
        let modules = modules.chain(["Prelude".into()]).collect();
        let text = self.to_value(text).map(string).unwrap_or_default();

        let mut reader = Reader { machine: self, modules, rest: &text, depth: 0 };
        let (term, rest) = (reader.term(), reader.rest);
        let parse = term.map(|term| {
            let rest = self.state.heap.string(rest);
            self.state.heap.construct(self.compiler.symbols.tuple(2), &[term, rest])
        });
        self.state.heap.list(parse.into_iter())
    }
}

struct Reader<'m, 'a> {
    machine: &'m mut Machine,
    /// Where a constructor without a qualifier is looked for, in order.
    modules: Vec<SmolStr>,
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'_, 'a> {
    fn term(&mut self) -> Option<Word> {
        match self.eat('-') {
            true => self.number(true),
            false => self.item(true),
        }
    }

    /// A constructor has its arguments only where it `may_apply`.
    fn item(&mut self, may_apply: bool) -> Option<Word> {
        self.rest = self.rest.trim_start();
        match self.rest.chars().next()? {
            '0'..='9' => self.number(false),
            '\'' => literals::parse_char(self.quoted('\'')?).map(Word::char),
            '"' => {
                let text = literals::parse_string(self.quoted('"')?)?;
                Some(self.machine.state.heap.string(&text))
            }
            '[' => {
                let items = self.sequence('[', ']')?;
                Some(self.machine.state.heap.list(items.into_iter()))
            }
            '(' => match self.operator() {
                Some(name) => self.application(name, may_apply),
                None => self.tuple(),
            },
            _ => {
                let name = self.take_while(|c| c.is_alphanumeric() || "_'.".contains(c));
                self.application(name, may_apply)
            }
        }
    }

    fn application(&mut self, name: &str, may_apply: bool) -> Option<Word> {
        let symbols = &mut self.machine.compiler.symbols;
        let unqualified = self.modules.iter().map(|module| (module.as_str(), name));
        let tag = unqualified.chain(name.rsplit_once('.')).find_map(|(module, name)| {
            symbols.tag_named(&QualifiedName { module: module.into(), name: name.into() })
        })?;
        let arity = symbols.constructor(tag).arity;
        if arity > 0 && !may_apply {
            return None;
        }
        let fields: Vec<Word> = (0..arity).map(|_| self.item(false)).collect::<Option<_>>()?;
        Some(self.machine.state.heap.construct(tag, &fields))
    }

    /// The name of an operator in parentheses.
    fn operator(&mut self) -> Option<&'a str> {
        let inner = self.rest.strip_prefix('(')?;
        let (name, rest) = inner.split_at(inner.find(|c| !"~!@#$%^&*+-=<>?./|\\:".contains(c))?);
        self.rest = rest.strip_prefix(')').filter(|_| !name.is_empty())?;
        Some(name)
    }

    fn tuple(&mut self) -> Option<Word> {
        Some(match self.sequence('(', ')')?[..] {
            [] => Word::UNIT,
            [only] => only,
            ref components => {
                let tag = self.machine.compiler.symbols.tuple(components.len());
                self.machine.state.heap.construct(tag, components)
            }
        })
    }

    fn sequence(&mut self, open: char, close: char) -> Option<Vec<Word>> {
        if !self.eat(open) || self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(',') {
                return None;
            }
            items.push(stacker::maybe_grow(64 << 10, 1 << 20, || self.term())?);
        }
        self.depth -= 1;
        Some(items)
    }

    fn number(&mut self, is_negative: bool) -> Option<Word> {
        let mut previous = ' ';
        let token = self.take_while(|c| {
            let is_sign = "+-".contains(c) && "eE".contains(previous);
            previous = c;
            is_sign || c.is_ascii_digit() || ".eE".contains(c)
        });
        let heap = &mut self.machine.state.heap;
        Some(match literals::parse_natural(token) {
            Some(whole) => heap.integer(&if is_negative { -whole } else { whole }),
            None => {
                heap.float(literals::parse_float(token)? * if is_negative { -1.0 } else { 1.0 })
            }
        })
    }

    /// A literal, with its quotes.
    fn quoted(&mut self, quote: char) -> Option<&'a str> {
        let mut characters = self.rest.char_indices().skip(1);
        loop {
            match characters.next()? {
                (_, '\\') => _ = characters.next(),
                (at, character) if character == quote => return Some(self.take(at + 1)),
                _ => {}
            }
        }
    }

    fn eat(&mut self, expected: char) -> bool {
        let rest = self.rest.trim_start().strip_prefix(expected);
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, mut belongs: impl FnMut(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }
}
