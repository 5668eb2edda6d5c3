//! What a module declares, and the syntax of each declaration.
//!
//! [`collect`] runs again after every edit. Two queries shield the rest of the crate from it:
//! [`outline`] has names alone, and [`owner_syntax`] has one item's green nodes, which know no
//! offsets. Typing in one function changes only that function's syntax.
//!
//! Trees are large and quick to make, so only those of the files that were used last are kept.

mod collector;
mod damage;
mod functions;
mod remembered;

use std::sync::Arc;

use haldi_core::{Associativity, Fixity};
use haldi_syntax::{GreenNode, SyntaxNode, parts};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use text_size::{TextRange, TextSize};

pub(crate) use collector::collect;
pub(crate) use damage::Damage;
pub(crate) use functions::DEFAULT_SUFFIX;

use crate::{
    Constructor, Db, Definition, FunctionId, FxIndexMap, Memory, Name, Namespace, Owner,
    SourceFile, Value, hir::ModuleItems, resolved::Remarks,
};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Outline {
    pub(crate) items: ModuleItems,
    pub(crate) names: Arc<Namespace>,
    /// The constructors and fields of each type but a synonym, and the methods of each class.
    pub(crate) members: FxHashMap<Definition, FxIndexMap<Name, Definition>>,
    pub(crate) fixities: FxHashMap<Value, Fixity>,
    pub(crate) has_default_rules: bool,
    /// As pragmas give them.
    pub(crate) memories: FxHashMap<FunctionId, Memory>,
}

pub(crate) struct Collected {
    outline: Arc<Outline>,
    pub(crate) sources: FxIndexMap<Owner, Source>,
    pub(crate) damage: Damage,
    pub(crate) remarks: Remarks,
    /// Where a pragma first names each of [`Outline::memories`].
    pub(crate) remembered_at: FxIndexMap<FunctionId, TextRange>,
}

/// The declarations that make up an owner: one, or the rules of a function.
#[derive(Default)]
pub(crate) struct Source {
    syntax: OwnerSyntax,
    pub(crate) pieces: SmallVec<[Piece; 2]>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct OwnerSyntax {
    nodes: SmallVec<[Declaration; 2]>,
    /// How many of the last nodes are the rules of `ASSUME` pragmas.
    assumptions: usize,
    pub(crate) is_broken: bool,
}

/// Most are the very same node after an edit, which rowan's own comparison does not notice.
#[derive(Debug, Clone, Eq)]
struct Declaration(GreenNode);

impl PartialEq for Declaration {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(&*self.0, &*other.0) || self.0 == other.0
    }
}

/// Lowering counts an owner's offsets as if its declarations stood one byte apart at the start of
/// a file. A piece ties one declaration's place there to its real one.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Piece {
    pub(crate) local_start: TextSize,
    pub(crate) range: TextRange,
}

const GAP: TextSize = TextSize::new(1);

impl Source {
    pub(crate) fn is_broken(&self) -> bool {
        self.syntax.is_broken
    }

    fn push(&mut self, node: &SyntaxNode, is_broken: bool) {
        let after = |last: &Piece| last.local_start + last.range.len() + GAP;
        let local_start = self.pieces.last().map(after).unwrap_or_default();
        self.pieces.push(Piece { local_start, range: node.text_range() });
        self.syntax.nodes.push(Declaration(node.green().into_owned()));
        self.syntax.is_broken |= is_broken;
    }
}

impl OwnerSyntax {
    /// Every identifier and operator, as it is written.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        let parts = self.nodes.iter().flat_map(|node| parts(&node.0));
        parts.filter_map(|(kind, text)| text.filter(|_| kind.is_identifier() || kind.is_operator()))
    }

    /// Each declaration as a tree of its own, with its [`Piece::local_start`].
    pub(crate) fn roots(&self) -> impl Iterator<Item = (SyntaxNode, TextSize)> {
        self.trees().take(self.nodes.len() - self.assumptions)
    }

    /// The same for the rules of its `ASSUME` pragmas.
    pub(crate) fn assumptions(&self) -> impl Iterator<Item = (SyntaxNode, TextSize)> {
        (self.assumptions > 0)
            .then(|| self.trees())
            .into_iter()
            .flatten()
            .skip(self.nodes.len() - self.assumptions)
    }

    fn trees(&self) -> impl Iterator<Item = (SyntaxNode, TextSize)> {
        self.nodes.iter().scan(TextSize::default(), |next, Declaration(green)| {
            let start = std::mem::replace(next, *next + green.text_len() + GAP);
            Some((SyntaxNode::new_root(green.clone()), start))
        })
    }
}

#[salsa::tracked]
pub(crate) fn outline(db: &dyn Db, file: SourceFile) -> Arc<Outline> {
    collect(db, file).outline.clone()
}

#[salsa::tracked(lru = 16384)]
pub(crate) fn owner_syntax(db: &dyn Db, file: SourceFile, owner: Owner) -> OwnerSyntax {
    collect(db, file).sources.get(&owner).map(|source| source.syntax.clone()).unwrap_or_default()
}

pub fn module_items(db: &dyn Db, file: SourceFile) -> &ModuleItems {
    &outline(db, file).items
}

/// For what should not be done again whenever a function is added or renamed.
#[salsa::tracked]
pub(crate) fn type_level_items(db: &dyn Db, file: SourceFile) -> ModuleItems {
    ModuleItems { functions: Vec::new(), ..module_items(db, file).clone() }
}

/// All that the module itself declares, exported or not.
pub fn declared_names(db: &dyn Db, file: SourceFile) -> &Namespace {
    &outline(db, file).names
}

/// The fixity that was declared for an operator.
pub fn fixity(db: &dyn Db, value: Value) -> Option<Fixity> {
    if value == Value::Constructor(Constructor::Cons) {
        return Some(Fixity { associativity: Associativity::Right, precedence: 5 });
    }
    fixities(db, value.file(db)?).get(&value).copied()
}

#[salsa::tracked]
fn fixities(db: &dyn Db, file: SourceFile) -> FxHashMap<Value, Fixity> {
    outline(db, file).fixities.clone()
}
