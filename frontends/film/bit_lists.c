/* Sets of a mapping's bits. */
#include "frontends/film/mapping.h"
#include "sim/base/memory.h"

#include <string.h>

char *bit_list(const int *bits, int count)
{
    char *text = allocate((size_t)count + 1, sizeof " D9999");
    char *end = text;
    for (int i = 0; i < count; i++) {
        int first = bits[i];
        while (i + 1 < count && bits[i + 1] == bits[i] + 1)
            i++;
        end = stpcpy(end, words_of("%sD%d", end > text ? " " : "", first + 1).text);
        if (bits[i] > first)
            end = stpcpy(end, words_of("-D%d", bits[i] + 1).text);
    }
    return text;
}

int bits_with_state(const struct mapping *mapping, enum bit_state state, int *bits)
{
    int count = 0;
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        if (mapping->states[i] == state)
            bits[count++] = i;
    return count;
}

int bits_of_group(const struct mapping *mapping, int group, int *bits)
{
    int count = 0;
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        if (mapping->groups[i] == group)
            bits[count++] = i;
    return count;
}

int piece_group(const struct mapping *mapping, const struct piece *piece)
{
    int group = mapping->groups[piece->bits[0]];
    for (int i = 1; i < piece->bit_count; i++)
        if (mapping->groups[piece->bits[i]] != group)
            return 0;
    return group;
}
