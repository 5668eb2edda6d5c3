--- Runs the processes of `Control.Embedded` in virtual time. The brick's
--- runtime takes the same turns, so both give the same commands.
module Control.Embedded.Simulation (simulate, simulateScript) where

import Control.Embedded.Process
import Control.Embedded.Robot
import Control.Embedded.Script
import Control.Search.Unsafe (isFail, oneValue)

--- `simulate file sensors go` runs a robot whose sensors follow the script in
--- the file, and prints each reading and each command with its time.
simulate :: FilePath -> [(InPort, Sensor i)] -> Process i RobotCmd s -> IO ()
simulate file sensors go = do
  text <- readFile file
  run (readScript file text) sensors go

--- `simulate` for the text of a script.
simulateScript :: String -> [(InPort, Sensor i)] -> Process i RobotCmd s -> IO ()
simulateScript text sensors go = run (readScript "script" text) sensors go

-- A message that comes to a full mailbox pushes the oldest one out.
mailboxSize :: Int
mailboxSize = 16

-- Processes that never wait get this many turns in a millisecond.
roundsPerTick :: Int
roundsPerTick = 100

-- What is running. A function hides what must stay unevaluated in a normal form.
data Running i s
  = Calling (Process i RobotCmd s)
  | Until Int
  | Before (Running i s) (() -> ProcExp i RobotCmd s)
  | Both (Running i s) (Running i s)
  | OneOf (Running i s) (Running i s)

-- All but the processes. The debugger finds it on the stack, by the name
-- `brick`, and reads its fields in this order.
data Brick i s = Brick
  { time    :: Int
  , motors  :: [(OutPort, MotorDirection, Int)]
  , inputs  :: [(InPort, Kind, Int)]
  , mailbox :: [i]
  , state   :: Maybe s
  }

data Kind = Touch | Light | Rotation | Temperature

-- The result of a turn: what is left, unless nothing is.
data Turn i s = Stuck | Moved (Maybe (Running i s)) (Brick i s)

run :: Script -> [(InPort, Sensor i)] -> Process i RobotCmd s -> IO ()
run (Script script end) sensors go =
    tick True 0 script (Calling go) $!! Brick 0 idle connected [] Nothing
  where
    idle      = [(port, Off, 255) | port <- [Out_A, Out_B, Out_C]]
    connected = [(port, kind sensor, 0) | (port, sensor) <- sensors]

    tick isFirst now readings running before
      | now >= end = say end "end of the script"
      | otherwise  = do
          let (due, later) = span (\(Reading at _ _) -> at <= now) readings
              levels       = foldl update (inputs before) due
              arrived      = concat (zipWith3 (messages isFirst) sensors (inputs before) levels)
          mapM_ (\(Reading _ port n) -> say now (show port ++ " " ++ show n)) due
          sampled <- (\new -> return before { time = now, inputs = new }) $!! levels
          mail <- insist sampled "a sensor's message" (foldl post (mailbox sampled) arrived)
          rounds later roundsPerTick running sampled { mailbox = mail }

    rounds readings left running brick@(Brick now _ _ _ _)
      | left == 0 = continueAt (now + 1)
      | otherwise = turn running brick >>= \result -> case result of
          Moved (Just rest) new -> rounds readings (left - 1) rest new
          Moved Nothing _       -> say now "end: all processes have terminated"
          Stuck -> case take 1 [at | Reading at _ _ <- readings] ++ alarms running of
            []    -> say now "end: all processes wait, and no reading is left"
            times -> continueAt (foldr1 min times)
      where continueAt later = tick False later readings running brick

say :: Int -> String -> IO ()
say now text = putStrLn (replicate (6 - length digits) ' ' ++ digits ++ " ms  " ++ text)
  where digits = show now

-- The first value, in normal form.
insist :: Brick i s -> String -> a -> IO a
insist brick what x = brick `seq` case oneValue x of
  Just value -> return value
  Nothing    -> error ("at " ++ show (time brick) ++ " ms, " ++ what ++ " has no value")

-- Sensors ---------------------------------------------------------------------

kind :: Sensor i -> Kind
kind (TouchSensor _)       = Touch
kind (LightSensor _)       = Light
kind (RotationSensor _)    = Rotation
kind (TemperatureSensor _) = Temperature

triggers :: Sensor i -> [Trigger i]
triggers (TouchSensor listed)       = listed
triggers (LightSensor listed)       = listed
triggers (RotationSensor listed)    = listed
triggers (TemperatureSensor listed) = listed

update :: [(InPort, Kind, Int)] -> Reading -> [(InPort, Kind, Int)]
update levels (Reading _ changed n) = map follow levels
  where
    follow level@(port, sort, _)
      | port /= changed = level
      | otherwise       = case sort of
          Touch -> (port, sort, signum (abs n))
          _     -> (port, sort, n)

messages :: Bool -> (InPort, Sensor i) -> (InPort, Kind, Int) -> (InPort, Kind, Int) -> [i]
messages isFirst (_, sensor) (_, _, before) (_, _, now) =
  [message | trigger <- triggers sensor, Just message <- [reaction trigger (not isFirst) before now]]

post :: [i] -> i -> [i]
post mail message =
  normalForm message `seq` drop (length mail + 1 - mailboxSize) mail ++ [message]

-- Processes -------------------------------------------------------------------

alarms :: Running i s -> [Int]
alarms (Calling _)        = []
alarms (Until end)        = [end]
alarms (Before first _)   = alarms first
alarms (Both left right)  = alarms left ++ alarms right
alarms (OneOf left right) = alarms left ++ alarms right

-- Gives each process one turn, from left to right.
turn :: Running i s -> Brick i s -> IO (Turn i s)
turn running brick@(Brick now _ _ mail current) = case running of
  Calling process -> case oneValue (attempt process mail current) of
    Nothing   -> return Stuck
    Just rule -> case rule () of
      GuardedProc actions next -> performAll actions brick >>= goOn next
  Until end -> return (if end <= now then Moved Nothing brick else Stuck)
  Before first next -> turn first brick >>= \result -> case result of
    Stuck                 -> return Stuck
    Moved Nothing new     -> goOn (next ()) new
    Moved (Just rest) new -> return (Moved (Just (Before rest next)) new)
  Both left right -> turn left brick >>= \result -> case result of
    Stuck          -> beside (Just left) Stuck <$> turn right brick
    Moved rest new -> beside rest (Moved (both rest (Just right)) new) <$> turn right new
  OneOf left right -> turn left brick >>= \result -> case result of
    Stuck -> turn right brick
    _     -> return result

-- Has a value if a rule applies.
attempt :: Process i o s -> [i] -> Maybe s -> () -> GuardedProc i o s
attempt process mail Nothing        = hidden (process mail failed)
attempt process mail (Just current) = hidden (process mail current)

hidden :: GuardedProc i o s -> () -> GuardedProc i o s
hidden rule@(GuardedProc _ _) = const rule

beside :: Maybe (Running i s) -> Turn i s -> Turn i s -> Turn i s
beside _    ifStuck Stuck                = ifStuck
beside left _       (Moved right brick)  = Moved (both left right) brick

both :: Maybe (Running i s) -> Maybe (Running i s) -> Maybe (Running i s)
both Nothing     right = right
both (Just left) right = Just (maybe left (Both left) right)

performAll :: [Action i RobotCmd s] -> Brick i s -> IO (Brick i s)
performAll actions brick =
  insist brick "an action" (firstAction actions) >>= \first -> case first of
    Nothing             -> return brick
    Just (action, rest) -> perform action brick >>= performAll (rest ())

firstAction :: [a] -> Maybe (a, () -> [a])
firstAction []              = Nothing
firstAction (action : rest) = Just (action, const rest)

perform :: Action i RobotCmd s -> Brick i s -> IO (Brick i s)
perform (Send command) brick = do
  say (time brick) (show (limited command))
  (\new -> return brick { motors = new }) $!! map (obey (limited command)) (motors brick)
perform (Set new) brick = return brick { state = Just new }
perform (Deq message) brick =
  (\rest -> return brick { mailbox = rest }) $!! without message (mailbox brick)

limited :: RobotCmd -> RobotCmd
limited command = case command of
  MotorSpeed port speed -> MotorSpeed port (max 0 (min 255 speed))
  _                     -> command

obey :: RobotCmd -> (OutPort, MotorDirection, Int) -> (OutPort, MotorDirection, Int)
obey command motor@(port, direction, speed) = case command of
  MotorDir   target new | target == port -> (port, new, speed)
  MotorSpeed target new | target == port -> (port, direction, new)
  _                                      -> motor

without :: i -> [i] -> [i]
without _       []             = []
without message (first : rest)
  | isFail (constrEq message first) = first : without message rest
  | otherwise                       = rest

goOn :: ProcExp i RobotCmd s -> Brick i s -> IO (Turn i s)
goOn next brick = (`Moved` brick) <$> insist brick "a process expression" started
  where
    started = case next of
      Terminate -> Nothing
      _         -> Just (start (time brick) next)

start :: Int -> ProcExp i RobotCmd s -> Running i s
start now Terminate             = Until now
start _   (Proc process)        = Calling process
start now (Wait duration)       = Until (now + duration)
start now (Then first second)   = Before (start now first) (const second)
start now (Parallel left right) = Both (start now left) (start now right)
start now (Choice left right)   = OneOf (start now left) (start now right)
