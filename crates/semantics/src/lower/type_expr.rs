//! Types and contexts.

use haldi_syntax::ast;
use text_size::TextRange;

use super::{Resolver, case_mode::NameKind};
use crate::{
    ClassId, Code, Definition, Diagnostic, Name, Role, TypeConstructor, grow,
    hir::{Constraint, ConstraintId, QualifiedType, TypeExpr, TypeExprId},
    resolved::Expected,
    scope::{Level, Lookup},
};

/// What a name that is not in scope means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Variables {
    /// A new variable, as in a signature.
    Implicit,
    /// An error, as in a `data` declaration.
    Declared,
}

impl Resolver<'_> {
    /// Lowers a signature. The variables that it introduces are its own.
    pub(super) fn qualified_type(
        &mut self,
        written: Option<ast::QualifiedType>,
        owner: TextRange,
    ) -> QualifiedType {
        let outer = self.type_variables.clone();
        let (context, ty) = written.map_or((None, None), |it| (it.context(), it.ty()));
        let context = self.context(context, Variables::Implicit);
        let ty = self.required_type(ty, owner, Variables::Implicit);
        self.type_variables = outer;
        QualifiedType { context, ty }
    }

    pub(super) fn context(
        &mut self,
        context: Option<ast::Context>,
        variables: Variables,
    ) -> Vec<ConstraintId> {
        let constraints = context.into_iter().flat_map(|context| context.constraints());
        constraints
            .map(|it| self.constraint(it.class(), it.args(), self.range(&it), variables))
            .collect()
    }

    pub(super) fn constraint(
        &mut self,
        class: Option<ast::Name>,
        arguments: impl IntoIterator<Item = ast::Type>,
        range: TextRange,
        variables: Variables,
    ) -> ConstraintId {
        let class = class.and_then(|name| self.class(&name));
        let arguments = self.type_list(arguments, variables);
        let id = self.types.constraints.alloc(Constraint { class, arguments });
        self.positions.constraints.insert(id, range);
        id
    }

    fn class(&mut self, name: &ast::Name) -> Option<ClassId> {
        match self.resolve(name, Expected::Class)? {
            Definition::Class(class) => Some(class),
            other => {
                self.report_wrong_kind(name, other, "class");
                None
            }
        }
    }

    /// Binds the parameters of a type or a class.
    pub(super) fn parameters(&mut self, names: impl Iterator<Item = ast::Name>) -> Vec<Name> {
        names.map(|name| self.parameter(&name)).collect()
    }

    fn parameter(&mut self, name: &ast::Name) -> Name {
        let (text, range) = (name.text(), self.name_range(name));
        if let Some(&taken) = self.lookup(Level::Type, name).candidates().first() {
            let message = format!("`{text}` is a {}, so it cannot be a parameter", taken.noun());
            let note = "A parameter is a new variable, such as `a`, that stands for any type.";
            self.report(Diagnostic::new(Code::InvalidParameter, range, message).with_note(note));
        } else if let Some(&first) = self.type_variables.get(&text) {
            let first = self.positions.type_variables[first as usize].1;
            let message = format!("the parameter `{text}` appears twice");
            let error = Diagnostic::new(Code::InvalidParameter, range, message);
            self.report(error.with_label(first, "the first one"));
        } else if text != "_" {
            self.check_case(name, NameKind::Variable, "type variable");
            self.bind_type_variable(name);
        }
        text
    }

    fn bind_type_variable(&mut self, name: &ast::Name) {
        let index = self.positions.type_variables.len() as u32;
        self.positions.type_variables.push((name.text(), self.name_range(name)));
        self.type_variables.insert(name.text(), index);
        self.record(name, Definition::TypeVariable(self.owner, index), Role::Definition);
    }

    /// The index of a type variable that is in scope.
    pub(super) fn use_type_variable(&mut self, name: &ast::Name) -> Option<u32> {
        let index =
            *self.type_variables.get(&name.text()).filter(|_| name.qualifier().is_none())?;
        self.record(name, Definition::TypeVariable(self.owner, index), Role::Use);
        Some(index)
    }

    pub(super) fn type_list(
        &mut self,
        types: impl IntoIterator<Item = ast::Type>,
        variables: Variables,
    ) -> Vec<TypeExprId> {
        types.into_iter().map(|ty| self.ty(&ty, variables)).collect()
    }

    pub(super) fn required_type(
        &mut self,
        ty: Option<ast::Type>,
        parent: TextRange,
        variables: Variables,
    ) -> TypeExprId {
        match ty {
            Some(ty) => self.ty(&ty, variables),
            None => self.alloc_type(TypeExpr::Missing, parent),
        }
    }

    fn ty(&mut self, ty: &ast::Type, variables: Variables) -> TypeExprId {
        grow(|| self.ty_unguarded(ty, variables))
    }

    fn ty_unguarded(&mut self, ty: &ast::Type, variables: Variables) -> TypeExprId {
        let range = self.range(ty);
        let lowered = match ty {
            ast::Type::ParenType(it) => return self.required_type(it.ty(), range, variables),
            ast::Type::FunctionType(it) => return self.function_type(it, variables),
            ast::Type::NameType(it) => it
                .name()
                .and_then(|it| self.named_type(&it, variables))
                .unwrap_or(TypeExpr::Missing),
            ast::Type::WildcardType(_) if variables == Variables::Declared => {
                let message = "`_` is a new type variable, and only parameters can be used here";
                self.error(Code::UnboundTypeVariable, range, message);
                TypeExpr::Missing
            }
            ast::Type::WildcardType(_) => TypeExpr::Anonymous,
            ast::Type::ApplyType(it) => {
                let function = self.required_type(it.function(), range, variables);
                TypeExpr::Apply(function, self.type_list(it.args(), variables))
            }
            ast::Type::TupleType(it) => match self.type_list(it.fields(), variables) {
                components if components.len() == 1 => TypeExpr::Missing,
                components => TypeExpr::Tuple(components),
            },
            ast::Type::ListType(it) => {
                TypeExpr::List(self.required_type(it.element(), range, variables))
            }
            ast::Type::TupleConstructorType(it) => {
                TypeExpr::Constructor(TypeConstructor::Tuple(it.arity() as u32))
            }
            ast::Type::ListConstructorType(_) => TypeExpr::Constructor(TypeConstructor::List),
            ast::Type::ArrowConstructorType(_) => TypeExpr::Constructor(TypeConstructor::Function),
            ast::Type::ErrorType(_) => TypeExpr::Missing,
        };
        self.alloc_type(lowered, range)
    }

    fn function_type(&mut self, row: &ast::FunctionType, variables: Variables) -> TypeExprId {
        let whole = self.range(row);
        let mut parts: Vec<_> =
            row.types().map(|it| (self.ty(&it, variables), self.range(&it))).collect();
        let Some((result, _)) = parts.pop() else {
            return self.alloc_type(TypeExpr::Missing, whole);
        };
        parts.into_iter().rfold(result, |result, (argument, range)| {
            self.alloc_type(TypeExpr::Function(argument, result), range.cover_offset(whole.end()))
        })
    }

    fn named_type(&mut self, name: &ast::Name, variables: Variables) -> Option<TypeExpr> {
        if self.use_type_variable(name).is_some() {
            return Some(TypeExpr::Variable(name.text()));
        }
        let can_be_variable = variables == Variables::Implicit && name.qualifier().is_none();
        if can_be_variable && self.lookup(Level::Type, name) == Lookup::NotFound {
            if !self.check_implicit_variable(name, Expected::TypeOrVariable) {
                return None;
            }
            self.bind_type_variable(name);
            return Some(TypeExpr::Variable(name.text()));
        }
        match self.resolve(name, Expected::Type)? {
            Definition::Type(ty) => Some(TypeExpr::Constructor(TypeConstructor::Declared(ty))),
            _ => {
                let class = name.text();
                let message = format!("`{class}` is a class, not a type");
                let note = format!("A class constrains a type variable, as in `{class} a => a`.");
                let error = Diagnostic::new(Code::WrongKindOfName, self.range(name), message);
                self.report(error.with_note(note));
                None
            }
        }
    }

    pub(super) fn alloc_type(&mut self, ty: TypeExpr, range: TextRange) -> TypeExprId {
        let id = self.types.exprs.alloc(ty);
        self.positions.type_exprs.insert(id, range);
        id
    }
}
