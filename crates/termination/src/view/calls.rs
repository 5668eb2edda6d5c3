//! What calls give: of procedures, primitives, constructors, methods and functional values.

use haldi_core::{Body, ConId, ConstructorKind, FunId, Function, QualifiedName};

use super::{Obstacle, Pair, Value, rules::Reader};
use crate::{
    deeper,
    shape::{Code, Shape},
    term::{Head, Term},
};

/// An external function that ends if its arguments do.
#[derive(Clone, Copy)]
enum Primitive {
    Choice,
    /// Fails, or raises an error.
    Abort(usize),
    /// Is the last of its arguments.
    Last(usize),
    /// Gives a number, a character or a truth value.
    Atom(usize),
    /// Between literals and their text.
    Conversion,
    Encapsulation,
}

impl Primitive {
    fn named(QualifiedName { module, name }: &QualifiedName) -> Option<Primitive> {
        const BINARY: [&str; 12] =
            ["Add", "Sub", "Mul", "Div", "Mod", "Quot", "Rem", "Power", "Eq", "Ne", "Lt", "Le"];
        let on_scalars = ["int", "float", "char"].iter().find_map(|it| name.strip_prefix(it));
        Some(match (module.as_str(), name.as_str()) {
            ("Prelude", "?") => Primitive::Choice,
            ("Prelude", "failed") => Primitive::Abort(0),
            ("Prelude", "raise") => Primitive::Abort(1),
            ("Prelude", "seq" | "spark") => Primitive::Last(2),
            ("Prelude", "ensureNotFree" | "normalForm" | "groundNormalForm") => Primitive::Last(1),
            ("Prelude", "=:=" | "constrEq" | "=:<=") => Primitive::Atom(2),
            ("Prelude", "ord") => Primitive::Atom(1),
            ("Prelude", _) if let Some(operation) = on_scalars => {
                Primitive::Atom(if BINARY.contains(&operation) { 2 } else { 1 })
            }
            ("Prelude", name) if name.starts_with("show") || name.starts_with("parse") => {
                Primitive::Conversion
            }
            ("Control.Search.Unsafe", "allValues" | "oneValue" | "rewriteAll" | "rewriteSome") => {
                Primitive::Encapsulation
            }
            _ => return None,
        })
    }

    fn arity(self) -> usize {
        match self {
            Primitive::Abort(arity) | Primitive::Last(arity) | Primitive::Atom(arity) => arity,
            Primitive::Choice => 2,
            Primitive::Conversion | Primitive::Encapsulation => 1,
        }
    }

    fn result(self, mut arguments: Vec<Value>) -> Value {
        let last = arguments.pop().unwrap_or_else(Value::nothing);
        match self {
            Primitive::Choice => {
                Value::either(arguments.pop().unwrap_or_else(Value::nothing), last)
            }
            Primitive::Abort(_) => Value::nothing(),
            Primitive::Last(_) => last,
            Primitive::Atom(_) => Value::atom("…"),
            Primitive::Conversion => Value::unknown(Shape::GROUND),
            Primitive::Encapsulation => Value::unknown(Shape::containing([&last.shape])),
        }
    }
}

/// With its hidden parameters. Nothing for an external function that is not known to end.
pub(super) fn arity(function: &Function) -> Option<usize> {
    match &function.body {
        Body::Rules(rules) => Some(rules[0].patterns.len()),
        Body::Member(_) => Some(1),
        Body::External => {
            Some(function.hidden as usize + Primitive::named(&function.name)?.arity())
        }
    }
}

impl Value {
    pub(super) fn nothing() -> Value {
        Value { shape: Shape::Nothing, ..Value::atom("failed") }
    }

    pub(super) fn atom(text: &str) -> Value {
        Value { shape: Shape::GROUND, term: Term::leaf(Head::Atom(text.into())) }
    }

    pub(super) fn either(first: Value, second: Value) -> Value {
        let term = Term::new(Head::Either, vec![first.term, second.term]);
        Value { shape: first.shape.join(&second.shape), term }
    }

    fn code(code: Code, parts: Vec<Value>) -> Value {
        let (shapes, terms) = unzip(parts);
        Value { shape: Shape::code(code, shapes), term: Term::new(Head::Code(code), terms) }
    }

    /// What a function or an instance of these shapes holds.
    fn parts(&self, shapes: &[Shape]) -> Vec<Value> {
        let part = |(index, shape): (usize, &Shape)| {
            let term = match self.term.head() {
                Head::Code(_) => self.term.parts()[index].clone(),
                _ if self.shape.is_ground() => Term::new(Head::Inside(0), vec![self.term.clone()]),
                _ => Term::unknown(),
            };
            Value { shape: shape.clone(), term }
        };
        shapes.iter().enumerate().map(part).collect()
    }
}

fn unzip(values: Vec<Value>) -> (Vec<Shape>, Vec<Term>) {
    values.into_iter().map(|it| (it.shape, it.term)).unzip()
}

impl Reader<'_, '_> {
    /// With any number of arguments.
    pub(super) fn call(&mut self, id: FunId, mut arguments: Vec<Value>) -> Result<Value, Obstacle> {
        self.view.spend()?;
        let function = self.view.program.function(id);
        let unknown = || Obstacle::External(function.name.name.clone());
        let arity = arity(&function).ok_or_else(unknown)?;
        if arguments.len() < arity {
            return Ok(Value::code(Code::Function(id), arguments));
        }
        let further = arguments.split_off(arity);
        let result = deeper(|| match function.body {
            Body::Rules(_) => self.enter(id, arguments),
            Body::Member(slot) => match &arguments[0].shape {
                Shape::Code(Code::Dictionary(instance), context) => self
                    .call(self.view.program.member(*instance, slot), arguments[0].parts(context)),
                _ => self.given(&arguments[0], &[]),
            },
            Body::External => {
                Ok(Primitive::named(&function.name).ok_or_else(unknown)?.result(arguments))
            }
        })?;
        self.apply(result, further)
    }

    fn enter(&mut self, function: FunId, arguments: Vec<Value>) -> Result<Value, Obstacle> {
        let (shapes, terms) = unzip(arguments);
        let callee = self.view.procedure(function, shapes)?;
        if let Some(caller) = self.procedure {
            let right = terms.iter().map(|it| self.refined(it)).collect();
            self.rules.pairs.push(Pair { caller, left: self.left_hand_side(), callee, right });
        }
        let shape = self.view[callee].result.clone();
        Ok(Value { shape, term: Term::new(Head::Call(callee), terms) })
    }

    pub(super) fn apply(
        &mut self,
        function: Value,
        arguments: Vec<Value>,
    ) -> Result<Value, Obstacle> {
        match &function.shape {
            _ if arguments.is_empty() => Ok(function),
            Shape::Code(Code::Function(id), given) => {
                self.call(*id, [function.parts(given), arguments].concat())
            }
            Shape::Code(Code::Constructor(id), given) => {
                Ok(self.construct(*id, [function.parts(given), arguments].concat()))
            }
            _ => self.given(&function, &arguments),
        }
    }

    /// The use of a function or an instance that is not known, which the goal must have given.
    fn given(&mut self, code: &Value, arguments: &[Value]) -> Result<Value, Obstacle> {
        let name = || self.function.name.name.clone();
        if code.shape == Shape::Nothing {
            return Ok(Value::nothing());
        } else if code.shape.has_code() {
            return Err(Obstacle::UnknownFunction(name()));
        } else if arguments.iter().any(|it| it.shape.has_code()) {
            return Err(Obstacle::EscapingFunction(name()));
        }
        self.view.calls_given = true;
        // It could take a variable out of an erased field.
        let erased = (!self.view.erasure.is_empty()).then_some(&Shape::OPEN);
        let shapes = arguments.iter().chain([code]).map(|it| &it.shape);
        Ok(Value::unknown(Shape::containing(shapes.chain(erased))))
    }

    pub(super) fn construct(&mut self, id: ConId, fields: Vec<Value>) -> Value {
        let constructor = self.view.program.constructor(id);
        if constructor.kind == ConstructorKind::Dictionary {
            return Value::code(Code::Dictionary(id), fields);
        } else if fields.len() < constructor.arity as usize {
            return Value::code(Code::Constructor(id), fields);
        }
        let (mut is_ground, mut hides_code) = (true, false);
        for (index, Value { shape, term }) in fields.iter().enumerate() {
            if let Head::Extra(_) = term.head() {
                self.view.extra_fields.insert((id, index));
            }
            is_ground &= shape.is_ground() || self.view.erasure.contains(&(id, index));
            hides_code |= shape.has_code();
        }
        let term = Term::new(Head::Constructor(id), unzip(fields).1);
        Value { shape: Shape::Data { is_ground, hides_code }, term }
    }
}
