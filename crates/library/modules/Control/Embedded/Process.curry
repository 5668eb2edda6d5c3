--- The process language of `Control.Embedded`, which is the module to import.
module Control.Embedded.Process where

import Prelude hiding ((<|>))

infixr 4 >>>
infixr 3 <+>
infixr 2 <|>
infix  1 |>

--- A process looks at the mailbox, oldest message first, and at the global
--- state. It waits until one of its rules applies to them. Until the first
--- `Set`, a rule that needs the state does not apply.
type Process inmsg outmsg state =
  [inmsg] -> state -> GuardedProc inmsg outmsg state

--- What a rule does, in one step with its guard, and how it goes on.
data GuardedProc inmsg outmsg state =
  GuardedProc [Action inmsg outmsg state] (ProcExp inmsg outmsg state)

--- An action's argument is evaluated completely when the action is performed.
data Action inmsg outmsg state
  = Send outmsg -- ^ Sends a command to a motor.
  | Set state   -- ^ Replaces the global state.
  | Deq inmsg   -- ^ Removes the oldest message that is equal to this one.

--- What a process goes on with.
data ProcExp inmsg outmsg state
  = Terminate                         -- ^ Ends the process.
  | Proc (Process inmsg outmsg state) -- ^ Calls a process.
  | Wait Int
  | Then (ProcExp inmsg outmsg state) (ProcExp inmsg outmsg state)
  | Parallel (ProcExp inmsg outmsg state) (ProcExp inmsg outmsg state)
  | Choice (ProcExp inmsg outmsg state) (ProcExp inmsg outmsg state)

--- `actions |> next` performs the actions, and goes on with `next`.
(|>) :: [Action i o s] -> ProcExp i o s -> GuardedProc i o s
actions |> next = GuardedProc actions next

--- One after the other.
(>>>) :: ProcExp i o s -> ProcExp i o s -> ProcExp i o s
first >>> second = Then first second

--- Both, in turns. It ends when both have ended.
(<|>) :: ProcExp i o s -> ProcExp i o s -> ProcExp i o s
left <|> right = Parallel left right

--- Whichever can take a step first, and the left one if both can. The end of a
--- `wait` is a step, so `Proc p <+> wait 500` gives `p` half a second to start.
(<+>) :: ProcExp i o s -> ProcExp i o s -> ProcExp i o s
left <+> right = Choice left right

--- Does nothing for this many milliseconds.
wait :: Int -> ProcExp i o s
wait milliseconds = Wait milliseconds

--- Performs the actions in one step.
atomic :: [Action i o s] -> ProcExp i o s
atomic actions = Proc (\_ _ -> actions |> Terminate)
