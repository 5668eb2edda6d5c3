//! Tagged words: all that a register, a field or a header can hold.
//!
//! | Low bits | Word |
//! |---|---|
//! | `xx1` | An integer of 63 bits |
//! | `000` | The address of a *cell*, which may still change: a thunk or a variable |
//! | `010` | The address of an *object*, which is in head normal form |
//! | `100` | A constructor without fields, a character or a function |
//! | `110` | A header: kind, size and id of what follows it in the heap |

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Word(u64);

/// The machine's number for a constructor. Those of one type are consecutive.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Tag(pub(crate) u32);

impl Tag {
    pub(crate) const FALSE: Tag = Tag(0);
    pub(crate) const TRUE: Tag = Tag(1);
    pub(crate) const NIL: Tag = Tag(2);
    pub(crate) const CONS: Tag = Tag(3);
    pub(crate) const UNIT: Tag = Tag(4);
}

/// A piece of code that can be entered: a function, the body of a thunk, or a part of the runtime.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct RoutineId(pub(crate) u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Kind {
    /// A routine, and its arguments.
    Thunk,
    /// A thunk under evaluation, and the threads that wait for it if there are any.
    Blackhole,
    /// The instruction that made it, its serial number, and the threads that wait for it.
    Variable,
    /// A tag, and the fields.
    Constructor,
    /// A routine, and too few of its arguments.
    Partial,
    /// One mutable field.
    Reference,
    /// The depth of the stack, a return address, the frame below, and the live registers.
    Frame,
    Float,
    /// A sign, and digits of 64 bits. Never one that would fit in a word.
    Integer,
    /// Left behind by the collector.
    Moved,
}

const POINTER_BITS: u64 = 0b111;
const CELL: u64 = 0b000;
const OBJECT: u64 = 0b010;
const HEADER: u64 = 0b110;

const CONSTRUCTOR: u8 = 0b0_0100;
const CHAR: u8 = 0b0_1100;
const FUNCTION: u8 = 0b1_0100;
const NOTHING: u8 = 0b1_1100;

impl Word {
    /// No term at all: an unused register, or the end of a stack.
    pub(crate) const NOTHING: Word = Word::immediate(NOTHING, 0);
    pub(crate) const TRUE: Word = Word::constructor(Tag::TRUE);
    pub(crate) const NIL: Word = Word::constructor(Tag::NIL);
    pub(crate) const UNIT: Word = Word::constructor(Tag::UNIT);
    pub(crate) const BLACKHOLE: Word = Word::header(Kind::Blackhole, 0, 0);

    /// The most words that can follow one header.
    pub(crate) const MAX_FIELDS: usize = (1 << 24) - 1;

    pub(crate) const fn from_bits(bits: u64) -> Word {
        Word(bits)
    }

    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    const fn immediate(kind: u8, id: u32) -> Word {
        Word((id as u64) << 32 | kind as u64)
    }

    pub(crate) const fn constructor(tag: Tag) -> Word {
        Word::immediate(CONSTRUCTOR, tag.0)
    }

    #[inline(always)]
    pub(crate) const fn bool(value: bool) -> Word {
        Word::immediate(CONSTRUCTOR, value as u32)
    }

    pub(crate) const fn char(value: char) -> Word {
        Word::immediate(CHAR, value as u32)
    }

    pub(crate) const fn function(routine: RoutineId) -> Word {
        Word::immediate(FUNCTION, routine.0)
    }

    #[inline(always)]
    pub(crate) fn int(value: i64) -> Option<Word> {
        value.checked_mul(2).map(|doubled| Word(doubled as u64 | 1))
    }

    /// For counters and lengths, which stay far below the range of a word.
    #[inline(always)]
    pub(crate) const fn count(value: u64) -> Word {
        Word(value << 1 | 1)
    }

    #[inline(always)]
    pub(crate) const fn cell(address: usize) -> Word {
        Word((address as u64) << 3 | CELL)
    }

    #[inline(always)]
    pub(crate) const fn object(address: usize) -> Word {
        Word((address as u64) << 3 | OBJECT)
    }

    #[inline(always)]
    pub(crate) const fn header(kind: Kind, id: u32, fields: usize) -> Word {
        Word((id as u64) << 32 | (fields as u64) << 8 | (kind as u64) << 3 | HEADER)
    }

    #[inline(always)]
    pub(crate) const fn is_int(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub(crate) const fn is_cell(self) -> bool {
        self.0 & POINTER_BITS == CELL
    }

    #[inline(always)]
    pub(crate) const fn is_object(self) -> bool {
        self.0 & POINTER_BITS == OBJECT
    }

    #[inline(always)]
    pub(crate) const fn is_pointer(self) -> bool {
        self.0 & (POINTER_BITS & !OBJECT) == 0
    }

    #[inline(always)]
    pub(crate) const fn is_header(self) -> bool {
        self.0 & POINTER_BITS == HEADER
    }

    #[inline(always)]
    pub(crate) fn as_int(self) -> Option<i64> {
        self.is_int().then_some(self.0 as i64 >> 1)
    }

    #[inline(always)]
    pub(crate) const fn as_count(self) -> u64 {
        self.0 >> 1
    }

    pub(crate) fn as_char(self) -> Option<char> {
        char::from_u32(self.id()).filter(|_| self.0 as u8 == CHAR)
    }

    pub(crate) fn as_constructor(self) -> Option<Tag> {
        (self.0 as u8 == CONSTRUCTOR).then_some(Tag(self.id()))
    }

    pub(crate) fn as_function(self) -> Option<RoutineId> {
        (self.0 as u8 == FUNCTION).then_some(RoutineId(self.id()))
    }

    #[inline(always)]
    pub(crate) const fn address(self) -> usize {
        (self.0 >> 3) as usize
    }

    /// The same kind of pointer, to another address.
    #[inline(always)]
    pub(crate) const fn at(self, address: usize) -> Word {
        Word((address as u64) << 3 | self.0 & POINTER_BITS)
    }

    /// The tag, character or routine of a header or an immediate word.
    #[inline(always)]
    pub(crate) const fn id(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// Whether this is a header, and of that kind.
    #[inline(always)]
    pub(crate) const fn is(self, kind: Kind) -> bool {
        self.0 as u8 == (kind as u8) << 3 | HEADER as u8
    }

    /// How many words follow this header.
    #[inline(always)]
    pub(crate) const fn fields(self) -> usize {
        (self.0 as u32 >> 8) as usize
    }

    /// Whether the words after this header are bare bits.
    #[inline(always)]
    pub(crate) const fn is_raw(self) -> bool {
        self.is(Kind::Float) || self.is(Kind::Integer)
    }

    #[inline(always)]
    pub(crate) const fn moved_to(address: usize) -> Word {
        Word((address as u64) << 8 | Word::header(Kind::Moved, 0, 0).0)
    }

    #[inline(always)]
    pub(crate) const fn new_address(self) -> usize {
        (self.0 >> 8) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_fit_in_63_bits() {
        for value in [0, -1, (1 << 62) - 1, -(1 << 62)] {
            assert_eq!(Word::int(value).and_then(Word::as_int), Some(value));
        }
        assert_eq!(Word::int(1 << 62), None);
        assert_eq!(Word::int(-(1 << 62) - 1), None);
    }

    #[test]
    fn only_cells_and_objects_are_pointers() {
        let header = Word::header(Kind::Thunk, 7, 2);
        let others = [Word::count(0), Word::NIL, Word::char('x'), Word::NOTHING, header];
        assert!(others.iter().all(|word| !word.is_pointer()));
        assert!(Word::cell(9).is_pointer() && Word::object(9).is_pointer());
        assert_eq!((header.id(), header.fields(), header.is(Kind::Thunk)), (7, 2, true));
    }
}
