-- Tabled, left-recursive reachability in a graph in which every node lies on many cycles.
import Control.Search.SetFunctions (foldValues, mapValues, set2)

edge :: Int -> Int -> Int
edge size node = ((node + 1) ? (7 * node + 3) ? (node * node)) `mod` size

{-# TABLE reach #-}
reach :: Int -> Int -> Int
reach size from = edge size (reach size from) ? from

bench :: Int -> Int
bench size = foldValues (+) 0 (mapValues (const 1) (set2 reach size 0))
