//! From nodes and definitions to their text, and back.
//!
//! Every answer here can change with any edit of the file, so inference never asks.

use la_arena::{ArenaMap, Idx};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::{
    BodyId, Db, Definition, Diagnostic, Name, Owner, SourceFile, Value,
    hir::{Constraint, Expr, ExprId, Local, LocalId, Pat, PatId, Rule, Statement, TypeExpr},
    lower::positions,
    outline::{Piece, collect},
    parse,
    resolved::Remarks,
};

/// Where the nodes of one owner are, in its own offsets: see [`Piece`].
#[derive(Debug, Default, PartialEq)]
pub struct Positions {
    pub(crate) exprs: ArenaMap<ExprId, TextRange>,
    pub(crate) pats: ArenaMap<PatId, TextRange>,
    pub(crate) locals: ArenaMap<LocalId, TextRange>,
    pub(crate) rules: ArenaMap<Idx<Rule>, TextRange>,
    pub(crate) statements: ArenaMap<Idx<Statement>, TextRange>,
    pub(crate) type_exprs: ArenaMap<Idx<TypeExpr>, TextRange>,
    pub(crate) constraints: ArenaMap<Idx<Constraint>, TextRange>,
    pub(crate) own: Extent,
    /// Of constructors, fields, methods and local functions.
    pub(crate) members: FxHashMap<Definition, Extent>,
    pub(crate) type_variables: Vec<(Name, TextRange)>,
    /// The text in which each local can be used.
    pub(crate) visibility: ArenaMap<LocalId, TextRange>,
    /// Each local that hides another name.
    pub(crate) shadowing: Vec<(LocalId, Definition)>,
    pub(crate) remarks: Remarks,
}

impl Positions {
    pub(crate) fn shrink_to_fit(&mut self) {
        self.exprs.shrink_to_fit();
        self.pats.shrink_to_fit();
        self.type_exprs.shrink_to_fit();
        self.remarks.occurrences.shrink_to_fit();
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    pub(crate) name: TextRange,
    pub(crate) whole: TextRange,
}

/// A kind of node that a [`SourceMap`] can place.
pub trait Node: Sized {
    fn ranges(positions: &Positions) -> &ArenaMap<Idx<Self>, TextRange>;
}

macro_rules! nodes {
    ($($node:ty: $field:ident),*) => {$(
        impl Node for $node {
            fn ranges(positions: &Positions) -> &ArenaMap<Idx<Self>, TextRange> {
                &positions.$field
            }
        }
    )*};
}

nodes!(Expr: exprs, Pat: pats, Local: locals, Rule: rules, Statement: statements);
nodes!(TypeExpr: type_exprs, Constraint: constraints);

/// Answers in ranges of the file, or of the text of a goal.
#[derive(Clone, Copy)]
pub struct SourceMap<'db> {
    pub(crate) positions: &'db Positions,
    /// None for a goal, whose offsets are real.
    pub(crate) pieces: &'db [Piece],
}

/// Where something is defined.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Site {
    pub file: SourceFile,
    pub name: TextRange,
    /// The declaration around the name. For a function, its first rule.
    pub whole: TextRange,
}

pub fn source_map(db: &dyn Db, owner: Owner) -> SourceMap<'_> {
    let source = collect(db, owner.file(db)).sources.get(&owner);
    SourceMap { positions: positions(db, owner), pieces: source.map_or(&[], |it| &it.pieces) }
}

impl SourceMap<'_> {
    /// For a local, the range of its name where it is bound.
    pub fn range<T: Node>(&self, id: Idx<T>) -> TextRange {
        self.place(T::ranges(self.positions).get(id).copied().unwrap_or(self.positions.own.name))
    }

    /// The owner's declaration. For a function, its first rule.
    pub fn whole(&self) -> TextRange {
        self.place(self.positions.own.whole)
    }

    /// The name that the owner declares, or the head of an instance.
    pub fn name(&self) -> TextRange {
        self.place(self.positions.own.name)
    }

    /// The innermost expression that covers the range.
    pub fn expr_at(&self, range: TextRange) -> Option<ExprId> {
        self.innermost(range)
    }

    /// The innermost pattern that covers the range.
    pub fn pat_at(&self, range: TextRange) -> Option<PatId> {
        self.innermost(range)
    }

    /// The locals in scope, the innermost first. An earlier one hides a later one of its name.
    pub fn locals_at(&self, offset: TextSize) -> Vec<LocalId> {
        let scopes = self.positions.visibility.iter().rev();
        let mut visible: Vec<_> = scopes
            .map(|(local, &range)| (local, self.place(range)))
            .filter(|(_, range)| range.contains_inclusive(offset))
            .collect();
        visible.sort_by_key(|(_, range)| range.len());
        visible.into_iter().map(|(local, _)| local).collect()
    }

    fn innermost<T: Node>(&self, range: TextRange) -> Option<Idx<T>> {
        let nodes = T::ranges(self.positions).iter();
        let covering = nodes.filter(|&(_, &node)| self.place(node).contains_range(range));
        covering.min_by_key(|(_, node)| node.len()).map(|(id, _)| id)
    }

    /// Turns a range in the owner's own offsets into one of the file.
    pub(crate) fn place(&self, range: TextRange) -> TextRange {
        let after = self.pieces.partition_point(|piece| piece.local_start <= range.start());
        match self.pieces[..after].last() {
            Some(piece) => range - piece.local_start + piece.range.start(),
            None => range,
        }
    }

    pub(crate) fn place_diagnostic(&self, diagnostic: &Diagnostic) -> Diagnostic {
        let mut placed = diagnostic.clone();
        let labels = placed.labels.iter_mut().filter(|label| label.file.is_none());
        let edits = placed.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
        let ranges = labels.map(|label| &mut label.range).chain(edits.map(|edit| &mut edit.range));
        for range in ranges.chain([&mut placed.range]) {
            *range = self.place(*range);
        }
        placed
    }
}

/// `None` for what has no text in a file: lists, tuples, and the locals of a goal.
pub fn definition_site(db: &dyn Db, definition: Definition) -> Option<Site> {
    let file = definition.file(db)?;
    let owner = match definition {
        Definition::Module(_) => return Some(module_site(db, file)),
        Definition::Value(Value::Function(function)) => {
            let has_rules = collect(db, file).sources.contains_key(&Owner::from(function));
            if has_rules { function.into() } else { Owner::Signature(function) }
        }
        Definition::Value(member) => match member.parent(db)? {
            Definition::Type(ty) => Owner::Type(ty),
            Definition::Class(class) => Owner::Class(class),
            _ => return None,
        },
        Definition::Type(ty) => Owner::Type(ty),
        Definition::Class(class) => Owner::Class(class),
        Definition::Local(body @ BodyId::Function(_), _) => Owner::Body(body),
        Definition::Local(BodyId::Goal(_), _) => return None,
        Definition::TypeVariable(owner, _) => owner,
    };
    let map = Some(source_map(db, owner)).filter(|map| !map.pieces.is_empty())?;
    let only_name = |&name: &TextRange| Extent { name, whole: name };
    let member = map.positions.members.get(&definition).copied();
    let extent = match definition {
        Definition::Value(Value::Function(_)) | Definition::Type(_) | Definition::Class(_) => {
            map.positions.own
        }
        Definition::Local(_, local) => member.or(map.positions.locals.get(local).map(only_name))?,
        Definition::TypeVariable(_, index) => {
            only_name(&map.positions.type_variables.get(index as usize)?.1)
        }
        _ => member?,
    };
    Some(Site { file, name: map.place(extent.name), whole: map.place(extent.whole) })
}

fn module_site(db: &dyn Db, file: SourceFile) -> Site {
    use haldi_syntax::AstNode;
    let header = parse(db, file).tree().header();
    let name = header.as_ref().and_then(|header| header.module_name());
    let name = name.map(|name| name.syntax().text_range()).unwrap_or_default();
    Site { file, name, whole: header.map_or(name, |header| header.syntax().text_range()) }
}

pub(crate) fn type_variable_name(db: &dyn Db, owner: Owner, index: u32) -> Name {
    let variable = positions(db, owner).type_variables.get(index as usize);
    variable.map(|(name, _)| name.clone()).unwrap_or_default()
}
