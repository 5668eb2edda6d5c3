//! Generates `SyntaxKind`: a variant for each token and each node.

use std::{collections::BTreeSet, fmt::Write};

use ungrammar::Grammar;

use super::{HEADER, ast::variants, snake_case};

const PUNCTUATION: &[(&str, &str)] = &[
    ("(", "L_PAREN"),
    (")", "R_PAREN"),
    ("[", "L_BRACKET"),
    ("]", "R_BRACKET"),
    ("{", "L_BRACE"),
    ("}", "R_BRACE"),
    (",", "COMMA"),
    (";", "SEMICOLON"),
    ("`", "BACKQUOTE"),
    ("_", "UNDERSCORE"),
    ("@", "AT"),
    (":", "COLON"),
    ("::", "DOUBLE_COLON"),
    ("..", "DOT_DOT"),
    ("=", "EQUALS"),
    ("\\", "BACKSLASH"),
    ("|", "BAR"),
    ("<-", "LEFT_ARROW"),
    ("->", "ARROW"),
    ("=>", "FAT_ARROW"),
    ("~", "TILDE"),
    ("-", "MINUS"),
];

/// The kinds that the grammar does not mention.
const OTHERS: &[(&str, &str)] = &[
    ("WHITESPACE", "Spaces, tabs and line ends."),
    ("LINE_COMMENT", "`-- ...`, without the line end."),
    ("BLOCK_COMMENT", "`{- ... -}`"),
    ("PRAGMA", "`{-# ... #-}`"),
    ("PROSE", "A line of a literate file that is not code."),
    ("BIRD_TRACK", "The `>` that starts a line of code in a literate file."),
    ("CPP_DIRECTIVE", "A line such as `#if ...`."),
    ("INACTIVE_TEXT", "A line that conditional compilation leaves out."),
    ("SHEBANG", "A first line that starts with `#!`."),
    ("BYTE_ORDER_MARK", "U+FEFF at the start of the text."),
    ("UNKNOWN", "Characters that start no token."),
    ("NEXT_ITEM", "What the parser sees where layout starts the next item of a block."),
    ("BLOCK_END", "What the parser sees where layout or the end of the text closes a block."),
    ("ERROR", "A node of tokens that the parser had to skip."),
];

/// The variant for a token of the grammar.
pub(super) fn token_kind(token: &str) -> String {
    match (PUNCTUATION.iter().find(|(text, _)| *text == token), token.strip_prefix('#')) {
        (Some((_, kind)), _) => (*kind).to_owned(),
        (None, Some(class)) => class.to_uppercase(),
        (None, None) => format!("{}_KW", token.to_uppercase()),
    }
}

pub(super) fn node_kind(node: &str) -> String {
    snake_case(node).to_uppercase()
}

pub(super) fn generate(grammar: &Grammar) -> Result<String, std::fmt::Error> {
    let tokens: BTreeSet<&str> = grammar.tokens().map(|it| grammar[it].name.as_str()).collect();
    let classes = tokens.iter().copied().filter(|it| it.starts_with('#'));
    let keywords = tokens.iter().copied().filter(|it| it.starts_with(char::is_alphabetic));
    let punctuation = PUNCTUATION.iter().map(|(text, _)| *text);
    let nodes = grammar.iter().map(|it| &grammar[it]);
    let nodes: BTreeSet<_> =
        nodes.filter(|it| variants(grammar, &it.rule).is_none()).map(|it| &it.name).collect();

    let mut out = format!("{HEADER}\nsyntax_kinds! {{\n");
    for (group, texts) in
        [("punctuation", punctuation.collect::<Vec<_>>()), ("keywords", keywords.collect())]
    {
        writeln!(out, "    {group} {{")?;
        for text in texts {
            writeln!(out, "        {} = {text:?},", token_kind(text))?;
        }
        writeln!(out, "    }}")?;
    }
    writeln!(out, "    others {{")?;
    for class in classes {
        writeln!(out, "        {},", token_kind(class))?;
    }
    for (kind, doc) in OTHERS {
        writeln!(out, "        /// {doc}\n        {kind},")?;
    }
    for node in nodes {
        writeln!(out, "        {},", node_kind(node))?;
    }
    writeln!(out, "    }}\n}}")?;
    Ok(out)
}
