//! Reads `{-# ASSUME f x = result #-}` and `{-# TABLE f #-}`.
//!
//! An assumption is written like a rule, and joins its function's syntax after the real ones. So
//! its names are resolved, and its types checked, by the code that does so for any rule.

use haldi_syntax::{AstNode, Pragma, ast};
use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::collector::Collector;
use crate::{
    Code, Definition, Diagnostic, FunctionId, Memory, Owner, Role, Value, declarations,
    diagnostics::suggest_nearest,
    module::{parse_options, pragmas_named},
};

impl Collector<'_> {
    pub(super) fn remembered_functions(&mut self) {
        for pragma in pragmas_named(self.db, self.file, Memory::Assumed.pragma()) {
            self.assumption(&pragma);
        }
        for pragma in pragmas_named(self.db, self.file, Memory::Tabled.pragma()) {
            self.tables(&pragma);
        }
    }

    fn assumption(&mut self, pragma: &Pragma) {
        // The margin gives each node its place in the file.
        let margin = "\n".repeat(pragma.arguments_range().start().into());
        let text = margin + &without_tracks(pragma);
        let parse = haldi_syntax::parse_module(&text, &parse_options(self.db, false));
        let declaration = parse.tree().decls().exactly_one().ok();
        let rule = declaration.and_then(|it| Some((declarations::rule_name(&it)?, it)));
        match (rule, parse.errors().first()) {
            (Some((name, rule)), None) => {
                let range = name.unqualified_range();
                if let Some(function) = self.remember(&name.text(), range, Memory::Assumed) {
                    let source = &mut self.sources[&Owner::from(function)];
                    source.push(rule.syntax(), false);
                    source.syntax.assumptions += 1;
                }
            }
            (rule, error) => {
                let (range, message) = match error.filter(|_| rule.is_some()) {
                    Some(error) => (error.range, error.message.clone()),
                    None => (pragma.text_range(), "`ASSUME` takes one rule".to_owned()),
                };
                let note = "Write a call and its result, as in `{-# ASSUME and _ = True #-}`.";
                self.remarks
                    .report(Diagnostic::new(Code::InvalidPragma, range, message).with_note(note));
            }
        }
    }

    fn tables(&mut self, pragma: &Pragma) {
        let text = without_tracks(pragma);
        let words = text.split(|it: char| it.is_whitespace() || matches!(it, ',' | '(' | ')'));
        let names = words.filter(|word| !word.is_empty()).collect_vec();
        if names.is_empty() {
            let message = "`TABLE` takes the names of functions, as in `{-# TABLE path #-}`";
            self.remarks.report(Diagnostic::new(Code::InvalidPragma, pragma.text_range(), message));
        }
        for name in names {
            let before = TextSize::of(&text[..name.as_ptr().addr() - text.as_ptr().addr()]);
            let start = pragma.arguments_range().start() + before;
            self.remember(name, TextRange::at(start, TextSize::of(name)), Memory::Tabled);
        }
    }

    fn remember(&mut self, name: &str, range: TextRange, memory: Memory) -> Option<FunctionId> {
        let (db, pragma) = (self.db, memory.pragma());
        let invalid = |message: String| Diagnostic::new(Code::InvalidPragma, range, message);
        let error = match self.names.value(name) {
            Some(value @ Value::Function(function)) => {
                self.remarks.record(range, Definition::Value(value), Role::Declaration);
                let source = self.sources.get(&Owner::from(function));
                let first = source.and_then(|source| source.syntax.roots().next());
                if !first.is_some_and(|(node, _)| ast::Rule::can_cast(node.kind())) {
                    invalid(format!(
                        "`{pragma}` needs a function with rules, and `{name}` has none"
                    ))
                } else if *self.outline.memories.entry(function).or_insert(memory) != memory {
                    invalid(format!("`{name}` cannot have both `ASSUME` and `TABLE`"))
                        .with_note("A repeated call either assumes a result or waits for one.")
                } else {
                    self.remembered_at.entry(function).or_insert(range);
                    return Some(function);
                }
            }
            Some(other) => {
                let noun = Definition::Value(other).noun();
                invalid(format!("`{pragma}` needs a top-level function, and `{name}` is a {noun}"))
            }
            None if self.damage.lost_names.contains(name) => return None,
            None => {
                let error = invalid(format!("this module has no top-level function `{name}`"))
                    .with_note(format!(
                        "`{pragma}` does not reach into a `where` or another module. Define the \
                         function here, and hide any import of that name."
                    ));
                let known = self.outline.items.functions.iter().map(|it| it.name(db).as_str());
                suggest_nearest(error, name, known)
            }
        };
        self.remarks.report(error);
        None
    }
}

/// In a literate file, the lines of a pragma have their bird tracks.
fn without_tracks(pragma: &Pragma) -> String {
    pragma.arguments().replace("\n>", "\n ")
}
