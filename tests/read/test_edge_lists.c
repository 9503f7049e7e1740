#include "reading.h"

#include <stdio.h>

static void numbered_links_read_the_same_however_written(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "1 2\n2 3\n3 4",
        "  1   2 \n\n2\t3\n 3 \t 4\n\n",
        "1,2\n2,3\n3,4\n",
        "1 , 2\n2 ,\t3\n3, 4,\n,,\n",
        "1;2;0,5\n2;3;1,5\n3;4;2\n",
        "1 2 0,5\n2 3 1,5\n3 4 2,5\n",
        "1|2\n2|3\n3|4\n",
        "\"1\",\"2\"\n\"2\",\"3\"\n\"3\",\"4\"\n",
        "sep=;\n1;2\n2;3\n3;4\n",
        "% sym\n1 2\n# a remark\n2 3 7\n3 4\n",
        "1 2 1 1400000000\n2 3 1 1400000001\n3 4 1 1400000002\n",
        "# Nodes: 4 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n",
        "# time source target\n9 1 2\n9 2 3\n9 3 4\n",
        "Friends, by hand\n\nSOURCE;TARGET\n1;2\n2;3\n3;4\n",
        "Network of 2024\n1 2\n2 3\n3 4\n",
        "weight,note,to,from\n5,\"a,\nb\",2,1\n5,\"\"\"\",3,2\n5,,4,3\n",
        " user_a,user_b\n1,2\n2,3\n3,4\n",
        "timestamp,caller,callee,duration\n7,1,2,9\n8,2,3,9\n9,3,4,9\n",
        "wer,wen\n1,2\n2,3\n3,4\n",
        "source,target\n1,2\nsource,target\n2,3\n3,4\n",
        /* pandas, R, numpy.savetxt, networkx, Gephi */
        ",source,target\n0,1.0,2\n1,2.0,3\n2,3.0,4\n",
        ",0,1\n0,1,2\n1,2,3\n2,3,4\n",
        "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",2,3\n\"3\",3,4\n",
        "\"from\" \"to\"\n\"1\" 2 1\n\"2\" 3 2\n\"3\" 4 3\n",
        "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n3.000e+00 4.000e+00\n",
        "1 2 {'weight': 2, 'kind': 'a;b'}\n2 3 {}\n3 4 {'weight': 1}\n",
        "Source,Target,Type,Id,Label\n1,2,Directed,0,\n2,3,Directed,1,\n3,4,Directed,2,\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_pair(texts[i], "1 2\n2 3\n3 4\n", NULL));
        assert_graph(texts[i], 4, 3, 3, 3);
        assert_no_warning();
    }
}

static void names_that_hold_blanks_stay_whole(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "Ann Lee\tBo Kim\nBo Kim\tCy\n",
        "Ann Lee, Bo Kim\nBo Kim ,Cy\u00A0\n",
        "\"Ann Lee\" \"Bo Kim\"\n\"Bo Kim\" Cy\n",
        ",person,friend\n0,Ann Lee,Bo Kim\n1,Bo Kim,Cy\n",
        "name1;name2\nAnn Lee;Bo Kim\nBo Kim;Cy\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_pair(texts[i], "from,to\nCy,Bo Kim\nAnn Lee,Bo Kim\n", NULL));
        assert_graph(texts[i], 3, 2, 2, 2);
    }
}

static void names_like_those_of_a_header_can_be_users(void **state)
{
    (void)state;
    static const char *const texts[] = {"a b\nc d\n", "u1 u2\nu3 u4\n", "x,y\nz,w\n",
                                        "NA,EU\nAS,AF\n"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_layer(texts[i], NULL));
        assert_graph(texts[i], 4, 2, 2, 2);
    }
}

static void gaps_in_ids_add_no_users(void **state)
{
    (void)state;
    assert_ok(read_pair("1 5\n5 900\n", "900 1\n", NULL));
    assert_graph("gaps", 3, 2, 1, 0);
}

static void distinct_ids_stay_distinct(void **state)
{
    (void)state;
    assert_ok(read_layer("999999998 999999999\n"
                         "1000000000000000000001 1000000000000000000002\n"
                         "9007199254740992 9007199254740993\n"
                         "7 007\n"
                         "1.1 1.10\n"
                         "12e3 12000\n",
                         NULL));
    assert_graph("long and look-alike ids", 12, 6, 6, 6);
}

static void an_id_is_the_same_in_floating_point_form(void **state)
{
    (void)state;
    assert_ok(read_pair("1e+05 0.000e+00\n", "100000 0\n", NULL));
    assert_graph("1e+05", 2, 1, 1, 1);
    assert_no_warning();
    assert_ok(read_layer("1.23457E+11,5\n", NULL));
    assert_contains(notes, "may have merged users");
}

static void a_hash_starts_a_comment_only_at_the_start_of_a_line(void **state)
{
    (void)state;
    assert_ok(read_layer("C#,F#\nF#,Go\n", NULL));
    assert_graph("C#", 3, 2, 2, 2);
    assert_ok(read_layer("x,#tag\n#tag,y\n\"#tag\",z\n", NULL));
    assert_graph("hashtags", 3, 2, 2, 2);
    assert_contains(notes, "line 2: skipped 1 comment with the form of a row");
}

static void one_line_says_what_was_read_and_dropped(void **state)
{
    (void)state;
    assert_ok(read_pair("1 2 5\n2 1 5\n3 3 1\n", "Source,Target,Type\n1,2,Directed\n2,3,Directed\n",
                        NULL));
    assert_contains(notes, "3 users, 1 and 2 links; dropped 1 self-loop, 1 repeat, directions (see "
                           "--direction), weights (see --weights)\n");
    assert_ptr_equal(strchr(notes, '\n'), strrchr(notes, '\n'));
}

static void doubtful_rows_get_a_warning(void **state)
{
    (void)state;
    assert_ok(read_pair("1 2\n2 3\n", "u7 u8\nu8 u9\n", NULL));
    assert_contains(notes, "warning: the layers share only 0 of their 3 and 3 users");
    assert_ok(read_layer("person,friend\nann,bo\nbo,cy\ncy,ann\n", NULL));
    assert_contains(notes, "--endpoints \"person,friend\"");
    assert_ok(read_layer("1,2\n2,3\nTotal,2\n", NULL));
    assert_contains(notes, "line 3 has a user \"Total\"");
    assert_ok(read_layer("1 2 1\n2 3 0.0\n", NULL));
    assert_contains(notes, "1 row of weight 0");
}

static void unclear_endpoints_are_asked_for(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "when,who,whom\n9,1,2\n9,2,3\n9,3,1\n",
        "2020-01-01,ann,bo\n2020-01-02,bo,cy\n2020-01-03,cy,ann\n",
        "1400 1 2\n1401 2 3\n1402 3 1\n",
        "0.5 1 2\n0.25 2 3\n0.5 3 1\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_bad_input(read_layer(texts[i], NULL), "--endpoints");
        disr_read_options options = noting();
        options.endpoints = "2,3";
        assert_ok(read_layer(texts[i], &options));
        assert_graph(texts[i], 3, 3, 3, 3);
    }
}

static void endpoints_may_be_meant_for_one_file_or_given_for_each(void **state)
{
    (void)state;
    static const char calls[] = "when,who,whom\n9,1,2\n9,2,3\n";
    disr_read_options options = noting();
    options.endpoints = "WHO, whom";
    assert_ok(read_pair("1 2\n", calls, &options));
    assert_graph("for one", 3, 1, 2, 1);
    assert_bad_input(read_layer("1 2\n", &options), "correct --endpoints");
    options.endpoints = "1,2,2,3";
    assert_ok(read_pair("1 2 8\n", calls, &options));
    assert_graph("for each", 3, 1, 2, 1);
    options.endpoints = "who,what";
    assert_bad_input(read_layer(calls, &options), "two of: when, who, whom");
    options.endpoints = "who";
    assert_bad_input(read_layer(calls, &options), "is not two columns");
    options.endpoints = "who,2";
    assert_bad_input(read_layer(calls, &options), "the same column");
}

static void a_broken_file_is_refused_with_its_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"1 2\n3\n4 5\n", "a.txt, line 2: an end of the link is missing"},
        {"1,2\r\n\r\n,4\r\n5,6\r\n", "line 3: an end of the link is missing"},
        {"1,2\n3,NA\n4,5\n", "line 2: an end of the link is missing"},
        {"Mary Bob\nJohn Smith Mary\nBob Al\n", "line 2: \"Mary\" is one field too many"},
        {"from,to\nDoe,Roe\nSmith, J,Doe\nRoe,Poe\n", "line 3: the table has 2 columns"},
        {"a,b\n\"c,d\ne,f\n", "line 2: a quote is not closed"},
        {"p,q\n\"c,d\ne\",f\n", "line 2: an end of the link runs over several lines"},
        {"Ann 0 Ann 4 {}\nAnn 0 Ann 5 {}\n", "line 1: the fields before the {...} are not two"},
        {"(0, 0) (5, 4) {}\n(0, 0) (7, 0) {}\n", "line 1: the fields before the {...} are not two"},
        {"0 2\n4 {}\n5 {'weight': 2}\n4 0\n5 0\n", "line 2: one field comes before the {...}"},
        {"", "is empty"},
        {"# nothing\n", "is empty"},
        {"source,target\n", "a header but no rows"},
        {"{\"nodes\": []}", "JSON without lists"},
        {"<?xml version=\"1.0\"?>\n<svg>", "XML other than GraphML"},
        {"digraph G {\na -> b\n}\n", "Graphviz"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_bad_input(read_layer(cases[i][0], NULL), cases[i][1]);
    }
}

static void users_adds_isolated_users(void **state)
{
    (void)state;
    disr_read_options options = noting();
    options.users = 10;
    assert_ok(read_layer("1 2\n2 3\n", &options));
    assert_int_equal(last_graph.isolated, 7);
    options.users = 2;
    assert_bad_input(read_layer("1 2\n2 3\n", &options), "the network has 3 users");
}

static void standard_input_cannot_be_both_layers(void **state)
{
    (void)state;
    assert_bad_input(read_files("-", "-", NULL), "only one of the two layers");
}

/* Large enough that the layout is judged from stretches of the file, and the label table grows. */
static void a_large_ring_is_read_whole(void **state)
{
    (void)state;
    enum {
        USERS = 150000
    };
    const char *path = scratch_path("ring");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    for (int i = 0; i < USERS; i++) {
        assert_true(fprintf(file, "u%d u%d %d\n", i, (i + 1) % USERS, 1 + i % 7) > 0);
    }
    assert_int_equal(fclose(file), 0);
    assert_ok(read_files(path, path, NULL));
    assert_graph("ring", USERS, USERS, USERS, USERS);
}

static void tabs_keep_the_names_of_networkx_whole(void **state)
{
    (void)state;
    assert_ok(read_layer("Ann 0\tAnn 4\t{}\nAnn 0\tAnn 5\t{'weight': 2}\n", NULL));
    assert_graph("blanks", 3, 2, 2, 2);
    assert_ok(read_layer("(0, 0)\t(5, 4)\t{}\n(0, 0)\t(7, 0)\t{}\n", NULL));
    assert_graph("tuples", 3, 2, 2, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbered_links_read_the_same_however_written),
        cmocka_unit_test(names_that_hold_blanks_stay_whole),
        cmocka_unit_test(names_like_those_of_a_header_can_be_users),
        cmocka_unit_test(gaps_in_ids_add_no_users),
        cmocka_unit_test(distinct_ids_stay_distinct),
        cmocka_unit_test(an_id_is_the_same_in_floating_point_form),
        cmocka_unit_test(a_hash_starts_a_comment_only_at_the_start_of_a_line),
        cmocka_unit_test(one_line_says_what_was_read_and_dropped),
        cmocka_unit_test(doubtful_rows_get_a_warning),
        cmocka_unit_test(unclear_endpoints_are_asked_for),
        cmocka_unit_test(endpoints_may_be_meant_for_one_file_or_given_for_each),
        cmocka_unit_test(a_broken_file_is_refused_with_its_line),
        cmocka_unit_test(users_adds_isolated_users),
        cmocka_unit_test(standard_input_cannot_be_both_layers),
        cmocka_unit_test(a_large_ring_is_read_whole),
        cmocka_unit_test(tabs_keep_the_names_of_networkx_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
