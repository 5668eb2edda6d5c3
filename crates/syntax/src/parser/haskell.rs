//! Haskell that Curry lacks, and that shows in the tokens around an error. The habits that only
//! the grammar can recognise are reported there.

use text_size::TextRange;

use super::Parser;
use crate::{ErrorCode, SyntaxError, SyntaxKind::*};

impl Parser<'_> {
    /// Reports that Curry has no such `feature`, at the next token.
    pub(crate) fn lacks(&mut self, feature: &str, instead: &str) {
        self.report(self.lack(feature, instead));
    }

    pub(crate) fn lack(&self, feature: &str, instead: &str) -> SyntaxError {
        let message = format!("unlike Haskell, Curry has no {feature}");
        SyntaxError::new(ErrorCode::HaskellSyntax, self.range(), message).with_note(instead)
    }

    pub(super) fn haskell_habit(&self) -> Option<SyntaxError> {
        let range = self.range();
        let previous = self.previous();
        let touches_previous = previous.is_some_and(|it| it.range.end() == range.start());
        let next = self.tokens.get(self.position + 1);
        let touches_next = next.is_some_and(|it| it.range.start() == range.end());
        let is_prefix =
            touches_next && matches!(self.nth(1), IDENT | QUALIFIED_IDENT | L_PAREN | L_BRACKET);

        Some(match (self.nth_back(1), self.current) {
            (Some(UNDERSCORE), IDENT) if touches_previous => {
                self.leading_underscore(previous?.range)
            }
            (_, UNDERSCORE) if touches_next && self.nth(1) == IDENT => {
                self.leading_underscore(range)
            }
            (_, OPERATOR) if is_prefix && self.nth_text(0) == "!" => {
                self.lack("strictness marks or bang patterns", "`$!` evaluates an argument first")
            }
            (_, AT) if is_prefix && !touches_previous => {
                self.lack("type applications", "annotate the expression: `(read s :: Int)`")
            }
            (Some(BACKSLASH), CASE_KW) => self
                .lack("`\\case`", "name the argument: `\\x -> case x of`")
                .with_fix("Name the argument", range, "x -> case x of"),
            (Some(IF_KW), BAR) => self.lack("multi-way `if`", "use guards, or `else if`"),
            (_, DERIVING_KW) if self.nth(1) == INSTANCE_KW => {
                self.lack("standalone deriving", "add `deriving` to the declaration of the type")
            }
            (Some(TYPE_KW | DATA_KW), INSTANCE_KW) => self.type_families(),
            (_, IMPORT_KW) if previous.is_some_and(|it| &self.text[it.range] == "foreign") => {
                self.lack("`foreign` declarations", "give a signature, and declare `f external`")
            }
            _ => return None,
        })
    }

    pub(crate) fn type_families(&self) -> SyntaxError {
        self.lack("type families", "a class with a functional dependency can often stand in")
    }

    fn leading_underscore(&self, underscore: TextRange) -> SyntaxError {
        let error = self.lack("names that start with `_`", "`_x` is read as `_` followed by `x`");
        SyntaxError { range: underscore, ..error }.with_fix("Remove the `_`", underscore, "")
    }
}
