//! The settings that an editor gives under `haldi`. `docs/editing.md` describes them.

use std::{collections::BTreeMap, path::PathBuf};

use haldi_project::{Limit, Settings};
use serde::Deserialize;
use serde_json::Value;

pub(crate) const SECTION: &str = "haldi";

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Options {
    import_paths: Vec<PathBuf>,
    /// Whether files that are not open get diagnostics too.
    pub(crate) check_workspace: bool,
    pub(crate) lenses: bool,
    pub(crate) inlay_hints: InlayHints,
    pub(crate) diagnosis: Diagnosis,
    /// The fuel of a goal in a comment.
    pub(crate) example_steps: u64,
    /// The fuel of a goal that a lens runs.
    pub(crate) run_steps: u64,
    /// The limits, and whatever the editor keeps here for itself.
    #[serde(flatten)]
    others: BTreeMap<String, Value>,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(default)]
pub(crate) struct InlayHints {
    pub(crate) signatures: bool,
    pub(crate) bindings: bool,
    pub(crate) parameters: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(default)]
pub(crate) struct Diagnosis {
    pub(crate) enabled: bool,
    /// The most time for one pass over one file.
    pub(crate) seconds: f64,
}

impl Default for Diagnosis {
    fn default() -> Self {
        Diagnosis { enabled: true, seconds: 10.0 }
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            import_paths: Vec::new(),
            check_workspace: true,
            lenses: true,
            inlay_hints: InlayHints::default(),
            diagnosis: Diagnosis::default(),
            example_steps: 1_000_000,
            run_steps: 100_000_000,
            others: BTreeMap::new(),
        }
    }
}

impl Default for InlayHints {
    fn default() -> Self {
        InlayHints { signatures: true, bindings: true, parameters: false }
    }
}

impl Options {
    /// Reads the `haldi` section, or an object that holds it.
    pub(crate) fn parse(value: &Value) -> Result<Options, String> {
        match value.get(SECTION).unwrap_or(value) {
            // Lua cannot tell an empty table from an empty list.
            Value::Array(items) if items.is_empty() => Ok(Options::default()),
            Value::Null => Ok(Options::default()),
            section => Options::deserialize(section).map_err(|error| error.to_string()),
        }
    }

    /// `base` with these options on top. A relative import path starts from each root.
    pub(crate) fn settings(&self, base: &Settings, roots: &[PathBuf]) -> Result<Settings, String> {
        let mut settings = base.clone();
        for path in &self.import_paths {
            match path.is_absolute() || roots.is_empty() {
                true => settings.import_paths.push(path.clone()),
                false => settings.import_paths.extend(roots.iter().map(|root| root.join(path))),
            }
        }
        for limit in Limit::ALL {
            let Some(value) = self.others.get(limit.setting()).filter(|it| !it.is_null()) else {
                continue;
            };
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            settings.limits.set(limit, limit.parse(&text).map_err(|error| error.to_string())?);
        }
        Ok(settings)
    }
}
