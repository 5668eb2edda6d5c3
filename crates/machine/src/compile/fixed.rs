//! The frames that the runtime pushes by itself. Each is one instruction at a fixed address, and
//! one that is returned to finds the result in its last register.

use super::{Compiler, bare_place, liveness};
use crate::{
    code::{Instruction, MAX_APPLIED, Pc},
    runtime::{Builtin, Primitive},
    symbols::Routine,
};

/// `[result]`
pub(crate) const UNDERFLOW: Pc = 0;
/// `[thunk, result]`
pub(crate) const UPDATE: Pc = 1;
/// `[term]`: evaluates it.
pub(crate) const ENTER: Pc = 2;
/// `[handler, world, outer floor, result]`
pub(crate) const CATCH: Pc = 3;
/// `[result of an action]`
pub(crate) const UNWRAP: Pc = 4;
/// `[normal form of the goal]`
pub(crate) const ANSWER: Pc = 5;
/// `[normal form of an encapsulated term]`
pub(crate) const COLLECT: Pc = 6;
/// `[result]`
pub(crate) const END_THREAD: Pc = 7;
/// `[what to do, what is kept for that, result]`, for threads, listeners and probes.
pub(crate) const SEQUEL: Pc = 8;
/// `[goal or encapsulated term, nothing, nothing, nothing]`
pub(crate) const NORMALIZE: Pc = 9;

/// `[arguments..., function]`
pub(crate) const fn apply(arguments: usize) -> Pc {
    NORMALIZE + arguments as Pc
}

pub(crate) const fn contains(pc: Pc) -> bool {
    pc <= apply(MAX_APPLIED)
}

pub(super) fn assemble(Compiler { code, symbols, .. }: &mut Compiler) {
    let place = bare_place(symbols.add(Routine::Runtime, 0));
    let builtin = |builtin: Builtin| (Instruction::Builtin(builtin), builtin.registers() as u32);
    let mut frames = vec![
        (Instruction::Underflow, 1),
        (Instruction::Update, 2),
        (Instruction::Enter { term: 0 }, 1),
        builtin(Builtin::EndCatch),
        builtin(Builtin::Unwrap),
        builtin(Builtin::Answer),
        builtin(Builtin::Collect),
        builtin(Builtin::EndThread),
        builtin(Builtin::Concurrent(Primitive::Sequel)),
        builtin(Builtin::Normalize),
    ];
    for count in 1..=MAX_APPLIED as u32 {
        let operands: Vec<_> = std::iter::once(count).chain(0..count).collect();
        frames
            .push((Instruction::TailApply { operands: code.add_registers(&operands) }, count + 1));
    }
    for (instruction, top) in frames {
        let start = code.next_pc();
        code.push(instruction, top, place);
        liveness::annotate(code, start);
    }
}
