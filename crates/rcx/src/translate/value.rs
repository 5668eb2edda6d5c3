//! Values as the compiler sees them: partly known, and partly in C variables.

use std::{fmt, rc::Rc};

use haldi_core::{Binding, Expr, FunId, VarId};

use crate::{
    catalog::Origin,
    shape::{Head, Scalar, Shape},
};

#[derive(Clone)]
pub(super) enum Value<'a> {
    /// Its head is known.
    Node(Rc<Node<'a>>),
    /// It is in this C variable or member, which keeps it for as long as it is looked at.
    Stored(Shape, Rc<str>),
    /// The code for it is written where it is first needed, on each path.
    Thunk(Thunk<'a>),
}

pub(super) struct Node<'a> {
    pub(super) head: Head,
    pub(super) fields: Vec<Value<'a>>,
    /// Where a scalar is, if its value is not known.
    pub(super) place: Option<Rc<str>>,
    pub(super) origin: Origin,
}

#[derive(Clone)]
pub(super) struct Thunk<'a> {
    pub(super) id: usize,
    pub(super) expr: &'a Expr,
    pub(super) env: Env<'a>,
    /// The `let` that binds it, and its place there.
    pub(super) binding: Option<(&'a [Binding], usize)>,
}

/// An operand in C.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Word {
    Constant(i16),
    Place(Rc<str>),
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // Written plainly it would be a `long` on the brick.
            Word::Constant(i16::MIN) => f.write_str("(-32767 - 1)"),
            Word::Constant(number) => write!(f, "{number}"),
            Word::Place(place) => f.write_str(place),
        }
    }
}

impl<'a> Value<'a> {
    pub(super) fn node(head: Head, fields: Vec<Value<'a>>, origin: Origin) -> Self {
        Value::Node(Rc::new(Node { head, fields, place: None, origin }))
    }

    pub(super) fn leaf(head: Head) -> Self {
        Value::node(head, Vec::new(), Origin::default())
    }

    pub(super) fn scalar(scalar: Scalar, word: Word) -> Self {
        let (known, place) = match word {
            Word::Constant(number) => (Some(number), None),
            Word::Place(place) => (None, Some(place)),
        };
        let head = Head::Scalar(scalar, known);
        Value::Node(Rc::new(Node { head, fields: Vec::new(), place, origin: Origin::default() }))
    }

    /// Of a value without thunks.
    pub(super) fn shape(&self) -> Shape {
        match self {
            Value::Node(node) => {
                Shape::single(node.head, node.fields.iter().map(Value::shape).collect())
            }
            Value::Stored(shape, _) => shape.clone(),
            Value::Thunk(_) => Shape::default(),
        }
    }
}

impl Node<'_> {
    pub(super) fn word(&self) -> Option<Word> {
        match self.head {
            Head::Scalar(_, Some(number)) => Some(Word::Constant(number)),
            _ => self.place.clone().map(Word::Place),
        }
    }
}

/// All that an expression is evaluated in.
#[derive(Clone)]
pub(super) struct Env<'a> {
    pub(super) call: Rc<Call>,
    pub(super) origin: Origin,
    /// How this call has chosen the rules and branches that lead here.
    pub(super) choice: Choice,
    scope: Option<Rc<Scope<'a>>>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Choice {
    #[default]
    None,
    /// By what the compiler knows.
    Static,
    /// By a test at run time.
    Dynamic,
}

/// A call whose body is being written in place.
pub(super) struct Call {
    pub(super) function: FunId,
    /// The call whose code made this one, and its choices until then.
    pub(super) creator: Option<(Rc<Call>, Choice)>,
    /// How many blocks had been written when it began.
    pub(super) blocks: usize,
}

struct Scope<'a> {
    entry: Entry<'a>,
    outer: Option<Rc<Scope<'a>>>,
}

enum Entry<'a> {
    Variable(VarId, Value<'a>),
    /// With the id of its first thunk. Thunks are made on demand, so that scopes have no cycles.
    Let(&'a [Binding], usize),
}

impl<'a> Env<'a> {
    pub(super) fn new(call: Call, origin: Origin) -> Self {
        Env { call: Rc::new(call), origin, choice: Choice::None, scope: None }
    }

    pub(super) fn bind(&mut self, var: VarId, value: Value<'a>) {
        self.push(Entry::Variable(var, value));
    }

    pub(super) fn bind_lazily(&mut self, bindings: &'a [Binding], first_id: usize) {
        self.push(Entry::Let(bindings, first_id));
    }

    fn push(&mut self, entry: Entry<'a>) {
        self.scope = Some(Rc::new(Scope { entry, outer: self.scope.take() }));
    }

    pub(super) fn after(&self, choice: Choice) -> Self {
        Env { choice: self.choice.max(choice), ..self.clone() }
    }

    pub(super) fn get(&self, wanted: VarId) -> Value<'a> {
        let mut scopes = std::iter::successors(self.scope.as_ref(), |scope| scope.outer.as_ref());
        let found = scopes.find_map(|scope| match &scope.entry {
            Entry::Variable(var, value) => (*var == wanted).then(|| value.clone()),
            &Entry::Let(bindings, first_id) => {
                let index = bindings.iter().position(|it| it.var == wanted)?;
                Some(Value::Thunk(Thunk {
                    id: first_id + index,
                    expr: &bindings[index].value,
                    env: Env { scope: Some(scope.clone()), ..self.clone() },
                    binding: Some((bindings, index)),
                }))
            }
        });
        found.expect("core binds every variable that it uses")
    }
}
