-- Try `bisim M1 1 M2 2`, `bisim M1 1 M2 x where x free` and `bisim M1 1 M3 4`.
import Control.Search.SetFunctions (set2, sortValues)

data Model = M1 | M2 | M3

state :: Model -> Int
state M1 = 1
state M2 = 2 ? 3
state M3 = 4 ? 5

trans :: Model -> Int -> Int
trans M1 1 = 1
trans M2 2 = 2 ? 3
trans M2 3 = 2 ? 3
trans M3 4 = 4 ? 5
trans M3 5 = 5

label :: Model -> Int -> Char
label M1 1 = 'p'
label M2 _ = 'p'
label M3 4 = 'p'
label M3 5 = 'q'

{-# ASSUME bisim _ _ _ _ = True #-}
bisim :: Model -> Int -> Model -> Int -> Bool
bisim m v n w
  | v =:= state m & w =:= state n =
    label m v == label n w
      && all (\v' -> any (\w' -> bisim m v' n w') ws) vs
      && all (\w' -> any (\v' -> bisim m v' n w') vs) ws
  where
    vs = sortValues (set2 trans m v)
    ws = sortValues (set2 trans n w)
