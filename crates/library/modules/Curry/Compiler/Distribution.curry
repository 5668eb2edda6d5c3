--- Which Curry system a program runs on.
---
--- Packages choose file layouts and workarounds by the compiler's name, and
--- know only a few. Haldi gives that of PAKCS, whose behaviour it follows, and
--- its own name as the run-time system.
module Curry.Compiler.Distribution
  ( curryCompiler, curryCompilerMajorVersion, curryCompilerMinorVersion
  , curryCompilerRevisionVersion
  , curryRuntime, curryRuntimeMajorVersion, curryRuntimeMinorVersion
  , baseVersion, installDir
  ) where

import System.IO.Unsafe (unsafePerformIO)

--- The name of the compiler whose behaviour the program sees.
curryCompiler :: String
curryCompiler = "pakcs"

--- The first part of that compiler's version.
curryCompilerMajorVersion :: Int
curryCompilerMajorVersion = 3

--- The second part of that compiler's version.
curryCompilerMinorVersion :: Int
curryCompilerMinorVersion = 10

--- The third part of that compiler's version.
curryCompilerRevisionVersion :: Int
curryCompilerRevisionVersion = 0

--- The name of the run-time system.
curryRuntime :: String
curryRuntime = "haldi"

--- The first part of the run-time system's version.
curryRuntimeMajorVersion :: Int
curryRuntimeMajorVersion external

--- The second part of the run-time system's version.
curryRuntimeMinorVersion :: Int
curryRuntimeMinorVersion external

--- The version of the base library whose interface this one has.
baseVersion :: String
baseVersion = "3.4.0"

--- The directory that holds the run-time system's executable.
installDir :: FilePath
installDir = unsafePerformIO getInstallDir

getInstallDir :: IO FilePath
getInstallDir external
