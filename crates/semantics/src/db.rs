//! The database that every query runs on.

use crate::Limits;

#[salsa::db]
pub trait Db: salsa::Database {
    /// A handle for another thread.
    fn snapshot(&self) -> Database;
}

/// A clone is a snapshot for another thread. Setting an input cancels the snapshots' queries, and
/// waits until they are dropped.
#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
}

impl Database {
    /// A database that reports what it does, for tests that count the queries that ran.
    pub fn observed(observer: impl Fn(salsa::Event) + Send + Sync + 'static) -> Self {
        Self::with_storage(salsa::Storage::new(Some(Box::new(observer))))
    }

    fn with_storage(storage: salsa::Storage<Self>) -> Self {
        let db = Database { storage };
        Limits::install_defaults(&db);
        db
    }
}

impl Default for Database {
    fn default() -> Self {
        Self::with_storage(salsa::Storage::default())
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn snapshot(&self) -> Database {
        self.clone()
    }
}
