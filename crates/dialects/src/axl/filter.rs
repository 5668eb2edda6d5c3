//! A specification `(Program INPUT OUTPUT)` as a filter. A text is a sequence of lines, and a line
//! is a sequence of characters.

use super::shorthand::{bytes, string, symbol, write};
use crate::{
    Dialect,
    logic::{File, Page, term::Term},
};

/// Whether an axiom concludes a `Program` of two arguments.
pub fn is_specified(file: &File) -> bool {
    let name = symbol("Program").fingerprint();
    let is_program = |conclusion: &Term| {
        let items = conclusion.items();
        let fixed = items.iter().filter(|it| !it.is_string()).count();
        conclusion.name().fingerprint() == name && fixed <= 3 && (fixed == 3 || fixed < items.len())
    };
    file.dialect() == Dialect::Axiomatic
        && file.theory.rules.iter().any(|rule| is_program(&rule.conclusion))
}

/// The goal whose answer holds the output. Lines end in LF or in CR LF.
pub fn goal(input: &[u8]) -> String {
    let input = input.strip_prefix("\u{feff}".as_bytes()).unwrap_or(input);
    let lines = input.split_inclusive(|&it| it == b'\n');
    let lines = lines.map(|it| it.strip_suffix(b"\r\n").or(it.strip_suffix(b"\n")).unwrap_or(it));
    let text = Term::sequence(lines.map(string));
    format!(
        "(Program {} %output)",
        Page::fill(usize::MAX, &mut |_| String::new(), |it| write(&text, it))
    )
}

/// `None` unless the output of this answer to a [`goal`] is a sequence of lines.
pub fn output(file: &File, answer: &str) -> Option<Vec<u8>> {
    let answer = file.language.goal(answer).ok()?;
    let text = answer.conditions.first()?.term.items().get(2)?;
    let lines = matches!(text, Term::Sequence(_)).then(|| text.items())?;
    let lines = lines.iter().map(|line| Some([bytes(line)?, vec![b'\n']].concat()));
    Some(lines.collect::<Option<Vec<_>>>()?.concat())
}
