//! Putting values into C variables.

use haldi_core::KnownConstructor;

use super::{
    Exit, Fact, Translator,
    value::{Node, Thunk, Value},
};
use crate::{
    catalog::{Origin, Postponed},
    flow::Block,
    problem::Reason,
    shape::{Head, Scalar, Shape},
    structs::Structs,
    variables::{free_variables, needs_of_cycle},
};

/// Data that is still growing at this depth is taken to have no end.
const DEEPEST_DATA: usize = 600;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lifetime {
    /// Until the end of the step, so it may refer to the mailbox.
    Step,
    Lasting,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Padding {
    Any,
    /// The words that a variant does not use stay as they are.
    Kept,
}

fn has_mailbox(value: &Value<'_>) -> bool {
    value.shape().contains(&|head| matches!(head, Head::Scalar(Scalar::Mailbox, _)))
}

impl<'a> Translator<'a, '_> {
    /// The same value without thunks, so that it has a shape. It raises no fault.
    pub(super) fn freeze(
        &mut self,
        at: Block,
        value: &Value<'a>,
        lifetime: Lifetime,
    ) -> Option<Exit<'a>> {
        let (at, frozen) = self.freeze_part(at, value, lifetime, 0)?;
        if lifetime == Lifetime::Lasting && has_mailbox(&frozen) {
            return self.refuse(Reason::KeptMailbox);
        }
        Some((at, frozen))
    }

    fn freeze_part(
        &mut self,
        at: Block,
        value: &Value<'a>,
        lifetime: Lifetime,
        depth: usize,
    ) -> Option<Exit<'a>> {
        if depth > DEEPEST_DATA {
            return self.refuse(Reason::GrowingData);
        }
        if let Value::Thunk(thunk) = value
            && let Some(cycle) = self.cycle(thunk)
        {
            return self.capture(at, thunk, cycle, lifetime, depth);
        }
        self.nested(|this| match this.best_known(at, value) {
            Value::Node(node) => this.freeze_node(at, &node, lifetime, depth),
            Value::Thunk(thunk) => {
                let (mut exits, faults) = this.catch(|this| this.force(at, value));
                exits.extend(faults.into_iter().map(|(at, it)| (at, Value::leaf(Head::Fault(it)))));
                let outer = std::mem::replace(&mut this.origin, thunk.env.origin);
                let merged = this.merge_parts(exits, lifetime, depth);
                this.origin = outer;
                merged.inspect(|(at, frozen)| this.remember(*at, Fact::Thunk(thunk.id), frozen))
            }
            stored => Some((at, stored)),
        })
    }

    fn freeze_node(
        &mut self,
        mut at: Block,
        node: &Node<'a>,
        lifetime: Lifetime,
        depth: usize,
    ) -> Option<Exit<'a>> {
        // The rest of a list or of a sequence may have no end.
        let is_lazy = node.head == self.catalog.known(KnownConstructor::Cons)
            || self.catalog.is(node.head, "Then");
        let mut fields = Vec::new();
        for (index, field) in node.fields.iter().enumerate() {
            let (next, field) = match is_lazy && index == 1 {
                true => self.postpone_part(at, field, lifetime, depth + 1)?,
                false => self.freeze_part(at, field, lifetime, depth + 1)?,
            };
            at = next;
            fields.push(field);
        }
        Some((at, Value::Node(Node { fields, place: node.place.clone(), ..*node }.into())))
    }

    /// Like [`Self::freeze`], but stores an expression in place of its value.
    pub(super) fn postpone(&mut self, at: Block, value: &Value<'a>) -> Option<Exit<'a>> {
        let (at, postponed) = self.postpone_part(at, value, Lifetime::Lasting, 0)?;
        self.freeze(at, &postponed, Lifetime::Lasting)
    }

    pub(super) fn postpone_part(
        &mut self,
        at: Block,
        value: &Value<'a>,
        lifetime: Lifetime,
        depth: usize,
    ) -> Option<Exit<'a>> {
        let Value::Thunk(thunk) = value else {
            return self.freeze_part(at, value, lifetime, depth);
        };
        let postponed = self.cycle(thunk).unwrap_or_else(|| Postponed {
            function: thunk.env.call.function,
            expr: thunk.expr,
            group: None,
            captured: free_variables(thunk.expr).into_iter().collect(),
        });
        let (at, postponed) = self.capture(at, thunk, postponed, lifetime, depth)?;
        // What looks at the mailbox has to do so now.
        match lifetime == Lifetime::Lasting && has_mailbox(&postponed) {
            true => self.freeze_part(at, value, lifetime, depth),
            false => Some((at, postponed)),
        }
    }

    /// The code of a local constant that refers to itself, which is never stored as a value.
    fn cycle(&self, thunk: &Thunk<'a>) -> Option<Postponed<'a>> {
        let (group, index) = thunk.binding?;
        let captured = needs_of_cycle(group, &group[index])?;
        let function = thunk.env.call.function;
        Some(Postponed { function, expr: thunk.expr, group: Some(group), captured })
    }

    fn capture(
        &mut self,
        mut at: Block,
        thunk: &Thunk<'a>,
        postponed: Postponed<'a>,
        lifetime: Lifetime,
        depth: usize,
    ) -> Option<Exit<'a>> {
        let mut fields = Vec::new();
        for &var in &postponed.captured {
            let (next, field) = self.freeze_part(at, &thunk.env.get(var), lifetime, depth + 1)?;
            at = next;
            fields.push(field);
        }
        let origin = match *thunk.expr {
            haldi_core::Expr::At(span, _) if self.catalog.is_own(span) => {
                Origin { span: Some(span), ..thunk.env.origin }
            }
            _ => thunk.env.origin,
        };
        Some((at, Value::node(self.catalog.postponed(postponed, origin), fields, origin)))
    }

    /// Joins paths, with a variable for what differs between their values.
    pub(super) fn merge(&mut self, exits: Vec<Exit<'a>>) -> Option<Exit<'a>> {
        self.merge_parts(exits, Lifetime::Step, 0)
    }

    fn merge_parts(
        &mut self,
        exits: Vec<Exit<'a>>,
        lifetime: Lifetime,
        depth: usize,
    ) -> Option<Exit<'a>> {
        let frozen = exits.iter().filter_map(|(at, it)| self.freeze_part(*at, it, lifetime, depth));
        let mut frozen: Vec<Exit<'a>> = frozen.collect();
        if frozen.len() <= 1 {
            return frozen.pop();
        }
        let shape = (frozen.iter())
            .try_fold(Shape::default(), |shape, (_, value)| self.join(&shape, &value.shape()))?;
        let place = self.variable(&shape);
        let store = |(at, value): &Exit<'a>| self.store(*at, value, &shape, &place, Padding::Any);
        let paths = frozen.iter().filter_map(store).collect();
        Some((self.body.flow.join(paths)?, Value::Stored(shape, place.into())))
    }

    pub(super) fn variable(&mut self, shape: &Shape) -> String {
        if shape.words() == 0 {
            return String::new();
        }
        let ty = self.output.structs.name(self.catalog, shape);
        self.body.flow.variable(&ty)
    }

    /// Assigns a frozen value to a place whose shape has room for it.
    pub(super) fn store(
        &mut self,
        mut at: Block,
        value: &Value<'a>,
        shape: &Shape,
        place: &str,
        padding: Padding,
    ) -> Option<Block> {
        let node = match value {
            _ if shape.words() == 0 => return Some(at),
            Value::Stored(own, from) if own == shape && padding == Padding::Any => {
                self.push(at, format!("{place} = {from};"));
                return Some(at);
            }
            Value::Stored(own, from) if own.is_enumeration() && shape.is_enumeration() => {
                self.push(at, format!("{place} = {from};"));
                return Some(at);
            }
            Value::Stored(own, from) => {
                let variants = self.variants(at, own, from).into_iter();
                let paths =
                    variants.filter_map(|(at, it)| self.store(at, &it, shape, place, padding));
                let paths = paths.collect();
                return self.body.flow.join(paths);
            }
            Value::Node(node) => node,
            Value::Thunk(_) => return None,
        };
        let variant = shape.variant(node.head)?;
        if shape.is_tagged() {
            let tag = self.output.structs.tag(self.catalog, node.head);
            self.push(at, format!("{} = {tag};", Structs::tag_place(shape, place)));
        }
        let inner = self.output.structs.variant_place(self.catalog, shape, node.head, place);
        if variant.head.has_word() {
            self.push(at, format!("{inner} = {};", node.word()?));
        }
        for (index, (value, field)) in node.fields.iter().zip(&variant.fields).enumerate() {
            at =
                self.store(at, value, field, &Structs::field_place(shape, &inner, index), padding)?;
        }
        Some(at)
    }

    /// Evaluates a value as `normalForm` does, and freezes it.
    pub(super) fn normalize(&mut self, at: Block, value: &Value<'a>) -> Option<Exit<'a>> {
        self.normalize_part(at, value, 0)
    }

    fn normalize_part(&mut self, at: Block, value: &Value<'a>, depth: usize) -> Option<Exit<'a>> {
        if depth > DEEPEST_DATA {
            return self.refuse(Reason::GrowingData);
        }
        let mut exits = Vec::new();
        for (at, value) in self.force(at, value) {
            match &value {
                Value::Stored(shape, _) if !shape.contains(&|it| self.is_pending(it)) => {
                    exits.push((at, value));
                }
                Value::Node(node) if matches!(node.head, Head::Scalar(..)) => {
                    exits.push((at, value))
                }
                _ => {
                    for (at, node) in self.each_case(at, &value) {
                        exits.extend(self.nested(|this| this.normalize_node(at, &node, depth)));
                    }
                }
            }
        }
        self.merge(exits)
    }

    fn normalize_node(&mut self, mut at: Block, node: &Node<'a>, depth: usize) -> Option<Exit<'a>> {
        let mut fields = node.fields.clone();
        if let Head::Constructor(_) = node.head {
            for field in &mut fields {
                (at, *field) = self.normalize_part(at, field, depth + 1)?;
            }
        }
        Some((at, Value::Node(Node { fields, place: node.place.clone(), ..*node }.into())))
    }
}
