/* The shorthand for lists of names, and the names by which parts are found. */
#include "models/notation.h"
#include "models/part.h"
#include "sim/base/format.h"
#include "testbench/unit/story.h"

#include <ctype.h>

static void words_expand(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", ""},
        {" DR\tSC\n", "DR, SC"},
        {"D9-D11 x", "D9, D10, D11, x"},
        {"P2-p0", "P2, P1, P0"},
        {"D0-D1 D7-D7", "D0, D1, D7"},
        {"S1/P3-S3/P5", "S1/P3, S2/P4, S3/P5"},
        {"0*3 1*1 W10*2", "0, 0, 0, 1, W10, W10"},
        {"D9998-D9999", "D9998, D9999"},
        {"FIFTEEN_LETTERS", "FIFTEEN_LETTERS"},
        {"THIRTEEN_LONG9-THIRTEEN_LONG10", "THIRTEEN_LONG9, THIRTEEN_LONG10"},
        /* A malformed word ends the list. */
        {"DR SIXTEEN__LETTERS SC", "DR, malformed"},
        {"FOURTEEN__LONG9-FOURTEEN__LONG9", "FOURTEEN__LONG9"},
        {"FOURTEEN__LONG9-FOURTEEN__LONG10", "malformed"},
        {"TWELVE_CHARS1-TWELVE_CHARS1000", "malformed"},
        {"A9B9C9D9E9F9G9H-A99", "malformed"},
        {"D9999-D10000", "malformed"},
        {"D10000-D9999", "malformed"},
        {"DR-DR", "malformed"},
        {"D1-S3", "malformed"},
        {"D1-3", "malformed"},
        {"D1-", "malformed"},
        {"-D1", "malformed"},
        {"S1/P1-S3/P4", "malformed"},
        {"0*0", "malformed"},
        {"0*", "malformed"},
        {"0*2x", "malformed"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct line line = {0};
        struct notation names = notation_start(cases[i][0]);
        while (notation_next(&names))
            line_item(&line, "%s", names.name);
        if (names.malformed)
            line_item(&line, "malformed");
        assert_text(line.text, cases[i][1]);
    }
}

static void names_have_numbers(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        int number;
    } cases[] = {{"D17", 17}, {"d1", 1}, {"D9999", 9999}, {"D10000"}, {"D0"},
                 {"D"},       {"DR"},    {"D1x"},         {"S1"}};
    for (int i = 0; i < COUNT(cases); i++)
        assert_int_equal(name_number(cases[i].name, "D"), cases[i].number);
    assert_true(same_name("Az", "aZ"));
    assert_false(same_name("P1", "P10") || same_name("P10", "P1"));
}

/* The tests run in the C locale. */
static void characters_are_ascii(void **state)
{
    (void)state;
    for (int c = 1; c < 128; c++) {
        assert_int_equal(is_digit(c), isdigit(c) != 0);
        assert_int_equal(is_letter((char)c), isalpha(c) != 0);
        assert_int_equal(lower_case((char)c), tolower(c));
    }
}

static void parts_go_by_their_markings(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"LC75847", "lc75847"}, {"lc75847T", "lc75847"}, {"LC75897-E", "lc75897"},
        {"PT6523", "lc75823"},  {"sc75823e", "lc75823"}, {"lc758470", "none"},
        {"lc75847 ", "none"},   {"lc7584", "none"},      {"", "none"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        assert_text(part_find(cases[i][0]) ? part_find(cases[i][0])->name : "none", cases[i][1]);
    assert_non_null(part_at(0));
    assert_null(part_at(-1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_expand),
        cmocka_unit_test(names_have_numbers),
        cmocka_unit_test(characters_are_ascii),
        cmocka_unit_test(parts_go_by_their_markings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
