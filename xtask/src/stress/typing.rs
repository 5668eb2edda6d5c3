//! Types ever new functions into a module of constant size, a character at a time.

use std::{
    path::Path,
    time::{Duration, Instant},
};

use anyhow::Result;
use serde_json::json;

use super::{
    client::{Client, end_of, uri},
    workspace,
};

const REPORTS: usize = 10;

pub(crate) fn run(haldi: &Path, count: usize, lines: usize) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (mut client, uri) =
        (Client::start(haldi, folder.path())?, uri(&folder.path().join("Part0.curry"))?);
    let text = workspace::module(0, lines);
    let middle = text[..text.len() / 2].rfind("\n\n").map_or(text.len(), |at| at + 2);
    let (above, below) = text.split_at(middle);
    let keystrokes =
        (0..).map(function).flat_map(|it| (1..=it.len()).map(move |n| it[..n].to_owned()));

    let mut times: [Vec<Duration>; 3] = Default::default();
    for (index, typed) in keystrokes.take(count).enumerate() {
        let before = format!("{above}{typed}");
        let place = json!({ "textDocument": { "uri": uri }, "position": end_of(&before) });
        client.set_text(&uri, &format!("{before}\n{below}"))?;
        let mut start = client.last_departure;
        for (method, times) in ["diagnostic", "completion", "hover"].iter().zip(&mut times) {
            client.result(&format!("textDocument/{method}"), place.clone())?;
            times.push(client.last_arrival - std::mem::replace(&mut start, Instant::now()));
        }
        if (index + 1) % count.div_ceil(REPORTS) == 0 {
            println!("{:>6} edits: {}", index + 1, client.memory());
        }
    }
    for (name, mut times) in
        ["keystroke to diagnostics", "completion", "hover"].into_iter().zip(times)
    {
        times.sort();
        let percentile =
            |percent: usize| times.get(times.len() * percent / 100).copied().unwrap_or_default();
        println!("{name}: median {:.1?}, 95th percentile {:.1?}", percentile(50), percentile(95));
    }
    Ok(())
}

/// The number comes first in the name, so that nearly every keystroke in it makes a new name.
fn function(number: usize) -> String {
    let name = format!("f{number}Count");
    format!(
        "{name} :: [Int] -> Int\n\
         {name} [] = {number}\n\
         {name} (x:xs) = length (filter (> x) xs) + rest{number}\n  \
         where rest{number} = {name} xs\n\n"
    )
}
