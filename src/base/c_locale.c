#include "base/c_locale.h"

#include <stdlib.h>
#include <string.h>

locale_t disr_c_locale_enter(void)
{
    /* The C locale is built in, so this does not allocate. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain == (locale_t)0 ? plain : uselocale(plain);
}

void disr_c_locale_leave(locale_t host)
{
    if (host != (locale_t)0) {
        freelocale(uselocale(host));
    }
}

bool disr_parse_double(const char *text, double *value)
{
    char *end = NULL;
    const locale_t host = disr_c_locale_enter();
    *value = strtod(text, &end);
    disr_c_locale_leave(host);
    return end != text && *end == '\0' && strpbrk(text, "xX") == NULL;
}
