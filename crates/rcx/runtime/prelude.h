#include <conio.h>
#include <dmotor.h>
#include <dsensor.h>
#include <time.h>
#include <tm.h>
#include <unistd.h>

/* All data is made of these, so it has the same layout on the brick and on a host. */
typedef short word;
typedef unsigned short uword;

/* Why a program ends. A value that could not be computed has the negative as its tag. */
enum {
  HR_TERMINATED,
  HR_NO_VALUE,
  HR_ERROR,
  HR_DIVISION_BY_ZERO,
  HR_OVERFLOW,
  HR_TOO_MANY_PROCESSES,
  HR_TOO_DEEP,
  HR_STOPPED
};
