//! Terms and rules as Curry.

use haldi_dialects::system::{Rule, Symbol, SymbolId, Term, head};
use haldi_syntax::{TextSize, is_operator};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::equational::{problem::Language, terms::used_by};

pub(super) struct Curry {
    pub(super) symbols: Vec<Symbol>,
    pub(super) unwritable: FxHashSet<SymbolId>,
}

/// How tightly a text binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Loose,
    Application,
    Atom,
}

impl Curry {
    fn name(&self, term: &Term) -> &str {
        head(term).map_or("", |it| &self.symbols[it.0].name)
    }

    fn show(&self, term: &Term, names: &[String], least: Level) -> String {
        let show = |term, least| self.show(term, names, least);
        let (name, arguments) = (self.name(term), term.arguments());
        let (text, level) = match (term, arguments) {
            (Term::Variable(it), _) => {
                (names.get(it.0).map_or("_".into(), |it| lower_case(it)), Level::Atom)
            }
            (Term::Call(SymbolId::IF, _), [test, then, otherwise]) => {
                let [test, then, otherwise] =
                    [test, then, otherwise].map(|it| show(it, Level::Loose));
                (format!("if {test} then {then} else {otherwise}"), Level::Loose)
            }
            _ if name == "()" => (
                format!("({})", arguments.iter().map(|it| show(it, Level::Loose)).join(",")),
                Level::Atom,
            ),
            _ if name == ":" => {
                let (mut items, mut rest) = (Vec::new(), term);
                while let (":", [item, more]) = (self.name(rest), rest.arguments()) {
                    items.push(item);
                    rest = more;
                }
                let character = |it: &&Term| {
                    self.name(it)
                        .strip_prefix('\'')?
                        .strip_suffix('\'')
                        .filter(|it| !it.contains(['\\', '"']))
                };
                match self.name(rest) {
                    "[]" if let Some(text) =
                        items.iter().map(character).collect::<Option<String>>() =>
                    {
                        (format!("\"{text}\""), Level::Atom)
                    }
                    "[]" => (
                        format!(
                            "[{}]",
                            items.into_iter().map(|it| show(it, Level::Loose)).join(",")
                        ),
                        Level::Atom,
                    ),
                    _ => (
                        items
                            .into_iter()
                            .chain([rest])
                            .map(|it| show(it, Level::Application))
                            .join(" : "),
                        Level::Loose,
                    ),
                }
            }
            (_, []) => (name.to_owned(), Level::Atom),
            (_, [left, right]) if is_operator(name) => (
                format!(
                    "{} {name} {}",
                    show(left, Level::Application),
                    show(right, Level::Application)
                ),
                Level::Loose,
            ),
            _ => {
                let arguments = arguments.iter().map(|it| show(it, Level::Atom)).join(" ");
                (format!("{} {arguments}", haldi_semantics::prefix_form(name)), Level::Application)
            }
        };
        if level < least { format!("({text})") } else { text }
    }

    /// `= e`, or guards if the rule has no value where all of its tests fail.
    fn right_side(&self, right: &Term, names: &[String]) -> String {
        let (mut guards, mut rest) = (Vec::new(), right);
        while let (Some(SymbolId::IF), [test, then, otherwise]) = (head(rest), rest.arguments()) {
            guards.push(format!("| {} = {}", self.term(test, names), self.term(then, names)));
            rest = otherwise;
        }
        match self.name(rest) {
            "failed" if !guards.is_empty() => guards.join(" "),
            _ => format!("= {}", self.term(right, names)),
        }
    }
}

/// The variables of an abstract equation come with capitals.
fn lower_case(name: &str) -> String {
    if name.trim_start_matches('^').starts_with(char::is_uppercase) {
        name.to_lowercase()
    } else {
        name.to_owned()
    }
}

impl Language for Curry {
    fn term(&self, term: &Term, names: &[String]) -> String {
        self.show(term, names, Level::Loose)
    }

    fn rule(&self, rule: &Rule, _: TextSize) -> Option<String> {
        if used_by(rule).any(|it| self.unwritable.contains(&it)) {
            return None;
        }
        let used = rule.evaluated().flat_map(Term::variables).collect_vec();
        let mut names: Vec<String> = Vec::new();
        for (number, (name, _)) in rule.variables.iter().enumerate() {
            let mut name = if name.is_empty() { "x".to_owned() } else { name.to_string() };
            while names.contains(&name) || self.symbols.iter().any(|it| it.name == name) {
                name.push('\'');
            }
            names.push(if used.iter().any(|it| it.0 == number) { name } else { "_".into() });
        }
        let show = |term| self.term(term, &names);
        let bindings =
            rule.conditions.iter().map(|it| format!("{} = {}", show(&it.pattern), show(&it.term)));
        let bindings = bindings.collect_vec();
        let text = format!("{} {}", show(&rule.left), self.right_side(&rule.right, &names));
        Some(if bindings.is_empty() {
            text
        } else {
            format!("{text} where {{ {} }}", bindings.join("; "))
        })
    }
}
