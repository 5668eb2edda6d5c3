//! The codes of diagnostics. Scripts rely on their text, and `docs/diagnostics.md` lists them.

use std::fmt;

use crate::Severity;

macro_rules! codes {
    ($($severity:ident { $($variant:ident = $text:literal,)* })*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Code {
            $($($variant,)*)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$($(Code::$variant,)*)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $($(Code::$variant => $text,)*)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $($(Code::$variant => Severity::$severity,)*)*
                }
            }
        }
    };
}

codes! {
    // Modules.
    Error {
        ModuleNotFound = "module-not-found",
    }
    // Names.
    Error {
        UnknownName = "unknown-name",
        MissingExtension = "missing-extension",
    }
    // Kinds, classes and types.
    Error {
        TypeMismatch = "type-mismatch",
    }
    // Likely mistakes.
    Warning {
        UnusedBinding = "unused-binding",
    }
}

impl Code {
    /// Whether it marks code that could be removed, which an editor shows faded.
    pub fn marks_unused(self) -> bool {
        matches!(self, Code::UnusedBinding)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
