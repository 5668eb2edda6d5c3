//! Copies of terms, with their sharing and their cycles.

use rustc_hash::FxHashMap;

use super::Heap;
use crate::word::{Kind, Word};

/// What takes the place of a cell in a copy.
pub(crate) enum Leaf {
    Word(Word),
    /// A cell like it, with copies of its fields.
    Copy,
}

impl Heap {
    /// Copies the constructors and partial applications of a term. `leaf` decides about each cell
    /// once, and meets them from left to right.
    pub(crate) fn copy(
        &mut self,
        root: Word,
        mut leaf: impl FnMut(&mut Heap, Word) -> Leaf,
    ) -> Word {
        let holder = self.object(Kind::Reference, 0, [root]);
        let mut copies: FxHashMap<Word, Word> = FxHashMap::default();
        // Slots of copies that still point into the original.
        let mut slots = vec![holder.address() + 1];
        while let Some(slot) = slots.pop() {
            let original = self.resolve(self.words[slot]);
            let has_terms =
                self.is(original, Kind::Constructor) || self.is(original, Kind::Partial);
            self.words[slot] = if !has_terms && !original.is_cell() {
                original
            } else if let Some(&copy) = copies.get(&original) {
                copy
            } else {
                let copy = match if has_terms { Leaf::Copy } else { leaf(self, original) } {
                    Leaf::Word(word) => word,
                    Leaf::Copy => {
                        let (from, to) = (original.address(), self.words.len());
                        self.words.extend_from_within(from..=from + self.head(original).fields());
                        slots.extend((to + 1..self.words.len()).rev());
                        original.at(to)
                    }
                };
                copies.insert(original, copy);
                copy
            };
        }
        self.field(holder, 0)
    }
}
