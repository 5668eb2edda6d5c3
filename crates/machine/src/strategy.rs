//! The ways to pick the next narrowing step.

use std::{fmt, str::FromStr};

/// How the program's own functions are narrowed. Libraries are always narrowed by need.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Strategy {
    /// By definitional trees.
    #[default]
    Needed,
    /// By what the rules that can still match demand of each call.
    Natural,
    /// Rule by rule, each from left to right.
    Lazy,
    /// Rule by rule, once the arguments are in normal form.
    Innermost,
}

impl Strategy {
    pub const ALL: [Strategy; 4] =
        [Strategy::Needed, Strategy::Natural, Strategy::Lazy, Strategy::Innermost];

    pub fn name(self) -> &'static str {
        match self {
            Strategy::Needed => "needed",
            Strategy::Natural => "natural",
            Strategy::Lazy => "lazy",
            Strategy::Innermost => "innermost",
        }
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Strategy {
    type Err = String;

    fn from_str(name: &str) -> Result<Strategy, String> {
        Strategy::ALL.into_iter().find(|it| it.name() == name).ok_or_else(|| {
            format!("`{name}` is no strategy; expected needed, natural, lazy or innermost")
        })
    }
}
