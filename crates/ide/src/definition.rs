//! What the features say about a definition, wherever it is used.

use haldi_semantics::{
    Db, Definition, TypeConstructor, Value, body,
    hir::{LocalKind, TypeDefinition},
    type_data,
    types::{Scheme, Type, TypeKind, infer, value_scheme},
};
use haldi_syntax::is_operator;
use itertools::Itertools;

use crate::outline::outline_entry;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Module,
    Type,
    Synonym,
    Class,
    Instance,
    TypeVariable,
    Constructor,
    Field,
    Method,
    Function,
    /// Bound by a pattern of a rule, a lambda, an alternative or a statement.
    Parameter,
    /// Bound by `let` or `where`, without arguments.
    Constant,
    FreeVariable,
}

pub(crate) fn kind(db: &dyn Db, definition: Definition) -> SymbolKind {
    match definition {
        Definition::Module(_) => SymbolKind::Module,
        Definition::Type(ty) => match type_data(db, ty).definition {
            TypeDefinition::Synonym(_) => SymbolKind::Synonym,
            _ => SymbolKind::Type,
        },
        Definition::Class(_) => SymbolKind::Class,
        Definition::TypeVariable(..) => SymbolKind::TypeVariable,
        Definition::Value(Value::Constructor(_)) => SymbolKind::Constructor,
        Definition::Value(Value::Field(_)) => SymbolKind::Field,
        Definition::Value(Value::Method(_)) => SymbolKind::Method,
        Definition::Value(Value::Function(_)) => SymbolKind::Function,
        Definition::Local(owner, local) => match body(db, owner)[local].kind {
            LocalKind::Function => SymbolKind::Function,
            LocalKind::Parameter => SymbolKind::Parameter,
            LocalKind::Constant => SymbolKind::Constant,
            LocalKind::Free => SymbolKind::FreeVariable,
        },
    }
}

pub(crate) fn scheme(db: &dyn Db, definition: Definition) -> Option<Scheme> {
    match definition {
        Definition::Value(value) => Some(value_scheme(db, value).clone()),
        Definition::Local(owner, local) => Some(infer(db, owner).local_scheme(local)),
        _ => None,
    }
}

/// The type of a value. A signature is shown as written, since its synonyms mean something.
pub(crate) fn type_text(db: &dyn Db, definition: Definition) -> Option<String> {
    let is_function = matches!(definition, Definition::Value(Value::Function(_)));
    let entry = outline_entry(db, definition).filter(|_| is_function);
    let written = entry.and_then(|entry| entry.signature.clone());
    written.or_else(|| Some(scheme(db, definition)?.display(db).to_string()))
}

/// A name as it is written between its arguments: `` `div` ``, `+`.
pub(crate) fn infix_form(name: &str) -> String {
    if is_symbolic(name) { name.into() } else { format!("`{name}`") }
}

pub(crate) fn is_symbolic(name: &str) -> bool {
    name == ":" || is_operator(name)
}

/// The types of the arguments, and of the result.
pub(crate) fn split_function(db: &dyn Db, mut ty: Type) -> (Vec<Type>, Type) {
    let mut arguments = Vec::new();
    while let Some((argument, result)) = ty.as_function(db) {
        arguments.push(argument);
        ty = result;
    }
    (arguments, ty)
}

/// Each part of a type once, from left to right.
pub(crate) fn parts(db: &dyn Db, ty: Type) -> impl Iterator<Item = &TypeKind> {
    let (mut pending, mut seen) = (vec![ty], rustc_hash::FxHashSet::default());
    std::iter::from_fn(move || {
        let kind = std::iter::from_fn(|| pending.pop()).find(|&it| seen.insert(it))?.kind(db);
        if let &TypeKind::Apply(function, argument) = kind {
            pending.extend([argument, function]);
        }
        Some(kind)
    })
}

/// The declared types and the classes that a scheme mentions.
pub(crate) fn mentioned(db: &dyn Db, scheme: &Scheme) -> Vec<Definition> {
    let constrained = scheme.context.iter().flat_map(|it| &it.arguments);
    let types = [&scheme.ty].into_iter().chain(constrained).flat_map(|&ty| parts(db, ty));
    let types = types.filter_map(|part| match *part {
        TypeKind::Constructor(TypeConstructor::Declared(ty)) => Some(Definition::Type(ty)),
        _ => None,
    });
    let classes = scheme.context.iter().map(|it| it.class);
    types.chain(classes.map(Definition::Class)).unique().collect()
}
