//! Shapes as C types: a tag, and a union of the variants' fields.
//!
//! A shape of one word is a plain `word`, and one of no words is not stored at all.

use std::fmt::Write;

use indexmap::IndexMap;
use itertools::Itertools;

use crate::{
    catalog::Catalog,
    layout::{self, Form, Layout},
    shape::{Head, Scalar, Shape, Variant},
};

#[derive(Default)]
pub(crate) struct Structs {
    names: IndexMap<Shape, String>,
    tags: IndexMap<Head, String>,
    /// Each after those that it contains.
    definitions: String,
}

/// A name of the user's, reduced to what can stand in a C identifier or a comment.
pub(crate) fn identifier(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    match (name, words.take(4).join("_")) {
        ("[]", _) => "Nil".to_owned(),
        (":", _) => "Cons".to_owned(),
        (_, words) if !words.is_empty() => words,
        _ if name.starts_with('(') => "Tuple".to_owned(),
        _ => "operator".to_owned(),
    }
}

impl Structs {
    /// The name of a tag's constant, which is also that of its member in a union.
    pub(crate) fn tag(&mut self, catalog: &Catalog<'_>, head: Head) -> String {
        let head = head.class();
        if let Head::Fault(ending) = head {
            return format!("-{}", ending.c_name());
        }
        if !self.tags.contains_key(&head) {
            let name = format!("C_{}", identifier(&catalog.name(head)));
            let is_taken = self.tags.values().contains(&name);
            // No identifier has two underscores in a row.
            let name = if is_taken { format!("{name}__{}", self.tags.len()) } else { name };
            self.tags.insert(head, name);
        }
        self.tags[&head].clone()
    }

    pub(crate) fn name(&mut self, catalog: &Catalog<'_>, shape: &Shape) -> String {
        if shape.words() <= 1 {
            return "word".to_owned();
        }
        if let Some(name) = self.names.get(shape) {
            return name.clone();
        }
        let members = match shape.variants() {
            [only] => format!("  {}\n", self.fields(catalog, only)),
            variants => {
                let members = variants.iter().filter(|it| it.words() > 0).map(|variant| {
                    let tag = self.tag(catalog, variant.head);
                    match variant.head.has_word() {
                        true => format!("    word {tag};\n"),
                        false => {
                            format!("    struct {{ {} }} {tag};\n", self.fields(catalog, variant))
                        }
                    }
                });
                format!("  word tag;\n  union {{\n{}  }} as;\n", members.collect::<String>())
            }
        };
        let hint = shape.variants().iter().max_by_key(|it| it.words()).map(|it| it.head);
        let hint = identifier(&hint.map(|head| catalog.name(head)).unwrap_or_default());
        let name = format!("t{}_{hint}", self.names.len() + 1);
        let _ = writeln!(self.definitions, "typedef struct {{\n{members}}} {name};\n");
        self.names.insert(shape.clone(), name.clone());
        name
    }

    fn fields(&mut self, catalog: &Catalog<'_>, variant: &Variant) -> String {
        let stored = variant.fields.iter().enumerate().filter(|(_, field)| field.words() > 0);
        stored.map(|(index, field)| format!("{} f{index};", self.name(catalog, field))).join(" ")
    }

    pub(crate) fn tag_place(shape: &Shape, place: &str) -> String {
        if shape.words() == 1 { place.to_owned() } else { format!("{place}.tag") }
    }

    /// Where a scalar variant has its word.
    pub(crate) fn variant_place(
        &mut self,
        catalog: &Catalog<'_>,
        shape: &Shape,
        head: Head,
        place: &str,
    ) -> String {
        match shape.is_tagged() && !matches!(head, Head::Fault(_)) {
            true => format!("{place}.as.{}", self.tag(catalog, head)),
            false => place.to_owned(),
        }
    }

    pub(crate) fn field_place(shape: &Shape, variant_place: &str, index: usize) -> String {
        match shape.words() == 1 && !shape.is_tagged() {
            true => variant_place.to_owned(),
            false => format!("{variant_place}.f{index}"),
        }
    }

    pub(crate) fn text(&self, catalog: &Catalog<'_>) -> String {
        let tags =
            self.tags.iter().map(|(&head, name)| format!("  {name} = {},\n", catalog.tag(head)));
        match tags.collect::<String>().as_str() {
            "" => self.definitions.clone(),
            tags => format!("enum {{\n{tags}}};\n\n{}", self.definitions),
        }
    }
}

/// The same arrangement, for a debugger.
pub(crate) fn layout(catalog: &Catalog<'_>, shape: &Shape) -> Layout {
    let variant = |Variant { head, fields }: &Variant| layout::Variant {
        tag: catalog.tag(*head),
        fields: fields.iter().map(|field| layout(catalog, field)).collect(),
        form: match *head {
            Head::Scalar(Scalar::Char, known) => Form::Char(known),
            Head::Scalar(Scalar::Int | Scalar::Mailbox, known) => Form::Int(known),
            Head::Constructor(id) => {
                Form::Constructor(catalog.name(*head), catalog.constructor(id).kind.clone())
            }
            Head::Code(_) => Form::Code(catalog.name(*head)),
            Head::Fault(ending) => Form::Undefined(ending),
        },
    };
    Layout { variants: shape.variants().iter().map(variant).collect() }
}
