//! Positions in a call. They are interned, so that a deep one costs no more than a shallow one.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Ids are dense, and the arguments of the call come first: argument `i` has index `i`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct PositionId(usize);

impl PositionId {
    pub fn index(self) -> usize {
        self.0
    }
}

/// Arguments and fields count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Position {
    Argument(usize),
    Field(PositionId, usize),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Positions {
    table: IndexSet<Position, FxBuildHasher>,
}

impl Positions {
    pub(crate) fn intern(&mut self, position: Position) -> PositionId {
        PositionId(self.table.insert_full(position).0)
    }

    pub(crate) fn intern_fields(&mut self, parent: PositionId, arity: usize) -> Vec<PositionId> {
        (0..arity).map(|field| self.intern(Position::Field(parent, field))).collect()
    }

    pub fn find(&self, position: Position) -> Option<PositionId> {
        self.table.get_index_of(&position).map(PositionId)
    }

    /// The index of an argument, then that of a field at each level below it.
    pub fn path(&self, mut id: PositionId) -> Vec<usize> {
        let mut path = Vec::new();
        loop {
            match self[id] {
                Position::Field(parent, field) => {
                    path.push(field);
                    id = parent;
                }
                Position::Argument(argument) => {
                    path.push(argument);
                    path.reverse();
                    return path;
                }
            }
        }
    }
}

impl std::ops::Index<PositionId> for Positions {
    type Output = Position;

    fn index(&self, id: PositionId) -> &Position {
        &self.table[id.0]
    }
}
