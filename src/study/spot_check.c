#include "study/spot_check.h"

#include "base/memory.h"
#include "theory/theory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Time is counted as a process's work and never read from a clock, so that warnings repeat. The
 * check may take LEAST_WORK, about a third of a second, or its share of what the job took at least:
 * to read the graph and lay it out, and to solve each point. */
static const double LEAST_WORK = 6e7;
static const double SHARE_OF_JOB = 1.0 / 3;
static const double JOB_WORK_PER_LINK = 200;
static const double SOLVE_WORK_PER_LINK = 75;

/* A point is not worth preparing unless it leaves as much again for the runs. */
static const double LEAST_SETUPS_PER_SPOT = 2;

/* Points whose sizes are closer than this tend to share their errors. */
static const double DISTINCT_SIZES = 0.1;

typedef struct disr_spot {
    size_t index; /* of its case */
    double beta;
    double rho;
    double seed_fraction;
    uint32_t *blocked; /* NULL if the case's own are */
    size_t blocked_count;
    disr_forecast forecast;
} spot;

/* The reasons to doubt a point. Each picks one. */
typedef enum {
    RISES_STEEPLY,   /* loops act like a lower rate, which matters most where the size depends on it
                      */
    IS_HALFWAY,      /* whole groups may or may not be reached */
    SPREADS_FASTEST, /* a tree or a lattice has large outbreaks that the theory does not know */
    REASONS
} reason;

disr_status disr_spot_check_offer(const disr_case *one, const disr_model *model, double beta,
                                  disr_forecast forecast, double solves)
{
    disr_spot_check *self = one->study->spot_check;
    if (self == NULL || !disr_theory_type_of(model->theory)->wants_spot_check) {
        return DISR_OK;
    }
    /* Such cases are solved in turn, so no other thread is here. */
    DISR_TRY(DISR_RESERVE(self->spots, self->capacity, self->count + 1, one->error));
    spot added = {one->index, beta, model->rho, model->seed_fraction, NULL, 0, forecast};
    if (model->blocked != one->model.blocked && model->blocked_count > 0) {
        added.blocked_count = model->blocked_count;
        added.blocked = disr_allocate(added.blocked_count, sizeof *added.blocked);
        DISR_CHECK_MEMORY(added.blocked, one->error);
        memcpy(added.blocked, model->blocked, added.blocked_count * sizeof *added.blocked);
    }
    self->spots[self->count++] = added;
    self->solves += solves;
    return DISR_OK;
}

void disr_spot_check_release(disr_spot_check *self)
{
    for (size_t i = 0; i < self->count; i++) {
        free(self->spots[i].blocked);
    }
    free(self->spots);
}

static double size_of(const spot *one)
{
    return isnan(one->forecast.r_inf) ? one->forecast.r_mean : one->forecast.r_inf;
}

/* By ln β from the point before, or where each case has one β, from the case before or after. */
static double steepness(const disr_spot_check *self, size_t position, bool has_curves)
{
    const spot *one = &self->spots[position];
    if (!has_curves) {
        const spot *other = position + 1 < self->count ? one + 1 : position > 0 ? one - 1 : one;
        return fabs(size_of(one) - size_of(other));
    }
    if (position == 0 || one[-1].index != one->index || one[-1].beta == one->beta) {
        return 0;
    }
    return fabs((size_of(one) - size_of(one - 1)) / (one->beta - one[-1].beta)) * one->beta;
}

static double doubt(const disr_study *study, size_t position, reason why)
{
    const spot *one = &study->spot_check->spots[position];
    const double size = size_of(one);
    const double undecided = size * fmax(0, 1 - one->rho - size);
    const double tie_break = 1e-6 * (undecided + 1e-6 * one->beta * (1 - one->rho));
    switch (why) {
    case RISES_STEEPLY:
        return steepness(study->spot_check, position, disr_rates(study)->count > 1) + tie_break;
    case IS_HALFWAY:
        return undecided + tie_break;
    default:
        return one->beta + tie_break;
    }
}

/* The most doubtful point that is not among the `count` chosen ones, and if possible unlike them.
 */
static size_t choose(const disr_study *study, const size_t *chosen, size_t count)
{
    const spot *spots = study->spot_check->spots;
    size_t best = 0;
    double most = -1;
    for (size_t i = 0; i < study->spot_check->count; i++) {
        double novelty = 1;
        for (size_t j = 0; j < count; j++) {
            const double distance = fabs(size_of(&spots[i]) - size_of(&spots[chosen[j]]));
            novelty = i == chosen[j] ? 0 : fmin(novelty, (1 + distance / DISTINCT_SIZES) / 2);
        }
        const double score = novelty * doubt(study, i, (reason)count);
        if (novelty > 0 && score > most) {
            most = score;
            best = i;
        }
    }
    return best;
}

static disr_status complete(const disr_study *study, const disr_model *model, spot *one,
                            disr_error *error)
{
    disr_forecast *forecast = &one->forecast;
    disr_solver *solver;
    double variability;
    disr_status status = disr_solver_new(study->present.joint, model, &solver, error);
    if (status == DISR_OK) {
        status =
            disr_solver_outbreaks(solver, 1, &one->beta, &forecast->r_inf, &forecast->p_outbreak,
                                  &forecast->r_mean, &variability, error);
    }
    disr_solver_free(solver);
    return status;
}

static void warn(const disr_study *study, const disr_result_row *row,
                 const disr_trial_verdict *verdict)
{
    const double size = fmax(verdict->predicted, verdict->simulated);
    const int decimals = (int)fmax(3, 2 - floor(log10(size)));
    char place[DISR_MESSAGE_SIZE];
    DISR_CAUTION(study,
                 "%s: the graph theory gives %s of %.*f, but a short simulation gives %.*f "
                 "(standard error %.*f, %zu %s); on this network, rely on ⟦'disr simulate'⟧",
                 disr_result_place(study, row, place),
                 verdict->of_outbreaks ? "an outbreak size" : "a mean final size", decimals,
                 verdict->predicted, decimals, verdict->simulated, decimals,
                 verdict->standard_error, verdict->runs,
                 verdict->of_outbreaks ? "outbreaks" : "runs");
}

static disr_status check_spot(disr_study *study, spot *one, double most_work, double *spent,
                              disr_error *error)
{
    disr_result_row row;
    disr_model model = disr_select_case(study, one->index, &row);
    row.cell[DISR_COLUMN_BETA] = one->beta;
    row.cell[DISR_COLUMN_THEORY] = NAN;
    if (study->setup.command == DISR_COMMAND_PLAN) {
        row.cell[DISR_COLUMN_RHO] = one->rho;
    }
    model.rho = one->rho;
    model.seed_fraction = one->seed_fraction;
    if (one->blocked != NULL) {
        model.blocked = one->blocked;
        model.blocked_count = one->blocked_count;
    }
    model.note = NULL;
    disr_progress end = disr_progress_part(&study->progress, 1, 1);
    disr_model_report_to(&model, &end);
    DISR_TRY(isnan(one->forecast.r_mean) ? complete(study, &model, one, error) : DISR_OK);
    disr_trial_verdict verdict;
    DISR_TRY(disr_try_forecast(study->network.graph, &model, one->beta, &one->forecast, most_work,
                               &verdict, error));
    *spent += verdict.work;
    if (verdict.differs) {
        warn(study, &row, &verdict);
    }
    return DISR_OK;
}

disr_status disr_spot_check_run(disr_study *study, disr_error *error)
{
    const disr_spot_check *self = study->spot_check;
    if (self == NULL || self->count == 0) {
        return DISR_OK;
    }
    const disr_graph_summary *graph = disr_graph_describe(study->network.graph);
    const double job = (double)(graph->links[0] + graph->links[1]) *
                       (JOB_WORK_PER_LINK + SOLVE_WORK_PER_LINK * self->solves);
    const double budget = fmax(LEAST_WORK, SHARE_OF_JOB * job);
    const double affordable =
        budget / (LEAST_SETUPS_PER_SPOT * disr_trial_setup_work(study->network.graph));
    const size_t count = (size_t)fmin(fmin(REASONS, (double)self->count), fmax(1, affordable));
    size_t chosen[REASONS];
    double spent = 0;
    for (size_t i = 0; i < count; i++) {
        chosen[i] = choose(study, chosen, i);
        DISR_TRY(check_spot(study, &self->spots[chosen[i]], (budget - spent) / (double)(count - i),
                            &spent, error));
    }
    return DISR_OK;
}
