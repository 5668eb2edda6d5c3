//! The arguments that a check is tried on: all the smallest, and then random ones.

mod functions;
mod random;

use std::ops::ControlFlow;

use haldi_semantics::{
    BodyId, Db, body,
    hir::{Expr, Literal, Pat},
    module_items,
};
use haldi_testing::{ARGUMENTS, Datum, Space, space_of};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::random::Random;
use crate::{
    specification::Check,
    version::{End, Entry, Version, answer},
};

/// No arguments are enumerated past this size, at which an integer is about 100.
const LARGEST_ENUMERATED: u32 = 20;

/// After this many random arguments in a row that were seen before, there are no others.
const MOST_REPEATS: usize = 200;

const GENERATOR_VALUES: usize = 200;
const GENERATOR_FUEL: u64 = 2_000_000;

pub(crate) struct Inputs {
    space: Space,
    /// The size and the index of the next small arguments, while they are wanted.
    next_small: Option<(u32, u64)>,
    random: Random,
    seen: FxHashSet<Vec<Datum>>,
}

impl Inputs {
    /// Fails with the reason why some argument cannot be generated.
    pub(crate) fn new(version: &mut Version<'_>, check: &Check) -> Result<Inputs, String> {
        let (db, scope) = (version.db, check.entry.scope);
        let mut answers = |text: &str, import| {
            let call =
                version.prepare(&Entry { scope, text: text.into(), import: Some(import) }, &[])?;
            let mut values = Vec::new();
            let end = version.run(call, GENERATOR_FUEL, &mut (), |machine, _, _| {
                values.push(answer(machine));
                if values.len() < GENERATOR_VALUES {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            match end {
                End::Raised(message) => Err(message),
                _ => Ok(values),
            }
        };
        let functions = |ty| functions::of_type(db, scope, ty);
        let space = space_of(db, scope, &check.parameters, &functions, &mut answers)?;
        let files = [version.lab.task.file, check.source.file(db)].into_iter().dedup();
        let functions = files.flat_map(|file| &module_items(db, file).functions);
        let random = Random::new(&space, functions.flat_map(|&it| literals(db, it)));
        Ok(Inputs { space, next_small: Some((0, 0)), random, seen: FxHashSet::default() })
    }

    pub(crate) fn leave_the_smallest(&mut self) {
        self.next_small = None;
    }

    /// Says whether the latest arguments were too much work, so that the sizes can follow.
    pub(crate) fn adapt(&mut self, were_costly: bool) {
        if self.next_small.is_none() {
            self.random.adapt(were_costly);
        }
    }

    fn small(&mut self) -> Option<Vec<Datum>> {
        loop {
            let (size, index) = self.next_small?;
            if index < self.space.count(ARGUMENTS, size) {
                self.next_small = Some((size, index + 1));
                return Some(self.space.fields(ARGUMENTS, size, index).1);
            }
            self.next_small = (size < LARGEST_ENUMERATED).then_some((size + 1, 0));
        }
    }
}

impl Iterator for Inputs {
    type Item = Vec<Datum>;

    fn next(&mut self) -> Option<Vec<Datum>> {
        (0..MOST_REPEATS).find_map(|repeats| {
            let arguments = self.small().or_else(|| self.random.arguments(&self.space, repeats))?;
            self.seen.insert(arguments.clone()).then_some(arguments)
        })
    }
}

pub(crate) fn literals(
    db: &dyn Db,
    function: haldi_semantics::FunctionId,
) -> impl Iterator<Item = &Literal> {
    let body = body(db, BodyId::Function(function));
    let in_expressions = body.exprs.values().filter_map(|expr| match expr {
        Expr::Literal(literal) => Some(literal),
        _ => None,
    });
    in_expressions.chain(body.pats.values().filter_map(|pat| match pat {
        Pat::Literal(literal) => Some(literal),
        _ => None,
    }))
}

/// How much there is to some arguments.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Measure {
    pub(crate) nodes: u64,
    /// The sum of the numbers, without their signs.
    pub(crate) magnitude: u64,
    negatives: u64,
}

impl Measure {
    pub(crate) fn of(data: &[Datum]) -> Measure {
        let (mut measure, mut pending) = (Measure::default(), data.iter().collect_vec());
        while let Some(datum) = pending.pop() {
            measure.nodes += 1;
            match datum {
                Datum::Int(value) | Datum::Halves(value) => {
                    measure.magnitude = measure.magnitude.saturating_add(value.unsigned_abs());
                    measure.negatives += u64::from(*value < 0);
                }
                Datum::Data(_, fields) => pending.extend(fields),
                Datum::Char(_) | Datum::Written(_) => {}
            }
        }
        measure
    }

    /// Whether no sensible function takes very long on arguments of this size.
    pub(crate) fn is_modest(self) -> bool {
        self.nodes <= 12 && self.magnitude <= 16
    }

    /// Whether it takes next to no time.
    pub(crate) fn is_tiny(self) -> bool {
        self.nodes <= 9 && self.magnitude <= 6
    }

    /// The lighter of two counterexamples is the easier to follow.
    pub(crate) fn weight(self) -> u64 {
        (2 * (self.nodes + self.negatives)).saturating_add(self.magnitude)
    }
}
