//! The accessors that cannot be generated.

use rowan::{Language, NodeOrToken};
use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use super::*;
use crate::{
    Curry, LiteralValue, Pragma, SyntaxElement, SyntaxKind::*, SyntaxNode, SyntaxToken, literal,
    names::split_qualified,
};

/// A part of a row of operands and operators.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum RowElement<T> {
    Operand(T),
    Operator(Name),
    /// A prefix minus. Only expressions have them.
    Negation(SyntaxToken),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    None,
}

impl SourceFile {
    /// Every pragma of the file, known or not, in order.
    pub fn pragmas(&self) -> impl Iterator<Item = Pragma> + use<> {
        self.syntax().descendants_with_tokens().filter_map(|it| Pragma::cast(it.into_token()?))
    }

    /// The pragmas before the first token. Only there do `LANGUAGE` and `OPTIONS` count.
    pub fn header_pragmas(&self) -> impl Iterator<Item = Pragma> + use<> {
        let leading = self.syntax().children_with_tokens().take_while(|it| it.kind().is_trivia());
        leading.filter_map(|it| Pragma::cast(it.into_token()?))
    }
}

fn is_name(kind: crate::SyntaxKind) -> bool {
    kind.is_identifier() || kind.is_operator() || kind == UNDERSCORE
}

impl Name {
    /// The identifier or operator, without parentheses or backquotes.
    pub fn token(&self) -> Option<SyntaxToken> {
        tokens(self.syntax()).find(|it| is_name(it.kind()))
    }

    /// The name without its qualifier: `map` for `Data.List.map`, `+` for `(+)`.
    pub fn text(&self) -> SmolStr {
        self.read(|text| split_qualified(text).1.into()).unwrap_or_default()
    }

    /// `Data.List` for `Data.List.map`.
    pub fn qualifier(&self) -> Option<SmolStr> {
        self.read(|text| split_qualified(text).0.map(SmolStr::from))?
    }

    /// Reads the text of [`Name::token`] without making a handle for it.
    fn read<T>(&self, read: impl FnOnce(&str) -> T) -> Option<T> {
        let green = self.syntax().green();
        let mut tokens = green.children().filter_map(NodeOrToken::into_token);
        tokens.find(|it| is_name(Curry::kind_from_raw(it.kind()))).map(|it| read(it.text()))
    }

    /// Where [`Name::text`] stands.
    pub fn unqualified_range(&self) -> TextRange {
        let Some(token) = self.token() else { return self.syntax().text_range() };
        let end = token.text_range().end();
        TextRange::new(end - TextSize::of(split_qualified(token.text()).1), end)
    }

    /// Whether the name is made of symbols, however it is used.
    pub fn is_symbolic(&self) -> bool {
        self.token().is_some_and(|it| it.kind().is_operator())
    }
}

impl ModuleName {
    /// The whole name, with its dots.
    pub fn text(&self) -> SmolStr {
        self.syntax().first_token().map(|it| it.text().into()).unwrap_or_default()
    }
}

impl Literal {
    /// The value, with its sign. `None` if the literal is malformed, which is a syntax error.
    pub fn value(&self) -> Option<LiteralValue> {
        let token = self.syntax().last_token()?;
        match (literal::value(token.kind(), token.text())?, self.minus_token()) {
            (LiteralValue::Int(value), Some(_)) => Some(LiteralValue::Int(-value)),
            (LiteralValue::Float(value), Some(_)) => Some(LiteralValue::Float(-value)),
            (value, _) => Some(value),
        }
    }
}

impl FixityDecl {
    pub fn associativity(&self) -> Associativity {
        match self.syntax().first_token().map(|it| it.kind()) {
            Some(INFIXL_KW) => Associativity::Left,
            Some(INFIXR_KW) => Associativity::Right,
            _ => Associativity::None,
        }
    }
}

impl FunDep {
    /// The variables before the arrow.
    pub fn determining(&self) -> impl Iterator<Item = Name> + use<> {
        names(self.syntax().children_with_tokens().take_while(|it| it.kind() != ARROW))
    }

    /// The variables after the arrow.
    pub fn determined(&self) -> impl Iterator<Item = Name> + use<> {
        names(self.syntax().children_with_tokens().skip_while(|it| it.kind() != ARROW))
    }
}

impl Constructor {
    pub fn name(&self) -> Option<Name> {
        support::child(self.syntax())
    }
}

impl Lhs {
    /// The function that the rule defines.
    pub fn name(&self) -> Option<Name> {
        let mut lhs = self.clone();
        while let Lhs::NestedLhs(nested) = &lhs {
            lhs = nested.lhs()?;
        }
        support::child(lhs.syntax())
    }

    /// All the argument patterns, from left to right.
    pub fn patterns(&self) -> Vec<Pat> {
        let layers = std::iter::successors(Some(self.clone()), |it| support::child(it.syntax()));
        let layers: Vec<Lhs> = layers.collect();
        layers.iter().rev().flat_map(|it| support::children(it.syntax())).collect()
    }
}

impl InfixLhs {
    /// Both sides and the operator as one row, for splitting it elsewhere when the operator turns
    /// out to be a constructor.
    pub fn elements(&self) -> impl Iterator<Item = RowElement<Pat>> + use<> {
        row(self.syntax()).flat_map(|element| match element {
            RowElement::Operand(Pat::OperatorPat(side)) => side.elements().collect(),
            element => vec![element],
        })
    }
}

impl OperatorPat {
    /// Operands and operators in turn, with an operand at each end.
    pub fn elements(&self) -> impl Iterator<Item = RowElement<Pat>> + use<> {
        row(self.syntax())
    }
}

impl OperatorExpr {
    /// Operands and operators in turn, with an operand at each end. Negations precede an operand.
    pub fn elements(&self) -> impl Iterator<Item = RowElement<Expr>> + use<> {
        row(self.syntax())
    }
}

impl TupleConstructorType {
    pub fn arity(&self) -> usize {
        tuple_arity(self.syntax())
    }
}

impl TupleConstructorPat {
    pub fn arity(&self) -> usize {
        tuple_arity(self.syntax())
    }
}

impl TupleConstructorExpr {
    pub fn arity(&self) -> usize {
        tuple_arity(self.syntax())
    }
}

impl WhereClause {
    pub fn decls(&self) -> impl Iterator<Item = Decl> + use<> {
        self.block().into_iter().flat_map(|it| it.decls())
    }
}

impl LetExpr {
    pub fn decls(&self) -> impl Iterator<Item = Decl> + use<> {
        self.block().into_iter().flat_map(|it| it.decls())
    }
}

impl LetStmt {
    pub fn decls(&self) -> impl Iterator<Item = Decl> + use<> {
        self.block().into_iter().flat_map(|it| it.decls())
    }
}

impl DoExpr {
    pub fn stmts(&self) -> impl Iterator<Item = Stmt> + use<> {
        self.block().into_iter().flat_map(|it| it.stmts())
    }
}

impl CaseExpr {
    pub fn alternatives(&self) -> impl Iterator<Item = Alternative> + use<> {
        self.block().into_iter().flat_map(|it| it.alternatives())
    }
}

fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.children_with_tokens().filter_map(NodeOrToken::into_token)
}

fn names(elements: impl Iterator<Item = SyntaxElement>) -> impl Iterator<Item = Name> {
    elements.filter_map(|it| Name::cast(it.into_node()?))
}

fn tuple_arity(node: &SyntaxNode) -> usize {
    tokens(node).filter(|it| it.kind() == COMMA).count() + 1
}

fn row<T: AstNode<Language = Curry>>(
    node: &SyntaxNode,
) -> impl Iterator<Item = RowElement<T>> + use<T> {
    node.children_with_tokens().filter_map(|element| match element {
        NodeOrToken::Token(token) => (token.kind() == MINUS).then_some(RowElement::Negation(token)),
        NodeOrToken::Node(node) if node.kind() == NAME => {
            Name::cast(node).map(RowElement::Operator)
        }
        NodeOrToken::Node(node) => T::cast(node).map(RowElement::Operand),
    })
}
