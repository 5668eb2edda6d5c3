//! Splitting the search into all cases of a variable, those in which the code at hand fails too.
//!
//! Each case runs the current instruction again, which then finds its question answered.

use rustc_hash::FxHashMap;

use super::{
    disequality::{Pair, variables_of},
    sorts::Sort,
};
use crate::{
    Event, Failure, Machine, Variable,
    arithmetic::{Comparison, Operation},
    code::{Head, Instruction, Pc, Register},
    heap::Leaf,
    runtime::{Phase, Report, interpret::Exit, search::Start},
    word::{Kind, Tag, Word},
};

#[derive(Debug, Clone, Copy)]
pub(super) enum Question {
    /// Which constructor of this one's family the variable has.
    Constructor(Word, Tag),
    /// Whether the variable on the left is the term on the right, which is in normal form.
    Equal(Pair),
}

impl Question {
    fn variable(self) -> Word {
        match self {
            Question::Constructor(variable, _) | Question::Equal(Pair { left: variable, .. }) => {
                variable
            }
        }
    }
}

/// How one branch of a split starts.
#[derive(Debug, Clone, Copy)]
pub(in crate::runtime) struct Case {
    pub(in crate::runtime) index: u32,
    pub(in crate::runtime) variable: (Word, Variable),
    pub(in crate::runtime) value: Word,
    /// Set if the variable is to differ from the value.
    pub(in crate::runtime) differs: Option<Sort>,
}

impl Machine {
    /// Forks in the search that the variable belongs to, and ends the refutations inside that.
    pub(super) fn ask(&mut self, mut question: Question) -> Report {
        while self.is_from_outside(question.variable()) {
            if !self.is_refuting() {
                return self.reach_outside(question.variable());
            }
            question = self.for_caller(question);
            self.abandon_refutation();
        }
        if self.is_importing() {
            return self.demand_outside();
        }
        let cell = self.state.heap.resolve(question.variable());
        let cases: Vec<(Word, Option<Sort>)> = match question {
            Question::Equal(Pair { right, sort, .. }) => vec![(right, None), (right, Some(sort))],
            Question::Constructor(_, tag) => {
                let family = self.compiler.symbols.constructor(tag).family.clone();
                let case = |&id| {
                    let tag = self.compiler.symbols.tag(id);
                    (self.most_general(tag, Pc::MAX), None)
                };
                family.iter().map(case).collect()
            }
        };
        let (variable, alternatives) = ((cell, self.variable(cell)), cases.len() as u32);
        let start = |index: u32| {
            let (value, differs) = cases[index as usize];
            Start::Case(Case { index, variable, value, differs })
        };
        let continuation = self.freeze();
        let fork = self.fork(continuation, alternatives, start);
        self.report(Event::Fork { fork, variable: Some(variable.1), alternatives }, Phase::Choosing)
    }

    /// The question in terms that outlast the innermost search.
    fn for_caller(&mut self, question: Question) -> Question {
        let variable = self.oldest_alias(question.variable());
        let pair = match question {
            Question::Constructor(_, tag) => return Question::Constructor(variable, tag),
            Question::Equal(pair) => pair,
        };
        let heap = &self.state.heap;
        let mentioned = variables_of(heap, &[pair.right]);
        if let Some(tag) = heap.tag(heap.resolve(pair.right))
            && !mentioned.iter().all(|&it| self.is_from_outside(it))
        {
            return Question::Constructor(variable, tag);
        }
        let aliases: FxHashMap<Word, Word> =
            mentioned.into_iter().map(|it| (it, self.oldest_alias(it))).collect();
        let alias = |cell| Leaf::Word(*aliases.get(&cell).unwrap_or(&cell));
        let right = self.state.heap.copy(pair.right, |_, cell| alias(cell));
        Question::Equal(Pair { left: variable, right, sort: pair.sort })
    }

    pub(in crate::runtime) fn start_case(&mut self, case: Case) -> Report {
        let Case { variable: (variable, _), value, differs, .. } = case;
        match differs {
            Some(sort) => self.constrain(Pair { left: variable, right: value, sort }),
            None => self.bind(variable, value, true),
        }
    }

    /// Whether binding the variable would lose the cases in which it is something else.
    pub(in crate::runtime) fn needs_split(&self, variable: Word) -> bool {
        self.is_importing()
            || self.predates_attempt(variable)
            || (self.is_refuting() && self.is_from_outside(variable))
    }

    /// Whether the variable may be bound only to what is evaluated.
    pub(in crate::runtime) fn needs_data(&self, variable: Word) -> bool {
        self.needs_split(variable) || self.is_constrained(variable)
    }

    /// Takes the place of a binding by unification.
    pub(in crate::runtime) fn split_for(&mut self, variable: Word, value: Word) -> Report {
        match self.state.heap.tag(value) {
            _ if self.is_excluded(variable, value) => self.fail(Failure::Clash, Some(variable)),
            Some(tag) => self.ask(Question::Constructor(variable, tag)),
            None => self.ask(Question::Equal(Pair::untyped(variable, value))),
        }
    }

    /// Deals with an exit from the interpreter, if a negation changes what it means.
    pub(in crate::runtime) fn intercept(&mut self, exit: &Exit) -> Option<Report> {
        match *exit {
            Exit::Fork { .. } if self.is_importing() => Some(self.demand_outside()),
            Exit::Narrow { variable, table } if self.needs_split(variable) => {
                Some(self.split_switch(variable, table))
            }
            // Nothing in a refutation will ever bind it, so a rigid test need not wait.
            Exit::Wait(cell)
                if self.state.heap.is(cell, Kind::Variable)
                    && self.is_refuting()
                    && self.is_from_outside(cell) =>
            {
                self.split_rigid(cell)
            }
            _ => None,
        }
    }

    fn split_switch(&mut self, variable: Word, table: u32) -> Report {
        let table = table as usize;
        for case in 0..self.compiler.code.tables[table].cases.len() {
            let literal = match &self.compiler.code.tables[table].cases[case].0 {
                &Head::Constructor(tag) => return self.ask(Question::Constructor(variable, tag)),
                Head::Literal(constant) => self.state.heap.constant(constant),
            };
            if !self.is_excluded(variable, literal) {
                return self.ask(Question::Equal(Pair::untyped(variable, literal)));
            }
        }
        self.stack.pc = self.compiler.code.tables[table].default;
        None
    }

    fn split_rigid(&mut self, variable: Word) -> Option<Report> {
        let instruction = self.compiler.code.instructions[self.stack.pc as usize];
        let mut get = |register: Register| *self.stack.register(register);
        let (comparison, left, right) = match instruction {
            Instruction::Switch { table, .. } | Instruction::SwitchLiteral { table, .. } => {
                return Some(self.split_switch(variable, table));
            }
            Instruction::JumpUnless { comparison, left, right, .. }
            | Instruction::Arithmetic {
                operation: Operation::Compare(comparison),
                left,
                right,
                ..
            } => (comparison, get(left), get(right)),
            Instruction::JumpUnlessSmall { comparison, left, right, .. } => {
                (comparison, get(left), Word::int(right.into())?)
            }
            _ => return None,
        };
        if comparison != Comparison::EQUAL && comparison != Comparison::UNEQUAL {
            return None;
        }
        let heap = &self.state.heap;
        let (left, right) = (heap.resolve(left), heap.resolve(right));
        if right.is_cell() && !heap.is(right, Kind::Variable) {
            self.stack.evaluate(&self.compiler.code, right);
            return Some(None);
        }
        // A variable of the refutation itself may yet be bound.
        let pair = Pair::untyped(left, right).oriented(heap)?;
        if !self.is_from_outside(pair.left) {
            return None;
        }
        if left != right && !self.is_excluded(pair.left, pair.right) {
            return Some(self.ask(Question::Equal(pair)));
        }
        let holds = (left == right) == (comparison == Comparison::EQUAL);
        self.stack.pc += 1;
        match instruction {
            Instruction::Arithmetic { to, .. } => *self.stack.register(to) = Word::bool(holds),
            Instruction::JumpUnless { target, .. }
            | Instruction::JumpUnlessSmall { target, .. }
                if !holds =>
            {
                self.stack.pc = target
            }
            _ => {}
        }
        Some(None)
    }
}
