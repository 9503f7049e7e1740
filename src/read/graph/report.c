#include "read/graph/steps.h"

enum {
    LIKE_A_TIME = 100000000, /* in seconds since 1970 */
    FEW_SHARED_PERCENT = 5   /* of the smaller layer's users */
};

void disr_check_weights(const disr_listing *listing, const disr_listed_layer *layer,
                        disr_weights weights)
{
    const bool are_guessed = disr_uses_weights(weights) && *listing->wanted[DISR_WEIGHT] == '\0';
    if (layer->zero_weights > 0 && !disr_uses_weights(weights)) {
        DISR_WARN(&listing->text,
                  " has %zu row%s of weight 0; each counts as a link, so remove those that mean "
                  "none, or say ⟦--weights count⟧",
                  layer->zero_weights, disr_plural(layer->zero_weights));
    }
    if (disr_uses_weights(weights) && !layer->weighted && !listing->implies_weights &&
        !disr_same_word(listing->wanted[DISR_WEIGHT], "none") &&
        (weights == DISR_WEIGHTS_CHANCE || listing->has_spare_numbers)) {
        DISR_WARN(&listing->text, " has links without weights, so each is 1; name their column "
                                  "with ⟦--columns weight=X⟧, or say weight=none");
    }
    if (layer->changing_weights > 0 && disr_uses_weights(weights)) {
        DISR_WARN(&listing->text,
                  " has %zu link%s whose weight changes with time, and gives each the mean of its "
                  "values; export a single time to use its weights",
                  layer->changing_weights, disr_plural(layer->changing_weights));
    }
    if (are_guessed && layer->links.heaviest > LIKE_A_TIME) {
        DISR_WARN(&listing->text,
                  " has weights as large as times; if they are, say ⟦--columns weight=none⟧");
    }
}

static void add_count(char list[DISR_WORD_SIZE], size_t count, const char *noun, const char *rest)
{
    char item[DISR_WORD_SIZE];
    disr_format(item, sizeof item, "%zu %s%s%s", count, noun, disr_plural(count), rest);
    disr_append(list, DISR_WORD_SIZE, ", ", count > 0 ? item : "");
}

static void warn_if_layers_are_apart(const disr_graph *graph, const disr_read_options *options)
{
    size_t linked[2] = {0, 0};
    for (size_t user = 0; user < graph->summary.users; user++) {
        linked[0] += graph->degree[0][user] > 0;
        linked[1] += graph->degree[1][user] > 0;
    }
    const size_t smaller = linked[0] < linked[1] ? linked[0] : linked[1];
    if ((double)graph->summary.shared_users < (double)smaller * FEW_SHARED_PERCENT / 100) {
        DISR_WARN_TO(options,
                     "the layers share only %zu of their %zu and %zu users; check that both "
                     "use the same ids",
                     graph->summary.shared_users, linked[0], linked[1]);
    }
}

void disr_report_graph(const disr_graph *graph, const disr_listing *listings, size_t files)
{
    const disr_graph_summary *summary = &graph->summary;
    const disr_listing *a = listings, *b = listings + files - 1;
    const disr_read_options *options = &a->text.options;
    char titles[2][DISR_WORD_SIZE] = {"", ""}, dropped[DISR_WORD_SIZE] = "";
    bool directed = false, weighted = false;
    for (const disr_listing *listing = a; listing <= b; listing++) {
        for (size_t i = 0; i < listing->layer_ids.count; i++) {
            const disr_listed_layer *layer = &listing->layers[i];
            if (layer->side > 0) {
                disr_append(titles[layer->side - 1], DISR_WORD_SIZE, "+",
                            disr_layer_title(listing, i));
                directed |= layer->directed && options->direction == NULL;
                weighted |= layer->weighted && options->weights == NULL;
            }
        }
    }
    char rest[DISR_MESSAGE_SIZE / 2];
    if (*titles[1] == '\0') {
        disr_format(rest, sizeof rest, "%s%s, without a layer B", a->multiplex ? ", layer " : "",
                    a->multiplex ? titles[0] : "");
    } else if (a == b) {
        disr_format(rest, sizeof rest, ", layers %s and %s", titles[0], titles[1]);
    } else {
        disr_format(rest, sizeof rest, " and %s (%s)", b->text.name, b->reading);
    }
    add_count(dropped, summary->self_loops[0] + summary->self_loops[1], "self-loop", "");
    add_count(dropped, summary->repeats[0] + summary->repeats[1], "repeat", "");
    add_count(dropped, a->between_layers, "link", " between layers");
    disr_append(dropped, sizeof dropped, ", ", directed ? "directions (see ⟦--direction⟧)" : "");
    disr_append(dropped, sizeof dropped, ", ", weighted ? "weights (see ⟦--weights⟧)" : "");
    disr_tell(&a->text, DISR_MESSAGE_NOTE, "read ", " (%s)%s: %zu user%s, %zu and %zu links%s%s",
              a->reading, rest, summary->users, disr_plural(summary->users), summary->links[0],
              summary->links[1], *dropped != '\0' ? "; dropped " : "", dropped);
    warn_if_layers_are_apart(graph, options);
}
