//! What is legal and probably not meant. The checks and their defaults are those of curry-frontend.
//!
//! A declaration with an error gets no warning here. Whatever takes real work is found by a query
//! on one body, and only placed in the text afterwards.

mod contexts;
mod imports;
mod items;
mod matches;
mod removal;
mod variables;

use haldi_syntax::{SyntaxKind, SyntaxNode};
use text_size::TextRange;

use crate::{
    BodyId, Db, Diagnostic, FunctionId, Owner, Scope, SourceFile, body,
    hir::{Expr, Pat},
    module::{Options, options},
    module_scope,
    outline::collect,
    parse,
};

struct Warner<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    text: &'db str,
    root: SyntaxNode,
    scope: &'db Scope,
    options: &'db Options,
    found: Vec<Diagnostic>,
}

/// The caller drops those whose flag is off. `has_error` says whether an error starts in a range.
pub(crate) fn warnings(
    db: &dyn Db,
    file: SourceFile,
    has_error: impl Fn(TextRange) -> bool,
) -> Vec<Diagnostic> {
    let mut warner = Warner {
        db,
        file,
        text: file.text(db),
        root: parse(db, file).syntax_node(),
        scope: module_scope(db, file),
        options: options(db, file),
        found: Vec::new(),
    };
    warner.repeated_imports();
    warner.clashing_aliases();
    warner.unused_functions();
    for (&owner, source) in &collect(db, file).sources {
        if source.is_broken() || source.pieces.iter().any(|piece| has_error(piece.range)) {
            continue;
        }
        match owner {
            Owner::Body(BodyId::Function(function)) if !is_resolved(db, function) => continue,
            Owner::Body(BodyId::Function(function)) => {
                warner.missing_signature(function);
                warner.matches(function);
                warner.unused_locals(function);
                warner.shadowing(function);
            }
            Owner::Type(ty) => warner.unused_parameters(ty),
            Owner::Instance(instance) => {
                warner.missing_methods(instance);
                warner.orphan(instance);
            }
            _ => {}
        }
        warner.redundant_constraints(owner);
    }
    warner.found
}

impl Warner<'_> {
    /// The innermost node of one of these kinds around the range.
    fn node_at(&self, range: TextRange, kinds: &[SyntaxKind]) -> Option<SyntaxNode> {
        self.root.covering_element(range).ancestors().find(|node| kinds.contains(&node.kind()))
    }
}

/// Whether every name in it has a meaning. One from a missing module has no error of its own.
#[salsa::tracked(returns(copy))]
fn is_resolved(db: &dyn Db, function: FunctionId) -> bool {
    let body = body(db, BodyId::Function(function));
    !body.exprs.values().any(|expr| matches!(expr, Expr::Missing))
        && !body.pats.values().any(|pat| matches!(pat, Pat::Missing(_)))
}
