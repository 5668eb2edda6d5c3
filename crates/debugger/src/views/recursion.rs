//! The recursion tree of one function in one branch of the search, after Alcino Cunha.
//!
//! A call hangs under the call whose rule *made* it. The stack would give the wrong parent, because
//! it is often some consumer that demands the call, long after its maker has returned.

use haldi_core::{FunId, Origin, Program, Span};
use haldi_machine::{Callee, Event, Node, Term};
use haldi_picture::{Card, Kind, Picture, Style};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{NODES, Replay, TERM, clipped, node_limit_note};
use crate::{Moment, scene::Scene};

const GOAL: Kind = Kind("goal", Style::PLAIN);
const CALL: Kind = Kind("call", Style::GOOD);
const RUNNING: Kind = Kind("running", Style::FOCUS);
const STUB: Kind = Kind("stub", Style::FAINT);

/// How much of the heap is searched for calls that were never demanded.
const SEARCHED_NODES: usize = 500_000;

/// A call whose rule has fired. The machine watches its result, and then its arguments.
struct Fired {
    function: FunId,
    rule: u32,
    instance: u64,
    creator: u64,
    site: Option<Span>,
    time: u64,
}

struct Watch {
    /// `None` for the arguments of some other function, among which there may be stubs.
    call: Option<Fired>,
    /// How many calls its branch watches, up to this one.
    calls: usize,
}

struct Recording {
    functions: FxHashSet<FunId>,
    /// For each rule instance, the nearest one of these functions that it stems from, or else 0.
    owners: Vec<u64>,
    watches: Vec<Watch>,
}

struct Entry {
    card: Card,
    creator: u64,
    site: Option<Span>,
    instance: Option<u64>,
}

pub(super) fn tree(mut replay: Replay, name: Option<&str>) -> Result<Picture, String> {
    let (name, functions) = choose(&mut replay, name)?;
    let mut recording = Recording { functions, owners: vec![0], watches: Vec::new() };
    recording.follow(&mut replay);
    let (scene, time) = (replay.timeline.scene(), replay.timeline.clock.time);
    let (mut entries, mut notes) = (recording.calls(&scene, time), replay.notes());
    notes.extend((entries.len() >= NODES).then(node_limit_note));
    if !recording.add_stubs(&scene, &mut entries) {
        notes.push("There may be more calls that were never demanded.".to_owned());
    }

    // Those that a rule makes itself stand as it has them, and the others as they were demanded.
    let order = |it: &Entry| {
        let site = it.site.filter(|_| recording.owner(it.creator) == it.creator);
        (site.is_none(), site.map(|site| site.range.start()), it.instance.is_none(), it.card.moment)
    };
    entries.sort_by_key(order);
    let mut children = entries.into_iter().into_group_map_by(|it| recording.owner(it.creator));
    let goal = Card::new(None, GOAL, vec![clipped(replay.timeline.subject.goal_text())]).at(0);
    let (mut cards, mut unvisited) = (vec![goal], std::collections::VecDeque::from([(0, 0)]));
    while let Some((parent, instance)) = unvisited.pop_front() {
        let moment = cards[parent].moment;
        for Entry { card, instance, .. } in children.remove(&instance).unwrap_or_default() {
            unvisited.extend(instance.map(|instance| (cards.len(), instance)));
            cards.push(Card { parent: Some(parent), moment: card.moment.or(moment), ..card });
        }
    }
    Ok(Picture { title: format!("The recursion tree of {name} at moment {time}"), cards, notes })
}

/// The functions with this name, the user's own if there are any. Without a name, the user's
/// function whose rules have fired most often.
fn choose(replay: &mut Replay, name: Option<&str>) -> Result<(String, FxHashSet<FunId>), String> {
    let mut firings = FxHashMap::<FunId, u64>::default();
    replay.survey(|tick| match *tick.moment {
        Moment::Event(Event::Rule { function, .. }) => *firings.entry(function).or_default() += 1,
        Moment::Event(Event::Call { function, .. }) => _ = firings.entry(function).or_default(),
        _ => {}
    });
    let program = &replay.timeline.subject.program;
    let is_own = |id: &FunId| {
        program.function(*id).span.is_some_and(|it| !program.source(it.source).is_library)
    };
    let Some(name) = name else {
        let is_named = |id: &FunId| {
            matches!(
                program.function(*id).origin,
                Origin::TopLevel | Origin::Local | Origin::Method
            )
        };
        let own = firings.keys().copied().filter(|id| is_own(id) && is_named(id));
        let busiest = own
            .max_by_key(|id| (firings[id], std::cmp::Reverse(program.function(*id).name.clone())));
        let id = busiest.ok_or("no function of the program has been called so far; name one")?;
        return Ok((program.function(id).name.name.to_string(), FxHashSet::from_iter([id])));
    };
    let bare = name.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(name);
    let (own, other): (FxHashSet<FunId>, _) = firings
        .into_keys()
        .filter(|&id| {
            let function = program.function(id);
            function.name.name == bare || function.name.to_string() == bare
        })
        .partition(is_own);
    let functions = [own, other].into_iter().find(|it| !it.is_empty());
    Ok((name.to_owned(), functions.ok_or_else(|| format!("`{name}` has not been called so far"))?))
}

impl Recording {
    fn owner(&self, instance: u64) -> u64 {
        self.owners.get(instance as usize).copied().unwrap_or(0)
    }

    fn follow(&mut self, replay: &mut Replay) {
        // A call is known by its creator and its place on the stack until its rule fires.
        let (mut reached, mut sites) = (None, FxHashMap::default());
        while replay.next(|tick| match *tick.moment {
            Moment::Event(Event::Reach(span)) => {
                reached = Some(span);
                false
            }
            Moment::Event(Event::Rule { function, instance, creator, .. }) => {
                let is_it = self.functions.contains(&function);
                self.owners.push(if is_it { instance } else { self.owner(creator) });
                is_it
            }
            Moment::Event(Event::Call { creator, .. }) => self.owner(creator) == creator,
            _ => false,
        }) {
            let (time, machine) = (replay.timeline.clock.time, &mut replay.timeline.machine);
            let calls = machine.watched().next().map_or(0, |(key, _)| self.watches[key].calls);
            let Some(frame) = machine.frames().next().filter(|_| calls < NODES) else { continue };
            let mut nodes = frame.arguments;
            let call = match replay.timeline.moment {
                Moment::Event(Event::Rule { function, rule, instance, creator }) => {
                    let Some(result) = machine.result_of_top_frame() else { continue };
                    nodes.insert(0, result);
                    let site = sites.get(&(creator, machine.depth())).copied().flatten();
                    Some(Fired { function, rule, instance, creator, site, time })
                }
                Moment::Event(Event::Call { function, creator })
                    if self.functions.contains(&function) =>
                {
                    sites.insert((creator, machine.depth()), reached);
                    continue;
                }
                _ => None,
            };
            machine.watch(self.watches.len(), &nodes);
            self.watches.push(Watch { calls: calls + usize::from(call.is_some()), call });
        }
    }

    /// Those whose rule has fired, and those on the stack that are still being matched.
    fn calls(&self, scene: &Scene<'_>, now: u64) -> Vec<Entry> {
        let (mut printer, mut entries) = (scene.printer().with_max_length(TERM), Vec::new());
        for (key, nodes) in scene.machine.watched() {
            let Some(Fired { function, rule, instance, creator, site, time }) =
                self.watches[key].call
            else {
                continue;
            };
            let call =
                printer.print_term(Term::Call(Callee::Function(function), nodes[1..].to_vec()));
            let (kind, result) = match scene.machine.term(nodes[0]) {
                Term::Evaluating => (RUNNING, "no result yet".to_owned()),
                _ => (CALL, format!("= {}", printer.print(nodes[0]))),
            };
            let lines = vec![clipped(&call), clipped(&result), format!("rule {}", rule + 1)];
            entries.push(Entry {
                card: Card::new(None, kind, lines).at(time),
                creator,
                site,
                instance: Some(instance),
            });
        }
        for frame in scene.frames.iter().filter(|it| !it.is_expression && it.instance.is_none()) {
            if frame.function().is_some_and(|it| self.functions.contains(&it)) {
                let lines = vec![
                    clipped(&printer.print_term(frame.term())),
                    "no rule has matched".to_owned(),
                ];
                let (card, creator) =
                    (Card::new(None, RUNNING, lines).at(now), frame.creator.unwrap_or(0));
                entries.push(Entry { card, creator, site: None, instance: None });
            }
        }
        entries
    }

    /// Returns whether it has found them all.
    fn add_stubs(&self, scene: &Scene<'_>, entries: &mut Vec<Entry>) -> bool {
        let (machine, mut printer) = (scene.machine, scene.printer().with_max_length(TERM));
        let variables = scene.frames.iter().flat_map(|frame| frame.variables.iter().map(|it| it.1));
        let watched = machine.watched().flat_map(|(_, nodes)| nodes);
        let mut unvisited: Vec<Node> =
            machine.goal_terms().chain(variables).chain(watched).collect();
        let mut seen = FxHashSet::default();
        while let Some(node) = unvisited.pop().map(|node| machine.resolve(node)) {
            if seen.len() >= SEARCHED_NODES || entries.len() >= NODES {
                return false;
            }
            if !seen.insert(node) {
                continue;
            }
            let term = printer.term(node);
            unvisited.extend(term.nodes());
            if let Term::Call(Callee::Function(function), _) = term
                && self.functions.contains(&function)
                && let Some((creator, site)) = machine.maker(node)
            {
                let lines = vec![clipped(&printer.print(node)), "not demanded".to_owned()];
                entries.push(Entry {
                    card: Card::new(None, STUB, lines),
                    creator,
                    site,
                    instance: None,
                });
            }
        }
        true
    }
}
