//! Which instances of `Eq` compare terms, and so agree with unification: those of the Prelude, and
//! derived ones, as far as their fields have such instances too.
//!
//! Where the instance is a parameter, an extra slot at the end of its dictionary tells.

use haldi_core::Expr;
use haldi_semantics::{
    Value,
    types::{self, Evidence, EvidenceKind, Instance},
};
use rustc_hash::FxHashSet;

use crate::{
    build::broken,
    classes::slot_count,
    linker::{Linker, PRELUDE},
    unit::Unit,
};

impl Linker<'_> {
    /// The dictionaries, unknown as yet, that must be structural for all of `evidence` to be.
    /// Nothing if it is known not to be.
    pub(crate) fn structural_if(&self, evidence: &[Evidence]) -> Option<Vec<Evidence>> {
        let (instances, unknown) = self.ingredients(evidence);
        self.are_structural(instances).then_some(unknown)
    }

    /// Whether the instances are structural, provided that their contexts are.
    pub(crate) fn are_structural(&self, mut pending: Vec<Instance>) -> bool {
        let mut seen = FxHashSet::default();
        while let Some(instance) = pending.pop() {
            match instance {
                Instance::Written(id) if Some(id.file(self.db)) != self.module_named(PRELUDE) => {
                    return false;
                }
                Instance::Derived(..) if seen.insert(instance) => {
                    let fields = types::instance_evidence(self.db, instance).fields.concat();
                    pending.extend(self.ingredients(&fields).0);
                }
                _ => {}
            }
        }
        true
    }

    /// The instances that `evidence` names, and the parts of it that come from parameters.
    fn ingredients(&self, evidence: &[Evidence]) -> (Vec<Instance>, Vec<Evidence>) {
        let (mut instances, mut unknown) = (Vec::new(), Vec::new());
        let mut pending = evidence.to_vec();
        let mut seen = FxHashSet::default();
        while let Some(evidence) = pending.pop() {
            match evidence.kind(self.db) {
                _ if !seen.insert(evidence) => {}
                EvidenceKind::Instance(instance, context) => {
                    instances.push(*instance);
                    pending.extend(context);
                }
                _ => unknown.push(evidence),
            }
        }
        (instances, unknown)
    }
}

impl Unit<'_> {
    /// Asks each of these `Eq` dictionaries whether it is structural.
    pub(crate) fn all_structural(&mut self, dictionaries: Vec<Expr>) -> Expr {
        let Some(Value::Method(method)) = self.linker.prelude_value("==") else { return broken() };
        let class = method.class(self.linker.db);
        let slot = slot_count(self.linker.db, class);
        let answers = dictionaries.into_iter().map(|it| self.select(class, slot, it)).collect();
        self.chain("&&", answers).unwrap_or_else(|| self.bool(true))
    }
}
