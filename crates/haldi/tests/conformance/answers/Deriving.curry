-- Derived instances, on small and on large types.
module Deriving where

infixr 5 :>

data Small = S1 | S2 | S3
 deriving (Eq, Ord, Enum, Bounded, Show, Read)

data Month = Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | Nov | Dec
 deriving (Eq, Ord, Enum, Bounded, Show, Read)

data Big = B0 | B1 Bool | B2 | B3 Small Bool | B4 | B5 | B6 | B7 | B8 Int | B9
 deriving (Eq, Ord, Show)

data Tree a = Leaf | Node (Tree a) a (Tree a)
 deriving (Eq, Ord, Show, Read)

data Pair a b = Pair a b
 deriving (Eq, Ord, Show, Bounded)

data Chain = End | Int :> Chain
 deriving (Eq, Show)

data Rec a = Rec { (%%) :: a, other :: Maybe Int } | Bare {}
 deriving (Eq, Show, Read)

data Phantom a = Phantom
 deriving (Eq, Show)

data Rose a = Rose a [Rose a]
 deriving (Eq, Ord, Show)

data Single = Single
 deriving (Eq, Ord, Enum, Bounded, Show)
