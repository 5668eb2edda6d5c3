//! Boolean functions as reduced, ordered decision diagrams. Equal functions have equal ids, so
//! however often a formula is unfolded, it has finitely many forms.

use haldi_ltl::deeper;
use rustc_hash::FxHashMap;

use crate::FxIndexSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Bdd(u32);

impl Bdd {
    pub(super) const FALSE: Bdd = Bdd(0);
    pub(super) const TRUE: Bdd = Bdd(1);

    pub(super) fn constant(self) -> Option<bool> {
        (self.0 < 2).then_some(self == Bdd::TRUE)
    }
}

impl From<bool> for Bdd {
    fn from(value: bool) -> Bdd {
        Bdd(value.into())
    }
}

/// Greater variables are nearer to the root.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Decision {
    pub(super) variable: usize,
    pub(super) low: Bdd,
    pub(super) high: Bdd,
}

pub(super) struct Diagrams {
    decisions: FxIndexSet<Decision>,
    computed: FxHashMap<[Bdd; 3], Bdd>,
    capacity: usize,
    overflowed: bool,
}

impl Diagrams {
    pub(super) fn new(capacity: usize) -> Diagrams {
        let (decisions, computed) = Default::default();
        Diagrams { decisions, computed, capacity: capacity.min(1 << 31), overflowed: false }
    }

    /// Ends a computation. If it ran out of room, its results mean nothing and this is false.
    pub(super) fn settle(&mut self) -> bool {
        self.computed.clear();
        !std::mem::take(&mut self.overflowed)
    }

    /// `None` for a constant.
    pub(super) fn decision(&self, function: Bdd) -> Option<Decision> {
        function.0.checked_sub(2).map(|index| self.decisions[index as usize])
    }

    pub(super) fn variable(&mut self, variable: usize) -> Bdd {
        self.intern(Decision { variable, low: Bdd::FALSE, high: Bdd::TRUE })
    }

    pub(super) fn not(&mut self, function: Bdd) -> Bdd {
        self.choose(function, Bdd::FALSE, Bdd::TRUE)
    }

    pub(super) fn and(&mut self, left: Bdd, right: Bdd) -> Bdd {
        self.choose(left, right, Bdd::FALSE)
    }

    pub(super) fn iff(&mut self, left: Bdd, right: Bdd) -> Bdd {
        let opposite = self.not(right);
        self.choose(left, right, opposite)
    }

    /// `goal | (meanwhile & rest)`, which is one step of both `U` and `S`.
    pub(super) fn unfold(&mut self, meanwhile: Bdd, goal: Bdd, rest: Bdd) -> Bdd {
        let waiting = self.and(meanwhile, rest);
        self.choose(goal, Bdd::TRUE, waiting)
    }

    /// If `condition` then `high` else `low`.
    pub(super) fn choose(&mut self, condition: Bdd, high: Bdd, low: Bdd) -> Bdd {
        match condition.constant() {
            Some(value) => return if value { high } else { low },
            None if high == low || self.overflowed => return high,
            None if (high, low) == (Bdd::TRUE, Bdd::FALSE) => return condition,
            None => {}
        }
        let operands = [condition, high, low];
        if let Some(&known) = self.computed.get(&operands) {
            return known;
        }
        let decisions = operands.map(|it| self.decision(it));
        let variable = decisions.iter().flatten().map(|it| it.variable).max().unwrap_or_default();
        let [low, high] = [false, true].map(|value| {
            let [condition, high, low] = [0, 1, 2].map(|at| match decisions[at] {
                Some(it) if it.variable == variable => [it.low, it.high][usize::from(value)],
                _ => operands[at],
            });
            deeper(|| self.choose(condition, high, low))
        });
        let result = self.intern(Decision { variable, low, high });
        self.computed.insert(operands, result);
        result
    }

    fn intern(&mut self, decision: Decision) -> Bdd {
        self.overflowed |= self.decisions.len().max(self.computed.len()) >= self.capacity;
        if decision.low == decision.high || self.overflowed {
            return decision.low;
        }
        Bdd(self.decisions.insert_full(decision).0 as u32 + 2)
    }

    pub(super) fn evaluate(&self, mut function: Bdd, value: impl Fn(usize) -> bool) -> bool {
        while let Some(decision) = self.decision(function) {
            function = if value(decision.variable) { decision.high } else { decision.low };
        }
        function == Bdd::TRUE
    }

    /// The variables that the function depends on.
    pub(super) fn support(&self, function: Bdd) -> FxIndexSet<usize> {
        let mut reached = FxIndexSet::from_iter([function]);
        let (mut variables, mut next) = (FxIndexSet::default(), 0);
        while let Some(&function) = reached.get_index(next) {
            next += 1;
            if let Some(Decision { variable, low, high }) = self.decision(function) {
                variables.insert(variable);
                reached.extend([low, high]);
            }
        }
        variables
    }

    pub(super) fn decisions(&self) -> impl Iterator<Item = &Decision> {
        self.decisions.iter()
    }
}
