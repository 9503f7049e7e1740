/* Works out a layout from what the columns hold. The two ends draw on the same many values; a
 * layer column has few. */
#include "read/graph/link_layout.h"

#include <string.h>

static disr_link_layout layout_at(const disr_table *table, size_t u, size_t v, size_t layer_u,
                                  size_t layer_v, size_t weight)
{
    return (disr_link_layout){{disr_column_at(table, u), disr_column_at(table, v)},
                              {disr_column_at(table, layer_u), disr_column_at(table, layer_v)},
                              disr_column_at(table, weight)};
}

disr_link_layout disr_layered_layout(const disr_table *table)
{
    return layout_at(table, 1, 2, 0, 0, 3);
}

disr_link_layout disr_muxviz_layout(const disr_table *table)
{
    return layout_at(table, 0, 2, 1, 3, 4);
}

/* Whether a column stands out as the layers from two others as the ends. */
static bool stands_out(const disr_survey *self, size_t layer, size_t u, size_t v)
{
    const bool apart =
        disr_overlap(self, layer, u) == 0 && disr_overlap(self, layer, v) == 0 &&
        (disr_overlap(self, u, v) > 0 || (self->text[layer] && !self->text[u] && !self->text[v]));
    const bool few = 2 * disr_variety(self, layer) < disr_variety(self, u) &&
                     2 * disr_variety(self, layer) < disr_variety(self, v);
    return (apart || few) && !self->fractions[layer];
}

static disr_status refuse_layout(const disr_table *table, const char *layouts, disr_error *error)
{
    return DISR_BAD_INPUT(error, "%s: cannot tell what its %zu columns hold; say %s",
                          table->start.text->name, table->filled, layouts);
}

static disr_status judge_layer_column(const disr_survey *self, const disr_table *table,
                                      disr_link_layout *layout, disr_error *error)
{
    const bool first = stands_out(self, 0, 1, 2);
    const bool third = stands_out(self, 2, 0, 1);
    const bool blanks = table->separator == DISR_BLANKS || table->separator == '\t';
    /* Between blanks, a few numbers in the third column are as likely to be weights. */
    if (third && !first && (self->text[2] || !blanks)) {
        *layout = layout_at(table, 0, 1, 2, 2, 3);
        return DISR_OK;
    }
    const bool third_has_fewest = disr_variety(self, 0) > 2 &&
                                  disr_variety(self, 2) < disr_variety(self, 0) &&
                                  disr_variety(self, 2) < disr_variety(self, 1);
    const bool may_be_first =
        !third && !third_has_fewest && !self->fractions[1] && !self->fractions[2] &&
        disr_variety(self, 0) <= disr_variety(self, 1) + disr_variety(self, 2);
    const bool by_convention = blanks && !self->text[0];
    if (may_be_first && (first || by_convention || disr_variety(self, 0) < disr_variety(self, 2))) {
        *layout = disr_layered_layout(table);
        return DISR_OK;
    }
    return refuse_layout(table,
                         "--input-format layered for `layer u v`, or --input-format mpx for "
                         "`u v layer`; if it is one layer, give it with --edges-a or --edges-b",
                         error);
}

static disr_status judge_layers(const disr_survey *self, const disr_table *table,
                                disr_link_layout *layout, disr_error *error)
{
    static const char either[] = "--input-format layered for `layer u v weight`, or "
                                 "--input-format muxviz for `u layer v layer`";
    if (table->filled == 3) {
        return judge_layer_column(self, table, layout, error);
    }
    const bool muxviz = disr_looks_like_muxviz(self);
    const bool fewer_layers = disr_variety(self, 1) < disr_variety(self, 0);
    const bool partly =
        2 * disr_variety(self, 1) < disr_variety(self, 0) && disr_overlap(self, 1, 3) >= 0.5;
    if (table->filled == 5 ? muxviz || partly : table->filled == 4 && muxviz && fewer_layers) {
        *layout = disr_muxviz_layout(table);
        return DISR_OK;
    }
    if (table->filled > 4 || muxviz || partly) {
        return refuse_layout(table, either, error);
    }
    return judge_layer_column(self, table, layout, error);
}

disr_status disr_layout_of_layers(const disr_table *table, const disr_survey *survey,
                                  disr_link_layout *layout, disr_error *error)
{
    if (table->filled > 2) {
        return judge_layers(survey, table, layout, error);
    }
    return DISR_BAD_INPUT(
        error,
        "%s: has no column for the layer; give one file per layer with --edges-a and --edges-b",
        table->start.text->name);
}

/* "u -- v", or SIF's "u relation v": a few words between two columns that never hold them. */
static bool has_connector(const disr_survey *survey, const disr_table *table)
{
    const char *middle = disr_cell(&table->sample[table->first], disr_column_at(table, 1));
    const bool is_usual = disr_word_rank(middle, "-- -> <- <-> - --> -+ +- ~ => pp pd") > 0;
    return table->filled > 2 && survey->text[1] &&
           disr_overlap(survey, 0, 1) + disr_overlap(survey, 1, 2) == 0 &&
           disr_variety(survey, 1) <= DISR_FEW_VALUES &&
           (is_usual || (table->filled == 3 && disr_overlap(survey, 0, 2) > 0.3));
}

disr_link_layout disr_layout_of_one_layer(const disr_table *table, const disr_survey *survey)
{
    const size_t second = has_connector(survey, table) ? 2 : 1;
    return layout_at(table, 0, second, DISR_NO_COLUMN, DISR_NO_COLUMN,
                     survey->text[second + 1] ? DISR_NO_COLUMN : second + 1);
}
