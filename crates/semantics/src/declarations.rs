//! The checks that the top level and every `let` or `where` block have in common.

use std::{collections::hash_map::Entry, hash::Hash};

use haldi_core::{Associativity, Fixity};
use haldi_syntax::{AstNode, LiteralValue, ast};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::{
    Code, Diagnostic, Name, diagnostics::suggest_nearest, outline::DEFAULT_SUFFIX,
    resolved::Remarks, scope::DEFAULT_FIXITY,
};

pub(crate) fn rule_name(declaration: &ast::Decl) -> Option<ast::Name> {
    match declaration {
        ast::Decl::Rule(rule) => rule.lhs()?.name(),
        _ => None,
    }
}

/// The rules in the body of a class or an instance, each with its function's name.
pub(crate) fn rules_in(
    members: Option<ast::WhereClause>,
) -> impl Iterator<Item = (ast::Name, ast::Decl)> {
    let members = members.into_iter().flat_map(|clause| clause.decls());
    members.filter_map(|member| Some((rule_name(&member)?, member)))
}

/// The `f` of `f'default`.
pub(crate) fn default_rule_target(name: TextRange) -> TextRange {
    TextRange::new(name.start(), name.end() - TextSize::of(DEFAULT_SUFFIX))
}

/// Notices the rules of a function that do not stand together.
#[derive(Default)]
pub(crate) struct Adjacency {
    previous: Option<Name>,
    first_rules: FxHashMap<Name, TextRange>,
}

impl Adjacency {
    /// Takes the next declaration: a rule of this function, or anything else.
    pub(crate) fn next(&mut self, rule: Option<&ast::Name>, remarks: &mut Remarks) {
        let previous = std::mem::replace(&mut self.previous, rule.map(ast::Name::text));
        let Some(rule) = rule.filter(|_| previous != self.previous) else { return };
        let range = rule.unqualified_range() + remarks.offset;
        let first = *self.first_rules.entry(rule.text()).or_insert(range);
        if first != range {
            let message = format!("the rules of `{}` do not stand together", rule.text());
            let warning = Diagnostic::new(Code::DisjoinedRules, range, message)
                .with_label(first, "the first rule")
                .with_note("They all belong to one function. Was another name meant here?");
            remarks.report(warning);
        }
    }
}

/// Each operator that the declarations name, with its fixity and the place of its name.
pub(crate) fn fixities<Operator: Copy + Eq + Hash>(
    declarations: &[ast::FixityDecl],
    defined_here: impl Fn(&str) -> Option<Operator>,
    is_lost: impl Fn(&str) -> bool,
    remarks: &mut Remarks,
) -> Vec<(Operator, Fixity, TextRange)> {
    let mut declared_at = FxHashMap::default();
    let mut fixities = Vec::new();
    for declaration in declarations {
        let fixity = read_fixity(declaration, remarks);
        for name in declaration.operators() {
            let (text, range) = (name.text(), name.unqualified_range() + remarks.offset);
            match defined_here(&text).map(|operator| declared_at.entry(operator)) {
                Some(Entry::Vacant(entry)) => {
                    fixities.push((*entry.key(), fixity, range));
                    entry.insert(range);
                }
                Some(Entry::Occupied(first)) => {
                    let message = format!("`{text}` has a fixity already");
                    let error = Diagnostic::new(Code::InvalidFixity, range, message);
                    remarks.report(error.with_label(*first.get(), "declared here"));
                }
                None if is_lost(&text) => {}
                None => {
                    let message = format!("`{text}` has a fixity here, but no definition");
                    let note = "A fixity must be declared in the same block as its operator.";
                    remarks.report(
                        Diagnostic::new(Code::InvalidFixity, range, message).with_note(note),
                    );
                }
            }
        }
    }
    fixities
}

fn read_fixity(declaration: &ast::FixityDecl, remarks: &mut Remarks) -> Fixity {
    let associativity = match declaration.associativity() {
        ast::Associativity::Left => Associativity::Left,
        ast::Associativity::Right => Associativity::Right,
        ast::Associativity::None => Associativity::None,
    };
    let precedence = declaration.precedence().and_then(|literal| {
        let LiteralValue::Int(value) = literal.value()? else { return None };
        let precedence = u8::try_from(value).ok().filter(|&it| it <= DEFAULT_FIXITY.precedence);
        if precedence.is_none() {
            let range = literal.syntax().text_range() + remarks.offset;
            let message = "a precedence must be between 0 and 9";
            remarks.report(Diagnostic::new(Code::InvalidFixity, range, message));
        }
        precedence
    });
    Fixity { associativity, precedence: precedence.unwrap_or(DEFAULT_FIXITY.precedence) }
}

pub(crate) fn defined_twice(name: &str, first: TextRange, again: TextRange) -> Diagnostic {
    Diagnostic::new(Code::DuplicateDefinition, again, format!("`{name}` is defined twice"))
        .with_label(first, "the first definition")
}

pub(crate) fn second_signature(name: &str, first: TextRange, again: TextRange) -> Diagnostic {
    Diagnostic::new(Code::DuplicateSignature, again, format!("`{name}` has a signature already"))
        .with_label(first, "the first signature")
}

pub(crate) fn lone_signature<'a>(
    name: &str,
    range: TextRange,
    unsigned: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let message = format!("`{name}` has a signature, but no definition");
    let error = Diagnostic::new(Code::SignatureWithoutDefinition, range, message);
    suggest_nearest(error, name, unsigned)
}
