//! Functions and goals: their rules, and the scopes of their locals.

use std::mem::take;

use haldi_core::Fixity;
use haldi_syntax::{AstNode, ast};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::{
    Lowered, Resolver,
    bindings::Block,
    case_mode::NameKind,
    pattern::{Binder, Place},
};
use crate::{
    BodyId, Code, Container, Db, Definition, Diagnostic, FunctionId, GoalId, Name, Owner, Role,
    Value, class_data,
    declarations::default_rule_target,
    hir::{
        Binding, Body, Expr, Guard, Local, LocalId, LocalKind, Rhs, RhsValue, Root, Rule, RuleId,
    },
    instance_data,
    module::parse_goal,
    scope::{Level, Lookup},
    source_map::Extent,
};

#[salsa::tracked(lru = 4096)]
pub(super) fn lower_body(db: &dyn Db, id: BodyId) -> Lowered<Body> {
    let mut lowering = BodyLowering {
        resolver: Resolver::new(db, Owner::Body(id)),
        id,
        body: Body::default(),
        visible: FxHashMap::default(),
        hidden: Vec::new(),
        fixities: FxHashMap::default(),
        blocks: Vec::new(),
        homes: ArenaMap::default(),
    };
    lowering.body.root = match id {
        BodyId::Function(function) => lowering.function(function),
        BodyId::Goal(goal) => lowering.goal(goal),
    };
    let BodyLowering { mut resolver, mut body, .. } = lowering;
    body.types = take(&mut resolver.types);
    body.shrink_to_fit();
    resolver.finish(body)
}

pub(super) struct BodyLowering<'db> {
    pub(super) resolver: Resolver<'db>,
    pub(super) id: BodyId,
    pub(super) body: Body,
    visible: FxHashMap<Name, LocalId>,
    /// For each name bound by an open scope, what it meant before.
    hidden: Vec<(Name, Option<LocalId>)>,
    pub(super) fixities: FxHashMap<LocalId, Fixity>,
    /// Every `let` and `where` so far.
    pub(super) blocks: Vec<Block>,
    /// For a local of a block: the block, and which of its bindings defines the local.
    pub(super) homes: ArenaMap<LocalId, (usize, usize)>,
}

/// A lowered rule, and the place of its left-hand side.
pub(super) type WrittenRule = (RuleId, TextRange);

impl BodyLowering<'_> {
    fn function(&mut self, function: FunctionId) -> Root {
        let db = self.resolver.db;
        let (name, syntax) = (function.name(db), self.resolver.syntax());
        let meaning = meaning_of_name(db, function);
        self.body.is_broken = syntax.is_broken;

        let mut rules = Vec::new();
        for (root, offset) in syntax.roots() {
            self.resolver.remarks().offset = offset;
            let rule = ast::Rule::cast(root.clone());
            let written = match &rule {
                Some(rule) => rule.lhs().and_then(|lhs| lhs.name()),
                None => root.children().filter_map(ast::Name::cast).find(|it| it.text() == *name),
            };
            let Some(written) = written else { continue };
            let is_default = written.text() != *name;
            let range = self.resolver.name_range(&written);
            let range = if is_default { default_rule_target(range) } else { range };
            if let Some((value, role)) = meaning {
                self.resolver.remarks().record(range, Definition::Value(value), role);
            }
            if rules.is_empty() {
                self.resolver.positions.own =
                    Extent { name: range, whole: root.text_range() + offset };
                if matches!(function.container(db), Container::Module(_)) {
                    self.resolver.check_case(&written, NameKind::Function, "function");
                }
            }
            let Some(rule) = rule else { return Root::External };
            let lowered = self.rule(&rule);
            self.body.rules[lowered.0].is_default = is_default;
            rules.push(lowered);
        }
        let Some(&first) = rules.first() else { return Root::Missing };
        self.assumptions(name, first);
        Root::Rules(self.of_one_arity(name, &rules))
    }

    fn assumptions(&mut self, name: &str, first_rule: WrittenRule) {
        for (root, offset) in self.resolver.syntax().assumptions() {
            self.resolver.remarks().offset = offset;
            let (known, Some(rule)) = (self.body.exprs.len(), ast::Rule::cast(root)) else {
                continue;
            };
            let assumption = self.rule(&rule);
            let fitting = self.of_one_arity(name, &[first_rule, assumption]);
            self.body.assumptions.extend(fitting.get(1));
            let unknowns = self.body.exprs.iter().skip(known).filter(|it| *it.1 == Expr::Anonymous);
            self.body.assumed_unknowns.extend(unknowns.map(|(id, _)| id));
        }
    }

    fn goal(&mut self, goal: GoalId) -> Root {
        let db = self.resolver.db;
        let parse = parse_goal(db, goal);
        let (tree, whole) = (parse.tree(), TextRange::up_to(TextSize::of(goal.text(db))));
        self.body.is_broken = !parse.errors().is_empty();
        self.resolver.positions.own = Extent { name: whole, whole };

        let parameters = goal.parameters(db).iter().map(|parameter| {
            let local = self.alloc_local(
                parameter.name.clone(),
                LocalKind::Parameter,
                TextRange::default(),
            );
            self.bind(local, whole);
            local
        });
        let parameters = parameters.collect();
        let bindings = self.bindings(tree.where_clause().iter().flat_map(|it| it.decls()), whole);
        let value = RhsValue::Plain(self.required_expr(tree.expr(), whole));

        let declared = bindings.iter().flat_map(|group| &group.bindings);
        let mut variables: Vec<_> = declared
            .filter_map(|binding| match binding {
                Binding::Free(local) => Some(*local),
                _ => None,
            })
            .collect();
        variables.sort_unstable();
        Root::Goal { parameters, variables, rhs: Rhs { bindings, value } }
    }

    pub(super) fn rule(&mut self, rule: &ast::Rule) -> WrittenRule {
        let lhs = rule.lhs();
        let range = self.resolver.range(rule);
        let layers = std::iter::successors(lhs.clone(), |lhs| match lhs {
            ast::Lhs::NestedLhs(nested) => nested.lhs(),
            _ => None,
        });
        if let Some(ast::Lhs::InfixLhs(infix)) = layers.last() {
            self.check_infix_lhs(&infix);
        }
        let patterns = lhs.as_ref().map(ast::Lhs::patterns).unwrap_or_default();
        let id = self.clause(patterns, Place::Rule, rule.rhs(), range);
        (id, lhs.map_or(range, |lhs| self.resolver.range(&lhs)))
    }

    /// A rule or an alternative.
    pub(super) fn clause(
        &mut self,
        patterns: impl IntoIterator<Item = ast::Pat>,
        place: Place,
        rhs: Option<ast::Rhs>,
        range: TextRange,
    ) -> RuleId {
        let rule = self.in_scope(|this| {
            let mut binder = Binder::new(place);
            let patterns = this.pats(patterns, &mut binder);
            this.bind_all(&binder, range);
            Rule { patterns, rhs: this.rhs(rhs, range), is_default: false }
        });
        let id = self.body.rules.alloc(rule);
        self.resolver.positions.rules.insert(id, range);
        id
    }

    pub(super) fn rhs(&mut self, rhs: Option<ast::Rhs>, parent: TextRange) -> Rhs {
        let Some(rhs) = rhs else {
            return Rhs {
                bindings: Vec::new(),
                value: RhsValue::Plain(self.required_expr(None, parent)),
            };
        };
        let range = self.resolver.range(&rhs);
        self.in_scope(|this| {
            let bindings =
                this.bindings(rhs.where_clause().iter().flat_map(|it| it.decls()), range);
            let guards = rhs.guarded_exprs().map(|guarded| Guard {
                condition: this.required_expr(guarded.guard(), range),
                value: this.required_expr(guarded.body(), range),
            });
            let value = match guards.collect::<Vec<_>>() {
                guards if guards.is_empty() => {
                    RhsValue::Plain(this.required_expr(rhs.expr(), range))
                }
                guards => RhsValue::Guarded(guards),
            };
            Rhs { bindings, value }
        })
    }

    /// The rules that have as many patterns as the first. Any other is an error.
    pub(super) fn of_one_arity(&mut self, name: &str, rules: &[WrittenRule]) -> Vec<RuleId> {
        let arity = |&(rule, _): &WrittenRule| self.body[rule].patterns.len();
        let (fitting, others): (Vec<WrittenRule>, Vec<WrittenRule>) =
            rules.iter().partition(|&rule| arity(rule) == arity(&rules[0]));
        if let Some(other) = others.first() {
            let caption = |rule| format!("this rule has {}", count(arity(rule), "argument"));
            let message = format!("the rules of `{name}` have different numbers of arguments");
            let error = Diagnostic::new(Code::DifferentArities, rules[0].1, message)
                .with_label(rules[0].1, caption(&rules[0]))
                .with_label(other.1, caption(other));
            let rows = [other, &rules[0]].map(|&(rule, _)| self.body[rule].patterns.as_slice());
            self.report_malformed(self.explain_split_name(error, &rows));
        }
        fitting.into_iter().map(|(rule, _)| rule).collect()
    }

    /// Reports an error after which the body's type would only lead to more.
    pub(super) fn report_malformed(&mut self, error: Diagnostic) {
        self.body.is_broken = true;
        self.resolver.report(error);
    }

    /// Runs `lower`, and forgets the locals that it binds.
    pub(super) fn in_scope<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.hidden.len();
        let result = lower(self);
        for (name, earlier) in self.hidden.drain(depth..).rev() {
            match earlier {
                Some(earlier) => self.visible.insert(name, earlier),
                None => self.visible.remove(&name),
            };
        }
        result
    }

    pub(super) fn alloc_local(&mut self, name: Name, kind: LocalKind, range: TextRange) -> LocalId {
        let local = self.body.locals.alloc(Local { name, kind, signature: None });
        self.resolver.positions.locals.insert(local, range);
        local
    }

    pub(super) fn bind_all(&mut self, binder: &Binder, visibility: TextRange) {
        binder.locals().for_each(|local| self.bind(local, visibility));
    }

    fn bind(&mut self, local: LocalId, visibility: TextRange) {
        let name = self.body[local].name.clone();
        let earlier = self.visible.insert(name.clone(), local);
        let shadowed = earlier.map(|earlier| Definition::Local(self.id, earlier)).or_else(|| {
            self.resolver.scope.lookup(Level::Value, None, &name).candidates().first().copied()
        });
        self.resolver.positions.shadowing.extend(shadowed.map(|shadowed| (local, shadowed)));
        self.resolver.positions.visibility.insert(local, visibility);
        self.hidden.push((name, earlier));
    }

    /// What a name means here, without counting it as used.
    pub(super) fn lookup(&self, name: &ast::Name) -> Lookup<Definition> {
        match self.visible_local(name) {
            Some(local) => Lookup::Found(Definition::Local(self.id, local)),
            None => self.resolver.lookup(Level::Value, name),
        }
    }

    pub(super) fn visible_local(&self, name: &ast::Name) -> Option<LocalId> {
        self.visible.get(&name.text()).copied().filter(|_| name.qualifier().is_none())
    }
}

/// What the name in each rule of the function refers to.
fn meaning_of_name(db: &dyn Db, function: FunctionId) -> Option<(Value, Role)> {
    let method = match function.container(db) {
        Container::Module(_) => return Some((Value::Function(function), Role::Definition)),
        Container::Class(class) => {
            class_data(db, class).methods.iter().find(|it| it.default == Some(function))?.id
        }
        Container::Instance(instance) => {
            instance_data(db, instance).methods.iter().find(|it| it.1 == function)?.0
        }
    };
    Some((Value::Method(method), Role::Implementation))
}

/// `1 argument`, `2 arguments`
pub(super) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
