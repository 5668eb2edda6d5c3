//! Stable identities of what a program declares.
//!
//! An id is made of names, never of positions, so it survives every edit but a renaming. It may
//! outlive its item: a query then answers as for an empty one.

use crate::{Db, Name, SourceFile, hir::LocalId, types::Type};

/// Ids carry no database lifetime, so that a running program and an editor can keep them.
macro_rules! ids {
    ($($item:item)*) => {
        $(#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX)] $item)*
    };
}

ids! {
    /// Anything outside a body that has rules or is `external`.
    pub struct FunctionId {
        #[returns(copy)]
        pub container: Container,
        pub name: Name,
    }

    /// A `data`, `newtype`, `type` or `external data` declaration.
    pub struct TypeId {
        #[returns(copy)]
        pub file: SourceFile,
        pub name: Name,
    }

    pub struct ConstructorId {
        #[returns(copy)]
        pub parent: TypeId,
        pub name: Name,
    }

    /// A record label, which several constructors of its type may share.
    pub struct FieldId {
        #[returns(copy)]
        pub parent: TypeId,
        pub name: Name,
    }

    pub struct ClassId {
        #[returns(copy)]
        pub file: SourceFile,
        pub name: Name,
    }

    /// A method as its class declares it. Its implementations are [`FunctionId`]s.
    pub struct MethodId {
        #[returns(copy)]
        pub class: ClassId,
        pub name: Name,
    }

    /// An `instance` declaration. Derived instances have none.
    pub struct InstanceId {
        #[returns(copy)]
        pub file: SourceFile,
        /// The class and its types as written: `Show (Tree a)`.
        pub head: Name,
        /// How many earlier instances of the file have the same head.
        #[returns(copy)]
        pub repeat: u32,
    }

    /// An expression with an optional `where`, which sees all that the code of `file` sees.
    /// Its ranges are ranges of `text`.
    pub struct GoalId {
        #[returns(copy)]
        pub file: SourceFile,
        #[returns(deref)]
        pub text: String,
        /// Further modules, seen as if `file` imported them whole.
        #[returns(deref)]
        pub imports: Vec<SourceFile>,
        /// Variables that are given from outside, such as the locals of a paused program.
        #[returns(deref)]
        pub parameters: Vec<GoalParameter>,
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct GoalParameter {
    pub name: Name,
    /// Inferred if absent. The goal may instantiate its variables, which all parameters share.
    pub ty: Option<Type>,
}

/// Where a function is defined.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Container {
    Module(SourceFile),
    /// As the default of a method.
    Class(ClassId),
    Instance(InstanceId),
}

impl FunctionId {
    pub fn file(self, db: &dyn Db) -> SourceFile {
        match self.container(db) {
            Container::Module(file) => file,
            Container::Class(class) => class.file(db),
            Container::Instance(instance) => instance.file(db),
        }
    }
}

/// Whatever has a [`crate::hir::Body`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, salsa::Supertype)]
pub enum BodyId {
    Function(FunctionId),
    Goal(GoalId),
}

impl BodyId {
    pub fn file(self, db: &dyn Db) -> SourceFile {
        match self {
            BodyId::Function(function) => function.file(db),
            BodyId::Goal(goal) => goal.file(db),
        }
    }
}

/// Whatever has arenas of its own, and so a source map.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner {
    Body(BodyId),
    /// The signature of a top-level function.
    Signature(FunctionId),
    Type(TypeId),
    /// The head of a class and the signatures of its methods.
    Class(ClassId),
    /// The head of an instance.
    Instance(InstanceId),
    /// A module's `default` declaration.
    Defaults(SourceFile),
}

impl Owner {
    pub fn file(self, db: &dyn Db) -> SourceFile {
        match self {
            Owner::Body(body) => body.file(db),
            Owner::Signature(function) => function.file(db),
            Owner::Type(ty) => ty.file(db),
            Owner::Class(class) => class.file(db),
            Owner::Instance(instance) => instance.file(db),
            Owner::Defaults(file) => file,
        }
    }
}

impl From<FunctionId> for Owner {
    fn from(function: FunctionId) -> Self {
        Owner::Body(BodyId::Function(function))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Constructor {
    Declared(ConstructorId),
    Nil,
    Cons,
    /// The tuple of this many components; none for `()`.
    Tuple(u32),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum TypeConstructor {
    Declared(TypeId),
    List,
    /// The tuple of this many components; none for `()`.
    Tuple(u32),
    /// `(->)`
    Function,
}

/// What a name in an expression means, unless it is local.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    /// A top-level function.
    Function(FunctionId),
    Method(MethodId),
    /// A label, used as a selector.
    Field(FieldId),
    Constructor(Constructor),
}

/// What any name means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Definition {
    Value(Value),
    Type(TypeId),
    Class(ClassId),
    Module(SourceFile),
    Local(BodyId, LocalId),
    /// Numbered within its owner.
    TypeVariable(Owner, u32),
}
