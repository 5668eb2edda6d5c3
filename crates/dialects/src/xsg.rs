//! XSG, of Klimov and Orlov: "XSG: Fair Language with Built-in Equality".
//!
//! A sentence is a rule whose conclusion is the call followed by its results, and a constructor
//! term is a sequence that starts with an atom.

mod definitions;
mod sentence;

use haldi_semantics::Diagnostic;
use text_size::{TextRange, TextSize};

use self::{definitions::Signatures, sentence::Reader};
use crate::{
    Dialect, deeper,
    forms::{self, Lexicon, syntax_error},
    logic::{
        File, Language, Page,
        term::{Term, Variable},
        theory::{Rule, Theory},
    },
    names::Meaning,
};

struct Xsg {
    signatures: Signatures,
    max_nesting: usize,
}

pub(crate) fn read(text: &str, max_nesting: usize) -> File {
    let read = forms::read(text, Lexicon::Xsg, max_nesting);
    let mut reader = Reader::new(Signatures::default(), read.errors);
    read.comments.iter().for_each(|&it| reader.names.mark(it, Meaning::Comment));
    let rules = reader.definitions(&read.forms);
    let Reader { signatures, diagnostics, names, .. } = reader;
    File::new(Xsg { signatures, max_nesting }, Theory::new(rules), diagnostics, names)
}

impl Language for Xsg {
    fn dialect(&self) -> Dialect {
        Dialect::Xsg
    }

    fn default_goal(&self) -> Option<&'static str> {
        let goals = [("main", "(call main)"), ("Main", "(call Main)")];
        let is_goal =
            |name| self.signatures.functions.get(name).is_some_and(|it| it.arguments == 0);
        goals.into_iter().find(|&(name, _)| is_goal(name)).map(|(_, goal)| goal)
    }

    fn goal(&self, text: &str) -> Result<Rule, Vec<Diagnostic>> {
        let read = forms::read(text, Lexicon::Xsg, self.max_nesting);
        if !read.errors.is_empty() {
            return Err(read.errors);
        }
        let mut reader = Reader::new(self.signatures.clone(), Vec::new());
        let rule = match &read.forms[..] {
            [form] => reader.goal(form),
            _ => None,
        };
        reader.diagnostics.retain(Diagnostic::is_error);
        match rule {
            _ if !reader.diagnostics.is_empty() => Err(reader.diagnostics),
            Some(rule) => Ok(rule),
            None => {
                let error = syntax_error(TextRange::up_to(TextSize::of(text)), "this is no goal");
                let note = "A goal is `(call FUNCTION ARGUMENTS)`, or `(RESULTS with CONDITIONS)`.";
                Err(vec![error.with_note(note)])
            }
        }
    }

    fn write_items(&self, items: &[Term], page: &mut Page<'_>) {
        for (index, item) in items.iter().enumerate() {
            if page.is_full() {
                return;
            }
            page.put(if index == 0 { "" } else { " " });
            match item {
                Term::Atom(atom) => page.put(&atom.name),
                Term::Variable(variable) => page.put_variable(*variable),
                Term::Sequence(_) => {
                    page.put("(cons ");
                    deeper(|| self.write_items(item.items(), page));
                    page.put(")");
                }
            }
        }
    }

    fn write_call(&self, call: &Term, results: usize, page: &mut Page<'_>) {
        let (call, results) = call.items().split_at(call.items().len() - results);
        page.put("(");
        self.write_items(results, page);
        page.put(if results.is_empty() { ":= (call " } else { " := (call " });
        self.write_items(call, page);
        page.put("))");
    }

    /// An answer is the goal's variables, each with its name, and then the results.
    fn write_answer(&self, answer: &Term, page: &mut Page<'_>) {
        let Some((bindings, results)) = answer.items().split_first() else { return };
        for (index, binding) in bindings.items().iter().enumerate() {
            let (name, value) = binding.items().split_at(1);
            page.put(if index == 0 { "{" } else { ", " });
            self.write_items(name, page);
            page.put("=");
            self.write_items(value, page);
        }
        if !bindings.items().is_empty() {
            page.put(if results.is_empty() { "}" } else { "} " });
        }
        self.write_items(results, page);
    }

    fn made_up_name(&self, _: Variable, index: usize) -> String {
        let letter = char::from(b'a' + (index % 26) as u8);
        if index < 26 { format!("_{letter}") } else { format!("_{letter}{}", index / 26) }
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
