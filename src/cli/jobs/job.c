#include "jobs/job.h"

#include "commands/transition.h"
#include "output/table.h"

/* Where the rows of a task go. Either may be NULL. */
typedef struct {
    table *written;
    dataset *plotted;
} destination;

static void select_columns(const task *work, const request *asked, column_id *columns)
{
    for (parameter_id i = 0; i < PARAMETER_COUNT; i++) {
        if (request_shows(asked, i) && (!work->ignores_model || i == PARAMETER_RS)) {
            *columns++ = (column_id)(COLUMN_THEORY + i);
        }
    }
    for (const column_id *column = work->columns; *column != COLUMN_NONE; column++) {
        *columns++ = *column;
    }
    *columns = COLUMN_NONE;
}

outcome job_prepare(const settings *given, job *self)
{
    *self = (job){.work = task_for(given)};
    outcome result = request_parse(given, &self->asked);
    if (result == OUTCOME_DONE && self->work->check != NULL) {
        result = self->work->check(&self->asked);
    }
    if (result == OUTCOME_DONE && settings_has(given, OPTION_PLOT)) {
        column_id columns[MAX_COLUMNS];
        select_columns(self->work, &self->asked, columns);
        result = dataset_new(&self->asked, columns, self->work->plotted, &self->plotted);
    }
    if (result == OUTCOME_DONE && settings_has(given, OPTION_SIMULATE)) {
        result = companion_new(given, &self->simulation);
    }
    return result;
}

outcome job_load(job *self, network *net)
{
    disr_model *model = &self->asked.model;
    outcome result = net->joint ? OUTCOME_DONE : network_load(&self->asked, net);
    if (result == OUTCOME_DONE) {
        result = network_read_users(net, &self->asked, OPTION_BLOCKED, &self->blocked,
                                    &model->blocked_count);
    }
    if (result == OUTCOME_DONE) {
        result = network_read_users(net, &self->asked, OPTION_KEEP, &self->kept,
                                    &self->asked.keep_count);
    }
    self->asked.keep = self->kept;
    model->blocked = self->blocked;
    if (self->simulation != NULL) {
        self->simulation->asked.model.blocked = model->blocked;
        self->simulation->asked.model.blocked_count = model->blocked_count;
    }
    return result;
}

void job_free(job *self)
{
    disr_user_list_free(self->blocked);
    disr_user_list_free(self->kept);
    request_free(&self->asked);
    companion_free(self->simulation);
    dataset_free(self->plotted);
    *self = (job){0};
}

static bool deliver(void *context, const row *values)
{
    const destination *self = context;
    if (self->plotted != NULL) {
        dataset_add(self->plotted, values);
    }
    return self->written == NULL || values->plot_only || table_put(self->written, values);
}

/* Without a path, the rows only go into the plot. */
static outcome perform(const request *asked, network *net, const char *path, dataset *plotted)
{
    const task *work = task_for(asked->given);
    destination target = {.plotted = plotted};
    if (path != NULL) {
        column_id columns[MAX_COLUMNS];
        select_columns(work, asked, columns);
        const outcome opened = table_open(path, asked, columns, &target.written);
        if (opened != OUTCOME_DONE) {
            return opened;
        }
    }
    const outcome result = work->run(asked, net, (row_sink){deliver, &target});
    return target.written ? table_close(target.written, result) : result;
}

outcome job_run(job *self, network *net)
{
    request *asked = &self->asked;
    const char *path = asked->given->text[OPTION_OUTPUT];
    outcome result = OUTCOME_DONE;
    if (asked->rates.count == 0 && self->work->default_steps > 0) {
        result = transition_choose_rates(asked, net, self->work->default_steps);
    }
    if (result == OUTCOME_DONE) {
        result = perform(asked, net, path ? path : "-", self->plotted);
    }
    if (result == OUTCOME_DONE && self->simulation != NULL) {
        companion_choose_points(self->simulation, asked);
        result = perform(&self->simulation->asked, net, self->simulation->path, self->plotted);
    }
    return result;
}
