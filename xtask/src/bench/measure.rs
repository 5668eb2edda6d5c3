//! What a process costs, and the tables that say so.

use std::{
    fs::File,
    io::{Read, Seek, Write},
    path::Path,
    process::{Command, ExitStatus, Stdio},
};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::shell::command;

/// A quick run is repeated this often, for its median.
const REPEATS: usize = 5;
const QUICK_SECONDS: f64 = 5.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub(super) seconds: f64,
    pub(super) megabytes: u64,
}

pub(super) struct Finished {
    pub(super) status: ExitStatus,
    pub(super) output: String,
    pub(super) cost: Cost,
}

impl Cost {
    pub(super) fn then(self, next: Cost) -> Cost {
        Cost { seconds: self.seconds + next.seconds, megabytes: self.megabytes.max(next.megabytes) }
    }
}

pub(super) fn haldi_on(haldi: &Path, subcommand: &str, file: &Path, goal: &str) -> Command {
    let mut command = command(haldi);
    command.arg(subcommand).arg(file).args(["-e", goal]);
    command
}

pub(super) fn once(command: &mut Command, input: &str) -> Result<Finished> {
    command.stdin(file_of(input)?).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let mut output = Vec::new();
    child.stdout.take().context("stdout is piped")?.read_to_end(&mut output)?;
    let wait4::ResUse { status, rusage } = child.wait4()?;
    let seconds = (rusage.utime + rusage.stime).as_secs_f64();
    let cost = Cost { seconds, megabytes: rusage.maxrss / 1_000_000 };
    Ok(Finished { status, output: String::from_utf8_lossy(&output).into(), cost })
}

/// The command must succeed, and print these lines among its own.
pub(super) fn median(command: &mut Command, input: &str, answers: &str) -> Result<Cost> {
    let mut costs: Vec<Cost> = Vec::new();
    while costs.len() < REPEATS && costs.first().is_none_or(|it| it.seconds < QUICK_SECONDS) {
        costs.push(checked(command, input, answers)?);
    }
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(costs[costs.len() / 2])
}

/// The same, with how many times the time of `base` it takes. The two run in turns, since the
/// speed of a shared machine drifts.
pub(super) fn against(
    base: &mut Command,
    command: &mut Command,
    input: &str,
    answers: &str,
) -> Result<(Cost, f64)> {
    let mut pairs: Vec<(Cost, f64)> = Vec::new();
    while pairs.len() < REPEATS && pairs.first().is_none_or(|it| it.0.seconds < QUICK_SECONDS) {
        let (base, cost) = (checked(base, "", answers)?, checked(command, input, answers)?);
        pairs.push((cost, cost.seconds / base.seconds));
    }
    pairs.sort_by(|a, b| a.1.total_cmp(&b.1));
    Ok(pairs[pairs.len() / 2])
}

fn checked(command: &mut Command, input: &str, answers: &str) -> Result<Cost> {
    let Finished { status, output, cost } = once(command, input)?;
    ensure!(status.success(), "{command:?} failed ({status})");
    let is_right = answers.lines().all(|answer| output.lines().any(|line| line == answer));
    ensure!(is_right, "{command:?} gave {output:?}, not {answers:?}");
    Ok(cost)
}

fn file_of(text: &str) -> Result<File> {
    let mut file = tempfile::tempfile()?;
    file.write_all(text.as_bytes())?;
    file.rewind()?;
    Ok(file)
}

pub(super) fn heading(subject: &str, comparison: &str) {
    println!("\n{subject:<44} {:>9} {:>8}  {comparison}", "CPU", "peak");
}

pub(super) fn row(name: &str, cost: Cost, comparison: &str) {
    println!("{name:<44} {:>7.3} s {:>5} MB  {comparison}", cost.seconds, cost.megabytes);
}
