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
        expect![[r#"
            f {_0} = (-1, 2.0, (negate (Num _0) (fromInt (Num _0) 3)), (fromFloat _0 0.5))
        "#]],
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
        expect![[r#"
            f {_0} = ((.) (written#1 _0) ((.) (inherited#2 _0) (absent#3 _0)))
            written#1 {_0} = (map (inherited#4 _0))
            inherited#2 {_0} _1 = (inherited#5 (<C [a]> _0) _1)
            absent#3 {_0} = (error "the instance `C [a]` does not define `absent`")
            inherited#4 = slot 1
            inherited#5 {_0} x = (written#6 _0 x)
            written#6 = slot 0
        "#]],
    );
}

#[test]
fn local_functions_take_and_capture_dictionaries() {
    check(
        r"
f :: Ord a => a -> Bool
f x = same 'c' && same () where same y = x == x && y == y
",
        expect![[r#"
            f {_0} x = ((&&) (same#1 _0 x <Eq Char> 'c') (same#1 _0 x <Eq ()> ()))
            same#1 {_0 x _2} y = ((&&) ((==) (Eq _0) x x) ((==) _2 y y))
        "#]],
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
        expect![[r#"
            f {_0} t = ((||) ((<=)#1 _0 t t) ((==)#2 (Eq _0) t t))
            (<=)#1 {_0} A A = True
            (<=)#1 {_1} A (B _ _) = True
            (<=)#1 {_2} (B _ _) A = False
            (<=)#1 {_3} (B _4 _5) (B _6 _7) = ((||) ((<) _3 _4 _6) ((&&) ((==) (Eq _3) _4 _6) ((<=) _5 _7)))
            (==)#2 {_0} A A = True
            (==)#2 {_1} A (B _ _) = False
            (==)#2 {_2} (B _ _) A = False
            (==)#2 {_3} (B _4 _5) (B _6 _7) = ((&&) ((==) _3 _4 _6) ((==) _5 _7))
        "#]],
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
        expect![[r#"
            f s = (<generator>#1 (readsPrec#2 0 s))
            <generator>#1 [] = []
            <generator>#1 (_0 : _1) = (case _0 of (t, _) -> ((showsPrec#3 0 t) : (<generator>#1 _1)); _ -> (<generator>#1 _1))
            readsPrec#2 _0 _1 = (concat [(readParen (intLe 5 _0) readsPrec#4 _1), (readParen (intLe 11 _0) readsPrec#5 _1)])
            showsPrec#3 _0 ((:+) _1 _2) = (showParen (intLe 5 _0) ((.) (showsPrec 5 _1) ((.) (showString " :+ ") (showsPrec 5 _2))))
            showsPrec#3 _3 (R _4) = (showParen (intLe 11 _3) ((.) (showString "R {x = ") ((.) (showsPrec 0 _4) (showString "}"))))
            readsPrec#4 _0 = (<generator>#6 (readsPrec 5 _0))
            readsPrec#5 _0 = (<generator>#7 (lex _0))
            <generator>#6 [] = []
            <generator>#6 (_0 : _1) = (case _0 of (_2, _3) -> (<generator>#8 _2 _1 (lex _3)); _ -> (<generator>#6 _1))
            <generator>#7 [] = []
            <generator>#7 (_0 : _1) = (case _0 of (('R' : []), _2) -> (<generator>#9 _1 (lex _2)); _ -> (<generator>#7 _1))
            <generator>#8 {_0 _1} [] = (<generator>#6 _1)
            <generator>#8 {_2 _3} (_4 : _5) = (case _4 of ((':' : ('+' : [])), _6) -> (<generator>#10 _2 _3 _5 (readsPrec 5 _6)); _ -> (<generator>#8 _2 _3 _5))
            <generator>#9 {_0} [] = (<generator>#7 _0)
            <generator>#9 {_1} (_2 : _3) = (case _2 of (('{' : []), _4) -> (<generator>#11 _1 _3 (lex _4)); _ -> (<generator>#9 _1 _3))
            <generator>#10 {_0 _1 _2} [] = (<generator>#8 _0 _1 _2)
            <generator>#10 {_3 _4 _5} (_6 : _7) = (case _6 of (_8, _9) -> ((((:+) _3 _8), _9) : (<generator>#10 _3 _4 _5 _7)); _ -> (<generator>#10 _3 _4 _5 _7))
            <generator>#11 {_0 _1} [] = (<generator>#9 _0 _1)
            <generator>#11 {_2 _3} (_4 : _5) = (case _4 of (('x' : []), _6) -> (<generator>#12 _2 _3 _5 (lex _6)); _ -> (<generator>#11 _2 _3 _5))
            <generator>#12 {_0 _1 _2} [] = (<generator>#11 _0 _1 _2)
            <generator>#12 {_3 _4 _5} (_6 : _7) = (case _6 of (('=' : []), _8) -> (<generator>#13 _3 _4 _5 _7 (readsPrec 0 _8)); _ -> (<generator>#12 _3 _4 _5 _7))
            <generator>#13 {_0 _1 _2 _3} [] = (<generator>#12 _0 _1 _2 _3)
            <generator>#13 {_4 _5 _6 _7} (_8 : _9) = (case _8 of (_10, _11) -> (<generator>#14 _10 _4 _5 _6 _7 _9 (lex _11)); _ -> (<generator>#13 _4 _5 _6 _7 _9))
            <generator>#14 {_0 _1 _2 _3 _4 _5} [] = (<generator>#13 _1 _2 _3 _4 _5)
            <generator>#14 {_6 _7 _8 _9 _10 _11} (_12 : _13) = (case _12 of (('}' : []), _14) -> (((R _6), _14) : (<generator>#14 _6 _7 _8 _9 _10 _11 _13)); _ -> (<generator>#14 _6 _7 _8 _9 _10 _11 _13))
        "#]],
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
        expect![[r#"
            f = (enumFromThen#1 minBound#2 (succ#3 aValue#4))
            enumFromThen#1 _0 _1 = (enumFromThenTo#5 _0 _1 (if (intLe (fromEnum#6 _0) (fromEnum#6 _1)) then C else A))
            minBound#2 = A
            succ#3 A = B
            succ#3 B = C
            aValue#4 = A
            aValue#4 = B
            aValue#4 = C
            enumFromThenTo#5 _0 _1 _2 = (enumFromThenTo <Enum T> _0 _1 _2)
            fromEnum#6 A = 0
            fromEnum#6 B = 1
            fromEnum#6 C = 2
        "#]],
    );
}
