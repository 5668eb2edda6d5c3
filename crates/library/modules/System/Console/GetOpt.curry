--- Command-line options in the style of GNU `getopt`: `-v`, `-vx`, `-oFILE`,
--- `-o FILE`, `--output=FILE`, any unambiguous start of a long name, and `--`
--- to end the options.
module System.Console.GetOpt
  ( OptDescr (..), ArgDescr (..), ArgOrder (..), getOpt, getOpt', usageInfo
  ) where

import Data.List (intercalate, isPrefixOf, maximum)

--- An option: its letters, its long names, its argument, and a text for
--- `usageInfo`.
data OptDescr a = Option [Char] [String] (ArgDescr a) String

--- Whether an option takes an argument, and what it then stands for. The string
--- names the argument in messages.
data ArgDescr a
  = NoArg a                           -- ^ It takes none.
  | ReqArg (String -> a) String       -- ^ It needs one.
  | OptArg (Maybe String -> a) String -- ^ It may have one, in the same word.

--- What a word that is not an option does.
data ArgOrder a
  = RequireOrder                -- ^ It ends the options.
  | Permute                     -- ^ It is set aside, and options may follow.
  | ReturnInOrder (String -> a) -- ^ It is turned into an option.

-- What one option or operand on the command line turned out to be.
data Item a = Known a | Operand String | Unknown String | Mistake String

--- Parses a command line into options, other words, and error messages.
getOpt :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String])
getOpt order options args = (found, operands, mistakes ++ map complain strange)
  where (found, operands, strange, mistakes) = getOpt' order options args
        complain option = "unrecognized option " ++ quote option ++ "\n"

--- `getOpt` that does not count unknown options as errors, and gives them as
--- the third component.
getOpt' :: ArgOrder a -> [OptDescr a] -> [String]
        -> ([a], [String], [String], [String])
getOpt' order options args =
  ( [ x | Known x <- items ], [ s | Operand s <- items ]
  , [ s | Unknown s <- items ], [ s | Mistake s <- items ] )
  where items = scan order options args

scan :: ArgOrder a -> [OptDescr a] -> [String] -> [Item a]
scan _     _       []           = []
scan order options (arg : args) = case arg of
    "--"                -> map operand args
    '-' : '-' : name    -> continue (longOption options name args)
    '-' : letter : more -> continue (shortOption options letter more args)
    _ -> case order of
      RequireOrder -> map operand (arg : args)
      _            -> continue (operand arg, args)
  where
    continue (item, rest) = item : scan order options rest
    operand word = case order of
      ReturnInOrder wrap -> Known (wrap word)
      _                  -> Operand word

longOption :: [OptDescr a] -> String -> [String] -> (Item a, [String])
longOption options word args = case (candidates, attached) of
    ([], _)                             -> (Unknown ("--" ++ word), args)
    ([Option _ _ (NoArg x) _], Nothing) -> (Known x, args)
    ([Option _ _ (NoArg _) _], _)       -> (unwanted, args)
    ([Option _ _ argument _], _)        -> withArgument flag argument attached args
    _                                   -> (ambiguous flag candidates, args)
  where
    (name, suffix) = break (== '=') word
    flag           = "--" ++ name
    attached       = if null suffix then Nothing else Just (tail suffix)
    unwanted       = mistake flag "doesn't allow an argument\n"
    named matches  = [ o | o@(Option _ names _ _) <- options, any matches names ]
    exact          = named (name ==)
    candidates     = if null exact then named (name `isPrefixOf`) else exact

shortOption :: [OptDescr a] -> Char -> String -> [String] -> (Item a, [String])
shortOption options letter more args = case candidates of
    []                       -> (Unknown flag, otherLetters)
    [Option _ _ (NoArg x) _] -> (Known x, otherLetters)
    [Option _ _ argument _]  -> withArgument flag argument attached args
    _                        -> (ambiguous flag candidates, args)
  where
    flag         = ['-', letter]
    attached     = if null more then Nothing else Just more
    otherLetters = if null more then args else ('-' : more) : args
    candidates   = [ o | o@(Option letters _ _ _) <- options, letter `elem` letters ]

withArgument :: String -> ArgDescr a -> Maybe String -> [String]
             -> (Item a, [String])
withArgument _    (NoArg x)          _        args = (Known x, args)
withArgument _    (OptArg make _)    attached args = (Known (make attached), args)
withArgument flag (ReqArg make name) attached args = case (attached, args) of
  (Just value, _)         -> (Known (make value), args)
  (Nothing, value : rest) -> (Known (make value), rest)
  (Nothing, []) -> (mistake flag ("requires an argument " ++ name ++ "\n"), [])

-- Programs pass these messages on to their users, so they are those of getopt.
mistake :: String -> String -> Item a
mistake flag problem = Mistake ("option " ++ quote flag ++ " " ++ problem)

ambiguous :: String -> [OptDescr a] -> Item a
ambiguous flag candidates =
  mistake flag (usageInfo "is ambiguous; could be one of:" candidates)

quote :: String -> String
quote text = "`" ++ text ++ "'"

--- A heading, followed by a table of the options.
usageInfo :: String -> [OptDescr a] -> String
usageInfo heading options = unlines (heading : map layOut rows)
  where
    rows       = concatMap usageRows options
    shortWidth = maximum [ length short | (short, _, _) <- rows ]
    longWidth  = maximum [ length long | (_, long, _) <- rows ]

    layOut (short, long, text) =
      concatMap ("  " ++) [pad shortWidth short, pad longWidth long, text]
    pad width cell = take width (cell ++ repeat ' ')

usageRows :: OptDescr a -> [(String, String, String)]
usageRows (Option letters names argument text) = case lines text of
    []           -> [(shorts, longs, "")]
    first : rest -> (shorts, longs, first) : [ ("", "", line) | line <- rest ]
  where
    shorts = intercalate ", " [ ['-', c] ++ afterShort | c <- letters ]
    longs  = intercalate ", " [ "--" ++ name ++ afterLong | name <- names ]

    (afterShort, afterLong) = case argument of
      NoArg _       -> ("", "")
      ReqArg _ name -> (' ' : name, '=' : name)
      OptArg _ name -> ("[" ++ name ++ "]", "[=" ++ name ++ "]")
