//! Ten times the input should cost about ten times the time, and no more than that in memory.

use std::{fs, path::Path};

use anyhow::Result;

use super::{
    inputs::INPUTS,
    measure::{self, Cost, haldi_on, heading, row},
};
use crate::shell::command;

const STREAMS: &str = "
import Test.LTL

deep :: Int -> Int
deep n = foldr (\\_ rest -> rest + 1) 0 [1 .. n]

stream :: Int -> Int
stream n = length (filter even [1 .. 2 * n])

talk :: Int -> IO ()
talk n = mapM_ print [1 .. n]

toggle :: Int -> IO ()
toggle n = mapM_ (\\_ -> setProp \"busy\" >> releaseProp \"busy\") [1 .. n] >> print n
";

pub(super) fn print(haldi: &Path, scratch: &Path) -> Result<()> {
    heading("Input, checked and run", "against a tenth of it");
    let file = scratch.join("Large.curry");
    for input in INPUTS {
        compare(input.name, input.size, |size| {
            fs::write(&file, (input.module)(size))?;
            let check = measure::median(command(haldi).arg("check").arg(&file), "", "")?;
            Ok(check.then(measure::median(
                &mut haldi_on(haldi, "run", &file, "main"),
                "",
                &size.to_string(),
            )?))
        })?;
    }

    heading("Run", "against a tenth of it");
    fs::write(&file, STREAMS)?;
    let record = format!("--record={}", scratch.join("run.trace").display());
    for (name, size, subcommand, function, option) in [
        ("calls deep", 10_000_000, "run", "deep", None),
        ("items of a stream", 20_000_000, "run", "stream", None),
        ("lines printed and recorded", 500_000, "run", "talk", Some(&*record)),
        (
            "pairs of events monitored",
            500_000,
            "verify",
            "toggle",
            Some("--ltl=G (busy -> F !busy)"),
        ),
    ] {
        compare(name, size, |size| {
            let mut command = haldi_on(haldi, subcommand, &file, &format!("{function} {size}"));
            measure::median(command.args(option), "", &size.to_string())
        })?;
    }
    Ok(())
}

fn compare(name: &str, size: usize, at_size: impl Fn(usize) -> Result<Cost>) -> Result<()> {
    let (small, large) = (at_size(size / 10)?, at_size(size)?);
    let (time, memory) =
        (large.seconds / small.seconds, large.megabytes as f64 / small.megabytes as f64);
    row(
        &format!("{size} {name}"),
        large,
        &format!("{time:.1} times the time, {memory:.1} times the memory"),
    );
    Ok(())
}
