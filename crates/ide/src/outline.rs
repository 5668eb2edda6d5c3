//! The declarations of a file as they are written, with their signatures and documentation.
//!
//! It is read from the syntax alone, so it is cheap for modules that are only imported.

use haldi_semantics::{Db, Definition, Name, SourceFile, parse};
use haldi_syntax::{
    AstNode, SyntaxNode, TextRange,
    ast::{self, Decl, doc_comment},
};
use rustc_hash::FxHashMap;

use crate::{SymbolKind, lines::one_line};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Symbol {
    pub name: Name,
    pub kind: SymbolKind,
    /// A function's covers its signature and its rules, as far as they are adjacent.
    pub range: TextRange,
    pub name_range: TextRange,
    /// Its type, if that is written.
    pub signature: Option<String>,
    pub(crate) documentation: Option<String>,
    pub children: Vec<Symbol>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Outline {
    pub(crate) symbols: Vec<Symbol>,
    /// By name and whether it is a type or class: the index of a symbol, and of a child of it.
    index: FxHashMap<(Name, bool), (usize, Option<usize>)>,
}

#[salsa::tracked]
pub(crate) fn outline(db: &dyn Db, file: SourceFile) -> Outline {
    let symbols = symbols(parse(db, file).tree().decls(), SymbolKind::Function);
    let mut index = FxHashMap::default();
    for (at, symbol) in symbols.iter().enumerate().filter(|it| it.1.kind != SymbolKind::Instance) {
        let is_type_level = !matches!(symbol.kind, SymbolKind::Function | SymbolKind::Constant);
        index.entry((symbol.name.clone(), is_type_level)).or_insert((at, None));
        for (child_at, child) in symbol.children.iter().enumerate() {
            index.entry((child.name.clone(), false)).or_insert((at, Some(child_at)));
        }
    }
    Outline { symbols, index }
}

/// The symbol of anything that a module can export.
pub(crate) fn outline_entry(db: &dyn Db, definition: Definition) -> Option<&Symbol> {
    let is_type_level = match definition {
        Definition::Value(_) => false,
        Definition::Type(_) | Definition::Class(_) => true,
        _ => return None,
    };
    let Outline { symbols, index } = outline(db, definition.file(db)?);
    let &(at, child) = index.get(&(definition.name(db), is_type_level))?;
    Some(child.map_or(&symbols[at], |child| &symbols[at].children[child]))
}

/// The symbols of one block, whose functions are of the kind `function`.
pub(crate) fn symbols(decls: impl Iterator<Item = Decl>, function: SymbolKind) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> = Vec::new();
    let mut signatures = Vec::new();
    let mut previous: Option<Decl> = None;
    for decl in decls {
        let node = decl.syntax();
        match &decl {
            Decl::Signature(it) => {
                let ty = it.qualified_type().map(|ty| one_line(ty.syntax()));
                let symbol = |name| Symbol { signature: ty.clone(), ..new(&name, function, node) };
                signatures.extend(it.names().map(symbol));
            }
            Decl::ExternalDecl(it) => symbols.extend(it.names().map(|it| new(&it, function, node))),
            Decl::Rule(rule) => {
                let Some(name) = rule.lhs().and_then(|lhs| lhs.name()) else { continue };
                match (symbols.last_mut(), &previous) {
                    (Some(last), Some(Decl::Rule(_))) if last.name == name.text() => {
                        last.range = last.range.cover(node.text_range());
                    }
                    (_, Some(Decl::Signature(above)))
                        if above.names().all(|it| it.text() == name.text()) =>
                    {
                        let range = node.text_range().cover(above.syntax().text_range());
                        symbols.push(Symbol { range, ..new(&name, function, node) });
                    }
                    _ => symbols.push(new(&name, function, node)),
                }
            }
            Decl::PatternBinding(binding) => {
                let name =
                    binding.pat().and_then(|it| ast::NamePat::cast(it.syntax().clone())?.name());
                symbols.extend(name.map(|it| new(&it, SymbolKind::Constant, node)));
            }
            _ => symbols.extend(type_level_symbol(&decl)),
        }
        previous = Some(decl);
    }
    attach(signatures, &mut symbols, function);
    symbols.sort_by_key(|it| it.range.start());
    symbols
}

/// Gives each signature to its function. One without rules is a symbol of its own.
fn attach(signatures: Vec<Symbol>, symbols: &mut Vec<Symbol>, function: SymbolKind) {
    let functions = symbols
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, it)| [function, SymbolKind::Constant].contains(&it.kind));
    let first: FxHashMap<_, _> = functions.map(|(at, it)| (it.name.clone(), at)).collect();
    for signature in signatures {
        match first.get(&signature.name) {
            Some(&at) => {
                let symbol = &mut symbols[at];
                symbol.signature = signature.signature;
                symbol.documentation = signature.documentation.or(symbol.documentation.take());
            }
            None => symbols.push(signature),
        }
    }
}

fn type_level_symbol(decl: &Decl) -> Option<Symbol> {
    let methods = |clause: Option<ast::WhereClause>| {
        symbols(clause.into_iter().flat_map(|it| it.decls()), SymbolKind::Method)
    };
    let (name, kind, children) = match decl {
        Decl::DataDecl(it) => (it.name()?, SymbolKind::Type, members(it.constructors())),
        Decl::NewtypeDecl(it) => (it.name()?, SymbolKind::Type, members(it.constructor())),
        Decl::ExternalDataDecl(it) => (it.name()?, SymbolKind::Type, Vec::new()),
        Decl::TypeAliasDecl(it) => (it.name()?, SymbolKind::Synonym, Vec::new()),
        Decl::ClassDecl(it) => (it.name()?, SymbolKind::Class, methods(it.where_clause())),
        Decl::InstanceDecl(it) => (it.class()?, SymbolKind::Instance, methods(it.where_clause())),
        _ => return None,
    };
    let mut symbol = Symbol { children, ..new(&name, kind, decl.syntax()) };
    if let Decl::InstanceDecl(instance) = decl {
        let types: String =
            instance.types().map(|it| format!(" {}", one_line(it.syntax()))).collect();
        symbol.name = format!("instance {}{types}", symbol.name).into();
    }
    Some(symbol)
}

/// The constructors of a type, each followed by its fields.
fn members(constructors: impl IntoIterator<Item = ast::Constructor>) -> Vec<Symbol> {
    let mut members = Vec::new();
    for constructor in constructors {
        let symbol = |name| new(&name, SymbolKind::Constructor, constructor.syntax());
        members.extend(constructor.name().map(symbol));
        let ast::Constructor::RecordConstructor(record) = constructor else { continue };
        for field in record.fields() {
            members.extend(field.names().map(|name| Symbol {
                signature: field.ty().map(|ty| one_line(ty.syntax())),
                ..new(&name, SymbolKind::Field, field.syntax())
            }));
        }
    }
    members
}

fn new(name: &ast::Name, kind: SymbolKind, declaration: &SyntaxNode) -> Symbol {
    Symbol {
        name: name.text(),
        kind,
        range: declaration.text_range(),
        name_range: name.unqualified_range(),
        signature: None,
        documentation: doc_comment(declaration),
        children: Vec::new(),
    }
}
