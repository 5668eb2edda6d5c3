--- What properties are made of. `Test.Prop` and the easycheck package both
--- build these, and a test runner takes them apart.
module Test.Prop.Types (Prop (..), PropIO (..), Test (..), Result (..)) where

--- A property is the list of its tests, which may be infinite.
data Prop = Prop [Test]

--- A property of an action. Given whether to be quiet and the property's name,
--- it runs the test, and gives a message if that fails.
data PropIO = PropIO (Bool -> String -> IO (Maybe String))

--- A result, the arguments that led to it, and its labels.
data Test = Test Result [String] [String]

--- How a test ended.
data Result
  = Undef                     -- ^ Its precondition does not hold.
  | Ok                        -- ^ It passed.
  | Falsified [String]        -- ^ It failed, on these values.
  | Ambigious [Bool] [String] -- ^ It had several verdicts, on these values.
