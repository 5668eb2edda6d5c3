//! Which modules are programs for a robot, and how they are run on the machine.

use std::path::{Path, PathBuf};

use haldi_semantics::{
    self as sema, Db, FunctionId, Lookup, SourceFile, Value,
    types::{Type, value_scheme},
};

use crate::catalog::{EMBEDDED, PROCESS};

/// A module with a process `go`.
#[derive(Debug, Clone, Copy)]
pub struct Robot {
    pub file: SourceFile,
    /// `Control.Embedded`, which the goals of [`Robot::simulation`] must be given as an import.
    pub library: SourceFile,
    pub(crate) go: FunctionId,
    pub(crate) sensors: Option<FunctionId>,
}

pub(crate) fn imported(db: &dyn Db, file: SourceFile, module: &str) -> Option<SourceFile> {
    sema::transitive_imports(db, file)
        .iter()
        .copied()
        .find(|&it| sema::module_name(db, it) == module)
}

impl Robot {
    /// Fails with what the module lacks.
    pub fn of(db: &dyn Db, file: SourceFile) -> Result<Robot, &'static str> {
        let library =
            imported(db, file, EMBEDDED).ok_or("it does not import `Control.Embedded`")?;
        let function = |name| match sema::module_scope(db, file).value(None, name) {
            Lookup::Found(Value::Function(function)) => Some(function),
            _ => None,
        };
        let go = function("go").ok_or("it has no first process, which is called `go`")?;
        if !is_process(db, value_scheme(db, Value::Function(go)).ty) {
            return Err("`go` is not a process, which takes just the mailbox and the state");
        }
        Ok(Robot { file, library, go, sensors: function("sensors") })
    }

    /// The goal of a module that is run without one: `main`, or else the robot's simulation.
    /// A script asks for the latter, and so fails for any other module.
    pub fn default_goal(
        db: &dyn Db,
        file: SourceFile,
        script: Option<&Path>,
    ) -> Result<Option<String>, String> {
        let has_main = sema::module_scope(db, file).value(None, "main") != Lookup::NotFound;
        match (Robot::of(db, file), script) {
            (Ok(robot), Some(_)) => Ok(Some(robot.simulation(script))),
            (Err(lack), Some(_)) => Err(format!("only a robot's program has sensors, and {lack}")),
            _ if has_main => Ok(Some("main".to_owned())),
            (robot, None) => {
                Ok(robot.ok().map(|it| it.simulation(it.default_script(db).as_deref())))
            }
        }
    }

    /// The script that is used if none is named: `Sorter.sensors` for `Sorter.curry`.
    pub fn default_script(self, db: &dyn Db) -> Option<PathBuf> {
        Some(self.file.path(db).with_extension("sensors")).filter(|path| path.is_file())
    }

    /// The goal that runs it with this script, or with sensors that read 0.
    pub fn simulation(self, script: Option<&Path>) -> String {
        let sensors = if self.sensors.is_some() { "sensors" } else { "[]" };
        match script {
            Some(path) => {
                format!(
                    "{EMBEDDED}.simulate {} {sensors} go",
                    curry_string(&path.to_string_lossy())
                )
            }
            None => format!("{EMBEDDED}.simulateScript \"\" {sensors} go"),
        }
    }
}

fn is_process(db: &dyn Db, ty: Type) -> bool {
    let result = ty.as_function(db).and_then(|(_, rest)| rest.as_function(db));
    matches!(result.and_then(|(_, it)| it.constructor(db)), Some(sema::TypeConstructor::Declared(id))
        if id.name(db) == "GuardedProc" && sema::module_name(db, id.file(db)) == PROCESS)
}

fn curry_string(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("\\{:07}\\ \\", u32::from(character)),
        _ => character.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
