//! A goal under evaluation, whose answers are its different values.

use std::sync::Arc;

use haldi_machine::{Options, Outcome, Stop};
use rustc_hash::FxHashSet;

use super::{Module, print::Item};
use crate::{
    Progress, Search,
    system::{Normaliser, SymbolId, Term},
};

pub(super) struct Reduction {
    module: Arc<Module>,
    normaliser: Normaliser,
    values: FxHashSet<Vec<SymbolId>>,
    /// The first normal form that is no value.
    stuck: Option<Vec<SymbolId>>,
}

impl Reduction {
    pub(super) fn start(module: Arc<Module>, goal: &Term, options: &Options) -> Box<dyn Search> {
        let mut normaliser = Normaliser::new(Arc::new(module.system.clone()), options.clone());
        normaliser.start(goal, None);
        Box::new(Reduction { module, normaliser, values: FxHashSet::default(), stuck: None })
    }

    fn show(&self, symbols: &[SymbolId]) -> String {
        self.module.print(symbols.iter().copied().map(Item::Symbol))
    }
}

impl Search for Reduction {
    fn advance(&mut self) -> Progress {
        match self.normaliser.run() {
            Stop::Answer => {
                let symbols: Vec<_> = self.normaliser.normal_form().collect();
                if !symbols.iter().all(|&it| self.module.system[it].is_constructor) {
                    self.stuck.get_or_insert(symbols);
                } else if !self.values.contains(&symbols) {
                    let answer = self.show(&symbols);
                    self.values.insert(symbols);
                    return Progress::Answer(answer);
                }
                Progress::Underway
            }
            Stop::Finished(Outcome::Value) if self.values.is_empty() => {
                let stuck = self.stuck.as_deref().map(|it| self.show(it));
                let reason = stuck.map(|it| format!("No equation applies to `{it}`."));
                Progress::Ended(Outcome::Failure, reason)
            }
            Stop::Finished(outcome) => Progress::Ended(outcome, None),
            _ => Progress::Underway,
        }
    }
}
