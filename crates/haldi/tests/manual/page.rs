//! What a page of Markdown asks its reader to do.

use itertools::Itertools;

/// The README runs Haldi before it is installed.
const THROUGH_CARGO: &str = "cargo run --release -p haldi -- ";

#[derive(Debug, PartialEq)]
pub(crate) enum Step {
    /// Goes to a folder, named from the root of the repository.
    Enter(String),
    Write {
        path: String,
        text: String,
    },
    Run {
        command: String,
        input: Vec<String>,
    },
    /// The last command printed this.
    Expect(Vec<String>),
    /// The last command is shown without its output, so all that can be asked is that it works.
    ExpectNoFailure,
}

/// Each step with the number of its line.
pub(crate) fn steps(page: &str) -> Vec<(usize, Step)> {
    let (mut steps, mut mark) = (Vec::new(), "");
    let mut lines = (1..).zip(page.lines());
    while let Some((number, line)) = lines.next() {
        if let Some(comment) =
            line.trim().strip_prefix("<!--").and_then(|it| it.strip_suffix("-->"))
        {
            match comment.trim().strip_prefix("in: ") {
                Some(folder) => steps.push((number, Step::Enter(folder.to_owned()))),
                None => mark = comment.trim(),
            }
        } else if let Some((indent, language)) = line.split_once("```")
            && indent.trim().is_empty()
        {
            let block = lines.by_ref().take_while(|(_, it)| it.trim() != "```");
            let block =
                block.map(|(n, it)| (n, it.strip_prefix(indent).unwrap_or(it))).collect_vec();
            let text = || block.iter().map(|&(_, line)| line.to_owned());
            match std::mem::take(&mut mark).split_once(": ") {
                Some(("not run", _)) => {}
                Some(("output", _)) => steps.push((number, Step::Expect(text().collect()))),
                Some(("file", path)) => {
                    let text = text().map(|line| line + "\n").collect();
                    steps.push((number, Step::Write { path: path.to_owned(), text }));
                }
                _ if block.first().is_some_and(|(_, it)| it.starts_with("$ ")) => {
                    steps.extend(session(&block));
                }
                _ if language == "sh" => steps.extend(script(&block)),
                _ => {}
            }
        }
    }
    steps
}

fn session(block: &[(usize, &str)]) -> Vec<(usize, Step)> {
    let mut steps = Vec::new();
    for lines in block.chunk_by(|_, (_, next)| !next.starts_with("$ ")) {
        let (number, command) = (lines[0].0, lines[0].1["$ ".len()..].to_owned());
        let (mut input, mut output) = (Vec::new(), Vec::new());
        for (_, line) in &lines[1..] {
            match typed(&command, line) {
                Some(typed) => input.push(typed.to_owned()),
                None => output.push(line.to_string()),
            }
        }
        steps.extend([(number, Step::Run { command, input }), (number, Step::Expect(output))]);
    }
    steps
}

/// What follows the prompt, if the line has one.
fn typed<'a>(command: &str, line: &'a str) -> Option<&'a str> {
    if command.starts_with("haldi debug") {
        ["(haldi)", "input>"].iter().find_map(|it| line.strip_prefix(it)).map(str::trim_start)
    } else if command.starts_with("haldi repl") {
        let (modules, typed) = line.split_once("> ")?;
        modules.split(' ').all(haldi_syntax::is_module_name).then_some(typed)
    } else {
        None
    }
}

fn script(block: &[(usize, &str)]) -> Vec<(usize, Step)> {
    let mut steps = Vec::new();
    for &(number, line) in block {
        let command = line.replacen(THROUGH_CARGO, "haldi ", 1);
        if command.starts_with("haldi ") || command.starts_with("cd ") {
            steps.push((number, Step::Run { command, input: Vec::new() }));
            steps.push((number, Step::ExpectNoFailure));
        }
    }
    steps
}

#[test]
fn marks_apply_to_the_next_block_alone() {
    let page = "\
<!-- not run: it needs a brick -->
```
$ haldi rcx download
```
<!-- file: A.curry -->
```curry
a = 1
```
```
$ haldi debug A.curry -e a
(haldi) c
1
```
```sh
cargo build
haldi check .
```";
    let run = |command: &str, input| Step::Run { command: command.into(), input };
    let expected = [
        (6, Step::Write { path: "A.curry".into(), text: "a = 1\n".into() }),
        (10, run("haldi debug A.curry -e a", vec!["c".into()])),
        (10, Step::Expect(vec!["1".into()])),
        (16, run("haldi check .", vec![])),
        (16, Step::ExpectNoFailure),
    ];
    assert_eq!(steps(page), expected);
}
