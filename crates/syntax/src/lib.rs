//! Curry text to a lossless syntax tree.
//!
//! `preprocess` finds what is not code, `lexer` cuts the text into tokens, and `grammar` drives
//! the `parser`, which applies the layout rule as it goes and builds the tree.
//!
//! **Invariant:** parsing never fails and loses no byte. The text of the tree is the input, so
//! every range is a range of the user's file.
//!
//! **Invariant:** a syntax error does not change the tree of another top-level declaration, unless
//! it is a comment that never ends.
//!
//! **Invariant:** nothing here needs scope or fixities. A node starts and ends with a token that is
//! not trivia, except for the root.

pub mod ast;
mod error;
mod grammar;
mod instance_heads;
mod kind;
mod lexer;
mod lines;
mod literal;
mod names;
mod parse;
mod parser;
mod pragma;
mod preprocess;
mod tree;

pub use ast::AstNode;
pub use error::{Cause, ErrorCode, Fix, SyntaxError};
pub use instance_heads::names_in_instance_heads;
pub use kind::SyntaxKind;
pub use lines::{advance_column, layout_column};
pub use literal::LiteralValue;
pub use names::{is_identifier, is_module_name, is_operator, split_qualified};
pub use parse::{
    Parse, ParseOptions, parse_goal, parse_head, parse_module, parse_type, reparse_module,
};
pub use pragma::{Extension, Pragma};
pub use rowan::{Direction, GreenNode, NodeOrToken, WalkEvent};
pub use text_size::{TextRange, TextSize};
pub use tree::{Curry, SyntaxElement, SyntaxNode, SyntaxToken, parts};
