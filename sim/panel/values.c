/* Colours and bindings in a panel's JSON. */
#include "sim/panel/values.h"

#include <stdlib.h>
#include <string.h>

struct color json_color(const struct json *json, const char *key)
{
    const char *text = json_string(json, key, NULL);
    if (!text)
        return (struct color){0};
    size_t digits = *text == '#' ? strspn(text + 1, "0123456789abcdefABCDEF") : 0;
    if ((digits != 3 && digits != 6) || text[digits + 1]) {
        json_complain(json, "\"%s\" must be a colour such as \"#ffb000\"", key);
        return (struct color){0};
    }
    unsigned long value = strtoul(text + 1, NULL, 16);
    unsigned bits = digits == 3 ? 4 : 8;
    unsigned long full = (1UL << bits) - 1;
    return (struct color){(double)(value >> 2 * bits) / (double)full,
                          (double)(value >> bits & full) / (double)full,
                          (double)(value & full) / (double)full, true};
}

int json_port(const struct json *json, const char *key)
{
    const char *text = json_string(json, key, NULL);
    int port = text ? name_number(text, "P") : 0;
    if (text && (port < 1 || port > MAX_PORTS))
        json_complain(json, "\"%s\" must be a port from \"P1\" to \"P%d\"", key, MAX_PORTS);
    return MIN(port, MAX_PORTS);
}
