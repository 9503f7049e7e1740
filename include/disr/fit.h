/* The parameters that explain observed time courses. docs/fitting.md gives the method. */
#ifndef DISR_FIT_H
#define DISR_FIT_H

#include <disr/distribution.h>
#include <disr/model.h>
#include <disr/observations.h>
#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

typedef enum {
    DISR_FIT_BETA = 0,
    DISR_FIT_LAMBDA = 1,
    DISR_FIT_GAMMA = 2,
    DISR_FIT_FORGET = 3,
    DISR_FIT_LAYER_RATIO = 4
} disr_fit_parameter;

typedef struct {
    size_t size;
    unsigned vary; /* bit p is set to estimate disr_fit_parameter p; the others are the model's */
    int forecast;  /* 0 leaves out the points */
    double beta;   /* if neither β nor λ varies, one of these two is held; the other is NaN */
    double lambda;
    double users; /* 0 takes those of the observations, the graph or the degree counts */
    size_t runs;  /* that are simulated for the intervals; at least 40 */
    uint64_t seed;
    size_t time_count; /* of the points; 0 takes the data's, and goes on to the end of the rumor */
    const double *times; /* since each course's first count; they are borrowed for the call */
} disr_fit_options;

#define DISR_FIT_OPTIONS_INIT                                                                      \
    {                                                                                              \
        sizeof(disr_fit_options), 1U << DISR_FIT_BETA | 1U << DISR_FIT_GAMMA, 0, NAN, NAN, 0, 200, \
            1, 0, NULL                                                                             \
    }

/* Later releases may append members to this and the next two structures. */
typedef struct {
    disr_fit_parameter parameter;
    double estimate; /* NaN, like the next two, if the best fit is on a bound of its range */
    double low;      /* the 95% interval; NaN if too few simulated runs resemble the data */
    double high;
} disr_estimate;

/* The users who are newly reached since the point before. */
typedef struct {
    size_t course;   /* from 0 */
    double t;        /* since the course's first count */
    double observed; /* NaN beyond the data, and between their times */
    double fitted;   /* by the theory at the estimates */
    double low;      /* the 95% band */
    double high;
    double reached; /* the sum of `fitted` so far */
} disr_fitted_point;

/* The model's note function is warned of each flag that is set. */
typedef struct {
    size_t estimates;
    size_t points;
    size_t courses;
    int is_unfinished;    /* the data end before the rumor has clearly passed its peak */
    int is_undetermined;  /* is_wide or is_on_bound */
    int misfits;          /* the data are further from the best fit than simulated runs are */
    int is_rough;         /* so few users were reached that the intervals may hold too seldom */
    int is_wide;          /* the upper end of an interval is several times the lower */
    int is_on_bound;      /* a parameter is, and so has no estimate */
    double seed_fraction; /* the mean of the courses' fitted ones; NaN with sources */
    disr_theory theory; /* the model's, or DISR_THEORY_EXACT if the courses are too long for that */
} disr_fit_summary;

typedef struct disr_fit disr_fit;

/* Fits the model's theory to observations with times, and new or cumulative counts or shares. Each
 * course starts from the users of its first count, unless the model has sources. `model` and
 * `options` may be NULL. The caller frees *fit. Safe to call from several threads.
 * DISR_ERROR_INPUT: the theory is DISR_THEORY_EBCM, the number of users is unknown, times are
 * missing or repeated, or a cumulative count falls. Other errors as for disr_solver_evolve. */
DISR_API disr_status disr_fit_courses(const disr_distribution *distribution,
                                      const disr_model *model,
                                      const disr_observations *observations,
                                      const disr_fit_options *options, disr_fit **fit,
                                      disr_error *error);

/* What these three return belongs to the fit. The last two give NULL beyond the end. */
DISR_API const disr_fit_summary *disr_fit_describe(const disr_fit *fit);
DISR_API const disr_estimate *disr_fit_estimate(const disr_fit *fit, size_t index);
DISR_API const disr_fitted_point *disr_fit_point(const disr_fit *fit, size_t index);

DISR_API void disr_fit_free(disr_fit *fit);

#endif
