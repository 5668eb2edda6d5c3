//! Reads written types: checks their kinds and their form, and expands their synonyms.

use super::{
    Predicate, Scheme, Type,
    classes::{class_parameters, determined_by},
    declarations::type_definition,
    kinds::{KindChecker, Source, synonym_arity},
    problem::{Part, Problem, Site},
    ty::{Variables, substitution},
};
use crate::{
    ClassId, Code, Db, Extension, Limits, Name, Owner, SourceFile, TypeConstructor, TypeId, grow,
    has_extension,
    hir::{ConstraintId, QualifiedType, TypeExpr, TypeExprId, TypeStore},
};

/// What was read, and what is wrong with it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Checked<T> {
    pub(super) value: T,
    pub(super) problems: Vec<Problem>,
}

pub(super) struct Reader<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    source: Source<'db>,
    kinds: KindChecker<'db>,
}

/// The variables that stand for the parameters of a type or a class.
pub(super) fn parameter_variables(db: &dyn Db, names: &[Name]) -> Vec<Type> {
    let variable = |(index, name): (usize, &Name)| match name.as_str() {
        "_" => Type::variable(db, format!("_p{index}")),
        _ => Type::variable(db, name.clone()),
    };
    names.iter().enumerate().map(variable).collect()
}

impl<'db> Reader<'db> {
    pub(super) fn new(
        db: &'db dyn Db,
        file: SourceFile,
        owner: Owner,
        store: &'db TypeStore,
    ) -> Self {
        let mut kinds = KindChecker::new(db);
        match owner {
            Owner::Type(id) => drop(kinds.enter_type(id)),
            Owner::Class(id) => kinds.enter_class(id),
            _ => {}
        }
        Reader { db, file, source: Source { owner, store }, kinds }
    }

    pub(super) fn finish<T>(self, value: T) -> Checked<T> {
        Checked { value, problems: self.kinds.problems }
    }

    pub(super) fn site(&self, part: impl Into<Part>) -> Site {
        Site::new(self.source.owner, part)
    }

    pub(super) fn report(&mut self, problem: Problem) {
        self.kinds.problems.push(problem);
    }

    /// Reports the use of `what` unless the module enables the extension that allows it.
    pub(super) fn require(&mut self, extension: Extension, part: impl Into<Part>, what: &str) {
        if !has_extension(self.db, self.file, extension) {
            self.report(Problem::needs_extension(self.site(part), what, extension));
        }
    }

    /// A type that has values.
    pub(super) fn value_type(&mut self, id: TypeExprId) -> Type {
        let fits = self.kinds.check_value_type(self.source, id);
        if fits { self.convert(id) } else { Type::error(self.db) }
    }

    /// The right-hand side of a synonym.
    pub(super) fn meaning(&mut self, synonym: TypeId, id: TypeExprId) -> Type {
        let kind = self.kinds.enter_type(synonym);
        let fits = self.kinds.check(self.source, id, kind);
        if fits { self.convert(id) } else { Type::error(self.db) }
    }

    pub(super) fn predicate(&mut self, id: ConstraintId) -> Option<Predicate> {
        self.kinds.check_constraint(self.source, id).then(|| self.convert_constraint(id))?
    }

    /// A signature or an annotation. That of a method is read within its `class`.
    pub(super) fn scheme(&mut self, written: &QualifiedType, class: Option<ClassId>) -> Scheme {
        let db = self.db;
        if !self.kinds.check_qualified(self.source, written) {
            return Scheme::error(db);
        }
        let own = class.map(|class| Predicate { class, arguments: class_parameters(db, class) });
        let mut context = Vec::from_iter(own.clone());
        for &id in &written.context {
            let arguments = &self.source.store[id].arguments;
            if !arguments.iter().all(|&argument| self.is_variable(self.head(argument))) {
                self.require(
                    Extension::FlexibleContexts,
                    id,
                    "a constraint on more than a variable",
                );
            }
            context.extend(self.convert_constraint(id));
        }
        let scheme = Scheme { context, ty: self.convert(written.ty) };
        let is_sound = scheme.context.is_empty()
            || scheme.ty.is_error(db)
            || self.check_context(written, &scheme.context, own.as_ref());
        if is_sound { scheme } else { Scheme::error(db) }
    }

    /// Checks that a use of the type would say what its constraints are about.
    fn check_context(
        &mut self,
        written: &QualifiedType,
        context: &[Predicate],
        class: Option<&Predicate>,
    ) -> bool {
        let db = self.db;
        let mut mentioned = Variables::default();
        self.collect_variables(written.ty, &mut mentioned);
        let determined = determined_by(db, mentioned, context);
        let undetermined =
            |it: &Predicate| it.variables(db).into_iter().find(|it| !determined.contains(it));

        if let Some(variable) = class.and_then(undetermined) {
            let message = format!(
                "the type of this method does not mention the class variable `{}`",
                variable.display(db)
            );
            let problem = Problem::new(Code::AmbiguousType, self.site(written), message)
                .with_note("No use of the method could say which instance it means.");
            self.report(problem);
            return false;
        }
        let class_variables = class.map(|class| class.variables(db)).unwrap_or_default();
        let own = &context[usize::from(class.is_some())..];
        for (&id, predicate) in written.context.iter().zip(own) {
            let variables = predicate.variables(db);
            if let Some(variable) = undetermined(predicate) {
                let message = format!(
                    "the constraint is about `{}`, which the type does not mention",
                    variable.display(db)
                );
                self.report(Problem::new(Code::AmbiguousType, self.site(id), message));
                return false;
            } else if !variables.is_empty() && variables.is_subset(&class_variables) {
                let message = "a method cannot constrain only the variables of its class";
                let problem = Problem::new(Code::InvalidConstraint, self.site(id), message)
                    .with_note("Make the constraint a superclass, or move the method out.");
                self.report(problem);
            }
        }
        true
    }

    pub(super) fn is_variable(&self, id: TypeExprId) -> bool {
        matches!(
            self.source.store[id],
            TypeExpr::Variable(_) | TypeExpr::Anonymous | TypeExpr::Missing
        )
    }

    pub(super) fn head(&self, mut id: TypeExprId) -> TypeExprId {
        while let TypeExpr::Apply(head, _) = self.source.store[id] {
            id = head;
        }
        id
    }

    /// The variables as written, before a synonym can drop any.
    fn collect_variables(&mut self, id: TypeExprId, found: &mut Variables) {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match &self.source.store[id] {
                TypeExpr::Variable(_) => drop(found.insert(self.convert(id))),
                TypeExpr::Apply(head, arguments) => pending.extend(arguments.iter().chain([head])),
                TypeExpr::Function(parameter, result) => pending.extend([parameter, result]),
                TypeExpr::List(element) => pending.push(*element),
                TypeExpr::Tuple(components) => pending.extend(components),
                TypeExpr::Missing | TypeExpr::Anonymous | TypeExpr::Constructor(_) => {}
            }
        }
    }

    fn convert_constraint(&mut self, id: ConstraintId) -> Option<Predicate> {
        let constraint = &self.source.store[id];
        let arguments = constraint.arguments.iter().map(|&it| self.convert(it)).collect();
        Some(Predicate { class: constraint.class?, arguments })
    }

    fn convert(&mut self, id: TypeExprId) -> Type {
        let ty = self.convert_applied(id, Vec::new());
        if ty.size(self.db) > Limits::get(self.db).type_nodes(self.db) {
            // With an error inside, it may be built from a synonym that was refused already.
            if !ty.is_error(self.db) {
                self.report(Problem::too_large(self.db, self.site(id)));
            }
            return Type::error(self.db);
        }
        ty
    }

    fn convert_applied(&mut self, id: TypeExprId, outer: Vec<Type>) -> Type {
        let (db, store) = (self.db, self.source.store);
        let mut arguments = |written: &[TypeExprId]| -> Vec<Type> {
            let own = written.iter().map(|&it| grow(|| self.convert_applied(it, Vec::new())));
            own.chain(outer.iter().copied()).collect()
        };
        let (constructor, arguments) = match &store[id] {
            TypeExpr::Missing => return Type::error(db),
            TypeExpr::Variable(name) => return Type::variable(db, name.clone()).applied(db, outer),
            TypeExpr::Anonymous => {
                return Type::variable(db, format!("_{}", id.into_raw())).applied(db, outer);
            }
            TypeExpr::Apply(head, written) => {
                let arguments = arguments(written);
                return grow(|| self.convert_applied(*head, arguments));
            }
            &TypeExpr::Constructor(constructor) => (constructor, outer),
            &TypeExpr::Function(from, to) => (TypeConstructor::Function, arguments(&[from, to])),
            &TypeExpr::List(element) => (TypeConstructor::List, arguments(&[element])),
            TypeExpr::Tuple(parts) => {
                (TypeConstructor::Tuple(parts.len() as u32), arguments(parts))
            }
        };
        if let TypeConstructor::Declared(synonym) = constructor
            && let Some(arity) = synonym_arity(db, synonym)
        {
            let definition = &grow(|| type_definition(db, synonym)).value;
            return match (definition.meaning, arguments.split_at_checked(arity)) {
                (Some(meaning), Some(([], rest))) => meaning.applied(db, rest.iter().copied()),
                (Some(meaning), Some((own, rest))) => meaning
                    .substitute(db, &substitution(&definition.parameters, own))
                    .applied(db, rest.iter().copied()),
                _ => Type::error(db),
            };
        }
        Type::named(db, constructor).applied(db, arguments)
    }
}
