/* Recognises a text's encoding, converts it to UTF-8 with iconv, and unifies its line ends. */
#include "read/file/steps.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    SNIFFED_BYTES = 512,
    ENCODING_NAME_SIZE = 41,
    DOS_END_OF_FILE = 0x1A
};

static const char UTF8_MARK[] = "\xEF\xBB\xBF";

static const char *marked_encoding(const disr_text *text)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {
        {UTF8_MARK, 3, "UTF-8"},         {"\xFF\xFE\0\0", 4, "UTF-32LE"},
        {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
        {"\xFE\xFF", 2, "UTF-16BE"},
    };
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (text->size >= marks[i].size && memcmp(text->data, marks[i].mark, marks[i].size) == 0) {
            return marks[i].encoding;
        }
    }
    return NULL;
}

/* In UTF-16 every digit, separator and line end has a zero byte, always on the same side. */
static const char *unmarked_utf16(const disr_text *text)
{
    const size_t size = text->size < SNIFFED_BYTES ? text->size : SNIFFED_BYTES;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 2] += text->data[i] == '\0';
    }
    if (zeros[0] + zeros[1] < 2 + size / 16) {
        return NULL;
    }
    if (zeros[1] > 8 * zeros[0]) {
        return "UTF-16LE";
    }
    return zeros[0] > 8 * zeros[1] ? "UTF-16BE" : NULL;
}

/* What <?xml … encoding="…"?> names. A UTF is left to recognition: editors keep stale ones. */
static const char *declared_encoding(const disr_text *text, char name[ENCODING_NAME_SIZE])
{
    const char *end = strncmp(text->data, "<?xml", 5) == 0 ? strstr(text->data, "?>") : NULL;
    const char *key = end != NULL ? strstr(text->data, "encoding") : NULL;
    if (key == NULL || key > end) {
        return NULL;
    }
    const char *value = key + strlen("encoding");
    value += strspn(value, " =\"'");
    const size_t length = strcspn(value, "\"'?/");
    if (length == 0 || length >= ENCODING_NAME_SIZE || disr_after_word(value, "utf") != NULL) {
        return NULL;
    }
    return disr_copy(name, ENCODING_NAME_SIZE, value, length);
}

static bool is_ascii(const disr_text *text)
{
    unsigned char bits = 0;
    for (size_t i = 0; i < text->size; i++) {
        bits |= (unsigned char)text->data[i];
    }
    return bits < 0x80;
}

/* A damaged UTF-8 file has mostly pairs of a leading and a continuing byte; a code page has few. */
static bool is_mostly_utf8(const disr_text *text)
{
    size_t paired = 0;
    size_t alone = 0;
    for (size_t i = 0; i < text->size; i++) {
        if ((unsigned char)text->data[i] >= 0xC0) {
            const bool continued = ((unsigned char)text->data[i + 1] & 0xC0) == 0x80;
            paired += continued;
            alone += !continued;
        }
    }
    return paired > alone;
}

static disr_status transcode(const disr_text *text, iconv_t converter, const char *encoding,
                             disr_text *result, disr_error *error)
{
    char *in = text->data;
    size_t in_left = text->size;
    for (bool flushed = false; !flushed;) {
        DISR_TRY(DISR_RESERVE(result->data, result->capacity, result->size + in_left + 16, error));
        char *data = result->data, *out = data + result->size;
        size_t out_left = result->capacity - result->size - 1;
        /* The last call gives up a letter that was held back for a possible accent. */
        const bool flushes = in_left == 0;
        const bool stopped =
            iconv(converter, flushes ? NULL : &in, &in_left, &out, &out_left) == (size_t)-1;
        result->size = (size_t)(out - data);
        *out = '\0';
        if (stopped && errno != E2BIG) {
            return DISR_BAD_LINE(error, text, disr_line_at(data, result->size),
                                 "this is not %s text; name its encoding with ⟦--encoding⟧",
                                 encoding);
        }
        flushed = flushes && !stopped;
    }
    return DISR_OK;
}

/* Leaves the text as it was if it fails. */
static disr_status convert(disr_text *text, const char *encoding, disr_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return errno != EINVAL ? DISR_NO_MEMORY(error)
                               : DISR_BAD_FILE(error, text,
                                               "the encoding \"%s\" is unknown; give "
                                               "⟦--encoding⟧ one that `iconv --list` shows",
                                               encoding);
    }
    disr_text result = {.name = text->name};
    const disr_status status = transcode(text, converter, encoding, &result, error);
    (void)iconv_close(converter);
    if (status != DISR_OK) {
        free(result.data);
        return status;
    }
    disr_text_replace(text, &result);
    return DISR_OK;
}

static disr_status convert_to_utf8(disr_text *text, disr_error *error)
{
    char declared[ENCODING_NAME_SIZE];
    /* A mark comes first, since one --encoding covers both files of a pair. */
    const char *encoding = marked_encoding(text);
    if (encoding == NULL && text->options.encoding != NULL && text->options.encoding[0] != '\0') {
        const bool may_be_utf8 = text->prefers_utf8 && strlen(text->data) == text->size;
        const disr_status status = may_be_utf8 ? convert(text, "UTF-8", error) : DISR_ERROR_INPUT;
        if (status != DISR_ERROR_INPUT) {
            return status;
        }
        encoding = text->options.encoding;
    }
    encoding = encoding != NULL ? encoding : unmarked_utf16(text);
    encoding = encoding != NULL ? encoding : declared_encoding(text, declared);
    if (encoding != NULL) {
        return convert(text, encoding, error);
    }
    const disr_status status = is_ascii(text) ? DISR_OK : convert(text, "UTF-8", error);
    if (status != DISR_ERROR_INPUT || is_mostly_utf8(text)) {
        return status;
    }
    DISR_TRY(convert(text, "WINDOWS-1252", error));
    DISR_NOTE(text, " is not UTF-8, and was read as Windows-1252; ⟦--encoding⟧ names another");
    return DISR_OK;
}

/* Byte-order marks go at the start of any line, because joined files have several.  */
static void unify_lines(disr_text *text)
{
    char *out = text->data;
    const char *in = text->data;
    const bool keeps_returns = text->keeps_returns && in[strcspn(in, "\r\n")] == '\n';
    while (*in != '\0') {
        while (strncmp(in, UTF8_MARK, 3) == 0) {
            in += 3;
        }
        size_t length = strcspn(in, keeps_returns ? "\"\r\n" : "\r\n");
        while (in[length] == '"') {
            const bool opens = length == 0 || strchr(", \"", in[length - 1]) != NULL;
            const char *closing = opens ? strchr(in + length + 1, '"') : NULL;
            length = closing != NULL ? (size_t)(closing - in) + 1 : length + 1;
            length += strcspn(in + length, "\"\r\n");
        }
        if (out != in) {
            memmove(out, in, length);
        }
        out += length;
        in += length;
        if (*in != '\0') {
            in += in[0] == '\r' && in[1] == '\n' ? 2 : 1;
            *out++ = '\n';
        }
    }
    if (out > text->data && out[-1] == DOS_END_OF_FILE) {
        out--;
    }
    *out = '\0';
    text->size = (size_t)(out - text->data);
}

disr_status disr_text_decode(disr_text *text, disr_error *error)
{
    DISR_TRY(convert_to_utf8(text, error));
    const size_t length = strlen(text->data);
    if (length < text->size) {
        return DISR_BAD_LINE(error, text, disr_line_at(text->data, length),
                             "a zero byte shows that this is no format that can be read; export "
                             "CSV, or if it is text, name its encoding with ⟦--encoding⟧");
    }
    unify_lines(text);
    return DISR_OK;
}
