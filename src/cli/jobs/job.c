#include "jobs/job.h"

#include "base/memory.h"
#include "jobs/jacobian.h"
#include "output/table.h"

/* Where the rows of a study go. Either may be NULL. */
typedef struct {
    table *written;
    disr_plot *plotted;
} destination;

/* What depends on the cases and the theories, which the scores have a say in. */
static outcome prepare_outputs(job *self)
{
    const outcome result = jacobian_check(&self->asked);
    return result == OUTCOME_DONE && settings_has(self->asked.given, OPTION_PLOT)
               ? job_plot_new(&self->asked, &self->plotted)
               : result;
}

outcome job_prepare(const settings *given, job *self)
{
    *self = (job){.loaded = DISR_STUDY_NETWORK_INIT};
    outcome result = request_parse(given, &self->asked);
    if (result == OUTCOME_DONE && !settings_has(given, OPTION_SCORES)) {
        result = prepare_outputs(self);
    }
    if (result == OUTCOME_DONE && settings_has(given, OPTION_SIMULATE)) {
        result = simulated_points_new(given, &self->simulation);
    }
    return result;
}

static bool names_users(const request *asked)
{
    const disr_column *column = disr_study_describe(asked->study)->columns;
    while (*column != DISR_COLUMN_NONE && *column != DISR_COLUMN_USER) {
        column++;
    }
    return *column == DISR_COLUMN_USER;
}

/* The lists that earlier jobs write are read in a second pass, when those jobs have run. */
static outcome read_lists(job *self, network *net, bool fed)
{
    disr_study_network *loaded = &self->loaded;
    const struct {
        option_id option;
        uint32_t **users;
        size_t *count;
    } lists[] = {{OPTION_BLOCKED, &self->blocked, &loaded->blocked_count},
                 {OPTION_KEEP, &self->kept, &loaded->keep_count},
                 {OPTION_SOURCES, &self->sources, &loaded->source_count}};
    outcome result = OUTCOME_DONE;
    for (size_t i = 0; i < COUNT_OF(lists) && result == OUTCOME_DONE; i++) {
        if (self->asked.given->is_fed[lists[i].option] == fed) {
            result = network_read_users(net, &self->asked, lists[i].option, lists[i].users,
                                        lists[i].count);
        }
    }
    loaded->blocked = self->blocked;
    loaded->keep = self->kept;
    loaded->sources = self->sources;
    return result;
}

static outcome take_scores(job *self, network *net)
{
    outcome result = network_read_scores(net, &self->asked, &self->scores);
    result = result == OUTCOME_DONE ? request_take_scores(&self->asked, self->scores) : result;
    if (result == OUTCOME_DONE && self->simulation != NULL) {
        result = request_take_scores(&self->simulation->asked, self->scores);
    }
    return result == OUTCOME_DONE ? prepare_outputs(self) : result;
}

outcome job_load(job *self, network *net)
{
    const request *asked = &self->asked;
    disr_study_network *loaded = &self->loaded;
    outcome result = net->is_loaded ? OUTCOME_DONE : network_load(asked, net);
    if (result == OUTCOME_DONE && names_users(asked)) {
        result = network_label(net);
    }
    if (result == OUTCOME_DONE && settings_has(asked->given, OPTION_SCORES)) {
        result = take_scores(self, net);
    }
    loaded->layer_a = net->layers[0];
    loaded->layer_b = net->layers[1];
    loaded->distribution = net->joint;
    loaded->graph = net->graph;
    return result == OUTCOME_DONE ? read_lists(self, net, false) : result;
}

void job_free(job *self)
{
    disr_user_list_free(self->blocked);
    disr_user_list_free(self->kept);
    disr_user_list_free(self->sources);
    request_free(&self->asked);
    simulated_points_free(self->simulation);
    disr_scores_free(self->scores);
    disr_plot_free(self->plotted);
    *self = (job){0};
}

static int deliver(void *context, const double *cells, int plot_only)
{
    const destination *self = context;
    if (self->plotted != NULL &&
        disr_plot_add(self->plotted, 1, DISR_COLUMN_COUNT, cells, plot_only, NULL) != DISR_OK) {
        require_memory(NULL);
    }
    return self->written != NULL && !plot_only && !table_put(self->written, cells);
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
        disr_study_run_cells(asked->study, &self->loaded, deliver, &target, &error);
    progress_end();
    result = status != DISR_OK                              ? report_status(status, NULL, &error)
             : disr_study_describe(asked->study)->disagrees ? OUTCOME_DISAGREES
                                                            : jacobian_save(asked, &self->loaded);
    return target.written ? table_close(target.written, result) : result;
}

outcome job_run(job *self, network *net)
{
    const char *path = self->asked.given->text[OPTION_OUTPUT];
    outcome result = read_lists(self, net, true);
    if (result == OUTCOME_DONE) {
        result = perform(self, &self->asked, net, path ? path : "-");
    }
    if (result == OUTCOME_DONE && self->simulation != NULL) {
        disr_error error;
        const disr_status status = disr_study_follow(
            self->simulation->asked.study, self->asked.study, self->simulation->points, &error);
        result = status != DISR_OK
                     ? report_status(status, NULL, &error)
                     : perform(self, &self->simulation->asked, net, self->simulation->path);
    }
    return result;
}
