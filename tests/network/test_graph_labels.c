/* What a graph tells of itself: labels, links and clustering. */
#include "support/graphs.h"

static void assert_labels(const char *text, size_t users, const char *const *expected, size_t count)
{
    disr_read_options options = DISR_READ_OPTIONS_INIT;
    options.users = users;
    disr_graph *graph = NULL;
    disr_labels *labels = NULL;
    assert_ok(
        disr_graph_read_pair(scratch_file("graph", text), NULL, &options, &graph, &last_error));
    assert_ok(disr_graph_labels(graph, &labels, &last_error));
    disr_graph_free(graph);
    for (size_t i = 0; i < count; i++) {
        uint32_t user = 0;
        assert_string_equal(disr_labels_text(labels, i), expected[i]);
        assert_true(disr_labels_find(labels, expected[i], &user));
        assert_int_equal(user, i);
    }
    assert_null(disr_labels_text(labels, count));
    disr_labels_free(labels);
}

static void every_user_has_a_label_of_its_own(void **unused)
{
    (void)unused;
    assert_labels("007 zoë\nzoë unnamed#1\n", 5,
                  (const char *[]){"007", "zoë", "unnamed#1", "unnamed##1", "unnamed#2"}, 5);
    assert_labels("*Vertices 4\n*Edges\n4 2\n", 0, (const char *[]){"4", "2", "1", "3"}, 4);
    assert_labels("*Vertices 3\n1 \"a\"\n2 \"a\"\n3 \"a#2\"\n*Edges\n1 2\n", 0,
                  (const char *[]){"a", "a##2", "a#2"}, 3);
}

static void links_and_degrees_come_back(void **unused)
{
    (void)unused;
    link_users(2, 0, 1);
    link_users(1, 0, 3);
    const disr_graph *graph = finish_graph(3).graph;
    uint32_t ends[4];
    assert_ok(disr_graph_links(graph, 0, ends, &last_error));
    assert_memory_equal(ends, ((uint32_t[]){0, 1, 0, 2}), sizeof ends);
    assert_memory_equal(disr_graph_degrees(graph, 1), ((uint32_t[]){1, 1, 0}), 3 * sizeof *ends);
    assert_bad_input(disr_graph_links(graph, 2, ends, &last_error), "no layer 2");
}

static disr_graph *ring_lattice(size_t users, size_t degree)
{
    const size_t links = users * degree / 2;
    uint32_t *ends = test_calloc(2 * links, sizeof *ends);
    for (size_t i = 0; i < links; i++) {
        ends[2 * i] = (uint32_t)(i % users);
        ends[2 * i + 1] = (uint32_t)((i + 1 + i / users) % users);
    }
    disr_graph *graph = NULL;
    assert_ok(disr_graph_from_links(users, ends, links, NULL, 0, &graph, &last_error));
    test_free(ends);
    return graph;
}

/* A ring lattice of degree k has 3 (k - 2)/(4 (k - 1)). */
static void clustering_has_its_closed_form(void **unused)
{
    (void)unused;
    const disr_graph *graph = circulant(3000, 4, 6).graph;
    double clustering = 0;
    int is_estimate = 1;
    assert_ok(disr_graph_clustering(graph, &clustering, &is_estimate, &last_error));
    assert_near(clustering, 24.0 / 36, 1e-15);
    assert_false(is_estimate);
    disr_graph *large = ring_lattice(30000, 80);
    assert_ok(disr_graph_clustering(large, &clustering, &is_estimate, &last_error));
    disr_graph_free(large);
    assert_near(clustering, 234.0 / 316, 0.02);
    assert_true(is_estimate);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_user_has_a_label_of_its_own),
        cmocka_unit_test(links_and_degrees_come_back),
        cmocka_unit_test(clustering_has_its_closed_form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
