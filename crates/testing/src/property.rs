//! Which functions of a module are properties, and at which types they are tried.

use haldi_semantics::{
    BodyId, Db, FunctionId, Name, Owner, SourceFile, TypeConstructor, TypeId, Value, body,
    declared_names, hir, module_items, module_name, prefix_form, prelude, source_map,
    transitive_imports,
    types::{Predicate, Scheme, Type, evidence_for, infer, value_scheme},
};
use rustc_hash::FxHashMap;

use crate::datum::{application, argument};

const TYPES_MODULE: &str = "Test.Prop.Types";

/// A top-level function whose result is a `Prop`, or a constant of type `PropIO`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Property {
    pub function: FunctionId,
    pub performs_io: bool,
    pub(crate) parameters: Vec<Parameter>,
    /// The two sides, if it is `f <=> g`. The parameters are then theirs.
    equivalence: Option<[String; 2]>,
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
        let (equivalence, compared) = equivalence(db, function).unzip();
        let scheme = compared.map_or(scheme, |ty| Scheme { context: Vec::new(), ty });
        let (parameters, _) = split_function(db, scheme.ty);
        let defaults = default_types(db, function.file(db), &scheme);
        let parameter = |written: Type| {
            let ty = written.substitute(db, &defaults);
            Parameter { ty, was_polymorphic: ty != written }
        };
        let parameters = parameters.into_iter().map(parameter).collect();
        Some(Property { function, performs_io, parameters, equivalence })
    }

    pub fn name<'a>(&self, db: &'a dyn Db) -> &'a Name {
        self.function.name(db)
    }

    pub fn parameter_types(&self) -> Vec<Type> {
        self.parameters.iter().map(|it| it.ty).collect()
    }

    /// The expression that is this property's case for these arguments.
    pub fn call(&self, db: &dyn Db, arguments: &[String]) -> String {
        let annotate =
            |(argument, parameter): (&String, &Parameter)| match parameter.was_polymorphic {
                true => format!("{argument} :: {}", parameter.ty.display(db)),
                false => argument.clone(),
            };
        let arguments: Vec<_> = arguments.iter().zip(&self.parameters).map(annotate).collect();
        match &self.equivalence {
            Some(sides) => {
                sides.each_ref().map(|side| application(&argument(side), &arguments)).join(" <~> ")
            }
            None => application(&prefix_form(self.name(db)), &arguments),
        }
    }
}

/// The text of both sides, and their type, for a function that is nothing but `f <=> g`.
fn equivalence(db: &dyn Db, function: FunctionId) -> Option<([String; 2], Type)> {
    let id = BodyId::Function(function);
    let body = body(db, id);
    let hir::Root::Rules(rules) = &body.root else { return None };
    let &[rule] = &rules[..] else { return None };
    let hir::Rule { patterns, rhs, .. } = &body.rules[rule];
    if let hir::RhsValue::Plain(value) = rhs.value
        && let hir::Expr::Infix { left, operator, right } = body.exprs[value]
        && let hir::Expr::Global(operator) = body.exprs[operator]
        && operator.name(db) == "<=>"
        && operator.file(db).is_some_and(|file| module_name(db, file).starts_with("Test."))
        && patterns.is_empty()
        && rhs.bindings.is_empty()
    {
        let (text, places) = (function.file(db).text(db), source_map(db, Owner::Body(id)));
        let sides = [left, right].map(|side| text[places.range(side)].to_owned());
        return Some((sides, infer(db, id).expr_type(left)));
    }
    None
}

/// For each variable, the first candidate that has all the classes that it needs.
pub fn default_types(db: &dyn Db, file: SourceFile, scheme: &Scheme) -> FxHashMap<Type, Type> {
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
pub fn split_function(db: &dyn Db, mut ty: Type) -> (Vec<Type>, Type) {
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
