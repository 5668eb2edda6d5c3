//! Capitals. Scope alone decides what a name is, and the case mode says how it ought to look.

use haldi_syntax::ast;

use super::Resolver;
use crate::{Code, Diagnostic, Severity, module::CaseMode, resolved::Expected};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum NameKind {
    Variable,
    Function,
    /// Of values or of types. Classes count too.
    Constructor,
}

impl CaseMode {
    /// `None` if either case will do.
    fn capitalises(self, kind: NameKind) -> Option<bool> {
        match self {
            CaseMode::Free => None,
            CaseMode::Curry | CaseMode::Haskell => Some(kind == NameKind::Constructor),
            CaseMode::Goedel => Some(kind != NameKind::Variable),
            CaseMode::Prolog => Some(kind == NameKind::Variable),
        }
    }

    /// How bad it is to break this mode.
    pub(crate) fn severity(self) -> Severity {
        if self == CaseMode::Curry { Severity::Warning } else { Severity::Error }
    }
}

impl Resolver<'_> {
    pub(super) fn check_case(&mut self, name: &ast::Name, kind: NameKind, noun: &str) {
        let (mode, text) = (self.options.case_mode, name.text());
        let letter = match mode.capitalises(kind) {
            Some(true) if text.starts_with(char::is_lowercase) => "a capital",
            Some(false) if text.starts_with(char::is_uppercase) => "a small letter",
            _ => return,
        };
        let message = format!("the {noun} `{text}` should start with {letter}");
        let note = format!("This file is checked with `--case-mode={}`.", mode.name());
        let diagnostic = Diagnostic::new(Code::CaseMode, self.name_range(name), message);
        self.report(Diagnostic { severity: mode.severity(), ..diagnostic.with_note(note) });
    }

    /// Checks a name that is a variable only because nothing in scope has it. `false` if it looks
    /// like a constructor or type of an import that failed, and is best left without a meaning.
    pub(super) fn check_implicit_variable(&mut self, name: &ast::Name, expected: Expected) -> bool {
        let (mode, text) = (self.options.case_mode, name.text());
        let capitalises_variables = mode.capitalises(NameKind::Variable);
        if capitalises_variables == Some(true) || !text.starts_with(char::is_uppercase) {
            self.check_case(name, NameKind::Variable, "variable");
            return true;
        }
        if capitalises_variables == Some(false) {
            self.positions.remarks.report_unknown(&self.scope, name, expected);
        }
        !self.scope.may_have_lost(None, &text)
    }
}
