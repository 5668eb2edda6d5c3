//! Finding out at run time which variant a value is.

use std::rc::Rc;

use haldi_core::KnownConstructor;
use indexmap::IndexMap;
use itertools::Itertools;

use super::{
    Exit, Fact, Translator,
    value::{Call, Choice, Env, Node, Value, Word},
};
use crate::{
    catalog::{Code, Origin, Postponed},
    flow::Block,
    shape::{Head, Scalar, Shape},
    structs::Structs,
};

/// `HR_MAILBOX_SIZE`
const MAILBOX_SIZE: i16 = 16;

/// A path on which a value is known to be this node.
pub(super) type Case<'a> = (Block, Rc<Node<'a>>);

impl<'a> Translator<'a, '_> {
    /// A path for each variant of a stored value, faults and postponed code included.
    pub(super) fn variants(&mut self, at: Block, shape: &Shape, place: &Rc<str>) -> Vec<Exit<'a>> {
        let heads = shape.variants().iter().map(|variant| variant.head);
        let subject = Structs::tag_place(shape, place);
        let paths = match heads.collect_vec()[..] {
            [] | [_] => vec![at],
            [first, _] => {
                let tag = self.output.structs.tag(self.catalog, first);
                <[_; 2]>::from(self.body.flow.branch(at, format!("{subject} == {tag}"))).to_vec()
            }
            ref heads => {
                let tags = heads.iter().map(|&it| self.output.structs.tag(self.catalog, it));
                self.body.flow.switch(at, subject, tags.collect())
            }
        };
        let mut exits = Vec::new();
        for (at, variant) in paths.into_iter().zip(shape.variants()) {
            let head = variant.head;
            let inner = self.output.structs.variant_place(self.catalog, shape, head, place);
            let fields = variant.fields.iter().enumerate().map(|(index, field)| {
                Value::Stored(field.clone(), Structs::field_place(shape, &inner, index).into())
            });
            let (fields, word) = (fields.collect(), head.has_word().then(|| inner.into()));
            let node = Node { head, fields, place: word, origin: Origin::default() };
            let value = Value::Node(Rc::new(node));
            self.remember(at, Fact::Variant(place.clone(), shape.clone()), &value);
            exits.push((at, value));
        }
        exits
    }

    /// Evaluates a value to data or a partial application, on as many paths as that takes.
    pub(super) fn each_case(&mut self, at: Block, value: &Value<'a>) -> Vec<Case<'a>> {
        let mut cases = Vec::new();
        for (at, value) in self.force(at, value) {
            let further = match value {
                Value::Stored(shape, place) => self.variants(at, &shape, &place),
                Value::Node(node) => match node.head {
                    Head::Scalar(Scalar::Mailbox, _) => self.open_mailbox(at, &node),
                    Head::Code(id) if let (Code::Postponed(it), origin) = self.catalog.code(id) => {
                        self.resume(at, &it, &node.fields, origin)
                    }
                    _ => {
                        cases.push((at, node));
                        continue;
                    }
                },
                Value::Thunk(_) => vec![(at, value)],
            };
            for (at, value) in further {
                cases.extend(self.nested(|this| this.each_case(at, &value)));
            }
        }
        cases
    }

    /// Like [`Self::each_case`], with one path for each head.
    pub(super) fn cases(&mut self, at: Block, value: &Value<'a>) -> Vec<Case<'a>> {
        let mut groups: IndexMap<Head, Vec<Case<'a>>> = IndexMap::new();
        for case in self.each_case(at, value) {
            groups.entry(case.1.head.class()).or_default().push(case);
        }
        let mut cases = Vec::new();
        for mut group in groups.into_values() {
            if group.len() > 1 {
                let exits = group.into_iter().map(|(at, node)| (at, Value::Node(node))).collect();
                group = self.merge(exits).map_or_else(Vec::new, |(at, it)| self.each_case(at, &it));
            }
            for (at, node) in group {
                if let Value::Thunk(thunk) = value {
                    self.remember(at, Fact::Thunk(thunk.id), &Value::Node(node.clone()));
                }
                cases.push((at, node));
            }
        }
        cases
    }

    /// The cases of a value that decides what a call does.
    pub(super) fn choose(&mut self, at: Block, value: &Value<'a>) -> (Vec<Case<'a>>, Choice) {
        let cases = self.cases(at, value);
        let choice = if cases.len() > 1 { Choice::Dynamic } else { Choice::Static };
        (cases, choice)
    }

    /// Evaluates a value for the sake of its faults alone.
    pub(super) fn settle(&mut self, at: Block, value: &Value<'a>) -> Option<Block> {
        let mut paths = Vec::new();
        for (at, value) in self.force(at, value) {
            match &value {
                Value::Stored(shape, _) if self.is_settled(shape) => paths.push(at),
                _ => paths.extend(self.each_case(at, &value).into_iter().map(|(at, _)| at)),
            }
        }
        self.body.flow.join(paths)
    }

    /// Whether a value of this shape has no variant that still takes evaluating.
    pub(super) fn is_settled(&self, shape: &Shape) -> bool {
        !shape.variants().is_empty() && !shape.variants().iter().any(|it| self.is_pending(it.head))
    }

    pub(super) fn is_pending(&self, head: Head) -> bool {
        match head {
            Head::Fault(_) => true,
            Head::Code(id) => matches!(self.catalog.code(id).0, Code::Postponed(_)),
            Head::Scalar(..) | Head::Constructor(_) => false,
        }
    }

    /// A number, a character, or the tag of a constructor without fields.
    pub(super) fn word(&mut self, at: Block, value: &Value<'a>) -> Option<(Block, Word)> {
        let (mut words, mut number) = (Vec::new(), None);
        for (at, value) in self.force(at, value) {
            if let Value::Stored(shape, place) = &value
                && let Some(at) = self.as_constructor(at, shape, place)
            {
                words.push((at, Word::Place(Structs::tag_place(shape, place).into())));
                continue;
            }
            for (at, node) in self.each_case(at, &value) {
                number = if let Head::Scalar(scalar, _) = node.head { Some(scalar) } else { None };
                words
                    .push((at, node.word().unwrap_or(Word::Constant(self.catalog.tag(node.head)))));
            }
        }
        let scalar = number.unwrap_or(Scalar::Int);
        let words = words.into_iter().map(|(at, word)| (at, Value::scalar(scalar, word)));
        let (at, merged) = self.merge(words.collect())?;
        if let (Value::Thunk(thunk), Some(_)) = (value, number) {
            self.remember(at, Fact::Thunk(thunk.id), &merged);
        }
        let (at, node) = self.each_case(at, &merged).pop()?;
        Some((at, node.word()?))
    }

    /// If the shape is one of constructors and faults: the path on which the value is no fault.
    fn as_constructor(&mut self, mut at: Block, shape: &Shape, place: &str) -> Option<Block> {
        let heads = || shape.variants().iter().map(|variant| variant.head);
        let constructors = heads().filter(|it| matches!(it, Head::Constructor(_))).count();
        let faults =
            heads().filter_map(|it| if let Head::Fault(it) = it { Some(it) } else { None });
        if constructors < 2 || constructors + faults.clone().count() < heads().count() {
            return None;
        }
        for ending in faults {
            let tag = Structs::tag_place(shape, place);
            at = self.unless(at, format!("{tag} == -{}", ending.c_name()), ending);
        }
        Some(at)
    }

    fn open_mailbox(&mut self, at: Block, rest: &Node<'a>) -> Vec<Exit<'a>> {
        let Some(index) = rest.word() else { return Vec::new() };
        let nil = Value::leaf(self.catalog.known(KnownConstructor::Nil));
        if matches!(index, Word::Constant(MAILBOX_SIZE..)) {
            return vec![(at, nil)];
        }
        let fact = Fact::Mail(index.to_string());
        if let Some(known) = self.recall(at, fact.clone()) {
            return vec![(at, known)];
        }
        let (some, none) = self.body.flow.branch(at, format!("hr_mail_count > {index}"));
        let message = format!("hr_mailbox[{index}]").into();
        let next = match index {
            Word::Constant(index) => Word::Constant(index.saturating_add(1)),
            Word::Place(index) => Word::Place(format!("({index} + 1)").into()),
        };
        let message = Value::Stored(self.knowledge.message.clone(), message);
        let exits =
            vec![(some, self.cons(message, Value::scalar(Scalar::Mailbox, next))), (none, nil)];
        exits.iter().for_each(|(at, list)| self.remember(*at, fact.clone(), list));
        exits
    }

    fn resume(
        &mut self,
        at: Block,
        postponed: &Postponed<'a>,
        fields: &[Value<'a>],
        origin: Origin,
    ) -> Vec<Exit<'a>> {
        let call =
            Call { function: postponed.function, creator: None, blocks: self.body.flow.size() };
        let mut env = Env::new(call, origin);
        postponed.captured.iter().zip(fields).for_each(|(&var, it)| env.bind(var, it.clone()));
        if let Some(group) = postponed.group {
            env = self.with_bindings(group, &env);
        }
        self.evaluate(at, postponed.expr, &env)
    }
}
