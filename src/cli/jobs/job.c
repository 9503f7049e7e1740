#include "jobs/job.h"

#include "jobs/jacobian.h"
#include "output/table.h"

/* Where the rows of a study go. Either may be NULL. */
typedef struct {
    table *written;
    dataset *plotted;
} destination;

outcome job_prepare(const settings *given, job *self)
{
    *self = (job){.loaded = DISR_STUDY_NETWORK_INIT};
    outcome result = request_parse(given, &self->asked);
    if (result == OUTCOME_DONE) {
        result = jacobian_check(&self->asked);
    }
    if (result == OUTCOME_DONE && settings_has(given, OPTION_PLOT)) {
        result = dataset_new(&self->asked, &self->plotted);
    }
    if (result == OUTCOME_DONE && settings_has(given, OPTION_SIMULATE)) {
        result = companion_new(given, &self->simulation);
    }
    return result;
}

outcome job_load(job *self, network *net)
{
    const request *asked = &self->asked;
    disr_study_network *loaded = &self->loaded;
    outcome result = net->joint || net->layers[0] ? OUTCOME_DONE : network_load(asked, net);
    if (result == OUTCOME_DONE) {
        result =
            network_read_users(net, asked, OPTION_BLOCKED, &self->blocked, &loaded->blocked_count);
    }
    if (result == OUTCOME_DONE) {
        result = network_read_users(net, asked, OPTION_KEEP, &self->kept, &loaded->keep_count);
    }
    const command_id command = asked->given->command;
    if (result == OUTCOME_DONE && (command == COMMAND_RISK || command == COMMAND_BLOCK)) {
        result = network_label(net);
    }
    loaded->layer_a = net->layers[0];
    loaded->layer_b = net->layers[1];
    loaded->distribution = net->joint;
    loaded->graph = net->graph;
    loaded->blocked = self->blocked;
    loaded->keep = self->kept;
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

static int deliver(void *context, const disr_result *row)
{
    const destination *self = context;
    if (self->plotted != NULL) {
        dataset_add(self->plotted, row);
    }
    return self->written != NULL && !row->plot_only && !table_put(self->written, row);
}

/* Without a path, the rows only go into the plot. */
static outcome perform(const job *self, const request *asked, const network *net, const char *path)
{
    destination target = {.plotted = self->plotted};
    outcome result =
        path != NULL ? table_open(path, asked, net->labels, &target.written) : OUTCOME_DONE;
    if (result != OUTCOME_DONE) {
        return result;
    }
    disr_error error;
    progress_begin();
    const disr_status status =
        disr_study_run(asked->study, &self->loaded, deliver, &target, &error);
    progress_end();
    result = status != DISR_OK                              ? report_status(status, NULL, &error)
             : disr_study_describe(asked->study)->disagrees ? OUTCOME_DISAGREES
                                                            : jacobian_save(asked, net);
    return target.written ? table_close(target.written, result) : result;
}

outcome job_run(job *self, network *net)
{
    const char *path = self->asked.given->text[OPTION_OUTPUT];
    outcome result = perform(self, &self->asked, net, path ? path : "-");
    if (result == OUTCOME_DONE && self->simulation != NULL) {
        companion_choose_points(self->simulation, &self->asked);
        result = perform(self, &self->simulation->asked, net, self->simulation->path);
    }
    return result;
}
