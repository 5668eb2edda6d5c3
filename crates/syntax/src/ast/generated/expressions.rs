//! Generated from `grammar/curry.ungram` by `cargo xtask codegen`. Do not edit.

use crate::ast::{support::*, *};

ast_enum!(Expr: NameExpr, WildcardExpr, LiteralExpr, ApplyExpr, OperatorExpr, LeftSection, RightSection, ParenExpr, TupleExpr, TupleConstructorExpr, ListExpr, RangeExpr, Comprehension, RecordExpr, RecordUpdate, TypedExpr, LambdaExpr, LetExpr, DoExpr, IfExpr, CaseExpr, ErrorExpr);

ast_node!(
    /// A variable, a function or a constructor.
    NameExpr: NAME_EXPR);
impl NameExpr {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
}

ast_node!(
    /// An anonymous free variable.
    WildcardExpr: WILDCARD_EXPR);
impl WildcardExpr {
    pub fn underscore_token(&self) -> Option<SyntaxToken> { token(&self.0, UNDERSCORE) }
}

ast_node!(LiteralExpr: LITERAL_EXPR);
impl LiteralExpr {
    pub fn literal(&self) -> Option<Literal> { child(&self.0) }
}

ast_node!(
    /// A function with one or more arguments.
    ApplyExpr: APPLY_EXPR);
impl ApplyExpr {
    pub fn function(&self) -> Option<Expr> { child(&self.0) }
    pub fn args(&self) -> AstChildren<Expr> { children_from(&self.0, 1) }
}

ast_node!(
    /// `- a * b + c`, as a row: fixities are not known yet. `-x` alone is a row too.
    OperatorExpr: OPERATOR_EXPR);

ast_node!(
    /// `(a + b *)`, where the operand is the row `a + b`.
    LeftSection: LEFT_SECTION);
impl LeftSection {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn operand(&self) -> Option<Expr> { child(&self.0) }
    pub fn operator(&self) -> Option<Name> { child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(RightSection: RIGHT_SECTION);
impl RightSection {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn operator(&self) -> Option<Name> { child(&self.0) }
    pub fn operand(&self) -> Option<Expr> { child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(ParenExpr: PAREN_EXPR);
impl ParenExpr {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn expr(&self) -> Option<Expr> { child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(
    /// `(x, y)`, or `()` with no fields.
    TupleExpr: TUPLE_EXPR);
impl TupleExpr {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn fields(&self) -> AstChildren<Expr> { children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(
    /// `(,)`, `(,,)` and so on.
    TupleConstructorExpr: TUPLE_CONSTRUCTOR_EXPR);
impl TupleConstructorExpr {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(ListExpr: LIST_EXPR);
impl ListExpr {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACKET) }
    pub fn elements(&self) -> AstChildren<Expr> { children(&self.0) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACKET) }
}

ast_node!(RangeExpr: RANGE_EXPR);
impl RangeExpr {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACKET) }
    pub fn from(&self) -> Option<Expr> { child(&self.0) }
    pub fn then(&self) -> Option<Expr> { child_after(&self.0, COMMA) }
    pub fn dot_dot_token(&self) -> Option<SyntaxToken> { token(&self.0, DOT_DOT) }
    pub fn to(&self) -> Option<Expr> { child_after(&self.0, DOT_DOT) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACKET) }
}

ast_node!(Comprehension: COMPREHENSION);
impl Comprehension {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACKET) }
    pub fn expr(&self) -> Option<Expr> { child(&self.0) }
    pub fn bar_token(&self) -> Option<SyntaxToken> { token(&self.0, BAR) }
    pub fn qualifiers(&self) -> AstChildren<Stmt> { children(&self.0) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACKET) }
}

ast_node!(
    /// `C { x = 1 }`, which is an update if scope says that the name is no constructor.
    RecordExpr: RECORD_EXPR);
impl RecordExpr {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACE) }
    pub fn fields(&self) -> AstChildren<FieldExpr> { children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACE) }
}

ast_node!(
    /// `(f r) { x = 1 }`: an update of anything but a plain name.
    RecordUpdate: RECORD_UPDATE);
impl RecordUpdate {
    pub fn record(&self) -> Option<Expr> { child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACE) }
    pub fn fields(&self) -> AstChildren<FieldExpr> { children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACE) }
}

ast_node!(FieldExpr: FIELD_EXPR);
impl FieldExpr {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { token(&self.0, EQUALS) }
    pub fn expr(&self) -> Option<Expr> { child(&self.0) }
}

ast_node!(TypedExpr: TYPED_EXPR);
impl TypedExpr {
    pub fn expr(&self) -> Option<Expr> { child(&self.0) }
    pub fn double_colon_token(&self) -> Option<SyntaxToken> { token(&self.0, DOUBLE_COLON) }
    pub fn qualified_type(&self) -> Option<QualifiedType> { child(&self.0) }
}

ast_node!(LambdaExpr: LAMBDA_EXPR);
impl LambdaExpr {
    pub fn backslash_token(&self) -> Option<SyntaxToken> { token(&self.0, BACKSLASH) }
    pub fn params(&self) -> AstChildren<Pat> { children(&self.0) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { token(&self.0, ARROW) }
    pub fn body(&self) -> Option<Expr> { child(&self.0) }
}

ast_node!(
    /// An empty block is left out.
    LetExpr: LET_EXPR);
impl LetExpr {
    pub fn let_token(&self) -> Option<SyntaxToken> { token(&self.0, LET_KW) }
    pub fn block(&self) -> Option<DeclBlock> { child(&self.0) }
    pub fn in_token(&self) -> Option<SyntaxToken> { token(&self.0, IN_KW) }
    pub fn body(&self) -> Option<Expr> { child(&self.0) }
}

ast_node!(DoExpr: DO_EXPR);
impl DoExpr {
    pub fn do_token(&self) -> Option<SyntaxToken> { token(&self.0, DO_KW) }
    pub fn block(&self) -> Option<StmtBlock> { child(&self.0) }
}

ast_node!(StmtBlock: STMT_BLOCK);
impl StmtBlock {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACE) }
    pub fn stmts(&self) -> AstChildren<Stmt> { children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACE) }
}

ast_node!(IfExpr: IF_EXPR);
impl IfExpr {
    pub fn if_token(&self) -> Option<SyntaxToken> { token(&self.0, IF_KW) }
    pub fn condition(&self) -> Option<Expr> { child(&self.0) }
    pub fn then_token(&self) -> Option<SyntaxToken> { token(&self.0, THEN_KW) }
    pub fn then_branch(&self) -> Option<Expr> { child_after(&self.0, THEN_KW) }
    pub fn else_token(&self) -> Option<SyntaxToken> { token(&self.0, ELSE_KW) }
    pub fn else_branch(&self) -> Option<Expr> { child_after(&self.0, ELSE_KW) }
}

ast_node!(CaseExpr: CASE_EXPR);
impl CaseExpr {
    pub fn case_token(&self) -> Option<SyntaxToken> { token(&self.0, CASE_KW) }
    pub fn fcase_token(&self) -> Option<SyntaxToken> { token(&self.0, FCASE_KW) }
    pub fn scrutinee(&self) -> Option<Expr> { child(&self.0) }
    pub fn of_token(&self) -> Option<SyntaxToken> { token(&self.0, OF_KW) }
    pub fn block(&self) -> Option<AlternativeBlock> { child(&self.0) }
}

ast_node!(AlternativeBlock: ALTERNATIVE_BLOCK);
impl AlternativeBlock {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACE) }
    pub fn alternatives(&self) -> AstChildren<Alternative> { children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACE) }
}

ast_node!(Alternative: ALTERNATIVE);
impl Alternative {
    pub fn pat(&self) -> Option<Pat> { child(&self.0) }
    pub fn rhs(&self) -> Option<Rhs> { child(&self.0) }
}

ast_node!(
    /// Stands where an expression is required and none could be read. It may be empty.
    ErrorExpr: ERROR_EXPR);
impl ErrorExpr {
    pub fn missing_token(&self) -> Option<SyntaxToken> { token(&self.0, MISSING) }
}

ast_enum!(
    /// A statement of a `do` block, or a qualifier of a comprehension.
    Stmt: BindStmt, LetStmt, ExprStmt);

ast_node!(BindStmt: BIND_STMT);
impl BindStmt {
    pub fn pat(&self) -> Option<Pat> { child(&self.0) }
    pub fn left_arrow_token(&self) -> Option<SyntaxToken> { token(&self.0, LEFT_ARROW) }
    pub fn expr(&self) -> Option<Expr> { child(&self.0) }
}

ast_node!(
    /// An empty block is left out.
    LetStmt: LET_STMT);
impl LetStmt {
    pub fn let_token(&self) -> Option<SyntaxToken> { token(&self.0, LET_KW) }
    pub fn block(&self) -> Option<DeclBlock> { child(&self.0) }
}

ast_node!(ExprStmt: EXPR_STMT);
impl ExprStmt {
    pub fn expr(&self) -> Option<Expr> { child(&self.0) }
}
