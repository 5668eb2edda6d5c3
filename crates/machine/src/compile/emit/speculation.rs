//! A thunk that would only do a little arithmetic on evaluated terms is not built: its body runs
//! at once. Accumulators and counters then stay numbers, where no analysis could prove them needed.
//!
//! Whether the terms are evaluated is tested at run time. The body gives up before it would
//! evaluate, wait, fail or raise anything, and then the thunk is built after all.

use super::{Destination, Emitter};
use crate::{
    arithmetic::{Comparison, Operation},
    code::{Instruction, Pc, Register},
    compile::ir::{Block, Local, Object, Statement, Tail, Thunk},
    heap::Constant,
    word::Word,
};

const LARGEST_SPECULATED: usize = 24;

/// The state of a body that runs ahead.
#[derive(Default)]
pub(super) struct Attempt {
    /// Jumps to where the thunk is built.
    give_ups: Vec<Pc>,
    /// The locals that need no further guard on the way to the current instruction.
    pub(super) safe: Vec<Local>,
}

pub(super) fn is_cheap(body: &Block) -> bool {
    let is_cheap_statement = |statement: &Statement| match statement {
        Statement::Allocate(_, object) => {
            matches!(
                object,
                Object::Constructor(..)
                    | Object::Partial(..)
                    | Object::Constant(Constant::Float(_))
            )
        }
        Statement::Evaluate(..) => true,
        Statement::Patch { .. } | Statement::Note(_) => false,
    };
    let is_cheap_tail = |tail: &Tail| match tail {
        Tail::Arithmetic(operation, ..) => *operation != Operation::Chr,
        Tail::Call(..) | Tail::Apply(..) | Tail::Host(..) | Tail::Choice(_) => false,
        _ => true,
    };
    let mut is_cheap = body.size() <= LARGEST_SPECULATED && !body.tail.is_exit();
    if is_cheap {
        body.visit_blocks(&mut |block| {
            is_cheap &=
                block.statements.iter().all(is_cheap_statement) && is_cheap_tail(&block.tail);
        });
    }
    is_cheap
}

impl<'ir> Emitter<'_, 'ir> {
    pub(super) fn speculate(&mut self, thunk: &'ir Thunk) -> Register {
        let (to, outer_exits) = (self.top, std::mem::take(&mut self.exits));
        self.attempt = Some(Attempt::default());
        self.block(&thunk.body, Destination::Register(to));
        let give_ups = self.attempt.take().map(|attempt| attempt.give_ups);
        self.land(give_ups.unwrap_or_default());
        self.thunk(thunk);
        let exits = std::mem::replace(&mut self.exits, outer_exits);
        self.land(exits);
        to
    }

    /// In an attempt, gives up unless the terms are evaluated, bound, and no large integers.
    pub(super) fn guard(&mut self, terms: &[Local]) {
        let Some(Attempt { safe, .. }) = &mut self.attempt else { return };
        let is_unknown = |term: &&Local| term.as_word().is_none() && !safe.contains(term);
        let unknown: Vec<Local> = terms.iter().filter(is_unknown).copied().collect();
        safe.extend(&unknown);
        if let (Some(&first), Some(&second)) = (unknown.first(), unknown.last()) {
            let (first, second) = (self.register(first), self.register(second));
            self.give_up_by(Instruction::Guard { first, second, target: Pc::MAX });
        }
    }

    /// In an attempt, gives up unless the operation has a result at once.
    pub(super) fn guard_arithmetic(&mut self, operation: Operation, left: Local, right: Local) {
        self.guard(&[left, right]);
        if self.attempt.is_some() && !operation.is_total(right.as_word()) {
            let top = self.top;
            let jump = self.jump_unless(Comparison::UNEQUAL, [right, Local::Word(Word::count(0))]);
            self.give_up_by(jump);
            self.top = top;
        }
    }

    pub(super) fn give_up_by(&mut self, jump: Instruction) {
        let jump = self.push(jump);
        self.attempt.iter_mut().for_each(|attempt| attempt.give_ups.push(jump));
    }
}
