//! The module that CPM generates for a package with a `configModule`, before it has done so.

use std::path::Path;

use super::{CpmFolders, Package};

pub(crate) fn config_module_text(module: &str, package: &Package, cpm: &CpmFolders) -> String {
    let path = |path: &Path| string_literal(&path.to_string_lossy());
    let list = |items: Vec<String>| format!("[{}]", items.join(", "));
    let load_path = std::env::join_paths(&package.source_dirs).unwrap_or_default();

    let mut text =
        format!("--- What the package manager knows of this package.\nmodule {module} where\n");
    let mut define = |name: &str, ty: &str, value: &str| {
        text += &format!("\n{name} :: {ty}\n{name} = {value}\n");
    };
    define("packageVersion", "String", &string_literal(&package.version.to_string()));
    define("packagePath", "String", &path(&package.root));
    define("getPackagePath", "IO String", "return packagePath");
    define("packageLoadPath", "String", &path(load_path.as_ref()));
    let folders = list(package.source_dirs.iter().map(|folder| path(folder)).collect());
    define("getPackageLoadPath", "IO [String]", &format!("return {folders}"));

    let executables = package.executables.iter().map(|name| path(&cpm.executables.join(name)));
    match &executables.collect::<Vec<_>>()[..] {
        [] => {}
        [only] => {
            define("packageExecutable", "String", only);
            define("getPackageExecutable", "IO String", "return packageExecutable");
        }
        several => {
            define("packageExecutables", "[String]", &list(several.to_vec()));
            define("getPackageExecutables", "IO [String]", "return packageExecutables");
        }
    }
    text
}

fn string_literal(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        // The empty gap keeps a digit that follows out of the escape.
        _ if c.is_control() => format!("\\{}\\ \\", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
