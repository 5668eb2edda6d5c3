--- Functions on functions.
module Data.Function (fix, on) where

--- The least fixed point of a function: the `x` for which `x = f x`.
fix :: (a -> a) -> a
fix f = x where x = f x

--- Applies a function to both arguments of an operation, as in
--- ``compare `on` length``.
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on operation f x y = operation (f x) (f y)
