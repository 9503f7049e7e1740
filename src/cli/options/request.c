#include "options/request.h"
#include "base/memory.h"

#include <math.h>
#include <omp.h>
#include <stddef.h>

const option_id PARAMETER_OPTIONS[PARAMETER_COUNT] = {
    [PARAMETER_THEORY] = OPTION_THEORY,     [PARAMETER_RS] = OPTION_RS,
    [PARAMETER_TIME] = OPTION_TIME,         [PARAMETER_GAMMA] = OPTION_GAMMA,
    [PARAMETER_FORGET] = OPTION_FORGET,     [PARAMETER_LAYER_RATIO] = OPTION_LAYER_RATIO,
    [PARAMETER_RHO] = OPTION_RHO,           [PARAMETER_DELTA] = OPTION_DELTA,
    [PARAMETER_BLOCK_BY] = OPTION_BLOCK_BY,
};

static void set_member(disr_model *model, option_id option, double value)
{
    static const uint32_t someone = 0;
    switch (option) {
    case OPTION_THEORY:
        model->theory = (disr_theory)value;
        break;
    case OPTION_GAMMA:
        model->gamma = value;
        break;
    case OPTION_TIME:
        model->time = (disr_time)value;
        break;
    case OPTION_FORGET:
        model->forget = value;
        break;
    case OPTION_LAYER_RATIO:
        model->layer_ratio = value;
        break;
    case OPTION_RHO:
        model->rho = value;
        break;
    case OPTION_DELTA:
        model->delta = value;
        break;
    case OPTION_BLOCK_BY:
        model->block_by = (disr_block_by)value;
        break;
    case OPTION_BLOCKED: /* the list itself is read with the network */
        model->blocked = value != 0 ? &someone : NULL;
        break;
    case OPTION_SEED_FRACTION:
        model->seed_fraction = value;
        break;
    case OPTION_STIFLING:
        model->stifling = (disr_stifling)value;
        break;
    case OPTION_TOLERANCE:
        model->tolerance = value;
        break;
    default:
        break;
    }
}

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
    const option_id layer_a = kind == NETWORK_LAYERS ? OPTION_LAYER_A : OPTION_EDGES_A;
    if ((kind == NETWORK_LAYERS || kind == NETWORK_EDGES) && !settings_has(given, layer_a)) {
        return REFUSE("--%s is missing; a network of one layer has it as layer A",
                      OPTIONS[layer_a].name);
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
    bool failed = false;
    for (parameter_id i = 0; i < PARAMETER_COUNT; i++) {
        failed = failed || read_list(given, PARAMETER_OPTIONS[i], &self->lists[i]);
    }
    if (self->lists[PARAMETER_BLOCK_BY].count == 0) {
        list_append(&self->lists[PARAMETER_BLOCK_BY],
                    settings_lack_layer_b(given) ? DISR_BLOCK_BY_A : DISR_BLOCK_BY_PRODUCT);
    }
    failed = failed ||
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
             read_choice(given, OPTION_AGAINST, &(unsigned){0}) ||
             read_choice(given, OPTION_FORMAT, &format) ||
             read_whole(given, OPTION_USERS, 1, DISR_MAX_USERS, &users) ||
             read_whole(given, OPTION_RUNS, 1, DISR_MAX_RUNS, &runs) ||
             read_whole(given, OPTION_BUDGET, 0, UINT64_MAX, &self->budget) ||
             read_whole(given, OPTION_SEED, 0, UINT64_MAX, &self->seed) ||
             read_whole(given, OPTION_THREADS, 1, DISR_MAX_THREADS, &threads);
    self->model.stifling = (disr_stifling)stifling;
    self->model.kernels = (disr_kernel_set)kernels;
    self->model.compress = !settings_has(given, OPTION_NO_COMPRESS);
    self->model.threads =
        (size_t)fmin((double)threads, fmin(omp_get_num_procs(), DISR_MAX_THREADS));
    self->model.note = report_library_note;
    self->method = (disr_method)method;
    self->average = (disr_average)average;
    self->format = (output_format)format;
    self->users = (size_t)users;
    self->runs = (size_t)runs;
    return refused_if(failed);
}

static disr_time strictest_time(const request *self)
{
    return list_least(&self->lists[PARAMETER_TIME]) > 0 ? DISR_TIME_CONTINUOUS : DISR_TIME_STEPS;
}

/* The combination that allows the least β, or with `for_lambda`, the least λ. */
static disr_model tightest_model(const request *self, bool for_lambda)
{
    disr_model model = DISR_MODEL_INIT;
    model.time = strictest_time(self);
    model.gamma = for_lambda ? 1 : list_greatest(&self->lists[PARAMETER_GAMMA]);
    model.layer_ratio = list_greatest(&self->lists[PARAMETER_LAYER_RATIO]);
    return model;
}

double request_largest_beta(const request *self)
{
    const disr_model model = tightest_model(self, false);
    return disr_model_largest_beta(&model);
}

static disr_status check_member(const request *self, const disr_model *model, disr_error *error)
{
    return settings_only_simulate(self->given) ? disr_model_check_beta(model, 0, error)
                                               : disr_model_check(model, error);
}

/* The library judges one member at a time, so that its verdict can name the option. Returns the
 * first option that the theory does not take as it was given, or OPTION_COUNT. */
static option_id find_misfit(const request *self, disr_theory theory, disr_error *error)
{
    const struct {
        option_id option;
        double value;
    } singles[] = {{OPTION_SEED_FRACTION, self->model.seed_fraction},
                   {OPTION_TOLERANCE, self->model.tolerance},
                   {OPTION_STIFLING, self->model.stifling},
                   {OPTION_BLOCKED, settings_has(self->given, OPTION_BLOCKED)}};
    disr_model plain = DISR_MODEL_INIT;
    plain.theory = theory;
    for (size_t i = 0; i < COUNT_OF(singles); i++) {
        set_member(&plain, singles[i].option, singles[i].value);
        if (check_member(self, &plain, error) != DISR_OK) {
            return singles[i].option;
        }
    }
    for (parameter_id which = PARAMETER_TIME; which < PARAMETER_COUNT; which++) {
        disr_model model = plain;
        model.time = strictest_time(self);
        model.blocked = which == PARAMETER_RHO ? NULL : model.blocked; /* a budget may add to it */
        for (size_t i = 0; i < self->lists[which].count; i++) {
            set_member(&model, PARAMETER_OPTIONS[which], self->lists[which].values[i]);
            if (check_member(self, &model, error) != DISR_OK) {
                return PARAMETER_OPTIONS[which];
            }
        }
    }
    return OPTION_COUNT;
}

static bool suits_command(const disr_theory_summary *theory, command_id command)
{
    return theory->has_links || (command != COMMAND_RISK && command != COMMAND_BLOCK);
}

/* The first theory that takes every option; compare goes on to the first that can decide. If none
 * does, the one that comes closest has its say. */
static void choose_default_theories(request *self)
{
    const command_id command = self->given->command;
    number_list *chosen = &self->lists[PARAMETER_THEORY];
    const disr_theory_summary *summary;
    if (settings_only_simulate(self->given)) {
        /* It asks a theory only where to look for the transition. */
        list_append(chosen, settings_has(self->given, OPTION_BLOCKED) ? DISR_THEORY_GRAPH
                                                                      : DISR_THEORY_EXACT);
        return;
    }
    disr_theory closest = DISR_THEORY_EBCM;
    for (disr_theory theory = 0; (summary = disr_theory_describe(theory)) != NULL; theory++) {
        closest =
            theory == DISR_THEORY_EXACT || !suits_command(disr_theory_describe(closest), command)
                ? theory
                : closest;
        if (suits_command(summary, command) && find_misfit(self, theory, NULL) == OPTION_COUNT) {
            list_append(chosen, theory);
            if (command != COMMAND_COMPARE || summary->has_steps) {
                return;
            }
        }
    }
    list_append(chosen, settings_has(self->given, OPTION_BLOCKED) ? DISR_THEORY_GRAPH : closest);
}

static outcome check_model(const request *self)
{
    const settings *given = self->given;
    const number_list *theories = &self->lists[PARAMETER_THEORY];
    if (disr_kernels_name(self->model.kernels) == NULL) {
        return REFUSE("%s: this processor lacks %s; use auto or portable",
                      given->place[OPTION_KERNELS], given->text[OPTION_KERNELS]);
    }
    for (size_t i = 0; i < theories->count; i++) {
        const disr_theory theory = (disr_theory)theories->values[i];
        disr_error error;
        const option_id misfit = find_misfit(self, theory, &error);
        if (misfit != OPTION_COUNT) {
            return report_status(error.status, settings_place(given, misfit), &error);
        }
        if (!suits_command(disr_theory_describe(theory), given->command)) {
            return REFUSE("%s: only the graph theory tells users apart; leave the option out",
                          given->place[OPTION_THEORY]);
        }
    }
    if (self->method == DISR_METHOD_DENSE && THEORY_WITHOUT(self, has_jacobian)) {
        return REFUSE("%s: only the ebcm theory has a dense Jacobian; use --theory ebcm, or "
                      "--method reduced",
                      given->place[OPTION_METHOD]);
    }
    if (THEORY_WITH(self, has_links) && settings_network(given) <= NETWORK_DEGREES) {
        return REFUSE("%s follows a network's links, and a degree distribution has none; give the "
                      "graph with --edges-a or --network, or %s --theory exact",
                      settings_has(given, OPTION_THEORY) ? "the graph theory"
                                                         : COMMANDS[given->command].name,
                      suits_command(disr_theory_describe(DISR_THEORY_EXACT), given->command)
                          ? "use"
                          : "ask for a curve with");
    }
    return OUTCOME_DONE;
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
    const disr_model model = tightest_model(self, self->rates_are_lambda);
    if (self->rates_are_lambda) {
        return check_between(self, OPTION_LAMBDA, self->rates.values, self->rates.count, 0,
                             disr_model_largest_beta(&model));
    }
    disr_error error;
    disr_status status = DISR_OK;
    for (size_t i = 0; i < self->rates.count && status == DISR_OK; i++) {
        status = disr_model_check_beta(&model, self->rates.values[i], &error);
    }
    return report_status(status, settings_place(self->given, OPTION_BETA), &error);
}

/* A note and no error, since scripts pass the same options for every rho. */
static void note_idle_rule(const request *self)
{
    const settings *given = self->given;
    const number_list *delta = &self->lists[PARAMETER_DELTA];
    const bool prefers = list_least(delta) != 0 || list_greatest(delta) != 0;
    if (given->command == COMMAND_COMPARE) {
        return; /* the file may have its own */
    }
    if (command_takes(given->command, OPTION_RHO) &&
        list_greatest(&self->lists[PARAMETER_RHO]) == 0 && prefers) {
        report_note("%s has no effect at rho = 0, where nobody is blocked; give --rho",
                    given->place[OPTION_DELTA]);
    } else if (settings_has(given, OPTION_BLOCK_BY) && !prefers) {
        report_note("%s has no effect at delta = 0, which blocks at random; give --delta",
                    given->place[OPTION_BLOCK_BY]);
    }
}

outcome request_parse(const settings *given, request *self)
{
    *self = (request){.given = given, .model = DISR_MODEL_INIT, .allow = NAN};
    if (check_combination(given) || read_values(self)) {
        return OUTCOME_BAD_INPUT;
    }
    if (self->lists[PARAMETER_THEORY].count == 0) {
        choose_default_theories(self);
    }
    note_idle_rule(self);
    return refused_if(request_check_size(self) || check_model(self) || check_rates(self) ||
                      check_between(self, OPTION_RS, self->lists[PARAMETER_RS].values,
                                    self->lists[PARAMETER_RS].count, -1, 1) ||
                      check_between(self, OPTION_TARGET, &self->target, 1, 0, 1) ||
                      check_between(self, OPTION_ALLOW, &self->allow, 1, 0, 1));
}

void request_free(request *self)
{
    for (parameter_id i = 0; i < PARAMETER_COUNT; i++) {
        list_free(&self->lists[i]);
    }
    list_free(&self->rates);
    list_free(&self->times);
}

const char *request_find_theory(const request *self, size_t flag, bool value)
{
    for (size_t i = 0; i < self->lists[PARAMETER_THEORY].count; i++) {
        const disr_theory_summary *theory =
            disr_theory_describe((disr_theory)self->lists[PARAMETER_THEORY].values[i]);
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

double request_cases(const request *self, parameter_id first)
{
    double cases = 1;
    for (parameter_id i = first; i < PARAMETER_COUNT; i++) {
        cases *= (double)self->lists[i].count;
    }
    return cases;
}

disr_model request_case(const request *self, size_t index, double values[PARAMETER_COUNT])
{
    disr_model model = self->model;
    for (size_t i = PARAMETER_COUNT; i-- > 0; index /= self->lists[i].count) {
        values[i] = self->lists[i].values[index % self->lists[i].count];
        set_member(&model, PARAMETER_OPTIONS[i], values[i]);
    }
    if (!settings_has(self->given, OPTION_TOLERANCE)) {
        model.tolerance = disr_theory_describe(model.theory)->default_tolerance;
    }
    return model;
}

bool request_shows(const request *self, parameter_id parameter)
{
    const option_id option = PARAMETER_OPTIONS[parameter];
    if (parameter == PARAMETER_RS) {
        return settings_network(self->given) == NETWORK_LAYERS;
    }
    const command_id command = self->given->command;
    const bool is_optional = parameter == PARAMETER_BLOCK_BY || parameter == PARAMETER_TIME ||
                             parameter == PARAMETER_FORGET || parameter == PARAMETER_LAYER_RATIO ||
                             (parameter == PARAMETER_RHO && command == COMMAND_BLOCK);
    return command_takes(command, option) && (!is_optional || settings_has(self->given, option));
}

outcome request_check_size(const request *self)
{
    const double points = request_cases(self, PARAMETER_THEORY) *
                          fmax(1, (double)self->rates.count) * fmax(1, (double)self->times.count);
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
