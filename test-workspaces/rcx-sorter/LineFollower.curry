--- Follows the edge of a black line by turning away from whichever side it
--- sees, and stops when it has seen no edge for two seconds.
module LineFollower where

import Control.Embedded

data Ground = Black Int | White Int

--- The state counts the edges that were crossed.
type Follower = Process Ground RobotCmd Int

type Behaviour = ProcExp Ground RobotCmd Int

sensors :: [(InPort, Sensor Ground)]
sensors = [(In_2, LightSensor [UnderThresh 40 Black, OverThresh 48 White])]

go :: Follower
go _ _ = Set 0 : wheels Fwd |> follow

follow :: Behaviour
follow = Proc steer <+> wait 2000 >>> atomic (wheels Brake)

steer :: Follower
steer (ground : _) edges =
  [Deq ground, Set ((edges + 1) `mod` 1000), power Out_A left, power Out_C right]
    |> follow
  where
    (left, right) = case ground of
      Black brightness -> (inner (40 - brightness), 200)
      White brightness -> (200, inner (brightness - 48))
    power port = Send . MotorSpeed port

--- The farther from the edge, the slower the inner wheel.
inner :: Int -> Int
inner distance = max 0 (120 - 8 * distance)

wheels :: MotorDirection -> [Action Ground RobotCmd Int]
wheels direction = map (\port -> Send (MotorDir port direction)) [Out_A, Out_C]
