//! Generated from `grammar/curry.ungram` by `cargo xtask codegen`. Do not edit.

use crate::ast::{support::*, *};

ast_enum!(Pat: NamePat, WildcardPat, LiteralPat, ApplyPat, TupleConstructorPat, OperatorPat, ParenPat, TuplePat, ListPat, AsPat, LazyPat, RecordPat, ErrorPat);

ast_node!(
    /// A variable or a constructor without arguments.
    NamePat: NAME_PAT);
impl NamePat {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
}

ast_node!(WildcardPat: WILDCARD_PAT);
impl WildcardPat {
    pub fn underscore_token(&self) -> Option<SyntaxToken> { token(&self.0, UNDERSCORE) }
}

ast_node!(LiteralPat: LITERAL_PAT);
impl LiteralPat {
    pub fn literal(&self) -> Option<Literal> { child(&self.0) }
}

ast_node!(
    /// A constructor or, in a functional pattern, a function with one or more arguments.
    ApplyPat: APPLY_PAT);
impl ApplyPat {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn args(&self) -> AstChildren<Pat> { children(&self.0) }
}

ast_node!(
    /// `(,) x y`
    TupleConstructorPat: TUPLE_CONSTRUCTOR_PAT);
impl TupleConstructorPat {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
    pub fn args(&self) -> AstChildren<Pat> { children(&self.0) }
}

ast_node!(
    /// `x : xs ++ ys`, as a row: fixities are not known yet.
    OperatorPat: OPERATOR_PAT);

ast_node!(ParenPat: PAREN_PAT);
impl ParenPat {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn pat(&self) -> Option<Pat> { child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(
    /// `(x, y)`, or `()` with no fields.
    TuplePat: TUPLE_PAT);
impl TuplePat {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn fields(&self) -> AstChildren<Pat> { children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(ListPat: LIST_PAT);
impl ListPat {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACKET) }
    pub fn elements(&self) -> AstChildren<Pat> { children(&self.0) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACKET) }
}

ast_node!(AsPat: AS_PAT);
impl AsPat {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn at_token(&self) -> Option<SyntaxToken> { token(&self.0, AT) }
    pub fn pat(&self) -> Option<Pat> { child(&self.0) }
}

ast_node!(LazyPat: LAZY_PAT);
impl LazyPat {
    pub fn tilde_token(&self) -> Option<SyntaxToken> { token(&self.0, TILDE) }
    pub fn pat(&self) -> Option<Pat> { child(&self.0) }
}

ast_node!(RecordPat: RECORD_PAT);
impl RecordPat {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACE) }
    pub fn fields(&self) -> AstChildren<FieldPat> { children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACE) }
}

ast_node!(FieldPat: FIELD_PAT);
impl FieldPat {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { token(&self.0, EQUALS) }
    pub fn pat(&self) -> Option<Pat> { child(&self.0) }
}

ast_node!(
    /// Stands where a pattern is required and none could be read. It may be empty.
    ErrorPat: ERROR_PAT);
impl ErrorPat {
    pub fn missing_token(&self) -> Option<SyntaxToken> { token(&self.0, MISSING) }
}
