//! Proves class constraints from what is given and from instances, and records the evidence.
//!
//! The search ends, because the context of an instance is smaller than its head, and a functional
//! dependency only binds unknowns and never makes one.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    DictionaryId, Evidence, EvidenceKind, Instance, InstanceSignature, Predicate, Type,
    classes::{class_head, dependencies, side},
    derive::DerivedContexts,
    instance_signature,
    prelude::{Prelude, prelude_of},
    problem::{Part, Site},
    table::{Imported, Node, Table, Ty},
    ty::variables,
    visible::visible_instances,
};
use crate::{ClassId, Db, FxIndexMap, Name, Owner, SourceFile, TypeConstructor, grow};

/// A class applied to types of the table.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Claim {
    pub(super) class: ClassId,
    pub(super) arguments: SmallVec<[Ty; 2]>,
}

/// An index into [`Solver::proofs`].
pub(super) type ProofId = usize;

#[derive(Debug, Clone)]
enum Proof {
    Open,
    Same(ProofId),
    Parameter(DictionaryId),
    Superclass { of: ProofId, class: ClassId, index: u32 },
    Instance(Instance, Range<ProofId>),
}

/// A claim that is still to be proved.
#[derive(Debug, Clone)]
pub(super) struct Wanted {
    pub(super) claim: Claim,
    pub(super) proof: ProofId,
    pub(super) cause: Cause,
}

#[derive(Debug, Clone)]
pub(super) struct Cause {
    pub(super) site: Site,
    pub(super) need: Need,
}

/// What it is that needs an instance.
#[derive(Debug, Clone)]
pub(super) enum Need {
    Use(Name),
    Number,
    Negation,
    Range,
    Do,
    FailingPattern,
    FreeVariable(Name),
    RepeatedVariable(Name),
    FunctionalPattern,
    OmittedField(Name),
    Annotation,
    /// A superclass of the instance, or the same class for a field of a derived one.
    Instance(Instance),
    DefaultType,
}

/// Claims that hold.
#[derive(Default)]
pub(super) struct Givens(FxIndexMap<GivenKey, Vec<(Claim, ProofId)>>);

/// A class, and the variable at the head of its first type.
type GivenKey = (ClassId, Option<Ty>);

pub(super) enum Lookup {
    Found(Instance),
    Missing,
    /// More than one instance fits, or may fit once the types are known.
    Overlap(Vec<Instance>),
}

pub(super) struct Solver<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) file: SourceFile,
    pub(super) prelude: &'db Prelude,
    pub(super) table: Table,
    proofs: Vec<Proof>,
    evidence: FxHashMap<ProofId, Evidence>,
    /// The claims that contradict a functional dependency.
    pub(super) refuted: Vec<Wanted>,
    /// Whether to ignore an instance that fits only for some choices of a claim's variables.
    pub(super) variables_are_final: bool,
    /// The derived instances of `file`, while their contexts are being inferred.
    pub(super) derived: Option<&'db DerivedContexts>,
}

impl<'db> Solver<'db> {
    pub(super) fn new(db: &'db dyn Db, file: SourceFile) -> Self {
        let prelude = prelude_of(db, file);
        let numbers = [prelude.int, prelude.float].into_iter().filter_map(|ty| ty.constructor(db));
        let table = Table::with_numbers(numbers.collect());
        let (proofs, evidence, refuted) = Default::default();
        Solver {
            db,
            file,
            prelude,
            table,
            proofs,
            evidence,
            refuted,
            variables_are_final: false,
            derived: None,
        }
    }

    pub(super) fn rigid(&mut self, variable: Type) -> Ty {
        self.table.add(Node::Rigid { level: self.table.level, variable })
    }

    pub(super) fn claim(&mut self, predicate: &Predicate, imported: &mut Imported) -> Claim {
        let arguments =
            predicate.arguments.iter().map(|&ty| self.table.import(self.db, ty, imported));
        Claim { class: predicate.class, arguments: arguments.collect() }
    }

    /// The id that the next proof will have.
    pub(super) fn next_proof(&self) -> ProofId {
        self.proofs.len()
    }

    fn add(&mut self, proof: Proof) -> ProofId {
        self.proofs.push(proof);
        self.proofs.len() - 1
    }

    pub(super) fn parameter(&mut self, id: DictionaryId) -> ProofId {
        self.add(Proof::Parameter(id))
    }

    pub(super) fn want(&mut self, claim: Claim, cause: Cause) -> Wanted {
        Wanted { claim, proof: self.add(Proof::Open), cause }
    }

    pub(super) fn want_predicate(
        &mut self,
        predicate: &Predicate,
        imported: &mut Imported,
        cause: Cause,
    ) -> Wanted {
        let claim = self.claim(predicate, imported);
        self.want(claim, cause)
    }

    /// The claims, with all their superclasses.
    pub(super) fn assume(&mut self, claims: impl IntoIterator<Item = (Claim, ProofId)>) -> Givens {
        let mut givens = Givens::default();
        let mut pending = std::collections::VecDeque::from_iter(claims);
        while let Some((claim, of)) = pending.pop_front() {
            if self.given(&claim, &givens).is_some() {
                continue;
            }
            for (index, superclass) in (0..).zip(self.superclasses(&claim)) {
                let proof = self.add(Proof::Superclass { of, class: claim.class, index });
                pending.push_back((superclass, proof));
            }
            givens.0.entry(self.key(&claim)).or_default().push((claim, of));
        }
        givens
    }

    fn superclasses(&mut self, claim: &Claim) -> Vec<Claim> {
        let head = &class_head(self.db, claim.class).value;
        let mut imported = head.parameters.iter().copied().zip(claim.arguments.clone()).collect();
        head.superclasses.iter().map(|superclass| self.claim(superclass, &mut imported)).collect()
    }

    fn key(&mut self, claim: &Claim) -> GivenKey {
        let head = claim.arguments.first().map(|&ty| self.table.head(ty));
        (claim.class, head.filter(|&head| self.table.level_of(head).is_some()))
    }

    fn given(&mut self, claim: &Claim, givens: &Givens) -> Option<ProofId> {
        let candidates = givens.0.get(&self.key(claim))?;
        let found =
            candidates.iter().find(|(it, _)| self.all_same(&it.arguments, &claim.arguments));
        found.map(|&(_, proof)| proof)
    }

    fn all_same(&mut self, left: &[Ty], right: &[Ty]) -> bool {
        left.iter().zip(right).all(|(&left, &right)| self.table.same(left, right))
    }

    /// The claims of `wanted` in their order, without those that follow from the others.
    pub(super) fn minimal_claims(&mut self, wanted: &[Wanted]) -> Vec<Claim> {
        let superclasses: Vec<_> =
            wanted.iter().flat_map(|it| self.superclasses(&it.claim)).collect();
        let unused = self.add(Proof::Open);
        let mut implied = self.assume(superclasses.into_iter().map(|claim| (claim, unused)));
        let mut minimal = Vec::new();
        for Wanted { claim, .. } in wanted {
            if self.given(claim, &implied).is_none() {
                implied.0.entry(self.key(claim)).or_default().push((claim.clone(), unused));
                minimal.push(claim.clone());
            }
        }
        minimal
    }

    /// Proves what can be proved now, and returns what is left to prove for the rest.
    pub(super) fn simplify(&mut self, mut wanted: Vec<Wanted>, givens: &Givens) -> Vec<Wanted> {
        loop {
            let mut stuck = Vec::new();
            let mut seen = FxHashMap::default();
            for wanted in wanted {
                self.reduce(wanted, true, givens, &mut seen, &mut stuck);
            }
            if !self.improve(&mut stuck, givens) {
                return stuck;
            }
            wanted = stuck;
        }
    }

    /// Proves a claim from instances alone.
    pub(super) fn prove(&mut self, claim: Claim) -> Option<ProofId> {
        // Nothing is reported, so any cause will do.
        let site = Site::new(Owner::Defaults(self.file), Part::Name);
        let wanted = self.want(claim, Cause { site, need: Need::DefaultType });
        let proof = wanted.proof;
        let stuck = self.simplify(vec![wanted], &Givens::default());
        (stuck.is_empty() && !matches!(self.proofs[proof], Proof::Open)).then_some(proof)
    }

    fn reduce(
        &mut self,
        mut wanted: Wanted,
        may_wait: bool,
        givens: &Givens,
        seen: &mut FxHashMap<Claim, ProofId>,
        stuck: &mut Vec<Wanted>,
    ) {
        wanted.claim.arguments.iter_mut().for_each(|ty| *ty = self.table.find(*ty));
        let first = *seen.entry(wanted.claim.clone()).or_insert(wanted.proof);
        let known = Some(first).filter(|&it| it != wanted.proof);
        if let Some(proof) = known.or_else(|| self.given(&wanted.claim, givens)) {
            self.proofs[wanted.proof] = Proof::Same(proof);
        } else if may_wait && self.is_outer(&wanted.claim) {
            // An enclosing signature may give it as it stands.
            stuck.push(wanted);
        } else if let Lookup::Found(instance) = self.lookup(&wanted.claim) {
            let first = self.next_proof();
            let premises = self.premises(instance, &wanted.claim).into_iter();
            let premises: Vec<_> = premises.map(|it| self.want(it, wanted.cause.clone())).collect();
            self.proofs[wanted.proof] = Proof::Instance(instance, first..self.next_proof());
            for premise in premises {
                grow(|| self.reduce(premise, false, givens, seen, stuck));
            }
        } else if !self.is_in_error(&wanted.claim) {
            stuck.push(wanted);
        }
    }

    /// Whether the claim has variables, and they all belong to enclosing bindings.
    fn is_outer(&mut self, claim: &Claim) -> bool {
        let leaves = self.table.leaves(&claim.arguments);
        let innermost = leaves.into_iter().filter_map(|leaf| self.table.level_of(leaf)).max();
        innermost.is_some_and(|level| level < self.table.level)
    }

    /// Whether the claim could be written in a context without `FlexibleContexts`.
    pub(super) fn is_about_variables(&mut self, claim: &Claim) -> bool {
        claim.arguments.iter().all(|&ty| !matches!(self.table.head_node(ty), Node::Constructor(_)))
    }

    /// Whether no instance would fit the claim, whatever its variables turned out to be.
    pub(super) fn has_no_instance(&mut self, claim: &Claim) -> bool {
        if self.is_about_variables(claim) {
            return false;
        }
        let instances = visible_instances(self.db, self.file, claim.class);
        let all = instances.for_constructor(self.db, self.first_constructor(claim));
        !all.iter().any(|it| self.may_fit(&it.head, claim))
    }

    /// Whether an error that is reported elsewhere may be why there is no instance.
    fn is_in_error(&mut self, claim: &Claim) -> bool {
        let instances = visible_instances(self.db, self.file, claim.class);
        claim.arguments.iter().any(|&ty| match self.table.head_node(ty) {
            Node::Constructor(constructor) => instances.is_incomplete(self.db, constructor),
            head => head == Node::Error,
        })
    }

    fn first_constructor(&mut self, claim: &Claim) -> Option<TypeConstructor> {
        match self.table.head_node(*claim.arguments.first()?) {
            Node::Constructor(constructor) => Some(constructor),
            _ => None,
        }
    }

    pub(super) fn lookup(&mut self, claim: &Claim) -> Lookup {
        let db = self.db;
        let instances = visible_instances(db, self.file, claim.class);
        let constructor = self.first_constructor(claim);
        let general = instances.indexed(db, None).filter(|_| constructor.is_some());
        let mut possible = instances.indexed(db, constructor).chain(general);
        let Some(found) = possible.find(|it| self.bind(&it.head, &claim.arguments).is_some())
        else {
            return match constructor {
                Some(TypeConstructor::Declared(id)) if Some(claim.class) == self.prelude.data => {
                    let implicit = Instance::Derived(id, claim.class);
                    self.signature(implicit).map_or(Lookup::Missing, |_| Lookup::Found(implicit))
                }
                _ => Lookup::Missing,
            };
        };
        let mut fitting = instances.for_constructor(db, constructor);
        fitting.retain(|it| {
            it.instance == found.instance
                || match self.variables_are_final {
                    true => self.bind(&it.head, &claim.arguments).is_some(),
                    false => self.may_fit(&it.head, claim),
                }
        });
        match fitting[..] {
            [_] => Lookup::Found(found.instance),
            _ => Lookup::Overlap(fitting.into_iter().map(|it| it.instance).collect()),
        }
    }

    /// What the variables of `patterns` are, if `types` are an instance of them.
    fn bind(&mut self, patterns: &[Type], types: &[Ty]) -> Option<Imported> {
        let mut imported = Imported::default();
        let mut pairs = patterns.iter().zip(types);
        pairs
            .all(|(&it, &ty)| self.table.matches(self.db, it, ty, &mut imported))
            .then_some(imported)
    }

    /// Whether some choice of the claim's variables, rigid ones included, would fit the head.
    fn may_fit(&mut self, head: &[Type], claim: &Claim) -> bool {
        let mut imported = Imported::default();
        let leaves = self.table.leaves(&claim.arguments);
        let mut copies = FxHashMap::default();
        for leaf in leaves {
            if matches!(self.table.node(leaf), Node::Rigid { .. }) {
                copies.insert(leaf, self.table.unknown());
            }
        }
        let pairs = head.iter().zip(&claim.arguments).map(|(&pattern, &ty)| {
            (
                self.table.import(self.db, pattern, &mut imported),
                self.table.instantiate(ty, &mut copies),
            )
        });
        let pairs: Vec<_> = pairs.collect();
        self.table.could_unify(pairs)
    }

    fn signature(&self, instance: Instance) -> Option<&'db InstanceSignature> {
        match (instance, self.derived) {
            (Instance::Derived(id, class), Some(derived)) if id.file(self.db) == self.file => {
                derived.get(&(id, class))
            }
            _ => instance_signature(self.db, instance),
        }
    }

    /// The context of an instance, for the types of a claim that it fits.
    fn premises(&mut self, instance: Instance, claim: &Claim) -> Vec<Claim> {
        let signature = self.signature(instance).filter(|it| !it.context.is_empty());
        let Some(InstanceSignature { context, head }) = signature else { return Vec::new() };
        let mut imported = self.bind(&head.arguments, &claim.arguments).unwrap_or_default();
        context.iter().map(|predicate| self.claim(predicate, &mut imported)).collect()
    }

    /// Unifies the types that functional dependencies say are equal. Returns whether any changed.
    fn improve(&mut self, stuck: &mut Vec<Wanted>, givens: &Givens) -> bool {
        let db = self.db;
        let has_dependencies = |claim: &Claim| !dependencies(db, claim.class).is_empty();
        if !stuck.iter().any(|wanted| has_dependencies(&wanted.claim)) {
            return false;
        }
        let given = givens.0.values().flatten().map(|(claim, _)| claim);
        let mut known: Vec<_> = given.filter(|claim| has_dependencies(claim)).cloned().collect();
        let mut changed = false;
        for wanted in std::mem::take(stuck) {
            let mut holds = true;
            for (expected, found) in self.equations(&wanted.claim, &known) {
                if !self.table.same(expected, found) {
                    holds &= self.table.unify(expected, found).is_ok();
                    changed |= holds && self.table.same(expected, found);
                }
            }
            let claim = &wanted.claim;
            let mut alike = known.iter().filter(|it| it.class == claim.class);
            if holds
                && has_dependencies(claim)
                && !alike.any(|it| self.all_same(&it.arguments, &claim.arguments))
            {
                known.push(claim.clone());
            }
            if holds { stuck.push(wanted) } else { self.refuted.push(wanted) }
        }
        changed
    }

    /// The types that must be equal for `claim` to agree with `others` and with the instances.
    fn equations(&mut self, claim: &Claim, others: &[Claim]) -> Vec<(Ty, Ty)> {
        let db = self.db;
        let mut equations = Vec::new();
        for dependency in dependencies(db, claim.class) {
            let (from, to) = (&dependency.determining, &dependency.determined);
            let (determining, determined) =
                (side(from, &claim.arguments), side(to, &claim.arguments));
            for other in others.iter().filter(|other| other.class == claim.class) {
                if self.all_same(&side(from, &other.arguments), &determining) {
                    equations
                        .extend(side(to, &other.arguments).into_iter().zip(determined.clone()));
                }
            }
            for candidate in &visible_instances(db, self.file, claim.class).near {
                let results = side(to, &candidate.head);
                if let Some(mut imported) = self.bind(&side(from, &candidate.head), &determining)
                    && variables(db, results.clone()).iter().all(|it| imported.contains_key(it))
                {
                    let results =
                        results.into_iter().map(|ty| self.table.import(db, ty, &mut imported));
                    equations.extend(results.zip(determined.clone()));
                }
            }
        }
        equations
    }

    pub(super) fn evidence(&mut self, proof: ProofId) -> Evidence {
        if let Some(&evidence) = self.evidence.get(&proof) {
            return evidence;
        }
        let db = self.db;
        let evidence = grow(|| match self.proofs[proof].clone() {
            Proof::Same(other) => self.evidence(other),
            Proof::Open => Evidence::new(db, EvidenceKind::Error),
            Proof::Parameter(id) => Evidence::new(db, EvidenceKind::Parameter(id)),
            Proof::Superclass { of, class, index } => {
                Evidence::new(db, EvidenceKind::Superclass { of: self.evidence(of), class, index })
            }
            Proof::Instance(instance, premises) => {
                let premises = premises.map(|premise| self.evidence(premise)).collect();
                Evidence::new(db, EvidenceKind::Instance(instance, premises))
            }
        });
        self.evidence.insert(proof, evidence);
        evidence
    }
}
