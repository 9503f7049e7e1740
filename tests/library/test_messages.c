/* A message's kind and mentions, through every way in which it is made. */
#include "base/error.h"
#include "support/support.h"

#include <string.h>

static void assert_mention(const char *message, size_t index, const char *text, const char *command,
                           const char *option, const char *value)
{
    disr_mention mention;
    assert_true(disr_message_mention(message, index, &mention));
    assert_int_equal(mention.end - mention.start, strlen(text));
    assert_memory_equal(message + mention.start, text, strlen(text));
    assert_string_equal(mention.command, command);
    assert_string_equal(mention.option, option);
    assert_string_equal(mention.value, value);
}

static void mentions_follow_an_error_as_it_grows(void **unused)
{
    (void)unused;
    disr_error kept, error;
    disr_error_set(&kept, DISR_ERROR_INPUT, "say ⟦--columns %s=none⟧ or ⟦-a⟧", "a b");
    disr_error_prefix(&kept, "%s", "λ --beta ⟦x⟧.csv");
    disr_error_append(&kept, ", or use %s", "⟦'disr simulate --times'⟧ or ⟦'disr curve'⟧");
    assert_int_equal(disr_error_copy(&error, &kept), DISR_ERROR_INPUT);
    assert_string_equal(error.message, "λ --beta ⟦x⟧.csv: say --columns a b=none or -a, or use "
                                       "'disr simulate --times' or 'disr curve'");
    assert_mention(error.message, 0, "--columns a b=none", "", "columns", "a b=none");
    assert_mention(error.message, 1, "-a", "", "a", "");
    assert_mention(error.message, 2, "'disr simulate --times'", "simulate", "times", "");
    assert_mention(error.message, 3, "'disr curve'", "curve", "", "");
    assert_false(disr_message_mention(error.message, 4, &(disr_mention){0}));
    assert_int_equal(disr_message_kind_of(error.message, &(size_t){0}), DISR_MESSAGE_ERROR);
}

static void expect_kind(void *kind, const char *text)
{
    size_t start = 0;
    assert_int_equal(disr_message_kind_of(text, &start), *(disr_message_kind *)kind);
    assert_string_equal(text + start, "warning: give --users");
    assert_mention(text, 0, "--users", "", "users", "");
    *(disr_message_kind *)kind = DISR_MESSAGE_ERROR;
}

static void the_kind_does_not_rest_on_the_text(void **unused)
{
    (void)unused;
    for (disr_message_kind sent = DISR_MESSAGE_NOTE; sent <= DISR_MESSAGE_WARNING; sent++) {
        disr_message_kind expected = sent;
        disr_report(sent, expect_kind, &expected, "%s give ⟦--users⟧", "warning:");
        assert_int_equal(expected, DISR_MESSAGE_ERROR);
    }
}

static void a_message_of_any_length_keeps_its_mentions_within_it(void **unused)
{
    (void)unused;
    for (int width = 0; width < 3 * DISR_MESSAGE_SIZE; width++) {
        disr_error error;
        disr_error_set(&error, DISR_ERROR_INPUT, "%*s⟦--rho 0.5⟧", width, "");
        for (int i = 0; i < 20; i++) {
            disr_error_append(&error, " ⟦--rho 0.5⟧");
        }
        assert_null(strstr(error.message, "⟦"));
        size_t count = 0;
        for (; disr_message_mention(error.message, count, &(disr_mention){0}); count++) {
            assert_mention(error.message, count, "--rho 0.5", "", "rho", "0.5");
        }
        assert_true(count > 0 || width > 900);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mentions_follow_an_error_as_it_grows),
        cmocka_unit_test(the_kind_does_not_rest_on_the_text),
        cmocka_unit_test(a_message_of_any_length_keeps_its_mentions_within_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
