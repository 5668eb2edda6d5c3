//! The short cuts give what parsing the whole text afresh does.

use haldi_syntax::{ParseOptions, ast, parse_head, parse_module, reparse_module};

const MODULE: &str = r#"module M (f, T (..)) where
import Data.List
import qualified Data.Char as C (ord)

--- A record.
data T a = A { x :: a, y :: [a] } | B
  deriving Eq

class C a where
  m :: a -> a
  m v = v

f :: Int -> Int
f 0 = let { a = 1; b = 2 } in a + b
f n | n > 0 = case n of
      1 -> g "a\
    \b"
      _ -> h
where g s = length s
      h = 3

{- a comment -}
(p, q) = (1, 2); r = 3
infixl 5 <+>
a <+> b = do
#if A
  print (a, [b | True])
#else
  return ()
#endif
k external
"#;

const PIECES: [&str; 30] = [
    "\n",
    " ",
    "\t",
    "\r\n",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "{-",
    "-}",
    "--",
    "\"",
    "\\",
    "'",
    ";",
    "=",
    "::",
    "|",
    "x",
    "é",
    "where",
    "\nwhere ",
    "let",
    "data ",
    "\nimport X\n",
    "\n#if 0\n",
    "\n> ",
    "\n\\begin{code}\n",
];

fn edit(text: &mut String, random: &mut fastrand::Rng) {
    let start = text.floor_char_boundary(random.usize(..=text.len()));
    let end = text.floor_char_boundary(start + random.choice([0, 0, 1, 2, 30]).unwrap());
    text.replace_range(start..end, if random.bool() { random.choice(PIECES).unwrap() } else { "" });
}

fn head(file: &ast::SourceFile) -> (Option<String>, Vec<String>, usize) {
    let text = |name: Option<ast::ModuleName>| Some(name?.text().to_string());
    let imports = file.imports().filter_map(|it| text(it.module_name())).collect();
    (text(file.header().and_then(|it| it.module_name())), imports, file.header_pragmas().count())
}

#[test]
fn random_edits_give_the_tree_and_the_errors_of_a_fresh_parse() {
    let conditional = format!("{{-# LANGUAGE CPP #-}}\n{MODULE}");
    let literate: String = MODULE.lines().map(|line| format!("> {line}\n")).collect();
    let seeds = std::env::var("HALDI_SEEDS").map_or(150, |it| it.parse().unwrap());
    for (start, literate) in [(MODULE, false), (&conditional, false), (&literate, true)] {
        let options = ParseOptions { literate, ..ParseOptions::default() };
        for seed in 0..seeds {
            let (mut random, mut text) = (fastrand::Rng::with_seed(seed), start.to_owned());
            let mut parse = parse_module(&text, &options);
            for _ in 0..6 {
                let earlier = text.clone();
                edit(&mut text, &mut random);
                parse = reparse_module(&text, &options, &earlier, &parse);
                assert!(parse == parse_module(&text, &options), "{earlier:?}\n{text:?}");
                let (mut alone, whole) = (head(&parse_head(&text, &options)), head(&parse.tree()));
                if !parse.errors().is_empty() && alone.1.len() > whole.1.len() {
                    alone.1.retain(|import| whole.1.contains(import));
                }
                assert_eq!(alone, whole, "{text:?}");
            }
        }
    }
}

#[test]
fn declarations_that_were_not_edited_keep_their_nodes() {
    let (earlier_text, text) = ("a = 1\nb = 2\nc = 3\n", "z = (\na = 1\nb = 20\nc = 3\n");
    let options = ParseOptions::default();
    let earlier = parse_module(earlier_text, &options);
    let later = reparse_module(text, &options, earlier_text, &earlier);
    let pairs = earlier.syntax_node().children().zip(later.syntax_node().children().skip(1));
    let is_shared: Vec<_> = pairs.map(|(a, b)| std::ptr::eq(&*a.green(), &*b.green())).collect();
    assert_eq!(is_shared, [true, false, true]);
}

#[test]
fn a_lower_limit_on_nesting_applies_to_old_declarations_too() {
    let text = "a = ((((1))))\n";
    let earlier = parse_module(text, &ParseOptions::default());
    let options = ParseOptions { max_nesting: 2, ..ParseOptions::default() };
    assert_eq!(reparse_module(text, &options, text, &earlier).errors().len(), 1);
}
