use expect_test::expect;

use super::{check, check_not_offered};

#[test]
fn variables_become_parameters() {
    check(
        "Extract",
        "
        f x y = $0(y + x * x)$0 * 2 -- twice
        f _ _ = 0

        new = 1
        ",
        expect![[r#"
            Extract a definition `new1`
            f x y = new1 x y * 2 -- twice
            f _ _ = 0

            new1 :: Num a => a -> a -> a
            new1 x y = y + x * x

            new = 1
        "#]],
    );
}

#[test]
fn a_block_keeps_its_layout() {
    check(
        "Extract",
        r#"
        main :: IO ()
        main = getLine >>= \name -> $0do let loud = name ++ "!"
                                       putStrLn loud$0
        "#,
        expect![[r#"
            Extract a definition `new`
            main :: IO ()
            main = getLine >>= \name -> new name

            new :: String -> IO ()
            new name = do let loud = name ++ "!"
                          putStrLn loud
        "#]],
    );
}

#[test]
fn a_method_gets_its_helper_after_the_instance() {
    check(
        "Extract",
        r#"
        data T = T Int
        instance Show T where
          show (T n) = $0"T" ++ show n$0
        "#,
        expect![[r#"
            Extract a definition `new`
            data T = T Int
            instance Show T where
              show (T n) = new n

            new :: Show a => a -> String
            new n = "T" ++ show n
        "#]],
    );
}

#[test]
fn only_a_whole_expression_is_extracted() {
    check_not_offered("Extract", "f x = $0x + x$0 * 2");
    check_not_offered("Extract", "f x = not $0x$0");
    check_not_offered("Extract", "f x = $0not x");
}

#[test]
fn a_polymorphic_local_function_is_no_parameter() {
    check_not_offered("Extract", "f = $0(same True, same 'a')$0 where same x = x");
}
