//! `cargo xtask bench`: CPU time and peak memory of whole runs of the release build.
//!
//! A wrong answer is an error. A slow one is only a figure, since machines differ.

mod scaling;

use std::{
    fs,
    io::Read,
    path::{Path, PathBuf},
    process::Stdio,
};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::shell::{cargo, command, project_root, run, target_folder};

/// Goals that need only the Prelude, with their answers.
const LONG_COMPUTATIONS: [(&str, &str); 3] = [
    ("()", "()"),
    ("length [1..5000000]", "5000000"),
    ("foldr (+) 0 [1..1000000]", "500000500000"),
];

#[derive(clap::Args)]
pub(crate) struct Bench {
    /// Run only the rows whose name contains this text
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Measure this binary instead of building one
    #[arg(long, value_name = "BINARY")]
    haldi: Option<PathBuf>,
}

/// A line of `benchmarks/cases.jsonl`.
#[derive(serde::Deserialize)]
struct Case {
    file: String,
    goal: String,
    output: Vec<String>,
    peer: String,
    seconds: f64,
}

struct Cost {
    seconds: f64,
    megabytes: u64,
}

impl Bench {
    pub(crate) fn run(self) -> Result<()> {
        let haldi = match &self.haldi {
            Some(binary) => std::path::absolute(binary)?,
            None => build_release()?,
        };
        let scratch = tempfile::tempdir()?;
        self.programs(&haldi)?;
        self.long_computations(&haldi, scratch.path())?;
        self.scaling(&haldi, scratch.path())
    }

    fn programs(&self, haldi: &Path) -> Result<()> {
        heading("Program", "recorded peer");
        let folder = project_root().join("benchmarks");
        for line in fs::read_to_string(folder.join("cases.jsonl"))?.lines() {
            let Case { file, goal, output, peer, seconds } = serde_json::from_str(line)?;
            let name = format!("{}: {goal}", file.trim_end_matches(".curry"));
            if name.contains(&self.filter) {
                let cost = measure(haldi, &folder.join(file), &goal, &output.join("\n"))?;
                let speed = seconds / cost.seconds;
                row(&name, &cost, &format!("{seconds:.2} s; {speed:.2} times the speed of {peer}"));
            }
        }
        Ok(())
    }

    fn long_computations(&self, haldi: &Path, scratch: &Path) -> Result<()> {
        heading("Goal", "");
        let file = scratch.join("Empty.curry");
        fs::write(&file, "")?;
        for (goal, answer) in LONG_COMPUTATIONS {
            if goal.contains(&self.filter) {
                row(goal, &measure(haldi, &file, goal, answer)?, "");
            }
        }
        Ok(())
    }

    fn scaling(&self, haldi: &Path, scratch: &Path) -> Result<()> {
        heading("Input, checked and run", "against a tenth of it");
        let file = scratch.join("Large.curry");
        for input in scaling::INPUTS.iter().filter(|input| input.name.contains(&self.filter)) {
            let at_size = |size: usize| -> Result<Cost> {
                fs::write(&file, (input.module)(size))?;
                let check = measure_command(haldi, &["check".as_ref(), file.as_ref()])?.1;
                let run = measure(haldi, &file, "main", &size.to_string())?;
                let megabytes = check.megabytes.max(run.megabytes);
                Ok(Cost { seconds: check.seconds + run.seconds, megabytes })
            };
            let (small, large) = (at_size(input.size / 10)?, at_size(input.size)?);
            let growth = format!("{:.1} times the time", large.seconds / small.seconds);
            row(&format!("{} {}", input.size, input.name), &large, &growth);
        }
        Ok(())
    }
}

pub(crate) fn build_release() -> Result<PathBuf> {
    run(cargo().args(["build", "--release", "--package", "haldi"]))?;
    Ok(target_folder().join("release/haldi"))
}

fn measure(haldi: &Path, file: &Path, goal: &str, answers: &str) -> Result<Cost> {
    let (output, cost) =
        measure_command(haldi, &["run".as_ref(), file.as_ref(), "-e".as_ref(), goal.as_ref()])?;
    ensure!(output.trim_end() == answers, "`{goal}` gave {output:?}, not {answers:?}");
    Ok(cost)
}

fn measure_command(haldi: &Path, arguments: &[&std::ffi::OsStr]) -> Result<(String, Cost)> {
    let mut command = command(haldi);
    command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().with_context(|| format!("cannot start {}", haldi.display()))?;
    let mut output = String::new();
    child.stdout.take().context("stdout is piped")?.read_to_string(&mut output)?;
    let wait4::ResUse { status, rusage } = child.wait4()?;
    ensure!(status.success(), "{command:?} failed ({status})");
    let seconds = (rusage.utime + rusage.stime).as_secs_f64();
    Ok((output, Cost { seconds, megabytes: rusage.maxrss / 1_000_000 }))
}

fn heading(subject: &str, comparison: &str) {
    println!("\n{subject:<40} {:>9} {:>8}  {comparison}", "CPU", "peak");
}

fn row(name: &str, cost: &Cost, comparison: &str) {
    println!("{name:<40} {:>7.3} s {:>5} MB  {comparison}", cost.seconds, cost.megabytes);
}
