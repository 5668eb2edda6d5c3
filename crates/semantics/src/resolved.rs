//! What resolving names leaves behind besides its result: occurrences and errors.

use haldi_syntax::{AstNode, ast};
use itertools::Itertools;
use text_size::{TextRange, TextSize};

use crate::{
    Code, Db, Definition, Diagnostic, Edit, Name, Occurrence, Role, Scope, Value, module::PRELUDE,
    module_name, prefix_form, scope::Level,
};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Resolved<T> {
    pub(crate) value: T,
    pub(crate) remarks: Remarks,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Remarks {
    /// Added to the ranges of the syntax nodes that are passed in.
    pub(crate) offset: TextSize,
    pub(crate) occurrences: Vec<Occurrence>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) unknown: Vec<UnknownName>,
}

/// A name that means nothing. Its diagnostic is made later, since finding a near name or a missing
/// import reads far more than resolution should depend on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct UnknownName {
    /// Of the name with its qualifier.
    pub(crate) range: TextRange,
    pub(crate) qualifier: Option<Name>,
    pub(crate) name: Name,
    pub(crate) expected: Expected,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expected {
    Value,
    /// The head of a pattern or of a record.
    Constructor,
    Field,
    Type,
    Class,
    Export,
    /// A capitalised name in a pattern. It is a variable, which is legal and seldom meant.
    ConstructorOrVariable,
    /// The same in a type.
    TypeOrVariable,
}

impl Expected {
    pub(crate) fn level(self) -> Level {
        match self {
            Expected::Type | Expected::Class | Expected::TypeOrVariable => Level::Type,
            _ => Level::Value,
        }
    }

    pub(crate) fn admits(self, definition: Definition) -> bool {
        match self {
            Expected::Export => true,
            Expected::Value | Expected::Constructor => definition.as_value().is_some(),
            Expected::ConstructorOrVariable => {
                matches!(definition, Definition::Value(Value::Constructor(_)))
            }
            Expected::Field => matches!(definition, Definition::Value(Value::Field(_))),
            Expected::Type | Expected::TypeOrVariable => matches!(definition, Definition::Type(_)),
            Expected::Class => matches!(definition, Definition::Class(_)),
        }
    }
}

impl Remarks {
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub(crate) fn record(&mut self, range: TextRange, definition: Definition, role: Role) {
        self.occurrences.push(Occurrence { range, definition, role });
    }

    /// Records a name from `scope`, and its qualifier.
    pub(crate) fn record_name(
        &mut self,
        db: &dyn Db,
        scope: &Scope,
        name: &ast::Name,
        definition: Definition,
        role: Role,
    ) {
        if let Some(qualifier) = name.qualifier() {
            let range = TextRange::at(self.token_range(name).start(), TextSize::of(&*qualifier));
            let module = scope.module_behind(db, &qualifier, definition);
            self.record(range, Definition::Module(module), Role::Use);
        }
        self.record(name.unqualified_range() + self.offset, definition, role);
    }

    /// Says nothing if the name may come from an import whose error is reported already.
    pub(crate) fn report_unknown(&mut self, scope: &Scope, name: &ast::Name, expected: Expected) {
        let (range, qualifier, name) = (self.token_range(name), name.qualifier(), name.text());
        if !name.is_empty() && !scope.may_have_lost(qualifier.as_deref(), &name) {
            self.unknown.push(UnknownName { range, qualifier, name, expected });
        }
    }

    pub(crate) fn report_ambiguous(
        &mut self,
        db: &dyn Db,
        scope: &Scope,
        name: &ast::Name,
        candidates: &[Definition],
    ) {
        let range = self.token_range(name);
        let meanings = candidates.iter().map(|it| format!("`{}`", it.full_name(db))).join(" or ");
        let message = format!("`{}` is ambiguous: it could mean {meanings}", name.text());
        let is_preludes = |it: &Definition| {
            matches!(it, Definition::Value(Value::Function(_) | Value::Method(_)))
                && it.file(db).is_some_and(|file| module_name(db, file) == PRELUDE)
        };
        let note = match candidates.iter().any(is_preludes) {
            true => {
                let name = prefix_form(&name.text());
                format!("Qualify the name, or write `import Prelude hiding ({name})`.")
            }
            false => "Qualify the name, or import only one of them.".to_owned(),
        };
        let mut error = Diagnostic::new(Code::AmbiguousName, range, message).with_note(note);
        for path in candidates.iter().filter_map(|&candidate| scope.path_to(db, candidate)) {
            error = error.with_fix(format!("Write `{path}`"), Edit::replace(range, path));
        }
        self.report(error);
    }

    /// The name with its qualifier, and without brackets or backquotes.
    pub(crate) fn token_range(&self, name: &ast::Name) -> TextRange {
        name.token().map_or(name.syntax().text_range(), |token| token.text_range()) + self.offset
    }
}
