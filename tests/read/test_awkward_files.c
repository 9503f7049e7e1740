/* Files as pandas, R, MATLAB, networkx and the public collections write them. */
#include "reading.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdio.h>
#include <string.h>

#define AWKWARD(name) DISR_AWKWARD "/" name

static void graphs_are_read_rightly(void **unused)
{
    (void)unused;
    static const struct {
        const char *path;
        size_t users, links;
    } cases[] = {
        {AWKWARD("adj_r.csv"), 7, 10},         {AWKWARD("adj_ml.csv"), 7, 10},
        {AWKWARD("py_tuples.txt"), 7, 10},     {AWKWARD("cytoscape.sif"), 7, 10},
        {AWKWARD("igraph_dashes.txt"), 7, 10}, {AWKWARD("size_line_n_m.txt"), 7, 10},
        {AWKWARD("size_line_n.txt"), 7, 10},   {AWKWARD("nx.adjlist"), 7, 10},
        {AWKWARD("nx.gexf"), 7, 10},           {AWKWARD("nx_nodelink.json"), 7, 10},
        {AWKWARD("dl_full.dl"), 7, 10},        {AWKWARD("pd_edges.xlsx"), 7, 10},
        {AWKWARD("edges.zip"), 7, 10},         {AWKWARD("edges.zip:edges.txt"), 7, 10},
        {AWKWARD("edges.txt.bz2"), 7, 10},     {AWKWARD("edges.tar.gz"), 7, 10},
        {AWKWARD("regular.adjlist"), 8, 12},   {AWKWARD("dl_commas.dl"), 12, 10},
        {AWKWARD("socnetv.graphml"), 3, 2},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_ok(read_files(cases[i].path, cases[i].path, NULL));
        assert_graph(cases[i].path, cases[i].users, cases[i].links, cases[i].links, cases[i].links);
        assert_no_warning();
    }
    assert_ok(read_files(AWKWARD("empty_target.csv"), AWKWARD("empty_target.csv"), NULL));
    assert_graph("users without links", 9, 10, 10, 10);
    assert_ok(read_files(AWKWARD("long_names.graphml"), AWKWARD("long_names.txt"), NULL));
    assert_graph("long names", 3, 1, 1, 0);
    assert_ok(read_files(AWKWARD("x_multiplex.edges"), NULL, NULL));
    assert_graph("a list of users", 8, 4, 2, 0);
    assert_ok(read_files(AWKWARD("infomap_intra.net"), NULL, NULL));
    assert_int_equal(last_graph.links[1], 8);
    assert_ok(read_files(AWKWARD("layer_attr.graphml"), NULL, NULL));
    assert_int_equal(last_graph.links[0], 3);
    assert_ok(read_multiplex("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 layer "
                             "\"x\" ] edge [ source 1 target 2 layer \"y\" ] ]",
                             NULL));
    assert_graph("GML with layers", 2, 1, 1, 1);
    assert_ok(read_multiplex("*Multilayer\n1 0 1 2 1\n1 0 2 0 1\n2 2 2 3 1\n", NULL));
    assert_graph("Infomap", 3, 1, 1, 0);
    assert_ok(read_multiplex("dl n=3 nm=2\nlabels embedded\nlevel labels:\nx y\ndata:\na b c\na 0 "
                             "2 0\nb 2 0 0\nc 0 0 0\na b c\na 0 0 1\nb 0 0 1\nc 1 1 0\n",
                             NULL));
    assert_graph("DL with two matrices", 3, 1, 2, 0);
    assert_ok(read_files(AWKWARD("copenhagen_bt.csv"), AWKWARD("copenhagen_bt.csv"), NULL));
    assert_contains(notes, "line 12 has a user \"-1\"");
    disr_read_options options = noting();
    options.encoding = "CP1258";
    assert_ok(read_files(AWKWARD("no_last_newline.txt"), AWKWARD("no_last_newline.txt"), &options));
    assert_int_equal(last_graph.users, 3);
}

static void doubtful_graphs_are_refused_with_the_other_reading(void **unused)
{
    (void)unused;
    static const char *const cases[][2] = {
        {AWKWARD("nx_grid_nodata.edgelist"), "is not closed"},
        {AWKWARD("x.tgf"), "after a list of 7 users"},

        {AWKWARD("tij.dat"), "--endpoints 2,3"},
        {AWKWARD("tij_steps.dat"), "--endpoints"},
        {AWKWARD("pd_edges_index_noheader.csv"), "--endpoints"},
        {AWKWARD("konect_bip.out"), "two kinds of vertex"},
        {AWKWARD("muxviz_config.txt"), "lists files"},
        {AWKWARD("x_multiplex.edges"), "--network"},
        {AWKWARD("layer_attr.graphml"), "--network"},
        {AWKWARD("edges.mat"), "writematrix"},
        {AWKWARD("trailing_rows.gz"), "other data after"},
        {AWKWARD("cut_short.gz"), "cut short"},
        {AWKWARD("edges.zip:other"), "one of: edges.txt"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_bad_input(read_files(cases[i][0], cases[i][0], NULL), cases[i][1]);
    }
    disr_read_options options = noting();
    assert_bad_input(read_layer("A title\nV1 V2 V3 V4 V5 V6\n0 1 0 0 0 0\n1 0 1 0 0 0\n0 1 0 1 0 "
                                "0\n0 0 1 0 1 0\n0 0 0 1 0 1\n0 0 0 0 1 0\n",
                                NULL),
                     "looks like a matrix");
    options.endpoints = "1,2";
    assert_bad_input(read_files(AWKWARD("adj_ml.csv"), AWKWARD("adj_ml.csv"), &options),
                     "leave it out");
    assert_bad_input(
        read_layer("<!DOCTYPE g [<!ENTITY e SYSTEM 'other.txt'>]><graphml>&e;</graphml>",
                   &(disr_read_options){.size = sizeof options, .input_format = "graphml"}),
        "entities are not read");
}

static void degrees_are_read_rightly_or_refused(void **unused)
{
    (void)unused;
    static const struct {
        const char *path;
        int is_joint;
        const char *refusal;
    } cases[] = {
        {AWKWARD("j_pd3_unnamed_noindex.csv"), 1, NULL},
        {AWKWARD("j_crosstab.csv"), 1, NULL},
        {AWKWARD("j_total.csv"), 1, "weight=none"},
        {AWKWARD("k_r.txt"), 0, NULL},
        {AWKWARD("k_ml_row.csv"), 0, NULL},
        {AWKWARD("k_nnodes.csv"), 0, NULL},
        {AWKWARD("k_pd_degree_noindex.csv"), 0, "k=2,weight=none"},
        {AWKWARD("k_node_degree_ids.txt"), 0, "k=2,weight=none"},
        {AWKWARD("k_histogram.txt"), 0, "ids or counts"},
        {AWKWARD("k_r_degdist.csv"), 0, "whole number"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        double mean = 0;
        const disr_status status = read_mean_degree(cases[i].path, cases[i].is_joint, &mean);
        if (cases[i].refusal != NULL) {
            assert_bad_input(status, cases[i].refusal);
        } else {
            assert_ok(status);
            assert_near(mean, 20.0 / 7, 1e-12);
        }
    }
    disr_observations *means = NULL;
    assert_ok(disr_observations_read(AWKWARD("agg_multi.csv"), NULL, DISR_AVERAGE_ALL, &means,
                                     &last_error));
    assert_near(disr_observations_get(means, 1)->value, 0.8058, 0);
    assert_near(disr_observations_get(means, 1)->runs, 12, 0);
    disr_observations_free(means);
}

/* Thirty rows of a number that comes again, one that is much like it, and a third. */
static const char *rows_under(const char *header, int base)
{
    static char text[1000];
    int length = snprintf(text, sizeof text, "%s\n", header);
    for (int i = 0; i < 30; i++) {
        length += snprintf(text + length, sizeof text - (size_t)length, "%d,%d,%d\n", base + i / 2,
                           base + (i / 2 + 1 + 3 * (i % 2)), 2000 + i % 3);
    }
    return text;
}

static void names_do_not_vouch_for_what_the_values_deny(void **unused)
{
    (void)unused;
    assert_bad_input(read_layer(rows_under("id,friend_id,since", 0), NULL), "id,friend_id");
    assert_ok(read_layer(rows_under("0,1,2", 100), NULL));
    assert_contains(notes, "pandas' numbers");
    assert_bad_input(read_layer("node,degree\n0,2\n1,1\n2,1\n", NULL), "--degrees");
    assert_bad_input(read_layer("source,target\n0,\"[1, 2]\"\n1,[0]\n2,[0]\n", NULL), "lists");
    disr_read_options options = noting();
    options.input_format = "adjlist";
    assert_bad_input(read_layer("(0, 0) (1, 0) (0, 1)\n(0, 1) (1, 1)\n", &options), "not closed");

    double mean = 0;
    const char *path = scratch_file("counts.csv", rows_under("k_a,k_b,user", 0));
    assert_bad_input(read_mean_degree(path, 1, &mean), "weight=COLUMN");
    path = scratch_file("counts.csv", "index,degree\n3,40\n2,31\n4,22\n1,9\n5,3\n");
    assert_ok(read_mean_degree(path, 0, &mean));
    assert_near(mean, 294.0 / 105, 1e-12);
    path = scratch_file("counts.csv", "index,degree\n0,2\n1,1\n2,2\n3,1\n4,4\n");
    assert_ok(read_mean_degree(path, 0, &mean));
    assert_near(mean, 2, 1e-12);
    path = scratch_file("counts.csv", "0 1 2 0 0 0\n1 5 3 1 0 0\n0 2 1 0 0 1\n");
    assert_bad_input(read_mean_degree(path, 1, &mean), "matrix of counts");
}

static size_t pack(int format, int filter, size_t members, char bytes[8192])
{
    static const char *const names[] = {"set/x_multiplex.edges", "set/README.md", "set/x_nodes.txt",
                                        "set/more.txt"};
    static const char *const texts[] = {"1 1 2 1\n1 2 3 1\n2 1 3 1\n", "Words.\n", "id name\n4 d\n",
                                        "1 2\n"};
    size_t size = 0;
    struct archive *writer = archive_write_new();
    assert_int_equal(archive_write_set_format(writer, format), ARCHIVE_OK);
    assert_int_equal(archive_write_add_filter(writer, filter), ARCHIVE_OK);
    assert_int_equal(archive_write_open_memory(writer, bytes, 8000, &size), ARCHIVE_OK);
    for (size_t i = 0; i < members; i++) {
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, names[i]);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_entry_set_size(entry, (la_int64_t)strlen(texts[i]));
        assert_int_equal(archive_write_header(writer, entry), ARCHIVE_OK);
        assert_int_equal(archive_write_data(writer, texts[i], strlen(texts[i])), strlen(texts[i]));
        archive_entry_free(entry);
    }
    assert_int_equal(archive_write_free(writer), ARCHIVE_OK);
    return size;
}

static void packed_files_must_be_whole_and_no_more(void **unused)
{
    (void)unused;
    const int filters[] = {ARCHIVE_FILTER_GZIP, ARCHIVE_FILTER_BZIP2, ARCHIVE_FILTER_XZ,
                           ARCHIVE_FILTER_ZSTD, ARCHIVE_FILTER_NONE};
    char bytes[8192];
    for (size_t i = 0; i < 2 * COUNT(filters); i++) {
        const int filter = filters[i / 2];
        const int format = i % 2                           ? ARCHIVE_FORMAT_TAR_USTAR
                           : filter == ARCHIVE_FILTER_NONE ? ARCHIVE_FORMAT_ZIP
                                                           : ARCHIVE_FORMAT_RAW;
        const size_t size = pack(format, filter, format == ARCHIVE_FORMAT_RAW ? 1 : 3, bytes);
        assert_ok(read_files(scratch_bytes("packed", bytes, size), NULL, NULL));
        assert_graph("packed", format == ARCHIVE_FORMAT_RAW ? 3 : 4, 2, 1, 0);
        for (size_t cut = size > 1024 ? size - 1023 : size; --cut > 12;) {
            assert_bad_input(read_files(scratch_bytes("packed", bytes, cut), NULL, NULL), "");
        }
        memcpy(bytes + size, "1 4 5 1\n", 9);
        assert_bad_input(read_files(scratch_bytes("packed", bytes, size + 8), NULL, NULL), "");
    }
    const size_t size = pack(ARCHIVE_FORMAT_RAW, ARCHIVE_FILTER_GZIP, 1, bytes);
    bytes[size - 6] ^= 1;
    assert_bad_input(read_files(scratch_bytes("packed", bytes, size), NULL, NULL), "damaged");
    scratch_bytes("two.zip", bytes, pack(ARCHIVE_FORMAT_ZIP, ARCHIVE_FILTER_NONE, 4, bytes));
    assert_bad_input(read_files(scratch_path("two.zip"), NULL, NULL),
                     "one of: set/x_multiplex.edges, set/more.txt");
    assert_ok(read_files(scratch_path("two.zip:set/x_multiplex.edges"), NULL, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(graphs_are_read_rightly),
        cmocka_unit_test(doubtful_graphs_are_refused_with_the_other_reading),
        cmocka_unit_test(degrees_are_read_rightly_or_refused),
        cmocka_unit_test(names_do_not_vouch_for_what_the_values_deny),
        cmocka_unit_test(packed_files_must_be_whole_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
