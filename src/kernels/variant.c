/* The kernels for one instruction set. The build defines LANES and the VARIANT_ names. */

/* The exponentials are long chains of dependent steps, which GCC interleaves only if asked. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("unroll-loops", "schedule-insns", "sched-pressure", "fp-contract=fast")
#endif

#include "kernels/branch_loops.h"
#include "kernels/class_loops.h"
#include "kernels/ebcm_loops.h"
#include "kernels/generating_loops.h"
#include "kernels/kernels.h"
#include "kernels/slope_loops.h"
#include "kernels/vector_loops.h"

extern const disr_message_kernels VARIANT_FLOAT_MESSAGES, VARIANT_DOUBLE_MESSAGES;

const disr_kernels VARIANT_TABLE = {
    .name = VARIANT_NAME,
    .survivors = survivors,
    .combine_rows = combine_rows,
    .generating = generating,
    .slopes = slopes,
    .decay = decay,
    .ebcm_sums = ebcm_sums,
    .ebcm_rates = ebcm_rates,
    .error_weights = error_weights,
    .accelerate = accelerate,
    .tabulate_histories = tabulate_histories,
    .branch = branch,
    .float_messages = &VARIANT_FLOAT_MESSAGES,
    .double_messages = &VARIANT_DOUBLE_MESSAGES,
};
