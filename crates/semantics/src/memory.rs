//! Which functions remember their calls, as `ASSUME` and `TABLE` pragmas ask.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    BodyId, Code, Db, Diagnostic, FunctionId, SourceFile, Value, body,
    hir::{Expr, Root},
    module_items,
    outline::{collect, outline},
    types::{self, called_functions, groups},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Memory {
    /// A call that repeats one that it stems from may take an assumed result.
    Assumed,
    /// Calls that are the same but for the names of their variables share their answers.
    Tabled,
}

impl Memory {
    pub(crate) fn pragma(self) -> &'static str {
        match self {
            Memory::Assumed => "ASSUME",
            Memory::Tabled => "TABLE",
        }
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
struct Memories {
    by_function: FxHashMap<FunctionId, Memory>,
    circles: FxHashMap<FunctionId, usize>,
}

/// Beside what the pragmas say, a module with assumptions has one for each recursive constant that
/// is plain data, such as `ones = 1 : ones`. That makes it a cyclic term.
pub fn memory(db: &dyn Db, function: FunctionId) -> Option<Memory> {
    memories(db, function.file(db)).by_function.get(&function).copied()
}

/// A number that the function shares with those that it is mutually recursive with, if one of them
/// is [`Memory::Assumed`]. Only such functions lie between a call and its repetition.
pub fn circle(db: &dyn Db, function: FunctionId) -> Option<usize> {
    memories(db, function.file(db)).circles.get(&function).copied()
}

pub fn has_assumptions(db: &dyn Db, file: SourceFile) -> bool {
    outline(db, file).memories.values().any(|&it| it == Memory::Assumed)
}

#[salsa::tracked]
fn memories(db: &dyn Db, file: SourceFile) -> Memories {
    let mut by_function = outline(db, file).memories.clone();
    let mut circles = FxHashMap::default();
    if has_assumptions(db, file) {
        let mut functions = module_items(db, file).functions.clone();
        functions.retain(|it| by_function.get(it) != Some(&Memory::Tabled));
        let calls = |function| called_functions(db, function);
        for (number, group) in groups(&functions, calls).into_iter().enumerate() {
            let members: FxHashSet<_> = group.iter().copied().collect();
            let is_recursive = calls(group[0]).any(|it| members.contains(&it));
            if is_recursive && group.iter().all(|&it| is_data(db, it, &members)) {
                by_function.extend(group.iter().map(|&it| (it, Memory::Assumed)));
            }
            if group.iter().any(|it| by_function.contains_key(it)) {
                circles.extend(group.into_iter().map(|it| (it, number)));
            }
        }
    }
    Memories { by_function, circles }
}

/// Whether it has one rule without parameters, made of constructors, literals and its group.
fn is_data(db: &dyn Db, function: FunctionId, group: &FxHashSet<FunctionId>) -> bool {
    let body = body(db, BodyId::Function(function));
    let is_constructor = |id| matches!(body[id], Expr::Global(Value::Constructor(_)));
    let builds = |expr: &Expr| match *expr {
        Expr::Apply { function: head, .. } | Expr::Infix { operator: head, .. } => {
            is_constructor(head)
        }
        Expr::Record { .. } | Expr::Tuple(_) | Expr::List(_) => true,
        _ => false,
    };
    let is_leaf = |expr: &Expr| match expr {
        Expr::Global(Value::Function(other)) => group.contains(other),
        _ => {
            matches!(expr, Expr::Global(Value::Constructor(_)) | Expr::Literal(_) | Expr::Negate(_))
        }
    };
    matches!(&body.root, Root::Rules(rules) if rules.len() == 1 && body[rules[0]].patterns.is_empty())
        && body.exprs.values().any(builds)
        && body.exprs.values().all(|expr| builds(expr) || is_leaf(expr))
}

/// An effect has to happen each time, so an action cannot be remembered.
pub(crate) fn remembered_actions(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let errors = collect(db, file).remembered_at.iter().filter_map(|(&function, &range)| {
        let ty = types::value_scheme(db, Value::Function(function)).ty;
        let result = std::iter::successors(Some(ty), |ty| Some(ty.as_function(db)?.1)).last()?;
        let (name, pragma) = (function.name(db), outline(db, file).memories[&function].pragma());
        let message = format!("`{name}` is an IO action, so `{pragma}` cannot apply to it");
        let note = "Its effects have to happen at every call. Move its pure part to a function.";
        (result.spine(db).0.is_from_prelude(db, "IO"))
            .then(|| Diagnostic::new(Code::InvalidPragma, range, message).with_note(note))
    });
    errors.collect()
}
