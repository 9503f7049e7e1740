/* In the library's own text, ⟦ and ⟧ mark each option or command that it names: "give ⟦--users⟧",
 * "use ⟦--time continuous⟧", "see ⟦'disr simulate'⟧". A message has them as data instead. */
#ifndef DISR_BASE_MESSAGE_H
#define DISR_BASE_MESSAGE_H

#include <disr/message.h>

enum {
    DISR_MARKED_SIZE = 2 * DISR_MESSAGE_SIZE
};

/* Makes a message from marked text, which it cuts if need be. */
void disr_message_pack(char message[DISR_MESSAGE_SIZE], disr_message_kind kind, const char *marked);

/* The reverse. */
void disr_message_unpack(const char message[DISR_MESSAGE_SIZE], char marked[DISR_MARKED_SIZE]);

/* Copies text without its marks. */
void disr_unmark(const char *marked, char plain[DISR_MARKED_SIZE]);

#endif
