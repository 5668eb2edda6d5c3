//! Finds an operation by a name that is typed on a command line.

use haldi_semantics::{
    Container, Db, Definition, Lookup, SourceFile, Value, module_name, module_scope, nearest,
    source_map,
};
use haldi_syntax::split_qualified;
use itertools::Itertools;

use crate::{Operation, locate::body_owner, operation::functions};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LookupError {
    #[error("there is no function `{name}`{}", near.as_ref().map(|it| format!("; did you mean `{it}`?")).unwrap_or_default())]
    Unknown { name: String, near: Option<String> },
    #[error("`{name}` is {what}, so it has no rules")]
    NotAFunction { name: String, what: &'static str },
    #[error("`{name}` could be any of these; name one:\n  {}", candidates.join("\n  "))]
    Ambiguous { name: String, candidates: Vec<String> },
    #[error("no rule of `{name}` is on line {line}; name one of these:\n  {}", candidates.join("\n  "))]
    WrongLine { name: String, line: u32, candidates: Vec<String> },
}

/// `query` is `f`, `(+)`, `+` or `Module.f`. A top-level function of the file goes first, then a
/// local function or a method's implementation, then an imported function. `f.go` is the `go` that
/// is local to `f`, and `go:12` is the one that has a rule on line 12.
pub fn find_operation(
    db: &dyn Db,
    file: SourceFile,
    query: &str,
) -> Result<Operation, LookupError> {
    let (written, line) = match query.rsplit_once(':').map(|(name, it)| (name, it.parse::<u32>())) {
        Some((name, Ok(line))) => (name, Some(line)),
        _ => (query, None),
    };
    let bare = written.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(written);
    let (qualifier, name) = split_qualified(bare);

    let source = super::source(db, file);
    let lines = |it: Operation| {
        let map = source_map(db, body_owner(it.function));
        let ranges = it.rules(db).iter().map(|&rule| map.range(rule));
        ranges
            .map(|it| source.position(it.start()).line..=source.position(it.end()).line)
            .collect_vec()
    };
    let describe = |candidates: &[Operation]| {
        let first_line = |it| lines(it).first().map_or(0, |lines| *lines.start());
        let sorted = candidates.iter().map(|&it| (first_line(it), it)).sorted_by_key(|it| it.0);
        sorted.map(|(line, it)| format!("{name}:{line}  ({})", whereabouts(db, it))).collect()
    };

    let all: Vec<_> = functions(db, file).flat_map(|it| Operation::within(db, it)).collect();
    let is_inside =
        |it: &Operation, outer: &str| it.local.is_some() && it.function.name(db) == outer;
    let named: Vec<_> = (all.iter().copied())
        .filter(|it| it.name(db) == name && qualifier.is_none_or(|outer| is_inside(it, outer)))
        .collect();
    let name = bare.to_owned();
    let candidates = match line {
        Some(line) if !named.is_empty() => {
            let on_line = |it: &Operation| lines(*it).iter().any(|lines| lines.contains(&line));
            // Of nested functions with one name, the innermost starts last.
            let start = |it: &Operation| lines(*it).first().map(|lines| *lines.start());
            let found = named.iter().copied().filter(on_line).max_by_key(start);
            return found.ok_or_else(|| LookupError::WrongLine {
                name,
                line,
                candidates: describe(&named),
            });
        }
        _ => named,
    };
    let is_top_level = |it: &&Operation| {
        it.local.is_none() && it.function.container(db) == Container::Module(file)
    };
    match (candidates.iter().find(is_top_level), candidates.as_slice()) {
        (Some(&found), _) | (None, &[found]) => Ok(found),
        (None, []) => find_in_scope(db, file, bare, &all),
        (None, _) => Err(LookupError::Ambiguous { name, candidates: describe(&candidates) }),
    }
}

fn find_in_scope(
    db: &dyn Db,
    file: SourceFile,
    written: &str,
    own: &[Operation],
) -> Result<Operation, LookupError> {
    let scope = module_scope(db, file);
    let (qualifier, bare) = split_qualified(written);
    let name = written.to_owned();
    let what = match scope.value(qualifier, bare) {
        Lookup::Found(Value::Function(function)) => return Ok(function.into()),
        Lookup::Found(Value::Method(_)) => "a method that no instance here implements",
        Lookup::Found(Value::Field(_)) => "a record field",
        Lookup::Found(Value::Constructor(_)) => "a constructor",
        Lookup::Ambiguous(values) => {
            let files = values.iter().filter_map(|value| value.file(db));
            let candidates = files.map(|it| format!("{}.{bare}", module_name(db, it))).collect();
            return Err(LookupError::Ambiguous { name, candidates });
        }
        Lookup::NotFound => {
            let imported = scope.visible(qualifier).filter_map(|(name, definition)| {
                matches!(definition, Definition::Value(Value::Function(_))).then_some(name)
            });
            let names = own.iter().map(|it| it.name(db)).chain(imported);
            let near = nearest(bare, names.map(|name| name.as_str())).map(str::to_owned);
            return Err(LookupError::Unknown { name, near });
        }
    };
    Err(LookupError::NotAFunction { name, what })
}

fn whereabouts(db: &dyn Db, operation: Operation) -> String {
    match operation.function.container(db) {
        _ if operation.local.is_some() => format!("local to `{}`", operation.function.name(db)),
        Container::Module(_) => "top level".to_owned(),
        Container::Class(class) => format!("default in `class {}`", class.name(db)),
        Container::Instance(instance) => format!("in `instance {}`", instance.head(db)),
    }
}
