/* Run by the build: writes the manual page or the completion script to standard output. */
#include "help/help.h"

#include <stdlib.h>
#include <string.h>

int main(int count, char **words)
{
    catalog_complete();
    if (count == 2 && strcmp(words[1], "manual") == 0) {
        manual_write(stdout);
    } else if (count == 2 && strcmp(words[1], "completion") == 0) {
        completion_write(stdout);
    } else {
        fputs("usage: generate manual|completion\n", stderr);
        return EXIT_FAILURE;
    }
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
