//! Which calls the rules cover: missing cases, overlaps and unreachable alternatives.
//!
//! All three divide the calls into regions, one position at a time, until the first rule that can
//! match in a region matches all of it. That may take exponential time, so the work is bounded in
//! proportion to the size of the rules. What is reported is true even if the bound is reached.

use rustc_hash::FxHashMap;

use crate::matrix::{Matrix, Row};
use crate::{Head, Node, NodeId, Patterns, Position, PositionId, Positions, Symbol, Tree, pattern};

/// Gives all constructors of a symbol's type with their arities, in the order of declaration.
/// Gives `None` for a literal, which has too many siblings to list.
pub trait Family<S>: Fn(&S) -> Option<Vec<(S, usize)>> {}

impl<S, F: Fn(&S) -> Option<Vec<(S, usize)>>> Family<S> for F {}

/// A symbol of a missing case.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Uncovered<S> {
    Symbol(S),
    /// Any literal but these.
    Except(Vec<S>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MissingCase<S> {
    pub patterns: Patterns<Uncovered<S>>,
    /// The branch of the definitional tree that has no child for it.
    pub branch: NodeId,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MissingCases<S> {
    /// No two have a call in common.
    pub cases: Vec<MissingCase<S>>,
    /// Whether the search ended early, at the limit or at the bound on its work.
    pub truncated: bool,
}

/// Two rules that match the same call.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Overlap {
    pub earlier: usize,
    pub later: usize,
}

/// At most `limit` cases that none of the rules or `case` alternatives match.
pub fn missing_cases<S: Symbol>(
    rules: &[Patterns<S>],
    family: impl Family<S>,
    limit: usize,
) -> MissingCases<S> {
    Tree::new(rules).missing_cases(rules, family, limit)
}

impl<S: Symbol> Tree<S> {
    /// At most `limit` cases that none of the `rules` of this tree match. A case that one child of
    /// an or-node lacks is missing only if the others lack it too, and is then given to the first.
    pub fn missing_cases(
        &self,
        rules: &[Patterns<S>],
        family: impl Family<S>,
        limit: usize,
    ) -> MissingCases<S> {
        let mut search = Search::new(rules, self.positions().clone(), Place::In(NodeId::ROOT));
        let mut cases = Vec::new();
        while let Some(mut region) = search.next() {
            match region.place {
                Place::In(node) => search.follow(self, node, region, &family),
                Place::Outside(branch) => match region.matrix.rows.first() {
                    None if cases.len() == limit => return MissingCases { cases, truncated: true },
                    None => cases.push(MissingCase { patterns: search.describe(&region), branch }),
                    Some(_) => {
                        if let Some(column) = search.undecided_column(&mut region) {
                            search.divide(region, column, &family, |_| Place::Outside(branch));
                        }
                    }
                },
            }
        }
        MissingCases { cases, truncated: search.gave_up() }
    }
}

/// Each rule that overlaps with an earlier one, and one such earlier rule.
pub fn overlaps<S: Symbol>(rules: &[Patterns<S>]) -> Vec<Overlap> {
    let mut search = Search::new(rules, Positions::default(), ());
    let mut partners = vec![None; rules.len()];
    while let Some(mut region) = search.next() {
        if region.matrix.rows.len() < 2 {
            continue;
        }
        match search.undecided_column(&mut region) {
            Some(column) => search.divide(region, column, &|_: &S| None, |_| ()),
            None => {
                for row in &region.matrix.rows[1..] {
                    partners[row.rule].get_or_insert(region.matrix.rows[0].rule);
                }
            }
        }
    }
    let overlap = |(later, earlier): (_, Option<_>)| Some(Overlap { earlier: earlier?, later });
    partners.into_iter().enumerate().filter_map(overlap).collect()
}

/// The alternatives of a first-match `case` that no value reaches. `falls_through` says of an
/// alternative whether all its guards can fail.
pub fn unreachable_alternatives<S: Symbol>(
    alternatives: &[Patterns<S>],
    falls_through: impl Fn(usize) -> bool,
    family: impl Family<S>,
) -> Vec<usize> {
    let mut search = Search::new(alternatives, Positions::default(), ());
    let mut reached = vec![false; alternatives.len()];
    while let Some(mut region) = search.next() {
        let rows = &mut region.matrix.rows;
        let matched = rows.iter().take_while(|row| row.leftmost_demand().is_none()).count();
        let mut matching = rows.drain(..matched).inspect(|row| reached[row.rule] = true);
        let goes_on = matching.all(|row| falls_through(row.rule));
        drop(matching);
        if goes_on && let Some(column) = search.undecided_column(&mut region) {
            search.divide(region, column, &family, |_| ());
        }
    }
    if search.gave_up() {
        return Vec::new();
    }
    (0..alternatives.len()).filter(|&alternative| !reached[alternative]).collect()
}

/// A set of calls, and the rules that match some of them.
struct Region<'a, S, P> {
    matrix: Matrix<'a, S>,
    /// The latest of the facts that describe it.
    fact: Option<usize>,
    place: P,
}

/// Where in a definitional tree the calls of a region end up.
#[derive(Clone, Copy)]
enum Place {
    In(NodeId),
    /// At none of the children of this branch.
    Outside(NodeId),
}

/// What all calls of a region have at one position.
struct Fact<S> {
    position: PositionId,
    symbol: Uncovered<S>,
    fields: Vec<PositionId>,
    previous: Option<usize>,
}

struct Search<'a, S, P> {
    arity: usize,
    positions: Positions,
    facts: Vec<Fact<S>>,
    pending: Vec<Region<'a, S, P>>,
    /// How many more cells may be looked at or copied.
    fuel: usize,
}

const BASE_FUEL: usize = 2_000_000;
const FUEL_PER_SYMBOL: usize = 64;

impl<'a, S: Symbol, P> Search<'a, S, P> {
    fn new(rules: &'a [Patterns<S>], mut positions: Positions, place: P) -> Self {
        let matrix = Matrix::new(rules, &mut positions);
        let size: usize = rules.iter().map(|rule| rule.heads().len()).sum();
        Search {
            arity: pattern::arity(rules),
            positions,
            facts: Vec::new(),
            pending: vec![Region { matrix, fact: None, place }],
            fuel: BASE_FUEL + FUEL_PER_SYMBOL * size,
        }
    }

    fn gave_up(&self) -> bool {
        self.fuel == 0
    }

    fn spend(&mut self, fuel: usize) {
        self.fuel = self.fuel.saturating_sub(fuel);
    }

    fn next(&mut self) -> Option<Region<'a, S, P>> {
        if self.gave_up() { None } else { self.pending.pop() }
    }

    /// The column that decides whether the region's first rule matches, unless it always does.
    fn undecided_column(&mut self, region: &mut Region<'a, S, P>) -> Option<usize> {
        let leftmost = region.matrix.skip_undemanded()?;
        let column = region.matrix.rows.first()?.leftmost_demand();
        self.spend((leftmost - column.unwrap_or(0)) * region.matrix.rows.len());
        column
    }

    /// Queues a part of the region for each symbol that a call may have in the column.
    fn divide(
        &mut self,
        Region { mut matrix, fact: previous, .. }: Region<'a, S, P>,
        column: usize,
        family: &impl Family<S>,
        place: impl Fn(&Uncovered<S>) -> P,
    ) {
        let position = matrix.columns[column];
        let parts = parts(&mut matrix, column, family);
        let indifferent = std::mem::take(&mut matrix.rows);
        for (index, (symbol, arity, mut rows)) in parts.into_iter().enumerate().rev() {
            let copied_rows = indifferent.len() + usize::from(index > 0);
            self.spend((rows.len() + 1) * (arity + 1) + copied_rows * matrix.columns.len());
            if self.gave_up() {
                return;
            }
            rows.extend_from_slice(&indifferent);
            rows.sort_by_key(|row| row.rule);
            let fields = self.positions.intern_fields(position, arity);
            let mut matrix = matrix.with_rows(rows, index == 0);
            matrix.open(column, &fields);
            self.pending.push(Region {
                matrix,
                fact: Some(self.facts.len()),
                place: place(&symbol),
            });
            self.facts.push(Fact { position, symbol, fields, previous });
        }
    }

    fn describe(&mut self, region: &Region<'a, S, P>) -> Patterns<Uncovered<S>> {
        let latest = region.fact.map(|fact| &self.facts[fact]);
        let facts = std::iter::successors(latest, |fact| Some(&self.facts[fact.previous?]));
        let facts: FxHashMap<_, _> = facts.map(|fact| (fact.position, fact)).collect();
        let arguments = (0..self.arity).rev().map(Position::Argument);
        let mut todo: Vec<_> = arguments.filter_map(|it| self.positions.find(it)).collect();
        let heads = std::iter::from_fn(|| {
            let Some(fact) = facts.get(&todo.pop()?) else { return Some(Head::Any) };
            todo.extend(fact.fields.iter().rev());
            Some(Head::Symbol(fact.symbol.clone(), fact.fields.len()))
        });
        let patterns: Patterns<_> = heads.collect();
        self.spend(patterns.heads().len());
        patterns
    }
}

impl<'a, S: Symbol> Search<'a, S, Place> {
    /// Divides a region as a node of the tree does.
    fn follow(
        &mut self,
        tree: &Tree<S>,
        node: NodeId,
        region: Region<'a, S, Place>,
        family: &impl Family<S>,
    ) {
        match &tree[node] {
            Node::Leaf(_) => {}
            // The rules of the other children are still rows of the region.
            Node::Or(children) => self.follow(tree, children[0], region, family),
            Node::Branch(branch) => {
                let Some(column) = region.matrix.column_of(branch.position) else { return };
                let children: FxHashMap<_, _> =
                    branch.cases.iter().map(|case| (&case.symbol, case.node)).collect();
                self.divide(region, column, family, |symbol| match symbol {
                    Uncovered::Symbol(it) if let Some(&child) = children.get(it) => {
                        Place::In(child)
                    }
                    _ => Place::Outside(node),
                });
            }
        }
    }
}

/// Takes out the rows that have a symbol in the column. Gives every symbol that a call may have
/// there, with its arity and its rows.
fn parts<'a, S: Symbol>(
    matrix: &mut Matrix<'a, S>,
    column: usize,
    family: &impl Family<S>,
) -> Vec<(Uncovered<S>, usize, Vec<Row<'a, S>>)> {
    let groups = matrix.take_groups(column);
    let unmentioned = match groups.keys().next().and_then(|(symbol, _)| family(symbol)) {
        Some(family) => family
            .into_iter()
            .filter(|(symbol, arity)| !groups.contains_key(&(symbol, *arity)))
            .map(|(symbol, arity)| (Uncovered::Symbol(symbol), arity, Vec::new()))
            .collect(),
        None => {
            let mentioned = groups.keys().map(|&(symbol, _)| symbol.clone()).collect();
            vec![(Uncovered::Except(mentioned), 0, Vec::new())]
        }
    };
    let mentioned = groups.into_iter();
    let mentioned =
        mentioned.map(|((it, arity), rows)| (Uncovered::Symbol(it.clone()), arity, rows));
    // Missing cases near the root are the short ones, so they are found first.
    unmentioned.into_iter().chain(mentioned).collect()
}
