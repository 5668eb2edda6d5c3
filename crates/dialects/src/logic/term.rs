//! Atoms, variables and flat sequences. A sequence knows enough of its contents that a ground one
//! is never walked.

use std::{
    fmt,
    hash::{DefaultHasher, Hash, Hasher},
    ops::Range,
    sync::Arc,
};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use super::memory::Meter;
use crate::deeper;

#[derive(Debug, Clone)]
pub(crate) enum Term {
    Atom(Arc<Atom>),
    Variable(Variable),
    Sequence(Arc<Sequence>),
}

#[derive(Debug)]
pub(crate) struct Atom {
    pub(crate) name: SmolStr,
    fingerprint: Fingerprint,
    /// Whether it stands for the result of a call that is never made.
    is_indefinite: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    pub(crate) serial: u64,
    /// Which of the variables that are written in the file it is a copy of.
    pub(crate) origin: Option<u32>,
    /// Whether it stands for any number of the items of a sequence.
    pub(crate) is_string: bool,
}

pub(crate) struct Sequence {
    pub(crate) items: Vec<Term>,
    fingerprint: Fingerprint,
    size: u64,
    open_size: u64,
    mask: u64,
    has_strings: bool,
    has_indefinite: bool,
    _meter: Meter,
}

/// Some adjacent items of a sequence.
#[derive(Debug, Clone)]
pub(crate) struct Slice {
    of: Arc<Sequence>,
    range: Range<usize>,
}

/// Wide enough that equal fingerprints are taken for equal terms.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(crate) struct Fingerprint(pub(crate) u128);

pub(crate) type Variables = IndexSet<Variable, FxBuildHasher>;

impl Fingerprint {
    pub(crate) fn and(self, next: Fingerprint) -> Fingerprint {
        const ODD: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;
        let stir = |bits: u128| (bits ^ (bits >> 61)).wrapping_mul(ODD).wrapping_add(ODD);
        Fingerprint(stir(stir(stir(self.0).rotate_left(64) ^ next.0)))
    }

    fn of(value: impl Hash) -> Fingerprint {
        let half = |salt: u8| {
            let mut hasher = DefaultHasher::new();
            (salt, &value).hash(&mut hasher);
            u128::from(hasher.finish())
        };
        Fingerprint(half(0) << 64 | half(1))
    }
}

impl Variable {
    pub(crate) fn mask(self) -> u64 {
        1 << (self.serial % 64)
    }
}

impl Term {
    pub(crate) fn atom(name: &str) -> Term {
        let fingerprint = Fingerprint::of(name);
        Term::Atom(Arc::new(Atom { name: name.into(), fingerprint, is_indefinite: false }))
    }

    /// An atom that equals no other.
    pub(crate) fn indefinite(serial: u64) -> Term {
        let (name, fingerprint) = (format!("⊥{serial}").into(), Fingerprint::of(serial));
        Term::Atom(Arc::new(Atom { name, fingerprint, is_indefinite: true }))
    }

    pub(crate) fn sequence(items: impl IntoIterator<Item = Term>) -> Term {
        Term::Sequence(Sequence::new(items.into_iter().collect()))
    }

    /// Only a sequence has any.
    pub(crate) fn items(&self) -> &[Term] {
        match self {
            Term::Sequence(sequence) => &sequence.items,
            _ => &[],
        }
    }

    pub(crate) fn as_variable(&self) -> Option<Variable> {
        match *self {
            Term::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub(crate) fn as_string(&self) -> Option<Variable> {
        self.as_variable().filter(|it| it.is_string)
    }

    pub(crate) fn is_string(&self) -> bool {
        self.as_string().is_some()
    }

    /// Holds the [`Variable::mask`] of each of its variables.
    pub(crate) fn mask(&self) -> u64 {
        match self {
            Term::Atom(_) => 0,
            Term::Variable(variable) => variable.mask(),
            Term::Sequence(sequence) => sequence.mask,
        }
    }

    pub(crate) fn is_ground(&self) -> bool {
        self.mask() == 0
    }

    /// `None` unless it is ground.
    pub(crate) fn fingerprint(&self) -> Option<Fingerprint> {
        match self {
            Term::Atom(atom) => Some(atom.fingerprint),
            Term::Sequence(sequence) if sequence.mask == 0 => Some(sequence.fingerprint),
            _ => None,
        }
    }

    /// How many atoms and sequences it has when it is written out.
    pub(crate) fn size(&self) -> u64 {
        match self {
            Term::Atom(_) => 1,
            Term::Variable(_) => 0,
            Term::Sequence(sequence) => sequence.size,
        }
    }

    /// How many parts a walk to all of its variables meets.
    pub(crate) fn open_size(&self) -> u64 {
        match self {
            Term::Sequence(sequence) if sequence.mask != 0 => sequence.open_size,
            _ => 1,
        }
    }

    pub(crate) fn has_indefinite(&self) -> bool {
        match self {
            Term::Atom(atom) => atom.is_indefinite,
            Term::Variable(_) => false,
            Term::Sequence(sequence) => sequence.has_indefinite,
        }
    }

    /// What it is about: the first item of a sequence, or else itself.
    pub(crate) fn name(&self) -> &Term {
        self.items().first().unwrap_or(self)
    }

    /// The same for all terms that differ only in the names of their variables. These are numbered
    /// as in `variables`, to which new ones are added.
    pub(crate) fn shape(&self, variables: &mut Variables) -> Fingerprint {
        self.fingerprint().unwrap_or_else(|| match *self {
            Term::Variable(variable) => {
                let index = variables.insert_full(variable).0 as u128;
                Fingerprint(2 * index + u128::from(variable.is_string) + 1)
            }
            _ => deeper(|| {
                let items = self.items().iter();
                items.fold(Fingerprint::default(), |all, item| all.and(item.shape(variables)))
            }),
        })
    }

    /// From left to right.
    pub(crate) fn variables(&self) -> Variables {
        let mut variables = Variables::default();
        self.shape(&mut variables);
        variables
    }

    /// Puts one item in the place of each variable.
    pub(crate) fn replace(&self, by: &impl Fn(Variable) -> Term) -> Term {
        match *self {
            Term::Variable(variable) => by(variable),
            _ if self.is_ground() => self.clone(),
            _ => deeper(|| Term::sequence(self.items().iter().map(|item| item.replace(by)))),
        }
    }
}

impl Sequence {
    pub(crate) fn new(items: Vec<Term>) -> Arc<Sequence> {
        let bytes = size_of::<Sequence>() + (items.capacity() + 2) * size_of::<Term>();
        let (mut size, mut open_size, mut mask) = (1u64, 1u64, 0);
        let (mut has_strings, mut has_indefinite) = (false, false);
        for item in &items {
            size = size.saturating_add(item.size());
            open_size = open_size.saturating_add(item.open_size());
            mask |= item.mask();
            has_strings |= item.is_string();
            has_indefinite |= item.has_indefinite();
        }
        let ground = items.iter().take_while(|_| mask == 0).filter_map(Term::fingerprint);
        Arc::new(Sequence {
            fingerprint: ground.fold(Fingerprint::default(), Fingerprint::and),
            items,
            size,
            open_size,
            mask,
            has_strings,
            has_indefinite,
            _meter: Meter::new(bytes),
        })
    }
}

impl Drop for Sequence {
    fn drop(&mut self) {
        if self.size > 64 {
            deeper(|| self.items.clear());
        }
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deeper(|| self.items.fmt(f))
    }
}

impl Slice {
    pub(crate) fn new(items: Vec<Term>) -> Slice {
        Slice::whole(&Sequence::new(items))
    }

    pub(crate) fn whole(sequence: &Arc<Sequence>) -> Slice {
        Slice { of: sequence.clone(), range: 0..sequence.items.len() }
    }

    pub(crate) fn items(&self) -> &[Term] {
        &self.of.items[self.range.clone()]
    }

    pub(crate) fn len(&self) -> usize {
        self.range.len()
    }

    pub(crate) fn part(&self, range: Range<usize>) -> Slice {
        let start = self.range.start;
        Slice { of: self.of.clone(), range: start + range.start..start + range.end }
    }

    pub(crate) fn after(&self, count: usize) -> Slice {
        self.part(count..self.len())
    }

    /// Covers that of each item.
    pub(crate) fn mask(&self) -> u64 {
        self.of.mask
    }

    /// The string variables among its items.
    pub(crate) fn strings(&self) -> impl Iterator<Item = Variable> {
        let items = if self.of.has_strings { self.items() } else { &[] };
        items.iter().filter_map(Term::as_string)
    }

    pub(crate) fn has_fixed_length(&self) -> bool {
        self.strings().next().is_none()
    }

    /// The sequence of its items.
    pub(crate) fn to_term(&self) -> Term {
        match self.len() == self.of.items.len() {
            true => Term::Sequence(self.of.clone()),
            false => Term::sequence(self.items().iter().cloned()),
        }
    }
}
