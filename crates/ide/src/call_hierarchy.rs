//! Who calls a function, and whom it calls. The calls of a local function count as its parent's.

use haldi_semantics::{
    BodyId, Container, Db, Definition, FunctionId, Name, Role, SourceFile, Value, body, class_data,
    definition_site, hir::Root, module_name, source_map,
};
use haldi_syntax::TextRange;
use indexmap::IndexMap;

use crate::{
    FilePosition, FileRange, SymbolKind,
    locate::{body_owner, function_at, occurrence_at, occurrences_in},
    references::{files_that_see, occurrences_of},
};

/// A function or a method. The position of its name leads back to it.
#[derive(Debug)]
pub struct Callable {
    pub name: Name,
    pub kind: SymbolKind,
    /// Its module, class or instance.
    pub container: Name,
    pub file: SourceFile,
    pub range: TextRange,
    pub name_range: TextRange,
}

#[derive(Debug)]
pub struct Calls {
    /// The caller of incoming calls, the callee of outgoing ones.
    pub other: Callable,
    /// In the caller.
    pub ranges: Vec<TextRange>,
}

pub fn callable_at(db: &dyn Db, position: FilePosition) -> Option<Callable> {
    let occurrence = occurrence_at(db, position)?;
    match occurrence.role {
        Role::Implementation => caller(db, function_at(db, position)?),
        _ => callee(db, occurrence.definition),
    }
}

pub fn incoming_calls(db: &dyn Db, workspace: &[SourceFile], position: FilePosition) -> Vec<Calls> {
    let Some(target) = occurrence_at(db, position) else { return Vec::new() };
    let mut callers: IndexMap<FunctionId, Vec<TextRange>> = IndexMap::new();
    for file in files_that_see(db, workspace, position.file, target.definition) {
        for call in occurrences_of(db, file, target.definition).filter(|it| it.role == Role::Use) {
            if let Some(it) = function_at(db, FilePosition { file, offset: call.range.start() }) {
                callers.entry(it).or_default().push(call.range);
            }
        }
    }
    let calls = |(function, ranges)| Some(Calls { other: caller(db, function)?, ranges });
    callers.into_iter().filter_map(calls).collect()
}

pub fn outgoing_calls(db: &dyn Db, position: FilePosition) -> Vec<Calls> {
    let function = match occurrence_at(db, position).map(|it| (it.definition, it.role)) {
        Some((_, Role::Implementation)) => function_at(db, position),
        Some((Definition::Value(Value::Function(function)), _)) => Some(function),
        Some((Definition::Value(Value::Method(method)), _)) => {
            let mut methods = class_data(db, method.class(db)).methods.iter();
            methods.find(|it| it.id == method).and_then(|it| it.default)
        }
        _ => None,
    };
    let Some(function) = function else { return Vec::new() };
    let mut callees: IndexMap<Definition, Vec<TextRange>> = IndexMap::new();
    for range in rule_ranges(db, function) {
        let names = occurrences_in(db, FileRange { file: function.file(db), range });
        for call in names.iter().filter(|it| it.role == Role::Use) {
            callees.entry(call.definition).or_default().push(call.range);
        }
    }
    let calls = |(definition, ranges)| Some(Calls { other: callee(db, definition)?, ranges });
    callees.into_iter().filter_map(calls).collect()
}

fn rule_ranges(db: &dyn Db, function: FunctionId) -> Vec<TextRange> {
    let Root::Rules(rules) = &body(db, BodyId::Function(function)).root else { return Vec::new() };
    let map = source_map(db, body_owner(function));
    rules.iter().map(|&rule| map.range(rule)).collect()
}

fn caller(db: &dyn Db, function: FunctionId) -> Option<Callable> {
    let (kind, container) = match function.container(db) {
        Container::Module(file) => (SymbolKind::Function, module_name(db, file).clone()),
        Container::Class(it) => (SymbolKind::Method, format!("class {}", it.name(db)).into()),
        Container::Instance(it) => (SymbolKind::Method, format!("instance {}", it.head(db)).into()),
    };
    let site = definition_site(db, Definition::Value(Value::Function(function)))?;
    let range = rule_ranges(db, function).into_iter().fold(site.whole, TextRange::cover);
    let name = function.name(db).clone();
    Some(Callable { name, kind, container, file: site.file, range, name_range: site.name })
}

fn callee(db: &dyn Db, definition: Definition) -> Option<Callable> {
    match definition {
        Definition::Value(Value::Function(function)) => caller(db, function),
        Definition::Value(Value::Method(method)) => {
            let site = definition_site(db, definition)?;
            Some(Callable {
                name: method.name(db).clone(),
                kind: SymbolKind::Method,
                container: format!("class {}", method.class(db).name(db)).into(),
                file: site.file,
                range: site.whole,
                name_range: site.name,
            })
        }
        _ => None,
    }
}
