//! The programs in `benchmarks/`, beside a peer.

use std::{collections::BTreeMap, fs, path::Path};

use anyhow::Result;

use super::{
    measure::{self, Cost, haldi_on, heading, row},
    peers,
};
use crate::shell::project_root;

/// A line of `benchmarks/cases.jsonl`.
#[derive(serde::Deserialize)]
struct Case {
    file: String,
    goal: String,
    output: Vec<String>,
    peer: String,
    /// What the peer took on another day.
    seconds: f64,
}

pub(super) fn print(haldi: &Path, scratch: &Path) -> Result<()> {
    heading("Program", "peer");
    let folder = project_root().join("benchmarks");
    let mut speeds = BTreeMap::<String, Vec<f64>>::new();
    for line in fs::read_to_string(folder.join("cases.jsonl"))?.lines() {
        let Case { file, goal, output, peer, seconds } = serde_json::from_str(line)?;
        let (path, answers) = (folder.join(&file), output.join("\n"));
        let run = || measure::median(&mut haldi_on(haldi, "run", &path, &goal), "", &answers);
        let before = run()?;
        let run_peer = if peer == "ghc" { peers::ghc } else { peers::pakcs };
        let (seconds, peer) = match run_peer(scratch, &path, &goal, &answers)? {
            Some(cost) => (cost.seconds, peer),
            None => (seconds, format!("{peer} (recorded)")),
        };
        // A peer may take a minute, in which the speed of a shared machine drifts.
        let cost = Cost { seconds: before.seconds.midpoint(run()?.seconds), ..before };
        let speed = seconds / cost.seconds;
        let name = format!("{}: {goal}", file.trim_end_matches(".curry"));
        row(&name, cost, &format!("{seconds:.2} s: {speed:.3} times the speed of {peer}"));
        speeds.entry(peer).or_default().push(speed);
    }
    for (peer, speeds) in speeds {
        let mean = (speeds.iter().map(|it| it.ln()).sum::<f64>() / speeds.len() as f64).exp();
        let least = speeds.iter().copied().fold(f64::INFINITY, f64::min);
        println!("{mean:.3} times the speed of {peer} by geometric mean, and {least:.3} at least");
    }
    Ok(())
}
