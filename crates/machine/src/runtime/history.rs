//! What debug code remembers of the current branch, and what it can tell of the open ones.

use haldi_core::FunId;

use super::search::{Branch, Start};
use crate::{
    Frame, Machine, Node, Sequel, Term, Variable,
    code::{Head, Instruction, Mark},
    heap::Constant,
    runtime::Frozen,
    word::{Kind, Word},
};

/// At least this many bindings are remembered, and at most twice as many.
const REMEMBERED_BINDINGS: u64 = 32;

/// A variable that this branch has bound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Binding {
    /// How many [`crate::Event::Bind`]s came before it, in any branch.
    pub number: u64,
    pub variable: Variable,
    pub value: Node,
}

/// A branch that the search has yet to take.
#[derive(Debug, Clone, PartialEq)]
pub struct OpenBranch {
    pub fork: u64,
    pub alternative: Alternative,
    /// The call that forked. Its terms are shown as the current branch has them.
    pub frame: Option<Frame>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Alternative {
    /// One side of an or-node, with its first rule. An operand of `?` has none.
    Side {
        index: u32,
        rule: Option<(FunId, u32)>,
    },
    /// The fields of a constructor are left out.
    Binding {
        index: u32,
        variable: Variable,
        value: Term,
    },
    /// The variable stays free, and is constrained.
    Differs {
        index: u32,
        variable: Variable,
        value: Node,
    },
    /// One way to go on from a call of a function with `ASSUME` or `TABLE`.
    Sequel {
        index: u32,
        sequel: Sequel,
    },
    Preempted,
}

impl Machine {
    pub(super) fn remember_binding(&mut self, variable: Variable, value: Word) {
        let state = &mut self.state;
        let (heap, mut earlier) = (&mut state.heap, state.context.bindings);
        if heap.items(earlier).count() as u64 >= 2 * REMEMBERED_BINDINGS {
            let kept: Vec<Word> = heap.items(earlier).take(REMEMBERED_BINDINGS as usize).collect();
            earlier = heap.list(kept.into_iter());
        }
        let (number, serial) = (Word::count(state.counters.bindings), Word::count(variable.serial));
        let binding = heap.object(Kind::Constructor, variable.made_at, [number, serial, value]);
        state.context.bindings = heap.cons(binding, earlier);
        state.counters.bindings += 1;
    }

    /// The last bindings of this branch, the latest first.
    pub fn recent_bindings(&self) -> impl Iterator<Item = Binding> {
        let heap = &self.state.heap;
        heap.items(self.state.context.bindings).map(|binding| Binding {
            number: heap.field(binding, 0).as_count(),
            variable: Variable {
                serial: heap.field(binding, 1).as_count(),
                made_at: heap.head(binding).id(),
            },
            value: Node(heap.field(binding, 2)),
        })
    }

    /// How many rules have fired between the goal and here, not counting other branches.
    pub fn progress(&self) -> u64 {
        self.state.counters.progress()
    }

    /// How many encapsulated searches the current branch is in.
    pub fn encapsulations(&self) -> usize {
        self.state.capsules.len()
    }

    /// Those of the innermost search first, each search's in the order in which they will run.
    pub fn open_branches(&self) -> impl Iterator<Item = OpenBranch> {
        let inner = self.state.capsules.iter().rev().map(|capsule| &capsule.frontier);
        let branches = inner.chain([&self.state.frontier]).flat_map(|frontier| &frontier.branches);
        branches.map(|branch| OpenBranch {
            fork: branch.number,
            alternative: self.alternative(branch),
            frame: self.frames_of(branch.continuation).next(),
        })
    }

    fn alternative(&self, branch: &Branch) -> Alternative {
        let code = &self.compiler.code;
        match branch.start {
            Start::Preempted { .. } | Start::Process { alternative: None, .. } => {
                Alternative::Preempted
            }
            Start::Process { alternative: Some(index), .. } => {
                Alternative::Side { index, rule: None }
            }
            Start::Sequel(index, sequel) => Alternative::Sequel { index, sequel },
            Start::Group { index, rule } => Alternative::Side { index, rule: Some(rule) },
            Start::Alternative(index) => {
                Alternative::Side { index, rule: self.first_rule(branch.continuation, index) }
            }
            Start::Case(case) if case.differs.is_some() => Alternative::Differs {
                index: case.index,
                variable: case.variable.1,
                value: Node(case.value),
            },
            Start::Case(case) => {
                let value = match self.term(Node(case.value)) {
                    Term::Constructor(constructor, _) => Term::Constructor(constructor, Vec::new()),
                    value => value,
                };
                Alternative::Binding { index: case.index, variable: case.variable.1, value }
            }
            Start::Binding { variable, table, case, .. } => {
                let value = match &code.tables[table as usize].cases[case as usize].0 {
                    Head::Constructor(tag) => Term::Constructor(
                        self.compiler.symbols.constructor(*tag).clone(),
                        Vec::new(),
                    ),
                    Head::Literal(Constant::Word(word)) => self.term(Node(*word)),
                    Head::Literal(Constant::Float(bits)) => Term::Float(f64::from_bits(*bits)),
                    Head::Literal(Constant::Integer(value)) => Term::Int(value.clone()),
                    Head::Literal(Constant::String(_)) => {
                        unreachable!("a string pattern is a list")
                    }
                };
                Alternative::Binding { index: case, variable: variable.1, value }
            }
        }
    }

    /// Code is laid out in the order of the tree, so this is the first rule after the jump.
    fn first_rule(&self, continuation: Word, alternative: u32) -> Option<(FunId, u32)> {
        let code = &self.compiler.code;
        let pick = Frozen::new(&self.state.heap, continuation)?.address.pc();
        let Instruction::Jump { target } = code.instructions[(pick + 1 + alternative) as usize]
        else {
            return None;
        };
        let routine = code.places[pick as usize].routine;
        let mut rest = (target as usize..code.places.len())
            .take_while(|&pc| code.places[pc].routine == routine);
        rest.find_map(|pc| match code.instructions[pc] {
            Instruction::Observe { mark, .. }
                if let Mark::Rule(function, rule) = code.marks[mark as usize] =>
            {
                Some((function, rule))
            }
            _ => None,
        })
    }

    /// Right after a [`crate::Event::Fork`], makes one of its alternatives the next to run.
    pub fn prefer(&mut self, fork: u64, alternative: u32) {
        let branches = &mut self.frontier().branches;
        let is_it = |branch: &Branch| {
            branch.number == fork && branch.start.alternative() == Some(alternative)
        };
        if let Some(branch) = branches.iter().position(is_it).and_then(|at| branches.remove(at)) {
            branches.push_front(branch);
        }
    }
}
