/* Curry's arithmetic in 16 bits, and the calls of functions. */

HR_OPTIONAL word hr_sum_overflows(word a, word b) {
  return b > 0 ? a > 32767 - b : a < -32767 - 1 - b;
}

HR_OPTIONAL word hr_difference_overflows(word a, word b) {
  return b < 0 ? a > 32767 + b : a < -32767 - 1 + b;
}

HR_OPTIONAL word hr_product_overflows(word a, word b) {
  long product = (long)a * b;
  return product != (word)product;
}

/* `div` and `mod` round down, and `quot` and `rem` towards zero. */
enum { HR_QUOT, HR_REM, HR_DIV, HR_MOD };

/* Long division by hand, because not every ROM that brickOS runs on divides correctly. */
HR_OPTIONAL word hr_divide(word a, word b, word kind) {
  uword quotient = a < 0 ? -(uword)a : a, divisor = b < 0 ? -(uword)b : b, rest = 0;
  for (word bit = 0; bit < 16; bit++) {
    rest = rest << 1 | (quotient >= 0x8000);
    quotient <<= 1;
    if (rest >= divisor) {
      rest -= divisor;
      quotient++;
    }
  }
  if (a < 0) rest = -rest;
  if ((a ^ b) < 0) {
    quotient = -quotient;
    if (rest && kind >= HR_DIV) {
      quotient--;
      rest += b;
    }
  }
  return kind & 1 ? rest : quotient;
}

/* The brick has no guard below a stack, so a recursion counts its depth. */
#define HR_DEEPEST_CALL 128
HR_OPTIONAL word hr_depth;
#define HR_ENTER() if (++hr_depth > HR_DEEPEST_CALL) hr_end(HR_TOO_DEEP)
#define HR_RETURN(value) return hr_depth--, value
