//! One step of needed narrowing on a term with variables.

use crate::{Branch, Node, NodeId, Substitution, Symbol, Term, Tree, Variable};

/// One way to go on: instantiate the term, and then look at the subterm at `position`.
#[derive(Debug, Clone)]
pub struct Step<C, F> {
    /// Binds variables to constructor terms over fresh variables.
    pub substitution: Substitution<C, F>,
    /// The index of an argument at each level below the root.
    pub position: Vec<usize>,
    /// The rule that rewrites the call there. `None` if its function has no tree.
    pub rule: Option<usize>,
}

/// The needed narrowing steps of a call, in the order of depth-first search. Or-nodes and leaves
/// of several rules give a step for each alternative, and a call that no rule can match gives none.
///
/// `tree_of` gives the tree of a function for a number of arguments, if it is known. The result is
/// `None` if the term is no call, or if there are more than `limit` steps.
pub fn needed_steps<'a, C: Symbol + 'a, F: Symbol>(
    term: &Term<C, F>,
    tree_of: impl Fn(&F, usize) -> Option<&'a Tree<C>>,
    limit: usize,
) -> Option<Vec<Step<C, F>>> {
    let Term::Call(..) = term else { return None };
    let mut search = Search {
        tree_of,
        next_variable: term.variables().map(|it| it.0 + 1).max().unwrap_or(0),
        pending: Vec::new(),
        steps: Vec::new(),
    };
    search.enter(term, Vec::new(), Substitution::default());
    while let Some(visit) = search.pending.pop() {
        search.visit(visit);
        if search.steps.len() > limit {
            return None;
        }
    }
    Some(search.steps)
}

struct Search<'a, C, F, T> {
    tree_of: T,
    next_variable: usize,
    pending: Vec<Visit<'a, C, F>>,
    steps: Vec<Step<C, F>>,
}

/// A call that has come as far as one node of its tree.
#[derive(Clone)]
struct Visit<'a, C, F> {
    call: Term<C, F>,
    position: Vec<usize>,
    substitution: Substitution<C, F>,
    tree: &'a Tree<C>,
    node: NodeId,
}

impl<'a, C: Symbol, F: Symbol, T: Fn(&F, usize) -> Option<&'a Tree<C>>> Search<'a, C, F, T> {
    fn enter(&mut self, call: &Term<C, F>, position: Vec<usize>, substitution: Substitution<C, F>) {
        if let Term::Call(function, arguments) = call
            && let Some(tree) = (self.tree_of)(function, arguments.len())
        {
            let call = call.clone();
            self.pending.push(Visit { call, position, substitution, tree, node: NodeId::ROOT });
        } else {
            self.steps.push(Step { substitution, position, rule: None });
        }
    }

    fn visit(&mut self, visit: Visit<'a, C, F>) {
        match &visit.tree[visit.node] {
            Node::Leaf(rules) => self.steps.extend(rules.iter().map(|&rule| Step {
                substitution: visit.substitution.clone(),
                position: visit.position.clone(),
                rule: Some(rule),
            })),
            Node::Or(children) => {
                let children = children.iter().rev();
                self.pending.extend(children.map(|&node| Visit { node, ..visit.clone() }));
            }
            Node::Branch(branch) => self.inspect(branch, visit),
        }
    }

    fn inspect(&mut self, branch: &Branch<C>, visit: Visit<'a, C, F>) {
        let path = visit.tree.positions().path(branch.position);
        let subterm = path.iter().try_fold(&visit.call, |term, &index| {
            Some(visit.substitution.resolve(term.arguments().get(index)?))
        });
        match subterm {
            None => {}
            Some(Term::Constructor(symbol, _)) => {
                let case = branch.cases.iter().find(|case| case.symbol == *symbol);
                self.pending.extend(case.map(|case| Visit { node: case.node, ..visit }));
            }
            Some(&Term::Variable(variable)) => {
                for case in branch.cases.iter().rev() {
                    let fields = case.fields.iter().map(|_| self.fresh_variable()).collect();
                    let mut next = Visit { node: case.node, ..visit.clone() };
                    next.substitution
                        .bind(variable, Term::Constructor(case.symbol.clone(), fields));
                    self.pending.push(next);
                }
            }
            Some(call @ Term::Call(..)) => {
                let position = [visit.position.as_slice(), &path].concat();
                self.enter(call, position, visit.substitution.clone());
            }
        }
    }

    fn fresh_variable(&mut self) -> Term<C, F> {
        self.next_variable += 1;
        Term::Variable(Variable(self.next_variable - 1))
    }
}
