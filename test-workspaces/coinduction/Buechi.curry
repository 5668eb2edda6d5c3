-- Try `accept (A : A : y) where y = B : y`, and `solve (accept x) where x free` with `--first 3`.

data Letter = A | B

-- The automaton reads some `A`s, and then `B`s for ever.
trans :: Int -> Letter -> Int
trans 1 A = 1 ? 2
trans 2 B = 2

initial, final :: Int
initial = 1
final = 2

path :: Int -> [Letter] -> [Int]
path state (letter : rest) = state : path (trans state letter) rest

-- Each run on the word gives a value, and the word is accepted if one of them is `True`.
accept :: [Letter] -> Bool
accept word = inCycle (== final) False (loop (path initial word))

{-# ASSUME inCycle _ found _ = found #-}
inCycle :: (a -> Bool) -> Bool -> [a] -> Bool
inCycle p found (x : xs) = inCycle p (p x || found) xs

{-# ASSUME loop xs = xs #-}
loop :: [a] -> [a]
loop (_ : xs) = loop xs
