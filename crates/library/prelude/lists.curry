-- Lists -----------------------------------------------------------------------

--- The first element. It fails on the empty list.
head :: [a] -> a
head (x : _) = x

--- All elements but the first. It fails on the empty list.
tail :: [a] -> [a]
tail (_ : xs) = xs

--- Whether a list is empty.
null :: [a] -> Bool
null []      = True
null (_ : _) = False

--- One list followed by another.
(++) :: [a] -> [a] -> [a]
[]       ++ ys = ys
(x : xs) ++ ys = x : xs ++ ys

--- The number of elements.
length :: [a] -> Int
length list = count 0 list
  where
    count :: Int -> [b] -> Int
    count n []       = n
    count n (_ : xs) = let next = n + 1 in next `seq` count next xs

--- The element at a position, counted from 0. It fails outside the list.
(!!) :: [a] -> Int -> a
(x : xs) !! n | n == 0 = x
              | n > 0  = xs !! (n - 1)

--- Applies a function to every element.
map :: (a -> b) -> [a] -> [b]
map _ []       = []
map f (x : xs) = f x : map f xs

--- The elements that satisfy a predicate.
filter :: (a -> Bool) -> [a] -> [a]
filter _ []       = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs

--- The elements in the opposite order.
reverse :: [a] -> [a]
reverse list = onto [] list
  where onto done []       = done
        onto done (x : xs) = onto (x : done) xs

--- Combines the elements from the left: `foldl f z [a, b]` is `f (f z a) b`.
foldl :: (a -> b -> a) -> a -> [b] -> a
foldl _ z []       = z
foldl f z (x : xs) = foldl f (f z x) xs

--- `foldl` starting from the first element. It fails on the empty list.
foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

--- Combines the elements from the right: `foldr f z [a, b]` is `f a (f b z)`.
foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z []       = z
foldr f z (x : xs) = f x (foldr f z xs)

--- `foldr` starting from the last element. It fails on the empty list.
foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 _ [x]              = x
foldr1 f (x : xs@(_ : _)) = f x (foldr1 f xs)

--- Joins a list of lists into one.
concat :: [[a]] -> [a]
concat []         = []
concat (xs : xss) = xs ++ concat xss

--- Applies a function to every element, and joins the lists that it gives.
concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ []       = []
concatMap f (x : xs) = f x ++ concatMap f xs

--- Whether all elements are `True`.
and :: [Bool] -> Bool
and []       = True
and (b : bs) = b && and bs

--- Whether some element is `True`.
or :: [Bool] -> Bool
or []       = False
or (b : bs) = b || or bs

--- Whether some element satisfies a predicate.
any :: (a -> Bool) -> [a] -> Bool
any _ []       = False
any p (x : xs) = p x || any p xs

--- Whether all elements satisfy a predicate.
all :: (a -> Bool) -> [a] -> Bool
all _ []       = True
all p (x : xs) = p x && all p xs

--- The endless list `[x, f x, f (f x), ...]`.
iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

--- The endless list of one value.
repeat :: a -> [a]
repeat x = x : repeat x

--- `replicate n x` is a list of `n` times the same value `x`.
replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

--- The first `n` elements, or all of them if there are fewer.
take :: Int -> [a] -> [a]
take n list = if n <= 0 then [] else takeSome n list

takeSome :: Int -> [a] -> [a]
takeSome _ []       = []
takeSome n (x : xs) = x : take (n - 1) xs

--- What follows the first `n` elements. Unlike `take`, it waits where the list
--- is a free variable.
drop :: Int -> [a] -> [a]
drop n list = if n <= 0 then list else case list of
  []     -> []
  _ : xs -> drop (n - 1) xs

--- `take` and `drop` together.
splitAt :: Int -> [a] -> ([a], [a])
splitAt n list = if n <= 0 then ([], list) else splitSome n list

splitSome :: Int -> [a] -> ([a], [a])
splitSome _ []       = ([], [])
splitSome n (x : xs) = (x : front, back)
  where (front, back) = splitAt (n - 1) xs

--- The elements before the first that does not satisfy a predicate.
takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ []       = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []

--- The list from the first element that does not satisfy a predicate.
dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ []            = []
dropWhile p list@(x : xs) = if p x then dropWhile p xs else list

--- `takeWhile` and `dropWhile` together.
span :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p list@(x : xs)
  | p x       = let (front, back) = span p xs in (x : front, back)
  | otherwise = ([], list)

--- Splits a list before the first element that satisfies a predicate.
break :: (a -> Bool) -> [a] -> ([a], [a])
break p list = span (not . p) list

--- Whether a value occurs in a list.
elem :: Eq a => a -> [a] -> Bool
elem _ []       = False
elem x (y : ys) = x == y || elem x ys

--- Whether a value does not occur in a list.
notElem :: Eq a => a -> [a] -> Bool
notElem _ []       = True
notElem x (y : ys) = x /= y && notElem x ys

--- The value that is paired with the first occurrence of a key.
lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _   []              = Nothing
lookup key ((k, v) : rest) = if key == k then Just v else lookup key rest

--- Pairs the elements of two lists, as far as the shorter one goes.
zip :: [a] -> [b] -> [(a, b)]
zip []       _        = []
zip (_ : _)  []       = []
zip (x : xs) (y : ys) = (x, y) : zip xs ys

--- `zip` for three lists.
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

--- Combines the elements of two lists, as far as the shorter one goes.
zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ []       _        = []
zipWith _ (_ : _)  []       = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

--- `zipWith` for three lists.
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 _ []       _        _        = []
zipWith3 _ (_ : _)  []       _        = []
zipWith3 _ (_ : _)  (_ : _)  []       = []
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs

--- The first components of a list of pairs, and the second ones.
unzip :: [(a, b)] -> ([a], [b])
unzip []              = ([], [])
unzip ((x, y) : rest) = (x : xs, y : ys)
  where (xs, ys) = unzip rest

--- `unzip` for triples.
unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 []                 = ([], [], [])
unzip3 ((x, y, z) : rest) = (x : xs, y : ys, z : zs)
  where (xs, ys, zs) = unzip3 rest
