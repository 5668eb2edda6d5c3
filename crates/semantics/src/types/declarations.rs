//! What type declarations, signatures and `default` declarations say.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{
    Scheme, Type,
    classes::method_scheme,
    display::quoted,
    export::letter,
    infer::inferred_scheme,
    order,
    problem::{Part, Problem},
    written::{Checked, Reader, parameter_variables},
};
use crate::{
    Code, Constructor, ConstructorId, Db, FieldId, FunctionId, Owner, SourceFile, TypeConstructor,
    TypeId, Value, default_types,
    hir::{self, TypeExpr},
    outline::type_level_items,
    signature, type_data,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct TypeDefinition {
    pub(super) parameters: Vec<Type>,
    /// The type applied to its parameters.
    pub(super) ty: Type,
    /// What a synonym stands for.
    pub(super) meaning: Option<Type>,
    /// The types of the fields of each constructor.
    pub(super) fields: Vec<Vec<Type>>,
    constructors: FxHashMap<ConstructorId, Type>,
    labels: FxHashMap<FieldId, Type>,
}

/// The type that the users of a name see. A method's class is the first constraint.
pub fn value_scheme(db: &dyn Db, value: Value) -> Scheme {
    let ty = match value {
        Value::Function(function) => {
            return match declared_scheme(db, function) {
                Some(declared) => declared.value.clone(),
                None => inferred_scheme(db, function).clone(),
            };
        }
        Value::Method(method) => return method_scheme(db, method).value.clone(),
        Value::Field(field) => {
            let definition = &type_definition(db, field.parent(db)).value;
            definition.labels.get(&field).map(|&ty| Type::function(db, &[definition.ty], ty))
        }
        Value::Constructor(Constructor::Declared(id)) => {
            type_definition(db, id.parent(db)).value.constructors.get(&id).copied()
        }
        Value::Constructor(Constructor::Nil) => Some(list_of_anything(db)),
        Value::Constructor(Constructor::Cons) => {
            let list = list_of_anything(db);
            Some(Type::function(db, &[letter(db, 0), list], list))
        }
        Value::Constructor(Constructor::Tuple(size)) => {
            let components: Vec<_> = (0..size as usize).map(|index| letter(db, index)).collect();
            let tuple = Type::named(db, TypeConstructor::Tuple(size));
            Some(Type::function(db, &components, tuple.applied(db, components.iter().copied())))
        }
    };
    Scheme::plain(ty.unwrap_or_else(|| Type::error(db)))
}

fn list_of_anything(db: &dyn Db) -> Type {
    Type::apply(db, Type::named(db, TypeConstructor::List), letter(db, 0))
}

/// The signature of a top-level function.
#[salsa::tracked(returns(as_ref))]
pub(super) fn declared_scheme(db: &dyn Db, function: FunctionId) -> Option<Checked<Scheme>> {
    let written = signature(db, function)?;
    let mut reader = Reader::new(db, function.file(db), Owner::Signature(function), &written.types);
    let scheme = reader.scheme(&written.ty, None);
    Some(reader.finish(scheme))
}

#[salsa::tracked]
pub(super) fn type_definition(db: &dyn Db, id: TypeId) -> Checked<TypeDefinition> {
    let data = type_data(db, id);
    let mut reader = Reader::new(db, id.file(db), Owner::Type(id), &data.types);
    let parameters = parameter_variables(db, &data.parameters);
    let ty = Type::named(db, TypeConstructor::Declared(id)).applied(db, parameters.iter().copied());

    let through = match data.definition {
        hir::TypeDefinition::Synonym(_) | hir::TypeDefinition::Newtype(_) => {
            recursive_types(db, id.file(db)).get(&id)
        }
        _ => None,
    };
    if let Some(&through) = through {
        reader.report(recursion_problem(db, &reader, id, through));
    }
    let meaning = match data.definition {
        hir::TypeDefinition::Synonym(_) if through.is_some() => Some(Type::error(db)),
        hir::TypeDefinition::Synonym(meaning) => Some(reader.meaning(id, meaning)),
        _ => None,
    };

    let (mut fields, mut constructors) = (Vec::new(), FxHashMap::default());
    let mut labels = FxHashMap::default();
    for constructor in data.constructors() {
        let types: Vec<_> = constructor.fields.iter().map(|it| reader.value_type(it.ty)).collect();
        for (field, &own) in constructor.fields.iter().zip(&types) {
            let Some(label) = field.label else { continue };
            match labels.entry(label) {
                Entry::Vacant(entry) => drop(entry.insert((own, field.ty))),
                Entry::Occupied(entry) => {
                    let (first, place) = *entry.get();
                    if first != own && !first.is_error(db) && !own.is_error(db) {
                        let message = format!("the field `{}` has two types", label.name(db));
                        let problem = Problem::new(Code::TypeMismatch, reader.site(place), message)
                            .with_label(reader.site(place), quoted(first.display(db)))
                            .with_label(reader.site(field.ty), quoted(own.display(db)))
                            .with_note("A field has the same type in every constructor.");
                        reader.report(problem);
                    }
                }
            }
        }
        constructors.entry(constructor.id).or_insert_with(|| Type::function(db, &types, ty));
        fields.push(types);
    }
    let labels = labels.into_iter().map(|(label, (ty, _))| (label, ty)).collect();
    reader.finish(TypeDefinition { parameters, ty, meaning, fields, constructors, labels })
}

/// The synonyms and newtypes that contain themselves with no `data` type in between, each with
/// the next type of its cycle.
#[salsa::tracked]
fn recursive_types(db: &dyn Db, file: SourceFile) -> FxHashMap<TypeId, TypeId> {
    let contained = |id| {
        let data = type_data(db, id);
        let is_transparent = !matches!(data.definition, hir::TypeDefinition::Data(_));
        data.types.exprs.values().filter_map(move |expr| match *expr {
            TypeExpr::Constructor(TypeConstructor::Declared(id)) if is_transparent => Some(id),
            _ => None,
        })
    };
    order::cycles(&type_level_items(db, file).types, contained)
}

fn recursion_problem(db: &dyn Db, reader: &Reader<'_>, id: TypeId, through: TypeId) -> Problem {
    let what = match type_data(db, id).definition {
        hir::TypeDefinition::Newtype(_) => "newtype",
        _ => "type synonym",
    };
    let detour =
        if through == id { String::new() } else { format!(", through `{}`", through.name(db)) };
    let message = format!("the {what} `{}` contains itself{detour}", id.name(db));
    Problem::new(Code::RecursiveDeclaration, reader.site(Part::Name), message)
        .with_note("Only a type declared with `data` may be recursive.")
}

/// The types that the module's `default` declaration lists.
#[salsa::tracked(returns(as_ref))]
pub(super) fn declared_defaults(db: &dyn Db, file: SourceFile) -> Option<Checked<Vec<Type>>> {
    let written = default_types(db, file)?;
    let mut reader = Reader::new(db, file, Owner::Defaults(file), &written.types);
    let types = written.candidates.iter().map(|&id| reader.value_type(id)).collect();
    Some(reader.finish(types))
}
