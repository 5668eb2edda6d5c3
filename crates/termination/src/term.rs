//! The terms of first-order rules, as far as their sizes can be told.

use std::rc::Rc;

use haldi_core::ConId;
use smol_str::SmolStr;

use crate::{deeper, shape::Code, view::ProcedureId};

/// A larger term is unknown. That also bounds every recursion on terms.
const MOST_NODES: usize = 200;

#[derive(Debug, Clone)]
pub(crate) struct Term(Rc<Node>);

#[derive(Debug)]
struct Node {
    head: Head,
    parts: Vec<Term>,
    nodes: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Head {
    /// Numbered within its procedure.
    Variable(usize),
    /// A literal or a primitive's result, as text. It has no size.
    Atom(SmolStr),
    Constructor(ConId),
    Code(Code),
    Call(ProcedureId),
    /// Any one of its parts.
    Either,
    /// Something inside its one part, and smaller by at least so much.
    Inside(i64),
    /// A variable that the rule declares free.
    Extra(SmolStr),
    Unknown,
}

impl Term {
    pub(crate) fn new(head: Head, parts: Vec<Term>) -> Term {
        match 1 + parts.iter().map(|it| it.0.nodes).sum::<usize>() {
            nodes @ ..=MOST_NODES => Term(Rc::new(Node { head, parts, nodes })),
            _ => Term::unknown(),
        }
    }

    pub(crate) fn leaf(head: Head) -> Term {
        Term::new(head, Vec::new())
    }

    pub(crate) fn unknown() -> Term {
        Term::leaf(Head::Unknown)
    }

    pub(crate) fn head(&self) -> &Head {
        &self.0.head
    }

    pub(crate) fn parts(&self) -> &[Term] {
        &self.0.parts
    }

    /// With each variable that a pattern has matched replaced by that pattern.
    pub(crate) fn refined(&self, matched: &[(usize, Term)]) -> Term {
        match self.head() {
            Head::Variable(variable) => match matched.iter().find(|it| it.0 == *variable) {
                Some((_, pattern)) => deeper(|| pattern.refined(matched)),
                None => self.clone(),
            },
            _ if self.parts().is_empty() => self.clone(),
            head => {
                Term::new(head.clone(), self.parts().iter().map(|it| it.refined(matched)).collect())
            }
        }
    }

    /// Whether the two have different constructors in some place.
    pub(crate) fn clashes_with(&self, other: &Term) -> bool {
        match (self.head(), other.head()) {
            (Head::Constructor(a), Head::Constructor(b)) => {
                a != b || self.parts().iter().zip(other.parts()).any(|(a, b)| a.clashes_with(b))
            }
            _ => false,
        }
    }
}
