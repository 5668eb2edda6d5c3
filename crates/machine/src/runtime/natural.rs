//! Natural narrowing, after Santiago Escobar: the rules that clash with a call are dropped, and the
//! position that the others demand most is narrowed.
//!
//! The paper narrows that position even if some rule does not demand it, and so loses that rule's
//! answers. Here the search forks instead, into groups of rules that do have a position in common.
//!
//! This runs in the function's own frame, whose first registers are the arguments. Its last two are
//! the rules of this branch, and the group that a fork has just picked. It runs again after each
//! evaluation, binding and fork, and ends with the number of a matching rule in the last register.

use std::cmp::Reverse;

use haldi_core::{Body, FunId, Matching, Pattern, Rule};
use indexmap::IndexMap;

use super::{Report, interpret::Exit, search::Start, stack::Return};
use crate::{
    Failure, Machine,
    code::{Head, Pc, Table},
    word::{Kind, Word},
};

/// A rule that does not clash with the call.
struct Survivor {
    rule: usize,
    demands: Vec<Demand>,
}

/// A place where a rule has a constructor or a literal, and the call has none yet.
#[derive(Clone)]
struct Demand {
    position: Vec<u32>,
    term: Word,
    is_variable: bool,
    head: Head,
}

impl Machine {
    pub(super) fn select(&mut self, id: FunId) -> Report {
        let function = self.compiler.symbols.program.function(id);
        let Body::Rules(rules) = &function.body else { unreachable!("it has rules to select") };
        let last = self.compiler.code.site(self.stack.pc).top - 1;
        let candidates: Vec<usize> = match *self.stack.register(last - 1) {
            Word::NOTHING => (0..rules.len()).collect(),
            list => self.state.heap.items(list).map(|it| it.as_count() as usize).collect(),
        };
        let (mut survivors, mut clash) = (Vec::new(), None);
        for rule in candidates {
            match self.demands(&rules[rule]) {
                Ok(demands) => survivors.push(Survivor { rule, demands }),
                Err(term) => clash = clash.or(Some(term)),
            }
        }
        let mut groups = partition(survivors);
        let group = match std::mem::replace(self.stack.register(last), Word::NOTHING) {
            Word::NOTHING => match groups.len() {
                0 => return self.fail(Failure::NoRule, clash),
                1 => groups.swap_remove(0),
                count => {
                    if let Some(report) =
                        self.intercept(&Exit::Fork { to: last, alternatives: count as u32 })
                    {
                        return report;
                    }
                    let start = |index| Start::Group {
                        index,
                        rule: (id, groups[index as usize][0].rule as u32),
                    };
                    return self.fork_at(Return::new(self.stack.pc, last), count as u32, start);
                }
            },
            picked => {
                let group = groups.swap_remove(picked.as_count() as usize);
                let numbers = group.iter().map(|it| Word::count(it.rule as u64));
                *self.stack.register(last - 1) = self.state.heap.list(numbers);
                group
            }
        };
        match most_demanded(&group) {
            None => {
                *self.stack.register(last) = Word::count(group[0].rule as u64);
                self.stack.pc += 1;
            }
            Some(demand) if demand.is_variable => {
                let table = self.cases_at(&group, &demand.position);
                let (variable, exit) = (demand.term, Exit::Narrow { variable: demand.term, table });
                return self.intercept(&exit).unwrap_or_else(|| self.narrow(variable, table));
            }
            Some(demand) => self.stack.evaluate(&self.compiler.code, demand.term),
        }
        None
    }

    /// From left to right. Fails with a term that clashes with the rule.
    fn demands(&mut self, rule: &Rule) -> Result<Vec<Demand>, Word> {
        let arguments = rule.patterns.iter().enumerate().rev();
        let mut unvisited: Vec<_> = arguments
            .map(|(index, pattern)| (0, index as u32, pattern, *self.stack.register(index as u32)))
            .collect();
        let (heap, mut position, mut demands) = (&self.state.heap, Vec::new(), Vec::new());
        while let Some((depth, index, pattern, term)) = unvisited.pop() {
            let (head, fields) = match pattern {
                Pattern::Wildcard | Pattern::Var(_) => continue,
                Pattern::As(_, inner) => {
                    unvisited.push((depth, index, inner, term));
                    continue;
                }
                Pattern::Literal(literal) => (Head::Literal(literal.into()), &[][..]),
                Pattern::Constructor(id, fields) => {
                    (Head::Constructor(self.compiler.symbols.tag(*id)), &fields[..])
                }
            };
            position.truncate(depth);
            position.push(index);
            let term = heap.resolve(term);
            if term.is_cell() {
                let is_variable = heap.is(term, Kind::Variable);
                demands.push(Demand { position: position.clone(), term, is_variable, head });
                continue;
            }
            let matches = match &head {
                Head::Constructor(tag) => heap.tag(term) == Some(*tag),
                Head::Literal(constant) => heap.equals_constant(term, constant),
            };
            if !matches {
                return Err(term);
            }
            let fields = fields.iter().enumerate().rev();
            unvisited.extend(
                fields.map(|(index, it)| (depth + 1, index as u32, it, heap.field(term, index))),
            );
        }
        match demands.iter().find(|it| self.is_ruled_out(it)) {
            Some(demand) => Err(demand.term),
            None => Ok(demands),
        }
    }

    /// Whether a disequality keeps the variable from ever being the literal that is demanded.
    fn is_ruled_out(&mut self, demand: &Demand) -> bool {
        let (Head::Literal(constant), true) = (&demand.head, demand.is_variable) else {
            return false;
        };
        let literal = self.state.heap.constant(constant);
        self.is_excluded(demand.term, literal)
    }

    /// The cases that these rules have at a position, as a switch would have them.
    fn cases_at(&mut self, rules: &[Survivor], position: &[u32]) -> u32 {
        let demands = rules.iter().flat_map(|it| &it.demands).filter(|it| it.position == position);
        let cases: IndexMap<Head, Pc> = demands.map(|it| (it.head.clone(), Pc::MAX)).collect();
        let code = &mut self.compiler.code;
        *code.narrowings.entry(cases.keys().cloned().collect()).or_insert_with(|| {
            code.tables.push(Table {
                matching: Matching::Flexible,
                cases: cases.into_iter().collect(),
                default: Pc::MAX,
                by_tag: Vec::new(),
                first_tag: 0,
                by_word: Default::default(),
            });
            code.tables.len() as u32 - 1
        })
    }
}

/// Each rule that matches already, and then groups whose rules all demand some position.
fn partition(mut rules: Vec<Survivor>) -> Vec<Vec<Survivor>> {
    let matching = rules.extract_if(.., |it| it.demands.is_empty());
    let mut groups: Vec<_> = matching.map(|rule| vec![rule]).collect();
    while let Some(Demand { position, .. }) = most_demanded(&rules) {
        let demands_it = |it: &mut Survivor| it.demands.iter().any(|it| it.position == position);
        groups.push(rules.extract_if(.., demands_it).collect());
    }
    groups
}

/// In a tie a variable goes first, and then the leftmost position.
fn most_demanded(rules: &[Survivor]) -> Option<Demand> {
    let mut counts = IndexMap::new();
    for demand in rules.iter().flat_map(|it| &it.demands) {
        counts.entry(&demand.position).or_insert((0_usize, demand)).0 += 1;
    }
    let best =
        counts.into_values().max_by_key(|&(n, it)| (n, it.is_variable, Reverse(&it.position)));
    best.map(|(_, demand)| demand.clone())
}
