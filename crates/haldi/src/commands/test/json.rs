//! A verdict as `haldi test --format json` prints it.

use std::path::Path;

use haldi_testing::Verdict;
use serde_json::{Value, json};

pub(super) fn verdict(file: &Path, name: &str, verdict: &Verdict) -> Value {
    let mut object = match verdict {
        Verdict::Passed { cases, is_exhaustive, labels } => json!({
            "verdict": "ok", "cases": cases, "exhaustive": is_exhaustive, "labels": labels,
        }),
        Verdict::Skipped(reason) => json!({ "verdict": "skipped", "details": [reason] }),
        Verdict::Failed(example) | Verdict::Inconclusive(example) => json!({
            "verdict": if matches!(verdict, Verdict::Failed(_)) { "failed" } else { "unknown" },
            "case": example.call, "goal": example.goal, "details": example.observations,
        }),
    };
    object["file"] = file.to_string_lossy().into();
    object["name"] = name.into();
    object
}
