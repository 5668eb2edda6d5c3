//! Numbers and literals that need the heap.

use std::{cmp::Ordering, sync::Arc};

use haldi_core::Literal;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

use super::Heap;
use crate::word::{Kind, Word};

/// A literal as code holds it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Word(Word),
    Float(u64),
    Integer(BigInt),
    String(Arc<str>),
}

impl From<&Literal> for Constant {
    fn from(literal: &Literal) -> Self {
        match literal {
            Literal::Int(value) => {
                small(value).map_or_else(|| Self::Integer(value.clone()), Self::Word)
            }
            Literal::Float(value) => Constant::Float(value.to_bits()),
            Literal::Char(value) => Constant::Word(Word::char(*value)),
        }
    }
}

fn small(value: &BigInt) -> Option<Word> {
    value.to_i64().and_then(Word::int)
}

impl Heap {
    pub(crate) fn constant(&mut self, constant: &Constant) -> Word {
        match constant {
            Constant::Word(word) => *word,
            Constant::Float(bits) => self.float(f64::from_bits(*bits)),
            Constant::Integer(value) => self.integer(value),
            Constant::String(text) => self.string(text),
        }
    }

    pub(crate) fn string(&mut self, text: &str) -> Word {
        self.list(text.chars().map(Word::char))
    }

    pub(crate) fn float(&mut self, value: f64) -> Word {
        self.object(Kind::Float, 0, [Word::from_bits(value.to_bits())])
    }

    pub(crate) fn integer(&mut self, value: &BigInt) -> Word {
        small(value).unwrap_or_else(|| {
            let is_negative = value.sign() == Sign::Minus;
            self.object(
                Kind::Integer,
                is_negative.into(),
                value.iter_u64_digits().map(Word::from_bits),
            )
        })
    }

    pub(crate) fn as_float(&self, word: Word) -> Option<f64> {
        self.is(word, Kind::Float).then(|| f64::from_bits(self.field(word, 0).bits()))
    }

    pub(crate) fn as_integer(&self, word: Word) -> Option<BigInt> {
        if !self.is(word, Kind::Integer) {
            return word.as_int().map(BigInt::from);
        }
        let halves = |digit: &Word| [digit.bits() as u32, (digit.bits() >> 32) as u32];
        let magnitude = BigUint::new(self.fields(word).iter().flat_map(halves).collect());
        let sign = if self.head(word).id() == 0 { Sign::Plus } else { Sign::Minus };
        Some(BigInt::from_biguint(sign, magnitude))
    }

    /// Orders two integers, two floats or two characters.
    pub(crate) fn compare_scalars(&self, left: Word, right: Word) -> Option<Ordering> {
        if !left.is_pointer() && !right.is_pointer() {
            return Some((left.bits() as i64).cmp(&(right.bits() as i64)));
        }
        match (self.as_float(left), self.as_float(right)) {
            (Some(left), Some(right)) => left.partial_cmp(&right),
            _ => Some(self.as_integer(left)?.cmp(&self.as_integer(right)?)),
        }
    }

    pub(crate) fn equals_constant(&self, word: Word, constant: &Constant) -> bool {
        match constant {
            Constant::Word(constant) => word == *constant,
            Constant::Float(bits) => self.as_float(word) == Some(f64::from_bits(*bits)),
            Constant::Integer(value) => self.as_integer(word).as_ref() == Some(value),
            Constant::String(_) => false,
        }
    }
}
