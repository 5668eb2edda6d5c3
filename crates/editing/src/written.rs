//! The expressions of a function as they are written: their text, and where it needs parentheses.

use std::cell::OnceCell;

use haldi_core::{Associativity, Fixity};
use haldi_semantics::{
    BodyId, Db, Edit, FunctionId, SourceFile, SourceMap, body, fixity,
    hir::{Body, Expr, ExprId},
    source_map,
};
use haldi_syntax::{SyntaxKind::*, SyntaxNode, TextRange};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::{
    FileRange,
    locate::{body_owner, root},
    splice::{self, Hole, Splice},
};

/// How tightly an expression holds together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tightness {
    Atom,
    Application,
    Infix(Fixity),
    /// It takes in what follows, as `let` and `if` do, or its fixity is not known.
    Loose,
}

/// The kind of place that an expression is in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Alone,
    /// On the given side of an operator.
    Operand(Associativity, Fixity),
    Function,
    Argument,
    /// Only a name can stand here.
    Operator,
}

/// The code of an expression, without parentheses around it.
#[derive(Debug, Clone)]
pub struct Fragment {
    pub code: Splice,
    pub tightness: Tightness,
}

impl Fragment {
    pub fn atom(text: impl Into<String>) -> Fragment {
        Fragment { code: Splice::Text(text.into()), tightness: Tightness::Atom }
    }

    pub fn loose(parts: Vec<Splice>) -> Fragment {
        Fragment { code: Splice::Sequence(parts), tightness: Tightness::Loose }
    }

    pub fn apply(self, arguments: impl IntoIterator<Item = Fragment>) -> Fragment {
        arguments.into_iter().fold(self, |function, argument| {
            let parts = [function.fit(Slot::Function), " ".into(), argument.fit(Slot::Argument)];
            Fragment { code: Splice::Sequence(parts.into()), tightness: Tightness::Application }
        })
    }

    /// Its code, in parentheses if the slot calls for them.
    pub fn fit(self, slot: Slot) -> Splice {
        let fits = match (self.tightness, slot) {
            (Tightness::Atom, _) | (_, Slot::Alone) => true,
            (Tightness::Application, _) => slot != Slot::Argument,
            (Tightness::Infix(inner), Slot::Operand(side, outer)) => {
                inner.precedence > outer.precedence
                    || (inner == outer && side == outer.associativity)
            }
            _ => false,
        };
        if fits { self.code } else { Splice::Sequence(vec!["(".into(), self.code, ")".into()]) }
    }
}

pub struct Written<'a> {
    pub db: &'a dyn Db,
    pub function: FunctionId,
    pub file: SourceFile,
    pub body: &'a Body,
    pub map: SourceMap<'a>,
    root: SyntaxNode,
    /// Has no entry for an expression that stands alone.
    slots: OnceCell<FxHashMap<ExprId, Slot>>,
    by_start: OnceCell<Vec<(TextRange, ExprId)>>,
}

impl<'a> Written<'a> {
    pub fn new(db: &'a dyn Db, function: FunctionId) -> Self {
        let (file, body) = (function.file(db), body(db, BodyId::Function(function)));
        let map = source_map(db, body_owner(function));
        let (slots, by_start) = Default::default();
        Written { db, function, file, body, map, root: root(db, file), slots, by_start }
    }

    pub fn slot(&self, expr: ExprId) -> Slot {
        self.slots
            .get_or_init(|| slots(self.db, self.body))
            .get(&expr)
            .copied()
            .unwrap_or(Slot::Alone)
    }

    /// The nodes around a range, innermost first.
    pub fn ancestors(&self, range: TextRange) -> impl Iterator<Item = SyntaxNode> + use<> {
        self.root.covering_element(range).ancestors()
    }

    /// A range of an expression or a pattern, with the parentheses around it.
    pub fn parenthesized(&self, range: TextRange) -> TextRange {
        let mut ancestors = self.ancestors(range).peekable();
        if ancestors.peek().is_none_or(|node| node.text_range() != range) {
            return range;
        }
        let around = ancestors.skip_while(|node| node.text_range() == range);
        let parentheses = around.take_while(|node| matches!(node.kind(), PAREN_EXPR | PAREN_PAT));
        parentheses.last().map_or(range, |node| node.text_range())
    }

    /// The expressions in a range, from left to right.
    pub fn within(&self, range: TextRange) -> impl Iterator<Item = ExprId> {
        let all = self.by_start.get_or_init(|| {
            let all = self.body.exprs.iter().map(|(id, _)| (self.map.range(id), id));
            all.sorted_by_key(|(range, _)| range.start()).collect()
        });
        let later = &all[all.partition_point(|(it, _)| it.start() < range.start())..];
        let starting = later.iter().take_while(move |(it, _)| it.start() < range.end());
        starting.filter(move |(it, _)| range.contains_range(*it)).map(|&(_, id)| id)
    }

    pub fn text(&self, range: TextRange) -> &'a str {
        &self.file.text(self.db)[range]
    }

    pub fn copy(&self, range: TextRange, holes: &[Hole]) -> Splice {
        let holes = holes.iter().filter(|(hole, _)| range.contains_range(*hole));
        Splice::Copy(FileRange { file: self.file, range }, holes.cloned().collect())
    }

    /// An expression with those of the holes that are inside it.
    pub fn fragment(&self, expr: ExprId, holes: &[Hole]) -> Fragment {
        Fragment { code: self.copy(self.map.range(expr), holes), tightness: self.tightness(expr) }
    }

    /// Puts a fragment in the place of an expression.
    pub fn hole(&self, expr: ExprId, fragment: Fragment) -> Hole {
        (self.parenthesized(self.map.range(expr)), fragment.fit(self.slot(expr)))
    }

    /// The top-level declaration around a range.
    pub fn declaration(&self, range: TextRange) -> Option<SyntaxNode> {
        self.ancestors(range).filter(|node| node.parent().is_some()).last()
    }

    /// Fills holes, which are all in one top-level declaration.
    pub fn edit(&self, holes: &[Hole]) -> Option<Edit> {
        let range = self.declaration(holes.first()?.0)?.text_range();
        let declaration = Splice::Items(vec![self.copy(range, holes)]);
        Some(splice::replace(self.db, FileRange { file: self.file, range }, &declaration))
    }

    fn tightness(&self, expr: ExprId) -> Tightness {
        let Expr::Infix { operator, .. } = self.body[expr] else {
            return own_tightness(&self.body[expr]);
        };
        let mut last = expr;
        while let Expr::Infix { right, .. } = self.body[last]
            && self.map.range(right).end() == self.map.range(expr).end()
        {
            last = right;
        }
        match operator_fixity(self.db, self.body, operator) {
            Some(fixity) if own_tightness(&self.body[last]) != Tightness::Loose => {
                Tightness::Infix(fixity)
            }
            _ => Tightness::Loose,
        }
    }
}

fn own_tightness(expr: &Expr) -> Tightness {
    match expr {
        Expr::Apply { .. } | Expr::Infix { .. } | Expr::Record { .. } | Expr::Update { .. } => {
            Tightness::Application
        }
        Expr::Negate(_)
        | Expr::Typed { .. }
        | Expr::Lambda { .. }
        | Expr::Let { .. }
        | Expr::Do { .. }
        | Expr::If { .. }
        | Expr::Case { .. } => Tightness::Loose,
        _ => Tightness::Atom,
    }
}

/// `None` for a local operator.
fn operator_fixity(db: &dyn Db, body: &Body, operator: ExprId) -> Option<Fixity> {
    let Expr::Global(value) = body[operator] else { return None };
    Some(fixity(db, value).unwrap_or(Fixity { associativity: Associativity::Left, precedence: 9 }))
}

fn slots(db: &dyn Db, body: &Body) -> FxHashMap<ExprId, Slot> {
    let mut slots = FxHashMap::default();
    for expr in body.exprs.values() {
        match *expr {
            Expr::Apply { function, ref arguments } => {
                slots.insert(function, Slot::Function);
                slots.extend(arguments.iter().map(|&argument| (argument, Slot::Argument)));
            }
            Expr::Infix { left, operator, right } => {
                let fixity = operator_fixity(db, body, operator);
                let slot = |side| fixity.map_or(Slot::Function, |it| Slot::Operand(side, it));
                slots.insert(left, slot(Associativity::Left));
                slots.insert(operator, Slot::Operator);
                slots.insert(right, slot(Associativity::Right));
            }
            Expr::LeftSection { operand, operator } | Expr::RightSection { operator, operand } => {
                slots.extend([(operand, Slot::Function), (operator, Slot::Operator)]);
            }
            Expr::Negate(expr) | Expr::Typed { expr, .. } => slots.extend([(expr, Slot::Function)]),
            Expr::Update { record, .. } => slots.extend([(record, Slot::Argument)]),
            _ => {}
        }
    }
    slots
}

/// The head of an expression and all that it is applied to. An infix operator is a head too.
pub fn spine(body: &Body, mut expr: ExprId) -> (ExprId, Vec<ExprId>) {
    let mut reversed = Vec::new();
    loop {
        expr = match body[expr] {
            Expr::Apply { function, ref arguments } => {
                reversed.extend(arguments.iter().rev());
                function
            }
            Expr::Infix { left, operator, right } => {
                reversed.extend([right, left]);
                operator
            }
            _ => return (expr, reversed.into_iter().rev().collect()),
        }
    }
}
