/* disr describe: what was read, and with --classes, P(k) and who is blocked. */
#include "commands/task.h"

/* Beyond these, a note says that the theories may be off. */
enum {
    FEW_USERS = 1000
};
static const double NOTABLE_SHARE = 0.1;

static void note_weak_assumptions(const disr_graph_summary *graph, double zero_product)
{
    const size_t fewer_links = graph->links[graph->links[1] < graph->links[0]];
    if (graph->users < FEW_USERS) {
        report_note("the theories assume a large network, and this one has %zu users; check them "
                    "with 'disr simulate'",
                    graph->users);
    }
    if ((double)graph->shared_links > NOTABLE_SHARE * (double)fewer_links) {
        report_note("ebcm and exact assume that the layers have no links in common, and %.0f%% of "
                    "the smaller layer's links are shared; use --theory graph",
                    100 * (double)graph->shared_links / (double)fewer_links);
    }
    if (zero_product > NOTABLE_SHARE) {
        report_note(
            "%.0f%% of the users have K = k_A k_B = 0, lacking links in a layer; they are "
            "blocked last for delta > 0 and first for delta < 0, unless --block-by says otherwise",
            100 * zero_product);
    }
}

static disr_status summarise(sweep_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    const disr_distribution_summary *degrees = disr_distribution_describe(one->net->joint);
    row values = one->parameters;
    values.cell[COLUMN_CLASSES] = (double)degrees->classes;
    values.cell[COLUMN_MEAN_A] = degrees->mean[0];
    values.cell[COLUMN_MEAN_B] = degrees->mean[1];
    values.cell[COLUMN_MAX_A] = degrees->max[0];
    values.cell[COLUMN_MAX_B] = degrees->max[1];
    values.cell[COLUMN_SPEARMAN] = degrees->spearman;
    if (one->net->graph != NULL) {
        const disr_graph_summary *graph = disr_graph_describe(one->net->graph);
        values.cell[COLUMN_USERS] = (double)graph->users;
        values.cell[COLUMN_LINKS_A] = (double)graph->links[0];
        values.cell[COLUMN_LINKS_B] = (double)graph->links[1];
        values.cell[COLUMN_SHARED_LINKS] = (double)graph->shared_links;
        values.cell[COLUMN_ISOLATED] = (double)graph->isolated;
        int is_estimate = 0;
        const disr_status status = disr_graph_clustering(
            one->net->graph, &values.cell[COLUMN_CLUSTERING], &is_estimate, &one->error);
        if (status != DISR_OK) {
            return status;
        }
        if (is_estimate) {
            report_note("the clustering coefficient is estimated from a sample of the links");
        }
        note_weak_assumptions(graph, graph->links[1] > 0 ? degrees->zero_product : 0);
    }
    sweep_emit(one, &values);
    return DISR_OK;
}

static disr_status list_classes(sweep_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    const disr_distribution *joint = one->net->joint;
    row values = one->parameters;
    for (size_t i = 0; i < disr_distribution_describe(joint)->classes && !one->stopped; i++) {
        uint32_t k_a, k_b;
        const disr_status status =
            disr_distribution_class(joint, i, &k_a, &k_b, &values.cell[COLUMN_P], &one->error);
        if (status != DISR_OK) {
            return status;
        }
        values.cell[COLUMN_K_A] = k_a;
        values.cell[COLUMN_K_B] = k_b;
        values.cell[COLUMN_P_BLOCKED] = disr_solver_blocked(one->solver, k_a, k_b);
        sweep_emit(one, &values);
    }
    return DISR_OK;
}

static outcome run_summary(const request *asked, network *net, row_sink sink)
{
    static const sweep method = {SPREAD_NOTHING, false, NULL, summarise};
    return sweep_run(&method, asked, net, NULL, sink);
}

static outcome run_classes(const request *asked, network *net, row_sink sink)
{
    static const sweep method = {SPREAD_NOTHING, true, NULL, list_classes};
    return sweep_run(&method, asked, net, NULL, sink);
}

const task DESCRIBE_TASK = {
    .columns = {COLUMN_USERS, COLUMN_LINKS_A, COLUMN_LINKS_B, COLUMN_SHARED_LINKS, COLUMN_ISOLATED,
                COLUMN_CLASSES, COLUMN_MEAN_A, COLUMN_MEAN_B, COLUMN_MAX_A, COLUMN_MAX_B,
                COLUMN_SPEARMAN, COLUMN_CLUSTERING},
    .ignores_model = true,
    .run = run_summary,
};

const task CLASSES_TASK = {
    .columns = {COLUMN_K_A, COLUMN_K_B, COLUMN_P, COLUMN_P_BLOCKED},
    .plotted = {COLUMN_P, COLUMN_P_BLOCKED},
    .run = run_classes,
};
