//! Equations as rules, and goals as terms.

use haldi_rewriting::Variable;
use haldi_semantics::{Code, Diagnostic};
use indexmap::IndexMap;
use smol_str::SmolStr;
use text_size::TextRange;

use super::{
    Module, attributes,
    mixfix::{Root, Tree},
    outline::{Keyword, Statement, unsupported},
    terms::{Errors, only},
    tokens::{Token, outermost, split_at, syntax_error},
};
use crate::{
    deeper,
    system::{Condition, Rule, SortId, SymbolId, Term},
};

/// The variables of a rule, in the order in which its patterns bind them.
#[derive(Default)]
struct Scope {
    variables: IndexMap<SmolStr, SortId>,
    unbound: IndexMap<SmolStr, TextRange>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Pattern,
    Expression,
}

impl Module {
    /// `None` for an equation that is not to be run.
    pub(super) fn equation(&self, statement: &Statement<'_>) -> Result<Option<Rule>, Errors> {
        let range = statement.range;
        let tokens = match &statement.tokens[..] {
            [
                Token { text: "[", .. },
                _,
                Token { text: "]", .. },
                Token { text: ":", .. },
                rest @ ..,
            ] => rest,
            tokens => tokens,
        };
        let (tokens, usage) = attributes::of_equation(tokens);
        let is_conditional = statement.keyword == Keyword::ConditionalEquation;
        let error = |message| vec![syntax_error(range, message)];
        let (equation, condition) = match (condition_start(tokens), is_conditional) {
            (Some(at), true) => (&tokens[..at], Some(&tokens[at + 1..])),
            (None, true) => return Err(error("expected `ceq LEFT = RIGHT if CONDITION .`")),
            (Some(_), false) if self.grammar.starting_with("if").len() == 1 => {
                return Err(error("an equation with a condition starts with `ceq`"));
            }
            _ => (tokens, None),
        };
        let sides = split_at(equation, "=")
            .ok_or_else(|| error("expected `eq LEFT = RIGHT .`, with spaces around the `=`"))?;
        let (left, right) = self.pair(sides, range)?;
        match left.root {
            Root::Variable(..) if !usage.is_for_show => {
                return Err(vec![syntax_error(left.range, "a left side cannot be a variable")]);
            }
            Root::Symbol(symbol) if symbol <= SymbolId::ELIDED => {
                return Err(vec![unsupported(left.range, "equations for built-in operators")]);
            }
            _ => {}
        }

        let mut scope = Scope::default();
        let left = self.term(&left, Role::Pattern, &mut scope);
        let (mut conditions, mut rest) = (Vec::new(), condition);
        while let Some(tokens) = rest {
            let split = split_at(tokens, "/\\");
            conditions.push(self.condition(split.map_or(tokens, |it| it.0), range, &mut scope)?);
            rest = split.map(|it| it.1);
        }
        let right = self.term(&right, Role::Expression, &mut scope);
        if usage.is_for_show {
            return Ok(None);
        }
        scope.require_bound("does not occur on the left side")?;
        let (variables, is_default) = (scope.variables.into_iter().collect(), usage.is_default);
        Ok(Some(Rule { left, conditions, right, variables, is_default, range: Some(range) }))
    }

    fn condition(
        &self,
        tokens: &[Token<'_>],
        place: TextRange,
        scope: &mut Scope,
    ) -> Result<Condition, Errors> {
        if let Some(sides) = split_at(tokens, ":=") {
            let (pattern, term) = self.pair(sides, place)?;
            let term = self.term(&term, Role::Expression, scope);
            return Ok(Condition { pattern: self.term(&pattern, Role::Pattern, scope), term });
        }
        if let Some(sides) = split_at(tokens, "=") {
            let sides = <[_; 2]>::from(self.pair(sides, place)?);
            let sides = sides.map(|it| self.term(&it, Role::Expression, scope));
            return Ok(Condition::that(Term::Call(SymbolId::EQUAL, sides.into())));
        }
        if let [.., colon @ Token { text: ":" | "::", .. }, sort] = tokens
            && self.sort_named(sort.text).is_some()
        {
            return Err(vec![unsupported(colon.range.cover(sort.range), "membership tests")]);
        }
        let mut readings = self.readings(tokens, place)?;
        let range = readings[0].tree.range;
        readings.retain(|it| it.tree.kind == self.system[SortId::BOOL].kind);
        if readings.is_empty() {
            let message = "a condition must have the built-in sort `Bool`, or be an equation";
            return Err(vec![Diagnostic::new(Code::TypeMismatch, range, message)]);
        }
        Ok(Condition::that(self.term(&*only(&readings)?, Role::Expression, scope)))
    }

    pub(super) fn ground_term(
        &self,
        tokens: &[Token<'_>],
        place: TextRange,
    ) -> Result<Term, Errors> {
        let (tree, mut scope) = (only(&self.readings(tokens, place)?)?, Scope::default());
        let term = self.term(&tree, Role::Expression, &mut scope);
        scope.require_bound("cannot stand in a goal").map(|()| term)
    }

    fn term(&self, tree: &Tree, role: Role, scope: &mut Scope) -> Term {
        match &tree.root {
            Root::Symbol(symbol) => {
                let arguments =
                    tree.arguments.iter().map(|it| deeper(|| self.term(it, role, scope)));
                self.system.apply(*symbol, arguments.collect())
            }
            Root::Variable(name, sort) => {
                if role == Role::Expression && !scope.variables.contains_key(name) {
                    scope.unbound.entry(name.clone()).or_insert(tree.range);
                }
                Term::Variable(Variable(scope.variables.insert_full(name.clone(), *sort).0))
            }
        }
    }
}

impl Scope {
    fn require_bound(&self, complaint: &str) -> Result<(), Errors> {
        let error = |(name, &range)| {
            Diagnostic::new(Code::UnknownName, range, format!("the variable `{name}` {complaint}"))
        };
        if self.unbound.is_empty() { Ok(()) } else { Err(self.unbound.iter().map(error).collect()) }
    }
}

/// The last `if` that no `fi` closes.
fn condition_start(tokens: &[Token<'_>]) -> Option<usize> {
    let mut open = Vec::new();
    for at in outermost(tokens) {
        match tokens[at].text {
            "if" => open.push(at),
            "fi" => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}
