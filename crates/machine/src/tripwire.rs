//! Asking whether optimised code ever gets to a place, without giving up optimising it.
//!
//! A tripwire is compiled as an effect, which the optimiser neither moves nor drops.

use haldi_core::{FunId, QualifiedName, Span};

use crate::Machine;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tripwire {
    /// Where debug code would report [`crate::Event::Rule`].
    Rule(FunId, u32),
    /// Where it would report [`crate::Event::Reach`].
    Reach(Span),
}

impl Tripwire {
    /// What the world is asked to perform when the run gets to one.
    pub fn effect() -> QualifiedName {
        QualifiedName { module: "<machine>".into(), name: "tripwire".into() }
    }
}

impl Machine {
    /// Code that is compiled already does not get them, so this must come before the first run.
    pub fn lay_tripwires(&mut self, tripwires: impl IntoIterator<Item = Tripwire>) {
        self.compiler.symbols.tripwires.extend(tripwires);
    }
}
