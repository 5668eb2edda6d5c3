//! Trying many variants of a program on one machine, in [`Mode::Plain`].

use haldi_core::FunId;

use crate::{Machine, Mode, symbols::arity_of};

impl Machine {
    /// Drops the code of a function, which the next run takes from the program anew. If its
    /// number of parameters has changed, its callers must be forgotten too.
    pub fn forget(&mut self, function: FunId) {
        debug_assert_eq!(self.options.mode, Mode::Plain);
        let routine = self.compiler.routine(|symbols| symbols.function(function));
        let (index, arity) = (routine.0 as usize, arity_of(&self.program().function(function)));
        self.compiler.symbols.arities[index] = arity as u32;
        self.compiler.code.entries[index] = self.compiler.stub(routine);
    }

    /// Sets the fuel of the runs that start from now on.
    pub fn set_max_steps(&mut self, steps: u64) {
        self.options.max_steps = Some(steps);
    }
}
