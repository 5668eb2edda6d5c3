//! One step of a conjunct with nested quantifiers.

use std::collections::{BTreeMap, BTreeSet};

use haldi_ltl::{Term, Value, Variable, deeper};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{
    Nested, Obligation, Plan, Residue, Unknown,
    cases::{Cases, Key, Scope},
};
use crate::{
    Reason,
    history::Stamp,
    monitor::{
        bdd::Bdd,
        circuit::{Gate, Wire},
        observation::Binding,
    },
};

pub(super) fn take(monitor: &Nested, now: Stamp) -> Result<Residue, Reason> {
    let (plan, old) = (&*monitor.plan, &*monitor.residue);
    let (scope, values, cases) = Default::default();
    let mut step =
        Step { monitor, plan, old, new: Residue::new(plan.limits), scope, values, cases };
    let rest = plan.circuit.invariant().map(|gate| {
        let broken = step.unknown(Unknown::Promise(gate));
        step.new.diagrams.not(broken)
    });
    let before = old.obligations.as_ref();
    let obligations = step.tabulate(plan.leading(), &[], before, &|step| {
        let before = before.map(|it| *it.at(&step.scope));
        let function = match before {
            Some(before) => step.resolve(before.function, &mut FxHashMap::default()),
            None => step.value(plan.circuit.root),
        };
        let arose = before.filter(|it| !it.is_at_rest).map_or(now, |it| it.arose);
        Obligation { function, is_at_rest: rest == Some(function), arose }
    });
    step.new.obligations = Some(obligations);
    for (index, gate) in plan.circuit.gates.iter().enumerate() {
        let wire = match *gate {
            Gate::Previous(operand) => operand,
            Gate::Since(..) => Wire { gate: index, is_negated: false },
            _ => continue,
        };
        let remembered = step.tabulate(&plan.free[index], &[], None, &|step| step.value(wire));
        step.new.remembered.insert(index, remembered);
    }
    if step.cases > plan.limits.instances {
        return Err(Reason::Instances(plan.limits.instances));
    }
    step.new.diagrams.settle().then_some(step.new).ok_or(Reason::States(plan.limits.states))
}

struct Step<'a> {
    monitor: &'a Nested,
    plan: &'a Plan,
    old: &'a Residue,
    new: Residue,
    scope: Scope,
    /// Of gates, by the values of their free variables.
    values: FxHashMap<(usize, Vec<Option<Key>>), Bdd>,
    /// How many have been looked at.
    cases: usize,
}

impl Step<'_> {
    fn value(&mut self, wire: Wire) -> Bdd {
        let free = self.plan.free[wire.gate].iter().map(|it| self.scope.get(*it).cloned());
        let key = (wire.gate, free.collect());
        let value = self.values.get(&key).copied().unwrap_or_else(|| {
            let value = deeper(|| self.evaluate(wire.gate));
            self.values.insert(key, value);
            value
        });
        if wire.is_negated { self.new.diagrams.not(value) } else { value }
    }

    fn evaluate(&mut self, gate: usize) -> Bdd {
        match self.plan.circuit.gates[gate] {
            Gate::True => Bdd::TRUE,
            Gate::Test(test) => self.test(test).unwrap_or(false).into(),
            Gate::Same(left, right) => (self.scope.get(left) == self.scope.get(right)).into(),
            Gate::And(ref inputs) => inputs.iter().fold(Bdd::TRUE, |all, &input| {
                let input = if all == Bdd::FALSE { all } else { self.value(input) };
                self.new.diagrams.and(input, all)
            }),
            Gate::Iff(left, right) => {
                let [left, right] = [left, right].map(|it| self.value(it));
                self.new.diagrams.iff(left, right)
            }
            Gate::Next(_) => self.unknown(Unknown::Promise(gate)),
            Gate::Until(meanwhile, goal) => {
                let [meanwhile, goal] = [meanwhile, goal].map(|it| self.value(it));
                let later = self.unknown(Unknown::Promise(gate));
                self.new.diagrams.unfold(meanwhile, goal, later)
            }
            Gate::Previous(_) => self.recall(gate),
            Gate::Since(meanwhile, goal) => {
                let [meanwhile, goal] = [meanwhile, goal].map(|it| self.value(it));
                let earlier = self.recall(gate);
                self.new.diagrams.unfold(meanwhile, goal, earlier)
            }
            Gate::Exists(_, body) => self.any(gate, None, &|step| step.value(body)),
        }
    }

    /// `None` if a variable has a value that no event has had.
    fn test(&self, test: usize) -> Option<bool> {
        let (atom, _) = self.plan.circuit.tests.get_index(test)?;
        let mut binding = Binding::new();
        for variable in atom.arguments.iter().filter_map(Term::variable) {
            let Key::Value(value) = self.scope.get(variable)? else { return None };
            if binding.iter().all(|it| it.0 != variable) {
                binding.push((variable, value.clone()));
            }
        }
        let truth = (test, binding);
        Some(self.monitor.passing.contains(&truth) || self.monitor.held.contains(&truth))
    }

    fn recall(&mut self, gate: usize) -> Bdd {
        let remembered = self.old.remembered.get(&gate).map(|it| *it.at(&self.scope));
        self.resolve(remembered.unwrap_or(Bdd::FALSE), &mut FxHashMap::default())
    }

    /// Takes a function of the last step's unknowns to one of this step's.
    fn resolve(&mut self, function: Bdd, resolved: &mut FxHashMap<Bdd, Bdd>) -> Bdd {
        let Some(decision) = self.old.diagrams.decision(function) else { return function };
        if let Some(&known) = resolved.get(&function) {
            return known;
        }
        let [low, high] =
            [decision.low, decision.high].map(|it| deeper(|| self.resolve(it, resolved)));
        let condition = match &self.old.unknowns[decision.variable] {
            Unknown::Promise(gate) => self.value(self.plan.circuit.promised(*gate)),
            Unknown::Any(gate, before) => self.any(*gate, Some(before), &|step| {
                step.resolve(*before.at(&step.scope), &mut FxHashMap::default())
            }),
        };
        let result = self.new.diagrams.choose(condition, high, low);
        resolved.insert(function, result);
        result
    }

    /// Whether `body` holds for some value of the variable of an `Exists`.
    fn any(
        &mut self,
        gate: usize,
        before: Option<&Cases<Bdd>>,
        body: &dyn Fn(&mut Self) -> Bdd,
    ) -> Bdd {
        let Gate::Exists(variable, _) = self.plan.circuit.gates[gate] else { return body(self) };
        let cases = self.tabulate(&[variable], &self.plan.free[gate], before, body);
        let results = cases.leaves().map(|(_, &result)| result).collect_vec();
        match results[..] {
            [Bdd::FALSE] => Bdd::FALSE,
            _ if results.contains(&Bdd::TRUE) => Bdd::TRUE,
            _ => self.unknown(Unknown::Any(gate, cases)),
        }
    }

    fn unknown(&mut self, unknown: Unknown) -> Bdd {
        let (variable, _) = self.new.unknowns.insert_full(unknown);
        self.new.diagrams.variable(variable)
    }

    /// Computes `result` for all values of the variables. It may depend on the `outer` ones too,
    /// and on what `before` has.
    fn tabulate<T: PartialEq>(
        &mut self,
        variables: &[Variable],
        outer: &[Variable],
        before: Option<&Cases<T>>,
        result: &dyn Fn(&mut Self) -> T,
    ) -> Cases<T> {
        let Some((&variable, inner)) = variables.split_first() else {
            self.cases += 1;
            return Cases::Leaf(result(self));
        };
        let candidates = self.candidates(variable, outer, before);
        let outer = [outer, &[variable]].concat();
        let case = |step: &mut Self, value| {
            step.scope.0.push((variable, value));
            let case = deeper(|| step.tabulate(inner, &outer, before, result));
            step.scope.0.pop();
            case
        };
        let others = case(self, Key::Same(variable));
        let mut cases = BTreeMap::new();
        for (value, key) in candidates {
            if self.cases > self.plan.limits.instances {
                break;
            }
            cases.extend(Some((key, case(self, value))).filter(|(_, case)| *case != others));
        }
        Cases::Split { variable, cases, others: Box::new(others) }
    }

    /// The values of a variable that may differ from its others, each with the key of its case.
    fn candidates<T>(
        &self,
        variable: Variable,
        outer: &[Variable],
        before: Option<&Cases<T>>,
    ) -> BTreeMap<Key, Key> {
        let compared = &self.plan.compared;
        let is_compared = compared.contains(&variable);
        // A value that matters to one compared variable may matter to all.
        let (wanted, scope) = match is_compared {
            true => (&compared[..], &Scope::default()),
            false => (&[variable][..], &self.scope),
        };
        let mut values = BTreeSet::new();
        before.iter().for_each(|before| before.gather(wanted, scope, &mut values));
        for (&gate, remembered) in &self.old.remembered {
            if self.plan.free[gate].iter().any(|it| wanted.contains(it)) {
                remembered.gather(wanted, scope, &mut values);
            }
        }
        let agrees = |(variable, value): &(Variable, Value)| {
            scope.get(*variable).is_none_or(|it| matches!(it, Key::Value(it) if it == value))
        };
        for (_, binding) in self.monitor.held.iter().chain(&self.monitor.passing) {
            if binding.iter().all(agrees) {
                values.extend(
                    binding.iter().filter(|it| wanted.contains(&it.0)).map(|it| it.1.clone()),
                );
            }
        }
        let mut candidates: BTreeMap<_, _> =
            values.into_iter().map(|it| (Key::Value(it.clone()), Key::Value(it))).collect();
        // Of outer variables with the same value, the outermost names the case.
        for &other in outer.iter().rev().filter(|it| is_compared && compared.contains(it)) {
            candidates.extend(self.scope.get(other).map(|it| (it.clone(), Key::Same(other))));
        }
        candidates
    }
}
