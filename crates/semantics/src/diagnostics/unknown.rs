//! The message for a name that means nothing, with the best guess at what was meant.

use haldi_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};
use text_size::{TextRange, TextSize};

use super::{
    Code, Diagnostic, Edit,
    habits::{self, Habit},
    suggest_nearest,
};
use crate::{
    Db, Definition, Name, Scope, SourceFile, Value, declared_names, exports,
    module::{PRELUDE, options},
    module_name,
    resolved::{Expected, UnknownName},
    scope::{Level, Lookup},
};

/// The text in which unknown names are explained.
pub(super) struct Explainer<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) file: SourceFile,
    pub(super) scope: &'db Scope,
    pub(super) text: &'db str,
    pub(super) root: SyntaxNode,
}

impl Explainer<'_> {
    /// The diagnostic without any guess.
    pub(super) fn state(&self, unknown: &UnknownName) -> Diagnostic {
        let (range, name) = (unknown.range, &self.text[unknown.range]);
        let undefined = |noun: &str| {
            Diagnostic::new(Code::UnknownName, range, format!("{noun}`{name}` is not defined"))
        };
        let variable = |message: String| Diagnostic {
            severity: options(self.db, self.file).case_mode.severity(),
            ..Diagnostic::new(Code::CaseMode, range, message)
        };
        match unknown.expected {
            Expected::Value | Expected::Export => undefined(""),
            Expected::Constructor => undefined("the constructor "),
            Expected::Field => undefined("the field "),
            Expected::Class => undefined("the class "),
            Expected::Type
                if name.starts_with(char::is_lowercase) && unknown.qualifier.is_none() =>
            {
                let message = format!("the type variable `{name}` is not a parameter here");
                Diagnostic::new(Code::UnboundTypeVariable, range, message)
            }
            Expected::Type => undefined("the type "),
            Expected::ConstructorOrVariable => variable(format!(
                "`{name}` is no constructor, so it is a variable and matches anything"
            )),
            Expected::TypeOrVariable => variable(format!(
                "`{name}` is no type, so it is a variable and stands for any type"
            )),
        }
    }

    /// The diagnostic with a guess. `locals` are those in scope, the innermost first.
    pub(super) fn explain(&self, unknown: &UnknownName, locals: &[&str]) -> Diagnostic {
        let diagnostic = self.state(unknown);
        let UnknownName { name, expected, .. } = unknown;
        let qualifier = unknown.qualifier.as_deref();
        if let Some(qualifier) =
            qualifier.filter(|&it| self.scope.qualifiers().all(|known| known != it))
        {
            return self.explain_qualifier(diagnostic, qualifier, locals);
        }
        let explained = self
            .explain_split(&diagnostic, unknown)
            .or_else(|| self.explain_import(&diagnostic, unknown))
            .or_else(|| self.explain_level(&diagnostic, unknown));
        if let Some(explained) = explained {
            return explained;
        }

        let habit = habits::for_name(name).filter(|_| *expected != Expected::Field);
        let diagnostic = match habit {
            Some(habit @ Habit::In(_)) if qualifier.is_none() => habit.explain(diagnostic, name),
            Some(habit @ (Habit::Called(_) | Habit::Advice(_))) => habit.explain(diagnostic, name),
            _ => {
                let visible = self.scope.visible(qualifier).filter(|(_, it)| expected.admits(*it));
                let locals =
                    locals.iter().filter(|_| *expected == Expected::Value && qualifier.is_none());
                suggest_nearest(
                    diagnostic,
                    name,
                    locals.copied().chain(visible.map(|it| it.0.as_str())),
                )
            }
        };
        let can_be_free = *expected == Expected::Value && qualifier.is_none() && habit.is_none();
        if can_be_free { self.offer_free(diagnostic, name) } else { diagnostic }
    }

    fn explain_qualifier(
        &self,
        diagnostic: Diagnostic,
        qualifier: &str,
        locals: &[&str],
    ) -> Diagnostic {
        let range = TextRange::at(diagnostic.range.start(), TextSize::of(qualifier));
        let first = qualifier.split('.').next().unwrap_or(qualifier);
        if locals.contains(&first) || self.scope.value(None, first) != Lookup::NotFound {
            let spaced = self.text[diagnostic.range].replace('.', " . ");
            let edit = Edit::replace(diagnostic.range, spaced);
            return diagnostic
                .with_note(format!("Without spaces around the dot, `{qualifier}` names a module."))
                .with_fix("Put spaces around the dot", edit);
        }
        let target = self.file.imports(self.db).get(qualifier);
        let renamed =
            self.scope.imports().iter().find(|it| target.is_some() && it.file.as_ref() == target);
        let near = || super::nearest(qualifier, self.scope.qualifiers().map(Name::as_str));
        let note = format!("No import has the name `{qualifier}`.");
        match renamed.map(|import| import.qualifier.as_str()).or_else(near) {
            Some(known) => diagnostic
                .with_note(format!("{note} Did you mean `{known}`?"))
                .with_fix(format!("Change to `{known}`"), Edit::replace(range, known)),
            None => diagnostic.with_note(note),
        }
    }

    /// `_x`, which is two tokens.
    fn explain_split(&self, diagnostic: &Diagnostic, unknown: &UnknownName) -> Option<Diagnostic> {
        let before =
            super::token_at(&self.root, unknown.range.start().checked_sub(TextSize::new(1))?)?;
        let name = &unknown.name;
        let note =
            format!("No name starts with `_` in Curry, so `_{name}` is `_` and then `{name}`.");
        (before.kind() == SyntaxKind::UNDERSCORE).then(|| diagnostic.clone().with_note(note))
    }

    /// A name that a module has, and that does not get here as it was written.
    fn explain_import(&self, diagnostic: &Diagnostic, unknown: &UnknownName) -> Option<Diagnostic> {
        let (db, name, level) = (self.db, &unknown.name, unknown.expected.level());
        let diagnostic = diagnostic.clone();
        let admitted = |found: Option<Definition>| found.filter(|&it| unknown.expected.admits(it));
        if let Lookup::Ambiguous(all) = self.scope.lookup(level, None, name)
            && unknown.qualifier.is_none()
        {
            let meanings =
                itertools::join(all.iter().map(|it| format!("`{}`", it.full_name(db))), " and ");
            return Some(
                diagnostic.with_note(format!("The imports give both {meanings}. Qualify it.")),
            );
        }
        let files = || self.scope.imports().iter().filter_map(|import| import.file);
        let exported =
            files().find_map(|it| Some((it, admitted(exports(db, it).get(level, name))?)));
        if let Some((file, definition)) = exported {
            return Some(match self.scope.path_to(db, definition) {
                Some(path) => diagnostic
                    .with_note(format!("It is imported as `{path}`."))
                    .with_fix(format!("Change to `{path}`"), Edit::replace(unknown.range, path)),
                None => {
                    let module = module_name(db, file);
                    diagnostic
                        .with_note(format!("`{module}` has it, but the import leaves it out."))
                }
            });
        }
        let declares =
            |&file: &SourceFile| admitted(declared_names(db, file).get(level, name)).is_some();
        let module =
            module_name(db, files().filter(|&it| module_name(db, it) != PRELUDE).find(declares)?);
        Some(diagnostic.with_note(format!("`{module}` defines it, but does not export it.")))
    }

    /// A type where a constructor belongs, or the other way round.
    fn explain_level(&self, diagnostic: &Diagnostic, unknown: &UnknownName) -> Option<Diagnostic> {
        let other = match unknown.expected.level() {
            Level::Value => Level::Type,
            Level::Type => Level::Value,
        };
        let found = self.scope.lookup(other, unknown.qualifier.as_deref(), &unknown.name);
        let name = &unknown.name;
        let note = match *found.candidates().first()? {
            Definition::Value(constructor @ Value::Constructor(_)) => {
                format!(
                    "`{name}` is a constructor of the type `{}`.",
                    constructor.parent(self.db)?.name(self.db)
                )
            }
            Definition::Value(_) => return None,
            ty => format!("`{name}` is a {}, not a value.", ty.noun()),
        };
        Some(diagnostic.clone().with_note(note))
    }

    fn offer_free(&self, mut diagnostic: Diagnostic, name: &str) -> Diagnostic {
        let Some(edit) = self.declare_free(name, diagnostic.range) else { return diagnostic };
        let note =
            format!("To search for a value of `{name}`, declare it with `where {name} free`.");
        diagnostic.note.get_or_insert(note);
        diagnostic.with_fix(format!("Declare `{name}` as a free variable"), edit)
    }

    /// The edit for a name that is used as a variable might be, in the rule or goal around it.
    fn declare_free(&self, name: &str, range: TextRange) -> Option<Edit> {
        let used =
            self.root.covering_element(range).ancestors().nth(1).and_then(ast::NameExpr::cast)?;
        let is_called = used.syntax().parent().and_then(ast::ApplyExpr::cast).is_some_and(|call| {
            call.syntax().text_range().start() == used.syntax().text_range().start()
        });
        if is_called || !name.starts_with(char::is_lowercase) {
            return None;
        }

        let owner = used
            .syntax()
            .ancestors()
            .find(|it| matches!(it.kind(), SyntaxKind::RULE | SyntaxKind::GOAL))?;
        let rhs = owner.children().find(|it| it.kind() == SyntaxKind::RHS).unwrap_or(owner.clone());
        let end = rhs.last_child()?.text_range().end();
        let Some(clause) = rhs.children().find_map(ast::WhereClause::cast) else {
            let separator = match owner.kind() {
                SyntaxKind::GOAL => String::new(),
                _ => super::new_line_at(self.text, owner.text_range().start()),
            };
            return Some(Edit::insert(end, format!("{separator} where {name} free")));
        };
        let free =
            clause.decls().find_map(|it| ast::FreeDecl::cast(it.syntax().clone())?.names().last());
        Some(match (free, clause.decls().next()) {
            (Some(last), _) => Edit::insert(last.syntax().text_range().end(), format!(", {name}")),
            (None, Some(first)) => {
                let start = first.syntax().text_range().start();
                let separator = match clause.block()?.l_brace_token() {
                    Some(_) => "; ".to_owned(),
                    None => super::new_line_at(self.text, start),
                };
                Edit::insert(start, format!("{name} free{separator}"))
            }
            (None, None) if clause.block().is_none() => Edit::insert(end, format!(" {name} free")),
            (None, None) => return None,
        })
    }
}
