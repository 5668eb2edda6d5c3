//! Constructors, newtypes and record selectors.
//!
//! A newtype of a function leaves no trace. Any other keeps its constructor, so that answers show
//! it, but adds no laziness: building one evaluates its field, and matching one evaluates nothing.

use std::sync::Arc;

use haldi_core::{
    ConId, Constructor, ConstructorKind, Expr, FunId, Function, KnownConstructor, Pattern,
    QualifiedName,
};
use haldi_semantics::{
    self as sema, ConstructorId, Db, FieldId, Value,
    hir::{ConstructorData, ConstructorShape, TypeDefinition},
    types,
};

use crate::{
    build::{apply, broken, rule, strict_let},
    lift::Heading,
    linker::{ConKey, FunKey, Linker, PRELUDE},
    unit::Unit,
};

#[derive(Clone, Copy)]
pub(crate) enum Representation {
    Data,
    Newtype(ConstructorId),
    Erased,
}

pub(crate) fn representation(db: &dyn Db, constructor: sema::Constructor) -> Representation {
    let sema::Constructor::Declared(id) = constructor else { return Representation::Data };
    if !matches!(sema::type_data(db, id.parent(db)).definition, TypeDefinition::Newtype(_)) {
        return Representation::Data;
    }
    match types::value_scheme(db, Value::Constructor(constructor)).ty.as_function(db) {
        Some((field, _)) if field.as_function(db).is_some() => Representation::Erased,
        _ => Representation::Newtype(id),
    }
}

/// The label of each field, in order.
pub(crate) fn labels(db: &dyn Db, constructor: ConstructorId) -> Vec<Option<FieldId>> {
    let data = sema::constructor_data(db, constructor);
    data.into_iter().flat_map(|data| &data.fields).map(|field| field.label).collect()
}

impl Linker<'_> {
    pub(crate) fn known_constructor(&mut self, known: KnownConstructor) -> ConId {
        self.constructor_id(match known {
            KnownConstructor::False => ConKey::Bool(false),
            KnownConstructor::True => ConKey::Bool(true),
            KnownConstructor::Nil => ConKey::Data(sema::Constructor::Nil),
            KnownConstructor::Cons => ConKey::Data(sema::Constructor::Cons),
            KnownConstructor::Tuple(size) => ConKey::Data(sema::Constructor::Tuple(size)),
        })
    }

    pub(crate) fn declared_constructor(&mut self, id: ConstructorId) -> ConId {
        self.data_constructor(sema::Constructor::Declared(id))
    }

    pub(crate) fn data_constructor(&mut self, constructor: sema::Constructor) -> ConId {
        let db = self.db;
        let is_bool = |ty: sema::TypeId| {
            ty.name(db) == "Bool" && sema::module_name(db, ty.file(db)) == PRELUDE
        };
        self.constructor_id(match constructor {
            sema::Constructor::Declared(id) if is_bool(id.parent(db)) => {
                ConKey::Bool(id.name(db) == "True")
            }
            _ => ConKey::Data(constructor),
        })
    }

    pub(crate) fn describe(&mut self, id: ConId, key: ConKey) -> Constructor {
        use KnownConstructor::{Cons, False, Nil, True};
        let constructor = match key {
            ConKey::Data(constructor) => constructor,
            ConKey::Dictionary(instance) => return self.dictionary_constructor(id, instance),
            ConKey::Bool(value) => {
                let name = if value { "True" } else { "False" };
                return self.built_in(name, 0, ConstructorKind::Prefix, &[False, True]);
            }
        };
        let described = match constructor {
            sema::Constructor::Declared(declared) => self.declared(declared),
            sema::Constructor::Nil => self.built_in("[]", 0, ConstructorKind::Nil, &[Nil, Cons]),
            sema::Constructor::Cons => self.built_in(":", 2, ConstructorKind::Cons, &[Nil, Cons]),
            sema::Constructor::Tuple(size) => {
                let name = Value::Constructor(constructor).name(self.db);
                self.built_in(&name, size, ConstructorKind::Tuple, &[KnownConstructor::Tuple(size)])
            }
        };
        Constructor { fixity: sema::fixity(self.db, Value::Constructor(constructor)), ..described }
    }

    fn built_in(
        &mut self,
        name: &str,
        arity: u32,
        kind: ConstructorKind,
        family: &[KnownConstructor],
    ) -> Constructor {
        let name = QualifiedName { module: PRELUDE.into(), name: name.into() };
        let family = family.iter().map(|&known| self.known_constructor(known)).collect();
        Constructor { name, arity, kind, family, fixity: None }
    }

    fn declared(&mut self, id: ConstructorId) -> Constructor {
        let db = self.db;
        let labels = labels(db, id);
        let kind = match sema::constructor_data(db, id).map(|data| data.shape) {
            Some(ConstructorShape::Prefix) | None => ConstructorKind::Prefix,
            Some(ConstructorShape::Infix) => ConstructorKind::Infix,
            Some(ConstructorShape::Record) => ConstructorKind::Record(
                labels.iter().flatten().map(|it| it.name(db).clone()).collect(),
            ),
        };
        let name = self.qualified(id.parent(db).file(db), id.name(db));
        let family = self.family(id.parent(db));
        Constructor { name, arity: labels.len() as u32, kind, family, fixity: None }
    }

    fn family(&mut self, ty: sema::TypeId) -> Arc<[ConId]> {
        if let Some(family) = self.tables.families.get(&ty) {
            return family.clone();
        }
        let constructors = sema::type_data(self.db, ty).constructors();
        let family = constructors.iter().map(|data| self.declared_constructor(data.id)).collect();
        self.tables.families.entry(ty).or_insert(family).clone()
    }
}

impl<'l> Unit<'l> {
    pub(crate) fn construct(&mut self, constructor: sema::Constructor, fields: Vec<Expr>) -> Expr {
        let representation = representation(self.linker.db, constructor);
        let id = self.linker.data_constructor(constructor);
        let mut fields = fields.into_iter();
        match (representation, fields.next()) {
            (Representation::Data, first) => {
                Expr::Construct(id, first.into_iter().chain(fields).collect())
            }
            (Representation::Erased, Some(function)) => apply(function, fields.collect()),
            (Representation::Erased, None) => self.prelude("id", []),
            (Representation::Newtype(_), Some(field)) => {
                let var = self.temporary();
                strict_let(var, field, Expr::Construct(id, vec![Expr::Var(var)]))
            }
            (Representation::Newtype(declared), None) => {
                Expr::Call(self.linker.function_id(FunKey::Wrapper(declared)), Vec::new())
            }
        }
    }

    /// The pattern for a constructor that is in fact matched, newtype or not.
    pub(crate) fn strict_pattern(
        &mut self,
        constructor: sema::Constructor,
        mut fields: Vec<Pattern>,
    ) -> Pattern {
        match representation(self.linker.db, constructor) {
            Representation::Erased => fields.pop().unwrap_or(Pattern::Wildcard),
            _ => Pattern::Constructor(self.linker.data_constructor(constructor), fields),
        }
    }

    pub(crate) fn wrapper(
        linker: Linker<'l>,
        id: FunId,
        of: ConstructorId,
    ) -> Vec<(FunId, Function)> {
        let db = linker.db;
        let heading = Heading::generated(linker.qualified(of.parent(db).file(db), of.name(db)), 0);
        let mut unit = Unit::new(linker, id, heading);
        let field = unit.temporary();
        let body = unit.construct(sema::Constructor::Declared(of), vec![Expr::Var(field)]);
        unit.finish(vec![rule(vec![Pattern::Var(field)], body)])
    }

    pub(crate) fn selector(
        linker: Linker<'l>,
        id: FunId,
        field: FieldId,
    ) -> Vec<(FunId, Function)> {
        let db = linker.db;
        let name = linker.qualified(field.parent(db).file(db), field.name(db));
        let fixity = sema::fixity(db, Value::Field(field));
        let mut unit = Unit::new(linker, id, Heading { fixity, ..Heading::generated(name, 0) });
        let value = unit.temporary();
        let select =
            |label| if label == Some(field) { Pattern::Var(value) } else { Pattern::Wildcard };
        let mut rules = Vec::new();
        for data in constructors_with(db, &[field]) {
            let fields = data.fields.iter().map(|it| select(it.label)).collect();
            let pattern = unit.strict_pattern(sema::Constructor::Declared(data.id), fields);
            rules.push(rule(vec![pattern], Expr::Var(value)));
        }
        if rules.is_empty() {
            rules.push(rule(Vec::new(), broken()));
        }
        unit.finish(rules)
    }
}

/// The constructors that have all of `fields`, which are of one type.
pub(crate) fn constructors_with<'db>(
    db: &'db dyn Db,
    fields: &[FieldId],
) -> Vec<&'db ConstructorData> {
    let all = fields.first().map(|field| sema::type_data(db, field.parent(db)).constructors());
    let has = |data: &ConstructorData, field| data.fields.iter().any(|it| it.label == Some(field));
    all.into_iter().flatten().filter(|data| fields.iter().all(|&field| has(data, field))).collect()
}
