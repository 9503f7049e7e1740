/* Fails each of the library's allocations in turn. The linker sends them here. */
#include "reading.h"

#include "base/error.h"

#include <limits.h>

static long calls_before_failure = -1;
static long live_blocks;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap fixes these names. */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

void *__wrap_calloc(size_t count, size_t size)
{
    void *block = calls_before_failure-- == 0 ? NULL : __real_calloc(count, size);
    live_blocks += block != NULL;
    return block;
}

void *__wrap_realloc(void *block, size_t size)
{
    const int is_new = block == NULL;
    void *moved = calls_before_failure-- == 0 ? NULL : __real_realloc(block, size);
    live_blocks += is_new && moved != NULL;
    return moved;
}

void __wrap_free(void *block)
{
    live_blocks -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

#define AWKWARD "../../tests/read/files/"

static disr_status as_multiplex(const char *path)
{
    return read_files(path, NULL, NULL);
}

static disr_status as_pair(const char *path)
{
    return read_files(path, path, NULL);
}

static disr_status as_degrees(const char *path)
{
    disr_distribution *distribution = NULL;
    const disr_status status = disr_distribution_read(path, NULL, &distribution, &last_error);
    disr_distribution_free(distribution);
    return status;
}

static disr_status as_layer(const char *path)
{
    disr_layer *layer = NULL;
    const disr_status status = disr_layer_read(path, NULL, &layer, &last_error);
    disr_layer_free(layer);
    return status;
}

static disr_status as_observations(const char *path)
{
    disr_observations *observations = NULL;
    const disr_status status =
        disr_observations_read(path, NULL, DISR_AVERAGE_ALL, &observations, &last_error);
    disr_observations_free(observations);
    return status;
}

static disr_status as_scores(const char *path)
{
    disr_scores *scores = NULL;
    const disr_status status = disr_scores_read(path, NULL, NULL, &scores, &last_error);
    disr_scores_free(scores);
    return status;
}

static void fail_each_allocation(disr_status (*read)(const char *path), const char *path)
{
    for (long allowed = 0;; allowed++) {
        const long before = live_blocks;
        calls_before_failure = allowed;
        const disr_status status = read(path);
        const int failed = calls_before_failure < 0;
        calls_before_failure = -1;
        assert_int_equal(live_blocks, before);
        if (!failed) {
            assert_ok(status);
            assert_true(allowed > 0);
            return;
        }
        assert_fails(status, DISR_ERROR_MEMORY, "out of memory");
    }
}

static void every_failure_is_reported_and_leaks_nothing(void **state)
{
    (void)state;
    static const struct {
        disr_status (*read)(const char *path);
        const char *name;
    } cases[] = {
        {as_pair, "friends.csv"},
        {as_pair, "friends.edges"},
        {as_pair, "friends.graphml"},
        {as_pair, "colleagues.gml"},
        {as_pair, "colleagues.mtx"},
        {as_multiplex, "office.mpx"},
        {as_multiplex, "office.net"},
        {as_multiplex, "office_multiplex.edges"},
        {as_degrees, "joint-degrees.csv"},
        {as_layer, "layer-degrees.txt"},
        {as_observations, "simulated-means.dat"},
        {as_scores, "class-scores.csv"},
        {as_pair, AWKWARD "adj_r.csv"},
        {as_pair, AWKWARD "nx.adjlist"},
        {as_pair, AWKWARD "nx.gexf"},
        {as_pair, AWKWARD "nx_nodelink.json"},
        {as_pair, AWKWARD "dl_commas.dl"},
        {as_pair, AWKWARD "pd_edges.xlsx"},
        {as_pair, AWKWARD "edges.tar.gz"},
        {as_degrees, AWKWARD "j_crosstab.csv"},
        {as_observations, AWKWARD "agg_multi.csv"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char path[PATH_MAX];
        disr_format(path, sizeof path, "%s/%s", DISR_EXAMPLES, cases[i].name);
        fail_each_allocation(cases[i].read, path);
    }
    fail_each_allocation(as_pair, scratch_file("namesakes", "*Vertices 3\n1 Zo\xEB\n2 Zo\xEB\n"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_failure_is_reported_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
