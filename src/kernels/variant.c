/* The kernels for one instruction set. The build defines LANES, VARIANT_TABLE and VARIANT_NAME. */
#include "kernels/class_loops.h"
#include "kernels/ebcm_loops.h"
#include "kernels/generating_loops.h"
#include "kernels/kernels.h"
#include "kernels/vector_loops.h"

const disr_kernels VARIANT_TABLE = {
    .name = VARIANT_NAME,
    .survivors = survivors,
    .combine_rows = combine_rows,
    .generating = generating,
    .ebcm_sums = ebcm_sums,
    .ebcm_rates = ebcm_rates,
    .error_weights = error_weights,
    .accelerate = accelerate,
};
