//! The declarations of a `let` or a `where`.

use haldi_syntax::ast;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{
    case_mode::NameKind,
    pattern::{Binder, Place},
    rules::BodyLowering,
};
use crate::{
    Code, Definition, Role, Value,
    declarations::{self, Adjacency},
    graph::strongly_connected,
    hir::{Binding, BindingGroup, Bindings, LocalId, LocalKind, Pat, PatId},
    scope::Level,
    source_map::Extent,
};

/// Which bindings of a block use which.
pub(super) struct Block {
    /// The binding that is being lowered, until all are.
    current: Option<usize>,
    uses: Vec<Vec<usize>>,
}

/// A binding whose names are declared, and whose right-hand sides are still syntax.
enum Declared {
    Function(LocalId, Vec<ast::Rule>),
    Pattern(PatId, Option<ast::Rhs>, TextRange),
    Free(LocalId),
}

/// The state of the first pass over a block.
struct Declarations {
    binder: Binder,
    bindings: Vec<Declared>,
    adjacency: Adjacency,
    signatures: Vec<ast::Signature>,
    fixities: Vec<ast::FixityDecl>,
}

impl BodyLowering<'_> {
    /// Lowers a block, and leaves its names in scope.
    pub(super) fn bindings(
        &mut self,
        written: impl Iterator<Item = ast::Decl>,
        visibility: TextRange,
    ) -> Bindings {
        let mut written = written.peekable();
        if written.peek().is_none() {
            return Vec::new();
        }
        let block = self.blocks.len();
        let mut declarations = Declarations {
            binder: Binder::new(Place::Binding),
            bindings: Vec::new(),
            adjacency: Adjacency::default(),
            signatures: Vec::new(),
            fixities: Vec::new(),
        };
        for declaration in written {
            self.declare(declaration, block, &mut declarations);
        }
        let Declarations { binder, bindings, signatures, fixities, .. } = declarations;
        self.bind_all(&binder, visibility);
        self.attach_signatures(&signatures, &binder);
        self.attach_fixities(&fixities, &binder);

        self.blocks.push(Block { current: None, uses: vec![Vec::new(); bindings.len()] });
        let mut lowered = Vec::new();
        for (index, binding) in bindings.into_iter().enumerate() {
            self.blocks[block].current = Some(index);
            lowered.push(Some(self.define(binding)));
        }
        self.blocks[block].current = None;

        let uses = std::mem::take(&mut self.blocks[block].uses);
        let components = strongly_connected(uses.len(), |index| uses[index].iter().copied());
        let groups = components.into_iter().map(|members| BindingGroup {
            is_recursive: members.len() > 1 || uses[members[0]].contains(&members[0]),
            bindings: members.into_iter().filter_map(|index| lowered[index].take()).collect(),
        });
        groups.collect()
    }

    /// Notes that the code being lowered uses a local.
    pub(super) fn use_local(&mut self, name: &ast::Name, local: LocalId) {
        self.resolver.record(name, Definition::Local(self.id, local), Role::Use);
        if let Some(&(block, used)) = self.homes.get(local)
            && let Block { current: Some(user), uses } = &mut self.blocks[block]
        {
            uses[*user].push(used);
        }
    }

    fn declare(&mut self, declaration: ast::Decl, block: usize, into: &mut Declarations) {
        let range = self.resolver.range(&declaration);
        let function =
            declarations::rule_name(&declaration).filter(|name| !self.is_constructor(name));
        into.adjacency.next(function.as_ref(), self.resolver.remarks());
        match (declaration, function) {
            (ast::Decl::Rule(rule), Some(name)) if has_patterns(&rule) => {
                self.declare_rule(&name, rule, block, into);
            }
            (ast::Decl::Rule(rule), _) => self.add_binding(block, into, |this, binder| {
                Some(Declared::Pattern(
                    this.lhs_as_pattern(&rule.lhs()?, binder),
                    rule.rhs(),
                    range,
                ))
            }),
            (ast::Decl::PatternBinding(it), _) => self.add_binding(block, into, |this, binder| {
                let pattern = this.required_pat(it.pat(), range, binder);
                if let Pat::Variable(local) = this.body[pattern] {
                    this.set_extent(local, range);
                }
                Some(Declared::Pattern(pattern, it.rhs(), range))
            }),
            (ast::Decl::FreeDecl(it), _) => {
                for name in it.names() {
                    self.resolver.check_case(&name, NameKind::Variable, "variable");
                    self.add_binding(block, into, |this, binder| {
                        this.declare_local(&name, LocalKind::Free, binder).map(Declared::Free)
                    });
                }
            }
            (ast::Decl::ExternalDecl(it), _) => {
                let message = "only a top-level function can be `external`";
                self.resolver.error(Code::LocalExternal, range, message);
                for name in it.names() {
                    self.add_binding(block, into, |this, binder| {
                        Some(Declared::Pattern(this.variable(&name, binder), None, range))
                    });
                }
            }
            (ast::Decl::Signature(it), _) => into.signatures.push(it),
            (ast::Decl::FixityDecl(it), _) => into.fixities.push(it),
            // The parser has reported it.
            _ => {}
        }
    }

    fn declare_rule(
        &mut self,
        name: &ast::Name,
        rule: ast::Rule,
        block: usize,
        into: &mut Declarations,
    ) {
        if let Some(local) = into.binder.get(&name.text())
            && let Some(&(_, index)) = self.homes.get(local)
            && let Declared::Function(_, rules) = &mut into.bindings[index]
        {
            self.resolver.record(name, Definition::Local(self.id, local), Role::Definition);
            return rules.push(rule);
        }
        self.resolver.check_case(name, NameKind::Function, "function");
        self.add_binding(block, into, |this, binder| {
            let local = this.declare_local(name, LocalKind::Function, binder)?;
            this.set_extent(local, this.resolver.range(&rule));
            Some(Declared::Function(local, vec![rule]))
        });
    }

    /// Adds the binding that `declare` makes, as the home of the locals that it declares.
    fn add_binding(
        &mut self,
        block: usize,
        into: &mut Declarations,
        declare: impl FnOnce(&mut Self, &mut Binder) -> Option<Declared>,
    ) {
        let earlier = into.binder.locals().len();
        let Some(binding) = declare(self, &mut into.binder) else { return };
        for local in into.binder.locals_from(earlier) {
            self.homes.insert(local, (block, into.bindings.len()));
        }
        into.bindings.push(binding);
    }

    fn set_extent(&mut self, local: LocalId, whole: TextRange) {
        let positions = &mut self.resolver.positions;
        let extent = Extent { name: positions.locals[local], whole };
        positions.members.insert(Definition::Local(self.id, local), extent);
    }

    /// Whether a left-hand side that starts with this name is a pattern.
    fn is_constructor(&self, name: &ast::Name) -> bool {
        let meanings = self.resolver.lookup(Level::Value, name);
        meanings
            .candidates()
            .iter()
            .any(|it| matches!(it, Definition::Value(Value::Constructor(_))))
    }

    fn attach_signatures(&mut self, signatures: &[ast::Signature], binder: &Binder) {
        let mut signed_at = FxHashMap::default();
        for signature in signatures {
            let range = self.resolver.range(signature);
            let ty = self.resolver.qualified_type(signature.qualified_type(), range);
            for name in signature.names() {
                let (text, range) = (name.text(), self.resolver.name_range(&name));
                let Some(local) = binder.get(&text) else {
                    let next = binder.first_after(range, &self.resolver.positions.locals);
                    let next = next.map(|local| self.body[local].name.as_str());
                    self.resolver.report(declarations::lone_signature(&text, range, next));
                    continue;
                };
                self.resolver.record(&name, Definition::Local(self.id, local), Role::Declaration);
                match *signed_at.entry(local).or_insert(range) {
                    first if first == range => self.body.locals[local].signature = Some(ty.clone()),
                    first => {
                        self.resolver.report(declarations::second_signature(&text, first, range))
                    }
                }
            }
        }
    }

    fn attach_fixities(&mut self, written: &[ast::FixityDecl], binder: &Binder) {
        let remarks = self.resolver.remarks();
        for (local, fixity, range) in
            declarations::fixities(written, |it| binder.get(it), |_| false, remarks)
        {
            self.fixities.insert(local, fixity);
            remarks.record(range, Definition::Local(self.id, local), Role::Declaration);
        }
    }

    fn define(&mut self, binding: Declared) -> Binding {
        match binding {
            Declared::Function(local, rules) => {
                let rules: Vec<_> =
                    rules.iter().map(|rule| crate::grow(|| self.rule(rule))).collect();
                let name = self.body[local].name.clone();
                Binding::Function { local, rules: self.of_one_arity(&name, &rules) }
            }
            Declared::Pattern(pattern, rhs, range) => {
                Binding::Pattern { pattern, rhs: crate::grow(|| self.rhs(rhs, range)) }
            }
            Declared::Free(local) => Binding::Free(local),
        }
    }
}

fn has_patterns(rule: &ast::Rule) -> bool {
    rule.lhs().is_some_and(|lhs| !lhs.patterns().is_empty())
}
