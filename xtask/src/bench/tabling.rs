//! Tabled reachability in graphs with cycles.

use std::path::Path;

use anyhow::Result;

use super::measure::{self, haldi_on, heading, row};
use crate::shell::project_root;

pub(super) fn print(haldi: &Path) -> Result<()> {
    heading("Reachable nodes", "");
    let file = project_root().join("benchmarks/Reachability.curry");
    for nodes in ["10000", "100000"] {
        let mut command = haldi_on(haldi, "run", &file, &format!("bench {nodes}"));
        row(nodes, measure::median(&mut command, "", nodes)?, "");
    }
    Ok(())
}
