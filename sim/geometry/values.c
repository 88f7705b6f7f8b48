/* SVG's numbers, lengths and transforms. */
#include "sim/geometry/values.h"

#include "sim/base/strings.h"
#include "sim/base/units.h"

#include <string.h>

#define DIGITS "0123456789"
#define LARGEST 1e9

/* As librsvg draws it, and as Inkscape had it while it wrote no viewBox. A browser has 96. */
#define INCH 90.0

/* Numbers need nothing between them: "1.5.5-2" is three. */
static size_t number_length(const char *text)
{
    const char *end = text + (*text == '-' || *text == '+');
    end += strspn(end, DIGITS);
    if (*end == '.')
        end += 1 + strspn(end + 1, DIGITS);
    if (lower_case(*end) == 'e') {
        const char *exponent = end + 1 + (end[1] == '-' || end[1] == '+');
        end = is_digit(*exponent) ? exponent + strspn(exponent, DIGITS) : end;
    }
    return (size_t)(end - text);
}

int svg_numbers(const char **text, double *numbers, int count)
{
    for (int i = 0; i < count; i++) {
        const char *start = *text + strspn(*text, SVG_SEPARATORS);
        size_t length = number_length(start);
        struct words digits = {{0}};
        struct decimal number;
        memcpy(digits.text, start, MIN(length, sizeof digits.text - 1));
        if (!scan_decimal(digits.text, &number))
            return i;
        numbers[i] = fmin(fmax(decimal_value(number), -LARGEST), LARGEST);
        *text = start + length;
    }
    return count;
}

double svg_length(const char *text, double whole, double usual)
{
    const struct {
        const char *name;
        double size;
    } units[] = {{"%", whole / 100}, {"in", INCH},     {"cm", INCH / 2.54}, {"mm", INCH / 25.4},
                 {"pt", INCH / 72},  {"pc", INCH / 6}, {"em", 16}};
    double number = 0;
    if (!text || !svg_numbers(&text, &number, 1))
        return usual;
    for (int i = 0; i < COUNT_OF(units); i++)
        if (after_prefix(text, units[i].name))
            return number * units[i].size;
    return number;
}

static struct transform one_transform(const char *name, const double *n, int count)
{
    if (after_prefix(name, "matrix") && count == 6)
        return (struct transform){n[0], n[1], n[2], n[3], n[4], n[5]};
    if (after_prefix(name, "translate"))
        return translation(n[0], n[1]);
    if (after_prefix(name, "scale"))
        return (struct transform){n[0], 0, 0, n[count > 1], 0, 0};
    if (after_prefix(name, "rotate"))
        return transform_product(
            transform_product(translation(n[1], n[2]), rotation(n[0] * DEGREE)),
            translation(-n[1], -n[2]));
    if (after_prefix(name, "skewX"))
        return (struct transform){1, 0, tan(n[0] * DEGREE), 1, 0, 0};
    if (after_prefix(name, "skewY"))
        return (struct transform){1, tan(n[0] * DEGREE), 0, 1, 0, 0};
    return IDENTITY;
}

struct transform svg_transform(const char *text)
{
    struct transform product = IDENTITY;
    while (text && strchr(text, '(')) {
        const char *name = text + strspn(text, SVG_SEPARATORS ")");
        double numbers[6] = {0};
        text = strchr(text, '(') + 1;
        int count = svg_numbers(&text, numbers, COUNT_OF(numbers));
        product = transform_product(product, one_transform(name, numbers, count));
    }
    return product;
}
