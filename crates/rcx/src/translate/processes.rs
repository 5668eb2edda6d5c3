//! Processes. Each place where one can rest is a *site*: a C function that the dispatcher calls.

use super::{
    Subject, Translator,
    storage::{Lifetime, Padding},
    value::{Node, Value, Word},
};
use crate::{
    Ending,
    capacity::Growth,
    catalog::{Callee, Origin},
    flow::Block,
    problem::Reason,
    shape::{Head, Scalar, Shape},
};

/// A process expression that is still going on here has no end.
const LONGEST: usize = 300;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum SiteKind {
    /// It holds a process, and tries its rules.
    Call,
    /// It holds what follows a `>>>`, and starts that.
    Rest,
    /// It has no code, and is there for a debugger.
    Wait,
}

pub(crate) struct Site {
    pub(crate) kind: SiteKind,
    pub(crate) origin: Origin,
    /// Of what it holds.
    pub(crate) shape: Shape,
    pub(crate) body: String,
    /// What it can become.
    pub(crate) growth: Growth,
    signature: Option<usize>,
}

/// The `|>` of a rule, or an `atomic`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) origin: Origin,
    /// The site that it was met at, if nothing else tells where it is.
    pub(crate) site: Option<usize>,
}

/// A path on which this C expression is the tree of a process expression.
type Started = (Block, String, Growth);

impl<'a> Translator<'a, '_> {
    /// `sensors` and `go`, with the instances that their types default to.
    pub(super) fn robot(&mut self) -> Option<[Value<'a>; 2]> {
        let goal = Callee::Function(self.entry.goal);
        match self.call(Block::ENTRY, goal, Vec::new(), None, self.entry.origin).pop()? {
            (_, Value::Node(pair)) => pair.fields.clone().try_into().ok(),
            _ => None,
        }
    }

    pub(super) fn write_processes(&mut self) {
        (self.output.boot, _) = self.write_body(|this| {
            let [_, go] = this.robot()?;
            let unset = Value::leaf(Head::Fault(Ending::NoValue));
            let state = this.knowledge.state.clone();
            let at = this.store(Block::ENTRY, &unset, &state, "hr_state", Padding::Any)?;
            let (at, node, _) = this.start_call(at, &go, this.entry.origin)?;
            this.body.flow.leave(at, format!("return {node};"));
            Some(())
        });
        let mut number = 0;
        while number < self.output.sites.len() && !self.has_given_up {
            self.write_site(number);
            number += 1;
        }
    }

    fn write_site(&mut self, number: usize) {
        let Site { kind, origin, signature: Some(signature), .. } = self.output.sites[number]
        else {
            return;
        };
        let shape = self.knowledge.signatures[signature].arguments[0].clone();
        let held = Value::Stored(shape.clone(), format!("self->arguments.site{number}").into());
        self.origin = origin;
        let (body, growth) = self.write_body(|this| match kind {
            SiteKind::Call => this.write_rules(number, &held),
            SiteKind::Rest | SiteKind::Wait => this.go_on(Block::ENTRY, &held),
        });
        let site = &mut self.output.sites[number];
        (site.shape, site.body, site.growth) = (shape, body, growth);
    }

    fn write_rules(&mut self, site: usize, process: &Value<'a>) -> Growth {
        // A rule sees the state as it was before its actions.
        let shape = self.knowledge.state.clone();
        let seen = self.variable(&shape);
        if !seen.is_empty() {
            self.push(Block::ENTRY, format!("{seen} = hr_state;"));
        }
        let mailbox = Value::scalar(Scalar::Mailbox, Word::Constant(0));
        let arguments = [mailbox, Value::Stored(shape, seen.into())];
        let (rules, stuck) = self.or_else(|this| {
            let exits = this.apply(Block::ENTRY, process, &arguments, None);
            exits.into_iter().flat_map(|(at, it)| this.each_case(at, &it)).collect::<Vec<_>>()
        });
        stuck.into_iter().for_each(|at| self.body.flow.leave(at, "return self;".to_owned()));

        let mut growths = Vec::new();
        for (at, rule) in rules {
            let [actions, next] = &rule.fields[..] else { continue };
            let step =
                Step { origin: rule.origin, site: rule.origin.span.is_none().then_some(site) };
            let (id, _) = self.output.steps.insert_full(step);
            self.push(at, format!("HR_DEBUG(hd_rule(self, {id}));"));
            self.look_at(&rule);
            growths.extend(self.perform_all(at, actions, 0).map(|at| self.go_on(at, next)));
        }
        Growth::Any(growths)
    }

    /// Problems are reported where this node was made, if that is known.
    pub(super) fn look_at(&mut self, node: &Node<'a>) {
        if node.origin.span.is_some() {
            self.origin = node.origin;
        }
    }

    /// Ends a site by returning the tree of a process expression.
    fn go_on(&mut self, at: Block, next: &Value<'a>) -> Growth {
        let mut growths = Vec::new();
        for (at, node) in self.each_case(at, next) {
            let started = match self.catalog.is(node.head, "Terminate") {
                true => Some((at, "0".to_owned(), Growth::default())),
                false => self.start_node(at, &node, 0),
            };
            if let Some((at, tree, growth)) = started {
                self.body.flow.leave(at, format!("return {tree};"));
                growths.push(growth);
            }
        }
        Growth::Any(growths)
    }

    fn start(&mut self, at: Block, expression: &Value<'a>, depth: usize) -> Option<Started> {
        if depth > LONGEST {
            return self.refuse(Reason::Endless);
        }
        let cases = self.each_case(at, expression).into_iter();
        let started =
            cases.filter_map(|(at, it)| self.nested(|this| this.start_node(at, &it, depth)));
        let started = started.collect();
        self.gather(started)
    }

    fn gather(&mut self, mut started: Vec<Started>) -> Option<Started> {
        if started.len() <= 1 {
            return started.pop();
        }
        let variable = self.body.flow.variable("hr_node *");
        started.iter().for_each(|(at, tree, _)| self.push(*at, format!("{variable} = {tree};")));
        let (paths, growths) = started.into_iter().map(|(at, _, growth)| (at, growth)).unzip();
        Some((self.body.flow.join(paths)?, variable, Growth::Any(growths)))
    }

    fn start_node(&mut self, at: Block, node: &Node<'a>, depth: usize) -> Option<Started> {
        self.look_at(node);
        let origin = self.origin;
        match (self.catalog.name(node.head).as_str(), &node.fields[..]) {
            ("Proc", [process]) => self.start_call(at, process, origin),
            ("Terminate", []) => Some(self.start_wait(at, &Word::Constant(0), origin)),
            ("Wait", [duration]) => {
                let (at, duration) = self.word(at, duration)?;
                Some(self.start_wait(at, &duration, origin))
            }
            ("Then", [first, second]) => {
                let (at, first, growth) = self.start(at, first, depth + 1)?;
                self.origin = origin;
                let (at, second) = self.postpone(at, second)?;
                let (at, tree, site) =
                    self.hold(at, SiteKind::Rest, &second, &format!("hr_then({first}, "))?;
                Some((at, tree, Growth::Then(Box::new(growth), site)))
            }
            (name, [left, right]) => {
                let (at, left, left_growth) = self.start(at, left, depth + 1)?;
                let (at, right, right_growth) = self.start(at, right, depth + 1)?;
                let both = Box::new([left_growth, right_growth]);
                let (kind, growth) = match name {
                    "Parallel" => ("HR_PARALLEL", Growth::Parallel(both)),
                    _ => ("HR_CHOICE", Growth::Choice(both)),
                };
                Some((at, self.allocate(at, format!("hr_pair({kind}, {left}, {right})")), growth))
            }
            _ => None,
        }
    }

    fn start_call(&mut self, at: Block, process: &Value<'a>, origin: Origin) -> Option<Started> {
        let mut started = Vec::new();
        for (at, process) in self.each_case(at, process) {
            self.origin = origin;
            let frozen = self.freeze(at, &Value::Node(process), Lifetime::Lasting);
            let held = frozen.and_then(|(at, it)| self.hold(at, SiteKind::Call, &it, "hr_call("));
            started.extend(held.map(|(at, tree, site)| (at, tree, Growth::Call(site))));
        }
        self.gather(started)
    }

    fn start_wait(&mut self, at: Block, duration: &Word, origin: Origin) -> Started {
        let is_it = |site: &Site| site.kind == SiteKind::Wait && site.origin == origin;
        let known = self.output.sites.iter().position(is_it);
        let site = known.unwrap_or_else(|| self.add_site(SiteKind::Wait, origin, None));
        (at, self.allocate(at, format!("HR_WAIT_AT({duration}, {site})")), Growth::Wait)
    }

    /// Makes a node that holds a frozen value. `maker` is a call that lacks the site's number.
    fn hold(
        &mut self,
        at: Block,
        kind: SiteKind,
        value: &Value<'a>,
        maker: &str,
    ) -> Option<(Block, String, usize)> {
        let signature = self.specialise(Subject::Site(kind), vec![value.shape()])?;
        let site = self.site_numbers.get(&signature).copied().unwrap_or_else(|| {
            let origin = match (kind, value) {
                (SiteKind::Rest, Value::Node(node)) if node.origin.span.is_some() => node.origin,
                _ => self.origin,
            };
            self.add_site(kind, origin, Some(signature))
        });
        self.site_numbers.insert(signature, site);
        let node = self.allocate(at, format!("{maker}{site})"));
        let shape = self.knowledge.signatures[signature].arguments[0].clone();
        let place = format!("{node}->arguments.site{site}");
        Some((self.store(at, value, &shape, &place, Padding::Any)?, node, site))
    }

    fn add_site(&mut self, kind: SiteKind, origin: Origin, signature: Option<usize>) -> usize {
        let (shape, body, growth) = Default::default();
        self.output.sites.push(Site { kind, origin, shape, body, growth, signature });
        self.output.sites.len() - 1
    }

    fn allocate(&mut self, at: Block, call: String) -> String {
        let node = self.body.flow.variable("hr_node *");
        self.push(at, format!("{node} = {call};"));
        node
    }
}
