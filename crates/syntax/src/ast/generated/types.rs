//! Generated from `grammar/curry.ungram` by `cargo xtask codegen`. Do not edit.

use crate::ast::{support::*, *};

ast_node!(QualifiedType: QUALIFIED_TYPE);
impl QualifiedType {
    pub fn context(&self) -> Option<Context> { child(&self.0) }
    pub fn ty(&self) -> Option<Type> { child(&self.0) }
}

ast_node!(
    /// `Eq a =>` or `(Eq a, Show b) =>`
    Context: CONTEXT);
impl Context {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn constraints(&self) -> AstChildren<Constraint> { children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { token(&self.0, FAT_ARROW) }
}

ast_node!(Constraint: CONSTRAINT);
impl Constraint {
    pub fn class(&self) -> Option<Name> { child(&self.0) }
    pub fn args(&self) -> AstChildren<Type> { children(&self.0) }
}

ast_enum!(Type: NameType, WildcardType, ApplyType, FunctionType, ParenType, TupleType, ListType, TupleConstructorType, ListConstructorType, ArrowConstructorType, ErrorType);

ast_node!(
    /// A type constructor or a type variable.
    NameType: NAME_TYPE);
impl NameType {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
}

ast_node!(WildcardType: WILDCARD_TYPE);
impl WildcardType {
    pub fn underscore_token(&self) -> Option<SyntaxToken> { token(&self.0, UNDERSCORE) }
}

ast_node!(ApplyType: APPLY_TYPE);
impl ApplyType {
    pub fn function(&self) -> Option<Type> { child(&self.0) }
    pub fn args(&self) -> AstChildren<Type> { children_from(&self.0, 1) }
}

ast_node!(
    /// `a -> b -> c`, as a row of two or more types.
    FunctionType: FUNCTION_TYPE);
impl FunctionType {
    pub fn types(&self) -> AstChildren<Type> { children(&self.0) }
}

ast_node!(ParenType: PAREN_TYPE);
impl ParenType {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn ty(&self) -> Option<Type> { child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(
    /// `(a, b)`, or `()` with no fields.
    TupleType: TUPLE_TYPE);
impl TupleType {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn fields(&self) -> AstChildren<Type> { children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(ListType: LIST_TYPE);
impl ListType {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACKET) }
    pub fn element(&self) -> Option<Type> { child(&self.0) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACKET) }
}

ast_node!(
    /// `(,)`, `(,,)` and so on.
    TupleConstructorType: TUPLE_CONSTRUCTOR_TYPE);
impl TupleConstructorType {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(ListConstructorType: LIST_CONSTRUCTOR_TYPE);
impl ListConstructorType {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACKET) }
}

ast_node!(ArrowConstructorType: ARROW_CONSTRUCTOR_TYPE);
impl ArrowConstructorType {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { token(&self.0, ARROW) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(
    /// Stands where a type is required and none could be read. It may be empty.
    ErrorType: ERROR_TYPE);
impl ErrorType {
    pub fn missing_token(&self) -> Option<SyntaxToken> { token(&self.0, MISSING) }
}
