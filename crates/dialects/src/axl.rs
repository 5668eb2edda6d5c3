//! Axiomatic language, of Wilson and Lei: "A Tiny Specification Metalanguage".

mod axioms;
pub mod filter;
mod permutations;
mod shorthand;

use haldi_semantics::{Code, Diagnostic};
use text_size::{TextRange, TextSize};

use self::axioms::Reader;
use crate::{
    Dialect,
    forms::{self, Form, Lexicon, Shape, syntax_error},
    logic::{
        File, Language, Page,
        term::{Term, Variable},
        theory::{Rule, Theory},
    },
    names::Meaning,
};

struct Axiomatic {
    max_nesting: usize,
}

pub(crate) fn read(text: &str, max_nesting: usize) -> File {
    let read = forms::read(text, Lexicon::Axiomatic, max_nesting);
    let mut reader = Reader::new(text, read.errors);
    read.comments.iter().for_each(|&it| reader.names.mark(it, Meaning::Comment));
    let mut theory = Theory::new(reader.axioms(&read.forms));
    permutations::reorient(&mut theory);
    let Reader { mut diagnostics, names, .. } = reader;
    // An axiom that could not be read may be the one that is missed.
    if !diagnostics.iter().any(Diagnostic::is_error) {
        let conditions = theory.rules.iter().flat_map(|it| &it.conditions);
        diagnostics.extend(conditions.filter(|it| !theory.may_conclude(&it.term)).map(|it| {
            let message = "no axiom concludes this, so it is never valid";
            Diagnostic::new(Code::NeverValid, it.range, message)
        }));
    }
    File::new(Axiomatic { max_nesting }, theory, diagnostics, names)
}

impl Language for Axiomatic {
    fn dialect(&self) -> Dialect {
        Dialect::Axiomatic
    }

    fn default_goal(&self) -> Option<&'static str> {
        Some("%")
    }

    fn goal(&self, text: &str) -> Result<Rule, Vec<Diagnostic>> {
        let mut read = forms::read(text, Lexicon::Axiomatic, self.max_nesting);
        read.forms.pop_if(|it| matches!(it.shape, Shape::Mark('.')));
        let is_comma = |form: &Form<'_>| matches!(form.shape, Shape::Mark(','));
        let is_goal =
            |part: &[Form<'_>]| matches!(part, [form] if !matches!(form.shape, Shape::Mark(_)));
        if read.errors.is_empty() && !read.forms.split(is_comma).all(is_goal) {
            let error = syntax_error(TextRange::up_to(TextSize::of(text)), "this is no goal");
            let note = "A goal is one expression, such as `(append (a) %x %y)`, or several with \
                        commas between them.";
            read.errors.push(error.with_note(note));
        }
        if !read.errors.is_empty() {
            return Err(read.errors);
        }
        let mut reader = Reader::new(text, Vec::new());
        let rule = reader.goal(read.forms.iter().filter(|it| !is_comma(it)));
        reader.diagnostics.retain(Diagnostic::is_error);
        if reader.diagnostics.is_empty() { Ok(rule) } else { Err(reader.diagnostics) }
    }

    fn write_items(&self, items: &[Term], page: &mut Page<'_>) {
        shorthand::write_items(items, page);
    }

    fn write_call(&self, call: &Term, _: usize, page: &mut Page<'_>) {
        shorthand::write(call, page);
    }

    /// An answer is the sequence of the goal's expressions.
    fn write_answer(&self, answer: &Term, page: &mut Page<'_>) {
        for (index, expression) in answer.items().iter().enumerate() {
            page.put(if index == 0 { "" } else { ", " });
            shorthand::write(expression, page);
        }
    }

    fn made_up_name(&self, variable: Variable, index: usize) -> String {
        format!("{}{}", if variable.is_string { '$' } else { '%' }, index + 1)
    }
}
