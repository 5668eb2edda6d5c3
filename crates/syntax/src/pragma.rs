//! Pragmas. Each is a single trivia token, whose text is read on demand.

use text_size::TextRange;

use crate::{SyntaxKind, SyntaxToken, lines::range};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Extension {
    AnonFreeVars,
    Cpp,
    FlexibleContexts,
    FlexibleInstances,
    FunctionalDependencies,
    FunctionalPatterns,
    MultiParamTypeClasses,
    NegativeLiterals,
    NoAnonFreeVars,
    NoDataDeriving,
    NoFunctionalPatterns,
    NoImplicitPrelude,
}

impl Extension {
    /// Every extension, with its name in a `LANGUAGE` pragma.
    pub const ALL: [(&str, Extension); 12] = [
        ("AnonFreeVars", Extension::AnonFreeVars),
        ("CPP", Extension::Cpp),
        ("FlexibleContexts", Extension::FlexibleContexts),
        ("FlexibleInstances", Extension::FlexibleInstances),
        ("FunctionalDependencies", Extension::FunctionalDependencies),
        ("FunctionalPatterns", Extension::FunctionalPatterns),
        ("MultiParamTypeClasses", Extension::MultiParamTypeClasses),
        ("NegativeLiterals", Extension::NegativeLiterals),
        ("NoAnonFreeVars", Extension::NoAnonFreeVars),
        ("NoDataDeriving", Extension::NoDataDeriving),
        ("NoFunctionalPatterns", Extension::NoFunctionalPatterns),
        ("NoImplicitPrelude", Extension::NoImplicitPrelude),
    ];

    pub fn from_name(name: &str) -> Option<Extension> {
        Extension::ALL.iter().find(|(known, _)| *known == name).map(|&(_, extension)| extension)
    }
}

/// `{-# NAME arguments #-}`
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pragma(SyntaxToken);

impl Pragma {
    pub fn cast(token: SyntaxToken) -> Option<Pragma> {
        (token.kind() == SyntaxKind::PRAGMA).then_some(Pragma(token))
    }

    pub fn text_range(&self) -> TextRange {
        self.0.text_range()
    }

    /// The first word as it is written: `LANGUAGE`, `OPTIONS_FRONTEND`, `TABLE`.
    pub fn name(&self) -> &str {
        self.parts().name
    }

    /// What follows the name, trimmed.
    pub fn arguments(&self) -> &str {
        self.parts().arguments
    }

    /// Where [`Pragma::arguments`] is in the file.
    pub fn arguments_range(&self) -> TextRange {
        let offset = self.arguments().as_ptr().addr() - self.0.text().as_ptr().addr();
        range(offset, offset + self.arguments().len()) + self.text_range().start()
    }

    /// The known extensions that a `LANGUAGE` pragma names. Any other name is a syntax error.
    pub fn extensions(&self) -> impl Iterator<Item = Extension> {
        self.parts().extensions()
    }

    /// The words of an `OPTIONS_FRONTEND` or `OPTIONS_CYMAKE` pragma.
    pub fn frontend_options(&self) -> impl Iterator<Item = &str> {
        self.parts().frontend_options()
    }

    fn parts(&self) -> PragmaParts<'_> {
        PragmaParts::new(self.0.text())
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct PragmaParts<'a> {
    pub(crate) name: &'a str,
    pub(crate) arguments: &'a str,
}

impl<'a> PragmaParts<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let body = text.strip_prefix("{-#").unwrap_or(text);
        let body = body.strip_suffix("#-}").or(body.strip_suffix("-}")).unwrap_or(body).trim();
        let end = body.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(body.len());
        PragmaParts { name: &body[..end], arguments: body[end..].trim_start() }
    }

    pub(crate) fn is_language(self) -> bool {
        self.name.eq_ignore_ascii_case("LANGUAGE")
    }

    /// The tool of an `OPTIONS_TOOL` pragma, which is empty for plain `OPTIONS`.
    pub(crate) fn tool(self) -> Option<&'a str> {
        let (word, tool) = self.name.split_once('_').unwrap_or((self.name, ""));
        word.eq_ignore_ascii_case("OPTIONS").then_some(tool)
    }

    pub(crate) fn extensions(self) -> impl Iterator<Item = Extension> {
        let list = if self.is_language() { self.arguments } else { "" };
        let code = list.lines().map(|line| line.split_once("--").map_or(line, |(code, _)| code));
        code.flat_map(|it| it.split(|c: char| !c.is_alphanumeric()))
            .filter_map(Extension::from_name)
    }

    pub(crate) fn frontend_options(self) -> impl Iterator<Item = &'a str> {
        let is_frontend = |tool: &str| ["FRONTEND", "CYMAKE"].contains(&&*tool.to_uppercase());
        if self.tool().is_some_and(is_frontend) { self.arguments } else { "" }.split_whitespace()
    }
}
