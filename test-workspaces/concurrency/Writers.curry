--- Two threads share a lock, and the main thread mistakes it for a way to wait
--- for them. If it takes the lock first, they never get it.
---
--- After section 2 of Stolz and Huch, "Runtime Verification of Concurrent Haskell".
module Writers where

import Control.Concurrent
import Test.LTL (mark)

main :: IO ()
main = do
  lock <- newMVar ()
  forkIO (mark "process 1" >> writeLocked lock 'a')
  forkIO (mark "process 2" >> writeLocked lock 'b')
  takeMVar lock

writeLocked :: MVar () -> Char -> IO ()
writeLocked lock letter = do
  takeMVar lock
  putChar letter
  putMVar lock ()

--- Each writer reports to a mailbox, so this prints "ab" or "ba".
joined :: IO ()
joined = do
  done <- newEmptyMVar
  forkIO (putChar 'a' >> putMVar done ())
  forkIO (putChar 'b' >> putMVar done ())
  takeMVar done
  takeMVar done
