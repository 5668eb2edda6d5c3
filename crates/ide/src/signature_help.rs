//! The type of the function that is being applied, and which argument the cursor is at.

use haldi_semantics::{Db, prefix_form};
use haldi_syntax::{AstNode, SyntaxKind::*, SyntaxNode, TextRange, TextSize, ast};
use itertools::Itertools;

use crate::{
    FilePosition, Markup,
    definition::{self, split_function},
    hover::documentation,
    lines::column,
    locate::{code_before, occurrence_at, root},
};

#[derive(Debug)]
pub struct SignatureHelp {
    /// `map :: (a -> b) -> [a] -> [b]`
    pub label: String,
    /// In the label.
    pub parameters: Vec<TextRange>,
    pub active: usize,
    pub documentation: Option<Markup>,
}

/// For the innermost application that can take an argument at the cursor.
pub fn signature_help(db: &dyn Db, position: FilePosition) -> Option<SignatureHelp> {
    let FilePosition { file, offset } = position;
    let token = code_before(&root(db, file), offset)?;
    let cursor_column = column(db, file, offset);
    let around = token.parent_ancestors().take_while(|node| {
        let is_item = ast::Decl::can_cast(node.kind()) || ast::Stmt::can_cast(node.kind());
        !is_item && node.kind() != ALTERNATIVE
    });
    let around = around.collect_vec();
    let item = around.last()?.parent()?;
    if cursor_column <= column(db, file, item.text_range().start()) {
        return None;
    }
    around.iter().filter_map(application).find_map(|(function, arguments)| {
        let after_name = function.syntax().text_range().end() < offset;
        let active = arguments.iter().filter(|it| is_finished(it, offset)).count();
        let name = FilePosition { file, offset: function.unqualified_range().end() };
        after_name.then(|| help(db, name, active))?
    })
}

/// A name on its own counts, since its first argument may be about to be typed.
fn application(node: &SyntaxNode) -> Option<(ast::Name, Vec<SyntaxNode>)> {
    let mut parts = node.children();
    let function = match node.kind() {
        APPLY_EXPR => ast::NameExpr::cast(parts.next()?)?.name()?,
        APPLY_PAT | PREFIX_LHS => ast::Name::cast(parts.next()?)?,
        NAME_EXPR if node.parent()?.kind() != APPLY_EXPR => ast::Name::cast(parts.next()?)?,
        NAME_PAT if !matches!(node.parent()?.kind(), APPLY_PAT | PREFIX_LHS | LAMBDA_EXPR) => {
            ast::Name::cast(parts.next()?)?
        }
        _ => return None,
    };
    Some((function, parts.collect()))
}

fn is_finished(argument: &SyntaxNode, cursor: TextSize) -> bool {
    let is_open = match argument.kind() {
        PAREN_EXPR | TUPLE_EXPR => !argument.children_with_tokens().any(|it| it.kind() == R_PAREN),
        LIST_EXPR => !argument.children_with_tokens().any(|it| it.kind() == R_BRACKET),
        _ => false,
    };
    !is_open && argument.text_range().end() < cursor
}

fn help(db: &dyn Db, name: FilePosition, active: usize) -> Option<SignatureHelp> {
    let definition = occurrence_at(db, name)?.definition;
    let scheme = definition::scheme(db, definition)?;
    let (arguments, result) = split_function(db, scheme.ty);
    if active >= arguments.len() {
        return None;
    }
    let context = scheme.context.iter().map(|it| it.display(db)).join(", ");
    let mut label = format!("{} :: ", prefix_form(&definition.name(db)));
    match scheme.context.len() {
        0 => {}
        1 => label += &format!("{context} => "),
        _ => label += &format!("({context}) => "),
    }
    let mut parameters = Vec::new();
    for argument in arguments {
        let text = match argument.as_function(db) {
            Some(_) => format!("({})", argument.display(db)),
            None => argument.display(db).to_string(),
        };
        parameters.push(TextRange::at(TextSize::of(&label), TextSize::of(&text)));
        label += &format!("{text} -> ");
    }
    label += &result.display(db).to_string();
    let documentation = documentation(db, definition).map(|text| Markup::from_documentation(&text));
    Some(SignatureHelp { label, parameters, active, documentation })
}
