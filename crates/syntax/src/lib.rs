//! Curry text to a lossless syntax tree.

pub mod ast;
mod error;
mod kind;
mod lines;
mod literal;
mod names;
mod pragma;
mod tree;

pub use ast::{AstNode, AstPtr};
pub use error::{ErrorCode, Fix, SyntaxError};
pub use kind::SyntaxKind;
pub use lines::layout_column;
pub use literal::LiteralValue;
pub use names::{is_identifier, is_module_name, is_operator, split_qualified};
pub use pragma::{Extension, Pragma};
pub use rowan::{Direction, NodeOrToken, TokenAtOffset, WalkEvent};
pub use text_size::{TextRange, TextSize};
pub use tree::{Curry, SyntaxElement, SyntaxNode, SyntaxNodePtr, SyntaxToken};
