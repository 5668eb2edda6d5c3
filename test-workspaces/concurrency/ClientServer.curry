--- A client sends a command and its value through two mailboxes, so the server
--- can pair one client's command with another's value.
---
--- After figure 3 of Stolz and Huch, "Runtime Verification of Concurrent Haskell".
module ClientServer where

import Control.Concurrent
import Test.LTL

data Command = Store

data Line = Line (MVar Command) (MVar Int)

main :: IO ()
main = serve request

--- A lock keeps each request in one piece.
locked :: IO ()
locked = do
  lock <- newMVar ()
  serve (\line value -> withMVar lock (\_ -> request line value))

serve :: (Line -> Int -> IO ()) -> IO ()
serve client = do
  check "safe" (G (Not (Prop "set0" `And` Prop "value42")))
  commands <- newEmptyMVar
  values <- newEmptyMVar
  let line = Line commands values
  forkIO (client line 42)
  forkIO (client line 0)
  answer line
  answer line

answer :: Line -> IO ()
answer (Line commands values) = do
  takeMVar commands
  value <- takeMVar values
  putStrLn ("stored " ++ show value)

request :: Line -> Int -> IO ()
request (Line commands values) value = do
  putMVar commands Store
  setProp commandSent
  putMVar values value
  setProp valueSent
  releaseProps [commandSent, valueSent]
 where
  commandSent = "set" ++ show value
  valueSent = "value" ++ show value
