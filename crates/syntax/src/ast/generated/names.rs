//! Generated from `grammar/curry.ungram` by `cargo xtask codegen`. Do not edit.

use crate::ast::{support::*, *};

ast_node!(
    /// Any occurrence of a name, with its parentheses or backquotes: `x`, `M.x`, `+`, `(+)`, `(:)`.
    /// Its parent says whether it defines or uses. It is `_` only as a parameter of a type.
    Name: NAME);

ast_node!(
    /// `Data.List`
    ModuleName: MODULE_NAME);

ast_node!(
    /// A number, a character or a string. Only in a pattern can it have a sign.
    Literal: LITERAL);
impl Literal {
    pub fn minus_token(&self) -> Option<SyntaxToken> { token(&self.0, MINUS) }
    pub fn int_token(&self) -> Option<SyntaxToken> { token(&self.0, INT) }
    pub fn float_token(&self) -> Option<SyntaxToken> { token(&self.0, FLOAT) }
    pub fn char_token(&self) -> Option<SyntaxToken> { token(&self.0, CHAR) }
    pub fn string_token(&self) -> Option<SyntaxToken> { token(&self.0, STRING) }
}
