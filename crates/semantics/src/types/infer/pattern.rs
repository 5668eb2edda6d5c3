//! Patterns.

use super::{Assumption, Inferrer, User, mismatch::Role};
use crate::{
    Constructor, ConstructorId, TypeConstructor, grow,
    hir::{FieldBinding, Literal, LocalId, Pat, PatId},
    type_data,
    types::{
        solve::Need,
        table::{Node, Ty},
    },
};

/// Where a pattern stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Constructors,
    /// In an argument of a functional pattern, which is evaluated like an expression.
    Call,
}

impl Inferrer<'_> {
    pub(super) fn infer_pat(&mut self, id: PatId) -> Ty {
        self.infer_part(id, Within::Constructors)
    }

    pub(super) fn check_pat(&mut self, id: PatId, expected: Ty, role: &Role) {
        self.check_part(id, expected, role, Within::Constructors);
    }

    fn infer_part(&mut self, id: PatId, within: Within) -> Ty {
        let ty = grow(|| self.pat_type(id, within));
        self.findings.pats.insert(id, ty);
        ty
    }

    fn check_part(&mut self, id: PatId, expected: Ty, role: &Role, within: Within) {
        let found = self.infer_part(id, within);
        self.expect(id, expected, found, role);
    }

    fn pat_type(&mut self, id: PatId, within: Within) -> Ty {
        let user = User::Pat(id);
        match &self.body.pats[id] {
            Pat::Missing(parts) => {
                for &part in parts {
                    self.infer_part(part, within);
                }
                self.error()
            }
            Pat::Wildcard => {
                let ty = self.table().unknown();
                if within == Within::Call {
                    self.require_data(ty, id, Need::FunctionalPattern);
                }
                ty
            }
            Pat::Literal(Literal::Int(_)) if within == Within::Constructors => {
                let table = self.at(id);
                table.add(Node::Unknown { level: table.level, is_number: true })
            }
            Pat::Literal(Literal::Float(_)) if within == Within::Constructors => {
                self.known(id, self.solver.prelude.float)
            }
            Pat::Literal(literal) => self.literal_type(user, literal),
            &Pat::Variable(local) => {
                let ty = self.variable_type(local);
                if within == Within::Call {
                    self.require_data(ty, id, Need::FunctionalPattern);
                }
                ty
            }
            &Pat::Repeat(local) => {
                let ty = self.variable_type(local);
                self.require_data(ty, id, Need::RepeatedVariable(self.body[local].name.clone()));
                ty
            }
            Pat::Constructor { constructor, arguments } => {
                let (fields, ty) = self.constructor_type(user, *constructor, arguments.len());
                for (index, (&argument, field)) in arguments.iter().zip(fields).enumerate() {
                    self.check_part(
                        argument,
                        field,
                        &Role::Argument { call: id.into(), index },
                        within,
                    );
                }
                ty
            }
            Pat::Call { function, arguments } => {
                let mut ty = self.use_value(user, *function);
                for (index, &argument) in arguments.iter().enumerate() {
                    let (parameter, result) = self.take_parameter(id, ty, index, arguments.len());
                    let role = &Role::Argument { call: id.into(), index };
                    self.check_part(argument, parameter, role, Within::Call);
                    ty = result;
                }
                self.require_data(ty, id, Need::FunctionalPattern);
                ty
            }
            Pat::Record { constructor, fields } => {
                let (labelled, ty) = self.record_type(user, *constructor);
                for &FieldBinding { field, value } in fields {
                    let known = labelled.iter().find(|&&(label, _)| label == field);
                    let expected = known.map_or_else(|| self.error(), |&(_, ty)| ty);
                    self.check_part(value, expected, &Role::Field(field), within);
                }
                ty
            }
            Pat::Tuple(components) => {
                let types: Vec<_> =
                    components.iter().map(|&it| self.infer_part(it, within)).collect();
                self.at(id).construct(TypeConstructor::Tuple(types.len() as u32), &types)
            }
            Pat::List(elements) => {
                let element = self.table().unknown();
                for &it in elements {
                    self.check_part(it, element, &Role::Element, within);
                }
                self.list_of(id, element)
            }
            &Pat::As { binder, pattern } => {
                let ty = self.infer_part(binder, within);
                self.check_part(pattern, ty, &Role::Pattern, within);
                ty
            }
            &Pat::Lazy(pattern) => self.infer_part(pattern, within),
        }
    }

    /// The type of a variable that is not a function, which is assumed on first sight.
    pub(super) fn variable_type(&mut self, local: LocalId) -> Ty {
        if let Some(&Assumption::Plain(ty)) = self.findings.locals.get(local) {
            return ty;
        }
        let ty = match &self.body.locals[local].signature {
            Some(written) => self.declared_variable_type(local, written),
            None => self.table().unknown(),
        };
        self.findings.locals.insert(local, Assumption::Plain(ty));
        ty
    }

    /// Whether some value of its type may not match the pattern. Like curry-frontend, this knows
    /// that a constructor is the only one just if it has the name of its type.
    pub(super) fn can_fail(&self, id: PatId) -> bool {
        let may_differ = |id: ConstructorId| {
            let ty = id.parent(self.db);
            type_data(self.db, ty).constructors().len() > 1 || ty.name(self.db) != id.name(self.db)
        };
        let any = |parts: &[PatId]| parts.iter().any(|&part| grow(|| self.can_fail(part)));
        match &self.body[id] {
            Pat::Missing(_) | Pat::Wildcard | Pat::Variable(_) | Pat::Lazy(_) => false,
            Pat::Literal(_) | Pat::Repeat(_) | Pat::Call { .. } | Pat::List(_) => true,
            Pat::Constructor { constructor, arguments } => match *constructor {
                Constructor::Nil | Constructor::Cons => true,
                Constructor::Tuple(_) => any(arguments),
                Constructor::Declared(id) => may_differ(id) || any(arguments),
            },
            Pat::Record { constructor, fields } => {
                may_differ(*constructor) || fields.iter().any(|field| any(&[field.value]))
            }
            Pat::Tuple(components) => any(components),
            &Pat::As { pattern, .. } => any(&[pattern]),
        }
    }
}
