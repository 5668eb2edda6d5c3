//! The symbols of a file, and the search for one in a workspace.

use haldi_semantics::{Db, Definition, Name, Role, SourceFile, grow, module_name};
use haldi_syntax::{AstNode, SyntaxNode, ast};

use crate::{
    FileRange, Symbol, SymbolKind,
    locate::{occurrences_in, root},
    outline::{outline, symbols},
};

/// More would only slow the editor down: the user goes on typing.
const MOST_RESULTS: usize = 256;

/// The declarations of a file, each function with those of its `where` clauses.
pub fn document_symbols(db: &dyn Db, file: SourceFile) -> Vec<Symbol> {
    if let Some(index) = crate::dialect::index(db, file) {
        return index.outline();
    }
    let mut symbols = outline(db, file).symbols.clone();
    add_locals(db, file, &root(db, file), &mut symbols);
    symbols
}

fn add_locals(db: &dyn Db, file: SourceFile, block: &SyntaxNode, symbols: &mut [Symbol]) {
    for decl in block.children().filter_map(ast::Decl::cast) {
        let start = decl.syntax().text_range().start();
        let before = symbols.partition_point(|it| it.range.start() <= start);
        let Some(parent) = symbols[..before].last_mut() else { continue };
        let clause = match &decl {
            ast::Decl::Rule(it) => it.rhs().and_then(|rhs| rhs.where_clause()),
            ast::Decl::ClassDecl(it) => it.where_clause(),
            ast::Decl::InstanceDecl(it) => it.where_clause(),
            _ => None,
        };
        let block = clause.and_then(|it| it.block()).filter(|_| parent.range.contains(start));
        let Some(block) = block else { continue };
        if matches!(decl, ast::Decl::Rule(_)) {
            parent.children.extend(locals(db, file, &block));
        } else {
            add_locals(db, file, block.syntax(), &mut parent.children);
        }
    }
}

fn locals(db: &dyn Db, file: SourceFile, block: &ast::DeclBlock) -> Vec<Symbol> {
    let mut functions = symbols(block.decls(), SymbolKind::Function);
    // What looks like a rule may bind a pattern: `Just x = e`.
    functions.retain(|symbol| {
        let names = occurrences_in(db, FileRange { file, range: symbol.name_range });
        names
            .iter()
            .any(|it| matches!(it.definition, Definition::Local(..)) && it.role == Role::Definition)
    });
    grow(|| add_locals(db, file, block.syntax(), &mut functions));
    functions
}

#[derive(Debug)]
pub struct WorkspaceSymbol {
    pub name: Name,
    pub kind: SymbolKind,
    pub module: Name,
    pub location: FileRange,
}

/// The symbols whose names hold the letters of `query` in order, the closest matches first.
pub fn workspace_symbols(db: &dyn Db, files: &[SourceFile], query: &str) -> Vec<WorkspaceSymbol> {
    let mut found = Vec::new();
    for &file in files {
        let symbols = outline(db, file).symbols.iter();
        for symbol in symbols.flat_map(|it| [it].into_iter().chain(&it.children)) {
            found.extend(distance(query, &symbol.name).map(|distance| (distance, file, symbol)));
        }
    }
    found.sort_by_key(|&(distance, _, symbol)| (distance, symbol.name.len()));
    let found = found.into_iter().take(MOST_RESULTS).map(|(_, file, symbol)| WorkspaceSymbol {
        name: symbol.name.clone(),
        kind: symbol.kind,
        module: module_name(db, file).clone(),
        location: FileRange { file, range: symbol.name_range },
    });
    found.collect()
}

fn distance(query: &str, name: &str) -> Option<usize> {
    let (lower_query, lower_name) = (query.to_lowercase(), name.to_lowercase());
    let mut letters = lower_name.chars();
    let tests = [
        name == query,
        lower_name.starts_with(&lower_query),
        lower_name.contains(&lower_query),
        lower_query.chars().all(|wanted| letters.any(|letter| letter == wanted)),
    ];
    tests.iter().position(|&passes| passes)
}
