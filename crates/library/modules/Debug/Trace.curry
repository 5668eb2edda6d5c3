--- Messages and assertions for finding faults. Messages go to standard error.
module Debug.Trace
  ( trace, traceId, traceShow, traceShowId, traceIO, assert, assertIO
  ) where

import           System.IO (hPutStrLn, stderr)
import qualified System.IO.Unsafe as Unsafe

--- Prints a message when it is evaluated, and returns the second argument.
trace :: String -> a -> a
trace message x = Unsafe.trace message x

--- Prints a string when it is evaluated, and returns it.
traceId :: String -> String
traceId message = trace message message

--- Prints the first argument when it is evaluated, and returns the second.
traceShow :: Show a => a -> b -> b
traceShow shown x = trace (show shown) x

--- Prints a value when it is evaluated, and returns it.
traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

--- Prints a message.
traceIO :: String -> IO ()
traceIO message = hPutStrLn stderr message

--- Returns the last argument if the condition holds, and is an error with the
--- message otherwise.
assert :: Bool -> String -> a -> a
assert condition message x = if condition then x else error message

--- Raises an error with the message unless the condition holds.
assertIO :: Bool -> String -> IO ()
assertIO condition message = assert condition message (return ())
