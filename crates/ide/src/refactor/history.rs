//! The definitions that a file had before it was split and unfolded, which a fold needs.
//!
//! A client does not say which action it applies. So every action that is offered files the
//! definitions under the text that it would give. They are found again if that text comes about,
//! also by undoing, and any edit by hand leaves them behind, since it may make them untrue.

use std::hash::{DefaultHasher, Hash, Hasher};

use haldi_semantics::{Db, Origin, SourceFile, transitive_imports};
use indexmap::IndexMap;

use super::fold::Eureka;

const MOST_TEXTS: usize = 512;

#[derive(Default)]
pub(super) struct History {
    /// By fingerprint, the one that was used last at the end.
    definitions: IndexMap<u64, Vec<Eureka>>,
}

impl History {
    pub(super) fn recall(&mut self, db: &dyn Db, file: SourceFile) -> Vec<Eureka> {
        let key = fingerprint(db, file, file.text(db));
        let Some(found) = self.definitions.shift_remove(&key) else { return Vec::new() };
        self.definitions.insert(key, found.clone());
        found
    }

    pub(super) fn record(
        &mut self,
        db: &dyn Db,
        file: SourceFile,
        text: &str,
        definitions: Vec<Eureka>,
    ) {
        let key = fingerprint(db, file, text);
        self.definitions.shift_remove(&key);
        self.definitions.insert(key, definitions);
        if self.definitions.len() > MOST_TEXTS {
            self.definitions.shift_remove_index(0);
        }
    }
}

/// Of a text for the file, and of the user's modules that it imports. It ignores how lines end.
fn fingerprint(db: &dyn Db, file: SourceFile, text: &str) -> u64 {
    let imports = transitive_imports(db, file).iter().filter(|it| it.origin(db) == Origin::User);
    let mut hasher = DefaultHasher::new();
    file.hash(&mut hasher);
    for text in imports.map(|import| &**import.text(db)).chain([text]) {
        let lines = text.split(crate::lines::LINE_ENDS).map(str::trim_end);
        lines.filter(|line| !line.is_empty()).for_each(|line| line.hash(&mut hasher));
    }
    hasher.finish()
}
