{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}

--- Functions on lists, beyond those of the Prelude.
module Data.List
  ( -- Searching
    find, findIndex, findIndices, elemIndex, elemIndices, partition
  , isPrefixOf, isSuffixOf, isInfixOf
    -- Lists as sets
  , nub, nubBy, delete, deleteBy, (\\), union, unionBy, intersect, intersectBy
    -- Parts of a list
  , last, init, inits, tails, group, groupBy, split, splitOn
    -- Rearranging
  , replace, intersperse, intercalate, transpose, diagonal, permutations
  , sort, sortBy, insertBy
    -- Folding and unfolding
  , sum, product, maximum, maximumBy, minimum, minimumBy
  , scanl, scanl1, scanr, scanr1, mapAccumL, mapAccumR, cycle, unfoldr
  ) where

import Data.Maybe (listToMaybe)

infix 5 \\

-- Searching -------------------------------------------------------------------

--- The first element that satisfies a predicate.
find :: (a -> Bool) -> [a] -> Maybe a
find p list = listToMaybe (filter p list)

--- The position of the first element that satisfies a predicate.
findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex p list = listToMaybe (findIndices p list)

--- The positions of all elements that satisfy a predicate, counted from 0.
findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p list = from 0 list
  where from _ []       = []
        from n (x : xs) = if p x then n : rest else rest
          where rest = (from $! n + 1) xs

--- The position at which a value first occurs.
elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x list = findIndex (x ==) list

--- All positions at which a value occurs.
elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x list = findIndices (x ==) list

--- The elements that satisfy a predicate, and those that do not.
partition :: (a -> Bool) -> [a] -> ([a], [a])
partition p list = foldr place ([], []) list
  where place x (yes, no) = if p x then (x : yes, no) else (yes, x : no)

--- Whether the second list starts with the first.
isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf []       _        = True
isPrefixOf (_ : _)  []       = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys

--- Whether the second list ends with the first.
isSuffixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf part list = reverse part `isPrefixOf` reverse list

--- Whether the first list occurs in the second, in one piece.
isInfixOf :: Eq a => [a] -> [a] -> Bool
isInfixOf part list = any (isPrefixOf part) (tails list)

-- Lists as sets ---------------------------------------------------------------

--- Keeps only the first occurrence of each element.
nub :: Eq a => [a] -> [a]
nub list = nubBy (==) list

--- `nub` with a given equivalence.
nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy _    []       = []
nubBy same (x : xs) = x : nubBy same (filter (not . same x) xs)

--- Removes the first occurrence of a value.
delete :: Eq a => a -> [a] -> [a]
delete x list = deleteBy (==) x list

--- `delete` with a given equivalence.
deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _    _ []       = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

--- Removes from the first list one occurrence of each element of the second.
(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ ys = foldl (flip delete) xs ys

--- The elements of the first list that are not in the second, followed by the
--- second.
union :: Eq a => [a] -> [a] -> [a]
union xs ys = filter (\x -> not (x `elem` ys)) xs ++ ys

--- The first list, followed by the elements of the second that are new by a
--- given equivalence.
unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ foldl (flip (deleteBy same)) (nubBy same ys) xs

--- The elements of the first list that are also in the second.
intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = filter (`elem` ys) xs

--- `intersect` with a given equivalence.
intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy _    []         _          = []
intersectBy _    (_ : _)    []         = []
intersectBy same xs@(_ : _) ys@(_ : _) = [ x | x <- xs, any (same x) ys ]

-- Parts of a list -------------------------------------------------------------

--- The last element. It fails on the empty list.
last :: [a] -> a
last [x]              = x
last (_ : xs@(_ : _)) = last xs

--- All elements but the last. It fails on the empty list.
init :: [a] -> [a]
init [_]              = []
init (x : xs@(_ : _)) = x : init xs

--- All prefixes, the shortest first.
inits :: [a] -> [[a]]
inits []       = [[]]
inits (x : xs) = [] : map (x :) (inits xs)

--- All suffixes, the longest first.
tails :: [a] -> [[a]]
tails []            = [[]]
tails list@(_ : xs) = list : tails xs

--- Splits a list into runs of equal elements.
group :: Eq a => [a] -> [[a]]
group list = groupBy (==) list

--- Splits a list into runs. An element belongs to a run if the relation holds
--- between the run's first element and it.
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _    []       = []
groupBy same (x : xs) = (x : run) : groupBy same rest
  where (run, rest) = span (same x) xs

--- Splits a list at the elements that satisfy a predicate, and drops those.
split :: (a -> Bool) -> [a] -> [[a]]
split _ [] = [[]]
split isSeparator (x : xs)
  | isSeparator x = [] : pieces
  | otherwise     = extendFirst x pieces
  where pieces = split isSeparator xs

--- Splits a list at every occurrence of a separator, which must not be empty.
splitOn :: Eq a => [a] -> [a] -> [[a]]
splitOn []                    _    = error "splitOn: the separator is empty"
splitOn [separator]           list = split (separator ==) list
splitOn separator@(_ : _ : _) list = pieces list
  where
    pieces [] = [[]]
    pieces rest@(x : xs)
      | separator `isPrefixOf` rest = [] : pieces (drop width rest)
      | otherwise                   = extendFirst x (pieces xs)
    width = length separator

extendFirst :: a -> [[a]] -> [[a]]
extendFirst x pieces = (x : head pieces) : tail pieces

-- Rearranging -----------------------------------------------------------------

--- `replace x n list` puts `x` in place of the element at position `n`, if
--- there is one.
replace :: a -> Int -> [a] -> [a]
replace _ _ []       = []
replace x n (y : ys) = if n == 0 then x : ys else y : replace x (n - 1) ys

--- Puts a value between each two elements.
intersperse :: a -> [a] -> [a]
intersperse _         []               = []
intersperse _         [x]              = [x]
intersperse separator (x : xs@(_ : _)) = x : separator : intersperse separator xs

--- Joins lists, with a separator between each two.
intercalate :: [a] -> [[a]] -> [a]
intercalate separator lists = concat (intersperse separator lists)

--- Turns rows into columns. A row that is too short is passed over.
transpose :: [[a]] -> [[a]]
transpose []                = []
transpose ([] : rows)       = transpose rows
transpose ((x : xs) : rows) = (x : firsts rows) : transpose (xs : remainders rows)

firsts :: [[a]] -> [a]
firsts rows = concatMap (take 1) rows

remainders :: [[a]] -> [[a]]
remainders rows = [ xs | _ : xs <- rows ]

--- The elements of all rows, diagonal by diagonal. Every element is reached,
--- even if there are infinitely many rows of infinite length.
diagonal :: [[a]] -> [a]
diagonal rows = sweep [] (filter (not . null) rows)
  where
    sweep started []           = concat (transpose started)
    sweep started (row : rest) = firsts current ++ sweep (remainders current) rest
      where current = started ++ [row]

--- All orders of the elements, starting with the list itself. The first `n!`
--- of them move only the first `n` elements, so the list may be infinite.
permutations :: [a] -> [[a]]
permutations list = list : moving [] list
  where
    moving _      []       = []
    moving before (x : xs) =
      [ order ++ xs | earlier <- permutations before, order <- insertions x earlier ]
        ++ moving (x : before) xs

    insertions _ []            = []
    insertions x rest@(y : ys) = (x : rest) : map (y :) (insertions x ys)

--- Sorts in ascending order. Equal elements keep their order.
sort :: Ord a => [a] -> [a]
sort list = sortBy (<=) list

--- Sorts by a less-or-equal relation, in `n log n` comparisons.
sortBy :: (a -> a -> Bool) -> [a] -> [a]
sortBy leq list = mergeAll (sortedPairs list)
  where
    sortedPairs []           = []
    sortedPairs [x]          = [[x]]
    sortedPairs (x : y : xs) =
      if leq x y then [x, y] : sortedPairs xs else [y, x] : sortedPairs xs

    mergeAll []               = []
    mergeAll [run]            = run
    mergeAll runs@(_ : _ : _) = mergeAll (mergeNeighbours runs)

    mergeNeighbours []               = []
    mergeNeighbours [run]            = [run]
    mergeNeighbours (xs : ys : runs) = merge leq xs ys : mergeNeighbours runs

merge :: (a -> a -> Bool) -> [a] -> [a] -> [a]
merge _   []            right          = right
merge _   left@(_ : _)  []             = left
merge leq left@(x : xs) right@(y : ys) =
  if leq x y then x : merge leq xs right else y : merge leq left ys

--- Inserts a value into a list that is sorted by a less-or-equal relation.
insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy _   x []            = [x]
insertBy leq x list@(y : ys) = if leq x y then x : list else y : insertBy leq x ys

-- Folding and unfolding -------------------------------------------------------

--- The sum of the elements.
sum :: Num a => [a] -> a
sum list = foldl (+) 0 list

--- The product of the elements.
product :: Num a => [a] -> a
product list = foldl (*) 1 list

--- The greatest element. It fails on the empty list.
maximum :: Ord a => [a] -> a
maximum list = foldl1 max list

--- The last of the greatest elements by a comparison. It fails on the empty
--- list.
maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order list = foldl1 greater list
  where greater x y = case order x y of
          GT -> x
          _  -> y

--- The least element. It fails on the empty list.
minimum :: Ord a => [a] -> a
minimum list = foldl1 min list

--- The first of the least elements by a comparison. It fails on the empty list.
minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order list = foldl1 lesser list
  where lesser x y = case order x y of
          GT -> y
          _  -> x

--- The results of `foldl` on all prefixes: `[z, f z a, f (f z a) b, ...]`.
scanl :: (a -> b -> a) -> a -> [b] -> [a]
scanl f z list = z : case list of
  []     -> []
  x : xs -> scanl f (f z x) xs

--- `scanl` starting from the first element.
scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ []       = []
scanl1 f (x : xs) = scanl f x xs

--- The results of `foldr` on all suffixes: `[..., f a (f b z), f b z, z]`.
scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z []       = [z]
scanr f z (x : xs) = f x (head later) : later
  where later = scanr f z xs

--- `scanr` starting from the last element.
scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ []               = []
scanr1 _ [x]              = [x]
scanr1 f (x : xs@(_ : _)) = f x (head later) : later
  where later = scanr1 f xs

--- `map` with a state that is passed from left to right.
mapAccumL :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ state []       = (state, [])
mapAccumL f state (x : xs) = (final, y : ys)
  where (next, y)   = f state x
        (final, ys) = mapAccumL f next xs

--- `map` with a state that is passed from right to left.
mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumR _ state []       = (state, [])
mapAccumR f state (x : xs) = (final, y : ys)
  where (next, ys) = mapAccumR f state xs
        (final, y) = f next x

--- Repeats a list without end. It fails on the empty list.
cycle :: [a] -> [a]
cycle list@(_ : _) = endless where endless = list ++ endless

--- Grows a list from a seed, until the step gives `Nothing`.
unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step seed = case step seed of
  Nothing        -> []
  Just (x, next) -> x : unfoldr step next
