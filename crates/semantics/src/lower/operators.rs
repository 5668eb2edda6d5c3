//! Gives each operator of a row its operands, by the rules of the Haskell 2010 report, section 10.6.

use haldi_core::{Associativity, Fixity};
use haldi_syntax::ast;
use text_size::TextRange;

use super::rules::BodyLowering;
use crate::{
    Code, Definition, Diagnostic, Edit, Name,
    scope::{DEFAULT_FIXITY, Lookup},
};

const NEGATION: Fixity = Fixity { associativity: Associativity::Left, precedence: 6 };

#[derive(Debug, Clone)]
pub(super) struct Operator {
    /// `None` for a prefix minus.
    name: Option<Name>,
    range: TextRange,
    fixity: Fixity,
}

pub(super) enum Element<Node, Payload> {
    Operand(Node, TextRange),
    Infix(Operator, Payload),
    Negation(TextRange),
}

/// One step of building the tree.
pub(super) enum Step<Node, Payload> {
    Infix(Node, Payload, Node),
    Negate(Node),
}

/// The side of an operator on which an operand stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

impl Operator {
    pub(super) fn negation(range: TextRange) -> Self {
        Operator { name: None, range, fixity: NEGATION }
    }

    /// Whether it may stand at the top of the given operand of `parent`, without brackets.
    fn fits_under(&self, parent: &Operator, side: Side) -> bool {
        let leans = match side {
            Side::Left => Associativity::Left,
            Side::Right => Associativity::Right,
        };
        let (own, parent) = (self.fixity, parent.fixity);
        own.precedence > parent.precedence || (own == parent && own.associativity == leans)
    }

    fn describe(&self) -> String {
        let keyword = match self.fixity.associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::None => "infix",
        };
        match &self.name {
            Some(name) => format!("`{name}` ({keyword} {})", self.fixity.precedence),
            None => format!("a negation (precedence {})", self.fixity.precedence),
        }
    }
}

struct Stacks<Node, Payload> {
    operands: Vec<(Node, TextRange)>,
    operators: Vec<(Operator, Option<Payload>)>,
    last_applied: Option<Operator>,
}

impl BodyLowering<'_> {
    /// `None` if the name has no single meaning.
    pub(super) fn operator(&self, name: &ast::Name) -> Option<Operator> {
        let fixity = match self.lookup(name) {
            Lookup::Found(Definition::Local(_, local)) => {
                self.fixities.get(&local).copied().unwrap_or(DEFAULT_FIXITY)
            }
            Lookup::Found(Definition::Value(value)) => {
                self.resolver.scope.fixity(self.resolver.db, value, name.qualifier().is_some())
            }
            _ => return None,
        };
        Some(Operator { name: Some(name.text()), range: self.resolver.range(name), fixity })
    }

    /// The tree of a row, and the operator at its root. `None` if an operand is missing.
    pub(super) fn associate<Node, Payload>(
        &mut self,
        row: Vec<Element<Node, Payload>>,
        mut build: impl FnMut(&mut Self, Step<Node, Payload>, TextRange) -> Node,
    ) -> Option<(Node, Option<Operator>)> {
        let mut stacks = Stacks { operands: Vec::new(), operators: Vec::new(), last_applied: None };
        let mut conflict = None;
        let mut row = row.into_iter().peekable();
        while let Some(element) = row.next() {
            match element {
                Element::Operand(node, range) => stacks.operands.push((node, range)),
                Element::Negation(range) => {
                    let negation = Operator::negation(range);
                    if let Some((before, _)) = stacks.operators.last()
                        && !negation.fits_under(before, Side::Right)
                    {
                        let negated = match row.peek() {
                            Some(Element::Operand(_, operand)) => range.cover(*operand),
                            _ => range,
                        };
                        conflict
                            .get_or_insert_with(|| bracket(cannot_mix(before, &negation), negated));
                    }
                    stacks.operators.push((negation, None));
                }
                Element::Infix(operator, payload) => {
                    while let Some((before, _)) = stacks.operators.last()
                        && !operator.fits_under(before, Side::Right)
                    {
                        if !before.fits_under(&operator, Side::Left) {
                            conflict.get_or_insert_with(|| cannot_mix(before, &operator));
                        }
                        self.apply_top(&mut stacks, &mut build)?;
                    }
                    stacks.operators.push((operator, Some(payload)));
                }
            }
        }
        while !stacks.operators.is_empty() {
            self.apply_top(&mut stacks, &mut build)?;
        }
        if let Some(conflict) = conflict {
            self.report_malformed(conflict);
        }
        Some((stacks.operands.pop()?.0, stacks.last_applied))
    }

    fn apply_top<Node, Payload>(
        &mut self,
        stacks: &mut Stacks<Node, Payload>,
        build: &mut impl FnMut(&mut Self, Step<Node, Payload>, TextRange) -> Node,
    ) -> Option<()> {
        let (operator, payload) = stacks.operators.pop()?;
        let (right, end) = stacks.operands.pop()?;
        let (step, start) = match payload {
            Some(payload) => {
                let (left, start) = stacks.operands.pop()?;
                (Step::Infix(left, payload, right), start)
            }
            None => (Step::Negate(right), operator.range),
        };
        stacks.operands.push((build(self, step, start.cover(end)), start.cover(end)));
        stacks.last_applied = Some(operator);
        Some(())
    }

    /// Checks an operand that stands alone beside `operator`, with `root` at its top.
    pub(super) fn check_operand(
        &mut self,
        operator: &Operator,
        side: Side,
        root: &Operator,
        operand: TextRange,
    ) {
        if !root.fits_under(operator, side) {
            let (name, root) = (operator.name.as_deref().unwrap_or("-"), root.describe());
            let message = format!("this operand of `{name}` needs brackets");
            let note = format!(
                "It holds {root}, which does not bind tighter than {}.",
                operator.describe()
            );
            let error = Diagnostic::new(Code::OperatorConflict, operand, message).with_note(note);
            self.resolver.report(bracket(error, operand));
        }
    }
}

fn cannot_mix(first: &Operator, second: &Operator) -> Diagnostic {
    let message = match first.name == second.name && first.name.is_some() {
        true => format!("{} cannot be chained without brackets", first.describe()),
        false => format!(
            "{} and {} cannot be mixed without brackets",
            first.describe(),
            second.describe()
        ),
    };
    Diagnostic::new(Code::OperatorConflict, first.range.cover(second.range), message)
}

/// Offers to put `range` in brackets.
pub(super) fn bracket(mut error: Diagnostic, range: TextRange) -> Diagnostic {
    let edits = vec![Edit::insert(range.start(), "("), Edit::insert(range.end(), ")")];
    error.fixes.push(crate::Fix { title: "Add brackets".to_owned(), edits });
    error
}
