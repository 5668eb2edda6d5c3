//! Kind inference.
//!
//! A kind is a type built from arrows and `*`, so the unifier of types serves for kinds too.
//! `module_kinds` finds the kinds of a module's declarations and ignores what does not fit. That
//! shows again, and is reported, when each type is read against the final kinds.

use std::fmt::Display;

use rustc_hash::FxHashMap;

use super::{
    Type,
    display::{counted, quoted},
    export::Exporter,
    order,
    problem::{Part, Problem, Site},
    table::{Imported, Node, Table, Ty},
};
use crate::{
    ClassId, Code, Db, Name, Owner, SourceFile, TypeConstructor, TypeId, class_data, grow,
    hir::{ConstraintId, QualifiedType, TypeDefinition, TypeExpr, TypeExprId, TypeStore},
    outline::type_level_items,
    type_data,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kind(Type);

impl Kind {
    pub fn display(self, db: &dyn Db) -> impl Display {
        self.0.display(db)
    }
}

pub fn type_kind(db: &dyn Db, id: TypeId) -> Kind {
    *declared_type_kind(db, id)
}

#[salsa::tracked]
fn declared_type_kind(db: &dyn Db, id: TypeId) -> Kind {
    let kinds = module_kinds(db, id.file(db)).get(&Owner::Type(id));
    kinds.map_or_else(|| Kind(Type::error(db)), |kinds| kinds[0])
}

/// The kinds of the parameters of a class.
#[salsa::tracked(returns(deref))]
pub fn class_kinds(db: &dyn Db, id: ClassId) -> Vec<Kind> {
    module_kinds(db, id.file(db)).get(&Owner::Class(id)).cloned().unwrap_or_default()
}

/// One kind for each type, and one for each parameter of each class.
#[salsa::tracked]
fn module_kinds(db: &dyn Db, file: SourceFile) -> FxHashMap<Owner, Vec<Kind>> {
    let items = type_level_items(db, file);
    let types = items.types.iter().map(|&id| (Owner::Type(id), &type_data(db, id).types));
    let classes = items.classes.iter().map(|&id| (Owner::Class(id), &class_data(db, id).types));
    let stores: FxHashMap<_, _> = types.clone().chain(classes.clone()).collect();
    let owners: Vec<_> = types.chain(classes).map(|(owner, _)| owner).collect();

    let mut checker = KindChecker::new(db);
    let mut kinds = FxHashMap::default();
    for group in order::groups(&owners, |owner| mentioned(stores[&owner])) {
        let parameters: Vec<_> = group.iter().map(|&it| checker.declare(it)).collect();
        for (&owner, variables) in group.iter().zip(parameters) {
            checker.variables = variables;
            checker.check_declaration(owner);
        }
        for owner in group {
            let inferred = checker.declared[&owner].clone();
            kinds.insert(owner, inferred.into_iter().map(|kind| checker.settle(kind)).collect());
        }
    }
    kinds
}

fn mentioned(store: &TypeStore) -> Vec<Owner> {
    let types = store.exprs.values().filter_map(|expr| match *expr {
        TypeExpr::Constructor(TypeConstructor::Declared(id)) => Some(Owner::Type(id)),
        _ => None,
    });
    types.chain(store.constraints.values().filter_map(|it| it.class.map(Owner::Class))).collect()
}

/// The written types of one owner.
#[derive(Clone, Copy)]
pub(super) struct Source<'db> {
    pub(super) owner: Owner,
    pub(super) store: &'db TypeStore,
}

pub(super) struct KindChecker<'db> {
    db: &'db dyn Db,
    table: Table,
    star: Ty,
    /// The declarations whose kinds this checker is inferring.
    declared: FxHashMap<Owner, Vec<Ty>>,
    variables: FxHashMap<Name, Ty>,
    pub(super) problems: Vec<Problem>,
}

impl<'db> KindChecker<'db> {
    pub(super) fn new(db: &'db dyn Db) -> Self {
        let mut table = Table::default();
        let star = table.add(Node::Rigid { level: 0, variable: star(db) });
        let (declared, variables, problems) = Default::default();
        KindChecker { db, table, star, declared, variables, problems }
    }

    /// Gives a declaration a kind of the right shape, and returns those of its parameters.
    fn declare(&mut self, owner: Owner) -> FxHashMap<Name, Ty> {
        let names = match owner {
            Owner::Type(id) => &type_data(self.db, id).parameters[..],
            Owner::Class(id) => &class_data(self.db, id).parameters,
            _ => &[],
        };
        let parameters: Vec<_> = names.iter().map(|_| self.table.unknown()).collect();
        let kinds = match owner {
            Owner::Type(id) => {
                let is_synonym = synonym_arity(self.db, id).is_some();
                let result = if is_synonym { self.table.unknown() } else { self.star };
                vec![self.table.function(&parameters, result)]
            }
            _ => parameters.clone(),
        };
        self.declared.insert(owner, kinds);
        names.iter().cloned().zip(parameters).collect()
    }

    fn check_declaration(&mut self, owner: Owner) {
        match owner {
            Owner::Type(id) => {
                let data = type_data(self.db, id);
                let source = Source { owner, store: &data.types };
                if let TypeDefinition::Synonym(meaning) = data.definition {
                    let kind = self.enter_type(id);
                    self.check(source, meaning, kind);
                }
                for field in data.constructors().iter().flat_map(|it| &it.fields) {
                    self.check_value_type(source, field.ty);
                }
            }
            Owner::Class(id) => {
                let data = class_data(self.db, id);
                let source = Source { owner, store: &data.types };
                for &superclass in &data.superclasses {
                    self.check_constraint(source, superclass);
                }
                for method in &data.methods {
                    self.check_qualified(source, &method.signature);
                }
            }
            _ => {}
        }
    }

    /// What is still unknown in a kind is `*`.
    fn settle(&mut self, kind: Ty) -> Kind {
        for leaf in self.table.leaves(&[kind]) {
            if matches!(self.table.node(leaf), Node::Unknown { .. }) {
                self.table.set(leaf, Node::Link(self.star));
            }
        }
        Kind(Exporter::new(self.db, star(self.db)).ty(&mut self.table, kind))
    }

    /// Brings the parameters of a type into scope, and returns its kind when it has them all.
    pub(super) fn enter_type(&mut self, id: TypeId) -> Ty {
        let mut kind = self.constructor_kind(TypeConstructor::Declared(id));
        for name in &type_data(self.db, id).parameters {
            let Some((parameter, result)) = self.table.as_function(kind) else { break };
            self.variables.insert(name.clone(), parameter);
            kind = result;
        }
        kind
    }

    pub(super) fn enter_class(&mut self, id: ClassId) {
        let kinds = self.parameter_kinds(id);
        self.variables.extend(class_data(self.db, id).parameters.iter().cloned().zip(kinds));
    }

    /// Checks a signature, whose own variables are forgotten afterwards.
    pub(super) fn check_qualified(&mut self, source: Source<'_>, written: &QualifiedType) -> bool {
        let outer = self.variables.clone();
        let mut fits = true;
        for &constraint in &written.context {
            fits &= self.check_constraint(source, constraint);
        }
        fits &= self.check_value_type(source, written.ty);
        self.variables = outer;
        fits
    }

    pub(super) fn check_constraint(&mut self, source: Source<'_>, id: ConstraintId) -> bool {
        let constraint = &source.store[id];
        let Some(class) = constraint.class else { return false };
        let kinds = self.parameter_kinds(class);
        if kinds.len() != constraint.arguments.len() {
            let message = format!(
                "the class `{}` takes {}, but is given {}",
                class.name(self.db),
                counted(kinds.len(), "type"),
                constraint.arguments.len()
            );
            return self.report(source, id, message);
        }
        let mut fits = true;
        for (&argument, kind) in constraint.arguments.iter().zip(kinds) {
            fits &= self.check(source, argument, kind);
        }
        fits
    }

    pub(super) fn check_value_type(&mut self, source: Source<'_>, id: TypeExprId) -> bool {
        self.check(source, id, self.star)
    }

    pub(super) fn check(&mut self, source: Source<'_>, id: TypeExprId, expected: Ty) -> bool {
        let before = self.problems.len();
        let found = grow(|| self.infer(source, id, 0));
        if self.problems.len() == before && self.table.unify(expected, found).is_err() {
            self.report_mismatch(source, id, expected, found);
        }
        self.problems.len() == before
    }

    /// The kind of a type that is applied to `applied` arguments.
    fn infer(&mut self, source: Source<'_>, id: TypeExprId, applied: usize) -> Ty {
        let components = match &source.store[id] {
            TypeExpr::Missing => return self.table.add(Node::Error),
            TypeExpr::Anonymous => return self.table.unknown(),
            TypeExpr::Variable(name) => {
                return *self.variables.entry(name.clone()).or_insert_with(|| self.table.unknown());
            }
            &TypeExpr::Constructor(constructor) => {
                if let TypeConstructor::Declared(synonym) = constructor
                    && let Some(arity) = synonym_arity(self.db, synonym).filter(|&it| it > applied)
                {
                    let (name, arity) = (synonym.name(self.db), counted(arity, "argument"));
                    let message =
                        format!("the type synonym `{name}` needs {arity}, but is given {applied}");
                    self.report(source, id, message);
                }
                return self.constructor_kind(constructor);
            }
            TypeExpr::Apply(head, arguments) => {
                let kind = grow(|| self.infer(source, *head, applied + arguments.len()));
                return self.infer_application(source, id, kind, arguments);
            }
            TypeExpr::Function(parameter, result) => &[*parameter, *result][..],
            TypeExpr::List(element) => &[*element],
            TypeExpr::Tuple(components) => components,
        };
        for &component in components {
            self.check_value_type(source, component);
        }
        self.star
    }

    fn infer_application(
        &mut self,
        source: Source<'_>,
        id: TypeExprId,
        mut kind: Ty,
        arguments: &[TypeExprId],
    ) -> Ty {
        for (taken, &argument) in arguments.iter().enumerate() {
            let Some((parameter, result)) = self.table.expect_function(kind) else {
                let message = format!(
                    "{} takes {}, but is given {}",
                    self.describe(source, id),
                    counted(taken, "argument"),
                    arguments.len()
                );
                self.report(source, id, message);
                return self.table.add(Node::Error);
            };
            self.check(source, argument, parameter);
            kind = result;
        }
        kind
    }

    fn constructor_kind(&mut self, constructor: TypeConstructor) -> Ty {
        let arity = match constructor {
            TypeConstructor::Declared(id) => {
                return match self.declared.get(&Owner::Type(id)) {
                    Some(kinds) => kinds[0],
                    None => self.import(type_kind(self.db, id)),
                };
            }
            TypeConstructor::List => 1,
            TypeConstructor::Function => 2,
            TypeConstructor::Tuple(size) => size as usize,
        };
        self.table.function(&vec![self.star; arity], self.star)
    }

    fn parameter_kinds(&mut self, class: ClassId) -> Vec<Ty> {
        match self.declared.get(&Owner::Class(class)) {
            Some(kinds) => kinds.clone(),
            None => class_kinds(self.db, class).iter().map(|&kind| self.import(kind)).collect(),
        }
    }

    fn import(&mut self, kind: Kind) -> Ty {
        if kind.0.is_variable(self.db) {
            return self.star;
        }
        self.table.import(self.db, kind.0, &mut Imported::from_iter([(star(self.db), self.star)]))
    }

    fn report_mismatch(&mut self, source: Source<'_>, id: TypeExprId, expected: Ty, found: Ty) {
        let subject = self.describe(source, id);
        let (wanted, open) = (self.arity(expected), self.arity(found));
        let mut exporter = Exporter::new(self.db, star(self.db));
        let [expected, found] = [expected, found]
            .map(|kind| quoted(exporter.ty(&mut self.table, kind).display(self.db)));
        let message = match open.checked_sub(wanted) {
            Some(lacking @ 1..) => format!("{subject} lacks {}", counted(lacking, "argument")),
            Some(0) => format!("{subject} has the wrong kind"),
            None => {
                format!("a type that still takes {} is needed here", counted(wanted, "argument"))
            }
        };
        let site = Site::new(source.owner, id);
        let problem = Problem::new(Code::KindMismatch, site, message)
            .with_label(site, format!("expected kind {expected}, found {found}"));
        self.problems.push(problem);
    }

    fn arity(&mut self, kind: Ty) -> usize {
        std::iter::successors(Some(kind), |&it| Some(self.table.as_function(it)?.1)).count() - 1
    }

    fn describe(&self, source: Source<'_>, mut id: TypeExprId) -> String {
        while let TypeExpr::Apply(head, _) = source.store[id] {
            id = head;
        }
        match &source.store[id] {
            TypeExpr::Variable(name) => format!("the type variable `{name}`"),
            &TypeExpr::Constructor(constructor) => {
                format!("the type `{}`", Type::named(self.db, constructor).display(self.db))
            }
            _ => "this type".to_owned(),
        }
    }

    fn report(&mut self, source: Source<'_>, part: impl Into<Part>, message: String) -> bool {
        self.problems.push(Problem::new(
            Code::KindMismatch,
            Site::new(source.owner, part),
            message,
        ));
        false
    }
}

fn star(db: &dyn Db) -> Type {
    Type::variable(db, "*")
}

/// How many parameters `id` has, if it is a synonym.
pub(super) fn synonym_arity(db: &dyn Db, id: TypeId) -> Option<usize> {
    let data = type_data(db, id);
    matches!(data.definition, TypeDefinition::Synonym(_)).then_some(data.parameters.len())
}
