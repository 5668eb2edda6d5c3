//! Generates the typed AST: an enum for each rule that is a choice of nodes, and a struct with
//! accessors for every other rule.

use std::fmt::{self, Write};

use ungrammar::{Grammar, Rule};

use super::{
    HEADER,
    kinds::{node_kind, token_kind},
    snake_case,
};

/// Nodes whose children are told apart by more than type and order. `ast/ext.rs` has their accessors.
const WRITTEN_BY_HAND: &[&str] = &["Name", "ModuleName", "FunDep", "OperatorExpr", "OperatorPat"];

/// Tokens that can occur many times in a node, so that an accessor for one would mean nothing.
const SEPARATORS: &[&str] = &[",", ";"];

enum Element<'a> {
    Token(&'a str),
    Field(Field<'a>),
}

struct Field<'a> {
    name: String,
    ty: &'a str,
    many: bool,
}

/// The module for the rules in `source`, which is a section of the grammar.
pub(super) fn generate(grammar: &Grammar, source: &str) -> Result<String, fmt::Error> {
    let mut nodes: Vec<_> = grammar.iter().map(|node| &grammar[node]).collect();
    nodes.retain(|node| definition_line(source, &node.name).is_some());
    nodes.sort_by_key(|node| definition_line(source, &node.name));

    let mut out = format!("{HEADER}\nuse crate::ast::{{support::*, *}};\n");
    for node in nodes {
        let name = &node.name;
        let docs = docs(source, name);
        if let Some(variants) = variants(grammar, &node.rule) {
            writeln!(out, "\nast_enum!({docs}{name}: {});", variants.join(", "))?;
            continue;
        }
        writeln!(out, "\nast_node!({docs}{name}: {});", node_kind(name))?;
        if !WRITTEN_BY_HAND.contains(&name.as_str()) {
            let mut elements = Vec::new();
            collect_elements(grammar, &node.rule, None, false, &mut elements);
            writeln!(out, "impl {name} {{")?;
            for accessor in (0..elements.len()).filter_map(|index| accessor(&elements, index)) {
                writeln!(out, "    pub fn {accessor}")?;
            }
            writeln!(out, "}}")?;
        }
    }
    Ok(out)
}

/// The names of the alternatives, if the rule is nothing but a choice of nodes.
pub(super) fn variants<'a>(grammar: &'a Grammar, rule: &Rule) -> Option<Vec<&'a str>> {
    let Rule::Alt(alternatives) = rule else { return None };
    let name = |rule: &Rule| match rule {
        Rule::Node(node) => Some(grammar[*node].name.as_str()),
        _ => None,
    };
    alternatives.iter().map(name).collect()
}

fn definition_line(source: &str, node: &str) -> Option<usize> {
    source.lines().position(|line| line.starts_with(&format!("{node} =")))
}

/// The comment directly above the rule for `node`, as the start of a macro's arguments.
fn docs(source: &str, node: &str) -> String {
    let above: Vec<_> = source.lines().take(definition_line(source, node).unwrap_or(0)).collect();
    let start = above.iter().rposition(|line| !line.starts_with("//")).map_or(0, |at| at + 1);
    let lines: String = above[start..].iter().map(|line| format!("\n    /{line}")).collect();
    if lines.is_empty() { lines } else { lines + "\n    " }
}

/// Flattens a rule into its tokens and fields, in order and each once.
fn collect_elements<'a>(
    grammar: &'a Grammar,
    rule: &'a Rule,
    label: Option<&'a str>,
    many: bool,
    elements: &mut Vec<Element<'a>>,
) {
    match rule {
        Rule::Labeled { label, rule } => {
            collect_elements(grammar, rule, Some(label), many, elements)
        }
        Rule::Opt(rule) => collect_elements(grammar, rule, label, many, elements),
        Rule::Rep(rule) => collect_elements(grammar, rule, label, true, elements),
        Rule::Seq(rules) | Rule::Alt(rules) => {
            for rule in rules {
                collect_elements(grammar, rule, label, many, elements);
            }
        }
        Rule::Token(_) if many => {}
        Rule::Token(token) => elements.push(Element::Token(&grammar[*token].name)),
        Rule::Node(node) => {
            let ty = grammar[*node].name.as_str();
            let name = match (label, ty) {
                (Some(label), _) => label.to_owned(),
                (None, "Type") => "ty".to_owned(),
                (None, _) => snake_case(ty),
            };
            match elements.last_mut() {
                Some(Element::Field(last)) if last.name == name => last.many |= many,
                _ => elements.push(Element::Field(Field { name, ty, many })),
            }
        }
    }
}

fn accessor(elements: &[Element<'_>], index: usize) -> Option<String> {
    let Field { name, ty, many } = match &elements[index] {
        Element::Field(field) => field,
        Element::Token(token) if SEPARATORS.contains(token) => return None,
        Element::Token(token) => {
            let kind = token_kind(token);
            let name = kind.trim_end_matches("_KW").to_lowercase();
            return Some(format!(
                "{name}_token(&self) -> Option<SyntaxToken> {{ token(&self.0, {kind}) }}"
            ));
        }
    };
    let has_same_type = |it: &&Element<'_>| matches!(it, Element::Field(it) if it.ty == *ty);
    let position = elements[..index].iter().filter(has_same_type).count();
    let (result, body) = match (many, position, &elements[..index]) {
        (true, 0, _) => (format!("AstChildren<{ty}>"), "children(&self.0)".to_owned()),
        (true, _, _) => {
            (format!("AstChildren<{ty}>"), format!("children_from(&self.0, {position})"))
        }
        (false, 0, _) => (format!("Option<{ty}>"), "child(&self.0)".to_owned()),
        (false, _, [.., Element::Field(_), Element::Token(token)]) => {
            (format!("Option<{ty}>"), format!("child_after(&self.0, {})", token_kind(token)))
        }
        (false, _, _) => {
            (format!("Option<{ty}>"), format!("children_from(&self.0, {position}).next()"))
        }
    };
    Some(format!("{name}(&self) -> {result} {{ {body} }}"))
}
