/* Products over many neighbours fade through the subnormal numbers, which some processors take a
 * hundred times longer for. Between these two calls, this thread takes them for zero. */
#ifndef DISR_BASE_SUBNORMALS_H
#define DISR_BASE_SUBNORMALS_H

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

static inline unsigned disr_subnormals_off(void)
{
#ifdef __SSE2__
    const unsigned host = _mm_getcsr();
    _mm_setcsr(host | _MM_FLUSH_ZERO_ON);
    return host;
#else
    return 0;
#endif
}

static inline void disr_subnormals_restore(unsigned host)
{
#ifdef __SSE2__
    _mm_setcsr(host);
#else
    (void)host;
#endif
}

#endif
