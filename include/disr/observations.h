/* Final sizes or time courses that somebody reported, for disr_compare and disr_fit_courses. */
#ifndef DISR_OBSERVATIONS_H
#define DISR_OBSERVATIONS_H

#include <disr/distribution.h>
#include <disr/status.h>

#include <math.h>
#include <stddef.h>

enum {
    DISR_MAX_OBSERVATIONS = 20000000
};

/* Which runs from one seed a mean covers. */
typedef enum {
    DISR_AVERAGE_ALL = 0,
    DISR_AVERAGE_OUTBREAKS = 1
} disr_average;

/* One run, or the mean of several, at its end or at one time. NaN marks what is not given. */
typedef struct {
    size_t size;
    double
        beta; /* this or lambda is needed, unless there is a time; beta holds if both are given */
    double lambda;
    double gamma; /* these four replace the values in the model */
    double rho;
    double delta;
    double correlation;
    double users;          /* the size of the simulated network */
    double value;          /* the final size, or the users reached by time t */
    double standard_error; /* of the mean; NaN for a single run */
    double runs;           /* behind the mean */
    double forget;         /* replaces that in the model */
    double layer_ratio;    /* these three, where they are given, must equal those in the model */
    double time;           /* a disr_time */
    double block_by;       /* a disr_block_by */
    double seed_fraction;  /* must be the same in all observations that give it */
    double block_at;       /* where it is given, must equal that in the model */
    double t;
    double run; /* any number that tells the runs apart; without it, their order does */
    /* These and `value` are all shares, or all counts. A time course needs one of the five. */
    double ignorant;
    double spreader;
    double stifler;
    double newly_reached; /* since the time before */
    double is_date;       /* 1 if t counts days since 1970; this and the next serve messages */
    double line;          /* of the file */
    /* These replace the numbers that the distribution was made with. One that it lacks must be the
     * same in all observations, and is ignored. */
    double layer[2][DISR_LAYER_NUMBERS];
    double shared_users;
    double block_in; /* a disr_block_in; where it is given, must equal that in the model */
} disr_observation;

#define DISR_OBSERVATION_INIT                                                                      \
    {                                                                                              \
        sizeof(disr_observation), NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, \
            NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN,                                 \
            {{NAN, NAN, NAN, NAN}, {NAN, NAN, NAN, NAN}}, NAN, NAN                                 \
    }

typedef struct disr_observations disr_observations;

/* Makes an empty list, which the caller frees. */
DISR_API disr_status disr_observations_new(disr_observations **observations, disr_error *error);

/* Appends a copy of `observation`. Not to be called on one list from two threads at once.
 * DISR_ERROR_INPUT: a value is missing or out of its range, or the list is full. */
DISR_API disr_status disr_observations_add(disr_observations *observations,
                                           const disr_observation *observation, disr_error *error);

DISR_API size_t disr_observations_count(const disr_observations *observations);

/* Entry `index`, or NULL beyond the end. It belongs to the list and lasts until that changes. */
DISR_API const disr_observation *disr_observations_get(const disr_observations *observations,
                                                       size_t index);

DISR_API void disr_observations_free(disr_observations *observations);

#endif
