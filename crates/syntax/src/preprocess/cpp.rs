//! Conditional compilation. Names have whole numbers as values, and are never expanded in code.

use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{Code, Trivia};
use crate::{
    ErrorCode, Extension, SyntaxError,
    SyntaxKind::*,
    lines::{lines, range},
    pragma::PragmaParts,
};

/// Libraries select code by the compiler they run on, and Haldi gives the answers of PAKCS 3.10.
const PREDEFINED: (&str, u64) = ("__PAKCS__", 310);

const CONDITION_FORMS: &str = "a condition is `defined(NAME)`, `!defined(NAME)`, or one comparison \
                               such as `NAME >= 3`; Curry's CPP has no `&&` or `||`";

type Definitions = FxHashMap<String, u64>;

/// What is defined at the start of the file, if its pragmas ask for conditional compilation.
pub(super) fn requested_definitions<'a>(
    pragmas: impl Iterator<Item = PragmaParts<'a>>,
) -> Option<Definitions> {
    let mut definitions = Definitions::from_iter([(PREDEFINED.0.to_owned(), PREDEFINED.1)]);
    let mut is_requested = false;
    for pragma in pragmas {
        is_requested |= pragma.extensions().any(|it| it == Extension::Cpp);
        let options: Vec<&str> = pragma.frontend_options().collect();
        for (index, option) in options.iter().enumerate() {
            let argument = |flag| match option.strip_prefix(flag)? {
                "" => options.get(index + 1).copied(),
                attached => Some(attached),
            };
            is_requested |= *option == "--cpp" || argument("-X") == Some("CPP");
            if let Some((name, value)) = argument("-D").and_then(|it| it.split_once('=')) {
                definitions.extend(number(value).map(|value| (name.to_owned(), value)));
            }
        }
    }
    is_requested.then_some(definitions)
}

pub(super) fn hide_inactive_text(code: &mut Code<'_>, definitions: Definitions) {
    let mut state = State { definitions, conditionals: Vec::new() };
    let mut hidden = Vec::new();
    for line in lines(&code.visible) {
        let text = line.text.trim_start();
        let end = line.start + line.text.len();
        let range = range(end - text.len(), end);
        if let Some(directive) = text.strip_prefix('#') {
            let mistake = state.directive(directive.trim_end(), range).err();
            code.errors.extend(mistake.map(|it| it.at(range)));
            hidden.push(Trivia { kind: CPP_DIRECTIVE, range });
        } else if !state.is_active() && !text.is_empty() {
            hidden.push(Trivia { kind: INACTIVE_TEXT, range });
        }
    }
    let unclosed = state.conditionals.iter().map(|it| mistake("this has no `#endif`").at(it.start));
    code.errors.extend(unclosed);
    code.hide(hidden);
}

struct State {
    definitions: Definitions,
    conditionals: Vec<Conditional>,
}

struct Conditional {
    start: TextRange,
    is_active: bool,
    /// No later branch can be active.
    is_decided: bool,
    has_else: bool,
}

impl State {
    fn is_active(&self) -> bool {
        self.conditionals.last().is_none_or(|it| it.is_active)
    }

    fn directive(&mut self, text: &str, range: TextRange) -> Result<(), Mistake> {
        let (keyword, argument) = split_word(text);
        let name = || {
            let message = || mistake(format!("`#{keyword}` takes one name"));
            Some(argument).filter(|it| is_name(it)).ok_or_else(message)
        };
        match keyword {
            "if" | "ifdef" | "ifndef" => {
                let holds = match keyword {
                    "if" => self.condition(argument),
                    _ => name().map(|it| self.definitions.contains_key(it) == (keyword == "ifdef")),
                };
                let is_decided = !self.is_active();
                let conditional =
                    Conditional { start: range, is_active: false, is_decided, has_else: false };
                self.conditionals.push(conditional);
                self.branch(keyword, holds)
            }
            "elif" => self.branch(keyword, self.condition(argument)),
            "else" | "endif" => {
                if keyword == "else" {
                    self.branch(keyword, Ok(true))?;
                } else if self.conditionals.pop().is_none() {
                    return Err(mistake("this `#endif` has no `#if`"));
                }
                match argument {
                    "" => Ok(()),
                    _ => Err(mistake(format!("nothing may follow `#{keyword}` on its line"))),
                }
            }
            "define" => {
                let (name, value) = split_word(argument);
                let value = number(value).filter(|_| is_name(name)).ok_or_else(|| {
                    mistake("`#define` takes a name and a whole number")
                        .with_note("Curry's CPP only selects code: it has no macros")
                })?;
                if self.is_active() {
                    self.definitions.insert(name.to_owned(), value);
                }
                Ok(())
            }
            "undef" => {
                let name = name()?;
                if self.is_active() {
                    self.definitions.remove(name);
                }
                Ok(())
            }
            _ => Err(mistake(format!("unknown directive `#{keyword}`")).with_note(
                "Curry's CPP has #if, #ifdef, #ifndef, #elif, #else, #endif, #define and #undef",
            )),
        }
    }

    /// Enters the next branch of the innermost conditional. A malformed condition is false.
    fn branch(&mut self, keyword: &str, holds: Result<bool, Mistake>) -> Result<(), Mistake> {
        let Some(conditional) = self.conditionals.last_mut().filter(|it| !it.has_else) else {
            return Err(mistake(format!("this `#{keyword}` has no `#if`")));
        };
        conditional.is_active = !conditional.is_decided && holds == Ok(true);
        conditional.is_decided |= conditional.is_active;
        conditional.has_else = keyword == "else";
        holds.map(drop)
    }

    fn condition(&self, text: &str) -> Result<bool, Mistake> {
        let malformed = || mistake("malformed condition").with_note(CONDITION_FORMS);
        self.evaluate(text).ok_or_else(malformed)
    }

    fn evaluate(&self, text: &str) -> Option<bool> {
        for (prefix, expected) in [("defined(", true), ("!defined(", false)] {
            if let Some(rest) = text.strip_prefix(prefix) {
                let name = rest.strip_suffix(')')?.trim();
                return is_name(name).then(|| self.definitions.contains_key(name) == expected);
            }
        }
        let is_comparison = |c| matches!(c, '<' | '>' | '=' | '!');
        let (name, rest) = text.split_at(text.find(is_comparison)?);
        let (comparison, value) = rest.split_at(rest.find(|c| !is_comparison(c))?);
        let name = Some(name.trim_end()).filter(|it| is_name(it))?;
        let order = self.definitions.get(name).unwrap_or(&0).cmp(&number(value.trim_start())?);
        match comparison {
            "<" => Some(order.is_lt()),
            "<=" => Some(order.is_le()),
            ">" => Some(order.is_gt()),
            ">=" => Some(order.is_ge()),
            "==" => Some(order.is_eq()),
            "!=" => Some(order.is_ne()),
            _ => None,
        }
    }
}

fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

fn number(text: &str) -> Option<u64> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// What is wrong with a directive.
#[derive(PartialEq)]
struct Mistake {
    message: String,
    note: Option<&'static str>,
}

fn mistake(message: impl Into<String>) -> Mistake {
    Mistake { message: message.into(), note: None }
}

impl Mistake {
    fn with_note(self, note: &'static str) -> Mistake {
        Mistake { note: Some(note), ..self }
    }

    fn at(self, range: TextRange) -> SyntaxError {
        let error = SyntaxError::new(ErrorCode::Cpp, range, self.message);
        SyntaxError { note: self.note.map(String::from), ..error }
    }
}
