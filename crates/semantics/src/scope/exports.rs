//! The export list: what other modules may import.

use std::sync::Arc;

use haldi_syntax::{AstNode, ast};
use itertools::Itertools;
use text_size::TextRange;

use super::{
    Level, Lookup, Namespace, Scope,
    entities::{listed_members, member_outside_type},
};
use crate::{
    Code, Constructor, Db, Definition, Diagnostic, Name, Role, SourceFile, TypeId, Value,
    diagnostics::suggest_nearest,
    hir::TypeDefinition,
    module_scope,
    outline::outline,
    parse,
    resolved::{Expected, Remarks, Resolved},
    type_data,
};

pub fn exports(db: &dyn Db, file: SourceFile) -> &Namespace {
    shared_exports(db, file)
}

#[salsa::tracked]
fn shared_exports(db: &dyn Db, file: SourceFile) -> Arc<Namespace> {
    resolve_exports(db, file).value.clone()
}

/// What an import without a list lets in. As in curry-frontend, a field of a `data` type brings the
/// constructors that have it, even hidden ones, though no list can name them.
#[salsa::tracked]
pub(super) fn whole_import(db: &dyn Db, file: SourceFile) -> Arc<Namespace> {
    let exported = shared_exports(db, file);
    let records = exported.iter().filter_map(|(_, definition)| match definition {
        Definition::Value(Value::Field(field)) => Some(field.parent(db)),
        _ => None,
    });
    let is_exported = |value| exported.contains(db, Definition::Value(value));
    let hides_members = |&record: &TypeId| {
        let members = outline(db, record.file(db)).members.get(&Definition::Type(record));
        members.is_some_and(|it| it.values().any(|&member| !exported.contains(db, member)))
    };
    let mut names = exported.clone();
    for record in records.unique().filter(hides_members) {
        let TypeDefinition::Data(constructors) = &type_data(db, record).definition else {
            continue;
        };
        for constructor in constructors {
            let value = Value::Constructor(Constructor::Declared(constructor.id));
            let mut labels = constructor.fields.iter().filter_map(|field| field.label);
            if !is_exported(value) && labels.any(|label| is_exported(Value::Field(label))) {
                Arc::make_mut(&mut names).insert(value.name(db), Definition::Value(value));
            }
        }
    }
    names
}

#[salsa::tracked(no_eq)]
pub(crate) fn resolve_exports(db: &dyn Db, file: SourceFile) -> Resolved<Arc<Namespace>> {
    let Some(list) = parse(db, file).tree().header().and_then(|header| header.export_list()) else {
        return Resolved { value: outline(db, file).names.clone(), remarks: Remarks::default() };
    };
    let mut exporter = Exporter {
        db,
        scope: module_scope(db, file),
        exported: Namespace::empty(list.r_paren_token().is_none()),
        remarks: Remarks::default(),
    };
    for export in list.exports() {
        match export {
            ast::Export::Entity(entity) => exporter.entity(&entity),
            ast::Export::ModuleExport(export) => exporter.module(&export),
        };
    }
    Resolved { value: Arc::new(exporter.exported), remarks: exporter.remarks }
}

struct Exporter<'db> {
    db: &'db dyn Db,
    scope: &'db Scope,
    exported: Namespace,
    remarks: Remarks,
}

impl Exporter<'_> {
    fn entity(&mut self, entity: &ast::Entity) {
        let Some(name) = entity.name() else { return };
        let (db, scope) = (self.db, self.scope);
        let (qualifier, text) = (name.qualifier(), name.text());
        let ty = scope.lookup(Level::Type, qualifier.as_deref(), &text);
        let value = match entity.members() {
            Some(_) => Lookup::NotFound,
            None => scope.lookup(Level::Value, qualifier.as_deref(), &text),
        };

        let mut found = Vec::new();
        match (&ty, &value) {
            (Lookup::Ambiguous(all), _) | (_, Lookup::Ambiguous(all)) => {
                self.remarks.report_ambiguous(db, scope, &name, all);
            }
            (Lookup::NotFound, Lookup::NotFound) => {
                self.remarks.report_unknown(scope, &name, Expected::Export);
            }
            _ => found.extend(ty.candidates().iter().chain(value.candidates())),
        }
        if let Some(&last @ Definition::Value(member)) = found.last() {
            match (member, member.parent(db)) {
                // A type and its constructor often share a name, which then means the type.
                (Value::Constructor(_), _) if found.len() > 1 => _ = found.pop(),
                (Value::Constructor(_) | Value::Field(_), Some(parent)) => {
                    self.remarks.report(member_outside_type(db, last, parent, &name));
                }
                _ => {}
            }
        }

        let Some(&first) = found.first() else {
            self.exported.is_incomplete = true;
            return;
        };
        self.remarks.record_name(db, scope, &name, first, Role::Export);
        if let Some(members) = entity.members() {
            let available = |member| scope.sees(db, member);
            let remarks = &mut self.remarks;
            found.extend(listed_members(db, first, &members, available, Role::Export, remarks));
        }
        self.add(found.into_iter().map(|it| (it.name(db), it)), name.syntax().text_range());
    }

    fn module(&mut self, export: &ast::ModuleExport) {
        let Some(written) = export.module_name() else { return };
        let (module, range, scope) = (written.text(), written.syntax().text_range(), self.scope);
        if !scope.qualifiers().any(|qualifier| *qualifier == module) {
            let message = format!("`{module}` is exported, but no import has this name");
            let error = Diagnostic::new(Code::ModuleNotImported, range, message);
            let qualifiers = scope.qualifiers().map(Name::as_str);
            return self.remarks.report(suggest_nearest(error, &module, qualifiers));
        }

        let imports = || scope.imports_for(Some(&module));
        let file = imports().next().map_or(Some(scope.file), |import| import.file);
        if let Some(file) = file {
            self.remarks.record(range, Definition::Module(file), Role::Export);
        }
        let unqualified = || imports().filter(|import| !import.is_qualified_only);
        self.exported.is_incomplete |=
            unqualified().any(|it| it.names.is_incomplete || !it.unresolved.is_empty());
        let db = self.db;
        let own = scope.own_names(Some(&module)).into_iter().flat_map(Namespace::iter);
        let imported = unqualified().flat_map(|import| {
            let exported = import.file.map(|file| exports(db, file));
            import.names.iter().filter(move |&(name, definition)| {
                exported.is_some_and(|it| it.get(Level::of(definition), name).is_some())
            })
        });
        self.add(own.chain(imported).map(|(name, it)| (name.clone(), it)), range);
    }

    fn add(&mut self, definitions: impl Iterator<Item = (Name, Definition)>, range: TextRange) {
        let db = self.db;
        for (name, definition) in definitions {
            let earlier = self.exported.insert(name.clone(), definition);
            if earlier != definition {
                let (earlier, later) = (earlier.full_name(db), definition.full_name(db));
                let message = format!("`{earlier}` and `{later}` are both exported as `{name}`");
                self.remarks.report(Diagnostic::new(Code::ConflictingExports, range, message));
            }
        }
    }
}
