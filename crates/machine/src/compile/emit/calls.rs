//! Calls and arithmetic.

use rustc_hash::FxHashMap;

use super::{Destination, Emitter};
use crate::{
    arithmetic::Operation,
    code::{Instruction, Location, MAX_APPLIED, Register},
    compile::ir::Local,
    word::RoutineId,
};

impl Emitter<'_, '_> {
    pub(super) fn call(
        &mut self,
        routine: RoutineId,
        arguments: &[Local],
        destination: Destination,
    ) {
        let (to, count) = (self.top, arguments.len() as u32);
        let base = if destination == Destination::Caller { 0 } else { to + 1 };
        // Constants are loaded above the registers that the arguments go to.
        self.top = to.max(base + count);
        let mut sources: Vec<Register> =
            arguments.iter().map(|&local| self.register(local)).collect();
        if destination == Destination::Caller {
            self.rescue_overwritten(&mut sources);
            let arguments = self.code.add_registers(&sources);
            self.push(Instruction::TailCall { routine, arguments });
        } else {
            let arguments = self.code.add_registers(&sources);
            self.define(to, Instruction::Call { to, routine, arguments });
            self.deliver(to, destination);
        }
    }

    /// Copies the sources that an earlier argument would overwrite out of its way.
    fn rescue_overwritten(&mut self, sources: &mut [Register]) {
        let mut copies = FxHashMap::default();
        for index in 0..sources.len() {
            let from = sources[index];
            if (from as usize) < index && sources[from as usize] != from {
                sources[index] = *copies.entry(from).or_insert_with(|| {
                    self.define(self.top, Instruction::Move { to: self.top, from });
                    self.top - 1
                });
            }
        }
    }

    pub(super) fn apply(&mut self, function: Local, arguments: &[Local], destination: Destination) {
        let mut function = self.register(function);
        let mut groups = arguments.chunks(MAX_APPLIED).peekable();
        while let Some(group) = groups.next() {
            let to = self.top;
            let mut operands = vec![function];
            operands.extend(group.iter().map(|&local| self.register(local)));
            let operands = self.code.add_registers(&operands);
            if groups.peek().is_none() && destination == Destination::Caller {
                self.push(Instruction::TailApply { operands });
                return;
            }
            self.define(to, Instruction::Apply { to, operands });
            function = to;
        }
        self.deliver(function, destination);
    }

    /// The local as an integer that fits in an instruction.
    pub(super) fn small(&self, local: Local) -> Option<i32> {
        match self.location(local) {
            Location::Word(word) => word.as_int().and_then(|value| i32::try_from(value).ok()),
            Location::Register(_) => None,
        }
    }

    pub(super) fn arithmetic(
        &mut self,
        operation: Operation,
        left: Local,
        right: Local,
    ) -> Register {
        self.guard_arithmetic(operation, left, right);
        let to = self.top;
        let small = |local| self.small(local);
        let with_small = match operation {
            Operation::Add => {
                small(right).map(|it| (left, it)).or(small(left).map(|it| (right, it)))
            }
            Operation::Subtract => small(right).and_then(i32::checked_neg).map(|it| (left, it)),
            _ => None,
        };
        let instruction = if let Some((left, right)) = with_small {
            Instruction::AddSmall { to, left: self.register(left), right }
        } else {
            let (left, right) = (self.register(left), self.register(right));
            match operation {
                Operation::Add => Instruction::Add { to, left, right },
                Operation::Subtract => Instruction::Subtract { to, left, right },
                Operation::Multiply => Instruction::Multiply { to, left, right },
                Operation::Mod => Instruction::Mod { to, left, right },
                _ => Instruction::Arithmetic { operation, to, left, right },
            }
        };
        self.define(to, instruction);
        to
    }
}
