//! The entry points, and their result.

use std::{fmt, marker::PhantomData, sync::Arc};

use rowan::GreenNode;

use crate::{
    AstNode, Curry, SyntaxError, SyntaxKind, SyntaxNode, TextRange, ast,
    error::Errors,
    grammar, lexer,
    parser::{Intact, Parser, Reusable},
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
    options: ParseOptions,
    intact: Box<[Intact]>,
    errors: Vec<SyntaxError>,
    warnings: Vec<SyntaxError>,
}

pub fn parse_module(text: &str, options: &ParseOptions) -> Parse<ast::SourceFile> {
    let code = preprocess::module_code(text, options.literate);
    Parse::new(code, options, Reusable::default(), SyntaxKind::SOURCE_FILE, grammar::source_file)
}

/// The start of a module's tree, with its first pragmas, its name, and the name in each import.
/// That is all that linking needs, and takes a fraction of the time. It may have an import that an
/// error further down would hide.
pub fn parse_head(text: &str, options: &ParseOptions) -> ast::SourceFile {
    let code = preprocess::module_code(text, options.literate);
    let (lexed, reusable) = (lexer::lex_head(&code), Reusable::default());
    let mut parser = Parser::new(&code, lexed.tokens, &lexed.trivia, options.max_nesting, reusable);
    grammar::source_file(&mut parser);
    let (green, ..) = parser.into_tree(SyntaxKind::SOURCE_FILE);
    ast::SourceFile::cast(SyntaxNode::new_root(green)).expect("that is the kind of its root")
}

/// The same as [`parse_module`], but quicker: declarations that `earlier_text` has too share their
/// nodes with `earlier`, which must be its parse.
pub fn reparse_module(
    text: &str,
    options: &ParseOptions,
    earlier_text: &str,
    earlier: &Parse<ast::SourceFile>,
) -> Parse<ast::SourceFile> {
    if earlier.data.options != *options {
        return parse_module(text, options);
    }
    let earlier_code = preprocess::module_code(earlier_text, options.literate);
    let reusable = Reusable::new(&earlier_code, &earlier.data.intact);
    let code = preprocess::module_code(text, options.literate);
    Parse::new(code, options, reusable, SyntaxKind::SOURCE_FILE, grammar::source_file)
}

/// Parses `expression [where declarations]`, which may have several lines.
pub fn parse_goal(text: &str, options: &ParseOptions) -> Parse<ast::Goal> {
    Parse::new(Code::new(text), options, Reusable::default(), SyntaxKind::GOAL, grammar::goal)
}

/// Parses a type, which may have a context.
pub fn parse_type(text: &str, options: &ParseOptions) -> Parse<ast::TypeRoot> {
    Parse::new(
        Code::new(text),
        options,
        Reusable::default(),
        SyntaxKind::TYPE_ROOT,
        grammar::type_root,
    )
}

impl<T: AstNode<Language = Curry>> Parse<T> {
    fn new(
        code: Code<'_>,
        options: &ParseOptions,
        reusable: Reusable<'_>,
        root: SyntaxKind,
        rule: fn(&mut Parser<'_>),
    ) -> Self {
        let lexed = lexer::lex(&code);
        let mut parser =
            Parser::new(&code, lexed.tokens, &lexed.trivia, options.max_nesting, reusable);
        rule(&mut parser);
        let (green, intact, parser_errors) = parser.into_tree(root);

        let errors = Errors::merge([code.errors, lexed.errors, parser_errors]);
        let warnings = Errors::merge([lexed.warnings]);
        let data = ParseData { green, options: *options, intact, errors, warnings };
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

    /// Whether this is the range of a top-level declaration that the parser surely read in full.
    pub fn is_intact(&self, range: TextRange) -> bool {
        let intact = &self.data.intact;
        let found = intact.binary_search_by_key(&range.start(), |it| it.range.start());
        found.is_ok_and(|index| intact[index].range == range)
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
