--- Mutable variables for IO actions.
module Data.IORef (IORef, newIORef, readIORef, writeIORef, modifyIORef) where

--- A reference to a mutable variable.
data IORef a = IORef a

--- Creates a variable with a first value.
newIORef :: a -> IO (IORef a)
newIORef external

--- The value that a variable has now.
readIORef :: IORef a -> IO a
readIORef external

--- Gives a variable a new value, without evaluating it.
writeIORef :: IORef a -> a -> IO ()
writeIORef external

--- Applies a function to the value of a variable, without evaluating the
--- result.
modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef ref f = readIORef ref >>= writeIORef ref . f
