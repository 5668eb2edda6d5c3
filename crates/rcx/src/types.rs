//! The shape that holds every value of a type.

use haldi_core::{KnownConstructor, Program, QualifiedName};
use haldi_semantics::{
    self as sema, Constructor, ConstructorId, Db, TypeConstructor, Value,
    types::{Substitution, Type, value_scheme},
};

use crate::shape::{Head, Scalar, Shape, Variant};

/// A type that nests deeper contains ever larger instances of itself.
const DEEPEST: usize = 16;

/// Functions and unknown types get no values: the program's own are added as they are met.
/// Fails with the part of the type that is recursive.
pub(crate) fn shape_of(db: &dyn Db, program: &dyn Program, ty: Type) -> Result<Shape, Type> {
    Shaper { db, program, enclosing: Vec::new() }.shape(ty)
}

struct Shaper<'a> {
    db: &'a dyn Db,
    program: &'a dyn Program,
    enclosing: Vec<Type>,
}

impl Shaper<'_> {
    fn shape(&mut self, ty: Type) -> Result<Shape, Type> {
        if self.enclosing.contains(&ty) || self.enclosing.len() > DEEPEST {
            return Err(ty);
        }
        self.enclosing.push(ty);
        let shape = Shape::new(self.variants(ty)?);
        self.enclosing.pop();
        if shape.is_bounded() { Ok(shape) } else { Err(ty) }
    }

    fn variants(&mut self, ty: Type) -> Result<Vec<Variant>, Type> {
        let db = self.db;
        let scalar = |it| Ok(vec![Variant { head: Head::Scalar(it, None), fields: Vec::new() }]);
        let arguments = ty.spine(db).1;
        match ty.constructor(db) {
            _ if ty.is_int(db) => scalar(Scalar::Int),
            _ if ty.is_from_prelude(db, "Char") => scalar(Scalar::Char),
            Some(TypeConstructor::List) => Err(ty),
            Some(TypeConstructor::Tuple(size)) => {
                let head = Head::Constructor(
                    self.program.known_constructor(KnownConstructor::Tuple(size)),
                );
                let fields =
                    arguments.into_iter().map(|it| self.shape(it)).collect::<Result<_, _>>()?;
                Ok(vec![Variant { head, fields }])
            }
            Some(TypeConstructor::Declared(id)) => (sema::type_data(db, id).constructors().iter())
                .filter_map(|data| self.variant(data.id, data.fields.len(), &arguments).transpose())
                .collect(),
            Some(TypeConstructor::Function) | None => Ok(Vec::new()),
        }
    }

    fn variant(
        &mut self,
        id: ConstructorId,
        arity: usize,
        arguments: &[Type],
    ) -> Result<Option<Variant>, Type> {
        let db = self.db;
        let mut result = value_scheme(db, Value::Constructor(Constructor::Declared(id))).ty;
        let mut fields = Vec::new();
        while fields.len() < arity
            && let Some((field, rest)) = result.as_function(db)
        {
            fields.push(field);
            result = rest;
        }
        let substitution: Substitution =
            result.spine(db).1.into_iter().zip(arguments.iter().copied()).collect();
        let fields =
            fields.into_iter().map(|field| self.shape(field.substitute(db, &substitution)));
        let fields = fields.collect::<Result<_, _>>()?;
        let module = sema::module_name(db, id.parent(db).file(db)).clone();
        let constructor =
            self.program.constructor_named(&QualifiedName { module, name: id.name(db).clone() });
        Ok(constructor.map(|it| Variant { head: Head::Constructor(it), fields }))
    }
}
