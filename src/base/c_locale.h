/* Numbers with a decimal point, whatever locale the host application has set. */
#ifndef DISR_BASE_C_LOCALE_H
#define DISR_BASE_C_LOCALE_H

#include <locale.h>
#include <stdbool.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

/* Switches this thread alone to the C locale. Pass the result to disr_c_locale_leave. */
locale_t disr_c_locale_enter(void);
void disr_c_locale_leave(locale_t host);

/* Whether all of `text` is a number in strtod's decimal syntax, "inf" and "nan" included. */
bool disr_parse_double(const char *text, double *value);

#endif
