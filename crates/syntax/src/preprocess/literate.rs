//! Literate files: code is on lines that start with `>`, or between `\begin{code}` and `\end{code}`.

use text_size::TextRange;

use super::{Code, Trivia};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::*,
    lines::{Line, lines, range},
};

const BEGIN: &str = "\\begin{code}";
const END: &str = "\\end{code}";

#[derive(Clone, Copy)]
enum Role {
    Blank,
    Prose,
    Code,
}

pub(super) fn hide_prose(code: &mut Code<'_>) {
    let mut hidden = Vec::new();
    let mut open_environment = None;
    let mut has_code = false;
    let mut previous = (Role::Blank, TextRange::default());

    for line in lines(&code.visible) {
        let start = code.start_of_line(line.start);
        let line = Line { start, text: &line.text[start - line.start..] };
        let role = match line.text.trim_end() {
            mark @ (BEGIN | END) => {
                if open_environment.is_some() == (mark == BEGIN) {
                    code.errors.push(unbalanced(mark, line.range()));
                }
                open_environment = (mark == BEGIN).then_some(line.range());
                hidden.push(Trivia { kind: PROSE, range: line.range() });
                Role::Blank
            }
            "" => Role::Blank,
            _ if open_environment.is_some() => Role::Code,
            text if text.starts_with('>') => {
                hidden.push(Trivia { kind: BIRD_TRACK, range: range(start, start + 1) });
                Role::Code
            }
            _ => {
                hidden.push(Trivia { kind: PROSE, range: line.range() });
                Role::Prose
            }
        };
        match (previous, role) {
            ((Role::Prose, above), Role::Code) => {
                code.errors.push(touches_prose(line.range(), above, line.range(), code.text));
            }
            ((Role::Code, above), Role::Prose) => {
                code.errors.push(touches_prose(above, above, line.range(), code.text));
            }
            _ => {}
        }
        has_code |= matches!(role, Role::Code);
        previous = (role, line.range());
    }

    if let Some(begin) = open_environment {
        code.errors.push(error(begin, format!("this `{BEGIN}` has no `{END}`")));
    } else if !has_code {
        let note =
            format!("start each line of code with `>`, or put it between `{BEGIN}` and `{END}`");
        code.errors
            .push(error(TextRange::default(), "this literate file has no code").with_note(note));
    }
    code.hide(hidden);
}

fn error(range: TextRange, message: impl Into<String>) -> SyntaxError {
    SyntaxError::new(ErrorCode::Literate, range, message)
}

fn unbalanced(mark: &str, range: TextRange) -> SyntaxError {
    match mark {
        BEGIN => error(range, format!("`{BEGIN}` inside code: the one above has no `{END}`")),
        _ => error(range, format!("this `{END}` has no `{BEGIN}`")),
    }
}

fn touches_prose(code: TextRange, above: TextRange, below: TextRange, text: &str) -> SyntaxError {
    let line_end = &text[TextRange::new(above.end(), below.start())];
    error(code, "a blank line must separate code from prose")
        .with_note("if the neighbouring line is code too, start it with `>`")
        .with_fix("Insert a blank line", TextRange::empty(below.start()), line_end)
}
