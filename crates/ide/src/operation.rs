//! Whatever is defined by rules: a top-level or local function, or the implementation of a method.

use haldi_rewriting::Patterns;
use haldi_semantics::{
    BodyId, Db, Definition, FunctionId, Name, Role, SourceFile, Value, body, class_data,
    hir::{Binding, Body, Expr, LocalId, LocalKind, Root, RuleId, Statement},
    instance_data, module_items,
    patterns::{self, Symbol},
};

use crate::{
    FilePosition,
    locate::{function_at, occurrence_at},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Operation {
    pub(crate) function: FunctionId,
    /// Set for a function that is local to `function`.
    pub(crate) local: Option<LocalId>,
}

impl From<FunctionId> for Operation {
    fn from(function: FunctionId) -> Operation {
        Operation { function, local: None }
    }
}

impl Operation {
    /// The operation that the name under the cursor refers to or defines.
    pub fn named_at(db: &dyn Db, position: FilePosition) -> Option<Operation> {
        let occurrence = occurrence_at(db, position)?;
        match (occurrence.definition, occurrence.role) {
            (Definition::Value(Value::Function(function)), _) => Some(function.into()),
            (_, Role::Implementation) => function_at(db, position).map(Operation::from),
            (Definition::Local(owner @ BodyId::Function(function), local), _)
                if body(db, owner)[local].kind == LocalKind::Function =>
            {
                Some(Operation { function, local: Some(local) })
            }
            _ => None,
        }
    }

    /// The operation that the cursor names, or else the top-level one that it is in.
    pub fn near(db: &dyn Db, position: FilePosition) -> Option<Operation> {
        Operation::named_at(db, position).or_else(|| Some(function_at(db, position)?.into()))
    }

    /// A function, and then those that are local to it.
    pub(crate) fn within(db: &dyn Db, function: FunctionId) -> impl Iterator<Item = Operation> {
        let locals = local_functions(body(db, BodyId::Function(function)));
        let locals = locals.map(move |(local, _)| Operation { function, local: Some(local) });
        std::iter::once(function.into()).chain(locals)
    }

    pub(crate) fn body(self, db: &dyn Db) -> &Body {
        body(db, BodyId::Function(self.function))
    }

    pub(crate) fn name(self, db: &dyn Db) -> &Name {
        self.local.map_or_else(|| self.function.name(db), |local| &self.body(db)[local].name)
    }

    /// Its rules but the default rule. An external function has none.
    pub(crate) fn rules(self, db: &dyn Db) -> &[RuleId] {
        let all = self.all_rules(db);
        &all[..all.len() - usize::from(self.default_rule(db).is_some())]
    }

    pub(crate) fn default_rule(self, db: &dyn Db) -> Option<RuleId> {
        self.all_rules(db).last().copied().filter(|&rule| self.body(db)[rule].is_default)
    }

    pub(crate) fn patterns(self, db: &dyn Db) -> Vec<Patterns<Symbol>> {
        patterns::of_rules(db, self.body(db), self.rules(db))
    }

    fn all_rules(self, db: &dyn Db) -> &[RuleId] {
        let body = self.body(db);
        match (self.local, &body.root) {
            (Some(local), _) => {
                local_functions(body).find(|it| it.0 == local).map_or(&[], |it| it.1)
            }
            (None, Root::Rules(rules)) => rules,
            (None, _) => &[],
        }
    }
}

/// Every function of a file, with the methods of its classes and instances.
pub(crate) fn functions(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = FunctionId> {
    let items = module_items(db, file);
    let defaults = items.classes.iter().flat_map(|&it| &class_data(db, it).methods);
    let methods = items.instances.iter().flat_map(|&it| &instance_data(db, it).methods);
    let methods = defaults.filter_map(|it| it.default).chain(methods.map(|&(_, it)| it));
    items.functions.iter().copied().chain(methods)
}

pub(crate) fn local_functions(body: &Body) -> impl Iterator<Item = (LocalId, &[RuleId])> {
    bindings(body).filter_map(|binding| match binding {
        Binding::Function { local, rules } => Some((*local, rules.as_slice())),
        _ => None,
    })
}

/// The declarations of every `let` and `where` of a body.
fn bindings(body: &Body) -> impl Iterator<Item = &Binding> {
    let wheres = body.rules.values().map(|rule| &rule.rhs.bindings);
    let lets = body.exprs.values().filter_map(|expr| match expr {
        Expr::Let { bindings, .. } => Some(bindings),
        _ => None,
    });
    let statements = body.statements.values().filter_map(|statement| match statement {
        Statement::Let(bindings) => Some(bindings),
        _ => None,
    });
    let groups = wheres.chain(lets).chain(statements).flatten();
    let mut todo: Vec<&Binding> = groups.flat_map(|group| &group.bindings).collect();
    std::iter::from_fn(move || {
        let binding = todo.pop()?;
        if let Binding::Pattern { rhs, .. } = binding {
            todo.extend(rhs.bindings.iter().flat_map(|group| &group.bindings));
        }
        Some(binding)
    })
}
