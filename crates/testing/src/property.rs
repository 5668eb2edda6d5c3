//! Which functions of a module are properties, and at which types they are tried.

use haldi_semantics::{
    Db, FunctionId, Name, SourceFile, TypeConstructor, TypeId, Value, declared_names, module_items,
    module_name, prelude, transitive_imports,
    types::{Predicate, Scheme, Type, evidence_for, value_scheme},
};
use rustc_hash::FxHashMap;

const TYPES_MODULE: &str = "Test.Prop.Types";

/// A top-level function whose result is a `Prop`, or a constant of type `PropIO`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Property {
    pub function: FunctionId,
    pub(crate) performs_io: bool,
    pub(crate) parameters: Vec<Parameter>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Parameter {
    /// Its variables are replaced by default types.
    pub(crate) ty: Type,
    /// Whether it had any, so that an argument needs its type written out.
    pub(crate) was_polymorphic: bool,
}

/// The properties of a module, exported or not, in the order of the source.
pub fn properties(db: &dyn Db, file: SourceFile) -> Vec<Property> {
    if !transitive_imports(db, file).iter().any(|&it| module_name(db, it) == TYPES_MODULE) {
        return Vec::new();
    }
    let functions = module_items(db, file).functions.iter();
    functions.filter_map(|&function| Property::of(db, function)).collect()
}

impl Property {
    fn of(db: &dyn Db, function: FunctionId) -> Option<Property> {
        let scheme = value_scheme(db, Value::Function(function));
        let (parameters, result) = split_function(db, scheme.ty);
        let performs_io = match declared_in(db, result, TYPES_MODULE)?.name(db).as_str() {
            "Prop" => false,
            // With parameters, it is a helper that builds tests.
            "PropIO" if parameters.is_empty() => true,
            _ => return None,
        };
        let defaults = default_types(db, function.file(db), &scheme);
        let parameter = |written: Type| {
            let ty = written.substitute(db, &defaults);
            Parameter { ty, was_polymorphic: ty != written }
        };
        let parameters = parameters.into_iter().map(parameter).collect();
        Some(Property { function, performs_io, parameters })
    }

    pub fn name<'a>(&self, db: &'a dyn Db) -> &'a Name {
        self.function.name(db)
    }
}

/// For each variable, the first candidate that has all the classes that it needs.
fn default_types(db: &dyn Db, file: SourceFile, scheme: &Scheme) -> FxHashMap<Type, Type> {
    let from_prelude = |name| declared_names(db, prelude(db, file)?).ty(name);
    let declared = ["Int", "Float", "Bool"].into_iter().filter_map(from_prelude);
    let candidates: Vec<_> =
        declared.map(TypeConstructor::Declared).chain([TypeConstructor::List]).collect();

    let choose = |variable: Type| {
        let classes = scheme.context.iter().filter(|it| it.arguments == [variable]);
        let fits = |&ty: &Type| {
            let mut wanted =
                classes.clone().map(|it| Predicate { class: it.class, arguments: vec![ty] });
            wanted.all(|predicate| evidence_for(db, file, &predicate).is_some())
        };
        Some((variable, candidates.iter().map(|&it| Type::named(db, it)).find(fits)?))
    };
    scheme.variables(db).into_iter().filter_map(choose).collect()
}

/// The types of the parameters, and of the result.
pub(crate) fn split_function(db: &dyn Db, mut ty: Type) -> (Vec<Type>, Type) {
    let mut parameters = Vec::new();
    while let Some((parameter, result)) = ty.as_function(db) {
        parameters.push(parameter);
        ty = result;
    }
    (parameters, ty)
}

/// The constructor of `ty`, if that module declares it.
pub(crate) fn declared_in(db: &dyn Db, ty: Type, module: &str) -> Option<TypeId> {
    match ty.constructor(db)? {
        TypeConstructor::Declared(id) if module_name(db, id.file(db)) == module => Some(id),
        _ => None,
    }
}
