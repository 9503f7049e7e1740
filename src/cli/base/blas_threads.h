#ifndef CLI_BLAS_THREADS_H
#define CLI_BLAS_THREADS_H

/* Keeps OpenBLAS, if that is the BLAS in use, to the calling thread. */
void blas_threads_stop(void);

#endif
