/* What a reading leaves out must be harmless, or get a warning or a refusal. */
#include "reading.h"

static void a_doubtful_table_is_never_read_in_silence(void **state)
{
    (void)state;
    static const struct {
        const char *text, *endpoints, *words;
    } cases[] = {
        {"name,friend1,friend2\na,b,c\nb,c,d\nc,d,a\nd,a,b\n", NULL, "column name was not read"},
        {"name,friend1,friend2\na,b,c\nb,c,d\nc,d,a\nd,a,b\n", "1,2",
         "column friend2 was not read"},
        {"id,f1,f2\n1,2,3\n2,3,4\n3,4,5\n4,5,1\n5,1,2\n", "1,2", "column f2 was not read"},
        {"170 280 390\n280 390 500\n390 500 170\n500 170 280\n170 390 280\n", "1,2",
         "column 3 was not read"},
        {"from,to,cc\n170,280,390\n280,390,170\n390,170,280\n", NULL, "column cc was not read"},
        {"from,to\na,b\nb,c\nc,d\nd,e\ne,\"a; b\"\n", NULL, "\"a; b\" that is made of other users"},
        {"a,\"[b, c]\"\nb,\"[a, c]\"\nc,\"[a, b]\"\n", "1,2", "made of other users"},
        {"u\tv:0.3 w:0.5\nv\tw:0.1\nw\tu:1\n", NULL, "made of other users"},
        {"name,town\nann,Rome\nbo,Oslo\ncy,Rome\n", NULL, "hardly share a value"},
        {"id,age\n1,3\n2,3\n3,1\n4,2\n", NULL, "the first lists each user once"},
        {"from,to\na,b\nb,c\nc,null\n", NULL, "line 4 has a user \"null\""},
        {"from,to\na,b\nb,c\nc,\n", NULL, "line 4: 1 row has no target"},
        {"from,to,n\na,b,1\nb,c,1\nGrand Total,-,2\n", NULL, "a title or a total"},
        {"7 879469666123923764\n8 879469666123923000\n7 8\n", NULL, "last digits are zeros"},
        {"Jos\u00E9,b\nb,c\nc,Jose\u0301\n", NULL, "another Unicode form"},
        {"\uD55C,b\nb,c\nc,\u1112\u1161\u11AB\n", NULL, "another Unicode form"},
        {"from,to\nAnn,b\nb,\"Ann \"\n", NULL, "with blanks around that name"},
        {"4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n", "1,2", "may give the numbers of users and links"},
        {"5 4\n5 9\n9 3\n3 4\n4 9\n", NULL, "line 1 was read as a link"},
        {"5 4\n1 2\n2 3\n3 4\n4 5\n", NULL, "if it is a link, say --endpoints 1,2"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        disr_read_options options = noting();
        options.endpoints = cases[i].endpoints;
        assert_ok(read_layer(cases[i].text, &options));
        assert_contains(notes, "warning");
        assert_contains(notes, cases[i].words);
    }
    assert_bad_input(read_layer("from,to\na,b\nb,#REF!\n", NULL), "line 3: an end of the link");
    assert_bad_input(read_multiplex("a.edges;Friends;x.txt\nb.edges;Work;x.txt\n", NULL),
                     "lists files");
}

static void harmless_columns_and_names_get_no_warning(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "id,source,target,age\n0,1,2,3\n1,2,3,4\n2,3,4,1\n3,4,1,2\n",
        "from,to,from_name\n1,2,ann\n2,3,bo\n3,1,cy\n",
        "from,to\n\"Doe, J\",\"Roe, J\"\n\"Roe, J\",Jos\u00E9\nJos\u00E9,Jose\n",
        "hub a\nhub b\nhub c\nhub d\nhub e\nhub f\nhub g\n",
        "from,to\n\" 1\",\"10\"\n\"10\",\" 2\"\n2,1\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_layer(texts[i], NULL));
        assert_no_warning();
    }
    assert_int_equal(last_graph.users, 3);
}

static void columns_are_chosen_for_a_graph(void **state)
{
    (void)state;
    disr_read_options options = noting();
    options.columns = "layer=channel";
    assert_ok(read_multiplex("source,target,layer,channel\na,b,x,mail\nb,c,x,chat\nc,a,y,chat\n",
                             &options));
    assert_graph("by name", 3, 1, 2, 0);
    options.columns = "layer=1";
    assert_ok(read_multiplex("7,1,2\n8,2,3\n8,3,1\n", &options));
    assert_graph("by number", 3, 1, 2, 0);
    options.columns = "layer=none";
    assert_ok(read_layer("source,target,layer\na,b,x\nb,c,y\n", &options));
    assert_graph("none", 3, 2, 2, 2);
}

static void a_role_that_no_input_has_gets_a_warning(void **state)
{
    (void)state;
    const disr_read_options options = noting();
    disr_read_check_columns("weight=n,User=2", DISR_INPUT_GRAPH | DISR_INPUT_USERS, options.note,
                            NULL);
    assert_no_warning();
    disr_read_check_columns("k=1,source=2", DISR_INPUT_GRAPH, options.note, NULL);
    assert_contains(notes, "no input of this job uses \"k\"");
    assert_null(strstr(notes, "\"source\""));
}

static void a_preamble_is_skipped(void **state)
{
    (void)state;
    disr_observations *runs = NULL;
    assert_ok(disr_observations_read(DISR_AWKWARD "/behaviorspace_final.csv", NULL,
                                     DISR_AVERAGE_ALL, &runs, &last_error));
    assert_int_equal(disr_observations_count(runs), 40);
    assert_near(disr_observations_get(runs, 0)->value, 0.76933, 0);
    disr_observations_free(runs);
}

static void shares_are_weights_by_any_name(void **state)
{
    (void)state;
    double mean = 0;
    assert_ok(read_mean_degree(scratch_file("k.csv", "degree,anteil\n0,0.5\n2,0.25\n4,0.25\n"), 0,
                               &mean));
    assert_near(mean, 1.5, 1e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_doubtful_table_is_never_read_in_silence),
        cmocka_unit_test(harmless_columns_and_names_get_no_warning),
        cmocka_unit_test(columns_are_chosen_for_a_graph),
        cmocka_unit_test(a_role_that_no_input_has_gets_a_warning),
        cmocka_unit_test(a_preamble_is_skipped),
        cmocka_unit_test(shares_are_weights_by_any_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
