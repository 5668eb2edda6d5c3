--- Adds up what it is sent. Past 100 it counts on by itself, faster than the link can tell.
module Counter where

import Control.Embedded

data Message = Add Int | Divide Int

go :: Process Message RobotCmd Int
go _ _ = [Set 0, Send (MotorDir Out_A Fwd)] |> Proc count

count :: Process Message RobotCmd Int
count (Add n : _) sum = [Deq (Add n), Set (sum + n)] |> Proc count
count (Divide n : _) sum = [Deq (Divide n), Set (sum `div` n)] |> Proc count
count [] sum | sum > 100 = [] |> Proc race

race :: Process Message RobotCmd Int
race _ sum
  | sum < 300 = [Set (sum + 1)] |> Proc race
  | otherwise = [] |> Terminate

sensors :: [(InPort, Sensor Message)]
sensors = [(In_1, RotationSensor [OverThresh 0 Add])]
