//! From core to bytecode, one routine at a time, when it is first entered.
//!
//! [`translate`] makes evaluation order, allocation and pattern matching explicit in [`ir`];
//! [`optimise`] improves on that; [`emit`] assigns registers; [`liveness`] notes which of them a resting frame must keep.

mod emit;
mod external;
pub(crate) mod fixed;
mod ir;
mod liveness;
mod matching;
mod optimise;
mod strategies;
mod translate;

use haldi_core::Body;

pub(crate) use self::external::{External, Need};
pub use self::matching::definitional_tree;
use self::optimise::Optimiser;
use crate::{
    Mode, Options, Strategy,
    code::{Code, Instruction, Pc, Place},
    symbols::{Routine, Symbols},
    word::{RoutineId, Word},
};

pub(crate) struct Compiler {
    pub(crate) symbols: Symbols,
    pub(crate) code: Code,
    pub(crate) mode: Mode,
    strategy: Strategy,
    optimiser: Optimiser,
}

impl Compiler {
    pub(crate) fn new(symbols: Symbols, &Options { mode, strategy, .. }: &Options) -> Self {
        let is_unoptimised = mode == Mode::Optimised && strategy != Strategy::Needed;
        let mode = if is_unoptimised { Mode::Plain } else { mode };
        let (code, optimiser) = Default::default();
        let mut compiler = Compiler { symbols, code, mode, strategy, optimiser };
        // Makes the default list of registers the empty one.
        compiler.code.add_registers(&[]);
        fixed::assemble(&mut compiler);
        compiler.add_stubs();
        compiler
    }

    /// Makes a routine of `symbols`, and sees that it can be entered.
    pub(crate) fn routine(&mut self, make: impl FnOnce(&mut Symbols) -> RoutineId) -> RoutineId {
        let routine = make(&mut self.symbols);
        self.add_stubs();
        routine
    }

    pub(crate) fn compile(&mut self, id: RoutineId) {
        let start = self.code.next_pc();
        match self.symbols.routine(id).clone() {
            Routine::Builtin(builtin) => {
                let (arity, registers) = (builtin.arity() as u32, builtin.registers() as u32);
                for to in arity..registers {
                    self.code.push(
                        Instruction::Load { to, word: Word::NOTHING },
                        to,
                        bare_place(id),
                    );
                }
                self.code.push(Instruction::Builtin(builtin), registers, bare_place(id));
                liveness::annotate(&mut self.code, start);
            }
            Routine::Function(function)
                if let Body::Member(slot) = self.symbols.program.function(function).body =>
            {
                self.code.push(Instruction::Member { slot }, 1, bare_place(id));
                liveness::annotate(&mut self.code, start);
            }
            _ => {
                let definition = match self.mode {
                    Mode::Optimised => self.optimiser.routine(&mut self.symbols, id),
                    Mode::Plain | Mode::Debug => {
                        translate::by_strategy(&mut self.symbols, id, self.mode, self.strategy)
                    }
                };
                emit::routine(self, id, &definition);
            }
        }
        self.add_stubs();
        self.code.entries[id.0 as usize] = start;
    }

    /// Gives an entry to the routines that were only mentioned so far.
    fn add_stubs(&mut self) {
        for index in self.code.entries.len()..self.symbols.arities.len() {
            let stub = self.stub(RoutineId(index as u32));
            self.code.entries.push(stub);
        }
    }

    /// Code that has the routine compiled.
    pub(crate) fn stub(&mut self, routine: RoutineId) -> Pc {
        let (start, arity) = (self.code.next_pc(), self.symbols.arities[routine.0 as usize]);
        self.code.push(Instruction::Compile { routine }, arity, bare_place(routine));
        liveness::annotate(&mut self.code, start);
        start
    }
}

fn bare_place(routine: RoutineId) -> Place {
    Place { routine, rule: None, span: None, scope: None }
}

/// Runs one level of a recursion on the depth of a function's source.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
