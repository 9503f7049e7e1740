#include "theory/theory.h"

const disr_theory_type *disr_theory_type_of(disr_theory theory)
{
    static const disr_theory_type *const types[] = {
        [DISR_THEORY_EBCM] = &disr_ebcm_theory,
        [DISR_THEORY_EXACT] = &disr_exact_theory,
        [DISR_THEORY_GRAPH] = &disr_graph_theory,
    };
    return (size_t)theory < sizeof types / sizeof(const disr_theory_type *) ? types[theory] : NULL;
}

const disr_theory_summary *disr_theory_describe(disr_theory theory)
{
    const disr_theory_type *type = disr_theory_type_of(theory);
    return type != NULL ? &type->summary : NULL;
}
