//! Top-level declarations, without the bodies of functions.

use crate::{
    ClassId, ConstructorId, FieldId, FunctionId, InstanceId, MethodId, Name, TypeId,
    hir::{ConstraintId, QualifiedType, TypeExprId, TypeStore},
};

/// What a module declares, in source order. Of two items with one name, only the first is here.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ModuleItems {
    /// Top-level functions, with those that have a signature and no rules yet.
    pub functions: Vec<FunctionId>,
    pub types: Vec<TypeId>,
    pub classes: Vec<ClassId>,
    pub instances: Vec<InstanceId>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signature {
    pub types: TypeStore,
    pub ty: QualifiedType,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TypeData {
    pub types: TypeStore,
    /// `_` may repeat.
    pub parameters: Vec<Name>,
    pub definition: TypeDefinition,
    pub deriving: Vec<ConstraintId>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TypeDefinition {
    Data(Vec<ConstructorData>),
    Newtype(ConstructorData),
    Synonym(TypeExprId),
    External,
}

impl TypeData {
    pub fn constructors(&self) -> &[ConstructorData] {
        match &self.definition {
            TypeDefinition::Data(constructors) => constructors,
            TypeDefinition::Newtype(constructor) => std::slice::from_ref(constructor),
            TypeDefinition::Synonym(_) | TypeDefinition::External => &[],
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ConstructorData {
    pub id: ConstructorId,
    pub shape: ConstructorShape,
    pub fields: Vec<FieldData>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ConstructorShape {
    Prefix,
    Infix,
    Record,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FieldData {
    /// Present in a record constructor.
    pub label: Option<FieldId>,
    pub ty: TypeExprId,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ClassData {
    pub types: TypeStore,
    pub parameters: Vec<Name>,
    pub superclasses: Vec<ConstraintId>,
    pub dependencies: Vec<FunctionalDependency>,
    pub methods: Vec<MethodData>,
}

/// Both sides are indices into [`ClassData::parameters`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FunctionalDependency {
    pub determining: Vec<usize>,
    pub determined: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MethodData {
    pub id: MethodId,
    /// As written, so without the constraint of the class itself.
    pub signature: QualifiedType,
    pub default: Option<FunctionId>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InstanceData {
    pub types: TypeStore,
    pub context: Vec<ConstraintId>,
    pub head: ConstraintId,
    /// The methods that it implements. A function that is no method of the class is left out.
    pub methods: Vec<(MethodId, FunctionId)>,
}

/// `default (Int, Float)`
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DefaultTypes {
    pub types: TypeStore,
    pub candidates: Vec<TypeExprId>,
}
