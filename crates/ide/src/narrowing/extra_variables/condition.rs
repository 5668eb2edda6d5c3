//! A guard as conjunctions and disjunctions of equations, and the order that orients them.

use std::collections::BTreeSet;

use haldi_semantics::{
    Definition, Value,
    hir::{Binding, Expr, ExprId, LocalId, LocalKind, Rhs, RhsValue, RuleId},
};
use haldi_syntax::{SyntaxKind, TextRange, TextSize};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::{
    FileRange,
    locate::occurrences_in,
    narrowing::library_name,
    written::{Written, spine},
};

/// A larger guard gets no verdict, since each level tries its conjuncts again and again.
const MOST_CONJUNCTS: usize = 256;
const DEEPEST: usize = 4;

/// `None` stands for every `_`, which nothing else can determine.
pub(super) type Variables = BTreeSet<Option<LocalId>>;

/// For each reordered conjunction, inner ones first: each place with the conjunct that goes there.
pub(super) type Moves = Vec<Vec<(ExprId, ExprId)>>;

/// A conjunct that uses a variable too early.
pub(super) struct Stuck {
    pub(super) conjunct: ExprId,
    pub(super) variable: Option<LocalId>,
}

/// Where a rule uses its extra variables, directly or through the other names of its `where`.
pub(super) struct Mentions<'a> {
    written: &'a Written<'a>,
    /// Sorted by place.
    uses: Vec<(TextSize, Option<LocalId>)>,
    meanings: FxHashMap<Option<LocalId>, Variables>,
}

impl<'a> Mentions<'a> {
    pub(super) fn new(written: &'a Written<'a>, rule: RuleId) -> Self {
        let (body, map) = (written.body, &written.map);
        let uses = written.within(map.range(rule)).filter_map(|id| match body[id] {
            Expr::Local(local) => Some((map.range(id).start(), Some(local))),
            Expr::Anonymous => Some((map.range(id).start(), None)),
            _ => None,
        });
        let meanings = FxHashMap::from_iter([(None, Variables::from([None]))]);
        let mut mentions = Mentions { written, uses: uses.collect(), meanings };
        // A group uses only earlier groups and itself.
        for group in &body[rule].rhs.bindings {
            let (mut names, mut variables) = (Vec::new(), Variables::new());
            for binding in &group.bindings {
                match binding {
                    Binding::Free(local) => {
                        names.push(*local);
                        variables.insert(Some(*local));
                    }
                    Binding::Function { local, rules } => {
                        names.push(*local);
                        variables
                            .extend(rules.iter().flat_map(|&it| mentions.within(map.range(it))));
                    }
                    Binding::Pattern { pattern, rhs } => {
                        let place = FileRange { file: written.file, range: map.range(*pattern) };
                        let written_names = occurrences_in(written.db, place).iter();
                        names.extend(written_names.filter_map(|it| match it.definition {
                            Definition::Local(_, local) => Some(local),
                            _ => None,
                        }));
                        variables.extend(mentions.of_rhs(rhs));
                    }
                }
            }
            mentions.meanings.extend(names.into_iter().map(|it| (Some(it), variables.clone())));
        }
        mentions
    }

    pub(super) fn of(&self, expr: ExprId) -> Variables {
        self.within(self.written.map.range(expr))
    }

    fn of_rhs(&self, rhs: &Rhs) -> Variables {
        let first = match &rhs.value {
            RhsValue::Plain(value) => *value,
            RhsValue::Guarded(guards) => guards[0].condition,
        };
        let mut around = self.written.ancestors(self.written.map.range(first));
        let rhs = around.find(|node| node.kind() == SyntaxKind::RHS);
        rhs.map(|node| self.within(node.text_range())).unwrap_or_default()
    }

    fn within(&self, range: TextRange) -> Variables {
        let uses = self.uses[self.uses.partition_point(|it| it.0 < range.start())..].iter();
        let uses = uses.take_while(|it| it.0 < range.end());
        uses.filter_map(|it| self.meanings.get(&it.1)).flatten().copied().collect()
    }

    /// Whether it is made of constructors and variables, so that unifying it determines them all.
    fn is_data(&self, expr: ExprId) -> bool {
        let body = self.written.body;
        let mut todo = vec![expr];
        while let Some(expr) = todo.pop() {
            let (head, arguments) = spine(body, expr);
            match &body[head] {
                Expr::Global(Value::Constructor(_)) => todo.extend(arguments),
                Expr::Tuple(parts) | Expr::List(parts) => todo.extend(parts),
                Expr::Record { fields, .. } => todo.extend(fields.iter().map(|it| it.value)),
                Expr::Typed { expr, .. } => todo.push(*expr),
                Expr::Anonymous => {}
                Expr::Local(local) if body[*local].kind == LocalKind::Free => {}
                // What has no extra variable is as good as its value.
                _ if self.of(expr).is_empty() => {}
                _ => return false,
            }
        }
        true
    }
}

pub(super) struct Condition {
    expr: ExprId,
    kind: Kind,
}

enum Kind {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    /// The ways to read it as an equation. There is at least one.
    Equation(Vec<Reading>),
}

/// `s = t`, by the extra variables of its sides.
struct Reading {
    determines: Variables,
    needs: Variables,
}

#[derive(Clone, Copy, PartialEq)]
enum Connective {
    And,
    Or,
    Equals,
}

fn connective(mentions: &Mentions<'_>, expr: ExprId) -> Option<(Connective, [ExprId; 2])> {
    let Written { db, body, .. } = *mentions.written;
    let (head, arguments) = spine(body, expr);
    let connective = match library_name(db, &body[head])? {
        "&" | "&&" | "&>" => Connective::And,
        "||" | "?" => Connective::Or,
        "=:=" | "=:<=" | "==" | "===" => Connective::Equals,
        _ => return None,
    };
    Some((connective, arguments.try_into().ok()?))
}

impl Condition {
    /// `None` if it is too large.
    pub(super) fn read(mentions: &Mentions<'_>, expr: ExprId) -> Option<Condition> {
        Condition::read_within(mentions, expr, DEEPEST, &mut { MOST_CONJUNCTS })
    }

    fn read_within(
        mentions: &Mentions<'_>,
        expr: ExprId,
        depth: usize,
        room: &mut usize,
    ) -> Option<Condition> {
        *room = room.checked_sub(1)?;
        let test = || Reading { determines: Variables::new(), needs: mentions.of(expr) };
        let kind = match connective(mentions, expr) {
            None => Kind::Equation(vec![test()]),
            Some((Connective::Equals, [left, right])) => {
                let sides = [(left, right), (right, left)].into_iter();
                let readings = sides
                    .filter(|&(data, _)| mentions.is_data(data))
                    .map(|(s, t)| Reading { determines: mentions.of(s), needs: mentions.of(t) });
                let useful = readings.filter(|reading| !reading.determines.is_empty());
                Kind::Equation(useful.chain([test()]).collect())
            }
            Some((outer, _)) => {
                let (mut todo, mut parts) = (vec![expr], Vec::new());
                while let Some(part) = todo.pop() {
                    match connective(mentions, part) {
                        Some((inner, [left, right])) if inner == outer => {
                            todo.extend([right, left])
                        }
                        _ => parts.push(Self::read_within(
                            mentions,
                            part,
                            depth.checked_sub(1)?,
                            room,
                        )?),
                    }
                }
                if outer == Connective::And { Kind::All(parts) } else { Kind::Any(parts) }
            }
        };
        Some(Condition { expr, kind })
    }

    /// The named variables that occur in it, whichever disjuncts are taken.
    pub(super) fn mentioned(&self) -> Variables {
        match &self.kind {
            Kind::All(parts) => parts.iter().flat_map(Condition::mentioned).collect(),
            Kind::Any(parts) => common(parts.iter().map(Condition::mentioned)),
            Kind::Equation(readings) => {
                readings.iter().flat_map(|it| &it.needs).copied().filter(Option::is_some).collect()
            }
        }
    }

    /// The moves after which R2 holds. Without `reorder` there may be none.
    pub(super) fn orient(&self, reorder: bool) -> Result<Moves, Stuck> {
        self.determine(&Variables::new(), reorder).map(|(_, moves)| moves)
    }

    /// What is determined after it, given what is `known` before.
    fn determine(&self, known: &Variables, reorder: bool) -> Result<(Variables, Moves), Stuck> {
        match &self.kind {
            Kind::Equation(readings) => {
                match readings.iter().find(|it| it.needs.is_subset(known)) {
                    Some(reading) => {
                        let named = reading.determines.iter().filter(|it| it.is_some());
                        Ok((known.iter().chain(named).copied().collect(), Vec::new()))
                    }
                    None => {
                        let variable = readings[0].needs.difference(known).find_map(|&it| it);
                        Err(Stuck { conjunct: self.expr, variable })
                    }
                }
            }
            Kind::Any(parts) => {
                let results = parts.iter().map(|part| part.determine(known, reorder));
                let (known, moves): (Vec<_>, Vec<_>) = results.collect::<Result<_, _>>()?;
                Ok((common(known.into_iter()), moves.concat()))
            }
            Kind::All(parts) => {
                // What is known only grows, so taking the first conjunct that is ready loses nothing.
                let (mut known, mut moves) = (known.clone(), Moves::new());
                let (mut waiting, mut order) = (parts.iter().collect_vec(), Vec::new());
                for place in parts {
                    let candidates = waiting.iter().take(if reorder { parts.len() } else { 1 });
                    let tries = candidates.map(|part| part.determine(&known, reorder)).enumerate();
                    let Some((index, result)) = tries.find_or_first(|it| it.1.is_ok()) else {
                        break;
                    };
                    let (after, inner_moves) = result?;
                    known = after;
                    moves.extend(inner_moves);
                    order.push((place.expr, waiting.remove(index).expr));
                }
                order.retain(|(place, conjunct)| place != conjunct);
                moves.push(order);
                Ok((known, moves))
            }
        }
    }
}

fn common(sets: impl Iterator<Item = Variables>) -> Variables {
    sets.reduce(|a, b| &a & &b).unwrap_or_default()
}
