use expect_test::expect;

use crate::fixture::check;

#[test]
fn errors_end_the_search_unless_caught() {
    check(
        r#"
import Control.Search.Unsafe
import Data.IORef
try act = act `catch` \_ -> putStrLn "caught"
missing :: Int
missing external
"#,
        expect![[r#"
            1 ? error "stop" ? 2 ==> 1 | <Error("stop")>
            1 `mod` 0 ==> <Error("division by zero")>
            chr 55296 ==> <Error("chr: no character has this code")>
            missing ==> <Error("Haldi has no implementation of the external function `Main.missing`")>
            let n = 1 + error "twice" in try (print n) >> try (print n) ==> caught | caught
            try (print (allValues (1 ? error "inside"))) ==> caught
            newIORef 0 >>= \r -> try (writeIORef r 1 >> error "e") >> readIORef r ==> caught | 1
        "#]],
    );
}

#[test]
fn an_action_may_succeed_only_once() {
    check(
        r#"try act = act `catch` \_ -> putStrLn "caught""#,
        expect![[r#"
            print (1 ? failed) ==> 1
            doSolve (b =:= True) >> print b where b free ==> True | {b=True}
            print (1 ? 2) ==> 1 | 2 | <Error("the IO action is non-deterministic: it ran to its end in two ways")>
            try (print (1 ? 2)) ==> 1
            try (print (failed ? head "")) ==> caught
            print (1 ? failed) >> try failed ==> 1 | caught
        "#]],
    );
}
