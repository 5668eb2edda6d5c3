-- Numbers ---------------------------------------------------------------------

--- Types with addition and multiplication. An instance defines everything but
--- one of `-` and `negate`.
class Num a where
  --- Addition.
  (+) :: a -> a -> a

  --- Subtraction.
  (-) :: a -> a -> a
  x - y = x + negate y

  --- Multiplication.
  (*) :: a -> a -> a

  --- The same number with the opposite sign, also written `-x`.
  negate :: a -> a
  negate x = 0 - x

  --- The absolute value.
  abs :: a -> a

  --- The sign: -1, 0 or 1.
  signum :: a -> a

  --- Converts an integer. An integer literal stands for this, applied to it.
  fromInt :: Int -> a

instance Num Int where
  x + y     = intAdd x y
  x - y     = intSub x y
  x * y     = intMul x y
  negate x  = intSub 0 x
  abs x     = if x < 0 then negate x else x
  signum x  = if x < 0 then negate 1 else if x == 0 then 0 else 1
  fromInt n = n

instance Num Float where
  x + y     = floatAdd x y
  x - y     = floatSub x y
  x * y     = floatMul x y
  negate x  = floatMul (floatSub 0.0 1.0) x
  abs x     = if x < 0.0 then negate x else x
  signum x  = if x < 0.0 then negate 1.0 else if x == 0.0 then 0.0 else 1.0
  fromInt n = intToFloat n

--- Numbers with division. An instance defines `fromFloat`, and `/` or `recip`.
class Num a => Fractional a where
  --- Division.
  (/) :: a -> a -> a
  x / y = x * recip y

  --- One divided by the number.
  recip :: a -> a
  recip x = 1.0 / x

  --- Converts a `Float`. A literal like `0.5` stands for this, applied to it.
  fromFloat :: Float -> a

instance Fractional Float where
  x / y       = floatDiv x y
  fromFloat x = x

--- Numbers that lie on the real line.
class (Num a, Ord a) => Real a where
  --- The nearest `Float`.
  toFloat :: a -> Float

instance Real Int where
  toFloat n = intToFloat n

instance Real Float where
  toFloat x = x

--- Whole numbers. An instance defines `divMod`, `quotRem` and `toInt`.
class (Real a, Enum a) => Integral a where
  --- Division that rounds down: `div (-7) 2` is -4.
  div :: a -> a -> a
  div x y = fst (divMod x y)

  --- What `div` leaves over. It has the sign of the divisor.
  mod :: a -> a -> a
  mod x y = snd (divMod x y)

  --- Division that rounds towards zero: `quot (-7) 2` is -3.
  quot :: a -> a -> a
  quot x y = fst (quotRem x y)

  --- What `quot` leaves over. It has the sign of the dividend.
  rem :: a -> a -> a
  rem x y = snd (quotRem x y)

  --- `div` and `mod` together.
  divMod :: a -> a -> (a, a)

  --- `quot` and `rem` together.
  quotRem :: a -> a -> (a, a)

  --- The same number as an `Int`.
  toInt :: a -> Int

instance Integral Int where
  div x y     = intDiv x y
  mod x y     = intMod x y
  quot x y    = intQuot x y
  rem x y     = intRem x y
  divMod x y  = (intDiv x y, intMod x y)
  quotRem x y = (intQuot x y, intRem x y)
  toInt n     = n

--- Whether a number is divisible by two.
even :: Integral a => a -> Bool
even n = n `rem` 2 == 0

--- Whether a number is not divisible by two.
odd :: Integral a => a -> Bool
odd n = not (even n)

--- Converts a whole number to any numeric type.
fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInt (toInt n)

--- Converts a number to any fractional type, by way of `Float`.
realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromFloat (toFloat x)

--- Raises a number to a whole power. A negative exponent is an error.
(^) :: (Num a, Integral b) => a -> b -> a
x ^ n | n < 0     = error "(^): the exponent is negative"
      | n == 0    = 1
      | otherwise = positivePower x n

positivePower :: (Num a, Integral b) => a -> b -> a
positivePower x n = foldl1 (flip (*)) (factors x n)
  where
    -- The squares that the binary digits of the exponent select.
    factors square k
      | k == 1    = [square]
      | even k    = higher
      | otherwise = square : higher
      where higher = factors (square * square) (k `quot` 2)

--- Numbers that can be rounded. An instance defines `properFraction`.
class (Real a, Fractional a) => RealFrac a where
  --- The whole part and the rest, both with the sign of the number.
  properFraction :: Integral b => a -> (b, a)

  --- Rounds towards zero.
  truncate :: Integral b => a -> b
  truncate x = fst (properFraction x)

  --- Rounds to the nearest whole number. `Float` rounds a half away from zero.
  round :: Integral b => a -> b
  round x = case compare (abs rest) 0.5 of
      LT -> whole
      EQ -> if even whole then whole else outer
      GT -> outer
    where (whole, rest) = properFraction x
          outer         = if rest < 0 then whole - 1 else whole + 1

  --- Rounds up.
  ceiling :: Integral b => a -> b
  ceiling x = if rest > 0 then whole + 1 else whole
    where (whole, rest) = properFraction x

  --- Rounds down.
  floor :: Integral b => a -> b
  floor x = if rest < 0 then whole - 1 else whole
    where (whole, rest) = properFraction x

instance RealFrac Float where
  properFraction x = (fromInt whole, x - intToFloat whole)
    where whole = floatTruncate x

  truncate x = fromInt (floatTruncate x)
  round x    = fromInt (floatRound x)

--- Numbers with roots, logarithms and trigonometry. Angles are in radians.
class Fractional a => Floating a where
  --- The circumference of a circle of diameter 1.
  pi :: a

  --- The exponential function.
  exp :: a -> a

  --- The natural logarithm.
  log :: a -> a

  --- The square root.
  sqrt :: a -> a
  sqrt x = x ** 0.5

  --- Raises a number to any power.
  (**) :: a -> a -> a
  x ** y = exp (log x * y)

  --- `logBase b x` is the logarithm of `x` to the base `b`.
  logBase :: a -> a -> a
  logBase base x = log x / log base

  --- The sine.
  sin :: a -> a

  --- The cosine.
  cos :: a -> a

  --- The tangent.
  tan :: a -> a
  tan x = sin x / cos x

  --- The inverse of `sin`.
  asin :: a -> a

  --- The inverse of `cos`.
  acos :: a -> a

  --- The inverse of `tan`.
  atan :: a -> a

  --- The hyperbolic sine.
  sinh :: a -> a

  --- The hyperbolic cosine.
  cosh :: a -> a

  --- The hyperbolic tangent.
  tanh :: a -> a
  tanh x = sinh x / cosh x

  --- The inverse of `sinh`.
  asinh :: a -> a

  --- The inverse of `cosh`.
  acosh :: a -> a

  --- The inverse of `tanh`.
  atanh :: a -> a

instance Floating Float where
  pi    = 3.141592653589793
  exp   = floatExp
  log   = floatLog
  sqrt  = floatSqrt
  (**)  = floatPower
  sin   = floatSin
  cos   = floatCos
  tan   = floatTan
  asin  = floatAsin
  acos  = floatAcos
  atan  = floatAtan
  sinh  = floatSinh
  cosh  = floatCosh
  tanh  = floatTanh
  asinh = floatAsinh
  acosh = floatAcosh
  atanh = floatAtanh

intAdd, intSub, intMul, intDiv, intMod, intQuot, intRem :: Int -> Int -> Int
intAdd, intSub, intMul, intDiv, intMod, intQuot, intRem external

floatAdd, floatSub, floatMul, floatDiv :: Float -> Float -> Float
floatAdd, floatSub, floatMul, floatDiv external

intToFloat :: Int -> Float
intToFloat external

floatTruncate, floatRound :: Float -> Int
floatTruncate, floatRound external

floatExp, floatLog, floatSqrt :: Float -> Float
floatExp, floatLog, floatSqrt external

floatPower :: Float -> Float -> Float
floatPower external

floatSin, floatCos, floatTan, floatAsin, floatAcos, floatAtan :: Float -> Float
floatSin, floatCos, floatTan, floatAsin, floatAcos, floatAtan external

floatSinh, floatCosh, floatTanh :: Float -> Float
floatSinh, floatCosh, floatTanh external

floatAsinh, floatAcosh, floatAtanh :: Float -> Float
floatAsinh, floatAcosh, floatAtanh external
