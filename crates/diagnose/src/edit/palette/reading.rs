//! Terms for what a function has already: its expressions, its patterns, and calls of itself.

use std::rc::Rc;

use haldi_semantics::{
    Constructor, Value,
    hir::{Expr, ExprId, Literal, Pat, PatId},
    types::Type,
};
use itertools::Itertools;

use super::{Builder, COMMON, RARE};
use crate::edit::{
    instances::{function_type, prelude_value},
    sites::{is_name, parts},
    term::{Constant, Form, HeadId, Node, Origin, Term, subterms},
};

/// What lies deeper or wider is not taken apart. It has sites of its own.
const DEEPEST: usize = 8;
const WIDEST: usize = 8;

const MOST_CALLS: usize = 16;

impl Builder<'_> {
    pub(super) fn read(&mut self, expr: ExprId) -> Term {
        self.read_at(expr, 0)
    }

    fn read_at(&mut self, expr: ExprId, depth: usize) -> Term {
        let ty = self.bench.inference.expr_type(expr);
        let opened = if depth < DEEPEST { self.open(expr, ty) } else { None };
        let (head, arguments) =
            opened.unwrap_or_else(|| (self.head(Form::Opaque(expr), ty, &[]), Vec::new()));
        let arguments = arguments.into_iter().map(|it| self.read_at(it, depth + 1)).collect();
        Rc::new(Node { head, arguments, ty, origin: Origin::Kept(expr) })
    }

    fn open(&mut self, expr: ExprId, ty: Type) -> Option<(HeadId, Vec<ExprId>)> {
        let (body, inference) = (self.body, self.bench.inference);
        let evidence = inference.expr_evidence(expr);
        let (form, arguments) = match &body[expr] {
            Expr::Global(_) | Expr::Local(_) => return Some((self.name(expr)?, Vec::new())),
            Expr::Apply { function, arguments } => {
                return Some((self.name(*function)?, arguments.clone()));
            }
            Expr::Infix { left, operator, right } => {
                return Some((self.name(*operator)?, vec![*left, *right]));
            }
            Expr::Literal(literal) => {
                let is_plain = ty.is_int(self.db) || ty.is_float(self.db);
                let form = Form::Constant(Constant::of(literal)?);
                return Some((
                    self.head(form, ty, if is_plain { &[] } else { evidence }),
                    Vec::new(),
                ));
            }
            Expr::Negate(operand) => {
                (Form::Global(prelude_value(self.db, self.setting.file, "negate")?), vec![*operand])
            }
            Expr::Tuple(components) => (tuple(components.len()), components.clone()),
            Expr::List(elements) if elements.len() <= WIDEST => (Form::List, elements.clone()),
            Expr::If { .. } => (Form::If, parts(body, expr)),
            _ => return None,
        };
        let parameters = arguments.iter().map(|&it| inference.expr_type(it)).collect_vec();
        Some((self.head(form, function_type(self.db, &parameters, ty), evidence), arguments))
    }

    fn name(&mut self, expr: ExprId) -> Option<HeadId> {
        let form = match self.body[expr] {
            Expr::Global(value) => Form::Global(value),
            Expr::Local(local) => Form::Local(local),
            _ => return None,
        };
        let inference = self.bench.inference;
        Some(self.head(form, inference.expr_type(expr), inference.expr_evidence(expr)))
    }

    /// Whether a copy of the expression would mean the same at the site.
    pub(super) fn can_repeat(&self, expr: ExprId) -> bool {
        let mut pending = vec![expr];
        for _ in 0..DEEPEST * 2 {
            let Some(next) = pending.pop() else { return true };
            match &self.body[next] {
                Expr::Local(local) if !self.site.context.locals.contains(local) => return false,
                Expr::Global(value)
                    if ["failed", "otherwise"].contains(&value.name(self.db).as_str()) =>
                {
                    return false;
                }
                Expr::Apply { .. }
                | Expr::Infix { .. }
                | Expr::Tuple(_)
                | Expr::List(_)
                | Expr::Negate(_) => {}
                Expr::Literal(_) | Expr::LeftSection { .. } | Expr::RightSection { .. } => {}
                other if is_name(other) => {}
                _ => return false,
            }
            pending.extend(parts(self.body, next));
        }
        false
    }

    /// The value that a pattern has matched.
    fn rebuild(&mut self, pattern: PatId, depth: usize) -> Option<Term> {
        let ty = self.bench.inference.pat_type(pattern);
        let (form, fields) = match &self.body[pattern] {
            Pat::Variable(local) | Pat::Repeat(local) => (Form::Local(*local), &[][..]),
            Pat::Wildcard => (Form::Wildcard(pattern), &[][..]),
            Pat::As { binder, .. } => return self.rebuild(*binder, depth),
            Pat::Literal(Literal::Int(_) | Literal::Float(_)) if !ty.is_int(self.db) => {
                return None;
            }
            Pat::Literal(literal) => (Form::Constant(Constant::of(literal)?), &[][..]),
            _ if depth >= DEEPEST => return None,
            Pat::Constructor { constructor, arguments } => {
                (Form::Global(Value::Constructor(*constructor)), &arguments[..])
            }
            Pat::Tuple(components) => (tuple(components.len()), &components[..]),
            Pat::List(elements) => (Form::List, &elements[..]),
            _ => return None,
        };
        let fields: Vec<_> =
            fields.iter().map(|&it| self.rebuild(it, depth + 1)).collect::<Option<_>>()?;
        let parameters = fields.iter().map(|it| it.ty).collect_vec();
        Some(Node::new(self.head(form, function_type(self.db, &parameters, ty), &[]), fields, ty))
    }

    /// Offers the matched values, and the calls on their parts. Gives the call that was matched.
    pub(super) fn add_patterns_and_recursion(&mut self) -> Option<Term> {
        let context = &self.site.context;
        let matched = context.patterns.iter().filter_map(|&it| self.rebuild(it, 0)).collect_vec();
        for part in matched.iter().flat_map(subterms).filter(|it| !it.arguments.is_empty()) {
            self.atom(part.clone(), COMMON);
        }
        let own = match context.local_functions.last() {
            Some(&local) => Form::Local(local),
            None => Form::Global(Value::Function(self.bench.written.function)),
        };
        let patterns = self.body[context.rule].patterns.iter();
        let given: Vec<_> = patterns.map(|&it| self.rebuild(it, 0)).collect::<Option<_>>()?;
        let parameters = given.iter().map(|it| it.ty).collect_vec();
        let ty = match own {
            Form::Local(local) => self.bench.inference.local_scheme(local).ty,
            _ => self.bench.inference.scheme().ty,
        };
        let mut operations = self.operations.values().filter(|it| it.parameters == parameters);
        let operation = operations
            .find(|it| self.heads[it.head].form == own && self.heads[it.head].ty == ty)?;
        let (head, result) = (operation.head, operation.result);

        let choices = given.iter().map(|whole| {
            // Under a `case`, a variable has parts too.
            let sources =
                if whole.arguments.is_empty() { &matched[..] } else { std::slice::from_ref(whole) };
            let sources = sources
                .iter()
                .filter(|it| it.ty == whole.ty && (*it == whole || !given.contains(it)));
            let parts = sources.flat_map(|it| subterms(it).skip(1)).filter(|it| it.ty == whole.ty);
            let parts = parts.filter(|it| {
                !it.arguments.is_empty() || !matches!(self.heads[it.head].form, Form::Global(_))
            });
            [whole]
                .into_iter()
                .chain(parts)
                .cloned()
                .chain([1, 2].into_iter().filter_map(|by| self.less(whole, by)))
                .collect_vec()
        });
        let choices = choices.collect_vec();
        for arguments in choices.into_iter().multi_cartesian_product().skip(1).take(MOST_CALLS) {
            let counts_down =
                arguments.iter().zip(&given).any(|(new, old)| new != old && new.ty.is_int(self.db));
            self.atom(Node::new(head, arguments, result), if counts_down { RARE } else { COMMON });
        }
        Some(Node::new(head, given, result))
    }

    /// `number - by`
    fn less(&self, number: &Term, by: i64) -> Option<Term> {
        let is_minus =
            |name: &Option<_>| name.as_ref().is_some_and(|it: &haldi_semantics::Name| it == "-");
        let minus = self
            .operations
            .values()
            .find(|it| is_minus(&it.library_name) && it.parameters == [number.ty; 2])?;
        let is_step = |it: &&Term| {
            it.ty == number.ty && self.heads[it.head].form == Form::Constant(Constant::Int(by))
        };
        Some(Node::new(
            minus.head,
            vec![number.clone(), self.atoms.keys().find(is_step)?.clone()],
            number.ty,
        ))
    }
}

fn tuple(size: usize) -> Form {
    Form::Global(Value::Constructor(Constructor::Tuple(size as u32)))
}
