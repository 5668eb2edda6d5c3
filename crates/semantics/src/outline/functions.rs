//! Gathers each top-level function from its signature and rules, wherever they stand.

use haldi_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};
use itertools::Itertools;
use text_size::TextSize;

use super::collector::Collector;
use crate::{
    Code, Container, Definition, Diagnostic, Edit, FunctionId, FxIndexMap, Name, Owner, Role,
    Value,
    declarations::{self, Adjacency},
    module::options,
    resolved::Remarks,
};

pub(crate) const DEFAULT_SUFFIX: &str = "'default";
const DEFAULT_RULES_PRAGMA: &str = "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}";

/// A declaration, and the place where it names the function.
type Mention = (ast::Name, SyntaxNode);

#[derive(Default)]
pub(super) struct Functions {
    by_name: FxIndexMap<Name, Function>,
    adjacency: Adjacency,
}

#[derive(Default)]
struct Function {
    signatures: Vec<Mention>,
    rules: Vec<Mention>,
    externals: Vec<Mention>,
    default_rule: Option<Mention>,
}

impl Functions {
    pub(super) fn add(&mut self, declaration: &ast::Decl, remarks: &mut Remarks) {
        let node = declaration.syntax();
        let rule_name = declarations::rule_name(declaration);
        self.adjacency.next(rule_name.as_ref(), remarks);
        let (names, list): (Vec<_>, fn(&mut Function) -> &mut Vec<Mention>) = match declaration {
            ast::Decl::Rule(_) => (Vec::from_iter(rule_name), |it| &mut it.rules),
            ast::Decl::Signature(it) => (it.names().collect(), |it| &mut it.signatures),
            ast::Decl::ExternalDecl(it) => (it.names().collect(), |it| &mut it.externals),
            _ => return,
        };
        for name in names {
            list(self.by_name.entry(name.text()).or_default()).push((name, node.clone()));
        }
    }
}

impl Collector<'_> {
    pub(super) fn functions(&mut self, functions: Functions, root: &SyntaxNode) {
        let mut functions = functions.by_name;
        self.attach_default_rules(&mut functions, root);
        for (name, function) in &functions {
            let first = function.rules.first().or(function.externals.first());
            match (first, function.signatures.first()) {
                (Some((first, _)), _) => self.function(first, function),
                (None, Some((signature, _))) => {
                    self.lone_signature(signature, &functions);
                    // Declaring it anyway keeps its uses from being errors too.
                    if self.names.value(name).is_none() {
                        self.function(signature, function);
                    }
                }
                (None, None) => {}
            }
        }
    }

    fn function(&mut self, name: &ast::Name, function: &Function) {
        let id = FunctionId::new(self.db, Container::Module(self.file), name.text());
        if !self.declare(name, Definition::Value(Value::Function(id))) {
            return;
        }
        self.outline.items.functions.push(id);

        if let Some(((first, node), repeats)) = function.signatures.split_first() {
            self.add_source(Owner::Signature(id), node);
            for (repeat, _) in repeats {
                let (first, repeat) = (first.unqualified_range(), repeat.unqualified_range());
                self.remarks.report(declarations::second_signature(&name.text(), first, repeat));
            }
        }

        let is_external = function.rules.is_empty() && !function.externals.is_empty();
        let (external, redundant) = function.externals.split_at(usize::from(is_external));
        for (_, node) in function.rules.iter().chain(&function.default_rule).chain(external) {
            self.add_source(id.into(), node);
        }
        let (text, range) = (name.text(), name.unqualified_range());
        for (again, _) in redundant {
            self.remarks.report(declarations::defined_twice(
                &text,
                range,
                again.unqualified_range(),
            ));
        }
        if is_external && function.signatures.is_empty() && !self.damage.lost_names.contains(&text)
        {
            let message = format!("the external function `{text}` needs a signature");
            self.remarks.report(Diagnostic::new(Code::ExternalWithoutSignature, range, message));
        }
    }

    fn lone_signature(&mut self, name: &ast::Name, functions: &FxIndexMap<Name, Function>) {
        let text = name.text();
        if self.damage.lost_names.contains(&text) {
            return;
        }
        // Its rules most likely follow it, under a slightly different name.
        let following = functions.get_index_of(&text).and_then(|at| functions.get_index(at + 1));
        let unsigned = following.filter(|(_, next)| next.signatures.is_empty());
        let unsigned = unsigned.map(|(name, _)| name.as_str());
        let error = declarations::lone_signature(&text, name.unqualified_range(), unsigned);
        self.remarks.report(match self.names.value(&text) {
            Some(other) => {
                let noun = Definition::Value(other).noun();
                error.with_note(format!("`{text}` is a {noun}, whose declaration gives its type."))
            }
            None => error,
        });
    }

    /// Moves each `f'default` into `f`. Without the pragma, curry-frontend sees an ordinary function
    /// in it, and so does Haldi wherever a program could be relying on that.
    fn attach_default_rules(
        &mut self,
        functions: &mut FxIndexMap<Name, Function>,
        root: &SyntaxNode,
    ) {
        let is_default = |name: &&Name| name.ends_with(DEFAULT_SUFFIX);
        let defaults: Vec<Name> = functions.keys().filter(is_default).cloned().collect();
        if defaults.is_empty() {
            return;
        }
        let is_asked_for = options(self.db, self.file).default_rules;
        let tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
        let mentions = tokens
            .filter(|token| token.kind().is_identifier() && token.text().ends_with(DEFAULT_SUFFIX))
            .counts_by(|token| Name::from(haldi_syntax::split_qualified(token.text()).1));

        for default in defaults {
            let target = default.strip_suffix(DEFAULT_SUFFIX).unwrap_or_default();
            let Some((name, rule)) = functions[&default].rules.first().cloned() else { continue };
            let standard = functions.get(target).and_then(|function| function.rules.first());
            let fits = standard.is_some_and(|(_, standard)| arity(standard) == arity(&rule));
            let range = name.unqualified_range();
            if !is_asked_for {
                if !fits || mentions.get(&default) != Some(&1) {
                    continue;
                }
                self.remarks.report(missing_pragma(&name, root));
            } else if standard.is_none() {
                let message = format!("there is no function `{target}` for this default rule");
                self.remarks.report(Diagnostic::new(Code::InvalidDefaultRule, range, message));
                continue;
            }

            let moved = std::mem::take(&mut functions[&default]);
            for (second, _) in &moved.rules[1..] {
                let message = format!("`{target}` can have only one default rule");
                let error =
                    Diagnostic::new(Code::InvalidDefaultRule, second.unqualified_range(), message);
                self.remarks.report(error.with_label(range, "the first one"));
            }
            let id = FunctionId::new(self.db, Container::Module(self.file), Name::from(target));
            for (signature, _) in &moved.signatures {
                let range = declarations::default_rule_target(signature.unqualified_range());
                self.remarks.record(
                    range,
                    Definition::Value(Value::Function(id)),
                    Role::Declaration,
                );
            }
            functions[target].default_rule = Some((name, rule));
            self.outline.has_default_rules = true;
        }
    }
}

fn arity(rule: &SyntaxNode) -> Option<usize> {
    Some(ast::Rule::cast(rule.clone())?.lhs()?.patterns().len())
}

fn missing_pragma(name: &ast::Name, root: &SyntaxNode) -> Diagnostic {
    let message = format!("other Curry systems need a pragma to apply `{}`", name.text());
    let warning =
        Diagnostic::new(Code::DefaultRuleWithoutPragma, name.unqualified_range(), message)
            .with_note(
                "Haldi applies it as a default rule. PAKCS would take it for an unused function.",
            );
    let mut tokens = std::iter::successors(root.first_token(), |token| token.next_token());
    let is_preamble = |kind| matches!(kind, SyntaxKind::BYTE_ORDER_MARK | SyntaxKind::SHEBANG);
    let starts_code = |kind: SyntaxKind| !kind.is_trivia() || kind == SyntaxKind::BIRD_TRACK;
    let edit = match tokens.clone().find(|token| starts_code(token.kind())) {
        Some(track) if track.kind() == SyntaxKind::BIRD_TRACK => {
            Edit::insert(track.text_range().start(), format!("> {DEFAULT_RULES_PRAGMA}\n"))
        }
        _ => {
            let first = tokens.find(|it| !is_preamble(it.kind()) && !it.text().trim().is_empty());
            let at = first.map_or(TextSize::default(), |token| token.text_range().start());
            Edit::insert(at, format!("{DEFAULT_RULES_PRAGMA}\n"))
        }
    };
    warning.with_fix("Add the pragma", edit)
}
