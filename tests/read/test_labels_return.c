/* Any label survives `block`, and then --blocked. */
#include "cli/program.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>

enum {
    LEAVES = 4,
    LABEL_SIZE = 64
};

static const char *const FORMATS[] = {"csv", "table", "json"};
static const char *const PIECES[] = {
    " ", "\t", "\n", "\r",     "\"", "'", ",", ";",  "|",    "#",  "%",    "=",
    "-", "{}", "\\", "\u00A0", "é",  "a", "7", ".0", "user", "NA", "sep=",
};

static void add_link(json_t *graph, const char *from, const char *to)
{
    json_array_append_new(json_object_get(graph, "nodes"), json_pack("{ss}", "id", to));
    json_array_append_new(json_object_get(graph, "links"),
                          json_pack("{ssss}", "source", from, "target", to));
}

/* The hub's neighbours include what a careless reader would make of its label. */
static void write_star(const char *hub)
{
    json_t *graph = json_pack("{s[{ss}]s[]}", "nodes", "id", hub, "links");
    char label[2 * LABEL_SIZE];
    for (int leaf = 0; leaf < LEAVES; leaf++) {
        (void)snprintf(label, sizeof label, "leaf%d", leaf);
        add_link(graph, hub, label);
    }
    (void)snprintf(label, sizeof label, "'%s", hub);
    add_link(graph, hub, label);
    (void)snprintf(label, sizeof label, "%s", hub);
    for (char *at = strpbrk(label, "\r\n"); at != NULL; at = strpbrk(at + 1, "\r\n")) {
        *at = *at == '\r' ? '\n' : ' ';
    }
    add_link(graph, hub, label);
    for (size_t i = 0; i < COUNT(PIECES); i++) {
        add_link(graph, hub, PIECES[i]);
    }
    assert_int_equal(json_dump_file(graph, scratch_path("star.json"), 0), 0);
    json_decref(graph);
}

static void the_chosen_hub_is_the_one_that_is_blocked(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 3 * COUNT(PIECES); trial++) {
        char hub[LABEL_SIZE];
        const char *pieces[3] = {"", "", ""};
        for (size_t i = 0; i <= trial / COUNT(PIECES); i++) {
            seed = seed * UINT64_C(6364136223846793005) + 1;
            pieces[i] = PIECES[(i == 0 ? trial : seed >> 33) % COUNT(PIECES)];
        }
        (void)snprintf(hub, sizeof hub, "%s%s%s", pieces[0], pieces[1], pieces[2]);
        write_star(hub);
        for (size_t format = 0; format < COUNT(FORMATS); format++) {
            assert_runs(formatted("block --edges-a star.json --beta 1 --seed-fraction 0.1 --count "
                                  "1 --format %s -o chosen.csv",
                                  FORMATS[format]));
            assert_runs(
                "curve --edges-a star.json --beta 1 --seed-fraction 0.1 --blocked chosen.csv");
            /* Without its hub a star has no links, and only the seeds hear. */
            if (number(0, "rho") == 0 || number(0, "r_inf") > 0.11) {
                fail_msg("another user was blocked for:\n%s", file_text("chosen.csv"));
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_chosen_hub_is_the_one_that_is_blocked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
