-- Input and output ------------------------------------------------------------

--- An action, which may affect the outside world and then gives a result.
newtype IO a = IO (World -> Done a)

-- An action is performed by applying it to the world, and has finished when
-- that call is evaluated to `Done`. The result itself stays unevaluated.
data World = World

data Done a = Done a

perform :: IO a -> World -> Done a
perform (IO action) world = action world

returnIO :: a -> World -> Done a
returnIO x _ = Done x

bindIO :: IO a -> (a -> IO b) -> World -> Done b
bindIO action next world = case perform action world of
  Done x -> perform (next x) world

thenIO :: IO a -> IO b -> World -> Done b
thenIO first second world = case perform first world of
  Done _ -> perform second world

instance Functor IO where
  fmap f action = action >>= return . f

instance Applicative IO where
  pure x = IO (returnIO x)
  (<*>)  = ap
  (*>)   = (>>)
  liftA2 = liftM2

instance Alternative IO where
  empty            = fail "mzero"
  first <|> second = first `catch` const second

instance Monad IO where
  action >>= next = IO (bindIO action next)
  first >> second = IO (thenIO first second)
  return x        = IO (returnIO x)

instance MonadFail IO where
  fail reason = ioError (userError reason)

instance Monoid a => Monoid (IO a) where
  mempty  = return mempty
  mappend = liftM2 mappend

--- Reads a character from standard input. The end of the input is an error.
getChar :: IO Char
getChar external

--- Reads a line from standard input, without its line end. The end of the
--- input is an error.
getLine :: IO String
getLine external

--- Writes a character to standard output.
putChar :: Char -> IO ()
putChar external

--- Writes a string to standard output, each character as soon as it is known.
putStr :: String -> IO ()
putStr text = IO (putChars text)

putChars :: String -> World -> Done ()
putChars []       _     = Done ()
putChars (c : cs) world = case perform (putChar c) world of
  Done _ -> putChars cs world

--- Writes a string and a line end to standard output.
putStrLn :: String -> IO ()
putStrLn text = putStr text >> putChar '\n'

--- Writes a value and a line end to standard output.
print :: Show a => a -> IO ()
print x = putStrLn (show x)

--- The name of a file or directory.
type FilePath = String

--- Reads a whole file, as UTF-8.
readFile :: FilePath -> IO String
readFile external

--- Replaces the contents of a file, which is created if need be.
writeFile :: FilePath -> String -> IO ()
writeFile external

--- Adds text to the end of a file, which is created if need be.
appendFile :: FilePath -> String -> IO ()
appendFile external

-- Errors ----------------------------------------------------------------------

--- What `catch` hands to its handler.
data IOError
  = IOError String     -- ^ An operation went wrong, or `error` was called.
  | UserError String   -- ^ Made by `userError`.
  | FailError String   -- ^ An action had no value.
  | NondetError String -- ^ An action had several values.
  deriving Eq

instance Show IOError where
  show (IOError message)     = "i/o error: " ++ message
  show (UserError message)   = "user error: " ++ message
  show (FailError message)   = "fail error: " ++ message
  show (NondetError message) = "nondet error: " ++ message

--- An error with this message, for `ioError`.
userError :: String -> IOError
userError message = UserError message

--- The action that raises an error.
ioError :: IOError -> IO a
ioError problem = IO (\_ -> raise $## problem)

--- Stops with a message. Unlike `failed`, it ends the whole search, unless it
--- is caught.
error :: String -> a
error message = raise $## IOError message

--- Performs an action. If that raises an error, the handler takes over.
catch :: IO a -> (IOError -> IO a) -> IO a
catch action handler = IO (primCatch (perform action) (perform . handler))

raise :: IOError -> a
raise external

primCatch :: (w -> r) -> (IOError -> w -> r) -> w -> r
primCatch external
