//! How people write what the library does with primitives and private helpers.

use haldi_core::{Associativity, Body, Fixity, Function, QualifiedName};

use crate::{Callee, Machine, Node, Term, runtime::Negation};

const PRELUDE: &str = "Prelude";
const NEGATION: &str = "Control.Search.Negation";
/// The function that the argument of `fails` or `never` becomes.
pub(super) const NEGATED: &str = "<negated>";

pub(super) const RELATION: Fixity = Fixity { associativity: Associativity::None, precedence: 4 };

pub(super) enum Notation {
    /// It goes by this name.
    Named(&'static str, Fixity),
    /// It only passes this argument on, and is written as that.
    Argument(usize),
}

pub(super) fn of(function: &Function) -> Option<Notation> {
    match function.body {
        Body::External => of_primitive(&function.name.name),
        _ => of_helper(&function.name),
    }
}

fn left(name: &'static str, precedence: u8) -> Notation {
    Notation::Named(name, Fixity { associativity: Associativity::Left, precedence })
}

fn of_primitive(name: &str) -> Option<Notation> {
    let relation = |name| Notation::Named(name, RELATION);
    Some(match name {
        "intAdd" | "floatAdd" => left("+", 6),
        "intSub" | "floatSub" => left("-", 6),
        "intMul" | "floatMul" => left("*", 7),
        "floatDiv" => left("/", 7),
        "intDiv" => left("div", 7),
        "intMod" => left("mod", 7),
        "intQuot" => left("quot", 7),
        "intRem" => left("rem", 7),
        "intEq" | "floatEq" | "charEq" | "constrEq" => relation("=="),
        "intNe" => relation("/="),
        "intLt" | "floatLt" | "charLt" => relation("<"),
        "intLe" | "floatLe" | "charLe" => relation("<="),
        "primCatch" => left("catch", 9),
        "spark" => Notation::Argument(1),
        "afterHead" => Notation::Argument(0),
        _ => return None,
    })
}

fn of_helper(QualifiedName { module, name }: &QualifiedName) -> Option<Notation> {
    Some(match (module.as_str(), name.as_str()) {
        (NEGATION, "failsWhenRun") => left("fails", 9),
        (NEGATION, "neverWhenRun") => left("never", 9),
        (NEGATION, "runToHead" | "runToTrue") => Notation::Argument(0),
        (PRELUDE, "bindIO") => left(">>=", 1),
        (PRELUDE, "thenIO") => left(">>", 1),
        (PRELUDE, "returnIO") => left("return", 9),
        (PRELUDE, "putChars") => left("putStr", 9),
        (PRELUDE, "conjoin") => {
            Notation::Named("&", Fixity { associativity: Associativity::Right, precedence: 0 })
        }
        (PRELUDE, "perform" | "recover" | "conjunct") => Notation::Argument(0),
        _ => return None,
    })
}

/// Whether the function is a private part of one of the library's, and so no step of its own.
pub fn is_plumbing(function: &Function) -> bool {
    function.name.name == NEGATED || of_helper(&function.name).is_some()
}

impl Machine {
    /// The parts of a term that are printed: no dictionaries, and not the world of an action.
    pub fn written_parts(&self, term: &Term) -> Vec<Node> {
        let hidden = match term {
            Term::Call(Callee::Function(id), _) | Term::Partial(Callee::Function(id), _) => {
                self.program().function(*id).hidden as usize
            }
            Term::Call(Callee::Builtin(name), nodes)
                if let Some(shown) = Negation::shown_arguments(name) =>
            {
                return nodes.get(shown).unwrap_or_default().to_vec();
            }
            Term::Call(..) | Term::Partial(..) | Term::Apply(..) => 0,
            Term::Expression { .. } => return Vec::new(),
            _ => return term.nodes(),
        };
        term.nodes().into_iter().skip(hidden).filter(|&node| !self.is_world(node)).collect()
    }

    /// The name under which calls are printed, or none if they print as one of their arguments.
    pub fn written_name(&self, callee: &Callee) -> Option<String> {
        Some(match callee {
            Callee::Function(id) => {
                let function = self.program().function(*id);
                match of(&function) {
                    Some(Notation::Named(name, _)) => name.to_owned(),
                    Some(Notation::Argument(_)) => return None,
                    None => function.name.name.to_string(),
                }
            }
            Callee::Constructor(constructor) => constructor.name.name.to_string(),
            Callee::Builtin(name) => (*name).to_owned(),
        })
    }

    /// The part as which the whole term is printed, if there is one.
    pub(super) fn stand_in(&self, term: &Term) -> Option<Node> {
        match term {
            Term::Call(Callee::Function(id), _) | Term::Partial(Callee::Function(id), _) => {
                let Notation::Argument(index) = of(&self.program().function(*id))? else {
                    return None;
                };
                let parts = self.written_parts(term);
                parts.get(index).copied().filter(|_| parts.len() == index + 1)
            }
            Term::Apply(action, arguments) => {
                arguments.iter().all(|&it| self.is_world(it)).then_some(*action)
            }
            _ => None,
        }
    }

    fn is_world(&self, node: Node) -> bool {
        self.state.heap.tag(self.resolve(node).0).is_some_and(|tag| {
            let name = &self.compiler.symbols.constructor(tag).name;
            name.module == PRELUDE && name.name == "World"
        })
    }
}
