#include "options/request.h"

#include <math.h>
#include <omp.h>
#include <stddef.h>

/* Each step of the parse returns OUTCOME_DONE or OUTCOME_BAD_INPUT, so steps chain with ||. */
static outcome refused_if(bool failed)
{
    return failed ? OUTCOME_BAD_INPUT : OUTCOME_DONE;
}

static outcome check_combination(const settings *given)
{
    const network_kind kind = settings_network(given);
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        if (given->text[option] != NULL && settings_check_option(given, option) != OUTCOME_DONE) {
            return OUTCOME_BAD_INPUT;
        }
    }
    if (kind == NETWORK_NONE) {
        return REFUSE("no network is given; use -a SPEC -b SPEC (as in -a poisson:10 -b "
                      "poisson:10), --degrees FILE, --edges-a FILE --edges-b FILE, or --network "
                      "FILE");
    }
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        if (option_has(option, TRAIT_SOURCE) && OPTIONS[option].networks == BIT(kind) &&
            !settings_has(given, option)) {
            return REFUSE("--%s is missing; the network needs both layers%s", OPTIONS[option].name,
                          kind == NETWORK_LAYERS ? " (regular:0 is an empty one)" : "");
        }
    }
    if (settings_has(given, OPTION_BETA) && settings_has(given, OPTION_LAMBDA)) {
        return REFUSE("%s and %s both set the spreading rate; give one of them",
                      given->place[OPTION_BETA], given->place[OPTION_LAMBDA]);
    }
    return OUTCOME_DONE;
}

static outcome read_values(request *self)
{
    const settings *given = self->given;
    unsigned stifling = 0, kernels = 0, method = 0, average = 0, format = FORMAT_AUTOMATIC;
    uint64_t users = 0, runs = 0, threads = (uint64_t)omp_get_max_threads();
    self->rates_are_lambda = settings_has(given, OPTION_LAMBDA);
    const bool failed =
        read_list(given, OPTION_THEORY, &self->theories) ||
        read_list(given, OPTION_RS, &self->rs) || read_list(given, OPTION_GAMMA, &self->gamma) ||
        read_list(given, OPTION_RHO, &self->rho) || read_list(given, OPTION_DELTA, &self->delta) ||
        read_list(given, self->rates_are_lambda ? OPTION_LAMBDA : OPTION_BETA, &self->rates) ||
        read_list(given, OPTION_TIMES, &self->times) ||
        read_number(given, OPTION_SEED_FRACTION, &self->model.seed_fraction) ||
        read_number(given, OPTION_TOLERANCE, &self->model.tolerance) ||
        read_number(given, OPTION_TARGET, &self->target) ||
        read_number(given, OPTION_ALLOW, &self->allow) ||
        read_choice(given, OPTION_STIFLING, &stifling) ||
        read_choice(given, OPTION_KERNELS, &kernels) ||
        read_choice(given, OPTION_METHOD, &method) ||
        read_choice(given, OPTION_AVERAGE, &average) ||
        read_choice(given, OPTION_FORMAT, &format) ||
        read_whole(given, OPTION_USERS, 1, DISR_MAX_USERS, &users) ||
        read_whole(given, OPTION_RUNS, 1, DISR_MAX_RUNS, &runs) ||
        read_whole(given, OPTION_SEED, 0, UINT64_MAX, &self->seed) ||
        read_whole(given, OPTION_THREADS, 1, DISR_MAX_THREADS, &threads);
    self->model.stifling = (disr_stifling)stifling;
    self->model.kernels = (disr_kernel_set)kernels;
    self->model.compress = !settings_has(given, OPTION_NO_COMPRESS);
    self->model.threads = threads < DISR_MAX_THREADS ? (size_t)threads : DISR_MAX_THREADS;
    self->model.note = report_library_note;
    self->method = (disr_method)method;
    self->average = (disr_average)average;
    self->format = (output_format)format;
    self->users = (size_t)users;
    self->runs = (size_t)runs;
    return refused_if(failed);
}

static void choose_default_theories(request *self)
{
    const command_id command = self->given->command;
    const bool same_step = self->model.stifling == DISR_STIFLING_SAME_STEP;
    /* A simulation asks the exact theory where to look for the transition. */
    if (command != COMMAND_SIMULATE && !(command == COMMAND_COMPARE && same_step)) {
        list_append(&self->theories, DISR_THEORY_EBCM);
    }
    if (command == COMMAND_SIMULATE || command == COMMAND_COMPARE) {
        list_append(&self->theories, DISR_THEORY_EXACT);
    }
}

/* The library judges one member at a time, so that its verdict can name the option. */
static outcome check_member(const request *self, option_id option, size_t offset,
                            const double *values, size_t count)
{
    disr_model model = DISR_MODEL_INIT;
    disr_error error;
    disr_status status = DISR_OK;
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        *(double *)((char *)&model + offset) = values[i];
        status = disr_model_check(&model, &error);
    }
    return report_status(status, settings_place(self->given, option), &error);
}

static outcome check_model(const request *self)
{
    const settings *given = self->given;
    if (disr_kernels_name(self->model.kernels) == NULL) {
        return REFUSE("%s: this processor lacks %s; use auto or portable",
                      given->place[OPTION_KERNELS], given->text[OPTION_KERNELS]);
    }
    if (self->model.stifling == DISR_STIFLING_SAME_STEP && THEORY_WITHOUT(self, has_steps)) {
        return REFUSE("%s: the ebcm theory has no same-step stifling; use --theory exact",
                      given->place[OPTION_STIFLING]);
    }
    if (self->method == DISR_METHOD_DENSE && THEORY_WITHOUT(self, has_jacobian)) {
        return REFUSE("%s: only the ebcm theory has a dense Jacobian; use --theory ebcm, or "
                      "--method reduced",
                      given->place[OPTION_METHOD]);
    }
    return refused_if(check_member(self, OPTION_GAMMA, offsetof(disr_model, gamma),
                                   self->gamma.values, self->gamma.count) ||
                      check_member(self, OPTION_RHO, offsetof(disr_model, rho), self->rho.values,
                                   self->rho.count) ||
                      check_member(self, OPTION_SEED_FRACTION, offsetof(disr_model, seed_fraction),
                                   &self->model.seed_fraction, 1) ||
                      check_member(self, OPTION_TOLERANCE, offsetof(disr_model, tolerance),
                                   &self->model.tolerance, 1));
}

static outcome check_between(const request *self, option_id option, const double *values,
                             size_t count, double least, double most)
{
    for (size_t i = 0; i < count; i++) {
        if (values[i] < least || values[i] > most) {
            return REFUSE("%s: %.15g is out of range; give a value from %g to %g",
                          settings_place(self->given, option), values[i], least, most);
        }
    }
    return OUTCOME_DONE;
}

static outcome check_rates(const request *self)
{
    if (self->rates_are_lambda) {
        return check_between(self, OPTION_LAMBDA, self->rates.values, self->rates.count, 0, 1);
    }
    disr_error error;
    disr_status status = DISR_OK;
    for (size_t g = 0; g < self->gamma.count; g++) {
        for (size_t i = 0; i < self->rates.count && status == DISR_OK; i++) {
            status = disr_beta_check(self->rates.values[i], self->gamma.values[g], &error);
        }
    }
    return report_status(status, settings_place(self->given, OPTION_BETA), &error);
}

outcome request_parse(const settings *given, request *self)
{
    *self = (request){.given = given, .model = DISR_MODEL_INIT};
    if (check_combination(given) || read_values(self)) {
        return OUTCOME_BAD_INPUT;
    }
    if (self->theories.count == 0) {
        choose_default_theories(self);
    }
    return refused_if(request_check_size(self) || check_model(self) || check_rates(self) ||
                      check_between(self, OPTION_RS, self->rs.values, self->rs.count, -1, 1) ||
                      check_between(self, OPTION_TARGET, &self->target, 1, 0, 1) ||
                      check_between(self, OPTION_ALLOW, &self->allow, 1, 0, 1));
}

void request_free(request *self)
{
    list_free(&self->theories);
    list_free(&self->rs);
    list_free(&self->gamma);
    list_free(&self->rho);
    list_free(&self->delta);
    list_free(&self->rates);
    list_free(&self->times);
}

const char *request_find_theory(const request *self, size_t flag, bool value)
{
    for (size_t i = 0; i < self->theories.count; i++) {
        const disr_theory_summary *theory =
            disr_theory_describe((disr_theory)self->theories.values[i]);
        if ((*(const int *)((const char *)theory + flag) != 0) == value) {
            return theory->name;
        }
    }
    return NULL;
}

double request_beta(const request *self, size_t index, double gamma)
{
    return self->rates.values[index] / (self->rates_are_lambda ? gamma : 1);
}

double request_cases(const request *self)
{
    return (double)self->theories.count * (double)self->rs.count * (double)self->gamma.count *
           (double)self->rho.count * (double)self->delta.count;
}

outcome request_check_size(const request *self)
{
    const double points = request_cases(self) * fmax(1, (double)self->rates.count) *
                          fmax(1, (double)self->times.count);
    if (points > MAX_POINTS) {
        return REFUSE("the lists make %.0f combinations, and the limit is %d; take larger steps, "
                      "or split the work",
                      points, MAX_POINTS);
    }
    return OUTCOME_DONE;
}

outcome request_require_rates(const request *self)
{
    if (self->rates.count > 0) {
        return OUTCOME_DONE;
    }
    return REFUSE("%s needs the spreading rate; give --beta or --lambda",
                  COMMANDS[self->given->command].name);
}
