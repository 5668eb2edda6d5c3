//! What a line of input asks for.

use itertools::Itertools;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Add,
    Eval,
    Help,
    Load,
    Quit,
    Reload,
    Set,
    Type,
}

/// Each with what it does, its argument, and its description. No two start with the same letter.
pub(super) const COMMANDS: [(&str, Action, &str, &str); 8] = [
    (":load", Action::Load, "FILE|MODULE", "Load a module, whose names goals can then use"),
    (":reload", Action::Reload, "", "Read the loaded files again"),
    (":add", Action::Add, "MODULE...", "Let goals use these modules too"),
    (":eval", Action::Eval, "GOAL", "Evaluate a goal, like the goal on its own"),
    (":type", Action::Type, "EXPRESSION", "Show the type of an expression"),
    (":set", Action::Set, "[OPTION...]", "Change options, or list them"),
    (":help", Action::Help, "", "Show this list"),
    (":quit", Action::Quit, "", "Leave; so does Ctrl-D"),
];

/// The action and its argument. A command may be cut short, as in `:t`.
pub(super) fn parse(line: &str) -> Result<(Action, &str), String> {
    // A script that is piped in may start with a byte-order mark.
    let line = line.trim_start_matches('\u{feff}').trim();
    let Some(rest) = line.strip_prefix(':') else { return Ok((Action::Eval, line)) };
    if rest == "?" {
        return Ok((Action::Help, ""));
    }
    let length = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
    let (word, argument) = (line[..=length].to_lowercase(), rest[length..].trim());
    let command = COMMANDS.iter().find(|(name, ..)| length > 0 && name.starts_with(&word));
    let Some(&(name, action, expected, _)) = command else {
        return Err(format!("there is no command `{word}`; `:help` lists them"));
    };
    match (expected.chars().next(), argument) {
        (Some('A'..='Z'), "") => Err(format!("usage: {name} {expected}")),
        (None, argument) if !argument.is_empty() => Err(format!("{name} takes no argument")),
        _ => Ok((action, argument)),
    }
}

pub(super) fn help() -> String {
    let lines = COMMANDS
        .map(|(name, _, argument, what)| format!("{:<22} {what}", format!("{name} {argument}")));
    let closing = "A goal looks like `xs ++ [3] =:= [1,2,3] where xs free`. Ctrl-C stops it.";
    format!("{}\n\n{closing}", lines.iter().join("\n"))
}
