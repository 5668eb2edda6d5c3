--- How long the program has been running.
module System.CPUTime (getCPUTime, getElapsedTime) where

--- The processor time used so far, in milliseconds.
getCPUTime :: IO Int
getCPUTime external

--- The time since the program started, in milliseconds.
getElapsedTime :: IO Int
getElapsedTime external
