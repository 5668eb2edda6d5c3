//! From syntax to [`crate::hir`]: names are resolved, and operators find their operands.
//!
//! Each owner is lowered by a query of its own, from its green nodes and the names it mentions, and
//! only when someone asks. A second query hands out the result without its positions, so that a
//! comment or a space inside a function infers nothing again.
//!
//! Bodies, signatures and their inference are most of a database. Only the last 4,096 of each are
//! kept from one revision to the next, which is enough for the files that a person works on.

mod bindings;
mod case_mode;
mod cycles;
mod expr;
mod items;
mod operators;
mod pattern;
mod records;
mod rules;
mod type_expr;

use std::sync::Arc;

use haldi_syntax::{AstNode, Curry, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

pub(crate) use cycles::cyclic_functional_patterns;

use crate::{
    BodyId, ClassId, Code, ConstructorId, Db, Definition, Diagnostic, FunctionId, InstanceId, Name,
    Owner, Role, Scope, SourceFile, TypeId,
    hir::{
        Body, ClassData, ConstructorData, DefaultTypes, InstanceData, Signature, TypeData,
        TypeStore,
    },
    module::{Options, options},
    outline::{OwnerSyntax, owner_syntax},
    resolved::{Expected, Remarks},
    scope::{Level, Lookup, owner_scope},
    source_map::{Extent, Positions},
};

#[derive(Debug, PartialEq)]
struct Lowered<T> {
    value: Arc<T>,
    /// Boxed, since salsa keeps the room of a result that it evicts.
    positions: Box<Positions>,
}

#[salsa::tracked(returns(deref), lru = 4096)]
pub fn body(db: &dyn Db, id: BodyId) -> Arc<Body> {
    rules::lower_body(db, id).value.clone()
}

/// The signature of a top-level function.
pub fn signature(db: &dyn Db, function: FunctionId) -> Option<&Signature> {
    #[salsa::tracked(returns(deref), lru = 4096)]
    fn signature(db: &dyn Db, function: FunctionId) -> Arc<Option<Signature>> {
        items::lower_signature(db, function).value.clone()
    }
    signature(db, function).as_ref()
}

#[salsa::tracked(returns(deref))]
pub fn type_data(db: &dyn Db, ty: TypeId) -> Arc<TypeData> {
    items::lower_type(db, ty).value.clone()
}

/// The types of its fields are in the [`type_data`] of its parent.
pub fn constructor_data(db: &dyn Db, constructor: ConstructorId) -> Option<&ConstructorData> {
    type_data(db, constructor.parent(db)).constructors().iter().find(|it| it.id == constructor)
}

#[salsa::tracked(returns(deref))]
pub fn class_data(db: &dyn Db, class: ClassId) -> Arc<ClassData> {
    items::lower_class(db, class).value.clone()
}

#[salsa::tracked(returns(deref))]
pub fn instance_data(db: &dyn Db, instance: InstanceId) -> Arc<InstanceData> {
    items::lower_instance(db, instance).value.clone()
}

pub fn default_types(db: &dyn Db, file: SourceFile) -> Option<&DefaultTypes> {
    #[salsa::tracked(returns(deref))]
    fn default_types(db: &dyn Db, file: SourceFile) -> Arc<Option<DefaultTypes>> {
        items::lower_defaults(db, file).value.clone()
    }
    default_types(db, file).as_ref()
}

pub(crate) fn positions(db: &dyn Db, owner: Owner) -> &Positions {
    match owner {
        Owner::Body(id) => &rules::lower_body(db, id).positions,
        Owner::Signature(function) => &items::lower_signature(db, function).positions,
        Owner::Type(ty) => &items::lower_type(db, ty).positions,
        Owner::Class(class) => &items::lower_class(db, class).positions,
        Owner::Instance(instance) => &items::lower_instance(db, instance).positions,
        Owner::Defaults(file) => &items::lower_defaults(db, file).positions,
    }
}

/// What the lowering of every owner needs.
struct Resolver<'db> {
    db: &'db dyn Db,
    owner: Owner,
    scope: Scope,
    options: &'db Options,
    positions: Positions,
    types: TypeStore,
    /// The type variables in scope, as indices into [`Positions::type_variables`].
    type_variables: FxHashMap<Name, u32>,
}

impl<'db> Resolver<'db> {
    fn new(db: &'db dyn Db, owner: Owner) -> Self {
        Resolver {
            db,
            owner,
            scope: owner_scope(db, owner),
            options: options(db, owner.file(db)),
            positions: Positions::default(),
            types: TypeStore::default(),
            type_variables: FxHashMap::default(),
        }
    }

    fn syntax(&self) -> &'db OwnerSyntax {
        owner_syntax(self.db, self.owner.file(self.db), self.owner)
    }

    /// The declaration of an owner that has just one.
    fn declaration<T: AstNode<Language = Curry>>(&mut self) -> Option<T> {
        let (root, _) = self.syntax().roots().next()?;
        self.positions.own = Extent { name: root.text_range(), whole: root.text_range() };
        T::cast(root)
    }

    fn finish<T>(mut self, value: T) -> Lowered<T> {
        self.positions.shrink_to_fit();
        Lowered { value: Arc::new(value), positions: Box::new(self.positions) }
    }

    fn remarks(&mut self) -> &mut Remarks {
        &mut self.positions.remarks
    }

    fn range(&self, node: &impl AstNode<Language = Curry>) -> TextRange {
        node.syntax().text_range() + self.positions.remarks.offset
    }

    fn name_range(&self, name: &ast::Name) -> TextRange {
        name.unqualified_range() + self.positions.remarks.offset
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.remarks().report(diagnostic);
    }

    fn error(&mut self, code: Code, range: TextRange, message: impl Into<String>) {
        self.report(Diagnostic::new(code, range, message));
    }

    fn record(&mut self, name: &ast::Name, definition: Definition, role: Role) {
        self.positions.remarks.record_name(self.db, &self.scope, name, definition, role);
    }

    fn lookup(&self, level: Level, name: &ast::Name) -> Lookup<Definition> {
        self.scope.lookup(level, name.qualifier().as_deref(), &name.text())
    }

    /// Resolves the use of a name that is not local, and reports it if that fails.
    fn resolve(&mut self, name: &ast::Name, expected: Expected) -> Option<Definition> {
        let (db, scope) = (self.db, &self.scope);
        match self.lookup(expected.level(), name) {
            Lookup::Found(definition) => {
                self.record(name, definition, Role::Use);
                return Some(definition);
            }
            Lookup::Ambiguous(all) => {
                self.positions.remarks.report_ambiguous(db, scope, name, &all)
            }
            Lookup::NotFound => self.positions.remarks.report_unknown(scope, name, expected),
        }
        None
    }

    /// Reports a name that means one kind of thing where another is needed.
    fn report_wrong_kind(&mut self, name: &ast::Name, actual: Definition, needed: &str) {
        let message = format!("`{}` is a {}, not a {needed}", name.text(), actual.noun());
        self.error(Code::WrongKindOfName, self.range(name), message);
    }
}
