//! The promises that core makes to the machine, checked on everything that some functions reach.

use std::collections::HashSet;

use haldi_core::{Body, ConId, Expr, FunId, Function, Pattern, Program, VarId};

use crate::fixture::Fixture;

pub(crate) fn assert_valid(program: &dyn Program, roots: impl IntoIterator<Item = FunId>) {
    let mut pending: Vec<FunId> = roots.into_iter().collect();
    let mut seen = HashSet::new();
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            let function = program.function(id);
            let states = vec![State::Unbound; function.variables.len()];
            Checker { program, function: &function, states, callees: &mut pending }.function();
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum State {
    Unbound,
    InScope,
    Gone,
}

struct Checker<'a> {
    program: &'a dyn Program,
    function: &'a Function,
    states: Vec<State>,
    callees: &'a mut Vec<FunId>,
}

impl Checker<'_> {
    fn function(&mut self) {
        let Function { name, hidden, body, span, .. } = self.function;
        let rules = match body {
            Body::Rules(rules) => rules,
            Body::External => return assert!(span.is_some(), "the library lacks {name}"),
            Body::Member(_) => return,
        };
        assert!(*hidden as usize <= rules[0].patterns.len(), "{name}");
        for rule in rules {
            assert_eq!(rule.patterns.len(), rules[0].patterns.len(), "{name}");
            let vars = self.binders(&rule.patterns);
            self.scope(&vars, |this| this.expr(&rule.body, false));
        }
    }

    fn scope(&mut self, vars: &[VarId], inside: impl FnOnce(&mut Self)) {
        vars.iter().for_each(|&var| self.change(var, State::Unbound, State::InScope));
        inside(self);
        vars.iter().for_each(|&var| self.change(var, State::InScope, State::Gone));
    }

    fn change(&mut self, var: VarId, from: State, to: State) {
        let state = std::mem::replace(&mut self.states[var.0 as usize], to);
        assert_eq!(state, from, "{var:?} in {}", self.function.name);
    }

    fn arity(&self, constructor: ConId) -> usize {
        self.program.constructor(constructor).arity as usize
    }

    fn binders(&self, patterns: &[Pattern]) -> Vec<VarId> {
        let mut pending: Vec<&Pattern> = patterns.iter().collect();
        let mut vars = Vec::new();
        while let Some(pattern) = pending.pop() {
            match pattern {
                Pattern::Wildcard | Pattern::Literal(_) => {}
                Pattern::Var(var) => vars.push(*var),
                Pattern::As(var, inner) => {
                    vars.push(*var);
                    pending.push(inner);
                }
                Pattern::Constructor(id, fields) => {
                    assert_eq!(fields.len(), self.arity(*id), "{}", self.function.name);
                    pending.extend(fields);
                }
            }
        }
        vars
    }

    fn operands<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr, false));
    }

    /// Does not grow its stack, and so fails on an expression that is not shallow.
    fn expr(&mut self, expr: &Expr, may_give_up: bool) {
        match expr {
            Expr::Literal(_) | Expr::String(_) | Expr::Fail(_) => {}
            Expr::Var(var) => self.change(*var, State::InScope, State::InScope),
            Expr::NextAlternative => assert!(may_give_up, "{}", self.function.name),
            Expr::List(items) => self.operands(items),
            Expr::Call(callee, arguments) => {
                self.callees.push(*callee);
                self.operands(arguments);
            }
            Expr::Construct(id, fields) => {
                assert!(fields.len() <= self.arity(*id), "{}", self.function.name);
                self.operands(fields);
            }
            Expr::Apply(function, arguments) => {
                assert!(!arguments.is_empty(), "{}", self.function.name);
                self.operands(arguments.iter().chain([&**function]));
            }
            Expr::Let(bindings, body) => {
                let vars: Vec<VarId> = bindings.iter().map(|binding| binding.var).collect();
                self.scope(&vars, |this| {
                    this.operands(bindings.iter().map(|binding| &binding.value));
                    this.expr(body, may_give_up);
                });
            }
            Expr::Free(vars, body) => self.scope(vars, |this| this.expr(body, may_give_up)),
            Expr::Case(subject, alternatives) => {
                self.expr(subject, false);
                for alternative in alternatives {
                    let vars = self.binders(std::slice::from_ref(&alternative.pattern));
                    self.scope(&vars, |this| this.expr(&alternative.body, true));
                }
            }
            Expr::If(test) => {
                self.operands([&test.condition, &test.then]);
                self.expr(&test.otherwise, may_give_up);
            }
            Expr::Seq(first, second) => {
                self.operands([&**first, &**second]);
            }
            Expr::At(_, inner) => self.expr(inner, may_give_up),
        }
    }
}

#[test]
fn the_whole_library_lowers_to_valid_core() {
    let imports: String =
        (haldi_library::modules()).map(|module| format!("import qualified {module}\n")).collect();
    let Fixture { program, file, imported } = Fixture::new(&imports);
    assert_eq!(program.functions_of(file), []);
    assert_valid(&program, imported.into_iter().flat_map(|module| program.functions_of(module)));
}
