//! The types and classes of the Prelude that the language itself refers to.

use super::Type;
use crate::{ClassId, Db, SourceFile, TypeConstructor, declared_names};

/// A class is `None`, and a type is the error type, if the Prelude at hand lacks it.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Prelude {
    file: Option<SourceFile>,
    pub(super) bool: Type,
    pub(super) char: Type,
    pub(super) int: Type,
    pub(super) float: Type,
    pub(super) io: Type,
    pub(super) data: Option<ClassId>,
    pub(super) enumeration: Option<ClassId>,
    pub(super) fractional: Option<ClassId>,
    pub(super) monad: Option<ClassId>,
    pub(super) monad_fail: Option<ClassId>,
    pub(super) num: Option<ClassId>,
}

#[salsa::tracked]
pub(super) fn prelude_of(db: &dyn Db, file: SourceFile) -> Prelude {
    let file = crate::prelude(db, file);
    let names = file.map(|prelude| declared_names(db, prelude));
    let class = |name| names?.class(name);
    let ty = |name| match names.and_then(|names| names.ty(name)) {
        Some(id) => Type::named(db, TypeConstructor::Declared(id)),
        None => Type::error(db),
    };
    Prelude {
        file,
        bool: ty("Bool"),
        char: ty("Char"),
        int: ty("Int"),
        float: ty("Float"),
        io: ty("IO"),
        data: class("Data"),
        enumeration: class("Enum"),
        fractional: class("Fractional"),
        monad: class("Monad"),
        monad_fail: class("MonadFail"),
        num: class("Num"),
    }
}

impl Prelude {
    /// The name of `class`, if the Prelude declares it.
    pub(super) fn name_of<'db>(&self, db: &'db dyn Db, class: ClassId) -> Option<&'db str> {
        (Some(class.file(db)) == self.file).then(|| class.name(db).as_str())
    }

    pub(super) fn is_derivable(&self, db: &dyn Db, class: ClassId) -> bool {
        matches!(self.name_of(db, class), Some("Eq" | "Ord" | "Enum" | "Bounded" | "Show" | "Read"))
    }
}
