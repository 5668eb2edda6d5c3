//! Replaces a call by the right-hand side of the rule that it selects.
//!
//! An argument that would be copied, or moved to where it is evaluated more than once, is bound by
//! a `let`. If several rules apply, their results are joined by `?`.

use haldi_core::{Associativity, Fixity};
use haldi_semantics::{
    Definition, Name, Value, declared_names,
    hir::{Expr, ExprId, LocalId, LocalKind, Pat, Rhs, RhsValue, RuleId},
    patterns::Piece,
    prefix_form, prelude,
};
use haldi_syntax::{AstNode, SyntaxKind::*, TextRange, ast, is_identifier};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{
    LONGEST_RULE, Proposal,
    names::{Place, Taken},
    terms::{Callee, Operand, Root, arity, steps},
};
use crate::{
    FileRange,
    locate::{name_at, occurrences_in, root},
    narrowing::library_name,
    splice::{Hole, Splice},
    written::{Fragment, Slot, Tightness, Written},
};

const CHOICE: Fixity = Fixity { associativity: Associativity::Right, precedence: 0 };

/// Takes the needed step of a call, which may be in one of its arguments.
pub(super) fn unfold<'a>(host: &'a Written<'a>, expr: ExprId) -> Option<Proposal> {
    let db = host.db;
    let steps = steps(db, &Operand::Expr(expr).term(host, &[]))?;
    let position = steps.iter().map(|step| &step.position).all_equal_value().ok()?;
    let redex @ Operand::Expr(call) = Operand::Expr(expr).at(host, position)? else { return None };
    let (Root::Call(Callee::Operation(operation)), arguments) = redex.open(host) else {
        return None;
    };
    let (arguments, surplus) = arguments.split_at_checked(arity(db, operation)?)?;

    let site =
        Site { host, callee: &Written::new(db, operation.function), call: redex.range(host) };
    let results =
        steps.iter().map(|step| site.instance(operation.rules(db)[step.rule?], arguments));
    let results: Vec<_> = results.collect::<Option<_>>()?;
    if results.len() > 1 {
        let choice = declared_names(db, prelude(db, host.file)?).value("?")?;
        Place::new(host, site.call.start()).sees_value(choice).then_some(())?;
    }
    let result = results.into_iter().rev().reduce(|right, left| {
        let left = left.fit(Slot::Operand(Associativity::Left, CHOICE));
        let right = right.fit(Slot::Operand(Associativity::Right, CHOICE));
        let code = Splice::Sequence(vec![left, " ? ".into(), right]);
        Fragment { code, tightness: Tightness::Infix(CHOICE) }
    })?;
    let result = result.apply(surplus.iter().map(|argument| argument.fragment(host)));

    let title = format!("Unfold `{}`", prefix_form(operation.name(db)));
    let proposal = Proposal::new(title, host.edit(&[host.hole(call, result)])?);
    Some(Proposal { donor: Some(operation.function), ..proposal })
}

/// A call in the host, and the function that has its rules.
struct Site<'a, 'b> {
    host: &'a Written<'a>,
    callee: &'b Written<'a>,
    call: TextRange,
}

impl<'a> Site<'a, '_> {
    /// The right-hand side of a rule for these arguments.
    fn instance(&self, rule: RuleId, arguments: &[Operand<'a>]) -> Option<Fragment> {
        let Site { host, callee, .. } = *self;
        let rule_range = Some(callee.map.range(rule)).filter(|it| it.len() <= LONGEST_RULE)?;
        let rhs = callee.ancestors(rule_range).find_map(ast::Rule::cast)?.rhs()?;
        let range = rhs.syntax().text_range();
        let uses = callee.within(range).filter_map(|id| match callee.body[id] {
            Expr::Local(local) => Some((local, id)),
            _ => None,
        });
        let uses = uses.into_group_map();

        let mut substituted = FxHashMap::default();
        let mut shared = Vec::new();
        for (local, argument) in self.bind(rule, arguments, |it| uses.contains_key(&it))? {
            let uses = &uses[&local];
            let moves_freely = argument.is_value(host)
                || matches!(uses[..], [only] if self.is_evaluated_once(only, range));
            if moves_freely && uses.iter().all(|&it| callee.slot(it) != Slot::Operator) {
                substituted.insert(local, argument.fragment(host));
            } else {
                shared.push((local, argument));
            }
        }

        let renamed = self.rename_binders(rule_range, |it| substituted.contains_key(&it))?;
        let mut holes = self.adapt_names(rule_range, range, &renamed)?;
        for (local, fragment) in &substituted {
            holes.extend(uses[local].iter().map(|&it| callee.hole(it, fragment.clone())));
        }
        let fragment = |expr: ExprId| match callee.body[expr] {
            Expr::Local(local) if let Some(argument) = substituted.get(&local) => argument.clone(),
            _ => callee.fragment(expr, &holes),
        };
        let mut result = self.result(&callee.body[rule].rhs, fragment)?;
        if let Some(block) = rhs.where_clause().and_then(|it| it.block()) {
            result = let_in(callee.copy(block.syntax().text_range(), &holes), result);
        }
        let definitions = shared.into_iter().map(|(local, argument)| {
            let name = prefix_form(renamed.get(&local).unwrap_or(&callee.body[local].name));
            Splice::Sequence(vec![Splice::Text(name + " = "), argument.fragment(host).code])
        });
        let definitions = definitions.collect_vec();
        Some(if definitions.is_empty() {
            result
        } else {
            let_in(Splice::Items(definitions), result)
        })
    }

    /// The part of the arguments that each used variable of the rule stands for. Patterns that are
    /// matched after the rule is chosen give `None`.
    fn bind(
        &self,
        rule: RuleId,
        arguments: &[Operand<'a>],
        is_used: impl Fn(LocalId) -> bool,
    ) -> Option<Vec<(LocalId, Operand<'a>)>> {
        let Written { db, body, .. } = *self.callee;
        let patterns = body[rule].patterns.iter().map(|&pat| Piece::Pat(pat));
        let mut todo = patterns.zip(arguments.iter().copied()).rev().collect_vec();
        let mut bound = Vec::new();
        while let Some((piece, operand)) = todo.pop() {
            let pat = if let Piece::Pat(pat) = piece { Some(&body[pat]) } else { None };
            match (piece, pat) {
                (Piece::Omitted, _) | (_, Some(Pat::Wildcard)) => {}
                (_, Some(&Pat::Variable(local))) => bound.push((local, operand)),
                (_, Some(&Pat::As { binder, pattern })) => {
                    // The whole and its parts must stay one term.
                    let is_unused = matches!(body[binder], Pat::Variable(it) if !is_used(it));
                    (is_unused || operand.is_value(self.host)).then_some(())?;
                    todo.extend([pattern, binder].map(|pat| (Piece::Pat(pat), operand)));
                }
                _ => {
                    let (_, fields) = piece.open(db, body)?;
                    todo.extend(fields.into_iter().zip(operand.open(self.host).1).rev());
                }
            }
        }
        bound.retain(|&(local, _)| is_used(local));
        Some(bound)
    }

    fn is_evaluated_once(&self, expr: ExprId, rhs: TextRange) -> bool {
        let around = self.callee.ancestors(self.callee.map.range(expr));
        let mut around = around.take_while(|node| rhs.contains_range(node.text_range()));
        !around.any(|node| matches!(node.kind(), LAMBDA_EXPR | RULE | COMPREHENSION | DO_EXPR))
    }

    /// New names for the rule's variables that would capture or shadow a name of the host.
    fn rename_binders(
        &self,
        rule: TextRange,
        vanishes: impl Fn(LocalId) -> bool,
    ) -> Option<FxHashMap<LocalId, Name>> {
        let Site { host, callee, call } = *self;
        let mut of_host = Taken::default();
        of_host.add(host, call);
        let mut taken = of_host.clone();
        taken.add(callee, rule);
        let clashing = callee.body.locals.iter().filter(|&(id, local)| {
            self.is_bound_in(id, rule) && !vanishes(id) && of_host.contains(&local.name)
        });
        let rename = |name: &Name| is_identifier(name).then_some(name.clone());
        clashing.map(|(id, it)| Some((id, taken.fresh(host, &rename(&it.name)?)))).collect()
    }

    /// A local function's own name is written in its first rule, and is bound outside it.
    fn is_bound_in(&self, local: LocalId, rule: TextRange) -> bool {
        let callee = self.callee;
        let binder = callee.map.range(local);
        let defining_rule = callee.ancestors(binder).find(|it| it.kind() == RULE);
        let is_own_name = callee.body[local].kind == LocalKind::Function
            && defining_rule.is_some_and(|it| it.text_range() == rule);
        rule.contains_range(binder) && !is_own_name
    }

    /// The holes for renamed variables. `None` if another name would change its meaning.
    fn adapt_names(
        &self,
        rule: TextRange,
        rhs: TextRange,
        renamed: &FxHashMap<LocalId, Name>,
    ) -> Option<Vec<Hole>> {
        let Written { db, file, .. } = *self.callee;
        let (place, root) = (Place::new(self.host, self.call.start()), root(db, file));
        let mut holes = Vec::new();
        for occurrence in occurrences_in(db, FileRange { file, range: rhs }) {
            match occurrence.definition {
                Definition::Local(_, local) if self.is_bound_in(local, rule) => {
                    holes.extend(
                        renamed.get(&local).map(|it| (occurrence.range, it.as_str().into())),
                    );
                }
                definition => {
                    let qualifier = name_at(&root, occurrence.range)?.qualifier();
                    place.sees(qualifier.as_deref(), definition).then_some(())?;
                }
            }
        }
        Some(holes)
    }

    /// Guards become `if`, which is rigid as they are, provided that the last one always holds.
    fn result(&self, rhs: &Rhs, fragment: impl Fn(ExprId) -> Fragment) -> Option<Fragment> {
        let Written { db, body, .. } = *self.callee;
        let (last, others) = match &rhs.value {
            RhsValue::Plain(expr) => return Some(fragment(*expr)),
            RhsValue::Guarded(guards) => guards.split_last()?,
        };
        let always_holds = match &body[last.condition] {
            Expr::Global(Value::Constructor(constructor)) => constructor.name(db) == "True",
            condition => library_name(db, condition) == Some("otherwise"),
        };
        let tests = others.iter().flat_map(|guard| {
            let [condition, value] = [guard.condition, guard.value].map(|it| fragment(it).code);
            ["if ".into(), condition, " then ".into(), value, " else ".into()]
        });
        let otherwise = always_holds.then(|| fragment(last.value))?;
        Some(match others {
            [] => otherwise,
            _ => Fragment::loose(tests.chain([otherwise.code]).collect()),
        })
    }
}

pub(super) fn let_in(declarations: Splice, body: Fragment) -> Fragment {
    Fragment::loose(vec!["let ".into(), declarations, " in ".into(), body.code])
}
