--- Dijkstra's dining philosophers: five at a round table, with a fork between
--- each two.
module Philosophers where

import Control.Concurrent

seats :: Int
seats = 5

--- Each takes the left fork first. If all do so at once, they starve.
main :: IO ()
main = dine (\_ left right -> eat left right)

--- They come to the table one after another, so this run never deadlocks.
quiet :: IO ()
quiet = dine (\seat left right -> threadDelay (1000 * seat) >> eat left right)

--- The last takes the right fork first, so all take the lower number first.
ordered :: IO ()
ordered = dine (\seat left right -> if seat == seats then eat right left else eat left right)

dine :: (Int -> MVar () -> MVar () -> IO ()) -> IO ()
dine philosopher = do
  forks <- mapM (\_ -> newMVar ()) [1 .. seats]
  mapM sit (zip3 [1 ..] forks (drop 1 forks ++ take 1 forks)) >>= mapM_ takeMVar
  putStrLn "All have eaten."
 where
  sit (seat, left, right) = do
    done <- newEmptyMVar
    forkIO (philosopher seat left right >> putMVar done ())
    return done

eat :: MVar () -> MVar () -> IO ()
eat first second = do
  takeMVar first
  takeMVar second
  putMVar second ()
  putMVar first ()
