//! Where a pattern and a term part ways.

use haldi_core::{Constructor, ConstructorKind, Literal, Pattern};
use haldi_machine::{Node, Term};

use crate::scene::Scene;

/// The leftmost part of the pattern that the term contradicts, and what the term has there.
pub(super) fn find(scene: &Scene<'_>, pattern: &Pattern, node: Node) -> Option<(String, String)> {
    let mut unvisited = vec![(pattern, node)];
    while let Some((pattern, node)) = unvisited.pop() {
        let term = scene.machine.term(node);
        if term.is_unevaluated() || matches!(term, Term::Variable(_)) {
            continue;
        }
        let wanted = match (pattern, &term) {
            (Pattern::Wildcard | Pattern::Var(_), _) => continue,
            (Pattern::As(_, inner), _) => {
                unvisited.push((inner, node));
                continue;
            }
            (Pattern::Literal(literal), _) => match term_of(literal) {
                wanted if wanted == term => continue,
                wanted => scene.printer().print_term(wanted),
            },
            (Pattern::Constructor(id, patterns), _) => {
                let wanted = scene.machine.program().constructor(*id);
                if let Term::Constructor(found, fields) = &term
                    && found.name == wanted.name
                {
                    unvisited.extend(patterns.iter().zip(fields.iter().copied()).rev());
                    continue;
                }
                skeleton(&wanted)
            }
        };
        return Some((wanted, scene.print(node)));
    }
    None
}

pub(crate) fn term_of(literal: &Literal) -> Term {
    match literal {
        Literal::Int(value) => Term::Int(value.clone()),
        Literal::Float(value) => Term::Float(*value),
        Literal::Char(value) => Term::Char(*value),
    }
}

/// The constructor with `_` in each field.
pub(crate) fn skeleton(constructor: &Constructor) -> String {
    let (name, arity) = (constructor.name.name.as_str(), constructor.arity as usize);
    match constructor.kind {
        ConstructorKind::Tuple => format!("({})", vec!["_"; arity].join(",")),
        _ if arity == 2 && !name.starts_with(char::is_alphabetic) => format!("_ {name} _"),
        _ => format!("{name}{}", " _".repeat(arity)),
    }
}
