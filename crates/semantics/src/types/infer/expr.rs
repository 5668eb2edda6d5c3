//! Expressions and statements.

use super::{Flow, Inferrer, User, mismatch::Role};
use crate::{
    Constructor, ConstructorId, FieldId, TypeConstructor, Value, constructor_data, grow,
    hir::{Expr, ExprId, FieldBinding, Literal, Statement, StatementId},
    types::{
        problem::Part,
        solve::Need,
        table::{Node, Ty},
    },
};

impl Inferrer<'_> {
    pub(super) fn infer_expr(&mut self, id: ExprId) -> Ty {
        let ty = grow(|| self.expr_type(id));
        self.findings.exprs.insert(id, ty);
        ty
    }

    pub(super) fn check_expr(&mut self, id: ExprId, expected: Ty, role: &Role) {
        let found = self.infer_expr(id);
        self.expect(id, expected, found, role);
    }

    pub(super) fn check_condition(&mut self, id: ExprId, role: &Role) {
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
                if !self.body.assumed_unknowns.contains(&id) {
                    self.require_data(ty, id, Need::FreeVariable("_".into()));
                }
                ty
            }
            Expr::Apply { function, arguments } => self.infer_call(id, *function, arguments),
            &Expr::Infix { left, operator, right } => self.infer_call(id, operator, &[left, right]),
            &Expr::LeftSection { operand, operator } => self.infer_call(id, operator, &[operand]),
            &Expr::RightSection { operator, operand } => {
                let ty = self.infer_expr(operator);
                let (left, rest) = self.take_parameter(id, ty, 0, 2);
                let (right, result) = self.take_parameter(id, rest, 1, 2);
                self.check_expr(operand, right, &Role::Argument { call: id.into(), index: 1 });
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
                    self.check_expr(it, element, &Role::Element);
                }
                self.list_of(id, element)
            }
            &Expr::Range { from, then, to } => {
                let element = self.table().unknown();
                self.overload(user, prelude.enumeration, element, Need::Range);
                for bound in [Some(from), then, to].into_iter().flatten() {
                    self.check_expr(bound, element, &Role::Element);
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
                    self.expect(*record, owner, ty, &Role::Updated(field));
                    self.check_expr(value, expected, &Role::Field(field));
                }
                ty
            }
            Expr::Lambda { parameters, body } => {
                let types: Vec<_> = parameters.iter().map(|&it| self.infer_pat(it)).collect();
                let result = self.infer_expr(*body);
                self.at(id).function(&types, result)
            }
            Expr::Let { .. } | Expr::Do { .. } | Expr::If { .. } | Expr::Case { .. } => {
                let ty = self.table().unknown();
                self.check_block(id, ty, &Role::Branch);
                ty
            }
        }
    }

    /// Checks an expression whose value is that of what encloses it.
    pub(super) fn check_branch(&mut self, id: ExprId, expected: Ty, role: &Role) {
        match self.flow {
            Flow::Downwards => grow(|| self.check_block(id, expected, role)),
            Flow::Upwards => self.check_expr(id, expected, role),
        }
    }

    /// Hands `expected` on to the parts that give the expression its value, if it has such parts.
    fn check_block(&mut self, id: ExprId, expected: Ty, role: &Role) {
        self.findings.exprs.insert(id, expected);
        match &self.body.exprs[id] {
            Expr::Let { bindings, body } => {
                self.infer_bindings(bindings);
                self.check_branch(*body, expected, role);
            }
            Expr::Do { statements, result } => {
                self.check_do(id, statements, *result, expected, role)
            }
            &Expr::If { condition, then, otherwise } => {
                self.check_condition(condition, &Role::Condition);
                self.check_branch(then, expected, role);
                self.check_branch(otherwise, expected, role);
            }
            Expr::Case { scrutinee, alternatives, .. } => {
                let examined = self.infer_expr(*scrutinee);
                for &alternative in alternatives {
                    let rule = &self.body.rules[alternative];
                    rule.patterns
                        .iter()
                        .for_each(|&it| self.check_pat(it, examined, &Role::Pattern));
                    self.check_rhs(&rule.rhs, expected, role);
                }
            }
            _ => self.check_expr(id, expected, role),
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
                    &Role::Argument { call: call.into(), index },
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
        // An action `m a` could be a function, but is far more likely given an argument too many.
        let is_action = matches!(self.table().node(ty), Node::Apply(..))
            && self.table().as_function(ty).is_none();
        let is_of_local = taken == 0 && matches!(self.callee_expr(call), Some(Expr::Local(_)));
        let function =
            if is_action && !is_of_local { None } else { self.at(call).expect_function(ty) };
        function.unwrap_or_else(|| {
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
            self.check_expr(value, expected, &Role::Field(field));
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

    fn check_qualifier(&mut self, qualifier: StatementId) {
        match &self.body.statements[qualifier] {
            &Statement::Expr(condition) => self.check_condition(condition, &Role::Guard),
            Statement::Let(bindings) => self.infer_bindings(bindings),
            &Statement::Bind { pattern, expr } => {
                let element = self.table().unknown();
                let list = self.list_of(qualifier, element);
                self.check_expr(expr, list, &Role::Generator);
                self.check_pat(pattern, element, &Role::Pattern);
            }
        }
    }

    fn check_do(
        &mut self,
        id: ExprId,
        statements: &[StatementId],
        result: ExprId,
        mut expected: Ty,
        mut role: &Role,
    ) {
        let prelude = self.solver.prelude;
        let monad = self.table().unknown();
        if statements.iter().any(|&it| !matches!(self.body[it], Statement::Let(_))) {
            self.overload(User::Expr(id), prelude.monad, monad, Need::Do);
            let (action, _) = self.action(id, monad);
            if !self.expect(id, expected, action, role) || matches!(role, Role::Branch) {
                role = &Role::Statement;
            }
            expected = action;
        }
        for &statement in statements {
            let (pattern, expr) = match &self.body.statements[statement] {
                Statement::Let(bindings) => {
                    self.infer_bindings(bindings);
                    continue;
                }
                &Statement::Expr(expr) => (None, expr),
                &Statement::Bind { pattern, expr } => (Some(pattern), expr),
            };
            let (action, value) = self.action(id, monad);
            self.check_branch(expr, action, &Role::Statement);
            if let Some(pattern) = pattern {
                self.check_pat(pattern, value, &Role::Pattern);
                if self.can_fail(pattern) {
                    let user = User::Statement(statement);
                    self.overload(user, prelude.monad_fail, monad, Need::FailingPattern);
                }
            }
        }
        self.check_branch(result, expected, role);
    }

    /// The type of an action of `monad`, and that of the value that it yields.
    fn action(&mut self, block: ExprId, monad: Ty) -> (Ty, Ty) {
        let value = self.table().unknown();
        (self.at(block).apply(monad, value), value)
    }
}
