//! Every name in a file, with what it means.

use text_size::TextRange;

use crate::{
    Db, Definition, Owner, SourceFile, definition_site,
    outline::collect,
    scope::{resolve_exports, resolve_imports},
    source_map,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Occurrence {
    /// Without brackets, backquotes or a qualifier, which is an occurrence of its module.
    pub range: TextRange,
    pub definition: Definition,
    pub role: Role,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Where it is bound or declared, and the name in each rule of a function.
    Definition,
    /// In the signature of a function, or in a fixity declaration.
    Declaration,
    /// A method's name in a rule of an instance or of its class.
    Implementation,
    Import,
    Export,
    Use,
}

/// In the order of the text.
#[salsa::tracked(returns(deref))]
pub fn occurrences(db: &dyn Db, file: SourceFile) -> Vec<Occurrence> {
    let collected = collect(db, file);
    let module = Definition::Module(file);
    let header = definition_site(db, module).filter(|site| !site.name.is_empty());
    let header = header.map(|site| Occurrence {
        range: site.name,
        definition: module,
        role: Role::Definition,
    });

    let remarks = [
        &collected.remarks,
        &resolve_imports(db, file).remarks,
        &resolve_exports(db, file).remarks,
    ];
    let mut all: Vec<_> =
        remarks.iter().flat_map(|it| &it.occurrences).copied().chain(header).collect();
    collected.sources.keys().for_each(|&owner| all.extend(occurrences_in(db, owner)));
    all.sort_by_key(|occurrence| occurrence.range.start());
    // A signature of several functions is resolved once for each.
    all.dedup_by_key(|occurrence| occurrence.range);
    all
}

fn occurrences_in(db: &dyn Db, owner: Owner) -> impl Iterator<Item = Occurrence> {
    let map = source_map(db, owner);
    let occurrences = map.positions.remarks.occurrences.iter();
    occurrences.map(move |it| Occurrence { range: map.place(it.range), ..*it })
}
