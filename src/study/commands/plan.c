/* The command plan: the least blocking that keeps R(∞) at or below a target. */
#include "study/spot_check.h"

#include <math.h>
#include <stdlib.h>

/* ρ is rounded up to a multiple of 1/RHO_GRID, so that it still meets the target as printed. */
static const double RHO_GRID = 1e9;

/* The points of a search, less those that the threshold or much blocking makes cheap. */
static const double LEAST_SOLVED = 10;

/* Holds a group's rows back until every δ and score is in. */
typedef struct {
    const disr_study *study;
    disr_results group;
    disr_sink sink;
} ranking;

static void comment_on(const disr_plan *plan, const disr_case *one, const disr_result_row *row)
{
    char place[DISR_MESSAGE_SIZE];
    if (isnan(plan->rho)) {
        DISR_CAUTION(one->study,
                     "%s: no ban from that layer meets the target, and with everyone banned the "
                     "rumor still reaches %.6g; use ⟦--block-in both⟧, or raise ⟦--target⟧",
                     disr_result_place(one->study, row, place), plan->r_inf);
    } else if (plan->rho == 0) {
        DISR_TELL(one->study, "where rho is 0, the target is met without any blocking");
    } else if (plan->rho == 1) {
        DISR_TELL(
            one->study, "where rho is 1, the target is out of reach until everyone is blocked; %s",
            one->model.sources != NULL ? "sources count as reached, so raise ⟦--target⟧"
            : one->model.seed_fraction > 0
                ? "seeds count as reached, so raise ⟦--target⟧ or lower ⟦--seed-fraction⟧"
                : "raise ⟦--target⟧, or block the well-connected first with a larger ⟦--delta⟧");
    }
    if (!isnan(plan->relapse_rho)) {
        DISR_CAUTION(one->study,
                     "%s: rho = %.6g meets the target, but the larger rho = %.6g misses it "
                     "again, because blocking also removes stiflers",
                     disr_result_place(one->study, row, place), plan->rho, plan->relapse_rho);
    }
}

static disr_status offer(const disr_case *one, double beta, const disr_plan *plan)
{
    disr_model model = one->model;
    model.rho = plan->rho;
    const double unknown = plan->r_inf == 0 ? 0 : (double)NAN;
    return disr_spot_check_offer(one, &model, beta, (disr_forecast){plan->r_inf, unknown, unknown},
                                 LEAST_SOLVED);
}

static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    (void)count;
    disr_plan plan = DISR_PLAN_INIT;
    disr_status status =
        disr_plan_blocking(one->network->joint, &one->model, *beta,
                           disr_study_value(one->study, OPTION_TARGET), &plan, one->error);
    if (status == DISR_OK) {
        disr_result_row row = disr_case_row(one, *beta);
        row.cell[DISR_COLUMN_LEAST_RHO] = ceil(plan.rho * RHO_GRID) / RHO_GRID;
        row.cell[DISR_COLUMN_R_INF] = plan.r_inf;
        comment_on(&plan, one, &row);
        status = disr_case_emit(one, &row);
    }
    return status == DISR_OK ? offer(one, *beta, &plan) : status;
}

static disr_status rank(void *context, const disr_result_row *row, disr_error *error)
{
    ranking *self = context;
    const size_t rates = disr_rates(self->study)->count;
    DISR_TRY(disr_results_append(&self->group, row, error));
    if (self->group.count < (size_t)disr_count_cases(self->study, OPTION_DELTA) * rates) {
        return DISR_OK;
    }
    disr_result_row *rows = self->group.rows;
    for (size_t rate = 0; rate < rates; rate++) {
        double least = 1;
        for (size_t i = rate; i < self->group.count; i += rates) {
            least = fmin(least, rows[i].cell[DISR_COLUMN_LEAST_RHO]);
        }
        for (size_t i = rate; i < self->group.count; i += rates) {
            rows[i].cell[DISR_COLUMN_BEST] = rows[i].cell[DISR_COLUMN_LEAST_RHO] == least;
        }
    }
    return disr_results_drain(&self->group, self->sink, error);
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_POINTS, false, NULL, solve};
    ranking ranks = {.study = study, .sink = sink};
    const disr_status status =
        disr_sweep_run(&method, study, NULL, (disr_sink){rank, &ranks}, error);
    free(ranks.group.rows);
    return status;
}

const disr_command_type disr_plan_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_LEAST_RHO, DISR_COLUMN_R_INF,
                DISR_COLUMN_BEST},
    .plotted = {DISR_COLUMN_LEAST_RHO},
    .check = disr_require_rates,
    .run = run,
};
