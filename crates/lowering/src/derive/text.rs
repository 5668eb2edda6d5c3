//! `showsPrec` and `readsPrec`. Both follow one description of a constructor's written form, so
//! what is shown can be read.

use haldi_core::{ConstructorKind, Expr, KnownConstructor, Pattern, Rule, VarId};
use itertools::Itertools;

use super::{Deriving, Variant};
use crate::build::{binders, int, rule, string, uses};

const APPLICATION: usize = 10;
const DEFAULT_PRECEDENCE: usize = 9;

struct Form<'v> {
    /// It needs parentheses where the context binds tighter than this.
    precedence: Option<usize>,
    pieces: Vec<Piece<'v>>,
}

#[derive(Clone, Copy)]
enum Piece<'v> {
    Token(&'v str),
    Space,
    Field { index: usize, precedence: usize },
}

fn form(variant: &Variant) -> Form<'_> {
    let constructor = &variant.constructor;
    let name = constructor.name.name.as_str();
    let mut pieces = prefix(name);
    let precedence = match &constructor.kind {
        _ if constructor.arity == 0 => return Form { precedence: None, pieces },
        ConstructorKind::Record(labels) => {
            pieces.extend([Piece::Space, Piece::Token("{")]);
            for (index, label) in labels.iter().enumerate() {
                if index > 0 {
                    pieces.extend([Piece::Token(","), Piece::Space]);
                }
                pieces.extend(prefix(label));
                pieces.extend([Piece::Space, Piece::Token("="), Piece::Space]);
                pieces.push(Piece::Field { index, precedence: 0 });
            }
            pieces.push(Piece::Token("}"));
            APPLICATION
        }
        _ if constructor.arity == 2 && is_operator(name) => {
            let own = constructor.fixity.map_or(DEFAULT_PRECEDENCE, |it| it.precedence.into());
            let operand = |index| Piece::Field { index, precedence: own + 1 };
            pieces = vec![operand(0), Piece::Space, Piece::Token(name), Piece::Space, operand(1)];
            own
        }
        _ => {
            for index in 0..variant.dictionaries.len() {
                pieces.extend([Piece::Space, Piece::Field { index, precedence: APPLICATION + 1 }]);
            }
            APPLICATION
        }
    };
    Form { precedence: Some(precedence), pieces }
}

fn prefix(name: &str) -> Vec<Piece<'_>> {
    let tokens = if is_operator(name) { vec!["(", name, ")"] } else { vec![name] };
    tokens.into_iter().map(Piece::Token).collect()
}

fn is_operator(name: &str) -> bool {
    !name.starts_with(char::is_alphabetic)
}

impl Deriving<'_, '_> {
    pub(super) fn showing(&mut self) -> Vec<Rule> {
        self.variants.iter().map(|variant| self.show_rule(variant)).collect()
    }

    fn show_rule(&mut self, variant: &Variant) -> Rule {
        let Form { precedence, pieces } = form(variant);
        let context = self.unit.temporary();
        let (pattern, fields) = self.open(variant);
        let mut parts = Vec::new();
        let mut text = String::new();
        for piece in pieces {
            match piece {
                Piece::Token(token) => text += token,
                Piece::Space => text += " ",
                Piece::Field { index, precedence } => {
                    parts.extend(self.show_text(&std::mem::take(&mut text)));
                    let dictionary = variant.dictionaries[index].clone();
                    let arguments = [dictionary, int(precedence), Expr::Var(fields[index])];
                    parts.push(self.unit.prelude("showsPrec", arguments));
                }
            }
        }
        parts.extend(self.show_text(&text));
        let mut body = self.unit.chain(".", parts).expect("a constructor has a name");
        if precedence.is_some() {
            let needed = self.needs_parentheses(precedence, context);
            body = self.unit.prelude("showParen", [needed, body]);
        }
        rule(vec![Pattern::Var(context), pattern], body)
    }

    fn show_text(&mut self, text: &str) -> Option<Expr> {
        (!text.is_empty()).then(|| self.unit.prelude("showString", [string(text)]))
    }

    fn needs_parentheses(&mut self, precedence: Option<usize>, context: VarId) -> Expr {
        match precedence {
            Some(precedence) => self.at_most(int(precedence + 1), Expr::Var(context)),
            None => self.unit.bool(false),
        }
    }

    pub(super) fn reading(&mut self) -> Vec<Rule> {
        let (context, input) = (self.unit.temporary(), self.unit.temporary());
        let readings = (self.variants.iter())
            .map(|variant| {
                let Form { precedence, pieces } = form(variant);
                let needed = self.needs_parentheses(precedence, context);
                let reader = self.reader(variant, &pieces);
                self.unit.prelude("readParen", [needed, reader, Expr::Var(input)])
            })
            .collect();
        vec![rule(binders(&[context, input]), self.unit.prelude("concat", [Expr::List(readings)]))]
    }

    /// `\s0 -> [(C x, s2) | ("C", s1) <- lex s0, (x, s2) <- readsPrec 11 s1]`
    fn reader(&mut self, variant: &Variant, pieces: &[Piece<'_>]) -> Expr {
        let fields = self.unit.temporaries(variant.dictionaries.len());
        let start = self.unit.temporary();
        let mut input = start;
        let mut steps = Vec::new();
        for &piece in pieces {
            let (read, readings) = match piece {
                Piece::Space => continue,
                Piece::Token(token) => {
                    (self.unit.string_pattern(token), self.unit.prelude("lex", [Expr::Var(input)]))
                }
                Piece::Field { index, precedence } => {
                    let dictionary = variant.dictionaries[index].clone();
                    let arguments = [dictionary, int(precedence), Expr::Var(input)];
                    (Pattern::Var(fields[index]), self.unit.prelude("readsPrec", arguments))
                }
            };
            input = self.unit.temporary();
            steps.push((self.unit.tuple_pattern(vec![read, Pattern::Var(input)]), readings));
        }

        let mut tail = self.unit.known(KnownConstructor::Nil, Vec::new());
        let generators = (steps.into_iter())
            .map(|(pattern, readings)| (self.unit.generator(&mut tail), pattern, readings))
            .collect_vec();
        let value = Expr::Construct(variant.id, uses(&fields));
        let reading = self.unit.tuple(vec![value, Expr::Var(input)]);
        let innermost = self.unit.known(KnownConstructor::Cons, vec![reading, tail]);
        let body =
            generators.into_iter().rev().fold(innermost, |body, (generator, pattern, list)| {
                self.unit.close_generator(generator, None, pattern, body, list)
            });
        let reader = self.unit.helper("readsPrec", None, vec![rule(binders(&[start]), body)]);
        Expr::Call(reader, Vec::new())
    }
}
