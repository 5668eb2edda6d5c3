//! Types, constraints and type schemes. Synonyms are always expanded.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{ClassId, Db, FxIndexSet, Name, TypeConstructor, grow};

/// Equal types are one id, and share their parts.
#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX, constructor = intern)]
pub struct Type {
    pub kind: TypeKind,
    /// How many constructors and variables it has when written out.
    #[returns(copy)]
    pub(super) size: u32,
    /// Whether any part of it is [`TypeKind::Error`].
    #[returns(copy)]
    pub is_error: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// Stands for a type that is unknown because of an error.
    Error,
    /// One that was written `_` has a name that starts with `_`, as no written name does.
    Variable(Name),
    Constructor(TypeConstructor),
    Apply(Type, Type),
}

/// A class applied to types.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Predicate {
    pub class: ClassId,
    pub arguments: Vec<Type>,
}

/// A type with the constraints on its variables.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Scheme {
    pub context: Vec<Predicate>,
    pub ty: Type,
}

/// Types for variables.
pub type Substitution = FxHashMap<Type, Type>;

/// Variables in the order of their first occurrence.
pub type Variables = FxIndexSet<Type>;

impl Type {
    pub fn named(db: &dyn Db, constructor: TypeConstructor) -> Type {
        Type::intern(db, TypeKind::Constructor(constructor), 1, false)
    }

    pub fn apply(db: &dyn Db, function: Type, argument: Type) -> Type {
        let size = function.size(db).saturating_add(argument.size(db));
        let is_error = function.is_error(db) || argument.is_error(db);
        Type::intern(db, TypeKind::Apply(function, argument), size, is_error)
    }

    pub(super) fn error(db: &dyn Db) -> Type {
        Type::intern(db, TypeKind::Error, 1, true)
    }

    pub(super) fn variable(db: &dyn Db, name: impl Into<Name>) -> Type {
        Type::intern(db, TypeKind::Variable(name.into()), 1, false)
    }

    pub(super) fn applied(self, db: &dyn Db, arguments: impl IntoIterator<Item = Type>) -> Type {
        arguments.into_iter().fold(self, |function, argument| Type::apply(db, function, argument))
    }

    pub(super) fn function(db: &dyn Db, parameters: &[Type], result: Type) -> Type {
        let arrow = Type::named(db, TypeConstructor::Function);
        parameters.iter().rfold(result, |result, &parameter| arrow.applied(db, [parameter, result]))
    }

    /// The parameter and the result of a function type.
    pub fn as_function(self, db: &dyn Db) -> Option<(Type, Type)> {
        let &TypeKind::Apply(partial, result) = self.kind(db) else { return None };
        let &TypeKind::Apply(arrow, parameter) = partial.kind(db) else { return None };
        (*arrow.kind(db) == TypeKind::Constructor(TypeConstructor::Function))
            .then_some((parameter, result))
    }

    /// What is applied, and its arguments.
    pub fn spine(self, db: &dyn Db) -> (Type, Vec<Type>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let &TypeKind::Apply(function, argument) = head.kind(db) {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The constructor at its head.
    pub fn constructor(self, db: &dyn Db) -> Option<TypeConstructor> {
        let mut head = self;
        loop {
            match *head.kind(db) {
                TypeKind::Apply(function, _) => head = function,
                TypeKind::Constructor(constructor) => return Some(constructor),
                TypeKind::Error | TypeKind::Variable(_) => return None,
            }
        }
    }

    pub fn is_int(self, db: &dyn Db) -> bool {
        self.is_from_prelude(db, "Int")
    }

    pub fn is_float(self, db: &dyn Db) -> bool {
        self.is_from_prelude(db, "Float")
    }

    pub fn is_from_prelude(self, db: &dyn Db, name: &str) -> bool {
        matches!(*self.kind(db), TypeKind::Constructor(TypeConstructor::Declared(id))
            if id.name(db) == name && crate::prelude(db, id.file(db)) == Some(id.file(db)))
    }

    pub(super) fn variable_name(self, db: &dyn Db) -> Option<&Name> {
        match self.kind(db) {
            TypeKind::Variable(name) => Some(name),
            _ => None,
        }
    }

    pub(super) fn is_variable(self, db: &dyn Db) -> bool {
        self.variable_name(db).is_some()
    }

    /// Whether it is a variable that was written `_`.
    pub(super) fn is_anonymous(self, db: &dyn Db) -> bool {
        self.variable_name(db).is_some_and(|name| name.starts_with('_'))
    }

    /// Its constructors and variables from left to right, as often as they occur.
    pub(super) fn leaves(self, db: &dyn Db) -> impl Iterator<Item = Type> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let mut ty = pending.pop()?;
            while let &TypeKind::Apply(function, argument) = ty.kind(db) {
                pending.push(argument);
                ty = function;
            }
            Some(ty)
        })
    }

    pub fn substitute(self, db: &dyn Db, substitution: &Substitution) -> Type {
        match *self.kind(db) {
            TypeKind::Apply(function, argument) => grow(|| {
                let function = function.substitute(db, substitution);
                Type::apply(db, function, argument.substitute(db, substitution))
            }),
            _ => substitution.get(&self).copied().unwrap_or(self),
        }
    }
}

pub(super) fn variables(db: &dyn Db, types: impl IntoIterator<Item = Type>) -> Variables {
    types.into_iter().flat_map(|ty| ty.leaves(db)).filter(|leaf| leaf.is_variable(db)).collect()
}

pub(super) fn substitution(parameters: &[Type], arguments: &[Type]) -> Substitution {
    parameters.iter().copied().zip(arguments.iter().copied()).collect()
}

/// A variable called `name`, or else `name1`, `name2` and so on, which is then taken too.
pub(super) fn distinct_variable(db: &dyn Db, name: &str, taken: &mut FxHashSet<Type>) -> Type {
    let mut variable = Type::variable(db, name);
    // Starting from the number of names in use finds a free one at once, however many there are.
    let mut suffix = if taken.len() < 100 { 0 } else { taken.len() };
    while !taken.insert(variable) {
        suffix += 1;
        variable = Type::variable(db, format!("{name}{suffix}"));
    }
    variable
}

impl Predicate {
    pub(super) fn unary(class: ClassId, argument: Type) -> Predicate {
        Predicate { class, arguments: vec![argument] }
    }

    pub(super) fn substitute(&self, db: &dyn Db, substitution: &Substitution) -> Predicate {
        let arguments = self.arguments.iter().map(|ty| ty.substitute(db, substitution)).collect();
        Predicate { class: self.class, arguments }
    }

    pub(super) fn variables(&self, db: &dyn Db) -> Variables {
        variables(db, self.arguments.iter().copied())
    }

    pub(super) fn size(&self, db: &dyn Db) -> u64 {
        self.arguments.iter().map(|ty| u64::from(ty.size(db))).sum()
    }
}

impl Scheme {
    pub(super) fn plain(ty: Type) -> Scheme {
        Scheme { context: Vec::new(), ty }
    }

    pub(super) fn error(db: &dyn Db) -> Scheme {
        Scheme::plain(Type::error(db))
    }

    pub fn variables(&self, db: &dyn Db) -> Variables {
        let constrained = self.context.iter().flat_map(|predicate| &predicate.arguments);
        variables(db, std::iter::once(&self.ty).chain(constrained).copied())
    }

    pub(super) fn substitute(&self, db: &dyn Db, substitution: &Substitution) -> Scheme {
        let context = self.context.iter().map(|it| it.substitute(db, substitution)).collect();
        Scheme { context, ty: self.ty.substitute(db, substitution) }
    }
}
