//! What analysis is told from outside.

use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

use haldi_syntax::{Parse, ast};
use salsa::{Durability, Setter};

use crate::{Db, Name, parse};

/// A file, and so a module.
#[salsa::input(debug)]
pub struct SourceFile {
    /// Never opened. Its stem names a module without a header, and `.lcurry` makes it literate.
    /// A bundled module or an untitled buffer has a made-up one, such as `Data/List.curry`.
    #[returns(deref)]
    pub path: PathBuf,
    #[returns(copy)]
    pub origin: Origin,
    pub text: Arc<str>,
    /// The file behind each module that this one needs. One that is absent was not found.
    pub imports: BTreeMap<Name, SourceFile>,
    /// An earlier text with its tree, which only makes parsing quicker.
    #[default]
    pub(crate) earlier: Option<(Arc<str>, Parse<ast::SourceFile>)>,
}

impl SourceFile {
    /// Sets the text, so that only the declarations that differ are parsed again.
    pub fn edit(self, db: &mut dyn Db, text: Arc<str>) {
        let earlier = (self.text(db).clone(), parse(db, self).clone());
        self.set_earlier(db).to(Some(earlier));
        self.set_text(db).to(text);
    }

    pub fn is_literate(self, db: &dyn Db) -> bool {
        self.path(db).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lcurry"))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    User,
    Dependency,
    Bundled,
}

/// Sizes past which input is refused. Every database has one: `Limits::get(db)`.
#[salsa::input(singleton)]
pub struct Limits {
    /// How deep brackets and blocks may nest.
    #[returns(copy)]
    pub nesting: u32,
    /// How many nodes a type may have.
    #[returns(copy)]
    pub type_nodes: u32,
}

impl Limits {
    pub(crate) fn install_defaults(db: &dyn Db) -> Limits {
        Limits::builder(1_000, 100_000).durability(Durability::HIGH).new(db)
    }
}
