#include "read/graph/report.h"

#include "read/graph/layer_choice.h"

enum {
    PART_SIZE = 400,
    FEW_SHARED_PERCENT = 5 /* of the smaller layer's users */
};

typedef struct {
    char text[PART_SIZE];
    size_t length;
} dropped_list;

static void add_count(dropped_list *list, size_t count, const char *noun, const char *rest)
{
    if (count > 0) {
        list->length += disr_format(list->text + list->length, PART_SIZE - list->length,
                                    "%s%zu %s%s%s", list->length > 0 ? ", " : "; dropped ", count,
                                    noun, disr_plural(count), rest);
    }
}

static void add_kind(dropped_list *list, bool dropped, const char *kind)
{
    if (dropped) {
        list->length += disr_format(list->text + list->length, PART_SIZE - list->length, "%s%s",
                                    list->length > 0 ? ", " : "; dropped ", kind);
    }
}

static dropped_list list_dropped(const disr_graph_summary *summary,
                                 const disr_layer_source sources[2])
{
    const disr_listing *a = sources[0].listing;
    const disr_listing *b = sources[1].listing;
    dropped_list list = {"", 0};
    add_count(&list, summary->self_loops[0] + summary->self_loops[1], "self-loop", "");
    add_count(&list, summary->repeats[0] + summary->repeats[1], "repeat", "");
    add_count(&list, a->between_layers, "link", " between layers");
    add_kind(&list, a->layers[sources[0].layer].directed || b->layers[sources[1].layer].directed,
             "directions");
    add_kind(&list, a->weighted || b->weighted, "weights");
    return list;
}

static void warn_of_file(const disr_listing *listing)
{
    const disr_read_options *options = listing->options;
    const char *name = listing->text.name;
    if (listing->rounded_ids) {
        disr_note(options->note, options->note_context,
                  "warning: %s has long ids in floating-point form, which may have merged users; "
                  "write the ids with all their digits",
                  name);
    }
    if (listing->namesakes > 0) {
        disr_note(options->note, options->note_context,
                  "warning: %s repeats a vertex's name %zu time%s; namesakes stay distinct users, "
                  "and are matched between layers by their order",
                  name, listing->namesakes, disr_plural(listing->namesakes));
    }
    if (listing->zero_weights > 0) {
        disr_note(options->note, options->note_context,
                  "warning: %s has %zu row%s of weight 0; each counts as a link, so remove those "
                  "that mean none",
                  name, listing->zero_weights, disr_plural(listing->zero_weights));
    }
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
        disr_note(options->note, options->note_context,
                  "warning: the layers share only %zu of their %zu and %zu users; check that both "
                  "use the same ids",
                  graph->summary.shared_users, linked[0], linked[1]);
    }
}

static bool links_user(const disr_layer_source *source, size_t id)
{
    char label[DISR_WORD_SIZE];
    uint32_t user = 0;
    disr_format(label, sizeof label, "%zu", id);
    if (!disr_labels_find(&source->listing->users->labels, label, &user)) {
        return false;
    }
    const disr_listed_layer *layer = &source->listing->layers[source->layer];
    for (size_t i = 0; i < layer->count; i++) {
        if (disr_link_low(layer->links[i]) == user || disr_link_high(layer->links[i]) == user) {
            return true;
        }
    }
    return false;
}

void disr_warn_of_shifted_ids(const disr_layer_source *source)
{
    const disr_listing *listing = source->listing;
    const size_t last = listing->users->numbered;
    if (last > 0 && links_user(source, 0) && !links_user(source, last)) {
        disr_note(listing->options->note, listing->options->note_context,
                  "warning: %s has a user 0 and no user %zu, but the other layer numbers its users "
                  "from 1 to %zu; if they are the same users, add 1 to each id in this file",
                  listing->text.name, last, last);
    }
}

void disr_report_graph(const disr_graph *graph, const disr_layer_source sources[2])
{
    const disr_graph_summary *summary = &graph->summary;
    const disr_listing *a = sources[0].listing;
    const disr_listing *b = sources[1].listing;
    const disr_read_options *options = a->options;
    char origin[DISR_MESSAGE_SIZE - PART_SIZE / 2];
    if (!disr_has_layer_b(sources)) {
        disr_format(origin, sizeof origin, "%s (%s)%s%s, without a layer B", a->text.name,
                    a->reading, a->multiplex ? ", layer " : "",
                    a->multiplex ? disr_layer_title(a, sources[0].layer) : "");
    } else if (a == b) {
        disr_format(origin, sizeof origin, "%s (%s), layers %s and %s", a->text.name, a->reading,
                    disr_layer_title(a, sources[0].layer), disr_layer_title(a, sources[1].layer));
    } else {
        disr_format(origin, sizeof origin, "%s (%s) and %s (%s)", a->text.name, a->reading,
                    b->text.name, b->reading);
    }
    const dropped_list dropped = list_dropped(summary, sources);
    disr_note(options->note, options->note_context, "read %s: %zu user%s, %zu and %zu links%s",
              origin, summary->users, disr_plural(summary->users), summary->links[0],
              summary->links[1], dropped.text);
    warn_of_file(a);
    if (b != a) {
        warn_of_file(b);
    }
    warn_if_layers_are_apart(graph, options);
}
