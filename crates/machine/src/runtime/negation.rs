//! Constructive failure and disequality: the primitives of `Control.Search.Negation`.
//!
//! A *refutation* is an encapsulated search for one value. It binds no variable from outside.
//! Where it would, it ends, its caller *splits* into all cases of that variable, and in each case
//! it starts again. So a refutation that finds nothing has failed whatever those variables are.
//!
//! **Invariants**
//! - The cases of a split are disjoint, and cover all values.
//! - The disequalities of a branch have a solution, as far as their types are known.
//! - Suspension and a limit are never taken for failure.
//! - A program that does not use the module pays one test at each exit from the interpreter.

mod attempt;
mod disequality;
mod equality;
mod refutation;
mod sorts;
mod split;

use std::ops::Range;

pub use self::disequality::Disequality;
pub(crate) use self::sorts::Sorts;
pub(super) use self::{refutation::Refutation, split::Case};
use super::{Builtin, Report};
use crate::{
    Failure, Machine,
    compile::{External, Need},
    heap::Roots,
    symbols::Routine,
    word::{Kind, RoutineId, Word},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Negation {
    Refute,
    RefuteWithin,
    Equal,
    Instantiate,
    // These are only made as thunks.
    /// The expression that a refutation searches.
    Run,
    /// A term from outside a refutation, as it is seen inside.
    Import,
    /// Evaluates such a term outside.
    Demand,
    /// What is left of a thunk whose failure was caught.
    Failed,
}

impl Negation {
    pub(crate) fn external(name: &str) -> Option<External> {
        use Need::{Bound, HeadNormal, Lazy, Normal};
        let builtin = Builtin::Negation;
        Some(match name {
            "firstValue" => External::Builtin(builtin(Self::Refute), &[Bound]),
            "firstValueWithin" => External::Builtin(builtin(Self::RefuteWithin), &[Bound; 2]),
            "afterHead" => External::Force(&[HeadNormal, Lazy]),
            "=?=" => External::Typed(builtin(Self::Equal), &[Lazy; 2]),
            "instantiate" => External::Typed(builtin(Self::Instantiate), &[Normal]),
            _ => return None,
        })
    }

    pub(super) fn arity(self) -> usize {
        match self {
            Self::Refute | Self::Run | Self::Failed => 1,
            Self::RefuteWithin | Self::Instantiate | Self::Import | Self::Demand => 2,
            Self::Equal => 3,
        }
    }

    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Refute | Self::Run => "fails",
            Self::RefuteWithin => "forallWithin",
            Self::Equal => "=?=",
            Self::Instantiate => "instantiate",
            Self::Import | Self::Demand => "outside",
            Self::Failed => "failed",
        }
    }

    /// Which arguments of the builtin with this name are worth showing, if it is one of these.
    pub(crate) fn shown_arguments(name: &str) -> Option<Range<usize>> {
        let shown = [
            (Self::Equal, 1..3),
            (Self::Instantiate, 1..2),
            (Self::Import, 0..1),
            (Self::Failed, 0..0),
        ];
        shown.into_iter().find(|(it, _)| it.name() == name).map(|(_, range)| range)
    }

    /// The registers that it has beyond its arguments.
    pub(super) fn locals(self) -> usize {
        match self {
            Self::Equal => 5,
            Self::Import | Self::Demand => 1,
            _ => 0,
        }
    }
}

/// What a branch has for negation. Each is a list.
#[derive(Debug, Clone, Copy)]
pub(super) struct Negations {
    disequalities: Word,
    /// The evaluations whose failure will be caught, the innermost first.
    attempts: Word,
    /// The way to the term from outside that is being evaluated, if there is one.
    import: Word,
}

impl Default for Negations {
    fn default() -> Self {
        Negations { disequalities: Word::NIL, attempts: Word::NIL, import: Word::NIL }
    }
}

impl Roots for Negations {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word)) {
        visitor(&mut self.disequalities);
        visitor(&mut self.attempts);
        visitor(&mut self.import);
    }
}

impl Machine {
    pub(super) fn negation(&mut self, negation: Negation) -> Report {
        match negation {
            Negation::Refute => self.refute(false),
            Negation::RefuteWithin => self.refute(true),
            Negation::Equal => self.equal(),
            Negation::Instantiate => self.instantiate(),
            Negation::Run => self.run_refuted(),
            Negation::Import => self.import(),
            Negation::Demand => self.demand(),
            Negation::Failed => self.fail(Failure::Explicit, None),
        }
    }

    /// Whether a failure here would be turned into a value.
    #[inline]
    pub(super) fn is_negating(&self) -> bool {
        self.is_attempting() || self.is_refuting()
    }

    /// Whether that would happen in this very branch.
    #[inline]
    pub(super) fn is_attempting(&self) -> bool {
        self.state.context.negations.attempts != Word::NIL
    }

    fn is_thunk_of(&self, word: Word, negation: Negation) -> bool {
        let heap = &self.state.heap;
        heap.is(word, Kind::Thunk)
            && *self.compiler.symbols.routine(RoutineId(heap.head(word).id()))
                == Routine::Builtin(Builtin::Negation(negation))
    }
}
