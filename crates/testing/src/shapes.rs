//! From the types of a property's parameters to the space of its arguments.
//!
//! Arguments are text that the module's own code could hold, so a counterexample can be pasted
//! into a goal. A type's constructors must therefore be in scope, unless it has a generator.

use haldi_semantics::{
    Constructor, Db, Definition, Lookup, SourceFile, TypeConstructor, TypeId, Value, module_scope,
    prefix_form, type_data,
    types::{Type, value_scheme},
};
use indexmap::IndexSet;
use itertools::Itertools;

use crate::{
    datum::{Form, application, argument},
    property::{declared_in, split_function},
    space::{Alternative, Shape, ShapeId, Space},
};

/// The tuple of all arguments.
pub const ARGUMENTS: ShapeId = 0;

/// A nested type such as `data T a = L a | N (T [a])` leads to ever more types. Those past this
/// number get no values.
const MOST_TYPES: usize = 200;

/// How many values a generator gets for each parameter of its type.
const PARAMETER_VALUES: usize = 8;

const SEARCH_TREES: &str = "Control.Search.SearchTree";

/// Evaluates a goal that also sees a module, and returns its first answers as text.
pub type Answers<'a> = &'a mut dyn FnMut(&str, SourceFile) -> Result<Vec<String>, String>;

/// Some expressions of a function type, if there are any.
pub type Functions<'a> = &'a dyn Fn(Type) -> Vec<String>;

/// Fails with the reason why some argument cannot be generated.
pub fn space_of(
    db: &dyn Db,
    file: SourceFile,
    parameters: &[Type],
    functions: Functions<'_>,
    answers: Answers<'_>,
) -> Result<Space, String> {
    let tuple = Type::named(db, TypeConstructor::Tuple(parameters.len() as u32));
    let arguments = parameters.iter().fold(tuple, |tuple, &ty| Type::apply(db, tuple, ty));
    let mut builder = Builder { db, file, functions, answers, types: IndexSet::from([arguments]) };
    let mut shapes = Vec::new();
    while let Some(&ty) = builder.types.get_index(shapes.len()) {
        shapes.push(if shapes.len() < MOST_TYPES {
            builder.shape(ty)?
        } else {
            Shape::Data(vec![])
        });
    }
    Ok(Space::new(shapes))
}

struct Builder<'a, 'b> {
    db: &'a dyn Db,
    file: SourceFile,
    functions: Functions<'a>,
    answers: Answers<'b>,
    /// A type's index is the id of its shape.
    types: IndexSet<Type>,
}

impl Builder<'_, '_> {
    fn shape(&mut self, ty: Type) -> Result<Shape, String> {
        let db = self.db;
        let (_, arguments) = ty.spine(db);
        let alternatives = match ty.constructor(db) {
            Some(TypeConstructor::Declared(id)) => return self.declared(ty, id, &arguments),
            Some(TypeConstructor::Tuple(_)) => vec![self.alternative(Form::Tuple, arguments)],
            Some(TypeConstructor::List) => {
                let (nil, cons) = match arguments[0].is_from_prelude(db, "Char") {
                    true => ("\"\"", Form::StringCons),
                    false => ("[]", Form::ListCons),
                };
                let nil = self.alternative(Form::Prefix(nil.into()), []);
                vec![nil, self.alternative(cons, [arguments[0], ty])]
            }
            Some(TypeConstructor::Function) | None => {
                let functions = Some((self.functions)(ty)).filter(|all| !all.is_empty());
                let reason = || format!("values of type `{}` cannot be generated", ty.display(db));
                return functions.map(Shape::Listed).ok_or_else(reason);
            }
        };
        Ok(Shape::Data(alternatives))
    }

    fn declared(&mut self, ty: Type, id: TypeId, arguments: &[Type]) -> Result<Shape, String> {
        let db = self.db;
        for (name, shape) in [("Int", Shape::Int), ("Float", Shape::Float), ("Char", Shape::Char)] {
            if ty.is_from_prelude(db, name) {
                return Ok(shape);
            }
        }
        let scope = module_scope(db, self.file);
        let constructors = type_data(db, id).constructors().iter().map(|constructor| {
            let value = Value::Constructor(Constructor::Declared(constructor.id));
            Some((value, scope.path_to(db, Definition::Value(value))?))
        });
        let visible = constructors.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty());
        if let Some(values) = self.generated(id, arguments, visible.is_some())? {
            return Ok(Shape::Listed(values));
        }
        let Some(constructors) = visible else {
            return Err(format!(
                "no constructors of `{0}` are in scope, and there is no generator `gen{0}`",
                id.name(db)
            ));
        };
        let alternatives = constructors.into_iter().map(|(constructor, name)| {
            let (fields, result) = split_function(db, value_scheme(db, constructor).ty);
            let instance = result.spine(db).1.into_iter().zip(arguments.iter().copied()).collect();
            let fields = fields.into_iter().map(|field| field.substitute(db, &instance));
            self.alternative(Form::Prefix(prefix_form(&name)), fields)
        });
        Ok(Shape::Data(alternatives.collect()))
    }

    /// The values of `genT :: SearchTree a -> SearchTree (T a)`, the generator for `T` by
    /// CurryCheck's convention, if there is one.
    fn generated(
        &mut self,
        id: TypeId,
        arguments: &[Type],
        has_visible_constructors: bool,
    ) -> Result<Option<Vec<String>>, String> {
        let db = self.db;
        let name = format!("gen{}", id.name(db));
        let Lookup::Found(generator) = module_scope(db, self.file).value(None, &name) else {
            return Ok(None);
        };
        let (_, result) = split_function(db, value_scheme(db, generator).ty);
        let Some(search_tree) = declared_in(db, result, SEARCH_TREES) else { return Ok(None) };

        let trees: Vec<_> = arguments.iter().map(|&ty| self.tree_of(ty)).try_collect()?;
        let all = format!("{SEARCH_TREES}.allValuesBFS {}", argument(&application(&name, &trees)));
        let values = (self.answers)(&format!("Prelude.anyOf ({all})"), search_tree.file(db))
            .map_err(|cause| format!("`{name}` failed: {cause}"))?;
        Ok(Some(match has_visible_constructors {
            true => values,
            false => (0..values.len()).map(|at| format!("{all} !! {at}")).collect(),
        }))
    }

    /// A search tree of the smallest values of a type.
    fn tree_of(&mut self, ty: Type) -> Result<String, String> {
        let mut space = space_of(self.db, self.file, &[ty], self.functions, self.answers)?;
        let mut values = Vec::new();
        for size in 0..=crate::trial::LARGEST_SIZE {
            let wanted = (PARAMETER_VALUES - values.len()) as u64;
            for index in 0..space.count(ARGUMENTS, size).min(wanted) {
                values.extend(space.fields(ARGUMENTS, size, index).1);
            }
        }
        let values = values.iter().join(",");
        Ok(format!("foldr1 {SEARCH_TREES}.Or (map {SEARCH_TREES}.Value [{values}])"))
    }

    fn alternative(&mut self, form: Form, fields: impl IntoIterator<Item = Type>) -> Alternative {
        let fields = fields.into_iter().map(|ty| self.types.insert_full(ty).0).collect();
        Alternative { form, fields }
    }
}
