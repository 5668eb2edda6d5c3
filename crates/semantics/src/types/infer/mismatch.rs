//! Explains why two types do not fit.

use super::{Inferrer, promise::Promise};
use crate::{
    Code, FieldId, Name, TypeConstructor, Value,
    hir::{Expr, Pat, PatId, RuleId},
    module_name,
    types::{
        Type,
        display::{counted, ordinal, quoted},
        problem::{Part, Problem, Site},
        table::{Clash, Ty},
    },
};

/// Why a piece of code must have some type.
pub(super) enum Role {
    /// Of an application, an operator, or a constructor or function in a pattern.
    Argument {
        call: Part,
        index: usize,
    },
    Element,
    Field(FieldId),
    /// The record in an update of this field.
    Updated(FieldId),
    Condition,
    Guard,
    /// The value of a guard or of an alternative.
    Branch,
    Generator,
    Statement,
    Pattern,
    /// The value of a local constant or pattern.
    Bound(PatId),
    Annotated,
    Parameter {
        function: Name,
        index: usize,
    },
    Result {
        function: Name,
    },
}

impl Inferrer<'_> {
    /// Unifies the type of `culprit` with what its role asks for, and returns whether it fits.
    pub(super) fn expect(
        &mut self,
        culprit: impl Into<Part>,
        expected: Ty,
        found: Ty,
        role: &Role,
    ) -> bool {
        let clash = self.table().unify(expected, found).err();
        if let Some(clash) = clash {
            let problem = self.mismatch(culprit.into(), [expected, found], clash, role);
            self.problems.push(problem);
        }
        clash.is_none()
    }

    fn mismatch(&mut self, culprit: Part, types: [Ty; 2], clash: Clash, role: &Role) -> Problem {
        let (db, site, subject) = (self.db, self.site(culprit), self.subject(role));
        let parts = match clash {
            Clash::Different { expected, found } => [expected, found],
            Clash::Infinite { variable, ty } => [variable, ty],
        };
        let mut exporter = self.exporter();
        let [expected, found] = types.map(|ty| quoted(exporter.ty(self.table(), ty).display(db)));
        let exported = parts.map(|part| exporter.ty(self.table(), part));
        let [left, right] = exported.map(|part| quoted(part.display(db)));
        let caption = format!("expected {expected}, found {found}");

        if let Clash::Infinite { .. } = clash {
            let message = format!("{subject} would need an infinite type: {left} would be {right}");
            return Problem::new(Code::InfiniteType, site, message).with_label(site, caption);
        }
        let mut problem = match self.lacking_arguments(culprit, types) {
            Some((callee, count)) => {
                let message = format!("{callee} lacks {}", counted(count, "argument"));
                Problem::new(Code::TooFewArguments, site, message)
            }
            None => {
                let message =
                    format!("{subject} should have type {expected}, but has type {found}");
                Problem::new(Code::TypeMismatch, site, message)
            }
        };
        problem = problem.with_label(site, caption);
        for (part, shown) in parts.into_iter().zip([left, right]) {
            if let Some(origin) = self.table().origin(part) {
                problem = problem.with_label(origin, format!("{shown} comes from here"));
            }
        }
        problem.note = self.same_name_note(exported).or_else(|| self.note(role, types, parts));
        problem
    }

    fn subject(&self, role: &Role) -> String {
        match role {
            &Role::Argument { call, index } => {
                let callee = self.callee(call).unwrap_or_else(|| "this function".to_owned());
                let is_operator =
                    matches!(call, Part::Expr(id) if !matches!(self.body[id], Expr::Apply { .. }));
                match (is_operator, index) {
                    (true, 0) => format!("the left operand of {callee}"),
                    (true, _) => format!("the right operand of {callee}"),
                    (false, _) => format!("the {} argument of {callee}", ordinal(index)),
                }
            }
            Role::Element => "this element".to_owned(),
            Role::Field(field) => format!("the field `{}`", field.name(self.db)),
            Role::Updated(field) => format!("a record with the field `{}`", field.name(self.db)),
            Role::Condition => "the condition".to_owned(),
            Role::Guard => "the guard".to_owned(),
            Role::Branch => "this branch".to_owned(),
            Role::Generator => "the generator".to_owned(),
            Role::Statement => "this statement".to_owned(),
            Role::Pattern => "this pattern".to_owned(),
            &Role::Bound(pattern) => match self.body[pattern] {
                Pat::Variable(local) => format!("the value of `{}`", self.body[local].name),
                _ => "the value of the pattern".to_owned(),
            },
            Role::Annotated => "the annotated expression".to_owned(),
            Role::Parameter { function, index } => {
                format!("the {} parameter of `{function}`", ordinal(*index))
            }
            Role::Result { function } => format!("the result of `{function}`"),
        }
    }

    /// The expression that `call` applies, or is.
    pub(super) fn callee_expr(&self, call: Part) -> Option<&Expr> {
        let Part::Expr(mut id) = call else { return None };
        while let Expr::Apply { function: inner, .. }
        | Expr::Infix { operator: inner, .. }
        | Expr::LeftSection { operator: inner, .. }
        | Expr::RightSection { operator: inner, .. } = self.body[id]
        {
            id = inner;
        }
        Some(&self.body[id])
    }

    /// The name that `call` applies, or is.
    fn callee(&self, call: Part) -> Option<String> {
        let name = match call {
            Part::Expr(_) => match *self.callee_expr(call)? {
                Expr::Local(local) => self.body[local].name.clone(),
                Expr::Global(value) => value.name(self.db),
                _ => return None,
            },
            Part::Pat(id) => match self.body[id] {
                Pat::Constructor { constructor, .. } => {
                    Value::Constructor(constructor).name(self.db)
                }
                Pat::Call { function, .. } => function.name(self.db),
                _ => return None,
            },
            _ => return None,
        };
        Some(format!("`{name}`"))
    }

    /// The function that `culprit` calls, and how many more arguments would make it fit.
    fn lacking_arguments(
        &mut self,
        culprit: Part,
        [expected, found]: [Ty; 2],
    ) -> Option<(String, usize)> {
        let Part::Expr(id) = culprit else { return None };
        if !matches!(self.body[id], Expr::Apply { .. } | Expr::Local(_) | Expr::Global(_)) {
            return None;
        }
        Some((self.callee(culprit)?, self.arguments_until(found, expected)?))
    }

    /// How many arguments, at least one, turn `function` into something of type `result`.
    fn arguments_until(&mut self, mut function: Ty, result: Ty) -> Option<usize> {
        let table = self.table();
        let mut count = 0;
        while count == 0 || !table.could_unify([(result, function)]) {
            function = table.as_function(function)?.1;
            count += 1;
        }
        Some(count)
    }

    fn same_name_note(&self, parts: [Type; 2]) -> Option<String> {
        let db = self.db;
        let [Some(TypeConstructor::Declared(one)), Some(TypeConstructor::Declared(other))] =
            parts.map(|part| part.constructor(db))
        else {
            return None;
        };
        let [first, second] = [one, other].map(|id| module_name(db, id.file(db)));
        (one != other && one.name(db) == other.name(db))
            .then(|| format!("`{first}` and `{second}` each have their own `{}`.", one.name(db)))
    }

    fn note(&mut self, role: &Role, [expected, found]: [Ty; 2], parts: [Ty; 2]) -> Option<String> {
        if parts.into_iter().any(|part| self.is_number_pattern(part)) {
            return Some("A number in a pattern is an `Int` or a `Float`.".to_owned());
        }
        let note = match role {
            Role::Result { function } => {
                let count = counted(self.arguments_until(expected, found)?, "more parameter");
                return Some(format!("The type of `{function}` has {count} than its rules."));
            }
            Role::Element => "All elements of a list have the same type.",
            Role::Branch => "All branches have the same type.",
            Role::Statement => {
                "Every statement of a `do` block is an action of the same monad. Name a plain \
                 value with `let`, or make it an action with `return`."
            }
            _ => return None,
        };
        Some(note.to_owned())
    }

    /// `ty` is no function, yet it is the result of the first `taken` of `given` arguments.
    pub(super) fn report_too_many_arguments(
        &mut self,
        call: Part,
        ty: Ty,
        taken: usize,
        given: usize,
    ) {
        let callee = self.callee(call).unwrap_or_else(|| "this expression".to_owned());
        let shown = quoted(self.exporter().ty(self.table(), ty).display(self.db));
        let message = match taken {
            0 => format!("{callee} has type {shown}, but is given {}", counted(given, "argument")),
            _ => format!("{callee} takes {}, but is given {given}", counted(taken, "argument")),
        };
        let mut problem = Problem::new(Code::TooManyArguments, self.site(call), message);
        if let Some(origin) = self.table().origin(ty) {
            problem =
                problem.with_label(origin, format!("{shown} comes from here, and is no function"));
        }
        self.problems
            .push(problem.with_note("Is an operator, a comma or a pair of brackets missing?"));
    }

    pub(super) fn report_too_many_patterns(
        &mut self,
        name: &Name,
        rule: RuleId,
        allowed: usize,
        promise: Option<&Promise>,
    ) {
        let patterns = &self.body.rules[rule].patterns;
        let site = self.site(patterns[allowed]);
        let message = format!(
            "`{name}` is defined with {}, but its type has {}",
            counted(patterns.len(), "parameter"),
            if allowed == 0 { "none".to_owned() } else { format!("only {allowed}") }
        );
        let mut problem =
            Problem::new(Code::TooManyArguments, site, message).with_label(site, "one too many");
        if let Some(promise) = promise {
            let shown = quoted(promise.scheme.ty.display(self.db));
            problem = problem.with_label(promise.site, format!("its type is {shown}"));
        }
        self.problems.push(problem);
    }

    /// The rule at `index`, or the only one, has a type that its function cannot have.
    pub(super) fn report_misfit(
        &mut self,
        site: Site,
        name: &Name,
        index: Option<usize>,
        types: [Ty; 2],
    ) {
        let (db, mut exporter) = (self.db, self.exporter());
        let [expected, found] = types.map(|ty| quoted(exporter.ty(self.table(), ty).display(db)));
        let rule = index
            .map_or_else(|| "its rule".to_owned(), |index| format!("its {} rule", ordinal(index)));
        let message = format!("`{name}` should have type {expected}, but {rule} has type {found}");
        self.problems.push(Problem::new(Code::TypeMismatch, site, message));
    }
}
