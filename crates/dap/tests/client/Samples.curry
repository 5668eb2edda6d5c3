--- Small programs for the tests to stop in.
module Samples where

data Colour = Red | Green | Blue

colour :: Colour
colour = Red
colour = Green
colour = Blue

count :: Int -> Int
count n
  | n == 0    = 0
  | otherwise = 1 + count (n - 1)

double :: Int -> Int
double n = n + n

square :: Int -> Int
square n = n * n

both :: Int -> Int
both n = double n + square n

sign :: Int -> String
sign n = if n < 0 then "minus" else "plus"

onlyRed :: Colour -> Bool
onlyRed Red = True

spin :: Int -> Int
spin n = spin n

keep :: a -> a
keep value = value

greet :: IO ()
greet = do
  putStrLn "Name?"
  name <- getLine
  putStrLn ("Hello, " ++ name)

note :: String -> IO ()
note path = do
  appendFile path "once\n"
  putStrLn "noted"
  finish

finish :: IO ()
finish = putStrLn "done"
