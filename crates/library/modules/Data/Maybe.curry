--- Functions on optional values.
module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe
  , listToMaybe, maybeToList, catMaybes, mapMaybe
  ) where

--- Whether there is a value.
isJust :: Maybe a -> Bool
isJust (Just _) = True
isJust Nothing  = False

--- Whether there is no value.
isNothing :: Maybe a -> Bool
isNothing Nothing  = True
isNothing (Just _) = False

--- The value. `Nothing` is an error.
fromJust :: Maybe a -> a
fromJust (Just x) = x
fromJust Nothing  = error "fromJust: the argument is Nothing"

--- The value, or the first argument if there is none.
fromMaybe :: a -> Maybe a -> a
fromMaybe fallback Nothing  = fallback
fromMaybe _        (Just x) = x

--- The first element of a list, if it has one.
listToMaybe :: [a] -> Maybe a
listToMaybe []      = Nothing
listToMaybe (x : _) = Just x

--- The list of the value, or the empty list.
maybeToList :: Maybe a -> [a]
maybeToList Nothing  = []
maybeToList (Just x) = [x]

--- The values that are present.
catMaybes :: [Maybe a] -> [a]
catMaybes list = [ x | Just x <- list ]

--- Applies a function to every element, and keeps the results that are present.
mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f list = catMaybes (map f list)
