//! Generated from `grammar/curry.ungram` by `cargo xtask codegen`. Do not edit.

use super::{AstChildren, support};
use crate::{SyntaxKind::*, SyntaxToken};

ast_node!(
    /// A module. Pragmas, comments, prose and inactive CPP text are trivia.
    SourceFile: SOURCE_FILE);
impl SourceFile {
    pub fn header(&self) -> Option<ModuleHeader> { support::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn imports(&self) -> AstChildren<Import> { support::children(&self.0) }
    pub fn decls(&self) -> AstChildren<Decl> { support::children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node!(
    /// An expression to evaluate: `xs ++ ys =:= [1] where xs, ys free`.
    Goal: GOAL);
impl Goal {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { support::child(&self.0) }
}

ast_node!(
    /// A type on its own.
    TypeRoot: TYPE_ROOT);
impl TypeRoot {
    pub fn qualified_type(&self) -> Option<QualifiedType> { support::child(&self.0) }
}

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
    pub fn minus_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MINUS) }
    pub fn int_token(&self) -> Option<SyntaxToken> { support::token(&self.0, INT) }
    pub fn float_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FLOAT) }
    pub fn char_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CHAR) }
    pub fn string_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STRING) }
}

ast_node!(ModuleHeader: MODULE_HEADER);
impl ModuleHeader {
    pub fn module_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MODULE_KW) }
    pub fn module_name(&self) -> Option<ModuleName> { support::child(&self.0) }
    pub fn export_list(&self) -> Option<ExportList> { support::child(&self.0) }
    pub fn where_token(&self) -> Option<SyntaxToken> { support::token(&self.0, WHERE_KW) }
}

ast_node!(ExportList: EXPORT_LIST);
impl ExportList {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn exports(&self) -> AstChildren<Export> { support::children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_enum!(Export: Entity, ModuleExport);

ast_node!(
    /// `module Data.List`
    ModuleExport: MODULE_EXPORT);
impl ModuleExport {
    pub fn module_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MODULE_KW) }
    pub fn module_name(&self) -> Option<ModuleName> { support::child(&self.0) }
}

ast_node!(
    /// An item of an import or export list: `f`, `(+)`, `T`, `T(..)`, `T(A, b)`.
    Entity: ENTITY);
impl Entity {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn members(&self) -> Option<Members> { support::child(&self.0) }
}

ast_node!(
    /// `(..)` or `(A, b)`
    Members: MEMBERS);
impl Members {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn dot_dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT_DOT) }
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(Import: IMPORT);
impl Import {
    pub fn import_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IMPORT_KW) }
    pub fn qualified_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUALIFIED_KW) }
    pub fn module_name(&self) -> Option<ModuleName> { support::child(&self.0) }
    pub fn alias(&self) -> Option<ImportAlias> { support::child(&self.0) }
    pub fn import_list(&self) -> Option<ImportList> { support::child(&self.0) }
}

ast_node!(ImportAlias: IMPORT_ALIAS);
impl ImportAlias {
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AS_KW) }
    pub fn module_name(&self) -> Option<ModuleName> { support::child(&self.0) }
}

ast_node!(ImportList: IMPORT_LIST);
impl ImportList {
    pub fn hiding_token(&self) -> Option<SyntaxToken> { support::token(&self.0, HIDING_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn entities(&self) -> AstChildren<Entity> { support::children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_enum!(Decl: DataDecl, ExternalDataDecl, NewtypeDecl, TypeAliasDecl, ClassDecl, InstanceDecl, DefaultDecl, FixityDecl, Signature, ExternalDecl, FreeDecl, Rule, PatternBinding);

ast_node!(DataDecl: DATA_DECL);
impl DataDecl {
    pub fn data_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DATA_KW) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { support::children_from(&self.0, 1) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQUALS) }
    pub fn constructors(&self) -> AstChildren<Constructor> { support::children(&self.0) }
    pub fn deriving(&self) -> Option<Deriving> { support::child(&self.0) }
}

ast_node!(ExternalDataDecl: EXTERNAL_DATA_DECL);
impl ExternalDataDecl {
    pub fn external_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXTERNAL_KW) }
    pub fn data_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DATA_KW) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { support::children_from(&self.0, 1) }
}

ast_node!(
    /// Its constructor is a prefix or record constructor with one field.
    NewtypeDecl: NEWTYPE_DECL);
impl NewtypeDecl {
    pub fn newtype_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NEWTYPE_KW) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { support::children_from(&self.0, 1) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQUALS) }
    pub fn constructor(&self) -> Option<Constructor> { support::child(&self.0) }
    pub fn deriving(&self) -> Option<Deriving> { support::child(&self.0) }
}

ast_node!(TypeAliasDecl: TYPE_ALIAS_DECL);
impl TypeAliasDecl {
    pub fn type_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPE_KW) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { support::children_from(&self.0, 1) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQUALS) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
}

ast_enum!(Constructor: PrefixConstructor, InfixConstructor, RecordConstructor);

ast_node!(
    /// `Node a b` or `(:+) a b`
    PrefixConstructor: PREFIX_CONSTRUCTOR);
impl PrefixConstructor {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn fields(&self) -> AstChildren<Type> { support::children(&self.0) }
}

ast_node!(
    /// `a :+ b`
    InfixConstructor: INFIX_CONSTRUCTOR);
impl InfixConstructor {
    pub fn left(&self) -> Option<Type> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn right(&self) -> Option<Type> { support::children_from(&self.0, 1).next() }
}

ast_node!(RecordConstructor: RECORD_CONSTRUCTOR);
impl RecordConstructor {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn fields(&self) -> AstChildren<FieldDecl> { support::children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node!(
    /// `x, y :: Int`
    FieldDecl: FIELD_DECL);
impl FieldDecl {
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn double_colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOUBLE_COLON) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
}

ast_node!(Deriving: DERIVING);
impl Deriving {
    pub fn deriving_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DERIVING_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn classes(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(ClassDecl: CLASS_DECL);
impl ClassDecl {
    pub fn class_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CLASS_KW) }
    pub fn context(&self) -> Option<Context> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn params(&self) -> AstChildren<Name> { support::children_from(&self.0, 1) }
    pub fn bar_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BAR) }
    pub fn fun_deps(&self) -> AstChildren<FunDep> { support::children(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { support::child(&self.0) }
}

ast_node!(
    /// `a b -> c`
    FunDep: FUN_DEP);

ast_node!(InstanceDecl: INSTANCE_DECL);
impl InstanceDecl {
    pub fn instance_token(&self) -> Option<SyntaxToken> { support::token(&self.0, INSTANCE_KW) }
    pub fn context(&self) -> Option<Context> { support::child(&self.0) }
    pub fn class(&self) -> Option<Name> { support::child(&self.0) }
    pub fn types(&self) -> AstChildren<Type> { support::children(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { support::child(&self.0) }
}

ast_node!(DefaultDecl: DEFAULT_DECL);
impl DefaultDecl {
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DEFAULT_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn types(&self) -> AstChildren<Type> { support::children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(FixityDecl: FIXITY_DECL);
impl FixityDecl {
    pub fn infix_token(&self) -> Option<SyntaxToken> { support::token(&self.0, INFIX_KW) }
    pub fn infixl_token(&self) -> Option<SyntaxToken> { support::token(&self.0, INFIXL_KW) }
    pub fn infixr_token(&self) -> Option<SyntaxToken> { support::token(&self.0, INFIXR_KW) }
    pub fn precedence(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn operators(&self) -> AstChildren<Name> { support::children(&self.0) }
}

ast_node!(
    /// `f, g :: Eq a => a -> a`
    Signature: SIGNATURE);
impl Signature {
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn double_colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOUBLE_COLON) }
    pub fn qualified_type(&self) -> Option<QualifiedType> { support::child(&self.0) }
}

ast_node!(
    /// `f, g external`
    ExternalDecl: EXTERNAL_DECL);
impl ExternalDecl {
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn external_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXTERNAL_KW) }
}

ast_node!(
    /// `x, y free`
    FreeDecl: FREE_DECL);
impl FreeDecl {
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn free_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FREE_KW) }
}

ast_node!(
    /// One rule of a function. A local `Just x = e` or `a :+ b = e` is parsed as a rule too: it is a
    /// pattern binding if scope says that the name is a constructor.
    Rule: RULE);
impl Rule {
    pub fn lhs(&self) -> Option<Lhs> { support::child(&self.0) }
    pub fn rhs(&self) -> Option<Rhs> { support::child(&self.0) }
}

ast_node!(
    /// A local `x = e`, `(a, b) = e` or `x : xs = e`. At top level and in a class or instance, `x = e`
    /// is a rule without patterns.
    PatternBinding: PATTERN_BINDING);
impl PatternBinding {
    pub fn pat(&self) -> Option<Pat> { support::child(&self.0) }
    pub fn rhs(&self) -> Option<Rhs> { support::child(&self.0) }
}

ast_enum!(Lhs: PrefixLhs, InfixLhs, NestedLhs);

ast_node!(
    /// `f x y` or `(+) x y`
    PrefixLhs: PREFIX_LHS);
impl PrefixLhs {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Pat> { support::children(&self.0) }
}

ast_node!(
    /// `x + y`, split at the first operator that is neither `:` nor qualified.
    InfixLhs: INFIX_LHS);
impl InfixLhs {
    pub fn left(&self) -> Option<Pat> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn right(&self) -> Option<Pat> { support::children_from(&self.0, 1).next() }
}

ast_node!(
    /// `(f . g) x`
    NestedLhs: NESTED_LHS);
impl NestedLhs {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn lhs(&self) -> Option<Lhs> { support::child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
    pub fn args(&self) -> AstChildren<Pat> { support::children(&self.0) }
}

ast_node!(
    /// What follows the patterns of a rule (with `=`) or of a case alternative (with `->`).
    Rhs: RHS);
impl Rhs {
    pub fn equals_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQUALS) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ARROW) }
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn guarded_exprs(&self) -> AstChildren<GuardedExpr> { support::children(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { support::child(&self.0) }
}

ast_node!(GuardedExpr: GUARDED_EXPR);
impl GuardedExpr {
    pub fn bar_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BAR) }
    pub fn guard(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQUALS) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ARROW) }
    pub fn body(&self) -> Option<Expr> { support::children_from(&self.0, 1).next() }
}

ast_node!(
    /// An empty block is left out.
    WhereClause: WHERE_CLAUSE);
impl WhereClause {
    pub fn where_token(&self) -> Option<SyntaxToken> { support::token(&self.0, WHERE_KW) }
    pub fn block(&self) -> Option<DeclBlock> { support::child(&self.0) }
}

ast_node!(DeclBlock: DECL_BLOCK);
impl DeclBlock {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn decls(&self) -> AstChildren<Decl> { support::children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node!(QualifiedType: QUALIFIED_TYPE);
impl QualifiedType {
    pub fn context(&self) -> Option<Context> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
}

ast_node!(
    /// `Eq a =>` or `(Eq a, Show b) =>`
    Context: CONTEXT);
impl Context {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn constraints(&self) -> AstChildren<Constraint> { support::children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FAT_ARROW) }
}

ast_node!(Constraint: CONSTRAINT);
impl Constraint {
    pub fn class(&self) -> Option<Name> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Type> { support::children(&self.0) }
}

ast_enum!(Type: NameType, WildcardType, ApplyType, FunctionType, ParenType, TupleType, ListType, TupleConstructorType, ListConstructorType, ArrowConstructorType, ErrorType);

ast_node!(
    /// A type constructor or a type variable.
    NameType: NAME_TYPE);
impl NameType {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
}

ast_node!(WildcardType: WILDCARD_TYPE);
impl WildcardType {
    pub fn underscore_token(&self) -> Option<SyntaxToken> { support::token(&self.0, UNDERSCORE) }
}

ast_node!(ApplyType: APPLY_TYPE);
impl ApplyType {
    pub fn function(&self) -> Option<Type> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Type> { support::children_from(&self.0, 1) }
}

ast_node!(
    /// `a -> b -> c`, as a row of two or more types.
    FunctionType: FUNCTION_TYPE);
impl FunctionType {
    pub fn types(&self) -> AstChildren<Type> { support::children(&self.0) }
}

ast_node!(ParenType: PAREN_TYPE);
impl ParenType {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(
    /// `(a, b)`, or `()` with no fields.
    TupleType: TUPLE_TYPE);
impl TupleType {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn fields(&self) -> AstChildren<Type> { support::children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(ListType: LIST_TYPE);
impl ListType {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn element(&self) -> Option<Type> { support::child(&self.0) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node!(
    /// `(,)`, `(,,)` and so on.
    TupleConstructorType: TUPLE_CONSTRUCTOR_TYPE);
impl TupleConstructorType {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(ListConstructorType: LIST_CONSTRUCTOR_TYPE);
impl ListConstructorType {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node!(ArrowConstructorType: ARROW_CONSTRUCTOR_TYPE);
impl ArrowConstructorType {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ARROW) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(
    /// Stands where a type is required and none could be read. It may be empty.
    ErrorType: ERROR_TYPE);
impl ErrorType {
    pub fn missing_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MISSING) }
}

ast_enum!(Pat: NamePat, WildcardPat, LiteralPat, ApplyPat, TupleConstructorPat, OperatorPat, ParenPat, TuplePat, ListPat, AsPat, LazyPat, RecordPat, ErrorPat);

ast_node!(
    /// A variable or a constructor without arguments.
    NamePat: NAME_PAT);
impl NamePat {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
}

ast_node!(WildcardPat: WILDCARD_PAT);
impl WildcardPat {
    pub fn underscore_token(&self) -> Option<SyntaxToken> { support::token(&self.0, UNDERSCORE) }
}

ast_node!(LiteralPat: LITERAL_PAT);
impl LiteralPat {
    pub fn literal(&self) -> Option<Literal> { support::child(&self.0) }
}

ast_node!(
    /// A constructor or, in a functional pattern, a function with one or more arguments.
    ApplyPat: APPLY_PAT);
impl ApplyPat {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Pat> { support::children(&self.0) }
}

ast_node!(
    /// `(,) x y`
    TupleConstructorPat: TUPLE_CONSTRUCTOR_PAT);
impl TupleConstructorPat {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
    pub fn args(&self) -> AstChildren<Pat> { support::children(&self.0) }
}

ast_node!(
    /// `x : xs ++ ys`, as a row: fixities are not known yet.
    OperatorPat: OPERATOR_PAT);

ast_node!(ParenPat: PAREN_PAT);
impl ParenPat {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn pat(&self) -> Option<Pat> { support::child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(
    /// `(x, y)`, or `()` with no fields.
    TuplePat: TUPLE_PAT);
impl TuplePat {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn fields(&self) -> AstChildren<Pat> { support::children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(ListPat: LIST_PAT);
impl ListPat {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn elements(&self) -> AstChildren<Pat> { support::children(&self.0) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node!(AsPat: AS_PAT);
impl AsPat {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn at_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AT) }
    pub fn pat(&self) -> Option<Pat> { support::child(&self.0) }
}

ast_node!(LazyPat: LAZY_PAT);
impl LazyPat {
    pub fn tilde_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TILDE) }
    pub fn pat(&self) -> Option<Pat> { support::child(&self.0) }
}

ast_node!(RecordPat: RECORD_PAT);
impl RecordPat {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn fields(&self) -> AstChildren<FieldPat> { support::children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node!(FieldPat: FIELD_PAT);
impl FieldPat {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQUALS) }
    pub fn pat(&self) -> Option<Pat> { support::child(&self.0) }
}

ast_node!(
    /// Stands where a pattern is required and none could be read. It may be empty.
    ErrorPat: ERROR_PAT);
impl ErrorPat {
    pub fn missing_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MISSING) }
}

ast_enum!(Expr: NameExpr, WildcardExpr, LiteralExpr, ApplyExpr, OperatorExpr, LeftSection, RightSection, ParenExpr, TupleExpr, TupleConstructorExpr, ListExpr, RangeExpr, Comprehension, RecordExpr, RecordUpdate, TypedExpr, LambdaExpr, LetExpr, DoExpr, IfExpr, CaseExpr, ErrorExpr);

ast_node!(
    /// A variable, a function or a constructor.
    NameExpr: NAME_EXPR);
impl NameExpr {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
}

ast_node!(
    /// An anonymous free variable.
    WildcardExpr: WILDCARD_EXPR);
impl WildcardExpr {
    pub fn underscore_token(&self) -> Option<SyntaxToken> { support::token(&self.0, UNDERSCORE) }
}

ast_node!(LiteralExpr: LITERAL_EXPR);
impl LiteralExpr {
    pub fn literal(&self) -> Option<Literal> { support::child(&self.0) }
}

ast_node!(
    /// A function with one or more arguments.
    ApplyExpr: APPLY_EXPR);
impl ApplyExpr {
    pub fn function(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Expr> { support::children_from(&self.0, 1) }
}

ast_node!(
    /// `- a * b + c`, as a row: fixities are not known yet. `-x` alone is a row too.
    OperatorExpr: OPERATOR_EXPR);

ast_node!(
    /// `(a + b *)`, where the operand is the row `a + b`.
    LeftSection: LEFT_SECTION);
impl LeftSection {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn operator(&self) -> Option<Name> { support::child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(RightSection: RIGHT_SECTION);
impl RightSection {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn operator(&self) -> Option<Name> { support::child(&self.0) }
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(ParenExpr: PAREN_EXPR);
impl ParenExpr {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(
    /// `(x, y)`, or `()` with no fields.
    TupleExpr: TUPLE_EXPR);
impl TupleExpr {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn fields(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(
    /// `(,)`, `(,,)` and so on.
    TupleConstructorExpr: TUPLE_CONSTRUCTOR_EXPR);
impl TupleConstructorExpr {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node!(ListExpr: LIST_EXPR);
impl ListExpr {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn elements(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node!(RangeExpr: RANGE_EXPR);
impl RangeExpr {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn from(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn then(&self) -> Option<Expr> { support::child_after(&self.0, COMMA) }
    pub fn dot_dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT_DOT) }
    pub fn to(&self) -> Option<Expr> { support::child_after(&self.0, DOT_DOT) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node!(Comprehension: COMPREHENSION);
impl Comprehension {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn bar_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BAR) }
    pub fn qualifiers(&self) -> AstChildren<Stmt> { support::children(&self.0) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node!(
    /// `C { x = 1 }`, which is an update if scope says that the name is no constructor.
    RecordExpr: RECORD_EXPR);
impl RecordExpr {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn fields(&self) -> AstChildren<FieldExpr> { support::children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node!(
    /// `(f r) { x = 1 }`: an update of anything but a plain name.
    RecordUpdate: RECORD_UPDATE);
impl RecordUpdate {
    pub fn record(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn fields(&self) -> AstChildren<FieldExpr> { support::children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node!(FieldExpr: FIELD_EXPR);
impl FieldExpr {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn equals_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQUALS) }
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
}

ast_node!(TypedExpr: TYPED_EXPR);
impl TypedExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn double_colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOUBLE_COLON) }
    pub fn qualified_type(&self) -> Option<QualifiedType> { support::child(&self.0) }
}

ast_node!(LambdaExpr: LAMBDA_EXPR);
impl LambdaExpr {
    pub fn backslash_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BACKSLASH) }
    pub fn params(&self) -> AstChildren<Pat> { support::children(&self.0) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ARROW) }
    pub fn body(&self) -> Option<Expr> { support::child(&self.0) }
}

ast_node!(
    /// An empty block is left out.
    LetExpr: LET_EXPR);
impl LetExpr {
    pub fn let_token(&self) -> Option<SyntaxToken> { support::token(&self.0, LET_KW) }
    pub fn block(&self) -> Option<DeclBlock> { support::child(&self.0) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IN_KW) }
    pub fn body(&self) -> Option<Expr> { support::child(&self.0) }
}

ast_node!(DoExpr: DO_EXPR);
impl DoExpr {
    pub fn do_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DO_KW) }
    pub fn block(&self) -> Option<StmtBlock> { support::child(&self.0) }
}

ast_node!(StmtBlock: STMT_BLOCK);
impl StmtBlock {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn stmts(&self) -> AstChildren<Stmt> { support::children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node!(IfExpr: IF_EXPR);
impl IfExpr {
    pub fn if_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IF_KW) }
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn then_token(&self) -> Option<SyntaxToken> { support::token(&self.0, THEN_KW) }
    pub fn then_branch(&self) -> Option<Expr> { support::child_after(&self.0, THEN_KW) }
    pub fn else_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ELSE_KW) }
    pub fn else_branch(&self) -> Option<Expr> { support::child_after(&self.0, ELSE_KW) }
}

ast_node!(CaseExpr: CASE_EXPR);
impl CaseExpr {
    pub fn case_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CASE_KW) }
    pub fn fcase_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FCASE_KW) }
    pub fn scrutinee(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn of_token(&self) -> Option<SyntaxToken> { support::token(&self.0, OF_KW) }
    pub fn block(&self) -> Option<AlternativeBlock> { support::child(&self.0) }
}

ast_node!(AlternativeBlock: ALTERNATIVE_BLOCK);
impl AlternativeBlock {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn alternatives(&self) -> AstChildren<Alternative> { support::children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node!(Alternative: ALTERNATIVE);
impl Alternative {
    pub fn pat(&self) -> Option<Pat> { support::child(&self.0) }
    pub fn rhs(&self) -> Option<Rhs> { support::child(&self.0) }
}

ast_node!(
    /// Stands where an expression is required and none could be read. It may be empty.
    ErrorExpr: ERROR_EXPR);
impl ErrorExpr {
    pub fn missing_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MISSING) }
}

ast_enum!(
    /// A statement of a `do` block, or a qualifier of a comprehension.
    Stmt: BindStmt, LetStmt, ExprStmt);

ast_node!(BindStmt: BIND_STMT);
impl BindStmt {
    pub fn pat(&self) -> Option<Pat> { support::child(&self.0) }
    pub fn left_arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, LEFT_ARROW) }
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
}

ast_node!(
    /// An empty block is left out.
    LetStmt: LET_STMT);
impl LetStmt {
    pub fn let_token(&self) -> Option<SyntaxToken> { support::token(&self.0, LET_KW) }
    pub fn block(&self) -> Option<DeclBlock> { support::child(&self.0) }
}

ast_node!(ExprStmt: EXPR_STMT);
impl ExprStmt {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
}
