//! Divides the arguments of a function into disjoint regions, in each of which a rule matches
//! everything or nothing.

use haldi_semantics::{
    Constructor, Db, Lookup, Value,
    hir::{Body, LocalId, Pat, RuleId},
    module_scope,
    patterns::{self, Piece, Symbol},
};
use itertools::Itertools;

use crate::Operation;

/// A complement of more rules, or with larger patterns, is of no use to a reader.
const MOST_REGIONS: usize = 200;
const MOST_SLOTS: usize = 200;

/// An argument, or a field below one. The arguments come first.
pub(super) type SlotId = usize;

#[derive(Clone)]
pub(super) enum Slot {
    /// Anything but these literals.
    Open(Vec<Symbol>),
    Symbol(Symbol, Vec<SlotId>),
}

#[derive(Clone)]
pub(super) struct Region<'a> {
    pub(super) arity: usize,
    pub(super) slots: Vec<Slot>,
    pub(super) rows: Vec<Row<'a>>,
    /// Whether the rules say too little, so that only a call tells whether the predicate holds.
    pub(super) is_opaque: bool,
}

/// A rule that can match in a region.
#[derive(Clone)]
pub(super) struct Row<'a> {
    pub(super) rule: RuleId,
    pub(super) variables: Vec<(LocalId, SlotId)>,
    /// The later occurrences of variables.
    pub(super) repeats: Vec<(LocalId, SlotId)>,
    /// Whether it has a functional pattern, or another that is not divided on.
    pub(super) is_opaque: bool,
    tests: Vec<(SlotId, Symbol, Vec<Piece<'a>>)>,
}

impl<'a> Row<'a> {
    fn add(&mut self, db: &dyn Db, body: &'a Body, slot: SlotId, piece: Piece<'a>) {
        if let Piece::Pat(pat) = piece {
            match body[pat] {
                Pat::Wildcard => return,
                Pat::Variable(local) => return self.variables.push((local, slot)),
                Pat::Repeat(local) => return self.repeats.push((local, slot)),
                Pat::As { binder, pattern } => {
                    self.add(db, body, slot, Piece::Pat(binder));
                    return haldi_semantics::grow(|| self.add(db, body, slot, Piece::Pat(pattern)));
                }
                _ => {}
            }
        }
        match piece.open(db, body) {
            Some((symbol, fields)) => self.tests.push((slot, symbol, fields)),
            None => self.is_opaque |= matches!(piece, Piece::Pat(_)),
        }
    }

    fn symbol_at(&self, slot: SlotId) -> Option<&Symbol> {
        self.tests.iter().find(|it| it.0 == slot).map(|it| &it.1)
    }
}

impl<'a> Region<'a> {
    pub(super) fn opaque(arity: usize) -> Self {
        Region {
            arity,
            slots: vec![Slot::Open(Vec::new()); arity],
            rows: Vec::new(),
            is_opaque: true,
        }
    }

    fn symbols_at(&self, slot: SlotId) -> Vec<Symbol> {
        self.rows.iter().filter_map(|row| row.symbol_at(slot)).unique().cloned().collect()
    }

    /// The slot that most rules test. Of several, the one with the fewest symbols gives the most
    /// general missing cases.
    fn next_slot(&self) -> Option<SlotId> {
        let tested = self.rows.iter().flat_map(|row| &row.tests).map(|it| it.0).unique();
        tested.min_by_key(|&slot| {
            let untested = self.rows.iter().filter(|row| row.symbol_at(slot).is_none()).count();
            (untested, self.symbols_at(slot).len(), slot)
        })
    }

    fn with(
        &self,
        db: &dyn Db,
        body: &'a Body,
        slot: SlotId,
        symbol: Symbol,
        arity: usize,
    ) -> Self {
        let mut region = self.clone();
        let fields = (self.slots.len()..).take(arity).collect_vec();
        region.slots.resize(self.slots.len() + arity, Slot::Open(Vec::new()));
        region.rows.retain_mut(|row| {
            let Some(at) = row.tests.iter().position(|it| it.0 == slot) else { return true };
            let (_, tested, pieces) = row.tests.remove(at);
            fields.iter().zip(pieces).for_each(|(&field, piece)| row.add(db, body, field, piece));
            tested == symbol
        });
        region.slots[slot] = Slot::Symbol(symbol, fields);
        region
    }

    fn without(mut self, slot: SlotId, literals: Vec<Symbol>) -> Self {
        self.rows.retain(|row| row.symbol_at(slot).is_none());
        self.slots[slot] = Slot::Open(literals);
        self
    }
}

/// `None` if the regions cannot be written as patterns, or are too many.
pub(super) fn divide(db: &dyn Db, operation: Operation, arity: usize) -> Option<Vec<Region<'_>>> {
    let (body, rules) = (operation.body(db), operation.rules(db));
    if operation.default_rule(db).is_some()
        || rules.len() > MOST_REGIONS
        || rules.iter().any(|&rule| body[rule].patterns.len() != arity)
    {
        return None;
    }
    let row = |&rule: &RuleId| {
        let (variables, repeats, tests) = Default::default();
        let mut row = Row { rule, variables, repeats, tests, is_opaque: false };
        let patterns = body[rule].patterns.iter().enumerate();
        patterns.for_each(|(slot, &pat)| row.add(db, body, slot, Piece::Pat(pat)));
        row
    };
    let scope = module_scope(db, operation.function.file(db));
    let is_visible = |symbol: &Symbol| match *symbol {
        Symbol::Constructor(it @ Constructor::Declared(_)) => {
            scope.value(None, &it.name(db)) == Lookup::Found(Value::Constructor(it))
        }
        _ => true,
    };
    let rows = rules.iter().map(row).collect();
    let mut pending = vec![Region { rows, is_opaque: false, ..Region::opaque(arity) }];
    let mut regions = Vec::new();
    while let Some(region) = pending.pop() {
        if regions.len() + pending.len() > MOST_REGIONS || region.slots.len() > MOST_SLOTS {
            return None;
        }
        let Some(slot) = region.next_slot() else {
            regions.push(region);
            continue;
        };
        let symbols = region.symbols_at(slot);
        // `1` and `1.0` may be one pattern.
        symbols.iter().map(std::mem::discriminant).all_equal().then_some(())?;
        let cases = patterns::family(db)(&symbols[0]).unwrap_or_else(|| {
            pending.push(region.clone().without(slot, symbols.clone()));
            symbols.into_iter().map(|literal| (literal, 0)).collect()
        });
        for (symbol, arity) in cases.into_iter().rev() {
            is_visible(&symbol).then_some(())?;
            pending.push(region.with(db, body, slot, symbol, arity));
        }
    }
    Some(regions)
}
