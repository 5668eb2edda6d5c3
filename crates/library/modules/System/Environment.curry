--- The program's arguments, its environment variables and its machine.
module System.Environment
  ( getArgs, getProgName, getEnv, setEnv, unsetEnv
  , getHostname, isPosix, isWindows
  ) where

--- The arguments that the program was started with, without its name.
getArgs :: IO [String]
getArgs external

--- The name of the program, which is that of its main module.
getProgName :: IO String
getProgName external

--- The value of an environment variable, or `""` if it is not set.
getEnv :: String -> IO String
getEnv external

--- Sets an environment variable, for this program and the commands it starts.
setEnv :: String -> String -> IO ()
setEnv external

--- Removes an environment variable, for this program and the commands it
--- starts.
unsetEnv :: String -> IO ()
unsetEnv external

--- The name of the machine.
getHostname :: IO String
getHostname external

--- Whether the operating system is like Unix.
isPosix :: Bool
isPosix = not isWindows

--- Whether the operating system is Windows.
isWindows :: Bool
isWindows external
