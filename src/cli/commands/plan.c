/* disr plan: the least blocking that keeps R(∞) at or below a target. */
#include "commands/task.h"

#include <math.h>
#include <stdlib.h>

/* ρ is rounded up to a multiple of 1/RHO_GRID, so that it still meets the target as printed. */
static const double RHO_GRID = 1e9;

/* Holds a group's rows back until every δ and score is in. */
typedef struct {
    const request *asked;
    row_list group;
    row_sink sink;
} ranking;

static void comment_on(const disr_plan *plan, const disr_model *model, const row *values)
{
    if (plan->rho == 0) {
        report_note("where rho is 0, the target is met without any blocking");
    } else if (plan->rho == 1) {
        report_note(
            "where rho is 1, the target is out of reach until everyone is blocked; %s",
            model->seed_fraction > 0
                ? "seeds count as reached, so raise --target or lower --seed-fraction"
                : "raise --target, or block the well-connected first with a larger --delta");
    }
    if (!isnan(plan->relapse_rho)) {
        char *place = row_describe(values);
        report_warning("%s: rho = %.6g meets the target, but the larger rho = %.6g misses it "
                       "again, because blocking also removes stiflers",
                       place, plan->rho, plan->relapse_rho);
        free(place);
    }
}

static disr_status solve(sweep_case *one, size_t count, const double *beta)
{
    (void)count;
    disr_plan plan = DISR_PLAN_INIT;
    const disr_status status = disr_plan_blocking(one->net->joint, &one->model, *beta,
                                                  one->asked->target, &plan, &one->error);
    if (status == DISR_OK) {
        row values = sweep_row(one, *beta);
        values.cell[COLUMN_LEAST_RHO] = ceil(plan.rho * RHO_GRID) / RHO_GRID;
        values.cell[COLUMN_R_INF] = plan.r_inf;
        comment_on(&plan, &one->model, &values);
        sweep_emit(one, &values);
    }
    return status;
}

static bool rank(void *context, const row *values)
{
    ranking *self = context;
    const size_t rates = self->asked->rates.count;
    row_list_append(&self->group, values);
    if (self->group.count < (size_t)request_cases(self->asked, PARAMETER_DELTA) * rates) {
        return true;
    }
    row *rows = self->group.rows;
    for (size_t rate = 0; rate < rates; rate++) {
        double least = 1;
        for (size_t i = rate; i < self->group.count; i += rates) {
            least = fmin(least, rows[i].cell[COLUMN_LEAST_RHO]);
        }
        for (size_t i = rate; i < self->group.count; i += rates) {
            rows[i].cell[COLUMN_BEST] = rows[i].cell[COLUMN_LEAST_RHO] == least;
        }
    }
    return row_list_drain(&self->group, self->sink);
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    static const sweep method = {SPREAD_POINTS, false, NULL, solve};
    ranking ranks = {.asked = asked, .sink = sink};
    const outcome result = sweep_run(&method, asked, net, NULL, (row_sink){rank, &ranks});
    free(ranks.group.rows);
    return result;
}

const task PLAN_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_LEAST_RHO, COLUMN_R_INF, COLUMN_BEST},
    .plotted = {COLUMN_LEAST_RHO},
    .check = request_require_rates,
    .run = run,
};
