/* The combinations of a study's lists. A case has one value of each parameter. */
#ifndef DISR_STUDY_CASES_H
#define DISR_STUDY_CASES_H

#include "study/study.h"

/* The combinations of the parameters from `first` on. */
double disr_count_cases(const disr_study *study, disr_option_id first);

/* Refuses more than DISR_MAX_POINTS combinations. */
disr_status disr_check_size(const disr_study *study, disr_error *error);

/* A parameter's value in case `index`. */
double disr_case_value(const disr_study *study, size_t index, disr_option_id parameter);

/* The model of case `index`, and the cells that its rows start with. */
disr_model disr_select_case(const disr_study *study, size_t index, disr_result_row *parameters);

/* Makes a case's model that of its group, in which nobody is blocked. */
void disr_unblock(disr_model *model);

/* Whether the rows have a column for it. */
bool disr_shows(const disr_study *study, disr_option_id parameter);

/* Whether a seed fraction of 0 was asked for. */
bool disr_given_single_seed(const disr_study *study);

/* The values of β, or of λ if those were given. */
const disr_list *disr_rates(const disr_study *study);

/* β of rate number `index`. */
double disr_beta_at(const disr_study *study, size_t index, const disr_model *model);

/* The combination that allows the least β, or with `for_lambda`, the least λ. */
disr_model disr_tightest_model(const disr_study *study, bool for_lambda);

/* For commands that cannot pick their own β. */
disr_status disr_require_rates(const disr_study *study, disr_error *error);

/* The first of the study's theories that has, or lacks, a flag of disr_theory_summary; or NULL. */
#define DISR_THEORY_WITH(study, flag)                                                              \
    disr_find_theory(study, offsetof(disr_theory_summary, flag), true)
#define DISR_THEORY_WITHOUT(study, flag)                                                           \
    disr_find_theory(study, offsetof(disr_theory_summary, flag), false)
const char *disr_find_theory(const disr_study *study, size_t flag, bool value);

#endif
