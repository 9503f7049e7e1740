#include "reading.h"

#include "read/text.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static void assert_text(const char *path, const disr_read_options *options, const char *wanted)
{
    char *text = NULL;
    assert_ok(disr_text_read(path, options, &text, &last_error));
    assert_string_equal(text, wanted);
    disr_text_free(text);
}

static void assert_refused(const char *path, const disr_read_options *options, const char *words)
{
    char *text = NULL;
    assert_bad_input(disr_text_read(path, options, &text, &last_error), words);
    assert_null(text);
}

static const char *packed_file(const char *text)
{
    const char *path = scratch_path("packed");
    gzFile file = gzopen(path, "wb");
    assert_int_equal(gzputs(file, text), strlen(text));
    assert_int_equal(gzclose(file), Z_OK);
    return path;
}

static void every_encoding_and_line_end_gives_the_same_text(void **state)
{
    (void)state;
    static const struct {
        const char *bytes;
        size_t size;
    } cases[] = {
        {BYTES("é 1\n2")},
        {BYTES("é 1\r\n2")},
        {BYTES("é 1\r2")},
        {BYTES("é 1\r\n2\x1A")},
        {BYTES("\xEF\xBB\xBFé 1\n\xEF\xBB\xBF"
               "2")},
        {BYTES("\xE9 1\n2")},
        {BYTES("\xFF\xFE\xE9\0 \0"
               "1\0\r\0\n\0"
               "2\0")},
        {BYTES("\xFE\xFF\0\xE9\0 \0"
               "1\0\n\0"
               "2")},
        {BYTES("\xE9\0 \0"
               "1\0\n\0"
               "2\0")},
        {BYTES("\0\xE9\0 \0"
               "1\0\n\0"
               "2")},
        {BYTES("\xFF\xFE\0\0\xE9\0\0\0 \0\0\0"
               "1\0\0\0\n\0\0\0"
               "2\0\0\0")},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_text(scratch_bytes("text", cases[i].bytes, cases[i].size), NULL, "é 1\n2");
    }
}

static void a_guessed_code_page_is_noted_and_can_be_overridden(void **state)
{
    (void)state;
    disr_read_options options = noting();
    const char *path = scratch_file("text", "\xE4 \xE0");
    assert_text(path, &options, "ä à");
    assert_contains(notes, "Windows-1252");
    options.encoding = "cp1251";
    assert_text(path, &options, "д а");
    options.encoding = "no-such-encoding";
    assert_refused(path, &options, "--encoding");
}

static void xml_is_decoded_as_it_declares(void **state)
{
    (void)state;
    assert_text(scratch_file("text", "<?xml encoding='ISO-8859-2'?>\xB3"), NULL,
                "<?xml encoding='ISO-8859-2'?>ł");
}

static void damaged_utf8_is_not_taken_for_a_code_page(void **state)
{
    (void)state;
    assert_refused(scratch_file("text", "Zoë\nChloé\nRen\xE9\n"), NULL,
                   "line 3: this is not UTF-8");
}

static void gzip_is_recognised_by_content(void **state)
{
    (void)state;
    assert_text(packed_file("1 2\r\n"), NULL, "1 2\n");
}

static void a_cut_gzip_file_is_refused(void **state)
{
    (void)state;
    const char *path = packed_file("1 2\n2 3\n3 4\n");
    struct stat file;
    assert_int_equal(stat(path, &file), 0);
    assert_int_equal(truncate(path, file.st_size - 6), 0);
    assert_refused(path, NULL, "cut short");
}

static void a_dash_is_standard_input(void **state)
{
    (void)state;
    assert_non_null(freopen(packed_file("from a pipe\n"), "rb", stdin));
    assert_text("-", NULL, "from a pipe\n");
    assert_int_not_equal(fcntl(STDIN_FILENO, F_GETFD), -1);
}

static void what_is_not_text_is_named(void **state)
{
    (void)state;
    assert_refused(scratch_path("absent"), NULL, "absent: cannot be read");
    assert_refused(scratch_path("."), NULL, "is a folder");
    assert_refused(scratch_file("book.xlsx", "PK\3\4rest"), NULL, "cut short or damaged");
    assert_refused(scratch_bytes("text", BYTES("1 2\n2 3\n3\0 4\n")), NULL, "line 3: a zero byte");
    assert_refused("/dev/zero", NULL, "binary data");
}

static void a_file_beyond_the_limit_is_refused_unread(void **state)
{
    (void)state;
    const char *path = scratch_file("sparse", "1 2\n");
    assert_int_equal(truncate(path, (off_t)DISR_MAX_FILE_BYTES + 1), 0);
    assert_refused(path, NULL, "over 2000000000 bytes");
}

static void lines_and_columns_are_limited(void **state)
{
    (void)state;
    char *line = calloc(DISR_MAX_LINE_BYTES + 2, 1);
    assert_non_null(line);
    memset(line, 'x', DISR_MAX_LINE_BYTES + 1);
    assert_bad_input(read_layer(line, NULL), "line 1: the line has over");
    for (size_t i = 0; i <= DISR_MAX_FIELDS; i++) {
        memcpy(line + 2 * i, "1 ", sizeof "1 ");
    }
    assert_bad_input(read_layer(line, NULL), "over 10000 columns");
    free(line);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_and_line_end_gives_the_same_text),
        cmocka_unit_test(a_guessed_code_page_is_noted_and_can_be_overridden),
        cmocka_unit_test(xml_is_decoded_as_it_declares),
        cmocka_unit_test(damaged_utf8_is_not_taken_for_a_code_page),
        cmocka_unit_test(gzip_is_recognised_by_content),
        cmocka_unit_test(a_cut_gzip_file_is_refused),
        cmocka_unit_test(a_dash_is_standard_input),
        cmocka_unit_test(what_is_not_text_is_named),
        cmocka_unit_test(a_file_beyond_the_limit_is_refused_unread),
        cmocka_unit_test(lines_and_columns_are_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
