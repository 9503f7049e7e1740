#include "reading.h"

#include "base/error.h"

#include <pthread.h>

#define GRAPHML(body)                                                                              \
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>"                                      \
    "<key id='n' for='node' attr.name='name' attr.type='string'/>"                                 \
    "<graph edgedefault='undirected'>" body "</graph></graphml>"

#define NAMED_GRAPHML(zoe)                                                                         \
    GRAPHML("<node id='x'><data key='n'>Bo Kim</data></node><node id='y'><data key='n'>" zoe       \
            "</data></node><node id='Cy'/><node id='Di'/>"                                         \
            "<edge source='x' target='y'/><edge source='x' target='Cy'/>")

static void users_are_matched_by_name(void **state)
{
    (void)state;
    static const char *const texts[] = {
        NAMED_GRAPHML("Zoë"),
        "<?xml version='1.0' encoding='ISO-8859-1'?>\n" NAMED_GRAPHML("Zo\xEB"),
        "Creator \"someone\"\ngraph\n[ node [ id 7 label \"Zo&#235;\" ] node [ id 3 label \"Bo "
        "Kim\" ]\n"
        "node [ id 1 label \"Cy\" ] node [ id 2 label \"Di\" ]\n"
        "edge [ source 7 target 3 ] edge [ source 1 target 3 ] ]\n",
        "% a remark\n*Vertices 4\n2 \"Bo Kim\" 0.1 0.2\n1 Zoë\n3 \"Cy\"\n4 \"Di\"\n*Edges\n1 2\n2 "
        "3 1.5\n",
        "*Vertices 4\n1 Zoë\n2 \"Bo Kim\"\n3 Cy\n4 Di\n*Matrix\n0 1 0 0\n0 0 1 0\n0 0 0 0\n0 0 0 "
        "0\n",
        "*Vertices 4 1\n1 \"Bo Kim\"\n2 Zoë\n3 Di\n4 Cy\n*Matrix\n1 0 1\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_pair(texts[i], "from,to\nCy,Bo Kim\nZoë,Bo Kim\n", NULL));
        assert_graph(texts[i], 4, 2, 2, 2);
    }
}

static void users_without_names_are_matched_by_id(void **state)
{
    (void)state;
    static const char *const texts[] = {
        GRAPHML("<node id='4'/><node id='3'/><node id='2'/><node id='1'/>"
                "<edge source='1' target='2'/><edge source='2' target='3'/>"),
        "graph [ node [ id 4 ] node [ id 3 ] node [ id 2 ] node [ id 1 ]\n"
        "edge [ source 1 target 2 ] edge [ source 3 target 2 ] ]",
        "*Vertices 4\n*Arcs\n1 2\n3 2\n",
        "*Vertices 4\n2\n*Arcs\n1 2\n3 2\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n%\n4 4 2\n2 1\n3 2\n",
        "%%MatrixMarket matrix coordinate real general\n4 4 3\n1 2 1.5e+00\n3 2 -1\n4 1 0\n",
        "%%MatrixMarket matrix array integer symmetric\n4 4\n0\n1\n0\n0\n0\n1\n0\n0\n0\n0\n",
        "%%MatrixMarket matrix array real skew-symmetric\n4 4\n1\n0\n0\n1\n0\n0\n",
        "%%MatrixMarket matrix array real general\n4 "
        "4\n0\n1\n0\n0\n0\n0\n1\n0\n0\n0\n0\n0\n0\n0\n0\n0\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_pair(texts[i], "1 2\n2 3\n", NULL));
        assert_graph(texts[i], 4, 2, 2, 2);
    }
}

static void a_repeated_gml_edge_is_dropped(void **state)
{
    (void)state;
    assert_ok(read_pair("graph [ node [ id 1 ] node [ id 2 ]\n"
                        "edge [ source 1 target 2 ] edge [ source 1 target 2 ] ]",
                        "1 2\n", NULL));
    assert_graph("a repeat", 2, 1, 1, 1);
    assert_contains(notes, "dropped 1 repeat");
}

static void namesakes_stay_distinct(void **state)
{
    (void)state;
    assert_ok(read_layer("*Vertices 3\n1 Kim\n2 Kim\n3 Lee\n*Edges\n1 2\n2 3\n", NULL));
    assert_graph("namesakes", 3, 2, 2, 2);
    assert_contains(notes, "repeats a vertex's name 1 time");
}

static void a_broken_file_is_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"<graphml><graph><node id='a'>", "line 1: is not valid GraphML"},
        {GRAPHML("<node id='a'><graph></graph></node>"), "nested graph"},
        {GRAPHML("<hyperedge/>"), "a hyperedge"},
        {"graph [\nnode [ id 1 ]\nnode [ ", "a.txt, line 3: is not valid GML"},
        {"graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: is not valid GML (two nodes"},
        {"graph [\nnode [ id 1 label \"a ] ]", "line 2: is not valid GML (a quote"},
        {"graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "is not valid GML"},
        {"graph [ node [ id 1 ] ]\ngraph [ ]", "line 2: a second graph"},
        {"*Vertices 2\n*Edges\n1 3\n", "line 3: \"3\" is not a vertex"},
        {"*Vertices 2\n*Edges\n1\n", "line 3: \"\" is not a vertex"},
        {"*Vertices 2\n1 a\n1 2\n", "line 3: vertex 1 is listed twice"},
        {"*Vertices 9999999999\n", "line 1: the number of vertices is wrong"},
        {"*Vertices 100000000\n1 a\n", "are not listed"},
        {"*Vertices 2\n*Matrix\n0 1\n1\n", "line 2: the matrix is cut short"},
        {"*Vertices 2\n*Ties\n", "line 2: \"*Ties\" is not a section"},
        {"%%MatrixMarket matrix sparse real general\n", "line 1: the banner is wrong"},
        {"%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "give a square"},
        {"%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n", "end short of the 2"},
        {"%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n2 1\n",
         "line 4: the entries go"},
        {"%%MatrixMarket matrix coordinate pattern general\n2 2 1\n0 1\n", "from 1 to 2"},
        {"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2\n",
         "line 3: the entry's value"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_bad_input(read_layer(cases[i][0], NULL), cases[i][1]);
    }
}

static void gml_entities_are_decoded(void **state)
{
    (void)state;
    assert_ok(read_pair("graph [ edge [ source 1 target 2 ] # a [ comment\n"
                        "node [ id 1 graphics [ label \"]\" ] label \"Ren&#233;e&amp;&#x4E2D;\" ]\n"
                        "node [ id 2 label \"&Agrave;&yuml;&T;x\" ] ]",
                        "Renée&中\tÀÿ&T;x\n", NULL));
    assert_graph("entities", 2, 1, 1, 1);
}

typedef struct {
    const char *path;
    size_t links;
} reading_job;

static void *read_often(void *context)
{
    reading_job *job = context;
    for (int i = 0; i < 20; i++) {
        disr_graph *graph = NULL;
        if (disr_graph_read_pair(job->path, job->path, NULL, &graph, NULL) == DISR_OK) {
            job->links += disr_graph_describe(graph)->shared_links;
        }
        disr_graph_free(graph);
    }
    return NULL;
}

static void threads_can_read_at_once(void **state)
{
    (void)state;
    reading_job jobs[] = {{scratch_file("good", NAMED_GRAPHML("Zoë")), 0},
                          {scratch_file("bad", "graph [ node [ id ] ]"), 0},
                          {scratch_path("good"), 0}};
    pthread_t threads[COUNT(jobs)];
    for (size_t i = 0; i < COUNT(jobs); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, read_often, &jobs[i]), 0);
    }
    for (size_t i = 0; i < COUNT(jobs); i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_int_equal(jobs[i].links, i == 1 ? 0 : 40);
    }
}

static void a_matrix_beside_ids_from_zero_gets_a_warning(void **state)
{
    (void)state;
    static const char matrix[] =
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n";
    assert_ok(read_pair(matrix, "0 1\n1 2\n", NULL));
    assert_contains(notes, "the other has a user 0");
    assert_ok(read_pair("0 1\n1 2\n", matrix, NULL));
    assert_contains(notes, "the other has a user 0");
    assert_ok(read_pair(matrix, "1 2\n2 3\n", NULL));
    assert_graph(matrix, 3, 2, 2, 2);
    assert_no_warning();
    assert_ok(read_pair(matrix, "0 1\n2 3\n", NULL));
    assert_contains(notes, "the other has a user 0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(users_are_matched_by_name),
        cmocka_unit_test(users_without_names_are_matched_by_id),
        cmocka_unit_test(a_repeated_gml_edge_is_dropped),
        cmocka_unit_test(namesakes_stay_distinct),
        cmocka_unit_test(a_broken_file_is_refused),
        cmocka_unit_test(gml_entities_are_decoded),
        cmocka_unit_test(threads_can_read_at_once),
        cmocka_unit_test(a_matrix_beside_ids_from_zero_gets_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
