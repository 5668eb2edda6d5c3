//! Terms as text, without `Show` instances and without evaluating them.

mod constraints;
mod cycles;
mod notation;

use std::fmt::Write;

use haldi_core::{Associativity, Constructor, ConstructorKind, Fixity, Function, Origin, Span};
use num_bigint::Sign;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

pub use self::notation::is_plumbing;
use self::notation::{NEGATED, Notation, RELATION};
use crate::{
    Callee, Frame, Machine, Node, Term, Variable,
    host::literals,
    word::{Tag, Word},
};

const ARGUMENT: u8 = 11;
const APPLICATION: u8 = 10;
const NEGATION: u8 = 6;
const CONS: u8 = 5;
const DEFAULT_FIXITY: Fixity = Fixity { associativity: Associativity::Left, precedence: 9 };

/// Stands for what is cut off, and for the way back in a cycle.
const ELLIPSIS: &str = "…";

impl Machine {
    /// The answer that the machine stopped for, in PAKCS's form. An action's `()` is left out.
    pub fn answer(&self) -> Option<String> {
        if let Some(process) = self.process() {
            return Some(process.answer());
        }
        let value = self.resolve(self.goal()?);
        let mut printer = Printer::new(self);
        let bindings = self
            .goal_variables()
            .map(|(name, node)| format!("{name}={}", printer.print_answer(node)));
        let mut bindings: Vec<String> = bindings.collect();
        let is_silent = self.state.goal.is_action && value.0 == Word::UNIT;
        let value = (!is_silent).then(|| printer.print_answer(value));
        bindings.extend(printer.constraints());
        let bindings = (!bindings.is_empty()).then(|| format!("{{{}}}", bindings.join(", ")));
        bindings.into_iter().chain(value).reduce(|bindings, value| format!("{bindings} {value}"))
    }
}

/// A goal's variable prints under its own name. The others are `_a`, `_b` and so on, in the order
/// in which this printer meets them.
pub struct Printer<'a> {
    machine: &'a Machine,
    max_length: usize,
    /// `None` if variables have lasting names.
    anonymous: Option<FxHashMap<u64, usize>>,
    /// The terms of the nodes under evaluation.
    evaluating: FxHashMap<Node, Term>,
    marked: Option<Node>,
    labels: FxHashMap<Node, usize>,
    /// The nodes that an enclosing `let` has named.
    cycles: FxHashMap<Node, SmolStr>,
}

/// What is still to print, the next part last.
enum Part {
    Text(SmolStr),
    /// With the precedence that its place needs.
    Node(Node, u8),
    Leave(Node),
}

fn text(text: &str) -> Part {
    Part::Text(text.into())
}

impl<'a> Printer<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        let (evaluating, labels, cycles) = Default::default();
        let anonymous = Some(FxHashMap::default());
        Printer {
            machine,
            max_length: usize::MAX,
            anonymous,
            evaluating,
            marked: None,
            labels,
            cycles,
        }
    }

    /// Cuts each term off after about this many bytes.
    pub fn with_max_length(self, max_length: usize) -> Self {
        Printer { max_length, ..self }
    }

    /// Names variables by their declaration and serial number, as `rest_7` or `_8`, so that a name
    /// means the same at every step.
    pub fn with_lasting_names(self) -> Self {
        Printer { anonymous: None, ..self }
    }

    /// Shows the nodes that these frames compute as the calls that they have become.
    pub fn with_frames<'f>(mut self, frames: impl IntoIterator<Item = &'f Frame>) -> Self {
        self.evaluating.extend(frames.into_iter().filter_map(|it| Some((it.computes?, it.term()))));
        self
    }

    /// Puts `«` and `»` around a node.
    pub fn with_mark(self, marked: Option<Node>) -> Self {
        Printer { marked: marked.map(|node| self.resolve(node)), ..self }
    }

    /// Prints these resolved nodes as `#1=term` where a term first has them, and as `#1` after that.
    pub fn with_labels(self, shared: impl IntoIterator<Item = Node>) -> Self {
        Printer { labels: shared.into_iter().zip(1..).collect(), ..self }
    }

    /// Like [`Machine::resolve`], but goes on through the calls that print as their argument.
    pub fn resolve(&self, node: Node) -> Node {
        let mut node = self.machine.resolve(node);
        // Those calls are the library's own, and it ties no cycle with them alone.
        while let Some(inner) = self.machine.stand_in(&self.term(node)) {
            node = self.machine.resolve(inner);
        }
        node
    }

    /// Like [`Machine::term`], but sees into the nodes that its frames compute.
    pub fn term(&self, node: Node) -> Term {
        let node = self.machine.resolve(node);
        self.evaluating.get(&node).cloned().unwrap_or_else(|| self.machine.term(node))
    }

    pub fn print(&mut self, node: Node) -> String {
        self.print_parts(vec![Part::Node(node, 0)])
    }

    /// In parentheses, if an argument needs them.
    pub fn print_argument(&mut self, node: Node) -> String {
        self.print_parts(vec![Part::Node(node, ARGUMENT)])
    }

    pub fn print_term(&mut self, term: Term) -> String {
        if let Some(inner) = self.machine.stand_in(&term) {
            return self.print(inner);
        }
        let mut parts = self.layout(term).1;
        parts.reverse();
        self.print_parts(parts)
    }

    fn print_parts(&mut self, mut parts: Vec<Part>) -> String {
        let mut printed = String::new();
        let (mut enclosing, mut labelled) = (FxHashSet::default(), FxHashSet::default());
        while let Some(part) = parts.pop() {
            match part {
                Part::Text(text) => printed.push_str(&text),
                Part::Leave(node) => drop(enclosing.remove(&node)),
                Part::Node(..) if printed.len() > self.max_length => return printed + ELLIPSIS,
                Part::Node(node, context) => {
                    let node = self.resolve(node);
                    if let Some(name) = self.cycles.get(&node) {
                        printed.push_str(name);
                        continue;
                    }
                    let label = self.labels.get(&node).copied();
                    if let Some(label) = label.filter(|&label| !labelled.insert(label)) {
                        let _ = write!(printed, "#{label}");
                        continue;
                    }
                    if node.0.is_pointer() && !enclosing.insert(node) {
                        printed.push_str(ELLIPSIS);
                        continue;
                    }
                    let (mut precedence, mut inner) = self.layout(self.term(node));
                    if let Some(label) = label {
                        inner.insert(0, text(&format!("#{label}=")));
                        precedence = 0;
                    }
                    if self.marked == Some(node) {
                        inner = [text("«")].into_iter().chain(inner).chain([text("»")]).collect();
                        precedence = ARGUMENT;
                    }
                    let bracket = |bracket| (precedence < context).then(|| text(bracket));
                    parts.extend(node.0.is_pointer().then_some(Part::Leave(node)));
                    parts.extend(
                        bracket(")").into_iter().chain(inner.into_iter().rev()).chain(bracket("(")),
                    );
                }
            }
        }
        printed
    }

    pub fn variable(&mut self, variable: Variable) -> SmolStr {
        if let Some(name) = self.machine.goal_name(variable) {
            return name.clone();
        }
        let Some(anonymous) = &mut self.anonymous else {
            let declared = self.machine.provenance(variable).name.unwrap_or_default();
            return format!("{declared}_{}", variable.serial).into();
        };
        let count = anonymous.len();
        let index = *anonymous.entry(variable.serial).or_insert(count);
        let mut name = format!("_{}", char::from(b'a' + (index % 26) as u8));
        if index >= 26 {
            let _ = write!(name, "{}", index / 26);
        }
        name.into()
    }

    /// The parts of a term, and how tightly they hold together.
    fn layout(&mut self, term: Term) -> (u8, Vec<Part>) {
        let atom = |atom: &str| (ARGUMENT, vec![text(atom)]);
        let number = |digits: String, is_negative| {
            (if is_negative { NEGATION } else { ARGUMENT }, vec![text(&digits)])
        };
        match term {
            Term::Int(value) => number(value.to_string(), value.sign() == Sign::Minus),
            Term::Float(value) => number(literals::show_float(value), value.is_sign_negative()),
            Term::Char(value) => atom(&literals::show_char(value)),
            Term::Variable(variable) => atom(&self.variable(variable)),
            Term::Constructor(constructor, fields)
                if constructor.kind == ConstructorKind::Cons && fields.len() == 2 =>
            {
                self.list(fields[0], fields[1])
            }
            Term::Constructor(constructor, fields) => constructed(&constructor, &fields),
            Term::Partial(ref callee, _) | Term::Call(ref callee, _) => {
                self.call(callee, &self.machine.written_parts(&term))
            }
            Term::Apply(function, _) => {
                applied(Part::Node(function, APPLICATION), &self.machine.written_parts(&term)[1..])
            }
            Term::Expression { span: Some(span), .. } => (0, vec![text(&self.quote(span))]),
            Term::Expression { span: None, .. } => atom("<unevaluated>"),
            Term::Evaluating => atom("<evaluating>"),
            Term::Reference(content) => applied(text("IORef"), &[content]),
        }
    }

    fn call(&self, callee: &Callee, arguments: &[Node]) -> (u8, Vec<Part>) {
        match callee {
            Callee::Constructor(constructor) => {
                named(&constructor.name.name, constructor.fixity, arguments)
            }
            Callee::Builtin(name) => named(name, Some(RELATION), arguments),
            Callee::Function(id) => {
                let function = self.machine.program().function(*id);
                match notation::of(&function) {
                    Some(Notation::Named(name, fixity)) => named(name, Some(fixity), arguments),
                    _ => match self.anonymous_function(&function) {
                        Some(source) => applied(text(&source), arguments),
                        None => named(&function.name.name, function.fixity, arguments),
                    },
                }
            }
        }
    }

    /// A lambda, a negated expression, or the rest of a `do` block, which its pattern stands for.
    /// Not in answers.
    fn anonymous_function(&self, function: &Function) -> Option<String> {
        let is_quoted = function.origin == Origin::Lambda && self.anonymous.is_none();
        let source = self.quote(function.span.filter(|_| is_quoted)?);
        match function.name.name.as_str() {
            "<do>" => Some(format!("(\\{source} -> {ELLIPSIS})")),
            NEGATED => Some(format!("({source})")),
            "<lambda>" if source.starts_with('\\') => Some(format!("({source})")),
            _ => None,
        }
    }

    fn quote(&self, span: Span) -> String {
        let source = self.machine.program().source(span.source);
        source.slice(span.range).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn list(&self, first: Node, rest: Node) -> (u8, Vec<Part>) {
        let heap = &self.machine.state.heap;
        let (mut items, mut list, mut landmark) = (vec![first], self.machine.resolve(rest), None);
        let end = loop {
            let (Some(Tag::CONS), &[item, rest]) = (heap.tag(list.0), heap.fields(list.0)) else {
                break Some(list);
            };
            if self.labels.contains_key(&list) || self.cycles.contains_key(&list) {
                break Some(list);
            }
            // Brent's method: a cycle comes back to a landmark that moves ever more rarely.
            if items.len() > self.max_length || landmark == Some(list) {
                break None;
            }
            if (items.len() + 1).is_power_of_two() {
                landmark = Some(list);
            }
            items.push(Node(item));
            list = self.machine.resolve(Node(rest));
        };
        if end != Some(Node(Word::NIL)) {
            let items = items.into_iter().flat_map(|item| [Part::Node(item, ARGUMENT), text(":")]);
            return (
                CONS,
                items.chain([end.map_or(text(ELLIPSIS), |end| Part::Node(end, CONS))]).collect(),
            );
        }
        let string: Option<String> =
            items.iter().map(|item| self.machine.resolve(*item).0.as_char()).collect();
        (
            ARGUMENT,
            string.map_or_else(
                || bracketed("[", &items, "]"),
                |it| vec![text(&literals::show_string(&it))],
            ),
        )
    }
}

fn constructed(constructor: &Constructor, fields: &[Node]) -> (u8, Vec<Part>) {
    match constructor.kind {
        ConstructorKind::Tuple => (ARGUMENT, bracketed("(", fields, ")")),
        ConstructorKind::Nil => (ARGUMENT, vec![text("[]")]),
        _ => named(&constructor.name.name, constructor.fixity, fields),
    }
}

fn bracketed(open: &str, items: &[Node], close: &str) -> Vec<Part> {
    let items = items.iter().flat_map(|&item| [text(","), Part::Node(item, 0)]).skip(1);
    [text(open)].into_iter().chain(items).chain([text(close)]).collect()
}

fn named(name: &str, fixity: Option<Fixity>, arguments: &[Node]) -> (u8, Vec<Part>) {
    let is_operator = name.chars().all(|char| "~!@#$%^&*+-=<>?./|\\:".contains(char));
    match *arguments {
        [left, right] if is_operator => {
            let Fixity { associativity, precedence } = fixity.unwrap_or(DEFAULT_FIXITY);
            let side = |side| precedence + u8::from(associativity != side);
            let operator = text(&format!(" {name} "));
            let (left, right) = (
                Part::Node(left, side(Associativity::Left)),
                Part::Node(right, side(Associativity::Right)),
            );
            (precedence, vec![left, operator, right])
        }
        _ if is_operator => applied(text(&format!("({name})")), arguments),
        _ => applied(text(name), arguments),
    }
}

fn applied(function: Part, arguments: &[Node]) -> (u8, Vec<Part>) {
    let precedence = if arguments.is_empty() { ARGUMENT } else { APPLICATION };
    let arguments =
        arguments.iter().flat_map(|&argument| [text(" "), Part::Node(argument, ARGUMENT)]);
    (precedence, std::iter::once(function).chain(arguments).collect())
}
