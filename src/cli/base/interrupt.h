/* Leaves neither a temporary file nor a child process behind when a signal ends the program. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include <stdbool.h>
#include <sys/types.h>

void interrupt_install(void);

/* While it is deferred, Ctrl-C only asks the work to stop. It ends the program once it no longer
 * is, after the rows so far. */
void interrupt_defer(bool defer);
bool interrupt_is_pending(void);

/* False if the path is too long. */
bool interrupt_watch_file(const char *path);
void interrupt_forget_file(const char *path);

/* 0 forgets the child. */
void interrupt_watch_child(pid_t child);

/* Removes the watched files and stops the child. Safe in a signal handler. */
void interrupt_clean_up(void);

#endif
