//! Dictionaries and derived instances.

use expect_test::expect;

use crate::fixture::check;

#[test]
fn literals_are_plain_where_their_type_is_known() {
    check(
        r"
f :: Fractional a => (Int, Float, a, a)
f = (-1, 2, -3, 0.5)
",
        expect![[r#""#]],
    );
}

#[test]
fn methods_of_a_known_instance_are_called_directly() {
    check(
        r"
class C a where
  written, inherited, absent :: a -> a
  inherited x = written x
instance C a => C [a] where
  written = map inherited
f :: C a => [a] -> [a]
f = written . inherited . absent
",
        expect![[r#""#]],
    );
}

#[test]
fn local_functions_take_and_capture_dictionaries() {
    check(
        r"
f :: Ord a => a -> Bool
f x = same 'c' && same () where same y = x == x && y == y
",
        expect![[r#""#]],
    );
}

#[test]
fn derived_comparisons() {
    check(
        r"
data T a = A | B a Bool deriving (Eq, Ord)
f :: Ord a => T a -> Bool
f t = t <= t || t == t
",
        expect![[r#""#]],
    );
}

#[test]
fn derived_text() {
    check(
        r"
infixl 4 :+
data T = Bool :+ Bool | R { x :: Bool } deriving (Show, Read)
f :: String -> [ShowS]
f s = [showsPrec 0 (t :: T) | (t, _) <- readsPrec 0 s]
",
        expect![[r#""#]],
    );
}

#[test]
fn derived_enumerations() {
    check(
        r"
data T = A | B | C deriving (Enum, Bounded)
f :: [T]
f = [minBound, succ aValue ..]
",
        expect![[r#""#]],
    );
}
