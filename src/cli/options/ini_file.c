#include "options/ini_file.h"

#include "base/memory.h"
#include "base/text.h"
#include "options/names.h"

#include <disr/read.h>

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_SECTIONS = 1000,
    MAX_SECTION_NAME = 48
};

typedef struct {
    const char *path;
    size_t line;
    ini_file *file;
} parser;

static bool is_comment(const char *text)
{
    return text[0] == '\0' || text[0] == '#' || text[0] == ';';
}

static outcome begin_section(parser *self, char *line)
{
    ini_file *file = self->file;
    char *rest = line + 1;
    const char *name = text_next_field(&rest, ']');
    if (rest == NULL || !is_comment(text_trim(rest)) || name[0] == '\0' ||
        strlen(name) > MAX_SECTION_NAME || strchr(name, '/') != NULL) {
        return REFUSE("%s:%zu: this is no section header; write [NAME] on a line of its own, with "
                      "up to %d characters and no '/'",
                      self->path, self->line, MAX_SECTION_NAME);
    }
    for (size_t i = 0; i < file->count; i++) {
        if (text_equal(file->sections[i].section, name)) {
            return REFUSE("%s:%zu: there is already a section [%s]; give each job its own name",
                          self->path, self->line, name);
        }
    }
    if (file->count == MAX_SECTIONS) {
        return REFUSE("%s:%zu: the limit is %d sections; split the file", self->path, self->line,
                      MAX_SECTIONS);
    }
    file->sections = make_room(file->sections, file->count, sizeof *file->sections);
    file->sections[file->count++] = (settings){.command = COMMAND_NONE, .section = text_copy(name)};
    return OUTCOME_DONE;
}

/* Removes a comment and any quotes, in place. */
static char *bare_value(char *text)
{
    char *value = text + strspn(text, " \t");
    char *closing = value[0] == '"' || value[0] == '\'' ? strchr(value + 1, value[0]) : NULL;
    if (closing != NULL && is_comment(closing + 1 + strspn(closing + 1, " \t"))) {
        *closing = '\0';
        return value + 1;
    }
    for (char *c = value; *c != '\0'; c++) {
        if (is_comment(c) && (c > text ? c[-1] == ' ' || c[-1] == '\t' : *c == '#')) {
            *c = '\0';
            break;
        }
    }
    return text_trim(value);
}

/* FLAG_ON or FLAG_OFF, or NULL for any other word. */
static const char *flag_value(const char *word)
{
    static const char *const pairs[][2] = {
        {"yes", "no"}, {"true", "false"}, {"on", "off"}, {"1", "0"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (strcasecmp(word, pairs[i][0]) == 0) {
            return FLAG_ON;
        }
        if (strcasecmp(word, pairs[i][1]) == 0) {
            return FLAG_OFF;
        }
    }
    return NULL;
}

static outcome store(settings *keys, option_id option, const char *value, const char *place)
{
    const option_entry *entry = &OPTIONS[option];
    if (keys->text[option] != NULL) {
        return REFUSE("%s is given twice, first at %s; give it once", place, keys->place[option]);
    }
    const char *text = entry->value ? value : flag_value(value);
    if (text == NULL || text[0] == '\0') {
        return REFUSE("%s needs a value, as in %s = %s", place, entry->name,
                      entry->value ? entry->value : "yes|no");
    }
    settings_put(keys, option, text, place);
    return OUTCOME_DONE;
}

/* KEY = VALUE, or KEY: VALUE. */
static outcome take_key(parser *self, char *text)
{
    ini_file *file = self->file;
    char *value = strpbrk(text, "=:");
    if (value == NULL) {
        return REFUSE(
            "%s:%zu: this line cannot be read; write KEY = VALUE, [SECTION] or a comment after #",
            self->path, self->line);
    }
    *value++ = '\0';
    char *key = text_trim(text + strspn(text, "-"));
    for (char *c = strchr(key, '_'); c != NULL; c = strchr(c, '_')) {
        *c = '-';
    }
    char *line = text_format("%s:%zu", self->path, self->line);
    option_id option;
    outcome result = find_option(key, line, &option);
    if (result == OUTCOME_DONE) {
        char *place = text_format("%s: %s", line, OPTIONS[option].name);
        result = store(file->count > 0 ? &file->sections[file->count - 1] : &file->shared, option,
                       bare_value(value), place);
        free(place);
    }
    free(line);
    return result;
}

/* Text that is pasted from a web page has no-break spaces, which look like any other. */
static void make_spaces_plain(char *text)
{
    static const char no_break[] = "\u00A0";
    char *end = text;
    for (; *text != '\0'; text++) {
        if (text_starts_with(text, no_break)) {
            *++text = ' ';
        }
        *end++ = *text;
    }
    *end = '\0';
}

outcome ini_file_read(const char *path, const char *encoding, ini_file *self)
{
    *self = (ini_file){.shared.command = COMMAND_NONE};
    disr_read_options options = DISR_READ_OPTIONS_INIT;
    options.encoding = encoding;
    options.note = report_library_note;
    disr_error error;
    char *text;
    const disr_status status = disr_text_read(path, &options, &text, &error);
    if (status != DISR_OK) {
        return report_status(status, NULL, &error);
    }
    make_spaces_plain(text);
    parser state = {.path = path, .file = self};
    outcome result = OUTCOME_DONE;
    for (char *rest = text; rest != NULL && result == OUTCOME_DONE;) {
        char *line = text_next_field(&rest, '\n');
        state.line++;
        result = is_comment(line) ? OUTCOME_DONE
                 : line[0] == '[' ? begin_section(&state, line)
                                  : take_key(&state, line);
    }
    disr_text_free(text);
    return result;
}

void ini_file_free(ini_file *self)
{
    settings_free(&self->shared);
    for (size_t i = 0; i < self->count; i++) {
        settings_free(&self->sections[i]);
    }
    free(self->sections);
    *self = (ini_file){0};
}
