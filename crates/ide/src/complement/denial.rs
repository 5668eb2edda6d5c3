//! The rule of a complement for one region: it denies each rule that applies there.

use haldi_core::{Associativity, Fixity};
use haldi_rewriting::{Head, Patterns};
use haldi_semantics::{
    Name, Value, grow,
    hir::{Expr, ExprId, LocalId, RhsValue},
    module_name,
    patterns::{self, Part, Shown},
    prefix_form,
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Library,
    regions::{Region, Row, Slot, SlotId},
};
use crate::{
    splice::Splice,
    written::{self, Fragment, Tightness, Written, spine},
};

/// A rule with more conjuncts is denied as a whole.
const MOST_CONJUNCTS: usize = 16;

const CHOICE: Fixity = Fixity { associativity: Associativity::Right, precedence: 0 };
const CONJUNCTION: Fixity = Fixity { associativity: Associativity::Right, precedence: 3 };
const RELATION: Fixity = Fixity { associativity: Associativity::None, precedence: 4 };

/// Code whose only value is `True`.
enum Claim {
    Holds,
    Fails,
    Code(Fragment),
}

impl Claim {
    fn and(self, other: Claim) -> Claim {
        match (self, other) {
            (Claim::Fails, _) | (_, Claim::Fails) => Claim::Fails,
            (Claim::Holds, claim) | (claim, Claim::Holds) => claim,
            (Claim::Code(left), Claim::Code(right)) => {
                Claim::Code(infix(left, "&&", CONJUNCTION, right))
            }
        }
    }

    fn or(self, other: Claim) -> Claim {
        match (self, other) {
            (Claim::Holds, _) | (_, Claim::Holds) => Claim::Holds,
            (Claim::Fails, claim) | (claim, Claim::Fails) => claim,
            (Claim::Code(left), Claim::Code(right)) => Claim::Code(infix(left, "?", CHOICE, right)),
        }
    }
}

fn infix(left: Fragment, operator: &str, fixity: Fixity, right: Fragment) -> Fragment {
    let left = left.fit(written::Slot::Operand(Associativity::Left, fixity));
    let right = right.fit(written::Slot::Operand(Associativity::Right, fixity));
    let code = Splice::Sequence(vec![left, Splice::Text(format!(" {operator} ")), right]);
    Fragment { code, tightness: Tightness::Infix(fixity) }
}

/// One of the things that must all hold for a rule to give `True`.
#[derive(Clone, Copy)]
enum Conjunct {
    Same(SlotId, SlotId),
    Condition(ExprId),
}

pub(super) struct Denier<'a> {
    host: &'a Written<'a>,
    /// Of the complement.
    name: &'a str,
    library: &'a mut Library,
    region: &'a Region<'a>,
    /// Of the open slots that the code so far mentions.
    variables: FxHashMap<SlotId, Name>,
    /// What a variable would hide, or be hidden by.
    taken: FxHashSet<Name>,
}

impl<'a> Denier<'a> {
    pub(super) fn new(
        host: &'a Written<'a>,
        name: &'a str,
        library: &'a mut Library,
        region: &'a Region<'a>,
    ) -> Self {
        let (db, body) = (host.db, host.body);
        let mut taken: FxHashSet<Name> =
            [name, Library::NEVER, "solve"].map(Name::from).into_iter().collect();
        taken.insert(host.function.name(db).clone());
        for row in &region.rows {
            let mentioned = host.within(host.map.range(row.rule)).filter_map(|id| match body[id] {
                Expr::Global(value) => Some(value.name(db)),
                _ => None,
            });
            let range = host.map.range(row.rule);
            let inner = body.locals.iter().filter(|&(local, _)| {
                range.contains_range(host.map.range(local)) && slot_of(row, local).is_none()
            });
            taken.extend(mentioned.chain(inner.map(|(_, local)| local.name.clone())));
        }
        Denier { host, name, library, region, variables: FxHashMap::default(), taken }
    }

    /// `None` if the predicate holds in all of the region.
    pub(super) fn rule(mut self) -> Option<Splice> {
        let region = self.region;
        let conjuncts = region.rows.iter().map(|row| self.conjuncts(row)).collect_vec();
        if conjuncts.iter().flatten().any(Vec::is_empty) {
            return None;
        }
        let mut claims = Vec::new();
        for (slot, kind) in region.slots.iter().enumerate() {
            let Slot::Open(literals) = kind else { continue };
            for literal in literals {
                let head = Head::Symbol(Part::Symbol(literal.clone()), 0);
                let (variable, literal) = (self.term(slot), self.show(vec![head]));
                claims.push(self.differ(variable, literal));
            }
        }
        match conjuncts.into_iter().collect::<Option<Vec<_>>>().filter(|_| !region.is_opaque) {
            Some(all) => {
                claims.extend(region.rows.iter().zip(all).map(|(row, it)| self.deny_all(row, &it)))
            }
            None => {
                let predicate = Fragment::atom(prefix_form(self.host.function.name(self.host.db)));
                let call = predicate.apply((0..region.arity).map(|slot| self.term(slot)));
                claims.push(self.never(call));
            }
        }
        let body = match claims.into_iter().rfold(Claim::Holds, |rest, claim| claim.and(rest)) {
            Claim::Fails => return None,
            Claim::Holds => "True".into(),
            Claim::Code(code) => code.code,
        };
        let patterns: Patterns<Part> =
            self.heads((0..region.arity).collect(), false).into_iter().collect();
        let left = patterns::show_call(self.host.db, Some(self.name), &patterns);
        Some(Splice::Sequence(vec![Splice::Text(left + " = "), body]))
    }

    /// The name of the Prelude's function or constructor that `expr` applies, and its arguments.
    fn prelude_call(&self, expr: ExprId) -> Option<(Name, Vec<ExprId>)> {
        let (db, (head, arguments)) = (self.host.db, spine(self.host.body, expr));
        let Expr::Global(value) = self.host.body[head] else { return None };
        (module_name(db, value.file(db)?) == "Prelude").then(|| (value.name(db), arguments))
    }

    /// `None` if the rule is no plain conjunction.
    fn conjuncts(&self, row: &Row<'_>) -> Option<Vec<Conjunct>> {
        let (host, rhs) = (self.host, &self.host.body[row.rule].rhs);
        let is_operator = |id| {
            matches!(host.body[id], Expr::Local(_)) && host.slot(id) == written::Slot::Operator
        };
        if row.is_opaque
            || !rhs.bindings.is_empty()
            || host.within(host.map.range(row.rule)).any(is_operator)
        {
            return None;
        }
        let mut pending = match &rhs.value {
            RhsValue::Plain(value) => vec![*value],
            RhsValue::Guarded(guards) => {
                let guard = guards.iter().exactly_one().ok()?;
                vec![guard.value, guard.condition]
            }
        };
        let same = |&(local, slot): &_| Some(Conjunct::Same(slot_of(row, local)?, slot));
        let mut conjuncts: Vec<Conjunct> = row.repeats.iter().map(same).collect::<Option<_>>()?;
        while let Some(expr) = pending.pop() {
            match self.prelude_call(expr).as_ref().map(|(name, it)| (name.as_str(), &it[..])) {
                Some(("True" | "otherwise" | "success", [])) => {}
                Some(("&&" | "&>", &[left, right])) => pending.extend([right, left]),
                _ => conjuncts.push(Conjunct::Condition(expr)),
            }
        }
        (conjuncts.len() <= MOST_CONJUNCTS).then_some(conjuncts)
    }

    /// The first does not hold, or it does and the others do not. So no answer comes twice, and a
    /// conjunct is tried only where the predicate would try it.
    fn deny_all(&mut self, row: &Row<'_>, conjuncts: &[Conjunct]) -> Claim {
        let is_false = |it: &Conjunct| matches!(*it, Conjunct::Condition(it) if self.is_false(it));
        match *conjuncts {
            _ if conjuncts.iter().any(is_false) => Claim::Holds,
            [] => Claim::Fails,
            [only] => self.deny(row, only),
            [first, ref rest @ ..] => {
                let (denied, affirmed) = (self.deny(row, first), self.affirm(row, first));
                denied.or(Claim::Code(affirmed).and(self.deny_all(row, rest)))
            }
        }
    }

    fn is_false(&self, expr: ExprId) -> bool {
        self.prelude_call(expr).is_some_and(|(name, _)| name == "False" || name == "failed")
    }

    fn affirm(&mut self, row: &Row<'_>, conjunct: Conjunct) -> Fragment {
        match conjunct {
            Conjunct::Same(left, right) => {
                infix(self.term(left), "=:=", RELATION, self.term(right))
            }
            Conjunct::Condition(expr)
                if self.prelude_call(expr).is_some_and(|it| it.0 == "=:=") =>
            {
                self.copy(row, expr)
            }
            Conjunct::Condition(expr) => Fragment::atom("solve").apply([self.copy(row, expr)]),
        }
    }

    fn deny(&mut self, row: &Row<'_>, conjunct: Conjunct) -> Claim {
        let expr = match conjunct {
            Conjunct::Condition(expr) => expr,
            Conjunct::Same(left, right) => {
                let (left, right) = (self.term(left), self.term(right));
                return self.differ(left, right);
            }
        };
        let (head, arguments) = spine(self.host.body, expr);
        // A call in an argument could fail, or have several values.
        if arguments.iter().all(|&it| self.is_data(it)) {
            if self.host.body[head] == Expr::Global(Value::Function(self.host.function)) {
                let arguments = arguments.iter().map(|&it| self.copy(row, it)).collect_vec();
                return Claim::Code(Fragment::atom(self.name).apply(arguments));
            }
            if let (Some((name, _)), &[left, right]) = (self.prelude_call(expr), &arguments[..])
                && (name == "=:=" || name == "===")
            {
                let (left, right) = (self.copy(row, left), self.copy(row, right));
                return self.differ(left, right);
            }
        }
        let condition = self.copy(row, expr);
        self.never(condition)
    }

    fn is_data(&self, expr: ExprId) -> bool {
        let (head, arguments) = spine(self.host.body, expr);
        let are_data = |parts: &[ExprId]| grow(|| parts.iter().all(|&it| self.is_data(it)));
        match &self.host.body[head] {
            Expr::Local(_) | Expr::Literal(_) => arguments.is_empty(),
            Expr::Global(Value::Constructor(_)) => are_data(&arguments),
            Expr::Tuple(parts) | Expr::List(parts) => are_data(parts),
            _ => false,
        }
    }

    fn never(&mut self, condition: Fragment) -> Claim {
        Claim::Code(Fragment::atom(self.library.spell(Library::NEVER)).apply([condition]))
    }

    fn differ(&mut self, left: Fragment, right: Fragment) -> Claim {
        Claim::Code(infix(left, &self.library.spell(Library::DIFFERS), RELATION, right))
    }

    /// An expression of a rule, with the region's terms for the rule's variables.
    fn copy(&mut self, row: &Row<'_>, expr: ExprId) -> Fragment {
        let host = self.host;
        let slot = |id| match host.body[id] {
            Expr::Local(local) => slot_of(row, local),
            _ => None,
        };
        if let Some(slot) = slot(expr) {
            return self.term(slot);
        }
        let hole = |id| slot(id).map(|slot| host.hole(id, self.term(slot)));
        let holes = host.within(host.map.range(expr)).filter_map(hole).collect_vec();
        host.fragment(expr, &holes)
    }

    fn term(&mut self, slot: SlotId) -> Fragment {
        let heads = self.heads(vec![slot], true);
        self.show(heads)
    }

    fn show(&self, heads: Vec<Head<Part>>) -> Fragment {
        let patterns: Patterns<Part> = heads.into_iter().collect();
        let pattern = patterns.iter().next().expect("a term has a head");
        let (text, tightness) = match patterns::show(self.host.db, pattern) {
            Shown::Atom(text) => (text, Tightness::Atom),
            Shown::Application(text) => (text, Tightness::Application),
            Shown::Operation(text) => (text, Tightness::Loose),
        };
        Fragment { code: Splice::Text(text), tightness }
    }

    /// The terms in these slots. Unless it `names` it, an open slot that is not mentioned is `_`.
    fn heads(&mut self, mut unvisited: Vec<SlotId>, names: bool) -> Vec<Head<Part>> {
        let (region, mut heads) = (self.region, Vec::new());
        unvisited.reverse();
        while let Some(slot) = unvisited.pop() {
            heads.push(match &region.slots[slot] {
                Slot::Symbol(symbol, fields) => {
                    unvisited.extend(fields.iter().rev());
                    Head::Symbol(Part::Symbol(symbol.clone()), fields.len())
                }
                Slot::Open(_) if names || self.variables.contains_key(&slot) => {
                    Head::Symbol(Part::Variable(self.variable(slot)), 0)
                }
                Slot::Open(_) => Head::Any,
            });
        }
        heads
    }

    /// The name that a rule has for the slot, if it is free, or else one that no rule has.
    fn variable(&mut self, slot: SlotId) -> Name {
        if let Some(name) = self.variables.get(&slot) {
            return name.clone();
        }
        let body = self.host.body;
        let all = || self.region.rows.iter().flat_map(|row| &row.variables);
        let own = all().filter(|it| it.1 == slot).map(|it| body[it.0].name.clone());
        let numbered = (1u32..).map(|number| Name::from(format!("x{number}")));
        let fresh = ["x", "y", "z"].map(Name::from).into_iter().chain(numbered);
        let fresh = fresh.filter(|name| all().all(|it| body[it.0].name != *name));
        let name = own.chain(fresh).find(|it| !self.taken.contains(it)).expect("names never end");
        self.taken.insert(name.clone());
        self.variables.insert(slot, name.clone());
        name
    }
}

fn slot_of(row: &Row<'_>, local: LocalId) -> Option<SlotId> {
    row.variables.iter().find(|it| it.0 == local).map(|it| it.1)
}
