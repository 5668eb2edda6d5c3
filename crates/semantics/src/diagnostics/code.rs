//! The codes of diagnostics. Scripts rely on their text, and `docs/diagnostics.md` lists them.

use std::fmt;

use haldi_syntax::ErrorCode;

use crate::Severity;

macro_rules! codes {
    ($($severity:ident { $($variant:ident = $text:literal,)* })*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Code {
            Syntax(ErrorCode),
            $($($variant,)*)*
        }

        impl Code {
            pub fn all() -> impl Iterator<Item = Code> {
                let syntax = ErrorCode::ALL.iter().map(|&code| Code::Syntax(code));
                syntax.chain([$($(Code::$variant,)*)*])
            }

            pub fn as_str(self) -> &'static str {
                match self {
                    Code::Syntax(code) => code.as_str(),
                    $($(Code::$variant => $text,)*)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    Code::Syntax(_) => Severity::Error,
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
        WrongModuleName = "wrong-module-name",
        ImportCycle = "import-cycle",
        NotExported = "not-exported",
        UnknownMember = "unknown-member",
        MemberOutsideType = "member-outside-type",
        ModuleNotImported = "module-not-imported",
        ConflictingExports = "conflicting-exports",
        UnknownOption = "unknown-option",
        MalformedFormula = "malformed-formula",
    }
    // Names.
    Error {
        UnknownName = "unknown-name",
        AmbiguousName = "ambiguous-name",
        WrongKindOfName = "wrong-kind-of-name",
        DuplicateDefinition = "duplicate-definition",
        DuplicateSignature = "duplicate-signature",
        SignatureWithoutDefinition = "signature-without-definition",
        ExternalWithoutSignature = "external-without-signature",
        LocalExternal = "local-external",
        DifferentArities = "different-arities",
        ConstructorArity = "constructor-arity",
        RepeatedVariable = "repeated-variable",
        InvalidFunctionalPattern = "invalid-functional-pattern",
        InvalidDefaultRule = "invalid-default-rule",
        InvalidPragma = "invalid-pragma",
        InvalidFixity = "invalid-fixity",
        OperatorConflict = "operator-conflict",
        DuplicateField = "duplicate-field",
        WrongField = "wrong-field",
        UnknownMethod = "unknown-method",
        InvalidParameter = "invalid-parameter",
        UnboundTypeVariable = "unbound-type-variable",
        MissingExtension = "missing-extension",
    }
    // Kinds, classes and types.
    Error {
        TypeMismatch = "type-mismatch",
        TooFewArguments = "too-few-arguments",
        TooManyArguments = "too-many-arguments",
        InfiniteType = "infinite-type",
        SignatureTooGeneral = "signature-too-general",
        MissingConstraint = "missing-constraint",
        MissingInstance = "missing-instance",
        OverlappingInstances = "overlapping-instances",
        AmbiguousType = "ambiguous-type",
        OverloadedGoal = "overloaded-goal",
        KindMismatch = "kind-mismatch",
        RecursiveDeclaration = "recursive-declaration",
        InvalidConstraint = "invalid-constraint",
        InvalidInstance = "invalid-instance",
        DuplicateInstance = "duplicate-instance",
        NotDerivable = "not-derivable",
        TypeTooLarge = "type-too-large",
    }
    // Only in languages other than Curry.
    Error {
        UnsupportedConstruct = "unsupported-construct",
        AmbiguousTerm = "ambiguous-term",
        ResultCount = "result-count",
    }
    Warning {
        NeverValid = "never-valid",
    }
    // Likely mistakes.
    Warning {
        Preprocessor = "preprocessor",
        DefaultRuleWithoutPragma = "default-rule-without-pragma",
        CaseMode = "case-mode",
        DisjoinedRules = "disjoined-rules",
        MissingFields = "missing-fields",
        IncompletePatterns = "incomplete-patterns",
        OverlappingRules = "overlapping-rules",
        UnreachableAlternative = "unreachable-alternative",
        UnusedBinding = "unused-binding",
        UnusedFunction = "unused-function",
        ShadowedName = "shadowed-name",
        ShadowedImport = "shadowed-import",
        MissingSignature = "missing-signature",
        MissingMethods = "missing-methods",
        OrphanInstance = "orphan-instance",
        RedundantConstraint = "redundant-constraint",
        RepeatedImport = "repeated-import",
        AliasClash = "alias-clash",
    }
    // Found by comparing a program with its specification.
    Error {
        WrongRule = "wrong-rule",
        MissingRule = "missing-rule",
        BadSpecification = "bad-specification",
    }
    Warning {
        SuspectRule = "suspect-rule",
        PossibleFault = "possible-fault",
        PartialSpecification = "partial-specification",
    }
    // What runs on the machine, but cannot be compiled for the RCX.
    Warning {
        RcxRecursiveData = "rcx-recursive-data",
        RcxFreeVariable = "rcx-free-variable",
        RcxChoice = "rcx-choice",
        RcxOverflow = "rcx-overflow",
        RcxUnsupported = "rcx-unsupported",
    }
    // Shown only in an editor.
    Warning {
        NoMatchingRule = "no-matching-rule",
    }
    Hint {
        ConjunctOrder = "conjunct-order",
    }
}

impl Code {
    /// Whether it marks code that could be removed, which an editor shows faded.
    pub fn marks_unused(self) -> bool {
        matches!(self, Code::UnusedBinding | Code::UnusedFunction | Code::UnreachableAlternative)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
