-- Try `reach Aachen`, `route x Cologne where x free`, `fib 200` and `rest "1+1+1"`.

data Town = Aachen | Bonn | Cologne | Dover

road :: Town -> Town
road Aachen = Bonn
road Bonn = Aachen ? Cologne

-- Left recursion, in a graph with a cycle.
{-# TABLE reach, route #-}
reach :: Town -> Town
reach from = road (reach from) ? from

route :: Town -> Town -> Bool
route from to = road from =:= to ? route (road from) to

{-# TABLE fib #-}
fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

-- What is left of the text after a sum: Sum ::= Sum '+' '1' | '1'
{-# TABLE rest #-}
rest :: String -> String
rest text = after '1' (after '+' (rest text)) ? after '1' text

after :: Char -> String -> String
after wanted (first : others) | first == wanted = others
