//! Generated from `grammar/curry.ungram` by `cargo xtask codegen`. Do not edit.

use crate::ast::{support::*, *};

ast_node!(
    /// A module. Pragmas, comments, prose and inactive CPP text are trivia.
    SourceFile: SOURCE_FILE);
impl SourceFile {
    pub fn header(&self) -> Option<ModuleHeader> { child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, L_BRACE) }
    pub fn imports(&self) -> AstChildren<Import> { children(&self.0) }
    pub fn decls(&self) -> AstChildren<Decl> { children(&self.0) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { token(&self.0, R_BRACE) }
}

ast_node!(
    /// An expression to evaluate: `xs ++ ys =:= [1] where xs, ys free`.
    Goal: GOAL);
impl Goal {
    pub fn expr(&self) -> Option<Expr> { child(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { child(&self.0) }
}

ast_node!(
    /// A type on its own.
    TypeRoot: TYPE_ROOT);
impl TypeRoot {
    pub fn qualified_type(&self) -> Option<QualifiedType> { child(&self.0) }
}

ast_node!(ModuleHeader: MODULE_HEADER);
impl ModuleHeader {
    pub fn module_token(&self) -> Option<SyntaxToken> { token(&self.0, MODULE_KW) }
    pub fn module_name(&self) -> Option<ModuleName> { child(&self.0) }
    pub fn export_list(&self) -> Option<ExportList> { child(&self.0) }
    pub fn where_token(&self) -> Option<SyntaxToken> { token(&self.0, WHERE_KW) }
}

ast_node!(ExportList: EXPORT_LIST);
impl ExportList {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn exports(&self) -> AstChildren<Export> { children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_enum!(Export: Entity, ModuleExport);

ast_node!(
    /// `module Data.List`
    ModuleExport: MODULE_EXPORT);
impl ModuleExport {
    pub fn module_token(&self) -> Option<SyntaxToken> { token(&self.0, MODULE_KW) }
    pub fn module_name(&self) -> Option<ModuleName> { child(&self.0) }
}

ast_node!(
    /// An item of an import or export list: `f`, `(+)`, `T`, `T(..)`, `T(A, b)`.
    Entity: ENTITY);
impl Entity {
    pub fn name(&self) -> Option<Name> { child(&self.0) }
    pub fn members(&self) -> Option<Members> { child(&self.0) }
}

ast_node!(
    /// `(..)` or `(A, b)`
    Members: MEMBERS);
impl Members {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn dot_dot_token(&self) -> Option<SyntaxToken> { token(&self.0, DOT_DOT) }
    pub fn names(&self) -> AstChildren<Name> { children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}

ast_node!(Import: IMPORT);
impl Import {
    pub fn import_token(&self) -> Option<SyntaxToken> { token(&self.0, IMPORT_KW) }
    pub fn qualified_token(&self) -> Option<SyntaxToken> { token(&self.0, QUALIFIED_KW) }
    pub fn module_name(&self) -> Option<ModuleName> { child(&self.0) }
    pub fn alias(&self) -> Option<ImportAlias> { child(&self.0) }
    pub fn import_list(&self) -> Option<ImportList> { child(&self.0) }
}

ast_node!(ImportAlias: IMPORT_ALIAS);
impl ImportAlias {
    pub fn as_token(&self) -> Option<SyntaxToken> { token(&self.0, AS_KW) }
    pub fn module_name(&self) -> Option<ModuleName> { child(&self.0) }
}

ast_node!(ImportList: IMPORT_LIST);
impl ImportList {
    pub fn hiding_token(&self) -> Option<SyntaxToken> { token(&self.0, HIDING_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, L_PAREN) }
    pub fn entities(&self) -> AstChildren<Entity> { children(&self.0) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { token(&self.0, R_PAREN) }
}
