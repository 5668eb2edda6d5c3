//! What the Tab key offers: commands, options, files, modules, and the names that a goal sees.

use std::collections::BTreeSet;

use rustyline::{
    Context, Helper,
    completion::{Completer, FilenameCompleter, Pair},
    highlight::Highlighter,
    hint::Hinter,
    validate::Validator,
};

use super::{
    input::{self, Action, COMMANDS},
    settings::OPTION_WORDS,
};

#[derive(Default)]
pub(super) struct Completions {
    /// Plain and qualified.
    pub(super) names: BTreeSet<String>,
    pub(super) modules: BTreeSet<String>,
}

impl Completer for Completions {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..at];
        let last_word = before.trim_end_matches(|c: char| !c.is_whitespace()).len();
        let last_name = before.trim_end_matches(|c: char| c.is_alphanumeric() || "_'.".contains(c));
        let offer = |start: usize, words: &mut dyn Iterator<Item = &str>| {
            let fitting = words.filter(|word| word.starts_with(&before[start..]));
            let pair = |word: &str| Pair { display: word.into(), replacement: word.into() };
            Ok((start, fitting.map(pair).collect()))
        };
        if before.trim_start().starts_with(':') && before[..last_word].trim().is_empty() {
            return offer(last_word, &mut COMMANDS.iter().map(|(name, ..)| *name));
        }
        match input::parse(&format!("{before}_")).map_or(Action::Help, |(action, _)| action) {
            Action::Load => {
                let (start, mut files) = FilenameCompleter::new().complete_path(line, at)?;
                files.retain(|file| {
                    file.replacement.ends_with("curry") || file.replacement.ends_with(['/', '\\'])
                });
                match files.is_empty() {
                    true => offer(last_word, &mut self.modules.iter().map(String::as_str)),
                    false => Ok((start, files)),
                }
            }
            Action::Add => offer(last_word, &mut self.modules.iter().map(String::as_str)),
            Action::Set => offer(last_word, &mut OPTION_WORDS.into_iter()),
            Action::Eval | Action::Type => {
                // Qualified names would double the list, so they wait for their dot.
                let name = before[last_name.len()..].trim_start_matches('.');
                let names = self.names.iter().map(String::as_str);
                offer(
                    at - name.len(),
                    &mut names.filter(|it| it.contains('.') == name.contains('.')),
                )
            }
            Action::Help | Action::Quit | Action::Reload => Ok((at, Vec::new())),
        }
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Highlighter for Completions {}

impl Validator for Completions {}

impl Helper for Completions {}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rustyline::history::DefaultHistory;

    use super::*;

    #[track_caller]
    fn check(line: &str, expected: &str) {
        let completions = Completions {
            names: ["größe", "length", "leq", "Peano.leq"].map(String::from).into(),
            modules: ["Data.Char", "Data.List"].map(String::from).into(),
        };
        let history = DefaultHistory::new();
        let (start, found) =
            completions.complete(line, line.len(), &Context::new(&history)).unwrap();
        let lines = found.iter().map(|pair| format!("{}{}", &line[..start], pair.replacement));
        assert_eq!(lines.format(" | ").to_string(), expected);
    }

    #[test]
    fn each_place_has_its_own_words() {
        check(":re", ":reload");
        check(":a Data.", ":a Data.Char | :a Data.List");
        check(":l Data.L", ":l Data.List");
        check(":set b", ":set bfs");
        check("not (le", "not (length | not (leq");
        check(":t 1+grö", ":t 1+größe");
        check("Peano.", "Peano.leq");
        check(":quit le", "");
    }
}
