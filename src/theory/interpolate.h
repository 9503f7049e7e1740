/* A curve of many β from a few of them, in any theory; docs/numerics.md has the method. */
#ifndef DISR_THEORY_INTERPOLATE_H
#define DISR_THEORY_INTERPOLATE_H

#include "theory/solver.h"

/* The theory's `curve`. Whatever it cannot interpolate cheaply and well, it solves point by point.
 */
disr_status disr_interpolate_curve(disr_solver *solver, const disr_curve *curve, disr_error *error);

#endif
