--- Two threads take two locks in opposite orders. One is done before the other
--- starts, so the run does not deadlock.
---
--- After figure 5 of Stolz and Huch, "Runtime Verification of Concurrent Haskell".
module Reversal where

import Control.Concurrent
import Data.IORef
import Test.LTL

main :: IO ()
main = bothOrders id

--- A third lock around the other two makes their order harmless.
gated :: IO ()
gated = do
  gate <- newMVar ()
  bothOrders (\action -> withMVar gate (\_ -> action))

bothOrders :: (IO () -> IO ()) -> IO ()
bothOrders around = do
  a <- newMVar ()
  b <- newMVar ()
  done <- newEmptyMVar
  around (nest a b)
  forkIO (around (nest b a) >> putMVar done ())
  takeMVar done

nest :: MVar () -> MVar () -> IO ()
nest outer inner = do
  takeMVar outer
  takeMVar inner
  putMVar inner ()
  putMVar outer ()

--- The paper's own method: a listener forbids the reverse of each order it sees.
listening :: IO ()
listening = do
  held <- newIORef []
  addEventListener (learnOrder held)
  main

learnOrder :: IORef [(Int, Int)] -> Event -> IO ()
learnOrder held event = case event of
  Takes thread inner -> do
    pairs <- readIORef held
    sequence_ [forbid inner outer | (holder, outer) <- pairs, holder == thread]
    writeIORef held ((thread, inner) : pairs)
  Puts _ lock -> modifyIORef held (filter ((/= lock) . snd))
  _ -> return ()

--- No thread may take `second` while it holds `first`.
forbid :: Int -> Int -> IO ()
forbid first second = check "order" (Forall ["t"] (G (Not reversed)))
 where
  reversed = holds first `And` Not (holds second) `And` (holds first `U` holds second)
  holds lock = Prop ("holds(t," ++ show lock ++ ")")
