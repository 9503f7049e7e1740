/* Descriptions of one layer's degrees, such as "poisson:10". */
#include <disr/read.h>

#include "base/c_locale.h"
#include "base/error.h"
#include "read/words.h"

#include <math.h>

enum {
    DEFAULT_KMAX = 100 /* the square root of the paper's 10^4 users */
};

/* `keys` lists the parameters, and the first may go without its name. Those not given are NaN. */
static disr_status read_parameters(const char *list, const char *keys, double *values,
                                   disr_error *error)
{
    char item[DISR_WORD_SIZE];
    for (bool first = true; disr_next_item(&list, item); first = false) {
        const char *value = disr_split_assignment(item);
        if (value == NULL && !first) {
            return DISR_BAD_INPUT(error,
                                  "\"%s\" has no name; write NAME=VALUE, with a decimal "
                                  "point and one of: %s",
                                  item, keys);
        }
        const size_t rank = value != NULL ? disr_name_rank(item, keys) : 1;
        if (rank == 0) {
            return DISR_BAD_INPUT(error, "\"%s\" is not a parameter; use one of: %s", item, keys);
        }
        if (!isnan(values[rank - 1])) {
            return DISR_BAD_INPUT(error, "%s is given twice; keep one", item);
        }
        value = value != NULL ? value : item;
        if (!disr_parse_double(value, &values[rank - 1]) || !isfinite(values[rank - 1])) {
            return DISR_BAD_INPUT(error, "\"%s\" is not a finite number; write one such as 2.5",
                                  value);
        }
    }
    return DISR_OK;
}

static disr_status check_degree(const char *name, double value, disr_error *error)
{
    if (value < 0 || value > DISR_MAX_DEGREE || value != floor(value)) {
        return DISR_BAD_INPUT(error, "%s is %.15g; it must be a whole number from 0 to %d", name,
                              value, DISR_MAX_DEGREE);
    }
    return DISR_OK;
}

static disr_status parse_poisson(const char *list, disr_layer **layer, disr_error *error)
{
    double mean = NAN;
    DISR_TRY(read_parameters(list, "mean", &mean, error));
    return disr_layer_poisson(mean, layer, error);
}

static disr_status parse_regular(const char *list, disr_layer **layer, disr_error *error)
{
    double degree = NAN;
    DISR_TRY(read_parameters(list, "k", &degree, error));
    DISR_TRY(check_degree("the degree", degree, error));
    return disr_layer_regular((uint32_t)degree, layer, error);
}

static disr_status parse_powerlaw(const char *list, disr_layer **layer, disr_error *error)
{
    enum {
        ALPHA,
        MEAN,
        KMIN,
        KMAX
    };
    double values[] = {NAN, NAN, NAN, NAN};
    DISR_TRY(read_parameters(list, "alpha mean kmin kmax", values, error));
    if (isnan(values[ALPHA]) || isnan(values[MEAN]) == isnan(values[KMIN])) {
        return DISR_BAD_INPUT(error, "give alpha and either mean or kmin, as in "
                                     "powerlaw:alpha=3,mean=10,kmax=100");
    }
    const double kmax = isnan(values[KMAX]) ? DEFAULT_KMAX : values[KMAX];
    DISR_TRY(check_degree("kmax", kmax, error));
    if (isnan(values[MEAN])) {
        return disr_layer_powerlaw(values[ALPHA], values[KMIN], (uint32_t)kmax, layer, error);
    }
    return disr_layer_powerlaw_with_mean(values[ALPHA], values[MEAN], (uint32_t)kmax, layer, error);
}

disr_status disr_layer_parse(const char *description, const disr_read_options *options,
                             disr_layer **layer, disr_error *error)
{
    static const struct {
        const char *prefix;
        disr_status (*parse)(const char *list, disr_layer **layer, disr_error *error);
    } families[] = {
        {"poisson:", parse_poisson},   {"er:", parse_poisson},  {"regular:", parse_regular},
        {"powerlaw:", parse_powerlaw}, {"sf:", parse_powerlaw},
    };
    *layer = NULL;
    description = disr_skip_blanks(description);
    const char *path = disr_after_word(description, "table:");
    if (path != NULL && *path != '\0') {
        return disr_layer_read(path, options, layer, error);
    }
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        const char *list = disr_after_word(description, families[i].prefix);
        if (list != NULL) {
            const disr_status status = families[i].parse(list, layer, error);
            if (status == DISR_ERROR_INPUT) {
                disr_error_prefix(error, "%s", description);
            }
            return status;
        }
    }
    return DISR_BAD_INPUT(error,
                          "\"%s\" is not a degree distribution; write poisson:10, regular:4, "
                          "powerlaw:alpha=3,mean=10,kmax=100 or table:FILE",
                          DISR_EXCERPT(description));
}
