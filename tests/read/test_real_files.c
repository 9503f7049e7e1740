/* The examples that come with the project, and public data sets where they are at hand. */
#include "reading.h"

#include "base/error.h"

#include <limits.h>

static const char *example(const char *name, char path[PATH_MAX])
{
    if (name == NULL) {
        return NULL;
    }
    disr_format(path, PATH_MAX, "%s/%s", DISR_EXAMPLES, name);
    return path;
}

static void every_example_graph_is_the_same_office(void **state)
{
    (void)state;
    static const char *const files[][2] = {
        {"friends.csv", "colleagues.csv"},
        {"friends.edges", "colleagues.mtx"},
        {"friends.graphml", "colleagues.gml"},
        {"friends.csv", "colleagues.gml"},
        {"office.csv"},
        {"office.mpx"},
        {"office.net"},
        {"office_multiplex.edges"},
        {"office_multilayer.edges"},
    };
    for (size_t i = 0; i < COUNT(files); i++) {
        char paths[2][PATH_MAX];
        assert_ok(read_files(example(files[i][0], paths[0]), example(files[i][1], paths[1]), NULL));
        assert_graph(files[i][0], 12, 18, 14, 3);
        assert_no_warning();
    }
}

static void public_networks_have_their_known_sizes(void **state)
{
    (void)state;
    static const struct {
        const char *a, *b, *layers;
        size_t users, links_a, links_b, shared;
    } cases[] = {
        {"aarhus/CS-Aarhus_multiplex.edges", NULL, "lunch,facebook", 61, 193, 124, 48},
        {"aarhus/CS-Aarhus_multilayer.edges", NULL, "1,2", 61, 193, 124, 48},
        {"aarhus/aucs.mpx", NULL, "lunch,facebook", 61, 193, 124, 48},
        {"ff-tw-yt/fftwyt.mpx", NULL, "ff,tw", 6407, 31920, 42320, 13885},
        {"london/london.mpx", NULL, "1,2", 369, 312, 83, 11},
        {"london/london-full.mpx", NULL, "1,2", 369, 312, 83, 11},
        {"london/london_transport_multiplex.edges", NULL, "tube,2", 369, 312, 83, 11},
        {"london/london_transport_multilayer.edges", NULL, "1,2", 369, 312, 83, 11},
        {"lazega/Lazega-Law-Firm.paj", NULL, "advice,friendship", 71, 717, 399, 299},
        {"lazega/LazegaLawyers-advice.gml", "lazega/LazegaLawyers-friend.gml", NULL, 71, 717, 399,
         299},
        {"kapferer/KAPFTS1.GraphML", "kapferer/KAPFTI1.GraphML", NULL, 39, 158, 76, 59},
        {"copenhagen/fb_friends.csv", "copenhagen/sms.csv", NULL, 830, 6418, 697, 576},
        {"starwars/StarWars_episode1.edges", "starwars/StarWars_episode2.edges", NULL, 55, 148, 103,
         24},
        {"higgs/higgs-mention_network.edgelist", "higgs/higgs-reply_network.edgelist", NULL, 116408,
         140421, 29552, 29552},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        disr_read_options options = noting();
        options.layers = cases[i].layers;
        assert_ok(read_files(data_path(cases[i].a),
                             cases[i].b != NULL ? data_path(cases[i].b) : NULL, &options));
        assert_graph(cases[i].a, cases[i].users, cases[i].links_a, cases[i].links_b,
                     cases[i].shared);
        assert_no_warning();
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_example_graph_is_the_same_office),
        cmocka_unit_test(public_networks_have_their_known_sizes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
