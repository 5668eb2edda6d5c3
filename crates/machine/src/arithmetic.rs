//! Operations on evaluated numbers and characters.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::{heap::Heap, word::Word};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Quot,
    Rem,
    FloatDivide,
    Compare(Comparison),
    // These take their one operand twice.
    Ord,
    Chr,
    ToFloat,
}

/// A set of orderings, as bits, so that comparing needs no branch.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Comparison(u8);

impl Comparison {
    pub(crate) const LESS: Comparison = Comparison(0b001);
    pub(crate) const EQUAL: Comparison = Comparison(0b010);
    pub(crate) const AT_MOST: Comparison = Comparison(0b011);
    pub(crate) const UNEQUAL: Comparison = Comparison(0b101);

    /// The same test, for swapped operands.
    pub(crate) fn reversed(self) -> Self {
        Comparison(self.0.reverse_bits() >> 5)
    }

    #[inline(always)]
    fn accepts(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }

    /// Compares two words, unless one is a pointer.
    #[inline(always)]
    pub(crate) fn on_words(self, left: Word, right: Word) -> Option<bool> {
        let ordering = (left.bits() as i64).cmp(&(right.bits() as i64));
        (!left.is_pointer() & !right.is_pointer()).then(|| self.accepts(ordering))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trap {
    DivisionByZero,
    NoSuchCharacter,
    NumberTooLarge,
}

impl Operation {
    /// Whether it has a result for all numbers, given its right operand if that is known.
    pub(crate) fn is_total(self, right: Option<Word>) -> bool {
        use Operation::*;
        match self {
            Add | Subtract | Multiply | Compare(_) | Ord | ToFloat => true,
            Div | Mod | Quot | Rem => right.and_then(Word::as_int).is_some_and(|it| it != 0),
            FloatDivide | Chr => false,
        }
    }

    /// The result, if it and both operands are words that need no heap.
    #[inline(always)]
    pub(crate) fn on_words(self, left: Word, right: Word) -> Option<Word> {
        let integers = || left.as_int().zip(right.as_int());
        let dividing = || integers().filter(|&(_, divisor)| divisor != 0);
        // Tagged integers add as they are, once one of them has lost its tag.
        let (tagged, untagged) = (left.bits() as i64, right.bits() as i64 & !1);
        let retagged = |sum: i64| Word::from_bits(sum as u64);
        match self {
            Operation::Add => integers().and(tagged.checked_add(untagged)).map(retagged),
            Operation::Subtract => integers().and(tagged.checked_sub(untagged)).map(retagged),
            Operation::Multiply => integers().and_then(|(a, b)| Word::int(a.checked_mul(b)?)),
            Operation::Div => dividing().and_then(|(a, b)| Word::int(Integer::div_floor(&a, &b))),
            Operation::Mod => dividing().and_then(|(a, b)| Word::int(a.mod_floor(&b))),
            Operation::Quot => dividing().and_then(|(a, b)| Word::int(a / b)),
            Operation::Rem => dividing().and_then(|(a, b)| Word::int(a % b)),
            Operation::Compare(comparison) => comparison.on_words(left, right).map(Word::bool),
            Operation::Ord => left.as_char().map(|char| Word::count(char.into())),
            Operation::Chr => char::from_u32(left.as_int()?.try_into().ok()?).map(Word::char),
            Operation::FloatDivide | Operation::ToFloat => None,
        }
    }

    /// The result for any operands in head normal form.
    #[inline(never)]
    pub(crate) fn on_values(self, heap: &mut Heap, left: Word, right: Word) -> Result<Word, Trap> {
        if let Some(result) = self.on_words(left, right) {
            return Ok(result);
        }
        // A debugger's watch may take a float of a polymorphic function for an integer.
        let number = |word: Word| heap.as_float(word).or_else(|| heap.as_integer(word)?.to_f64());
        let has_float = heap.as_float(left).or(heap.as_float(right)).is_some();
        let floats = has_float.then(|| number(left).zip(number(right))).flatten();
        if let Operation::Compare(comparison) = self {
            let ordering = floats
                .map_or_else(|| heap.compare_scalars(left, right), |(a, b)| a.partial_cmp(&b));
            let unordered = comparison == Comparison::UNEQUAL;
            return Ok(Word::bool(ordering.map_or(unordered, |it| comparison.accepts(it))));
        }
        if let Some((left, right)) = floats {
            return self.on_floats(left, right).map(|result| heap.float(result));
        }
        let (left, right) = heap.as_integer(left).zip(heap.as_integer(right)).unwrap_or_default();
        match self {
            Operation::Chr => Err(Trap::NoSuchCharacter),
            Operation::ToFloat => Ok(heap.float(left.to_f64().unwrap_or(f64::INFINITY))),
            _ if (left.bits() + right.bits()) / 64 + 2 > heap.largest_object() as u64 => {
                Err(Trap::NumberTooLarge)
            }
            _ => self.on_integers(&left, &right).map(|result| heap.integer(&result)),
        }
    }

    fn on_floats(self, left: f64, right: f64) -> Result<f64, Trap> {
        match self {
            Operation::Add => Ok(left + right),
            Operation::Subtract => Ok(left - right),
            Operation::Multiply => Ok(left * right),
            _ if right == 0.0 => Err(Trap::DivisionByZero),
            _ => Ok(left / right),
        }
    }

    fn on_integers(self, left: &BigInt, right: &BigInt) -> Result<BigInt, Trap> {
        match self {
            Operation::Add => Ok(left + right),
            Operation::Subtract => Ok(left - right),
            Operation::Multiply => Ok(left * right),
            _ if right.is_zero() => Err(Trap::DivisionByZero),
            Operation::Div => Ok(left.div_floor(right)),
            Operation::Mod => Ok(left.mod_floor(right)),
            Operation::Quot => Ok(left / right),
            _ => Ok(left % right),
        }
    }
}
