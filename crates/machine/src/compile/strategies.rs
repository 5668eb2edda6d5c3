//! The code of the strategies besides needed narrowing.
//!
//! Lazy and innermost narrowing try each rule behind a choice point, as in Hofstedt and Metzner's
//! Brooks. Natural narrowing has the runtime select the rule.

use haldi_core::{Expr, FunId, Function, Literal, Matching, Origin, Program, Rule, Span};

use super::{
    ir::{Arm, Local, Switch, Tail},
    translate::Translator,
};
use crate::{Failure, Strategy, code::Head, runtime::Builtin};

/// The operations of the Prelude that decide whether, or when, their arguments are evaluated.
const CONTROL: [&str; 11] =
    ["?", "&&", "||", "&", "&>", "cond", "ifThenElse", "=:<=", ">>", "catch", "<bisimilar>"];

/// Whether the user wrote it.
pub(super) fn is_own(program: &dyn Program, function: &Function) -> bool {
    function.origin != Origin::Generated
        && function.span.is_some_and(|span| !program.source(span.source).is_library)
}

fn is_control(function: &Function) -> bool {
    match function.name.module.as_str() {
        "Prelude" => CONTROL.contains(&function.name.name.as_str()),
        module => module.starts_with("Control.Search."),
    }
}

impl Translator<'_> {
    pub(super) fn rules_by_strategy(&mut self, rules: &[Rule], parameters: &[Local]) -> Tail {
        let alone = |this: &mut Self, index: usize| {
            this.block(|this| this.rules(&rules[index..=index], index, parameters))
        };
        match self.strategy {
            Strategy::Natural => {
                let term = self.select();
                let arms = (0..rules.len()).map(|index| Arm {
                    head: Head::Literal((&Literal::Int(index.into())).into()),
                    fields: Vec::new(),
                    body: alone(self, index),
                });
                let (arms, default) = (arms.collect(), Tail::Fail(Failure::NoRule, None).into());
                Tail::Switch(Box::new(Switch { term, matching: Matching::Rigid, arms, default }))
            }
            Strategy::Lazy | Strategy::Innermost if rules.len() > 1 => {
                Tail::Choice((0..rules.len()).map(|index| alone(self, index)).collect())
            }
            _ => self.rules(rules, 0, parameters),
        }
    }

    /// Under innermost narrowing, the normal form of an argument that is more than data.
    pub(super) fn eagerly(&mut self, expr: &Expr, span: Option<Span>) -> Option<Local> {
        let is_data = matches!(
            expr,
            Expr::At(..) | Expr::Literal(_) | Expr::String(_) | Expr::List(_) | Expr::Construct(..)
        );
        (self.strategy == Strategy::Innermost && !is_data).then(|| {
            self.evaluate(|this| {
                this.reach(span);
                match expr {
                    // A local constant is evaluated where it is first used.
                    Expr::Var(var) => Tail::Enter(this.variable(*var)),
                    _ => this.strict(expr),
                }
            })
        })
    }

    /// Code that builds the expression and evaluates nothing, whatever the strategy.
    pub(super) fn postponed(&mut self, expr: &Expr) -> Local {
        match expr {
            _ if self.strategy != Strategy::Innermost => self.lazy(expr, None),
            Expr::Var(var) => self.variable(*var),
            Expr::At(span, inner) => self.delay(Some(*span), None, |this| this.strict(inner)),
            _ => self.delay(None, None, |this| this.strict(expr)),
        }
    }

    /// The arguments of a call, evaluated as far as the strategy has it.
    pub(super) fn arguments(&mut self, callee: FunId, arguments: &[Expr]) -> Vec<Local> {
        if self.strategy != Strategy::Innermost {
            return self.lazy_all(arguments);
        }
        let (callee, call) = (self.symbols.program.function(callee), self.reached);
        let unevaluated = if is_control(&callee) { usize::MAX } else { callee.hidden as usize };
        let argument = |(index, argument): (usize, &Expr)| match index < unevaluated {
            true => self.postponed(argument),
            false => self.lazy(argument, None),
        };
        let operands = arguments.iter().enumerate().map(argument).collect();
        // Evaluation comes back from the arguments to the call.
        if self.reached != call {
            self.reach(call);
        }
        operands
    }

    /// Under innermost narrowing every call gives a normal form, and a library's is made to.
    pub(super) fn completed(&mut self, callee: Option<FunId>, call: Tail) -> Tail {
        let program = &*self.symbols.program;
        let gives_normal_form = |callee| {
            let callee = program.function(callee);
            is_own(program, &callee) || is_control(&callee)
        };
        if self.strategy != Strategy::Innermost || callee.is_some_and(gives_normal_form) {
            return call;
        }
        let result = self.evaluate(|_| call);
        Tail::Call(self.symbols.builtin(Builtin::Normalize), vec![result])
    }
}
