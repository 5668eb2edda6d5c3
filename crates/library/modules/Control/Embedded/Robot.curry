--- The motors and sensors of `Control.Embedded`, which is the module to import.
module Control.Embedded.Robot where

--- The three outputs of the brick.
data OutPort = Out_A | Out_B | Out_C
  deriving (Eq, Ord, Show, Read, Bounded, Enum)

--- `Off` lets a motor run out, and `Brake` holds it.
data MotorDirection = Off | Fwd | Rev | Brake
  deriving (Eq, Ord, Show, Read, Bounded, Enum)

--- A command to a motor. Motors start `Off`, at speed 255.
data RobotCmd
  = MotorDir OutPort MotorDirection -- ^ Starts or stops a motor.
  | MotorSpeed OutPort Int          -- ^ Sets its power, from 0 to 255.
  deriving (Eq, Show)

--- The three inputs of the brick.
data InPort = In_1 | In_2 | In_3
  deriving (Eq, Ord, Show, Read, Bounded, Enum)

--- A kind of sensor, with the events that it reports.
data Sensor msg
  = TouchSensor [Trigger msg]       -- ^ Reads 1 while pressed, and else 0.
  | LightSensor [Trigger msg]       -- ^ Reads from about 0, dark, to about 100.
  | RotationSensor [Trigger msg]    -- ^ Counts sixteenths of a turn.
  | TemperatureSensor [Trigger msg] -- ^ Reads degrees Celsius.

--- When a sensor sends a message. All but `OnRelease` also apply to the first
--- reading.
data Trigger msg
  = OverThresh Int (Int -> msg)  -- ^ The reading rises above the threshold.
  | UnderThresh Int (Int -> msg) -- ^ The reading falls below the threshold.
  | OnChange (Int -> msg)        -- ^ The reading changes.
  | OnPress msg                  -- ^ A touch sensor is pressed.
  | OnRelease msg                -- ^ A touch sensor is released.

--- The message for a reading, given the one before if there is one.
reaction :: Trigger msg -> Bool -> Int -> Int -> Maybe msg
reaction trigger hasBefore before now = case trigger of
    OverThresh limit message  -> provided (becomes (> limit)) (message now)
    UnderThresh limit message -> provided (becomes (< limit)) (message now)
    OnChange message -> provided (not hasBefore || now /= before) (message now)
    OnPress message  -> provided (becomes (/= 0)) message
    OnRelease message -> provided (hasBefore && becomes (== 0)) message
  where
    becomes :: (Int -> Bool) -> Bool
    becomes holds = holds now && not (hasBefore && holds before)

provided :: Bool -> a -> Maybe a
provided condition x = if condition then Just x else Nothing
