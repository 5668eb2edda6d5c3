//! What a top-level declaration leaves unsaid.

use itertools::Itertools;

use super::Warner;
use crate::{
    Code, Container, Diagnostic, FunctionId, InstanceId, Owner, TypeConstructor, Value, class_data,
    hir::TypeExpr, instance_data, prefix_form, signature, source_map, types::value_scheme,
};

impl Warner<'_> {
    pub(super) fn missing_signature(&mut self, function: FunctionId) {
        let db = self.db;
        let is_top_level = matches!(function.container(db), Container::Module(_));
        if !is_top_level
            || !self.options.reports(Code::MissingSignature)
            || signature(db, function).is_some()
        {
            return;
        }
        let (name, scheme) = (function.name(db), value_scheme(db, Value::Function(function)));
        if !scheme.ty.is_error(db) {
            let range = source_map(db, function.into()).name();
            let note = format!("Its type is `{} :: {}`.", prefix_form(name), scheme.display(db));
            let warning = Diagnostic::new(
                Code::MissingSignature,
                range,
                format!("`{name}` has no signature"),
            );
            self.found.push(warning.with_note(note));
        }
    }

    pub(super) fn missing_methods(&mut self, instance: InstanceId) {
        let (db, data) = (self.db, instance_data(self.db, instance));
        let Some(class) = data.types[data.head].class else { return };
        let methods = &class_data(db, class).methods;
        let is_written = |id| data.methods.iter().any(|&(method, _)| method == id);
        let required = methods.iter().filter(|it| it.default.is_none() && !is_written(it.id));
        let missing = required.map(|it| format!("`{}`", it.id.name(db))).join(", ");
        let (message, note) = if !missing.is_empty() {
            (
                format!("this instance does not define {missing}"),
                "A call of a missing method has no value.",
            )
        } else if data.methods.is_empty() && !methods.is_empty() {
            (
                "this instance defines no method".to_owned(),
                "Defaults that call each other would never end.",
            )
        } else {
            return;
        };
        let range = source_map(db, Owner::Instance(instance)).name();
        self.found.push(Diagnostic::new(Code::MissingMethods, range, message).with_note(note));
    }

    pub(super) fn orphan(&mut self, instance: InstanceId) {
        if !self.options.reports(Code::OrphanInstance) {
            return;
        }
        let (db, data) = (self.db, instance_data(self.db, instance));
        let head = &data.types[data.head];
        let is_own_type = |mut ty| loop {
            match data.types[ty] {
                TypeExpr::Apply(function, _) => ty = function,
                TypeExpr::Constructor(TypeConstructor::Declared(it)) => {
                    break it.file(db) == self.file;
                }
                _ => break false,
            }
        };
        if head.class.is_some_and(|it| it.file(db) != self.file)
            && !head.arguments.iter().copied().any(is_own_type)
        {
            let range = source_map(db, Owner::Instance(instance)).name();
            let message =
                "this instance is in neither the module of its class nor that of its type";
            self.found.push(Diagnostic::new(Code::OrphanInstance, range, message));
        }
    }
}
