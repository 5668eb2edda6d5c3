//! The functions that the compiler knows by name.

use haldi_core::{Body, Function, KnownConstructor, Origin, Pattern, Program, QualifiedName};

use super::{
    Exit, Translator,
    arithmetic::{Comparison, Operation},
    value::Value,
};
use crate::{
    Ending,
    catalog::{Catalog, SIMULATION},
    flow::Block,
    shape::{Head, Scalar},
};

#[derive(Clone, Copy)]
pub(super) enum Primitive {
    Arithmetic(Operation),
    Compare(Comparison),
    Convert(Scalar),
    Seq,
    First,
    Second,
    NormalForm,
    Unify,
    Raise(Ending, usize),
    OneValue,
    /// Is the pair of `sensors` and `go`.
    Simulate,
}

impl Primitive {
    pub(super) fn of(catalog: &Catalog<'_>, function: &Function) -> Option<Primitive> {
        use Primitive::*;
        let QualifiedName { module, name } = &function.name;
        if function.origin == Origin::Generated {
            return Primitive::derived(catalog, function);
        }
        if function.origin != Origin::TopLevel {
            return None;
        }
        Some(match (module.as_str(), name.as_str()) {
            ("Prelude", "intAdd") => Arithmetic(Operation::Add),
            ("Prelude", "intSub") => Arithmetic(Operation::Subtract),
            ("Prelude", "intMul") => Arithmetic(Operation::Multiply),
            ("Prelude", "intDiv") => Arithmetic(Operation::Div),
            ("Prelude", "intMod") => Arithmetic(Operation::Mod),
            ("Prelude", "intQuot") => Arithmetic(Operation::Quot),
            ("Prelude", "intRem") => Arithmetic(Operation::Rem),
            ("Prelude", "intEq" | "charEq") => Compare(Comparison::Equal),
            ("Prelude", "intNe") => Compare(Comparison::Different),
            ("Prelude", "intLt" | "charLt") => Compare(Comparison::Less),
            ("Prelude", "intLe" | "charLe") => Compare(Comparison::AtMost),
            ("Prelude", "ord") => Convert(Scalar::Int),
            ("Prelude", "charOfCode") => Convert(Scalar::Char),
            ("Prelude", "seq") => Seq,
            ("Prelude", "ensureNotFree") => First,
            ("Prelude", "spark") => Second,
            ("Prelude", "normalForm" | "groundNormalForm") => NormalForm,
            ("Prelude", "=:=" | "constrEq") => Unify,
            ("Prelude", "failed") => Raise(Ending::NoValue, 0),
            ("Prelude", "error") => Raise(Ending::Error, 1),
            ("Control.Search.Unsafe", "oneValue") => OneValue,
            (SIMULATION, "simulateScript") => Simulate,
            _ => return None,
        })
    }

    /// A derived comparison of an enumeration is one of tags, and needs no table of pairs.
    fn derived(catalog: &Catalog<'_>, function: &Function) -> Option<Primitive> {
        let comparison = match function.name.name.as_str() {
            "==" | "===" => Comparison::Equal,
            "<=" => Comparison::AtMost,
            _ => return None,
        };
        let Body::Rules(rules) = &function.body else { return None };
        match rules[0].patterns.get(function.hidden as usize..)? {
            [Pattern::Constructor(id, _), _] if catalog.is_enumerated(*id) => {
                Some(Primitive::Compare(comparison))
            }
            _ => None,
        }
    }

    pub(super) fn arity(self) -> usize {
        use Primitive::*;
        match self {
            Raise(_, arity) => arity,
            Convert(_) | First | NormalForm | OneValue => 1,
            Arithmetic(_) | Compare(_) | Seq | Second | Unify => 2,
            Simulate => 3,
        }
    }
}

impl<'a> Translator<'a, '_> {
    pub(super) fn primitive(
        &mut self,
        at: Block,
        primitive: Primitive,
        arguments: &[Value<'a>],
    ) -> Vec<Exit<'a>> {
        let only = Vec::from_iter::<Option<Exit<'a>>>;
        match primitive {
            Primitive::Arithmetic(it) => only(self.compute(at, it, &arguments[0], &arguments[1])),
            Primitive::Compare(comparison) => {
                let (yes, no) = self.compare(at, comparison, &arguments[0], &arguments[1]);
                [(yes, true), (no, false)]
                    .into_iter()
                    .filter_map(|(at, it)| Some((at?, self.truth(it))))
                    .collect()
            }
            Primitive::Convert(scalar) => {
                only(self.word(at, &arguments[0]).map(|(at, it)| (at, Value::scalar(scalar, it))))
            }
            Primitive::Seq => self
                .settle(at, &arguments[0])
                .map_or_else(Vec::new, |at| self.force(at, &arguments[1])),
            Primitive::First => self.force(at, &arguments[0]),
            Primitive::Second => self.force(at, &arguments[1]),
            Primitive::NormalForm => only(self.normalize(at, &arguments[0])),
            Primitive::Unify => {
                only(self.unify(at, &arguments[0], &arguments[1]).map(|at| (at, self.truth(true))))
            }
            Primitive::Raise(ending, _) => self.raise(at, ending),
            Primitive::OneValue => self.one_value(at, &arguments[0]),
            Primitive::Simulate => {
                let pair = self.catalog.known(KnownConstructor::Tuple(2));
                vec![(at, Value::node(pair, arguments[1..].to_vec(), self.origin))]
            }
        }
    }

    /// The path on which two terms are equal. There are no free variables to bind.
    fn unify(&mut self, at: Block, left: &Value<'a>, right: &Value<'a>) -> Option<Block> {
        let mut equal = Vec::new();
        for (at, a) in self.cases(at, left) {
            if !matches!(a.head, Head::Constructor(id) if !self.catalog.is_enumerated(id)) {
                let (yes, no) = self.compare(at, Comparison::Equal, &Value::Node(a), right);
                equal.extend(yes);
                no.into_iter().for_each(|at| self.raise(at, Ending::NoValue));
                continue;
            }
            for (at, b) in self.cases(at, right) {
                equal.extend(match a.head == b.head {
                    true => (a.fields.iter().zip(&b.fields))
                        .try_fold(at, |at, (a, b)| self.nested(|this| this.unify(at, a, b))),
                    false => self.raise(at, Ending::NoValue),
                });
            }
        }
        self.body.flow.join(equal)
    }

    /// Default rules ask this whether another rule applies.
    fn one_value(&mut self, at: Block, value: &Value<'a>) -> Vec<Exit<'a>> {
        let (found, failed) = self.or_else(|this| this.normalize(at, value));
        let found = found.map(|(at, value)| (at, "Just", vec![value]));
        (found.into_iter().chain(failed.map(|at| (at, "Nothing", Vec::new()))))
            .filter_map(|(at, name, fields)| {
                let name = QualifiedName { module: "Prelude".into(), name: name.into() };
                let head = Head::Constructor(self.catalog.program.constructor_named(&name)?);
                Some((at, Value::node(head, fields, self.origin)))
            })
            .collect()
    }
}
