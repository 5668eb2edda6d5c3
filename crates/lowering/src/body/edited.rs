//! Core for code that is in no file, so that a tool can try an edit without analysing it anew.

use haldi_core::{Expr, FunId, Function, QualifiedName};
use haldi_semantics::{
    BodyId, FunctionId, Value,
    hir::{self, Root},
    types::{Evidence, Inference},
};

use super::{Lowering, heading};
use crate::{LoweredProgram, lift::Heading, linker::Linker, unit::Unit};

impl LoweredProgram {
    /// What a function, and those lifted out of it, would be with this body, which must be well
    /// typed and have rules. The program itself stays as it is.
    pub fn edited(
        &self,
        function: FunctionId,
        body: &hir::Body,
        inference: &Inference,
    ) -> Vec<(FunId, Function)> {
        let Root::Rules(rules) = &body.root else { return Vec::new() };
        self.link(|linker| {
            let (id, owner) = (linker.function_id(function.into()), BodyId::Function(function));
            let heading = heading(linker, owner);
            let linker = Linker { db: linker.db, tables: linker.tables };
            let mut lowering =
                Lowering { body, inference, ..Lowering::new(linker, id, owner, heading) };
            let rules = lowering.with_hidden_parameters(|this| this.top_level_rules(rules));
            lowering.unit.finish(rules)
        })
    }

    /// A global name with its dictionaries, of which none may be a parameter.
    pub fn mention(&self, value: Value, evidence: &[Evidence]) -> Expr {
        self.link(|linker| {
            let name = QualifiedName { module: "".into(), name: "".into() };
            let linker = Linker { db: linker.db, tables: linker.tables };
            // Nothing is lifted out of a name, so the unit's id is never used.
            let mut unit = Unit::new(linker, FunId(0), Heading::generated(name, 0));
            let dictionaries = evidence.iter().map(|&it| unit.dictionary(it, &|_| None)).collect();
            unit.call(value, dictionaries)
        })
    }
}
