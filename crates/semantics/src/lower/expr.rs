//! Expressions and statements.

use haldi_core::Matching;
use haldi_syntax::{
    Extension, LiteralValue,
    ast::{self, RowElement},
};
use text_size::TextRange;

use super::{
    operators::{Element, Operator, Side, Step},
    pattern::{Binder, Place},
    rules::BodyLowering,
};
use crate::{
    Code, Constructor, Definition, Value, grow,
    hir::{Expr, ExprId, Literal, Statement, StatementId},
    resolved::Expected,
};

impl BodyLowering<'_> {
    pub(super) fn required_expr(&mut self, expr: Option<ast::Expr>, parent: TextRange) -> ExprId {
        match expr {
            Some(expr) => self.expr(&expr),
            None => self.alloc_expr(Expr::Missing, parent),
        }
    }

    fn exprs(&mut self, exprs: impl Iterator<Item = ast::Expr>) -> Vec<ExprId> {
        exprs.map(|expr| self.expr(&expr)).collect()
    }

    fn expr(&mut self, expr: &ast::Expr) -> ExprId {
        grow(|| self.expr_unguarded(expr))
    }

    fn expr_unguarded(&mut self, expr: &ast::Expr) -> ExprId {
        let range = self.resolver.range(expr);
        let constructor = |constructor| Expr::Global(Value::Constructor(constructor));
        let lowered = match expr {
            ast::Expr::ParenExpr(it) => return self.required_expr(it.expr(), range),
            ast::Expr::OperatorExpr(it) => return self.expr_row(it).0,
            ast::Expr::NameExpr(it) => return self.named_expr(it.name(), range),
            ast::Expr::WildcardExpr(_) => self.anonymous(range),
            ast::Expr::LiteralExpr(it) => {
                literal(it.literal()).map_or(Expr::Missing, Expr::Literal)
            }
            ast::Expr::ApplyExpr(it) => {
                let function = self.required_expr(it.function(), range);
                Expr::Apply { function, arguments: self.exprs(it.args()) }
            }
            ast::Expr::LeftSection(it) => {
                let (operator, operand) =
                    self.section(it.operator(), Side::Left, it.operand(), range);
                Expr::LeftSection { operand, operator }
            }
            ast::Expr::RightSection(it) => {
                let (operator, operand) =
                    self.section(it.operator(), Side::Right, it.operand(), range);
                Expr::RightSection { operator, operand }
            }
            ast::Expr::TupleExpr(it) => match self.exprs(it.fields()) {
                components if components.is_empty() => constructor(Constructor::Tuple(0)),
                components if components.len() == 1 => self.unknown_use_of(components, range),
                components => Expr::Tuple(components),
            },
            ast::Expr::TupleConstructorExpr(it) => {
                constructor(Constructor::Tuple(it.arity() as u32))
            }
            ast::Expr::ListExpr(it) => match self.exprs(it.elements()) {
                elements if elements.is_empty() => constructor(Constructor::Nil),
                elements => Expr::List(elements),
            },
            ast::Expr::RangeExpr(it) => Expr::Range {
                from: self.required_expr(it.from(), range),
                then: it.then().map(|then| self.expr(&then)),
                to: it.to().map(|to| self.expr(&to)),
            },
            ast::Expr::Comprehension(it) => self.in_scope(|this| {
                let qualifiers = it.qualifiers().map(|it| this.statement(&it, |_| range)).collect();
                Expr::Comprehension { element: this.required_expr(it.expr(), range), qualifiers }
            }),
            ast::Expr::RecordExpr(it) => self.record_expr(it),
            ast::Expr::RecordUpdate(it) => {
                let record = self.required_expr(it.record(), range);
                self.update(record, it.fields(), range)
            }
            ast::Expr::TypedExpr(it) => Expr::Typed {
                expr: self.required_expr(it.expr(), range),
                ty: self.resolver.qualified_type(it.qualified_type(), range),
            },
            ast::Expr::LambdaExpr(it) => self.in_scope(|this| {
                let mut binder = Binder::new(Place::Lambda);
                let parameters = this.pats(it.params(), &mut binder);
                this.bind_all(&binder, range);
                Expr::Lambda { parameters, body: this.required_expr(it.body(), range) }
            }),
            ast::Expr::LetExpr(it) => self.in_scope(|this| Expr::Let {
                bindings: this.bindings(it.decls(), range),
                body: this.required_expr(it.body(), range),
            }),
            ast::Expr::DoExpr(it) => self.in_scope(|this| this.do_block(it, range)),
            ast::Expr::IfExpr(it) => Expr::If {
                condition: self.required_expr(it.condition(), range),
                then: self.required_expr(it.then_branch(), range),
                otherwise: self.required_expr(it.else_branch(), range),
            },
            ast::Expr::CaseExpr(it) => self.case(it, range),
            ast::Expr::ErrorExpr(_) => Expr::Missing,
        };
        self.alloc_expr(lowered, range)
    }

    pub(super) fn named_expr(&mut self, name: Option<ast::Name>, parent: TextRange) -> ExprId {
        let Some(name) = name else { return self.alloc_expr(Expr::Missing, parent) };
        let lowered = match self.visible_local(&name) {
            Some(local) => {
                self.use_local(&name, local);
                Expr::Local(local)
            }
            None => match self.resolver.resolve(&name, Expected::Value) {
                Some(Definition::Value(value)) => Expr::Global(value),
                _ => Expr::Missing,
            },
        };
        self.alloc_expr(lowered, self.resolver.range(&name))
    }

    fn anonymous(&mut self, range: TextRange) -> Expr {
        if self.resolver.options.has(Extension::AnonFreeVars) {
            return Expr::Anonymous;
        }
        let message = "`_` is a free variable here, and this file has `NoAnonFreeVars`";
        self.resolver.error(Code::MissingExtension, range, message);
        Expr::Missing
    }

    /// The tree of a row, and the operator at its root.
    fn expr_row(&mut self, written: &ast::OperatorExpr) -> (ExprId, Option<Operator>) {
        let range = self.resolver.range(written);
        let (mut row, mut parts, mut is_resolved) = (Vec::new(), Vec::new(), true);
        for element in written.elements() {
            match element {
                RowElement::Operand(expr) => {
                    let operand = self.expr(&expr);
                    parts.push(operand);
                    row.push(Element::Operand(operand, self.resolver.range(&expr)));
                }
                RowElement::Operator(name) => {
                    let operator = self.operator(&name);
                    let expr = self.named_expr(Some(name), range);
                    is_resolved &= operator.is_some();
                    row.extend(operator.map(|operator| Element::Infix(operator, expr)));
                }
                RowElement::Negation(minus) => {
                    row.push(Element::Negation(
                        minus.text_range() + self.resolver.remarks().offset,
                    ));
                }
            }
        }
        let build = |this: &mut Self, step, range| match step {
            Step::Infix(left, operator, right) => {
                this.alloc_expr(Expr::Infix { left, operator, right }, range)
            }
            Step::Negate(operand) => this.alloc_expr(Expr::Negate(operand), range),
        };
        // One unknown fixity leaves the whole grouping unknown.
        is_resolved.then(|| self.associate(row, build)).flatten().unwrap_or_else(|| {
            let unknown = self.unknown_use_of(parts, range);
            (self.alloc_expr(unknown, range), None)
        })
    }

    /// The operator and the operand.
    fn section(
        &mut self,
        name: Option<ast::Name>,
        side: Side,
        operand: Option<ast::Expr>,
        range: TextRange,
    ) -> (ExprId, ExprId) {
        let operator = name.as_ref().and_then(|name| self.operator(name));
        let operand = match operand {
            Some(ast::Expr::OperatorExpr(row)) => {
                let (operand, root) = grow(|| self.expr_row(&row));
                if let (Some(operator), Some(root)) = (operator, root) {
                    self.check_operand(&operator, side, &root, self.resolver.range(&row));
                }
                operand
            }
            operand => self.required_expr(operand, range),
        };
        (self.named_expr(name, range), operand)
    }

    fn case(&mut self, written: &ast::CaseExpr, range: TextRange) -> Expr {
        let matching =
            if written.fcase_token().is_some() { Matching::Flexible } else { Matching::Rigid };
        let scrutinee = self.required_expr(written.scrutinee(), range);
        let alternatives = written.alternatives().filter_map(|alternative| {
            let range = self.resolver.range(&alternative);
            Some(self.clause([alternative.pat()?], Place::Alternative, alternative.rhs(), range))
        });
        match alternatives.collect::<Vec<_>>() {
            alternatives if alternatives.is_empty() => self.unknown_use_of(vec![scrutinee], range),
            alternatives => Expr::Case { matching, scrutinee, alternatives },
        }
    }

    fn do_block(&mut self, written: &ast::DoExpr, range: TextRange) -> Expr {
        let mut written: Vec<_> = written.stmts().collect();
        let result = match written.pop_if(|last| matches!(last, ast::Stmt::ExprStmt(_))) {
            Some(ast::Stmt::ExprStmt(last)) => last.expr(),
            _ => None,
        };
        let onwards = |start: TextRange| start.cover_offset(range.end());
        let statements =
            written.iter().map(|statement| self.statement(statement, onwards)).collect();
        Expr::Do { statements, result: self.required_expr(result, range) }
    }

    /// Leaves its names in scope. `visibility` says how far, given where they come into it.
    fn statement(
        &mut self,
        written: &ast::Stmt,
        visibility: impl Fn(TextRange) -> TextRange,
    ) -> StatementId {
        let range = self.resolver.range(written);
        let lowered = match written {
            ast::Stmt::ExprStmt(it) => Statement::Expr(self.required_expr(it.expr(), range)),
            ast::Stmt::LetStmt(it) => Statement::Let(self.bindings(it.decls(), visibility(range))),
            ast::Stmt::BindStmt(it) => {
                let expr = self.required_expr(it.expr(), range);
                let mut binder = Binder::new(Place::Statement);
                let pattern = self.required_pat(it.pat(), range, &mut binder);
                self.bind_all(&binder, visibility(TextRange::empty(range.end())));
                Statement::Bind { pattern, expr }
            }
        };
        let id = self.body.statements.alloc(lowered);
        self.resolver.positions.statements.insert(id, range);
        id
    }

    /// An expression of any type, which keeps `parts` in the tree for the editor.
    pub(super) fn unknown_use_of(&mut self, parts: Vec<ExprId>, range: TextRange) -> Expr {
        if parts.is_empty() {
            return Expr::Missing;
        }
        let function = self.alloc_expr(Expr::Missing, TextRange::empty(range.start()));
        Expr::Apply { function, arguments: parts }
    }

    fn alloc_expr(&mut self, expr: Expr, range: TextRange) -> ExprId {
        let id = self.body.exprs.alloc(expr);
        self.resolver.positions.exprs.insert(id, range);
        id
    }
}

pub(super) fn literal(written: Option<ast::Literal>) -> Option<Literal> {
    Some(match written?.value()? {
        LiteralValue::Int(value) => Literal::Int(value),
        LiteralValue::Float(value) => Literal::Float(value),
        LiteralValue::Char(value) => Literal::Char(value),
        LiteralValue::String(value) => Literal::String(value.into()),
    })
}
