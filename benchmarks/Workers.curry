-- Threads that share a lock, with some work between their events.
module Workers where

import Control.Concurrent
import Test.LTL

bench :: Int -> Int -> IO ()
bench rounds effort = do
  total <- newMVar 0
  done <- newChan
  mapM_ (\_ -> forkIO (work total rounds >> writeChan done ())) [1 .. 4]
  mapM_ (\_ -> readChan done) [1 .. 4]
  readMVar total >>= print
 where
  work total n
    | n == 0    = return ()
    | otherwise = do
        mark "request"
        sum <- takeMVar total
        putMVar total $! sum + fib effort
        mark "reply"
        work total (n - 1)

fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
