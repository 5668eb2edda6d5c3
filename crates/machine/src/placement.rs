//! Tells the operations on threads and propositions where they are used.
//!
//! An action runs long after the expression that built it, so the stack does not know where it is
//! written. A function of the library that mentions `here` therefore gets a hidden parameter
//! for it, and each use of that function passes its own [`Site`].

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use haldi_core::{
    Body, ConId, Constructor, Expr, FunId, Function, KnownConstructor, Literal, Pattern, Program,
    QualifiedName, Source, SourceId, Span, VarId, Variable,
};
use rustc_hash::FxHashMap;

use crate::Site;

const PLACED_MODULES: [&str; 2] = ["Control.Concurrent", "Test.LTL"];

pub(crate) struct Placed {
    program: Arc<dyn Program>,
    functions: Mutex<FxHashMap<FunId, Arc<Function>>>,
}

impl Placed {
    pub(crate) fn new(program: Arc<dyn Program>) -> Self {
        Placed { program, functions: Mutex::default() }
    }

    fn functions(&self) -> MutexGuard<'_, FxHashMap<FunId, Arc<Function>>> {
        self.functions.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_here(&self, expr: &Expr) -> bool {
        let Expr::Call(id, _) = expr else { return false };
        let function = self.program.function(*id);
        function.name.name == "here" && function.body == Body::External
    }

    fn takes_site(&self, function: &Function) -> bool {
        let mut mentions_here = false;
        if PLACED_MODULES.contains(&function.name.module.as_str()) {
            walk_rules(&mut function.clone(), &mut |expr, _| mentions_here |= self.is_here(expr));
        }
        mentions_here
    }

    fn place(&self, original: Arc<Function>) -> Arc<Function> {
        let (mut function, takes_site) = (Function::clone(&original), self.takes_site(&original));
        let (parameter, mut is_changed) = (VarId(function.variables.len() as u32), takes_site);
        walk_rules(&mut function, &mut |expr, span| {
            if takes_site && self.is_here(expr) {
                *expr = Expr::Var(parameter);
            } else if let Expr::Call(callee, arguments) = expr
                && self.takes_site(&self.program.function(*callee))
            {
                let site = span.map_or(0, |span| Site::of(span).0);
                arguments.insert(0, Expr::Literal(Literal::Int(site.into())));
                is_changed = true;
            }
        });
        if takes_site && let Body::Rules(rules) = &mut function.body {
            rules.iter_mut().for_each(|rule| rule.patterns.insert(0, Pattern::Var(parameter)));
            function.variables.push(Variable { name: None, span: None });
            function.hidden += 1;
        }
        if is_changed { Arc::new(function) } else { original }
    }
}

/// Gets each expression after its parts, with the innermost span around it.
type Visitor<'a> = &'a mut dyn FnMut(&mut Expr, Option<Span>);

fn walk_rules(function: &mut Function, visit: Visitor<'_>) {
    if let Body::Rules(rules) = &mut function.body {
        rules.iter_mut().for_each(|rule| walk(&mut rule.body, rule.span, visit));
    }
}

fn walk(expr: &mut Expr, span: Option<Span>, visit: Visitor<'_>) {
    let span = if let Expr::At(span, _) = expr { Some(*span) } else { span };
    let mut part = |part: &mut Expr| {
        stacker::maybe_grow(64 << 10, 1 << 20, || walk(part, span, visit));
    };
    match expr {
        Expr::Var(_) | Expr::Literal(_) | Expr::String(_) => {}
        Expr::NextAlternative | Expr::Fail(_) => {}
        Expr::List(parts) | Expr::Call(_, parts) | Expr::Construct(_, parts) => {
            parts.iter_mut().for_each(part)
        }
        Expr::Apply(function, parts) => parts.iter_mut().chain([&mut **function]).for_each(part),
        Expr::Let(bindings, body) => {
            bindings.iter_mut().map(|it| &mut it.value).chain([&mut **body]).for_each(part)
        }
        Expr::Case(subject, alternatives) => {
            alternatives.iter_mut().map(|it| &mut it.body).chain([&mut **subject]).for_each(part)
        }
        Expr::If(test) => {
            [&mut test.condition, &mut test.then, &mut test.otherwise].into_iter().for_each(part)
        }
        Expr::Seq(first, second) => [&mut **first, &mut **second].into_iter().for_each(part),
        Expr::Free(_, inner) | Expr::At(_, inner) => part(inner),
    }
    visit(expr, span);
}

impl Program for Placed {
    fn function(&self, id: FunId) -> Arc<Function> {
        if let Some(function) = self.functions().get(&id) {
            return function.clone();
        }
        let original = self.program.function(id);
        let function =
            if original.name.module == "Prelude" { original } else { self.place(original) };
        self.functions().insert(id, function.clone());
        function
    }

    fn has_cyclic_terms(&self) -> bool {
        self.program.has_cyclic_terms()
    }

    fn constructor(&self, id: ConId) -> Arc<Constructor> {
        self.program.constructor(id)
    }

    fn member(&self, dictionary: ConId, slot: u32) -> FunId {
        self.program.member(dictionary, slot)
    }

    fn layout(&self, dictionary: ConId) -> Option<haldi_core::Layout> {
        self.program.layout(dictionary)
    }

    fn known_constructor(&self, known: KnownConstructor) -> ConId {
        self.program.known_constructor(known)
    }

    fn constructor_named(&self, name: &QualifiedName) -> Option<ConId> {
        self.program.constructor_named(name)
    }

    fn source(&self, id: SourceId) -> Arc<Source> {
        self.program.source(id)
    }
}
