--- Drives ahead, and backs away from whatever it bumps into. Each bump on the
--- same side makes it turn further. It parks when it gets too warm.
module Bumper where

import Prelude hiding ((<|>))

import Control.Embedded

data Side = LeftSide | RightSide
  deriving Eq

data Event = Bump Side | Hot Int
  deriving Eq

data Mode = Driving | Parked

type Robot = Process Event RobotCmd Mode

type Behaviour = ProcExp Event RobotCmd Mode

sensors :: [(InPort, Sensor Event)]
sensors =
  [ (In_1, TouchSensor [OnPress (Bump LeftSide)])
  , (In_2, TemperatureSensor [OverThresh 45 Hot])
  , (In_3, TouchSensor [OnPress (Bump RightSide)])
  ]

go :: Robot
go _ _ = [Set Driving] |> cruise Nothing <|> Proc watchHeat

--- Remembers the side of the last bumps, and how many there were.
cruise :: Maybe (Side, Int) -> Behaviour
cruise history = drive Fwd Fwd >>> (Proc park <+> Proc (evade history))

evade :: Maybe (Side, Int) -> Robot
evade history (Bump side : _) _ =
  [Deq (Bump side)]
    |> drive Rev Rev
    >>> wait 500
    >>> turnAway side
    >>> wait (300 * bumps)
    >>> cruise (Just (side, bumps))
  where
    bumps = case history of
      Just (before, count) | before == side -> min 4 (count + 1)
      _                                     -> 1

park :: Robot
park _ Parked = [] |> drive Off Off

watchHeat :: Robot
watchHeat mailbox _ | any isHot mailbox = [Set Parked] |> Terminate

isHot :: Event -> Bool
isHot (Bump _) = False
isHot (Hot _)  = True

turnAway :: Side -> Behaviour
turnAway LeftSide  = drive Fwd Rev
turnAway RightSide = drive Rev Fwd

drive :: MotorDirection -> MotorDirection -> Behaviour
drive left right = atomic [Send (MotorDir Out_A left), Send (MotorDir Out_C right)]
