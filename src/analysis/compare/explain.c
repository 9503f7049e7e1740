#include "analysis/compare/explain.h"

#include "base/error.h"
#include "network/classes.h"

/* Rates that might tell causes apart: the file's middle one, times powers of √2. */
enum {
    PROBES = 11
};

/* The runs that are suggested, whose errors blur a difference. */
static const double SUGGESTED_RUNS = 1000;

/* What each cause predicts for a run at each probe, in the units of the file. */
static disr_status probe(const disr_evidence *evidence, disr_assumption assumption,
                         const double beta[PROBES], disr_expectation expected[PROBES],
                         disr_error *error)
{
    disr_sample samples[PROBES];
    for (int i = 0; i < PROBES; i++) {
        samples[i] = evidence->samples[evidence->count / 2];
        samples[i].beta = beta[i];
    }
    const disr_reading reading =
        disr_read_sample(samples, &evidence->model, DISR_AVERAGE_ALL, assumption);
    disr_evidence own = *evidence;
    disr_distribution *varied = NULL;
    DISR_TRY(disr_distribution_vary(own.distribution, &samples->network, &varied, error));
    own.distribution = varied != NULL ? varied : own.distribution;
    const disr_status status =
        disr_expect_curve(&own, assumption, samples, PROBES, expected, error);
    disr_distribution_free(varied);
    for (int i = 0; i < PROBES; i++) {
        expected[i].size /= reading.scale;
        expected[i].chance = reading.average == DISR_AVERAGE_ALL ? expected[i].chance : 1;
    }
    return status;
}

/* The β at which the closest two causes are furthest apart. */
static disr_status suggest_run(const disr_evidence *evidence, const disr_diagnosis *diagnosis,
                               disr_explanation *self, disr_error *error)
{
    disr_evidence rough = disr_rough_evidence(evidence);
    disr_expectation expected[DISR_MAX_CAUSES][PROBES];
    double beta[PROBES];
    for (int i = 0; i < PROBES; i++) {
        const double rate =
            fmax(1e-6, evidence->samples[evidence->count / 2].beta) * pow(2, (i - 4) / 2.0);
        const double unit = pow(10, floor(log10(rate)) - 1);
        beta[i] = unit * round(rate / unit);
    }
    for (size_t cause = 0; cause < diagnosis->count; cause++) {
        DISR_TRY(probe(&rough, diagnosis->fits[cause], beta, expected[cause], error));
    }
    int best = -1;
    double widest = 0;
    for (int i = 0; i < PROBES; i++) {
        double closest = INFINITY;
        for (size_t pair = 0; pair < diagnosis->count * diagnosis->count; pair++) {
            const disr_expectation *one = &expected[pair / diagnosis->count][i],
                                   *other = &expected[pair % diagnosis->count][i];
            const double gap =
                fmax(fabs(one->size - other->size) /
                         (one->size_allowance + 3 * one->size_spread / sqrt(SUGGESTED_RUNS)),
                     fabs(one->chance - other->chance) /
                         (one->chance_allowance + 1 / sqrt(SUGGESTED_RUNS)));
            closest = !one->is_possible || one->is_near_threshold ? 0
                      : one == other                              ? closest
                                                                  : fmin(closest, gap);
        }
        best = closest > widest ? i : best;
        widest = fmax(widest, closest);
    }
    if (best >= 0) {
        const bool has_chance = !isnan(expected[0][best].chance + expected[1][best].chance);
        disr_extend(self->marked,
                    ". To tell them apart, add %s at beta = %g, where the %s would be",
                    has_chance ? "some thousand runs" : "a point", beta[best],
                    has_chance ? "size and chance of an outbreak" : "size");
        for (size_t cause = 0; cause < diagnosis->count; cause++) {
            disr_extend(self->marked, "%s %.3f", cause > 0 ? "," : "", expected[cause][best].size);
            if (has_chance) {
                disr_extend(self->marked, " and %.2f", expected[cause][best].chance);
            }
            disr_extend(self->marked, " (%s)", disr_cause_keyword(diagnosis->fits[cause].cause));
        }
    }
    if (evidence->samples->rho > 0) {
        disr_extend(self->marked,
                    ". Runs at rho = 0 tell a mistake in the blocking from one in the spreading");
    }
    return DISR_OK;
}

disr_status disr_explain(const disr_evidence *evidence, const char *description,
                         const disr_diagnosis *diagnosis, disr_explanation *self, disr_error *error)
{
    *self = (disr_explanation){"", "", ""};
    if (diagnosis->fall != NULL) {
        disr_extend(
            self->marked,
            "%s, which cannot happen in a run; if finished runs are padded with zeros or left "
            "out of a mean, repeat their last row instead, and check which columns were read",
            diagnosis->fall);
        return DISR_OK;
    }
    if (diagnosis->theory_is_off) {
        disr_extend(self->marked,
                    "the loops of a real network may be the reason, since a short "
                    "simulation on this graph differs from the theory too; "
                    "⟦--against simulation⟧ is the check for such a network. Otherwise, ");
    }
    if (diagnosis->count == 0) {
        disr_extend(self->marked, "none of the known causes %s%s",
                    diagnosis->has_loops ? "can be told here" : "fits", description);
        disr_extend(self->marked,
                    ". Check too that the network and the options on the command line are "
                    "those of the simulation");
        if (diagnosis->has_loops && !diagnosis->theory_is_off) {
            disr_extend(self->marked, ". With ⟦--against simulation⟧, more causes are tried");
        }
        return DISR_OK;
    }
    disr_extend(self->marked, "every point agrees if ");
    for (size_t i = 0; i < diagnosis->count; i++) {
        char cause[256];
        disr_cause_describe(diagnosis->fits[i], &evidence->model, evidence->options.average, cause,
                            sizeof cause);
        disr_extend(self->marked, "%s%s", i > 0 ? "; or if " : "", cause);
        disr_extend(self->keywords, "%s%s", i > 0 ? " " : "",
                    disr_cause_keyword(diagnosis->fits[i].cause));
    }
    disr_extend(self->marked, ". The mistake may be the simulator's, or the command line's");
    return diagnosis->count > 1 && evidence->samples->course == NULL
               ? suggest_run(evidence, diagnosis, self, error)
               : DISR_OK;
}
