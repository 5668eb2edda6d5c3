--- Stop 6: properties. `haldi test` tries each one on generated arguments.
module Properties where

import Test.Prop

import Choice
import Kitchen
import Patterns
import Peano

addCommutes :: Nat -> Nat -> Prop
addCommutes m n = add m n -=- add n m

minusUndoesAdd :: Nat -> Nat -> Prop
minusUndoesAdd m n = minus (add m n) n -=- m

doubleCoinIsEven :: Prop
doubleCoinIsEven = double coin <~> (0 ? 2)

insertAddsOne :: Bool -> [Bool] -> Prop
insertAddsOne x xs = length (insert x xs) <~> length xs + 1

finalIsLast :: [Int] -> Int -> Prop
finalIsLast xs x = final (xs ++ [x]) -=- x

noChilliInTheDal :: Prop
noChilliInTheDal = always (Chilli `notElem` spices mildDal)
