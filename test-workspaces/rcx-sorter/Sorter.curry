--- A robot that sorts blue and yellow bricks into two bins, after the example
--- in Hanus, Höppner and Huch, "Towards Translating Embedded Curry to C".
---
--- A belt (motor C) carries bricks past a light sensor to a pick-up area. An
--- arm (motor A) with a gripper (motor B) takes them from there to the bins.
module Sorter where

import Prelude hiding ((<|>))

import Control.Embedded

--- A brick has passed the sensor, and was this bright.
data SensorMsg = Light Int

--- What lies in the pick-up area.
data PickUp = Empty | BlueBrick | YellowBrick
  deriving Eq

type Sorter = Process SensorMsg RobotCmd PickUp

sensors :: [(InPort, Sensor SensorMsg)]
sensors = [(In_2, LightSensor [OverThresh blueThreshold Light])]

go :: Sorter
go _ _ = [Set Empty] |> Proc transportBrick <|> Proc sortBrick

-- The belt

transportBrick :: Sorter
transportBrick _ Empty = [Send (MotorDir Out_C Fwd)] |> Proc waitBrickSpotted

waitBrickSpotted :: Sorter
waitBrickSpotted (Light brightness : _) _ =
  [Deq (Light brightness)]
    |> wait beltTime
    >>> atomic [Send (MotorDir Out_C Off), Set (brickType brightness)]
    >>> Proc transportBrick

-- The arm

sortBrick :: Sorter
sortBrick _ brickKind | brickKind /= Empty =
  []
    |> closeGripper
    >>> atomic [Set Empty]
    >>> Proc (putBrick (brickTurnTime brickKind))

putBrick :: Int -> Sorter
putBrick time _ _ =
  [Send (MotorDir Out_A Rev)]
    |> wait time
    >>> atomic [Send (MotorDir Out_A Off)]
    >>> openGripper
    >>> atomic [Send (MotorDir Out_A Fwd)]
    >>> wait time
    >>> atomic [Send (MotorDir Out_A Off)]
    >>> Proc sortBrick

closeGripper, openGripper :: ProcExp SensorMsg RobotCmd PickUp
closeGripper = moveGripper Fwd
openGripper  = moveGripper Rev

moveGripper :: MotorDirection -> ProcExp SensorMsg RobotCmd PickUp
moveGripper direction =
  atomic [Send (MotorDir Out_B direction)]
    >>> wait gripTime
    >>> atomic [Send (MotorDir Out_B Off)]

-- Measurements

brickType :: Int -> PickUp
brickType brightness
  | brightness > yellowThreshold = YellowBrick
  | otherwise                    = BlueBrick

--- How long the arm turns to reach a brick's bin.
brickTurnTime :: PickUp -> Int
brickTurnTime Empty       = 0
brickTurnTime BlueBrick   = 900
brickTurnTime YellowBrick = 1500

--- The empty belt is darker than any brick.
blueThreshold, yellowThreshold :: Int
blueThreshold   = 38
yellowThreshold = 50

beltTime, gripTime :: Int
beltTime = 600
gripTime = 300
