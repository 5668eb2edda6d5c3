//! Types under inference: a graph of nodes with union-find.
//!
//! Every variable has the level of the innermost binding that may generalise it (Rémy's scheme),
//! so generalising never scans an environment. A type can be exponentially larger than its graph,
//! so every walk visits a node once.

use rustc_hash::FxHashMap;

use super::{Type, TypeKind, problem::Site};
use crate::{Db, TypeConstructor, grow};

/// How many binding groups enclose something.
pub(super) type Level = u32;

/// The level of a variable that a local function has generalised.
const GENERIC: Level = Level::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Ty(u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Node {
    /// The same type as another node. [`Table::node`] never gives one.
    Link(Ty),
    Unknown {
        level: Level,
        /// It is the type of a number in a pattern, so `Int` or `Float`.
        is_number: bool,
    },
    /// A variable of a signature, which stands for any type and so equals no other.
    Rigid {
        level: Level,
        variable: Type,
    },
    Constructor(TypeConstructor),
    Apply(Ty, Ty),
    Error,
}

/// What is known of the unknowns in a node without looking for them. With it, building a deep
/// type from the inside out takes linear time, although each step has an occurs check.
#[derive(Clone, Copy)]
struct Bounds {
    /// None has a higher level.
    level: Level,
    /// None has a lower rank. An unknown starts with its index, so a younger one ranks higher.
    rank: u32,
}

/// The parts at which two types fail to unify.
#[derive(Debug, Clone, Copy)]
pub(super) enum Clash {
    Different { expected: Ty, found: Ty },
    Infinite { variable: Ty, ty: Ty },
}

/// The nodes that stand for interned types, and above all for their variables.
pub(super) type Imported = FxHashMap<Type, Ty>;

#[derive(Default)]
pub(super) struct Table {
    nodes: Vec<Node>,
    bounds: Vec<Bounds>,
    /// Where the nodes from each index onwards came from.
    origins: Vec<(Ty, Site)>,
    /// While a unification may still fail, what it has overwritten.
    trail: Option<Vec<(Ty, Node, Bounds)>>,
    /// For each node, the last walk that reached it.
    visited: Vec<u32>,
    walks: u32,
    /// The types that a number in a pattern may have.
    numbers: Vec<TypeConstructor>,
    pub(super) level: Level,
    /// Whether any node is an error.
    pub(super) has_errors: bool,
}

impl Table {
    pub(super) fn with_numbers(numbers: Vec<TypeConstructor>) -> Table {
        Table { numbers, ..Table::default() }
    }

    pub(super) fn add(&mut self, node: Node) -> Ty {
        self.has_errors |= node == Node::Error;
        let bounds = match node {
            Node::Unknown { level, .. } => Bounds { level, rank: self.nodes.len() as u32 },
            Node::Apply(function, argument) => {
                let [left, right] = [function, argument].map(|it| self.bounds(it));
                Bounds { level: left.level.max(right.level), rank: left.rank.min(right.rank) }
            }
            _ => Bounds { level: 0, rank: u32::MAX },
        };
        self.bounds.push(bounds);
        self.nodes.push(node);
        Ty(self.nodes.len() as u32 - 1)
    }

    pub(super) fn unknown(&mut self) -> Ty {
        self.add(Node::Unknown { level: self.level, is_number: false })
    }

    pub(super) fn apply(&mut self, function: Ty, argument: Ty) -> Ty {
        self.add(Node::Apply(function, argument))
    }

    pub(super) fn construct(&mut self, constructor: TypeConstructor, arguments: &[Ty]) -> Ty {
        let head = self.add(Node::Constructor(constructor));
        arguments.iter().fold(head, |function, &argument| self.apply(function, argument))
    }

    pub(super) fn function(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        parameters.iter().rfold(result, |result, &parameter| {
            self.construct(TypeConstructor::Function, &[parameter, result])
        })
    }

    /// Says where the nodes that are added from now on come from.
    pub(super) fn set_origin(&mut self, site: Site) {
        let next = Ty(self.nodes.len() as u32);
        self.origins.pop_if(|(first, _)| *first == next);
        self.origins.push((next, site));
    }

    /// The code that introduced the head of `ty`.
    pub(super) fn origin(&mut self, ty: Ty) -> Option<Site> {
        let head = self.head(ty);
        let after = self.origins.partition_point(|&(first, _)| first <= head);
        Some(self.origins[after.checked_sub(1)?].1)
    }

    pub(super) fn set(&mut self, ty: Ty, node: Node) {
        let old = std::mem::replace(&mut self.nodes[ty.0 as usize], node);
        if let Some(trail) = &mut self.trail {
            trail.push((ty, old, self.bounds[ty.0 as usize]));
        }
    }

    fn bounds(&mut self, ty: Ty) -> Bounds {
        let root = self.find(ty);
        self.bounds[root.0 as usize]
    }

    /// The node that stands for all that are known to equal `ty`.
    pub(super) fn find(&mut self, ty: Ty) -> Ty {
        let mut root = ty;
        while let Node::Link(next) = self.nodes[root.0 as usize] {
            root = next;
        }
        let mut on_path = ty;
        while let Node::Link(next) = self.nodes[on_path.0 as usize]
            && next != root
        {
            self.set(on_path, Node::Link(root));
            on_path = next;
        }
        root
    }

    pub(super) fn node(&mut self, ty: Ty) -> Node {
        let root = self.find(ty);
        self.nodes[root.0 as usize]
    }

    /// What is left of `ty` without its arguments.
    pub(super) fn head(&mut self, mut ty: Ty) -> Ty {
        while let Node::Apply(function, _) = self.node(ty) {
            ty = function;
        }
        self.find(ty)
    }

    pub(super) fn head_node(&mut self, ty: Ty) -> Node {
        let head = self.head(ty);
        self.node(head)
    }

    pub(super) fn as_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let Node::Apply(partial, result) = self.node(ty) else { return None };
        let Node::Apply(arrow, parameter) = self.node(partial) else { return None };
        (self.node(arrow) == Node::Constructor(TypeConstructor::Function))
            .then_some((parameter, result))
    }

    /// The parameter and the result of `ty`, which is made a function type if it may still be one.
    pub(super) fn expect_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        self.as_function(ty).or_else(|| {
            let (parameter, result) = (self.unknown(), self.unknown());
            let function = self.function(&[parameter], result);
            self.unify(function, ty).ok().map(|()| (parameter, result))
        })
    }

    /// The level of a variable, whether unknown or rigid.
    pub(super) fn level_of(&mut self, ty: Ty) -> Option<Level> {
        match self.node(ty) {
            Node::Unknown { level, .. } | Node::Rigid { level, .. } => Some(level),
            _ => None,
        }
    }

    /// The distinct variables, constructors and errors in `types`, from left to right.
    pub(super) fn leaves(&mut self, types: &[Ty]) -> Vec<Ty> {
        let mut leaves = Vec::new();
        self.start_walk();
        let mut pending: Vec<_> = types.iter().rev().copied().collect();
        while let Some(ty) = pending.pop() {
            let ty = self.find(ty);
            match self.node(ty) {
                _ if !self.visit(ty) => {}
                Node::Apply(function, argument) => pending.extend([argument, function]),
                _ => leaves.push(ty),
            }
        }
        leaves
    }

    /// The variables in `types` that belong to the current level, or to one inside it.
    pub(super) fn inner_variables(&mut self, types: &[Ty]) -> Vec<Ty> {
        let mut leaves = self.leaves(types);
        leaves.retain(|&leaf| self.level_of(leaf) >= Some(self.level));
        leaves
    }

    fn start_walk(&mut self) {
        self.walks += 1;
        self.visited.resize(self.nodes.len(), 0);
    }

    /// Whether the current walk reaches `ty` for the first time.
    fn visit(&mut self, ty: Ty) -> bool {
        std::mem::replace(&mut self.visited[ty.0 as usize], self.walks) != self.walks
    }

    /// Moves an unknown out to `level`, if it is further in.
    pub(super) fn lower(&mut self, ty: Ty, level: Level) {
        let ty = self.find(ty);
        if let Node::Unknown { level: own, is_number } = self.node(ty)
            && own > level
        {
            self.set(ty, Node::Unknown { level, is_number });
        }
    }

    /// Makes two types equal, or else changes nothing.
    pub(super) fn unify(&mut self, expected: Ty, found: Ty) -> Result<(), Clash> {
        self.trail = Some(Vec::new());
        let result = self.merge(expected, found);
        self.end_attempt(result.is_ok());
        result
    }

    /// Whether the types of each pair could be made equal. It changes nothing.
    pub(super) fn could_unify(&mut self, pairs: impl IntoIterator<Item = (Ty, Ty)>) -> bool {
        self.trail = Some(Vec::new());
        let fits = pairs.into_iter().all(|(left, right)| self.merge(left, right).is_ok());
        self.end_attempt(false);
        fits
    }

    fn end_attempt(&mut self, keep: bool) {
        let trail = self.trail.take().filter(|_| !keep).unwrap_or_default();
        for (Ty(index), node, bounds) in trail.into_iter().rev() {
            (self.nodes[index as usize], self.bounds[index as usize]) = (node, bounds);
        }
    }

    fn merge(&mut self, expected: Ty, found: Ty) -> Result<(), Clash> {
        let (expected, found) = (self.find(expected), self.find(found));
        let different = Clash::Different { expected, found };
        match (self.node(expected), self.node(found)) {
            _ if expected == found => Ok(()),
            // An unknown stays unknown, since other code may still say what it is.
            (Node::Error, _) | (_, Node::Error) => Ok(()),
            (_, Node::Unknown { level, is_number: false }) => self.bind(found, level, expected),
            (Node::Unknown { level, is_number: false }, _) => self.bind(expected, level, found),
            (other, Node::Unknown { level, .. }) if self.may_be_number(other) => {
                self.bind(found, level, expected)
            }
            (Node::Unknown { level, .. }, other) if self.may_be_number(other) => {
                self.bind(expected, level, found)
            }
            (Node::Constructor(left), Node::Constructor(right)) if left == right => Ok(()),
            (Node::Apply(f, x), Node::Apply(g, y)) => {
                grow(|| {
                    self.merge(f, g).map_err(|clash| clash.of_whole(different))?;
                    self.merge(x, y)
                })?;
                // The pair is never compared again, however often the graph shares it.
                self.join(expected, found);
                Ok(())
            }
            _ => Err(different),
        }
    }

    fn join(&mut self, kept: Ty, other: Ty) {
        let (kept, other) = (self.find(kept), self.find(other));
        if kept != other {
            self.set(other, Node::Link(kept));
        }
    }

    fn may_be_number(&self, node: Node) -> bool {
        match node {
            Node::Unknown { .. } => true,
            Node::Constructor(constructor) => self.numbers.contains(&constructor),
            _ => false,
        }
    }

    fn bind(&mut self, variable: Ty, level: Level, ty: Ty) -> Result<(), Clash> {
        let rank = self.bounds(variable).rank;
        self.start_walk();
        if self.confine(ty, variable, Bounds { level, rank }) {
            return Err(Clash::Infinite { variable, ty });
        }
        self.set(variable, Node::Link(ty));
        Ok(())
    }

    /// Brings `ty` within the bounds of the variable that it is to replace, and returns whether
    /// that occurs in it.
    fn confine(&mut self, ty: Ty, variable: Ty, limits: Bounds) -> bool {
        let ty = self.find(ty);
        let Bounds { level, rank } = self.bounds(ty);
        if ty == variable || (level <= limits.level && rank > limits.rank) || !self.visit(ty) {
            return ty == variable;
        }
        let node = self.node(ty);
        // This puts the old bounds on the trail.
        self.set(ty, node);
        self.lower(ty, limits.level);
        self.bounds[ty.0 as usize] =
            Bounds { level: level.min(limits.level), rank: rank.max(limits.rank) };
        let Node::Apply(function, argument) = node else { return false };
        grow(|| {
            self.confine(function, variable, limits) || self.confine(argument, variable, limits)
        })
    }

    /// Whether two types are equal as they stand.
    pub(super) fn same(&mut self, left: Ty, right: Ty) -> bool {
        match (self.node(left), self.node(right)) {
            _ if self.find(left) == self.find(right) => true,
            (Node::Constructor(left), Node::Constructor(right)) => left == right,
            (Node::Apply(f, x), Node::Apply(g, y)) => {
                let same = grow(|| self.same(f, g) && self.same(x, y));
                if same {
                    self.join(left, right);
                }
                same
            }
            _ => false,
        }
    }

    /// Whether `ty` is already an instance of `pattern`, whose variables `imported` collects.
    pub(super) fn matches(
        &mut self,
        db: &dyn Db,
        pattern: Type,
        ty: Ty,
        imported: &mut Imported,
    ) -> bool {
        match (pattern.kind(db), self.node(ty)) {
            (TypeKind::Variable(_), _) => {
                let first = *imported.entry(pattern).or_insert(ty);
                self.same(first, ty)
            }
            (&TypeKind::Constructor(left), Node::Constructor(right)) => left == right,
            (&TypeKind::Apply(f, x), Node::Apply(g, y)) => {
                grow(|| self.matches(db, f, g, imported) && self.matches(db, x, y, imported))
            }
            _ => false,
        }
    }

    /// Adds `ty`, with a new unknown for each variable that is not in `imported`.
    pub(super) fn import(&mut self, db: &dyn Db, ty: Type, imported: &mut Imported) -> Ty {
        if let Some(&known) = imported.get(&ty) {
            return known;
        }
        let node = match *ty.kind(db) {
            TypeKind::Error => return self.add(Node::Error),
            TypeKind::Constructor(constructor) => return self.add(Node::Constructor(constructor)),
            TypeKind::Variable(_) => self.unknown(),
            TypeKind::Apply(function, argument) => grow(|| {
                let function = self.import(db, function, imported);
                let argument = self.import(db, argument, imported);
                self.apply(function, argument)
            }),
        };
        imported.insert(ty, node);
        node
    }

    /// Adds `ty`, with a new unknown for each of its variables.
    pub(super) fn fresh(&mut self, db: &dyn Db, ty: Type) -> Ty {
        self.import(db, ty, &mut Imported::default())
    }

    pub(super) fn generalise(&mut self, variable: Ty) {
        self.set(variable, Node::Unknown { level: GENERIC, is_number: false });
    }

    /// Copies `ty`, with a new unknown for each generalised variable that is not in `copies`.
    pub(super) fn instantiate(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.find(ty);
        if let Some(&copy) = copies.get(&ty) {
            return copy;
        }
        let copy = match self.node(ty) {
            Node::Unknown { level: GENERIC, .. } => self.unknown(),
            Node::Apply(f, x) => {
                let parts = grow(|| (self.instantiate(f, copies), self.instantiate(x, copies)));
                if parts == (self.find(f), self.find(x)) {
                    ty
                } else {
                    self.apply(parts.0, parts.1)
                }
            }
            _ => return ty,
        };
        copies.insert(ty, copy);
        copy
    }
}

impl Clash {
    /// A difference between two heads reads better as one between the whole types.
    fn of_whole(self, whole: Clash) -> Clash {
        match self {
            Clash::Different { .. } => whole,
            Clash::Infinite { .. } => self,
        }
    }
}

#[cfg(test)]
mod tests;
