//! The heap: one vector of words, the old generation first and the nursery after it.
//!
//! A cell changes by its first word alone. Once that word is a term and not a header, the cell
//! stands for that term. Undoing an update is therefore a swap of one word.
//!
//! **Invariant:** allocation never collects. The machine collects at safe points, where every root
//! is known, so a word stays valid for as long as one instruction runs.

mod collect;
mod copy;
mod loan;
mod number;
mod trail;

pub(crate) use collect::Roots;
pub(crate) use copy::Leaf;
pub(crate) use number::Constant;
pub(crate) use trail::ForkId;

use crate::word::{Kind, Tag, Word};

use self::trail::Trail;

#[derive(Debug, Clone)]
pub(crate) struct Heap {
    words: Vec<Word>,
    /// Where the nursery starts.
    old: usize,
    /// Writes from here up need no record: what they change is young, and newer than any fork.
    barrier: usize,
    /// Old words that may point into the nursery.
    remembered: Vec<usize>,
    trail: Trail,
    policy: collect::Policy,
    loan: Option<Box<loan::Loan>>,
}

impl Heap {
    /// `limit` and `nursery` are in bytes.
    pub(crate) fn new(limit: usize, nursery: usize) -> Self {
        let policy = collect::Policy::new(limit / size_of::<Word>(), nursery / size_of::<Word>());
        let (remembered, trail) = Default::default();
        Heap { words: Vec::new(), old: 0, barrier: 0, remembered, trail, policy, loan: None }
    }

    pub(crate) fn len(&self) -> usize {
        self.words.len()
    }

    /// Its size with the trail, counting each fork for an open branch too.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.words)
            + size_of_val(&*self.trail.entries)
            + 3 * size_of_val(&*self.trail.forks)
    }

    /// The first word of a cell or an object.
    #[inline(always)]
    pub(crate) fn head(&self, pointer: Word) -> Word {
        self.words[pointer.address()]
    }

    #[inline(always)]
    pub(crate) fn field(&self, pointer: Word, index: usize) -> Word {
        self.words[pointer.address() + 1 + index]
    }

    /// The words after the header. A word that is no pointer has none.
    #[inline(always)]
    pub(crate) fn fields(&self, word: Word) -> &[Word] {
        if !word.is_pointer() {
            return &[];
        }
        let first = word.address() + 1;
        &self.words[first..first + self.head(word).fields()]
    }

    /// Follows updated cells, to a value or to a cell that is not yet one.
    #[inline(always)]
    pub(crate) fn resolve(&self, mut word: Word) -> Word {
        while word.is_cell() {
            let content = self.head(word);
            if content.is_header() {
                break;
            }
            word = content;
        }
        word
    }

    /// Whether a resolved word points to something of this kind.
    #[inline(always)]
    pub(crate) fn is(&self, word: Word, kind: Kind) -> bool {
        word.is_pointer() && self.head(word).is(kind)
    }

    /// The constructor of a resolved word.
    pub(crate) fn tag(&self, word: Word) -> Option<Tag> {
        let boxed = || self.is(word, Kind::Constructor).then(|| Tag(self.head(word).id()));
        word.as_constructor().or_else(boxed)
    }

    #[inline(always)]
    pub(crate) fn allocate(&mut self, kind: Kind, id: u32, fields: impl Fields) -> usize {
        let (address, fields) = (self.words.len(), fields.into_iter());
        self.words.push(Word::header(kind, id, fields.len()));
        self.words.extend(fields);
        address
    }

    /// Allocates a header and its fields, and returns their address.
    #[inline(always)]
    pub(crate) fn append<const N: usize>(&mut self, words: [Word; N]) -> usize {
        let address = self.words.len();
        self.words.extend_from_slice(&words);
        address
    }

    #[inline(always)]
    pub(crate) fn object(&mut self, kind: Kind, id: u32, fields: impl Fields) -> Word {
        Word::object(self.allocate(kind, id, fields))
    }

    #[inline(always)]
    pub(crate) fn cell(&mut self, kind: Kind, id: u32, fields: impl Fields) -> Word {
        Word::cell(self.allocate(kind, id, fields))
    }

    pub(crate) fn construct(&mut self, tag: Tag, fields: &[Word]) -> Word {
        match fields {
            [] => Word::constructor(tag),
            _ => self.object(Kind::Constructor, tag.0, fields.iter().copied()),
        }
    }

    /// A partial application of the routine to the fields of `earlier`, and then to `arguments`.
    pub(crate) fn extend_partial(
        &mut self,
        routine: u32,
        earlier: Word,
        arguments: &[Word],
    ) -> Word {
        let (address, given) = (self.words.len(), self.fields(earlier).len());
        self.words.push(Word::header(Kind::Partial, routine, given + arguments.len()));
        (0..given).for_each(|index| self.words.push(self.field(earlier, index)));
        arguments.iter().for_each(|&argument| self.words.push(argument));
        Word::object(address)
    }

    #[inline(always)]
    pub(crate) fn cons(&mut self, head: Word, tail: Word) -> Word {
        Word::object(self.append([Word::header(Kind::Constructor, Tag::CONS.0, 2), head, tail]))
    }

    pub(crate) fn list(&mut self, items: impl DoubleEndedIterator<Item = Word>) -> Word {
        items.rfold(Word::NIL, |tail, head| self.cons(head, tail))
    }

    /// Splits a list that the machine built for itself, and whose spine is thus evaluated.
    pub(crate) fn uncons(&self, list: Word) -> Option<(Word, Word)> {
        list.is_object().then(|| (self.field(list, 0), self.field(list, 1)))
    }

    /// The items of such a list.
    pub(crate) fn items(&self, mut list: Word) -> impl Iterator<Item = Word> {
        std::iter::from_fn(move || {
            let (item, rest) = self.uncons(list)?;
            list = rest;
            Some(item)
        })
    }

    /// Overwrites a cell, or the field of a reference, until the search backtracks.
    #[inline(always)]
    pub(crate) fn update(&mut self, target: Word, content: Word) {
        let slot = slot_of(target);
        let previous = std::mem::replace(&mut self.words[slot], content);
        if slot < self.barrier {
            self.record(target, previous);
        }
    }

    #[inline(never)]
    fn record(&mut self, target: Word, previous: Word) {
        self.remember(slot_of(target));
        self.trail.record(target, previous);
    }

    fn remember(&mut self, slot: usize) {
        let content = self.words[slot];
        if slot < self.old && content.is_pointer() && content.address() >= self.old {
            self.remembered.push(slot);
        }
    }
}

/// The one word of a cell or a reference that can change.
#[inline(always)]
fn slot_of(target: Word) -> usize {
    target.address() + usize::from(!target.is_cell())
}

pub(crate) trait Fields: IntoIterator<Item = Word, IntoIter: ExactSizeIterator> {}

impl<T: IntoIterator<Item = Word, IntoIter: ExactSizeIterator>> Fields for T {}
