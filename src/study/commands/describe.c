/* The command describe: what was read, and with --classes, P(k) and who is blocked. */
#include "study/sweep.h"

/* Beyond these, a note says that the theories may be off. */
enum {
    FEW_USERS = 1000
};
static const double NOTABLE_SHARE = 0.1;

static void note_weak_assumptions(const disr_case *one, const disr_graph_summary *graph,
                                  double zero_product)
{
    const size_t fewer_links = graph->links[graph->links[1] < graph->links[0]];
    if (graph->users < FEW_USERS) {
        DISR_TELL(one->study,
                  "the theories assume a large network, and this one has %zu users; check them "
                  "with ⟦'disr simulate'⟧",
                  graph->users);
    }
    if ((double)graph->shared_links > NOTABLE_SHARE * (double)fewer_links) {
        DISR_TELL(one->study,
                  "ebcm and exact assume that the layers have no links in common, and %.0f%% of "
                  "the smaller layer's links are shared; use ⟦--theory graph⟧",
                  100 * (double)graph->shared_links / (double)fewer_links);
    }
    if (zero_product > NOTABLE_SHARE) {
        DISR_TELL(one->study,
                  "%.0f%% of the users have K = k_A k_B = 0, lacking links in a layer; they are "
                  "blocked last for delta > 0 and first for delta < 0, unless ⟦--block-by⟧ says "
                  "otherwise",
                  100 * zero_product);
    }
}

static disr_status summarise(disr_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    const disr_distribution_summary *degrees = disr_distribution_describe(one->network->joint);
    disr_result_row row = one->parameters;
    row.cell[DISR_COLUMN_CLASSES] = (double)degrees->classes;
    row.cell[DISR_COLUMN_MEAN_A] = degrees->mean[0];
    row.cell[DISR_COLUMN_MEAN_B] = degrees->mean[1];
    row.cell[DISR_COLUMN_MAX_A] = degrees->max[0];
    row.cell[DISR_COLUMN_MAX_B] = degrees->max[1];
    row.cell[DISR_COLUMN_SPEARMAN] = degrees->spearman;
    if (one->study->network.graph != NULL) {
        const disr_graph_summary *graph = disr_graph_describe(one->study->network.graph);
        row.cell[DISR_COLUMN_USERS] = (double)graph->users;
        row.cell[DISR_COLUMN_LINKS_A] = (double)graph->links[0];
        row.cell[DISR_COLUMN_LINKS_B] = (double)graph->links[1];
        row.cell[DISR_COLUMN_SHARED_LINKS] = (double)graph->shared_links;
        row.cell[DISR_COLUMN_ISOLATED] = (double)graph->isolated;
        int is_estimate = 0;
        DISR_TRY(disr_graph_clustering(one->study->network.graph, &row.cell[DISR_COLUMN_CLUSTERING],
                                       &is_estimate, one->error));
        if (is_estimate) {
            DISR_TELL(one->study,
                      "the clustering coefficient is estimated from a sample of the links");
        }
        note_weak_assumptions(one, graph, graph->links[1] > 0 ? degrees->zero_product : 0);
    }
    return disr_case_emit(one, &row);
}

static disr_status list_classes(disr_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    const disr_distribution *joint = one->network->joint;
    disr_result_row row = one->parameters;
    for (size_t i = 0; i < disr_distribution_describe(joint)->classes; i++) {
        disr_case_name_class(one, i, &row);
        row.cell[DISR_COLUMN_P_BLOCKED] = disr_solver_blocked(
            one->solver, (uint32_t)row.cell[DISR_COLUMN_K_A], (uint32_t)row.cell[DISR_COLUMN_K_B]);
        DISR_TRY(disr_case_emit(one, &row));
    }
    return DISR_OK;
}

static disr_status run_summary(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_NOTHING, false, NULL, summarise};
    return disr_sweep_run(&method, study, NULL, sink, error);
}

static disr_status run_classes(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_NOTHING, true, NULL, list_classes};
    return disr_sweep_run(&method, study, NULL, sink, error);
}

const disr_command_type disr_describe_command = {
    .columns = {DISR_COLUMN_USERS, DISR_COLUMN_LINKS_A, DISR_COLUMN_LINKS_B,
                DISR_COLUMN_SHARED_LINKS, DISR_COLUMN_ISOLATED, DISR_COLUMN_CLASSES,
                DISR_COLUMN_MEAN_A, DISR_COLUMN_MEAN_B, DISR_COLUMN_MAX_A, DISR_COLUMN_MAX_B,
                DISR_COLUMN_SPEARMAN, DISR_COLUMN_CLUSTERING},
    .ignores_model = true,
    .run = run_summary,
};

const disr_command_type disr_classes_command = {
    .columns = {DISR_COLUMN_K_A, DISR_COLUMN_K_B, DISR_COLUMN_P, DISR_COLUMN_P_BLOCKED},
    .plotted = {DISR_COLUMN_P, DISR_COLUMN_P_BLOCKED},
    .run = run_classes,
};
