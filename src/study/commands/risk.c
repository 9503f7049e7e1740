/* The command risk: each user's or class's chance to be reached, and to start an outbreak. */
#include "base/memory.h"
#include "study/commands/sources.h"
#include "study/commands/user_rows.h"
#include "study/spot_check.h"
#include "theory/model.h"

#include <stdlib.h>

static disr_forecast sum_up(const disr_model *model, size_t users, const double *reached,
                            const double *blocked, const double *outbreak)
{
    double size = 0, unblocked = 0, starting = 0;
    for (size_t user = 0; user < users; user++) {
        size += reached[user] / (double)users;
        const double b = model->block_at > 0 || disr_bans(model) ? 1 : 1 - blocked[user];
        unblocked += b;
        starting += b * outbreak[user];
    }
    const double chance = unblocked > 0 ? starting / unblocked : 0;
    return disr_from_one_seed(model) ? (disr_forecast){size, chance, chance * size}
                                     : (disr_forecast){NAN, NAN, size};
}

static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    static const disr_column columns[] = {DISR_COLUMN_P_REACHED, DISR_COLUMN_P_BLOCKED,
                                          DISR_COLUMN_P_OUTBREAK, DISR_COLUMN_NONE};
    (void)count;
    const bool by_user = one->study->network.graph != NULL;
    const size_t users = disr_count_users(one->study);
    if (!by_user && users > DISR_MAX_LISTED_CLASSES) {
        return DISR_BAD_INPUT(one->error,
                              "%zu classes are over the %d that can be ranked; lower kmax", users,
                              DISR_MAX_LISTED_CLASSES);
    }
    double *reached = disr_allocate(3 * users, sizeof *reached);
    DISR_CHECK_MEMORY(reached, one->error);
    double *blocked = reached + users, *outbreak = blocked + users;
    disr_status status = (by_user ? disr_solver_risk : disr_solver_class_risk)(
        one->solver, *beta, blocked, reached, outbreak, one->error);
    if (status == DISR_OK && by_user) {
        status = disr_spot_check_offer(one, &one->model, *beta,
                                       sum_up(&one->model, users, reached, blocked, outbreak), 1);
    }
    if (status == DISR_OK) {
        status = disr_emit_users(one, *beta, columns, reached);
    }
    free(reached);
    return status;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_SINGLE, true, NULL, solve};
    DISR_TRY(disr_warn_of_stifled_sources(study, error));
    return disr_sweep_run(&method, study, NULL, sink, error);
}

const disr_command_type disr_risk_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_USER, DISR_COLUMN_K_A,
                DISR_COLUMN_K_B, DISR_COLUMN_P_BLOCKED, DISR_COLUMN_P_REACHED,
                DISR_COLUMN_P_OUTBREAK},
    .plotted = {DISR_COLUMN_P_REACHED},
    .check = disr_require_rates,
    .run = run,
};

const disr_command_type disr_class_risk_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_P, DISR_COLUMN_K_A,
                DISR_COLUMN_K_B, DISR_COLUMN_P_BLOCKED, DISR_COLUMN_P_REACHED,
                DISR_COLUMN_P_OUTBREAK},
    .plotted = {DISR_COLUMN_P_REACHED},
    .check = disr_require_rates,
    .run = run,
};
