/* What Gephi, yEd, SocioPatterns and pandas write, and lists that start with their sizes. */
#include "reading.h"

#include <stdio.h>

#define YED(first, second)                                                                         \
    "<graphml xmlns:y='urn:y'><key for='node' id='g' yfiles.type='nodegraphics'/>"                 \
    "<key for='node' id='n' attr.name='name'/><graph><node id='n0'><data key='g'>" first           \
    "</data></node><node id='n1'><data key='g'>" second "</data></node><edge source='n0' "         \
    "target='n1'><data key='e'><y:EdgeLabel>x</y:EdgeLabel></data></edge></graph></graphml>"
#define LABEL(text) "<y:NodeLabel>" text "</y:NodeLabel>"
#define MODEL "<y:LabelModel>\n <y:SmartNodeLabelModel/>\n </y:LabelModel>\n "

static void users_go_by_the_names_that_were_drawn(void **state)
{
    (void)state;
    static const char *const texts[] = {
        YED("<y:ShapeNode>" LABEL("Ann Lee") "</y:ShapeNode>", LABEL("#bo")),
        YED(LABEL("Ann Lee" MODEL) LABEL("a remark"), LABEL("\n " MODEL) LABEL("#bo" MODEL)),
        YED("<y:Label Text='Ann Lee'/>",
            "<y:Label><y:Label.Text><![CDATA[#bo]]></y:Label.Text></y:Label>"),
        YED(LABEL("1") "</data><data key='n'>Ann Lee", LABEL("#bo")),
        "graph\n[\nCreator \"Gephi\"\nnode\n[\nid Ann Lee\n]\nnode\n[\nid #bo\n]\n"
        "edge\n[\nid e0\nsource Ann Lee\ntarget #bo\n]\n]\n",
        "graph [ node [ id a label \"Ann Lee\" ] node [ id 2b label \"#bo\" ] edge [ source a "
        "target 2b ] ]",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_pair(texts[i], "from,to\nAnn Lee,#bo\n", NULL));
        assert_graph(texts[i], 2, 1, 1, 1);
        assert_no_warning();
    }
    assert_ok(read_pair(YED(LABEL("ann"), LABEL("bo")), YED(LABEL("cy"), LABEL("ann")), NULL));
    assert_graph("two drawings", 3, 1, 1, 0);
    assert_contains(notes, "GraphML, users by label");
}

enum {
    USERS = 40,
    LINKS = 3 * USERS
};

/* A ring with chords, below `top`. A row's format takes a time, the ends and their classes. */
static const char *ring(const char *top, const char *row, int first_id, int seconds)
{
    static char text[64 * LINKS];
    size_t length = (size_t)snprintf(text, sizeof text, "%s", top);
    for (int i = 0; i < LINKS; i++) {
        const int u = i / 3, v = (u + 1 + i % 3) % USERS;
        const int values[] = {3000 + seconds * (i / 2), first_id + u, first_id + v, u % 3, v % 3};
        for (const char *at = row; *at != '\0'; at++) {
            const char *key = strchr("tijcd", *at);
            length +=
                (size_t)(key != NULL ? snprintf(text + length, sizeof text - length, "%d",
                                                values[strcspn("tijcd", (char[]){*at, '\0'})])
                                     : snprintf(text + length, sizeof text - length, "%c", *at));
        }
    }
    return text;
}

static void sizes_that_are_slightly_off_are_no_link(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"41 123\n", "i j\n"},   {"38 120\n", "i j\n"},      {"40 111\n", "i j\n"},
        {"123 41\n", "i j\n"},   {"40 62\n", "i j\n"},       {"41,121\n", "i,j\n"},
        {"41 119\n", "Ui Uj\n"}, {"40 40 118\n", "i j 1\n"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_ok(read_layer(ring(cases[i][0], cases[i][1], 0, 0), NULL));
        assert_graph(cases[i][0], USERS, LINKS, LINKS, LINKS);
        assert_contains(notes, "warning");
        assert_contains(notes, "the rest has 40 and 120");
    }
    assert_ok(read_layer(ring("41 123\n", "i j\n", 100, 0), NULL));
    assert_graph("among the ids", USERS + 1, LINKS + 1, LINKS + 1, LINKS + 1);
    assert_contains(notes, "may give the numbers of users and links");
    assert_ok(read_layer(ring("3 121\n", "i j\n", 0, 0), NULL));
    assert_graph("a link", USERS + 1, LINKS + 1, LINKS + 1, LINKS + 1);
    assert_no_warning();
}

static void contacts_are_between_their_second_and_third_columns(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "t\ti\tj\tcA\tdA\n"},
        {"", "t i j c d\n"},
        {"t,i,j,Ci,Cj\n", "t,i,j,c,d\n"},
        {"", "t i j MP*c MP*d F F\n"},
    };
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        const char *const *spelling = cases[i / 2];
        assert_ok(read_layer(ring(spelling[0], spelling[1], i % 2 ? 700 : 1, 20), NULL));
        assert_graph(spelling[1], USERS, LINKS, LINKS, LINKS);
        assert_no_warning();
    }
    assert_ok(read_layer("20 7 3 4B 5B\n40 8 3 3A 5B\n40 7 4 4B 5B\n", NULL));
    assert_graph("two groups", 4, 3, 3, 3);
    assert_bad_input(read_layer("21 7 3 4B 5B\n33 8 3 3A 5B\n47 7 4 4B 5B\n", NULL),
                     "--endpoints 2,3");
    assert_bad_input(read_layer("20 7 3\n40 8 3\n60 7 4\n80 8 5\n", NULL), "--endpoints 2,3");
}

static void counts_beside_an_index_are_a_histogram(void **state)
{
    (void)state;
    static const char *const texts[] = {
        ",index,degree\n0,2,6\n1,4,3\n2,1,2\n3,7,1\n",
        "index,k\n1,2\n2,6\n4,3\n7,1\n",
        "index,count\n7,1\n1,2\n4,3\n2,6\n",
        "degree,count\n2,6\n4,3\n1,2\n7,1\n",
        ",degree\n2,6\n4,3\n1,2\n7,1\n",
        ",0\n2,6\n4,3\n1,2\n7,1\n",
        "index,degree\n2,0.5\n3,0.25\n4,0.25\n",
    };
    double mean = 0;
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_ok(read_mean_degree(scratch_file("k.csv", texts[i]), 0, &mean));
        assert_near(mean, 2.75, 1e-12);
        assert_no_warning();
    }
    const char *path = scratch_file("k.csv", ",index,degree\n0,3,2\n1,2,2\n2,5,1\n3,4,1\n4,1,1\n");
    assert_bad_input(read_mean_degree(path, 0, &mean), "--columns k=2,weight=3");
    path = scratch_file("k.csv", "index,degree\n1,1\n2,2\n3,2\n4,1\n5,1\n");
    assert_bad_input(read_mean_degree(path, 0, &mean), "--columns k=1,weight=2");
    path = scratch_file("k.csv", "index,k_a,k_b\n1,4,9\n2,11,6\n3,6,5\n4,2,3\n6,1,1\n");
    assert_bad_input(read_mean_degree(path, 1, &mean), "ids or counts");
}

static void a_caller_can_ask_for_the_columns(void **state)
{
    (void)state;
    size_t columns[6];
    const size_t wanted[6] = {3, 1, 4, 0, SIZE_MAX, 2};
    const char *path = scratch_file("a.csv", "layer,to,Type,from,count\nx,a,Directed,b,2\n");
    assert_ok(disr_link_columns_read(path, columns, &last_error));
    assert_memory_equal(columns, wanted, sizeof wanted);
    path = scratch_file("a.csv", "p,q,r\na,b,c\n");
    assert_bad_input(disr_link_columns_read(path, columns, &last_error), "cannot tell which two");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(users_go_by_the_names_that_were_drawn),
        cmocka_unit_test(sizes_that_are_slightly_off_are_no_link),
        cmocka_unit_test(contacts_are_between_their_second_and_third_columns),
        cmocka_unit_test(counts_beside_an_index_are_a_histogram),
        cmocka_unit_test(a_caller_can_ask_for_the_columns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
