//! Why a program cannot be compiled for the brick.

use haldi_core::{Literal, QualifiedName, Span};
use haldi_semantics::{Code, Diagnostic};
use num_traits::ToPrimitive;
use text_size::TextRange;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Problem {
    pub(crate) span: Option<Span>,
    pub(crate) reason: Reason,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    /// What would be stored, and the type in it that is recursive.
    RecursiveType(&'static str, String),
    GrowingData,
    UnboundedActions,
    KeptMailbox,
    FreeVariable,
    FunctionalPattern,
    Choice,
    OverlappingRules(String),
    WideLiteral(String),
    WideResult(i32),
    Float,
    External(String),
    MixedTypes,
    SharedPort(usize),
    UnknownSensors,
    Endless,
    TooLarge,
}

impl Reason {
    pub(crate) fn of_literal(literal: &Literal) -> Option<Reason> {
        match literal {
            Literal::Int(number) if number.to_i16().is_none() => {
                let digits = number.to_string();
                let shown = if digits.len() > 24 {
                    "this number".to_owned()
                } else {
                    format!("`{digits}`")
                };
                Some(Reason::WideLiteral(shown))
            }
            Literal::Char(character) if u32::from(*character).to_i16().is_none() => {
                Some(Reason::WideLiteral(format!("the character U+{:X}", u32::from(*character))))
            }
            Literal::Float(_) => Some(Reason::Float),
            Literal::Int(_) | Literal::Char(_) => None,
        }
    }

    pub(crate) fn of_external(function: &QualifiedName) -> Reason {
        match (function.module.as_str(), function.name.as_str()) {
            ("Prelude", "?") => Reason::Choice,
            ("Prelude", "=:<=") => Reason::FunctionalPattern,
            ("Prelude", name) if name.to_lowercase().contains("float") => Reason::Float,
            ("Prelude", name) if name.starts_with("show") => Reason::External("show".to_owned()),
            (_, name) => Reason::External(name.to_owned()),
        }
    }

    /// Whether going on would only meet it again and again.
    pub(crate) fn is_endless(&self) -> bool {
        use Reason::*;
        matches!(self, GrowingData | UnboundedActions | Endless | TooLarge)
    }

    pub(crate) fn diagnostic(&self, range: TextRange) -> Diagnostic {
        use Reason::*;
        let code = match self {
            RecursiveType(..) | GrowingData | UnboundedActions | KeptMailbox => {
                Code::RcxRecursiveData
            }
            FreeVariable | FunctionalPattern => Code::RcxFreeVariable,
            Choice | OverlappingRules(_) => Code::RcxChoice,
            WideLiteral(_) | WideResult(_) => Code::RcxOverflow,
            Float | External(_) | MixedTypes | SharedPort(_) | UnknownSensors | Endless
            | TooLarge => Code::RcxUnsupported,
        };
        let message = format!("cannot be compiled for the RCX: {}", self.message());
        Diagnostic::new(code, range, message).with_note(self.advice())
    }

    fn message(&self) -> String {
        use Reason::*;
        match self {
            RecursiveType(what, ty) => format!("{what} holds recursive data, of the type `{ty}`"),
            GrowingData => "this builds recursive data with no bound on its size".into(),
            UnboundedActions => "this list of actions has no end".into(),
            KeptMailbox => "this keeps the mailbox beyond the step that looks at it".into(),
            FreeVariable => "this is a free variable".into(),
            FunctionalPattern => "a functional pattern needs free variables".into(),
            Choice => "this is a choice between values".into(),
            OverlappingRules(name) => {
                format!("this rule of `{name}` applies along with an earlier one")
            }
            WideLiteral(number) => format!("{number} does not fit in 16 bits"),
            WideResult(number) => format!("this comes to {number}, which does not fit in 16 bits"),
            Float => "this needs floating-point numbers".into(),
            External(name) => format!("this needs `{name}`, which only Haldi's machine has"),
            MixedTypes => "this stores values of several types in one place".into(),
            SharedPort(port) => format!("`In_{port}` has two sensors"),
            UnknownSensors => "`sensors` is not a fixed, finite list".into(),
            Endless => "the compiler finds no end to this recursion".into(),
            TooLarge => "the code for this would be far too large".into(),
        }
    }

    fn advice(&self) -> &'static str {
        use Reason::*;
        match self {
            RecursiveType(..) | GrowingData => {
                "The brick has no heap, so all data has a fixed size. Use a number, a tuple or a \
                 type that does not contain itself."
            }
            UnboundedActions => "Let a process perform one action in each step, and call itself.",
            KeptMailbox => "Take what you need from the mailbox in this rule, and pass that on.",
            FreeVariable | FunctionalPattern => {
                "The brick does not search. Compute the value, or match constructors."
            }
            Choice => "The brick does not search. Between processes, `<+>` chooses.",
            OverlappingRules(_) => {
                "Every rule that matches gives a value, and the brick does not search. Use guards \
                 or `case`."
            }
            WideLiteral(_) | WideResult(_) => {
                "Numbers on the brick go from -32768 to 32767. For a longer time, wait several times."
            }
            Float => "Use whole numbers, in a smaller unit if need be.",
            External(_) => "Keep it to functions that `go` and `sensors` do not call.",
            MixedTypes => "Give the function a signature without type variables.",
            SharedPort(_) => "List the port once, with all of its triggers.",
            UnknownSensors => "Write out each port with its sensor and its triggers.",
            Endless => {
                "Put it behind `>>>` or `Proc`, or give it a case that ends. It cannot gather a \
                 list whose length depends on the robot."
            }
            TooLarge => "Move repeated parts into processes, and call them with `Proc`.",
        }
    }
}
