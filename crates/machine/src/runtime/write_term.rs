//! Writing a term of any type in the prefix notation that `read_term` reads.

use haldi_core::ConstructorKind;

use crate::{
    Machine, Node, Printer,
    host::literals,
    word::{Tag, Word},
};

/// Ends a cyclic term. A longer string would fill most of a heap.
const MAX_LENGTH: usize = 1 << 25;

enum Part {
    Text(&'static str),
    Term(Word),
}

impl Machine {
    /// `None` if the term is cyclic or too large.
    pub(super) fn write_term(&self, term: Word) -> Option<String> {
        let heap = &self.state.heap;
        let mut leaves = Printer::new(self);
        let (mut text, mut unwritten) = (String::new(), vec![Part::Term(term)]);
        while let Some(part) = unwritten.pop() {
            let term = match part {
                Part::Term(term) => heap.resolve(term),
                Part::Text(piece) => {
                    text.push_str(piece);
                    continue;
                }
            };
            let Some(tag) = heap.tag(term) else {
                let leaf = leaves.print(Node(term));
                text += &if leaf.starts_with('-') { format!("({leaf})") } else { leaf };
                continue;
            };
            let (constructor, fields) = (self.compiler.symbols.constructor(tag), heap.fields(term));
            let (separator, items, close) = if tag == Tag::NIL || tag == Tag::CONS {
                let (mut items, end) = self.spine(term)?;
                let string: Option<String> = items.iter().map(|item| item.as_char()).collect();
                match string.filter(|string| !string.is_empty()) {
                    _ if end != Word::NIL => {
                        items.push(end);
                        text.push('(');
                        (":", items, ")")
                    }
                    Some(string) => {
                        text += &literals::show_string(&string);
                        (",", Vec::new(), "")
                    }
                    None => {
                        text.push('[');
                        (",", items, "]")
                    }
                }
            } else if constructor.kind == ConstructorKind::Tuple {
                text.push('(');
                (",", fields.to_vec(), ")")
            } else {
                let name = &constructor.name.name;
                let is_word = name.starts_with(char::is_alphabetic);
                let name = if is_word { name.to_string() } else { format!("({name})") };
                text += &if fields.is_empty() { name } else { format!("({name} ") };
                (" ", fields.to_vec(), if fields.is_empty() { "" } else { ")" })
            };
            if text.len() + unwritten.len() > MAX_LENGTH {
                return None;
            }
            unwritten.push(Part::Text(close));
            for (index, &item) in items.iter().enumerate().rev() {
                unwritten.push(Part::Term(item));
                unwritten.extend((index > 0).then_some(Part::Text(separator)));
            }
        }
        Some(text)
    }

    /// The items of a list and what it ends in, unless it is cyclic.
    fn spine(&self, mut list: Word) -> Option<(Vec<Word>, Word)> {
        let (heap, mut items) = (&self.state.heap, Vec::new());
        while heap.tag(list) == Some(Tag::CONS) {
            if items.len() > heap.len() {
                return None;
            }
            items.push(heap.resolve(heap.field(list, 0)));
            list = heap.resolve(heap.field(list, 1));
        }
        Some((items, list))
    }
}
