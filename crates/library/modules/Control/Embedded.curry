--- Processes that control a LEGO RCX robot, after Hanus, Höppner and Huch,
--- "Towards Translating Embedded Curry to C".
---
--- A program's first process is `go`, and its sensors are `sensors`.
--- `haldi run` simulates it, and `haldi rcx build` compiles it for the brick.
--- The Prelude has a `<|>` too, so write `import Prelude hiding ((<|>))`.
module Control.Embedded
  ( -- Processes
    Process, GuardedProc (..), (|>), Action (..)
  , ProcExp (Terminate, Proc), (>>>), (<|>), (<+>), wait, atomic

    -- Motors
  , RobotCmd (..), OutPort (..), MotorDirection (..)

    -- Sensors
  , InPort (..), Sensor (..), Trigger (..)

    -- Running without a robot
  , simulate, simulateScript
  ) where

import Prelude hiding ((<|>))

import Control.Embedded.Process
import Control.Embedded.Robot
import Control.Embedded.Simulation
