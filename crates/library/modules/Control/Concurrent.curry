--- Threads that run IO actions side by side, and the variables and channels
--- through which they talk.
---
--- Threads switch only at effects, and the same seed gives the same run. Time is
--- virtual: it passes when every thread waits. The program ends when its main
--- thread does.
module Control.Concurrent
  ( ThreadId, forkIO, myThreadId, threadNumber, yield, threadDelay, virtualTime
  , MVar, newMVar, newEmptyMVar, takeMVar, putMVar, readMVar, swapMVar
  , tryTakeMVar, tryPutMVar, tryReadMVar, isEmptyMVar
  , withMVar, modifyMVar_, modifyMVar, mvarNumber
  , Chan, newChan, writeChan, readChan, tryReadChan, writeList2Chan
  ) where

import Data.IORef (IORef)
import System.IO  (hPutStrLn, stderr)

-- Where the function that mentions it is used.
type Site = Int

here :: Site
here external

-- Threads ---------------------------------------------------------------------

--- The name of a thread.
data ThreadId = ThreadId Int
  deriving (Eq, Ord, Show)

--- What formulas and reports call a thread. The main thread is 0, and the
--- others count up in the order of their forks.
threadNumber :: ThreadId -> Int
threadNumber (ThreadId number) = number

--- Starts a thread. An error that it does not catch ends that thread alone, and
--- is written to standard error.
forkIO :: IO () -> IO ThreadId
forkIO action = fmap ThreadId (primFork here (runThread here action))

runThread :: Site -> IO () -> IO ()
runThread site action = catch (action >> return []) complain >>= primEnd site
 where
  complain problem = do
    number <- primMyThread
    hPutStrLn stderr ("thread " ++ show number ++ ": " ++ show problem)
    return [show problem]

--- The thread that performs this action.
myThreadId :: IO ThreadId
myThreadId = fmap ThreadId primMyThread

--- Lets other threads go first.
yield :: IO ()
yield = primYield here

--- Sleeps for this many microseconds of virtual time, which takes no real time.
threadDelay :: Int -> IO ()
threadDelay microseconds = primDelay here microseconds

--- The microseconds of virtual time since the program started.
virtualTime :: IO Int
virtualTime = primTime

primFork :: Site -> IO () -> IO Int
primFork external

primEnd :: Site -> [String] -> IO ()
primEnd external

primMyThread :: IO Int
primMyThread external

primYield :: Site -> IO ()
primYield external

primDelay :: Site -> Int -> IO ()
primDelay external

primTime :: IO Int
primTime external

-- MVars -----------------------------------------------------------------------

--- A box that is empty or holds one value. It serves as a lock, or as a mailbox.
data MVar a = MVar Int (IORef [a])

instance Eq (MVar a) where
  one == other = mvarNumber one == mvarNumber other

--- What formulas call an MVar. MVars and channels count up from 0, in the order
--- in which they are made.
mvarNumber :: MVar a -> Int
mvarNumber (MVar number _) = number

--- Makes an MVar that holds a value.
newMVar :: a -> IO (MVar a)
newMVar x = primNewMVar here [x]

--- Makes an empty MVar.
newEmptyMVar :: IO (MVar a)
newEmptyMVar = primNewMVar here []

--- Waits until an MVar has a value, and takes it out.
takeMVar :: MVar a -> IO a
takeMVar var = primTake here var

--- Waits until an MVar is empty, and puts a value in, without evaluating it.
putMVar :: MVar a -> a -> IO ()
putMVar var x = primPut here var x

--- Waits until an MVar has a value, and leaves it there.
readMVar :: MVar a -> IO a
readMVar var = primRead here var

--- Takes the value of an MVar, and puts another in.
swapMVar :: MVar a -> a -> IO a
swapMVar var new = modifyAt here var (\old -> return (new, old))

--- Takes the value of an MVar if it has one, and never waits.
tryTakeMVar :: MVar a -> IO (Maybe a)
tryTakeMVar var = primTryTake here var

--- Puts a value into an MVar if it is empty, and tells whether it was.
tryPutMVar :: MVar a -> a -> IO Bool
tryPutMVar var x = primTryPut here var x

--- The value of an MVar if it has one. It never waits.
tryReadMVar :: MVar a -> IO (Maybe a)
tryReadMVar var = primTryRead here var

--- Whether an MVar is empty at this moment.
isEmptyMVar :: MVar a -> IO Bool
isEmptyMVar var = fmap (maybe True (const False)) (primTryRead here var)

--- Holds an MVar while an action uses its value. The value is put back even if
--- the action raises an error.
withMVar :: MVar a -> (a -> IO b) -> IO b
withMVar var use = modifyAt here var (\x -> use x >>= \y -> return (x, y))

--- Replaces the value of an MVar by the result of an action. If that raises an
--- error, the old value is put back.
modifyMVar_ :: MVar a -> (a -> IO a) -> IO ()
modifyMVar_ var f = modifyAt here var (\x -> f x >>= \y -> return (y, ()))

--- Like `modifyMVar_`, and the action has a result besides the new value.
modifyMVar :: MVar a -> (a -> IO (a, b)) -> IO b
modifyMVar var f = modifyAt here var f

modifyAt :: Site -> MVar a -> (a -> IO (a, b)) -> IO b
modifyAt site var f = do
  old <- primTake site var
  (new, result) <- catch (f old >>= (return $!))
                         (\problem -> primPut site var old >> ioError problem)
  primPut site var new
  return result

primNewMVar :: Site -> [a] -> IO (MVar a)
primNewMVar external

primTake :: Site -> MVar a -> IO a
primTake external

primPut :: Site -> MVar a -> a -> IO ()
primPut external

primRead :: Site -> MVar a -> IO a
primRead external

primTryTake :: Site -> MVar a -> IO (Maybe a)
primTryTake external

primTryPut :: Site -> MVar a -> a -> IO Bool
primTryPut external

primTryRead :: Site -> MVar a -> IO (Maybe a)
primTryRead external

-- Channels --------------------------------------------------------------------

--- A queue of any length: first in, first out.
data Chan a = Chan Int (IORef [a]) (IORef [a])

instance Eq (Chan a) where
  Chan one _ _ == Chan other _ _ = one == other

--- Makes an empty channel.
newChan :: IO (Chan a)
newChan = primNewChan here []

--- Adds a value to a channel, without evaluating it. It never waits.
writeChan :: Chan a -> a -> IO ()
writeChan chan x = primSend here chan x >> return ()

--- Adds the elements of a list to a channel, one by one.
writeList2Chan :: Chan a -> [a] -> IO ()
writeList2Chan chan xs = mapM_ (primSend here chan) xs

--- Waits until a channel has a value, and takes the oldest.
readChan :: Chan a -> IO a
readChan chan = primReceive here chan

--- Takes the oldest value of a channel if it has any, and never waits.
tryReadChan :: Chan a -> IO (Maybe a)
tryReadChan chan = primTryReceive here chan

primNewChan :: Site -> [a] -> IO (Chan a)
primNewChan external

primSend :: Site -> Chan a -> a -> IO Bool
primSend external

primReceive :: Site -> Chan a -> IO a
primReceive external

primTryReceive :: Site -> Chan a -> IO (Maybe a)
primTryReceive external
