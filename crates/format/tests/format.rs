//! Tests of the formatter. `haldi-fuzz` tests its invariants on random text.

use expect_test::{Expect, expect};
use haldi_format::{FormatError, format};
use haldi_syntax::ParseOptions;

fn formatted(text: &str, literate: bool) -> String {
    let options = ParseOptions { literate, ..ParseOptions::default() };
    let formatted = format(text, &options).unwrap();
    assert_eq!(format(&formatted, &options).unwrap(), formatted);
    formatted
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&formatted(text, false));
}

#[test]
fn spacing() {
    check(
        r"
import   Data.List(nub,Maybe (..))
import Data.Char ( isAlpha)
data R=R{a::Int,b,c::[ Int ]}deriving(Eq,Show)
f::(Eq a)=>a->( a,a )
f x@(y:ys) ~ z ( - 1 ) (a : b)=(\ v->v+1)(- x)(+1)(x`div`)( , )[1..n][ y|y<-ys ]r{a=x:ys}
g = do{a;let{b=1};(\ ~c -> c){-why-}d}--done
",
        expect![[r#"
            import Data.List (nub, Maybe(..))
            import Data.Char ( isAlpha )
            data R = R { a :: Int, b, c :: [Int] } deriving (Eq, Show)
            f :: (Eq a) => a -> (a, a)
            f x@(y:ys) ~z (-1) (a : b) = (\v -> v + 1) (-x) (+ 1) (x `div`) (,) [1 .. n] [ y | y <- ys ] r { a = x : ys }
            g = do { a; let { b = 1 }; (\ ~c -> c) {-why-} d } --done
        "#]],
    );
}

#[test]
fn blocks_are_indented_by_two() {
    check(
        r"
class C a where
      m :: a
f x = case x of
    A -> do
     a
     if b
      then c
         else d
g x
     | x = 1
    | otherwise = y
           where
               y = let
                        z = 1
                   in z
",
        expect![[r#"
            class C a where
              m :: a
            f x = case x of
              A -> do
                a
                if b
                  then c
                  else d
            g x
              | x = 1
              | otherwise = y
              where
                y = let
                      z = 1
                    in z
        "#]],
    );
}

#[test]
fn blocks_follow_the_line_that_opens_them() {
    check(
        r"
f   x   =   do   a <- let  b = 1
                           c = 2
                       in  b
                 -- the result
                 return a
",
        expect![[r#"
            f x = do a <- let b = 1
                              c = 2
                           in b
                     -- the result
                     return a
        "#]],
    );
}

#[test]
fn where_keeps_its_half_step_and_never_joins_a_block() {
    check(
        r"
f = a
 where
    a = 1
g = do
    a
  where a = 1
h = case a of
  b -> c
  where c = 1
",
        expect![[r#"
            f = a
             where
              a = 1
            g = do
              a
             where a = 1
            h = case a of
              b -> c
                where c = 1
        "#]],
    );
}

#[test]
fn columns_that_the_author_made_stay_lined_up() {
    check(
        r#"
zip []     _       =  []              -- nothing
zip (x:xs) [(a,b)] =  []
zip (x:xs) (y:ys)  =  (x,y):zip xs ys -- pairs

size   :: T -> Int     -- counts
                       -- the leaves
size (N (l,r))   = 2   -- two
size L           = 1

table = [ ("one",1,    True)
        , ("three",3,  False) ]
"#,
        expect![[r#"
            zip []     _        = []                 -- nothing
            zip (x:xs) [(a, b)] = []
            zip (x:xs) (y:ys)   = (x, y) : zip xs ys -- pairs

            size :: T -> Int    -- counts
                                -- the leaves
            size (N (l, r)) = 2 -- two
            size L          = 1

            table = [ ("one", 1,   True)
                    , ("three", 3, False) ]
        "#]],
    );
}

#[test]
fn continued_lines_stay_under_what_they_were_under() {
    check(
        r"
f x=foldr (+)
          0
          xs
 ++ g x

longName   ::   Int
           ->   Int
p x   =   a x
      <|> b x
t ::
       A
    -> B
data T =
       A
     | B
l = [1
    ,2]
instance (Eq a, Eq b) =>
                    C (a,b) where
   m = 1
",
        expect![[r#"
            f x = foldr (+)
                        0
                        xs
               ++ g x

            longName :: Int
                     -> Int
            p x = a x
              <|> b x
            t ::
                 A
              -> B
            data T =
                A
              | B
            l = [ 1
                , 2 ]
            instance (Eq a, Eq b) =>
                C (a, b) where
              m = 1
        "#]],
    );
}

#[test]
fn an_item_after_a_semicolon_stays_out_of_the_column_of_its_block() {
    check(
        r"
f = let a = 1;
             b = 2
             ; c = 3 in a
",
        expect![[r#"
            f = let a = 1;
                      b = 2
                      ; c = 3 in a
        "#]],
    );
}

#[test]
fn comments_keep_their_places() {
    check(
        r"
--- Docs.
f = do
    -- about a
    a
--  b
  {- a long
     comment -}
    c    -- trailing
",
        expect![[r#"
            --- Docs.
            f = do
              -- about a
              a
            --  b
              {- a long
                 comment -}
              c -- trailing
        "#]],
    );
}

#[test]
fn a_declaration_with_text_that_cannot_move_stays_as_it_is() {
    check(
        r#"
f = do  a "one\
          \two"
        b
g = do  a
  {- -} b
h  =  1
"#,
        expect![[r#"
            f = do  a "one\
                      \two"
                    b
            g = do  a
              {- -} b
            h = 1
        "#]],
    );
}

#[test]
fn conditional_code_stays_as_it_is() {
    check(
        r"
{-# LANGUAGE CPP #-}
f = do
#ifdef __PAKCS__
      a
#else
      b
#endif
instance C T where
      m  =  1
#ifdef OTHER
      n  =  2
#endif
g  =  1
",
        expect![[r#"
            {-# LANGUAGE CPP #-}
            f = do
            #ifdef __PAKCS__
                  a
            #else
                  b
            #endif
            instance C T where
                  m  =  1
            #ifdef OTHER
                  n  =  2
            #endif
            g = 1
        "#]],
    );
}

#[test]
fn blank_lines_tabs_and_the_margin() {
    let text = "\n\n  f  = do \n\ta\n\tb\n\n\n\n  g =\u{a0}1\n\n";
    assert_eq!(formatted(text, false), "f = do\n  a\n  b\n\n\ng = 1\n");
    assert_eq!(formatted(" \n", false), "");
}

#[test]
fn marks_and_line_ends_are_kept() {
    assert_eq!(formatted("\u{feff}f=1\r\ng=2", false), "\u{feff}f = 1\r\ng = 2\r\n");
    assert_eq!(formatted("#!run  it\rf=1\rg=2\n", false), "#!run  it\rf = 1\rg = 2\n");
}

#[test]
fn prose_is_kept() {
    let text =
        "Some  prose. \n\n\n\n> f=do\n>      a\n>\n>      b\n\n\\begin{code}\n g=1\n\\end{code}\n";
    let expected =
        "Some  prose. \n\n\n\n> f = do\n>   a\n>\n>   b\n\n\\begin{code}\n g = 1\n\\end{code}\n";
    assert_eq!(formatted(text, true), expected);
}

#[test]
fn a_syntax_error_is_refused() {
    let result = format("f  =  1\ng = (", &ParseOptions::default());
    assert!(matches!(result, Err(FormatError::Syntax(errors)) if errors.len() == 1));
}

#[test]
fn an_operator_in_parentheses_does_not_hang() {
    assert_eq!(formatted("f\n x=(\n ==)", false), "f\n    x = (\n  ==)\n");
}
