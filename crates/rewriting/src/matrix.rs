//! What is left to match of some rules: a row for each rule, a column for each position.
//!
//! Columns are stored right to left. Matching mostly works on the leftmost, and then costs nothing
//! for the others.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::{Pattern, Patterns, Position, PositionId, Positions, Symbol, pattern};

/// A symbol and its arity. In a faulty program one symbol may come with several arities.
pub(crate) type Key<'a, S> = (&'a S, usize);

/// The rows that have each symbol at some position, in the order of first mention.
pub(crate) type Groups<'a, S> = IndexMap<Key<'a, S>, Vec<Row<'a, S>>, FxBuildHasher>;

#[derive(Clone)]
pub(crate) struct Matrix<'a, S> {
    pub(crate) columns: Vec<PositionId>,
    /// In the order of the rules.
    pub(crate) rows: Vec<Row<'a, S>>,
}

#[derive(Clone)]
pub(crate) struct Row<'a, S> {
    pub(crate) rule: usize,
    /// `None` matches anything.
    cells: Vec<Option<Pattern<'a, S>>>,
}

impl<S> Row<'_, S> {
    pub(crate) fn demands(&self, column: usize) -> bool {
        self.cells[column].is_some()
    }

    pub(crate) fn leftmost_demand(&self) -> Option<usize> {
        self.cells.iter().rposition(Option::is_some)
    }
}

/// The cells for `width` patterns, right to left.
fn cells<'a, S>(
    patterns: impl Iterator<Item = Pattern<'a, S>>,
    width: usize,
) -> Vec<Option<Pattern<'a, S>>> {
    let mut cells: Vec<_> = patterns.map(|pattern| pattern.symbol().and(Some(pattern))).collect();
    cells.resize(width, None);
    cells.reverse();
    cells
}

impl<'a, S: Symbol> Matrix<'a, S> {
    pub(crate) fn new(rules: &'a [Patterns<S>], positions: &mut Positions) -> Self {
        let arity = pattern::arity(rules);
        let mut columns: Vec<_> =
            (0..arity).map(|argument| positions.intern(Position::Argument(argument))).collect();
        columns.reverse();
        let row = |(rule, patterns): (_, &'a Patterns<S>)| Row {
            rule,
            cells: cells(patterns.iter(), arity),
        };
        Matrix { columns, rows: rules.iter().enumerate().map(row).collect() }
    }

    pub(crate) fn column_of(&self, position: PositionId) -> Option<usize> {
        self.columns.iter().rposition(|&column| column == position)
    }

    /// Drops columns from the left until some row demands the leftmost, and gives that one.
    pub(crate) fn skip_undemanded(&mut self) -> Option<usize> {
        loop {
            let leftmost = self.columns.len().checked_sub(1)?;
            if self.rows.iter().any(|row| row.demands(leftmost)) {
                return Some(leftmost);
            }
            self.columns.pop();
            self.rows.iter_mut().for_each(|row| row.cells.truncate(leftmost));
        }
    }

    /// The columns that every row demands, left to right.
    pub(crate) fn inductive_columns(&self) -> impl Iterator<Item = usize> {
        let columns = (0..self.columns.len()).rev();
        columns.filter(|&column| self.rows.iter().all(|row| row.demands(column)))
    }

    /// Takes out the rows that have a symbol in the column. The others stay.
    pub(crate) fn take_groups(&mut self, column: usize) -> Groups<'a, S> {
        let mut groups = Groups::default();
        for row in std::mem::take(&mut self.rows) {
            match row.cells[column].and_then(Pattern::symbol) {
                Some(key) => groups.entry(key).or_default().push(row),
                None => self.rows.push(row),
            }
        }
        groups
    }

    /// Replaces a column by those of its fields that some row demands. Every row has the same
    /// symbol there, or none.
    pub(crate) fn open(&mut self, column: usize, fields: &[PositionId]) {
        let row_fields = |row: &Row<'a, S>| {
            cells(row.cells[column].into_iter().flat_map(Pattern::fields), fields.len())
        };
        let opened: Vec<_> = self.rows.iter().map(row_fields).collect();
        let kept: Vec<usize> =
            (0..fields.len()).filter(|&at| opened.iter().any(|row| row[at].is_some())).collect();
        self.columns.splice(column..=column, kept.iter().map(|at| fields[fields.len() - 1 - at]));
        for (row, opened) in self.rows.iter_mut().zip(opened) {
            row.cells.splice(column..=column, kept.iter().map(|&at| opened[at]));
        }
    }

    /// These columns with other rows. The `last` caller gets them without a copy.
    pub(crate) fn with_rows(&mut self, rows: Vec<Row<'a, S>>, last: bool) -> Self {
        let columns = if last { std::mem::take(&mut self.columns) } else { self.columns.clone() };
        Matrix { columns, rows }
    }
}
