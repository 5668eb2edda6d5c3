//! Why a constraint holds, and so how its dictionary is made.

use crate::{ClassId, Db, InstanceId, SourceFile, TypeId};

/// Equal evidence is one id.
#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX)]
pub struct Evidence {
    pub kind: EvidenceKind,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum EvidenceKind {
    Parameter(DictionaryId),
    /// The superclass at `index` of [`super::superclasses`] of `class`, which `of` proves.
    Superclass {
        of: Evidence,
        class: ClassId,
        index: u32,
    },
    /// Has one argument for each constraint of the instance's context.
    Instance(Instance, Vec<Evidence>),
    /// Only in a program with errors.
    Error,
}

/// A dictionary parameter of the innermost enclosing function that lists it. The functions of one
/// recursive group list the same ids.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct DictionaryId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Instance {
    Written(InstanceId),
    /// Named after `deriving`, or the `Data` instance that a type has without asking.
    Derived(TypeId, ClassId),
}

impl Instance {
    pub fn file(self, db: &dyn Db) -> SourceFile {
        match self {
            Instance::Written(id) => id.file(db),
            Instance::Derived(ty, _) => ty.file(db),
        }
    }
}
