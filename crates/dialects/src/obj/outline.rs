//! A file as modules of statements, and commands.

use haldi_semantics::{Code, Diagnostic, Edit, nearest};
use text_size::{TextRange, TextSize};

use super::tokens::{Token, cover, syntax_error};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Import,
    Sorts,
    Subsorts,
    Operator,
    Operators,
    Variables,
    Equation,
    ConditionalEquation,
    Reduce,
    /// A command that changes only what the interpreter prints.
    Setting,
    Unsupported(&'static str),
    /// Opens a module. Unless it is functional, with what it is.
    Module(Option<&'static str>),
    End,
    Load,
    Quit,
}

const KEYWORDS: &[(&str, Keyword)] = &[
    ("protecting pr extending ex including inc using us", Keyword::Import),
    ("sort sorts", Keyword::Sorts),
    ("subsort subsorts", Keyword::Subsorts),
    ("op", Keyword::Operator),
    ("ops", Keyword::Operators),
    ("var vars", Keyword::Variables),
    ("eq", Keyword::Equation),
    ("ceq cq", Keyword::ConditionalEquation),
    ("red reduce", Keyword::Reduce),
    ("set show", Keyword::Setting),
    ("mb cmb", Keyword::Unsupported("membership axioms")),
    ("rl crl", Keyword::Unsupported("rewrite rules (`rl`)")),
    ("beq cbeq bq cbq", Keyword::Unsupported("equations with Lisp code")),
    ("let define dfn vars-of op-as", Keyword::Unsupported("OBJ3's abbreviations")),
    ("rew rewrite frew search select", Keyword::Unsupported("commands other than `reduce`")),
    ("obj object fmod", Keyword::Module(None)),
    ("mod smod omod", Keyword::Module(Some("system modules"))),
    ("th fth theory", Keyword::Module(Some("theories"))),
    ("view", Keyword::Module(Some("views"))),
    ("endo jbo endobj endfm endm endsm endom endth endfth endv", Keyword::End),
    ("load sload in input", Keyword::Load),
    ("quit q eof", Keyword::Quit),
];

fn keyword(word: &str) -> Option<Keyword> {
    KEYWORDS.iter().find(|(words, _)| words.split(' ').any(|it| it == word)).map(|&(_, it)| it)
}

pub(super) fn unsupported(range: TextRange, what: &str) -> Diagnostic {
    Diagnostic::new(Code::UnsupportedConstruct, range, format!("Haldi does not support {what}"))
}

pub(super) struct Statement<'a> {
    pub(super) keyword: Keyword,
    /// Between the keyword and the full stop.
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) range: TextRange,
}

pub(super) struct ModuleText<'a> {
    pub(super) name: Token<'a>,
    /// `None` if the module as a whole is beyond the reader.
    pub(super) statements: Option<Vec<Statement<'a>>>,
}

#[derive(Default)]
pub(super) struct Outline<'a> {
    pub(super) modules: Vec<ModuleText<'a>>,
    /// Each with the number of modules before it.
    pub(super) reductions: Vec<(usize, Statement<'a>)>,
}

struct Cursor<'t, 'a, 'e> {
    rest: &'t [Token<'a>],
    errors: &'e mut Vec<Diagnostic>,
}

pub(super) fn outline<'a>(tokens: &[Token<'a>], errors: &mut Vec<Diagnostic>) -> Outline<'a> {
    let (mut cursor, mut outline) = (Cursor { rest: tokens, errors }, Outline::default());
    while let Some(first) = cursor.rest.first() {
        match keyword(first.text) {
            Some(Keyword::Module(beyond)) => outline.modules.extend(cursor.module(beyond)),
            Some(Keyword::Quit) => break,
            Some(Keyword::Load) => {
                let length = cursor.rest[1..].iter().take_while(|it| !it.starts_line).count();
                let range = cover(cursor.take(length + 1), first.range);
                let note = "Put the modules in one file.";
                cursor.errors.push(unsupported(range, "loading other files").with_note(note));
            }
            Some(Keyword::Reduce) => {
                outline.reductions.extend(cursor.statement().map(|it| (outline.modules.len(), it)));
            }
            Some(Keyword::Setting | Keyword::Unsupported(_)) => _ = cursor.statement(),
            _ => {
                let message = format!("expected `obj` or `fmod`, and found `{}`", first.text);
                cursor.errors.push(syntax_error(first.range, message));
                cursor.take(cursor.distance_to(|it| matches!(it, Keyword::Module(_))));
            }
        }
    }
    outline
}

impl<'t, 'a> Cursor<'t, 'a, '_> {
    fn take(&mut self, count: usize) -> &'t [Token<'a>] {
        let taken;
        (taken, self.rest) = self.rest.split_at(count.min(self.rest.len()));
        taken
    }

    /// How far it is to the next such keyword after the first token, or to the end.
    fn distance_to(&self, is_wanted: impl Fn(Keyword) -> bool) -> usize {
        let found = |it: &Token<'_>| keyword(it.text).is_some_and(&is_wanted);
        1 + self.rest.iter().skip(1).take_while(|it| !found(it)).count()
    }

    fn module(&mut self, beyond: Option<&str>) -> Option<ModuleText<'a>> {
        let (opener, name) = (self.rest[0], self.rest.get(1).copied());
        let after_name = self.rest.get(2).map(|it| it.text);
        let has_parameters = matches!(after_name, Some("{" | "["));
        if let Some(what) = beyond.or(has_parameters.then_some("parameterised modules")) {
            let note = "It reads OBJ's objects and Maude's functional modules, without parameters.";
            let range = name.map_or(opener.range, |it| opener.range.cover(it.range));
            self.errors.push(unsupported(range, what).with_note(note));
            self.take(self.distance_to(|it| it == Keyword::End) + 1);
            return Some(ModuleText { name: name?, statements: None });
        }
        let has_name = name.is_some_and(|it| it.text != "is");
        if !has_name || after_name != Some("is") {
            let message = format!("a module starts with `{} NAME is`", opener.text);
            self.errors.push(syntax_error(opener.range, message));
        }
        self.take(if has_name && after_name == Some("is") { 3 } else { 2 });

        let (mut statements, closer) =
            (Vec::new(), if opener.text == "fmod" { "endfm" } else { "endo" });
        loop {
            match self.rest.first().map(|it| keyword(it.text)) {
                Some(Some(Keyword::End)) => {
                    self.take(1);
                    break;
                }
                None | Some(Some(Keyword::Module(_) | Keyword::Reduce)) => {
                    let message = format!("this module lacks its `{closer}`");
                    self.errors.push(syntax_error(opener.range, message));
                    break;
                }
                Some(_) => statements.extend(self.statement()),
            }
        }
        Some(ModuleText { name: name?, statements: Some(statements) })
    }

    /// Takes a statement, and gives it unless it is beyond use.
    fn statement(&mut self) -> Option<Statement<'a>> {
        // OBJ3 writes a label before the keyword.
        if let [open, _, close, next, ..] = self.rest
            && (open.text, close.text) == ("[", "]")
            && keyword(next.text).is_some()
        {
            self.take(3);
        }
        let first = self.rest[0];
        let whole = self.take(self.statement_length());
        let range = cover(whole, first.range);
        let keyword = match keyword(first.text) {
            Some(Keyword::Unsupported(what)) => return self.refuse(unsupported(range, what)),
            Some(Keyword::Load | Keyword::Quit) | None => return self.refuse(unknown(first)),
            Some(keyword) => keyword,
        };
        let last = whole[whole.len() - 1];
        let mut tokens = whole[1..].to_vec();
        if tokens.pop_if(|it| it.text == ".").is_none() {
            self.errors.push(missing_stop(last));
            if let Some(last) = tokens.last_mut() {
                last.text = last.text.strip_suffix('.').unwrap_or(last.text);
            }
        }
        Some(Statement { keyword, tokens, range })
    }

    fn refuse<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors.push(error);
        None
    }

    /// A full stop may be an operator too, so one in mid-line ends a statement only before a
    /// keyword. Without any, the statement ends before the next line that starts a declaration.
    fn statement_length(&self) -> usize {
        let ends_before = |at: usize| {
            let (last, next) = (self.rest[at - 1], self.rest[at]);
            match keyword(next.text) {
                Some(Keyword::End) => true,
                Some(
                    Keyword::Load | Keyword::Quit | Keyword::Setting | Keyword::Unsupported(_),
                )
                | Some(Keyword::Module(Some(_))) => last.text == ".",
                Some(_) => {
                    let is_call = self
                        .rest
                        .get(at + 1)
                        .is_some_and(|it| it.text == "(" && it.range.start() == next.range.end());
                    last.text == "." || (next.starts_line && !is_call)
                }
                None => last.text == "." && next.starts_line,
            }
        };
        (1..self.rest.len()).find(|&at| ends_before(at)).unwrap_or(self.rest.len())
    }
}

fn unknown(word: Token<'_>) -> Diagnostic {
    let message = format!("expected a declaration or an equation, and found `{}`", word.text);
    let error = syntax_error(word.range, message);
    match nearest(word.text, KEYWORDS[..8].iter().flat_map(|(words, _)| words.split(' '))) {
        Some(near) => error.with_note(format!("Did you mean `{near}`?")),
        None => error,
    }
}

fn missing_stop(last: Token<'_>) -> Diagnostic {
    let end = last.range.end();
    if last.text.ends_with('.') {
        syntax_error(last.range, "the full stop needs a space before it")
            .with_fix("Insert a space", Edit::insert(end - TextSize::of('.'), " "))
    } else {
        syntax_error(last.range, "this statement lacks its full stop")
            .with_fix("Add ` .`", Edit::insert(end, " ."))
    }
}
