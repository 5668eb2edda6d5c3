//! The types that are not written, shown in place.

use haldi_semantics::{
    Db, Definition, Edit, Occurrence, Role, Value, body, definition_site, prefix_form, signature,
};
use haldi_syntax::{AstNode, SyntaxKind::*, SyntaxNode, TextSize, ast};
use itertools::Itertools;

use crate::{
    FileRange, SymbolKind,
    actions::signatures::signature_edit,
    definition::{self},
    lines::line_end,
    locate::{name_at, occurrences_in, root},
};

/// The length past which a type is cut short.
const LONGEST_LABEL: usize = 80;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct InlayHintKinds {
    /// Of functions, at the end of their first line.
    pub signatures: bool,
    /// Of free variables, and of what `let`, `where` and `<-` bind.
    pub bindings: bool,
    /// Of the variables in the patterns of rules, lambdas and alternatives.
    pub parameters: bool,
}

#[derive(Debug)]
pub struct InlayHint {
    pub offset: TextSize,
    pub label: String,
    /// Writes the hint into the file.
    pub edit: Option<Edit>,
}

pub fn inlay_hints(db: &dyn Db, place: FileRange, kinds: InlayHintKinds) -> Vec<InlayHint> {
    let (root, text) = (root(db, place.file), place.file.text(db));
    let binders = occurrences_in(db, place).iter().filter(|it| it.role == Role::Definition);
    let binders = binders.filter(|it| lacks_signature(db, it.definition));
    let hints = binders.unique_by(|it| it.definition).filter_map(|binder| {
        let &Occurrence { range, definition, .. } = binder;
        let site = definition_site(db, definition)?;
        let name = name_at(&root, range).filter(|_| site.name == range)?;
        let is_function = definition::kind(db, definition) == SymbolKind::Function;
        let wanted = match is_function {
            true => kinds.signatures,
            false if is_parameter(db, definition, name.syntax()) => kinds.parameters,
            false => kinds.bindings,
        };
        let scheme = wanted.then(|| definition::scheme(db, definition))??;
        let ty = (!scheme.ty.is_error(db)).then(|| abridge(scheme.display(db).to_string()))?;
        let (offset, label) = match is_function {
            true => (line_end(text, range.end()), format!("{} :: {ty}", prefix_form(&name.text()))),
            false => (name.syntax().text_range().end(), format!(":: {ty}")),
        };
        Some(InlayHint { offset, label, edit: signature_edit(db, definition) })
    });
    hints.sorted_by_key(|hint| hint.offset).collect()
}

pub(crate) fn lacks_signature(db: &dyn Db, definition: Definition) -> bool {
    match definition {
        Definition::Value(Value::Function(function)) => signature(db, function).is_none(),
        Definition::Local(owner, local) => body(db, owner)[local].signature.is_none(),
        _ => false,
    }
}

fn is_parameter(db: &dyn Db, definition: Definition, name: &SyntaxNode) -> bool {
    let is_pattern = |it: &SyntaxNode| ast::Pat::can_cast(it.kind()) || it.kind() == FIELD_PAT;
    let owner = name.ancestors().skip(1).find(|it| !is_pattern(it));
    definition::kind(db, definition) == SymbolKind::Parameter
        && owner.is_none_or(|it| it.kind() != BIND_STMT)
}

fn abridge(text: String) -> String {
    match text.char_indices().nth(LONGEST_LABEL) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}
