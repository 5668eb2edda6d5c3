//! The places in a function that can be changed, and what is in scope at each.

use haldi_editing::written::Written;
use haldi_semantics::{
    grow,
    hir::{
        Binding, Bindings, Body, Expr, ExprId, LocalId, Pat, PatId, Rhs, RhsValue, Root, RuleId,
        Statement, StatementId,
    },
};
use haldi_syntax::TextRange;

use super::Blame;

/// The rest of a larger function is left as it is.
const MOST_SITES: usize = 2_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// All that follows an `=` or a `->`.
    Result,
    Condition,
    /// The operator of a section.
    Operator,
    Part,
}

/// An expression that a term could replace.
#[derive(Debug, Clone)]
pub(crate) struct Site {
    pub(crate) expr: ExprId,
    pub(crate) role: Role,
    pub(crate) context: Context,
}

/// What surrounds a place. Each list has the outermost first.
#[derive(Debug, Clone)]
pub(crate) struct Context {
    /// The innermost rule of a function, local or not.
    pub(crate) rule: RuleId,
    pub(crate) local_functions: Vec<LocalId>,
    /// Those of the rules, alternatives and lambdas, whole.
    pub(crate) patterns: Vec<PatId>,
    pub(crate) locals: Vec<LocalId>,
    pub(crate) wildcards: Vec<PatId>,
}

/// The rules of a function, or the alternatives of a `case`.
pub(crate) struct Group {
    pub(crate) rules: Vec<RuleId>,
    /// For alternatives, the rule that they are in.
    pub(crate) inside: Option<RuleId>,
    pub(crate) local_function: Option<LocalId>,
}

#[derive(Default)]
pub(crate) struct Outline {
    /// Each expression comes before its parts.
    pub(crate) sites: Vec<Site>,
    pub(crate) groups: Vec<Group>,
}

impl Outline {
    pub(crate) fn of(body: &Body) -> Outline {
        let Root::Rules(rules) = &body.root else { return Outline::default() };
        let (local_functions, patterns, locals, wildcards) = Default::default();
        let context = Context { rule: rules[0], local_functions, patterns, locals, wildcards };
        let mut walker = Walker { body, outline: Outline::default() };
        walker.group(rules, false, &context);
        walker.outline
    }
}

impl Site {
    pub(crate) fn blame(&self, written: &Written<'_>) -> Blame {
        let local = self.context.local_functions.last().copied();
        blame(written, local, self.context.rule, Some(written.map.range(self.expr)))
    }
}

impl Group {
    pub(crate) fn blame(
        &self,
        written: &Written<'_>,
        rule: RuleId,
        part: Option<TextRange>,
    ) -> Blame {
        let part = part.or(self.inside.map(|_| written.map.range(rule)));
        blame(written, self.local_function, self.inside.unwrap_or(rule), part)
    }
}

fn blame(
    written: &Written<'_>,
    local: Option<LocalId>,
    rule: RuleId,
    part: Option<TextRange>,
) -> Blame {
    let function = written.function;
    let name = local.map_or(function.name(written.db), |it| &written.body[it].name).clone();
    Blame { function, name, rule: written.map.range(rule), part, lacks_a_rule: false }
}

struct Walker<'a> {
    body: &'a Body,
    outline: Outline,
}

impl Walker<'_> {
    fn group(&mut self, rules: &[RuleId], are_alternatives: bool, around: &Context) {
        self.outline.groups.push(Group {
            rules: rules.to_vec(),
            inside: are_alternatives.then_some(around.rule),
            local_function: around.local_functions.last().copied(),
        });
        for &rule in rules {
            let mut context = around.clone();
            if !are_alternatives {
                context.rule = rule;
            }
            self.body[rule].patterns.iter().for_each(|&it| self.bind(it, &mut context));
            self.rhs(&self.body[rule].rhs, context);
        }
    }

    fn bind(&self, pattern: PatId, context: &mut Context) {
        context.patterns.push(pattern);
        for part in subpatterns(self.body, pattern) {
            match self.body[part] {
                Pat::Variable(local) => context.locals.push(local),
                Pat::Wildcard => context.wildcards.push(part),
                _ => {}
            }
        }
    }

    fn rhs(&mut self, rhs: &Rhs, mut context: Context) {
        self.bindings(&rhs.bindings, &mut context);
        match &rhs.value {
            RhsValue::Plain(value) => self.expr(*value, Role::Result, &context),
            RhsValue::Guarded(guards) => guards.iter().for_each(|guard| {
                self.expr(guard.condition, Role::Condition, &context);
                self.expr(guard.value, Role::Result, &context);
            }),
        }
    }

    fn bindings(&mut self, groups: &Bindings, context: &mut Context) {
        let bindings = || groups.iter().flat_map(|group| &group.bindings);
        for binding in bindings() {
            match *binding {
                Binding::Function { local, .. } | Binding::Free(local) => {
                    context.locals.push(local)
                }
                Binding::Pattern { pattern, .. } => self.bind(pattern, context),
            }
        }
        for binding in bindings() {
            let mut inner = context.clone();
            match binding {
                Binding::Function { local, rules } => {
                    inner.local_functions.push(*local);
                    self.group(rules, false, &inner);
                }
                Binding::Pattern { rhs, .. } => self.rhs(rhs, inner),
                Binding::Free(_) => {}
            }
        }
    }

    fn expr(&mut self, expr: ExprId, role: Role, context: &Context) {
        if self.outline.sites.len() < MOST_SITES {
            self.outline.sites.push(Site { expr, role, context: context.clone() });
            grow(|| self.inside(expr, context));
        }
    }

    fn inside(&mut self, expr: ExprId, context: &Context) {
        let body = self.body;
        match &body[expr] {
            Expr::Apply { function, arguments } if is_name(&body[*function]) => {
                arguments.iter().for_each(|&it| self.expr(it, Role::Part, context));
            }
            Expr::Infix { left, right, .. } => {
                [left, right].into_iter().for_each(|&it| self.expr(it, Role::Part, context));
            }
            Expr::LeftSection { operand, operator } | Expr::RightSection { operator, operand } => {
                self.expr(*operator, Role::Operator, context);
                self.expr(*operand, Role::Part, context);
            }
            Expr::If { condition, then, otherwise } => {
                self.expr(*condition, Role::Condition, context);
                [then, otherwise].into_iter().for_each(|&it| self.expr(it, Role::Result, context));
            }
            Expr::Lambda { parameters, body } => {
                let mut inner = context.clone();
                parameters.iter().for_each(|&it| self.bind(it, &mut inner));
                self.expr(*body, Role::Result, &inner);
            }
            Expr::Let { bindings, body } => {
                let mut inner = context.clone();
                self.bindings(bindings, &mut inner);
                self.expr(*body, Role::Result, &inner);
            }
            Expr::Case { scrutinee, alternatives, .. } => {
                self.expr(*scrutinee, Role::Part, context);
                self.group(alternatives, true, context);
            }
            Expr::Comprehension { element: result, qualifiers: statements }
            | Expr::Do { statements, result } => {
                self.statements(statements, *result, context.clone())
            }
            _ => parts(body, expr).into_iter().for_each(|it| self.expr(it, Role::Part, context)),
        }
    }

    fn statements(&mut self, statements: &[StatementId], result: ExprId, mut context: Context) {
        for &statement in statements {
            match &self.body[statement] {
                Statement::Expr(expr) => self.expr(*expr, Role::Condition, &context),
                Statement::Bind { pattern, expr } => {
                    self.expr(*expr, Role::Part, &context);
                    self.bind(*pattern, &mut context);
                }
                Statement::Let(bindings) => self.bindings(bindings, &mut context),
            }
        }
        self.expr(result, Role::Result, &context);
    }
}

pub(crate) fn is_name(expr: &Expr) -> bool {
    matches!(expr, Expr::Global(_) | Expr::Local(_))
}

/// The expressions directly inside one, apart from those in its declarations and statements.
pub(crate) fn parts(body: &Body, expr: ExprId) -> Vec<ExprId> {
    match &body[expr] {
        Expr::Missing | Expr::Literal(_) | Expr::Local(_) | Expr::Global(_) | Expr::Anonymous => {
            Vec::new()
        }
        Expr::Apply { function, arguments } => [&[*function], &arguments[..]].concat(),
        Expr::Infix { left, operator, right } => vec![*left, *operator, *right],
        Expr::LeftSection { operand, operator } | Expr::RightSection { operator, operand } => {
            vec![*operand, *operator]
        }
        Expr::Negate(inner)
        | Expr::Typed { expr: inner, .. }
        | Expr::Comprehension { element: inner, .. }
        | Expr::Lambda { body: inner, .. }
        | Expr::Let { body: inner, .. }
        | Expr::Do { result: inner, .. }
        | Expr::Case { scrutinee: inner, .. } => vec![*inner],
        Expr::Tuple(parts) | Expr::List(parts) => parts.clone(),
        Expr::Range { from, then, to } => [Some(*from), *then, *to].into_iter().flatten().collect(),
        Expr::Record { fields, .. } => fields.iter().map(|it| it.value).collect(),
        Expr::Update { record, fields } => {
            [*record].into_iter().chain(fields.iter().map(|it| it.value)).collect()
        }
        Expr::If { condition, then, otherwise } => vec![*condition, *then, *otherwise],
    }
}

/// A pattern and all that are inside it, from left to right.
pub(crate) fn subpatterns(body: &Body, pattern: PatId) -> impl Iterator<Item = PatId> {
    let mut pending = vec![pattern];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        match &body[next] {
            Pat::Wildcard | Pat::Literal(_) | Pat::Variable(_) | Pat::Repeat(_) => {}
            Pat::Missing(parts)
            | Pat::Constructor { arguments: parts, .. }
            | Pat::Call { arguments: parts, .. }
            | Pat::Tuple(parts)
            | Pat::List(parts) => pending.extend(parts.iter().rev()),
            Pat::Record { fields, .. } => pending.extend(fields.iter().rev().map(|it| it.value)),
            Pat::As { binder, pattern } => pending.extend([*pattern, *binder]),
            Pat::Lazy(inner) => pending.push(*inner),
        }
        Some(next)
    })
}

/// Where a local is used.
pub(crate) fn uses(body: &Body, local: LocalId) -> impl Iterator<Item = ExprId> {
    body.exprs.iter().filter(move |(_, expr)| **expr == Expr::Local(local)).map(|(id, _)| id)
}
