//! Text to a formula, by precedence climbing. It stops at the first error.

use std::ops::Range;

use crate::{
    Atom, Binary, Fact, Node, NodeId, Quantifier, SyntaxError, Term, Unary, Value, Variable,
    deeper,
    fact::unescape,
    formula::Tree,
    lexer::{Kind, Token, token},
};

type Parsed<T> = Result<T, SyntaxError>;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Iff,
    Implies,
    Or,
    And,
    Temporal,
    Prefix,
}

pub(crate) fn parse(text: &str, max_nesting: usize) -> Parsed<Tree> {
    let tree = Tree { text: text.to_owned(), ..Tree::default() };
    let next = token(text, 0);
    let mut parser = Parser { text, next, end: 0, depth: 0, max_nesting, scope: vec![], tree };
    parser.formula(Precedence::Iff)?;
    match parser.next.kind {
        Kind::End => Ok(parser.tree),
        Kind::Close => Err(parser.error("this `)` closes nothing")),
        _ => Err(parser.expected("an operator")),
    }
}

struct Parser<'a> {
    text: &'a str,
    next: Token,
    /// Where the last token ended.
    end: usize,
    depth: usize,
    max_nesting: usize,
    scope: Vec<(&'a str, Variable)>,
    tree: Tree,
}

impl<'a> Parser<'a> {
    /// Reads operators that bind at least as tightly as `loosest`.
    fn formula(&mut self, loosest: Precedence) -> Parsed<NodeId> {
        self.nested(|parser| {
            let start = parser.next.range.start;
            let mut left = parser.operand()?;
            while let Some((kind, precedence)) = parser.infix().filter(|it| it.1 >= loosest) {
                let node = match kind {
                    Kind::Binary(operator) => {
                        parser.bump();
                        Node::Binary(operator, left, parser.formula(precedence)?)
                    }
                    Kind::And => Node::And(parser.chain(left, kind, Precedence::Temporal)?),
                    _ => Node::Or(parser.chain(left, kind, Precedence::And)?),
                };
                left = parser.add(start, node);
            }
            Ok(left)
        })
    }

    fn infix(&self) -> Option<(Kind, Precedence)> {
        let temporal = |operator| Some((Kind::Binary(operator), Precedence::Temporal));
        match (self.next.kind, self.word()) {
            (kind @ Kind::Binary(Binary::Iff), _) => Some((kind, Precedence::Iff)),
            (kind @ Kind::Binary(_), _) => Some((kind, Precedence::Implies)),
            (Kind::Or, _) => Some((Kind::Or, Precedence::Or)),
            (Kind::And, _) => Some((Kind::And, Precedence::And)),
            (_, "U") => temporal(Binary::Until),
            (_, "W") => temporal(Binary::WeakUntil),
            (_, "R" | "V") => temporal(Binary::Release),
            (_, "S") => temporal(Binary::Since),
            _ => None,
        }
    }

    /// Chains are flat, so a long one is not a deep one.
    fn chain(&mut self, first: NodeId, operator: Kind, rest: Precedence) -> Parsed<Vec<NodeId>> {
        let mut operands = vec![first];
        while self.eat(operator) {
            operands.push(self.formula(rest)?);
        }
        Ok(operands)
    }

    fn operand(&mut self) -> Parsed<NodeId> {
        let start = self.next.range.start;
        if let Some(operator) = self.prefix() {
            self.bump();
            let operand = self.formula(Precedence::Prefix)?;
            return Ok(self.add(start, Node::Unary(operator, operand)));
        }
        let is_compared = matches!(self.second(), Kind::Equal | Kind::Unequal);
        let node = match (self.next.kind, self.word()) {
            (Kind::Open, _) => return self.parenthesised(),
            (Kind::Quantifier(quantifier), _) => return self.quantified(quantifier),
            (_, "forall") => return self.quantified(Quantifier::Forall),
            (_, "exists") => return self.quantified(Quantifier::Exists),
            (Kind::Word | Kind::Number | Kind::String, _) if is_compared => self.comparison()?,
            (_, word @ ("true" | "false" | "True" | "False")) => {
                self.bump();
                Node::Constant(word.eq_ignore_ascii_case("true"))
            }
            (_, word @ ("U" | "W" | "R" | "S")) => {
                let note = format!("`{word}` is an operator; for a proposition, write \"{word}\"");
                return Err(self.expected("a formula").with_note(note));
            }
            (Kind::Word | Kind::String, word) if word != "_" => Node::Atom(self.atom()?),
            _ => return Err(self.expected("a formula")),
        };
        Ok(self.add(start, node))
    }

    fn prefix(&mut self) -> Option<Unary> {
        let word = self.word();
        let is_run = word.len() > 1 && word.chars().all(|it| "XFG".contains(it));
        if is_run
            && matches!(self.second(), Kind::Word | Kind::String | Kind::Open | Kind::Unary(_))
        {
            // `GF p` is `G F p`.
            self.next.range.end = self.next.range.start + 1;
        }
        match (self.next.kind, self.word()) {
            (Kind::Unary(operator), _) => Some(operator),
            (_, "X") => Some(Unary::Next),
            (_, "F") => Some(Unary::Eventually),
            (_, "G") => Some(Unary::Always),
            (_, "Y") => Some(Unary::Previous),
            (_, "O") => Some(Unary::Once),
            (_, "H") => Some(Unary::Historically),
            _ => None,
        }
    }

    fn parenthesised(&mut self) -> Parsed<NodeId> {
        let open = self.bump();
        let inner = self.formula(Precedence::Iff)?;
        self.close(open, "an operator or `)`")?;
        Ok(inner)
    }

    fn close(&mut self, open: Range<usize>, expected: &str) -> Parsed<()> {
        match self.next.kind {
            Kind::Close => self.bump(),
            Kind::End => {
                let opened: String = self.text[open.start..].chars().take(20).collect();
                let opened = opened.split(char::is_control).next().unwrap_or_default().trim_end();
                let note = format!("the `(` at `{opened}` is not closed");
                return Err(self.expected("`)`").with_note(note));
            }
            _ => return Err(self.expected(expected)),
        };
        Ok(())
    }

    /// The body reaches as far to the right as it can.
    fn quantified(&mut self, quantifier: Quantifier) -> Parsed<NodeId> {
        let start = self.bump().start;
        self.binders(quantifier, start, "a variable")
    }

    fn binders(&mut self, quantifier: Quantifier, start: usize, expected: &str) -> Parsed<NodeId> {
        // In `forall t.G p`, the dot ends the name.
        let name = self.word().split('.').next().unwrap_or_default();
        let is_reserved = matches!(name, "_" | "true" | "false" | "forall" | "exists");
        if name.is_empty() || name.starts_with(char::is_uppercase) || is_reserved {
            let note = "write it as `forall t l. FORMULA`, with variables in lower case";
            return Err(self.expected(expected).with_note(note));
        }
        self.next.range.end = self.next.range.start + name.len();
        self.bump();
        let variable = Variable(self.tree.variables.len());
        self.tree.variables.push(name.into());
        self.scope.push((name, variable));
        let body = if self.eat(Kind::Dot) {
            self.formula(Precedence::Iff)?
        } else {
            self.eat(Kind::Comma);
            self.nested(|parser| parser.binders(quantifier, start, "a variable or `.`"))?
        };
        self.scope.pop();
        Ok(self.add(start, Node::Quantified(quantifier, variable, body)))
    }

    fn comparison(&mut self) -> Parsed<Node> {
        let start = self.next.range.start;
        let (word, is_unbound) = (self.word(), self.lookup(self.word()).is_none());
        let left = self.compared().map_err(|error| match is_unbound && word != "_" {
            true => error.with_note(format!("for a field with a value, write `{word}(VALUE)`")),
            false => error,
        })?;
        let is_negated = self.next.kind == Kind::Unequal;
        self.bump();
        let equal = Node::Equal(left, self.compared()?);
        Ok(if is_negated { Node::Unary(Unary::Not, self.add(start, equal)) } else { equal })
    }

    fn compared(&mut self) -> Parsed<Term> {
        match self.word() {
            "_" => Err(self.error("`_` cannot be compared")),
            _ => self.term(),
        }
    }

    fn atom(&mut self) -> Parsed<Atom> {
        let is_quoted = self.next.kind == Kind::String;
        if self.lookup(self.word()).is_some() && self.second() != Kind::Open {
            let message = format!("`{}` is a variable, not a proposition", self.word());
            return Err(self.error(message));
        }
        let name = &self.text[self.bump()];
        let name = if is_quoted { unescape(&name[1..name.len() - 1]) } else { name.into() };
        if self.next.kind != Kind::Open {
            let Fact { name, arguments } = Fact::parse(&name);
            return Ok(Atom { name, arguments: arguments.into_iter().map(Term::Value).collect() });
        }
        let open = self.bump();
        let mut arguments = Vec::new();
        let word = self.word();
        let is_function = !matches!(word, "" | "_") && self.lookup(word).is_none();
        if matches!(name.as_str(), "calls" | "returns") && is_function {
            self.bump();
            arguments.push(Term::Value(Value::Text(word.into())));
        } else {
            arguments.push(self.term()?);
        }
        while self.eat(Kind::Comma) {
            arguments.push(self.term()?);
        }
        self.close(open, "`,` or `)`")?;
        Ok(Atom { name, arguments })
    }

    fn term(&mut self) -> Parsed<Term> {
        let text = &self.text[self.next.range.clone()];
        let term = match self.next.kind {
            Kind::Word if text == "_" => Term::Any,
            Kind::Word if matches!(text, "true" | "false") => Term::Value(Value::parse(text)),
            Kind::Word if !text.starts_with(char::is_uppercase) => {
                Term::Variable(self.lookup(text).ok_or_else(|| {
                    let note = format!("start with `forall {text}.`, or write \"{text}\" for text");
                    self.error(format!("the variable `{text}` is not bound")).with_note(note)
                })?)
            }
            Kind::Word | Kind::Number | Kind::String => Term::Value(Value::parse(text)),
            _ => return Err(self.expected("a variable or a value")),
        };
        self.bump();
        Ok(term)
    }

    fn lookup(&self, name: &str) -> Option<Variable> {
        self.scope.iter().rev().find(|(bound, _)| *bound == name).map(|(_, variable)| *variable)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= self.max_nesting {
            let message = format!("the formula is nested more than {} deep", self.max_nesting);
            return Err(SyntaxError { is_limit: true, ..self.error(message) });
        }
        self.depth += 1;
        let parsed = deeper(|| parse(self))?;
        self.depth -= 1;
        Ok(parsed)
    }

    fn add(&mut self, start: usize, node: Node) -> NodeId {
        self.tree.nodes.push((node, start..self.end));
        NodeId(self.tree.nodes.len() - 1)
    }

    /// The next token if it is a word, and otherwise nothing.
    fn word(&self) -> &'a str {
        if self.next.kind == Kind::Word { &self.text[self.next.range.clone()] } else { "" }
    }

    fn second(&self) -> Kind {
        token(self.text, self.next.range.end).kind
    }

    fn bump(&mut self) -> Range<usize> {
        self.end = self.next.range.end;
        std::mem::replace(&mut self.next, token(self.text, self.end)).range
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let is_next = self.next.kind == kind;
        if is_next {
            self.bump();
        }
        is_next
    }

    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.text, self.next.range.clone(), message)
    }

    fn expected(&self, what: &str) -> SyntaxError {
        SyntaxError::unexpected(self.text, &self.next, what)
    }
}
