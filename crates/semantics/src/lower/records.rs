//! Records: construction, update and matching. No local name hides a label.

use haldi_syntax::ast;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::{Resolver, pattern::Binder, rules::BodyLowering};
use crate::{
    Code, Constructor, ConstructorId, Definition, Diagnostic, Edit, FieldId, Value,
    constructor_data,
    hir::{ConstructorData, Expr, ExprId, FieldBinding, Pat},
    module_scope, prefix_form,
    resolved::Expected,
    scope::Lookup,
    type_data,
};

/// The `label = value` pairs between braces.
struct Fields<T> {
    /// Those with a label that is known and not repeated.
    bindings: Vec<FieldBinding<T>>,
    labels: Vec<TextRange>,
    values: Vec<T>,
}

impl<T> Fields<T> {
    fn are_resolved(&self) -> bool {
        self.bindings.len() == self.values.len()
    }
}

impl BodyLowering<'_> {
    pub(super) fn record_pat(&mut self, written: &ast::RecordPat, binder: &mut Binder) -> Pat {
        let range = self.resolver.range(written);
        let constructor = written.name().and_then(|name| self.resolver.record_constructor(&name));
        let pairs =
            written.fields().map(|it| (it.name(), self.required_pat(it.pat(), range, binder)));
        let pairs = pairs.collect();
        let fields = self.resolver.field_bindings(pairs);
        match constructor.filter(|&it| self.resolver.check_fields_belong(it, &fields)) {
            Some(constructor) => Pat::Record { constructor, fields: fields.bindings },
            None => Pat::Missing(fields.values),
        }
    }

    /// `name { ... }`, which constructs or updates.
    pub(super) fn record_expr(&mut self, written: &ast::RecordExpr) -> Expr {
        let range = self.resolver.range(written);
        let Some(name) = written.name() else { return Expr::Missing };
        let constructs = match self.lookup(&name) {
            Lookup::Found(Definition::Value(Value::Constructor(_))) => true,
            Lookup::NotFound if name.text().starts_with(char::is_uppercase) => true,
            _ => written.fields().next().is_none(),
        };
        if !constructs {
            let record = self.named_expr(Some(name), range);
            return self.update(record, written.fields(), range);
        }

        let constructor = match self.lookup(&name) {
            Lookup::Found(local @ Definition::Local(..)) => {
                self.resolver.report_wrong_kind(&name, local, "constructor");
                None
            }
            _ => self.resolver.record_constructor(&name),
        };
        let fields = self.field_exprs(written.fields(), range);
        match constructor.filter(|&it| self.resolver.check_fields_belong(it, &fields)) {
            Some(constructor) => {
                self.resolver.warn_of_omitted_fields(constructor, &fields, written);
                Expr::Record { constructor, fields: fields.bindings }
            }
            None => self.unknown_use_of(fields.values, range),
        }
    }

    pub(super) fn update(
        &mut self,
        record: ExprId,
        written: impl Iterator<Item = ast::FieldExpr>,
        range: TextRange,
    ) -> Expr {
        let db = self.resolver.db;
        let fields = self.field_exprs(written, range);
        if let Some(first) = fields.bindings.first().filter(|_| fields.are_resolved()) {
            let has_all = |constructor| {
                let labels: FxHashSet<_> = labels(constructor).collect();
                fields.bindings.iter().all(|it| labels.contains(&it.field))
            };
            if type_data(db, first.field.parent(db)).constructors().iter().any(has_all) {
                return Expr::Update { record, fields: fields.bindings };
            }
            let names =
                fields.bindings.iter().map(|it| format!("`{}`", it.field.name(db))).join(", ");
            let message = format!("no constructor has all of the fields {names}");
            self.resolver.error(Code::WrongField, range, message);
        }
        self.unknown_use_of(std::iter::once(record).chain(fields.values).collect(), range)
    }

    fn field_exprs(
        &mut self,
        written: impl Iterator<Item = ast::FieldExpr>,
        range: TextRange,
    ) -> Fields<ExprId> {
        let pairs = written.map(|it| (it.name(), self.required_expr(it.expr(), range))).collect();
        self.resolver.field_bindings(pairs)
    }
}

impl Resolver<'_> {
    fn record_constructor(&mut self, name: &ast::Name) -> Option<ConstructorId> {
        match self.resolve(name, Expected::Constructor)? {
            Definition::Value(Value::Constructor(Constructor::Declared(it))) => Some(it),
            other => {
                self.report_wrong_kind(name, other, "constructor of a record");
                None
            }
        }
    }

    fn field_bindings<T: Copy>(&mut self, pairs: Vec<(Option<ast::Name>, T)>) -> Fields<T> {
        let mut fields = Fields { bindings: Vec::new(), labels: Vec::new(), values: Vec::new() };
        let mut seen = FxHashMap::default();
        for (name, value) in pairs {
            fields.values.push(value);
            let Some(name) = name else { continue };
            match self.resolve(&name, Expected::Field) {
                Some(Definition::Value(Value::Field(field))) => {
                    let is_new = self.check_field_is_new(&name, field, &mut seen);
                    fields.bindings.extend(is_new.then_some(FieldBinding { field, value }));
                    fields.labels.extend(is_new.then(|| self.range(&name)));
                }
                Some(other) => self.report_wrong_kind(&name, other, "field"),
                None => {}
            }
        }
        fields
    }

    pub(super) fn check_field_is_new(
        &mut self,
        name: &ast::Name,
        field: FieldId,
        seen: &mut FxHashMap<FieldId, TextRange>,
    ) -> bool {
        let range = self.range(name);
        let first = *seen.entry(field).or_insert(range);
        if first != range {
            let message = format!("the field `{}` appears twice", name.text());
            let error = Diagnostic::new(Code::DuplicateField, range, message);
            self.report(error.with_label(first, "the first one"));
        }
        first == range
    }

    /// Whether every label is known, and is one of the constructor's.
    fn check_fields_belong<T>(&mut self, constructor: ConstructorId, fields: &Fields<T>) -> bool {
        let db = self.db;
        let own = || constructor_data(db, constructor).into_iter().flat_map(labels);
        let known: FxHashSet<_> = own().collect();
        let mut all_belong = fields.are_resolved();
        for (binding, &range) in fields.bindings.iter().zip(&fields.labels) {
            if !known.contains(&binding.field) {
                all_belong = false;
                let (name, field) = (constructor.name(db), binding.field.name(db));
                let note = match own().map(|it| format!("`{}`", it.name(db))).join(", ") {
                    none if none.is_empty() => format!("`{name}` has no named fields."),
                    fields => format!("Its fields are {fields}."),
                };
                let message = format!("`{name}` has no field `{field}`");
                self.report(Diagnostic::new(Code::WrongField, range, message).with_note(note));
            }
        }
        all_belong
    }

    fn warn_of_omitted_fields(
        &mut self,
        constructor: ConstructorId,
        fields: &Fields<ExprId>,
        written: &ast::RecordExpr,
    ) {
        let db = self.db;
        let given: FxHashSet<_> = fields.bindings.iter().map(|it| it.field).collect();
        let own = constructor_data(db, constructor).into_iter().flat_map(labels);
        let omitted: Vec<_> = own.filter(|label| !given.contains(label)).collect();
        let Some(open) = written.l_brace_token().filter(|_| !omitted.is_empty()) else { return };

        let names = omitted.iter().map(|it| format!("`{}`", it.name(db))).join(", ");
        let message = format!("this `{}` gives no value for {names}", constructor.name(db));
        let mut warning = Diagnostic::new(Code::MissingFields, self.range(written), message);
        let scope = module_scope(db, self.owner.file(db));
        let paths =
            omitted.iter().map(|&it| scope.path_to(db, Definition::Value(Value::Field(it))));
        if let Some(paths) = paths.collect::<Option<Vec<_>>>() {
            let added = paths.iter().map(|path| format!("{} = _", prefix_form(path))).join(", ");
            let edit = match written.fields().last() {
                Some(last) => Edit::insert(self.range(&last).end(), format!(", {added}")),
                None => Edit::insert(open.text_range().end() + self.remarks().offset, added),
            };
            warning = warning.with_fix("Add the missing fields", edit);
        }
        self.report(warning);
    }
}

fn labels(constructor: &ConstructorData) -> impl Iterator<Item = FieldId> {
    constructor.fields.iter().filter_map(|field| field.label)
}
