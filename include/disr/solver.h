/* The theories, for one distribution and one model.
 *
 * A solver caches work between calls, so one thread at a time may use it. Any number of solvers
 * may share a distribution. Results depend neither on earlier calls nor on the number of threads.
 *
 * Every function here that returns a status can give DISR_ERROR_INPUT for a β that fails
 * disr_model_check_beta, DISR_ERROR_SOLVER if a numerical method fails, DISR_ERROR_ACCURACY if the
 * tolerance cannot be met in bounded time, and DISR_ERROR_CANCELLED from the model's progress.
 */
#ifndef DISR_SOLVER_H
#define DISR_SOLVER_H

#include <disr/distribution.h>
#include <disr/model.h>
#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

typedef struct disr_solver disr_solver;

/* Works out who is blocked. The model is copied, and may be NULL for the defaults. The
 * distribution is borrowed: it must outlive the solver, which the caller frees.
 * DISR_ERROR_INPUT: the model fails disr_model_check, it blocks or scores a user who does not
 * exist, or its theory needs links and the distribution was not made from a graph. */
DISR_API disr_status disr_solver_new(const disr_distribution *distribution, const disr_model *model,
                                     disr_solver **solver, disr_error *error);

DISR_API void disr_solver_free(disr_solver *solver);

/* The chance that a user with these degrees is blocked, or banned from one layer; with a list, the
 * share of users on it. */
DISR_API double disr_solver_blocked(const disr_solver *solver, uint32_t degree_a,
                                    uint32_t degree_b);

/* R(∞), the share of all users that the rumor reaches, for `count` values of β. From a single seed
 * it is the size of an outbreak, and 0 up to β_c. Many values are interpolated, within the
 * tolerance, unless the model says otherwise. */
DISR_API disr_status disr_solver_curve(disr_solver *solver, size_t count, const double *beta,
                                       double *r_inf, disr_error *error);

/* The same from the theory's equations as they are printed, which are slow, and meant for checking.
 * In the graph theory they have no clusters. DISR_ERROR_INPUT: the model has a seed fraction below
 * 1e-10, sources, late blocking or continuous time, or there are over a million degree classes. */
DISR_API disr_status disr_solver_plain_curve(disr_solver *solver, size_t count, const double *beta,
                                             double *r_inf, disr_error *error);

/* The curve, and what an average over all runs shows: the chance p of an outbreak, the mean size,
 * and the variability. From a single seed these are p R(∞) and sqrt((1 - p)/p), which is NaN where
 * p = 0; from several, the variability is NaN. Each array has `count` entries. DISR_ERROR_INPUT:
 * the theory has no outbreaks, or none from several seeds and the model has those. */
DISR_API disr_status disr_solver_outbreaks(disr_solver *solver, size_t count, const double *beta,
                                           double *r_inf, double *p_outbreak, double *r_mean,
                                           double *variability, disr_error *error);

/* For each user of the graph, the chance to be blocked, to be reached, and to start an outbreak if
 * unblocked and the only seed. The mean of `p_reached` is R(∞) from a single seed, and else the
 * mean size of all runs. Each entry is within the tolerance, and any array may be NULL.
 * DISR_ERROR_INPUT: the theory does not tell users apart. */
DISR_API disr_status disr_solver_risk(disr_solver *solver, double beta, double *p_blocked,
                                      double *p_reached, double *p_outbreak, disr_error *error);

/* The same for each class, in the order of disr_distribution_class. Weighted by the classes'
 * probabilities, `p_reached` sums to R(∞). `p_outbreak` is NaN in a theory without outbreaks.
 * DISR_ERROR_INPUT: the theory tells users apart. */
DISR_API disr_status disr_solver_class_risk(disr_solver *solver, double beta, double *p_blocked,
                                            double *p_reached, double *p_outbreak,
                                            disr_error *error);

/* The share that R(∞) holds of the users who have links in layer A, blocked ones included, and
 * likewise for B. It is NaN for an empty layer. Every one of the `count` points is solved. */
DISR_API disr_status disr_solver_layers(disr_solver *solver, size_t count, const double *beta,
                                        double *r_inf_a, double *r_inf_b, disr_error *error);

/* How the leading eigenvalue of the Jacobian is found. */
typedef enum {
    DISR_METHOD_REDUCED = 0, /* from the 2 × 2 form */
    DISR_METHOD_DENSE = 1,   /* from the whole block matrix; DISR_THEORY_EBCM only */
    DISR_METHOD_PLAIN = 2 /* in a study, selects disr_solver_plain_curve; it gives no eigenvalue */
} disr_method;

/* β_c, or infinity if no possible λ gives an outbreak. It is good to 1e-8 relative; on a graph, to
 * a tenth of the tolerance if that is more. */
DISR_API disr_status disr_solver_threshold(disr_solver *solver, disr_method method, double *beta_c,
                                           disr_error *error);

/* The leading eigenvalue ν of the paper's Jacobian for `count` values of β.
 * DISR_ERROR_INPUT: the theory is not DISR_THEORY_EBCM. */
DISR_API disr_status disr_solver_spectrum(disr_solver *solver, disr_method method, size_t count,
                                          const double *beta, double *nu, disr_error *error);

/* The reproduction number r0, which is 1 at β_c, for `count` values of β.
 * DISR_ERROR_INPUT: the theory has a Jacobian instead. */
DISR_API disr_status disr_solver_reproduction(disr_solver *solver, size_t count, const double *beta,
                                              double *r0, disr_error *error);

/* The matrix that DISR_METHOD_DENSE uses: *order × *order entries, column by column, for the
 * unknowns ζ_A, ζ_B, η^R_A, η^R_B of each class. It belongs to the solver, and lasts until the next
 * call on it. DISR_ERROR_INPUT: the theory is not DISR_THEORY_EBCM, or the matrix is too large. */
DISR_API disr_status disr_solver_jacobian(disr_solver *solver, double beta, size_t *order,
                                          const double **entries, disr_error *error);

/* Shares of all users at one time. Later releases may append members. */
typedef struct {
    double t;
    double blocked;
    double ignorant;
    double spreader;
    double stifler;
    double reached; /* spreader + stifler */
} disr_state;

typedef struct disr_course disr_course;

/* The time course at `count` rising times, which are whole if theory and model have steps. With a
 * count of 0 it picks evenly spaced times until the rumor has died out. The caller frees *course.
 * DISR_ERROR_INPUT: the model has no seed fraction, or a time is negative or out of order. */
DISR_API disr_status disr_solver_evolve(disr_solver *solver, double beta, size_t count,
                                        const double *times, disr_course **course,
                                        disr_error *error);

DISR_API size_t disr_course_count(const disr_course *course);

/* State `index`, or NULL beyond the end. It belongs to the course and lasts as long as it does. */
DISR_API const disr_state *disr_course_get(const disr_course *course, size_t index);

DISR_API void disr_course_free(disr_course *course);

#endif
