--- The scripts that stand in for sensors when `Control.Embedded` simulates a
--- robot.
module Control.Embedded.Script (Script (..), Reading (..), readScript) where

import Control.Embedded.Robot (InPort (..))

--- The readings in the order of their times, and the time when the run ends.
data Script = Script [Reading] Int

--- From this time on, this port reads this value.
data Reading = Reading Int InPort Int

--- Reads lines such as `1200 In_2 55` and `5000 end`. Without an `end`, the run
--- ends a minute after the last line. A mistake is an error that starts with
--- the given name.
readScript :: String -> String -> Script
readScript name text = from 0 [] (filter (not . null . snd) numbered)
  where
    numbered = zip [1 ..] (map (words . uncommented) (lines (plain text)))

    from :: Int -> [Reading] -> [(Int, [String])] -> Script
    from latest earlier items = case items of
      []                    -> Script (reverse earlier) (latest + 60000)
      (line, fields) : rest -> case (fields, rest) of
        ([time, "end"], []) -> Script (reverse earlier) $! moment line latest time
        ([_, "end"], (next, _) : _) -> mistake next "nothing may follow `end`"
        ([time, port, value], _) ->
          let at      = moment line latest time
              reading = Reading at (input line port) (level line value)
          in (from at . (: earlier) $!! reading) rest
        _ -> mistake line $ "expected `TIME PORT VALUE` or `TIME end`, but found "
          ++ show (take 60 (unwords fields))

    moment :: Int -> Int -> String -> Int
    moment line latest word = case natural word of
      Nothing -> mistake line (quoted word ++ " is not a time in milliseconds")
      Just time
        | time < latest -> mistake line ("the time goes back from " ++ show latest)
        | otherwise     -> time

    input :: Int -> String -> InPort
    input line word = case filter ((== word) . show) [In_1, In_2, In_3] of
      port : _ -> port
      [] -> mistake line (quoted word ++ " is not In_1, In_2 or In_3")

    level :: Int -> String -> Int
    level line word = case integer word of
      Just value | value >= -32768 && value <= 32767 -> value
      _ | word == "pressed"  -> 1
        | word == "released" -> 0
        | otherwise          -> mistake line $ quoted word
            ++ " is not `pressed`, `released` or a number from -32768 to 32767"

    mistake :: Int -> String -> a
    mistake line reason = error (name ++ ":" ++ show line ++ ": " ++ reason)

-- Without byte order marks, and with one kind of line end.
plain :: String -> String
plain text = case text of
  []                 -> []
  '\r' : '\n' : rest -> '\n' : plain rest
  '\r' : rest        -> '\n' : plain rest
  '\xFEFF' : rest    -> plain rest
  c : rest           -> c : plain rest

uncommented :: String -> String
uncommented line = case line of
  []            -> []
  '#' : _       -> []
  '-' : '-' : _ -> []
  c : rest      -> c : uncommented rest

quoted :: String -> String
quoted word = "`" ++ word ++ "`"

integer :: String -> Maybe Int
integer word = case word of
  '-' : digits -> fmap negate (natural digits)
  _            -> natural word

natural :: String -> Maybe Int
natural digits
  | null digits || not (all isDigit digits) = Nothing
  | otherwise = Just (foldl (\n c -> 10 * n + ord c - ord '0') 0 digits)
