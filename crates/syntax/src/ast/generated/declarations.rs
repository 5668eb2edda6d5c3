//! Generated from `grammar/curry.ungram` by `cargo xtask codegen`. Do not edit.

use crate::ast::{support::*, *};

ast_enum!(Decl: DataDecl, ExternalDataDecl, NewtypeDecl, TypeAliasDecl, ClassDecl, InstanceDecl, DefaultDecl, FixityDecl, Signature, ExternalDecl, FreeDecl, Rule, PatternBinding);

ast_node!(DataDecl: DATA_DECL);
impl DataDecl {
    pub fn data_token(&self) -> Option<SyntaxToken> { token(&self.0, DATA_KW) }
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { children_from(&self.0, 1) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { token(&self.0, EQUALS) }
    pub fn constructors(&self) -> AstChildren<Constructor> { children(&self.0) }
    pub fn deriving(&self) -> Option<Deriving> { child(&self.0) }
}

ast_node!(ExternalDataDecl: EXTERNAL_DATA_DECL);
impl ExternalDataDecl {
    pub fn external_token(&self) -> Option<SyntaxToken> { token(&self.0, EXTERNAL_KW) }
    pub fn data_token(&self) -> Option<SyntaxToken> { token(&self.0, DATA_KW) }
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { children_from(&self.0, 1) }
}

ast_node!(
    /// Its constructor is a prefix or record constructor with one field.
    NewtypeDecl: NEWTYPE_DECL);
impl NewtypeDecl {
    pub fn newtype_token(&self) -> Option<SyntaxToken> { token(&self.0, NEWTYPE_KW) }
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { children_from(&self.0, 1) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { token(&self.0, EQUALS) }
    pub fn constructor(&self) -> Option<Constructor> { child(&self.0) }
    pub fn deriving(&self) -> Option<Deriving> { child(&self.0) }
}

ast_node!(TypeAliasDecl: TYPE_ALIAS_DECL);
impl TypeAliasDecl {
    pub fn type_token(&self) -> Option<SyntaxToken> { token(&self.0, TYPE_KW) }
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { children_from(&self.0, 1) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { token(&self.0, EQUALS) }
    pub fn ty(&self) -> Option<Type> { child(&self.0) }
}

ast_enum!(Constructor: PrefixConstructor, InfixConstructor, RecordConstructor);

ast_node!(
    /// `Node a b` or `(:+) a b`
    PrefixConstructor: PREFIX_CONSTRUCTOR);
impl PrefixConstructor {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn fields(&self) -> AstChildren<Type> { children(&self.0) }
}

ast_node!(
    /// `a :+ b`
    InfixConstructor: INFIX_CONSTRUCTOR);
impl InfixConstructor {
    pub fn left(&self) -> Option<Type> { child(&self.0) }
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn right(&self) -> Option<Type> { children_from(&self.0, 1).next() }
}

ast_node!(RecordConstructor: RECORD_CONSTRUCTOR);
impl RecordConstructor {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACE) }
    pub fn fields(&self) -> AstChildren<FieldDecl> { children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACE) }
}

ast_node!(
    /// `x, y :: Int`
    FieldDecl: FIELD_DECL);
impl FieldDecl {
    pub fn names(&self) -> AstChildren<Name> { children(&self.0) }
    pub fn double_colon_token(&self) -> Option<SyntaxToken> { token(&self.0, DOUBLE_COLON) }
    pub fn ty(&self) -> Option<Type> { child(&self.0) }
}

ast_node!(Deriving: DERIVING);
impl Deriving {
    pub fn deriving_token(&self) -> Option<SyntaxToken> { token(&self.0, DERIVING_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn classes(&self) -> AstChildren<Name> { children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(ClassDecl: CLASS_DECL);
impl ClassDecl {
    pub fn class_token(&self) -> Option<SyntaxToken> { token(&self.0, CLASS_KW) }
    pub fn context(&self) -> Option<Context> { child(&self.0) }
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { children_from(&self.0, 1) }
    pub fn bar_token(&self) -> Option<SyntaxToken> { token(&self.0, BAR) }
    pub fn fun_deps(&self) -> AstChildren<FunDep> { children(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { child(&self.0) }
}

ast_node!(
    /// `a b -> c`
    FunDep: FUN_DEP);

ast_node!(InstanceDecl: INSTANCE_DECL);
impl InstanceDecl {
    pub fn instance_token(&self) -> Option<SyntaxToken> { token(&self.0, INSTANCE_KW) }
    pub fn context(&self) -> Option<Context> { child(&self.0) }
    pub fn class(&self) -> Option<Name> { child(&self.0) }
    pub fn types(&self) -> AstChildren<Type> { children(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { child(&self.0) }
}

ast_node!(DefaultDecl: DEFAULT_DECL);
impl DefaultDecl {
    pub fn default_token(&self) -> Option<SyntaxToken> { token(&self.0, DEFAULT_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn types(&self) -> AstChildren<Type> { children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(FixityDecl: FIXITY_DECL);
impl FixityDecl {
    pub fn infix_token(&self) -> Option<SyntaxToken> { token(&self.0, INFIX_KW) }
    pub fn infixl_token(&self) -> Option<SyntaxToken> { token(&self.0, INFIXL_KW) }
    pub fn infixr_token(&self) -> Option<SyntaxToken> { token(&self.0, INFIXR_KW) }
    pub fn precedence(&self) -> Option<Literal> { child(&self.0) }
    pub fn operators(&self) -> AstChildren<Name> { children(&self.0) }
}

ast_node!(
    /// `f, g :: Eq a => a -> a`
    Signature: SIGNATURE);
impl Signature {
    pub fn names(&self) -> AstChildren<Name> { children(&self.0) }
    pub fn double_colon_token(&self) -> Option<SyntaxToken> { token(&self.0, DOUBLE_COLON) }
    pub fn qualified_type(&self) -> Option<QualifiedType> { child(&self.0) }
}

ast_node!(
    /// `f, g external`
    ExternalDecl: EXTERNAL_DECL);
impl ExternalDecl {
    pub fn names(&self) -> AstChildren<Name> { children(&self.0) }
    pub fn external_token(&self) -> Option<SyntaxToken> { token(&self.0, EXTERNAL_KW) }
}

ast_node!(
    /// `x, y free`
    FreeDecl: FREE_DECL);
impl FreeDecl {
    pub fn names(&self) -> AstChildren<Name> { children(&self.0) }
    pub fn free_token(&self) -> Option<SyntaxToken> { token(&self.0, FREE_KW) }
}

ast_node!(
    /// One rule of a function. A local `Just x = e` or `a :+ b = e` is parsed as a rule too: it is a
    /// pattern binding if scope says that the name is a constructor.
    Rule: RULE);
impl Rule {
    pub fn lhs(&self) -> Option<Lhs> { child(&self.0) }
    pub fn rhs(&self) -> Option<Rhs> { child(&self.0) }
}

ast_node!(
    /// A local `x = e`, `(a, b) = e` or `x : xs = e`. At top level and in a class or instance, `x = e`
    /// is a rule without patterns.
    PatternBinding: PATTERN_BINDING);
impl PatternBinding {
    pub fn pat(&self) -> Option<Pat> { child(&self.0) }
    pub fn rhs(&self) -> Option<Rhs> { child(&self.0) }
}

ast_enum!(Lhs: PrefixLhs, InfixLhs, NestedLhs);

ast_node!(
    /// `f x y` or `(+) x y`
    PrefixLhs: PREFIX_LHS);
impl PrefixLhs {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn args(&self) -> AstChildren<Pat> { children(&self.0) }
}

ast_node!(
    /// `x + y`, split at the first operator that is neither `:` nor qualified.
    InfixLhs: INFIX_LHS);
impl InfixLhs {
    pub fn left(&self) -> Option<Pat> { child(&self.0) }
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn right(&self) -> Option<Pat> { children_from(&self.0, 1).next() }
}

ast_node!(
    /// `(f . g) x`
    NestedLhs: NESTED_LHS);
impl NestedLhs {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn lhs(&self) -> Option<Lhs> { child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
    pub fn args(&self) -> AstChildren<Pat> { children(&self.0) }
}

ast_node!(
    /// What follows the patterns of a rule (with `=`) or of a case alternative (with `->`).
    Rhs: RHS);
impl Rhs {
    pub fn equals_token(&self) -> Option<SyntaxToken> { token(&self.0, EQUALS) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { token(&self.0, ARROW) }
    pub fn expr(&self) -> Option<Expr> { child(&self.0) }
    pub fn guarded_exprs(&self) -> AstChildren<GuardedExpr> { children(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { child(&self.0) }
}

ast_node!(GuardedExpr: GUARDED_EXPR);
impl GuardedExpr {
    pub fn bar_token(&self) -> Option<SyntaxToken> { token(&self.0, BAR) }
    pub fn guard(&self) -> Option<Expr> { child(&self.0) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { token(&self.0, EQUALS) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { token(&self.0, ARROW) }
    pub fn body(&self) -> Option<Expr> { children_from(&self.0, 1).next() }
}

ast_node!(
    /// An empty block is left out.
    WhereClause: WHERE_CLAUSE);
impl WhereClause {
    pub fn where_token(&self) -> Option<SyntaxToken> { token(&self.0, WHERE_KW) }
    pub fn block(&self) -> Option<DeclBlock> { child(&self.0) }
}

ast_node!(DeclBlock: DECL_BLOCK);
impl DeclBlock {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACE) }
    pub fn decls(&self) -> AstChildren<Decl> { children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACE) }
}
