/* Each format follows its own rules. */
#include "reading.h"

#define FILE_NAMED(name) DISR_AWKWARD "/" name
#define NAMED "<graphml><key id='d' for='node' attr.name='name'/><graph>"
#define VERTEX(id, name) "<node id='" id "'><data key='d'>" name "</data></node>"
#define LINK(from, to) "<edge source='" from "' target='" to "'/></graph></graphml>"

static void workbooks_and_packed_files_are_read_or_refused(void **state)
{
    (void)state;
    static const struct {
        const char *path;
        size_t links;
        const char *refusal;
    } cases[] = {
        {FILE_NAMED("hidden.xlsx"), 4, NULL},
        {FILE_NAMED("hidden.xlsx:old"), 1, NULL},
        {FILE_NAMED("offset.xlsx:links"), 3, NULL},
        {FILE_NAMED("offset.xlsx:matrix"), 3, NULL},
        {FILE_NAMED("offset.xlsx:returns"), 1, NULL},
        {FILE_NAMED("offset.xlsx:far"), 0, "line 1048576"},
        {FILE_NAMED("chart.xlsx"), 4, NULL},
        {FILE_NAMED("sstname.xlsx"), 1, NULL},
        {FILE_NAMED("sheet_per_layer.xlsx:Work"), 2, NULL},
        {FILE_NAMED("sheet_per_layer.xlsx:play"), 0, "one of: friends, work"},
        {FILE_NAMED("formula.xlsx"), 0, "line 5: an end of the link is missing"},
        {FILE_NAMED("errors.xlsx"), 0, "line 2: an end of the link is missing"},
        {FILE_NAMED("utf16_bad.xlsx"), 0, "not UTF-16LE text"},
        {FILE_NAMED("unpacks_huge.xlsx"), 0, "far more than it stores"},
        {FILE_NAMED("multi_ok.gz"), 100, NULL},
        {FILE_NAMED("multi_bad.gz"), 0, "damaged"},
        {FILE_NAMED("p.zst"), 3, NULL},
        {FILE_NAMED("citations.zip"), 0, "one of: citations.csv, papers.csv"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const disr_status status = read_files(cases[i].path, cases[i].path, NULL);
        if (cases[i].refusal != NULL) {
            assert_bad_input(status, cases[i].refusal);
        } else {
            assert_ok(status);
            assert_int_equal(last_graph.links[0], cases[i].links);
        }
    }
}

static void each_text_is_a_path_of_three_users(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"a.csv", ",p,q,r\np,-,1,0\nq,1,-,1\nr,0,1,-\n"},
        {"a.csv", ";p;q;r\np;;1;0\nq;1;;1\nr;0;1;\n;;;\n"},
        {"a.sif", "Doe,J pp Roe,K\nRoe,K pp Poe;L\n"},
        {"a.sif", "J Doe\tknows of\tK Roe\tL Poe\n"},
        {"a.txt", "dl n 3 format edgelist1\nlabels embedded\ndata:\nu:a u:b\nU:B u:c\n"},
        {"a.txt",
         "dl n=3 format=nodelist1\nlabels:Ash,Elm,Oak\nlabels embedded\ndata:elm ash oak\n"},
        {"a.xml",
         "<g:graphml xmlns:g='urn:g' xmlns:x='urn:x'><g:graph><x:node id='z'/><g:node x:id='y' "
         "id='a'/>"
         "<g:edge source='a' target='b'/><g:edge source='b' target='c'/></g:graph></g:graphml>"},
        {"a.json", "{\"nodes\": [{\"id\": 18446744073709551616, \"x\": NaN}, {\"id\": "
                   "18446744073709551617, \"x\": -Infinity},"
                   "{\"id\": \"\\\\u0000\\u0000\\\"\"}], \"links\": [{\"source\": "
                   "18446744073709551616, \"target\": 18446744073709551617},"
                   "{\"source\": 18446744073709551616, \"target\": \"\\\\u0000\\u0000\\\"\"}]}"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *path = scratch_file(cases[i][0], cases[i][1]);
        assert_ok(read_files(path, path, NULL));
        assert_graph(cases[i][1], 3, 2, 2, 2);
        assert_no_warning();
    }
}

static void a_matrix_may_have_an_empty_diagonal_and_no_names(void **state)
{
    (void)state;
    assert_ok(read_layer(",1,1,0,0,0\n1,,0,0,0,0\n1,0,,0,0,0\n0,0,0,,0,0\n0,0,0,0,,1\n0,0,0,0,1,\n",
                         NULL));
    assert_graph("no names", 6, 3, 3, 3);
    disr_read_options options = noting();
    options.input_format = "matrix";
    assert_bad_input(read_layer(",1,2\n1,0,1\n2,1,0\n3,1,1\n", &options), "not a square table");
}

static void xml_loses_nothing_in_silence(void **state)
{
    (void)state;
    assert_bad_input(
        read_layer("<!DOCTYPE graphml SYSTEM 'none.dtd'>" NAMED LINK("a&eacute;", "b"), NULL),
        "entities are not read");
    assert_bad_input(read_layer(NAMED LINK("a", ""), NULL), "its source or target");
    assert_ok(read_multiplex("<gexf><graph><edge source='a' target='b' type='reply'/><edge "
                             "source='a' target='c' type='quote'/></graph></gexf>",
                             NULL));
    assert_graph("GEXF's type", 3, 1, 1, 0);
}

static void names_do_not_part_layers_whose_ids_match(void **state)
{
    (void)state;
    static const char named[] = NAMED VERTEX("u", "Ann") VERTEX("v", "Bo") LINK("u", "v");
    static const char *const others[] = {
        "<graphml><graph>" LINK("u", "v"),
        "u v\n",
        "Ann Bo\n",
        NAMED VERTEX("u", "ann_l") VERTEX("v", "Bo") LINK("u", "v"),
    };
    for (size_t i = 0; i < 2 * COUNT(others); i++) {
        assert_ok(read_pair(i % 2 ? named : others[i / 2], i % 2 ? others[i / 2] : named, NULL));
        assert_graph(others[i / 2], 2, 1, 1, 1);
    }
    /* igraph's ids only number the vertices. */
    assert_ok(read_pair(NAMED VERTEX("n0", "Ann") VERTEX("n1", "Bo") LINK("n0", "n1"),
                        NAMED VERTEX("n0", "Cy") VERTEX("n1", "Ann") LINK("n0", "n1"), NULL));
    assert_graph("numbered", 3, 1, 1, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(workbooks_and_packed_files_are_read_or_refused),
        cmocka_unit_test(each_text_is_a_path_of_three_users),
        cmocka_unit_test(a_matrix_may_have_an_empty_diagonal_and_no_names),
        cmocka_unit_test(xml_loses_nothing_in_silence),
        cmocka_unit_test(names_do_not_part_layers_whose_ids_match),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
