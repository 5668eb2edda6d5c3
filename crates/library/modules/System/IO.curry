--- Input and output through handles. Text is read and written as UTF-8.
module System.IO
  ( Handle, IOMode (..), SeekMode (..), stdin, stdout, stderr
  , openFile, hClose, withFile, hFlush, hSeek
  , hIsEOF, isEOF, hReady, hWaitForInput, hWaitForInputs
  , hGetChar, hGetLine, hGetContents, getContents
  , hPutChar, hPutStr, hPutStrLn, hPrint
  , hIsReadable, hIsWritable, hIsTerminalDevice
  ) where

--- An open file, or another stream of characters.
external data Handle

instance Eq Handle where
  h == h' = handleNumber h == handleNumber h'

handleNumber :: Handle -> Int
handleNumber external

--- What a file is opened for. `WriteMode` empties it first.
data IOMode = ReadMode | WriteMode | AppendMode

--- What the offset of `hSeek` counts from: the start, the present position or
--- the end.
data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd

--- Standard input.
stdin :: Handle
stdin external

--- Standard output.
stdout :: Handle
stdout external

--- Standard error.
stderr :: Handle
stderr external

--- Opens a file. One that is opened for writing is created if need be.
openFile :: FilePath -> IOMode -> IO Handle
openFile external

--- Writes out what is buffered, and closes a handle. Closing it again does
--- nothing.
hClose :: Handle -> IO ()
hClose external

--- Opens a file for an action, and closes it afterwards, even after an error.
withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = do
  handle <- openFile path mode
  result <- use handle `catch` \problem -> hClose handle >> ioError problem
  hClose handle
  return result

--- Writes out what is buffered.
hFlush :: Handle -> IO ()
hFlush external

--- Moves to a position in a file, counted in bytes.
hSeek :: Handle -> SeekMode -> Int -> IO ()
hSeek external

--- Whether the input has ended. It waits until that is known.
hIsEOF :: Handle -> IO Bool
hIsEOF external

--- Whether standard input has ended.
isEOF :: IO Bool
isEOF = hIsEOF stdin

--- Whether reading would go on without waiting.
hReady :: Handle -> IO Bool
hReady handle = hWaitForInput handle 0

--- Waits for input, at most this many milliseconds, and tells whether there is
--- some. A negative time means no limit.
hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput handle timeout = (>= 0) <$> hWaitForInputs [handle] timeout

--- `hWaitForInput` for several handles. It gives the position of one that is
--- ready, or -1 when the time is up.
hWaitForInputs :: [Handle] -> Int -> IO Int
hWaitForInputs external

--- Reads a character. The end of the input is an error.
hGetChar :: Handle -> IO Char
hGetChar external

--- Reads a line, without its line end. The end of the input is an error.
hGetLine :: Handle -> IO String
hGetLine external

--- Reads all the remaining input at once, and closes the handle.
hGetContents :: Handle -> IO String
hGetContents external

--- Reads all the remaining standard input at once.
getContents :: IO String
getContents = hGetContents stdin

--- Writes a character.
hPutChar :: Handle -> Char -> IO ()
hPutChar external

--- Writes a string, each character as soon as it is known.
hPutStr :: Handle -> String -> IO ()
hPutStr _      []       = return ()
hPutStr handle (c : cs) = hPutChar handle c >> hPutStr handle cs

--- Writes a string and a line end.
hPutStrLn :: Handle -> String -> IO ()
hPutStrLn handle text = hPutStr handle text >> hPutChar handle '\n'

--- Writes a value and a line end.
hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

--- Whether a handle is open for reading.
hIsReadable :: Handle -> IO Bool
hIsReadable external

--- Whether a handle is open for writing.
hIsWritable :: Handle -> IO Bool
hIsWritable external

--- Whether a handle is connected to a terminal.
hIsTerminalDevice :: Handle -> IO Bool
hIsTerminalDevice external
