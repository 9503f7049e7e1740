/* Lists of users, as other tools write them. */
#include "reading.h"

static uint32_t listed[8];
static size_t listed_count;

/* Among the users 0 to 7. */
static disr_status read_list(const char *text, const char *columns)
{
    disr_read_options options = noting();
    disr_graph *graph = NULL;
    disr_labels *labels = NULL;
    uint32_t *users = NULL;
    options.columns = columns;
    assert_ok(disr_graph_from_links(COUNT(listed), NULL, 0, NULL, 0, &graph, &last_error));
    assert_ok(disr_graph_labels(graph, &labels, &last_error));
    const disr_status status = disr_user_list_read(scratch_file("list.csv", text), &options, labels,
                                                   &users, &listed_count, &last_error);
    if (status == DISR_OK) {
        memcpy(listed, users, listed_count * sizeof *users);
    }
    disr_user_list_free(users);
    disr_labels_free(labels);
    disr_graph_free(graph);
    return status;
}

static void every_form_lists_the_same_two_users(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"2\n4\n", NULL},
        {"2 4\n", NULL},
        {"2,4", NULL},
        {"node\n2\n4\n", NULL},
        {"hubs\n2.0\n4.0\n", NULL},
        {"\"\",\"x\"\n\"1\",2\n\"2\",4\n", NULL},
        {"\"x\"\n\"1\" 2\n\"2\" 4\n", NULL},
        {",0\n0,2\n1,4\n", NULL},
        {",score\n2,0.5\n4,0.25\n", NULL},
        {"My list,\n,\nuser,note\n2,\"hub\nsecond line\"\n4,\n", NULL},
        {"Whom to block\nnode\n2\n4\n", NULL},
        {"Name;Id\nann;2\nbo;4\n", NULL},
        {"rank,user\n1,2\nuser,k\n4,3\n2\n", NULL},
        {"who,degree\n2,5\n4,3\n", "user=who"},
        {"user,friend\n5,2\n3,4\n", "user=friend"},
        {"5,2\n3,4\n", "user=2"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_ok(read_list(cases[i][0], cases[i][1]));
        if (listed_count != 2 || listed[0] != 2 || listed[1] != 4) {
            fail_msg("%zu users, from %u, in:\n%s", listed_count, listed[0], cases[i][0]);
        }
    }
}

static void a_doubtful_list_is_not_read_in_silence(void **state)
{
    (void)state;
    assert_bad_input(read_list("who,degree\n2,5\n4,3\n", NULL), "--columns user=COLUMN");
    assert_bad_input(read_list("9\n2\n4\n", NULL), "line 1: the network has no user \"9\"");
    assert_bad_input(read_list("nobody\n", NULL), "line 1: the network has no user");
    assert_bad_input(read_list("node\n2\n9\n4\n", NULL), "line 3: the network has no user");
    assert_bad_input(read_list("2 9\n", NULL), "no user \"9\"");
    assert_ok(read_list("hubs\n2\n", NULL));
    assert_contains(notes, "was skipped as a heading");
    assert_ok(read_list("0\n2\n4\n", NULL));
    assert_contains(notes, "pandas writes it above a Series");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_lists_the_same_two_users),
        cmocka_unit_test(a_doubtful_list_is_not_read_in_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
