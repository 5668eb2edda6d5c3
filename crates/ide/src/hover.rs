//! Hover: what a name is, its type, fixity and documentation, and how a function narrows.

use haldi_core::Associativity;
use haldi_semantics::{
    BodyId, Database, Db, Definition, Occurrence, Role, Value, body, class_data, definition_site,
    fixity,
    hir::LocalKind,
    module_name, parse, prefix_form, source_map,
    types::{Type, class_kinds, infer, type_kind},
};
use haldi_syntax::{AstNode, SyntaxKind::*, SyntaxNode, SyntaxToken, TextRange, ast};
use itertools::Itertools;

use crate::{
    FilePosition, FileRange, Markup, Operation, SymbolKind,
    definition::{self, infix_form, type_text},
    lines::one_line,
    locate::{body_owner, function_at, name_at, occurrence_at, root, token_at},
    narrowing::{facts, verdicts_at},
    outline::{self, outline_entry},
};

/// How many constructors or methods are shown.
const MOST_MEMBERS: usize = 20;
/// The length past which a declaration gets a line for each constructor.
const LONGEST_LINE: usize = 72;

#[derive(Debug)]
pub struct Hover {
    pub range: TextRange,
    pub markup: Markup,
}

pub fn hover(db: &Database, position: FilePosition) -> Option<Hover> {
    if let Some(index) = crate::dialect::index(db, position.file) {
        return index.hover(position);
    }
    let mut markup = Markup::default();
    let range = match occurrence_at(db, position) {
        Some(occurrence) => {
            describe_name(db, position, occurrence, &mut markup);
            occurrence.range
        }
        None => {
            let token = token_at(&root(db, position.file), position.offset)?;
            describe_token(db, position, &token, &mut markup)?;
            token.text_range()
        }
    };
    Some(Hover { range, markup })
}

fn describe_name(db: &Database, at: FilePosition, occurrence: &Occurrence, markup: &mut Markup) {
    let definition = occurrence.definition;
    let declaration = declaration(db, definition);
    markup.code(declaration.into_iter().chain(fixity_declaration(db, definition)).join("\n"));

    let general = definition::scheme(db, definition);
    let here = type_at(db, FileRange { file: at.file, range: occurrence.range });
    if let (Role::Use, Some(general), Some(here)) = (occurrence.role, general, here)
        && general.ty != here
        && !here.is_error(db)
    {
        markup.prose(format!("Here: `{}`", here.display(db)));
    }
    if let Some(provenance) = provenance(db, at, definition) {
        markup.prose(provenance);
    }
    let narrowing = match definition {
        Definition::Local(owner, local) if body(db, owner)[local].kind == LocalKind::Free => {
            verdicts_at(db, at)
        }
        _ => Operation::named_at(db, at).map_or_else(Vec::new, |it| {
            facts(db, it).into_iter().chain(crate::termination::summary(db, it)).collect()
        }),
    };
    narrowing.into_iter().for_each(|paragraph| markup.prose(paragraph));
    if let Some(documentation) = documentation(db, definition) {
        markup.separator();
        markup.documentation(&documentation);
    }
}

/// Literals, `_`, and the keywords that Haskell does not have or that mean something else there.
fn describe_token(
    db: &dyn Db,
    FilePosition { file, .. }: FilePosition,
    token: &SyntaxToken,
    markup: &mut Markup,
) -> Option<()> {
    match token.kind() {
        FREE_KW => markup.prose(
            "`free` declares logic variables. They start unbound, and narrowing or `=:=` binds them.",
        ),
        FCASE_KW => markup.prose(
            "`fcase` is flexible: it binds a free variable to each pattern in turn, and takes \
             every alternative that matches.",
        ),
        CASE_KW => markup.prose(
            "`case` is rigid: it waits while it needs the value of a free variable, and takes the \
             first alternative that matches.",
        ),
        kind if kind.is_literal() || kind == UNDERSCORE => {
            let ty = type_at(db, FileRange { file, range: token.text_range() })?;
            markup.code(format!("{} :: {}", token.text(), ty.display(db)));
            if token.parent()?.kind() == WILDCARD_EXPR {
                markup.prose("An anonymous free variable.");
            }
        }
        _ => return None,
    }
    Some(())
}

/// The type of the expression or pattern that consists of the token at this place.
pub(crate) fn type_at(db: &dyn Db, FileRange { file, range }: FileRange) -> Option<Type> {
    let function = function_at(db, FilePosition { file, offset: range.start() })?;
    let token = root(db, file).covering_element(range);
    let node = token.ancestors().find(|it| !matches!(it.kind(), NAME | LITERAL))?;
    let map = source_map(db, body_owner(function));
    let inference = infer(db, BodyId::Function(function));
    match node.kind() {
        NAME_PAT | LITERAL_PAT | WILDCARD_PAT => Some(inference.pat_type(map.pat_at(range)?)),
        NAME_EXPR | LITERAL_EXPR | WILDCARD_EXPR | OPERATOR_EXPR | LEFT_SECTION | RIGHT_SECTION => {
            Some(inference.expr_type(map.expr_at(range)?))
        }
        _ => None,
    }
}

fn declaration(db: &dyn Db, definition: Definition) -> Option<String> {
    let name = definition.name(db);
    match definition {
        Definition::Value(_) | Definition::Local(..) => {
            Some(format!("{} :: {}", prefix_form(&name), type_text(db, definition)?))
        }
        Definition::Module(_) => Some(format!("module {name}")),
        Definition::TypeVariable(..) => Some(name.into()),
        Definition::Type(_) | Definition::Class(_) => {
            Some(type_level_declaration(&defining_name(db, definition)?.syntax().parent()?))
        }
    }
}

fn defining_name(db: &dyn Db, definition: Definition) -> Option<ast::Name> {
    let site = definition_site(db, definition)?;
    name_at(&root(db, site.file), site.name)
}

fn type_level_declaration(decl: &SyntaxNode) -> String {
    let head_until = |kind| {
        let head = decl.children_with_tokens().take_while(|it| it.kind() != kind);
        let words = head.filter(|it| !it.kind().is_trivia());
        words.map(|it| it.as_node().map_or_else(|| it.to_string(), one_line)).join(" ")
    };
    let whole = one_line(decl);
    match ast::Decl::cast(decl.clone()) {
        Some(ast::Decl::ClassDecl(class)) => {
            let decls = class.where_clause().into_iter().flat_map(|it| it.decls());
            let signatures = decls.filter(|it| matches!(it, ast::Decl::Signature(_)));
            let methods = abridge(signatures.map(|it| one_line(it.syntax())), "\n  ");
            let separator = if methods.is_empty() { "" } else { " where\n  " };
            format!("{}{separator}{methods}", head_until(WHERE_CLAUSE))
        }
        Some(ast::Decl::DataDecl(data)) if whole.len() > LONGEST_LINE => {
            let constructors = data.constructors().map(|it| one_line(it.syntax()));
            let deriving = data.deriving().map(|it| format!("\n  {}", one_line(it.syntax())));
            let constructors = abridge(constructors, "\n  | ");
            format!("{}\n  = {constructors}{}", head_until(EQUALS), deriving.unwrap_or_default())
        }
        _ => whole,
    }
}

fn abridge(mut members: impl Iterator<Item = String>, separator: &str) -> String {
    let shown: Vec<_> = members.by_ref().take(MOST_MEMBERS).collect();
    shown.into_iter().chain(members.next().map(|_| "...".into())).join(separator)
}

fn fixity_declaration(db: &dyn Db, definition: Definition) -> Option<String> {
    let name = definition.name(db);
    let fixity = match definition {
        Definition::Value(value) => fixity(db, value)?,
        Definition::Local(..) => {
            let decls = local_block(db, definition)?.decls();
            let mut fixities = decls.filter_map(|it| ast::FixityDecl::cast(it.syntax().clone()));
            let declared = fixities.find(|it| it.operators().any(|it| it.text() == name))?;
            return Some(one_line(declared.syntax()));
        }
        _ => return None,
    };
    let keyword = match fixity.associativity {
        Associativity::Left => "infixl",
        Associativity::Right => "infixr",
        Associativity::None => "infix",
    };
    Some(format!("{keyword} {} {}", fixity.precedence, infix_form(&name)))
}

/// The `let` or `where` that defines a local function.
fn local_block(db: &dyn Db, definition: Definition) -> Option<ast::DeclBlock> {
    let name = defining_name(db, definition)?;
    let is_function = definition::kind(db, definition) == SymbolKind::Function;
    name.syntax().ancestors().find_map(ast::DeclBlock::cast).filter(|_| is_function)
}

fn provenance(db: &dyn Db, at: FilePosition, definition: Definition) -> Option<String> {
    let what = match definition {
        Definition::Local(..) if definition::kind(db, definition) == SymbolKind::FreeVariable => {
            return Some("A free variable.".into());
        }
        Definition::Local(..) | Definition::Module(_) => return None,
        Definition::TypeVariable(..) => return Some("A type variable.".into()),
        Definition::Type(ty) => Some(format!("A type of kind `{}`", type_kind(db, ty).display(db))),
        Definition::Class(class) => {
            let parameters = class_data(db, class).parameters.iter().zip(class_kinds(db, class));
            let kinds = parameters
                .map(|(name, kind)| format!("`{name} :: {}`", kind.display(db)))
                .join(", ");
            Some(if kinds.is_empty() { "A class".into() } else { format!("A class over {kinds}") })
        }
        Definition::Value(Value::Method(it)) => {
            Some(format!("A method of `{}`", it.class(db).name(db)))
        }
        Definition::Value(Value::Field(it)) => {
            Some(format!("A field of `{}`", it.parent(db).name(db)))
        }
        Definition::Value(_) => None,
    };
    let module = definition.file(db).filter(|&it| it != at.file).map(|it| module_name(db, it));
    match (what, module) {
        (Some(what), Some(module)) => Some(format!("{what}, from `{module}`.")),
        (Some(what), None) => Some(format!("{what}.")),
        (None, module) => module.map(|module| format!("From `{module}`.")),
    }
}

pub(crate) fn documentation(db: &dyn Db, definition: Definition) -> Option<String> {
    match definition {
        Definition::Module(file) => ast::doc_comment(parse(db, file).tree().header()?.syntax()),
        Definition::Local(..) => {
            let locals =
                outline::symbols(local_block(db, definition)?.decls(), SymbolKind::Function);
            let name = definition.name(db);
            locals.into_iter().find(|it| it.name == name)?.documentation
        }
        _ => outline_entry(db, definition)?.documentation.clone(),
    }
}
