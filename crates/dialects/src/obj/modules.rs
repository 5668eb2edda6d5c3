//! A module from its statements and those of the modules that it imports.

use std::sync::LazyLock;

use haldi_rewriting::Variable;
use haldi_semantics::{Code, Diagnostic};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::{
    Module, Operator,
    mixfix::Grammar,
    notation::Notation,
    outline::{Keyword, ModuleText, Statement, outline, unsupported},
    tokens::{Token, cover, syntax_error, tokenize},
};
use crate::system::{Rule, SortId, Symbol, SymbolId, System, Term, head};

const BOOLEAN_MODULES: [&str; 5] = ["BOOL", "TRUTH", "TRUTH-VALUE", "BOOL-OPS", "EXT-BOOL"];
const PREDEFINED_MODULES: [&str; 14] = [
    "NAT",
    "NZNAT",
    "INT",
    "RAT",
    "FLOAT",
    "STRING",
    "QID",
    "QIDL",
    "ID",
    "LIST",
    "SET",
    "MAP",
    "CONVERSION",
    "META-LEVEL",
];
const EQUALITY_PRECEDENCE: u8 = 51;

/// What every module starts from.
static BOOL: LazyLock<Module> = LazyLock::new(|| {
    let mut system = System::default();
    let (any, variables) = (SortId::ANY, [0, 1].map(|it| Term::Variable(Variable(it))).to_vec());
    let unequal = system.add_symbol(Symbol::new("_=/=_", vec![any, any], SortId::BOOL, false));
    let [no, yes] = [SymbolId::FALSE, SymbolId::TRUE].map(|it| system.apply(it, Vec::new()));
    let right =
        Term::Call(SymbolId::IF, vec![Term::Call(SymbolId::EQUAL, variables.clone()), no, yes]);
    system.rules.push(Rule::built_in(Term::Call(unequal, variables), right));
    let operator = |symbol: &Symbol| {
        Operator::new(match symbol.arity() {
            0 => Notation::prefix(&symbol.name, 0),
            2 => Notation::mixfix(&symbol.name, Some(EQUALITY_PRECEDENCE), &[]),
            _ => Notation::mixfix(&symbol.name, None, &[]),
        })
    };
    let operators = system.symbols.iter().map(operator).collect();
    let mut module = Module { system, operators, max_nesting: 100, ..Module::default() };

    let errors = &mut Vec::new();
    let text = outline(&tokenize(include_str!("bool.maude"), errors), errors).modules.remove(0);
    module.add(&[&text.statements.unwrap_or_default()], errors);
    assert_eq!(*errors, []);
    module.operators.iter_mut().for_each(|it| it.range = None);
    module.system.rules.iter_mut().for_each(|it| it.range = None);
    module
});

/// Reads the last of the modules.
pub(super) fn read(
    modules: &[ModuleText<'_>],
    max_nesting: usize,
    errors: &mut Vec<Diagnostic>,
) -> Module {
    let own = modules.len() - 1;
    let (name, range) = (modules[own].name.text.into(), modules[own].name.range);
    let last = modules[own].statements.iter().flatten().last();
    let end = last.map_or(range.end(), |it| it.range.end());
    let mut module = Module { name, range, end, max_nesting, ..BOOL.clone() };
    let (mut needed, mut next) = (IndexSet::from([own]), 0);
    while let Some(&index) = needed.get_index(next) {
        module.lacks_imports |= modules[index].statements.is_none();
        let statements = modules[index].statements.iter().flatten();
        for import in statements.filter(|it| it.keyword == Keyword::Import) {
            for name in import.tokens.split(|it| it.text == "+") {
                match imported(&modules[..index], name, import.range) {
                    Ok(found) => needed.extend(found),
                    Err(error) => {
                        module.lacks_imports = true;
                        errors.push(error);
                    }
                }
            }
        }
        next += 1;
    }
    needed.sort();
    let parts = needed.iter().filter_map(|&it| modules[it].statements.as_deref());
    let mut found = Vec::new();
    module.add(&parts.collect::<Vec<_>>(), &mut found);
    // What a missing import would have declared is not reported again.
    errors.extend(
        found.into_iter().filter(|it| !module.lacks_imports || it.code != Code::UnknownName),
    );
    module
}

fn imported(
    earlier: &[ModuleText<'_>],
    name: &[Token<'_>],
    place: TextRange,
) -> Result<Option<usize>, Diagnostic> {
    let name = match name {
        [] => return Err(syntax_error(place, "expected the name of a module")),
        [name] => name,
        [_, Token { text: "*", .. }, ..] => {
            return Err(unsupported(cover(name, place), "renaming in an import"));
        }
        [_, Token { text: "{" | "[", .. }, ..] => {
            return Err(unsupported(cover(name, place), "parameterised modules"));
        }
        _ => return Err(unsupported(cover(name, place), "module expressions")),
    };
    match earlier.iter().rposition(|it| it.name.text == name.text) {
        Some(index) => Ok(Some(index)),
        None if BOOLEAN_MODULES.contains(&name.text) => Ok(None),
        None if PREDEFINED_MODULES.contains(&name.text) => {
            let what = format!("the predefined module `{}`", name.text);
            Err(unsupported(name.range, &what).with_note("Only `BOOL` is built in."))
        }
        None => {
            let message = format!("there is no module `{}` earlier in this file", name.text);
            Err(Diagnostic::new(Code::ModuleNotFound, name.range, message))
        }
    }
}

impl Module {
    /// Declarations hold in the whole of a module, wherever they stand. Variables are not imported.
    fn add(&mut self, modules: &[&[Statement<'_>]], errors: &mut Vec<Diagnostic>) {
        let all = |keywords: &'static [Keyword]| {
            modules.iter().copied().flatten().filter(|it| keywords.contains(&it.keyword))
        };
        let declares =
            |keywords, word| all(keywords).any(|it| it.tokens.iter().any(|it| it.text == word));
        // A `Bool` with other values than `true` and `false` is not the built-in one.
        const OPERATORS: &[Keyword] = &[Keyword::Operator, Keyword::Operators];
        if declares(&[Keyword::Sorts], "Bool")
            && !declares(OPERATORS, "true")
            && has_truth_values(all(OPERATORS))
        {
            self.system.sorts[SortId::BOOL.0].name = "BOOL.Bool".into();
        }
        errors.extend(all(&[Keyword::Sorts]).filter_map(|it| self.declare_sorts(it).err()));
        errors.extend(all(&[Keyword::Subsorts]).filter_map(|it| self.declare_subsorts(it).err()));
        for statement in all(OPERATORS) {
            let declared = self.declare_operators(statement, errors);
            errors.extend(declared.err());
        }
        self.grammar = Grammar::of(self);

        let mut rules = Vec::new();
        for statements in modules {
            self.variables.clear();
            let variables = statements.iter().filter(|it| it.keyword == Keyword::Variables);
            errors.extend(variables.filter_map(|it| self.declare_variables(it).err()));
            for statement in *statements {
                if matches!(statement.keyword, Keyword::Equation | Keyword::ConditionalEquation) {
                    match self.equation(statement) {
                        Ok(rule) => rules.extend(rule),
                        Err(found) => errors.extend(found),
                    }
                }
            }
        }
        self.define(rules);
    }

    /// An operator without equations is a constructor. So is one that is declared as such, or in
    /// a module that declares none, one that a left side matches on.
    fn define(&mut self, rules: Vec<Rule>) {
        let defined: FxHashSet<SymbolId> = rules.iter().map(Rule::function).collect();
        let matched = rules.iter().flat_map(|it| it.left.subterms().skip(1).filter_map(head));
        let matched: FxHashSet<SymbolId> = matched.collect();
        let declares_none = !self.operators.iter().any(|it| it.is_declared_constructor);
        for id in &defined {
            let symbol = &mut self.system.symbols[id.0];
            symbol.is_constructor &= self.operators[id.0].is_declared_constructor
                || (declares_none && matched.contains(id) && !is_own_argument(&rules, *id));
        }
        // Whoever declares and defines `_and_` again replaces it.
        let is_replaced =
            |id: SymbolId| defined.contains(&id) && self.operators[id.0].range.is_some();
        self.system.rules.retain(|it| !is_replaced(it.function()));
        for rule in rules {
            let rule = rule.map_terms(|it| self.system.rebuild(it, &|symbol| symbol));
            self.system.rules.push(rule);
        }
    }
}

/// Whether only its own equations match on it, as in `not(not(X)) = X`.
fn is_own_argument(rules: &[Rule], symbol: SymbolId) -> bool {
    let matches_on_it =
        |rule: &&Rule| rule.left.subterms().skip(1).any(|it| head(it) == Some(symbol));
    rules.iter().filter(matches_on_it).all(|it| it.function() == symbol)
}

/// Whether some constant has the sort `Bool`.
fn has_truth_values<'a>(mut operators: impl Iterator<Item = &'a Statement<'a>>) -> bool {
    operators.any(|it| {
        it.tokens.windows(3).any(|it| it.iter().map(|it| it.text).eq([":", "->", "Bool"]))
    })
}
