//! Core functions as rewrite rules. One that needs more than those can say is *opaque*.

use haldi_core::{
    self as core, Alternative, Body, ConId, ConstructorKind, Expr, FunId, Function,
    KnownConstructor, Literal, Origin, Pattern, Program, SourceId, VarId,
};
use haldi_dialects::system::{Condition, Rule, SortId, Symbol, SymbolId, System, Term};
use haldi_lowering::LoweredProgram;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::equational::terms::{tidied, variable};

/// Larger programs and rules are left to the diagnosis by generated inputs.
const MOST_FUNCTIONS: usize = 200;
const LARGEST_RULE: usize = 200;

/// A function that both use is translated twice, since the specification never calls the program.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Program,
    Specification,
}

pub(super) struct Translator<'a> {
    pub(super) program: &'a LoweredProgram,
    pub(super) system: System,
    /// Of the module under diagnosis.
    source: SourceId,
    /// The specification of each function that has one.
    references: FxHashMap<FunId, FunId>,
    symbols: IndexMap<(FunId, Side), SymbolId>,
    constructors: FxHashMap<ConId, SymbolId>,
    literals: FxHashMap<String, SymbolId>,
    unwritable: FxHashSet<SymbolId>,
    failed: SymbolId,
}

pub(super) struct Translation {
    pub(super) system: System,
    pub(super) symbols: IndexMap<(FunId, Side), SymbolId>,
    pub(super) functions: FxHashMap<SymbolId, FunId>,
    pub(super) opaque: FxHashSet<SymbolId>,
    /// Those that have no name at the top level.
    pub(super) unwritable: FxHashSet<SymbolId>,
}

/// A rule in the making.
#[derive(Clone)]
struct Scope<'f> {
    function: &'f Function,
    side: Side,
    variables: Vec<(SmolStr, SortId)>,
    bound: IndexMap<VarId, Term>,
    conditions: Vec<Condition>,
    size: usize,
}

impl Scope<'_> {
    fn fresh(&mut self, id: Option<VarId>) -> Term {
        let name = id.and_then(|it| self.function.variables[it.0 as usize].name.clone());
        self.variables.push((name.unwrap_or_default(), SortId::ANY));
        let term = variable(self.variables.len() - 1);
        self.bound.extend(id.map(|it| (it, term.clone())));
        term
    }

    fn grow(&mut self, symbols: usize) -> Option<()> {
        self.size += symbols;
        (self.size <= LARGEST_RULE).then_some(())
    }

    fn into_rule(self, left: Term, right: Term) -> Rule {
        let Scope { conditions, variables, .. } = self;
        tidied(&Rule { left, conditions, right, variables, is_default: false, range: None })
    }
}

impl<'a> Translator<'a> {
    pub(super) fn new(
        program: &'a LoweredProgram,
        source: SourceId,
        references: FxHashMap<FunId, FunId>,
    ) -> Self {
        let mut system = System::default();
        let truths = [
            (KnownConstructor::True, SymbolId::TRUE, "True"),
            (KnownConstructor::False, SymbolId::FALSE, "False"),
        ];
        let constructors = truths.into_iter().map(|(known, symbol, name)| {
            system.symbols[symbol.0].name = name.into();
            (program.known_constructor(known), symbol)
        });
        let constructors = constructors.collect();
        let failed = add(&mut system, "failed", 0, false);
        let (symbols, literals, unwritable) = Default::default();
        Translator {
            program,
            system,
            source,
            references,
            symbols,
            constructors,
            literals,
            unwritable,
            failed,
        }
    }

    /// `None` unless it has rules.
    pub(super) fn arity(&self, id: FunId) -> Option<usize> {
        match &self.program.function(id).body {
            Body::Rules(rules) => Some(rules[0].patterns.len()),
            _ => None,
        }
    }

    pub(super) fn function(&mut self, id: FunId, side: Side) -> SymbolId {
        let id =
            self.references.get(&id).filter(|_| side == Side::Specification).map_or(id, |&it| it);
        let (function, arity) = (self.program.function(id), self.arity(id).unwrap_or(0));
        let symbol = *self
            .symbols
            .entry((id, side))
            .or_insert_with(|| add(&mut self.system, &function.name.name, arity, false));
        self.unwritable.extend((function.origin != Origin::TopLevel).then_some(symbol));
        symbol
    }

    pub(super) fn constructor(&mut self, id: ConId) -> SymbolId {
        let constructor = self.program.constructor(id);
        let name = match constructor.kind {
            ConstructorKind::Tuple => "()",
            ConstructorKind::Nil => "[]",
            ConstructorKind::Cons => ":",
            _ => &constructor.name.name,
        };
        *self
            .constructors
            .entry(id)
            .or_insert_with(|| add(&mut self.system, name, constructor.arity as usize, true))
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> SymbolId {
        let text = match literal {
            Literal::Int(number) => number.to_string(),
            Literal::Float(number) => format!("{number:?}"),
            Literal::Char(it) if it.is_control() => format!("'\\{}'", u32::from(*it)),
            Literal::Char(it @ ('\'' | '\\')) => format!("'\\{it}'"),
            Literal::Char(it) => format!("'{it}'"),
        };
        let text = if text.starts_with('-') { format!("({text})") } else { text };
        *self.literals.entry(text).or_insert_with_key(|it| add(&mut self.system, it, 0, true))
    }

    /// Translates the functions that were asked for, and those that they lead to.
    pub(super) fn finish(mut self) -> Translation {
        let (mut opaque, mut next) = (FxHashSet::default(), 0);
        while let Some((&(id, side), &symbol)) = self.symbols.get_index(next) {
            match (next < MOST_FUNCTIONS).then(|| self.rules(id, side, symbol)).flatten() {
                Some(rules) => self.system.rules.extend(rules),
                None => _ = opaque.insert(symbol),
            }
            next += 1;
        }
        let functions = self.symbols.iter().map(|(&(id, _), &symbol)| (symbol, id)).collect();
        Translation {
            system: self.system,
            symbols: self.symbols,
            functions,
            opaque,
            unwritable: self.unwritable,
        }
    }

    fn rules(&mut self, id: FunId, side: Side, symbol: SymbolId) -> Option<Vec<Rule>> {
        let function = self.program.function(id);
        let Body::Rules(rules) = &function.body else { return None };
        let rule = |rule: &core::Rule| {
            let (variables, bound, conditions) = Default::default();
            let mut scope =
                Scope { function: &function, side, variables, bound, conditions, size: 0 };
            let patterns = rule.patterns.iter().map(|it| self.pattern(it, &mut scope));
            let left = Term::Call(symbol, patterns.collect::<Option<_>>()?);
            let right = self.expression(&rule.body, &mut scope)?;
            let span = rule.span.filter(|it| it.source == self.source && side == Side::Program);
            Some(Rule { range: span.map(|it| it.range), ..scope.into_rule(left, right) })
        };
        rules.iter().map(rule).collect()
    }

    fn pattern(&mut self, pattern: &Pattern, scope: &mut Scope<'_>) -> Option<Term> {
        scope.grow(1)?;
        Some(match pattern {
            Pattern::Wildcard => scope.fresh(None),
            Pattern::Var(id) => scope.fresh(Some(*id)),
            Pattern::As(id, inner) => {
                let term = self.pattern(inner, scope)?;
                scope.bound.insert(*id, term.clone());
                term
            }
            Pattern::Literal(literal) => Term::Constructor(self.literal(literal), Vec::new()),
            Pattern::Constructor(id, fields) => {
                let fields =
                    fields.iter().map(|it| self.pattern(it, scope)).collect::<Option<_>>()?;
                Term::Constructor(self.constructor(*id), fields)
            }
        })
    }

    fn expression(&mut self, expr: &Expr, scope: &mut Scope<'_>) -> Option<Term> {
        scope.grow(1)?;
        Some(match expr {
            Expr::At(_, inner) => self.expression(inner, scope)?,
            Expr::Var(id) => scope.bound.get(id)?.clone(),
            Expr::Literal(literal) => Term::Constructor(self.literal(literal), Vec::new()),
            Expr::String(text) => {
                scope.grow(text.len())?;
                let items = text
                    .chars()
                    .map(|it| Term::Constructor(self.literal(&Literal::Char(it)), Vec::new()));
                let items = items.collect();
                self.list(items)
            }
            Expr::List(items) => {
                let items = self.expressions(items, scope)?;
                self.list(items)
            }
            Expr::Call(id, _)
                if self.program.function(*id).name.to_string() == "Prelude.failed" =>
            {
                Term::Call(self.failed, Vec::new())
            }
            Expr::Fail(_) => Term::Call(self.failed, Vec::new()),
            Expr::Call(id, arguments) => {
                let function = self.function(*id, scope.side);
                (self.system[function].arity() == arguments.len()).then_some(())?;
                Term::Call(function, self.expressions(arguments, scope)?)
            }
            Expr::Construct(id, fields) => {
                let constructor = self.program.constructor(*id);
                let is_data = constructor.kind != ConstructorKind::Dictionary;
                (is_data && constructor.arity as usize == fields.len()).then_some(())?;
                Term::Constructor(self.constructor(*id), self.expressions(fields, scope)?)
            }
            Expr::If(test) => {
                let parts = [&test.condition, &test.then, &test.otherwise]
                    .map(|it| self.expression(it, scope));
                Term::Call(SymbolId::IF, parts.into_iter().collect::<Option<_>>()?)
            }
            // A binding is lazy, so it can move to the top of its rule.
            Expr::Let(bindings, body) => {
                for binding in bindings {
                    let term = self.expression(&binding.value, scope)?;
                    let pattern = scope.fresh(Some(binding.var));
                    scope.conditions.push(Condition { pattern, term });
                }
                self.expression(body, scope)?
            }
            Expr::Case(subject, alternatives) => self.case(subject, alternatives, scope)?,
            Expr::Apply(..) | Expr::Free(..) | Expr::Seq(..) | Expr::NextAlternative => {
                return None;
            }
        })
    }

    fn expressions(&mut self, exprs: &[Expr], scope: &mut Scope<'_>) -> Option<Vec<Term>> {
        exprs.iter().map(|it| self.expression(it, scope)).collect()
    }

    fn list(&mut self, items: Vec<Term>) -> Term {
        let [nil, cons] = [KnownConstructor::Nil, KnownConstructor::Cons]
            .map(|it| self.constructor(self.program.known_constructor(it)));
        items.into_iter().rfold(Term::Constructor(nil, Vec::new()), |rest, it| {
            Term::Constructor(cons, vec![it, rest])
        })
    }

    /// A `case` on one constructor becomes a function with a rule for each of the type's.
    fn case(
        &mut self,
        subject: &Expr,
        alternatives: &[Alternative],
        scope: &mut Scope<'_>,
    ) -> Option<Term> {
        let Pattern::Constructor(first, _) = &alternatives.first()?.pattern else { return None };
        let subject = self.expression(subject, scope)?;
        let function = add(&mut self.system, "case", 1 + scope.bound.len(), false);
        self.unwritable.insert(function);
        for &id in self.program.constructor(*first).family.iter() {
            let fits = |it: &&Alternative| !matches!(it.pattern, Pattern::Constructor(other, _) if other != id);
            let Some(alternative) = alternatives.iter().find(fits) else { continue };
            let any = || {
                Pattern::Constructor(
                    id,
                    vec![Pattern::Wildcard; self.program.constructor(id).arity as usize],
                )
            };
            let is_variable = |it: &Pattern| matches!(it, Pattern::Wildcard | Pattern::Var(_));
            let pattern = match &alternative.pattern {
                Pattern::Constructor(_, fields) if fields.iter().all(is_variable) => {
                    alternative.pattern.clone()
                }
                Pattern::Wildcard => any(),
                Pattern::Var(name) => Pattern::As(*name, Box::new(any())),
                _ => return None,
            };
            let (variables, bound, conditions) = Default::default();
            let mut inner = Scope { variables, bound, conditions, ..*scope };
            let captured = scope.bound.keys().map(|&it| inner.fresh(Some(it))).collect_vec();
            let left = Term::Call(
                function,
                [vec![self.pattern(&pattern, &mut inner)?], captured].concat(),
            );
            let right = self.expression(&alternative.body, &mut inner)?;
            scope.size = inner.size;
            self.system.rules.push(inner.into_rule(left, right));
        }
        Some(Term::Call(
            function,
            std::iter::once(subject).chain(scope.bound.values().cloned()).collect(),
        ))
    }
}

fn add(system: &mut System, name: &str, arity: usize, is_constructor: bool) -> SymbolId {
    system.add_symbol(Symbol::new(name, vec![SortId::ANY; arity], SortId::ANY, is_constructor))
}
