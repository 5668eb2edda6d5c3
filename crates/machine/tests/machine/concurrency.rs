//! `Control.Concurrent` and the listeners of `Test.LTL`.

use std::collections::BTreeSet;

use expect_test::expect;
use haldi_machine::{Mode, Options, Schedule};

use crate::fixture::{Fixture, check};

const THREADS: &str = r#"
import Control.Concurrent
import Control.Monad (forever, replicateM, replicateM_)
import Control.Search.Unsafe (allValues)
import Data.IORef
import System.IO.Unsafe (unsafePerformIO)
import Test.LTL

together :: [IO ()] -> IO ()
together actions = do
  done <- newChan
  mapM_ (\action -> forkIO (action >> writeChan done ())) actions
  mapM_ (const (readChan done)) actions

locked = do
  sum <- newMVar 0
  together (replicate 3 (replicateM_ 70 (modifyMVar_ sum (\n -> yield >> return (n + 1)))))
  readMVar sum

racy = do
  sum <- newIORef 0
  together (replicate 2 (replicateM_ 3 (modifyIORef sum (+ 1))))
  readIORef sum

queued = do
  chan <- newChan
  forkIO (writeList2Chan chan [1 .. 5])
  (,) <$> replicateM 5 (readChan chan) <*> tryReadChan chan

tried = do
  m <- newEmptyMVar
  (,,,) <$> tryTakeMVar m <*> replicateM 2 (tryPutMVar m 1) <*> swapMVar m 2 <*> tryTakeMVar m

sleepers = together [threadDelay n >> virtualTime >>= print | n <- [3000000000, 10, 200]]

polling = do
  flag <- newIORef False
  forkIO (threadDelay 5 >> writeIORef flag True)
  let poll = readIORef flag >>= \set -> if set then virtualTime else yield >> poll
  poll

restored = do
  m <- newMVar 1
  modifyMVar_ m (\_ -> error "no") `catch` const (return ())
  takeMVar m

ported = together [print (x + 1), threadDelay 1 >> doSolve (x =:= 41) >> print 0]
  where x free

searching = together [print (lastOf [1 .. n]) `catch` print | n <- [3, 0, 2]]
  where lastOf xs | _ ++ [x] =:= xs = x where x free

heard = do
  addEventListener (\event -> mark "unheard" >> print event)
  m <- newEmptyMVar
  forkIO (setProp "p" >> putMVar m ())
  takeMVar m

unstarved = do
  [ping, pong] <- replicateM 2 newEmptyMVar
  flag <- newIORef False
  forkIO (forever (takeMVar ping >> putMVar pong ()))
  let rally = putMVar ping () >> takeMVar pong >> readIORef flag >>= \set -> if set then return set else rally
  yield >> forkIO (writeIORef flag True) >> rally

fairness = do
  m <- newMVar ()
  forkIO (forever (withMVar m (const yield)))
  replicateM_ 3 (yield >> withMVar m return)
  return True
"#;

#[test]
fn threads_talk_through_mvars_channels_and_variables() {
    check(
        THREADS,
        expect![[r#"
            locked ==> 210
            queued ==> ([1,2,3,4,5],Nothing)
            tried ==> (Nothing,[True,False],1,Just 2)
            sleepers ==> 10 | 200 | 3000000000
            polling ==> 5
            restored ==> 1
            ported ==> 0 | 42
            searching ==> 3 | fail error: IO action failed | 2
            heard ==> Creates 0 0 | Forks 0 1 | Changes 1 ["p"] [] | Puts 1 0 | Ends 1 | Takes 0 0
            fairness ==> True
            unstarved ==> True
            forkIO (forever yield) >> myThreadId ==> ThreadId 0
            newEmptyMVar >>= takeMVar :: IO () ==> <Suspension>
            allValues (unsafePerformIO yield) ==> <Error("threads and MVars cannot be used inside an encapsulated search")>
            formulaText (Forall ["t"] (G (Prop "a b" `Implies` Not (Prop "p(t)") `U` Constant True))) ==> "forall t. G (\"a b\" -> ((!p(t)) U true))"
        "#]],
    );
}

#[test]
fn a_seed_gives_the_same_run_in_debug_and_optimised_code() {
    let fixture = Fixture::new(THREADS);
    let goal = "together (map putStrLn [\"one\", \"two\"]) >> racy";
    let run = |seed, mode, nursery| {
        let schedule = Schedule::Seeded(seed);
        fixture.run(goal, Options { mode, nursery, schedule, ..Options::default() })
    };
    let mut results = BTreeSet::new();
    for seed in 0..30 {
        let result = run(seed, Mode::Optimised, 1 << 20);
        assert_eq!(run(seed, Mode::Debug, 0), result);
        results.insert(result);
    }
    assert!(results.iter().all(|it| it.starts_with("one | two") || it.starts_with("two | one")));
    assert!(results.len() > 4, "{results:?}");
}
