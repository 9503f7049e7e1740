#include <disr/status.h>

const char *disr_version(void)
{
    return DISR_VERSION;
}
