#include "base/message.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static const char OPEN[] = "⟦", CLOSE[] = "⟧", WARNING[] = "warning: ";

enum {
    MARK_LENGTH = sizeof OPEN - 1,
    MAX_MENTIONS = 12
};

/* It fills the end of a message, since the released disr_error and disr_note_function have no other
 * room. All zeros are an error that names nothing. */
typedef struct {
    uint8_t kind;
    uint8_t count;
    uint16_t span[MAX_MENTIONS][2];
} annex;

static const size_t TEXT_SIZE = DISR_MESSAGE_SIZE - sizeof(annex);

static annex annex_of(const char *message)
{
    annex found;
    memcpy(&found, message + TEXT_SIZE, sizeof found);
    return found;
}

/* A user's text may have the same brackets, around something else. */
static annex take_marks(const char *marked, char plain[DISR_MARKED_SIZE])
{
    annex found = {0};
    uint16_t length = 0;
    while (*marked != '\0' && length + 1 < DISR_MARKED_SIZE) {
        const bool opens = strncmp(marked, "⟦-", MARK_LENGTH + 1) == 0 ||
                           strncmp(marked, "⟦'disr ", MARK_LENGTH + 6) == 0;
        const char *end = opens ? strstr(marked, CLOSE) : NULL;
        if (end == NULL) {
            plain[length++] = *marked++;
            continue;
        }
        const uint16_t start = length;
        length += (uint16_t)disr_format(plain + start, DISR_MARKED_SIZE - (size_t)start, "%.*s",
                                        (int)(end - marked) - MARK_LENGTH, marked + MARK_LENGTH);
        if (found.count < MAX_MENTIONS && length < TEXT_SIZE) {
            memcpy(found.span[found.count++], (uint16_t[]){start, length}, sizeof *found.span);
        }
        marked = end + MARK_LENGTH;
    }
    plain[length] = '\0';
    return found;
}

void disr_unmark(const char *marked, char plain[DISR_MARKED_SIZE])
{
    take_marks(marked, plain);
}

void disr_message_pack(char message[DISR_MESSAGE_SIZE], disr_message_kind kind, const char *marked)
{
    char whole[DISR_MARKED_SIZE], plain[DISR_MARKED_SIZE];
    disr_format(whole, sizeof whole, "%s%s", kind == DISR_MESSAGE_WARNING ? WARNING : "", marked);
    annex found = take_marks(whole, plain);
    found.kind = (uint8_t)kind;
    disr_format(message, TEXT_SIZE, "%s", plain);
    memcpy(message + TEXT_SIZE, &found, sizeof found);
}

void disr_message_unpack(const char message[DISR_MESSAGE_SIZE], char marked[DISR_MARKED_SIZE])
{
    const annex found = annex_of(message);
    size_t length = 0;
    int done = 0;
    for (size_t i = 0; i < found.count; done = found.span[i++][1]) {
        const int start = found.span[i][0], end = found.span[i][1];
        length +=
            disr_format(marked + length, DISR_MARKED_SIZE - length, "%.*s%s%.*s%s", start - done,
                        message + done, OPEN, end - start, message + start, CLOSE);
    }
    disr_format(marked + length, DISR_MARKED_SIZE - length, "%s", message + done);
}

disr_message_kind disr_message_kind_of(const char *message, size_t *start)
{
    const disr_message_kind kind = annex_of(message).kind;
    *start = kind == DISR_MESSAGE_WARNING ? strlen(WARNING) : 0;
    return kind;
}

/* Copies the word at *text, if it follows `lead`, and moves on to the next. */
static void take_word(const char **text, const char *end, const char *lead, char *word, size_t size)
{
    if (*text < end && strncmp(*text, lead, strlen(lead)) == 0) {
        *text += strlen(lead);
        *text += strspn(*text, "-");
        const size_t length = disr_smaller(strcspn(*text, " '"), (size_t)(end - *text));
        disr_format(word, size, "%.*s", (int)length, *text);
        *text += length + 1;
    }
}

int disr_message_mention(const char *message, size_t index, disr_mention *mention)
{
    const annex found = annex_of(message);
    if (index >= found.count) {
        return 0;
    }
    *mention = (disr_mention){.start = found.span[index][0], .end = found.span[index][1]};
    const char *text = message + mention->start, *end = message + mention->end;
    end -= *text == '\'';
    take_word(&text, end, "'disr ", mention->command, sizeof mention->command);
    take_word(&text, end, "-", mention->option, sizeof mention->option);
    disr_format(mention->value, sizeof mention->value, "%.*s", text < end ? (int)(end - text) : 0,
                text);
    return 1;
}
