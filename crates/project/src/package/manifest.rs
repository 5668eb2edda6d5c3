//! Reading a `package.json`.
//!
//! Reading never fails: what cannot be understood becomes a warning, and CPM's default stands in.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use semver::Version;
use serde_json::{Map, Value};
use text_size::{TextRange, TextSize};

use super::{PackageWarning, version::Constraint};
use crate::{
    Limits, TextFile,
    paths::{module_paths, normalize},
};

pub(crate) const MANIFEST: &str = "package.json";

#[derive(Debug)]
pub(crate) struct Package {
    pub(crate) root: PathBuf,
    pub(crate) name: String,
    pub(crate) version: Version,
    pub(crate) source_dirs: Vec<PathBuf>,
    /// Without `base`, for which the bundled library stands in.
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) test_suites: Vec<TestSuite>,
    pub(crate) config_module: Option<String>,
    pub(crate) executables: Vec<String>,
    pub(crate) warnings: Vec<PackageWarning>,
    text: Arc<str>,
}

#[derive(Debug)]
pub(crate) struct Dependency {
    pub(crate) name: String,
    pub(crate) constraint: Constraint,
}

#[derive(Debug, Clone)]
pub struct TestSuite {
    pub folder: PathBuf,
    modules: Vec<String>,
}

impl TestSuite {
    /// The files of its modules, or its folder if it lists none.
    pub fn paths(&self) -> Vec<PathBuf> {
        if self.modules.is_empty() {
            return vec![self.folder.clone()];
        }
        let file = |module: &String| {
            let [plain, literate] = module_paths(&self.folder, module);
            if !plain.exists() && literate.exists() { literate } else { plain }
        };
        self.modules.iter().map(file).collect()
    }
}

impl Package {
    /// The package in this very folder, if there is one.
    pub(crate) fn read(root: &Path) -> Option<Package> {
        let manifest = root.join(MANIFEST);
        if !manifest.is_file() {
            return None;
        }
        let mut package = Package {
            root: root.to_owned(),
            name: root.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            version: Version::new(0, 0, 0),
            source_dirs: vec![root.join("src")],
            dependencies: Vec::new(),
            test_suites: Vec::new(),
            config_module: None,
            executables: Vec::new(),
            warnings: Vec::new(),
            text: "".into(),
        };
        match TextFile::read(&manifest, Limits::default().source_bytes) {
            Ok(file) => package.text = file.text.into(),
            Err(error) => {
                package.complain(TextRange::default(), error.to_string());
                return Some(package);
            }
        }
        match parse_json(&package.text) {
            Ok(fields) if belongs_to_npm(&fields) => return None,
            Ok(fields) => package.take_fields(&fields),
            Err((range, cause)) => package.complain(range, format!("invalid JSON: {cause}")),
        }
        Some(package)
    }

    fn take_fields(&mut self, fields: &Map<String, Value>) {
        let string = |key: &str| fields.get(key).and_then(Value::as_str).map(str::trim);
        let folder = |name: &str| normalize(&self.root.join(name));

        let source_dirs: Vec<_> = strings(fields.get("sourceDirs")).map(folder).collect();
        self.test_suites = one_or_many(fields.get("testsuite"))
            .filter_map(|suite| {
                let modules = strings(suite.get("modules")).map(String::from).collect();
                Some(TestSuite { folder: folder(suite.get("src-dir")?.as_str()?), modules })
            })
            .collect();
        if !source_dirs.is_empty() {
            self.source_dirs = source_dirs;
        }
        self.config_module = string("configModule").map(String::from);
        self.executables = one_or_many(fields.get("executable").or(fields.get("executables")))
            .filter_map(|executable| Some(executable.get("name")?.as_str()?.to_owned()))
            .collect();
        if let Some(name) = string("name") {
            self.name = name.to_owned();
        }
        match string("version").map(Version::parse) {
            Some(Ok(version)) => self.version = version,
            Some(Err(_)) => {
                self.complain(self.key_range("version"), "expected a version such as 1.2.3".into())
            }
            None => {}
        }
        let dependencies = fields.get("dependencies").and_then(Value::as_object);
        for (name, constraint) in dependencies.into_iter().flatten() {
            self.take_dependency(name, constraint);
        }
    }

    fn take_dependency(&mut self, name: &str, constraint: &Value) {
        if name == "base" {
            return;
        }
        let constraint = constraint.as_str().and_then(Constraint::parse).unwrap_or_else(|| {
            let message = format!(
                "{constraint} is not a version constraint such as \">= 1.0.0, < 2.0.0\", \
                 so any version of `{name}` is taken"
            );
            self.complain(self.dependency_range(name), message);
            Constraint::any()
        });
        self.dependencies.push(Dependency { name: name.to_owned(), constraint });
    }

    fn complain(&mut self, range: TextRange, message: String) {
        self.warnings.push(self.warning("invalid-manifest", range, message));
    }

    pub(super) fn warning(
        &self,
        code: &'static str,
        range: TextRange,
        message: String,
    ) -> PackageWarning {
        let (manifest, text) = (self.root.join(MANIFEST), self.text.clone());
        PackageWarning { manifest, text, range, code, message }
    }

    pub(super) fn dependency_range(&self, name: &str) -> TextRange {
        self.key_range_from(self.key_range("dependencies").end(), name)
    }

    fn key_range(&self, key: &str) -> TextRange {
        self.key_range_from(TextSize::new(0), key)
    }

    fn key_range_from(&self, start: TextSize, key: &str) -> TextRange {
        let (quoted, rest) = (format!("\"{key}\""), &self.text[start.into()..]);
        let is_key = |at: usize| rest[at + quoted.len()..].trim_start().starts_with(':');
        let found = rest.match_indices(&quoted).find(|&(at, _)| is_key(at));
        found.map_or(TextRange::empty(start), |(at, key)| {
            TextRange::at(start + TextSize::new(at as u32), TextSize::of(key))
        })
    }
}

/// CPM allows raw line breaks and tabs in strings. They count as spaces here.
fn parse_json(text: &str) -> Result<Map<String, Value>, (TextRange, String)> {
    // With all of it on one line, an error's column is its offset.
    let line = text.replace(|c: char| c.is_ascii_control(), " ");
    serde_json::from_str(&line).map_err(|error| {
        let offset = text.floor_char_boundary(error.column().saturating_sub(1));
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        (TextRange::empty(TextSize::new(offset as u32)), cause.to_owned())
    })
}

fn belongs_to_npm(fields: &Map<String, Value>) -> bool {
    let has_any = |keys: &[&str]| keys.iter().any(|&key| fields.contains_key(key));
    has_any(&["devDependencies", "engines", "main", "private", "scripts", "type", "workspaces"])
        && !has_any(&["compilerCompatibility", "sourceDirs", "synopsis", "testsuite"])
}

fn one_or_many(value: Option<&Value>) -> impl Iterator<Item = &Value> {
    value.into_iter().flat_map(|value| match value {
        Value::Array(items) => items.as_slice(),
        _ => std::slice::from_ref(value),
    })
}

fn strings(value: Option<&Value>) -> impl Iterator<Item = &str> {
    one_or_many(value).filter_map(Value::as_str)
}
