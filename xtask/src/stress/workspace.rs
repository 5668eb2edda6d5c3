//! Opens one file of a large workspace, and waits until every file is checked.

use std::{collections::HashSet, fs, path::Path, time::Instant};

use anyhow::{Result, ensure};
use serde_json::json;

use super::client::{Client, uri};

const LINES_OF_A_MODULE: usize = 500;

pub(crate) fn run(haldi: &Path, lines: usize) -> Result<()> {
    println!("Without instances of its own:");
    open(haldi, lines, |_| String::new())?;
    println!("With an instance in each module:");
    open(haldi, lines, |index| format!("instance Ord Item{index}x0 where _ <= _ = True\n"))
}

fn open(haldi: &Path, lines: usize, instance: fn(usize) -> String) -> Result<()> {
    let (folder, modules) = (tempfile::tempdir()?, lines.div_ceil(LINES_OF_A_MODULE));
    let path = |index| folder.path().join(format!("Part{index}.curry"));
    // The server speaks of a closed file only if it has something to say.
    let text = |index| {
        module(index, LINES_OF_A_MODULE) + &format!("unsigned{index} = ()\n") + &instance(index)
    };
    (0..modules).try_for_each(|index| fs::write(path(index), text(index)))?;

    let (start, open) = (Instant::now(), uri(&path(modules - 1))?);
    let mut client = Client::with_options(haldi, folder.path(), json!({}))?;
    client.set_text(&open, &text(modules - 1))?;
    let errors = client.errors(&open)?;
    ensure!(errors.is_empty(), "the workspace has errors: {errors:?}");
    println!("from the start to the diagnostics of the open file: {:.0?}", start.elapsed());
    let mut checked = HashSet::from([open]);
    while checked.len() < modules {
        checked.insert(client.next_published()?);
    }
    println!("to those of all {modules} files: {:.1?}", start.elapsed());
    println!("memory: {}", client.memory());
    Ok(())
}

/// Records, instances, comprehensions and actions, which use the two modules before.
pub(crate) fn module(index: usize, lines: usize) -> String {
    let imports: String =
        (index.saturating_sub(2)..index).map(|it| format!("import Part{it}\n")).collect();
    let section = |number| {
        let (name, earlier) =
            (format!("{index}x{number}"), format!("{}x{number}", index.saturating_sub(1)));
        format!(
            "data Item{name} = Item{name} {{ label{name} :: String, weight{name} :: Int }} | Box{name} [Item{name}]
  deriving (Eq, Show)

weigh{name} :: Item{name} -> Int
weigh{name} (Item{name} _ weight) = max 0 weight
weigh{name} (Box{name} items) = sum (map weigh{name} items) + extra
  where extra = weigh{earlier} (Item{earlier} \"lid\" 1)

heavy{name} :: Ord a => (b -> a) -> a -> [b] -> [(Int, b)]
heavy{name} measure limit items = [(at, item) | (at, item) <- zip [1 ..] items, measure item > limit]

pick{name} :: Data a => [a] -> a
pick{name} items | _ ++ item : _ =:= items = item
  where item free

report{name} :: [Item{name}] -> IO ()
report{name} items = do
  let found = heavy{name} weigh{name} 10 items
  case found of
    [] -> putStrLn \"all light\"
    _ -> mapM_ (\\(at, item) -> putStrLn (show at ++ \": \" ++ show item)) found

"
        )
    };
    let sections: String = (0..lines.div_ceil(section(0).lines().count())).map(section).collect();
    format!("module Part{index} where\n\nimport Data.List (sum)\n{imports}\n{sections}")
}
