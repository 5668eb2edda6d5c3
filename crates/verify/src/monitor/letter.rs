//! Which of a circuit's tests are true in a step.

use std::{
    hash::{Hash, Hasher},
    ops::BitOrAssign,
};

/// A set of bits. Nearly every formula needs the first word alone.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Letter {
    first: u64,
    /// Never ends in a zero, and is never empty.
    rest: Option<Box<[u64]>>,
}

impl Letter {
    pub(super) fn contains(&self, test: usize) -> bool {
        let word = match test / 64 {
            0 => Some(&self.first),
            word => self.rest.as_ref().and_then(|rest| rest.get(word - 1)),
        };
        word.is_some_and(|word| word >> (test % 64) & 1 == 1)
    }

    /// All its bits, if they fit.
    pub(super) fn word(&self) -> Option<u64> {
        self.rest.is_none().then_some(self.first)
    }

    #[inline]
    pub(super) fn set(&mut self, test: usize, value: bool) {
        let change = |word: &mut u64| {
            *word = *word & !(1 << (test % 64)) | u64::from(value) << (test % 64);
        };
        match test / 64 {
            0 => change(&mut self.first),
            word => self.change_rest(word, |rest| change(&mut rest[word - 1])),
        }
    }

    #[cold]
    fn change_rest(&mut self, length: usize, change: impl FnOnce(&mut [u64])) {
        let mut rest = self.rest.take().map(Vec::from).unwrap_or_default();
        rest.resize(length.max(rest.len()), 0);
        change(&mut rest);
        while rest.pop_if(|word| *word == 0).is_some() {}
        self.rest = (!rest.is_empty()).then(|| rest.into());
    }
}

impl BitOrAssign<&Letter> for Letter {
    fn bitor_assign(&mut self, other: &Letter) {
        self.first |= other.first;
        if let Some(others) = &other.rest {
            let unite = |rest: &mut [u64]| rest.iter_mut().zip(others).for_each(|(a, b)| *a |= b);
            self.change_rest(others.len(), unite);
        }
    }
}

impl Hash for Letter {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.first.hash(hasher);
        self.rest.iter().for_each(|rest| rest.hash(hasher));
    }
}
