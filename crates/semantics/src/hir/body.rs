//! The rules of one function, or a goal, with everything local to them.

use std::{ops::Index, sync::Arc};

use haldi_core::Matching;
use la_arena::{Arena, Idx};
use num_bigint::BigInt;

use crate::{
    Constructor, ConstructorId, FieldId, Name, Value,
    hir::{QualifiedType, TypeStore},
};

pub type ExprId = Idx<Expr>;
pub type PatId = Idx<Pat>;
pub type LocalId = Idx<Local>;
pub type RuleId = Idx<Rule>;
pub type StatementId = Idx<Statement>;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Body {
    pub root: Root,
    /// The rules of its `ASSUME` pragmas, with as many patterns as its own.
    pub assumptions: Vec<RuleId>,
    /// The `_`s in those that stand for the earlier call's result, which needs no `Data`.
    pub assumed_unknowns: Vec<ExprId>,
    pub exprs: Arena<Expr>,
    pub pats: Arena<Pat>,
    pub locals: Arena<Local>,
    pub rules: Arena<Rule>,
    pub statements: Arena<Statement>,
    /// For local signatures and annotations.
    pub types: TypeStore,
    /// Whether it has an error, such as one of syntax, that makes its shape and type guesses.
    pub is_broken: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub enum Root {
    /// A signature without rules.
    #[default]
    Missing,
    External,
    /// At least one rule, and all with the same number of patterns.
    Rules(Vec<RuleId>),
    Goal {
        /// One for each of [`crate::GoalId::parameters`].
        parameters: Vec<LocalId>,
        /// What its `where` declares `free`, in source order. Each is still a
        /// [`Binding::Free`] in its place.
        variables: Vec<LocalId>,
        rhs: Rhs,
    },
}

/// A rule of a function, or, with one pattern, an alternative of a `case`.
#[derive(Debug, Clone, PartialEq)]
pub struct Rule {
    pub patterns: Vec<PatId>,
    pub rhs: Rhs,
    /// Written `f'default`, to apply where no other rule does. Only the last rule of a top-level
    /// function can be one.
    pub is_default: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Rhs {
    /// Its `where`, which the guards see too.
    pub bindings: Bindings,
    pub value: RhsValue,
}

#[derive(Debug, Clone, PartialEq)]
pub enum RhsValue {
    Plain(ExprId),
    /// At least one.
    Guarded(Vec<Guard>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Guard {
    pub condition: ExprId,
    pub value: ExprId,
}

/// The declarations of one `let` or `where`. A group uses only itself and earlier groups.
pub type Bindings = Vec<BindingGroup>;

/// Declarations that depend on each other, with or without signatures, in source order.
#[derive(Debug, Clone, PartialEq)]
pub struct BindingGroup {
    pub bindings: Vec<Binding>,
    pub is_recursive: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Binding {
    /// At least one rule, and all with the same number of patterns, which is at least one.
    Function {
        local: LocalId,
        rules: Vec<RuleId>,
    },
    /// `(a, b) = e`, and also the constant `x = e`.
    Pattern {
        pattern: PatId,
        rhs: Rhs,
    },
    Free(LocalId),
}

/// A name bound inside a body.
#[derive(Debug, Clone, PartialEq)]
pub struct Local {
    pub name: Name,
    pub kind: LocalKind,
    pub signature: Option<QualifiedType>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LocalKind {
    /// Bound by a pattern of a rule, a lambda, an alternative or a statement.
    Parameter,
    /// Bound by a [`Binding::Pattern`].
    Constant,
    Function,
    Free,
}

/// Parentheses leave no node.
#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    Missing,
    Literal(Literal),
    Local(LocalId),
    /// `[]`, `()` and `(,)` are constructors here too.
    Global(Value),
    /// `_`: a fresh free variable.
    Anonymous,
    /// Has at least one argument.
    Apply {
        function: ExprId,
        arguments: Vec<ExprId>,
    },
    /// In this and the sections, the operator is `Local`, `Global` or `Missing`.
    Infix {
        left: ExprId,
        operator: ExprId,
        right: ExprId,
    },
    /// `(operand +)`
    LeftSection {
        operand: ExprId,
        operator: ExprId,
    },
    /// `(+ operand)`
    RightSection {
        operator: ExprId,
        operand: ExprId,
    },
    Negate(ExprId),
    Typed {
        expr: ExprId,
        ty: QualifiedType,
    },
    /// At least two components.
    Tuple(Vec<ExprId>),
    /// At least one element.
    List(Vec<ExprId>),
    Range {
        from: ExprId,
        then: Option<ExprId>,
        to: Option<ExprId>,
    },
    Comprehension {
        element: ExprId,
        qualifiers: Vec<StatementId>,
    },
    /// Every field is one of the constructor's, and is given at most once.
    Record {
        constructor: ConstructorId,
        fields: Vec<FieldBinding<ExprId>>,
    },
    /// At least one field, and some constructor has them all.
    Update {
        record: ExprId,
        fields: Vec<FieldBinding<ExprId>>,
    },
    Lambda {
        parameters: Vec<PatId>,
        body: ExprId,
    },
    Let {
        bindings: Bindings,
        body: ExprId,
    },
    Do {
        statements: Vec<StatementId>,
        result: ExprId,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// `case` is rigid and `fcase` is flexible.
    Case {
        matching: Matching,
        scrutinee: ExprId,
        alternatives: Vec<RuleId>,
    },
}

/// A statement of a `do` block, or a qualifier of a comprehension.
#[derive(Debug, Clone, PartialEq)]
pub enum Statement {
    Expr(ExprId),
    Bind { pattern: PatId, expr: ExprId },
    Let(Bindings),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FieldBinding<T> {
    pub field: FieldId,
    pub value: T,
}

/// Parentheses leave no node, and an infix pattern is its prefix form.
#[derive(Debug, Clone, PartialEq)]
pub enum Pat {
    /// Holds the patterns that were inside it, whose variables are still bound.
    Missing(Vec<PatId>),
    Wildcard,
    /// A negative number is a literal.
    Literal(Literal),
    Variable(LocalId),
    /// A later occurrence of a variable in the left-hand side of a rule.
    Repeat(LocalId),
    /// Has as many arguments as the constructor has fields. `[]` and `()` are here too.
    Constructor {
        constructor: Constructor,
        arguments: Vec<PatId>,
    },
    /// A functional pattern, only in the left-hand side of a rule. The function is no constructor.
    Call {
        function: Value,
        arguments: Vec<PatId>,
    },
    /// Every field is one of the constructor's, and is given at most once.
    Record {
        constructor: ConstructorId,
        fields: Vec<FieldBinding<PatId>>,
    },
    /// At least two components.
    Tuple(Vec<PatId>),
    /// At least one element.
    List(Vec<PatId>),
    /// `binder@pattern`, where the binder is `Variable` or `Repeat`.
    As {
        binder: PatId,
        pattern: PatId,
    },
    Lazy(PatId),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    Int(BigInt),
    Float(f64),
    Char(char),
    String(Arc<str>),
}

impl Body {
    pub(crate) fn shrink_to_fit(&mut self) {
        self.exprs.shrink_to_fit();
        self.pats.shrink_to_fit();
        self.locals.shrink_to_fit();
        self.rules.shrink_to_fit();
        self.statements.shrink_to_fit();
    }

    /// Every declaration of every `let` and `where`, in no useful order.
    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        let of_goal = match &self.root {
            Root::Goal { rhs, .. } => Some(&rhs.bindings),
            _ => None,
        };
        let of_rules = self.rules.values().map(|rule| &rule.rhs.bindings);
        let of_exprs = self.exprs.values().filter_map(|expr| match expr {
            Expr::Let { bindings, .. } => Some(bindings),
            _ => None,
        });
        let of_statements = self.statements.values().filter_map(|statement| match statement {
            Statement::Let(bindings) => Some(bindings),
            _ => None,
        });
        let blocks = of_goal.into_iter().chain(of_rules).chain(of_exprs).chain(of_statements);
        let mut pending: Vec<_> = blocks.flatten().flat_map(|group| &group.bindings).collect();
        std::iter::from_fn(move || {
            let binding = pending.pop()?;
            if let Binding::Pattern { rhs, .. } = binding {
                pending.extend(rhs.bindings.iter().flat_map(|group| &group.bindings));
            }
            Some(binding)
        })
    }
}

macro_rules! index_arenas {
    ($($arena:ident: $node:ty),*) => {$(
        impl Index<Idx<$node>> for Body {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$arena[id]
            }
        }
    )*};
}

index_arenas!(exprs: Expr, pats: Pat, locals: Local, rules: Rule, statements: Statement);
