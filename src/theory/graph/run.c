#include "theory/graph/run.h"

#include "base/error.h"
#include "theory/graph/forecast.h"
#include "theory/graph/time_change.h"

/* In spans. An ordinary run is over before a stop test costs anything. */
static const double FIRST_TEST = 16;

typedef struct {
    const disr_graph_problem *problem;
    const disr_graph_end *end;
} job;

static void fill_in(const disr_graph_forecast *self, const double *reached, double *values)
{
    const size_t users = self->recursion.problem->adjacency->users;
    for (size_t user = 0; user < users; user++) {
        values[user] = reached[self->recursion.ellpack->rank[user]];
    }
    disr_graph_recursion_collect(&self->recursion, values + users);
}

static disr_status step_to_end(disr_graph_forecast *self, const disr_stop_test *stop_test,
                               double *values, disr_error *error)
{
    const disr_graph_recursion *recursion = &self->recursion;
    for (double next_test = FIRST_TEST * self->span;
         !disr_graph_forecast_holds(self) && recursion->time < recursion->schedule.last_time;) {
        if (stop_test->apply != NULL && recursion->t >= next_test && !disr_awaits_seeds(self)) {
            int is_enough = 0;
            fill_in(self, recursion->step.reached, values);
            DISR_TRY(stop_test->apply(stop_test->context, recursion->t, &is_enough, error));
            if (is_enough) {
                return DISR_OK;
            }
            next_test = 2 * recursion->t;
        }
        DISR_TRY(disr_graph_forecast_step(self, error));
    }
    fill_in(self, self->final, values);
    return DISR_OK;
}

static disr_status run(void *context, const disr_setting *setting, const disr_schedule *schedule,
                       double *values, double *steps, disr_error *error)
{
    const job *self = context;
    disr_graph_forecast forecast;
    disr_status status =
        disr_graph_forecast_start(&forecast, self->problem, setting, schedule, error);
    if (status == DISR_OK) {
        status = step_to_end(&forecast, &self->end->stop_test, values, error);
    }
    *steps = forecast.recursion.t;
    disr_graph_forecast_release(&forecast);
    return status;
}

disr_status disr_graph_run_to_end(const disr_graph_problem *problem, const disr_setting *setting,
                                  const disr_graph_end *end, disr_error *error)
{
    const disr_adjacency *adjacency = problem->adjacency;
    const disr_run_results results = {.run = run,
                                      .context = &(job){problem, end},
                                      .count = adjacency->users + adjacency->slots,
                                      .tested = adjacency->users,
                                      .divisor = problem->for_each_user ? 0 : problem->users};
    disr_schedule schedule;
    DISR_TRY(disr_plan_schedule(problem, setting, 0,
                                end->last_step > 0 ? end->last_step : (double)INFINITY, &schedule,
                                error));
    return disr_run_on_schedule(&results, setting, &schedule, end->values, error);
}
