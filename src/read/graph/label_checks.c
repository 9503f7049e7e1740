/* Labels that are no users: missing values, totals, lists of users, and second spellings of one. */
#include "read/graph/steps.h"

#include "read/numbers.h"

#include <string.h>

enum {
    FEW_ODD_IDS = 4,
    SPREADSHEET_DIGITS = 15
};

#define NOBODY "na none null nil missing unknown blank total totals grandtotal subtotal sum"
#define DIGITS "0123456789"
#define LIST_MARKS ",;|[]{}"

static void warn_of(const disr_listing *listing, const char *label, const char *doubt)
{
    const char *found = strstr(listing->text.data, label);
    char place[DISR_EXCERPT_SIZE] = "";
    if (found != NULL) {
        disr_format(place, sizeof place, ", line %zu",
                    disr_line_at(listing->text.data, (size_t)(found - listing->text.data)));
    }
    DISR_WARN(&listing->text, "%s has a user \"%s\"%s", place, DISR_EXCERPT(label), doubt);
}

/* Whether it is made of other labels, as "b, c", "[2]" and "v:0.3" are. */
static bool holds_labels(const disr_labels *labels, const char *label)
{
    static const char MARKS[] = LIST_MARKS " :()'\"";
    size_t held = 0;
    for (const char *at = strpbrk(label, MARKS) != NULL ? label : "";
         *(at += strspn(at, MARKS)) != '\0'; at += strcspn(at, MARKS)) {
        held += disr_labels_find(labels, DISR_WORD(at, MARKS), &(uint32_t){0}) != 0;
    }
    return held > (strpbrk(label, "[{:") == NULL);
}

/* A list of vertices vouches for its names, and so only gets the first check. */
static disr_status check_content(const disr_listing *listing, disr_error *error)
{
    const disr_labels *labels = &listing->users->labels;
    const bool is_vouched = listing->vertex_names.count > 0;
    const size_t count = labels->count - listing->first_user;
    const char *nobody = NULL, *word = NULL, *compound = NULL;
    size_t words = 0, compounds = 0, lists = 0;
    for (size_t user = labels->count; user-- > listing->first_user;) {
        const char *label = disr_labels_text(labels, user);
        if (label[strspn(label, DIGITS)] == '\0') {
            continue;
        }
        nobody = disr_is_missing(label) ||
                         disr_word_rank(label, "- ? . -1 All") + disr_name_rank(label, NOBODY) > 0
                     ? label
                     : nobody;
        word = disr_is_digit(*label) ? word : label;
        words += !disr_is_digit(*label);
        if (!is_vouched && holds_labels(labels, label)) {
            compounds++;
            lists += strpbrk(label, LIST_MARKS) != NULL;
            compound = lists == 0 || strpbrk(label, LIST_MARKS) != NULL ? label : compound;
        }
    }
    if (4 * lists > count && !disr_chose_ends(listing)) {
        return DISR_BAD_FILE(error, &listing->text,
                             "its ends are lists of users, such as \"%s\"; write one link on each "
                             "row, as pandas' explode does",
                             DISR_EXCERPT(compound));
    }
    if (compound != NULL && (lists > 0 || 10 * compounds > count)) {
        warn_of(listing, compound, " that is made of other users; write one link on each row");
    }
    const bool is_stray = !is_vouched && word != NULL && words <= FEW_ODD_IDS &&
                          2 * words <= labels->count &&
                          disr_is_digit(*disr_labels_text(labels, labels->count / 2)) +
                                  disr_is_digit(*disr_labels_text(labels, 0)) >
                              0;
    if (nobody != NULL || is_stray) {
        warn_of(listing, nobody != NULL ? nobody : word,
                "; if that stands for nobody, or its row is a title or a total, remove such rows");
    }
    return DISR_OK;
}

/* Each gives what two spellings of one name have in common, and whether this is the altered one. */
typedef bool (*outline)(const char *label, char key[DISR_WORD_SIZE]);

/* A spreadsheet keeps 15 digits of a number, the last of them perhaps rounded. */
static bool without_last_digits(const char *label, char key[DISR_WORD_SIZE])
{
    const size_t length = strspn(label, DIGITS);
    *key = '\0';
    if (length <= SPREADSHEET_DIGITS || label[length] != '\0') {
        return false;
    }
    disr_format(key, DISR_WORD_SIZE, "%zu %.*s", length, SPREADSHEET_DIGITS - 1, label);
    const size_t kept = length > SPREADSHEET_DIGITS + 2 ? length - 2 : SPREADSHEET_DIGITS;
    return strspn(label + kept, "0") == length - kept;
}

/* A letter beyond ASCII becomes "?", whether it is one character or has combining marks. */
static bool without_accents(const char *label, char key[DISR_WORD_SIZE])
{
    size_t length = 0;
    bool has_marks = false;
    for (const char *at = label; *at != '\0' && length + 1 < DISR_WORD_SIZE; at++) {
        /* Accents, the vowels and finals of Hangul, and the voicing marks of kana */
        const bool is_mark = length > 0 && (unsigned char)*at >= 0xCC &&
                             (strncmp(at, "\u0370", 2) < 0 ||
                              (strncmp(at, "\u1160", 3) >= 0 && strncmp(at, "\u1200", 3) < 0) ||
                              (strncmp(at, "\u3099", 3) >= 0 && strncmp(at, "\u309B", 3) < 0));
        has_marks |= is_mark;
        length -= is_mark;
        key[length] = (char)((unsigned char)*at < 0x80 ? *at : '?');
        length += (*at & 0xC0) != 0x80;
    }
    key[length] = '\0';
    return has_marks;
}

static bool without_padding(const char *label, char key[DISR_WORD_SIZE])
{
    const char *start = disr_skip_blanks(label);
    const size_t length = disr_trimmed_length(start, strlen(start));
    memcpy(key, start, length < DISR_WORD_SIZE ? length : 0);
    key[length < DISR_WORD_SIZE ? length : 0] = '\0';
    return length < strlen(label);
}

/* Many plain twins for each altered one are just ids that run in a row. */
static disr_status warn_of_twins(const disr_listing *listing, outline key_of, const char *doubt,
                                 disr_error *error)
{
    const disr_labels *labels = &listing->users->labels;
    disr_labels altered = {0};
    disr_status status = DISR_OK;
    char key[DISR_WORD_SIZE];
    const char *twin = NULL;
    size_t twins = 0, latest = 0;
    for (size_t user = 0; user < labels->count && status == DISR_OK; user++) {
        if (key_of(disr_labels_text(labels, user), key)) {
            status = disr_labels_add(&altered, key, &(uint32_t){0}, error);
            latest = user;
        }
    }
    for (size_t user = 0; user < labels->count && altered.count > 0; user++) {
        const char *label = disr_labels_text(labels, user);
        if (!key_of(label, key) && disr_labels_find(&altered, key, &(uint32_t){0}) &&
            (user >= listing->first_user || latest >= listing->first_user)) {
            twin = twins++ == 0 ? label : twin;
        }
    }
    if (twin != NULL && twins <= 2 * altered.count) {
        warn_of(listing, twin, doubt);
    }
    disr_labels_release(&altered);
    return status;
}

disr_status disr_check_labels(const disr_listing *listing, disr_error *error)
{
    if (listing->rounded_ids) {
        DISR_WARN(&listing->text, " has long ids in floating-point form, which may have merged "
                                  "users; write the ids with all their digits");
    }
    if (listing->namesakes > 0) {
        DISR_WARN(&listing->text,
                  " repeats a vertex's name %zu time%s; namesakes stay distinct users, and are "
                  "matched between layers by their order",
                  listing->namesakes, disr_plural(listing->namesakes));
    }
    if (listing->first_user > 0 && listing->users->numbered > 0 &&
        disr_labels_find(&listing->users->labels, "0", &(uint32_t){0})) {
        DISR_WARN(&listing->text, ": one layer numbers its users from 1, but the other has a user "
                                  "0; if they are the same users, add 1 to each id there");
    }
    DISR_TRY(check_content(listing, error));
    DISR_TRY(warn_of_twins(listing, without_last_digits,
                           ", and another whose last digits are zeros, as a spreadsheet leaves "
                           "them; export the ids as text",
                           error));
    DISR_TRY(warn_of_twins(listing, without_padding,
                           ", and another with blanks around that name; they stay two users, so "
                           "trim the names if they are one",
                           error));
    return warn_of_twins(listing, without_accents,
                         ", and perhaps the same name in another Unicode form; they stay two "
                         "users, so normalise the names to NFC",
                         error);
}
