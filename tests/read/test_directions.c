/* Directions and weights: every format and the arrays give each ordered pair the chance that the
 * rules do when they are applied to a dense matrix. */
#include "reading.h"
#include "support/networks.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    USERS = 12,
    ROWS = 40,
    MAX_ARCS = 4 * ROWS
};

static const double LAMBDA = 0.3;
static const char *const DIRECTIONS[] = {"both", "forward", "backward"};
static const char *const WEIGHTS[] = {"none", "count", "chance", "in-degree"};

static uint32_t from[ROWS], to[ROWS];
static double weight[ROWS];

/* Some rows are loops, repeats or of weight 0. With `mirrored`, each comes both ways. */
static void draw(uint64_t *seed, int mirrored)
{
    for (int i = 0; i < ROWS; i++) {
        const int copies = mirrored && i % 2 == 1;
        from[i] = copies ? to[i - 1] : (uint32_t)uniform(seed, 0, USERS);
        to[i] = copies ? from[i - 1] : (uint32_t)uniform(seed, 0, USERS);
        weight[i] = copies ? weight[i - 1] : floor(uniform(seed, 0, 12)) / 4;
    }
}

static void expect(int direction, int weights, int mirrored, double fails[USERS][USERS])
{
    int linked[USERS][USERS] = {{0}}, informants[USERS] = {0};
    for (int i = 0; i < USERS * USERS; i++) {
        fails[i / USERS][i % USERS] = 1;
    }
    for (int i = 0; i < 2 * ROWS; i++) {
        const int is_reversed = i % 2, row = i / 2;
        const uint32_t u = is_reversed ? to[row] : from[row], v = is_reversed ? from[row] : to[row];
        if (u == v || (direction == 0 ? mirrored && is_reversed : direction != 1 + is_reversed)) {
            continue;
        }
        informants[v] += linked[u][v]++ == 0;
        fails[u][v] *=
            weights == DISR_WEIGHTS_COUNT ? pow(1 - LAMBDA, weight[row]) : 1 - LAMBDA * weight[row];
    }
    for (int i = 0; i < USERS * USERS && (weights == 0 || weights == 3); i++) {
        const int u = i / USERS, v = i % USERS;
        fails[u][v] = linked[u][v] ? 1 - LAMBDA / (weights == 0 ? 1 : informants[v]) : 1;
    }
}

/* `first` is the label of user 0. */
static void assert_chances(const disr_graph *graph, long first, double expected[USERS][USERS],
                           const char *what)
{
    const disr_graph_summary *summary = disr_graph_describe(graph);
    uint32_t ends[2][MAX_ARCS];
    double w[MAX_ARCS], fails[USERS][USERS];
    disr_labels *labels = NULL;
    assert_ok(disr_graph_labels(graph, &labels, &last_error));
    assert_ok(disr_graph_arcs(graph, 0, ends[0], ends[1], w, &last_error));
    memcpy(fails, expected, sizeof fails);
    for (size_t i = 0; i < summary->arcs[0]; i++) {
        const long u = strtol(disr_labels_text(labels, ends[0][i]), NULL, 10) - first;
        const long v = strtol(disr_labels_text(labels, ends[1][i]), NULL, 10) - first;
        fails[u][v] /=
            summary->weights[0] == DISR_WEIGHTS_COUNT ? pow(1 - LAMBDA, w[i]) : 1 - LAMBDA * w[i];
    }
    disr_labels_free(labels);
    size_t links = 0;
    for (int i = 0; i < USERS * USERS; i++) {
        const int u = i / USERS, v = i % USERS;
        links += u < v && expected[u][v] * expected[v][u] < 1;
        if (fabs(fails[u][v] - 1) > 1e-12) {
            fail_msg("%s, %s: %d to %d is wrong in %s", DIRECTIONS[summary->direction[0]],
                     WEIGHTS[summary->weights[0]], u, v, what);
        }
    }
    assert_int_equal(summary->links[0], links);
}

/* In a pattern, U and V are the ends from 1, and W the weight. */
static const struct {
    int is_undirected;
    const char *columns, *top, *user, *middle, *link, *bottom;
} SPELLINGS[] = {
    {0, NULL, "", "", "", "U V W\n", ""},
    {0, NULL, "target;weight;source\n", "", "", "V;W;U\n", ""},
    {0, "source=b,target=a,weight=n", "a,n,b,value\n", "", "", "V,W,U,7\n", ""},
    {0, "source=3,target=1,weight=2", "", "", "", "V\tW\tU\n", ""},
    {0, NULL, "", "", "", "U V {'note': 'weight', 'weight': np.float64(W)}\n", ""},
    {0, NULL, "", "", "", "V <- U W\n", ""},
    {1, NULL, "", "", "", "U -- V W\n", ""},
    {1, NULL, "% sym weighted\n", "", "", "U V W\n", ""},
    {1, NULL, "source,target,type,weight\n", "", "", "U,V,undirected,W\n", ""},
    {0, NULL, "*vertices 12\n*arcs\n", "", "", "U V W\n", ""},
    {1, NULL, "*vertices 12\n*edges\n", "", "", "U V W c blue\n", ""},
    {0, NULL, "*vertices 12\n*intra\n", "", "", "1 U V W\n", ""},
    {0, NULL, "dl n=12 format=edgelist1\ndata:\n", "", "", "U V W\n", ""},
    {0, NULL, "#layers\nx,directed\n#edge attributes\nx,age,numeric\nx,weight,numeric\n#edges\n",
     "", "", "U,V,x,9,W\n", ""},
    {1, NULL, "#layers\nx,undirected\n#edges\n", "", "", "U,V,x,W\n", ""},
    {1, NULL, "#layers\nx\n#edges\n", "", "", "U,V,x,W\n", ""},
    {1, NULL, "#edge attributes\nweight,numeric\nx,age,numeric\ny,size,numeric\n#edges\n", "", "",
     "U,V,x,9,W\n", ""},
    {0, NULL, "#edges\n", "", "", "U,V,x,9,W,8\n",
     "#layers\nx,directed\n#edge attributes\nweight,numeric\nsize,numeric\nx,age,numeric\n"},
    {1, NULL, "graph [ directed 1\n", "node [ id U ]\n", "",
     "edge [ source U target V value W directed 0 ]\n", "]"},
    {0, NULL, "graph [\n", "node [ id U ]\n", "", "edge [ directed 1 source U target V value W ]\n",
     "]"},
    {1, NULL, "<gexf><graph>", "", "", "<edge source='U' target='V' weight='W'/>",
     "</graph></gexf>"},
    {0, NULL, "<gexf><graph>", "", "",
     "<edge source='U' target='V' type='directed'><attvalue for='weight' value='W'/></edge>",
     "</graph></gexf>"},
    {1, NULL, "<graphml><key id='weight'/><graph edgedefault='directed'>", "", "",
     "<edge source='U' target='V' directed='0'><data key='weight'>W</data></edge>",
     "</graph></graphml>"},
    {1, NULL, "{\"directed\": true, \"nodes\": [{\"id\": 1}", ", {\"id\": U}",
     "], \"links\": [{\"source\": 1, \"target\": 1, \"weight\": 1}",
     ", {\"source\": U, \"target\": V, \"directed\": false, \"weight\": W}", "]}"},
    {0, NULL, "graph [ directed 1\n", "node [ id U ]\n", "", "edge [ source U target V value W ]\n",
     "]"},
    {1, "weight=n", "graph [\n", "node [ id U ]\n", "", "edge [ source U target V weight 5 n W ]\n",
     "]"},
    {0, NULL, "<graphml><key id='d' for='edge' attr.name='weight'/><graph edgedefault='directed'>",
     "", "", "<edge source='U' target='V'><data key='d'>W</data></edge>", "</graph></graphml>"},
    {1, NULL, "<gexf><graph defaultedgetype='directed'>", "", "",
     "<edge source='U' target='V' type='undirected' weight='W'/>", "</graph></gexf>"},
    {0, NULL, "{\"directed\": true, \"nodes\": [{\"id\": 1}", ", {\"id\": U}",
     "], \"links\": [{\"source\": 1, \"target\": 1, \"weight\": 1}",
     ", {\"source\": U, \"target\": V, \"weight\": W}", "]}"},
};

static void expand(FILE *file, const char *pattern, uint32_t u, uint32_t v, double w)
{
    for (; *pattern != '\0'; pattern++) {
        if (strchr("UVW", *pattern) != NULL) {
            fprintf(file, "%g", *pattern == 'W' ? w : 1.0 + (*pattern == 'U' ? u : v));
        } else {
            fputc(*pattern, file);
        }
    }
}

static const char *write_file(size_t spelling)
{
    const char *path = scratch_path("spelled");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(SPELLINGS[spelling].top, file);
    for (uint32_t user = 0; user < USERS; user++) {
        expand(file, SPELLINGS[spelling].user, user, 0, 0);
    }
    fputs(SPELLINGS[spelling].middle, file);
    for (int i = 0; i < ROWS; i++) {
        expand(file, SPELLINGS[spelling].link, from[i], to[i], weight[i]);
    }
    fputs(SPELLINGS[spelling].bottom, file);
    assert_int_equal(fclose(file), 0);
    return path;
}

static disr_graph *graph;

static disr_status read_with(const char *path, const char *direction, const char *weights,
                             const char *columns)
{
    disr_read_options options = noting();
    options.direction = direction;
    options.weights = weights;
    options.columns = columns;
    disr_graph_free(graph);
    return disr_graph_read_pair(path, NULL, &options, &graph, &last_error);
}

static void every_format_follows_the_rules(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 24; trial++) {
        const int direction = trial % 3, weights = trial / 3 % 4, mirrored = trial / 12;
        draw(&seed, mirrored);
        for (size_t i = 0; i < COUNT(SPELLINGS); i++) {
            double fails[USERS][USERS];
            expect(SPELLINGS[i].is_undirected ? 0 : direction, weights, mirrored, fails);
            assert_ok(read_with(write_file(i), DIRECTIONS[direction], WEIGHTS[weights],
                                SPELLINGS[i].columns));
            assert_chances(graph, 1, fails, SPELLINGS[i].link);
        }
    }
}

static void arrays_follow_the_rules_and_come_back(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int trial = 0; trial < 96; trial++) {
        const int direction = trial % 3, weights = trial / 3 % 4, mirrored = trial / 12 % 2;
        double fails[USERS][USERS], w[2][MAX_ARCS] = {{0}};
        uint32_t ends[2][2][MAX_ARCS] = {{{0}}};
        draw(&seed, mirrored);
        expect(direction, weights, mirrored, fails);
        disr_layer_links links = {
            sizeof links,         ROWS, from, to, weight, NULL, (disr_direction)direction,
            (disr_weights)weights};
        for (int copy = 0; copy < 2; copy++) {
            disr_graph_free(graph);
            assert_ok(disr_graph_from_arrays(USERS, &links, NULL, &graph, &last_error));
            assert_chances(graph, 0, fails, "arrays");
            assert_ok(
                disr_graph_arcs(graph, 0, ends[copy][0], ends[copy][1], w[copy], &last_error));
            links.count = disr_graph_describe(graph)->arcs[0];
            links.from = ends[copy][direction == DISR_DIRECTION_BACKWARD];
            links.to = ends[copy][direction != DISR_DIRECTION_BACKWARD];
            links.weight = w[copy];
        }
        assert_memory_equal(ends[0], ends[1], sizeof ends[0]);
        assert_memory_equal(w[0], w[1], sizeof w[0]);
    }
}

static void a_matrix_runs_from_row_to_column(void **state)
{
    (void)state;
    static const char *const texts[] = {
        ",1,2,3\n1,0,0.5,0\n2,0,0,1\n3,0,0,0\n",
        "*Vertices 3\n*Matrix\n0 0.5 0\n0 0 1\n0 0 0\n",
        "dl n=3\ndata:\n0 0.5 0\n0 0 1\n0 0 0\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n2 3 1\n",
        "%%MatrixMarket matrix array real general\n3 3\n0\n0\n0\n0.5\n0\n0\n0\n1\n0\n",
    };
    double fails[USERS][USERS];
    for (int i = 0; i < USERS * USERS; i++) {
        fails[i / USERS][i % USERS] = 1;
    }
    fails[0][1] = 1 - LAMBDA / 2;
    fails[1][2] = 1 - LAMBDA;
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_with(scratch_file("a.txt", texts[i]), "forward", "chance", NULL));
        assert_chances(graph, 1, fails, texts[i]);
    }
}

static void a_bad_weight_is_an_error_with_its_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"a b 1\nb c -2\n", "line 2: the weight is -2"},
        {"from,to,weight\na,b,1\nb,c,NaN\n", "line 3: the weight is NaN"},
        {"from,to,weight\na,b,1\nb,c,\n", "line 3: the weight is missing"},
        {"a b\nb c\nc d inf\n", "line 3: the weight is inf"},
        {"a b {}\nb c {'weight': 2}\n", "line 1: the weight is missing"},
        {"from\tto\tweight\na\tb\t1,200\n", "line 2: the mark in"},
        {"graph [ node [ id 1 ] node [ id 2 ]\nedge [ source 1 target 2 weight -1 ] ]", "line 2"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *path = scratch_file("a.txt", cases[i][0]);
        assert_bad_input(read_with(path, NULL, "count", NULL), cases[i][1]);
        assert_ok(read_with(path, NULL, "in-degree", NULL));
    }
    assert_ok(read_with(scratch_file("a.txt", "a a 9\na b 1\nb c 4\n"), NULL, "chance", NULL));
    assert_ok(disr_graph_check_lambda(graph, 0.25, 1, &last_error));
    assert_bad_input(disr_graph_check_lambda(graph, 0.26, 0, &last_error),
                     "a.txt, line 3: the weight 4");
}

static void the_note_names_the_options_until_they_are_given(void **state)
{
    (void)state;
    const char *path = scratch_file("a.txt", "*Vertices 2\n*Arcs\n1 2 3\n2 1 3\n2 1 3\n");
    assert_ok(read_with(path, NULL, NULL, NULL));
    assert_contains(notes,
                    "dropped 2 repeats, directions (see --direction), weights (see --weights)");
    assert_ok(read_with(path, "forward", "none", NULL));
    assert_contains(notes, "dropped 1 repeat\n");
    assert_bad_input(read_with(path, "up", NULL, NULL), "--direction: cannot use \"up\"");
    assert_bad_input(read_with(path, NULL, "count", "weight=n"), "has no column \"n\"");
}

static void assert_weights(double first, double second)
{
    uint32_t ends[2][2];
    double w[2];
    assert_int_equal(disr_graph_describe(graph)->arcs[0], 2);
    assert_ok(disr_graph_arcs(graph, 0, ends[0], ends[1], w, &last_error));
    assert_near(w[0], first, 0);
    assert_near(w[1], second, 0);
}

static void a_weight_that_changes_with_time_is_its_mean(void **state)
{
    (void)state;
    const char *path = scratch_file(
        "a.txt", "<gexf><graph defaultedgetype='directed'><edge source='a' target='b' weight='1'>"
                 "<attvalue for='weight' value='0' timestamp='1'/><attvalue for='weight' value='5' "
                 "timestamp='2'/><attvalue for='weight' value='7' timestamp='3'/></edge>"
                 "<edge source='b' target='c' weight='2'/></graph></gexf>");
    assert_ok(read_with(path, "forward", "count", NULL));
    assert_weights(4, 2);
    assert_contains(notes, "1 link whose weight changes with time");
    assert_ok(read_with(path, "forward", NULL, NULL));
    assert_no_warning();
    path = scratch_file(
        "a.txt",
        "<gexf><graph><attributes class='edge'><attribute id='0' "
        "title='layer'/></attributes><edge source='a' target='b'><attvalue for='0' value='x' "
        "end='1'/><attvalue for='0' value='y' start='1'/></edge></graph></gexf>");
    assert_bad_input(read_with(path, NULL, NULL, NULL), "line 1: a link has several layers");
}

static void a_default_weight_yields_to_any_other(void **state)
{
    (void)state;
    const char *path = scratch_file(
        "a.txt",
        "<graphml><key id='w' for='edge' attr.name='weight'><default>3</default></key>"
        "<key id='v' for='edge' attr.name='value'/><key id='n' for='node' attr.name='weight'>"
        "<default>9</default></key><graph edgedefault='directed'><edge source='a' target='b'/>"
        "<edge source='b' target='c'><data key='v'>5</data></edge></graph></graphml>");
    assert_ok(read_with(path, "forward", "count", NULL));
    assert_weights(3, 5);
}

static void only_multinets_own_layers_are_undirected_by_default(void **state)
{
    (void)state;
    static const char text[] = "a,b,x\nb,c,y\n";
    disr_read_options options = noting();
    options.direction = "forward";
    options.input_format = "mpx";
    assert_ok(read_multiplex(text, &options));
    assert_int_equal(last_graph.arcs[0], 1);
    assert_ok(read_files(scratch_file("a.mpx", text), NULL, &options));
    assert_int_equal(last_graph.arcs[0], 2);
    assert_ok(read_multiplex("#LAYERS\ny,DIRECTED\n#EDGES\na,b,x\nb,c,y\n", &options));
    assert_int_equal(last_graph.arcs[0], 1);
    assert_int_equal(last_graph.arcs[1], 2);
}

static void a_plus_merges_layers(void **state)
{
    (void)state;
    static const char text[] = "from,to,layer\na,b,x\nb,c,y\nc,b,z\nc,d,z\na,d,x+y\n";
    disr_read_options options = noting();
    options.direction = "both,forward";
    options.layers = "x+y, y + z";
    assert_ok(read_multiplex(text, &options));
    assert_graph(text, 4, 1, 2, 0);
    assert_int_equal(last_graph.arcs[1], 3);
    assert_contains(notes, "layers x+y and y+z");
    options.layers = "x,y+x";
    assert_bad_input(read_multiplex(text, &options), "the same layer");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_follows_the_rules),
        cmocka_unit_test(arrays_follow_the_rules_and_come_back),
        cmocka_unit_test(a_matrix_runs_from_row_to_column),
        cmocka_unit_test(a_bad_weight_is_an_error_with_its_line),
        cmocka_unit_test(the_note_names_the_options_until_they_are_given),
        cmocka_unit_test(a_weight_that_changes_with_time_is_its_mean),
        cmocka_unit_test(a_default_weight_yields_to_any_other),
        cmocka_unit_test(only_multinets_own_layers_are_undirected_by_default),
        cmocka_unit_test(a_plus_merges_layers),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    disr_graph_free(graph);
    return failures;
}
