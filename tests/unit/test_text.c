#include "case_samples.h"

#include <stdio.h>

#include "base/text.h"

static void expect_decoded(const char *bytes, size_t size) {
    char *text = NULL;
    expect_ok(text_decode("file", bytes, size, &text));
    assert_string_equal(text, "a\u00E9\n-1");
    free(text);
}
#define EXPECT_DECODED(literal) expect_decoded(literal, sizeof(literal) - 1)

static void test_encodings(void **state) {
    (void)state;
    EXPECT_DECODED("\uFEFFa\u00E9\r\n\u22121");
    EXPECT_DECODED("a\351\r-1\032");
    EXPECT_DECODED("\377\376a\0\351\0\r\0\n\0-\0001\0");
    EXPECT_DECODED("\376\377\0a\0\351\0\n\0-\0001");
    EXPECT_DECODED("a\0\351\0\n\0-\0001\0");
    char *text = NULL;
    expect_refusal(text_decode("file", "abcdefgh\0\0ijk", 13, &text), "file: this is not a text file");
    expect_refusal(text_decode("file", "\377\376a\0b", 5, &text), "cut short");
}

static void test_numbers(void **state) {
    (void)state;
    static const struct {
        const char *text, *rest;
        double value;
    } GOOD[] = {{"1e20", "", 1e20},
                {"1.0E+20", "", 1e20},
                {"1.0d20 2", " 2", 1e20},
                {"-.5D-3", "", -0.5e-3},
                {"7.", "", 7},
                {"0.25-101", "", 0.25e-101},
                {"1.5-2.5", "-2.5", 1.5},
                {"1.5-200.5", "-200.5", 1.5},
                {"3em", "em", 3},
                {"0x10", "x10", 0}};
    double value = 0;
    for (size_t n = 0; n < sizeof GOOD / sizeof *GOOD; n++) {
        assert_string_equal(text_scan_number(GOOD[n].text, &value), GOOD[n].rest);
        assert_true(value == GOOD[n].value);
    }
    static const char *const BAD[] = {"", ".", "-", "e5", "nan", "inf", " 1", "1e99999999999999999999"};
    for (size_t n = 0; n < sizeof BAD / sizeof *BAD; n++)
        assert_null(text_scan_number(BAD[n], &value));
}

static void test_printed_numbers_read_back_exactly(void **state) {
    (void)state;
    for (int n = -3000; n < 3000; n++) {
        double number = sin(n) * pow(10, n / 10.0), value = 0;
        char text[32] = "";
        text_append(text, sizeof text, "%.17g", number);
        assert_string_equal(text_scan_number(text, &value), "");
        assert_true(value == number);
    }
}

static void test_unreadable_files(void **state) {
    (void)state;
    char *text = NULL;
    expect_refusal(text_read_file(SOURCE_DIR "/absent", 100, &text), "absent: cannot open it");
    expect_refusal(text_read_file(SOURCE_DIR, 100, &text), "cannot read it");
    expect_refusal(text_read_file(SOURCE_DIR "/CMakeLists.txt", 1024, &text), "limit of 1 KiB");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_encodings),
        cmocka_unit_test(test_numbers),
        cmocka_unit_test(test_printed_numbers_read_back_exactly),
        cmocka_unit_test(test_unreadable_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
