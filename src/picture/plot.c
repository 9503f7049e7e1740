#include "picture/plot.h"

#include "base/memory.h"
#include "study/study.h"

#include <stdlib.h>
#include <string.h>

/* Of those that fit a table's names equally well, the first is taken. */
static const struct {
    const disr_command_type *type;
    disr_origin origin;
} KINDS_OF_TABLE[] = {
    {&disr_curve_command, DISR_ORIGIN_THEORY},
    {&disr_by_layer_command, DISR_ORIGIN_THEORY},
    {&disr_threshold_command, DISR_ORIGIN_THEORY},
    {&disr_spectrum_command, DISR_ORIGIN_THEORY},
    {&disr_evolve_command, DISR_ORIGIN_THEORY},
    {&disr_classes_command, DISR_ORIGIN_THEORY},
    {&disr_describe_command, DISR_ORIGIN_THEORY},
    {&disr_plan_command, DISR_ORIGIN_THEORY},
    {&disr_risk_command, DISR_ORIGIN_THEORY},
    {&disr_class_risk_command, DISR_ORIGIN_THEORY},
    {&disr_block_command, DISR_ORIGIN_THEORY},
    {&disr_compare_command, DISR_ORIGIN_THEORY},
    {&disr_simulate_command, DISR_ORIGIN_SIMULATION},
    {&disr_per_run_command, DISR_ORIGIN_SINGLE_RUN},
    {&disr_per_user_command, DISR_ORIGIN_SIMULATION},
    {&disr_mean_course_command, DISR_ORIGIN_SIMULATION},
    {&disr_run_courses_command, DISR_ORIGIN_SINGLE_RUN},
    {&disr_fit_command, DISR_ORIGIN_THEORY},
    {&disr_forecast_command, DISR_ORIGIN_THEORY},
    {&disr_peak_command, DISR_ORIGIN_SIMULATION},
};

/* What a study's rows may hold for a picture, beyond the table's own columns. */
static const disr_column EXTRAS[] = {
    DISR_COLUMN_BETA_C,    DISR_COLUMN_USERS,      DISR_COLUMN_RUNS,      DISR_COLUMN_R_INF_SE,
    DISR_COLUMN_R_MEAN_SE, DISR_COLUMN_REACHED_SE, DISR_COLUMN_BETA_C_SE, DISR_COLUMN_BETA_C0_SE,
    DISR_COLUMN_GAIN_SE,   DISR_COLUMN_COUNTED,    DISR_COLUMN_NONE};

bool disr_column_is_input(disr_column column)
{
    const disr_column_summary *entry = disr_column_describe(column);
    return entry != NULL && (entry->role == DISR_ROLE_PARAMETER || entry->role == DISR_ROLE_RATE);
}

static void list_keys(disr_column *keys)
{
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        if (disr_option_is_swept(option)) {
            *keys++ = disr_options[option].shown.column;
        }
    }
    for (disr_column_role role = DISR_ROLE_RATE; role <= DISR_ROLE_POSITION; role++) {
        for (disr_column column = DISR_COLUMN_NONE + 1; column < DISR_COLUMN_COUNT; column++) {
            if (disr_column_describe(column)->role == role) {
                *keys++ = column;
            }
        }
    }
}

static disr_column find_among(const disr_column *columns, const char *name)
{
    while (*columns != DISR_COLUMN_NONE &&
           strcmp(disr_column_describe(*columns)->name, name) != 0) {
        columns++;
    }
    return *columns;
}

/* Parameters count for no kind, though plan has a result that is named like one. */
static size_t recognise(const disr_column *keys, size_t count, const char *const *names)
{
    size_t best = 0, most = 0;
    for (size_t kind = 0; kind < sizeof KINDS_OF_TABLE / sizeof *KINDS_OF_TABLE; kind++) {
        size_t matches = 0;
        for (size_t i = 0; i < count; i++) {
            matches +=
                find_among(KINDS_OF_TABLE[kind].type->columns, names[i]) != DISR_COLUMN_NONE &&
                !disr_column_is_input(find_among(keys, names[i]));
        }
        best = matches > most ? kind : best;
        most = matches > most ? matches : most;
    }
    return best;
}

static disr_column find_column(const disr_command_type *type, const char *name)
{
    disr_column found = find_among(type->columns, name);
    for (disr_column column = DISR_COLUMN_NONE + 1;
         column < DISR_COLUMN_COUNT && found == DISR_COLUMN_NONE; column++) {
        found = find_among((const disr_column[]){column, DISR_COLUMN_NONE}, name);
    }
    return found;
}

static void keep_columns(disr_plot *self, const disr_column *columns)
{
    for (; *columns != DISR_COLUMN_NONE; columns++) {
        if (self->slot[*columns] == 0) {
            self->slot[*columns] = self->width++;
        }
    }
}

static void take_type(disr_plot *self, const disr_command_type *type)
{
    disr_column *result = self->results;
    for (const disr_column *column = type->plotted; *column != DISR_COLUMN_NONE; column++) {
        if (self->has[*column] || self->has[DISR_COLUMN_PARAMETER]) {
            *result++ = *column;
        }
    }
    const disr_column *along = type->columns;
    while (*along != DISR_COLUMN_NONE && *along != DISR_COLUMN_USER &&
           disr_column_describe(*along)->role != DISR_ROLE_POSITION) {
        along++;
    }
    self->position = disr_plot_is_of_fit(self) ? DISR_COLUMN_T : *along;
}

disr_status disr_plot_new(size_t count, const char *const *names, disr_plot **plot,
                          disr_error *error)
{
    *plot = NULL;
    disr_plot *self = disr_allocate(1, sizeof *self);
    disr_column *columns = disr_allocate(count + 1, sizeof *columns);
    if (self == NULL || columns == NULL) {
        free(self);
        free(columns);
        return DISR_NO_MEMORY(error);
    }
    *self = (disr_plot){.summary = {columns, self->results, DISR_COLUMN_NONE},
                        .columns = columns,
                        .bounds = {{NAN, NAN}, {NAN, NAN}, {NAN, NAN}},
                        .width = 1};
    list_keys(self->keys);
    keep_columns(self, self->keys);
    keep_columns(self, EXTRAS);
    const size_t kind = recognise(self->keys, count, names);
    for (size_t i = 0; i < count; i++) {
        columns[i] = find_column(KINDS_OF_TABLE[kind].type, names[i]);
        self->has[columns[i]] = columns[i] != DISR_COLUMN_NONE;
        keep_columns(self, (const disr_column[]){columns[i], DISR_COLUMN_NONE});
    }
    self->origin = KINDS_OF_TABLE[kind].origin;
    take_type(self, KINDS_OF_TABLE[kind].type);
    *plot = self;
    return DISR_OK;
}

void disr_plot_free(disr_plot *plot)
{
    if (plot == NULL) {
        return;
    }
    for (disr_plot_option option = 0; option < PLOT_OPTIONS; option++) {
        free(plot->text[option]);
    }
    disr_list_free(&plot->y_max);
    disr_labels_release(&plot->scores);
    free(plot->columns);
    free(plot->rows);
    free(plot);
}

const disr_plot_summary *disr_plot_describe(const disr_plot *plot)
{
    return &plot->summary;
}

static disr_status check_word(const disr_plot *plot, disr_column column, double cell,
                              disr_error *error)
{
    const disr_column_summary *entry = disr_column_describe(column);
    if (entry->words == NULL || isnan(cell)) {
        return DISR_OK;
    }
    size_t count = column == DISR_COLUMN_BLOCK_BY ? plot->scores.count : 0;
    for (const char *const *word = entry->words; *word != NULL; word++) {
        count++;
    }
    if (cell >= 0 && cell < (double)count && cell == floor(cell)) {
        return DISR_OK;
    }
    return DISR_BAD_INPUT(error, "the column %s holds an unknown word; leave out those rows",
                          entry->name);
}

disr_status disr_plot_add(disr_plot *plot, size_t rows, size_t width, const double *cells,
                          int plot_only, disr_error *error)
{
    plot->overflowed |= rows > DISR_MAX_PLOTTED_ROWS - plot->count;
    for (size_t i = 0; i < rows && !plot->overflowed; i++, cells += width) {
        double *kept =
            disr_reserve(plot->rows, &plot->capacity, plot->count + 1, plot->width * sizeof *kept);
        DISR_CHECK_MEMORY(kept, error);
        plot->rows = kept;
        double *row = kept + plot->count * plot->width;
        for (disr_column column = DISR_COLUMN_NONE + 1; column < DISR_COLUMN_COUNT; column++) {
            if (plot->slot[column] > 0) {
                row[plot->slot[column]] = column < width ? cells[column] : (double)NAN;
                DISR_TRY(check_word(plot, column, row[plot->slot[column]], error));
            }
        }
        if (plot->position == DISR_COLUMN_USER ||
            !isnan(disr_plot_cell(plot, row, plot->position))) {
            plot->along = plot->position;
        }
        row[0] = plot_only != 0;
        plot->has_plot_only |= plot_only != 0;
        plot->count++;
    }
    return DISR_OK;
}
