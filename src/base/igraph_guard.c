#include "base/igraph_guard.h"

#include "base/c_locale.h"
#include "base/error.h"

#include <pthread.h>

/* The library's only global state: igraph's handlers are process-wide and take no context. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char first_reason[DISR_MESSAGE_SIZE];

static void keep_reason(const char *reason, const char *file, int line, igraph_error_t code)
{
    (void)file, (void)line, (void)code;
    if (first_reason[0] == '\0') {
        disr_format(first_reason, sizeof first_reason, "%s", reason);
    }
    IGRAPH_FINALLY_FREE();
}

disr_status disr_with_igraph(igraph_error_t (*work)(void *context), void *context,
                             const igraph_attribute_table_t *attributes, disr_error *error)
{
    if (pthread_mutex_lock(&lock) != 0) {
        return DISR_FAIL(error, DISR_ERROR_SYSTEM, "cannot lock igraph");
    }
    first_reason[0] = '\0';
    const locale_t host_locale = disr_c_locale_enter();
    igraph_error_handler_t *host_errors = igraph_set_error_handler(keep_reason);
    igraph_warning_handler_t *host_warnings =
        igraph_set_warning_handler(igraph_warning_handler_ignore);
    const igraph_attribute_table_t *host_attributes = igraph_set_attribute_table(attributes);

    const igraph_error_t code = work(context);

    igraph_set_attribute_table(host_attributes);
    igraph_set_warning_handler(host_warnings);
    igraph_set_error_handler(host_errors);
    disr_c_locale_leave(host_locale);

    disr_status status = DISR_OK;
    if (code == IGRAPH_ENOMEM) {
        status = DISR_NO_MEMORY(error);
    } else if (code != IGRAPH_SUCCESS) {
        status =
            DISR_BAD_INPUT(error, "%s", first_reason[0] ? first_reason : igraph_strerror(code));
    }
    (void)pthread_mutex_unlock(&lock); /* cannot fail: this thread holds it */
    return status;
}
