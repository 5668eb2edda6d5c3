//! Patterns. Scope tells a constructor from a variable, and from the call of a function.

use haldi_syntax::{
    Extension,
    ast::{self, RowElement},
};
use la_arena::ArenaMap;
use text_size::TextRange;

use super::{
    case_mode::NameKind,
    expr::literal,
    operators::{Element, Operator, Side, Step, bracket},
    rules::{BodyLowering, count},
};
use crate::{
    Code, Constructor, Definition, Diagnostic, FxIndexMap, Name, Role, Value, constructor_data,
    declarations::defined_twice,
    grow,
    hir::{LocalId, LocalKind, Pat, PatId},
    resolved::Expected,
    scope::Lookup,
};

/// Where patterns stand. Only a rule may repeat variables and call functions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Rule,
    Alternative,
    Lambda,
    Statement,
    Binding,
}

/// The names that are bound together: by a row of patterns, or by a block.
pub(super) struct Binder {
    place: Place,
    locals: FxIndexMap<Name, LocalId>,
    /// The places of the calls and of the lazy patterns so far, which exclude each other.
    calls: Vec<TextRange>,
    lazies: Vec<TextRange>,
}

impl Binder {
    pub(super) fn new(place: Place) -> Self {
        Binder { place, locals: FxIndexMap::default(), calls: Vec::new(), lazies: Vec::new() }
    }

    pub(super) fn get(&self, name: &str) -> Option<LocalId> {
        self.locals.get(name).copied()
    }

    pub(super) fn locals(&self) -> impl ExactSizeIterator<Item = LocalId> {
        self.locals_from(0)
    }

    pub(super) fn locals_from(&self, first: usize) -> impl ExactSizeIterator<Item = LocalId> {
        self.locals[first..].values().copied()
    }

    /// The first local that is bound after `range`.
    pub(super) fn first_after(
        &self,
        range: TextRange,
        binders: &ArenaMap<LocalId, TextRange>,
    ) -> Option<LocalId> {
        let index = self.locals.partition_point(|_, &local| binders[local].start() < range.end());
        self.locals_from(index).next()
    }
}

impl Place {
    fn describe(self) -> &'static str {
        match self {
            Place::Rule => "a rule",
            Place::Alternative => "an alternative",
            Place::Lambda => "a lambda",
            Place::Statement => "a generator",
            Place::Binding => "a pattern binding",
        }
    }
}

impl BodyLowering<'_> {
    pub(super) fn pats(
        &mut self,
        pats: impl IntoIterator<Item = ast::Pat>,
        binder: &mut Binder,
    ) -> Vec<PatId> {
        pats.into_iter().map(|pat| self.pat(&pat, binder)).collect()
    }

    pub(super) fn required_pat(
        &mut self,
        pat: Option<ast::Pat>,
        parent: TextRange,
        binder: &mut Binder,
    ) -> PatId {
        match pat {
            Some(pat) => self.pat(&pat, binder),
            None => self.alloc_pat(Pat::Missing(Vec::new()), parent),
        }
    }

    fn pat(&mut self, pat: &ast::Pat, binder: &mut Binder) -> PatId {
        grow(|| self.pat_unguarded(pat, binder))
    }

    fn pat_unguarded(&mut self, pat: &ast::Pat, binder: &mut Binder) -> PatId {
        let range = self.resolver.range(pat);
        let constant = |constructor| Pat::Constructor { constructor, arguments: Vec::new() };
        let lowered = match pat {
            ast::Pat::ParenPat(it) => return self.required_pat(it.pat(), range, binder),
            ast::Pat::OperatorPat(it) => return self.pat_row(it.elements(), range, binder),
            ast::Pat::NamePat(it) => return self.named_pat(it.name(), Vec::new(), range, binder),
            ast::Pat::ApplyPat(it) => {
                let arguments = self.pats(it.args(), binder);
                return self.named_pat(it.name(), arguments, range, binder);
            }
            ast::Pat::WildcardPat(_) => Pat::Wildcard,
            ast::Pat::LiteralPat(it) => {
                literal(it.literal()).map_or(Pat::Missing(Vec::new()), Pat::Literal)
            }
            ast::Pat::TupleConstructorPat(it) => {
                let arguments = self.pats(it.args(), binder);
                self.constructor_pat(Constructor::Tuple(it.arity() as u32), arguments, range)
            }
            ast::Pat::TuplePat(it) => match self.pats(it.fields(), binder) {
                components if components.is_empty() => constant(Constructor::Tuple(0)),
                components if components.len() == 1 => Pat::Missing(components),
                components => Pat::Tuple(components),
            },
            ast::Pat::ListPat(it) => match self.pats(it.elements(), binder) {
                elements if elements.is_empty() => constant(Constructor::Nil),
                elements => Pat::List(elements),
            },
            ast::Pat::AsPat(it) => self.as_pat(it, binder),
            ast::Pat::LazyPat(it) => {
                let inner = self.required_pat(it.pat(), range, binder);
                binder.lazies.push(range);
                self.forbid_inside(&binder.calls, range, "a lazy pattern cannot call a function");
                Pat::Lazy(inner)
            }
            ast::Pat::RecordPat(it) => self.record_pat(it, binder),
            ast::Pat::ErrorPat(_) => Pat::Missing(Vec::new()),
        };
        self.alloc_pat(lowered, range)
    }

    fn as_pat(&mut self, written: &ast::AsPat, binder: &mut Binder) -> Pat {
        let variable = written.name().map(|name| {
            self.resolver.check_case(&name, NameKind::Variable, "variable");
            self.variable(&name, binder)
        });
        let pattern = self.required_pat(written.pat(), self.resolver.range(written), binder);
        match variable.filter(|&it| !matches!(self.body[it], Pat::Missing(_))) {
            Some(binder) => Pat::As { binder, pattern },
            None => Pat::Missing(vec![pattern]),
        }
    }

    /// A local `Just x = e` or `a :+ b = e`, which the parser took for a rule.
    pub(super) fn lhs_as_pattern(&mut self, lhs: &ast::Lhs, binder: &mut Binder) -> PatId {
        let range = self.resolver.range(lhs);
        if let ast::Lhs::InfixLhs(infix) = lhs {
            return self.pat_row(infix.elements(), range, binder);
        }
        if let ast::Lhs::NestedLhs(_) = lhs {
            let message = "all arguments of a constructor go inside the brackets of its pattern";
            self.resolver.error(Code::ConstructorArity, range, message);
        }
        let arguments = self.pats(lhs.patterns(), binder);
        self.named_pat(lhs.name(), arguments, range, binder)
    }

    /// The patterns beside the operator that a rule defines must not need its fixity.
    pub(super) fn check_infix_lhs(&mut self, lhs: &ast::InfixLhs) {
        let Some(name) = lhs.name() else { return };
        for (side, pat) in [(Side::Left, lhs.left()), (Side::Right, lhs.right())] {
            let Some(pat) = pat else { continue };
            let range = self.resolver.range(&pat);
            if let ast::Pat::OperatorPat(_) = pat {
                let message = format!("this argument of `{}` needs brackets", name.text());
                let error = Diagnostic::new(Code::OperatorConflict, range, message);
                self.report_malformed(bracket(error, range));
            } else if let (true, Some(operator)) = (is_negative(&pat), self.operator(&name)) {
                self.check_operand(&operator, side, &Operator::negation(range), range);
            }
        }
    }

    fn pat_row(
        &mut self,
        written: impl Iterator<Item = RowElement<ast::Pat>>,
        range: TextRange,
        binder: &mut Binder,
    ) -> PatId {
        let (mut row, mut operands, mut is_resolved) = (Vec::new(), Vec::new(), true);
        for element in written {
            match element {
                RowElement::Operand(pat) => {
                    let (operand, range) = (self.pat(&pat, binder), self.resolver.range(&pat));
                    row.extend(is_negative(&pat).then_some(Element::Negation(range)));
                    row.push(Element::Operand(operand, range));
                    operands.push(operand);
                }
                RowElement::Operator(name) => match self.operator(&name) {
                    Some(operator) => row.push(Element::Infix(operator, name)),
                    None => {
                        is_resolved &= self.resolver.resolve(&name, Expected::Constructor).is_some()
                    }
                },
                RowElement::Negation(_) => {}
            }
        }
        let build = |this: &mut Self, step, range| match step {
            Step::Infix(left, name, right) => {
                this.named_pat(Some(name), vec![left, right], range, binder)
            }
            // The sign is part of the literal already.
            Step::Negate(operand) => {
                if !matches!(this.body[operand], Pat::Literal(_) | Pat::Missing(_)) {
                    let message = "a negative number needs brackets beside this operator";
                    this.resolver.error(Code::OperatorConflict, range, message);
                }
                operand
            }
        };
        let tree = is_resolved.then(|| self.associate(row, build)).flatten();
        tree.map_or_else(|| self.alloc_pat(Pat::Missing(operands), range), |(root, _)| root)
    }

    fn named_pat(
        &mut self,
        name: Option<ast::Name>,
        arguments: Vec<PatId>,
        range: TextRange,
        binder: &mut Binder,
    ) -> PatId {
        let Some(name) = name else { return self.alloc_pat(Pat::Missing(arguments), range) };
        let meaning = self.lookup(&name);
        let is_constructor =
            matches!(meaning, Lookup::Found(Definition::Value(Value::Constructor(_))));
        if arguments.is_empty() && name.qualifier().is_none() && !is_constructor {
            return match self
                .resolver
                .check_implicit_variable(&name, Expected::ConstructorOrVariable)
            {
                true => self.variable(&name, binder),
                false => self.alloc_pat(Pat::Missing(arguments), range),
            };
        }

        let meaning = match meaning {
            Lookup::Found(local @ Definition::Local(..)) => Some(local),
            _ => self.resolver.resolve(&name, Expected::Constructor),
        };
        let lowered = match meaning {
            Some(Definition::Value(Value::Constructor(it))) => {
                self.constructor_pat(it, arguments, range)
            }
            Some(function) => self.call_pat(&name, function, arguments, range, binder),
            None => Pat::Missing(arguments),
        };
        self.alloc_pat(lowered, range)
    }

    fn constructor_pat(
        &mut self,
        constructor: Constructor,
        arguments: Vec<PatId>,
        range: TextRange,
    ) -> Pat {
        let db = self.resolver.db;
        let arity = match constructor {
            Constructor::Declared(id) => constructor_data(db, id).map_or(0, |it| it.fields.len()),
            Constructor::Nil => 0,
            Constructor::Cons => 2,
            Constructor::Tuple(arity) => arity as usize,
        };
        if arity == arguments.len() {
            return Pat::Constructor { constructor, arguments };
        }
        let (name, given) = (constructor.name(db), arguments.len());
        let given = if given == 0 { "none".to_owned() } else { given.to_string() };
        let message = format!(
            "`{name}` takes {}, but this pattern gives it {given}",
            count(arity, "argument")
        );
        let mut error = Diagnostic::new(Code::ConstructorArity, range, message);
        if arguments.is_empty() {
            let example = format!("({}{})", crate::prefix_form(&name), " _".repeat(arity.min(8)));
            error = error
                .with_note(format!("A constructor and its arguments go in brackets: `{example}`."));
        }
        self.report_malformed(self.explain_split_name(error, &[&arguments]));
        Pat::Missing(arguments)
    }

    fn call_pat(
        &mut self,
        name: &ast::Name,
        function: Definition,
        arguments: Vec<PatId>,
        range: TextRange,
        binder: &mut Binder,
    ) -> Pat {
        let (text, noun) = (name.text(), function.noun());
        let message = match function {
            _ if binder.place != Place::Rule => {
                format!(
                    "`{text}` is a {noun}, and {} can match only constructors",
                    binder.place.describe()
                )
            }
            Definition::Value(function @ (Value::Function(_) | Value::Method(_))) => {
                if !self.resolver.options.has(Extension::FunctionalPatterns) {
                    let message =
                        format!("`{text}` is a {noun}, and this file has `NoFunctionalPatterns`");
                    self.resolver.error(Code::MissingExtension, range, message);
                }
                binder.calls.push(range);
                self.forbid_inside(
                    &binder.lazies,
                    range,
                    "a functional pattern cannot hold a lazy pattern",
                );
                return Pat::Call { function, arguments };
            }
            Definition::Local(..) => format!("`{text}` is local, so a pattern cannot call it"),
            _ => format!("`{text}` is a {noun}, so a pattern cannot call it"),
        };
        let note = "A pattern can call a function only in a rule, and only a top-level one.";
        let error = Diagnostic::new(Code::InvalidFunctionalPattern, range, message);
        self.resolver.report(error.with_note(note));
        Pat::Missing(arguments)
    }

    /// Patterns are finished from the inside out, so only the latest can be inside `outer`.
    fn forbid_inside(&mut self, finished: &[TextRange], outer: TextRange, message: &str) {
        if let Some(&inner) = finished.last().filter(|&&inner| outer.contains_range(inner)) {
            self.resolver.error(Code::InvalidFunctionalPattern, inner, message);
        }
    }

    pub(super) fn variable(&mut self, name: &ast::Name, binder: &mut Binder) -> PatId {
        let kind =
            if binder.place == Place::Binding { LocalKind::Constant } else { LocalKind::Parameter };
        let lowered = match binder.get(&name.text()) {
            Some(first) if binder.place == Place::Rule => {
                self.use_local(name, first);
                Pat::Repeat(first)
            }
            _ => self
                .declare_local(name, kind, binder)
                .map_or(Pat::Missing(Vec::new()), Pat::Variable),
        };
        self.alloc_pat(lowered, self.resolver.range(name))
    }

    /// `None` if the binder has the name already, which is an error.
    pub(super) fn declare_local(
        &mut self,
        name: &ast::Name,
        kind: LocalKind,
        binder: &mut Binder,
    ) -> Option<LocalId> {
        let (text, range) = (name.text(), self.resolver.name_range(name));
        let Some(first) = binder.get(&text) else {
            let local = self.alloc_local(text.clone(), kind, range);
            binder.locals.insert(text, local);
            self.resolver.record(name, Definition::Local(self.id, local), Role::Definition);
            return Some(local);
        };
        self.resolver.record(name, Definition::Local(self.id, first), Role::Definition);
        let are_constants = kind == LocalKind::Constant && self.body[first].kind == kind;
        let first = self.resolver.positions.locals[first];
        self.report_malformed(match binder.place {
            Place::Binding if are_constants => defined_twice(&text, first, range).with_note(
                "A local constant has one rule. For a choice between values, write `a ? b`.",
            ),
            Place::Binding => defined_twice(&text, first, range),
            place => {
                let message = format!("`{text}` is bound twice in {}", place.describe());
                Diagnostic::new(Code::RepeatedVariable, range, message)
                    .with_label(first, "the first one")
                    .with_note("Only the left-hand side of a rule may repeat a variable.")
            }
        });
        None
    }

    /// Spots `_x` in rows of patterns whose length is wrong.
    pub(super) fn explain_split_name(&self, error: Diagnostic, rows: &[&[PatId]]) -> Diagnostic {
        let range = |pat| self.resolver.positions.pats[pat];
        let is_split = |pair: &&[PatId]| {
            matches!((&self.body[pair[0]], &self.body[pair[1]]), (Pat::Wildcard, Pat::Variable(_)))
                && range(pair[0]).end() == range(pair[1]).start()
        };
        match rows.iter().flat_map(|row| row.windows(2)).find(is_split) {
            Some(pair) => crate::diagnostics::habits::underscore_name(error, range(pair[1])),
            None => error,
        }
    }

    pub(super) fn alloc_pat(&mut self, pat: Pat, range: TextRange) -> PatId {
        let id = self.body.pats.alloc(pat);
        self.resolver.positions.pats.insert(id, range);
        id
    }
}

fn is_negative(pat: &ast::Pat) -> bool {
    let ast::Pat::LiteralPat(pat) = pat else { return false };
    pat.literal().is_some_and(|literal| literal.minus_token().is_some())
}
