//! Imports that say something twice.

use haldi_syntax::{AstNode, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{Warner, removal::remove_from_list};
use crate::{Code, Diagnostic, Name, module_name, parse};

impl Warner<'_> {
    /// Importing a module once for its plain names and once for a qualifier is no repetition.
    pub(super) fn repeated_imports(&mut self) {
        let mut whole: FxHashMap<_, TextRange> = FxHashMap::default();
        let mut listed: FxHashMap<_, TextRange> = FxHashMap::default();
        for import in parse(self.db, self.file).tree().imports() {
            let Some(written) = import.module_name() else { continue };
            let (module, range) = (written.text(), written.syntax().text_range());
            let key =
                (module.clone(), alias(&import).map(|it| it.0), import.qualified_token().is_some());
            let repeated = |what: String, range, first| {
                Diagnostic::new(Code::RepeatedImport, range, what)
                    .with_label(first, "the first time")
            };
            if let Some(&first) = whole.get(&key) {
                self.found.push(repeated(
                    format!("all of `{module}` is imported already"),
                    range,
                    first,
                ));
                continue;
            }
            let Some(list) = import.import_list() else {
                whole.insert(key, range);
                continue;
            };
            let verb = if list.hiding_token().is_some() { "hidden" } else { "imported" };
            for entity in list.entities() {
                let (text, range) = (entity.syntax().to_string(), entity.syntax().text_range());
                let first = *listed.entry((key.clone(), verb, text.clone())).or_insert(range);
                if first != range {
                    let warning = repeated(format!("`{text}` is {verb} twice"), range, first);
                    self.found.push(match remove_from_list(entity.syntax()) {
                        Some(edit) => warning.with_fix("Remove it here", edit),
                        None => warning,
                    });
                }
            }
        }
    }

    pub(super) fn clashing_aliases(&mut self) {
        let mut first_uses = FxHashMap::default();
        for import in parse(self.db, self.file).tree().imports() {
            let (Some(module), Some((alias, range))) = (import.module_name(), alias(&import))
            else {
                continue;
            };
            let (first_module, first) =
                first_uses.entry(alias.clone()).or_insert((module.text(), range));
            if alias == *module_name(self.db, self.file) {
                let message = format!("`{alias}` is also the name of this module");
                self.found.push(Diagnostic::new(Code::AliasClash, range, message));
            } else if *first_module != module.text() {
                let message = format!("`{alias}` also stands for `{first_module}`");
                self.found.push(
                    Diagnostic::new(Code::AliasClash, range, message)
                        .with_label(*first, "declared here"),
                );
            }
        }
    }
}

fn alias(import: &ast::Import) -> Option<(Name, TextRange)> {
    let name = import.alias()?.module_name()?;
    Some((name.text(), name.syntax().text_range()))
}
