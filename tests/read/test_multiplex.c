#include "reading.h"

static const char THREE_LAYERS[] = "1 1 2\n1 2 1\n1 2 3\n2 1 2\n3 4 5\n";

static void every_layout_gives_the_same_graph(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "1 1 2\n1 2 3\n1 3 4\n1 4 5\n2 1 2\n2 1 5\n",
        "2 1 2 1\n2 1 5 3\n1 1 2 1\n1 2 3 2\n1 3 4 1\n1 4 5 1\n",
        "1 1 2 1\n2 1 3 1\n3 1 4 1\n4 1 5 1\n1 2 2 2\n1 2 5 2\n",
        "1 1 2 1 1\n2 1 3 1 1\n3 1 4 1 1\n4 1 5 1 1\n1 2 2 2 1\n1 2 5 2 1\n1 1 1 2 1\n",
        "work a b\nwork b c\nwork c d\nwork d e\nhome a b\nhome a e\n",
        "a,b,work\nb,c,work\nc,d,work\nd,e,work\na,b,home\na,e,home\n",
        "To;Layer;From\n1;x;2\n2;x;3\n3;x;4\n4;x;5\n1;y;2\n1;y;5\n",
        "source,target,kind\n1,2,x\n2,3,x\n3,4,x\n4,5,x\n1,2,y\n1,5,y\n",
        "node.from layer.from node.to layer.to\n1 1 2 1\n2 1 3 1\n3 1 4 1\n4 1 5 1\n1 2 2 2\n1 2 5 "
        "2\n",
        "-- a remark\n#edges\na,b,x\nb,c,x\nc,d,x\nd,e,x\na,b,y\na,e,y\n",
        "#TYPE\nmultilayer\n#EDGES\na,x,b,x\nb,x,c,x\nc,x,d,x\nd,x,e,x\na,y,b,y\na,y,e,y\na,x,c,"
        "y\n",
        "*Vertices 5\n*Edges :1 \"x\"\n1 2\n2 3\n3 4\n4 5\n*Arcs :2 \"y\"\n1 2\n5 1\n",
        "*vertices 5\n*arcs\n2: 1 2 1\n1: 1 2 1\n1: 2 3 1\n1: 3 4 1\n1: 4 5 1\n2: 1 5 1\n",
        "*Network x\n*Vertices 5\n*Edgeslist\n2 1 3\n4 3 5\n*Partition p\n*Vertices 2\n1\n1\n"
        "*Network y\n*Vertices 5\n*Arcslist\n1 2 5\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_multiplex(texts[i], NULL));
        assert_graph(texts[i], 5, 4, 2, 1);
        assert_no_warning();
    }
}

static void links_between_layers_are_counted(void **state)
{
    (void)state;
    assert_ok(read_multiplex("1 1 2 1 1\n3 2 4 2 1\n2 1 3 1 1\n1 1 1 2 1\n", NULL));
    assert_contains(notes, "dropped 1 link between layers");
}

static void columns_that_fit_two_layouts_are_refused(void **state)
{
    (void)state;
    static const char text[] = "1 1 2 1\n2 1 3 1\n1 2 3 2\n2 2 4 2\n";
    assert_bad_input(read_multiplex(text, NULL), "--input-format muxviz");
    disr_read_options options = noting();
    options.input_format = "layered";
    assert_ok(read_multiplex(text, &options));
    assert_graph("layered", 4, 2, 2, 0);
    options.input_format = "muxViz";
    assert_ok(read_multiplex(text, &options));
    assert_graph("muxviz", 4, 2, 2, 0);
    assert_contains(notes, "muxViz list");
    options.input_format = "excel";
    assert_bad_input(read_multiplex(text, &options), "is not a format");
}

static void weights_are_not_taken_for_layers(void **state)
{
    (void)state;
    static const char text[] = "1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 6 2\n";
    assert_bad_input(read_multiplex(text, NULL), "--input-format mpx");
    assert_bad_input(read_multiplex("from,to,weight\n1,2,1\n2,3,2\n", NULL), "--edges-a");
    assert_bad_input(read_multiplex("1 2\n2 3\n", NULL), "--edges-a");
    disr_read_options options = noting();
    options.input_format = "mpx";
    assert_ok(read_multiplex(text, &options));
    assert_graph(text, 6, 4, 1, 0);
}

static void layers_are_not_merged_into_one(void **state)
{
    (void)state;
    assert_bad_input(read_layer("from,to,layer\n1,2,x\n2,3,y\n", NULL), "--network");
    assert_bad_input(read_layer("#EDGES\n1,2,x\n2,3,y\n", NULL), "--network");
}

static void a_wrong_choice_lists_the_layers_and_their_sizes(void **state)
{
    (void)state;
    static const char *const choices[] = {NULL, "1,4", "4", "1,2,3", "2,2"};
    for (size_t i = 0; i < COUNT(choices); i++) {
        disr_read_options options = noting();
        options.layers = choices[i];
        assert_bad_input(read_multiplex(THREE_LAYERS, &options),
                         "1 (2 links), 2 (1 link), 3 (1 link)");
    }
}

static void the_users_of_other_layers_count(void **state)
{
    (void)state;
    disr_read_options options = noting();
    options.layers = "2,1";
    assert_ok(read_multiplex(THREE_LAYERS, &options));
    assert_graph(THREE_LAYERS, 5, 1, 2, 1);
}

static void a_sibling_file_names_the_layers(void **state)
{
    (void)state;
    (void)scratch_file("city_2_layers.txt",
                       "layerID layerLabel\n1 Tube (all lines)\n2 Bus\n3 Boat\n");
    const char *path = scratch_file("city_2_multiplex.edges", THREE_LAYERS);
    disr_read_options options = noting();
    options.layers = "boat,Tube";
    assert_ok(read_files(path, NULL, &options));
    assert_graph("boat,Tube", 5, 1, 2, 0);
    assert_bad_input(read_files(path, NULL, NULL), "2 Bus (1 link)");
}

static void mpx_lists_actors_and_empty_layers(void **state)
{
    (void)state;
    assert_ok(
        read_multiplex("#TYPE multiplex\n#LAYERS\nquiet,UNDIRECTED\nloud,DIRECTED\n"
                       "#ACTOR ATTRIBUTES\nrole,STRING\n#ACTORS\nAnn Lee\nBo Kim\nCy Li\nDi Wu\n"
                       "#VERTICES\nEd,quiet\n#EDGES\nAnn Lee,Bo Kim,loud\n",
                       NULL));
    assert_graph("actors", 5, 0, 1, 0);
    assert_contains(notes, "dropped directions");
}

static void a_broken_mpx_row_is_refused_with_its_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"#EDGES\na,b,x\na,c\nb,c,y\n", "network.txt, line 3: a field is missing"},
        {"#EDGES\na,b,x\na,,y\n", "line 3: a field is missing"},
        {"#TYPE multilayer\n#EDGES\na,x,b\n", "line 3: a field is missing"},
        {"#EDGE ATTRIBUTES\nw,NUMERIC\n#EDGES\na,b,x,1\na,x,1\n", "line 5: a field is missing"},
        {"#TYPE\nmultiple\n", "line 2: the type is unknown"},
        {"#ACTORS\na\n#EDGE\na,b,x\n", "line 3: this is not a section"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_bad_input(read_multiplex(cases[i][0], NULL), cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_graph),
        cmocka_unit_test(links_between_layers_are_counted),
        cmocka_unit_test(columns_that_fit_two_layouts_are_refused),
        cmocka_unit_test(weights_are_not_taken_for_layers),
        cmocka_unit_test(layers_are_not_merged_into_one),
        cmocka_unit_test(a_wrong_choice_lists_the_layers_and_their_sizes),
        cmocka_unit_test(the_users_of_other_layers_count),
        cmocka_unit_test(a_sibling_file_names_the_layers),
        cmocka_unit_test(mpx_lists_actors_and_empty_layers),
        cmocka_unit_test(a_broken_mpx_row_is_refused_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
