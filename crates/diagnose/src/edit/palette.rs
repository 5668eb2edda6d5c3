//! What the terms for one site are built from, and what each piece costs.

mod reading;
mod vocabulary;

use haldi_editing::written::Written;
use haldi_semantics::{
    BodyId, Constructor, Db, Definition, Name, Value,
    hir::{Body, LocalKind},
    module_scope,
    types::{Evidence, Inference, Predicate, Type, infer, value_scheme},
};
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

pub(crate) use self::vocabulary::Vocabulary;
use super::{
    Cost,
    instances::{
        Cache, Instance, Setting, constructors, element_type, function_type, prelude_type,
        prelude_value,
    },
    sites::{Outline, Site},
    term::{Constant, Form, Head, HeadId, Node, Term, subterms},
};

const ORIGINAL: Cost = 1;
pub(super) const VARIABLE: Cost = 2;
pub(super) const COMMON: Cost = 3;
const RARE: Cost = 4;

/// How many of the expressions around a site are offered whole.
const MOST_NEIGHBOURS: usize = 40;

pub(crate) struct Palette {
    pub(crate) heads: IndexSet<Head, FxBuildHasher>,
    /// What is at the site now.
    pub(crate) original: Term,
    /// Terms that cost less than their parts would.
    pub(crate) atoms: IndexMap<Term, Cost, FxBuildHasher>,
    pub(crate) operations: Vec<Operation>,
    /// The call that the site's rule is for. To make it again would be to loop.
    pub(crate) own_call: Option<Term>,
}

/// A head with the types of the arguments that it gets.
pub(crate) struct Operation {
    pub(crate) head: HeadId,
    pub(crate) parameters: Vec<Type>,
    pub(crate) result: Type,
    pub(crate) cost: Cost,
    /// If it is from the bundled library, whose laws are known.
    pub(crate) library_name: Option<Name>,
}

/// What the sites of one function share.
pub(crate) struct Workbench<'a> {
    pub(crate) written: Written<'a>,
    pub(crate) inference: &'a Inference,
    pub(crate) outline: Outline,
    vocabulary: &'a Vocabulary,
    setting: Setting,
}

impl<'a> Workbench<'a> {
    pub(crate) fn new(written: Written<'a>, vocabulary: &'a Vocabulary) -> Self {
        let (db, outline) = (written.db, Outline::of(written.body));
        let inference = infer(db, BodyId::Function(written.function));
        let in_patterns = written.body.pats.iter().map(|(id, _)| inference.pat_type(id));
        let at_sites = outline.sites.iter().map(|site| inference.expr_type(site.expr));
        let types = vocabulary.types(db, written.file, in_patterns.chain(at_sites));
        let mut setting = Setting { file: written.file, types, givens: Vec::new() };
        setting.assume(db, &inference.scheme().context, inference.parameters());
        Workbench { written, inference, outline, vocabulary, setting }
    }

    pub(crate) fn palette(&self, site: &Site, cache: &mut Cache) -> Palette {
        let (db, inference) = (self.written.db, self.inference);
        let mut setting = self.setting.clone();
        for &local in &site.context.local_functions {
            setting.assume(
                db,
                &inference.local_scheme(local).context,
                inference.local_parameters(local),
            );
        }
        let ty = inference.expr_type(site.expr);
        setting.types.extend((!setting.types.contains(&ty)).then_some(ty));
        let (heads, atoms, operations) = Default::default();
        let mut builder = Builder {
            db,
            body: self.written.body,
            bench: self,
            site,
            setting,
            heads,
            atoms,
            operations,
        };
        let original = builder.read(site.expr);
        builder.add_locals();
        builder.add_constants(&original);
        builder.add_globals(cache);
        builder.add_forms();
        builder.add_written(&original);
        let own_call = builder.add_patterns_and_recursion();
        builder.atoms.retain(|atom, _| Some(atom) != own_call.as_ref());
        let Builder { heads, atoms, operations, .. } = builder;
        Palette { heads, original, atoms, operations: operations.into_values().collect(), own_call }
    }
}

impl Palette {
    pub(crate) fn form(&self, term: &Term) -> &Form {
        &self.heads[term.head].form
    }

    pub(crate) fn atoms_of(&self, ty: Type) -> impl Iterator<Item = (&Term, Cost)> + Clone {
        self.atoms.iter().filter(move |(atom, _)| atom.ty == ty).map(|(atom, &cost)| (atom, cost))
    }
}

struct Builder<'a> {
    db: &'a dyn Db,
    body: &'a Body,
    bench: &'a Workbench<'a>,
    site: &'a Site,
    setting: Setting,
    heads: IndexSet<Head, FxBuildHasher>,
    atoms: IndexMap<Term, Cost, FxBuildHasher>,
    /// By head and number of arguments.
    operations: IndexMap<(HeadId, usize), Operation, FxBuildHasher>,
}

impl Builder<'_> {
    fn head(&mut self, form: Form, ty: Type, evidence: &[Evidence]) -> HeadId {
        self.heads.insert_full(Head { form, ty, evidence: evidence.to_vec() }).0
    }

    fn leaf(&mut self, form: Form, ty: Type) -> Term {
        Node::new(self.head(form, ty, &[]), Vec::new(), ty)
    }

    fn atom(&mut self, term: Term, cost: Cost) {
        self.atoms.entry(term).and_modify(|it| *it = cost.min(*it)).or_insert(cost);
    }

    fn offer(&mut self, form: &Form, instance: &Instance, cost: Cost) {
        let head = self.head(form.clone(), instance.ty, &instance.evidence);
        let Instance { parameters, result, .. } = instance;
        if parameters.is_empty() {
            return self.atom(Node::new(head, Vec::new(), *result), (cost + 1).max(COMMON));
        }
        let operation = self.operations.entry((head, parameters.len())).or_insert_with(|| {
            let library_name = match form {
                Form::Global(value) => vocabulary::library_name(self.db, *value),
                _ => None,
            };
            Operation { head, parameters: parameters.clone(), result: *result, cost, library_name }
        });
        operation.cost = operation.cost.min(cost);
    }

    fn add_locals(&mut self) {
        let (db, inference, context) = (self.db, self.bench.inference, &self.site.context);
        let visible =
            context.locals.iter().rev().unique_by(|&&it| &self.body[it].name).collect_vec();
        for &local in visible.into_iter().rev() {
            let scheme = inference.local_scheme(local);
            if self.body[local].kind != LocalKind::Function && scheme.context.is_empty() {
                let variable = self.leaf(Form::Local(local), scheme.ty);
                self.atom(variable, VARIABLE);
            }
            // Some of its type variables may belong to the function around it, so all stay as they are.
            for instance in self.setting.instantiate(db, &scheme, &Default::default()) {
                self.offer(&Form::Local(local), &instance, 1);
            }
        }
        for &wildcard in &context.wildcards {
            let variable = self.leaf(Form::Wildcard(wildcard), inference.pat_type(wildcard));
            self.atom(variable, COMMON);
        }
    }

    fn add_constants(&mut self, original: &Term) {
        let mut constants = [(0, COMMON), (1, COMMON), (2, RARE), (-1, RARE + 1)]
            .map(|(value, cost)| (Constant::Int(value), cost))
            .to_vec();
        constants.extend(self.bench.vocabulary.constants.iter().map(|it| (it.clone(), RARE)));
        if let Form::Constant(Constant::Int(value)) = self.heads[original.head].form {
            constants.extend([value - 1, value + 1].map(|it| (Constant::Int(it), COMMON)));
            let others = [-value, value * 10, value / 10, value * 2, value / 2].into_iter();
            constants.extend(
                others.chain(value - 10..=value + 10).map(|it| (Constant::Int(it), RARE + 1)),
            );
        }
        for ty in self.setting.types.clone() {
            let evidence = self.number_evidence(ty);
            for (constant, cost) in &constants {
                let fits = match constant {
                    Constant::Int(_) => evidence.is_some(),
                    Constant::Float(_) => ty.is_float(self.db),
                    Constant::Char(_) => ty.is_from_prelude(self.db, "Char"),
                    Constant::String(_) => element_type(self.db, ty)
                        .is_some_and(|it| it.is_from_prelude(self.db, "Char")),
                };
                if fits {
                    let head = self.head(
                        Form::Constant(constant.clone()),
                        ty,
                        evidence.as_deref().unwrap_or_default(),
                    );
                    self.atom(Node::new(head, Vec::new(), ty), *cost);
                }
            }
        }
    }

    /// What a literal of this type needs, if it is a number.
    fn number_evidence(&self, ty: Type) -> Option<Vec<Evidence>> {
        if ty.is_int(self.db) || ty.is_float(self.db) {
            return Some(Vec::new());
        }
        let Value::Method(plus) = prelude_value(self.db, self.setting.file, "+")? else {
            return None;
        };
        let number = Predicate { class: plus.class(self.db), arguments: vec![ty] };
        self.setting.givens.iter().find(|(it, _)| *it == number).map(|it| vec![it.1])
    }

    fn add_globals(&mut self, cache: &mut Cache) {
        let (db, known) = (self.db, cache.of(&self.setting));
        let scope = module_scope(db, self.setting.file);
        let own = self.setting.types.iter().flat_map(|&ty| constructors(db, ty));
        let is_visible = |it: &Constructor| {
            !matches!(it, Constructor::Declared(_))
                || scope.path_to(db, Definition::Value(Value::Constructor(*it))).is_some()
        };
        let own = own
            .map(|it| it.0)
            .unique()
            .filter(is_visible)
            .map(|it| (Value::Constructor(it), 1))
            .collect_vec();
        for (value, cost) in self.bench.vocabulary.names(self.bench.written.function).chain(own) {
            let scheme = value_scheme(db, value);
            let scheme_needs_order = scheme.context.iter().any(|it| it.class.name(db) == "Ord");
            let is_overloaded =
                !scheme.context.is_empty() && vocabulary::library_name(db, value).is_some();
            let surcharge = if scheme_needs_order { 4 } else { 1 };
            for instance in &*self.setting.instances(db, scheme, known) {
                // Truth values, lists and trees can be compared too, but seldom are.
                let is_far_fetched = is_overloaded
                    && instance
                        .parameters
                        .first()
                        .is_some_and(|&it| !constructors(db, it).is_empty());
                self.offer(
                    &Form::Global(value),
                    instance,
                    cost + if is_far_fetched { surcharge } else { 0 },
                );
            }
        }
    }

    fn add_forms(&mut self) {
        let db = self.db;
        let truth = prelude_type(db, self.setting.file, "Bool");
        for result in self.setting.types.clone() {
            let singleton = element_type(db, result).map(|element| (Form::List, vec![element], 1));
            let choice = truth.filter(|&it| it != result && result.as_function(db).is_none());
            for (form, parameters, cost) in singleton
                .into_iter()
                .chain(choice.map(|it| (Form::If, vec![it, result, result], 3)))
            {
                let ty = function_type(db, &parameters, result);
                self.offer(&form, &Instance { ty, evidence: Vec::new(), parameters, result }, cost);
            }
        }
    }

    /// People repeat themselves: what is at the site and around it is cheap, whole or in parts.
    fn add_written(&mut self, original: &Term) {
        let is_placeholder = Some(&self.heads[original.head].form)
            == prelude_value(self.db, self.setting.file, "failed").map(Form::Global).as_ref();
        if !is_placeholder {
            self.atom(
                original.clone(),
                if original.arguments.is_empty() { VARIABLE } else { ORIGINAL },
            );
        }
        subterms(original).skip(1).for_each(|part| self.atom(part.clone(), VARIABLE));
        let (bench, rule) = (self.bench, self.site.context.rule);
        let place = bench.written.map.range(self.site.expr);
        let neighbours = bench.outline.sites.iter().filter(|it| it.context.rule == rule);
        let apart =
            neighbours.filter(|it| bench.written.map.range(it.expr).intersect(place).is_none());
        for neighbour in apart.take(MOST_NEIGHBOURS) {
            if self.can_repeat(neighbour.expr) {
                let term = self.read(neighbour.expr);
                self.atom(term, COMMON);
            }
        }
        for part in subterms(original).filter(|it| !it.arguments.is_empty()) {
            let Head { form, ty, evidence } = self.heads[part.head].clone();
            let parameters = part.arguments.iter().map(|it| it.ty).collect();
            let cost = if form == Form::If { 2 } else { 1 };
            self.offer(&form, &Instance { ty, evidence, parameters, result: part.ty }, cost);
        }
    }
}
