//! Core as text that reads like Curry.
//!
//! Hidden parameters stand in braces, and a variable without a name is `_` and its number. A lifted
//! function is numbered in the order in which it is met, and printed after the function that needs it.

use haldi_core::{
    Alternative, Body, ConId, ConstructorKind, Expr, FunId, Function, Literal, Origin, Pattern,
    Program, VarId,
};
use itertools::Itertools;

/// Prints `root` and the functions that it reaches, as far as `follow` accepts them.
pub(crate) fn print(
    program: &dyn Program,
    root: FunId,
    follow: &dyn Fn(&Function) -> bool,
) -> String {
    let mut printer = Printer { program, follow, queue: vec![root], current: root };
    let mut lines = Vec::new();
    while let Some(&next) = printer.queue.get(lines.len()) {
        lines.push(printer.function(next));
    }
    lines.concat()
}

struct Printer<'a> {
    program: &'a dyn Program,
    follow: &'a dyn Fn(&Function) -> bool,
    queue: Vec<FunId>,
    current: FunId,
}

impl Printer<'_> {
    fn function(&mut self, id: FunId) -> String {
        self.current = id;
        let function = self.program.function(id);
        let name = self.name(id);
        let rules = match &function.body {
            Body::Rules(rules) => rules,
            Body::Member(slot) => return format!("{name} = slot {slot}\n"),
            Body::External => return format!("{name} external, {} hidden\n", function.hidden),
        };
        let mut text = String::new();
        for rule in rules {
            let patterns = rule.patterns.iter().map(|it| self.pattern(it)).collect_vec();
            let (hidden, shown) = patterns.split_at(function.hidden as usize);
            let hidden = (!hidden.is_empty()).then(|| format!("{{{}}}", hidden.join(" ")));
            let left = std::iter::once(&name).chain(&hidden).chain(shown).join(" ");
            text += &format!("{left} = {}\n", self.expr(&rule.body));
        }
        text
    }

    fn name(&mut self, id: FunId) -> String {
        let function = self.program.function(id);
        if !self.queue.contains(&id) && (self.follow)(&function) {
            self.queue.push(id);
        }
        let name = prefix_form(&function.name.name);
        match self.queue.iter().position(|&queued| queued == id) {
            Some(number) if number > 0 && function.origin != Origin::TopLevel => {
                format!("{name}#{number}")
            }
            _ => name,
        }
    }

    fn variable(&self, var: VarId) -> String {
        match &self.program.function(self.current).variables[var.0 as usize].name {
            Some(name) => name.to_string(),
            None => format!("_{}", var.0),
        }
    }

    fn constructed(&self, id: ConId, fields: Vec<String>) -> String {
        let constructor = self.program.constructor(id);
        let name = &constructor.name.name;
        match constructor.kind {
            ConstructorKind::Tuple if fields.len() == constructor.arity as usize => {
                format!("({})", fields.join(", "))
            }
            ConstructorKind::Cons if fields.len() == 2 => format!("({})", fields.join(" : ")),
            ConstructorKind::Dictionary => applied(format!("<{name}>"), fields),
            _ => applied(prefix_form(name), fields),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Wildcard => "_".into(),
            Pattern::Var(var) => self.variable(*var),
            Pattern::As(var, inner) => format!("{}@{}", self.variable(*var), self.pattern(inner)),
            Pattern::Literal(value) => literal(value),
            Pattern::Constructor(id, fields) => {
                self.constructed(*id, fields.iter().map(|field| self.pattern(field)).collect())
            }
        }
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<String> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, expr: &Expr) -> String {
        match expr {
            Expr::Var(var) => self.variable(*var),
            Expr::Literal(value) => literal(value),
            Expr::String(text) => format!("{text:?}"),
            Expr::List(items) => format!("[{}]", self.exprs(items).join(", ")),
            Expr::Call(id, arguments) => applied(self.name(*id), self.exprs(arguments)),
            Expr::Construct(id, fields) => {
                let fields = self.exprs(fields);
                self.constructed(*id, fields)
            }
            Expr::Apply(function, arguments) => applied(self.expr(function), self.exprs(arguments)),
            Expr::Let(bindings, body) => {
                let bindings = (bindings.iter())
                    .map(|it| format!("{} = {}", self.variable(it.var), self.expr(&it.value)))
                    .join("; ");
                format!("(let {bindings} in {})", self.expr(body))
            }
            Expr::Free(vars, body) => {
                let vars = vars.iter().map(|&var| self.variable(var)).join(", ");
                format!("(let {vars} free in {})", self.expr(body))
            }
            Expr::Case(subject, alternatives) => {
                let subject = self.expr(subject);
                let alternatives = alternatives.iter().map(|it| self.alternative(it)).join("; ");
                format!("(case {subject} of {alternatives})")
            }
            Expr::NextAlternative => "next".into(),
            Expr::If(test) => {
                let [condition, then, otherwise] =
                    [&test.condition, &test.then, &test.otherwise].map(|part| self.expr(part));
                format!("(if {condition} then {then} else {otherwise})")
            }
            Expr::Seq(first, second) => {
                format!("({} `seq` {})", self.expr(first), self.expr(second))
            }
            Expr::Fail(_) => "fail".into(),
            Expr::At(_, inner) => self.expr(inner),
        }
    }

    fn alternative(&mut self, alternative: &Alternative) -> String {
        format!("{} -> {}", self.pattern(&alternative.pattern), self.expr(&alternative.body))
    }
}

fn applied(head: String, arguments: Vec<String>) -> String {
    if arguments.is_empty() { head } else { format!("({head} {})", arguments.join(" ")) }
}

fn prefix_form(name: &str) -> String {
    let is_operator = !name.contains(|c: char| c.is_alphanumeric() || "([".contains(c));
    if is_operator { format!("({name})") } else { name.to_string() }
}

fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Int(value) => value.to_string(),
        Literal::Float(value) => format!("{value:?}"),
        Literal::Char(value) => format!("{value:?}"),
    }
}
