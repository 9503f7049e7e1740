#include "network/class_list.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/ban.h"

enum {
    MAX_CLASSES = 1000000
};

void disr_class_list_add(disr_class_list *list, double k_a, double k_b, double P, double b)
{
    disr_listed_class *added = &list->classes[list->count++];
    *added = (disr_listed_class){.k = {k_a, k_b}, .P = P, .b = b};
    for (int x = 0; x < 2; x++) {
        added->link_share[x] = list->mean[x] > 0 ? added->k[x] * P / list->mean[x] : 0;
    }
}

static disr_status list_all(const disr_blocking *blocking, disr_class_list *list, disr_error *error)
{
    const disr_distribution_summary *all = &blocking->distribution->summary;
    *list = (disr_class_list){
        0, disr_allocate(all->classes, sizeof *list->classes), {all->mean[0], all->mean[1]}};
    for (size_t i = 0; i < all->classes && list->classes != NULL; i++) {
        uint32_t k_a = 0, k_b = 0;
        double P = 0;
        (void)disr_distribution_class(blocking->distribution, i, &k_a, &k_b, &P,
                                      NULL); /* it exists */
        disr_class_list_add(list, k_a, k_b, P, disr_blocking_survival(blocking, k_a, k_b));
    }
    return list->classes != NULL ? DISR_OK : DISR_NO_MEMORY(error);
}

disr_status disr_list_classes(const disr_blocking *blocking, disr_class_list *list,
                              disr_error *error)
{
    const size_t classes = blocking->distribution->summary.classes;
    if (classes > MAX_CLASSES) {
        return DISR_BAD_INPUT(error,
                              "%zu classes are over the %d that can be listed one by one; lower "
                              "kmax, or use ⟦--method reduced⟧",
                              classes, MAX_CLASSES);
    }
    if (blocking->in == DISR_BLOCK_IN_BOTH) {
        return list_all(blocking, list, error);
    }
    disr_blocking fine = *blocking, after;
    fine.summed = fine.distribution;
    disr_status status = disr_ban_classes(&fine, &after, error);
    status = status == DISR_OK ? list_all(&after, list, error) : status;
    disr_blocking_release(&after);
    return status;
}
