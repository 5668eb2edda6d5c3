//! The entry points, and their result.

use std::{fmt, marker::PhantomData, sync::Arc};

use rowan::GreenNode;

use crate::{
    AstNode, Curry, SyntaxError, SyntaxKind, SyntaxNode, ast,
    error::Errors,
    grammar, lexer,
    parser::Parser,
    preprocess::{self, Code},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ParseOptions {
    /// Whether a module is an `.lcurry` file. Goals and types are never literate.
    pub literate: bool,
    /// How deep brackets, blocks, lambdas and conditionals may nest.
    pub max_nesting: u32,
}

impl Default for ParseOptions {
    fn default() -> Self {
        ParseOptions { literate: false, max_nesting: 1000 }
    }
}

/// A tree with its errors. It is cheap to clone, and can be sent to another thread.
pub struct Parse<T> {
    data: Arc<ParseData>,
    root: PhantomData<fn() -> T>,
}

#[derive(Debug, PartialEq, Eq)]
struct ParseData {
    green: GreenNode,
    errors: Vec<SyntaxError>,
    warnings: Vec<SyntaxError>,
}

pub fn parse_module(text: &str, options: &ParseOptions) -> Parse<ast::SourceFile> {
    let code = preprocess::module_code(text, options.literate);
    Parse::new(code, options, SyntaxKind::SOURCE_FILE, grammar::source_file)
}

/// Parses `expression [where declarations]`, which may have several lines.
pub fn parse_goal(text: &str, options: &ParseOptions) -> Parse<ast::Goal> {
    Parse::new(Code::new(text), options, SyntaxKind::GOAL, grammar::goal)
}

/// Parses a type, which may have a context.
pub fn parse_type(text: &str, options: &ParseOptions) -> Parse<ast::TypeRoot> {
    Parse::new(Code::new(text), options, SyntaxKind::TYPE_ROOT, grammar::type_root)
}

impl<T: AstNode<Language = Curry>> Parse<T> {
    fn new(
        code: Code<'_>,
        options: &ParseOptions,
        root: SyntaxKind,
        rule: fn(&mut Parser<'_>),
    ) -> Self {
        let lexed = lexer::lex(&code);
        let mut parser = Parser::new(code.text, lexed.tokens, &lexed.trivia, options.max_nesting);
        rule(&mut parser);
        let (green, parser_errors) = parser.into_tree(root);

        let errors = Errors::merge([code.errors, lexed.errors, parser_errors]);
        let data = ParseData { green, errors, warnings: Errors::merge([lexed.warnings]) };
        Parse { data: Arc::new(data), root: PhantomData }
    }

    pub fn tree(&self) -> T {
        T::cast(self.syntax_node()).expect("each entry point names the kind of its root")
    }

    pub fn syntax_node(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.data.green.clone())
    }

    /// The errors, in the order of the text.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.data.errors
    }

    /// What is valid Curry but hardly meant, such as a non-breaking space.
    pub fn warnings(&self) -> &[SyntaxError] {
        &self.data.warnings
    }
}

impl<T> Clone for Parse<T> {
    fn clone(&self) -> Self {
        Parse { data: self.data.clone(), root: PhantomData }
    }
}

impl<T> PartialEq for Parse<T> {
    fn eq(&self, other: &Self) -> bool {
        self.data == other.data
    }
}

impl<T> Eq for Parse<T> {}

impl<T> fmt::Debug for Parse<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.data.fmt(f)
    }
}
