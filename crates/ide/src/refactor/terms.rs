//! Expressions as first-order terms, and the way back from a position to its code.

use haldi_rewriting::{Step, Tree, Variable, needed_steps};
use haldi_semantics::{
    BodyId, Constructor, Db, Value, constructor_data,
    hir::{Expr, ExprId, Literal, LocalId, LocalKind},
    patterns::Symbol,
    types::infer,
};
use haldi_syntax::TextRange;
use rustc_hash::FxHashMap;

use crate::{
    Operation,
    splice::Splice,
    written::{Fragment, Tightness, Written, spine},
};

/// What is deeper in a term is opaque.
const DEEPEST: usize = 48;
const MOST_STEPS: usize = 64;

pub(super) type Term = haldi_rewriting::Term<Symbol, Callee>;

/// Whatever is no saturated constructor.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Callee {
    Operation(Operation),
    /// A method, a selector, or a constructor that lacks fields.
    Value(Value),
    /// A variable that stands for itself.
    Local(LocalId),
    /// A string or a `Float`, as it is written.
    Literal(String),
    /// Applies its first argument to the others.
    Apply,
    If,
    Negate,
    LeftSection,
    RightSection,
    /// `[a ..]`, and whether it has a second element.
    Range(bool),
    /// Equal to nothing else: it binds variables, makes a fresh one, or is too deep.
    Opaque(TextRange),
}

/// An expression, or the tail of a list that is written in brackets.
#[derive(Debug, Clone, Copy)]
pub(super) enum Operand<'a> {
    Expr(ExprId),
    Elements(&'a [ExprId]),
}

pub(super) enum Root {
    Constructor(Symbol),
    Call(Callee),
}

impl<'a> Operand<'a> {
    pub(super) fn open(self, host: &Written<'a>) -> (Root, Vec<Operand<'a>>) {
        let constructor = |it| Root::Constructor(Symbol::Constructor(it));
        match self {
            Operand::Elements([]) => (constructor(Constructor::Nil), Vec::new()),
            Operand::Elements([first, rest @ ..]) => (
                constructor(Constructor::Cons),
                vec![Operand::Expr(*first), Operand::Elements(rest)],
            ),
            Operand::Expr(expr) => match &host.body[expr] {
                Expr::List(elements) => Operand::Elements(elements).open(host),
                _ => {
                    let (root, arguments) = open_expr(host, expr);
                    (root, arguments.into_iter().map(Operand::Expr).collect())
                }
            },
        }
    }

    /// The operand at a position of its term.
    pub(super) fn at(self, host: &Written<'a>, position: &[usize]) -> Option<Operand<'a>> {
        position.iter().try_fold(self, |operand, &index| operand.open(host).1.get(index).copied())
    }

    /// The `variables` are numbered as they are listed.
    pub(super) fn term(self, host: &Written<'a>, variables: &[LocalId]) -> Term {
        self.term_to_depth(host, variables, DEEPEST)
    }

    fn term_to_depth(self, host: &Written<'a>, variables: &[LocalId], depth: usize) -> Term {
        let Some(depth) = depth.checked_sub(1) else {
            return Term::Call(Callee::Opaque(self.range(host)), Vec::new());
        };
        let (root, operands) = self.open(host);
        let terms = operands.iter().map(|it| it.term_to_depth(host, variables, depth)).collect();
        match root {
            Root::Constructor(symbol) => Term::Constructor(symbol, terms),
            Root::Call(Callee::Local(local))
                if let Some(index) = variables.iter().position(|&it| it == local) =>
            {
                Term::Variable(Variable(index))
            }
            Root::Call(callee) => Term::Call(callee, terms),
        }
    }

    /// Without the brackets of a list's tail.
    pub(super) fn range(self, host: &Written<'a>) -> TextRange {
        let outer = |expr: &ExprId| host.parenthesized(host.map.range(*expr));
        match self {
            Operand::Expr(expr) => host.map.range(expr),
            Operand::Elements(elements) => {
                let ends = elements.first().zip(elements.last());
                ends.map(|(first, last)| outer(first).cover(outer(last))).unwrap_or_default()
            }
        }
    }

    pub(super) fn fragment(self, host: &Written<'a>) -> Fragment {
        match self {
            Operand::Expr(expr) => host.fragment(expr, &[]),
            Operand::Elements([]) => Fragment::atom("[]"),
            Operand::Elements(_) => {
                let parts = vec!["[".into(), host.copy(self.range(host), &[]), "]".into()];
                Fragment { code: Splice::Sequence(parts), tightness: Tightness::Atom }
            }
        }
    }

    /// Whether there is nothing in it to evaluate, so that a copy repeats no work and no choice.
    pub(super) fn is_value(self, host: &Written<'a>) -> bool {
        self.term(host, &[]).subterms().all(|term| match term {
            Term::Call(Callee::Operation(operation), arguments) => {
                arity(host.db, *operation).is_some_and(|arity| arguments.len() < arity)
            }
            Term::Call(Callee::Value(value), _) => matches!(value, Value::Constructor(_)),
            Term::Call(callee, _) => matches!(callee, Callee::Local(_) | Callee::Literal(_)),
            Term::Variable(_) | Term::Constructor(..) => true,
        })
    }
}

fn open_expr(host: &Written<'_>, expr: ExprId) -> (Root, Vec<ExprId>) {
    let Written { db, function, body, .. } = *host;
    let (head, arguments) = spine(body, expr);
    let symbol = |it, fields| (Root::Constructor(it), fields);
    let is_float = || infer(db, BodyId::Function(function)).expr_type(expr).is_float(db);
    let (callee, arguments) = match body[head] {
        Expr::Global(Value::Constructor(it)) if field_count(db, it) == Some(arguments.len()) => {
            return symbol(Symbol::Constructor(it), arguments);
        }
        Expr::Global(Value::Function(callee)) => (Callee::Operation(callee.into()), arguments),
        Expr::Global(value) => (Callee::Value(value), arguments),
        Expr::Local(local) if body[local].kind == LocalKind::Function => {
            (Callee::Operation(Operation { function, local: Some(local) }), arguments)
        }
        _ if !arguments.is_empty() => (Callee::Apply, [vec![head], arguments].concat()),
        Expr::Local(local) => (Callee::Local(local), arguments),
        Expr::Literal(Literal::Char(value)) => return symbol(Symbol::Char(value), arguments),
        Expr::Literal(Literal::Int(ref value)) if !is_float() => {
            return symbol(Symbol::Int(value.clone()), arguments);
        }
        Expr::Literal(_) => (Callee::Literal(host.text(host.map.range(expr)).into()), arguments),
        Expr::Tuple(ref parts) => {
            return symbol(
                Symbol::Constructor(Constructor::Tuple(parts.len() as u32)),
                parts.clone(),
            );
        }
        Expr::If { condition, then, otherwise } => (Callee::If, vec![condition, then, otherwise]),
        Expr::Negate(operand) => (Callee::Negate, vec![operand]),
        Expr::LeftSection { operand, operator } => (Callee::LeftSection, vec![operand, operator]),
        Expr::RightSection { operator, operand } => (Callee::RightSection, vec![operator, operand]),
        Expr::Range { from, then, to } => {
            (Callee::Range(then.is_some()), [Some(from), then, to].into_iter().flatten().collect())
        }
        _ => (Callee::Opaque(host.map.range(expr)), arguments),
    };
    (Root::Call(callee), arguments)
}

fn field_count(db: &dyn Db, constructor: Constructor) -> Option<usize> {
    Some(match constructor {
        Constructor::Declared(id) => constructor_data(db, id)?.fields.len(),
        Constructor::Nil => 0,
        Constructor::Cons => 2,
        Constructor::Tuple(arity) => arity as usize,
    })
}

/// `None` if it has no rules.
pub(super) fn arity(db: &dyn Db, operation: Operation) -> Option<usize> {
    operation.rules(db).first().map(|&rule| operation.body(db)[rule].patterns.len())
}

/// The needed narrowing steps of a call. They stop at an operation with a default rule, which
/// applies where its tree ends.
pub(super) fn steps(db: &dyn Db, term: &Term) -> Option<Vec<Step<Symbol, Callee>>> {
    let mut trees = FxHashMap::default();
    for subterm in term.subterms() {
        if let Term::Call(Callee::Operation(it), _) = subterm
            && it.default_rule(db).is_none()
            && !it.body(db).is_broken
            && let Some(arity) = arity(db, *it)
        {
            trees.entry(*it).or_insert_with(|| (arity, Tree::new(&it.patterns(db))));
        }
    }
    let tree_of = |callee: &Callee, arguments: usize| {
        let Callee::Operation(operation) = callee else { return None };
        trees.get(operation).filter(|(arity, _)| *arity <= arguments).map(|(_, tree)| tree)
    };
    needed_steps(term, tree_of, MOST_STEPS)
}
