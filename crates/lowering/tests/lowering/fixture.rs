//! Programs made from a string and the bundled library.

use std::collections::{BTreeMap, HashMap};

use expect_test::Expect;
use haldi_core::{FunId, Function, Origin};
use haldi_lowering::LoweredProgram;
use haldi_semantics::{self as sema, Database, Name, SourceFile};
use salsa::Setter;

use crate::{printer::print, validity::assert_valid};

pub(crate) struct Fixture {
    pub(crate) program: LoweredProgram,
    pub(crate) file: SourceFile,
    pub(crate) imported: Vec<SourceFile>,
}

impl Fixture {
    pub(crate) fn new(text: &str) -> Fixture {
        let mut db = Database::default();
        let file = load(&mut db, &mut HashMap::new(), "Main", sema::Origin::User, text);
        assert_eq!(sema::file_errors(&db, file)[..], []);
        let imported = file.imports(&db).values().copied().collect();
        Fixture { program: LoweredProgram::new(db), file, imported }
    }

    pub(crate) fn function(&self, name: &str) -> FunId {
        self.program.function_named(self.file, name).expect("the fixture defines it")
    }

    /// `root`, with what is lifted out of it or generated for it.
    pub(crate) fn print(&self, root: FunId) -> String {
        assert_valid(&self.program, [root]);
        let is_own = |it: &Function| it.name.module == "Main" && it.origin != Origin::TopLevel;
        print(&self.program, root, &is_own)
    }
}

fn load(
    db: &mut Database,
    loaded: &mut HashMap<Name, SourceFile>,
    name: &str,
    origin: sema::Origin,
    text: &str,
) -> SourceFile {
    let path = format!("{}.curry", name.replace('.', "/")).into();
    let file = SourceFile::new(db, path, origin, text.into(), BTreeMap::new());
    loaded.insert(name.into(), file);
    let needed = sema::needed_modules(db, file).to_vec();
    let mut import = |module: Name| {
        let text = haldi_library::source(&module).expect("only bundled modules are imported");
        let known = loaded.get(&module).copied();
        let file = known.unwrap_or_else(|| load(db, loaded, &module, sema::Origin::Bundled, text));
        (module, file)
    };
    let imports = needed.into_iter().map(&mut import).collect();
    file.set_imports(db).to(imports);
    file
}

/// Shows the core of the function `f`.
pub(crate) fn check(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    expected.assert_eq(&fixture.print(fixture.function("f")));
}
