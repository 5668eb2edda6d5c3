//! Fuzzes the parser and the formatter on the stable toolchain.
//!
//! Without instrumentation, the tree stands in for coverage: a text is kept for further mutation
//! if it gives a shape of tree or an error that no text gave before.

mod mutate;
mod properties;

use std::{
    fs, panic,
    path::PathBuf,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, anyhow};
use clap::Parser;
use haldi_syntax::{ParseOptions, SyntaxKind, parse_module};
use rustc_hash::FxHashSet;

use crate::mutate::Mutator;

const HANG: Duration = Duration::from_secs(30);
const FINDING: &str = "target/fuzz-finding.curry";

#[derive(Parser)]
#[command(
    bin_name = "cargo xtask fuzz",
    about = "Feed random text to the parser and the formatter"
)]
struct Options {
    /// How long to run
    #[arg(long, default_value_t = 600)]
    seconds: u64,
    /// Repeat an earlier run
    #[arg(long)]
    seed: Option<u64>,
    /// Curry files to mutate, besides the bundled library
    files: Vec<PathBuf>,
}

fn main() -> anyhow::Result<()> {
    let options = Options::parse();
    let seed = options.seed.unwrap_or_else(|| fastrand::u64(..));
    let mut mutator = Mutator::new(seed);
    for file in &options.files {
        let bytes = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
        mutator.add_module(&String::from_utf8_lossy(&bytes));
    }
    eprintln!("Fuzzing for {} s with --seed {seed}", options.seconds);

    // The worker announces each text, so that this thread has it if the worker dies or hangs.
    let (sender, receiver) = mpsc::channel();
    let duration = Duration::from_secs(options.seconds);
    let worker = thread::spawn(move || fuzz(mutator, duration, |text| drop(sender.send(text))));
    let (mut latest, mut count) = (String::new(), 0_u64);
    let stop = loop {
        match receiver.recv_timeout(HANG) {
            Ok(text) => (latest, count) = (text, count + 1),
            Err(stop) => break stop,
        }
    };
    let finding = match stop {
        RecvTimeoutError::Timeout => latest,
        RecvTimeoutError::Disconnected if worker.join().is_err() => shrink(latest),
        RecvTimeoutError::Disconnected => {
            eprintln!("Nothing found in {count} texts");
            return Ok(());
        }
    };
    fs::write(FINDING, &finding).with_context(|| format!("cannot write {FINDING}"))?;
    Err(anyhow!("text {count} fails or hangs, and is saved as {FINDING}: {finding:?}"))
}

fn fuzz(mut mutator: Mutator, duration: Duration, announce: impl Fn(String)) {
    let start = Instant::now();
    let mut seen = FxHashSet::default();
    while start.elapsed() < duration {
        let text = mutator.next_text();
        announce(text.clone());
        properties::check(&text);
        if features(&text).into_iter().filter(|&feature| seen.insert(feature)).count() > 0 {
            mutator.add(text);
        }
    }
}

/// Each node with its parent and its last child, and each kind of error.
fn features(text: &str) -> Vec<(Option<[SyntaxKind; 3]>, &'static str)> {
    let parse = parse_module(text, &ParseOptions::default());
    let first_error = parse.errors().first().map_or("", |error| error.code.as_str());
    let shapes = parse
        .syntax_node()
        .descendants()
        .map(|node| Some([node.parent()?.kind(), node.kind(), node.last_child_or_token()?.kind()]));
    shapes.map(|shape| (shape, first_error)).collect()
}

/// Removes characters for as long as the text still fails.
fn shrink(text: String) -> String {
    panic::set_hook(Box::new(|_| {}));
    let mut text: Vec<char> = text.chars().collect();
    for length in [256, 64, 16, 8, 4, 2, 1, 3, 2, 1] {
        let mut start = 0;
        while start + length <= text.len() {
            let shorter: String = text[..start].iter().chain(&text[start + length..]).collect();
            match panic::catch_unwind(|| properties::check(&shorter)) {
                Ok(()) => start += length.div_ceil(4),
                Err(_) => text = shorter.chars().collect(),
            }
        }
    }
    text.into_iter().collect()
}
