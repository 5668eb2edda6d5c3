--- How `haldi test` runs a property. Its results hold only lists, tuples and
--- strings, and only what is reported gets evaluated.
module Test.Prop.Runner (testsOfProp, testsOfPropIO) where

import Test.Prop.Types

--- The labels of each test that passed, and then at most one failure: its
--- arguments and what went wrong.
type Report = ([[String]], [([String], [String])])

--- Runs tests until one fails, enough have passed, or too many were discarded.
testsOfProp :: Int -> Int -> Prop -> Report
testsOfProp wanted discards (Prop tests) = go wanted discards [] tests
 where
  go :: Int -> Int -> [[String]] -> [Test] -> Report
  go _ _ passed [] = (passed, [])
  go n spare passed (Test result args labels : rest)
    | n <= 0 || spare <= 0 = (passed, [])
    | otherwise = case result of
        Ok                -> go (n - 1) spare (labels : passed) rest
        Undef             -> go n (spare - 1) passed rest
        Falsified shown   -> (passed, [(args, shown)])
        Ambigious _ shown -> (passed, [(args, "it both holds and fails" : shown)])

--- Performs the one test of a property.
testsOfPropIO :: PropIO -> IO Report
testsOfPropIO (PropIO test) = do
  complaint <- test True ""
  return (maybe ([[]], []) (\message -> ([], [([], lines message)])) complaint)
