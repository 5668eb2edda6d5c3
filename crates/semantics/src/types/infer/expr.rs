//! Expressions and statements.

use super::{Inferrer, User, mismatch::Role};
use crate::{
    Constructor, ConstructorId, FieldId, TypeConstructor, Value, constructor_data, grow,
    hir::{Expr, ExprId, FieldBinding, Literal, RuleId, Statement, StatementId},
    types::{problem::Part, solve::Need, table::Ty},
};

impl Inferrer<'_> {
    pub(super) fn infer_expr(&mut self, id: ExprId) -> Ty {
        let ty = grow(|| self.expr_type(id));
        self.findings.exprs.insert(id, ty);
        ty
    }

    pub(super) fn check_expr(&mut self, id: ExprId, expected: Ty, role: Role) {
        let found = self.infer_expr(id);
        self.expect(id, expected, found, role);
    }

    pub(super) fn check_condition(&mut self, id: ExprId, role: Role) {
        let bool = self.known(id, self.solver.prelude.bool);
        self.check_expr(id, bool, role);
    }

    fn expr_type(&mut self, id: ExprId) -> Ty {
        let (user, prelude) = (User::Expr(id), self.solver.prelude);
        match &self.body.exprs[id] {
            Expr::Missing => self.error(),
            Expr::Literal(literal) => self.literal_type(user, literal),
            &Expr::Local(local) => self.use_local(user, local),
            &Expr::Global(value) => self.use_value(user, value),
            Expr::Anonymous => {
                let ty = self.table().unknown();
                self.require_data(ty, id, Need::FreeVariable("_".into()));
                ty
            }
            Expr::Apply { function, arguments } => self.infer_call(id, *function, arguments),
            &Expr::Infix { left, operator, right } => self.infer_call(id, operator, &[left, right]),
            &Expr::LeftSection { operand, operator } => self.infer_call(id, operator, &[operand]),
            &Expr::RightSection { operator, operand } => {
                let ty = self.infer_expr(operator);
                let (left, rest) = self.take_parameter(id, ty, 0, 2);
                let (right, result) = self.take_parameter(id, rest, 1, 2);
                self.check_expr(operand, right, Role::Argument { call: id.into(), index: 1 });
                self.at(id).function(&[left], result)
            }
            &Expr::Negate(operand) => {
                let ty = self.infer_expr(operand);
                self.overload(user, prelude.num, ty, Need::Negation);
                ty
            }
            Expr::Typed { expr, ty } => self.infer_annotated(id, *expr, ty),
            Expr::Tuple(components) => {
                let types: Vec<_> = components.iter().map(|&it| self.infer_expr(it)).collect();
                self.at(id).construct(TypeConstructor::Tuple(types.len() as u32), &types)
            }
            Expr::List(elements) => {
                let element = self.table().unknown();
                for &it in elements {
                    self.check_expr(it, element, Role::Element);
                }
                self.list_of(id, element)
            }
            &Expr::Range { from, then, to } => {
                let element = self.table().unknown();
                self.overload(user, prelude.enumeration, element, Need::Range);
                for bound in [Some(from), then, to].into_iter().flatten() {
                    self.check_expr(bound, element, Role::Element);
                }
                self.list_of(id, element)
            }
            Expr::Comprehension { element, qualifiers } => {
                qualifiers.iter().for_each(|&qualifier| self.check_qualifier(qualifier));
                let element = self.infer_expr(*element);
                self.list_of(id, element)
            }
            Expr::Record { constructor, fields } => self.infer_record(id, *constructor, fields),
            Expr::Update { record, fields } => {
                let ty = self.infer_expr(*record);
                for &FieldBinding { field, value } in fields {
                    let (owner, expected) = self.field_type(id, field);
                    self.expect(*record, owner, ty, Role::Updated(field));
                    self.check_expr(value, expected, Role::Field(field));
                }
                ty
            }
            Expr::Lambda { parameters, body } => {
                let types: Vec<_> = parameters.iter().map(|&it| self.infer_pat(it)).collect();
                let result = self.infer_expr(*body);
                self.at(id).function(&types, result)
            }
            Expr::Let { bindings, body } => {
                self.infer_bindings(bindings);
                self.infer_expr(*body)
            }
            Expr::Do { statements, result } => self.infer_do(id, statements, *result),
            &Expr::If { condition, then, otherwise } => {
                self.check_condition(condition, Role::Condition);
                let ty = self.infer_expr(then);
                self.check_expr(otherwise, ty, Role::Else);
                ty
            }
            Expr::Case { scrutinee, alternatives, .. } => self.infer_case(*scrutinee, alternatives),
        }
    }

    pub(super) fn list_of(&mut self, origin: impl Into<Part>, element: Ty) -> Ty {
        self.at(origin).construct(TypeConstructor::List, &[element])
    }

    pub(super) fn literal_type(&mut self, user: User, literal: &Literal) -> Ty {
        let prelude = self.solver.prelude;
        let class = match literal {
            Literal::Int(_) => prelude.num,
            Literal::Float(_) => prelude.fractional,
            Literal::Char(_) => return self.known(user, prelude.char),
            Literal::String(_) => {
                let char = self.known(user, prelude.char);
                return self.list_of(user, char);
            }
        };
        let ty = self.table().unknown();
        self.overload(user, class, ty, Need::Number);
        ty
    }

    fn infer_call(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId]) -> Ty {
        let mut ty = self.infer_expr(function);
        let mut fits = true;
        for (index, &argument) in arguments.iter().enumerate() {
            let (parameter, result) = self.take_parameter(call, ty, index, arguments.len());
            let found = self.infer_expr(argument);
            // Once one argument is out of place, the later ones probably are too.
            if self.table().unify(parameter, found).is_err() && std::mem::take(&mut fits) {
                self.expect(
                    argument,
                    parameter,
                    found,
                    Role::Argument { call: call.into(), index },
                );
            }
            ty = result;
        }
        ty
    }

    /// The parameter and the result of what has taken `taken` of the `given` arguments of a call.
    pub(super) fn take_parameter(
        &mut self,
        call: impl Into<Part>,
        ty: Ty,
        taken: usize,
        given: usize,
    ) -> (Ty, Ty) {
        let call = call.into();
        self.at(call).expect_function(ty).unwrap_or_else(|| {
            self.report_too_many_arguments(call, ty, taken, given);
            (self.error(), self.error())
        })
    }

    /// The types of the fields of a constructor that has `arity` of them, and the type it builds.
    pub(super) fn constructor_type(
        &mut self,
        user: User,
        constructor: Constructor,
        arity: usize,
    ) -> (Vec<Ty>, Ty) {
        let mut ty = self.use_value(user, Value::Constructor(constructor));
        let fields = (0..arity).map(|_| {
            let (field, rest) = self.table().as_function(ty).unwrap_or_else(|| (self.error(), ty));
            ty = rest;
            field
        });
        (fields.collect(), ty)
    }

    /// The labelled fields of a constructor with their types, and the type it builds.
    pub(super) fn record_type(
        &mut self,
        user: User,
        id: ConstructorId,
    ) -> (Vec<(FieldId, Ty)>, Ty) {
        let fields = constructor_data(self.db, id).map_or(&[][..], |data| &data.fields);
        let (types, ty) = self.constructor_type(user, Constructor::Declared(id), fields.len());
        (fields.iter().zip(types).filter_map(|(field, ty)| Some((field.label?, ty))).collect(), ty)
    }

    fn infer_record(
        &mut self,
        id: ExprId,
        constructor: ConstructorId,
        fields: &[FieldBinding<ExprId>],
    ) -> Ty {
        let (mut omitted, ty) = self.record_type(User::Expr(id), constructor);
        for &FieldBinding { field, value } in fields {
            let place = omitted.iter().position(|&(label, _)| label == field);
            let expected = place.map_or_else(|| self.error(), |place| omitted.remove(place).1);
            self.check_expr(value, expected, Role::Field(field));
        }
        // An omitted field is a free variable.
        for (field, ty) in omitted {
            self.require_data(ty, id, Need::OmittedField(field.name(self.db).clone()));
        }
        ty
    }

    /// The type that has a field, and the type of the field.
    fn field_type(&mut self, update: ExprId, field: FieldId) -> (Ty, Ty) {
        let selector = self.use_value(User::Expr(update), Value::Field(field));
        self.table().as_function(selector).unwrap_or((selector, selector))
    }

    fn infer_case(&mut self, scrutinee: ExprId, alternatives: &[RuleId]) -> Ty {
        let examined = self.infer_expr(scrutinee);
        let result = self.table().unknown();
        for &alternative in alternatives {
            let rule = &self.body.rules[alternative];
            for &pattern in &rule.patterns {
                self.check_pat(pattern, examined, Role::Pattern);
            }
            let found = self.infer_rhs(&rule.rhs);
            self.expect(rule.rhs.first_value(), result, found, Role::Branch);
        }
        result
    }

    fn check_qualifier(&mut self, qualifier: StatementId) {
        match &self.body.statements[qualifier] {
            &Statement::Expr(condition) => self.check_condition(condition, Role::Guard),
            Statement::Let(bindings) => self.infer_bindings(bindings),
            &Statement::Bind { pattern, expr } => {
                let element = self.table().unknown();
                let list = self.list_of(qualifier, element);
                self.check_expr(expr, list, Role::Generator);
                self.check_pat(pattern, element, Role::Pattern);
            }
        }
    }

    fn infer_do(&mut self, id: ExprId, statements: &[StatementId], result: ExprId) -> Ty {
        let prelude = self.solver.prelude;
        let mut monad = None;
        for &statement in statements {
            let (pattern, expr) = match &self.body.statements[statement] {
                Statement::Let(bindings) => {
                    self.infer_bindings(bindings);
                    continue;
                }
                &Statement::Expr(expr) => (None, expr),
                &Statement::Bind { pattern, expr } => (Some(pattern), expr),
            };
            let monad = *monad.get_or_insert_with(|| {
                let monad = self.table().unknown();
                self.overload(User::Expr(id), prelude.monad, monad, Need::Do);
                monad
            });
            let (value, _) = self.check_action(id, monad, expr);
            if let Some(pattern) = pattern {
                self.check_pat(pattern, value, Role::Pattern);
                if self.can_fail(pattern) {
                    let user = User::Statement(statement);
                    self.overload(user, prelude.monad_fail, monad, Need::FailingPattern);
                }
            }
        }
        match monad {
            Some(monad) => self.check_action(id, monad, result).1,
            None => self.infer_expr(result),
        }
    }

    /// The type of the value that a statement yields, and that of the statement.
    fn check_action(&mut self, block: ExprId, monad: Ty, statement: ExprId) -> (Ty, Ty) {
        let value = self.table().unknown();
        let action = self.at(block).apply(monad, value);
        self.check_expr(statement, action, Role::Statement);
        (value, action)
    }
}
