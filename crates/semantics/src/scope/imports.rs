//! Import declarations: which module each means, and which of its names it lets in.

use std::sync::Arc;

use haldi_syntax::{AstNode, ast};
use itertools::Itertools;
use text_size::TextRange;

use super::{
    Import, Level, Namespace,
    entities::{listed_members, member_outside_type},
    exports::{exports, whole_import},
};
use crate::{
    Code, Db, Definition, Diagnostic, Name, Role, SourceFile, Value, declared_names,
    diagnostics::{habits, suggest_nearest},
    imported_files,
    module::{PRELUDE, import_chain, imports_prelude_implicitly},
    module_name, parse,
    resolved::{Remarks, Resolved},
};

#[salsa::tracked(no_eq)]
pub(crate) fn resolve_imports(db: &dyn Db, file: SourceFile) -> Resolved<Vec<Import>> {
    let mut importer = Importer { db, file, remarks: Remarks::default() };
    let mut imports = Vec::new();
    if imports_prelude_implicitly(db, file) {
        let name = Name::new_static(PRELUDE);
        imports.push(Import::whole(db, &name, importer.find(&name, TextRange::default())));
    }
    imports.extend(parse(db, file).tree().imports().filter_map(|it| importer.import(&it)));
    Resolved { value: imports, remarks: importer.remarks }
}

impl Import {
    pub(super) fn whole(db: &dyn Db, module: &Name, file: Option<SourceFile>) -> Import {
        let names = match file {
            Some(file) => crate::grow(|| whole_import(db, file).clone()),
            None => Arc::new(Namespace::empty(true)),
        };
        let qualifier = module.clone();
        Import { file, qualifier, is_qualified_only: false, names, unresolved: Vec::new() }
    }
}

struct Importer<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    remarks: Remarks,
}

impl Importer<'_> {
    fn import(&mut self, declaration: &ast::Import) -> Option<Import> {
        let written = declaration.module_name()?;
        let (module, range) = (written.text(), written.syntax().text_range());
        let alias = declaration.alias().and_then(|alias| alias.module_name());
        if let Some(&target) = self.file.imports(self.db).get(&module) {
            for name in std::iter::once(&written).chain(&alias) {
                let range = name.syntax().text_range();
                self.remarks.record(range, Definition::Module(target), Role::Import);
            }
        }

        let mut import = Import::whole(self.db, &module, self.find(&module, range));
        import.is_qualified_only = declaration.qualified_token().is_some();
        import.qualifier = alias.map_or(import.qualifier, |alias| alias.text());
        match declaration.import_list() {
            Some(list) if list.hiding_token().is_some() => self.hide(&mut import, &module, &list),
            Some(list) => self.select(&mut import, &module, &list),
            None => {}
        }
        Some(import)
    }

    fn find(&mut self, module: &Name, range: TextRange) -> Option<SourceFile> {
        let db = self.db;
        let Some(&target) = self.file.imports(db).get(module) else {
            self.remarks.report(module_not_found(module, range));
            return None;
        };
        if !imported_files(db, self.file).contains(&target) {
            self.remarks.report(import_cycle(db, self.file, target, range));
            return None;
        }
        let actual = module_name(db, target);
        if actual != module {
            let message = format!("the file for `{module}` holds the module `{actual}`");
            let note = format!("That file must start with `module {module} where`.");
            let error = Diagnostic::new(Code::WrongModuleName, range, message);
            self.remarks.report(error.with_note(note));
        }
        Some(target)
    }

    fn select(&mut self, import: &mut Import, module: &Name, list: &ast::ImportList) {
        let mut selected = Namespace::empty(list.r_paren_token().is_none());
        for entity in list.entities() {
            let Some(name) = entity.name() else { continue };
            let mut found = self.entity(import, module, &entity, &name);
            if let (None, Some(&last)) = (entity.members(), found.last())
                && let Definition::Value(constructor @ Value::Constructor(_)) = last
            {
                found.pop();
                if let Some(parent) = constructor.parent(self.db).filter(|_| found.is_empty()) {
                    self.remarks.report(member_outside_type(self.db, last, parent, &name));
                }
            }
            match found.first() {
                Some(&first) => self.remarks.record(name.unqualified_range(), first, Role::Import),
                None => {
                    import.unresolved.push(name.text());
                    let all = entity.members().and_then(|members| members.dot_dot_token());
                    selected.is_incomplete |= all.is_some();
                }
            }
            let members = entity.members().into_iter().flat_map(|members| members.names());
            import.unresolved.extend(members.map(|member| member.text()));
            for definition in found {
                selected.insert(definition.name(self.db), definition);
            }
        }
        import.unresolved.retain(|name| selected.value(name).is_none());
        import.names = Arc::new(selected);
    }

    fn hide(&mut self, import: &mut Import, module: &Name, list: &ast::ImportList) {
        let mut remaining = Namespace::clone(&import.names);
        for entity in list.entities() {
            let Some(name) = entity.name() else { continue };
            let found = self.entity(import, module, &entity, &name);
            if let Some(&first) = found.first() {
                self.remarks.record(name.unqualified_range(), first, Role::Import);
            }
            for definition in found {
                remaining.remove(&definition.name(self.db), Level::of(definition));
            }
        }
        import.names = Arc::new(remaining);
    }

    /// What one item of a list refers to: a type or class first, then values.
    fn entity(
        &mut self,
        import: &Import,
        module: &Name,
        entity: &ast::Entity,
        name: &ast::Name,
    ) -> Vec<Definition> {
        let (db, text) = (self.db, name.text());
        let exported = import.file.map_or(&*import.names, |file| exports(db, file));
        let ty = exported.get(Level::Type, &text);
        let values = match (entity.members(), ty) {
            (None, _) => exported.get(Level::Value, &text).into_iter().collect(),
            (Some(members), Some(parent)) => {
                let available = |member| exported.contains(db, member);
                listed_members(db, parent, &members, available, Role::Import, &mut self.remarks)
            }
            (Some(_), None) => Vec::new(),
        };
        if ty.is_none() && values.is_empty() && !exported.is_incomplete {
            let error = self.not_exported(exported, module, name);
            self.remarks.report(error);
        }
        ty.into_iter().chain(values).collect()
    }

    fn not_exported(&self, exported: &Namespace, module: &Name, name: &ast::Name) -> Diagnostic {
        let text = name.text();
        let error = |message| Diagnostic::new(Code::NotExported, name.unqualified_range(), message);
        if exported.value(&text).is_some() {
            return error(format!("`{text}` is not a type or a class, so it takes no list"));
        }
        let error = error(format!("`{module}` does not export `{text}`"));
        let declared =
            self.file.imports(self.db).get(module).map(|&it| declared_names(self.db, it));
        if declared.is_some_and(|names| names.iter().any(|(name, _)| *name == text)) {
            return error.with_note("The module defines it, but its export list leaves it out.");
        }
        match habits::for_name(&text).filter(|_| module == PRELUDE) {
            Some(habit) => habit.explain(error, &text),
            None => suggest_nearest(error, &text, exported.iter().map(|(name, _)| name.as_str())),
        }
    }
}

fn module_not_found(module: &Name, range: TextRange) -> Diagnostic {
    let message = format!("cannot find the module `{module}`");
    let error = Diagnostic::new(Code::ModuleNotFound, range, message);
    // The implicit import of the Prelude has no text to mend.
    if range.is_empty() { error } else { habits::explain_module(error, module) }
}

fn import_cycle(db: &dyn Db, file: SourceFile, target: SourceFile, range: TextRange) -> Diagnostic {
    let name = module_name(db, file);
    if file == target {
        return Diagnostic::new(Code::ImportCycle, range, format!("`{name}` imports itself"));
    }
    let chain = import_chain(db, target, file);
    let chain =
        chain.iter().map(|&it| format!("`{}`", module_name(db, it))).join(", which imports ");
    Diagnostic::new(Code::ImportCycle, range, format!("`{name}` imports {chain}")).with_note(
        "Modules cannot import each other. Move what they share into a module of its own.",
    )
}
